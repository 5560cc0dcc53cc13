//! Dates and timestamps without a zone. The calendar is Gregorian throughout, as PostgreSQL's is.

use std::fmt;

use jiff::SignedDuration;
use jiff::civil;

use super::IntervalDs;
use crate::error::{Error, Result};

/// A date with a time of day, to the nanosecond. The year before 1 is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DateTime(civil::DateTime);

const EPOCH: civil::DateTime = civil::DateTime::constant(1970, 1, 1, 0, 0, 0, 0);
const EPOCH_JULIAN_DAY: i64 = 2_440_588;
const FIRST_YEAR: i16 = -4713;

impl DateTime {
    /// `None` if there is no such date or time.
    pub fn new(year: i32, month: u8, day: u8, hour: u8, minute: u8, second: u8, nanosecond: u32) -> Option<DateTime> {
        let year: i16 = i16::try_from(year).ok().filter(|&year| year >= FIRST_YEAR)?;
        let [month, day, hour, minute, second] = [month, day, hour, minute, second].map(u8::cast_signed);
        civil::DateTime::new(year, month, day, hour, minute, second, nanosecond.cast_signed()).ok().map(DateTime)
    }

    #[cold]
    pub(crate) fn out_of_range() -> Error {
        Error::new(1841, "the year must be from -4713 to 9999, and cannot be 0")
    }

    #[cold]
    pub(crate) fn no_such_day() -> Error {
        Error::new(1839, "the month has no such day")
    }

    pub fn civil(self) -> civil::DateTime {
        self.0
    }

    pub fn year(self) -> i32 {
        self.0.year().into()
    }

    pub fn month(self) -> u8 {
        self.0.month() as u8
    }

    pub fn day(self) -> u8 {
        self.0.day() as u8
    }

    pub fn hour(self) -> u8 {
        self.0.hour() as u8
    }

    pub fn minute(self) -> u8 {
        self.0.minute() as u8
    }

    pub fn second(self) -> u8 {
        self.0.second() as u8
    }

    pub fn nanosecond(self) -> u32 {
        self.0.subsec_nanosecond() as u32
    }

    /// The year as Oracle counts it, with no year 0: 1 BC is -1.
    pub fn signed_year(self) -> i32 {
        self.year() - i32::from(self.year() <= 0)
    }

    pub fn second_of_day(self) -> u32 {
        u32::from(self.hour()) * 3600 + u32::from(self.minute()) * 60 + u32::from(self.second())
    }

    /// Whole seconds since 1970.
    #[inline]
    pub fn seconds(self) -> i64 {
        self.0.date().duration_since(EPOCH.date()).as_secs() + i64::from(self.second_of_day())
    }

    #[inline]
    pub fn from_seconds(seconds: i64, nanosecond: u32) -> Option<DateTime> {
        let since = SignedDuration::from_secs(seconds).checked_add(SignedDuration::from_nanos(nanosecond.into()))?;
        DateTime(EPOCH).add(since.into()).ok()
    }

    /// Whole microseconds since 1970.
    #[inline]
    pub fn micros(self) -> i64 {
        self.seconds() * 1_000_000 + i64::from(self.nanosecond() / 1000)
    }

    #[inline]
    pub fn from_micros(micros: i64) -> Option<DateTime> {
        DateTime(EPOCH).add(IntervalDs::from_micros(micros)).ok()
    }

    pub fn julian_day(self) -> i64 {
        self.seconds().div_euclid(86_400) + EPOCH_JULIAN_DAY
    }

    pub fn from_julian_day(day: i64) -> Option<DateTime> {
        DateTime::from_seconds(day.checked_sub(EPOCH_JULIAN_DAY)?.checked_mul(86_400)?, 0)
    }

    #[inline]
    #[expect(clippy::should_implement_trait, reason = "the sum can fail")]
    pub fn add(self, interval: IntervalDs) -> Result<DateTime> {
        let sum: Option<civil::DateTime> = self.0.checked_add(interval.duration()).ok();
        sum.filter(|sum| sum.year() >= FIRST_YEAR).map(DateTime).ok_or_else(DateTime::out_of_range)
    }

    pub fn add_days(self, days: i32) -> Result<DateTime> {
        self.add(IntervalDs::from_seconds(i64::from(days) * 86_400))
    }

    /// The same day and time in another month, or that month's last day if it is too short.
    pub fn add_months(self, months: i64) -> Result<DateTime> {
        let total: i64 = months.saturating_add(i64::from(self.year()) * 12 + i64::from(self.month()) - 1);
        let year = i32::try_from(total.div_euclid(12)).map_err(|_| DateTime::out_of_range())?;
        let first =
            DateTime::new(year, total.rem_euclid(12) as u8 + 1, 1, 0, 0, 0, 0).ok_or_else(DateTime::out_of_range)?;
        let day: DateTime = first.add_days(i32::from(self.day().min(first.days_in_month())) - 1)?;
        Ok(DateTime(day.0.date().to_datetime(self.0.time())))
    }

    pub fn days_in_month(self) -> u8 {
        self.0.days_in_month() as u8
    }

    pub fn since(self, earlier: DateTime) -> IntervalDs {
        self.0.duration_since(earlier.0).into()
    }

    pub fn midnight(self) -> DateTime {
        DateTime(self.0.start_of_day())
    }

    /// Without its fraction of a second, as a DATE.
    pub fn whole_seconds(self) -> DateTime {
        DateTime(self.0.date().at(self.0.hour(), self.0.minute(), self.0.second(), 0))
    }

    /// Rounds the fraction of a second to `digits`. The last second of 9999 is cut instead.
    pub fn round_fraction(self, digits: u8) -> DateTime {
        if self.nanosecond() == 0 {
            return self;
        }
        let fraction: IntervalDs = self.since(self.whole_seconds()).round_fraction(digits);
        self.whole_seconds().add(fraction).unwrap_or_else(|_| self.whole_seconds())
    }
}

impl From<civil::DateTime> for DateTime {
    fn from(civil: civil::DateTime) -> DateTime {
        DateTime(civil)
    }
}

impl From<DateTime> for civil::DateTime {
    fn from(datetime: DateTime) -> civil::DateTime {
        datetime.0
    }
}

/// As `2024-03-09 14:05:00`, with a fraction if there is one.
impl fmt::Display for DateTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:04}-{:02}-{:02} {}", self.signed_year(), self.month(), self.day(), self.0.time())
    }
}
