//! Constant masks that PostgreSQL's own `to_char` can write exactly as Oracle does.

use crate::format::date::{Case, DateMask, Element, Field, Item};
use crate::format::number::{Layout, NumberMask, Sign, Style};

/// PostgreSQL's mask for a date, or for a timestamp if `fraction` is set.
pub(super) fn date_mask(mask: &DateMask, fraction: bool, radix: char) -> Option<String> {
    let mut out = String::new();
    for item in &mask.items {
        let literal = |text: &str| format!("\"{}\"", text.replace('\\', r"\\").replace('"', "\\\""));
        let piece: String = match &item.element {
            Element::Punctuation(mark @ ('-' | '/' | ':' | ' ')) => mark.to_string(),
            Element::Punctuation(mark) => literal(&mark.to_string()),
            Element::Quoted(text) => literal(text),
            Element::Radix if fraction => literal(&radix.to_string()),
            Element::Fraction(None) if fraction => "US".into(),
            Element::Fraction(Some(digits @ ..=6)) if fraction => format!("FF{digits}"),
            Element::Fraction(Some(digits)) if fraction => format!("US\"{}\"", "0".repeat(usize::from(digits - 6))),
            _ => date_element(item)?,
        };
        // Two elements that start alike could be read as a third.
        if out.chars().last().is_some_and(|last| last.is_ascii_alphabetic() && piece.starts_with([last, 'T', 'S', 'I']))
        {
            out += "\"\"";
        }
        out += &piece;
    }
    Some(out).filter(|out| !out.replace('"', "").is_empty())
}

fn date_element(item: &Item) -> Option<String> {
    let (name, case): (&str, Case) = match item.element {
        _ if item.spelled || item.ordinal => return None,
        Element::MonthName { short } => (if short { "MON" } else { "MONTH" }, item.case),
        Element::DayName { short } => (if short { "DY" } else { "DAY" }, item.case),
        Element::Meridian { dots } if item.case != Case::Capitalized => (if dots { "A.M." } else { "AM" }, item.case),
        Element::Number(field) => (number_element(field)?, Case::Upper),
        _ => return None,
    };
    Some(if item.compact { "FM" } else { "" }.chars().chain(case.apply(name)).collect())
}

fn number_element(field: Field) -> Option<&'static str> {
    Some(match field {
        Field::Year(digits) | Field::RoundYear(digits) => &"YYYY"[..digits.into()],
        Field::IsoYear(digits) => &"IYYY"[..digits.into()],
        Field::Quarter => "Q",
        Field::Month => "MM",
        Field::WeekOfYear => "WW",
        Field::IsoWeek => "IW",
        Field::WeekOfMonth => "W",
        Field::DayOfYear => "DDD",
        Field::Day => "DD",
        Field::JulianDay => "J",
        Field::Hour12 => "HH12",
        Field::Hour24 => "HH24",
        Field::Minute => "MI",
        Field::Second => "SS",
        _ => return None,
    })
}

/// A template that writes its first argument, for masks of digits and separators with a zero before the point.
pub(super) fn number_template(mask: &NumberMask) -> Option<String> {
    let Style::Decimal(layout) = &mask.style else { return None };
    let Layout { sign: Sign::Plain, blank_zero: false, currency: None, shift: 0, scientific: false, .. } = layout
    else {
        return None;
    };
    let simple: bool = layout.whole.last().is_some_and(u8::is_ascii_digit)
        && !layout.whole.contains(&b'G')
        && layout.point.is_none_or(|point| point == b'.' && layout.places > 0 && layout.whole.contains(&b'0'))
        && !(mask.compact && layout.kept_places < layout.places);
    let fraction: String = layout.point.map_or(String::new(), |_| format!(".{}", "0".repeat(layout.places)));
    let digits: String = layout.whole.iter().copied().map(char::from).collect::<String>() + &fraction;
    let (places, whole, compact) = (layout.places, layout.whole_digits(), if mask.compact { "FM" } else { "" });
    simple.then(|| {
        format!(
            "CASE WHEN abs(round($1, {places})) >= 1e{whole} THEN repeat('#', {}) \
             WHEN $1 >= 0 OR round($1, {places}) < 0 THEN to_char($1, '{compact}{digits}') \
             ELSE replace(to_char($1 * 0 - 1e-{places}, '{compact}{digits}'), '1', '0') END",
            digits.len() + 1
        )
    })
}
