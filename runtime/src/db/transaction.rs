//! Oracle's transactions. One starts with the first write, and a failure undoes only its own statement or block.

use std::sync::Arc;

use endexec_lang::catalog::Table;
use endexec_lang::error::{Error, Result};
use endexec_lang::syntax::ast::{Isolation, LockMode, Wait};

use super::failure::Failure;
use super::marks::Level;
use super::{Database, Dialect, Driver, physical, postgres};

impl Database {
    /// Marks the start of a block, or of a statement of several steps. Units nest.
    #[inline]
    pub fn begin_unit(&mut self) {
        self.marks.push(None);
    }

    #[inline]
    pub fn release_unit(&mut self) -> Result<()> {
        if let Some(index) = self.marks.find(None) {
            self.marks.remove(index);
        }
        Ok(())
    }

    /// Undoes what the innermost unit did in this transaction, and ends the unit.
    pub fn undo_unit(&mut self) -> Result<()> {
        let Some(index) = self.marks.find(None) else { return Ok(()) };
        let level: Option<Level> = self.marks.rewind(index);
        self.marks.remove(index);
        level.map_or(Ok(()), |level| self.undo_to(level))
    }

    /// With `true`, the caller promises to undo a unit after any failure. Statements then need no savepoint each.
    #[inline]
    pub fn set_guarded(&mut self, guarded: bool) {
        self.marks.guarded = guarded;
    }

    pub fn has_writes(&self) -> bool {
        self.marks.wrote
    }

    pub fn savepoint(&mut self, name: &str) -> Result<()> {
        self.marks.push(Some(name.into()));
        Ok(())
    }

    pub fn rollback_to(&mut self, name: &str) -> Result<()> {
        let unknown = || Error::new(1086, format!("this transaction has no savepoint {name}"));
        let index: usize = self.marks.find(Some(name)).ok_or_else(unknown)?;
        self.marks.rewind(index).map_or(Ok(()), |level| self.undo_to(level))
    }

    pub fn commit(&mut self) -> Result<()> {
        let result: Result<()> = self.check_not_lost().and_then(|()| self.finish_transaction(true));
        self.marks.ended(result.is_ok());
        result.map_err(|cause: Error| match cause.number() {
            1 | 2290..=2292 => {
                let mut error: Error = Failure::RolledBack.error();
                error.push_line(cause.headline());
                error
            }
            _ => cause,
        })
    }

    pub fn rollback(&mut self) -> Result<()> {
        let result: Result<()> = self.finish_transaction(false);
        self.marks.ended(false);
        result
    }

    fn finish_transaction(&mut self, commit: bool) -> Result<()> {
        self.process.check()?;
        if self.marks.open {
            self.quiet();
        }
        match &mut self.driver {
            Driver::Postgres(connection) if !self.marks.open => connection.check_alive(),
            _ if !self.marks.open => Ok(()),
            Driver::Sqlite(connection) if commit => connection.commit(),
            Driver::Sqlite(connection) => connection.rollback(),
            Driver::Postgres(connection) => connection.script(if commit { "COMMIT" } else { "ROLLBACK" }),
        }
    }

    pub fn set_transaction(&mut self, isolation: Isolation) -> Result<()> {
        if self.marks.open {
            return Err(Error::new(1453, "SET TRANSACTION must be the first statement of its transaction"));
        }
        self.process.check()?;
        self.quiet();
        match &mut self.driver {
            Driver::Sqlite(connection) => connection.begin(isolation != Isolation::ReadCommitted)?,
            Driver::Postgres(connection) => connection.begin(isolation)?,
        }
        self.marks.settle(false);
        (self.marks.open, self.marks.dirty, self.marks.isolation) = (true, true, Some(isolation));
        Ok(())
    }

    /// On the embedded database, every lock is the lock of its one writer.
    pub fn lock_tables(&mut self, tables: &[Arc<Table>], mode: LockMode, wait: Wait) -> Result<()> {
        self.process.check()?;
        self.quiet();
        self.check_not_lost()?;
        self.begin_locking(wait)?;
        let names = tables
            .iter()
            .filter(|table| table.temporary.is_none())
            .map(|table| physical::table_name(Dialect::Postgres, table));
        let names: Vec<String> = names.collect();
        if self.dialect() == Dialect::Sqlite || names.is_empty() {
            return Ok(());
        }
        self.script(&postgres::lock_statement(&names.join(", "), mode, wait))
            .map_err(|error| postgres::after_wait(error, wait))
    }

    #[inline]
    pub(super) fn check_not_lost(&self) -> Result<()> {
        if self.marks.lost { Err(Failure::RolledBack.because("an earlier failure undid all of it")) } else { Ok(()) }
    }

    #[inline]
    pub(super) fn begin_writing(&mut self, wait: Wait) -> Result<()> {
        self.check_not_lost()?;
        if self.marks.isolation == Some(Isolation::ReadOnly) {
            return Err(Failure::ReadOnlyTransaction.error());
        }
        self.begin_locking(wait)
    }

    /// Starts the transaction if need be, and takes SQLite's write lock. A read-only one may, for LOCK TABLE.
    #[inline]
    fn begin_locking(&mut self, wait: Wait) -> Result<()> {
        match &mut self.driver {
            Driver::Sqlite(connection) => connection
                .lock(wait, matches!(self.marks.isolation, Some(Isolation::Serializable | Isolation::ReadOnly)))?,
            Driver::Postgres(connection) if !self.marks.open => connection.defer("BEGIN"),
            Driver::Postgres(_) => {}
        }
        (self.marks.open, self.marks.wrote) = (true, true);
        Ok(())
    }

    /// Sets the savepoint that the next statement needs, if any. PostgreSQL gets it in that statement's round trip.
    #[inline]
    pub(super) fn settle(&mut self, protect: bool) -> Result<()> {
        let release: Option<Level> = match &self.driver {
            _ if !self.marks.open => return Ok(()),
            Driver::Sqlite(connection) if connection.is_inside_write() => return Ok(()),
            driver => match self.marks.settle(protect && matches!(driver, Driver::Postgres(_))) {
                Some(release) => release,
                None => return Ok(()),
            },
        };
        if let Some(level) = release {
            self.control(&format!("RELEASE s{level}"))?;
        }
        self.control(&format!("SAVEPOINT s{}", self.marks.depth))
    }

    fn control(&mut self, statement: &str) -> Result<()> {
        match &mut self.driver {
            Driver::Sqlite(connection) => connection.control(statement)?,
            Driver::Postgres(connection) => connection.defer(statement),
        }
        Ok(())
    }

    fn undo_to(&mut self, level: Level) -> Result<()> {
        self.process.check()?;
        self.quiet();
        let statement: String = if level == 0 { "ROLLBACK".into() } else { format!("ROLLBACK TO s{level}") };
        let result: Result<()> = match &mut self.driver {
            Driver::Sqlite(connection) if level == 0 => connection.rollback(),
            Driver::Sqlite(connection) => connection.control(&statement),
            Driver::Postgres(connection) if !connection.is_alive() => Ok(()),
            Driver::Postgres(connection) => connection.script(&statement),
        };
        self.marks.undone_to(level);
        result
    }

    /// Brings the transaction back to where it was before a statement that has failed.
    #[cold]
    pub(super) fn recover(&mut self, error: Error) -> Error {
        match &mut self.driver {
            _ if !self.marks.open => error,
            Driver::Postgres(_) => self.undo_to(self.marks.depth).err().unwrap_or(error),
            // After a full disk SQLite may undo everything. What the program does next must not be committed alone.
            Driver::Sqlite(connection) => {
                if !connection.in_transaction() {
                    let _ = connection.rollback();
                    self.marks.ended(false);
                    self.marks.lost = true;
                }
                error
            }
        }
    }

    /// Runs statements of the database's own dialect, which have no parameters and give no rows.
    pub(super) fn script(&mut self, text: &str) -> Result<()> {
        self.process.check()?;
        self.quiet();
        self.settle(true)?;
        self.marks.dirty = self.marks.open;
        let result: Result<()> = match &mut self.driver {
            Driver::Sqlite(connection) => connection.script(text, &self.context),
            Driver::Postgres(connection) => connection.script(text),
        };
        result.map_err(|error| self.recover(error))
    }

    /// Commits what `work` does, or none of it. No transaction is open before or after.
    pub(super) fn in_own_transaction(&mut self, work: impl FnOnce(&mut Database) -> Result<()>) -> Result<()> {
        self.quiet();
        match self.begin_writing(Wait::Forever).and_then(|()| work(self)) {
            Ok(()) => self.commit(),
            Err(error) => {
                let _ = self.rollback();
                Err(error)
            }
        }
    }
}
