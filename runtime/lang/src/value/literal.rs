//! The values of `DATE '...'`, `TIMESTAMP '...'` and `INTERVAL '...'` literals.

use super::Value;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::format::date::DateMask;
use crate::format::interval::{self, Unit};
use crate::types::Family;

pub fn date(text: &str) -> Result<Value> {
    DateMask::get("FXFMSYYYY-MM-DD")?.read(text.trim(), Family::Date, &Context::default())
}

/// A timestamp, with a time zone if the text has one.
pub fn timestamp(text: &str) -> Result<Value> {
    let time: &str = text.split_once(':').map_or("", |(_, time)| time);
    let (mask, family) = if time.contains(|mark: char| mark.is_alphabetic() || matches!(mark, '+' | '-')) {
        ("SYYYY-MM-DD HH24:MI:SS.FF TZR TZD", Family::TimestampTz)
    } else {
        ("SYYYY-MM-DD HH24:MI:SS.FF", Family::Timestamp)
    };
    DateMask::get(mask)?.read(text, family, &Context::default())
}

/// The units are keywords such as `DAY`. An interval of one field has the same unit twice.
pub fn interval(text: &str, from_unit: &str, to_unit: &str) -> Result<Value> {
    let unit = |name: &str| {
        Unit::from_name(name).ok_or_else(|| Error::new(30089, format!("{name} is not a field of an interval")))
    };
    interval::read(text, unit(from_unit)?, unit(to_unit)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_timestamp_has_a_zone_only_if_one_is_written() {
        assert_eq!(timestamp("2024-01-02 03:04:05.6").unwrap().family(), Family::Timestamp);
        assert_eq!(timestamp("2024-01-02 03:04:05 -8:00"), timestamp("2024-01-02 11:04:05.0 UTC"));
    }

    #[test]
    fn a_date_has_one_form() {
        assert_eq!(date("2024-1-2"), date("2024-01-02"));
        assert_eq!(date("2024/01/02").unwrap_err().number(), 1861);
    }
}
