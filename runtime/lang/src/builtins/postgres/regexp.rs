//! The REGEXP_ functions. A pattern is translated here if it is constant, and by a helper if it is not.

use super::{PgCall, quote};
use crate::error::{Error, Result};
use crate::format::pattern::{Dialect, Flags, has_one_reading, translate};

/// The text to search, under a collation that knows letters beyond ASCII.
const TEXT: &str = r#"$1 COLLATE "default""#;

/// Fills a template in which `PATTERN` stands for the second argument with the flags at `flags`.
fn with_pattern(call: &PgCall, flags: usize, template: &str) -> Result<String> {
    // REGEXP_LIKE asks only whether there is a match.
    if !template.starts_with("TEXT ~") && call.constant_text(1).is_some_and(|pattern: &str| !has_one_reading(pattern)) {
        return Err(Error::unsupported(
            "a pattern with a lazy quantifier or with choices that overlap, inside PostgreSQL",
        ));
    }
    let pattern: String = match (call.constant_text(1), call.known_text(flags, "")) {
        (Some(pattern), Some(flags)) => quote(&translate(pattern, Flags::parse(flags)?, Dialect::Postgres)?),
        _ => call.fill(&format!("@pattern($2, ${}[''])", flags + 1)),
    };
    let (before, after) = template.split_once("PATTERN").unwrap_or((template, ""));
    Ok(call.fill(&before.replace("TEXT", TEXT)) + &pattern + &call.fill(after))
}

pub(in crate::builtins) fn like(call: &PgCall) -> Result<String> {
    with_pattern(call, 2, r#"TEXT ~ PATTERN COLLATE "default""#)
}

pub(in crate::builtins) fn count(call: &PgCall) -> Result<String> {
    with_pattern(call, 3, "@regexp_count(TEXT, PATTERN, #3[1])::numeric")
}

pub(in crate::builtins) fn instr(call: &PgCall) -> Result<String> {
    with_pattern(call, 5, "@regexp_instr(TEXT, PATTERN, #3[1], #4[1], #5[0], #7[0])::numeric")
}

pub(in crate::builtins) fn substr(call: &PgCall) -> Result<String> {
    with_pattern(call, 4, r#"@regexp_substr(TEXT, PATTERN, #3[1], #4[1], #6[0]) COLLATE "C""#)
}

pub(in crate::builtins) fn replace(call: &PgCall) -> Result<String> {
    let plain: bool = call.constant_text(1).is_some()
        && call.known_text(2, "").is_some_and(|replacement| !replacement.contains(r"\&"))
        && (call.known_whole(3, 1), call.known_whole(4, 0)) == (Some(1), Some(0));
    with_pattern(
        call,
        5,
        match plain {
            true => r#"nullif(regexp_replace(TEXT, PATTERN, $3[''] COLLATE "default", 'g'), '') COLLATE "C""#,
            false => r#"@regexp_replace(TEXT, PATTERN, $3[''] COLLATE "default", #4[1], #5[0]) COLLATE "C""#,
        },
    )
}
