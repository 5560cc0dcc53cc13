//! Text to dates and timestamps: takes the text apart into fields, as leniently as Oracle does without `FX`.

use std::ops::RangeInclusive;

use super::resolve::Fields;
use super::words::{DAYS, MONTHS};
use super::{DateMask, Element, Field, Item, needs_other_type};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::format::{eat, roman};
use crate::types::Family;
use crate::value::{TimestampTz, Value, Zone};

impl DateMask {
    /// Reads a value of `family`, which is a date or one of the timestamps.
    pub fn read(&self, text: &str, family: Family, context: &Context) -> Result<Value> {
        self.check_for_input(family)?;
        let mut reader = Reader { rest: text, fields: Fields::default(), skipped_punctuation: false, context };
        let time = match reader.read(&self.items).and_then(|()| reader.fields.resolve(context)) {
            // Text that first lacked a separator and then made no sense has the wrong shape altogether.
            Err(_) if reader.skipped_punctuation => return Err(mismatch()),
            result => result?,
        };
        Ok(match family {
            Family::Date => Value::Date(time),
            Family::Timestamp => Value::Timestamp(time),
            _ => Value::TimestampTz(TimestampTz::from_local(time, reader.fields.zone(context)?)?),
        })
    }

    fn check_for_input(&self, family: Family) -> Result<()> {
        for (index, item) in self.items.iter().enumerate() {
            use Element::{Fraction, Number, Radix, YearInWords, ZoneAbbreviation, ZoneHour, ZoneMinute, ZoneRegion};
            use Field::{Century, IsoWeek, IsoYear, Quarter, WeekOfMonth, WeekOfYear};
            let output_only = || Err(Error::new(1820, "the format has an element that can only be written, not read"));
            match item.element {
                Element::Punctuation(_) | Element::Quoted(_) => continue,
                Fraction(_) | Radix if family == Family::Date => return Err(needs_other_type()),
                ZoneHour | ZoneMinute | ZoneRegion | ZoneAbbreviation if family != Family::TimestampTz => {
                    return Err(needs_other_type());
                }
                Number(Century { .. } | IsoYear(_) | Quarter | WeekOfYear | IsoWeek | WeekOfMonth)
                | YearInWords { .. } => return output_only(),
                _ if item.spelled => return output_only(),
                _ => {}
            }
            if let Some(number) = self.items[..index].iter().find_map(|earlier| clash(&earlier.element, &item.element))
            {
                return Err(Error::new(number, "the format gives the same part of the date twice"));
            }
        }
        Ok(())
    }
}

/// The error for two elements that cannot both be read.
fn clash(a: &Element, b: &Element) -> Option<u32> {
    let part = |element: &Element| match element {
        Element::Number(Field::Year(_) | Field::RoundYear(_) | Field::SignedYear | Field::YearWithComma) => Some(1812),
        Element::Number(Field::Hour12 | Field::Hour24) => Some(1813),
        Element::Number(Field::Month) | Element::MonthName { .. } | Element::RomanMonth => Some(1816),
        Element::Number(Field::DayOfWeek) | Element::DayName { .. } => Some(1817),
        _ => None,
    };
    match (a, b) {
        _ if a == b => Some(1810),
        (Element::Number(Field::Hour24), Element::Meridian { .. })
        | (Element::Meridian { .. }, Element::Number(Field::Hour24)) => Some(1818),
        _ => part(a).filter(|_| part(a) == part(b)),
    }
}

fn mismatch() -> Error {
    Error::new(1861, "the text does not have the shape of its date format")
}

/// The values that a field may have, and the error for the others.
fn limits(field: Field) -> (RangeInclusive<i32>, u32, &'static str) {
    match field {
        Field::Month => (1..=12, 1843, "month"),
        Field::Day => (1..=31, 1847, "day of the month"),
        Field::DayOfYear => (1..=366, 1848, "day of the year"),
        Field::DayOfWeek => (1..=7, 1846, "day of the week"),
        Field::JulianDay => (1..=5_373_484, 1854, "Julian day"),
        Field::Hour12 => (1..=12, 1849, "hour"),
        Field::Hour24 => (0..=23, 1850, "hour"),
        Field::Minute => (0..=59, 1851, "minute"),
        Field::Second => (0..=59, 1852, "second"),
        Field::SecondOfDay => (0..=86_399, 1853, "second of the day"),
        Field::SignedYear => (-4713..=9999, 1841, "year"),
        _ => (0..=9999, 1841, "year"),
    }
}

struct Reader<'a> {
    rest: &'a str,
    fields: Fields,
    skipped_punctuation: bool,
    context: &'a Context,
}

impl<'a> Reader<'a> {
    fn read(&mut self, items: &[Item]) -> Result<()> {
        for (index, item) in items.iter().enumerate() {
            let next: Option<&Element> = items.get(index + 1).map(|next| &next.element);
            if self.rest.is_empty() || (!item.exact && self.rest.trim_start().is_empty()) {
                return check_omitted(&items[index..]);
            }
            match item.element {
                Element::Punctuation(mark) => self.punctuation(mark, item.exact, next)?,
                Element::Radix => self.punctuation(self.context.numeric.decimal, item.exact, next)?,
                _ => {
                    if !item.exact {
                        self.rest = self.rest.trim_start();
                    }
                    // The text may have marks where the mask has none. Anywhere else, they show a number left out.
                    let is_packed: bool = index > 0 && !matches!(items[index - 1].element, Element::Punctuation(_));
                    if !item.exact && is_packed && matches!(item.element, Element::Number(_)) {
                        let is_mark = |mark: char| mark == ' ' || (mark.is_ascii_punctuation() && mark != '-');
                        self.rest = self.rest.trim_start_matches(is_mark);
                    }
                    self.element(item, next)?;
                }
            }
        }
        let exact: bool = items.last().is_some_and(|item| item.exact);
        if self.rest.is_empty() || (!exact && self.rest.trim_start().is_empty()) {
            return Ok(());
        }
        Err(Error::new(1830, "the text goes on after the end of its date format"))
    }

    /// Any mark stands for any other, and may be left out.
    fn punctuation(&mut self, mark: char, exact: bool, next: Option<&Element>) -> Result<()> {
        if exact {
            self.rest = self.rest.strip_prefix(mark).ok_or_else(mismatch)?;
            return Ok(());
        }
        let trimmed: &str = self.rest.trim_start();
        // A sign belongs to what follows, also where it follows a fraction that was left out.
        let signed_next: bool = matches!(
            next,
            Some(Element::Fraction(_) | Element::ZoneHour | Element::ZoneRegion | Element::Number(Field::SignedYear))
        );
        let is_mark = |found: char| {
            found.is_ascii_punctuation() && (found == mark || !(signed_next && matches!(found, '+' | '-')))
        };
        let after: &str = trimmed.strip_prefix(is_mark).unwrap_or(trimmed);
        self.skipped_punctuation |=
            after.len() == self.rest.len() && mark != ' ' && after.starts_with(|first: char| first.is_ascii_digit());
        self.rest = after;
        Ok(())
    }

    fn element(&mut self, item: &Item, next: Option<&Element>) -> Result<()> {
        match item.element {
            Element::Quoted(ref quoted) => {
                if !eat(&mut self.rest, if item.exact { quoted } else { quoted.trim() }) {
                    return Err(mismatch());
                }
            }
            Element::Number(Field::Month) if !item.exact && self.rest.starts_with(char::is_alphabetic) => {
                self.fields.month = Some(
                    self.name(&MONTHS, None)
                        .ok_or_else(|| Error::new(1858, "a letter stands where the month's number belongs"))?,
                );
            }
            Element::Number(field) => self.number(field, item, next)?,
            Element::MonthName { short } => {
                self.fields.month = Some(self.name(&MONTHS, item.exact.then_some(short)).ok_or_else(no_such_month)?);
            }
            Element::RomanMonth => {
                // In this order no numeral is tried before a longer one that begins with it.
                let month = [12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1]
                    .into_iter()
                    .find(|&month| eat(&mut self.rest, &roman(month)));
                self.fields.month = Some(month.ok_or_else(no_such_month)? as i32);
            }
            Element::DayName { short } => {
                let day: Option<i32> = self.name(&DAYS, item.exact.then_some(short));
                self.fields.weekday = Some(day.ok_or_else(|| Error::new(1846, "no day of the week has that name"))?);
            }
            Element::Meridian { .. } => self.fields.afternoon = Some(self.either(["AM", "A.M.", "PM", "P.M."], 1855)?),
            Element::Era { .. } => self.fields.before_christ = self.either(["AD", "A.D.", "BC", "B.C."], 1856)?,
            Element::Fraction(digits) => {
                let found: &str = self.take(usize::MAX, |byte| byte.is_ascii_digit());
                if found.len() > digits.unwrap_or(9).into() {
                    return Err(Error::new(
                        if digits.is_some() { 1880 } else { 1830 },
                        "the fraction of a second has too many digits",
                    ));
                }
                self.fields.nanosecond = format!("{found:0<9}").parse().unwrap_or(0);
            }
            Element::ZoneHour if eat(&mut self.rest, "Z") => self.fields.zone = Some(Zone::UTC),
            Element::ZoneHour => {
                self.fields.west = self.sign();
                self.fields.zone_hour = Some(self.digits(2)?.0);
            }
            Element::ZoneMinute => self.fields.zone_minute = self.digits(2)?.0,
            Element::ZoneRegion => {
                self.fields.zone = Some(Zone::parse(self.take(usize::MAX, |byte| !byte.is_ascii_whitespace()))?)
            }
            Element::ZoneAbbreviation => _ = self.take(usize::MAX, |byte| byte.is_ascii_alphabetic()),
            Element::Punctuation(_) | Element::Radix | Element::YearInWords { .. } => {}
        }
        Ok(())
    }

    fn number(&mut self, field: Field, item: &Item, next: Option<&Element>) -> Result<()> {
        let negative: bool = self.sign();
        // A year of two digits may be given in full, unless another number follows with nothing between.
        let may_be_full: bool = matches!(field, Field::Year(2) | Field::RoundYear(2))
            && !item.exact
            && !matches!(next, Some(Element::Number(_)));
        let (mut value, mut length) = self.digits(if may_be_full { 4 } else { field.width() })?;
        if field == Field::YearWithComma && eat(&mut self.rest, ",") {
            (value, length) = (value * 1000 + self.digits(3)?.0, 4);
        }
        if item.exact && !item.compact && length != field.width() {
            return Err(Error::new(1862, "a number does not have as many digits as FX demands"));
        }
        if item.ordinal {
            self.take(2, |byte| byte.is_ascii_alphabetic());
        }
        let (range, number, name) = limits(field);
        if !range.contains(&if negative { -value } else { value }) || (negative && field != Field::SignedYear) {
            return Err(Error::new(number, format!("the {name} must be from {} to {}", range.start(), range.end())));
        }
        self.fields.before_christ |= negative;
        self.fields.set(field, value, length, self.context);
        Ok(())
    }

    fn take(&mut self, limit: usize, wanted: impl Fn(u8) -> bool) -> &'a str {
        let taken: &str;
        (taken, self.rest) = self.rest.split_at(self.rest.bytes().take(limit).take_while(|&byte| wanted(byte)).count());
        taken
    }

    fn sign(&mut self) -> bool {
        !eat(&mut self.rest, "+") && eat(&mut self.rest, "-")
    }

    /// A number of up to `limit` digits, and how many it had.
    fn digits(&mut self, limit: usize) -> Result<(i32, usize)> {
        let digits: &str = self.take(limit, |byte| byte.is_ascii_digit());
        let value: i32 =
            digits.parse().map_err(|_| Error::new(1858, "the date format expects a digit where the text has none"))?;
        Ok((value, digits.len()))
    }

    /// The position, from 1, of a name in full or in three letters. `only_short` allows just one of the two.
    fn name(&mut self, names: &[&str], only_short: Option<bool>) -> Option<i32> {
        let found = |name: &&str| {
            (only_short != Some(true) && eat(&mut self.rest, name))
                || (only_short != Some(false) && eat(&mut self.rest, &name[..3]))
        };
        names.iter().position(found).map(|index| index as i32 + 1)
    }

    /// Whether the text has one of the last two spellings, and not one of the first two.
    fn either(&mut self, spellings: [&str; 4], error: u32) -> Result<bool> {
        let found: Option<usize> = spellings.iter().position(|word| eat(&mut self.rest, word));
        found
            .map(|index| index >= 2)
            .ok_or_else(|| Error::new(error, format!("expected {} or {}", spellings[0], spellings[2])))
    }
}

fn no_such_month() -> Error {
    Error::new(1843, "no month has that name")
}

/// The text may stop before the time of day, but not before the date is whole.
fn check_omitted(items: &[Item]) -> Result<()> {
    let needed = |item: &Item| match item.element {
        Element::Number(Field::Hour12 | Field::Hour24 | Field::Minute | Field::Second | Field::SecondOfDay) => {
            item.exact
        }
        Element::Number(_) | Element::MonthName { .. } | Element::RomanMonth => true,
        _ => item.exact,
    };
    if items.iter().any(needed) { Err(Error::new(1840, "the text ends before its date format does")) } else { Ok(()) }
}
