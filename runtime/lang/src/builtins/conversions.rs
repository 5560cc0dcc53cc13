//! Conversions between types: the implicit ones, and those that take a mask.

use std::borrow::Cow;

use super::arguments::{Arguments, wrong_type};
use super::postgres::conversions as sql;
use super::signature::{
    ANY, DATE, DAYS, DOUBLE, FLOAT, NUMBER, Overload, RAW, TEXT, TIMESTAMP, YEARS, ZONED, part_of_first, takes,
};
use super::{Builtin, function};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::format::date::DateMask;
use crate::format::number::NumberMask;
use crate::types::{Family, Type};
use crate::value::{Value, Zone, convert};

const SAME_TEXT: Overload = takes(&[TEXT], TEXT).sql("nullif($1, '')");

const TO_CHAR: &[Overload] = &[
    SAME_TEXT,
    takes(&[NUMBER], TEXT).built(sql::number_to_text),
    takes(&[NUMBER, TEXT, TEXT], TEXT).needs(2).built(sql::write_number),
    takes(&[FLOAT], TEXT),
    takes(&[DOUBLE], TEXT),
    takes(&[DATE, TEXT, TEXT], TEXT).needs(1).built(sql::write_date),
    takes(&[TIMESTAMP, TEXT, TEXT], TEXT).needs(1).built(sql::write_date),
    takes(&[ZONED, TEXT, TEXT], TEXT).needs(1).built(sql::write_date),
    takes(&[RAW], TEXT).sql("upper(encode($1, 'hex'))"),
    takes(&[YEARS, TEXT], TEXT),
    takes(&[YEARS], TEXT).sql("@write_months(months($1)::bigint)"),
    takes(&[DAYS, TEXT], TEXT),
    takes(&[DAYS], TEXT).sql("@write_days(justify_hours($1))"),
];

const TO_NUMBER: &[Overload] = &[
    takes(&[TEXT], NUMBER).built(sql::text_to_number),
    takes(&[TEXT, TEXT, TEXT], NUMBER).needs(2).built(sql::read_number),
    takes(&[NUMBER], NUMBER).sql("$1"),
    takes(&[FLOAT], NUMBER).sql("$1::text::numeric"),
    takes(&[DOUBLE], NUMBER).sql("$1::text::numeric"),
];

const TO_FLOAT: &[Overload] = &[
    takes(&[TEXT], FLOAT).sql("$1::real"),
    takes(&[TEXT, TEXT, TEXT], FLOAT).needs(2).built(|call| Ok(sql::read_number(call)? + "::real")),
    takes(&[NUMBER], FLOAT).sql("$1::real"),
    takes(&[DOUBLE], FLOAT).sql("$1::real"),
];

const TO_DOUBLE: &[Overload] = &[
    takes(&[TEXT], DOUBLE).sql("$1::float8"),
    takes(&[TEXT, TEXT, TEXT], DOUBLE).needs(2).built(|call| Ok(sql::read_number(call)? + "::float8")),
    takes(&[NUMBER], DOUBLE).sql("$1::float8"),
    takes(&[DOUBLE], DOUBLE).sql("$1"),
];

const READ_DATE: Overload = takes(&[TEXT, TEXT, TEXT], DATE).needs(1).built(|call| sql::read_date(call, Family::Date));
const READ_TIMESTAMP: Overload =
    takes(&[TEXT, TEXT, TEXT], TIMESTAMP).needs(1).built(|call| sql::read_date(call, Family::Timestamp));
const READ_ZONED: Overload =
    takes(&[TEXT, TEXT, TEXT], ZONED).needs(1).built(|call| sql::read_date(call, Family::TimestampTz));
const READ_YEARS: &[Overload] =
    &[takes(&[TEXT], YEARS).sql("@read_interval($1, true)"), takes(&[YEARS], YEARS).sql("$1")];
const READ_DAYS: &[Overload] = &[takes(&[TEXT], DAYS).sql("@read_interval($1, false)"), takes(&[DAYS], DAYS).sql("$1")];
const READ_HEX: &[Overload] = &[takes(&[TEXT], RAW).built(sql::read_hex), takes(&[RAW], RAW).sql("$1")];

macro_rules! conversion {
    ($name:literal, $family:ident, $overloads:expr) => {
        function($name, |context, args| read(context, args, Family::$family), $overloads).session()
    };
}

/// The implicit conversions have names in lower case, which no program can call.
pub(super) static FUNCTIONS: &[Builtin] = &[
    function("as text", to_char, TO_CHAR).session(),
    function(
        "as text with digits",
        with_digits,
        &[
            takes(&[TIMESTAMP, NUMBER, NUMBER], TEXT).built(sql::write_with_digits),
            takes(&[ZONED, NUMBER, NUMBER], TEXT).built(sql::write_with_digits),
            takes(&[YEARS, NUMBER, NUMBER], TEXT).sql("@with_digits(@write_months(months($1)::bigint), #2, #3)"),
            takes(&[DAYS, NUMBER, NUMBER], TEXT).sql("@with_digits(@write_days(justify_hours($1)), #2, #3)"),
        ],
    )
    .session(),
    conversion!("as number", Number, TO_NUMBER),
    conversion!("as float", Float, TO_FLOAT),
    conversion!("as double", Double, TO_DOUBLE),
    conversion!("as raw", Raw, READ_HEX),
    conversion!("as year interval", IntervalYm, READ_YEARS),
    conversion!("as day interval", IntervalDs, READ_DAYS),
    conversion!(
        "as date",
        Date,
        &[
            READ_DATE,
            takes(&[DATE], DATE).sql("$1"),
            takes(&[TIMESTAMP], DATE).sql("date_trunc('second', $1)"),
            takes(&[ZONED], DATE).sql("date_trunc('second', $1 AT TIME ZONE $zone)"),
        ]
    ),
    conversion!(
        "as timestamp",
        Timestamp,
        &[
            READ_TIMESTAMP,
            takes(&[TIMESTAMP], TIMESTAMP).sql("$1"),
            takes(&[ZONED], TIMESTAMP).sql("$1 AT TIME ZONE $zone"),
        ]
    ),
    conversion!(
        "as zoned timestamp",
        TimestampTz,
        &[READ_ZONED, takes(&[TIMESTAMP], ZONED).sql("$1 AT TIME ZONE $zone"), takes(&[ZONED], ZONED).sql("$1"),]
    ),
    function("TO_CHAR", to_char, TO_CHAR).session().named(&["LEFT", "FORMAT", "PARMS"]),
    function("TO_NCHAR", to_char, TO_CHAR).session(),
    conversion!("TO_NUMBER", Number, TO_NUMBER).named(&["LEFT", "FORMAT", "PARMS"]),
    conversion!("TO_BINARY_FLOAT", Float, TO_FLOAT),
    conversion!("TO_BINARY_DOUBLE", Double, TO_DOUBLE),
    // A date given to these three goes through text, and loses what the session's format leaves out.
    conversion!("TO_DATE", Date, &[READ_DATE]).named(&["LEFT", "FORMAT", "PARMS"]),
    conversion!("TO_TIMESTAMP", Timestamp, &[READ_TIMESTAMP]).named(&["LEFT", "FORMAT", "PARMS"]),
    conversion!("TO_TIMESTAMP_TZ", TimestampTz, &[READ_ZONED]).named(&["LEFT", "FORMAT", "PARMS"]),
    conversion!("TO_YMINTERVAL", IntervalYm, READ_YEARS),
    conversion!("TO_DSINTERVAL", IntervalDs, READ_DAYS),
    function("TO_UTC_TIMESTAMP_TZ", from_iso_8601, &[takes(&[TEXT], &Type::TimestampTz(9))]),
    function("can convert", can_convert, &[takes(&[TEXT, ANY, TEXT, TEXT], NUMBER).needs(2).or(sql::is_number)])
        .session()
        .seeing_nulls(),
    conversion!("HEXTORAW", Raw, READ_HEX),
    function(
        "RAWTOHEX",
        raw_to_hex,
        &[takes(&[RAW], TEXT).sql("upper(encode($1, 'hex'))"), takes(&[TEXT], TEXT).built(sql::text_to_hex)],
    )
    .session(),
    function("CHARTOROWID", char_to_rowid, &[takes(&[TEXT], &Type::Rowid).sql("rtrim($1)")]),
    function("ROWIDTOCHAR", unchanged, &[SAME_TEXT]),
    function("TO_CLOB", unchanged, &[takes(&[TEXT], &Type::Clob).sql("$1")]),
    function("TO_NCLOB", unchanged, &[takes(&[TEXT], &Type::Clob).sql("$1")]),
    function("TO_LOB", unchanged, &[takes(&[TEXT], &Type::Clob).sql("$1"), takes(&[RAW], &Type::Blob).sql("$1")])
        .sql_only(),
    function("TO_BLOB", |context, args| read(context, args, Family::Raw), &[takes(&[RAW], &Type::Blob).sql("$1")]),
    function("EMPTY_CLOB", |_, _| Ok(Value::Text("".into())), &[takes(&[], &Type::Clob).sql("''::text")]),
    function("EMPTY_BLOB", |_, _| Ok(Value::Raw([].into())), &[takes(&[], &Type::Blob).sql("''::bytea")]),
    function(
        "TO_SINGLE_BYTE",
        |_, args| change_width(args, false),
        &[takes(&[TEXT], TEXT).built(|call| Ok(sql::change_width(call, false)))],
    )
    .typed_by(part_of_first),
    function(
        "TO_MULTI_BYTE",
        |_, args| change_width(args, true),
        &[takes(&[TEXT], TEXT).built(|call| Ok(sql::change_width(call, true)))],
    ),
];

fn unchanged(_: &Context, args: &[Value]) -> Result<Value> {
    args.first().cloned().ok_or_else(wrong_type)
}

/// The session's settings, changed by the third argument if there is one.
fn settings<'a>(context: &'a Context, args: &[Value]) -> Result<Cow<'a, Context>> {
    if args.len() > 2 { context.with_parameters(args.text(2)?).map(Cow::Owned) } else { Ok(Cow::Borrowed(context)) }
}

fn to_char(context: &Context, args: &[Value]) -> Result<Value> {
    match args {
        [value] | [value @ (Value::IntervalYm(_) | Value::IntervalDs(_)), _] => value.to_text(context).map(Value::text),
        [Value::Number(number), ..] => {
            Ok(Value::text(NumberMask::get(args.text(1)?)?.write(number, &settings(context, args)?.numeric)))
        }
        _ => {
            let moment = args.first().and_then(|value| value.moment(None)).ok_or_else(wrong_type)?;
            DateMask::get(args.text(1)?)?.write(moment, &*settings(context, args)?).map(Value::text)
        }
    }
}

/// The second and third arguments count the leading digits of an interval, and those of a fraction of a second.
fn with_digits(context: &Context, args: &[Value]) -> Result<Value> {
    let (leading, fraction): (u8, u8) = (args.whole_or(1, 0)? as u8, args.whole_or(2, 0)? as u8);
    let ty: Type = match args[0] {
        Value::IntervalYm(_) => Type::IntervalYm(leading),
        Value::IntervalDs(_) => Type::IntervalDs(leading, fraction),
        _ => Type::Timestamp(fraction),
    };
    args[0].to_text_as(&ty, context).map(Value::text)
}

fn read(context: &Context, args: &[Value], family: Family) -> Result<Value> {
    if let [value] = args {
        return convert(value, family, context);
    }
    let (text, mask, context) = (args.text(0)?, args.text(1)?, settings(context, args)?);
    match family {
        Family::Date | Family::Timestamp | Family::TimestampTz => DateMask::get(mask)?.read(text, family, &context),
        _ => convert(&NumberMask::get(mask)?.read(text, &context)?.into(), family, &context),
    }
}

/// VALIDATE_CONVERSION. The first argument names the function, and a faulty mask is still an error.
fn can_convert(context: &Context, args: &[Value]) -> Result<Value> {
    let function: &Builtin = super::find(args.text(0)?).ok_or_else(wrong_type)?;
    if let Some(mask) = args.get(2).and_then(Value::as_text) {
        let is_number: bool = function.name.contains("NUMBER") || function.name.contains("BINARY");
        if is_number { NumberMask::get(mask).map(drop) } else { DateMask::get(mask).map(drop) }?;
    }
    Ok(i64::from(function.call(context, &args[1..]).is_ok()).into())
}

fn from_iso_8601(_: &Context, args: &[Value]) -> Result<Value> {
    let text: String = args.text(0)?.replace('Z', "+00:00");
    let has_zone: bool = text.split_once('T').is_some_and(|(_, time)| time.contains(['+', '-']));
    let mask: String = format!("YYYY-MM-DD\"T\"HH24:MI:SS.FF{}", if has_zone { "TZH:TZM" } else { "" });
    let time: Value = DateMask::get(&mask)?.read(&text, Family::TimestampTz, &Context::default())?;
    [time].zoned(0)?.in_zone(Zone::UTC).map(Value::TimestampTz)
}

/// SQL takes the bytes of text, and PL/SQL reads it as hexadecimal digits.
fn raw_to_hex(context: &Context, args: &[Value]) -> Result<Value> {
    let bytes: Value = match args {
        [Value::Text(text)] if context.in_sql => Value::raw(&*context.charset.encode(text)),
        _ => read(context, args, Family::Raw)?,
    };
    convert(&bytes, Family::Text, context)
}

fn char_to_rowid(_: &Context, args: &[Value]) -> Result<Value> {
    let text: &str = args.text(0)?.trim_end_matches(' ');
    if text.len() > 18 { Err(Error::new(1410, format!("'{text}' is not a ROWID"))) } else { Ok(Value::text(text)) }
}

/// Each printable ASCII character with its full-width twin.
pub(super) fn width_pairs() -> impl Iterator<Item = (char, char)> {
    ('!'..='~').zip('\u{FF01}'..).chain([(' ', '\u{3000}')])
}

fn change_width(args: &[Value], widen: bool) -> Result<Value> {
    let change = |character: char| {
        let pair = width_pairs().find(|&(narrow, wide)| character == narrow || character == wide);
        pair.map_or(character, |(narrow, wide)| if widen { wide } else { narrow })
    };
    Ok(Value::Text(args.text(0)?.chars().map(change).collect()))
}
