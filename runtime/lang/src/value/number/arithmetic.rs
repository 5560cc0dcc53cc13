//! The four operations, remainders and rounding. Each tries machine integers first.

use num_bigint::{BigInt, BigUint, Sign};

use super::{Number, POWERS, PRECISION, Small, digit_count};
use crate::error::{Error, Result};

impl Number {
    #[inline(always)]
    fn if_small(&self, other: &Number, operation: impl FnOnce(Small, Small) -> Option<Small>) -> Option<Number> {
        operation(self.as_small()?, other.as_small()?).map(Number::from)
    }

    #[inline]
    pub fn add(&self, other: &Number) -> Result<Number> {
        self.if_small(other, Small::checked_add).map_or_else(|| self.add_wide(other), Ok)
    }

    #[inline(never)]
    fn add_wide(&self, other: &Number) -> Result<Number> {
        match (self.is_zero(), other.is_zero()) {
            (true, _) => Ok(other.clone()),
            (_, true) => Ok(self.clone()),
            _ => Number::from_decimal(self.to_decimal().checked_add(other.to_decimal())),
        }
    }

    #[inline]
    pub fn sub(&self, other: &Number) -> Result<Number> {
        self.if_small(other, Small::checked_sub).map_or_else(|| self.add_wide(&other.neg()), Ok)
    }

    #[inline]
    pub fn mul(&self, other: &Number) -> Result<Number> {
        self.if_small(other, Small::checked_mul).map_or_else(|| self.mul_wide(other), Ok)
    }

    #[inline(never)]
    fn mul_wide(&self, other: &Number) -> Result<Number> {
        let ((a, left), (b, right)) = (self.raw_parts(), other.raw_parts());
        match a.checked_mul(b) {
            Some(product) => Number::from_parts(product, left + right),
            None => Number::from_decimal(self.to_decimal().checked_mul(other.to_decimal())),
        }
    }

    /// The quotient, rounded once to 38 digits. `decimal-rs` rounds twice, and would disagree with PostgreSQL.
    pub fn div(&self, other: &Number) -> Result<Number> {
        if other.is_zero() {
            return Err(Number::division_by_zero());
        }
        if let Some(quotient) = self.if_small(other, Small::checked_div) {
            return Ok(quotient);
        }
        let ((a, left), (b, right)) = (self.raw_parts(), other.raw_parts());
        if b.unsigned_abs() >= POWERS[19] {
            const EXTRA: u32 = 2 * PRECISION + 2;
            let quotient: BigInt = BigInt::from(a) * BigInt::from(10).pow(EXTRA) / b;
            return Number::from_big(&quotient, left - right + EXTRA as i32);
        }
        let (quotient, extra) = long_division(a.unsigned_abs(), b.unsigned_abs());
        Number::from_magnitude((a < 0) != (b < 0), quotient, left - right + extra)
    }

    #[cold]
    pub(crate) fn division_by_zero() -> Error {
        Error::new(1476, "division by zero")
    }

    /// `mantissa / 10^scale`, rounded to 38 digits.
    pub(crate) fn from_big(mantissa: &BigInt, scale: i32) -> Result<Number> {
        let excess: u32 = (mantissa.magnitude().to_string().len() as u32).saturating_sub(PRECISION);
        let unit: BigUint = BigUint::from(10_u8).pow(excess);
        let rounded: BigUint = (mantissa.magnitude() + (&unit >> 1_u8)) / unit;
        let magnitude = u128::try_from(rounded).map_err(|_| Number::overflow())?;
        Number::from_magnitude(mantissa.sign() == Sign::Minus, magnitude, scale - excess as i32)
    }

    /// Oracle's MOD: the remainder has the dividend's sign, and a zero divisor gives the dividend.
    #[inline]
    pub fn modulo(&self, other: &Number) -> Result<Number> {
        self.if_small(other, Small::checked_rem).map_or_else(|| self.modulo_wide(other), Ok)
    }

    #[inline(never)]
    fn modulo_wide(&self, other: &Number) -> Result<Number> {
        if other.is_zero() {
            return Ok(self.clone());
        }
        Number::from_decimal(self.to_decimal().checked_rem(other.to_decimal()))
    }

    #[inline]
    pub fn neg(&self) -> Number {
        let (mantissa, scale) = self.raw_parts();
        Number::from_parts(-mantissa, scale).expect("the range is symmetric")
    }

    #[inline]
    pub fn abs(&self) -> Number {
        if self.is_negative() { self.neg() } else { self.clone() }
    }

    /// Rounds half away from zero to `places` after the point, or before it if negative.
    #[inline]
    pub fn round(&self, places: i32) -> Number {
        self.shorten(places, true)
    }

    #[inline]
    pub fn trunc(&self, places: i32) -> Number {
        self.shorten(places, false)
    }

    #[inline(always)]
    fn shorten(&self, places: i32, round: bool) -> Number {
        let small: Option<Small> = self.as_small().and_then(|small: Small| small.shorten(places, round));
        small.map_or_else(|| self.shorten_wide(places, round), Number::from)
    }

    #[inline(never)]
    fn shorten_wide(&self, places: i32, round: bool) -> Number {
        let (mantissa, scale) = self.raw_parts();
        if scale <= places {
            return self.clone();
        }
        let Some(&unit) = POWERS.get(scale.abs_diff(places) as usize) else { return Number::ZERO };
        let kept: u128 = (mantissa.unsigned_abs() + if round { unit / 2 } else { 0 }) / unit;
        // Only rounding up to 1e126 can fail, and then the value stays as it is.
        Number::from_parts(kept as i128 * mantissa.signum(), places).unwrap_or_else(|_| self.clone())
    }

    /// The greatest whole number that is not above this one.
    pub fn floor(&self) -> Result<Number> {
        let whole: Number = self.trunc(0);
        if whole > *self { whole.sub(&Number::ONE) } else { Ok(whole) }
    }

    /// The least whole number that is not below this one.
    pub fn ceil(&self) -> Result<Number> {
        let whole: Number = self.trunc(0);
        if whole < *self { whole.add(&Number::ONE) } else { Ok(whole) }
    }
}

/// Divides to 38 digits by a divisor of at most 19, and gives the quotient with the number of places it gained.
fn long_division(dividend: u128, divisor: u128) -> (u128, i32) {
    let mut quotient: u128 = dividend / divisor;
    let mut remainder: u128 = dividend - quotient * divisor;
    let mut places: i32 = 0;
    while remainder != 0 && quotient < POWERS[PRECISION as usize - 1] {
        let step: u32 = (PRECISION - digit_count(quotient)).min(19);
        let shifted: u128 = remainder * POWERS[step as usize];
        let digits: u128 = shifted / divisor;
        quotient = quotient * POWERS[step as usize] + digits;
        remainder = shifted - digits * divisor;
        places += step as i32;
    }
    (quotient + u128::from(remainder * 2 >= divisor), places)
}
