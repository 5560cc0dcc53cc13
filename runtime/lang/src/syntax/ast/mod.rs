//! The syntax tree: what the text says, with no name resolved.

mod ddl;
mod expr;
mod plsql;
mod sql;

pub use ddl::*;
pub use expr::*;
pub use plsql::*;
pub use sql::*;

use crate::Name;
use crate::diagnostic::Span;

#[derive(Debug)]
pub enum Statement {
    Query(Box<Query>),
    Dml(Box<Dml>),
    Block(Box<Block>),
    /// `CALL f(x) INTO :y`
    Call(Box<Reference>, Option<Box<Expr>>),
    Control(Control),
    Ddl(Box<Ddl>),
    /// A statement that was faulty or refused.
    Invalid,
}

#[derive(Clone, Debug)]
pub struct Ident {
    pub name: Name,
    pub span: Span,
}

/// `owner.name`
#[derive(Clone, Debug)]
pub struct ObjectName {
    pub owner: Option<Name>,
    pub name: Name,
    pub span: Span,
}

/// Statements that steer the transaction or the session.
#[derive(Clone, Debug)]
pub enum Control {
    Commit,
    Rollback,
    Savepoint(Name),
    RollbackTo(Name),
    SetTransaction(Isolation),
    Lock(Vec<ObjectName>, LockMode, Wait),
    /// The parameters of ALTER SESSION SET, with their values.
    AlterSession(Vec<(Name, String)>),
    /// A statement that is accepted and changes nothing, named as in `GRANT`.
    NoEffect(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Isolation {
    ReadCommitted,
    Serializable,
    ReadOnly,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LockMode {
    RowShare,
    RowExclusive,
    Share,
    ShareRowExclusive,
    Exclusive,
}

/// What to do about a lock that another session holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wait {
    Forever,
    No,
    Seconds(u32),
    SkipLocked,
}
