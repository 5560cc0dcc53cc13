//! Statements that define objects.

use serde::{Deserialize, Serialize};

use super::{Block, Expr, Ident, ObjectName, Query, Routine, TypeDefinition, TypeName};
use crate::Name;
use crate::diagnostic::Span;

#[derive(Debug)]
pub struct Ddl {
    pub name: ObjectName,
    pub or_replace: bool,
    pub kind: DdlKind,
}

#[derive(Debug)]
pub enum DdlKind {
    CreateTable(CreateTable),
    AlterTable(Vec<TableChange>),
    CreateIndex {
        table: ObjectName,
        unique: bool,
        keys: Vec<(Snippet, bool)>,
    },
    CreateView(CreateView),
    CreateSequence(SequenceOptions),
    AlterSequence(SequenceOptions),
    CreateSynonym {
        target: ObjectName,
        public: bool,
    },
    /// Stored code. Its source starts at the span, after `CREATE OR REPLACE`.
    CreateUnit(Unit, Span),
    Compile(ObjectKind),
    EnableTrigger(bool),
    Drop {
        kind: ObjectKind,
        cascade: bool,
    },
    Rename(Ident),
    Truncate,
    Comment {
        column: Option<Ident>,
        text: String,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum ObjectKind {
    Table,
    Index,
    View,
    Sequence,
    Synonym,
    Procedure,
    Function,
    Package,
    PackageBody,
    Type,
    Trigger,
}

impl ObjectKind {
    pub const ALL: [ObjectKind; 11] = {
        use ObjectKind::*;
        [Table, Index, View, Sequence, Synonym, Procedure, Function, Package, PackageBody, Type, Trigger]
    };

    /// The kind as the data dictionary spells it.
    pub fn name(self) -> &'static str {
        match self {
            ObjectKind::Table => "TABLE",
            ObjectKind::Index => "INDEX",
            ObjectKind::View => "VIEW",
            ObjectKind::Sequence => "SEQUENCE",
            ObjectKind::Synonym => "SYNONYM",
            ObjectKind::Procedure => "PROCEDURE",
            ObjectKind::Function => "FUNCTION",
            ObjectKind::Package => "PACKAGE",
            ObjectKind::PackageBody => "PACKAGE BODY",
            ObjectKind::Type => "TYPE",
            ObjectKind::Trigger => "TRIGGER",
        }
    }

    pub fn from_name(name: &str) -> Option<ObjectKind> {
        ObjectKind::ALL.into_iter().find(|kind: &ObjectKind| kind.name() == name)
    }
}

/// An expression that the catalog keeps as text.
#[derive(Debug)]
pub struct Snippet {
    pub expr: Expr,
    pub text: String,
}

#[derive(Debug, Default)]
pub struct CreateTable {
    pub columns: Vec<ColumnDefinition>,
    pub constraints: Vec<ConstraintDefinition>,
    pub temporary: Option<OnCommit>,
    pub query: Option<Box<Query>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum OnCommit {
    DeleteRows,
    PreserveRows,
}

/// A column in CREATE TABLE, ADD or MODIFY. Its constraints other than NOT NULL join those of the table.
#[derive(Debug)]
pub struct ColumnDefinition {
    pub name: Ident,
    pub ty: Option<TypeName>,
    pub default: Option<Snippet>,
    /// DEFAULT ON NULL.
    pub on_null: bool,
    /// With whether it is GENERATED ALWAYS.
    pub identity: Option<(bool, SequenceOptions)>,
    /// The expression of a virtual column.
    pub computed: Option<Snippet>,
    pub not_null: Option<bool>,
    pub not_null_name: Option<Ident>,
}

#[derive(Debug)]
pub struct ConstraintDefinition {
    pub name: Option<Ident>,
    pub rule: Rule,
    pub enabled: bool,
    /// Cleared by NOVALIDATE.
    pub validate: bool,
    /// INITIALLY DEFERRED.
    pub deferred: bool,
    pub span: Span,
}

#[derive(Debug)]
pub enum Rule {
    PrimaryKey(Vec<Ident>),
    Unique(Vec<Ident>),
    ForeignKey { columns: Vec<Ident>, parent: ObjectName, parent_columns: Vec<Ident>, on_delete: OnDelete },
    Check(Snippet),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum OnDelete {
    Refuse,
    Cascade,
    SetNull,
}

#[derive(Debug)]
pub enum TableChange {
    AddColumn(ColumnDefinition),
    ModifyColumn(ColumnDefinition),
    DropColumns { columns: Vec<Ident>, cascade: bool },
    RenameColumn(Ident, Ident),
    AddConstraint(ConstraintDefinition),
    DropConstraint { which: ConstraintRef, cascade: bool },
    EnableConstraint { which: ConstraintRef, enabled: bool, validate: bool, cascade: bool },
    RenameConstraint(Ident, Ident),
    EnableTriggers(bool),
}

#[derive(Debug)]
pub enum ConstraintRef {
    Named(Ident),
    PrimaryKey,
    Unique(Vec<Ident>),
}

#[derive(Debug)]
pub struct CreateView {
    pub columns: Vec<Ident>,
    pub query: Box<Query>,
    pub text: String,
    pub force: bool,
    pub read_only: bool,
    pub check_option: bool,
}

/// The options that a statement names. In the two limits, an inner `None` is NOMINVALUE or NOMAXVALUE.
#[derive(Clone, Debug, Default)]
pub struct SequenceOptions {
    pub start: Option<i128>,
    pub increment: Option<i128>,
    pub minimum: Option<Option<i128>>,
    pub maximum: Option<Option<i128>>,
    pub cycle: Option<bool>,
    /// NOCACHE is 0.
    pub cache: Option<i128>,
    pub restart: bool,
}

#[derive(Debug)]
pub enum Unit {
    Routine(Box<Routine>),
    /// A specification has only declarations.
    Package(Block),
    PackageBody(Block),
    Type(TypeDefinition),
    Trigger(Box<Trigger>),
    /// A unit whose heading is faulty or refused. It is stored all the same, as invalid.
    Invalid(ObjectKind),
}

impl Unit {
    pub fn kind(&self) -> ObjectKind {
        match self {
            Unit::Routine(routine) if routine.returns.is_some() => ObjectKind::Function,
            Unit::Routine(_) => ObjectKind::Procedure,
            Unit::Package(_) => ObjectKind::Package,
            Unit::PackageBody(_) => ObjectKind::PackageBody,
            Unit::Type(_) => ObjectKind::Type,
            Unit::Trigger(_) => ObjectKind::Trigger,
            Unit::Invalid(kind) => *kind,
        }
    }
}

#[derive(Debug)]
pub struct Trigger {
    pub table: ObjectName,
    pub firing: Firing,
    pub update_of: Vec<Ident>,
    /// The names of the old and the new row.
    pub old: Name,
    pub new: Name,
    pub when: Option<Expr>,
    pub enabled: bool,
    pub body: Block,
}

/// When a trigger fires.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Firing {
    pub before: bool,
    /// INSTEAD OF, on a view.
    pub instead: bool,
    pub each_row: bool,
    pub insert: bool,
    pub update: bool,
    pub delete: bool,
}
