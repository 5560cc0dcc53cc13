//! Reading and writing JSON. PostgreSQL's own functions are strict about its syntax, so these have no form there.

use super::arguments::Arguments;
use super::signature::{ANY, BOOLEAN, TEXT, takes};
use super::{Builtin, function};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::format::date::DateMask;
use crate::format::json::{Json, Path, quoted};
use crate::value::Value;

/// After the document and the path come the wrapper, and then for ON EMPTY and for ON ERROR `FAIL`, or `GIVE` and a value.
const LOOKUP: &[&crate::types::Type] = &[TEXT; 7];

pub(super) static FUNCTIONS: &[Builtin] = &[
    function("JSON_VALUE", |_, args| lookup(args, scalar_at), &[takes(LOOKUP, TEXT).needs(2)]).seeing_nulls(),
    function("JSON_QUERY", |_, args| lookup(args, fragment_at), &[takes(LOOKUP, TEXT).needs(2)]).seeing_nulls(),
    function("JSON_EXISTS", exists, &[takes(LOOKUP, BOOLEAN).needs(2)]).seeing_nulls(),
    function("IS JSON", is_json, &[takes(&[TEXT], BOOLEAN)]),
    function("json scalar", scalar, &[takes(&[ANY], TEXT)]),
    function("json object", |_, args| container(args, true), &[takes(&[TEXT], TEXT).repeating()]).seeing_nulls(),
    function("json array", |_, args| container(args, false), &[takes(&[TEXT], TEXT).repeating()]).seeing_nulls(),
];

const NOTHING_FOUND: u32 = 40462;

fn nothing_found() -> Error {
    Error::new(NOTHING_FOUND, "the JSON path leads to nothing")
}

fn lookup(args: &[Value], result: fn(&[&Json], &str) -> Result<Value>) -> Result<Value> {
    let path: Path = Path::parse(args.text_or(1, "")?)?;
    if args[0].is_null() {
        return Ok(Value::Null);
    }
    let wrapper: &str = args.text_or(2, "WITHOUT")?;
    Json::parse(args.text(0)?).and_then(|document: Json| result(&path.select(&document), wrapper)).or_else(
        |error: Error| {
            let reaction: usize = if error.number() == NOTHING_FOUND { 3 } else { 5 };
            if args.text_or(reaction, "GIVE")? == "FAIL" {
                Err(error)
            } else {
                args.text_or(reaction + 1, "").map(Value::text)
            }
        },
    )
}

fn scalar_at(found: &[&Json], _: &str) -> Result<Value> {
    match found {
        [] => Err(nothing_found()),
        [Json::Null] => Ok(Value::Null),
        [Json::Text(text)] => Ok(Value::text(text.as_str())),
        [only] if only.is_scalar() => Ok(Value::text(only.to_string())),
        [_] => Err(Error::new(40456, "the JSON path leads to an array or an object")),
        _ => Err(Error::new(40470, "the JSON path leads to several values")),
    }
}

fn fragment_at(found: &[&Json], wrapper: &str) -> Result<Value> {
    match (found, wrapper) {
        ([], _) => Err(nothing_found()),
        ([only], "WITHOUT" | "CONDITIONAL") if !only.is_scalar() => Ok(Value::text(only.to_string())),
        (_, "WITHOUT") => Err(Error::new(40480, "what the JSON path leads to needs WITH WRAPPER")),
        _ => Ok(Value::text(format!("[{}]", found.iter().map(ToString::to_string).collect::<Vec<String>>().join(",")))),
    }
}

fn exists(_: &Context, args: &[Value]) -> Result<Value> {
    let found: Value = lookup(args, |found: &[&Json], _| Ok(Value::text(if found.is_empty() { "" } else { "true" })))?;
    Ok(if args[0].is_null() { Value::Null } else { (!found.is_null()).into() })
}

fn is_json(_: &Context, args: &[Value]) -> Result<Value> {
    Ok(Json::parse(args.text(0)?).is_ok_and(|document: Json| !document.is_scalar()).into())
}

fn scalar(context: &Context, args: &[Value]) -> Result<Value> {
    let time = |mask: &str| match args[0].moment(None) {
        Some(moment) => DateMask::get(&format!("YYYY-MM-DD\"T\"HH24:MI:SS{mask}"))?.write(moment, context),
        None => args[0].to_text(context),
    };
    Ok(Value::text(match &args[0] {
        Value::Number(number) => number.to_string(),
        Value::Float(float) if float.is_finite() => float.to_string(),
        Value::Double(double) if double.is_finite() => double.to_string(),
        Value::Boolean(truth) => truth.to_string(),
        Value::IntervalYm(_) | Value::IntervalDs(_) => return Err(Error::unsupported("intervals in JSON")),
        Value::Timestamp(_) => quoted(&time(".FF")?),
        Value::TimestampTz(_) => quoted(&time(".FFTZH:TZM")?),
        _ => quoted(&time("")?),
    }))
}

/// The first argument is what stands for NULL, if anything does. Values are JSON already.
fn container(args: &[Value], has_keys: bool) -> Result<Value> {
    let mut parts: Vec<String> = Vec::new();
    for member in args[1..].chunks_exact(1 + usize::from(has_keys)) {
        match member.text_or(member.len() - 1, args.text_or(0, "")?)? {
            _ if has_keys && member[0].is_null() => return Err(Error::new(40595, "the key of a JSON object is NULL")),
            "" => {}
            value if has_keys => parts.push(format!("{}:{value}", quoted(member.text(0)?))),
            value => parts.push(value.into()),
        }
    }
    Ok(Value::text(if has_keys { format!("{{{}}}", parts.join(",")) } else { format!("[{}]", parts.join(",")) }))
}
