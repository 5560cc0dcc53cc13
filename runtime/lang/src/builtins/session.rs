//! The clock, the user and the session's environment.

use super::arguments::Arguments;
use super::postgres::conversions as sql;
use super::signature::{DATE, NUMBER, TEXT, takes};
use super::{Builtin, function};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::types::{Length, Type};
use crate::value::{TimestampTz, Value};

const NAME: &Type = &Type::Varchar(Some(Length::Bytes(128)));

pub(super) static FUNCTIONS: &[Builtin] = &[
    function(
        "SYSDATE",
        |context, _| Ok(Value::Date(context.clock().local().whole_seconds())),
        &[takes(&[], DATE).sql("date_trunc('second', statement_timestamp() AT TIME ZONE $system_zone)")],
    )
    .session(),
    function(
        "CURRENT_DATE",
        |context, args| Ok(Value::Date(session_clock(context, args)?.local().whole_seconds())),
        &[takes(&[], DATE).sql("date_trunc('second', statement_timestamp() AT TIME ZONE $zone)")],
    )
    .session(),
    function(
        "SYSTIMESTAMP",
        |context, args| Ok(Value::TimestampTz(context.clock().round_fraction(digits(args)?))),
        &[takes(&[NUMBER], &Type::TimestampTz(6)).needs(0).sql("statement_timestamp()::timestamptz(#1[6])")],
    )
    .session(),
    function(
        "CURRENT_TIMESTAMP",
        |context, args| session_clock(context, args).map(Value::TimestampTz),
        &[takes(&[NUMBER], &Type::TimestampTz(6)).needs(0).sql("statement_timestamp()::timestamptz(#1[6])")],
    )
    .session(),
    function(
        "LOCALTIMESTAMP",
        |context, args| Ok(Value::Timestamp(session_clock(context, args)?.local())),
        &[takes(&[NUMBER], &Type::Timestamp(6))
            .needs(0)
            .sql("(statement_timestamp() AT TIME ZONE $zone)::timestamp(#1[6])")],
    )
    .session(),
    function("SESSIONTIMEZONE", |context, _| Ok(Value::text(context.time_zone.to_string())), &[takes(&[], TEXT)])
        .session(),
    function("DBTIMEZONE", |_, _| Ok(Value::text("+00:00")), &[takes(&[], TEXT).sql("'+00:00'::text")]),
    function("USER", |context, _| Ok(Value::text(context.user.clone())), &[takes(&[], NAME).sql(sql::USER)]).session(),
    function("UID", |context, _| Ok(user_id(context).into()), &[takes(&[], NUMBER)]).session(),
    function("USERENV", |context, args| userenv(context, args.text(0)?), &[takes(&[TEXT], TEXT).built(sql::userenv)])
        .session(),
    function("SYS_CONTEXT", sys_context, &[takes(&[TEXT, TEXT, NUMBER], TEXT).needs(2).built(sql::userenv)]).session(),
];

fn digits(args: &[Value]) -> Result<u8> {
    let digits: Option<u8> = u8::try_from(args.whole_or(0, 6)?).ok().filter(|&digits| digits <= 9);
    digits.ok_or_else(|| Error::new(30088, "a timestamp has from 0 to 9 fractional digits"))
}

fn session_clock(context: &Context, args: &[Value]) -> Result<TimestampTz> {
    context.clock().round_fraction(digits(args)?).in_zone(context.time_zone)
}

/// There is no table of users, so the number is made from the name.
fn user_id(context: &Context) -> i64 {
    100 + context.user.bytes().fold(0, |hash: i64, byte| (hash * 31 + i64::from(byte)) % 1_000_003)
}

/// No program can set an application context, so every namespace but USERENV is empty.
fn sys_context(context: &Context, args: &[Value]) -> Result<Value> {
    if args.text(0)?.eq_ignore_ascii_case("USERENV") { userenv(context, args.text(1)?) } else { Ok(Value::Null) }
}

fn userenv(context: &Context, parameter: &str) -> Result<Value> {
    Ok(Value::text(match parameter.to_ascii_uppercase().as_str() {
        "SESSION_USER" | "CURRENT_USER" | "AUTHENTICATED_IDENTITY" => context.user.to_string(),
        "CURRENT_SCHEMA" | "SESSION_SCHEMA" => context.schema.to_string(),
        "SESSION_USERID" | "CURRENT_USERID" | "CURRENT_SCHEMAID" | "SCHEMAID" => user_id(context).to_string(),
        "SESSIONID" | "SID" => context.session_id.to_string(),
        "LANGUAGE" => format!("AMERICAN_{}.{}", context.territory, context.charset.name()),
        "LANG" => "US".into(),
        "NLS_TERRITORY" => context.territory.into(),
        "NLS_CURRENCY" => context.numeric.currency.to_string(),
        "NLS_DATE_FORMAT" => context.date_format.to_string(),
        "NLS_DATE_LANGUAGE" => "AMERICAN".into(),
        "NLS_CALENDAR" => "GREGORIAN".into(),
        "NLS_SORT" => "BINARY".into(),
        "ISDBA" => "FALSE".into(),
        "INSTANCE" => "1".into(),
        "ENTRYID" => "0".into(),
        "DB_NAME" | "DB_UNIQUE_NAME" | "INSTANCE_NAME" | "SERVICE_NAME" | "CON_NAME" => "ENDEXEC".into(),
        "OS_USER" => std::env::var("USER").unwrap_or_default(),
        "TERMINAL" | "HOST" | "SERVER_HOST" | "IP_ADDRESS" | "DB_DOMAIN" | "PROXY_USER" | "BG_JOB_ID" | "FG_JOB_ID" => {
            String::new()
        }
        label if let Some(position) = Context::label_position(label) => context.labels[position].to_string(),
        _ => return Err(Error::new(2003, format!("USERENV has no parameter '{parameter}'"))),
    }))
}
