//! Compiled PL/SQL: routines over numbered slots.

use std::sync::Arc;

use super::{Control, Expr, Slot, Sql};
use crate::Name;
use crate::catalog::Table;
use crate::diagnostic::Span;
pub use crate::syntax::ast::{Firing, ForallIndexes, Mode};
use crate::types::Type;

/// Names a stored unit within one checker.
pub type UnitId = u32;

/// Names a label or a loop within its code.
pub type LabelId = u32;

/// A block, a stored routine, a trigger, or a package with its body.
#[derive(Debug, Default)]
pub struct Code {
    /// As error stacks spell it. A block has none.
    pub name: Option<Name>,
    pub routines: Vec<Routine>,
    /// The types of a package's variables.
    pub variables: Vec<Type>,
    /// Those of them that are constants with the same value in every session, each with that value.
    pub constants: Vec<(Slot, Expr)>,
    /// The routines that start a package's state.
    pub initializers: Vec<usize>,
    /// Whether that state lasts for one outermost block only.
    pub serially_reusable: bool,
    /// How many SQL statements there are.
    pub statements: usize,
    /// The first routine is then the trigger's, with the old row, the new row and their ROWID as its parameters.
    pub trigger: Option<Trigger>,
}

#[derive(Debug)]
pub struct Trigger {
    pub table: Arc<Table>,
    pub firing: Firing,
    pub update_of: Vec<usize>,
    pub reads_rowid: bool,
}

/// What a caller sees of a routine. A cursor is a function that returns itself, open.
#[derive(Debug, PartialEq)]
pub struct Signature {
    pub name: Name,
    /// None for a routine of the running block.
    pub unit: Option<UnitId>,
    pub index: usize,
    pub parameters: Vec<Parameter>,
    pub returns: Option<Type>,
    /// Whether code outside its unit, and so SQL, can call it.
    pub public: bool,
    /// `PACKAGE.NAME`, if it belongs to a supplied package.
    pub supplied: Option<Name>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    pub name: Name,
    pub mode: Mode,
    pub no_copy: bool,
    pub ty: Type,
    pub not_null: bool,
    pub has_default: bool,
}

#[derive(Debug)]
pub struct Routine {
    pub signature: Arc<Signature>,
    pub level: u32,
    /// The types of the frame's slots. Parameters come first.
    pub slots: Vec<Type>,
    pub defaults: Vec<Option<Expr>>,
    /// None if the runtime implements it.
    pub body: Option<Block>,
    pub autonomous: bool,
    /// Its own, without those of the routines that it calls.
    pub effects: Effects,
    pub callees: Vec<Arc<Signature>>,
    pub end_line: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Effects {
    pub reads_tables: bool,
    pub writes_tables: bool,
    pub reads_packages: bool,
    pub writes_packages: bool,
    /// Whether two calls can differ for another reason, such as a sequence.
    pub volatile: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    pub signature: Arc<Signature>,
    /// One for each parameter.
    pub arguments: Vec<Argument>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Argument {
    Default,
    In(Expr),
    Out(Target),
    InOut(Target),
}

/// A variable, field or element to assign to. Values are converted and fitted to its type.
#[derive(Clone, Debug, PartialEq)]
pub struct Target {
    pub place: Expr,
    pub not_null: bool,
}

/// An argument of dynamic SQL.
#[derive(Clone, Debug, PartialEq)]
pub struct Using {
    pub mode: Mode,
    pub value: Target,
}

/// Where rows go: one target for each column, or with `bulk` one collection for each.
#[derive(Debug)]
pub struct Into {
    pub bulk: bool,
    pub targets: Vec<Target>,
}

#[derive(Debug, Default)]
pub struct Block {
    /// The declarations' initial values. The handlers do not cover them.
    pub setup: Vec<Stmt>,
    pub body: Body,
    pub handlers: Vec<Handler>,
}

#[derive(Debug, Default)]
pub struct Body {
    pub statements: Vec<Stmt>,
    /// Each label, with the position of its statement.
    pub labels: Vec<(LabelId, usize)>,
}

#[derive(Debug)]
pub struct Handler {
    /// Empty for OTHERS.
    pub exceptions: Vec<Exception>,
    pub body: Body,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Exception {
    Numbered(u32),
    /// With a name that no other declaration shares.
    Declared(Name),
}

#[derive(Debug)]
pub struct Stmt {
    pub kind: StmtKind,
    pub line: u32,
    pub span: Span,
}

#[derive(Debug)]
pub enum StmtKind {
    Null,
    Assign(Target, Expr),
    /// `text := text || ...`, which need not copy the text.
    Append(Target, Vec<Expr>),
    Call(Call),
    Block(Box<Block>),
    If(Vec<(Expr, Body)>, Body),
    Loop(LabelId, Box<LoopHead>, Body),
    Exit(LabelId, Option<Expr>),
    Continue(LabelId, Option<Expr>),
    Goto(LabelId),
    Raise(Option<Exception>),
    Return(Option<Expr>),
    /// A method that changes a collection.
    Reshape(Reshape, Expr, Vec<Expr>),
    Sql(Box<Sql>, Option<Into>),
    Control(Control),
    /// `reopen` is set for a cursor variable, which may be open already.
    Open {
        cursor: Expr,
        source: Expr,
        reopen: bool,
    },
    Fetch {
        cursor: Expr,
        into: Into,
        limit: Option<Expr>,
    },
    Close(Expr),
    Execute(Box<Execute>),
    Forall(Box<Forall>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reshape {
    Delete,
    Extend,
    Trim,
    /// PIPE ROW.
    Push,
}

#[derive(Debug)]
pub enum LoopHead {
    Forever,
    While(Expr),
    Range { counter: Slot, reverse: bool, low: Expr, high: Expr },
    Cursor { row: Slot, cursor: Expr, source: Expr },
}

#[derive(Debug)]
pub struct Execute {
    pub text: Expr,
    pub into: Option<Into>,
    pub using: Vec<Using>,
    pub returning: Option<Into>,
}

#[derive(Debug)]
pub struct Forall {
    pub counter: Slot,
    pub indexes: ForallIndexes<Expr>,
    pub save_exceptions: bool,
    pub statement: Stmt,
}

impl Effects {
    pub fn include(&mut self, other: Effects) {
        self.reads_tables |= other.reads_tables;
        self.writes_tables |= other.writes_tables;
        self.reads_packages |= other.reads_packages;
        self.writes_packages |= other.writes_packages;
        self.volatile |= other.volatile;
    }
}

impl Body {
    pub fn of(statements: Vec<Stmt>) -> Body {
        Body { statements, labels: Vec::new() }
    }
}

impl Target {
    pub fn nullable(place: Expr) -> Target {
        Target { place, not_null: false }
    }
}
