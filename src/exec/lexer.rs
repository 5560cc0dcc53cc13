//! Cuts the text of one statement into tokens, and finds where it ends.

use endexec_lang::diagnostic::{Diagnostic, Span};
use logos::{Lexer, Logos};
use memchr::{memchr, memmem};

use super::Surroundings;
use crate::finding::codes;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(utf8 = false)]
#[logos(skip br"([ \t\r\n\x0B\x0C\x00]|\\[ \t\r]*\n)+")]
pub enum Lexeme {
    /// A keyword, a name or the digits of a number.
    #[regex(br"[A-Za-z0-9_$\x80-\xFF][A-Za-z0-9_$#\x80-\xFF]*")]
    Word,
    #[token(b"'", string)]
    #[regex(br"[nN]?[qQ]'", quoted_string)]
    String,
    #[token(b"\"", quoted_name)]
    Quoted,
    #[token(b"/*+", block_comment)]
    #[token(b"--+", line_comment)]
    Hint,
    #[token(b"/*", block_comment)]
    #[token(b"--", line_comment)]
    #[token(b"//", line_comment)]
    Comment,
    /// `[...]`, whose inside is host code.
    #[token(b"[", |lexer| subscript_length(lexer.remainder()).map(|length| lexer.bump(length)))]
    Subscript,
    #[token(b":=")]
    Assign,
    #[token(b"->")]
    Arrow,
    #[regex(br"[\x01-\x08\x0E-\x1F!#%&(-/:-@\\\]^`{-\x7F]", |lexer| lexer.slice()[0], priority = 1)]
    Mark(u8),
    /// The rest of a statement whose text is not SQL: a handler, a file's name or an option.
    Raw,
}

#[derive(Clone, Copy)]
pub struct Token {
    pub lexeme: Lexeme,
    pub span: Span,
}

fn string(lexer: &mut Lexer<'_, Lexeme>) -> bool {
    let rest: &[u8] = lexer.remainder();
    let mut end: usize = 0;
    loop {
        let Some(quote) = memchr(b'\'', &rest[end..]) else { return false };
        end += quote + 1;
        if rest.get(end) != Some(&b'\'') {
            break;
        }
        end += 1;
    }
    // A literal may span lines, but one that swallows the next statement has lost its closing quote.
    let mut later_lines = rest[..end].split(|byte: &u8| *byte == b'\n').skip(1);
    if later_lines.any(|line: &[u8]| introducer_end(line.trim_ascii_start(), 0).is_some()) {
        return false;
    }
    lexer.bump(end);
    true
}

fn quoted_string(lexer: &mut Lexer<'_, Lexeme>) -> Option<()> {
    let (opening, rest) = lexer.remainder().split_first()?;
    let closing: u8 = b"[{(<".iter().position(|mark: &u8| mark == opening).map_or(*opening, |at: usize| b"]})>"[at]);
    memmem::find(rest, &[closing, b'\'']).map(|at: usize| lexer.bump(at + 3))
}

fn quoted_name(lexer: &mut Lexer<'_, Lexeme>) -> Option<()> {
    let rest: &[u8] = lexer.remainder();
    let mut at: usize = 0;
    loop {
        match rest[at..] {
            [b'"', ..] => break,
            [b'\\', b'\r', b'\n', ..] => at += 3,
            [b'\\', _, ..] => at += 2,
            [] | [b'\n', ..] => return None,
            _ => at += 1,
        }
    }
    lexer.bump(at + 1);
    Some(())
}

fn block_comment(lexer: &mut Lexer<'_, Lexeme>) -> Option<()> {
    memmem::find(lexer.remainder(), b"*/").map(|at: usize| lexer.bump(at + 2))
}

fn line_comment(lexer: &mut Lexer<'_, Lexeme>) {
    lexer.bump(memchr(b'\n', lexer.remainder()).unwrap_or(lexer.remainder().len()));
}

/// The length of the text after a `[`, up to and with its `]`.
pub fn subscript_length(text: &[u8]) -> Option<usize> {
    let mut depth: usize = 1;
    for (at, byte) in text.iter().enumerate() {
        match byte {
            b'[' => depth += 1,
            b']' if depth == 1 => return Some(at + 1),
            b']' => depth -= 1,
            b';' => break,
            _ => {}
        }
    }
    None
}

/// If `EXEC SQL` or one of its kin starts at `start`, where its second word ends.
pub fn introducer_end(text: &[u8], start: usize) -> Option<usize> {
    if !text.get(start..start + 4)?.eq_ignore_ascii_case(b"EXEC") {
        return None;
    }
    let mut lexer: Lexer<'_, Lexeme> = Lexeme::lexer(text);
    lexer.bump(start + 4);
    lexer.find(|lexeme| *lexeme != Ok(Lexeme::Comment))?.ok()?;
    let is_known: bool =
        ["SQL", "ORACLE", "TOOLS", "IAF"].iter().any(|word| lexer.slice().eq_ignore_ascii_case(word.as_bytes()));
    (is_known && lexer.span().start > start + 4).then(|| lexer.span().end)
}

/// Where host code that starts at `start` ends: at a semicolon outside literals, comments and braces.
fn raw_end(text: &[u8], start: usize) -> Option<usize> {
    let (mut at, mut depth): (usize, usize) = (start, 0);
    loop {
        let rest: &[u8] = text.get(at..)?;
        at += match rest {
            [] => return None,
            [b';', ..] if depth == 0 => return Some(at),
            [b'"', ..] => Lexeme::lexer(rest).spanned().next()?.1.end,
            [b'\'', b'\\', _, b'\'', ..] => 4,
            [b'\'', _, b'\'', ..] => 3,
            [b'/', b'*', ..] => memmem::find(rest, b"*/")? + 2,
            [b'\n', after @ ..] if introducer_end(after.trim_ascii_start(), 0).is_some() => return None,
            [brace @ (b'{' | b'}'), ..] => {
                depth = if *brace == b'{' { depth + 1 } else { depth.checked_sub(1)? };
                1
            }
            _ => 1,
        };
    }
}

struct Reader<'a> {
    text: &'a [u8],
    tokens: Vec<Token>,
}

impl Reader<'_> {
    fn is(&self, index: usize, words: &[&str]) -> bool {
        self.tokens.get(index).is_some_and(|token: &Token| {
            words.iter().any(|word: &&str| self.text[token.span.range()].eq_ignore_ascii_case(word.as_bytes()))
        })
    }

    /// Whether the tokens so far end where text that is not SQL begins.
    fn raw_follows(&self) -> bool {
        match self.tokens.len() {
            2 => self.is(1, &["INCLUDE", "OPTION"]),
            count @ 3..=6 => self.is(1, &["WHENEVER"]) && self.is(count - 1, &["DO", "GOTO", "TO"]),
            _ => false,
        }
    }

    /// Whether the statement is PL/SQL, whose semicolons do not end it.
    fn needs_end_exec(&self) -> bool {
        let mut at: usize = 1;
        while self.is(at, &["AT", "FOR"]) {
            let verb = |index: &usize| self.is(*index, &["EXECUTE", "CREATE"]);
            at = (at + 2..self.tokens.len().min(at + 16)).find(verb).unwrap_or(self.tokens.len());
        }
        if self.is(at, &["CREATE"]) {
            let noise = |index: &usize| self.is(*index, &["OR", "REPLACE", "EDITIONABLE", "NONEDITIONABLE"]);
            let object: usize = at + 1 + (at + 1..).take_while(noise).count();
            return self.is(object, &["PROCEDURE", "FUNCTION", "PACKAGE", "TRIGGER"])
                || self.is(object, &["TYPE"]) && self.is(object + 1, &["BODY"]);
        }
        self.is(at, &["EXECUTE"]) && self.is(at + 1, &["BEGIN", "DECLARE", "<"])
    }

    /// Takes `END-` off the tokens, if that is how they end.
    fn pop_end(&mut self) -> bool {
        let before: usize = self.tokens.len().saturating_sub(2);
        let found: bool = self.is(before, &["END"]) && self.is(before + 1, &["-"]);
        if found {
            self.tokens.truncate(before);
        }
        found
    }
}

/// The extent of the statement at `start`, and its tokens from `SQL` up to the terminator.
pub fn statement(
    text: &[u8],
    start: usize,
    host: &mut dyn Surroundings,
) -> (Span, Result<Vec<Token>, Box<Diagnostic>>) {
    let mut lexer: Lexer<'_, Lexeme> = Lexeme::lexer(text);
    lexer.bump(start + 4);
    let mut reader: Reader<'_> = Reader { text, tokens: Vec::with_capacity(64) };
    let mut in_block: bool = false;
    let fail = |end: usize, at: Span, message: &str| {
        (Span::new(start..end), Err(Box::new(Diagnostic::error(&codes::SYNTAX, at, message))))
    };
    let stop: usize = loop {
        let Some(lexeme) = lexer.next() else { break text.len() };
        let span: Span = Span::new(lexer.span());
        let Ok(lexeme) = lexeme else {
            let resume: usize = recovery_point(text, lexer.span().start, in_block || reader.needs_end_exec());
            return fail(resume, span, &format!("this `{}` is never closed", String::from_utf8_lossy(lexer.slice())));
        };
        match lexeme {
            Lexeme::Comment => continue,
            Lexeme::Mark(b'#') if starts_line(text, lexer.span().start) => {
                lexer.bump(host.directive(lexer.span().start).saturating_sub(lexer.span().end));
                continue;
            }
            Lexeme::Mark(b'{') if host.is_condition() => {
                return (Span::new(start..lexer.span().start), Ok(reader.tokens));
            }
            Lexeme::Mark(b'{' | b'}') => break lexer.span().start,
            Lexeme::Mark(b';') if !in_block => {
                in_block = reader.needs_end_exec();
                if !in_block {
                    let end: usize = end_exec_after(text, lexer.span().end).unwrap_or(lexer.span().end);
                    return (Span::new(start..end), Ok(reader.tokens));
                }
            }
            Lexeme::Word if lexer.slice().eq_ignore_ascii_case(b"EXEC") => {
                if reader.pop_end() {
                    return (Span::new(start..past_semicolon(text, lexer.span().end)), Ok(reader.tokens));
                }
                if introducer_end(text, lexer.span().start).is_some() {
                    break lexer.span().start;
                }
            }
            _ => {}
        }
        reader.tokens.push(Token { lexeme, span });
        if reader.tokens.len() <= 6 && reader.raw_follows() {
            let Some(end) = raw_end(text, lexer.span().end) else { break lexer.span().end };
            reader.tokens.push(Token { lexeme: Lexeme::Raw, span: Span::new(lexer.span().end..end) });
            return (Span::new(start..end + 1), Ok(reader.tokens));
        }
    };
    let opening: Span =
        Span::new(start..start + 4).to(reader.tokens.first().map_or(Span::default(), |first| first.span));
    let is_block: bool = in_block || reader.needs_end_exec();
    fail(stop, opening, if is_block { "this block has no `END-EXEC;`" } else { "this statement has no closing `;`" })
}

fn starts_line(text: &[u8], at: usize) -> bool {
    text[..at].iter().rev().find(|byte: &&u8| !matches!(byte, b' ' | b'\t')).is_none_or(|byte: &u8| *byte == b'\n')
}

fn past_semicolon(text: &[u8], at: usize) -> usize {
    text[at..].trim_ascii_start().strip_prefix(b";").map_or(at, |rest: &[u8]| text.len() - rest.len())
}

const END_EXEC: &[u8] = b"END-EXEC";

/// Some programs write `END-EXEC` after a statement that needs none.
fn end_exec_after(text: &[u8], at: usize) -> Option<usize> {
    let (word, rest) = text[at..].trim_ascii_start().split_at_checked(END_EXEC.len())?;
    word.eq_ignore_ascii_case(END_EXEC).then(|| past_semicolon(text, text.len() - rest.len()))
}

/// Where a statement most likely ends when its quotes cannot be trusted.
fn recovery_point(text: &[u8], from: usize, is_block: bool) -> usize {
    let terminator: &[u8] = if is_block { END_EXEC } else { b";" };
    let found: Option<usize> =
        text[from..].windows(terminator.len()).position(|window: &[u8]| window.eq_ignore_ascii_case(terminator));
    found.map_or(text.len(), |at: usize| from + at + terminator.len())
}
