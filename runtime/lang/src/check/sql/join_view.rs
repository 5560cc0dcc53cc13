//! UPDATE through a view of several tables, which is a MERGE into the table whose columns it sets.

use super::write::Destination;
use super::{Columns, Visible};
use crate::Name;
use crate::tree::*;

/// The sources of inner joins, side by side. Their conditions are added to `filter`.
fn flatten(relation: Relation, sources: &mut Vec<Relation>, filter: &mut Vec<Expr>) {
    match relation {
        Relation::Join(join) if join.kind == JoinKind::Inner => {
            let Join { left, right, on, .. } = *join;
            [left, right].into_iter().for_each(|side: Relation| flatten(side, sources, filter));
            filter.extend(on);
        }
        other => sources.push(other),
    }
}

impl Destination {
    /// Aims at the table that the view's `column` comes from. None if that is not one of its inner-joined tables.
    pub(super) fn through_join(view: &Visible, query: &Query, column: &Name) -> Option<Destination> {
        let select: &Select = query.as_select().filter(|_| query.with.is_empty())?;
        let is_numbered = |part: &Expr| part.any(&mut |part: &Expr| matches!(part.kind, ExprKind::Pseudo(..)));
        if !select.is_plain()
            || select.limit.is_some()
            || select.offset.is_some()
            || select.items.iter().chain(&select.filter).any(is_numbered)
        {
            return None;
        }
        let (mut sources, mut filter): (Vec<Relation>, Vec<Expr>) = (Vec::new(), select.filter.clone());
        select.from.iter().for_each(|relation: &Relation| flatten(relation.clone(), &mut sources, &mut filter));
        let id: SourceId = select.items[*view.positions(column).first()?].source()?;
        let mut found =
            sources.extract_if(.., |source: &mut Relation| matches!(source, Relation::Table(table) if table.id == id));
        let Some(Relation::Table(table)) = found.next() else { return None };
        drop(found);
        let join = |left: Relation, right: Relation| {
            Relation::Join(Box::new(Join { kind: JoinKind::Inner, left, right, on: Vec::new() }))
        };
        let columns: Columns = Columns::Listed(view.names().into_iter().zip(select.items.clone()).collect());
        Some(Destination {
            table: Some(table),
            visible: Visible { id, columns, ..view.clone() },
            filter,
            check: Vec::new(),
            joined: Some(sources.into_iter().reduce(join)?),
        })
    }

    pub(super) fn update(self, write: Write, filter: Vec<Expr>) -> DmlKind {
        let Some(source) = self.joined else { return DmlKind::Update(write, filter) };
        let (target, update) = (write.target.clone(), Some((None, write)));
        DmlKind::Merge(Box::new(Merge { target, source, on: filter, update, delete: None, insert: None }))
    }
}
