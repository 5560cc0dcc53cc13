//! INTERVAL DAY TO SECOND.

use jiff::SignedDuration;

use crate::error::{Error, Result};

/// A signed length of time, to the nanosecond.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct IntervalDs(SignedDuration);

const BILLION: i128 = 1_000_000_000;

impl IntervalDs {
    #[cold]
    pub(crate) fn out_of_range() -> Error {
        Error::new(1873, "the interval has too many leading digits")
    }

    /// ORA-01873 from a billion days on.
    pub fn from_nanos(nanos: i128) -> Result<IntervalDs> {
        if nanos.unsigned_abs() >= (BILLION * 86_400 * BILLION) as u128 {
            return Err(IntervalDs::out_of_range());
        }
        Ok(IntervalDs(SignedDuration::new((nanos / BILLION) as i64, (nanos % BILLION) as i32)))
    }

    pub fn from_micros(micros: i64) -> IntervalDs {
        IntervalDs(SignedDuration::from_micros(micros))
    }

    pub fn from_seconds(seconds: i64) -> IntervalDs {
        IntervalDs(SignedDuration::from_secs(seconds))
    }

    pub fn duration(self) -> SignedDuration {
        self.0
    }

    pub fn nanos(self) -> i128 {
        self.0.as_nanos()
    }

    /// Whole microseconds. It saturates at about 290,000 years.
    pub fn micros(self) -> i64 {
        self.0.as_micros().clamp(i64::MIN.into(), i64::MAX.into()) as i64
    }

    /// Whole days. This and the other fields carry the interval's sign.
    pub fn days(self) -> i64 {
        self.0.as_secs() / 86_400
    }

    pub fn hours(self) -> i64 {
        self.0.as_secs() / 3600 % 24
    }

    pub fn minutes(self) -> i64 {
        self.0.as_secs() / 60 % 60
    }

    pub fn seconds(self) -> i64 {
        self.0.as_secs() % 60
    }

    pub fn nanosecond(self) -> i32 {
        self.0.subsec_nanos()
    }

    pub fn negated(self) -> IntervalDs {
        IntervalDs(self.0.saturating_mul(-1))
    }

    /// Rounds the fraction of a second to `digits`, half away from zero.
    pub fn round_fraction(self, digits: u8) -> IntervalDs {
        let unit: i32 = 10_i32.pow(9_u32.saturating_sub(digits.into()));
        let rounded: i32 = (self.nanosecond() + self.nanosecond().signum() * (unit / 2)) / unit * unit;
        IntervalDs(
            SignedDuration::from_secs(self.0.as_secs()).saturating_add(SignedDuration::from_nanos(rounded.into())),
        )
    }
}

impl From<SignedDuration> for IntervalDs {
    fn from(duration: SignedDuration) -> IntervalDs {
        IntervalDs(duration)
    }
}
