//! DML on a view that has an INSTEAD OF trigger for it. It is checked as if the view were a table.

use std::sync::Arc;

use super::write::Destination;
use crate::catalog::{Column, StoredUnit, Table, View};
use crate::check::Operation;
use crate::check::pass::Pass;
use crate::diagnostic::Span;
use crate::tree::*;
use crate::types::Field;

impl Pass<'_> {
    fn has_trigger(&mut self, view: &View, operation: Operation) -> bool {
        let fires = |(firing, _): (Firing, _)| match operation {
            Operation::Insert => firing.insert,
            Operation::Update => firing.update,
            _ => firing.delete,
        };
        let triggers: Vec<Arc<StoredUnit>> = self.triggers_on(&view.as_table());
        triggers.iter().any(|trigger| trigger.enabled && trigger.trigger_heading().is_some_and(fires))
    }

    /// Aims at the view itself if a trigger stands in for the operation. `views` are those that its query has expanded.
    pub(super) fn aim_at_trigger(
        &mut self,
        destination: &mut Destination,
        query: &Query,
        views: &[(SourceId, Arc<View>)],
        operation: Operation,
    ) -> bool {
        let Some((id, view)) = views.iter().rev().find(|(_, view)| self.has_trigger(view, operation)) else {
            return false;
        };
        if *id == destination.visible.id {
            let column = |field: &Field| Column::new(field.name.clone(), field.ty.clone());
            let table = Table { columns: query.columns.iter().map(column).collect(), ..view.as_table() };
            destination.table = Some(TableSource { id: *id, table: Arc::new(table) });
            self.block().instead = Some(Relation::Query { id: *id, query: Box::new(query.clone()), lateral: false });
        } else {
            self.refuse(destination.visible.span, "changing a view above one that has an INSTEAD OF trigger");
        }
        true
    }

    /// Refuses what a trigger cannot stand in for.
    pub(super) fn require_plain(&mut self, dml: &Dml, span: Span) {
        let is_plain: bool = match &dml.kind {
            DmlKind::Insert { writes, .. } => matches!(writes[..], [(None, _)]),
            DmlKind::Update(_, filter) | DmlKind::Delete(_, filter) => {
                !filter.iter().any(|test: &Expr| test.any(&mut |part| matches!(part.kind, ExprKind::CurrentRow(..))))
            }
            DmlKind::Merge(_) => false,
        };
        if !is_plain || !dml.returning.is_empty() {
            self.refuse(span, "MERGE, INSERT ALL, RETURNING and CURRENT OF on a view that has an INSTEAD OF trigger");
        }
    }
}
