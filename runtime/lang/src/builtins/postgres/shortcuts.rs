//! Simpler SQL for calls whose constants or declared types rule out the hard cases.

use super::template::can_repeat;
use super::{PgArg, PgCall, type_name};
use crate::builtins::like::check_escape;
use crate::error::Result;
use crate::types::{Family, Type};
use crate::value::Value;

/// The most digits that a number can have before its point, and after it.
pub(super) fn digits(arg: &PgArg) -> Option<(i32, i32)> {
    match (&arg.constant, &arg.ty) {
        (Some(Value::Number(number)), _) => Some((number.whole_digits().unwrap_or(0).max(0), number.parts().1.max(0))),
        (_, &Type::Number(Some((precision, scale)))) => {
            Some(((i32::from(precision) - i32::from(scale)).max(0), scale.max(0).into()))
        }
        (_, Type::Integer(..)) => Some((10, 0)),
        _ => None,
    }
}

pub(in crate::builtins) fn exact_sum(call: &PgCall, sign: char) -> Option<String> {
    let (a, b) = (digits(&call.args[0])?, digits(&call.args[1])?);
    (a.0.max(b.0) + a.1.max(b.1) < 38).then(|| format!("{} {sign} {}", call.sql(0), call.sql(1)))
}

pub(in crate::builtins) fn exact_product(call: &PgCall) -> Option<String> {
    let (a, b) = (digits(&call.args[0])?, digits(&call.args[1])?);
    (a.0 + b.0 + a.1 + b.1 <= 38).then(|| call.fill("$1 * $2"))
}

pub(in crate::builtins) fn modulo(call: &PgCall) -> Option<String> {
    (!call.constant(1)?.as_number()?.is_zero()).then(|| call.fill("mod($1, $2)"))
}

/// A small mask looks at the low bits only.
pub(in crate::builtins) fn bitand(call: &PgCall) -> Option<String> {
    (call.constant_whole(1)? >= 0).then(|| call.fill("(mod(trunc($1), 4294967296)::bigint & #2)::numeric"))
}

pub(in crate::builtins) fn substr(call: &PgCall) -> Option<String> {
    let start: i32 = Some(call.constant_whole(1)?).filter(|&start| start >= 0)?.max(1);
    let length: &str = match call.known_whole(2, 0) {
        _ if call.args.len() == 2 => "",
        Some(0..) => ", #3",
        _ => ", greatest(#3, 0)",
    };
    Some(call.fill(&format!("nullif(substr($1, {start}{length}), '')")))
}

pub(in crate::builtins) fn instr(call: &PgCall) -> Option<String> {
    (call.constant_whole(2)? == 1 && call.known_whole(3, 1)? == 1).then(|| call.fill("strpos($1, $2)::numeric"))
}

pub(in crate::builtins) fn trim(call: &PgCall, function: &str) -> Option<String> {
    (call.known_text(1, " ")?.chars().count() == 1).then(|| call.fill(&format!("nullif({function}($1, $2[' ']), '')")))
}

pub(in crate::builtins) fn like(call: &PgCall) -> Option<String> {
    check_escape(call.constant_text(1)?, call.constant_text(2)?).ok().map(|_| call.fill("$1 LIKE $2 ESCAPE $3"))
}

pub(in crate::builtins) fn raw_length(call: &PgCall) -> Result<String> {
    Ok(call.fill("length($1)::numeric"))
}

/// PostgreSQL's `greatest` and `least` pass over NULLs, and order text by the locale.
pub(in crate::builtins) fn extreme(call: &PgCall, function: &str) -> String {
    let family: Family = call.args[0].ty.family();
    let collation: &str = if family == Family::Text { r#" COLLATE "C""# } else { "" };
    let all: Vec<String> = call.args.iter().map(|arg| format!("{}{collation}", arg.sql)).collect();
    if !call.args.iter().all(|arg| can_repeat(&arg.sql)) {
        return format!("{}(ARRAY[{}]::{}[])", call.fill(&format!("@{function}")), all.join(", "), type_name(family));
    }
    let nullable: Vec<&str> =
        call.args.iter().filter(|arg| arg.constant.is_none()).map(|arg| arg.sql.as_str()).collect();
    let pick: String = format!("{function}({})", all.join(", "));
    if nullable.is_empty() { pick } else { format!("CASE WHEN num_nulls({}) = 0 THEN {pick} END", nullable.join(", ")) }
}
