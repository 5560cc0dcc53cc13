//! Oracle's base-100 form of a number. Comparing two of them byte by byte orders them by value.
//!
//! Zero is `128`. A positive number is `193 + exponent`, then each digit plus one. A negative one is
//! `62 - exponent`, then 101 less each digit, then `102` unless it has all twenty digits.

use std::ops::Deref;

use super::{Number, POWERS, Small, small_power};

const MAX_DIGITS: usize = 20;
const NEGATIVE_END: u8 = 102;

/// The bytes of one number, held inline.
#[derive(Clone, Copy)]
pub struct OracleBytes {
    /// Filled from the end, since digits come out least significant first.
    buffer: [u8; MAX_DIGITS + 2],
    start: u8,
    end: u8,
}

impl Deref for OracleBytes {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.buffer[usize::from(self.start)..usize::from(self.end)]
    }
}

impl AsRef<[u8]> for OracleBytes {
    fn as_ref(&self) -> &[u8] {
        self
    }
}

impl Number {
    #[inline]
    pub fn to_oracle_bytes(&self) -> OracleBytes {
        const DIGITS_END: usize = MAX_DIGITS + 1;
        let mut buffer: [u8; MAX_DIGITS + 2] = [NEGATIVE_END; MAX_DIGITS + 2];
        let (mantissa, scale) = self.parts();
        if mantissa == 0 {
            buffer[0] = 128;
            return OracleBytes { buffer, start: 0, end: 1 };
        }
        let negative: bool = mantissa < 0;
        let mut start: usize = DIGITS_END;
        let mut push = |digit: u8| {
            start -= 1;
            buffer[start] = if negative { 101 - digit } else { digit + 1 };
        };
        let mut wide: u128 = mantissa.unsigned_abs();
        if scale & 1 == 1 {
            let rest: u128 = u64::try_from(wide).map_or_else(|_| wide / 10, |narrow| (narrow / 10).into());
            push((wide - rest * 10) as u8 * 10);
            wide = rest;
        }
        while wide > u128::from(u64::MAX) {
            push((wide % 100) as u8);
            wide /= 100;
        }
        let mut narrow = wide as u64;
        while narrow != 0 {
            push((narrow % 100) as u8);
            narrow /= 100;
        }
        let count: usize = DIGITS_END - start;
        let exponent: i32 = count as i32 - 1 - ((scale + 1) >> 1);
        buffer[start - 1] = if negative { 62 - exponent } else { 193 + exponent } as u8;
        let end: usize = DIGITS_END + usize::from(negative && count < MAX_DIGITS);
        OracleBytes { buffer, start: start as u8 - 1, end: end as u8 }
    }

    /// `None` if the bytes are not a number. Oracle's 39th and 40th digits are rounded away.
    pub fn from_oracle_bytes(bytes: &[u8]) -> Option<Number> {
        if let Some(small) = Small::from_oracle_bytes(bytes) {
            return Some(small.into());
        }
        let (&head, digits) = bytes.split_first()?;
        let negative: bool = head < 128;
        let digits: &[u8] = if negative { digits.strip_suffix(&[NEGATIVE_END]).unwrap_or(digits) } else { digits };
        if digits.is_empty() || digits.len() > MAX_DIGITS {
            return (bytes == [128]).then_some(Number::ZERO);
        }
        let exponent: i32 = if negative { 62 - i32::from(head) } else { i32::from(head) - 193 };
        let mut scale: i32 = 2 * (digits.len() as i32 - 1 - exponent);
        let mut magnitude: u128 = 0;
        for &byte in digits {
            let digit: u8 = if negative { 101_u8.wrapping_sub(byte) } else { byte.wrapping_sub(1) };
            if digit > 99 {
                return None;
            }
            if magnitude < POWERS[36] {
                magnitude = magnitude * 100 + u128::from(digit);
            } else if magnitude < POWERS[37] {
                magnitude = magnitude * 10 + u128::from((digit + 5) / 10);
                scale -= 1;
            } else {
                magnitude += u128::from(digit >= 50);
                scale -= 2;
            }
        }
        Number::from_parts(if negative { -(magnitude as i128) } else { magnitude as i128 }, scale).ok()
    }
}

impl Small {
    /// Reads zero, and the positive numbers from 0.01 to 10^18 that have few digits.
    #[inline(always)]
    pub fn from_oracle_bytes(bytes: &[u8]) -> Option<Small> {
        let [head @ 192..=201, digits @ ..] = bytes else { return (bytes == [128]).then(|| 0.into()) };
        if !(1..=9).contains(&digits.len()) {
            return None;
        }
        let places: i32 = 2 * (digits.len() as i32 + 192 - i32::from(*head));
        let append = |sum: i64, byte: &u8| (1..=100).contains(byte).then(|| sum * 100 + i64::from(byte - 1));
        let mantissa: i64 = digits.iter().try_fold(0, append)?;
        Some(Small::new(mantissa * small_power((-places).max(0) as u8), places.max(0) as u8))
    }
}
