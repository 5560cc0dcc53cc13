//! Numbers to and from plain decimal text. Format masks are in [`crate::format`].

use std::fmt::{self, Write};

use super::{Number, POWERS, PRECISION};
use crate::error::Result;

impl Number {
    /// Reads `[sign] digits [. digits] [E [sign] digits]`, with nothing around it. `None` if it is out of range, too.
    pub fn parse(text: &str) -> Option<Number> {
        Number::parse_with_point(text, b'.')?.ok()
    }

    /// `None` if the text is not a number, and an error if it is too large a one.
    pub(crate) fn parse_with_point(text: &str, point: u8) -> Option<Result<Number>> {
        let (negative, text) = split_sign(text.as_bytes());
        let (digits, exponent): (&[u8], i32) = match text.iter().position(|byte| matches!(byte, b'e' | b'E')) {
            Some(at) => (&text[..at], parse_exponent(&text[at + 1..])?),
            None => (text, 0),
        };
        let (mut magnitude, mut scale): (u128, i32) = (0, -exponent);
        let mut after_point: bool = false;
        let mut first_dropped: Option<u8> = None;
        for &byte in digits {
            if byte == point && !after_point {
                after_point = true;
            } else if !byte.is_ascii_digit() {
                return None;
            } else if magnitude < POWERS[PRECISION as usize - 1] {
                magnitude = magnitude * 10 + u128::from(byte - b'0');
                scale = scale.saturating_add(after_point.into());
            } else {
                first_dropped.get_or_insert(byte);
                scale = scale.saturating_sub((!after_point).into());
            }
        }
        if digits.len() == usize::from(after_point) {
            return None;
        }
        let mantissa = magnitude as i128 + i128::from(first_dropped >= Some(b'5'));
        Some(Number::from_parts(if negative { -mantissa } else { mantissa }, scale))
    }

    /// Calls `read` with the significant digits, and how many of them stand before the point. Zero has no digits.
    #[inline]
    pub(crate) fn with_digits<R>(&self, read: impl FnOnce(&str, i32) -> R) -> R {
        let (mantissa, scale) = self.parts();
        let mut buffer = itoa::Buffer::new();
        let digits: &str = match u64::try_from(mantissa.unsigned_abs()) {
            Ok(0) => "",
            Ok(narrow) => buffer.format(narrow),
            Err(_) => buffer.format(mantissa.unsigned_abs()),
        };
        read(digits, digits.len() as i32 - scale)
    }

    /// Writes every digit, with no exponent. `before_fraction` stands before the point of a value below one.
    pub(crate) fn write_plain(&self, out: &mut impl Write, before_fraction: &str, point: char) -> fmt::Result {
        if let Some(whole) = self.to_i64() {
            return out.write_str(itoa::Buffer::new().format(whole));
        }
        if self.is_negative() {
            out.write_char('-')?;
        }
        self.with_digits(|digits: &str, whole: i32| {
            if whole <= 0 {
                out.write_str(before_fraction)?;
                out.write_char(point)?;
                (whole..0).try_for_each(|_| out.write_char('0'))?;
                out.write_str(digits)
            } else if (whole as usize) < digits.len() {
                out.write_str(&digits[..whole as usize])?;
                out.write_char(point)?;
                out.write_str(&digits[whole as usize..])
            } else {
                out.write_str(digits)?;
                (digits.len()..whole as usize).try_for_each(|_| out.write_char('0'))
            }
        })
    }
}

fn split_sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [b'-', rest @ ..] => (true, rest),
        [b'+', rest @ ..] => (false, rest),
        _ => (false, text),
    }
}

fn parse_exponent(text: &[u8]) -> Option<i32> {
    let (negative, digits) = split_sign(text);
    if digits.is_empty() || !digits.iter().all(u8::is_ascii_digit) {
        return None;
    }
    let value: i32 = digits.iter().fold(0, |value: i32, byte| (value * 10 + i32::from(byte - b'0')).min(100_000_000));
    Some(if negative { -value } else { value })
}

/// Plain and in full, as `0.5`.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_plain(f, "0", '.')
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
