//! The calendar: months, weekdays, and rounding to a unit.

use super::arguments::Arguments;
use super::signature::{DATE, NUMBER, TEXT, takes};
use super::{Builtin, function};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::format::date::{DAYS, day_of_week};
use crate::value::{DateTime, IntervalDs, Number, Value};

pub(super) static FUNCTIONS: &[Builtin] = &[
    function("ADD_MONTHS", add_months, &[takes(&[DATE, NUMBER], DATE).sql(
        "CASE WHEN extract(day FROM $1 + interval '1 day') = 1 \
         THEN $1 + interval '1 day' + #2 * interval '1 month' - interval '1 day' ELSE $1 + #2 * interval '1 month' END",
    )]),
    function("LAST_DAY", |_, args| last_day(args.date(0)?).map(Value::Date), &[
        takes(&[DATE], DATE).sql("(date_trunc('month', $1) + interval '1 month - 1 day')::date + $1::time"),
    ]),
    function("MONTHS_BETWEEN", months_between, &[takes(&[DATE, DATE], NUMBER).sql(
        "round38(((extract(year FROM $1) - extract(year FROM $2)) * 12 + extract(month FROM $1) - extract(month FROM $2))::numeric \
         + CASE WHEN extract(day FROM $1) = extract(day FROM $2) \
         OR extract(day FROM $1 + interval '1 day') + extract(day FROM $2 + interval '1 day') = 2 THEN 0 \
         ELSE precise(extract(epoch FROM ($1 - date_trunc('month', $1)) - ($2 - date_trunc('month', $2)))::numeric) / 2678400 END)",
    )]),
    function("NEXT_DAY", next_day, &[
        takes(&[DATE, TEXT], DATE).sql(
            "$1 + ((coalesce(array_position('{SUN,MON,TUE,WED,THU,FRI,SAT}'::text[], upper(left(ltrim($2), 3))), \
             raise(1846, no day of the week has that name, $1::text || $2)) + 12 - extract(dow FROM $1)::int) % 7 + 1) * interval '1 day'",
        ),
        takes(&[DATE, NUMBER], DATE).sql("@next_day($1, #2, $monday)"),
    ])
    .session(),
    function("NEW_TIME", new_time, &[takes(&[DATE, TEXT, TEXT], DATE).sql("$1 + @zone_offset($3) - @zone_offset($2)")]),
];

fn last_day(date: DateTime) -> Result<DateTime> {
    date.add_days(i32::from(date.days_in_month() - date.day()))
}

fn is_last_day(date: DateTime) -> bool {
    date.day() == date.days_in_month()
}

/// The last day of a month gives the last day of the other.
fn add_months(_: &Context, args: &[Value]) -> Result<Value> {
    let date: DateTime = args.date(0)?;
    let moved: DateTime = date.add_months(args.whole(1)?)?;
    Ok(Value::Date(if is_last_day(date) { last_day(moved)? } else { moved }))
}

/// The part that is not whole months counts in months of 31 days.
fn months_between(_: &Context, args: &[Value]) -> Result<Value> {
    const MONTH: i64 = 31 * 86_400;
    let (later, earlier) = (args.date(0)?, args.date(1)?);
    let months = |date: DateTime| i64::from(date.year()) * 12 + i64::from(date.month());
    if later.day() == earlier.day() || (is_last_day(later) && is_last_day(earlier)) {
        return Ok((months(later) - months(earlier)).into());
    }
    let seconds =
        |date: DateTime| months(date) * MONTH + i64::from(date.day()) * 86_400 + i64::from(date.second_of_day());
    Number::from(seconds(later) - seconds(earlier)).div(&MONTH.into()).map(Value::Number)
}

fn next_day(context: &Context, args: &[Value]) -> Result<Value> {
    let date: DateTime = args.date(0)?;
    let (wanted, today): (Option<i64>, i64) = if let Ok(number) = args.whole(1) {
        (Some(number).filter(|number| (1..=7).contains(number)), day_of_week(date, context).into())
    } else {
        let start: &str = args.text(1)?.trim_start().get(..3).unwrap_or_default();
        let index: Option<usize> = DAYS.iter().position(|name| name[..3].eq_ignore_ascii_case(start));
        (index.map(|index| index as i64), date.civil().weekday().to_sunday_zero_offset().into())
    };
    let wanted: i64 = wanted.ok_or_else(|| Error::new(1846, "no day of the week has that name"))?;
    date.add_days((wanted - today - 1).rem_euclid(7) as i32 + 1).map(Value::Date)
}

/// Minutes east of Greenwich, for the abbreviations that NEW_TIME knows.
fn zone_offset(name: &str) -> Result<i64> {
    let standard =
        |region: u8| b"AECMPYHB".iter().position(|&known| known == region).map(|index| -60 * (index as i64 + 4));
    let minutes: Option<i64> = match *name.to_ascii_uppercase().as_bytes() {
        [b'G', b'M', b'T'] => Some(0),
        [b'N', b'S', b'T'] => Some(-210),
        [region, b'S', b'T'] => standard(region),
        [region, b'D', b'T'] => standard(region).map(|minutes| minutes + 60),
        _ => None,
    };
    minutes.ok_or_else(|| Error::new(1857, format!("NEW_TIME knows no time zone '{name}'")))
}

fn new_time(_: &Context, args: &[Value]) -> Result<Value> {
    let minutes: i64 = zone_offset(args.text(2)?)? - zone_offset(args.text(1)?)?;
    args.date(0)?.add(IntervalDs::from_seconds(minutes * 60)).map(Value::Date)
}

/// What ROUND and TRUNC can shorten a date to.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Period {
    Century,
    Year,
    IsoYear,
    Quarter,
    Month,
    /// A week that starts on the weekday of 1 January.
    WeekOfYear,
    WeekOfMonth,
    IsoWeek,
    /// A week that starts on the territory's first day.
    Week,
    Day,
    Hour,
    Minute,
}

impl Period {
    pub(super) fn parse(name: &str) -> Result<Period> {
        Ok(match name.trim().to_ascii_uppercase().as_str() {
            "CC" | "SCC" => Period::Century,
            "SYYYY" | "YYYY" | "YEAR" | "SYEAR" | "YYY" | "YY" | "Y" | "RR" | "RRRR" => Period::Year,
            "IYYY" | "IYY" | "IY" | "I" => Period::IsoYear,
            "Q" => Period::Quarter,
            "MONTH" | "MON" | "MM" | "RM" => Period::Month,
            "WW" => Period::WeekOfYear,
            "W" => Period::WeekOfMonth,
            "IW" => Period::IsoWeek,
            "DAY" | "DY" | "D" => Period::Week,
            "DDD" | "DD" | "J" => Period::Day,
            "HH" | "HH12" | "HH24" => Period::Hour,
            "MI" => Period::Minute,
            _ => return Err(Error::new(1899, format!("a date cannot be rounded to '{name}'"))),
        })
    }

    fn start(self, date: DateTime, context: &Context) -> Result<DateTime> {
        let back = |days: i32| date.midnight().add_days(-days);
        let months_back = |months: i32| back(i32::from(date.day()) - 1)?.add_months((-months).into());
        let month: i32 = i32::from(date.month()) - 1;
        let since_monday: i32 = date.civil().weekday().to_monday_zero_offset().into();
        match self {
            Period::Century => months_back((date.year() - 1).rem_euclid(100) * 12 + month),
            Period::Year => months_back(month),
            Period::IsoYear => back((i32::from(date.civil().date().iso_week_date().week()) - 1) * 7 + since_monday),
            Period::Quarter => months_back(month % 3),
            Period::Month => months_back(0),
            Period::WeekOfYear => back((i32::from(date.civil().day_of_year()) - 1) % 7),
            Period::WeekOfMonth => back((i32::from(date.day()) - 1) % 7),
            Period::IsoWeek => back(since_monday),
            Period::Week => back(i32::from(day_of_week(date, context)) - 1),
            Period::Day => Ok(date.midnight()),
            Period::Hour => date.add(IntervalDs::from_seconds(-i64::from(date.second_of_day() % 3600))),
            Period::Minute => date.add(IntervalDs::from_seconds(-i64::from(date.second()))),
        }
    }

    fn nearest(self, date: DateTime, context: &Context) -> Result<DateTime> {
        let start: DateTime = self.start(date, context)?;
        let seconds = |seconds: i64| start.add(IntervalDs::from_seconds(seconds));
        let (halfway, next): (Result<DateTime>, Result<DateTime>) = match self {
            Period::Century => (start.add_months(600), start.add_months(1200)),
            Period::Year => (start.add_months(6), start.add_months(12)),
            Period::IsoYear => {
                let year: DateTime = Period::Year.nearest(date, context)?;
                return Period::IsoYear.start(year.add_days(3)?, context);
            }
            Period::Quarter => (start.add_months(1)?.add_days(15), start.add_months(3)),
            Period::Month => (start.add_days(15), start.add_months(1)),
            Period::WeekOfYear | Period::WeekOfMonth | Period::IsoWeek | Period::Week => {
                (seconds(302_400), start.add_days(7))
            }
            Period::Day => (seconds(43_200), start.add_days(1)),
            Period::Hour => (seconds(1800), seconds(3600)),
            Period::Minute => (seconds(30), seconds(60)),
        };
        if halfway.is_ok_and(|halfway| date >= halfway) { next } else { Ok(start) }
    }
}

/// ROUND or TRUNC of a date.
pub(super) fn shorten(context: &Context, args: &[Value], round: bool) -> Result<Value> {
    let date: DateTime = args.date(0)?;
    let period: Period = if args.len() > 1 { Period::parse(args.text(1)?)? } else { Period::Day };
    if round { period.nearest(date, context) } else { period.start(date, context) }.map(Value::Date)
}
