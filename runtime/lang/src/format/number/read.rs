//! Text to numbers.

use super::{Layout, NumberMask, Place, Sign, Style, separator};
use crate::context::{Context, NumericSymbols};
use crate::error::{Error, Result};
use crate::value::Number;

#[cold]
fn not_a_number(text: &str, context: &Context) -> Error {
    let shown: String = text.chars().take(40).collect();
    Error::new(if context.in_sql { 1722 } else { 6502 }, format!("cannot convert '{shown}' to a number"))
}

/// A number with no mask. Blanks may stand around it.
#[inline]
pub fn read_default(text: &str, context: &Context) -> Result<Number> {
    let parsed = Number::parse_with_point(text.trim_matches(' '), context.numeric.decimal as u8);
    parsed.unwrap_or_else(|| Err(not_a_number(text, context)))
}

impl NumberMask {
    pub fn read(&self, text: &str, context: &Context) -> Result<Number> {
        let trimmed: &str = text.trim_matches(' ');
        let number: Option<Number> = match self.style {
            Style::Decimal(ref layout) => layout.read(trimmed, &context.numeric),
            Style::Hex { width, .. }
                if trimmed.len() <= width && trimmed.bytes().all(|byte| byte.is_ascii_hexdigit()) =>
            {
                let value: Option<u128> = u128::from_str_radix(trimmed, 16).ok();
                value.and_then(|value| Number::parse(&value.to_string()))
            }
            Style::Hex { .. } => None,
            Style::Shortest { .. } | Style::Roman { .. } => {
                return Err(Error::new(1481, "TM and RN can only write numbers"));
            }
        };
        number.ok_or_else(|| not_a_number(text, context))
    }
}

impl Layout {
    fn read(&self, text: &str, symbols: &NumericSymbols) -> Option<Number> {
        let (negative, text) = self.read_sign(text)?;
        let text: &str = text.strip_prefix(self.currency_at(Place::Before, symbols))?;
        let text: &str = text.strip_suffix(self.currency_at(Place::After, symbols))?;
        let (text, exponent) = if self.scientific { text.split_once(['E', 'e'])? } else { (text, "0") };
        let point: String =
            self.point.map_or(self.currency_at(Place::Point, symbols).into(), |point| separator(point, symbols).into());
        let (grouped, fraction) = text.split_once(&point).filter(|_| !point.is_empty()).unwrap_or((text, ""));

        let whole: String = grouped.chars().filter(char::is_ascii_digit).collect();
        let mut expected = String::new();
        self.push_grouped(&mut expected, &whole, symbols);
        let fits: bool = (self.forced_digits()..=self.whole_digits()).contains(&whole.len())
            && (grouped == whole || grouped == expected)
            && fraction.len() <= self.places
            && fraction.bytes().all(|byte| byte.is_ascii_digit())
            && self.shift == 0;
        Number::parse(&format!("{}{whole}.{fraction}e{exponent}", if negative { "-" } else { "" })).filter(|_| fits)
    }

    fn read_sign<'a>(&self, text: &'a str) -> Option<(bool, &'a str)> {
        let (negative, positive): (Option<&str>, Option<&str>) = match self.sign {
            Sign::Plain => (text.strip_prefix('-'), Some(text)),
            Sign::Leading => (text.strip_prefix('-'), text.strip_prefix('+')),
            Sign::Trailing => (text.strip_suffix('-'), text.strip_suffix('+')),
            Sign::TrailingMinus => (text.strip_suffix('-'), Some(text)),
            Sign::Brackets => (text.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')), Some(text)),
        };
        Some((negative.is_some(), negative.or(positive)?))
    }
}
