//! Sends rows to the database in batches: with COPY where that gives what INSERT would, and else with INSERT.

use endexec_lang::catalog::{Catalog, Column, Table};
use endexec_lang::error::Result;
use endexec_lang::syntax::quote_name;
use endexec_lang::types::Type;
use endexec_lang::value::Value;
use endexec_runtime::engine::{Batch, Dialect, Engine, Statement};

use super::Stop;

const BATCH_ROWS: usize = 10_000;
const BATCH_BYTES: usize = 4 << 20;

pub struct Sink<'t> {
    table: &'t Table,
    columns: Vec<&'t Column>,
    insert: Statement,
    can_copy: bool,
    values: Vec<Value>,
    lines: Vec<u64>,
    bytes: usize,
    loaded: usize,
}

impl<'t> Sink<'t> {
    pub fn new(engine: &mut Engine, table: &'t Table, columns: Vec<&'t Column>) -> Result<Sink<'t>> {
        let owner: String = if table.owner.is_empty() { String::new() } else { quote_name(&table.owner) + "." };
        let names: Vec<String> = columns.iter().map(|column: &&Column| quote_name(&column.name)).collect();
        let binds: Vec<String> = (1..=columns.len()).map(|position: usize| format!(":{position}")).collect();
        let text: String = format!(
            "INSERT INTO {owner}{} ({}) VALUES ({})",
            quote_name(&table.name),
            names.join(", "),
            binds.join(", ")
        );
        let types: Vec<Type> = columns.iter().map(|column: &&Column| column.ty.unconstrained()).collect();
        let insert: Statement = engine.prepare(&text, &types)?;
        let needs_engine = |column: &Column| {
            column.on_null || (column.default.is_some() || column.identity.is_some()) && !columns.contains(&column)
        };
        let can_copy: bool = engine.database().dialect() == Dialect::Postgres
            && !table.columns.iter().any(needs_engine)
            && engine.database().triggers(table)?.is_empty();
        Ok(Sink { table, columns, insert, can_copy, values: Vec::new(), lines: Vec::new(), bytes: 0, loaded: 0 })
    }

    pub fn loaded(&self) -> usize {
        self.loaded
    }

    /// Empties `row`.
    pub fn push(&mut self, engine: &mut Engine, line: u64, row: &mut Vec<Value>) -> Result<(), Stop> {
        let size = |value: &Value| {
            if let Value::Raw(bytes) = value { bytes.len() } else { value.as_text().map_or(0, str::len) }
        };
        self.bytes += row.iter().map(|value: &Value| size_of::<Value>() + size(value)).sum::<usize>();
        self.values.append(row);
        self.lines.push(line);
        if self.lines.len() == BATCH_ROWS || self.bytes > BATCH_BYTES { self.flush(engine) } else { Ok(()) }
    }

    /// When COPY fails, INSERT finds the row that is to blame.
    pub fn flush(&mut self, engine: &mut Engine) -> Result<(), Stop> {
        let is_done: bool = self.lines.is_empty()
            || self.can_copy && engine.database().copy_in(self.table, &self.columns, &self.values).is_ok();
        if !is_done {
            let Batch { done, error, .. } = engine.execute_batch(&self.insert, &mut self.values, self.lines.len());
            if let Some(error) = error {
                return Err(Stop::Faulty(self.lines.get(done).copied(), error.to_string()));
            }
        }
        self.loaded += self.lines.len();
        self.values.clear();
        self.lines.clear();
        self.bytes = 0;
        Ok(())
    }
}
