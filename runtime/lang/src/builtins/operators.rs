//! Arithmetic on numbers, dates and intervals, and concatenation.

use ecow::EcoString;

use super::arguments::{Arguments, wrong_type};
use super::postgres::shortcuts;
use super::signature::{DATE, DAYS, DOUBLE, FLOAT, NUMBER, Overload, TEXT, TIMESTAMP, YEARS, ZONED, joined, takes};
use super::{Builtin, function};
use crate::context::Context;
use crate::error::Result;
use crate::format::interval::Unit;
use crate::value::{DateTime, IntervalDs, Number, TimestampTz, Value};

const CONCATENATION: &[Overload] =
    &[takes(&[TEXT, TEXT], TEXT).sql("nullif(coalesce($1, '') || coalesce($2, ''), '')")];

/// PostgreSQL moves to the end of a month that is too short, where Oracle fails.
macro_rules! months_sql {
    ($time:literal, $sign:literal, $months:literal) => {
        concat!(
            "CASE WHEN extract(day FROM ",
            $time,
            $sign,
            $months,
            ") <> extract(day FROM ",
            $time,
            ") THEN ",
            $time,
            " + raise(1839, the month has no such day, ",
            $time,
            ") * interval '1 day' ELSE ",
            $time,
            $sign,
            $months,
            " END"
        )
    };
}

pub(super) static FUNCTIONS: &[Builtin] = &[
    function(
        "+",
        add,
        &[
            takes(&[NUMBER, NUMBER], NUMBER).sql("round38($1 + $2)").or(|call| shortcuts::exact_sum(call, '+')),
            takes(&[FLOAT, FLOAT], FLOAT).sql("$1 + $2"),
            takes(&[DOUBLE, DOUBLE], DOUBLE).sql("$1 + $2"),
            takes(&[DATE, NUMBER], DATE).sql("$1 + round($2 * 86400) * interval '1 second'"),
            takes(&[NUMBER, DATE], DATE).sql("$2 + round($1 * 86400) * interval '1 second'"),
            takes(&[DATE, DAYS], DATE).sql("date_trunc('second', $1 + $2)"),
            takes(&[DAYS, DATE], DATE).sql("date_trunc('second', $1 + $2)"),
            takes(&[DATE, YEARS], DATE).sql(months_sql!("$1", " + ", "$2")),
            takes(&[YEARS, DATE], DATE).sql(months_sql!("$2", " + ", "$1")),
            takes(&[TIMESTAMP, DAYS], TIMESTAMP).sql("$1 + $2"),
            takes(&[DAYS, TIMESTAMP], TIMESTAMP).sql("$1 + $2"),
            takes(&[TIMESTAMP, YEARS], TIMESTAMP).sql(months_sql!("$1", " + ", "$2")),
            takes(&[YEARS, TIMESTAMP], TIMESTAMP).sql(months_sql!("$2", " + ", "$1")),
            takes(&[ZONED, DAYS], ZONED).sql("$1 + $2"),
            takes(&[DAYS, ZONED], ZONED).sql("$1 + $2"),
            takes(&[ZONED, YEARS], ZONED).sql(months_sql!("$1", " + ", "$2")),
            takes(&[YEARS, ZONED], ZONED).sql(months_sql!("$2", " + ", "$1")),
            takes(&[DAYS, DAYS], DAYS).sql("$1 + $2"),
            takes(&[YEARS, YEARS], YEARS).sql("$1 + $2"),
        ],
    ),
    function(
        "-",
        subtract,
        &[
            takes(&[NUMBER, NUMBER], NUMBER).sql("round38($1 - $2)").or(|call| shortcuts::exact_sum(call, '-')),
            takes(&[FLOAT, FLOAT], FLOAT).sql("$1 - $2"),
            takes(&[DOUBLE, DOUBLE], DOUBLE).sql("$1 - $2"),
            takes(&[DATE, NUMBER], DATE).sql("$1 - round($2 * 86400) * interval '1 second'"),
            takes(&[DATE, DATE], NUMBER).sql("round38(precise(seconds($1 - $2)) / 86400)"),
            takes(&[DATE, DAYS], DATE).sql("date_trunc('second', $1 - $2)"),
            takes(&[DATE, YEARS], DATE).sql(months_sql!("$1", " - ", "$2")),
            takes(&[TIMESTAMP, TIMESTAMP], DAYS).sql("$1 - $2"),
            takes(&[TIMESTAMP, DAYS], TIMESTAMP).sql("$1 - $2"),
            takes(&[TIMESTAMP, YEARS], TIMESTAMP).sql(months_sql!("$1", " - ", "$2")),
            takes(&[ZONED, ZONED], DAYS).sql("$1 - $2"),
            takes(&[ZONED, DAYS], ZONED).sql("$1 - $2"),
            takes(&[ZONED, YEARS], ZONED).sql(months_sql!("$1", " - ", "$2")),
            takes(&[DAYS, DAYS], DAYS).sql("$1 - $2"),
            takes(&[YEARS, YEARS], YEARS).sql("$1 - $2"),
        ],
    ),
    function(
        "*",
        multiply,
        &[
            takes(&[NUMBER, NUMBER], NUMBER).sql("round38($1 * $2)").or(shortcuts::exact_product),
            takes(&[FLOAT, FLOAT], FLOAT).sql("$1 * $2"),
            takes(&[DOUBLE, DOUBLE], DOUBLE).sql("$1 * $2"),
            takes(&[DAYS, NUMBER], DAYS).sql("span(seconds($1) * $2)"),
            takes(&[NUMBER, DAYS], DAYS).sql("span(seconds($2) * $1)"),
            takes(&[YEARS, NUMBER], YEARS).sql("trunc(round38(months($1) * $2)) * interval '1 month'"),
            takes(&[NUMBER, YEARS], YEARS).sql("trunc(round38(months($2) * $1)) * interval '1 month'"),
        ],
    ),
    function(
        "/",
        divide,
        &[
            takes(&[NUMBER, NUMBER], NUMBER).sql("round38(precise($1) / $2)"),
            takes(&[FLOAT, FLOAT], FLOAT).sql("CASE WHEN $2 = 0 THEN $1 * 'Infinity'::real ELSE $1 / $2 END"),
            takes(&[DOUBLE, DOUBLE], DOUBLE).sql("CASE WHEN $2 = 0 THEN $1 * 'Infinity'::float8 ELSE $1 / $2 END"),
            takes(&[DAYS, NUMBER], DAYS).sql("span(precise(seconds($1)) / $2)"),
            takes(&[YEARS, NUMBER], YEARS).sql("trunc(round38(precise(months($1)) / $2)) * interval '1 month'"),
        ],
    ),
    function(
        "unary -",
        |_, args| args.first().ok_or_else(wrong_type).and_then(negated),
        &[
            takes(&[NUMBER], NUMBER).sql("- $1"),
            takes(&[FLOAT], FLOAT).sql("- $1"),
            takes(&[DOUBLE], DOUBLE).sql("- $1"),
            takes(&[DAYS], DAYS).sql("- $1"),
            takes(&[YEARS], YEARS).sql("- $1"),
        ],
    )
    .quick(|number, zero| zero.checked_sub(number)),
    function("||", concatenate, CONCATENATION).seeing_nulls().typed_by(joined),
    function("CONCAT", concatenate, CONCATENATION).seeing_nulls().typed_by(joined),
];

fn add(_: &Context, args: &[Value]) -> Result<Value> {
    use Value::{Date, Double, Float, IntervalDs as Days, IntervalYm as Years, Timestamp, TimestampTz as Zoned};
    Ok(match args {
        [Value::Number(a), Value::Number(b)] => a.add(b)?.into(),
        [Float(a), Float(b)] => Float(a + b),
        [Double(a), Double(b)] => Double(a + b),
        [Date(date), Value::Number(days)] | [Value::Number(days), Date(date)] => Date(add_days(*date, days)?),
        [Date(date), Days(span)] | [Days(span), Date(date)] => Date(date.add(*span)?.whole_seconds()),
        [Date(date), Years(months)] | [Years(months), Date(date)] => Date(add_months(*date, *months)?),
        [Timestamp(time), Days(span)] | [Days(span), Timestamp(time)] => Timestamp(time.add(*span)?),
        [Timestamp(time), Years(months)] | [Years(months), Timestamp(time)] => Timestamp(add_months(*time, *months)?),
        [Zoned(time), Days(span)] | [Days(span), Zoned(time)] => {
            Zoned(TimestampTz::from_utc(time.utc()?.add(*span)?, time.zone())?)
        }
        [Zoned(time), Years(months)] | [Years(months), Zoned(time)] => {
            Zoned(TimestampTz::from_utc(add_months(time.utc()?, *months)?, time.zone())?)
        }
        [Days(a), Days(b)] => Days(IntervalDs::from_nanos(a.nanos() + b.nanos())?),
        [Years(a), Years(b)] => Unit::Month.interval(&(a + b).into())?,
        _ => return Err(wrong_type()),
    })
}

/// A fraction of a day is rounded to the second.
fn add_days(date: DateTime, days: &Number) -> Result<DateTime> {
    let seconds: i64 = days.mul(&86_400.into())?.round_to_i64().ok_or_else(DateTime::out_of_range)?;
    date.add(IntervalDs::from_seconds(seconds))
}

fn add_months(time: DateTime, months: i64) -> Result<DateTime> {
    Some(time.add_months(months)?).filter(|moved| moved.day() == time.day()).ok_or_else(DateTime::no_such_day)
}

fn subtract(context: &Context, args: &[Value]) -> Result<Value> {
    Ok(match args {
        [Value::Number(a), Value::Number(b)] => a.sub(b)?.into(),
        [Value::Date(a), Value::Date(b)] => Number::from(a.seconds() - b.seconds()).div(&86_400.into())?.into(),
        [Value::Timestamp(a), Value::Timestamp(b)] => Value::IntervalDs(a.since(*b)),
        [Value::TimestampTz(a), Value::TimestampTz(b)] => {
            Value::IntervalDs(IntervalDs::from_nanos(a.nanos() - b.nanos())?)
        }
        [a, b] => add(context, &[a.clone(), negated(b)?])?,
        _ => return Err(wrong_type()),
    })
}

fn negated(value: &Value) -> Result<Value> {
    Ok(match value {
        Value::Number(number) => number.neg().into(),
        Value::Float(float) => Value::Float(-float),
        Value::Double(double) => Value::Double(-double),
        Value::IntervalDs(span) => Value::IntervalDs(span.negated()),
        Value::IntervalYm(months) => Value::IntervalYm(-months),
        _ => return Err(wrong_type()),
    })
}

fn multiply(_: &Context, args: &[Value]) -> Result<Value> {
    match args {
        [Value::Number(a), Value::Number(b)] => a.mul(b).map(Value::Number),
        [Value::Float(a), Value::Float(b)] => Ok(Value::Float(a * b)),
        [Value::Double(a), Value::Double(b)] => Ok(Value::Double(a * b)),
        [interval, Value::Number(factor)] | [Value::Number(factor), interval] => {
            scale(interval, |size| size.mul(factor))
        }
        _ => Err(wrong_type()),
    }
}

fn divide(_: &Context, args: &[Value]) -> Result<Value> {
    match args {
        [Value::Number(a), Value::Number(b)] => a.div(b).map(Value::Number),
        [Value::Float(a), Value::Float(b)] => Ok(Value::Float(a / b)),
        [Value::Double(a), Value::Double(b)] => Ok(Value::Double(a / b)),
        [interval, Value::Number(divisor)] => scale(interval, |size| size.div(divisor)),
        _ => Err(wrong_type()),
    }
}

fn scale(interval: &Value, change: impl FnOnce(Number) -> Result<Number>) -> Result<Value> {
    match *interval {
        Value::IntervalDs(span) => Unit::Second.interval(&change(Number::from_parts(span.nanos(), 0)?)?),
        Value::IntervalYm(months) => Unit::Month.interval(&change(months.into())?.trunc(0)),
        _ => Err(wrong_type()),
    }
}

fn concatenate(_: &Context, args: &[Value]) -> Result<Value> {
    let (left, right): (&str, &str) = (args.text_or(0, "")?, args.text_or(1, "")?);
    let mut text = EcoString::with_capacity(left.len() + right.len());
    text.push_str(left);
    text.push_str(right);
    Ok(Value::text(text))
}
