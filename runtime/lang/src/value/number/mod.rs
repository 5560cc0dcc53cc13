//! Oracle's NUMBER: exact decimals of 38 significant digits, from 1e-130 to just under 1e126.

mod arithmetic;
mod bytes;
mod small;
mod text;
mod total;
mod transcendental;

#[cfg(test)]
mod tests;

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use decimal_rs::Decimal;

pub use bytes::OracleBytes;
pub use small::Small;
pub use total::Total;

use crate::error::{Error, Result};

/// An exact decimal. Equal values may be held with different scales; nothing public shows it.
#[derive(Clone)]
pub struct Number(Repr);

/// The tag and the scale fill a word, in a `Value` too. With narrower ones, copies go in odd pieces that stall the
/// processor, and arithmetic takes several times as long.
#[derive(Clone, Copy)]
#[repr(u32)]
enum Repr {
    /// `mantissa / 10^scale`, with a scale of at most [`SMALL_SCALE`]. Nearly every value in a real program is one.
    Small { scale: u32, mantissa: i64 },
    /// What does not fit the above, without trailing zeros. Two halves keep the alignment, and so `Value`, small.
    Wide { scale: i32, high: i64, low: u64 },
}

const PRECISION: u32 = 38;
const SMALL_SCALE: u8 = 18;

const POWERS: [u128; 39] = {
    let mut powers: [u128; 39] = [1; 39];
    let mut index: usize = 1;
    while index < powers.len() {
        powers[index] = powers[index - 1] * 10;
        index += 1;
    }
    powers
};

/// `10^exponent`, for exponents up to [`SMALL_SCALE`].
#[inline]
fn small_power(exponent: u8) -> i64 {
    POWERS[usize::from(exponent)] as i64
}

#[inline]
fn digit_count(magnitude: u128) -> u32 {
    match u64::try_from(magnitude) {
        Ok(narrow) => narrow.checked_ilog10().map_or(0, |log| log + 1),
        Err(_) => magnitude.ilog10() + 1,
    }
}

/// Removes trailing zeros from a magnitude that is not zero.
#[inline]
fn strip_zeros(mut magnitude: u128, mut scale: i32) -> (u128, i32) {
    while magnitude > u128::from(u64::MAX) {
        if magnitude & 1 == 1 || !magnitude.is_multiple_of(10) {
            return (magnitude, scale);
        }
        let step: usize = if magnitude.is_multiple_of(POWERS[8]) { 8 } else { 1 };
        magnitude /= POWERS[step];
        scale -= step as i32;
    }
    let mut narrow = magnitude as u64;
    while narrow.is_multiple_of(10) {
        narrow /= 10;
        scale -= 1;
    }
    (narrow.into(), scale)
}

impl Number {
    pub const ZERO: Number = Number::small(0, 0);
    pub const ONE: Number = Number::small(1, 0);

    #[inline]
    const fn small(mantissa: i64, scale: u8) -> Number {
        Number(Repr::Small { mantissa, scale: scale as u32 })
    }

    #[cold]
    pub(crate) fn overflow() -> Error {
        Error::new(1426, "the result is too large for its numeric type")
    }

    /// `mantissa / 10^scale`, rounded to 38 digits. Too small a value becomes zero; too large a one is ORA-01426.
    #[inline]
    pub fn from_parts(mantissa: i128, scale: i32) -> Result<Number> {
        match (i64::try_from(mantissa), u8::try_from(scale)) {
            (Ok(mantissa), Ok(scale)) if scale <= SMALL_SCALE => Ok(Number::small(mantissa, scale)),
            _ => Number::from_magnitude(mantissa < 0, mantissa.unsigned_abs(), scale),
        }
    }

    fn from_magnitude(negative: bool, mut magnitude: u128, scale: i32) -> Result<Number> {
        if magnitude == 0 {
            return Ok(Number::ZERO);
        }
        let mut scale: i32 = scale.clamp(-1000, 1000);
        if magnitude >= POWERS[PRECISION as usize] {
            magnitude = magnitude / 10 + u128::from(magnitude % 10 >= 5);
            scale -= 1;
        }
        (magnitude, scale) = strip_zeros(magnitude, scale);
        let whole_digits: i32 = digit_count(magnitude) as i32 - scale;
        if whole_digits > 126 {
            return Err(Number::overflow());
        }
        if whole_digits < -129 {
            return Ok(Number::ZERO);
        }
        let mantissa: i128 = if negative { -(magnitude as i128) } else { magnitude as i128 };
        if whole_digits <= 19 && scale <= i32::from(SMALL_SCALE) {
            let expanded: i128 = mantissa * POWERS[(-scale).max(0) as usize] as i128;
            if let Ok(mantissa) = i64::try_from(expanded) {
                return Ok(Number::small(mantissa, scale.max(0) as u8));
            }
        }
        Ok(Number(Repr::Wide { high: (mantissa >> 64) as i64, low: mantissa as u64, scale }))
    }

    /// The mantissa and scale as they are held.
    #[inline]
    fn raw_parts(&self) -> (i128, i32) {
        match self.0 {
            Repr::Small { mantissa, scale } => (mantissa.into(), scale as i32),
            Repr::Wide { high, low, scale } => (i128::from(high) << 64 | i128::from(low), scale),
        }
    }

    /// The value as `mantissa / 10^scale`, with no trailing zero in the mantissa. So 1200 has the scale -2.
    #[inline]
    pub fn parts(&self) -> (i128, i32) {
        let (mantissa, scale) = self.raw_parts();
        if mantissa == 0 {
            return (0, 0);
        }
        let (magnitude, scale) = strip_zeros(mantissa.unsigned_abs(), scale);
        (magnitude as i128 * mantissa.signum(), scale)
    }

    fn to_decimal(&self) -> Decimal {
        let (mantissa, scale) = self.raw_parts();
        Decimal::from_parts(mantissa.unsigned_abs(), scale as i16, mantissa < 0).expect("a Decimal holds every NUMBER")
    }

    fn from_decimal(decimal: Option<Decimal>) -> Result<Number> {
        let (magnitude, scale, negative) = decimal.ok_or_else(Number::overflow)?.into_parts();
        Number::from_magnitude(negative, magnitude, scale.into())
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Repr::Small { mantissa: 0, .. })
    }

    #[inline]
    pub fn is_negative(&self) -> bool {
        match self.0 {
            Repr::Small { mantissa, .. } => mantissa < 0,
            Repr::Wide { high, .. } => high < 0,
        }
    }

    pub fn is_whole(&self) -> bool {
        self.parts().1 <= 0
    }

    /// The `n` for which `10^(n-1) <= |self| < 10^n`: the digits before the point, or minus the zeros after it.
    /// Zero has none.
    #[inline]
    pub fn whole_digits(&self) -> Option<i32> {
        let (mantissa, scale) = self.raw_parts();
        (mantissa != 0).then(|| digit_count(mantissa.unsigned_abs()) as i32 - scale)
    }

    /// The value, if it is whole and fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Repr::Small { mantissa, scale: 0 } => Some(mantissa),
            Repr::Small { mantissa, scale } => {
                let unit: i64 = small_power(scale as u8);
                (mantissa % unit == 0).then(|| mantissa / unit)
            }
            Repr::Wide { .. } => None,
        }
    }

    /// The value, if it is whole and fits.
    pub fn to_i128(&self) -> Option<i128> {
        let (mantissa, scale) = self.parts();
        mantissa.checked_mul(*POWERS.get(usize::try_from(-scale).ok()?)? as i128)
    }

    #[inline]
    pub fn round_to_i64(&self) -> Option<i64> {
        self.round(0).to_i64()
    }

    /// The nearest double.
    pub fn to_f64(&self) -> f64 {
        match self.0 {
            // Both operands are exact, so the one rounding is the division's.
            Repr::Small { mantissa, scale } if mantissa.unsigned_abs() < 1 << 53 => {
                mantissa as f64 / small_power(scale as u8) as f64
            }
            _ => self.to_float(),
        }
    }

    /// The nearest float.
    pub fn to_f32(&self) -> f32 {
        self.to_float()
    }

    fn to_float<F: std::str::FromStr + Default>(&self) -> F {
        let (mantissa, scale) = self.raw_parts();
        format!("{mantissa}e{}", -scale).parse().unwrap_or_default()
    }

    /// The shortest decimal that reads back as `value`.
    pub fn from_f64(value: f64) -> Result<Number> {
        // Money held in a double takes this path: 15 digits always survive the round trip, so they are the shortest.
        let scaled: f64 = (value * 1e4).round();
        if scaled.abs() < 1e15 && scaled / 1e4 == value {
            let whole: bool = value.fract() == 0.0;
            return Ok(if whole { Number::small(value as i64, 0) } else { Number::small(scaled as i64, 4) });
        }
        Number::parse(&format!("{value:e}")).ok_or_else(Number::overflow)
    }

    /// The shortest decimal that reads back as `value`.
    pub fn from_f32(value: f32) -> Result<Number> {
        Number::parse(&format!("{value:e}")).ok_or_else(Number::overflow)
    }
}

impl Default for Number {
    fn default() -> Number {
        Number::ZERO
    }
}

impl From<i64> for Number {
    #[inline]
    fn from(value: i64) -> Number {
        Number::small(value, 0)
    }
}

impl From<i32> for Number {
    #[inline]
    fn from(value: i32) -> Number {
        Number::small(value.into(), 0)
    }
}

impl From<u64> for Number {
    #[inline]
    fn from(value: u64) -> Number {
        Number::from_parts(value.into(), 0).expect("twenty digits are in range")
    }
}

impl Ord for Number {
    #[inline]
    fn cmp(&self, other: &Number) -> Ordering {
        match (self.as_small(), other.as_small()) {
            (Some(a), Some(b)) => a.compare(b),
            _ => self.to_decimal().cmp(&other.to_decimal()),
        }
    }
}

impl PartialOrd for Number {
    #[inline]
    fn partial_cmp(&self, other: &Number) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Number {
    #[inline]
    fn eq(&self, other: &Number) -> bool {
        self.cmp(other) == Ordering::Equal
    }
}

impl Eq for Number {}

impl Hash for Number {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.parts().hash(state);
    }
}
