//! The sources of a FROM clause.

use endexec_lang::error::Result;
use endexec_lang::tree::{Join, JoinKind, Relation};
use endexec_lang::with_stack;

use super::Lowerer;
use crate::db::failure::internal;

impl Lowerer<'_, '_> {
    pub(super) fn relations(&mut self, from: &[Relation]) -> Result<String> {
        let each = from.iter().enumerate().map(|(at, relation)| self.relation(relation, at > 0));
        Ok(each.collect::<Result<Vec<String>>>()?.join(", "))
    }

    /// With `enclosed`, a join gets parentheses.
    fn relation(&mut self, relation: &Relation, enclosed: bool) -> Result<String> {
        Ok(match relation {
            Relation::Table(source) => self.table(source),
            Relation::Dual(id) => format!("(SELECT CAST('X' AS text) AS c0) AS t{id}"),
            Relation::Query { lateral: true, .. } if self.is_sqlite() => return Err(self.refusal("LATERAL and APPLY")),
            Relation::Query { id, query, lateral } => {
                format!("{}{}", if *lateral { "LATERAL " } else { "" }, self.derived(*id, query)?)
            }
            Relation::Common(id, common) => format!("w{common} AS t{id}"),
            Relation::Rows(id, collection) => self.collection(*id, collection)?,
            Relation::Join(join) if enclosed => format!("({})", with_stack(|| self.join(join))?),
            Relation::Join(join) => with_stack(|| self.join(join))?,
            Relation::Unknown(_) => return Err(internal("a statement on an unknown table was lowered")),
        })
    }

    fn join(&mut self, join: &Join) -> Result<String> {
        let kind: &str = match join.kind {
            JoinKind::Inner => "JOIN",
            JoinKind::Left => "LEFT JOIN",
            JoinKind::Right => "RIGHT JOIN",
            JoinKind::Full => "FULL JOIN",
        };
        let (left, right): (String, String) = (self.relation(&join.left, false)?, self.relation(&join.right, true)?);
        let mut on: String = self.conditions(&join.on)?;
        if join.kind == JoinKind::Full && !self.is_sqlite() {
            // PostgreSQL insists on an equality between the two sides. This one always holds.
            let zero = |side: &Relation| {
                format!("(t{} IS NULL)::int * 0", Relation::source_ids(std::slice::from_ref(side))[0])
            };
            on += &format!(" AND {} = {}", zero(&join.left), zero(&join.right));
        }
        Ok(format!("{left} {kind} {right} ON {on}"))
    }
}
