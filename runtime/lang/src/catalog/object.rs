//! Schema objects. Their serialised form is what databases store, so a field or variant is never renamed.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Namespace, PUBLIC, Table};
use crate::Name;
use crate::syntax::ast::{DdlKind, Firing, Ident, ObjectKind, Statement, Unit};
use crate::syntax::{Numbering, parse_statement};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Object {
    Table(Arc<Table>),
    View(Arc<View>),
    Sequence(Arc<Sequence>),
    Synonym(Arc<Synonym>),
    Unit(Arc<StoredUnit>),
    /// An object of an offline schema whose definition could not be read. Every use of it passes.
    #[serde(skip)]
    Unreadable(Name),
}

/// A view is kept as text, and checked wherever it is used.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct View {
    pub owner: Name,
    pub name: Name,
    /// Empty if the query could not be checked when the view was made.
    pub columns: Vec<Name>,
    /// What the query called them then. A `*` goes on meaning those.
    #[serde(default)]
    pub selected: Vec<Name>,
    pub query: String,
    pub read_only: bool,
    pub check_option: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sequence {
    pub owner: Name,
    pub name: Name,
    pub start: i128,
    pub increment: i128,
    pub minimum: i128,
    pub maximum: i128,
    pub cycle: bool,
    /// Only reported: values are never set aside for one session.
    pub cache: i128,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Synonym {
    /// [`PUBLIC`] for a public synonym.
    pub owner: Name,
    pub name: Name,
    pub target_owner: Option<Name>,
    pub target: Name,
}

/// Stored code is kept as source, and compiled by each session that uses it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StoredUnit {
    pub owner: Name,
    pub name: Name,
    pub kind: ObjectKind,
    /// The text after `CREATE OR REPLACE`.
    pub source: String,
    /// Whether CHAR meant VARCHAR2 when the unit was made.
    pub char_is_varchar: bool,
    /// Whether lengths counted characters when the unit was made.
    pub char_semantics: bool,
    /// The table of a trigger, which has the trigger's owner.
    pub table: Option<Name>,
    pub enabled: bool,
}

impl View {
    /// A table of its name, as its triggers know it.
    pub fn as_table(&self) -> Table {
        Table { owner: self.owner.clone(), name: self.name.clone(), ..Table::default() }
    }
}

impl StoredUnit {
    pub fn new(owner: Name, name: Name, kind: ObjectKind, source: String) -> StoredUnit {
        StoredUnit {
            owner,
            name,
            kind,
            source,
            char_is_varchar: false,
            char_semantics: false,
            table: None,
            enabled: true,
        }
    }

    /// The statement that makes the unit. Findings about a stored unit refer to this text.
    pub fn statement(&self) -> String {
        format!("CREATE {}", self.source)
    }

    /// When a trigger fires, and its columns of UPDATE OF. They are known even if its body is faulty.
    pub fn trigger_heading(&self) -> Option<(Firing, Vec<Name>)> {
        let Statement::Ddl(ddl) = parse_statement(&self.statement(), Numbering::ByName).statement else { return None };
        let DdlKind::CreateUnit(Unit::Trigger(trigger), _) = &ddl.kind else { return None };
        Some((trigger.firing, trigger.update_of.iter().map(|column: &Ident| column.name.clone()).collect()))
    }

    /// The change that enables or disables a trigger.
    pub fn enable(&self, enabled: bool) -> super::Change {
        super::Change::Put(Object::Unit(Arc::new(StoredUnit { enabled, ..self.clone() })))
    }
}

impl Object {
    pub fn name(&self) -> &Name {
        match self {
            Object::Table(table) => &table.name,
            Object::View(view) => &view.name,
            Object::Sequence(sequence) => &sequence.name,
            Object::Synonym(synonym) => &synonym.name,
            Object::Unit(unit) => &unit.name,
            Object::Unreadable(name) => name,
        }
    }

    pub fn owner(&self) -> &str {
        match self {
            Object::Table(table) => &table.owner,
            Object::View(view) => &view.owner,
            Object::Sequence(sequence) => &sequence.owner,
            Object::Synonym(synonym) => &synonym.owner,
            Object::Unit(unit) => &unit.owner,
            Object::Unreadable(_) => "",
        }
    }

    pub fn kind(&self) -> ObjectKind {
        match self {
            Object::Table(_) | Object::Unreadable(_) => ObjectKind::Table,
            Object::View(_) => ObjectKind::View,
            Object::Sequence(_) => ObjectKind::Sequence,
            Object::Synonym(_) => ObjectKind::Synonym,
            Object::Unit(unit) => unit.kind,
        }
    }

    pub fn namespace(&self) -> Namespace {
        match self {
            Object::Synonym(synonym) if synonym.owner == PUBLIC => Namespace::PublicSynonyms,
            other => Namespace::of(other.kind()),
        }
    }
}
