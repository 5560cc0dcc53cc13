//! Cuts SQL and PL/SQL text into tokens.

use logos::{Lexer, Logos};

use crate::Name;
use crate::diagnostic::Span;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\r\n\x0B\x0C\x00\u{A0}\u{3000}\u{FEFF}]+")]
pub enum Kind {
    #[regex(r"[A-Za-z[^\x00-\x7F\u{A0}\u{3000}\u{FEFF}]][A-Za-z0-9_$#[^\x00-\x7F\u{A0}\u{3000}\u{FEFF}]]*")]
    Word,
    /// A name in double quotes.
    #[token("\"", quoted_name)]
    Quoted,
    #[regex(r"\.?[0-9]", number)]
    Number,
    #[regex(r"[nN]?'", string)]
    #[regex(r"[nN]?[qQ]'", alternative_string)]
    String,
    /// `$IF` and its kin, or an inquiry such as `$$PLSQL_LINE`.
    #[regex(r"\$\$?[A-Za-z][A-Za-z0-9_#]*")]
    Directive,
    #[regex(r":=|=>|\.\.|\*\*|\|\||<<|>>|<=|>=|<>|!=|\^=|~=|[-+*/(),.;:=<>%@!^~|&?\[\]{}]")]
    Symbol,
    #[token("--", line_comment)]
    #[token("/*", block_comment)]
    Comment,
    /// A character that starts no token, or a literal, name or comment that never ends.
    Invalid,
    End,
}

#[derive(Clone, Debug)]
pub struct Token<Key = Name> {
    pub kind: Kind,
    pub span: Span,
    /// What the grammar matches on: a word or directive in upper case, or a symbol. Empty for other tokens.
    pub key: Key,
}

/// The tokens of `text` without comments, in order.
pub fn tokens(text: &str) -> impl Iterator<Item = Token> {
    tokens_keyed_by(text, text).map(|Token { kind, span, key }| Token { kind, span, key: upper_case(key) })
}

/// The same, with keys that are slices of `keys`, a copy of the text in any letter case.
#[inline]
pub(super) fn tokens_keyed_by<'a>(text: &'a str, keys: &'a str) -> impl Iterator<Item = Token<&'a str>> {
    Kind::lexer(text).spanned().filter_map(move |(kind, range)| {
        let kind: Kind = kind.unwrap_or(Kind::Invalid);
        let key: &str =
            if matches!(kind, Kind::Word | Kind::Directive | Kind::Symbol) { &keys[range.clone()] } else { "" };
        (kind != Kind::Comment).then(|| Token { kind, span: Span::new(range), key })
    })
}

#[inline]
pub(super) fn upper_case(word: &str) -> Name {
    if !word.is_ascii() {
        return word.to_uppercase().into();
    }
    let mut name: Name = Name::from(word);
    if word.bytes().any(|byte: u8| byte.is_ascii_lowercase()) {
        name.make_mut().make_ascii_uppercase();
    }
    name
}

/// The value of a [`Kind::String`] token.
pub fn string_value(literal: &str) -> String {
    let literal: &str = literal.trim_start_matches(['n', 'N']);
    if literal.starts_with('\'') {
        let inner: &str = &literal[1..literal.len() - 1];
        return if inner.contains('\'') { inner.replace("''", "'") } else { inner.to_owned() };
    }
    let mut inner: std::str::Chars<'_> = literal[2..literal.len() - 1].chars();
    inner.next();
    inner.next_back();
    inner.as_str().to_owned()
}

/// Takes the text up to and including `closer`, or all of it if that is missing.
fn take_through(lexer: &mut Lexer<'_, Kind>, from: usize, closer: &str) -> bool {
    let rest: &str = lexer.remainder();
    let found: Option<usize> = match *closer.as_bytes() {
        [only] => rest[from..].find(char::from(only)),
        _ => rest[from..].find(closer),
    };
    lexer.bump(found.map_or(rest.len(), |at: usize| from + at + closer.len()));
    found.is_some()
}

fn quoted_name(lexer: &mut Lexer<'_, Kind>) -> bool {
    take_through(lexer, 0, "\"")
}

fn line_comment(lexer: &mut Lexer<'_, Kind>) {
    let rest: &str = lexer.remainder();
    lexer.bump(rest.find('\n').unwrap_or(rest.len()));
}

fn block_comment(lexer: &mut Lexer<'_, Kind>) -> bool {
    take_through(lexer, 0, "*/")
}

fn string(lexer: &mut Lexer<'_, Kind>) -> bool {
    while take_through(lexer, 0, "'") {
        if !lexer.remainder().starts_with('\'') {
            return true;
        }
        lexer.bump(1);
    }
    false
}

/// `q'[it's]'`
fn alternative_string(lexer: &mut Lexer<'_, Kind>) -> bool {
    let Some(opener) = lexer.remainder().chars().next() else { return false };
    let closer: char = match opener {
        '[' => ']',
        '(' => ')',
        '{' => '}',
        '<' => '>',
        other => other,
    };
    take_through(lexer, opener.len_utf8(), &format!("{closer}'"))
}

/// Takes the rest of a number. The point of `1..5` belongs to the range, so this needs to look ahead.
fn number(lexer: &mut Lexer<'_, Kind>) {
    let rest: &[u8] = lexer.remainder().as_bytes();
    let digits = |from: usize| -> usize { from + rest[from..].iter().take_while(|b| b.is_ascii_digit()).count() };
    let mut end: usize = digits(0);
    if !lexer.slice().starts_with('.') && rest.get(end) == Some(&b'.') && rest.get(end + 1) != Some(&b'.') {
        end = digits(end + 1);
    }
    if matches!(rest.get(end), Some(b'e' | b'E')) {
        let exponent: usize = end + 1 + usize::from(matches!(rest.get(end + 1), Some(b'+' | b'-')));
        if rest.get(exponent).is_some_and(u8::is_ascii_digit) {
            end = digits(exponent);
        }
    }
    let word_goes_on: bool = rest.get(end + 1).is_some_and(|b: &u8| b.is_ascii_alphanumeric() || *b == b'_');
    if matches!(rest.get(end), Some(b'f' | b'F' | b'd' | b'D')) && !word_goes_on {
        end += 1;
    }
    lexer.bump(end);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pieces(text: &str) -> Vec<&str> {
        tokens(text).map(|token| &text[token.span.range()]).collect()
    }

    #[test]
    fn a_range_is_not_a_fraction() {
        assert_eq!(pieces("1..10 1.5e-3 .5 2. 3f 4from"), ["1", "..", "10", "1.5e-3", ".5", "2.", "3f", "4", "from"]);
    }

    #[test]
    fn literals_hide_comment_openers() {
        assert_eq!(pieces("'a--''b' /* ' */ q'[it's]' -- x\nn"), ["'a--''b'", "q'[it's]'", "n"]);
        assert_eq!(string_value("'a''b'"), "a'b");
        assert_eq!(string_value("Nq'{it's}'"), "it's");
    }

    #[test]
    fn an_open_literal_is_one_invalid_token() {
        let kinds: Vec<Kind> = tokens("a 'b c").map(|token| token.kind).collect();
        assert_eq!(kinds, [Kind::Word, Kind::Invalid]);
    }
}
