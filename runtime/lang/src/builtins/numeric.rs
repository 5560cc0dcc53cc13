//! Functions of numbers.

use std::cmp::Ordering;

use super::arguments::{Arguments, wrong_type};
use super::postgres::{date_unit, shortcuts};
use super::signature::{BOOLEAN, DATE, DOUBLE, FLOAT, NUMBER, Overload, TEXT, takes};
use super::{Builtin, dates, function};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::value::{Number, Value};

/// A function of one NUMBER or BINARY_DOUBLE, with the SQL for each.
macro_rules! unary {
    ($name:literal, $method:ident, $exact:expr, $binary:expr) => {
        function(
            $name,
            |_, args| unary(args, Number::$method, f64::$method),
            &[takes(&[NUMBER], NUMBER).sql($exact), takes(&[DOUBLE], DOUBLE).sql($binary)],
        )
    };
}

const POWER: &[Overload] = &[
    takes(&[NUMBER, NUMBER], NUMBER).sql("round38(power(precise($1), $2))"),
    takes(&[DOUBLE, DOUBLE], DOUBLE).sql("power($1, $2)"),
];

pub(super) static FUNCTIONS: &[Builtin] = &[
    function("IS NAN", |_, args| double_is(args, f64::is_nan), &[takes(&[DOUBLE], BOOLEAN).sql("$1 = 'NaN'")]),
    function("IS INFINITE", |_, args| double_is(args, f64::is_infinite), &[takes(&[DOUBLE], BOOLEAN).sql("abs($1) = 'Infinity'")]),
    function("ABS", abs, &[
        takes(&[NUMBER], NUMBER).sql("abs($1)"),
        takes(&[FLOAT], FLOAT).sql("abs($1)"),
        takes(&[DOUBLE], DOUBLE).sql("abs($1)"),
    ])
    .quick(|number, zero| if number.compare(zero).is_lt() { zero.checked_sub(number) } else { Some(number) }),
    function("SIGN", sign, &[
        takes(&[NUMBER], NUMBER).sql("sign($1)"),
        takes(&[DOUBLE], NUMBER).sql("($1 >= 0)::int::numeric * 2 - 1"),
    ]),
    function("ROUND", round, &[
        takes(&[NUMBER, NUMBER], NUMBER).needs(1).sql("round($1, #2[0])"),
        takes(&[DOUBLE], DOUBLE).sql("round($1)"),
        takes(&[DATE, TEXT], DATE).needs(1).built(|call| date_unit::shorten(call, true)),
    ])
    .session()
    .quick(|number, places| number.shorten(places.shorten(0, false)?.to_i32()?, true))
    .named(&["LEFT", "RIGHT"]),
    function("TRUNC", trunc, &[
        takes(&[NUMBER, NUMBER], NUMBER).needs(1).sql("trunc($1, #2[0])"),
        takes(&[DOUBLE], DOUBLE).sql("trunc($1)"),
        takes(&[DATE, TEXT], DATE).needs(1).built(|call| date_unit::shorten(call, false)),
    ])
    .session()
    .quick(|number, places| number.shorten(places.shorten(0, false)?.to_i32()?, false)),
    function("MOD", |_, args| binary(args, Number::modulo, |a, b| if b == 0.0 { a } else { a % b }), &[
        takes(&[NUMBER, NUMBER], NUMBER).sql("CASE WHEN $2 = 0 THEN $1 ELSE mod($1, $2) END").or(shortcuts::modulo),
        takes(&[DOUBLE, DOUBLE], DOUBLE),
    ])
    .named(&["N1", "N2"]),
    function("REMAINDER", |_, args| binary(args, remainder, |a, b| a - b * (a / b).round_ties_even()), &[
        takes(&[NUMBER, NUMBER], NUMBER).sql("@remainder($1, $2)"),
        takes(&[DOUBLE, DOUBLE], DOUBLE).sql("$1 - $2 * round($1 / $2)"),
    ]),
    function("POWER", |_, args| binary(args, Number::power, f64::powf), POWER),
    function("**", |_, args| binary(args, Number::power, f64::powf), POWER),
    function("LOG", |_, args| binary(args, Number::log, |base, x| x.ln() / base.ln()), &[
        takes(&[NUMBER, NUMBER], NUMBER).sql("round38(log(precise(nullif($1, 1)), $2)) + CASE WHEN $1 = 1 AND $2 IS NOT NULL THEN ln($1 - 1) ELSE 0 END"),
        takes(&[DOUBLE, DOUBLE], DOUBLE).sql("ln($2) / ln($1)"),
    ]),
    function("ATAN2", |_, args| binary(args, Number::atan2, f64::atan2), &[
        takes(&[NUMBER, NUMBER], NUMBER).sql("round38(@angle($1, $2))"),
        takes(&[DOUBLE, DOUBLE], DOUBLE).sql("atan2($1, $2)"),
    ]),
    unary!("CEIL", ceil, "ceil($1)", "ceil($1)"),
    unary!("FLOOR", floor, "floor($1)", "floor($1)"),
    unary!("SQRT", sqrt, "round38(sqrt(precise($1)))", "CASE WHEN $1 < 0 THEN 'NaN' ELSE sqrt($1) END"),
    unary!("EXP", exp, "round38(exp(precise($1)))", "exp($1)"),
    unary!("LN", ln, "round38(ln(precise($1)))", "CASE WHEN $1 < 0 THEN 'NaN' WHEN $1 = 0 THEN '-Infinity' ELSE ln($1) END"),
    unary!("SIN", sin, "round38(@sine($1, 0))", "sin($1)"),
    unary!("COS", cos, "round38(@sine($1, 1))", "cos($1)"),
    unary!("TAN", tan, "round38(@sine($1, 0) / @sine($1, 1))", "tan($1)"),
    unary!("ASIN", asin, "round38(@angle($1, sqrt(precise(1 - $1 * $1))))", "asin($1)"),
    unary!("ACOS", acos, "round38(@angle(sqrt(precise(1 - $1 * $1)), $1))", "acos($1)"),
    unary!("ATAN", atan, "round38(@angle($1, 1))", "atan($1)"),
    unary!("SINH", sinh, "round38((exp(precise($1)) - exp(precise(- $1))) / 2)", "sinh($1)"),
    unary!("COSH", cosh, "round38((exp(precise($1)) + exp(precise(- $1))) / 2)", "cosh($1)"),
    unary!("TANH", tanh, "round38(sign($1) * (2 / (1 + exp(precise(-2 * least(abs($1), 100)))) - 1))", "tanh($1)"),
    function("NANVL", nanvl, &[
        takes(&[NUMBER, NUMBER], NUMBER).sql("$1"),
        takes(&[FLOAT, FLOAT], FLOAT).sql("CASE WHEN $1 = 'NaN' THEN $2 ELSE $1 END"),
        takes(&[DOUBLE, DOUBLE], DOUBLE).sql("CASE WHEN $1 = 'NaN' THEN $2 ELSE $1 END"),
    ])
    .seeing_nulls(),
    function("BITAND", bitand, &[takes(&[NUMBER, NUMBER], NUMBER).sql("@bitand($1, $2)").or(shortcuts::bitand)]),
    function("BIN_TO_NUM", bin_to_num, &[takes(&[NUMBER], NUMBER).repeating()]).sql_only(),
    function("ROUND_TIES_TO_EVEN", round_ties_to_even, &[takes(&[NUMBER, NUMBER], NUMBER).needs(1).sql("@round_to_even($1, #2[0])")]),
    function("WIDTH_BUCKET", width_bucket, &[takes(&[NUMBER, NUMBER, NUMBER, NUMBER], NUMBER).sql("width_bucket($1, $2, $3, #4)::numeric")]),
    function("BINARY_FLOAT_NAN", |_, _| Ok(Value::Float(f32::NAN)), &[takes(&[], FLOAT).sql("'NaN'::real")]),
    function("BINARY_FLOAT_INFINITY", |_, _| Ok(Value::Float(f32::INFINITY)), &[takes(&[], FLOAT).sql("'Infinity'::real")]),
    function("BINARY_DOUBLE_NAN", |_, _| Ok(Value::Double(f64::NAN)), &[takes(&[], DOUBLE).sql("'NaN'::float8")]),
    function("BINARY_DOUBLE_INFINITY", |_, _| Ok(Value::Double(f64::INFINITY)), &[takes(&[], DOUBLE).sql("'Infinity'::float8")]),
];

#[inline]
fn unary(args: &[Value], exact: impl Fn(&Number) -> Result<Number>, float: impl Fn(f64) -> f64) -> Result<Value> {
    match args {
        [Value::Number(number)] => exact(number).map(Value::Number),
        [Value::Double(double)] => Ok(Value::Double(float(*double))),
        _ => Err(wrong_type()),
    }
}

#[inline]
fn binary(
    args: &[Value],
    exact: impl Fn(&Number, &Number) -> Result<Number>,
    float: impl Fn(f64, f64) -> f64,
) -> Result<Value> {
    match args {
        [Value::Number(a), Value::Number(b)] => exact(a, b).map(Value::Number),
        [Value::Double(a), Value::Double(b)] => Ok(Value::Double(float(*a, *b))),
        _ => Err(wrong_type()),
    }
}

fn abs(_: &Context, args: &[Value]) -> Result<Value> {
    match args {
        [Value::Float(float)] => Ok(Value::Float(float.abs())),
        _ => unary(args, |number| Ok(number.abs()), f64::abs),
    }
}

/// The sign of a binary zero or NaN is 1.
fn sign(_: &Context, args: &[Value]) -> Result<Value> {
    match args {
        [Value::Double(double)] => Ok(Value::from(if *double < 0.0 { -1 } else { 1 })),
        _ => Ok(Value::from(args.number(0)?.cmp(&Number::ZERO) as i64)),
    }
}

fn round(context: &Context, args: &[Value]) -> Result<Value> {
    match args {
        [Value::Number(number), ..] => Ok(number.round(args.whole_or(1, 0)? as i32).into()),
        [Value::Double(double)] => Ok(Value::Double(double.round_ties_even())),
        _ => dates::shorten(context, args, true),
    }
}

fn trunc(context: &Context, args: &[Value]) -> Result<Value> {
    match args {
        [Value::Number(number), ..] => Ok(number.trunc(args.whole_or(1, 0)? as i32).into()),
        [Value::Double(double)] => Ok(Value::Double(double.trunc())),
        _ => dates::shorten(context, args, false),
    }
}

/// What is left of `dividend` by the nearest multiple of `divisor`, or of two such, by the even one.
fn remainder(dividend: &Number, divisor: &Number) -> Result<Number> {
    if divisor.is_zero() {
        return Err(Number::division_by_zero());
    }
    let (size, two): (Number, Number) = (divisor.abs(), 2.into());
    let rest: Number = dividend.abs().modulo(&size)?;
    let past_half: bool = match rest.mul(&two)?.cmp(&size) {
        Ordering::Equal => dividend.abs().modulo(&size.mul(&two)?)? > size,
        order => order.is_gt(),
    };
    let rest: Number = if past_half { rest.sub(&size)? } else { rest };
    Ok(if dividend.is_negative() { rest.neg() } else { rest })
}

fn round_ties_to_even(_: &Context, args: &[Value]) -> Result<Value> {
    let unit: Number = Number::from_parts(1, args.whole_or(1, 0)?.clamp(-125, 130) as i32)?;
    Ok(args.number(0)?.sub(&remainder(args.number(0)?, &unit)?)?.into())
}

fn nanvl(_: &Context, args: &[Value]) -> Result<Value> {
    match args {
        [Value::Float(float), other] if float.is_nan() => Ok(other.clone()),
        [Value::Double(double), other] if double.is_nan() => Ok(other.clone()),
        _ => args.first().cloned().ok_or_else(wrong_type),
    }
}

fn bitand(_: &Context, args: &[Value]) -> Result<Value> {
    let bits = |index: usize| args.number(index)?.trunc(0).to_i128().ok_or_else(Number::overflow);
    Number::from_parts(bits(0)? & bits(1)?, 0).map(Value::Number)
}

fn bin_to_num(_: &Context, args: &[Value]) -> Result<Value> {
    let append = |total: Number, index: usize| match args.whole(index)? {
        bit @ (0 | 1) => total.add(&total)?.add(&bit.into()),
        _ => Err(args.number(index)?.outside_domain()),
    };
    (0..args.len()).try_fold(Number::ZERO, append).map(Value::Number)
}

fn width_bucket(_: &Context, args: &[Value]) -> Result<Value> {
    let (value, first, last, buckets) = (args.number(0)?, args.number(1)?, args.number(2)?, args.whole(3)?);
    if buckets < 1 || first == last {
        return Err(Error::new(30494, "WIDTH_BUCKET needs at least one bucket, and bounds that differ"));
    }
    let below: Number = value.sub(first)?.mul(&buckets.into())?.div(&last.sub(first)?)?.floor()?;
    Ok(below.clamp((-1).into(), buckets.into()).add(&Number::ONE)?.into())
}

fn double_is(args: &[Value], test: fn(f64) -> bool) -> Result<Value> {
    if let [Value::Double(double)] = args { Ok(test(*double).into()) } else { Err(wrong_type()) }
}
