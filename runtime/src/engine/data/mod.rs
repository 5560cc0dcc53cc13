//! Runs the plans of SQL statements. This file finds the plan, and computes its parameters.

mod answers;
mod change;
mod query;
mod row_wise;
mod sequences;

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use endexec_lang::Name;
use endexec_lang::catalog::Sequence;
use endexec_lang::error::{Error, Result};
use endexec_lang::tree::{Expr, SqlBody};
use endexec_lang::value::{TimestampTz, Value, convert};

pub(super) use query::Reading;

use super::Engine;
use crate::db::{Database, Prepared};
use crate::sql::library::Linker;
use crate::sql::plan::{Event, Plan, Planner};
use crate::sql::{Destination, Lowered, Parameter, rows};

/// How deep statements may call code that runs statements.
const MAX_RECURSION: u32 = 50;

/// The statement that the running code was called by.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Inside {
    #[default]
    Nothing,
    Query,
    Change,
    Trigger,
}

#[derive(Default)]
pub(super) struct State {
    pub inside: Inside,
    /// The tables that are half changed.
    pub mutating: Vec<Name>,
    /// That of the innermost trigger.
    pub event: Option<Event>,
    /// The values that sequences have in the row being computed.
    pub row_values: Vec<(Arc<Sequence>, Value)>,
    recursion: u32,
    /// CURRVAL on the embedded database.
    last_values: HashMap<Name, Value>,
    /// The statement that asks PostgreSQL for it.
    last_value_query: Option<Prepared>,
    /// Buffers for parameters and rows, kept so that a statement allocates nothing.
    buffers: Vec<Vec<Value>>,
}

/// Where a statement keeps its plan, with the epoch of that plan.
#[derive(Default)]
pub(super) struct PlanSlot(Mutex<Option<(u64, Arc<Plan>)>>);

impl Engine {
    #[inline]
    pub(super) fn with_buffer<T>(&mut self, work: impl FnOnce(&mut Engine, &mut Vec<Value>) -> T) -> T {
        let mut buffer: Vec<Value> = self.data.buffers.pop().unwrap_or_default();
        let result: T = work(self, &mut buffer);
        buffer.clear();
        if buffer.capacity() <= 1024 {
            self.data.buffers.push(buffer);
        }
        result
    }

    /// Runs `work` under the rules of SQL.
    #[inline]
    pub(super) fn as_sql<T>(
        &mut self,
        inside: Inside,
        stops_clock: bool,
        work: impl FnOnce(&mut Engine) -> Result<T>,
    ) -> Result<T> {
        if self.data.recursion >= MAX_RECURSION {
            return Err(Error::new(
                36,
                format!("statements and the code that they call are nested over {MAX_RECURSION} deep"),
            ));
        }
        let outer: (Inside, bool) = (self.data.inside, self.context.in_sql);
        (self.data.inside, self.context.in_sql) = (inside, true);
        if stops_clock {
            self.context.now = Some(TimestampTz::now());
        }
        self.data.recursion += 1;
        let result: Result<T> = work(self);
        self.data.recursion -= 1;
        (self.data.inside, self.context.in_sql) = outer;
        if stops_clock {
            self.context.now = None;
        }
        self.data.row_values.clear();
        result
    }

    /// Runs PL/SQL that a statement has called.
    pub(super) fn out_of_sql<T>(&mut self, work: impl FnOnce(&mut Engine) -> T) -> T {
        let outer = (std::mem::take(&mut self.data.row_values), self.context.now.take());
        let in_sql: bool = std::mem::take(&mut self.context.in_sql);
        let result: T = work(self);
        ((self.data.row_values, self.context.now), self.context.in_sql) = (outer, in_sql);
        result
    }

    pub(super) fn with_destination<T>(
        &mut self,
        work: impl FnOnce(Destination, &mut Linker) -> Result<T>,
    ) -> Result<T> {
        let database: &mut Database = &mut self.connection.database;
        let (dialect, helpers) = (database.dialect(), database.helpers()?);
        let context = endexec_lang::context::Context { in_sql: true, ..self.context.clone() };
        work(Destination { dialect, context: &context, helpers: &helpers }, &mut self.linker())
    }

    fn new_plan(&mut self, body: &SqlBody, failed: &[(Expr, Error)]) -> Result<Arc<Plan>> {
        self.with_destination(|to: Destination, linker: &mut Linker| Planner { to, linker, failed }.plan(body))
            .map(Arc::new)
    }

    #[inline]
    fn plan(&mut self, body: &SqlBody, slot: &PlanSlot) -> Result<Arc<Plan>> {
        let mut slot = slot.0.lock().unwrap_or_else(PoisonError::into_inner);
        let plan: Arc<Plan> = match &*slot {
            Some((epoch, plan)) if *epoch == self.epoch => plan.clone(),
            _ => slot.insert((self.epoch, self.new_plan(body, &[])?)).1.clone(),
        };
        if !self.data.mutating.is_empty() {
            let mut tables = plan.statements().into_iter().flat_map(|statement: &Lowered| &statement.tables);
            if let Some(table) = tables.find(|table: &&Name| self.data.mutating.contains(table)) {
                return Err(Error::new(
                    4091,
                    format!("{table} is half changed, so a trigger or function cannot use it"),
                ));
            }
        }
        Ok(plan)
    }

    #[inline]
    fn parameter(&mut self, parameter: &Parameter) -> Result<Value> {
        match self.eval(&parameter.value)? {
            value if matches!(parameter.value.ty, endexec_lang::types::Type::Collection(_)) => {
                rows::to_json(&value, self.dialect())
            }
            value if value.family() == parameter.family => Ok(value),
            value => convert(&value, parameter.family, &self.context),
        }
    }

    pub(super) fn for_database(&self, result: Value) -> Result<Value> {
        match result {
            collection @ Value::Collection(_) => rows::to_json(&collection, self.dialect()),
            scalar => Ok(scalar),
        }
    }

    /// Appends the parameters of a statement, all of which it needs.
    #[inline]
    fn bind(&mut self, statement: &Lowered, values: &mut Vec<Value>) -> Result<()> {
        let start: usize = values.len();
        for parameter in &statement.parameters {
            values.push(self.parameter(parameter)?);
        }
        statement.questions.iter().try_for_each(|questions| self.answer(statement, questions, &mut values[start..]))
    }

    /// Computes the parameters of the plan's first statement. If one fails that the statement may not need, the plan
    /// is replaced by one that fails only where it is needed.
    #[inline]
    fn bind_first(&mut self, plan: &mut Arc<Plan>, body: &SqlBody, values: &mut Vec<Value>) -> Result<()> {
        let mut failed: Vec<(Expr, Error)> = Vec::new();
        while let Some(statement) = plan.first() {
            let Err(error) = self.bind(statement, values) else { break };
            match statement.parameters.get(values.len()) {
                Some(parameter) if parameter.conditional => failed.push((parameter.value.clone(), error)),
                _ => return Err(error),
            }
            values.clear();
            *plan = self.new_plan(body, &failed)?;
        }
        Ok(())
    }
}
