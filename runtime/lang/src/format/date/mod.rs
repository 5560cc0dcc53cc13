//! Date and timestamp masks, such as `DD-MON-YYYY HH24:MI:SS`.

mod read;
mod resolve;
mod words;
mod write;

#[cfg(test)]
mod tests;

use std::rc::Rc;

use ecow::EcoString;

pub(crate) use words::DAYS;
pub use write::Moment;
pub(crate) use write::day_of_week;

use super::{Recent, eat};
use crate::error::{Error, Result};

#[derive(Debug)]
pub struct DateMask {
    pub(crate) items: Vec<Item>,
}

#[derive(Debug)]
pub(crate) struct Item {
    pub(crate) element: Element,
    /// `FM` is on: no padding.
    pub(crate) compact: bool,
    /// `FX` is on: input must match exactly.
    exact: bool,
    pub(crate) case: Case,
    /// The suffix `SP`.
    pub(crate) spelled: bool,
    /// The suffix `TH`.
    pub(crate) ordinal: bool,
}

/// The letter case of a word follows that of its element.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Case {
    Upper,
    Capitalized,
    Lower,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Element {
    Punctuation(char),
    Quoted(EcoString),
    /// `X`.
    Radix,
    Number(Field),
    YearInWords {
        signed: bool,
    },
    MonthName {
        short: bool,
    },
    RomanMonth,
    DayName {
        short: bool,
    },
    Meridian {
        dots: bool,
    },
    Era {
        dots: bool,
    },
    /// `FF`, with its number of digits if one is given.
    Fraction(Option<u8>),
    ZoneHour,
    ZoneMinute,
    ZoneRegion,
    ZoneAbbreviation,
}

/// The elements that stand for a number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Field {
    Century {
        signed: bool,
    },
    /// The last digits of the year.
    Year(u8),
    SignedYear,
    /// `Y,YYY`.
    YearWithComma,
    /// `RR` and `RRRR`.
    RoundYear(u8),
    IsoYear(u8),
    Quarter,
    Month,
    WeekOfYear,
    IsoWeek,
    WeekOfMonth,
    DayOfYear,
    Day,
    DayOfWeek,
    JulianDay,
    Hour12,
    Hour24,
    Minute,
    Second,
    SecondOfDay,
}

impl Field {
    fn width(self) -> usize {
        match self {
            Field::Year(digits) | Field::RoundYear(digits) | Field::IsoYear(digits) => digits.into(),
            Field::Quarter | Field::WeekOfMonth | Field::DayOfWeek => 1,
            Field::DayOfYear => 3,
            Field::SignedYear | Field::YearWithComma => 4,
            Field::SecondOfDay => 5,
            Field::JulianDay => 7,
            _ => 2,
        }
    }
}

/// A name stands before any other that it begins with.
static ELEMENTS: [(&str, Element); 50] = [
    ("SYYYY", Element::Number(Field::SignedYear)),
    ("SYEAR", Element::YearInWords { signed: true }),
    ("SSSSS", Element::Number(Field::SecondOfDay)),
    ("SS", Element::Number(Field::Second)),
    ("SCC", Element::Number(Field::Century { signed: true })),
    ("CC", Element::Number(Field::Century { signed: false })),
    ("YEAR", Element::YearInWords { signed: false }),
    ("Y,YYY", Element::Number(Field::YearWithComma)),
    ("YYYY", Element::Number(Field::Year(4))),
    ("YYY", Element::Number(Field::Year(3))),
    ("YY", Element::Number(Field::Year(2))),
    ("Y", Element::Number(Field::Year(1))),
    ("RRRR", Element::Number(Field::RoundYear(4))),
    ("RR", Element::Number(Field::RoundYear(2))),
    ("RM", Element::RomanMonth),
    ("IYYY", Element::Number(Field::IsoYear(4))),
    ("IYY", Element::Number(Field::IsoYear(3))),
    ("IY", Element::Number(Field::IsoYear(2))),
    ("IW", Element::Number(Field::IsoWeek)),
    ("I", Element::Number(Field::IsoYear(1))),
    ("Q", Element::Number(Field::Quarter)),
    ("MONTH", Element::MonthName { short: false }),
    ("MON", Element::MonthName { short: true }),
    ("MM", Element::Number(Field::Month)),
    ("MI", Element::Number(Field::Minute)),
    ("WW", Element::Number(Field::WeekOfYear)),
    ("W", Element::Number(Field::WeekOfMonth)),
    ("DAY", Element::DayName { short: false }),
    ("DY", Element::DayName { short: true }),
    ("DDD", Element::Number(Field::DayOfYear)),
    ("DD", Element::Number(Field::Day)),
    ("D", Element::Number(Field::DayOfWeek)),
    ("J", Element::Number(Field::JulianDay)),
    ("HH24", Element::Number(Field::Hour24)),
    ("HH12", Element::Number(Field::Hour12)),
    ("HH", Element::Number(Field::Hour12)),
    ("AM", Element::Meridian { dots: false }),
    ("PM", Element::Meridian { dots: false }),
    ("A.M.", Element::Meridian { dots: true }),
    ("P.M.", Element::Meridian { dots: true }),
    ("AD", Element::Era { dots: false }),
    ("BC", Element::Era { dots: false }),
    ("A.D.", Element::Era { dots: true }),
    ("B.C.", Element::Era { dots: true }),
    ("FF", Element::Fraction(None)),
    ("X", Element::Radix),
    ("TZH", Element::ZoneHour),
    ("TZM", Element::ZoneMinute),
    ("TZR", Element::ZoneRegion),
    ("TZD", Element::ZoneAbbreviation),
];

/// Elements that stand for a whole mask, as they are in America.
const SHORTHANDS: [(&str, &str); 3] =
    [("DS", "FMMM/DD/RRRR"), ("DL", "FMDay, Month DD, YYYY"), ("TS", "FMHH:FMMI:SS AM")];

impl DateMask {
    pub fn get(text: &str) -> Result<Rc<DateMask>> {
        thread_local!(static MASKS: Recent<DateMask> = const { Recent::new() });
        MASKS.with(|masks| masks.get(text, DateMask::parse))
    }

    fn parse(text: &str) -> Result<DateMask> {
        let mut items: Vec<Item> = Vec::new();
        let (mut compact, mut exact): (bool, bool) = (false, false);
        let mut rest: &str = text;
        while let Some(first) = rest.chars().next() {
            let case = Case::of(rest);
            if eat(&mut rest, "FM") {
                compact = !compact;
            } else if eat(&mut rest, "FX") {
                exact = !exact;
            } else if let Some(mask) = shorthand(&mut rest) {
                items.extend(DateMask::parse(mask)?.items);
            } else {
                let unknown = || Error::new(1821, format!("'{text}' is not a date format"));
                let element: Element = next_element(&mut rest, first).ok_or_else(unknown)?;
                let numeric: bool = matches!(element, Element::Number(_));
                let ordinal_first: bool = numeric && eat(&mut rest, "TH");
                let spelled: bool = numeric && eat(&mut rest, "SP");
                let ordinal: bool = ordinal_first || (spelled && eat(&mut rest, "TH"));
                items.push(Item { element, compact, exact, case, spelled, ordinal });
            }
        }
        Ok(DateMask { items })
    }
}

/// The mask with so many `digits` in place of each bare `FF`. With none, the radix before it goes too.
pub(crate) fn with_fraction(mask: &str, digits: u8) -> String {
    let (mut spelt, mut quoted, mut rest): (String, bool, &str) = (String::new(), false, mask);
    while let Some(next) = rest.chars().next() {
        let mut after: &str = rest;
        if !quoted && eat(&mut after, "FF") && !after.starts_with(|next: char| next.is_ascii_digit()) {
            if digits > 0 {
                spelt += &format!("FF{digits}");
            } else {
                spelt.truncate(spelt.strip_suffix(['X', 'x']).map_or(spelt.len(), str::len));
                spelt += "\"\"";
            }
            rest = after;
        } else {
            spelt.push(next);
            quoted ^= next == '"';
            rest = &rest[next.len_utf8()..];
        }
    }
    spelt
}

fn shorthand(rest: &mut &str) -> Option<&'static str> {
    // `DSP` is the day of the week in words.
    if eat(&mut { *rest }, "DSP") {
        return None;
    }
    SHORTHANDS.into_iter().find(|(name, _)| eat(rest, name)).map(|(_, mask)| mask)
}

fn next_element(rest: &mut &str, first: char) -> Option<Element> {
    if first == '"' {
        let (quoted, after) = rest[1..].split_once('"').unwrap_or((&rest[1..], ""));
        *rest = after;
        return Some(Element::Quoted(quoted.into()));
    }
    if first.is_ascii() && !first.is_ascii_alphanumeric() {
        *rest = &rest[1..];
        return Some(Element::Punctuation(first));
    }
    match (&ELEMENTS.iter().find(|(name, _)| eat(rest, name))?.1, rest.bytes().next()) {
        (Element::Fraction(_), Some(digit @ b'1'..=b'9')) => {
            *rest = &rest[1..];
            Some(Element::Fraction(Some(digit - b'0')))
        }
        (element, _) => Some(element.clone()),
    }
}

impl Case {
    fn of(element: &str) -> Case {
        let mut letters = element.bytes().filter(|&byte| byte != b'.').map(|byte| byte.is_ascii_lowercase());
        match (letters.next(), letters.next()) {
            (Some(true), _) => Case::Lower,
            (_, Some(true)) => Case::Capitalized,
            _ => Case::Upper,
        }
    }
}

fn needs_other_type() -> Error {
    Error::new(1821, "the format has a fraction or a time zone, which this type lacks")
}
