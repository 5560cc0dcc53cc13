//! Expected answers follow the SQL Language Reference, "Datetime Format Models", and the error manual.

use super::*;
use crate::context::Context;
use crate::types::Family;
use crate::value::{DateTime, TimestampTz, Value, Zone};

/// A Tuesday, in ISO week 10.
fn sample() -> DateTime {
    DateTime::new(2024, 3, 5, 14, 7, 9, 120_000_000).unwrap()
}

fn context() -> Context {
    Context { now: Some(TimestampTz::from_local(sample(), Zone::UTC).unwrap()), ..Context::default() }
}

#[test]
fn masks_write() {
    for (mask, expected) in [
        ("DD-MON-RR", "05-MAR-24"),
        ("Day, Month dd", "Tuesday  , March     05"),
        ("fmDay, Month ddth fmHH:MI am", "Tuesday, March 5th 02:07 pm"),
        ("YYYY\"Q\"Q IW WW W D DDD", "2024Q1 10 10 1 3 065"),
        ("J SSSSS", "2460375 50829"),
        ("Ddspth \"of\" rm", "Fifth of iii "),
        ("Year", "Twenty Twenty-Four"),
        ("SYYYY B.C. CC Y,YYY", " 2024 A.D. 21 2,024"),
        ("SSXFF FF2", "09.120000 12"),
        ("DS TS", "3/5/2024 2:07:09 PM"),
    ] {
        assert_eq!(DateMask::get(mask).unwrap().write(Moment::Timestamp(sample(), 6), &context()).unwrap(), expected);
    }
}

fn read(text: &str, mask: &str) -> Result<String, u32> {
    match DateMask::get(mask).and_then(|mask| mask.read(text, Family::Date, &context())) {
        Ok(Value::Date(date)) => Ok(date.to_string()),
        other => Err(other.unwrap_err().number()),
    }
}

#[test]
fn reading_is_lenient() {
    for (text, mask, expected) in [
        ("7/4/1999", "DD-MM-YYYY", "1999-04-07 00:00:00"),
        ("19990407", "YYYY-MM-DD HH24:MI:SS", "1999-04-07 00:00:00"),
        (" 7 april 1999 ", "DD-MON-RR", "1999-04-07 00:00:00"),
        ("07APR50", "DD-MM-RR", "1950-04-07 00:00:00"),
        ("490407", "RRMMDD", "2049-04-07 00:00:00"),
        ("99", "YY", "2099-03-01 00:00:00"),
        ("12:30 a.m.", "HH:MI AM", "2024-03-01 00:30:00"),
        ("2451545 3600", "J SSSSS", "2000-01-01 01:00:00"),
        ("2023 60", "YYYY DDD", "2023-03-01 00:00:00"),
        ("1-IX-2001", "FXFMDD-RM-YYYY", "2001-09-01 00:00:00"),
    ] {
        assert_eq!(read(text, mask).as_deref(), Ok(expected), "{text} with {mask}");
    }
}

#[test]
fn each_fault_has_its_number() {
    for (text, mask, number) in [
        ("20230229", "YYYYMMDD", 1839),
        ("20231301", "YYYYMMDD", 1843),
        ("20230132", "YYYYMMDD", 1847),
        ("00000101", "YYYYMMDD", 1841),
        ("202301", "YYYYMMDD", 1840),
        ("2023-01-01 10", "YYYY-MM-DD", 1830),
        ("2023-01-15", "DD-MON-RR", 1861),
        ("x", "DD", 1858),
        ("24", "HH24", 1850),
        ("13", "HH", 1849),
        ("1-01-2023", "FXDD-MM-YYYY", 1862),
        ("01/01", "FXDD-MM", 1861),
        ("Mon 2024-03-05", "Dy YYYY-MM-DD", 1835),
        ("1 1", "MM MM", 1810),
        ("1 PM", "HH24 AM", 1818),
        ("1", "Q", 1820),
        ("1", "FF", 1821),
        ("1", "Z", 1821),
    ] {
        assert_eq!(read(text, mask), Err(number), "{text} with {mask}");
    }
}

#[test]
fn a_zone_is_read_with_its_sign() {
    let mask = DateMask::get("YYYY-MM-DD HH24:MI TZH:TZM").unwrap();
    let Value::TimestampTz(time) = mask.read("2024-01-01 00:00 -00:30", Family::TimestampTz, &context()).unwrap()
    else {
        panic!()
    };
    assert_eq!(time.utc().unwrap().to_string(), "2024-01-01 00:30:00");
}
