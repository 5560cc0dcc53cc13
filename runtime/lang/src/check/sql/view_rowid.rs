//! ROWID of a view or subquery, which gets one more column for it.

use super::Visible;
use crate::check::pass::Pass;
use crate::diagnostic::{Span, codes};
use crate::tree::*;
use crate::types::{Field, Type};

fn rowid_field() -> Field {
    Field { name: "ROWID".into(), ty: Type::Rowid, not_null: false }
}

/// Adds the column, and gives its position. None unless the rows are those of one table.
fn expose(query: &mut Query) -> Option<usize> {
    let QueryBody::Select(select) = &mut query.body else { return None };
    let is_plain: bool = select.is_plain();
    let rowid: Expr = match &mut select.from[..] {
        _ if !is_plain => return None,
        [Relation::Table(table)] => Expr::new(ExprKind::RowId(table.id), Type::Rowid, Span::default()),
        [Relation::Query { id, query, .. }] => Expr::column(*id, expose(query)?, &rowid_field(), Span::default()),
        _ => return None,
    };
    select.items.push(rowid);
    query.columns.push(rowid_field());
    Some(query.columns.len() - 1)
}

fn query_of(relation: &mut Relation, wanted: SourceId) -> Option<&mut Query> {
    match relation {
        Relation::Query { id, query, .. } if *id == wanted => Some(query),
        Relation::Join(join) => query_of(&mut join.left, wanted).or_else(|| query_of(&mut join.right, wanted)),
        _ => None,
    }
}

impl Pass<'_> {
    pub(super) fn view_rowid(&mut self, visible: &Visible, span: Span) -> Expr {
        if self.sql.viewed_tables.contains(&visible.id) {
            return Expr::new(ExprKind::RowId(visible.id), Type::Rowid, span);
        }
        if self.sql.wanted_rowids.iter().all(|(id, _)| *id != visible.id) {
            self.sql.wanted_rowids.push((visible.id, span));
        }
        Expr::column(visible.id, visible.names().len(), &rowid_field(), span)
    }

    pub(super) fn provide_rowids(&mut self, from: &mut [Relation]) {
        let own: Vec<SourceId> = Relation::source_ids(from);
        for (id, span) in self.sql.wanted_rowids.extract_if(.., |(id, _)| own.contains(id)).collect::<Vec<_>>() {
            let Some(query) = from.iter_mut().find_map(|relation: &mut Relation| query_of(relation, id)) else {
                self.refuse(span, "ROWID of DUAL, a collection or a WITH query");
                continue;
            };
            if !query.as_select().is_some_and(Select::is_plain) {
                self.numbered(
                    &codes::UNKNOWN_COLUMN,
                    1446,
                    span,
                    "these rows are not rows of a table, and have no ROWID",
                );
            } else if expose(query).is_none() && !self.facts.incomplete {
                self.refuse(span, "ROWID of a view of several tables");
            }
        }
    }
}
