//! The REGEXP_ functions. Oracle's patterns are translated for the `regex` crate, or for PostgreSQL.

use std::rc::Rc;

use regex::{Captures, Regex};

use super::arguments::{Arguments, count};
use super::postgres::regexp as sql;
use super::signature::{BOOLEAN, NUMBER, TEXT, grown_from_first, part_of_first, takes};
use super::{Builtin, function};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::format::Recent;
use crate::format::pattern::{Dialect, Flags, translate};
use crate::value::Value;

pub(super) static FUNCTIONS: &[Builtin] = &[
    function("REGEXP_LIKE", like, &[takes(&[TEXT, TEXT, TEXT], BOOLEAN).needs(2).built(sql::like)]).seeing_nulls(),
    function("REGEXP_COUNT", occurrences, &[takes(&[TEXT, TEXT, NUMBER, TEXT], NUMBER).needs(2).built(sql::count)])
        .seeing_nulls(),
    function(
        "REGEXP_INSTR",
        instr,
        &[takes(&[TEXT, TEXT, NUMBER, NUMBER, NUMBER, TEXT, NUMBER], NUMBER).needs(2).built(sql::instr)],
    )
    .seeing_nulls(),
    function(
        "REGEXP_SUBSTR",
        substr,
        &[takes(&[TEXT, TEXT, NUMBER, NUMBER, TEXT, NUMBER], TEXT).needs(2).built(sql::substr)],
    )
    .seeing_nulls()
    .typed_by(part_of_first)
    .named(&["SRCSTR", "PATTERN", "POSITION", "OCCURRENCE", "MODIFIER", "SUBEXPRESSION"]),
    function(
        "REGEXP_REPLACE",
        replace,
        &[takes(&[TEXT, TEXT, TEXT, NUMBER, NUMBER, TEXT], TEXT).needs(2).built(sql::replace)],
    )
    .seeing_nulls()
    .typed_by(grown_from_first)
    .named(&["SRCSTR", "PATTERN", "REPLACESTR", "POSITION", "OCCURRENCE", "MODIFIER"]),
];

/// The text and pattern of a call, and the byte at which matching starts.
struct Search<'a> {
    text: &'a str,
    start: usize,
    regex: Rc<Regex>,
}

impl<'a> Search<'a> {
    /// `None` if an argument is NULL that makes the result NULL: any but the flags and those `optional`.
    fn new(
        args: &'a [Value],
        position: Option<usize>,
        flags: usize,
        optional: Option<usize>,
    ) -> Result<Option<Search<'a>>> {
        thread_local!(static PATTERNS: Recent<Regex> = const { Recent::new() });
        if args.iter().enumerate().any(|(index, arg)| arg.is_null() && index != flags && Some(index) != optional) {
            return Ok(None);
        }
        let (text, pattern, flags) = (args.text(0)?, args.text(1)?, args.text_or(flags, "")?);
        let parsed = Flags::parse(flags)?;
        let compile = |_: &str| {
            let invalid = |_| Error::new(12726, format!("'{pattern}' is not a regular expression that can be run"));
            Regex::new(&translate(pattern, parsed, Dialect::Rust)?).map_err(invalid)
        };
        let regex: Rc<Regex> = PATTERNS.with(|known| known.get(&[flags, pattern].join("/"), compile))?;
        let position: usize = position.map_or(Ok(1), |index| at_least(args, index, 1))?;
        let start: usize =
            text.char_indices().nth(position - 1).map_or(text.len() + usize::from(position > 1), |(at, _)| at);
        Ok(Some(Search { text, start, regex }))
    }

    /// An empty match may follow another match directly, as it does not for the iterators of `regex`.
    fn matches(&self) -> impl Iterator<Item = Captures<'a>> {
        let rest: Option<&'a str> = self.text.get(self.start..);
        let find = move |from: usize| {
            rest.filter(|rest| from <= rest.len()).and_then(|rest| self.regex.captures_at(rest, from))
        };
        std::iter::successors(find(0), move |previous: &Captures| {
            let whole = previous.get_match();
            let step: usize = if whole.is_empty() { rest?[whole.end()..].chars().next()?.len_utf8() } else { 0 };
            find(whole.end() + step)
        })
    }
}

/// A numeric argument whose default is also its least value.
fn at_least(args: &[Value], index: usize, least: i64) -> Result<usize> {
    let value: i64 = args.whole_or(index, least)?;
    if value < least { Err(args.number(index)?.outside_domain()) } else { Ok(value as usize) }
}

fn like(_: &Context, args: &[Value]) -> Result<Value> {
    Ok(Search::new(args, None, 2, None)?.map_or(Value::Null, |search| search.regex.is_match(search.text).into()))
}

fn occurrences(_: &Context, args: &[Value]) -> Result<Value> {
    Ok(Search::new(args, Some(2), 3, None)?.map_or(Value::Null, |search| count(search.matches().count())))
}

fn instr(_: &Context, args: &[Value]) -> Result<Value> {
    let Some(search) = Search::new(args, Some(2), 5, None)? else { return Ok(Value::Null) };
    let (nth, after, group) = (at_least(args, 3, 1)?, at_least(args, 4, 0)? > 0, at_least(args, 6, 0)?);
    let Some(found) = search.matches().nth(nth - 1).and_then(|groups| groups.get(group)) else { return Ok(count(0)) };
    Ok(count(search.text[..search.start + if after { found.end() } else { found.start() }].chars().count() + 1))
}

fn substr(_: &Context, args: &[Value]) -> Result<Value> {
    let Some(search) = Search::new(args, Some(2), 4, None)? else { return Ok(Value::Null) };
    let (nth, group) = (at_least(args, 3, 1)?, at_least(args, 5, 0)?);
    let found = search.matches().nth(nth - 1).and_then(|groups| groups.get(group));
    Ok(found.map_or(Value::Null, |found| Value::text(found.as_str())))
}

fn replace(_: &Context, args: &[Value]) -> Result<Value> {
    if let [text, Value::Null, rest @ ..] = args {
        return Ok(if rest.iter().skip(1).take(2).any(Value::is_null) { Value::Null } else { text.clone() });
    }
    let Some(search) = Search::new(args, Some(3), 5, Some(2))? else { return Ok(Value::Null) };
    let (replacement, nth) = (args.text_or(2, "")?, at_least(args, 4, 0)?);
    let (mut result, mut copied): (String, usize) = (String::new(), 0);
    for groups in search.matches().skip(nth.saturating_sub(1)).take(if nth == 0 { usize::MAX } else { 1 }) {
        result += &search.text[copied..search.start + groups.get_match().start()];
        expand(&mut result, replacement, &groups);
        copied = search.start + groups.get_match().end();
    }
    Ok(Value::text(result + &search.text[copied..]))
}

/// `\1` to `\9` stand for groups, and `\\` for a backslash.
fn expand(result: &mut String, replacement: &str, groups: &Captures) {
    let mut rest = replacement.chars().peekable();
    while let Some(character) = rest.next() {
        match rest
            .next_if(|next| character == '\\' && matches!(next, '1'..='9' | '\\'))
            .and_then(|next| next.to_digit(10))
        {
            Some(group) => result.push_str(groups.get(group as usize).map_or("", |found| found.as_str())),
            None => result.push(character),
        }
    }
}
