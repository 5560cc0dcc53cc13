//! Tables, with their constraints and indexes. Expressions are kept as Oracle text.

use serde::{Deserialize, Serialize};

use crate::Name;
use crate::syntax::ast::{OnCommit, OnDelete};
use crate::types::Type;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Table {
    pub owner: Name,
    pub name: Name,
    pub columns: Vec<Column>,
    pub constraints: Vec<Constraint>,
    pub indexes: Vec<Index>,
    pub temporary: Option<OnCommit>,
    pub comment: Option<String>,
    /// Set if endexec did not make the table. Such a table has no column for ROWID.
    #[serde(skip)]
    pub foreign: Option<ForeignTable>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ForeignTable {
    /// As the database spells them, unquoted.
    pub schema: String,
    pub name: String,
    pub is_view: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Column {
    pub name: Name,
    pub ty: Type,
    /// Declared NOT NULL. [`Table::is_not_null`] counts the primary key too.
    pub not_null: bool,
    /// The name of that constraint, which stays while it is disabled.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub not_null_name: Option<Name>,
    pub default: Option<String>,
    /// Whether the default also replaces a NULL that an INSERT gives.
    pub on_null: bool,
    pub identity: Option<Identity>,
    /// The expression of a virtual column, which is not stored.
    pub computed: Option<String>,
    pub comment: Option<String>,
    /// Set if endexec did not make the column, or another tool has changed its type.
    #[serde(skip)]
    pub foreign: Option<ForeignColumn>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ForeignColumn {
    /// As the database spells it, unquoted.
    pub name: String,
    /// The database's internal name of the base type, such as `int4` or `bpchar`.
    pub type_name: String,
    /// The type as a cast would spell it.
    pub declared_type: String,
    /// The default, in the database's own SQL.
    pub default: Option<String>,
    /// Whether its text already sorts by code point.
    pub binary_order: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Identity {
    /// A sequence with the table's owner.
    pub sequence: Name,
    pub always: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Constraint {
    pub name: Name,
    pub rule: Rule,
    pub enabled: bool,
    /// Whether rows that were there before it was enabled had to obey it.
    pub validated: bool,
    /// Checked at COMMIT. Only foreign keys can be.
    pub deferred: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Rule {
    PrimaryKey(Vec<Name>),
    Unique(Vec<Name>),
    ForeignKey { columns: Vec<Name>, parent_owner: Name, parent: Name, parent_columns: Vec<Name>, on_delete: OnDelete },
    Check(String),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Index {
    pub name: Name,
    pub unique: bool,
    /// With whether each is descending.
    pub keys: Vec<(IndexKey, bool)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum IndexKey {
    Column(Name),
    Expression(String),
}

impl Column {
    pub fn new(name: Name, ty: Type) -> Column {
        Column {
            name,
            ty,
            not_null: false,
            not_null_name: None,
            default: None,
            on_null: false,
            identity: None,
            computed: None,
            comment: None,
            foreign: None,
        }
    }
}

impl Rule {
    /// The columns of a key.
    pub fn columns(&self) -> &[Name] {
        match self {
            Rule::PrimaryKey(columns) | Rule::Unique(columns) | Rule::ForeignKey { columns, .. } => columns,
            Rule::Check(_) => &[],
        }
    }

    pub fn is_unique(&self) -> bool {
        matches!(self, Rule::PrimaryKey(_) | Rule::Unique(_))
    }
}

impl Table {
    pub fn position(&self, column: &str) -> Option<usize> {
        self.columns.iter().position(|candidate: &Column| candidate.name == column)
    }

    pub fn column(&self, name: &str) -> Option<&Column> {
        self.position(name).map(|position: usize| &self.columns[position])
    }

    /// A column as error messages name it.
    pub fn column_label(&self, column: &Column) -> Name {
        format!("\"{}\".\"{}\"", self.name, column.name).into()
    }

    /// The columns of the primary key that stand in for a row's number, in a table that endexec did not make.
    pub fn locator_columns(&self) -> Vec<usize> {
        let key = self
            .primary_key()
            .filter(|_| self.foreign.is_some())
            .map_or(&[][..], |key: &Constraint| key.rule.columns());
        key.iter().filter_map(|name: &Name| self.position(name)).collect()
    }

    pub fn primary_key(&self) -> Option<&Constraint> {
        self.constraints.iter().find(|constraint: &&Constraint| matches!(constraint.rule, Rule::PrimaryKey(_)))
    }

    /// The name of the column's own NOT NULL constraint, if it has one.
    pub fn not_null_constraint(&self, column: &Column) -> Option<Name> {
        let generated = || format!("SYS_C{}", super::digest(&format!("{}.{}", self.name, column.name))).into();
        column.not_null_name.clone().or_else(|| column.not_null.then(generated))
    }

    pub fn is_not_null(&self, column: &Column) -> bool {
        column.not_null
            || self.primary_key().is_some_and(|key| key.enabled && key.rule.columns().contains(&column.name))
    }
}
