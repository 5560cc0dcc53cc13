//! Moves values between host variables and a statement: one row, host arrays, or the binds of a block.

use std::sync::Arc;

use endexec_lang::check::BindUse;
use endexec_lang::context::Context;
use endexec_lang::error::{Error, Result};
use endexec_lang::types::{Family, Type};
use endexec_lang::value::{Collection, Key, Value};

use super::cursors::{CursorValue, Open};
use super::statements::Compiled;
use super::{Flags, Report, Request, Shape, Slots, Variable};
use crate::engine::{self, Batch, Cursor, Engine, Found};

/// The parts of a client that one statement needs.
pub(super) struct Transfer<'a> {
    pub connection: u64,
    pub engine: &'a mut Engine,
    pub binds: &'a mut Vec<Value>,
    pub row: &'a mut Vec<Value>,
    pub cursors: &'a mut Slots<Open>,
}

/// How many elements of `variables` a statement uses. As targets, those that grow set no bound.
#[inline(always)]
pub(super) fn extent<'v, V: Variable + 'v>(
    variables: impl Iterator<Item = &'v V>,
    count: Option<i64>,
    are_targets: bool,
) -> Result<usize> {
    let (mut shortest, mut longest, mut has_scalar): (Option<usize>, usize, bool) = (None, 0, false);
    for variable in variables {
        let length: usize = match variable.shape() {
            Shape::Uncounted if count.is_some() => continue,
            Shape::One | Shape::Uncounted => {
                has_scalar = true;
                continue;
            }
            Shape::Growing(_) if are_targets => usize::MAX,
            Shape::Array(length) | Shape::Growing(length) => length,
        };
        (shortest, longest) = (Some(shortest.map_or(length, |least: usize| least.min(length))), longest.max(length));
    }
    let wanted: Option<usize> = count.map(|count: i64| usize::try_from(count).unwrap_or(0));
    match (wanted, shortest) {
        (Some(wanted), Some(length)) if wanted > length => {
            Err(Error::new(6513, format!("FOR asks for {wanted} elements of a host array that has {length}")))
        }
        (Some(wanted), _) => Ok(if are_targets && has_scalar { wanted.min(1) } else { wanted }),
        (None, Some(length)) if has_scalar && (V::IS_PRO_C || are_targets) => Ok(length.min(1)),
        (None, Some(length)) if length < longest && !V::IS_PRO_C && !are_targets => {
            Err(Error::new(6513, format!("the host arrays differ in length, from {length} to {longest}")))
        }
        (None, length) => Ok(length.unwrap_or(1)),
    }
}

/// Checks the number of targets against that of the columns, and empties those that grow.
#[inline]
pub(super) fn make_ready<V: Variable>(targets: &mut [V], columns: usize, report: &mut Report) -> Result<()> {
    if targets.len() > columns {
        return Err(Error::new(
            1007,
            format!("the query has {columns} columns, and INTO has {} targets", targets.len()),
        ));
    }
    report.has_spare_columns = !targets.is_empty() && targets.len() < columns;
    targets.iter_mut().for_each(V::clear);
    Ok(())
}

/// Fills every target that it can, and gives the first error.
#[inline]
pub(super) fn deliver<V: Variable>(
    row: &mut [Value],
    targets: &mut [V],
    element: usize,
    (connection, context, column_type): (u64, &Context, impl Fn(usize) -> Type),
    report: &mut Report,
) -> Result<()> {
    let mut result: Result<()> = Ok(());
    for (column, (value, target)) in row.iter_mut().zip(targets).enumerate() {
        match value {
            Value::Handle(_) => *value = CursorValue::wrap(std::mem::take(value), connection),
            // As text, these have as many digits as their column is declared with.
            Value::Timestamp(_) | Value::TimestampTz(_) | Value::IntervalYm(_) | Value::IntervalDs(_)
                if target.ty().family() == Family::Text =>
            {
                *value = Value::text(value.to_text_as(&column_type(column), context)?);
            }
            _ => {}
        }
        if let Err(error) = target.write(element, value, context, report) {
            result = result.and(Err(error));
        }
    }
    result
}

/// Notes that the rows ran out after `delivered` of them.
pub(super) fn ran_out<V: Variable>(targets: &[V], delivered: usize, is_fetch: bool, report: &mut Report) {
    let grows: bool = targets.first().is_some_and(|target: &V| matches!(target.shape(), Shape::Growing(_)));
    report.found_nothing = V::IS_PRO_C || delivered == 0;
    report.lacks_row = delivered == 0 && (is_fetch || !grows);
}

fn too_many_returned() -> Error {
    Error::new(6513, "RETURNING has fewer elements to fill than the statement has rows")
}

impl Transfer<'_> {
    #[inline]
    fn read<V: Variable>(&mut self, compiled: &Compiled, bind: &V, element: usize, report: &Report) -> Result<Value> {
        if let Some(slot) = bind.current_of() {
            let current: Option<Value> =
                self.cursors.get(slot).and_then(|open: &mut Open| open.current(self.connection));
            return current.ok_or_else(|| Error::new(2118, "CURRENT OF names a cursor that is not on a row"));
        }
        match bind.read(element, report)? {
            Value::Boolean(truth) if compiled.counts_truth => Ok(i64::from(truth).into()),
            handle @ Value::Handle(_) => Ok(CursorValue::unwrap(&handle, self.connection)),
            value => Ok(value),
        }
    }

    #[inline]
    fn add_set<V: Variable>(
        &mut self,
        compiled: &Compiled,
        binds: &[V],
        element: usize,
        report: &Report,
    ) -> Result<()> {
        for (bind, usage) in binds.iter().zip(compiled.statement.binds()) {
            let value: Value = match bind.shape() {
                _ if usage.reads => self.read(compiled, bind, element, report)?,
                // With the size at hand, the engine undoes a statement that returns too many rows.
                Shape::Array(length) if compiled.collects => {
                    let room: Collection = Collection::from_values(vec![engine::unassigned(); length]);
                    Value::Collection(Arc::new(room))
                }
                _ => engine::unassigned(),
            };
            self.binds.push(value);
        }
        Ok(())
    }

    /// Reads the first element of each variable.
    #[inline]
    pub fn read_set<V: Variable>(&mut self, compiled: &Compiled, binds: &[V], report: &Report) -> Result<()> {
        self.binds.clear();
        self.add_set(compiled, binds, 0, report)
    }

    /// Reads the binds of a query.
    #[inline]
    pub fn read_inputs<V: Variable>(&mut self, compiled: &Compiled, binds: &[V], report: &Report) -> Result<()> {
        if !V::IS_PRO_C && binds.iter().any(|bind: &V| bind.shape() != Shape::One) {
            return Err(Error::new(1484, "a query takes no host array as input"));
        }
        self.read_set(compiled, binds, report)
    }

    pub fn select<V: Variable>(
        &mut self,
        compiled: &Compiled,
        request: &mut Request<'_, V>,
        report: &mut Report,
    ) -> Result<()> {
        self.read_inputs(compiled, request.binds, report)?;
        let room: usize = extent(request.targets.iter(), request.count, true)?;
        make_ready(request.targets, compiled.statement.columns().len(), report)?;
        let column_type = |column: usize| compiled.statement.columns()[column].ty.clone();
        let has_more: bool = if room == 1 {
            let found: Found = self.engine.select_into(&compiled.statement, self.binds, self.row)?;
            if found == Found::None {
                ran_out(request.targets, 0, false, report);
                return Ok(());
            }
            report.rows = 1;
            let delivered: Result<()> =
                deliver(self.row, request.targets, 0, (self.connection, self.engine.context(), column_type), report);
            found == Found::Many || delivered.map(|()| false)?
        } else {
            let cursor: Cursor = self.engine.open_cursor(&compiled.statement, self.binds)?;
            for element in 0..room {
                if !self.engine.fetch(&cursor, self.row)? {
                    ran_out(request.targets, element, false, report);
                    return Ok(());
                }
                deliver(
                    self.row,
                    request.targets,
                    element,
                    (self.connection, self.engine.context(), column_type),
                    report,
                )?;
                report.rows += 1;
            }
            self.engine.fetch(&cursor, self.row)?
        };
        if has_more && !request.targets.is_empty() && !request.flags.has(Flags::FIRST_ROWS) {
            return Err(Error::new(2112, "the query gives more rows than INTO can take"));
        }
        Ok(())
    }

    /// DML, once for each element of its host arrays.
    pub fn change<V: Variable>(
        &mut self,
        compiled: &Compiled,
        request: &mut Request<'_, V>,
        report: &mut Report,
    ) -> Result<()> {
        let uses: &[BindUse] = compiled.statement.binds();
        let inputs = request.binds.iter().zip(uses).filter(|(_, usage)| usage.reads).map(|(bind, _)| bind);
        let wanted: usize = extent(inputs, request.count, false)?;
        self.binds.clear();
        // The sets before one that cannot be read still run.
        let unreadable =
            |element: usize| self.add_set(compiled, request.binds, element, report).err().map(|error| (element, error));
        let (sets, failure): (usize, Option<Error>) =
            (0..wanted).find_map(unreadable).map_or((wanted, None), |(sets, error)| (sets, Some(error)));
        self.binds.truncate(sets * uses.len());
        let returns: bool = uses.iter().any(|usage: &BindUse| usage.writes);
        if returns {
            let outputs = request.binds.iter().zip(uses).filter(|(_, usage)| usage.writes).map(|(bind, _)| bind);
            if extent(outputs, request.count, true)? < sets {
                return Err(too_many_returned());
            }
        }
        let batch: Batch = match sets {
            0 => Batch { rows: 0, done: 0, error: None },
            1 => Batch { rows: self.engine.execute(&compiled.statement, self.binds)?.rows, done: 1, error: None },
            _ => self.engine.execute_batch(&compiled.statement, self.binds, sets),
        };
        report.rows = batch.rows;
        if returns {
            self.give_returned(uses, request.binds, (batch.done, request.count), report)?;
        }
        report.found_nothing = batch.rows == 0 && sets > 0 && batch.error.is_none() && failure.is_none();
        batch.error.or(failure).map_or(Ok(()), Err)
    }

    /// Sets that changed no row return nothing, and leave no gap in the arrays.
    fn give_returned<V: Variable>(
        &mut self,
        uses: &[BindUse],
        binds: &mut [V],
        (sets, count): (usize, Option<i64>),
        report: &mut Report,
    ) -> Result<()> {
        for (index, bind) in binds.iter_mut().enumerate().filter(|(index, _)| uses[*index].writes) {
            bind.clear();
            let room: usize = extent(std::iter::once(&*bind), count, true)?;
            let values = self.binds.iter().skip(index).step_by(uses.len()).take(sets).flat_map(|value: &Value| {
                let rows: Option<&Collection> = if let Value::Collection(rows) = value { Some(rows) } else { None };
                rows.into_iter().flat_map(Collection::values).chain(rows.is_none().then_some(value))
            });
            for (element, value) in values.filter(|value: &&Value| !engine::is_unassigned(value)).enumerate() {
                if element >= room {
                    return Err(too_many_returned());
                }
                bind.write(element, &mut value.clone(), self.engine.context(), report)?;
            }
        }
        Ok(())
    }

    /// `turn` is the element of the host arrays, if the block repeats.
    pub fn block<V: Variable>(
        &mut self,
        compiled: &Compiled,
        request: &mut Request<'_, V>,
        turn: usize,
        report: &mut Report,
    ) -> Result<()> {
        let uses: &[BindUse] = compiled.statement.binds();
        self.binds.clear();
        for (bind, usage) in request.binds.iter().zip(uses) {
            report.may_be_unset = usage.writes;
            let mut read = |element: usize| {
                // A cursor variable is read even to be opened, since it must have been allocated.
                let is_needed: bool = usage.reads || matches!(bind.ty(), Type::Cursor(_));
                if is_needed { self.read(compiled, bind, element, report) } else { Ok(engine::unassigned()) }
            };
            let value: Value = match bind.shape() {
                _ if compiled.repeats => read(turn)?,
                Shape::One | Shape::Uncounted => read(0)?,
                Shape::Array(length) | Shape::Growing(length) => {
                    Value::Collection(Arc::new(Collection::from_values((0..length).map(read).collect::<Result<_>>()?)))
                }
            };
            self.binds.push(value);
        }
        // A NULL that comes back as it went in is not written, so that an empty string needs no indicator.
        self.row.clone_from(self.binds);
        self.engine.execute(&compiled.statement, self.binds)?;
        (report.rows, report.allows_null) = (turn as u64 + 1, false);
        let context: &Context = self.engine.context();
        let mut result: Result<()> = Ok(());
        for (index, bind) in request.binds.iter_mut().enumerate().filter(|(index, _)| uses[*index].writes) {
            let mut write = |element: usize, before: Option<&Value>, value: Value| {
                if !(engine::is_unassigned(&value) || value.is_null() && before.is_some_and(Value::is_null)) {
                    let written: Result<()> =
                        bind.write(element, &mut CursorValue::wrap(value, self.connection), context, report);
                    result = std::mem::replace(&mut result, Ok(())).and(written);
                }
            };
            match (&self.row[index], std::mem::take(&mut self.binds[index])) {
                (Value::Collection(before), Value::Collection(after)) => {
                    for (key, value) in after.entries() {
                        match key {
                            Key::Int(number @ 1..) if number as usize <= before.count() => {
                                write(number as usize - 1, before.get(&key), value.clone());
                            }
                            _ => {
                                return Err(Error::new(
                                    6513,
                                    "the block has put an element beyond the end of a host array",
                                ));
                            }
                        }
                    }
                }
                (before, after) => write(turn, Some(before), after),
            }
        }
        self.row.clear();
        result
    }
}
