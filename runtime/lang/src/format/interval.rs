//! Intervals to and from text, in SQL's form and in that of ISO 8601.

use ecow::{EcoString, eco_format};

use crate::error::{Error, Result};
use crate::value::{IntervalDs, Number, Value};

/// A field of an interval, largest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unit {
    Year,
    Month,
    Day,
    Hour,
    Minute,
    Second,
}

const UNITS: [Unit; 6] = [Unit::Year, Unit::Month, Unit::Day, Unit::Hour, Unit::Minute, Unit::Second];

impl Unit {
    pub fn from_name(name: &str) -> Option<Unit> {
        let names: [&str; 6] = ["YEAR", "MONTH", "DAY", "HOUR", "MINUTE", "SECOND"];
        names.iter().position(|known| known.eq_ignore_ascii_case(name.trim())).map(|index| UNITS[index])
    }

    pub(crate) fn counts_months(self) -> bool {
        self <= Unit::Month
    }

    /// In months or in nanoseconds.
    fn size(self) -> i64 {
        [12, 1, 86_400_000_000_000, 3_600_000_000_000, 60_000_000_000, 1_000_000_000][self as usize]
    }

    /// The interval of `count` of this unit.
    pub(crate) fn times(self, count: &Number) -> Result<Value> {
        self.interval(&count.mul(&self.size().into())?)
    }

    /// The interval of this unit's kind that is `total` months or nanoseconds long.
    pub(crate) fn interval(self, total: &Number) -> Result<Value> {
        let total: i128 = total.round(0).to_i128().ok_or_else(IntervalDs::out_of_range)?;
        if !self.counts_months() {
            return IntervalDs::from_nanos(total).map(Value::IntervalDs);
        }
        if total.abs() < 12_000_000_000 { Ok(Value::IntervalYm(total as i64)) } else { Err(IntervalDs::out_of_range()) }
    }
}

fn invalid(text: &str) -> Error {
    Error::new(1867, format!("'{text}' is not an interval of this kind"))
}

fn field_value(field: &str, unit: Unit) -> Option<Number> {
    let allowed = |byte: u8| byte.is_ascii_digit() || (byte == b'.' && unit == Unit::Second);
    Number::parse(field).filter(|_| field.bytes().all(allowed))
}

/// Reads the fields `from` to `to`, such as `-3 04:05` for DAY TO MINUTE.
pub fn read(text: &str, from: Unit, to: Unit) -> Result<Value> {
    let trimmed: &str = text.trim();
    let mut rest: &str = trimmed.strip_prefix(['+', '-']).unwrap_or(trimmed).trim_start();
    if from > to || from.counts_months() != to.counts_months() {
        return Err(invalid(text));
    }
    let mut total = Number::ZERO;
    for &unit in &UNITS[from as usize..=to as usize] {
        let field: &str;
        (field, rest) = match unit {
            _ if unit == to => Some((rest, "")),
            Unit::Year => rest.split_once('-'),
            Unit::Day => rest.split_once(' '),
            _ => rest.split_once(':'),
        }
        .ok_or_else(|| invalid(text))?;
        let value: Number = field_value(field.trim(), unit).ok_or_else(|| invalid(text))?;
        let (limit, error): (i64, u32) = match unit {
            Unit::Month => (12, 1843),
            Unit::Hour => (24, 1850),
            Unit::Minute => (60, 1851),
            _ => (60, 1852),
        };
        if unit != from && value >= limit.into() {
            return Err(Error::new(error, format!("{field} is too large for its field of the interval '{text}'")));
        }
        total = total.add(&value.mul(&unit.size().into())?)?;
    }
    from.interval(&if trimmed.starts_with('-') { total.neg() } else { total })
}

/// Reads a whole interval from YEAR or from DAY, as `1-06` and `3 04:05:06`, or as `P1Y6M` and `P3DT4H5M6S`.
pub fn read_either_form(text: &str, from: Unit) -> Result<Value> {
    let trimmed: &str = text.trim();
    let Some(fields) = trimmed.strip_prefix('-').unwrap_or(trimmed).strip_prefix('P') else {
        return read(text, from, if from.counts_months() { Unit::Month } else { Unit::Second });
    };
    let (date, time) = fields.split_once('T').unwrap_or((fields, ""));
    let mut total = Number::ZERO;
    for (mut rest, letters, units) in [(date, "YMD", &UNITS[..3]), (time, "HMS", &UNITS[3..])] {
        for (letter, &unit) in letters.chars().zip(units) {
            let Some((field, after)) = rest.split_once(letter) else { continue };
            let value: Number = field_value(field, unit).filter(|_| unit >= from).ok_or_else(|| invalid(text))?;
            if unit.counts_months() == from.counts_months() {
                total = total.add(&value.mul(&unit.size().into())?)?;
            }
            rest = after;
        }
        if !rest.is_empty() || fields.is_empty() {
            return Err(invalid(text));
        }
    }
    from.interval(&if trimmed.starts_with('-') { total.neg() } else { total })
}

fn sign(negative: bool) -> char {
    if negative { '-' } else { '+' }
}

/// As `+01-06`.
pub fn write_months(months: i64, year_digits: u8) -> EcoString {
    let (years, rest) = (months.unsigned_abs() / 12, months.unsigned_abs() % 12);
    eco_format!("{}{years:01$}-{rest:02}", sign(months < 0), year_digits.into())
}

/// As `+03 04:05:06.000000`.
pub fn write_days(interval: IntervalDs, day_digits: u8, fraction_digits: u8) -> EcoString {
    let [days, hours, minutes, seconds] =
        [interval.days(), interval.hours(), interval.minutes(), interval.seconds()].map(i64::abs);
    let fraction: String = format!(".{:09}", interval.nanosecond().abs());
    let fraction: &str = if fraction_digits == 0 { "" } else { &fraction[..=fraction_digits.min(9).into()] };
    eco_format!(
        "{}{days:01$} {hours:02}:{minutes:02}:{seconds:02}{fraction}",
        sign(interval.nanos() < 0),
        day_digits.into()
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_forms_give_the_same_interval() {
        assert_eq!(read_either_form("-P1Y14M", Unit::Year), read("-2-2", Unit::Year, Unit::Month));
        let Value::IntervalDs(interval) = read_either_form("PT100H0.5S", Unit::Day).unwrap() else { panic!() };
        assert_eq!(write_days(interval, 2, 3), "+04 04:00:00.500");
    }

    #[test]
    fn only_the_leading_field_may_overflow() {
        assert_eq!(read("30", Unit::Month, Unit::Month), Ok(Value::IntervalYm(30)));
        assert_eq!(read("1 24", Unit::Day, Unit::Hour).unwrap_err().number(), 1850);
        assert_eq!(read("1.5", Unit::Day, Unit::Day).unwrap_err().number(), 1867);
    }
}
