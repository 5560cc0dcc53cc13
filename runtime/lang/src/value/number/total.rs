//! Exact sums.

use num_bigint::BigInt;

use super::{Number, POWERS};
use crate::error::Result;

/// The sum of many numbers. It is rounded once, at the end, and so does not depend on the order of the rows.
#[derive(Default)]
pub struct Total {
    /// `(mantissa, scale)` of what machine integers could add.
    small: (i128, i32),
    /// The rest, at [`FULL_SCALE`].
    large: BigInt,
}

/// The scale of the last digit of the smallest NUMBER.
const FULL_SCALE: i32 = 168;

fn at_full_scale((mantissa, scale): (i128, i32)) -> BigInt {
    BigInt::from(10).pow((FULL_SCALE - scale).unsigned_abs()) * mantissa
}

impl Total {
    #[inline]
    pub fn add(&mut self, number: &Number) {
        let parts: (i128, i32) = number.raw_parts();
        let scale: i32 = parts.1.max(self.small.1);
        let aligned = |(mantissa, own): (i128, i32)| match scale - own {
            0 => Some(mantissa),
            shift => mantissa.checked_mul(*POWERS.get(shift as usize)? as i128),
        };
        match aligned(self.small).zip(aligned(parts)).and_then(|(a, b)| a.checked_add(b)) {
            Some(sum) => self.small = (sum, scale),
            None => self.large += at_full_scale(std::mem::replace(&mut self.small, parts)),
        }
    }

    pub fn value(&self) -> Result<Number> {
        if self.large == BigInt::ZERO {
            return Number::from_parts(self.small.0, self.small.1);
        }
        Number::from_big(&(&self.large + at_full_scale(self.small)), FULL_SCALE)
    }
}
