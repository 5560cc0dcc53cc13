//! SQL and PL/SQL syntax. Never sees a catalog, a host language or a database.

pub mod ast;
pub mod lexer;
mod parser;
pub mod script;

use crate::Name;
use crate::diagnostic::{Diagnostic, Span};
use parser::Parser;

pub use parser::{MAX_NESTING, is_reserved};

/// How placeholders map to bind values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Numbering {
    /// One bind for each distinct name, in the order of first use.
    ByName,
    /// Dynamic SQL: one bind for each occurrence in an SQL statement, and for each name in a block or CALL.
    Dynamic,
}

/// A bind, with the place of its first use.
#[derive(Clone, Debug)]
pub struct Placeholder {
    pub name: Name,
    pub span: Span,
}

/// The tree of one statement. Parsing always yields one: faulty parts are left out or marked invalid.
#[derive(Debug)]
pub struct Parsed {
    pub statement: ast::Statement,
    pub binds: Vec<Placeholder>,
    /// The bind of each placeholder, in the order of the text.
    pub occurrences: Vec<usize>,
    /// Syntax errors.
    pub diagnostics: Vec<Diagnostic>,
    /// Legal syntax that endexec cannot run. A syntax check passes it; the checker reports it.
    pub refusals: Vec<Diagnostic>,
}

/// Parses an SQL statement without its `;`, a block, or the CREATE of a stored unit.
pub fn parse_statement(text: &str, numbering: Numbering) -> Parsed {
    Parser::new(text, &text.to_ascii_uppercase(), numbering).finish()
}

/// Parses the text of a default, a CHECK condition or an index key.
pub fn parse_expression(text: &str) -> Result<ast::Expr, Box<Diagnostic>> {
    Parser::new(text, &text.to_ascii_uppercase(), Numbering::ByName).lone_expression()
}

/// A name as source text must spell it: in double quotes unless it is a plain upper-case word.
pub fn quote_name(name: &str) -> String {
    let plain: bool = name.starts_with(|c: char| c.is_ascii_uppercase())
        && name.chars().all(|c: char| c.is_ascii_uppercase() || c.is_ascii_digit() || "_$#".contains(c));
    if plain && !is_reserved(name) { name.to_owned() } else { format!("\"{name}\"") }
}
