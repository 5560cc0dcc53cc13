//! The embedded database: SQLite in WAL mode, with Oracle's values and functions put into it.

mod aggregates;
pub mod catalog;
mod codec;
pub mod ddl;
mod errors;
mod ffi;
mod functions;
mod open;
mod sequences;
mod unlocked;
mod writers;

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

use endexec_lang::catalog::{Sequence, Table};
use endexec_lang::context::Context;
use endexec_lang::error::Result;
use endexec_lang::syntax::ast::{OnCommit, Wait};
use endexec_lang::value::Value;

pub use codec::literal;
pub use errors::name_constraint;

use super::cache::Cache;
use super::{Dialect, Host, Prepared, Sql, physical};
use errors::Classify;
use ffi::{Link, Scope, Statement};
use open::Location;
use sequences::Sequences;
use writers::Claim;

/// How long a session trusts what it knows of the catalog. DDL waits this long before it returns.
pub const LEASE: Duration = Duration::from_millis(1);

pub struct Connection {
    link: Arc<Link>,
    location: Location,
    /// A statement that is running is out of its slot, so that a stored function can run it again.
    statements: Cache<Option<Statement>>,
    /// Held while this connection has the write lock.
    claim: Option<Claim>,
    running_writes: u32,
    sequences: Sequences,
    /// The temporary tables whose rows last until COMMIT.
    emptied_at_commit: BTreeSet<String>,
    catalog_version: i64,
}

pub struct Running(Statement);

impl Connection {
    pub fn open(target: &str) -> Result<Connection> {
        Connection::at(Location::new(target)?)
    }

    pub fn sibling(&self) -> Result<Connection> {
        Connection::at(self.location.clone())
    }

    fn at(location: Location) -> Result<Connection> {
        let link: Arc<Link> = location.open_main()?;
        functions::register(link.connection()).classify()?;
        let mut connection = Connection {
            link,
            sequences: Sequences::new(location.clone()),
            location,
            statements: Cache::new(),
            claim: None,
            running_writes: 0,
            emptied_at_commit: BTreeSet::new(),
            catalog_version: 0,
        };
        connection.catalog_changed()?;
        Ok(connection)
    }

    /// Runs a short statement that is used again and again.
    pub fn control(&self, text: &str) -> Result<()> {
        self.link.connection().prepare_cached(text).and_then(|mut statement| statement.execute([])).map(drop).classify()
    }

    pub fn script(&self, text: &str, context: &Context) -> Result<()> {
        ffi::within(Scope::Settings(context), || self.link.connection().execute_batch(text).classify())
    }

    pub fn catalog_changed(&mut self) -> Result<bool> {
        let mut statement = self.link.connection().prepare_cached(catalog::READ_VERSION).classify()?;
        let version: i64 = statement.query_row([], |row| row.get(0)).classify()?;
        Ok(std::mem::replace(&mut self.catalog_version, version) != version)
    }

    pub fn in_transaction(&self) -> bool {
        !self.link.connection().is_autocommit()
    }

    /// SQLite can set no savepoint while a statement writes, as when a stored function is called by an UPDATE.
    #[inline]
    pub fn is_inside_write(&self) -> bool {
        self.running_writes > 0
    }

    /// Starts a transaction that sees one `snapshot` throughout. Any other starts with its first write.
    pub fn begin(&mut self, snapshot: bool) -> Result<()> {
        if snapshot {
            self.control("BEGIN")?;
            self.link.connection().query_row(catalog::READ_VERSION, [], |_| Ok(())).classify()?;
        }
        Ok(())
    }

    /// Takes the write lock, for a transaction that has a `snapshot` already or for a new one.
    #[inline]
    pub fn lock(&mut self, wait: Wait, snapshot: bool) -> Result<()> {
        match &self.claim {
            Some(claim) => claim.renew(),
            None => {
                let statement: &str =
                    if snapshot { "DELETE FROM \"endexec$positions\" WHERE false" } else { "BEGIN IMMEDIATE" };
                self.claim = Some(writers::acquire(&self.link, &self.location, statement, wait)?);
            }
        }
        Ok(())
    }

    pub fn commit(&mut self) -> Result<()> {
        let result: Result<()> = if self.in_transaction() { self.try_commit() } else { Ok(()) };
        self.rollback().and(result)
    }

    fn try_commit(&mut self) -> Result<()> {
        if self.claim.is_some() {
            self.sequences.record(self.link.connection())?;
            // A table that a rollback took away has nothing to empty.
            self.emptied_at_commit.iter().for_each(|table| drop(self.control(&format!("DELETE FROM temp.{table}"))));
        }
        self.control("COMMIT")
    }

    pub fn rollback(&mut self) -> Result<()> {
        let result: Result<()> = if self.in_transaction() { self.control("ROLLBACK") } else { Ok(()) };
        self.claim = None;
        result
    }

    pub fn note_temporary(&mut self, table: &Table) {
        let name: String = physical::table_name(Dialect::Sqlite, table);
        if table.temporary == Some(OnCommit::DeleteRows) {
            self.emptied_at_commit.insert(name);
        } else {
            self.emptied_at_commit.remove(&name);
        }
    }

    pub fn next_values(&mut self, sequence: &Sequence, count: usize) -> Result<Vec<i128>> {
        self.sequences.next_values(self.link.connection(), sequence, count)
    }

    pub fn last_value(&mut self, sequence: &Sequence) -> Result<Option<i128>> {
        self.sequences.last_value(self.link.connection(), sequence)
    }

    #[inline]
    pub fn start(&mut self, prepared: &Prepared, params: &[Value]) -> Result<Running> {
        let sql: &Sql = prepared.sql();
        let mut statement: Statement = match self.statements.entry(prepared.id()).take() {
            Some(statement) => statement,
            None => Statement::prepare(&self.link, &sql.text).map_err(|error| errors::of_statement(error, sql))?,
        };
        for (index, value) in params.iter().enumerate().take(statement.parameters()) {
            physical::check_storable(value)?;
            codec::encode(value, |stored| statement.bind(index, stored)).classify()?;
        }
        self.running_writes += u32::from(sql.kind.writes());
        Ok(Running(statement))
    }

    /// Gives the number of rows changed.
    #[inline]
    pub fn finish(&mut self, prepared: &Prepared, Running(mut statement): Running) -> u64 {
        statement.reset();
        *self.statements.entry(prepared.id()) = Some(statement);
        self.running_writes -= u32::from(prepared.sql().kind.writes());
        self.link.connection().changes()
    }
}

impl Running {
    #[inline]
    pub fn fetch(&mut self, sql: &Sql, host: &mut dyn Host, limit: usize, rows: &mut Vec<Value>) -> Result<usize> {
        read_rows(&mut self.0, sql, host, limit, rows)
    }

    /// The only fetch of a query that can be run twice.
    #[inline]
    pub fn look_up(&mut self, sql: &Sql, host: &mut dyn Host, limit: usize, rows: &mut Vec<Value>) -> Result<usize> {
        let before: usize = rows.len();
        self.0.without_lock(|statement: &mut Statement| read_rows(statement, sql, host, limit, rows)).unwrap_or_else(
            || {
                rows.truncate(before);
                self.fetch(sql, host, limit, rows)
            },
        )
    }
}

fn read_rows(
    statement: &mut Statement,
    sql: &Sql,
    host: &mut dyn Host,
    limit: usize,
    rows: &mut Vec<Value>,
) -> Result<usize> {
    ffi::within(Scope::Host(host), || {
        for fetched in 0..limit {
            if !statement.step().map_err(|error| errors::of_statement(error, sql))? {
                return Ok(fetched);
            }
            let start: usize = rows.len();
            for (index, &family) in sql.columns.iter().enumerate() {
                if let Err(error) = codec::decode_into(statement.column(index), family, rows.push_mut(Value::Null)) {
                    rows.truncate(start);
                    return Err(error);
                }
            }
        }
        Ok(limit)
    })
}
