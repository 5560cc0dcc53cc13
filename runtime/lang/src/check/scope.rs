//! What PL/SQL names stand for.

use std::collections::HashMap;
use std::sync::Arc;

use crate::Name;
use crate::diagnostic::Span;
use crate::tree::{Exception, Expr, Signature, Slot, TableSource};
use crate::types::Type;
use crate::value::Value;

#[derive(Clone, Debug, Default)]
pub(super) struct Scope {
    /// The labels, routine or package that qualify its names.
    pub names: Vec<Name>,
    pub entries: HashMap<Name, Entry>,
    /// Set if a faulty part may have declared more, so that no name is reported as missing.
    pub open: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub symbol: Symbol,
    /// The declaration, if it is in the text being checked.
    pub span: Option<Span>,
    /// A second declaration. Oracle objects only once the name is used.
    pub again: Option<Span>,
}

#[derive(Clone, Debug)]
pub(super) enum Symbol {
    Variable(Variable),
    /// With whether it is NOT NULL.
    Type(Type, bool),
    Exception(Exception),
    Cursor(Arc<Cursor>),
    Routines(Vec<Arc<Signature>>),
    Invalid,
}

#[derive(Clone, Debug)]
pub(super) struct Variable {
    pub slot: Slot,
    pub ty: Type,
    pub not_null: bool,
    /// Why it cannot be assigned to, as in "a constant".
    pub read_only: Option<&'static str>,
    /// The value of a constant that is given by a literal.
    pub value: Option<Value>,
}

#[derive(Debug)]
pub(super) struct Cursor {
    pub slot: Slot,
    pub opener: Arc<Signature>,
    /// A record, unless it is unknown.
    pub row: Type,
    /// The tables of FOR UPDATE. None if the query is not in sight.
    pub locks: Option<Vec<TableSource>>,
}

/// An expression, with what is needed to use it as a target.
#[derive(Debug)]
pub(super) struct Operand {
    pub expr: Expr,
    pub read_only: Option<&'static str>,
    pub not_null: bool,
    pub declared: Option<Span>,
}

impl Scope {
    pub fn named(names: impl IntoIterator<Item = Name>) -> Scope {
        Scope { names: names.into_iter().collect(), ..Scope::default() }
    }

    /// Drops the places of declarations, for use from another text.
    pub fn detached(mut self) -> Scope {
        self.entries.values_mut().for_each(|entry: &mut Entry| entry.span = None);
        self
    }
}

impl Variable {
    pub fn new(slot: Slot, ty: Type, read_only: Option<&'static str>) -> Variable {
        Variable { slot, ty, not_null: false, read_only, value: None }
    }
}

impl From<Expr> for Operand {
    fn from(expr: Expr) -> Operand {
        let read_only: Option<&str> = (expr.ty != Type::Unknown).then_some("not a variable");
        Operand { expr, read_only, not_null: false, declared: None }
    }
}

impl Entry {
    /// Whether `name.member` or `name(i)` can be a part of it.
    pub fn has_members(&self) -> bool {
        matches!(&self.symbol, Symbol::Variable(variable) if !variable.ty.is_scalar() || variable.ty == Type::Unknown)
    }
}
