//! C and C++ as a host language.
//!
//! The scanner follows directives and declarations only as far as host variables need. It never reads a system
//! header, and C that it does not understand passes through.

mod constant;
mod declaration;
mod directive;
mod emit;
pub mod headers;
mod layout;
mod lexer;
mod macros;
pub mod oci;
mod origins;
mod resolve;
mod scanner;
mod scopes;
mod search;
mod structure;
mod types;

use std::sync::Arc;

use endexec_lang::diagnostic::Span;

pub use emit::emit;
pub use lexer::unescape;
pub use scanner::scan;
pub use search::Includes;

use crate::source::SourceFile;

/// A scanned file, as the output will show it.
pub struct Unit {
    root: Expansion,
    /// Whether the file only declares `sqlca`, and leaves it to the library to define.
    imports_sqlca: bool,
    /// Whether it uses `sqlca` and never includes its header.
    lacks_sqlca: bool,
}

/// A file that is copied to the output, with the changes to make on the way.
struct Expansion {
    file: Arc<SourceFile>,
    edits: Vec<Edit>,
}

struct Edit {
    span: Span,
    replacement: Replacement,
}

enum Replacement {
    /// Text with no line breaks. Those of the span are kept.
    Text(Vec<u8>),
    Statement(usize, Status),
    File(Expansion),
    /// `#include` of a header that the C compiler finds.
    Include(String),
    /// Tells the compiler the line, since it may have skipped the marks before.
    LineMark,
}

/// The status variables that a statement sets.
#[derive(Clone, Copy)]
struct Status {
    sqlca: bool,
    sqlcode: bool,
    sqlstate: bool,
    oraca: bool,
}

impl Edit {
    fn text(span: Span, text: impl Into<Vec<u8>>) -> Edit {
        Edit { span, replacement: Replacement::Text(text.into()) }
    }
}
