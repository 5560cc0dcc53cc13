//! Statements that are ready to run, and the steps that every run goes through.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use endexec_lang::builtins::postgres::{HELPER_STEM, helper_script};
use endexec_lang::error::{Error, Result};
use endexec_lang::syntax::ast::Wait;
use endexec_lang::value::Value;

use super::{Database, Dialect, Driver, Host, Rows, Sql, SqlKind, definition, physical, postgres, sqlite};

/// A handle that any connection of its dialect can run. Each run is atomic.
#[derive(Clone, Debug)]
pub struct Prepared(Arc<Inner>);

#[derive(Debug)]
struct Inner {
    id: u64,
    sql: Sql,
    calls_host: bool,
    temporary_helpers: bool,
}

/// The outcome of a run for many rows.
#[derive(Debug, Default)]
pub struct Batch {
    /// The rows that each element changed, for those before the first failure. They stay changed.
    pub counts: Vec<u64>,
    pub error: Option<Error>,
}

/// A statement that has started, and whose rows can be fetched.
pub(super) enum Running {
    Sqlite(sqlite::Running),
    Postgres(postgres::Running),
}

impl Prepared {
    pub fn new(sql: Sql) -> Prepared {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        let calls_host: bool = sql.text.contains("oracle_call(");
        let helper: String = format!("{}{HELPER_STEM}", postgres::TEMPORARY);
        let temporary_helpers: bool =
            sql.routines.iter().map(|(_, text)| text).chain([&sql.text]).any(|text| text.contains(&helper));
        Prepared(Arc::new(Inner { id: NEXT_ID.fetch_add(1, Ordering::Relaxed), sql, calls_host, temporary_helpers }))
    }

    pub(super) fn id(&self) -> u64 {
        self.0.id
    }

    pub fn sql(&self) -> &Sql {
        &self.0.sql
    }

    /// Gives the number of rows changed.
    pub fn execute(&self, host: &mut dyn Host, params: &[Value]) -> Result<u64> {
        self.execute_returning(host, params, &mut Vec::new())
    }

    /// Appends the values of the RETURNING clause to `rows`, row after row.
    pub fn execute_returning(&self, host: &mut dyn Host, params: &[Value], rows: &mut Vec<Value>) -> Result<u64> {
        self.run(host, params, usize::MAX, rows).map(|(_, changed)| changed)
    }

    /// Appends at most `limit` rows to `rows`, and gives their number.
    pub fn first_rows(
        &self,
        host: &mut dyn Host,
        params: &[Value],
        limit: usize,
        rows: &mut Vec<Value>,
    ) -> Result<usize> {
        self.run(host, params, limit, rows).map(|(fetched, _)| fetched)
    }

    #[inline]
    fn run(&self, host: &mut dyn Host, params: &[Value], limit: usize, rows: &mut Vec<Value>) -> Result<(usize, u64)> {
        let mut running: Running = host.database().start(self, params, false)?;
        let fetched: Result<usize> = match &mut running {
            Running::Sqlite(query) if self.sql().kind == SqlKind::Query && !self.0.calls_host => {
                query.look_up(self.sql(), host, limit, rows)
            }
            other => other.fetch(self, host, limit, rows),
        };
        host.database().finish(self, running, fetched)
    }

    /// Runs the statement once for each of the `count` rows of `params`.
    pub fn execute_many(&self, host: &mut dyn Host, params: &[Value], count: usize) -> Batch {
        let mut counts: Vec<u64> = Vec::with_capacity(count);
        let width: usize = self.sql().params.len();
        let result: Result<()> = if host.database().dialect() == Dialect::Postgres && count > 1 {
            postgres::bulk::execute_many(host.database(), self, params, count, &mut counts)
        } else {
            (0..count).try_for_each(|row| {
                self.execute(host, &params[row * width..][..width]).map(|changed| counts.push(changed))
            })
        };
        Batch { counts, error: result.err() }
    }

    /// A query that takes locks or calls stored functions runs to its end at once, since others could tell.
    pub fn open(&self, host: &mut dyn Host, params: &[Value]) -> Result<Rows> {
        let running: Running = host.database().start(self, params, true)?;
        Rows::open(self, running, host, self.0.calls_host || self.sql().kind != SqlKind::Query)
    }
}

impl Running {
    /// Appends rows, and gives their number. It is below `limit` only at the end.
    #[inline]
    pub(super) fn fetch(
        &mut self,
        statement: &Prepared,
        host: &mut dyn Host,
        limit: usize,
        rows: &mut Vec<Value>,
    ) -> Result<usize> {
        match self {
            Running::Sqlite(running) => running.fetch(statement.sql(), host, limit, rows),
            Running::Postgres(running) => running.fetch(statement.sql(), host, limit, rows),
        }
    }
}

impl Database {
    /// Makes the connection ready for a statement. With `protect`, its failure undoes nothing else even under a guard.
    #[inline]
    pub(super) fn make_ready(&mut self, statement: &Prepared, protect: bool) -> Result<()> {
        let sql: &Sql = statement.sql();
        self.process.check()?;
        self.quiet();
        if statement.0.temporary_helpers || !sql.temporary_tables.is_empty() || !sql.routines.is_empty() {
            self.install(statement)?;
        }
        match sql.kind {
            SqlKind::Query if self.dialect() == Dialect::Sqlite => return Ok(()),
            SqlKind::Query => {}
            SqlKind::LockingQuery(wait) => self.begin_writing(wait)?,
            _ => self.begin_writing(Wait::Forever)?,
        }
        self.settle(protect || !self.marks.guarded)?;
        self.marks.dirty |= sql.kind != SqlKind::Query;
        Ok(())
    }

    #[inline]
    fn start(&mut self, statement: &Prepared, params: &[Value], protect: bool) -> Result<Running> {
        if self.plans.is_some() {
            self.record_plan(statement, params);
        }
        self.make_ready(statement, protect)?;
        let started: Result<Running> = match &mut self.driver {
            Driver::Sqlite(connection) => connection.start(statement, params).map(Running::Sqlite),
            Driver::Postgres(connection) => {
                let sql: &Sql = statement.sql();
                let renews: bool = sql.kind.writes() && sql.columns.is_empty() && self.marks.is_renewable();
                connection.start(statement, params, renews.then_some(self.marks.depth)).map(Running::Postgres)
            }
        };
        started.map_err(|error| self.recover(error))
    }

    /// Ends a run whose last fetch gave `fetched`, and adds the number of rows that it changed.
    #[inline]
    pub(super) fn finish(
        &mut self,
        statement: &Prepared,
        running: Running,
        fetched: Result<usize>,
    ) -> Result<(usize, u64)> {
        let changed: Result<u64> = match running {
            Running::Sqlite(running) => Ok(self.sqlite()?.finish(statement, running)),
            Running::Postgres(running) => {
                let renews: bool = running.renews_savepoint();
                let changed: Result<u64> = self.postgres()?.finish(statement, running);
                if renews && fetched.is_ok() && changed.is_ok() {
                    self.marks.renewed();
                }
                changed
            }
        };
        match (fetched, changed) {
            (Ok(fetched), Ok(changed)) => Ok((fetched, changed)),
            (Err(error), _) | (_, Err(error)) => {
                let error: Error = self.recover(error);
                Err(if self.dialect() == Dialect::Sqlite { sqlite::name_constraint(self, error) } else { error })
            }
        }
    }

    /// Creates what the statement needs and only this session sees.
    fn install(&mut self, statement: &Prepared) -> Result<()> {
        if statement.0.temporary_helpers {
            self.install_once(HELPER_STEM, |_| Ok(helper_script(postgres::TEMPORARY)))?;
        }
        for table in &statement.sql().temporary_tables {
            self.install_once(&physical::table_name(self.dialect(), table), |database| {
                if let Driver::Sqlite(connection) = &mut database.driver {
                    connection.note_temporary(table);
                }
                let helpers: String = database.helpers()?;
                let script: String = definition::Writer::new(database, helpers).create(table)?;
                let uses_helpers: bool = script.contains(&format!("{}{HELPER_STEM}", postgres::TEMPORARY));
                Ok(if uses_helpers { helper_script(postgres::TEMPORARY) + &script } else { script })
            })?;
        }
        statement.sql().routines.iter().try_for_each(|(name, text)| self.install_once(name, |_| Ok(text.clone())))
    }

    fn install_once(&mut self, name: &str, script: impl FnOnce(&mut Database) -> Result<String>) -> Result<()> {
        if !self.marks.is_installed(name) {
            let script: String = script(self)?;
            self.script(&script)?;
            self.marks.note_installed(name);
        }
        Ok(())
    }
}
