//! Runs whole statements, for a program, a script or dynamic SQL.

use std::sync::Arc;

use endexec_lang::error::{Error, Result};
use endexec_lang::tree::{Sql, SqlBody};
use endexec_lang::value::Value;

use super::data::PlanSlot;
use super::plsql::with_room;
use super::statement::{Program, Work};
use super::{CompileError, Cursor, Engine, Statement, StatementKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Found {
    None,
    One,
    Many,
}

#[derive(Debug, Default)]
pub struct Outcome {
    /// The rows that DML has written.
    pub rows: u64,
    /// Stored code was created, and has these errors.
    pub compile_errors: Vec<CompileError>,
}

/// `done` sets of binds have written `rows` rows. The error is that of the next set, which alone is undone.
#[derive(Debug)]
pub struct Batch {
    pub rows: u64,
    pub done: usize,
    pub error: Option<Error>,
}

impl Program {
    #[inline]
    fn query(&self) -> Result<(&Sql, &PlanSlot)> {
        match &self.work {
            Work::Sql(sql, slot) if matches!(sql.body, SqlBody::Query(_)) => Ok((sql, slot)),
            _ => Err(Error::new(1002, "the statement is not a query, and has no rows")),
        }
    }
}

impl Engine {
    /// Binds that the statement assigns to get their new values if it succeeds. The rows of a query are not read.
    pub fn execute(&mut self, statement: &Statement, binds: &mut [Value]) -> Result<Outcome> {
        let program: Arc<Program> = self.program(statement, binds)?;
        let rows: u64 = with_room(|| match &program.work {
            Work::Sql(sql, slot) => self.with_frame(0, binds, |engine: &mut Engine| match sql.body {
                SqlBody::Query(_) => engine.open_query(sql, slot).map(|_| 0),
                SqlBody::Dml(_) => engine.change(sql, slot, None),
            }),
            Work::Block(unit) => {
                let rows: u64 = self.run_block(unit, binds, &program.binds)?;
                Ok(if matches!(statement.kind(), StatementKind::Block | StatementKind::Call) { 0 } else { rows })
            }
            Work::Control(control) => self.control(control).map(|()| 0),
            Work::Definition(_) => Ok(0),
        })?;
        match &program.work {
            Work::Definition(text) => with_room(|| self.define(text)),
            _ => Ok(Outcome { rows, compile_errors: Vec::new() }),
        }
    }

    /// Runs the statement for each of the `sets` sets of values in `binds`, until one fails.
    pub fn execute_batch(&mut self, statement: &Statement, binds: &mut [Value], sets: usize) -> Batch {
        let mut counts: Vec<u64> = Vec::with_capacity(sets);
        let error: Option<Error> = with_room(|| self.execute_sets(statement, binds, sets, &mut counts)).err();
        Batch { rows: counts.iter().sum(), done: counts.len(), error }
    }

    fn execute_sets(
        &mut self,
        statement: &Statement,
        binds: &mut [Value],
        sets: usize,
        counts: &mut Vec<u64>,
    ) -> Result<()> {
        let width: usize = binds.len().checked_div(sets).unwrap_or(0);
        // Each bind gets its type from the first of its values that is not NULL.
        let typical =
            |at: usize| binds[at..].iter().step_by(width).find(|value| !value.is_null()).cloned().unwrap_or_default();
        let sample: Vec<Value> = (0..width).map(typical).collect();
        if sets > 1
            && let Work::Sql(sql, slot) = &self.program(statement, &sample)?.work
            && let SqlBody::Dml(_) = sql.body
        {
            return self.with_frame(0, &sample, |engine: &mut Engine| {
                let choose = |engine: &mut Engine, set: usize| {
                    engine.machine.frame(0, width).clone_from_slice(&binds[set * width..][..width])
                };
                engine.change_many(sql, slot, sets, &choose, counts)
            });
        }
        (0..sets).try_for_each(|set: usize| {
            self.execute(statement, &mut binds[set * width..][..width])
                .map(|outcome: Outcome| counts.push(outcome.rows))
        })
    }

    /// Leaves the first row, if there is one, in `row`.
    pub fn select_into(&mut self, statement: &Statement, binds: &[Value], row: &mut Vec<Value>) -> Result<Found> {
        let program: Arc<Program> = self.program(statement, binds)?;
        let (sql, slot): (&Sql, &PlanSlot) = program.query()?;
        with_room(|| self.with_frame(0, binds, |engine: &mut Engine| engine.first_row(sql, slot, row)))
    }

    pub fn open_cursor(&mut self, statement: &Statement, binds: &[Value]) -> Result<Cursor> {
        let program: Arc<Program> = self.program(statement, binds)?;
        let (sql, slot): (&Sql, &PlanSlot) = program.query()?;
        with_room(|| self.with_frame(0, binds, |engine: &mut Engine| engine.open_query(sql, slot)))
    }
}
