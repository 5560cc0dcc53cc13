//! DML.

use std::sync::Arc;

use endexec_lang::error::{Error, Result};
use endexec_lang::tree::{Sql, SqlBody};
use endexec_lang::value::Value;

use super::{Inside, PlanSlot};
use crate::db::failure::{Failure, internal};
use crate::db::{self, Dialect};
use crate::engine::Engine;
use crate::sql::plan::{Action, Change, Plan, Planner};

/// How many rows are sent to PostgreSQL together.
pub(super) const BATCH: usize = 2000;

impl Engine {
    /// Gives the number of rows written, and appends the values of RETURNING to `returned`.
    #[inline]
    pub(in crate::engine) fn change(
        &mut self,
        sql: &Sql,
        slot: &PlanSlot,
        returned: Option<&mut Vec<Value>>,
    ) -> Result<u64> {
        let plan: Arc<Plan> = self.plan(&sql.body, slot)?;
        self.run_change(plan, &sql.body, returned.unwrap_or(&mut Vec::new()))
    }

    #[inline]
    pub(super) fn run_change(&mut self, plan: Arc<Plan>, body: &SqlBody, returned: &mut Vec<Value>) -> Result<u64> {
        let (SqlBody::Dml(dml), true) = (body, plan.shifts_keys) else { return self.run_plan(plan, body, returned) };
        match self.catching(|engine: &mut Engine| engine.run_plan(plan, body, returned)) {
            Err(error) if Failure::DuplicateKey.is(&error) => {
                let plan: Plan =
                    self.with_destination(|to, linker| Planner { to, linker, failed: &[] }.patient_plan(dml))?;
                self.run_plan(Arc::new(plan), body, returned)
            }
            outcome => outcome,
        }
    }

    #[inline]
    fn run_plan(&mut self, mut plan: Arc<Plan>, body: &SqlBody, returned: &mut Vec<Value>) -> Result<u64> {
        if self.data.inside == Inside::Query {
            return Err(Error::new(14551, "a function that a query calls cannot change tables"));
        }
        let (outer, uses_clock, atomic): (usize, bool, bool) =
            (self.data.mutating.len(), plan.uses_clock, plan.is_one_step());
        let mut run = |engine: &mut Engine| {
            engine.with_buffer(|engine: &mut Engine, parameters: &mut Vec<Value>| {
                if let Action::Change(change) = &plan.action {
                    engine.data.mutating.extend((plan.calls && !change.single).then(|| change.table.clone()));
                    engine.advance(&change.sequences)?;
                }
                engine.bind_first(&mut plan, body, parameters)?;
                let start: usize = returned.len();
                let rows: u64 = match &plan.action {
                    Action::Change(change) => engine.send(change, parameters, returned),
                    Action::RowWise(plan) => engine.row_wise(plan, parameters, returned),
                    Action::Instead(plan) => engine.instead(plan, parameters),
                    Action::Query(_) => Err(internal("a query was run as DML")),
                }?;
                if let Some(totals) = &plan.totals {
                    let (results, mut captured) = (totals.over(&returned.split_off(start))?, Vec::new());
                    engine.capture(&totals.projection, &mut captured)?;
                    engine.project(&totals.projection, &captured, &results, returned)?;
                }
                Ok(rows)
            })
        };
        let rows: Result<u64> =
            self.as_sql(
                Inside::Change,
                uses_clock,
                |engine: &mut Engine| if atomic { run(engine) } else { engine.atomically(run) },
            );
        self.data.mutating.truncate(outer);
        rows
    }

    /// Runs one statement of the database.
    #[inline]
    pub(super) fn send(&mut self, change: &Change, parameters: &[Value], returned: &mut Vec<Value>) -> Result<u64> {
        let prepared: &db::Prepared = &change.statement.prepared;
        let Some(projection) = &change.returning else { return prepared.execute(self, parameters) };
        let (mut captured, mut cells): (Vec<Value>, Vec<Value>) = (Vec::new(), Vec::new());
        self.capture(projection, &mut captured)?;
        let rows: u64 = prepared.execute_returning(self, parameters, &mut cells)?;
        for row in cells.chunks_exact(prepared.sql().columns.len()) {
            self.project(projection, &captured, row, returned)?;
            if change.checks && returned.pop() != Some(true.into()) {
                return Err(Error::new(1402, "the row would fall outside its view, which has WITH CHECK OPTION"));
            }
        }
        Ok(rows)
    }

    /// Runs DML for the sets of values from `counts.len()` to `sets`, which `choose` puts in place, until one fails.
    pub(in crate::engine) fn change_many(
        &mut self,
        sql: &Sql,
        slot: &PlanSlot,
        sets: usize,
        choose: &dyn Fn(&mut Engine, usize),
        counts: &mut Vec<u64>,
    ) -> Result<()> {
        let plan: Arc<Plan> = self.plan(&sql.body, slot)?;
        let together: bool = self.dialect() == Dialect::Postgres
            && self.data.inside != Inside::Query
            && !plan.calls
            && !plan.shifts_keys;
        while counts.len() < sets {
            if let (Action::Change(change), true) = (&plan.action, together)
                && change.returning.is_none()
            {
                let (start, end): (usize, usize) = (counts.len(), sets.min(counts.len() + BATCH));
                self.as_sql(Inside::Change, plan.uses_clock, |engine| {
                    engine.send_batch(change, start..end, choose, counts)
                })?;
                if counts.len() == end {
                    continue;
                }
            }
            choose(self, counts.len());
            counts.push(self.run_change(plan.clone(), &sql.body, &mut Vec::new())?);
        }
        Ok(())
    }

    /// Stops before a set whose parameters cannot be computed.
    fn send_batch(
        &mut self,
        change: &Change,
        sets: std::ops::Range<usize>,
        choose: &dyn Fn(&mut Engine, usize),
        counts: &mut Vec<u64>,
    ) -> Result<()> {
        let width: usize = change.statement.parameters.len();
        let mut parameters: Vec<Value> = Vec::with_capacity(sets.len() * width);
        let bound = |set: &usize| {
            choose(self, *set);
            self.advance(&change.sequences).and_then(|()| self.bind(&change.statement, &mut parameters)).is_ok()
        };
        let ready: usize = sets.take_while(bound).count();
        let batch: db::Batch = change.statement.prepared.execute_many(self, &parameters[..ready * width], ready);
        counts.extend(batch.counts);
        batch.error.map_or(Ok(()), Err)
    }
}
