//! Numbers to text.

use std::iter::repeat_n;

use ecow::{EcoString, eco_format};

use super::{Layout, NumberMask, Place, Sign, Style, separator};
use crate::context::{Context, NumericSymbols};
use crate::format::roman;
use crate::value::Number;

/// A number with no mask: as short as it can be, and in at most 40 characters in SQL or 100 in PL/SQL.
#[inline]
pub fn write_default(number: &Number, context: &Context) -> EcoString {
    let width: usize = if context.in_sql { 40 } else { 100 };
    let text: EcoString = plain(number, context.numeric.decimal);
    if text.len() <= width { text } else { shortened(number, width, context.numeric.decimal) }
}

/// The default form in at most `width` characters: with its fraction rounded, or else in scientific notation.
pub fn write_within(number: &Number, width: usize, context: &Context) -> Option<EcoString> {
    let point: char = context.numeric.decimal;
    let fits = |text: &EcoString| text.len() <= width;
    let whole: i32 = number.whole_digits().unwrap_or(0).max(0) + i32::from(number.is_negative());
    let rounded =
        || Some(number.round((width.min(200) as i32 - whole - 1).max(0))).filter(|near: &Number| !near.is_zero());
    let scientific = |kept: usize| {
        let (digits, exponent) = significand(number, kept);
        let point: String = (kept > 1).then_some(point).into_iter().collect();
        eco_format!("{}{}{point}{}E{exponent:+03}", minus(number), &digits[..1], &digits[1..])
    };
    (Some(plain(number, point)).filter(fits))
        .or_else(|| rounded().map(|near: Number| plain(&near, point)).filter(fits))
        .or_else(|| (1..width.min(40)).rev().map(scientific).find(fits))
}

#[inline]
fn plain(number: &Number, point: char) -> EcoString {
    let mut text = EcoString::new();
    number.write_plain(&mut text, "", point).expect("writing to a string succeeds");
    text
}

/// Whichever of the plain and the scientific form keeps more digits in `width`.
fn shortened(number: &Number, width: usize, point: char) -> EcoString {
    let room: usize = width - usize::from(number.is_negative());
    let exponent: i32 = number.whole_digits().unwrap_or(1) - 1;
    if (-5..0).contains(&exponent) {
        return plain(&number.round(room as i32 - 1), point);
    }
    let places: usize = room - if exponent.abs() > 99 { 7 } else { 6 };
    let (digits, exponent) = significand(number, places + 1);
    eco_format!("{}{}{point}{}E{exponent:+03}", minus(number), &digits[..1], &digits[1..])
}

fn minus(number: &Number) -> &'static str {
    if number.is_negative() { "-" } else { "" }
}

/// The first `count` digits after rounding, and the power of ten of the first.
fn significand(number: &Number, count: usize) -> (String, i32) {
    let rounded: Number = number.round(count as i32 - number.whole_digits().unwrap_or(1));
    rounded.with_digits(|digits: &str, whole: i32| {
        (format!("{digits:0<count$.count$}"), if digits.is_empty() { 0 } else { whole - 1 })
    })
}

/// A BINARY_FLOAT (9 `digits`) or BINARY_DOUBLE (17) with no mask, as `1.5E+002`.
pub fn write_float(value: f64, digits: usize, point: char) -> EcoString {
    let scientific: String = format!("{value:.*e}", digits - 1);
    match scientific.split_once('e') {
        _ if value == 0.0 => "0".into(),
        Some((mantissa, exponent)) => {
            let (first, rest) = mantissa.split_once('.').unwrap_or((mantissa, ""));
            eco_format!("{first}{point}{:0<1}E{:+04}", rest.trim_end_matches('0'), exponent.parse::<i32>().unwrap_or(0))
        }
        None if value.is_nan() => "Nan".into(),
        None => if value > 0.0 { "Inf" } else { "-Inf" }.into(),
    }
}

impl NumberMask {
    /// A number that does not fit gives a row of `#`.
    pub fn write(&self, number: &Number, symbols: &NumericSymbols) -> EcoString {
        let (text, width): (Option<String>, usize) = match self.style {
            Style::Decimal(ref layout) => (layout.write(number, self.compact, symbols), layout.width()),
            Style::Shortest { scientific } => return shortest(number, scientific, symbols.decimal),
            Style::Roman { lower } => {
                let value: Option<i64> = number.round_to_i64().filter(|value| (1..4000).contains(value));
                (value.map(|value| in_case(roman(value as u32), lower)), 15)
            }
            Style::Hex { width, zeros, lower } => {
                let value: Option<i128> = number.round(0).to_i128().filter(|_| !number.is_negative());
                let text: Option<String> = value.map(|value| format!("{value:00$X}", if zeros { width } else { 0 }));
                (text.filter(|text| text.len() <= width).map(|text| in_case(text, lower)), width + 1)
            }
        };
        match text {
            None => repeat_n('#', width).collect(),
            Some(text) if self.compact => text.into(),
            Some(text) => eco_format!("{text:>width$}"),
        }
    }
}

fn in_case(text: String, lower: bool) -> String {
    if lower { text.to_ascii_lowercase() } else { text }
}

fn shortest(number: &Number, scientific: bool, point: char) -> EcoString {
    let text: EcoString = plain(number, point);
    if !scientific && text.len() <= super::MAX_LENGTH {
        return text;
    }
    let (digits, exponent) = significand(number, 38);
    let fraction: String = format!("{point}{}", digits[1..].trim_end_matches('0'));
    eco_format!("{}{}{}E{exponent:+03}", minus(number), &digits[..1], fraction.trim_end_matches(point))
}

impl Layout {
    /// The text without its padding, or `None` if the number does not fit.
    fn write(&self, number: &Number, compact: bool, symbols: &NumericSymbols) -> Option<String> {
        let (mut whole, mut fraction, exponent) = self.digits(number);
        if whole.len() > self.whole_digits() {
            return None;
        }
        if self.blank_zero && whole.bytes().chain(fraction.bytes()).all(|digit| digit == b'0') {
            return Some(String::new());
        }
        if compact {
            fraction.truncate(fraction.trim_end_matches('0').len().max(self.kept_places));
        }
        let least: usize = if self.scientific { 1 } else { self.forced_digits().max(fraction.is_empty().into()) };
        whole.insert_str(0, &"0".repeat(least.saturating_sub(whole.len())));

        let blank: &str = if compact { "" } else { " " };
        let (before, after): (&str, &str) = match (self.sign, number.is_negative()) {
            (Sign::Plain | Sign::Leading, true) => ("-", ""),
            (Sign::Plain, false) => ("", ""),
            (Sign::Leading, false) => ("+", ""),
            (Sign::Trailing | Sign::TrailingMinus, true) => ("", "-"),
            (Sign::Trailing, false) => ("", "+"),
            (Sign::Brackets, true) => ("<", ">"),
            (Sign::TrailingMinus | Sign::Brackets, false) => ("", blank),
        };
        let mut text: String = before.to_owned() + self.currency_at(Place::Before, symbols);
        self.push_grouped(&mut text, &whole, symbols);
        text.extend(self.point.map(|point| separator(point, symbols)));
        text += self.currency_at(Place::Point, symbols);
        text += &fraction;
        text.extend(exponent.map(|exponent: i32| format!("E{exponent:+03}")));
        Some(text + self.currency_at(Place::After, symbols) + after)
    }

    /// The rounded digits before the point with no leading zeros, all those after it, and the exponent.
    fn digits(&self, number: &Number) -> (String, String, Option<i32>) {
        if self.scientific {
            let (mut whole, exponent) = significand(number, self.places + 1);
            let fraction: String = whole.split_off(1);
            return (whole, fraction, Some(exponent));
        }
        let places: usize = self.places + self.shift;
        number.round(places as i32).with_digits(|digits: &str, before_point: i32| {
            let length: usize = if digits.is_empty() { 0 } else { (before_point + places as i32) as usize };
            let mut whole: String = format!("{:0>1$}", format!("{digits:0<length$}"), self.places);
            let fraction: String = whole.split_off(whole.len() - self.places);
            (whole, fraction, None)
        })
    }

    /// Lays `digits` into the last positions of the mask, with the separators that fall among them.
    pub(super) fn push_grouped(&self, text: &mut String, digits: &str, symbols: &NumericSymbols) {
        let mut unused: usize = self.whole_digits().saturating_sub(digits.len());
        let mut rest = digits.chars();
        let mut started: bool = false;
        for &slot in &self.whole {
            if !slot.is_ascii_digit() {
                text.extend(started.then(|| separator(slot, symbols)));
            } else if unused > 0 {
                unused -= 1;
            } else {
                text.extend(rest.next());
                started = true;
            }
        }
        text.extend(rest);
    }
}
