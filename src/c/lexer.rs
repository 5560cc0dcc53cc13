//! The tokens of C and C++, over bytes.

use endexec_lang::Name;
use endexec_lang::diagnostic::Span;
use logos::{Lexer, Logos};
use memchr::{memchr, memmem};

use super::types::TypeId;
use crate::source::SourceFile;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(utf8 = false)]
#[logos(skip br"([ \t\r\x0B\x0C\x00]|\\[ \t\r]*\n)+")]
pub enum Lexeme {
    #[token(b"\n")]
    Newline,
    #[token(b"/*", block_comment)]
    #[token(b"//", line_comment)]
    Comment,
    #[regex(br"[A-Za-z_$\x80-\xFF][A-Za-z0-9_$\x80-\xFF]*")]
    Word,
    #[regex(br"\.?[0-9]([A-Za-z0-9_.]|[eEpP][+-]|'[0-9A-Fa-f]{3})*")]
    Number,
    #[token(b"\"", |lexer| quoted(lexer, b'"'))]
    #[regex(br#"(u8|[uUL])?R"[^ ()\\\n"]{0,16}\("#, raw_string)]
    String,
    #[token(b"'", |lexer| quoted(lexer, b'\''))]
    Character,
    #[regex(br"->|::|##|&&|\|\||<<|>>|[<>=!]=|\.\.\.")]
    #[regex(br"[!#%&(-/:-@\[-^`{-~]", priority = 1)]
    Mark,
    /// Stands for the body of a struct that has been read.
    Body(TypeId),
}

#[derive(Clone)]
pub struct Token {
    pub lexeme: Lexeme,
    pub text: Name,
    /// For a token that comes from a macro, the macro's use.
    pub span: Span,
    /// Whether the text at `span` in the current file is this very token.
    pub is_written: bool,
}

impl Token {
    pub fn is(&self, text: &str) -> bool {
        self.text == text
    }

    pub fn is_word(&self) -> bool {
        self.lexeme == Lexeme::Word
    }

    /// How the token changes the depth of brackets.
    pub fn nesting(&self) -> isize {
        match self.text.as_bytes() {
            b"(" | b"[" | b"{" => 1,
            b")" | b"]" | b"}" => -1,
            _ => 0,
        }
    }
}

fn block_comment(lexer: &mut Lexer<'_, Lexeme>) {
    let rest: &[u8] = lexer.remainder();
    lexer.bump(memmem::find(rest, b"*/").map_or(rest.len(), |at: usize| at + 2));
}

fn line_comment(lexer: &mut Lexer<'_, Lexeme>) {
    let rest: &[u8] = lexer.remainder();
    let is_last = |at: &usize| !matches!(rest[..*at], [.., b'\\'] | [.., b'\\', b'\r']);
    lexer.bump(memchr::memchr_iter(b'\n', rest).find(is_last).unwrap_or(rest.len()));
}

/// A quote that its line does not close is a token by itself, as in prose under `#if 0`.
fn quoted(lexer: &mut Lexer<'_, Lexeme>, quote: u8) {
    let rest: &[u8] = lexer.remainder();
    let mut at: usize = 0;
    loop {
        match rest[at..] {
            [byte, ..] if byte == quote => return lexer.bump(at + 1),
            [b'\\', b'\r', b'\n', ..] => at += 3,
            [b'\\', _, ..] => at += 2,
            [] | [b'\n', ..] => return,
            _ => at += 1,
        }
    }
}

fn raw_string(lexer: &mut Lexer<'_, Lexeme>) {
    let opening: &[u8] = lexer.slice();
    let delimiter: &[u8] = &opening[memchr(b'"', opening).unwrap_or(0) + 1..opening.len() - 1];
    let closing: Vec<u8> = [b")", delimiter, b"\""].concat();
    lexer.bump(memmem::find(lexer.remainder(), &closing).map_or(0, |at: usize| at + closing.len()));
}

/// A position in a file. Comments and bytes that are not C are passed over.
#[derive(Clone)]
pub struct Reader<'a> {
    pub file: &'a SourceFile,
    lexer: Lexer<'a, Lexeme>,
}

impl<'a> Reader<'a> {
    pub fn new(file: &'a SourceFile, offset: usize) -> Reader<'a> {
        let mut lexer: Lexer<'a, Lexeme> = Lexeme::lexer(file.scannable());
        lexer.bump(offset);
        Reader { file, lexer }
    }

    /// The end of the last token.
    pub fn offset(&self) -> usize {
        self.lexer.span().end
    }

    pub fn span(&self) -> Span {
        Span::new(self.lexer.span())
    }

    pub fn bytes(&self) -> &'a [u8] {
        self.lexer.slice()
    }

    pub fn advance(&mut self) -> Option<Lexeme> {
        self.lexer.find_map(|lexeme: Result<Lexeme, ()>| lexeme.ok().filter(|lexeme| *lexeme != Lexeme::Comment))
    }

    /// The token that [`advance`](Self::advance) just passed.
    pub fn token(&self, lexeme: Lexeme) -> Token {
        Token { lexeme, text: self.file.text(self.span()).into(), span: self.span(), is_written: true }
    }

    /// The tokens up to the end of the line, which is passed.
    pub fn rest_of_line(&mut self) -> Vec<Token> {
        let next = || self.advance().filter(|lexeme| *lexeme != Lexeme::Newline).map(|lexeme| self.token(lexeme));
        std::iter::from_fn(next).collect()
    }
}

/// The tokens of one line of text that stands in no file.
pub fn tokens_of(text: &str) -> Vec<Token> {
    Reader::new(&SourceFile::new("", text.as_bytes().to_vec()), 0).rest_of_line()
}

/// The index of the bracket that closes the one at `open`.
pub fn closing(tokens: &[Token], open: usize) -> Option<usize> {
    let mut depth: isize = 0;
    let closes = |token: &Token| {
        depth += token.nesting();
        depth <= 0
    };
    tokens.get(open..)?.iter().position(closes).map(|at: usize| open + at)
}

/// The parts of `tokens` between the commas that are outside all brackets.
pub fn split_at_commas(tokens: &[Token]) -> impl Iterator<Item = &[Token]> {
    let mut depth: isize = 0;
    tokens.split(move |token: &Token| {
        depth += token.nesting();
        depth == 0 && token.is(",")
    })
}

/// Appends the value of a quoted literal. `scannable` is the same literal with its trail bytes masked.
pub fn unescape(literal: &[u8], scannable: &[u8], value: &mut Vec<u8>) {
    let mut at: usize = 1;
    while at + 1 < literal.len() {
        at += 1;
        if scannable[at - 1] != b'\\' {
            value.push(literal[at - 1]);
            continue;
        }
        let (radix, first, most): (u32, usize, usize) = if literal[at] == b'x' { (16, at + 1, 2) } else { (8, at, 3) };
        let digits = literal[first..].iter().take(most).map_while(|byte: &u8| char::from(*byte).to_digit(radix));
        let (count, code): (usize, u32) = digits.fold((0, 0), |(count, code), digit| (count + 1, code * radix + digit));
        match literal[at] {
            _ if count > 0 => {
                value.push(code as u8);
                at = first + count - 1;
            }
            b'\r' => at += 1,
            b'\n' => {}
            letter => {
                let known: Option<usize> = memchr(letter, b"abfnrtv");
                value.push(known.map_or(letter, |index: usize| b"\x07\x08\x0C\n\r\t\x0B"[index]));
            }
        }
        at += 1;
    }
}

/// The value of adjacent string literals, if that is all that `tokens` are.
pub fn string_value(tokens: &[Token]) -> Option<String> {
    let mut value: Vec<u8> = Vec::new();
    for token in tokens {
        token.text.starts_with('"').then(|| unescape(token.text.as_bytes(), token.text.as_bytes(), &mut value))?;
    }
    (!tokens.is_empty()).then(|| String::from_utf8_lossy(&value).into_owned())
}
