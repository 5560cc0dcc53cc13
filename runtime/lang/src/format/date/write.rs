//! Dates and timestamps to text.

use std::iter::repeat_n;

use ecow::EcoString;

use super::words::{self, DAYS, MONTHS};
use super::{Case, DateMask, Element, Field, Item, needs_other_type};
use crate::context::Context;
use crate::error::Result;
use crate::format::roman;
use crate::value::{DateTime, TimestampTz};

/// What a mask writes. A timestamp comes with the digits that a plain `FF` shows.
#[derive(Clone, Copy)]
pub enum Moment {
    Date(DateTime),
    Timestamp(DateTime, u8),
    Zoned(TimestampTz, u8),
}

impl Moment {
    fn local(self) -> DateTime {
        match self {
            Moment::Date(time) | Moment::Timestamp(time, _) => time,
            Moment::Zoned(time, _) => time.local(),
        }
    }

    fn digits(self) -> Result<u8> {
        match self {
            Moment::Date(_) => Err(needs_other_type()),
            Moment::Timestamp(_, digits) | Moment::Zoned(_, digits) => Ok(digits),
        }
    }

    fn zoned(self) -> Result<TimestampTz> {
        if let Moment::Zoned(time, _) = self { Ok(time) } else { Err(needs_other_type()) }
    }
}

/// From 1, on the day that the territory starts its week.
pub(crate) fn day_of_week(time: DateTime, context: &Context) -> u8 {
    let weekday = time.civil().weekday();
    (if context.week_starts_monday { weekday.to_monday_one_offset() } else { weekday.to_sunday_one_offset() }) as u8
}

impl DateMask {
    pub fn write(&self, moment: Moment, context: &Context) -> Result<EcoString> {
        let mut text = String::with_capacity(32);
        for (index, item) in self.items.iter().enumerate() {
            // A timestamp with no fractional digits shows no radix before them either.
            let before_fraction: bool =
                self.items.get(index + 1).is_some_and(|next| next.element == Element::Fraction(None));
            if !(item.element == Element::Radix && before_fraction && moment.digits()? == 0) {
                item.write(&mut text, moment, context)?;
            }
        }
        Ok(text.into())
    }

    /// The most bytes that it writes, unless it spells out numbers or zones.
    pub(crate) fn longest(&self) -> Option<usize> {
        let bytes = |item: &Item| match item.element {
            _ if item.spelled || item.ordinal => None,
            Element::Punctuation(mark) => Some(mark.len_utf8()),
            Element::Quoted(ref quoted) => Some(quoted.len()),
            Element::Radix => Some(1),
            Element::Number(field @ (Field::SignedYear | Field::YearWithComma | Field::Century { .. })) => {
                Some(field.width() + 1)
            }
            Element::Number(field) => Some(field.width()),
            Element::MonthName { short } | Element::DayName { short } => Some(if short { 3 } else { 9 }),
            Element::Meridian { dots } | Element::Era { dots } => Some(if dots { 4 } else { 2 }),
            Element::Fraction(digits) => Some(digits.unwrap_or(9).into()),
            Element::RomanMonth => Some(4),
            Element::ZoneHour => Some(3),
            Element::ZoneMinute => Some(2),
            Element::YearInWords { .. } | Element::ZoneRegion | Element::ZoneAbbreviation => None,
        };
        self.items.iter().map(bytes).sum()
    }
}

impl Item {
    fn write(&self, text: &mut String, moment: Moment, context: &Context) -> Result<()> {
        let time: DateTime = moment.local();
        // `Am` gives `AM`: these words are never capitalized.
        let plain_case: Case = if self.case == Case::Lower { Case::Lower } else { Case::Upper };
        match self.element {
            Element::Punctuation(mark) => text.push(mark),
            Element::Quoted(ref quoted) => text.push_str(quoted),
            Element::Radix => text.push(moment.digits().map(|_| context.numeric.decimal)?),
            Element::Number(field) => self.write_number(text, field, time, context),
            Element::YearInWords { signed } => {
                self.write_era_sign(text, signed, time);
                text.extend(self.case.apply(&words::year(time.signed_year().unsigned_abs())));
            }
            Element::MonthName { short } => self.write_name(text, MONTHS[usize::from(time.month()) - 1], short),
            Element::DayName { short } => {
                self.write_name(text, DAYS[time.civil().weekday().to_sunday_zero_offset() as usize], short)
            }
            Element::RomanMonth => self.write_padded(text, &roman(time.month().into()), plain_case, 4),
            Element::Meridian { dots } => {
                text.extend(
                    plain_case
                        .apply([["AM", "PM"], ["A.M.", "P.M."]][usize::from(dots)][usize::from(time.hour() >= 12)]),
                );
            }
            Element::Era { dots } => {
                text.extend(
                    plain_case.apply([["AD", "BC"], ["A.D.", "B.C."]][usize::from(dots)][usize::from(time.year() < 1)]),
                );
            }
            Element::Fraction(digits) => {
                let digits: u8 = digits.unwrap_or(moment.digits()?).min(9);
                text.push_str(&format!("{:09}", time.nanosecond())[..digits.into()]);
            }
            Element::ZoneHour => {
                let minutes: i32 = moment.zoned()?.offset_minutes();
                text.push(if minutes < 0 { '-' } else { '+' });
                self.write_digits(text, minutes.unsigned_abs() / 60, 2);
            }
            Element::ZoneMinute => self.write_digits(text, moment.zoned()?.offset_minutes().unsigned_abs() % 60, 2),
            Element::ZoneRegion => text.push_str(&moment.zoned()?.zone().to_string().to_ascii_uppercase()),
            Element::ZoneAbbreviation => text.extend(moment.zoned()?.abbreviation()),
        }
        Ok(())
    }

    fn write_name(&self, text: &mut String, name: &str, short: bool) {
        if short { text.extend(self.case.apply(&name[..3])) } else { self.write_padded(text, name, self.case, 9) }
    }

    fn write_padded(&self, text: &mut String, word: &str, case: Case, width: usize) {
        text.extend(case.apply(word).chain(repeat_n(' ', if self.compact { 0 } else { width - word.len() })));
    }

    fn write_digits(&self, text: &mut String, value: u32, width: usize) {
        let mut buffer = itoa::Buffer::new();
        let digits: &str = buffer.format(value);
        text.extend(repeat_n('0', if self.compact { 0 } else { width.saturating_sub(digits.len()) }));
        text.push_str(digits);
    }

    fn write_era_sign(&self, text: &mut String, signed: bool, time: DateTime) {
        if signed && time.year() < 1 {
            text.push('-');
        } else if signed && !self.compact {
            text.push(' ');
        }
    }

    fn write_number(&self, text: &mut String, field: Field, time: DateTime, context: &Context) {
        let value: u32 = field.value(time, context);
        self.write_era_sign(text, matches!(field, Field::SignedYear | Field::Century { signed: true }), time);
        if self.spelled {
            let spell: fn(u32) -> String = if self.ordinal { words::ordinal } else { words::cardinal };
            return text.extend(self.case.apply(&spell(value)));
        }
        if field == Field::YearWithComma {
            text.push_str(&format!("{},{:03}", value / 1000, value % 1000));
        } else {
            self.write_digits(text, value, field.width());
        }
        if self.ordinal {
            let case: Case = if self.case == Case::Upper { Case::Upper } else { Case::Lower };
            text.extend(case.apply(words::ordinal_suffix(value)));
        }
    }
}

impl Field {
    fn value(self, time: DateTime, context: &Context) -> u32 {
        let year: u32 = time.signed_year().unsigned_abs();
        let iso = || time.civil().date().iso_week_date();
        match self {
            Field::Century { .. } => year.div_ceil(100),
            Field::Year(digits) | Field::RoundYear(digits) => year % 10_u32.pow(digits.into()),
            Field::SignedYear | Field::YearWithComma => year,
            Field::IsoYear(digits) => u32::from(iso().year().unsigned_abs()) % 10_u32.pow(digits.into()),
            Field::Quarter => time.month().div_ceil(3).into(),
            Field::Month => time.month().into(),
            Field::WeekOfYear => (time.civil().day_of_year() as u32).div_ceil(7),
            Field::IsoWeek => iso().week() as u32,
            Field::WeekOfMonth => time.day().div_ceil(7).into(),
            Field::DayOfYear => time.civil().day_of_year() as u32,
            Field::Day => time.day().into(),
            Field::DayOfWeek => day_of_week(time, context).into(),
            Field::JulianDay => time.julian_day().max(0) as u32,
            Field::Hour12 => u32::from(time.hour() + 11) % 12 + 1,
            Field::Hour24 => time.hour().into(),
            Field::Minute => time.minute().into(),
            Field::Second => time.second().into(),
            Field::SecondOfDay => time.second_of_day(),
        }
    }
}
