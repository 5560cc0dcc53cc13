//! The effect of DDL on a catalog.

use std::sync::Arc;

use super::{Object, Table};
use crate::Name;

/// One step of a DDL statement that has been checked. A statement's steps are applied in order, all or none.
#[derive(Clone, Debug)]
pub enum Change {
    /// Creates an object, or replaces one that is not a table. A sequence that exists keeps its position.
    Put(Object),
    Drop(Object),
    /// Gives a table its new name, columns, constraints and indexes. Columns are matched by name after `renamed`
    /// (old, new), and constraints and indexes by name. A new column's default is not applied to existing rows
    /// unless `fill` has a value for it.
    Alter {
        old: Arc<Table>,
        new: Arc<Table>,
        renamed: Vec<(Name, Name)>,
        fill: Vec<(Name, crate::value::Value)>,
    },
    Truncate(Arc<Table>),
    /// Makes the sequence give its start value next.
    Restart(Arc<super::Sequence>),
}

impl Change {
    /// A change of a table that renames no column and adds none with a value.
    pub fn alter(old: Arc<Table>, new: Table) -> Change {
        Change::Alter { old, new: Arc::new(new), renamed: Vec::new(), fill: Vec::new() }
    }
}
