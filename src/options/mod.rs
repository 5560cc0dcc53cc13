//! Pro*C's `name=value` options, wherever they come from.

mod levels;
mod table;

use std::path::PathBuf;

pub use levels::{Setting, expand_variables, is_setting};
pub use table::{Entry, OPTIONS, OptionError};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum SqlCheck {
    None,
    Syntax,
    Semantics,
}

/// How `char` arrays are read and filled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum CharMap {
    #[default]
    Charz,
    Varchar2,
    Charf,
    String,
}

/// The options that generated code passes on to the runtime.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Behaviour {
    pub ansi: bool,
    pub unsafe_null: bool,
    /// SELECT_ERROR=NO.
    pub first_rows: bool,
    pub close_on_commit: bool,
    /// DBMS=V6.
    pub char_is_varchar: bool,
    pub auto_connect: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub behaviour: Behaviour,
    pub char_map: CharMap,
    /// Unset, the command decides.
    pub sqlcheck: Option<SqlCheck>,
    pub userid: Option<String>,
    pub schema: Vec<PathBuf>,
    /// PARSE=NONE: C conditionals hide nothing from the precompiler.
    pub ignore_conditionals: bool,
    pub cpp: bool,
    pub cpp_suffix: Option<String>,
    /// `NAME` or `NAME=value`.
    pub defines: Vec<String>,
    pub include: Vec<PathBuf>,
    pub sys_include: Vec<PathBuf>,
    pub iname: Option<PathBuf>,
    pub oname: Option<PathBuf>,
    pub depfile: Option<PathBuf>,
    pub omit_lines: bool,
    pub oraca: bool,
    pub def_sqlcode: bool,
    /// VARCHAR=YES.
    pub implicit_varchar: bool,
    pub inline_headers: bool,
    /// Options that were accepted, but whose lack of effect the user should hear of.
    pub warnings: Vec<String>,
}

impl Options {
    /// The level that applies. Naming a schema asks for it to be used.
    pub fn level(&self) -> SqlCheck {
        self.sqlcheck.unwrap_or(if self.schema.is_empty() { SqlCheck::Syntax } else { SqlCheck::Semantics })
    }
}
