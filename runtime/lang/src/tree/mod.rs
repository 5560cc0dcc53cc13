//! The typed tree: every name resolved, every conversion explicit. The engine runs it, and SQL is lowered from it.

mod code;
mod expr;
mod sql;
mod statements;
mod walk;

pub use code::*;
pub use expr::*;
pub use sql::*;

use std::sync::Arc;

use crate::Name;
use crate::catalog::{Change, Table};
use crate::syntax::ast;

/// A whole statement, as a program or script gives it.
#[derive(Debug)]
pub enum Statement {
    Sql(Box<Sql>),
    /// A block or a CALL: the first routine, whose first slots are the binds.
    Block(Code),
    Control(Control),
    Definition(Box<Definition>),
    Invalid,
}

#[derive(Clone, Debug)]
pub enum Control {
    Lock(Vec<Arc<Table>>, ast::LockMode, ast::Wait),
    Other(ast::Control),
}

/// What a DDL statement does.
#[derive(Debug, Default)]
pub struct Definition {
    pub changes: Vec<Change>,
    /// The values that existing rows get in columns that are added.
    pub fill: Vec<(Name, Expr)>,
    /// The INSERT that follows CREATE TABLE AS.
    pub populate: Option<Sql>,
    /// Conditions that no row of a table may meet, each with the error to give if one does.
    pub guards: Vec<(Query, crate::error::Error)>,
    /// Whether the statement succeeds although it has errors, as the CREATE of stored code does.
    pub tolerates_errors: bool,
    /// The code that a CREATE of stored code defines.
    pub code: Option<Code>,
}
