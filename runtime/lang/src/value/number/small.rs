//! Numbers that fit a machine integer, as nearly all in a real program do.

use std::cmp::Ordering;
use std::num::NonZeroU8;

use super::{Number, Repr, SMALL_SCALE, small_power};

/// `mantissa / 10^scale`. It travels in two registers, also as an `Option`.
///
/// An operation gives `None` if its exact result is not small, or if it fails. [`Number`] then has the answer.
#[derive(Clone, Copy)]
pub struct Small {
    mantissa: i64,
    scale_plus_one: NonZeroU8,
}

impl Small {
    #[inline(always)]
    pub(super) fn new(mantissa: i64, scale: u8) -> Small {
        Small { mantissa, scale_plus_one: NonZeroU8::MIN.saturating_add(scale) }
    }

    #[inline(always)]
    fn scale(self) -> u8 {
        self.scale_plus_one.get() - 1
    }

    /// Both mantissas at their common scale.
    #[inline(always)]
    fn aligned(self, other: Small) -> Option<(i64, i64, u8)> {
        let (left, right): (u8, u8) = (self.scale(), other.scale());
        match left.cmp(&right) {
            Ordering::Equal => Some((self.mantissa, other.mantissa, left)),
            Ordering::Less => Some((self.mantissa.checked_mul(small_power(right - left))?, other.mantissa, right)),
            Ordering::Greater => Some((self.mantissa, other.mantissa.checked_mul(small_power(left - right))?, left)),
        }
    }

    #[inline(always)]
    pub fn checked_add(self, other: Small) -> Option<Small> {
        let (a, b, scale) = self.aligned(other)?;
        Some(Small::new(a.checked_add(b)?, scale))
    }

    #[inline(always)]
    pub fn checked_sub(self, other: Small) -> Option<Small> {
        let (a, b, scale) = self.aligned(other)?;
        Some(Small::new(a.checked_sub(b)?, scale))
    }

    #[inline(always)]
    pub fn checked_mul(self, other: Small) -> Option<Small> {
        let (product, scale): (i64, u8) = (self.mantissa.checked_mul(other.mantissa)?, self.scale() + other.scale());
        (scale <= SMALL_SCALE).then(|| Small::new(product, scale))
    }

    /// Most quotients of money end within a few digits.
    pub fn checked_div(self, other: Small) -> Option<Small> {
        let (a, b, _) =
            if self.scale() < other.scale() { self.aligned(other)? } else { (self.mantissa, other.mantissa, 0) };
        let scale: u8 = self.scale().saturating_sub(other.scale());
        [0_u8, 2, 6].into_iter().find_map(|extra: u8| {
            let dividend: i64 = a.checked_mul(small_power(extra))?;
            (dividend.checked_rem(b)? == 0 && scale + extra <= SMALL_SCALE)
                .then(|| Small::new(dividend / b, scale + extra))
        })
    }

    #[inline(always)]
    pub fn checked_rem(self, other: Small) -> Option<Small> {
        let (a, b, scale) = self.aligned(other)?;
        Some(Small::new(a.checked_rem(b)?, scale))
    }

    /// Keeps `places` digits after the point. With `round`, half goes away from zero.
    #[inline(always)]
    pub fn shorten(self, places: i32, round: bool) -> Option<Small> {
        if i32::from(self.scale()) <= places {
            return Some(self);
        }
        let places: u8 = places.try_into().ok()?;
        let unit: i64 = small_power(self.scale() - places);
        let away: bool = round && (self.mantissa % unit).abs() * 2 >= unit;
        Some(Small::new(self.mantissa / unit + if away { self.mantissa.signum() } else { 0 }, places))
    }

    /// Rounded to a whole number, if that is a PLS_INTEGER.
    #[inline(always)]
    pub fn to_i32(self) -> Option<i32> {
        self.shorten(0, true)?.mantissa.try_into().ok()
    }

    /// Rounded to the scale of `NUMBER(precision, scale)`, if it then fits.
    #[inline(always)]
    pub fn constrained(self, precision: u8, scale: i32) -> Option<Small> {
        let rounded: Small = self.shorten(scale, true)?;
        let digits: u8 = (i32::from(precision) - scale + i32::from(rounded.scale())).try_into().ok()?;
        (digits > SMALL_SCALE || rounded.mantissa.unsigned_abs() < small_power(digits) as u64).then_some(rounded)
    }

    #[inline(always)]
    pub fn compare(self, other: Small) -> Ordering {
        if self.scale_plus_one == other.scale_plus_one {
            return self.mantissa.cmp(&other.mantissa);
        }
        let widened = |own: Small, other: Small| i128::from(own.mantissa) * i128::from(small_power(other.scale()));
        widened(self, other).cmp(&widened(other, self))
    }
}

impl From<i64> for Small {
    #[inline(always)]
    fn from(whole: i64) -> Small {
        Small::new(whole, 0)
    }
}

impl From<Small> for Number {
    #[inline(always)]
    fn from(small: Small) -> Number {
        Number::small(small.mantissa, small.scale())
    }
}

impl Number {
    #[inline(always)]
    pub fn as_small(&self) -> Option<Small> {
        if let Repr::Small { mantissa, scale } = self.0 { Some(Small::new(mantissa, scale as u8)) } else { None }
    }
}
