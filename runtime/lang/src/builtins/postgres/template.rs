//! The notation in which built-ins give their SQL.
//!
//! | Notation | Stands for |
//! |---|---|
//! | `$2`, `$2[' ']` | The second argument; with the SQL to use if it is left out |
//! | `#2`, `#2[1]` | The same as an `int` |
//! | `@name` | A helper function |
//! | `$zone`, `$system_zone`, `$charset`, `$monday` | Settings of the session |
//! | `round38(x)` | `x` rounded to a NUMBER's digits |
//! | `precise(x)` | `x` with so many decimals that what is computed from it has all of those digits |
//! | `months(x)`, `seconds(x)`, `span(x)` | The length of an interval, and the interval of `x` seconds |
//! | `widened(x)`, `narrowed(x)` | Text with a filler after each character that takes two columns, and without |
//! | `raise(1428, message, x)` | See [`raise`] |

use super::{CODE_STEM, HELPER_STEM, PgArg, PgCall, UNNAMED_CODE, encoding_name, raise, round38, zone};
use crate::builtins::text::WIDE;
use crate::value::Zone;

/// The index of the `close` that ends a group whose opening is just before `text`, or the length of the text.
pub(super) fn closing(text: &str, open: u8, close: u8) -> usize {
    let (mut depth, mut quote): (usize, Option<u8>) = (1, None);
    let ends = |byte: u8| {
        match (quote, byte) {
            (Some(mark), _) => quote = quote.filter(|_| mark != byte),
            (None, b'\'' | b'"') => quote = Some(byte),
            (None, _) => depth = depth + usize::from(byte == open) - usize::from(byte == close),
        }
        depth == 0
    };
    text.bytes().position(ends).unwrap_or(text.len())
}

/// How often a template names the argument at `index`.
pub(super) fn uses(template: &str, index: usize) -> usize {
    ['$', '#'].map(|sigil| template.matches(&format!("{sigil}{}", index + 1)).count()).iter().sum()
}

/// The SQL that stands for the argument at `index` when it is left out.
pub(super) fn default_of(template: &str, index: usize) -> Option<&str> {
    let (_, rest) = ['$', '#'].iter().find_map(|sigil| template.split_once(&format!("{sigil}{}[", index + 1)))?;
    Some(&rest[..closing(rest, b'[', b']')])
}

/// Whether SQL is short, and gives the same value cheaply each time. Nested calls would otherwise grow exponentially.
pub(super) fn can_repeat(sql: &str) -> bool {
    sql.len() <= 1500 && !has_effects(sql) && !["random", "SELECT "].iter().any(|costly| sql.contains(costly))
}

/// Whether SQL advances a sequence or calls stored code.
pub(super) fn has_effects(sql: &str) -> bool {
    ["nextval(", CODE_STEM, UNNAMED_CODE].iter().any(|mark: &&str| sql.contains(mark))
}

pub(super) fn repeats_costly_argument(template: &str, call: &PgCall) -> bool {
    call.args.iter().enumerate().any(|(index, arg): (usize, &PgArg)| !can_repeat(&arg.sql) && uses(template, index) > 1)
}

impl PgCall<'_> {
    pub(super) fn fill(&self, template: &str) -> String {
        let mut sql = String::new();
        let mut rest: &str = template;
        while let Some(first) = rest.chars().next() {
            let word: &str = rest[first.len_utf8()..]
                .split(|next: char| !next.is_ascii_alphanumeric() && next != '_')
                .next()
                .unwrap_or("");
            let token: &str;
            (token, rest) = rest.split_at(match first {
                '\'' => rest[1..].find('\'').map_or(rest.len(), |end| end + 2),
                '$' | '#' | '@' | 'a'..='z' => 1 + word.len(),
                _ => first.len_utf8(),
            });
            match (first, word.parse::<usize>()) {
                ('$' | '#', Ok(position)) => {
                    let default: &str = group(&mut rest, b'[', b']').unwrap_or("NULL");
                    sql += &self.argument(position - 1, first == '#').unwrap_or_else(|| default.to_owned());
                }
                ('$', _) => sql += &self.setting(word),
                ('@', _) => sql += &format!("{}{HELPER_STEM}{word}", self.helpers),
                _ if matches!(
                    token,
                    "round38" | "precise" | "months" | "seconds" | "span" | "widened" | "narrowed" | "raise"
                ) =>
                {
                    sql += &self.shorthand(token, group(&mut rest, b'(', b')').unwrap_or_default());
                }
                _ => sql += token,
            }
        }
        sql
    }

    fn argument(&self, index: usize, whole: bool) -> Option<String> {
        let sql: &str = &self.args.get(index)?.sql;
        Some(match self.constant_whole(index) {
            _ if !whole => sql.to_owned(),
            Some(constant @ 0..) => constant.to_string(),
            Some(constant) => format!("({constant})"),
            None => format!("trunc({sql})::int"),
        })
    }

    fn setting(&self, name: &str) -> String {
        match name {
            "zone" => zone(self.context.time_zone),
            "system_zone" => zone(Zone::system_region()),
            "monday" => self.context.week_starts_monday.to_string(),
            _ => encoding_name(self.context.charset).to_owned(),
        }
    }

    fn shorthand(&self, name: &str, inside: &str) -> String {
        let wide =
            || WIDE.map(|(first, last)| format!(r"\u{:04X}-\u{:04X}", u32::from(first), u32::from(last))).concat();
        if let ("raise", [number, message, witness]) = (name, inside.splitn(3, ", ").collect::<Vec<&str>>().as_slice())
        {
            return raise(number.parse().unwrap_or(600), message, &self.fill(witness));
        }
        let sql: String = self.fill(inside);
        match name {
            "round38" => round38(&sql),
            "precise" => format!("round({sql}, 170)"),
            // Twelve times the interval has as many years as it has months.
            "months" => format!("extract(year FROM {sql} * 12)::numeric"),
            "seconds" => format!("extract(epoch FROM {sql})::numeric"),
            // Multiplying an interval would go through a float.
            "span" => format!("justify_hours((round({sql}, 6) || ' seconds')::interval)"),
            "widened" => format!(r"regexp_replace({sql}, '[{}]', '\&' || chr(1), 'g')", wide()),
            _ => format!(r"replace(regexp_replace({sql}, '[{}](?!\u0001)', ' ', 'g'), chr(1), '')", wide()),
        }
    }
}

/// Takes a group from the front of `rest`, if one is there, and gives its inside.
fn group<'a>(rest: &mut &'a str, open: u8, close: u8) -> Option<&'a str> {
    let after: &str = rest.strip_prefix(char::from(open))?;
    let (inside, tail) = after.split_at(closing(after, open, close));
    *rest = tail.get(1..).unwrap_or_default();
    Some(inside)
}
