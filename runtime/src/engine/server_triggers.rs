//! Keeps PostgreSQL's triggers in step with the stored code that they are lowered from.

use std::collections::BTreeSet;
use std::sync::Arc;

use endexec_lang::catalog::{Change, Column, Object, StoredUnit, Table};
use endexec_lang::context::Context;
use endexec_lang::error::Result;
use endexec_lang::syntax::ast::ObjectKind;

use super::{Dialect, Engine};
use crate::sql::Destination;
use crate::sql::plpgsql::{self, ServerTrigger};

/// Whether a trigger could be lowered to something else after the change.
fn reaches_triggers(change: &Change) -> bool {
    match change {
        Change::Alter { old, new, .. } => {
            let shape = |table: &Arc<Table>| {
                let plain = |column: &Column| Column { comment: None, ..column.clone() };
                (table.name.clone(), table.columns.iter().map(plain).collect::<Vec<_>>())
            };
            shape(old) != shape(new)
        }
        Change::Truncate(_) | Change::Restart(_) => false,
        Change::Put(_) | Change::Drop(_) => true,
    }
}

impl Engine {
    /// Refuses a new trigger that compiles and cannot be lowered.
    pub(super) fn require_lowerable(&mut self, changes: &[Change]) -> Result<()> {
        for change in changes {
            if self.dialect() == Dialect::Postgres
                && let Change::Put(Object::Unit(unit)) = change
                && unit.kind == ObjectKind::Trigger
                && unit.enabled
                && let Some(ServerTrigger { fault: Some(error), .. }) = self.lower_trigger(unit)?
                && error.number() == 3001
            {
                return Err(error);
            }
        }
        Ok(())
    }

    fn lower_trigger(&mut self, unit: &Arc<StoredUnit>) -> Result<Option<ServerTrigger>> {
        // Other clients fire it too, so it has the default settings and not this session's.
        let context = Context { charset: self.context.charset, in_sql: true, ..Default::default() };
        self.with_destination(|to, linker| plpgsql::trigger(Destination { context: &context, ..to }, linker, unit))
    }

    /// A trigger that has become faulty stays in the server as one that raises its fault.
    pub(super) fn update_server_triggers(&mut self, changes: &[Change]) -> Result<()> {
        if self.dialect() != Dialect::Postgres || !changes.iter().any(reaches_triggers) {
            return Ok(());
        }
        let stored: Vec<Arc<StoredUnit>> = self.connection.database.all_triggers()?;
        let dropped: bool = changes
            .iter()
            .any(|change| matches!(change, Change::Drop(Object::Unit(unit)) if unit.kind == ObjectKind::Trigger));
        if stored.is_empty() && !dropped {
            return Ok(());
        }
        let mut present: BTreeSet<(String, String, String)> = self.database().native_triggers()?.into_iter().collect();
        let mut created: Vec<String> = Vec::new();
        for unit in stored.iter().filter(|unit: &&Arc<StoredUnit>| unit.enabled) {
            if let Some(ServerTrigger { table, name, function, script, .. }) = self.lower_trigger(unit)?
                && !present.remove(&(table, name, function))
            {
                created.push(script);
            }
        }
        if created.is_empty() && present.is_empty() && !dropped {
            return Ok(());
        }
        let removed = present.iter().map(|(table, name, _)| plpgsql::drop_trigger(table, name));
        let statements: Vec<String> = removed.chain(created).chain([plpgsql::DROP_UNUSED.into()]).collect();
        self.database().run_native(&statements)
    }
}
