//! FORALL.

use std::sync::Arc;

use endexec_lang::error::{Error, Result};
use endexec_lang::tree::{Expr, Forall, ForallIndexes, Into, StmtKind};
use endexec_lang::value::{Collection, Key, Value};

use super::Unit;
use super::eval::pls_integer;
use super::exception::numbered;
use crate::engine::Engine;

fn returning(statement: &StmtKind) -> Option<&Into> {
    match statement {
        StmtKind::Sql(_, into) => into.as_ref(),
        StmtKind::Execute(execute) => execute.returning.as_ref(),
        _ => None,
    }
}

impl Engine {
    fn elements_of(&mut self, collection: &Expr) -> Result<Arc<Collection>> {
        if let Value::Collection(elements) = self.eval(collection)? { Ok(elements) } else { Err(numbered(6531)) }
    }

    fn indexes(&mut self, indexes: &ForallIndexes<Expr>) -> Result<Vec<i32>> {
        let mut range = |low: &Expr, high: &Expr| -> Result<std::ops::Range<i64>> {
            Ok(match (self.number(low)?, self.number(high)?) {
                (Some(low), Some(high)) => pls_integer(&low)?.into()..i64::from(pls_integer(&high)?) + 1,
                _ => 0..0,
            })
        };
        match indexes {
            ForallIndexes::Range(low, high) => Ok(range(low, high)?.map(|index: i64| index as i32).collect()),
            ForallIndexes::IndicesOf(collection, bounds) => {
                let bounds = bounds.as_ref().map_or(Ok(i64::MIN..i64::MAX), |(low, high)| range(low, high))?;
                let index = |(key, _): (Key, &Value)| if let Key::Int(index) = key { Some(index) } else { None };
                Ok(self
                    .elements_of(collection)?
                    .entries()
                    .filter_map(index)
                    .filter(|at| bounds.contains(&i64::from(*at)))
                    .collect())
            }
            ForallIndexes::ValuesOf(collection) => {
                let index =
                    |value: &Value| value.as_number().map_or(Err(Error::new(22160, "an index is NULL")), pls_integer);
                self.elements_of(collection)?.values().map(index).collect()
            }
        }
    }

    pub(super) fn forall(&mut self, forall: &Forall) -> Result<()> {
        let indexes: Vec<i32> = self.indexes(&forall.indexes)?;
        let (mut counts, mut returned, mut saved): (Vec<u64>, Vec<Value>, Vec<Value>) = Default::default();
        self.connection.handlers += u32::from(forall.save_exceptions);
        let outcome: Result<()> = loop {
            let error: Error = match self.run_elements(forall, &indexes, &mut counts, &mut returned) {
                Ok(()) => break if saved.is_empty() { Ok(()) } else { Err(numbered(24381)) },
                Err(error) if matches!(error.number(), 1403 | 6532 | 6533) && error.trace().is_empty() => {
                    Error::new(22160, format!("a collection has no element {}", indexes[counts.len()]))
                }
                Err(error) => error,
            };
            if !forall.save_exceptions {
                break Err(error);
            }
            counts.push(0);
            saved.push(Value::Record([(counts.len() as i64).into(), i64::from(error.number()).into()].into()));
        };
        self.connection.handlers -= u32::from(forall.save_exceptions);
        let mut rows: Collection = Collection::default();
        indexes.iter().zip(&counts).for_each(|(index, count)| rows.set(Key::Int(*index), (*count as i64).into()));
        let (bulk_rows, bulk_exceptions) = (Arc::new(rows), Arc::new(Collection::from_values(saved)));
        self.machine.implicit =
            super::cursors::Implicit { rows: Some(counts.iter().sum()), bulk_rows, bulk_exceptions };
        returning(&forall.statement.kind).map_or(Ok(()), |into: &Into| self.store_returned(into, returned)).and(outcome)
    }

    /// Runs the statement for the indexes from `counts.len()` on, until one fails.
    fn run_elements(
        &mut self,
        forall: &Forall,
        indexes: &[i32],
        counts: &mut Vec<u64>,
        returned: &mut Vec<Value>,
    ) -> Result<()> {
        let unit: Arc<Unit> = self.machine.current.clone();
        let choose = |engine: &mut Engine, at: usize| {
            engine
                .variable(forall.counter)
                .into_iter()
                .for_each(|counter: &mut Value| *counter = i64::from(indexes[at]).into());
        };
        if let StmtKind::Sql(sql, None) = &forall.statement.kind {
            return self.change_many(sql, &unit.plans[sql.id], indexes.len(), &choose, counts);
        }
        while counts.len() < indexes.len() {
            choose(self, counts.len());
            counts.push(match &forall.statement.kind {
                StmtKind::Sql(sql, _) => self.change(sql, &unit.plans[sql.id], Some(returned))?,
                StmtKind::Execute(execute) => {
                    self.execute_immediate(execute, Some(returned))?;
                    self.machine.implicit.rows.unwrap_or(0)
                }
                _ => return Err(Error::unsupported("FORALL over anything but DML")),
            });
        }
        Ok(())
    }
}
