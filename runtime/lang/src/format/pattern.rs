//! Translates Oracle's regular expressions: POSIX's extended syntax with a few of Perl's escapes.

use std::str::Chars;

use crate::error::{Error, Result};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Dialect {
    Rust,
    Postgres,
}

/// The match parameter of a REGEXP_ function.
#[derive(Clone, Copy, Default)]
pub(crate) struct Flags {
    ignore_case: bool,
    dot_matches_newline: bool,
    multiline: bool,
    ignore_space: bool,
}

impl Flags {
    pub(crate) fn parse(letters: &str) -> Result<Flags> {
        let mut flags = Flags::default();
        for letter in letters.chars() {
            match letter {
                'i' | 'c' => flags.ignore_case = letter == 'i',
                'n' => flags.dot_matches_newline = true,
                'm' => flags.multiline = true,
                'x' => flags.ignore_space = true,
                _ => return Err(Error::new(1760, format!("'{letter}' is not a match parameter"))),
            }
        }
        Ok(flags)
    }

    fn prefix(self, dialect: Dialect) -> String {
        let case: &str = if self.ignore_case { "i" } else { "" };
        let lines: &str = match (dialect, self.multiline) {
            (Dialect::Rust, true) => "sm",
            (Dialect::Postgres, true) => "w",
            (_, false) => "s",
        };
        format!("(?{case}{lines})")
    }
}

fn push_literal(out: &mut String, character: char) {
    out.extend(r"\.+*?()|[]{}^$-&~".contains(character).then_some('\\'));
    out.push(character);
}

pub(crate) fn translate(pattern: &str, flags: Flags, dialect: Dialect) -> Result<String> {
    let mut out: String = flags.prefix(dialect);
    let mut rest: Chars = pattern.chars();
    let (mut depth, mut repeatable): (u32, bool) = (0, false);
    while let Some(character) = rest.next() {
        match character {
            _ if flags.ignore_space && character.is_ascii_whitespace() => continue,
            // Oracle ignores a quantifier that has nothing to repeat.
            '*' | '+' | '?' if !repeatable => continue,
            '.' if !flags.dot_matches_newline => out.push_str(r"[^\n]"),
            '[' => bracket(&mut out, &mut rest, dialect)?,
            '\\' => escape(&mut out, rest.next(), dialect)?,
            '{' if repeatable && is_bound(rest.as_str()) => {
                out.push('{');
                out.extend(rest.by_ref().take_while(|&next| next != '}').chain(['}']));
            }
            '(' | ')' => {
                depth = depth.checked_add_signed(if character == '(' { 1 } else { -1 }).ok_or_else(unbalanced)?;
                out.push(character);
            }
            '.' | '*' | '+' | '?' | '|' | '^' | '$' => out.push(character),
            _ => push_literal(&mut out, character),
        }
        repeatable = !matches!(character, '(' | '|' | '^');
    }
    if depth == 0 { Ok(out) } else { Err(unbalanced()) }
}

fn unbalanced() -> Error {
    Error::new(12725, "the parentheses of the regular expression do not pair up")
}

/// Whether the text after a brace is `m}`, `m,}` or `m,n}`.
fn is_bound(text: &str) -> bool {
    let digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    let Some((bound, _)) = text.split_once('}') else { return false };
    let (least, most) = bound.split_once(',').unwrap_or((bound, ""));
    !least.is_empty() && digits(least) && digits(most)
}

fn escape(out: &mut String, escaped: Option<char>, dialect: Dialect) -> Result<()> {
    match (escaped, dialect) {
        (Some('1'..='9'), _) => return Err(Error::unsupported("a back reference inside a regular expression")),
        (Some('d'), _) => out.push_str("[0-9]"),
        (Some('D'), _) => out.push_str("[^0-9]"),
        (Some(class @ ('w' | 'W' | 's' | 'S' | 'A')), _) => out.extend(['\\', class]),
        (Some('z' | 'Z'), Dialect::Rust) => out.push_str(r"\z"),
        (Some('z' | 'Z'), Dialect::Postgres) => out.push_str(r"\Z"),
        (Some(literal), _) => push_literal(out, literal),
        (None, _) => {}
    }
    Ok(())
}

/// POSIX's classes, and their members beyond ASCII too.
const CLASSES: [(&str, &str); 12] = [
    ("alnum", r"\p{Alphabetic}0-9"),
    ("alpha", r"\p{Alphabetic}"),
    ("blank", r"\t\p{Zs}"),
    ("cntrl", r"\p{Cc}"),
    ("digit", "0-9"),
    ("graph", r"[^\s\p{Cc}]"),
    ("lower", r"\p{Lowercase}"),
    ("print", r"\P{Cc}"),
    ("punct", r"[:punct:]\p{P}"),
    ("space", r"\s"),
    ("upper", r"\p{Uppercase}"),
    ("xdigit", "[:xdigit:]"),
];

/// Inside brackets a backslash is an ordinary character, and so is a `]` that comes first.
fn bracket(out: &mut String, rest: &mut Chars, dialect: Dialect) -> Result<()> {
    let unclosed = || Error::new(12726, "a bracket of the regular expression is not closed");
    out.push('[');
    if rest.as_str().starts_with('^') {
        out.extend(rest.next());
    }
    let mut first: bool = true;
    loop {
        let character: char = rest.next().ok_or_else(unclosed)?;
        let after: &str = rest.as_str();
        match character {
            ']' if !first => break,
            '[' if after.starts_with(['=', '.']) && (after.contains("=]") || after[1..].contains(".]")) => {
                return Err(Error::unsupported("equivalence classes and collating elements in a regular expression"));
            }
            '[' if after.starts_with(':') => {
                let (name, after) = after[1..].split_once(":]").ok_or_else(unclosed)?;
                let class = CLASSES.iter().find(|(known, _)| *known == name);
                let (_, members) =
                    class.ok_or_else(|| Error::new(12729, format!("no character class is called '{name}'")))?;
                out.push_str(&if dialect == Dialect::Rust { (*members).to_owned() } else { format!("[:{name}:]") });
                *rest = after.chars();
            }
            _ => {
                push_literal(out, character);
                if let Some(last) =
                    after.strip_prefix('-').and_then(|range| range.chars().next()).filter(|&last| last != ']')
                {
                    if last < character {
                        return Err(Error::new(12728, format!("the range {character}-{last} runs backward")));
                    }
                    out.push('-');
                    push_literal(out, last);
                    rest.nth(1);
                }
            }
        }
        first = false;
    }
    out.push(']');
    Ok(())
}

/// Whether PostgreSQL, which takes the longest match, finds the same one as Oracle, which takes the first.
pub(crate) fn has_one_reading(pattern: &str) -> bool {
    // For each group that is open: the plain text that each of its choices starts with, and whether that goes on.
    let mut groups: Vec<(Vec<String>, bool)> = vec![(vec![String::new()], true)];
    let (mut rest, mut after_quantifier): (Chars, bool) = (pattern.chars(), false);
    let differ = |choices: &[String]| {
        let overlap = |a: &String, b: &String| a.starts_with(b) || b.starts_with(a);
        choices
            .iter()
            .enumerate()
            .all(|(at, later)| later == "$" || !choices[..at].iter().any(|first| overlap(first, later)))
    };
    while let Some(character) = rest.next() {
        let Some((choices, is_plain)) = groups.last_mut() else { return false };
        let last: usize = choices.len() - 1;
        match character {
            '?' if after_quantifier => return false,
            '|' => {
                choices.push(String::new());
                *is_plain = true;
            }
            ')' if !differ(choices) => return false,
            ')' => drop(groups.pop()),
            '*' | '?' | '{' if *is_plain => {
                choices[last].pop();
                *is_plain = false;
            }
            '(' | '[' | '\\' | '.' | '^' | '+' | '*' | '?' | '{' => *is_plain = false,
            _ if *is_plain => choices[last].extend(character.to_lowercase()),
            _ => {}
        }
        match character {
            '(' => groups.push((vec![String::new()], true)),
            '[' => drop(bracket(&mut String::new(), &mut rest, Dialect::Postgres)),
            '\\' => drop(rest.next()),
            _ => {}
        }
        after_quantifier = matches!(character, '*' | '+' | '?' | '}');
    }
    let trims_both_ends = || {
        let (front, back): (&str, &str) = pattern.strip_prefix('^')?.strip_suffix('$')?.split_once('|')?;
        (front == back && !front.contains('(')).then_some(())
    };
    groups.iter().all(|(choices, _)| differ(choices)) || trims_both_ends().is_some()
}
