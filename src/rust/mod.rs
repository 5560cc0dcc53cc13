//! Rust as a host language.
//!
//! The scanner only learns which names are in scope. Their types are left to rustc, through the runtime's traits.

mod emit;
mod lexer;
mod scanner;

use std::sync::Arc;

use endexec_lang::diagnostic::Span;

pub use emit::emit;
pub use scanner::scan;

use crate::source::SourceFile;

/// A scanned file.
pub struct Unit {
    file: Arc<SourceFile>,
    sites: Vec<Site>,
}

/// The text of one `EXEC` statement.
struct Site {
    span: Span,
    /// Its index in the program, if it runs.
    statement: Option<usize>,
    /// Whether it is the condition of an `if` or a `while`.
    is_condition: bool,
}
