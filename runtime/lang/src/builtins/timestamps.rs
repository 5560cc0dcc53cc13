//! Time zones, intervals, and the fields of dates, timestamps and intervals.
//!
//! PostgreSQL keeps the instant of a timestamp but not its zone, so what gives or reads a zone has no form there.

use super::arguments::{Arguments, wrong_type};
use super::signature::{DATE, DAYS, NUMBER, TEXT, TIMESTAMP, YEARS, ZONED, takes};
use super::{Builtin, function};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::format::interval::Unit;
use crate::value::{DateTime, Number, TimestampTz, Value, Zone};

/// EXTRACT of a field that timestamps have, and `$other` types too.
macro_rules! extract {
    ($name:literal, $unit:ident, $field:literal, $($other:ident => $sql:expr),*) => {
        function($name, |_, args| extract(args, Unit::$unit), &[
            takes(&[TIMESTAMP], NUMBER).sql(concat!("extract(", $field, " FROM $1)::numeric")),
            takes(&[ZONED], NUMBER).sql(concat!("extract(", $field, " FROM $1 AT TIME ZONE 'UTC')::numeric")),
            $(takes(&[$other], NUMBER).sql($sql)),*
        ])
    };
}

pub(super) static FUNCTIONS: &[Builtin] = &[
    extract!("EXTRACT_YEAR", Year, "year", DATE => "extract(year FROM $1)::numeric", YEARS => "extract(year FROM $1)::numeric"),
    extract!("EXTRACT_MONTH", Month, "month", DATE => "extract(month FROM $1)::numeric", YEARS => "extract(month FROM $1)::numeric"),
    extract!("EXTRACT_DAY", Day, "day", DATE => "extract(day FROM $1)::numeric", DAYS => "extract(day FROM justify_hours($1))::numeric"),
    extract!("EXTRACT_HOUR", Hour, "hour", DAYS => "extract(hour FROM justify_hours($1))::numeric"),
    extract!("EXTRACT_MINUTE", Minute, "minute", DAYS => "extract(minute FROM justify_hours($1))::numeric"),
    extract!("EXTRACT_SECOND", Second, "second", DAYS => "extract(second FROM justify_hours($1))::numeric"),
    function("EXTRACT_TIMEZONE_HOUR", |_, args| Ok(i64::from(args.zoned(0)?.offset_minutes() / 60).into()), &[takes(&[ZONED], NUMBER)]),
    function("EXTRACT_TIMEZONE_MINUTE", |_, args| Ok(i64::from(args.zoned(0)?.offset_minutes() % 60).into()), &[takes(&[ZONED], NUMBER)]),
    function("EXTRACT_TIMEZONE_REGION", region, &[takes(&[ZONED], TEXT)]),
    function("EXTRACT_TIMEZONE_ABBR", abbreviation, &[takes(&[ZONED], TEXT)]),
    function("AT_TIME_ZONE", at_time_zone, &[takes(&[ZONED, TEXT], ZONED)]),
    function("FROM_TZ", from_tz, &[takes(&[TIMESTAMP, TEXT], ZONED)]),
    function("SYS_EXTRACT_UTC", |_, args| args.zoned(0)?.utc().map(Value::Timestamp), &[takes(&[ZONED], TIMESTAMP).sql("$1 AT TIME ZONE 'UTC'")]),
    function("TZ_OFFSET", tz_offset, &[takes(&[TEXT], TEXT)]).session(),
    function("NUMTODSINTERVAL", |_, args| number_to_interval(args, false), &[takes(&[NUMBER, TEXT], DAYS).sql(
        "span($1 * CASE upper(btrim($2)) WHEN 'DAY' THEN 86400 WHEN 'HOUR' THEN 3600 WHEN 'MINUTE' THEN 60 WHEN 'SECOND' THEN 1 \
         ELSE raise(1760, the unit is not one of this kind of interval, $2) END)",
    )]),
    function("NUMTOYMINTERVAL", |_, args| number_to_interval(args, true), &[takes(&[NUMBER, TEXT], YEARS).sql(
        "round($1 * CASE upper(btrim($2)) WHEN 'YEAR' THEN 12 WHEN 'MONTH' THEN 1 \
         ELSE raise(1760, the unit is not one of this kind of interval, $2) END) * interval '1 month'",
    )]),
];

fn extract(args: &[Value], unit: Unit) -> Result<Value> {
    let seconds =
        |whole: i64, nanos: i64| Number::from_parts((whole * 1_000_000_000 + nanos).into(), 9).map(Value::Number);
    let time: DateTime = match (args, unit) {
        ([Value::IntervalYm(months)], Unit::Year) => return Ok((months / 12).into()),
        ([Value::IntervalYm(months)], Unit::Month) => return Ok((months % 12).into()),
        ([Value::IntervalDs(span)], Unit::Day) => return Ok(span.days().into()),
        ([Value::IntervalDs(span)], Unit::Hour) => return Ok(span.hours().into()),
        ([Value::IntervalDs(span)], Unit::Minute) => return Ok(span.minutes().into()),
        ([Value::IntervalDs(span)], Unit::Second) => return seconds(span.seconds(), span.nanosecond().into()),
        ([Value::Date(time) | Value::Timestamp(time)], _) => *time,
        _ => args.zoned(0)?.utc()?,
    };
    Ok(Value::from(match unit {
        Unit::Year => i64::from(time.signed_year()),
        Unit::Month => time.month().into(),
        Unit::Day => time.day().into(),
        Unit::Hour => time.hour().into(),
        Unit::Minute => time.minute().into(),
        Unit::Second => return seconds(time.second().into(), time.nanosecond().into()),
    }))
}

fn region(_: &Context, args: &[Value]) -> Result<Value> {
    let zone: Zone = args.zoned(0)?.zone();
    Ok(if zone.fixed_minutes().is_some() { Value::text("UNKNOWN") } else { Value::text(zone.to_string()) })
}

fn abbreviation(_: &Context, args: &[Value]) -> Result<Value> {
    Ok(Value::text(args.zoned(0)?.abbreviation().as_deref().unwrap_or("UNK")))
}

fn at_time_zone(_: &Context, args: &[Value]) -> Result<Value> {
    args.zoned(0)?.in_zone(Zone::parse(args.text(1)?)?).map(Value::TimestampTz)
}

fn from_tz(_: &Context, args: &[Value]) -> Result<Value> {
    let [Value::Timestamp(time), ..] = args else { return Err(wrong_type()) };
    TimestampTz::from_local(*time, Zone::parse(args.text(1)?)?).map(Value::TimestampTz)
}

fn tz_offset(context: &Context, args: &[Value]) -> Result<Value> {
    let now: TimestampTz = context.clock().in_zone(Zone::parse(args.text(0)?)?)?;
    Ok(Value::text(Zone::fixed(now.offset_minutes())?.to_string()))
}

fn number_to_interval(args: &[Value], months: bool) -> Result<Value> {
    let name: &str = args.text(1)?;
    let unit: Option<Unit> = Unit::from_name(name).filter(|unit| unit.counts_months() == months);
    unit.ok_or_else(|| Error::new(1760, format!("'{name}' is not a unit of this kind of interval")))?
        .times(args.number(0)?)
}
