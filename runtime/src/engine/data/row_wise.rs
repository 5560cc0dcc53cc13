//! DML that goes row by row, and the triggers that it fires.

use std::cmp::Ordering;
use std::collections::HashSet;

use ecow::EcoVec;
use endexec_lang::error::{Error, Result};
use endexec_lang::tree::{SqlBody, UnitId};
use endexec_lang::value::{Collection, Value};

use super::change::BATCH;
use super::{Inside, Reading};
use crate::db::failure::Failure;
use crate::db::{self, Dialect};
use crate::engine::Engine;
use crate::sql::plan::{Event, Instead, RowWise, Step, WRITTEN};
use crate::sql::split::matched_twice;

/// The rows of one step that are yet to be sent.
#[derive(Clone, Default)]
struct Pending {
    /// A record for each row, if the step writes them at once.
    parameters: Vec<Value>,
    rows: usize,
}

impl Engine {
    pub(super) fn row_wise(&mut self, plan: &RowWise, parameters: &[Value], returned: &mut Vec<Value>) -> Result<u64> {
        for step in &plan.steps {
            self.fire(&step.triggers.before_statement, &step.event, &mut [])?;
        }
        if let Some(lock) = &plan.lock {
            let mut own: Vec<Value> = Vec::new();
            self.bind(lock, &mut own)?;
            lock.prepared.open(self, &own)?;
        }
        let outer: usize = self.data.mutating.len();
        self.data
            .mutating
            .extend(plan.steps.iter().filter(|_| !plan.single).map(|step: &Step| step.table.name.clone()));
        let mut reading: Reading = self.start_reading(&plan.rows, parameters)?;
        let written: u64 = match plan.patient {
            true => {
                self.catching(|engine: &mut Engine| engine.write_patiently(&plan.steps[0], &mut reading, returned))?
            }
            false => self.write_rows(plan, &mut reading, returned)?,
        };
        self.data.mutating.truncate(outer);
        for step in &plan.steps {
            self.fire(&step.triggers.after_statement, &step.event, &mut [])?;
        }
        Ok(written)
    }

    pub(super) fn instead(&mut self, plan: &Instead, parameters: &[Value]) -> Result<u64> {
        let (mut reading, mut row, mut count) = (self.start_reading(&plan.rows, parameters)?, Vec::new(), 0);
        while self.next_projected(&mut reading, &mut row)? {
            let (old, new): (&[Value], &[Value]) = row.split_at(row.len() / 2);
            self.fire(
                &plan.triggers,
                &plan.event,
                &mut [Value::Record(old.into()), Value::Record(new.into()), Value::Null],
            )?;
            count += 1;
        }
        Ok(count)
    }

    /// Goes back and forth over the rows that are left, for as long as any finds its key free.
    fn write_patiently(&mut self, step: &Step, reading: &mut Reading, returned: &mut Vec<Value>) -> Result<u64> {
        let (mut waiting, mut row): (Vec<Vec<Value>>, Vec<Value>) = Default::default();
        while self.next_projected(reading, &mut row)? {
            waiting.push(std::mem::take(&mut row));
        }
        // Keys that move by a step are free in their own order, or in its reverse.
        let values = |row: &[Value]| step.values.iter().map(|(_, at)| row[*at].clone()).collect::<Vec<Value>>();
        let order = |(a, b): (&Value, &Value)| a.compare(b, false).unwrap_or_else(|| a.is_null().cmp(&b.is_null()));
        waiting.sort_by(|a, b| {
            values(a).iter().zip(&values(b)).map(order).find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
        });
        let total: usize = waiting.len();
        while !waiting.is_empty() {
            let (tried, mut clash): (usize, Option<Error>) = (waiting.len(), None);
            for mut row in std::mem::take(&mut waiting).into_iter().rev() {
                match self.write_row(step, &mut row, None, None, returned) {
                    Err(error) if Failure::DuplicateKey.is(&error) => clash = Some(error),
                    outcome => outcome.map(drop).map(|()| clash = None)?,
                }
                waiting.extend(clash.is_some().then_some(row));
            }
            clash.filter(|_| waiting.len() == tried).map_or(Ok(()), Err)?;
        }
        Ok(total as u64)
    }

    fn write_rows(&mut self, plan: &RowWise, reading: &mut Reading, returned: &mut Vec<Value>) -> Result<u64> {
        let at_once: bool = plan.steps.iter().any(|step: &Step| step.at_once);
        let together: bool =
            self.dialect() == Dialect::Postgres && plan.steps.iter().all(|step| step.change.returning.is_none());
        let deletion: Option<&Step> = plan.steps.iter().find(|step: &&Step| step.event == Event::Delete);
        let mut pending: Vec<Pending> = vec![Pending::default(); plan.steps.len()];
        let (mut row, mut seen, mut written): (Vec<Value>, HashSet<String>, u64) = Default::default();
        while self.next_projected(reading, &mut row)? {
            for (step, waiting) in plan.steps.iter().zip(&mut pending) {
                if step.when.is_some_and(|at: usize| row[at] != Value::Boolean(true)) {
                    continue;
                }
                let updates: bool = matches!(step.event, Event::Update(_));
                if plan.once_each && updates && !seen.insert(format!("{:?}", &row[step.locator.clone()])) {
                    return Err(matched_twice());
                }
                let waiting: Option<&mut Pending> = (together || step.at_once).then_some(waiting);
                let rows: u64 = self.write_row(step, &mut row, deletion.filter(|_| updates), waiting, returned)?;
                written += if step.counts { rows } else { 0 };
            }
            if !at_once && pending.iter().any(|waiting: &Pending| waiting.rows >= BATCH) {
                written += self.flush(plan, &mut pending, returned)?;
            }
        }
        Ok(written + self.flush(plan, &mut pending, returned)?)
    }

    fn flush(&mut self, plan: &RowWise, pending: &mut [Pending], returned: &mut Vec<Value>) -> Result<u64> {
        let mut written: u64 = 0;
        for (step, waiting) in plan.steps.iter().zip(pending).filter(|(step, waiting)| step.at_once || waiting.rows > 0)
        {
            let Pending { parameters, rows } = std::mem::take(waiting);
            let rows: u64 = if step.at_once {
                let given: Value = Value::Collection(Collection::from_values(parameters).into());
                self.with_frame(WRITTEN, &[given], |engine: &mut Engine| engine.send_step(step, returned))?
            } else {
                let batch: db::Batch = step.change.statement.prepared.execute_many(self, &parameters, rows);
                batch.error.map_or(Ok(batch.counts.iter().sum()), Err)?
            };
            written += if step.counts { rows } else { 0 };
        }
        Ok(written)
    }

    fn send_step(&mut self, step: &Step, returned: &mut Vec<Value>) -> Result<u64> {
        self.with_buffer(|engine: &mut Engine, parameters: &mut Vec<Value>| {
            engine.bind(&step.change.statement, parameters)?;
            engine.send(&step.change, parameters, returned)
        })
    }

    /// With `pending`, the row is only made ready. The `deletion` of a MERGE finds the row as this update leaves it.
    fn write_row(
        &mut self,
        step: &Step,
        row: &mut [Value],
        deletion: Option<&Step>,
        pending: Option<&mut Pending>,
        returned: &mut Vec<Value>,
    ) -> Result<u64> {
        let blank = || EcoVec::from_elem(Value::Null, step.table.columns.len());
        let old: EcoVec<Value> = if step.old.is_empty() { blank() } else { row[step.old.clone()].into() };
        let mut new: EcoVec<Value> = if step.event == Event::Delete { blank() } else { old.clone() };
        step.values.iter().for_each(|&(column, at)| new.make_mut()[column] = row[at].clone());
        let rowid: Value = step.rowid.map_or(Value::Null, |at: usize| row[at].clone());
        let mut rows: [Value; 3] = [Value::Record(old), Value::Record(new), rowid];
        self.fire(&step.triggers.before_row, &step.event, &mut rows)?;
        let Value::Record(columns) = &rows[usize::from(step.event != Event::Delete)] else { return Ok(0) };
        let frame: Vec<Value> = [columns, &row[step.locator.clone()]].concat();
        for (column, at) in deletion.iter().flat_map(|deletion: &&Step| deletion.old.clone().enumerate()) {
            if !step.old.is_empty() || step.values.iter().any(|(set, _)| *set == column) {
                row[at] = columns[column].clone();
            }
        }
        let written: u64 = self.with_frame(WRITTEN, &frame, |engine: &mut Engine| {
            if let Some(pending) = pending {
                pending.rows += 1;
                if step.at_once {
                    pending.parameters.push(Value::Record(frame[..].into()));
                    return Ok(0);
                }
                return engine.bind(&step.change.statement, &mut pending.parameters).map(|()| 0);
            }
            step.cascades.iter().try_for_each(|cascade: &SqlBody| engine.cascade(cascade))?;
            engine.send_step(step, returned)
        })?;
        if step.triggers.read_rowid && step.event == Event::Insert {
            rows[2] = returned.pop().unwrap_or_default();
        }
        if !step.triggers.after_row.is_empty() && written > 0 {
            self.data.mutating.push(step.table.name.clone());
            self.fire(&step.triggers.after_row, &step.event, &mut rows)?;
            self.data.mutating.pop();
        }
        Ok(written)
    }

    fn cascade(&mut self, body: &SqlBody) -> Result<()> {
        let plan = self.new_plan(body, &[])?;
        self.run_change(plan, body, &mut Vec::new()).map(drop)
    }

    /// `rows` are the old row, the new row and their ROWID, if the triggers are row triggers.
    fn fire(&mut self, triggers: &[UnitId], event: &Event, rows: &mut [Value]) -> Result<()> {
        for &trigger in triggers {
            let outer =
                (self.data.event.replace(event.clone()), std::mem::replace(&mut self.data.inside, Inside::Trigger));
            let result: Result<()> = self.out_of_sql(|engine: &mut Engine| engine.run_trigger(trigger, rows));
            (self.data.event, self.data.inside) = outer;
            result.map_err(|mut error: Error| {
                error.push_line(format!("ORA-04088: in the trigger {}", self.checker.stored(trigger).name));
                error
            })?;
        }
        Ok(())
    }
}
