//! The tokens of Rust, as far as finding statements and names needs them.

use logos::{Lexer, Logos};
use memchr::memmem;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(utf8 = false)]
#[logos(skip br"[ \t\r\n\x0B\x0C]+")]
pub enum Lexeme {
    #[token(b"//", line_comment)]
    #[token(b"/*", block_comment)]
    Comment,
    #[regex(br"(r#)?[A-Za-z_\x80-\xFF][A-Za-z0-9_\x80-\xFF]*")]
    Word,
    #[regex(br#"[bc]?""#, string)]
    #[regex(br##"[bc]?r#*""##, raw_string)]
    #[regex(br"[0-9][A-Za-z0-9_]*")]
    /// A character, or a lifetime or label.
    #[regex(br"b?'", quote)]
    Literal,
    #[regex(br"::|\.\.=?|&&|\|\|")]
    #[regex(br"[!#-&(-/:-@\[-^`{-~]", priority = 1)]
    Mark,
}

fn line_comment(lexer: &mut Lexer<'_, Lexeme>) {
    lexer.bump(memchr::memchr(b'\n', lexer.remainder()).unwrap_or(lexer.remainder().len()));
}

/// Block comments nest.
fn block_comment(lexer: &mut Lexer<'_, Lexeme>) {
    let mut depth: usize = 1;
    while depth > 0 {
        match lexer.remainder() {
            [] => return,
            [first @ b'/', b'*', ..] | [first @ b'*', b'/', ..] => {
                depth = if *first == b'/' { depth + 1 } else { depth - 1 };
                lexer.bump(2);
            }
            _ => lexer.bump(1),
        }
    }
}

fn string(lexer: &mut Lexer<'_, Lexeme>) {
    loop {
        match lexer.remainder() {
            [] => return,
            [b'"', ..] => return lexer.bump(1),
            [b'\\', _, ..] => lexer.bump(2),
            _ => lexer.bump(1),
        }
    }
}

fn raw_string(lexer: &mut Lexer<'_, Lexeme>) {
    let closing: Vec<u8> =
        std::iter::once(b'"').chain(lexer.slice().iter().copied().filter(|byte| *byte == b'#')).collect();
    let rest: &[u8] = lexer.remainder();
    lexer.bump(memmem::find(rest, &closing).map_or(rest.len(), |at: usize| at + closing.len()));
}

/// One character and a closing quote make a literal. Anything else is a lifetime.
fn quote(lexer: &mut Lexer<'_, Lexeme>) {
    let rest: &[u8] = lexer.remainder();
    let width: usize = rest.first().map_or(0, |lead: &u8| (lead.leading_ones() as usize).max(1));
    lexer.bump(match rest {
        [b'\\', _, after @ ..] => memchr::memchr(b'\'', after).map_or(2, |at: usize| at + 3),
        _ if rest.get(width) == Some(&b'\'') => width + 1,
        _ => rest.iter().take_while(|byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'_').count(),
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn literals_and_comments_hide_their_words() {
        let text = r###"a /* x /* x */ x */ r##"x "# x"## b "x\"x" c'"' d<'x>(e: &'x f) '\'' g c"x" 'é' h"###;
        let words = Lexeme::lexer(text.as_bytes()).spanned().filter(|(lexeme, _)| *lexeme == Ok(Lexeme::Word));
        assert_eq!(words.map(|(_, span)| &text[span]).collect::<String>(), "abcdefgh");
    }
}
