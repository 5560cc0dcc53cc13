//! The plan of DML on a view whose INSTEAD OF triggers do the work. The engine runs them on both databases.

use std::sync::Arc;

use endexec_lang::error::Result;
use endexec_lang::tree::*;

use super::{Event, Planner, QueryPlan};
use crate::sql::split::{Wanted, finding_query, wanted};

#[derive(Debug)]
pub struct Instead {
    /// Each row has the view's old columns, and then its new ones.
    pub rows: Arc<QueryPlan>,
    pub event: Event,
    pub triggers: Vec<UnitId>,
}

impl Planner<'_, '_> {
    pub(super) fn instead(&mut self, dml: &Dml, view: &Relation) -> Result<Instead> {
        let wanted: Wanted = wanted(dml).swap_remove(0);
        let (TableSource { id, table }, event): (&TableSource, Event) = (wanted.target, wanted.event.clone());
        let row = |exists: bool| -> Vec<Expr> {
            let column = |at: usize| match exists {
                true => Expr::column(*id, at, &table.field(at), Default::default()),
                false => Expr::null(table.columns[at].ty.clone(), Default::default()),
            };
            (0..table.columns.len()).map(column).collect()
        };
        let (old, mut new) = (row(event != Event::Insert), row(matches!(event, Event::Update(_))));
        wanted.values().into_iter().for_each(|(at, value)| new[at] = value);
        let (with, mut select): (Vec<CommonTable>, Select) = finding_query(dml, [old, new].concat());
        if event != Event::Insert {
            (select.from, select.lock) = (vec![view.clone()], None);
        }
        let triggers: Vec<UnitId> = self.triggers(table, &event)?.after_row;
        Ok(Instead { rows: Arc::new(self.select(with, select)?), event, triggers })
    }
}
