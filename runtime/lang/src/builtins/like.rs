//! The LIKE condition.

use super::arguments::Arguments;
use super::postgres::shortcuts;
use super::signature::{BOOLEAN, TEXT, takes};
use super::{Builtin, function};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::value::Value;

pub(super) static FUNCTIONS: &[Builtin] = &[function(
    "LIKE",
    like,
    &[
        takes(&[TEXT, TEXT], BOOLEAN).sql("$1 LIKE $2 ESCAPE ''"),
        takes(&[TEXT, TEXT, TEXT], BOOLEAN).sql("$1 LIKE @like_pattern($2, $3) ESCAPE $3").or(shortcuts::like),
    ],
)];

fn like(_: &Context, args: &[Value]) -> Result<Value> {
    let pattern: &str = args.text(1)?;
    let escape: Option<char> = if args.len() > 2 { Some(check_escape(pattern, args.text(2)?)?) } else { None };
    Ok(matches(args.text(0)?, pattern, escape).into())
}

/// The escape character, if the pattern uses it only before a wildcard or itself.
pub(super) fn check_escape(pattern: &str, escape: &str) -> Result<char> {
    let escape: char = escape.parse().map_err(|_| Error::new(1425, "ESCAPE takes exactly one character"))?;
    let mut rest = pattern.chars();
    while rest.any(|character| character == escape) {
        if !rest.next().is_some_and(|next| matches!(next, '%' | '_') || next == escape) {
            return Err(Error::new(1424, "the escape character must stand before %, _ or itself"));
        }
    }
    Ok(escape)
}

/// Only the last `%` is ever tried again, so the time is at most the product of the lengths.
fn matches(text: &str, pattern: &str, escape: Option<char>) -> bool {
    let (mut text, mut pattern) = (text.chars(), pattern.chars());
    let mut retry: Option<(std::str::Chars, std::str::Chars)> = None;
    loop {
        let fits: bool = match pattern.next() {
            Some(mark) if Some(mark) == escape => text.next() == pattern.next(),
            Some('%') if pattern.as_str().is_empty() => return true,
            Some('%') => {
                retry = Some((text.clone(), pattern.clone()));
                true
            }
            Some('_') => text.next().is_some(),
            Some(literal) => text.next() == Some(literal),
            None if text.as_str().is_empty() => return true,
            None => false,
        };
        if !fits {
            let Some((later, after_wildcard)) = &mut retry else { return false };
            if later.next().is_none() {
                return false;
            }
            (text, pattern) = (later.clone(), after_wildcard.clone());
        }
    }
}
