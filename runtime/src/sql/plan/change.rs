//! The plan of DML that the database runs as one statement.

use std::sync::Arc;

use endexec_lang::Name;
use endexec_lang::catalog::{Index, IndexKey, Sequence};
use endexec_lang::error::Result;
use endexec_lang::tree::*;

use super::{Planner, Projection, advanced};
use crate::db::{self, Dialect, SqlKind};
use crate::sql::dml::sets_key;
use crate::sql::{Binding, Lowered, Lowerer, reads_rows};

#[derive(Debug)]
pub struct Change {
    pub statement: Lowered,
    pub table: Name,
    /// Whether it is an INSERT of one row, whose table the functions that it calls may read.
    pub single: bool,
    /// Advanced before the parameters are computed.
    pub sequences: Vec<Arc<Sequence>>,
    /// The values of RETURNING, and then whether the row obeys its view if `checks` is set.
    pub returning: Option<Projection>,
    pub checks: bool,
}

/// What the statement computes for each row that it writes.
pub(super) fn row_values(dml: &Dml) -> Vec<&Expr> {
    let mut values: Vec<&Expr> =
        dml.writes().into_iter().flat_map(|(_, write)| &write.values).map(|(_, value)| value).collect();
    if let DmlKind::Insert { rows: Some((_, query)), .. } = &dml.kind {
        values.extend(query.as_select().iter().flat_map(|select: &&Select| &select.items));
    }
    values
}

impl Planner<'_, '_> {
    /// PostgreSQL advances a sequence at each mention, which is Oracle's once for each row if there is one mention.
    pub(super) fn leaves_sequences_to_server(&self, dml: &Dml) -> bool {
        let values: Vec<&Expr> = row_values(dml);
        let mut mentions: Vec<&Arc<Sequence>> = Vec::new();
        let mut plain: bool = true;
        for mut value in values.iter().copied() {
            while let ExprKind::Fit(_, operand) = &value.kind {
                value = operand;
            }
            match &value.kind {
                ExprKind::Sequence(sequence, true) if !mentions.contains(&sequence) => mentions.push(sequence),
                _ => plain &= !value.any(&mut |part: &Expr| matches!(part.kind, ExprKind::Sequence(..))),
            }
        }
        plain && self.to.dialect == Dialect::Postgres
    }

    pub(super) fn change(&mut self, dml: &Dml) -> Result<Change> {
        let write: Option<&Write> = dml.writes().pop().map(|(_, write)| write);
        let mut returned: Vec<Expr> = dml.returning.clone();
        let check: Option<Vec<Expr>> = write.map(|write: &Write| write.check.clone()).filter(|check| !check.is_empty());
        returned
            .extend(check.clone().map(|check: Vec<Expr>| Expr::condition(ExprKind::And(check), Default::default())));
        let (projection, mut columns): (Projection, Vec<Expr>) = Projection::of(&returned, &[]);
        if !returned.is_empty() && columns.is_empty() {
            columns.push(Expr::integer(1, Default::default()));
        }
        let one_row: bool = matches!(dml.kind, DmlKind::Insert { rows: None, .. });
        let in_server: bool = self.leaves_sequences_to_server(dml);
        let batch: Option<String> = match write {
            Some(write) if one_row && returned.is_empty() && self.to.dialect == Dialect::Postgres => {
                self.batch(write, in_server)?
            }
            _ => None,
        };
        let mut lowerer: Lowerer = self.lowerer(if one_row { Binding::Once } else { Binding::Steady });
        lowerer.server_sequences = in_server;
        let (text, kind): (String, SqlKind) = lowerer.dml(&dml.kind, &columns)?;
        let parent_key_changes: bool = kind == SqlKind::Update && write.is_some_and(sets_key);
        Ok(Change {
            statement: lowerer.finish(
                text,
                kind,
                &columns,
                db::Sql { batch, parent_key_changes, ..db::Sql::default() },
            ),
            table: dml.kind.target().table.name.clone(),
            single: one_row,
            sequences: if in_server { Vec::new() } else { advanced(row_values(dml)) },
            returning: (!returned.is_empty()).then_some(projection),
            checks: check.is_some(),
        })
    }

    pub(super) fn shifts_keys(&mut self, dml: &Dml) -> Result<bool> {
        let DmlKind::Update(write, _) = &dml.kind else { return Ok(false) };
        let table = &write.target.table;
        let moves = |(at, value): &(usize, Expr)| {
            let name: &Name = &table.columns[*at].name;
            let in_index = |index: &Index| {
                index.unique && index.keys.iter().any(|(key, _)| *key == IndexKey::Column(name.clone()))
            };
            let in_key: bool =
                table.constraints.iter().any(|key| key.rule.is_unique() && key.rule.columns().contains(name));
            (in_key || table.indexes.iter().any(in_index)) && reads_rows(value)
        };
        Ok(write.values.iter().any(moves)
            && advanced(row_values(dml)).is_empty()
            && self.linker.triggers(table)?.is_empty())
    }

    /// The INSERT for many rows at once, unless a row can see the rows before it.
    fn batch(&mut self, write: &Write, server_sequences: bool) -> Result<Option<String>> {
        if write.values.iter().any(|(_, value)| reads_rows(value))
            || !self.linker.triggers(&write.target.table)?.is_empty()
        {
            return Ok(None);
        }
        let mut lowerer: Lowerer = self.lowerer(Binding::Arrays);
        lowerer.server_sequences = server_sequences;
        let text: String = lowerer.insert(write, Some(String::new()))?;
        let list = |item: fn(usize) -> String| (1..=lowerer.parameters.len()).map(item).collect::<Vec<_>>().join(", ");
        // In FROM, the server would first store what `unnest` gives.
        let (arrays, names): (String, String) = (list(|at| format!("unnest(${at})")), list(|at| format!("p{at}")));
        Ok(Some(format!("{text}(SELECT {arrays}) AS given({names})")))
    }
}
