//! A position in the tokens of one statement, and the small phrases that many statements share.

use endexec_lang::Name;
use endexec_lang::diagnostic::{Diagnostic, Span};

use super::lexer::{Lexeme, Token};
use super::{Argument, HostPath, HostRef, Word};
use crate::finding::codes;
use crate::source::SourceFile;

pub type Parse<T> = Result<T, Box<Diagnostic>>;

pub struct Tokens<'a> {
    pub file: &'a SourceFile,
    pub rest: &'a [Token],
    /// The span of the last token taken.
    pub previous: Span,
    statement: Span,
}

impl<'a> Tokens<'a> {
    pub fn new(file: &'a SourceFile, rest: &'a [Token], statement: Span) -> Tokens<'a> {
        Tokens { file, rest, previous: statement, statement }
    }

    pub fn peek(&self, ahead: usize) -> Option<Lexeme> {
        self.rest.get(ahead).map(|token: &Token| token.lexeme)
    }

    /// The span of the next token, or of the terminator.
    pub fn span(&self) -> Span {
        let end: u32 = self.statement.end;
        self.rest.first().map_or(Span { start: end - 1, end }, |token: &Token| token.span)
    }

    pub fn bytes(&self, span: Span) -> &'a [u8] {
        &self.file.bytes()[span.range()]
    }

    pub fn take(&mut self) -> Span {
        self.previous = self.span();
        self.rest = self.rest.get(1..).unwrap_or_default();
        self.previous
    }

    pub fn is_at(&self, ahead: usize, word: &str) -> bool {
        self.rest.get(ahead).is_some_and(|token: &Token| self.bytes(token.span).eq_ignore_ascii_case(word.as_bytes()))
    }

    /// Whether these words and marks, separated by spaces, come next.
    #[inline]
    pub fn is(&self, phrase: &str) -> bool {
        let initial: Option<&u8> = self.rest.first().and_then(|token: &Token| self.bytes(token.span).first());
        initial.zip(phrase.as_bytes().first()).is_some_and(|(own, wanted)| own.eq_ignore_ascii_case(wanted))
            && phrase.split_ascii_whitespace().enumerate().all(|(ahead, word)| self.is_at(ahead, word))
    }

    pub fn eat(&mut self, phrase: &str) -> bool {
        let found: bool = self.is(phrase);
        if found {
            phrase.split_ascii_whitespace().for_each(|_| _ = self.take());
        }
        found
    }

    pub fn eat_mark(&mut self, mark: u8) -> bool {
        let found: bool = self.peek(0) == Some(Lexeme::Mark(mark));
        if found {
            self.take();
        }
        found
    }

    pub fn expect(&mut self, phrase: &str) -> Parse<()> {
        if self.eat(phrase) { Ok(()) } else { Err(self.expected(&format!("`{phrase}`"))) }
    }

    pub fn expected(&self, what: &str) -> Box<Diagnostic> {
        let found: String = match self.peek(0) {
            None => "the end of the statement".into(),
            Some(Lexeme::String | Lexeme::Quoted) => "a literal".into(),
            Some(_) => format!("`{}`", self.file.text(self.span()).trim()),
        };
        Box::new(Diagnostic::error(&codes::SYNTAX, self.span(), format!("expected {what}, found {found}")))
    }

    pub fn skip_rest(&mut self) {
        self.rest = &[];
    }

    pub fn is_variable(&self) -> bool {
        self.peek(0) == Some(Lexeme::Mark(b':'))
    }

    /// An SQL name, in upper case unless it is quoted.
    pub fn word(&mut self, what: &str) -> Parse<Word> {
        let text: Name = match self.peek(0) {
            Some(Lexeme::Word) => Name::from(self.file.text(self.span())).to_ascii_uppercase(),
            Some(Lexeme::Quoted) => self.file.text(self.span()).trim_matches('"').into(),
            _ => return Err(self.expected(what)),
        };
        Ok(Word { text, span: self.take() })
    }

    /// `rows[i].name`
    pub fn path(&mut self) -> Parse<HostPath> {
        if self.peek(0) != Some(Lexeme::Word) {
            return Err(self.expected("a host variable"));
        }
        let first: Span = self.take();
        let mut text: Name = self.file.text(first).into();
        loop {
            let length: usize = match (self.peek(0), self.peek(1)) {
                (Some(Lexeme::Subscript), _) => 1,
                (Some(Lexeme::Mark(b'.') | Lexeme::Arrow), Some(Lexeme::Word)) => 2,
                _ => return Ok(HostPath { text, span: first.to(self.previous) }),
            };
            for _ in 0..length {
                text.push_str(&self.file.text(self.take()).replace(['\r', '\n'], " "));
            }
        }
    }

    /// A path with its colon, which may be left out where nothing but a host variable can stand.
    pub fn variable(&mut self) -> Parse<HostRef> {
        let start: Span = self.span();
        self.eat_mark(b':');
        Ok(HostRef { path: self.path()?, indicator: None, span: start.to(self.previous) })
    }

    /// `:pay:pay_ind`, `:pay INDICATOR :pay_ind`
    pub fn reference(&mut self) -> Parse<HostRef> {
        let mut reference: HostRef = self.variable()?;
        let has_keyword: bool = self.is_at(0, "INDICATOR") && self.is_at(1, ":") && self.eat("INDICATOR");
        if has_keyword || self.is_variable() {
            reference.indicator = Some(self.variable()?.path);
            reference.span = reference.span.to(self.previous);
        }
        Ok(reference)
    }

    pub fn references(&mut self) -> Parse<Vec<HostRef>> {
        let enclosed: bool = self.eat_mark(b'(');
        let mut references: Vec<HostRef> = vec![self.reference()?];
        while self.eat_mark(b',') {
            references.push(self.reference()?);
        }
        if enclosed {
            self.expect(")")?;
        }
        Ok(references)
    }

    /// A host variable or a whole number.
    pub fn number(&mut self) -> Parse<Argument> {
        let start: Span = self.span();
        let sign: i64 = if self.eat_mark(b'-') { -1 } else { 1 };
        self.eat_mark(b'+');
        match self.file.text(self.span()).parse::<i64>() {
            Ok(value) => Ok(Argument::Integer(sign * value, start.to(self.take()))),
            Err(_) if start == self.span() => self.variable().map(Argument::Variable),
            Err(_) => Err(self.expected("a number")),
        }
    }

    /// A host variable, an SQL literal or a C string.
    pub fn text(&mut self) -> Parse<Argument> {
        let start: Span = self.span();
        match self.peek(0) {
            Some(Lexeme::String) => Ok(Argument::Text(sql_literal(self.bytes(start)), self.take())),
            Some(Lexeme::Quoted) => {
                let mut text: Vec<u8> = Vec::new();
                while self.peek(0) == Some(Lexeme::Quoted) {
                    let span: Span = self.take();
                    crate::c::unescape(self.bytes(span), &self.file.scannable()[span.range()], &mut text);
                }
                Ok(Argument::Text(text, start.to(self.previous)))
            }
            _ => self.variable().map(Argument::Variable),
        }
    }
}

/// The value of `'it''s'` or `q'[it's]'`.
fn sql_literal(literal: &[u8]) -> Vec<u8> {
    let opening: usize = literal.iter().position(|byte: &u8| *byte == b'\'').unwrap_or(0);
    let margin: usize = usize::from(opening > 0);
    let mut rest: &[u8] = literal.get(opening + 1 + margin..literal.len() - 1 - margin).unwrap_or_default();
    let mut value: Vec<u8> = Vec::with_capacity(rest.len());
    loop {
        rest = match rest {
            [] => return value,
            [b'\\', b'\n', after @ ..] | [b'\\', b'\r', b'\n', after @ ..] => after,
            [b'\r', byte @ b'\n', after @ ..] => {
                value.push(*byte);
                after
            }
            [byte, after @ ..] => {
                value.push(*byte);
                if *byte == b'\'' && opening == 0 { after.get(1..).unwrap_or_default() } else { after }
            }
        };
    }
}
