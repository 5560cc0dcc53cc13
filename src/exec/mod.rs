//! `EXEC SQL` and `EXEC ORACLE` statements, as they are written in any host language.
//!
//! This layer finds where a statement ends and what its parts are. The SQL inside is parsed by `endexec-lang`.

mod lexer;
mod model;
mod parser;
mod sql;
mod tokens;

use endexec_lang::diagnostic::{Diagnostic, Span};

pub use lexer::introducer_end;
pub use model::*;

use crate::source::SourceFile;

/// What the host language's scanner decides about the text of a statement.
pub trait Surroundings {
    /// Follows the preprocessor directive at `offset`, and says where the statement's text goes on.
    fn directive(&mut self, offset: usize) -> usize;

    /// Whether the statement is the condition of an `if` or `while`, and so ends before a `{`.
    fn is_condition(&self) -> bool {
        false
    }
}

/// Reads the statement whose `EXEC` is at `start`. The span is the text that it takes up, even if it is faulty.
pub fn read(file: &SourceFile, start: usize, host: &mut dyn Surroundings) -> (Span, Result<Exec, Box<Diagnostic>>) {
    let (span, tokens) = lexer::statement(file.scannable(), start, host);
    (span, tokens.and_then(|tokens: Vec<lexer::Token>| parser::statement(tokens::Tokens::new(file, &tokens, span))))
}
