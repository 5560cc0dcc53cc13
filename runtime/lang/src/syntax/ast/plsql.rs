//! PL/SQL blocks, declarations and statements.

use super::{Control, Dml, Expr, Ident, Query, Reference, Targets, TypeName};
use crate::diagnostic::Span;

#[derive(Debug, Default)]
pub struct Block {
    pub declarations: Vec<Declaration>,
    pub body: Vec<Stmt>,
    pub handlers: Vec<Handler>,
    /// The name after END.
    pub end_name: Option<Ident>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Handler {
    /// The dotted names of the exceptions; OTHERS is a name here.
    pub names: Vec<Vec<Ident>>,
    pub body: Vec<Stmt>,
}

#[derive(Debug)]
pub enum Declaration {
    Variable(Variable),
    Exception(Ident),
    Subtype(Ident, TypeName, bool),
    Type(Ident, TypeDefinition),
    Cursor(Box<Cursor>),
    Routine(Box<Routine>),
    Pragma(Ident, Vec<Expr>),
    /// A faulty declaration, whose name still counts as declared.
    Invalid(Ident),
}

/// A variable, a constant or a field of a record.
#[derive(Debug)]
pub struct Variable {
    pub name: Ident,
    pub constant: bool,
    pub ty: TypeName,
    pub not_null: bool,
    pub default: Option<Expr>,
}

#[derive(Debug)]
pub enum TypeDefinition {
    Record(Vec<Variable>),
    /// An object type that has only attributes.
    Object(Vec<Variable>),
    Table {
        element: TypeName,
        not_null: bool,
        index_by: Option<TypeName>,
    },
    Varray {
        element: TypeName,
        not_null: bool,
        limit: Expr,
    },
    RefCursor(Option<TypeName>),
    /// A type that was refused, such as an object type.
    Invalid,
}

#[derive(Debug)]
pub struct Cursor {
    pub name: Ident,
    pub parameters: Vec<Parameter>,
    pub returns: Option<TypeName>,
    pub query: Option<Query>,
}

#[derive(Debug)]
pub struct Routine {
    pub name: Ident,
    pub parameters: Vec<Parameter>,
    /// Present for a function.
    pub returns: Option<TypeName>,
    pub pipelined: bool,
    /// Absent in a specification or a forward declaration.
    pub body: Option<Block>,
}

#[derive(Debug)]
pub struct Parameter {
    pub name: Ident,
    pub mode: Mode,
    pub no_copy: bool,
    pub ty: TypeName,
    pub default: Option<Expr>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    In,
    Out,
    InOut,
}

#[derive(Debug)]
pub struct Stmt {
    pub labels: Vec<Ident>,
    pub kind: StmtKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum StmtKind {
    Null,
    Assign(Reference, Expr),
    Call(Reference),
    Block(Box<Block>),
    If(Vec<(Expr, Vec<Stmt>)>, Vec<Stmt>),
    Case { subject: Option<Expr>, branches: Vec<(Expr, Vec<Stmt>)>, otherwise: Option<Vec<Stmt>> },
    Loop { head: LoopHead, body: Vec<Stmt>, end_name: Option<Ident> },
    Exit(Option<Ident>, Option<Expr>),
    Continue(Option<Ident>, Option<Expr>),
    Goto(Ident),
    Raise(Option<Vec<Ident>>),
    Return(Option<Expr>),
    PipeRow(Expr),
    Select(Box<Query>),
    Dml(Box<Dml>),
    Control(Control),
    Open(Reference),
    OpenFor(Reference, CursorSource),
    Fetch { cursor: Reference, into: Targets, limit: Option<Expr> },
    Close(Reference),
    Execute(Box<Execute>),
    Forall(Box<Forall>),
    Invalid,
}

#[derive(Debug)]
pub enum LoopHead {
    Forever,
    While(Expr),
    Range { counter: Ident, reverse: bool, low: Expr, high: Expr },
    Cursor(Ident, Reference),
    Query(Ident, Box<Query>),
}

#[derive(Debug)]
pub enum CursorSource {
    Query(Box<Query>),
    Dynamic(Expr, Vec<(Mode, Expr)>),
}

/// EXECUTE IMMEDIATE.
#[derive(Debug)]
pub struct Execute {
    pub text: Expr,
    pub into: Option<Targets>,
    pub using: Vec<(Mode, Expr)>,
    pub returning: Option<Targets>,
}

#[derive(Debug)]
pub struct Forall {
    pub counter: Ident,
    pub indexes: ForallIndexes<Expr>,
    pub save_exceptions: bool,
    pub statement: Stmt,
}

#[derive(Debug)]
pub enum ForallIndexes<E> {
    Range(E, E),
    IndicesOf(E, Option<(E, E)>),
    ValuesOf(E),
}
