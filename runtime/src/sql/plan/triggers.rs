//! Which triggers a write fires.

use std::sync::Arc;

use endexec_lang::Name;
use endexec_lang::catalog::{Rule, Table};
use endexec_lang::error::Result;
use endexec_lang::syntax::ast::OnDelete;
use endexec_lang::tree::*;

use super::{Planner, WRITTEN, cell};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event {
    Insert,
    /// With the columns that are set.
    Update(Vec<Name>),
    Delete,
}

#[derive(Debug, Default)]
pub struct Triggers {
    pub before_statement: Vec<UnitId>,
    pub before_row: Vec<UnitId>,
    pub after_row: Vec<UnitId>,
    pub after_statement: Vec<UnitId>,
    pub read_rowid: bool,
}

impl Event {
    pub(in crate::sql) fn update(write: &Write) -> Event {
        Event::Update(write.values.iter().map(|(at, _)| write.target.table.columns[*at].name.clone()).collect())
    }
}

impl Triggers {
    pub fn has_rows(&self) -> bool {
        !self.before_row.is_empty() || !self.after_row.is_empty()
    }

    pub fn has_statements(&self) -> bool {
        !self.before_statement.is_empty() || !self.after_statement.is_empty()
    }
}

impl Planner<'_, '_> {
    pub(in crate::sql) fn triggers(&mut self, table: &Table, event: &Event) -> Result<Triggers> {
        let mut triggers: Triggers = Triggers::default();
        for id in self.linker.triggers(table)? {
            let Some((firing, watched)) = self.linker.checker.stored(id).trigger_heading() else { continue };
            let fires: bool = match event {
                Event::Insert => firing.insert,
                Event::Delete => firing.delete,
                Event::Update(set) => {
                    firing.update && (watched.is_empty() || watched.iter().any(|one| set.contains(one)))
                }
            };
            if fires {
                triggers.read_rowid |= self.linker.unit(id)?.code.trigger.as_ref().is_some_and(|own| own.reads_rowid);
                match (firing.before, firing.each_row) {
                    (true, false) => triggers.before_statement.push(id),
                    (true, true) => triggers.before_row.push(id),
                    (false, true) => triggers.after_row.push(id),
                    (false, false) => triggers.after_statement.push(id),
                }
            }
        }
        Ok(triggers)
    }

    /// The changes that deleting a row makes to the rows that refer to it, over that row in the frame [`WRITTEN`].
    /// They are left to the database unless they fire triggers.
    pub(super) fn cascades(&mut self, parent: &Table) -> Result<Vec<SqlBody>> {
        let dependants: Vec<Arc<Table>> = self.linker.dependants()?;
        let refers = |child: &Table, name: &Name| {
            child.constraints.iter().any(|key| matches!(&key.rule, Rule::ForeignKey { parent, .. } if parent == name))
        };
        let (mut reached, mut fires): (Vec<Name>, bool) = (vec![parent.name.clone()], false);
        let mut waiting: Vec<&Arc<Table>> = dependants.iter().collect();
        while let Some(at) = waiting.iter().position(|child| reached.iter().any(|name: &Name| refers(child, name))) {
            let child: &Table = waiting.swap_remove(at);
            fires |= !self.linker.triggers(child)?.is_empty();
            reached.push(child.name.clone());
        }
        let keys =
            dependants.iter().filter(|_| fires).flat_map(|child| child.constraints.iter().map(move |key| (child, key)));
        Ok(keys.filter(|(_, key)| key.enabled).filter_map(|(child, key)| cascade(parent, child, &key.rule)).collect())
    }
}

fn cascade(deleted: &Table, child: &Arc<Table>, rule: &Rule) -> Option<SqlBody> {
    let Rule::ForeignKey { columns, parent, parent_columns, on_delete, .. } = rule else { return None };
    let target = TableSource { id: 1, table: child.clone() };
    let (mut filter, mut values): (Vec<Expr>, Vec<(usize, Expr)>) = (Vec::new(), Vec::new());
    for (own, other) in columns.iter().zip(parent_columns).filter(|_| *parent == deleted.name) {
        let (own, other): (usize, usize) = (child.position(own)?, deleted.position(other)?);
        let column: Expr = Expr::column(target.id, own, &child.field(own), Default::default());
        values.push((own, Expr::null(column.ty.clone(), column.span)));
        filter.push(column.compare(Comparison::Equal, cell(WRITTEN, other, &deleted.columns[other].ty)));
    }
    let kind: DmlKind = match on_delete {
        _ if filter.is_empty() => return None,
        OnDelete::Refuse => return None,
        OnDelete::Cascade => DmlKind::Delete(target, filter),
        OnDelete::SetNull => DmlKind::Update(Write { target, values, check: Vec::new() }, filter),
    };
    Some(SqlBody::Dml(kind.into()))
}
