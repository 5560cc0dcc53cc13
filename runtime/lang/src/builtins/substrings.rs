//! Lengths, parts and positions of text, counted in characters or in bytes of the database's character set.

use ecow::EcoString;

use super::arguments::{Arguments, count};
use super::postgres::{byte_length, shortcuts};
use super::signature::{NUMBER, Overload, TEXT, part_of_first, takes};
use super::{Builtin, Quick, function};
use crate::context::Context;
use crate::error::Result;
use crate::types::Type;
use crate::value::Value;

const LENGTH: Overload = takes(&[TEXT], NUMBER).sql("length($1)::numeric");

const SUBSTR: &[Overload] = &[takes(&[TEXT, NUMBER, NUMBER], TEXT).needs(2).or(shortcuts::substr).sql(
    "nullif(substr($1, CASE WHEN #2 >= 0 THEN greatest(#2, 1) WHEN length($1) + #2 >= 0 THEN length($1) + #2 + 1 END, \
     greatest(#3[1073741823], 0)), '')",
)];

const INSTR: &[Overload] = &[
    takes(&[TEXT, TEXT], NUMBER).sql("strpos($1, $2)::numeric"),
    takes(&[TEXT, TEXT, NUMBER, NUMBER], NUMBER)
        .needs(3)
        .sql("@instr($1, $2, #3, #4[1])::numeric")
        .or(shortcuts::instr),
];

pub(super) static FUNCTIONS: &[Builtin] = &[
    function("LENGTH", length, &[LENGTH, takes(&[&Type::Blob], NUMBER).built(shortcuts::raw_length)])
        .quick_as(Quick::Measure(characters))
        .named(&["CH"]),
    function("LENGTHC", length, &[LENGTH]),
    function("LENGTH4", length, &[LENGTH]),
    function(
        "LENGTH2",
        |_, args| Ok(count(args.text(0)?.encode_utf16().count())),
        &[takes(&[TEXT], NUMBER).sql(r"length(regexp_replace($1, '[\U00010000-\U0010FFFF]', '..', 'g'))::numeric")],
    ),
    function(
        "LENGTHB",
        |context, args| Ok(count(context.charset.byte_length(args.text(0)?))),
        &[takes(&[TEXT], NUMBER).built(|call| Ok(format!("{}::numeric", byte_length(call.sql(0), call.context))))],
    )
    .session(),
    function("SUBSTR", substr, SUBSTR)
        .quick_as(Quick::Part(part))
        .typed_by(part_of_first)
        .named(&["STR1", "POS", "LEN"]),
    function("SUBSTRC", substr, SUBSTR).typed_by(part_of_first),
    function("SUBSTR4", substr, SUBSTR).typed_by(part_of_first),
    function(
        "SUBSTRB",
        substrb,
        &[takes(&[TEXT, NUMBER, NUMBER], TEXT).needs(2).sql("@substrb($1, #2, #3[1073741823], $charset)")],
    )
    .session()
    .typed_by(part_of_first),
    function("INSTR", instr, INSTR).named(&["STR1", "STR2", "POS", "NTH"]),
    function("INSTRC", instr, INSTR),
    function("INSTR4", instr, INSTR),
    function(
        "INSTRB",
        instrb,
        &[takes(&[TEXT, TEXT, NUMBER, NUMBER], NUMBER)
            .needs(2)
            .sql("@instrb($1, $2, #3[1], #4[1], $charset)::numeric")],
    )
    .session(),
];

fn length(_: &Context, args: &[Value]) -> Result<Value> {
    if let [Value::Raw(bytes)] = args {
        return Ok(count(bytes.len()));
    }
    args.text(0).map(characters).map(count)
}

fn characters(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.chars().count() }
}

/// The byte at which the character of this index starts, or the end of the text.
#[inline]
fn offset(text: &str, index: usize) -> usize {
    let near: usize = index.min(text.len());
    if text.as_bytes()[..near].is_ascii() {
        near
    } else {
        text.char_indices().nth(index).map_or(text.len(), |(at, _)| at)
    }
}

/// The index, from 0, of a position that counts from 1 or back from the end.
#[inline]
fn start_index(position: i64, length: impl FnOnce() -> usize) -> Option<usize> {
    if position < 0 {
        length().checked_sub(position.unsigned_abs() as usize)
    } else {
        Some(position.max(1) as usize - 1)
    }
}

fn substr(_: &Context, args: &[Value]) -> Result<Value> {
    let count: Option<i64> = (args.len() > 2).then(|| args.whole(2)).transpose()?;
    Ok(part(args.text(0)?, args.whole(1)?, count).map_or(Value::Null, Value::text))
}

/// `None` if there is nothing there.
fn part(text: &str, position: i64, count: Option<i64>) -> Option<&str> {
    let rest: &str = &text[offset(text, start_index(position, || characters(text))?)..];
    let part: &str = count.map_or(rest, |count: i64| &rest[..offset(rest, count.max(0) as usize)]);
    (!part.is_empty()).then_some(part)
}

/// The bytes of a character that is cut become blanks.
fn substrb(context: &Context, args: &[Value]) -> Result<Value> {
    let text: &str = args.text(0)?;
    let Some(start) = start_index(args.whole(1)?, || context.charset.byte_length(text)) else { return Ok(Value::Null) };
    let end: usize = start + args.whole_or(2, i32::MAX.into())?.max(0) as usize;
    let (mut part, mut at): (EcoString, usize) = (EcoString::new(), 0);
    for character in text.chars() {
        let width: usize = context.charset.width(character);
        match (at + width).min(end).saturating_sub(at.max(start)) {
            kept if kept == width => part.push(character),
            kept => part.extend(std::iter::repeat_n(' ', kept)),
        }
        at += width;
    }
    Ok(Value::text(part))
}

fn instr(_: &Context, args: &[Value]) -> Result<Value> {
    search(args, |text: &str| text.chars().count(), offset)
}

fn instrb(context: &Context, args: &[Value]) -> Result<Value> {
    let locate = |text: &str, index: usize| {
        let mut bytes: usize = 0;
        let reached = |character: char| {
            bytes += context.charset.width(character);
            bytes > index
        };
        text.find(reached).unwrap_or(text.len())
    };
    search(args, |text: &str| context.charset.byte_length(text), locate)
}

/// Occurrences may overlap. A negative position searches backward from there.
fn search(args: &[Value], measure: impl Fn(&str) -> usize, locate: impl Fn(&str, usize) -> usize) -> Result<Value> {
    let (text, wanted, position, nth) = (args.text(0)?, args.text(1)?, args.whole_or(2, 1)?, args.whole_or(3, 1)?);
    if nth < 1 {
        return Err(args.number(3)?.outside_domain());
    }
    let Some(start) = start_index(position, || measure(text)).filter(|_| position != 0) else { return Ok(count(0)) };
    let start: usize = locate(text, start);
    let found: Option<usize> = if position > 0 {
        let find = |from: usize| Some(from + text.get(from..)?.find(wanted)?);
        let next = |&at: &usize| find(at + text[at..].chars().next()?.len_utf8());
        std::iter::successors(find(start), next).nth(nth as usize - 1)
    } else {
        (0..=start)
            .rev()
            .filter(|&at| text.get(at..).is_some_and(|rest| rest.starts_with(wanted)))
            .nth(nth as usize - 1)
    };
    Ok(count(found.map_or(0, |at: usize| measure(&text[..at]) + 1)))
}
