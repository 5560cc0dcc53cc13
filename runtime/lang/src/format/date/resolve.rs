//! Makes one date of the fields that were read, fills in those that were not, and finds contradictions.

use super::Field;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::value::{DateTime, IntervalDs, Zone};

#[derive(Default)]
pub(super) struct Fields {
    year: Option<i32>,
    pub(super) before_christ: bool,
    pub(super) month: Option<i32>,
    day: Option<i32>,
    day_of_year: Option<i32>,
    /// Sunday is 1.
    pub(super) weekday: Option<i32>,
    julian_day: Option<i32>,
    hour: Option<i32>,
    pub(super) afternoon: Option<bool>,
    minute: Option<i32>,
    second: Option<i32>,
    second_of_day: Option<i32>,
    pub(super) nanosecond: u32,
    pub(super) zone: Option<Zone>,
    pub(super) west: bool,
    pub(super) zone_hour: Option<i32>,
    pub(super) zone_minute: i32,
}

/// The year that ends in `last_two` and lies in the half-centuries around `this_year`.
fn nearest_year(last_two: i32, this_year: i32) -> i32 {
    let shift: i32 = i32::from(this_year % 100 >= 50) - i32::from(last_two >= 50);
    (this_year / 100 + shift) * 100 + last_two
}

fn agree(given: Option<i32>, actual: impl Into<i32>, error: u32, what: &str) -> Result<()> {
    if given.is_some_and(|given| given != actual.into()) {
        return Err(Error::new(error, format!("the {what} contradicts the rest of the date")));
    }
    Ok(())
}

impl Fields {
    /// Records a number that had `length` digits.
    pub(super) fn set(&mut self, field: Field, value: i32, length: usize, context: &Context) {
        let this_year = || context.clock().local().year();
        match field {
            Field::RoundYear(_) if length <= 2 => self.year = Some(nearest_year(value, this_year())),
            Field::Year(digits @ 1..=3) if length <= digits.into() => {
                let unit: i32 = 10_i32.pow(digits.into());
                self.year = Some(this_year() / unit * unit + value);
            }
            Field::Month => self.month = Some(value),
            Field::Day => self.day = Some(value),
            Field::DayOfYear => self.day_of_year = Some(value),
            Field::DayOfWeek => self.weekday = Some(if context.week_starts_monday { value % 7 + 1 } else { value }),
            Field::JulianDay => self.julian_day = Some(value),
            Field::Hour12 | Field::Hour24 => self.hour = Some(value),
            Field::Minute => self.minute = Some(value),
            Field::Second => self.second = Some(value),
            Field::SecondOfDay => self.second_of_day = Some(value),
            _ => self.year = Some(value),
        }
    }

    pub(super) fn resolve(&self, context: &Context) -> Result<DateTime> {
        let date: DateTime = self.date(context)?;
        agree(self.month, date.month(), 1833, "month")?;
        agree(self.day, date.day(), 1834, "day of the month")?;
        agree(self.weekday, date.civil().weekday().to_sunday_one_offset(), 1835, "day of the week")?;
        let hour: Option<i32> =
            self.hour.map(|hour| self.afternoon.map_or(hour, |afternoon| hour % 12 + 12 * i32::from(afternoon)));
        let seconds: i32 = self
            .second_of_day
            .unwrap_or(hour.unwrap_or(0) * 3600 + self.minute.unwrap_or(0) * 60 + self.second.unwrap_or(0));
        agree(hour, seconds / 3600, 1836, "hour")?;
        agree(self.minute, seconds / 60 % 60, 1837, "minute")?;
        agree(self.second, seconds % 60, 1838, "second")?;
        date.add(IntervalDs::from_nanos(i128::from(seconds) * 1_000_000_000 + i128::from(self.nanosecond))?)
    }

    /// A missing year or month is the present one, and a missing day is the first.
    fn date(&self, context: &Context) -> Result<DateTime> {
        if let Some(day) = self.julian_day {
            let date: DateTime = DateTime::from_julian_day(day.into()).ok_or_else(DateTime::out_of_range)?;
            agree(self.year, date.signed_year().abs(), 1831, "year")?;
            agree(self.day_of_year, date.civil().day_of_year(), 1832, "day of the year")?;
            return Ok(date);
        }
        let year: i32 = match self.year {
            Some(0) => return Err(DateTime::out_of_range()),
            Some(year) if self.before_christ => 1 - year,
            Some(year) => year,
            None => context.clock().local().year(),
        };
        let new_year: DateTime = DateTime::new(year, 1, 1, 0, 0, 0, 0).ok_or_else(DateTime::out_of_range)?;
        if let Some(day) = self.day_of_year {
            let date: Option<DateTime> = new_year.add_days(day - 1).ok().filter(|date| date.year() == year);
            return date.ok_or_else(|| Error::new(1848, "only a leap year has a day 366"));
        }
        let month: u8 = self.month.map_or_else(|| context.clock().local().month(), |month| month as u8);
        DateTime::new(year, month, self.day.unwrap_or(1) as u8, 0, 0, 0, 0).ok_or_else(DateTime::no_such_day)
    }

    pub(super) fn zone(&self, context: &Context) -> Result<Zone> {
        match self.zone_hour {
            Some(hour) => Zone::parse(&format!("{}{hour}:{}", if self.west { '-' } else { '+' }, self.zone_minute)),
            None => Ok(self.zone.unwrap_or(context.time_zone)),
        }
    }
}
