//! Queries.

use std::sync::Arc;

use endexec_lang::error::Result;
use endexec_lang::tree::{Expr, Sql};
use endexec_lang::value::Value;

use super::{Inside, PlanSlot};
use crate::db::Rows;
use crate::db::failure::internal;
use crate::engine::plsql::with_room;
use crate::engine::{Cursor, Engine, Found};
use crate::sql::plan::{Action, CAPTURED, Plan, Projection, QueryPlan, ROW};

/// A query whose rows are being read.
pub(in crate::engine) struct Reading {
    pub plan: Arc<QueryPlan>,
    source: Source,
    captured: Vec<Value>,
}

enum Source {
    Database(Rows),
    /// The one row of DUAL, while the flag is set.
    Dual(bool),
}

#[inline]
fn query_of(plan: &Plan) -> Result<&Arc<QueryPlan>> {
    if let Action::Query(query) = &plan.action { Ok(query) } else { Err(internal("DML was run as a query")) }
}

impl Engine {
    #[inline]
    pub(super) fn capture(&mut self, projection: &Projection, captured: &mut Vec<Value>) -> Result<()> {
        projection.captured.iter().try_for_each(|expr: &Expr| self.eval(expr).map(|value: Value| captured.push(value)))
    }

    /// Appends the result for one row of the database to `row`.
    pub(super) fn project(
        &mut self,
        projection: &Projection,
        captured: &[Value],
        cells: &[Value],
        row: &mut Vec<Value>,
    ) -> Result<()> {
        let Some(outputs) = &projection.outputs else {
            row.extend_from_slice(cells);
            return Ok(());
        };
        self.advance(&projection.sequences)?;
        self.with_frame(CAPTURED, captured, |engine: &mut Engine| {
            engine.with_frame(ROW, cells, |engine: &mut Engine| {
                outputs.iter().try_for_each(|output: &Expr| engine.eval(output).map(|value: Value| row.push(value)))
            })
        })
    }

    pub(super) fn start_reading(&mut self, plan: &Arc<QueryPlan>, parameters: &[Value]) -> Result<Reading> {
        let mut captured: Vec<Value> = Vec::new();
        self.capture(&plan.projection, &mut captured)?;
        let source: Source = match &plan.source {
            Some(statement) => Source::Database(statement.prepared.open(self, parameters)?),
            None => Source::Dual(true),
        };
        Ok(Reading { plan: plan.clone(), source, captured })
    }

    #[inline]
    fn next_cells(&mut self, source: &mut Source, cells: &mut Vec<Value>) -> Result<bool> {
        match source {
            Source::Database(rows) => rows.next(self, cells),
            Source::Dual(waiting) => Ok(std::mem::take(waiting)),
        }
    }

    #[inline]
    pub(in crate::engine) fn next_row(&mut self, reading: &mut Reading, row: &mut Vec<Value>) -> Result<bool> {
        if reading.plan.projection.outputs.is_none() {
            return self.next_cells(&mut reading.source, row);
        }
        with_room(|| self.as_sql(Inside::Query, false, |engine: &mut Engine| engine.next_projected(reading, row)))
    }

    pub(super) fn next_projected(&mut self, reading: &mut Reading, row: &mut Vec<Value>) -> Result<bool> {
        row.clear();
        self.with_buffer(|engine: &mut Engine, cells: &mut Vec<Value>| {
            let found: bool = engine.next_cells(&mut reading.source, cells)?;
            if found {
                engine.project(&reading.plan.projection, &reading.captured, cells, row)?;
            }
            Ok(found)
        })
    }

    /// Runs `work` with the plan of a query and its parameters.
    #[inline]
    fn with_query<T>(
        &mut self,
        sql: &Sql,
        slot: &PlanSlot,
        work: impl FnOnce(&mut Engine, &Arc<QueryPlan>, &mut Vec<Value>) -> Result<T>,
    ) -> Result<T> {
        let mut plan: Arc<Plan> = self.plan(&sql.body, slot)?;
        self.as_sql(Inside::Query, plan.uses_clock, |engine: &mut Engine| {
            engine.with_buffer(|engine: &mut Engine, parameters: &mut Vec<Value>| {
                engine.bind_first(&mut plan, &sql.body, parameters)?;
                work(engine, query_of(&plan)?, parameters)
            })
        })
    }

    pub(in crate::engine) fn open_query(&mut self, sql: &Sql, slot: &PlanSlot) -> Result<Cursor> {
        let reading: Reading =
            self.with_query(sql, slot, |engine, plan, parameters| engine.start_reading(plan, parameters))?;
        Ok(Cursor::new(reading, self.connection.transaction))
    }

    /// Leaves the first row, if there is one, in `row`.
    #[inline]
    pub(in crate::engine) fn first_row(&mut self, sql: &Sql, slot: &PlanSlot, row: &mut Vec<Value>) -> Result<Found> {
        row.clear();
        self.with_query(sql, slot, |engine: &mut Engine, plan: &Arc<QueryPlan>, buffer: &mut Vec<Value>| {
            let count: usize = match &plan.source {
                Some(statement) => statement.prepared.first_rows(engine, buffer, 2, row)?,
                None => 1,
            };
            if count > 0 && plan.projection.outputs.is_some() {
                buffer.clear();
                buffer.append(row);
                let cells: usize = buffer.len();
                engine.capture(&plan.projection, buffer)?;
                engine.project(&plan.projection, &buffer[cells..], &buffer[..cells], row)?;
            }
            row.truncate(plan.columns.len());
            Ok([Found::None, Found::One, Found::Many][count])
        })
    }
}
