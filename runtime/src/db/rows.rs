//! Cursors, whose rows are fixed when they are opened.
//!
//! Rows stream from the database for as long as the connection does nothing else. Before it does, what is left of
//! them is read into a [`Spool`]. So a cursor never sees later writes, and stays open across COMMIT and ROLLBACK.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use endexec_lang::context::Context;
use endexec_lang::error::{Error, Result};
use endexec_lang::value::Value;

use super::prepared::Running;
use super::spool::Spool;
use super::{Database, Host, Prepared, SqlKind, Standalone};

/// How many rows are fetched from the driver at a time.
const BATCH: usize = 128;

/// Dropping it closes the cursor.
pub struct Rows {
    width: usize,
    /// Rows that were fetched together. The values before `taken` are gone.
    ready: Vec<Value>,
    taken: usize,
    backlog: Arc<Mutex<Backlog>>,
}

/// What comes after the rows that are ready.
#[derive(Default)]
struct Backlog {
    /// Whether the connection's [`Reader`] is this cursor's.
    streaming: bool,
    spool: Spool,
    next: usize,
    /// What stopped the query. It is reported after the rows before it.
    error: Option<Error>,
}

/// The one query that a connection is in the middle of.
pub(super) struct Reader {
    statement: Prepared,
    running: Running,
    /// The session's settings when the cursor was opened.
    context: Context,
    backlog: Weak<Mutex<Backlog>>,
}

fn lock(backlog: &Mutex<Backlog>) -> MutexGuard<'_, Backlog> {
    backlog.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Backlog {
    /// Reads a query to its end.
    fn absorb(&mut self, statement: &Prepared, mut running: Running, host: &mut dyn Host) {
        let mut batch: Vec<Value> = Vec::new();
        let outcome: Result<usize> = loop {
            let fetched: Result<usize> = running.fetch(statement, host, BATCH, &mut batch);
            let kept: Result<()> =
                batch.chunks_exact(statement.sql().columns.len().max(1)).try_for_each(|row| self.spool.push(row));
            batch.clear();
            match kept.and(fetched) {
                Ok(BATCH) => {}
                outcome => break outcome,
            }
        };
        self.error = host.database().finish(statement, running, outcome).err();
        self.streaming = false;
    }
}

impl Rows {
    pub(super) fn open(statement: &Prepared, running: Running, host: &mut dyn Host, at_once: bool) -> Result<Rows> {
        let mut rows =
            Rows { width: statement.sql().columns.len().max(1), ready: Vec::new(), taken: 0, backlog: Arc::default() };
        if at_once {
            let mut backlog = lock(&rows.backlog);
            backlog.absorb(statement, running, host);
            if let Some(error) = backlog.error.take_if(|_| statement.sql().kind != SqlKind::Query) {
                return Err(error);
            }
        } else {
            let backlog = Arc::downgrade(&rows.backlog);
            let reader = Reader { statement: statement.clone(), running, context: host.context().clone(), backlog };
            rows.stream(reader, host.database());
        }
        Ok(rows)
    }

    /// Takes the next batch from the database.
    fn stream(&mut self, mut reader: Reader, database: &mut Database) {
        self.ready.clear();
        self.taken = 0;
        let host: &mut Standalone = &mut Standalone(database, &reader.context);
        let fetched: Result<usize> = reader.running.fetch(&reader.statement, host, BATCH, &mut self.ready);
        let mut backlog = lock(&self.backlog);
        backlog.streaming = fetched == Ok(BATCH);
        if backlog.streaming {
            database.reader = Some(reader);
        } else {
            backlog.error = database.finish(&reader.statement, reader.running, fetched).err();
        }
    }

    /// Fills `row` with the next row, and says whether there was one.
    #[inline]
    pub fn next(&mut self, host: &mut dyn Host, row: &mut Vec<Value>) -> Result<bool> {
        let Some(values) = self.ready.get_mut(self.taken..self.taken + self.width) else {
            row.clear();
            return self.next_from_backlog(host, row);
        };
        if row.len() != values.len() {
            row.resize_with(values.len(), Value::default);
        }
        row.swap_with_slice(values);
        self.taken += self.width;
        Ok(true)
    }

    fn next_from_backlog(&mut self, host: &mut dyn Host, row: &mut Vec<Value>) -> Result<bool> {
        let mut backlog = lock(&self.backlog);
        if backlog.streaming {
            drop(backlog);
            let database: &mut Database = host.database();
            database.process.check()?;
            let own = |reader: &mut Reader| reader.backlog.as_ptr() == Arc::as_ptr(&self.backlog);
            let reader = database
                .reader
                .take_if(own)
                .ok_or_else(|| Error::new(1001, "the cursor belongs to another connection"))?;
            self.stream(reader, database);
            return self.next(host, row);
        }
        let index: usize = backlog.next;
        if backlog.spool.read(index, row)? {
            backlog.next += 1;
            return Ok(true);
        }
        backlog.error.take().map_or(Ok(false), Err)
    }
}

impl Database {
    /// Frees the connection for another statement.
    #[inline]
    pub(super) fn quiet(&mut self) {
        if self.reader.is_some() {
            self.park_reader();
        }
    }

    fn park_reader(&mut self) {
        let Some(Reader { statement, running, context, backlog }) = self.reader.take() else { return };
        match backlog.upgrade() {
            Some(backlog) => lock(&backlog).absorb(&statement, running, &mut Standalone(self, &context)),
            // The cursor is closed, so a failure in the rows that nobody fetched is nobody's concern.
            None => drop(self.finish(&statement, running, Ok(0))),
        }
    }
}
