//! Conversions, with and without masks.

use std::borrow::Cow;

use super::shortcuts::digits;
use super::template::can_repeat;
use super::{PgArg, PgCall, masks, quote, raise};
use crate::builtins::conversions::width_pairs;
use crate::builtins::find;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::format::date::{DateMask, with_fraction};
use crate::format::number::NumberMask;
use crate::types::{Family, Type};
use crate::value::Value;

/// The name that our driver has set for its session, or for other clients their role.
pub(in crate::builtins) const USER: &str =
    "coalesce(nullif(current_setting('endexec.user', true), ''), upper(session_user::text))";

fn not_constant(what: &str) -> Error {
    Error::unsupported(format_args!("{what} that is not a literal, over columns on PostgreSQL"))
}

/// The session's settings, changed by the third argument if there is one.
fn settings<'a>(call: &PgCall<'a>) -> Result<Cow<'a, Context>> {
    match call.known_text(2, "").ok_or_else(|| not_constant("an NLS argument"))? {
        "" => Ok(Cow::Borrowed(call.context)),
        parameters => call.context.with_parameters(parameters).map(Cow::Owned),
    }
}

/// What the elements D, G, L, C and U stand for.
fn symbols(context: &Context) -> String {
    let numeric = &context.numeric;
    let (decimal, group): (String, String) = (numeric.decimal.into(), numeric.group.into());
    let all: [&str; 5] = [&decimal, &group, &numeric.currency, &numeric.iso_currency, &numeric.dual_currency];
    format!("ARRAY[{}]", all.map(quote).join(", "))
}

/// PL/SQL that runs in the server has its own number for a failed conversion.
fn error_number(call: &PgCall, in_sql: u32) -> u32 {
    if call.context.in_sql { in_sql } else { 6502 }
}

fn replace_point(sql: String, from: char, to: char) -> String {
    if from == to {
        sql
    } else {
        format!("translate({sql}, {}, {})", quote(&format!("{from}{to}")), quote(&format!("{to}{from}")))
    }
}

pub(in crate::builtins) fn number_to_text(call: &PgCall) -> Result<String> {
    const PLAIN: &str = r"regexp_replace(trim_scale($1)::text, '^(-?)0\.', '\1.')";
    let width: i32 = if call.context.in_sql { 40 } else { 100 };
    let sql: String = call.fill(&match digits(&call.args[0]) {
        Some((whole, 0)) if whole < width => "trim_scale($1)::text".to_owned(),
        Some((whole, places)) if whole + places + 2 <= width => PLAIN.to_owned(),
        _ if width == 40 && can_repeat(call.sql(0)) => format!(
            "CASE WHEN length({PLAIN}) <= 40 THEN {PLAIN} WHEN abs($1) >= 1e-5 AND abs($1) < 1 THEN {} \
             ELSE upper(ltrim(to_char($1, '9.' || repeat('9', 34 - ($1 < 0)::int - (abs($1) >= 1e100 OR abs($1) < 1e-99)::int) || 'EEEE'))) END",
            PLAIN.replace("$1", "round($1, 39 - ($1 < 0)::int)")
        ),
        _ => format!("@number_text($1, {width})"),
    });
    Ok(replace_point(sql, '.', call.context.numeric.decimal))
}

pub(in crate::builtins) fn text_to_number(call: &PgCall) -> Result<String> {
    let text: String = replace_point(call.sql(0).to_owned(), call.context.numeric.decimal, '.');
    let number: u32 = error_number(call, 1722);
    if !can_repeat(&text) {
        return Ok(format!("{}({text}, {number})", call.fill("@text_number")));
    }
    let failure: String = raise(number, "the text is not a number", &text);
    let valid: &str = r"'^ *[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)? *$'";
    Ok(format!("CASE WHEN {text} ~ {valid} THEN {text}::numeric ELSE {failure} END"))
}

pub(in crate::builtins) fn write_number(call: &PgCall) -> Result<String> {
    let context: Cow<Context> = settings(call)?;
    let inline: Option<String> =
        call.constant_text(1).and_then(|mask| masks::number_template(&*NumberMask::get(mask).ok()?));
    Ok(match inline.filter(|_| can_repeat(call.sql(0))) {
        Some(template) => call.fill(&template),
        None => format!("{}, {})", call.fill("@write_number($1, $2"), symbols(&context)),
    })
}

pub(in crate::builtins) fn read_number(call: &PgCall) -> Result<String> {
    Ok(format!("{}, {}, {})", call.fill("@read_number($1, $2"), symbols(&*settings(call)?), error_number(call, 1722)))
}

/// The second argument, or the session's format.
fn date_mask(call: &PgCall, context: &Context, family: Family) -> String {
    call.args.get(1).map_or_else(|| quote(context.format_for(family)), |mask| mask.sql.clone())
}

fn zone_name(context: &Context) -> String {
    quote(&context.time_zone.to_string())
}

pub(in crate::builtins) fn write_date(call: &PgCall) -> Result<String> {
    let (context, family) = (settings(call)?, call.args[0].ty.family());
    let local: String = call.fill(if family == Family::TimestampTz { "($1 AT TIME ZONE $zone)" } else { "$1" });
    let constant = call.known_text(1, context.format_for(family)).and_then(|mask| DateMask::get(mask).ok());
    if let Some(mask) =
        constant.and_then(|mask| masks::date_mask(&mask, family != Family::Date, context.numeric.decimal))
    {
        return Ok(format!("to_char({local}, {})", quote(&mask)));
    }
    let zone: String = if family == Family::TimestampTz { zone_name(&context) } else { "NULL".into() };
    let (mask, radix) = (date_mask(call, &context, family), quote(&context.numeric.decimal.to_string()));
    Ok(format!(
        "{}({local}, {mask}, {}, {zone}, {radix}, {})",
        call.fill("@write_date"),
        family != Family::Date,
        context.week_starts_monday
    ))
}

pub(in crate::builtins) fn write_with_digits(call: &PgCall) -> Result<String> {
    let digits: i32 = call.constant_whole(2).ok_or_else(|| not_constant("a number of digits"))?;
    let text: String = with_fraction(call.context.format_for(call.args[0].ty.family()), digits as u8);
    let mask: PgArg = PgArg { sql: quote(&text), ty: Type::VARCHAR, constant: Some(Value::text(text)) };
    write_date(&PgCall { args: &[call.args[0].clone(), mask], ..*call })
}

pub(in crate::builtins) fn read_date(call: &PgCall, family: Family) -> Result<String> {
    let context: Cow<Context> = settings(call)?;
    let zone: String = if family == Family::TimestampTz { zone_name(&context) } else { "NULL".into() };
    let mask: String = date_mask(call, &context, family);
    let sql: String = format!(
        "{}, {mask}, {}, {zone}, {})",
        call.fill("@read_date($1"),
        family != Family::Date,
        context.week_starts_monday
    );
    Ok(if family == Family::TimestampTz { sql + " AT TIME ZONE 'UTC'" } else { sql })
}

pub(in crate::builtins) fn read_hex(call: &PgCall) -> Result<String> {
    Ok(call.fill(&format!("@read_hex($1, {})", error_number(call, 1465))))
}

pub(in crate::builtins) fn text_to_hex(call: &PgCall) -> Result<String> {
    let bytes: String = if call.context.in_sql { call.fill("convert_to($1, $charset)") } else { read_hex(call)? };
    Ok(format!("upper(encode({bytes}, 'hex'))"))
}

pub(in crate::builtins) fn change_width(call: &PgCall, widen: bool) -> String {
    let (narrow, wide): (String, String) = width_pairs().unzip();
    let (from, to) = if widen { (narrow, wide) } else { (wide, narrow) };
    format!("translate({}, {}, {})", call.sql(0), quote(&from), quote(&to))
}

/// PostgreSQL has no SHA-1 without an extension.
pub(in crate::builtins) fn standard_hash(call: &PgCall) -> Result<String> {
    let bytes: &str = match call.args[0].ty.family() {
        Family::Text => "convert_to($1, $charset)",
        Family::Number => "@number_bytes($1)",
        Family::Raw => "$1",
        _ => return Err(Error::unsupported("STANDARD_HASH of a date or a binary float over columns on PostgreSQL")),
    };
    let method: String = call.known_text(1, "SHA1").ok_or_else(|| not_constant("a hash method"))?.to_ascii_lowercase();
    match method.as_str() {
        "md5" => Ok(call.fill(&format!("decode(md5({bytes}), 'hex')"))),
        "sha256" | "sha384" | "sha512" => Ok(call.fill(&format!("{method}({bytes})"))),
        _ => {
            Err(Error::unsupported(format_args!("the hash {} over columns on PostgreSQL", method.to_ascii_uppercase())))
        }
    }
}

/// USERENV or SYS_CONTEXT. Code that stays in the server, such as a trigger, must see whoever runs it.
pub(in crate::builtins) fn userenv(call: &PgCall) -> Result<String> {
    let args: Option<Vec<Value>> = call.args.iter().map(|arg| arg.constant.clone()).collect();
    let args: Vec<Value> = args.ok_or_else(|| not_constant("a parameter of USERENV"))?;
    let builtin =
        find(if args.len() == 1 { "USERENV" } else { "SYS_CONTEXT" }).ok_or_else(|| not_constant("USERENV"))?;
    let value: Value = builtin.call(call.context, &args)?;
    Ok(match call.constant_text(args.len().min(2) - 1).unwrap_or_default().to_ascii_uppercase().as_str() {
        // It can change while the text is kept. A trigger's text belongs to no session.
        label if Context::label_position(label).is_some() && call.context.session_id != 0 => {
            return Err(Error::unsupported(format_args!("USERENV's {label} in code that runs inside PostgreSQL")));
        }
        _ if value.is_null() => "NULL::text".into(),
        "SESSION_USER" | "CURRENT_USER" => USER.into(),
        "SESSIONID" | "SID" => "pg_backend_pid()::text".into(),
        _ => quote(value.as_text().unwrap_or_default()) + "::text",
    })
}

/// Whether TO_NUMBER without a mask takes the text, as 1 or 0.
pub fn is_number(call: &PgCall) -> Option<String> {
    let [_, value] = call.args else { return None };
    let point: char = call.context.numeric.decimal;
    let pattern: String =
        super::quote(&format!("^ *[-+]?([0-9]+[{point}]?[0-9]*|[{point}][0-9]+)([eE][-+]?[0-9]+)? *$"));
    let applies: bool = call.constant_text(0) == Some("TO_NUMBER") && value.ty.family() == Family::Text;
    applies.then(|| format!("coalesce({} ~ {pattern}, true)::int::numeric", value.sql))
}
