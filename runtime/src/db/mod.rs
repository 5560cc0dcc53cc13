//! The two databases behind one interface, with Oracle's transactions, cursors and error numbers.
//!
//! This layer runs SQL that has been lowered for its dialect. It knows nothing of Oracle's syntax or of PL/SQL.

mod cache;
mod catalog;
mod definition;
pub mod failure;
mod fork;
mod marks;
pub mod physical;
mod plans;
mod postgres;
mod prepared;
mod rows;
pub mod spool;
mod sqlite;
pub mod target;
mod transaction;

use std::collections::HashMap;
use std::sync::Arc;

use endexec_lang::Name;
use endexec_lang::catalog::{Change, Column, Sequence, Table};
use endexec_lang::context::{Charset, Context};
use endexec_lang::error::{Error, Result};
use endexec_lang::syntax::ast::Wait;
use endexec_lang::types::Family;
use endexec_lang::value::Value;

pub use definition::create_table;
pub use plans::QueryPlan;
pub use postgres::errors::server_error_numbers;
pub use postgres::wire::OUTPUT_PREFIX;
pub use prepared::{Batch, Prepared};
pub use rows::Rows;
pub use target::Login;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Sqlite,
    Postgres,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SqlKind {
    #[default]
    Query,
    LockingQuery(Wait),
    Insert,
    Update,
    Delete,
}

impl SqlKind {
    fn writes(self) -> bool {
        matches!(self, SqlKind::Insert | SqlKind::Update | SqlKind::Delete)
    }
}

/// A statement in a database's own dialect.
#[derive(Clone, Debug, Default)]
pub struct Sql {
    /// With the placeholders `?1` for SQLite and `$1` for PostgreSQL.
    pub text: String,
    pub kind: SqlKind,
    pub params: Vec<Family>,
    /// Those of its result, or of its RETURNING clause.
    pub columns: Vec<Family>,
    /// Whether it is an UPDATE of a unique key. SQLite does not say which side of a foreign key failed.
    pub parent_key_changes: bool,
    /// Each session creates these when it first needs them.
    pub temporary_tables: Vec<Arc<Table>>,
    /// For PostgreSQL, the same INSERT for many rows at once, in which each parameter is an array.
    pub batch: Option<String>,
    pub uses_helpers: bool,
    /// For PostgreSQL, the name and the definition of each temporary function that the text calls.
    pub routines: Vec<(String, String)>,
}

/// What runs a statement. SQLite calls back into it for stored functions, which may run statements of their own.
pub trait Host {
    fn database(&mut self) -> &mut Database;
    fn context(&self) -> &Context;
    fn call(&mut self, routine: usize, arguments: Vec<Value>) -> Result<Value>;
}

/// The host of statements that call no stored function.
pub struct Standalone<'a>(pub &'a mut Database, pub &'a Context);

impl Host for Standalone<'_> {
    fn database(&mut self) -> &mut Database {
        self.0
    }

    fn context(&self) -> &Context {
        self.1
    }

    fn call(&mut self, _: usize, _: Vec<Value>) -> Result<Value> {
        Err(failure::internal("a stored function was called where none can run"))
    }
}

enum Driver {
    Sqlite(Box<sqlite::Connection>),
    Postgres(Box<postgres::Connection>),
}

/// One connection. Dropping it rolls back.
pub struct Database {
    /// Declared before the driver, so that its statement is dropped first.
    reader: Option<rows::Reader>,
    driver: Driver,
    marks: marks::Marks,
    known: catalog::Known,
    /// The statements of this layer itself, by their text.
    own_statements: HashMap<String, Prepared>,
    /// The settings under which those run.
    context: Arc<Context>,
    process: fork::Process,
    /// None unless plans are being recorded.
    plans: Option<Vec<QueryPlan>>,
}

impl Database {
    /// Opens the database that the environment and the login's alias name.
    pub fn connect(login: &Login, context: &Context) -> Result<Database> {
        Database::open(&login.target(None)?, login, context)
    }

    /// `target` is a `postgres://` URL, the path of a file, or `:memory:`.
    pub fn open(target: &str, login: &Login, context: &Context) -> Result<Database> {
        let (driver, user): (Driver, Name) = if target::is_url(target)? {
            let connection = postgres::Connection::open(target, login)?;
            let user: Name = connection.user().clone();
            (Driver::Postgres(Box::new(connection)), user)
        } else {
            (
                Driver::Sqlite(Box::new(sqlite::Connection::open(target)?)),
                login.name().unwrap_or_else(target::system_user),
            )
        };
        let mut database =
            Database::new(driver, Context { schema: user.clone(), user, in_sql: true, ..context.clone() });
        let charset: Charset = target::agree_on_charset(database.recorded_charset()?)?;
        Arc::make_mut(&mut database.context).charset = charset;
        Ok(database)
    }

    fn new(driver: Driver, context: Context) -> Database {
        Database {
            reader: None,
            driver,
            marks: marks::Marks::default(),
            known: catalog::Known::default(),
            own_statements: HashMap::new(),
            context: Arc::new(context),
            process: fork::Process::current(),
            plans: None,
        }
    }

    /// A second connection to the same database, for an autonomous transaction.
    pub fn sibling(&self) -> Result<Database> {
        self.process.check()?;
        let driver: Driver = match &self.driver {
            Driver::Sqlite(connection) => Driver::Sqlite(Box::new(connection.sibling()?)),
            Driver::Postgres(connection) => Driver::Postgres(Box::new(connection.sibling()?)),
        };
        Ok(Database::new(driver, Context::clone(&self.context)))
    }

    pub fn dialect(&self) -> Dialect {
        match self.driver {
            Driver::Sqlite(_) => Dialect::Sqlite,
            Driver::Postgres(_) => Dialect::Postgres,
        }
    }

    pub fn charset(&self) -> Charset {
        self.context.charset
    }

    pub fn user(&self) -> Name {
        self.context.user.clone()
    }

    pub fn schema(&self) -> Name {
        self.context.schema.clone()
    }

    /// `ALTER SESSION SET CURRENT_SCHEMA`.
    pub fn set_schema(&mut self, schema: &str) -> Result<()> {
        if self.dialect() == Dialect::Postgres {
            postgres::catalog::set_schema(self, schema)?;
        }
        Arc::make_mut(&mut self.context).schema = schema.into();
        self.forget_catalog();
        Ok(())
    }

    /// What stands before the name of a helper function on PostgreSQL.
    pub fn helpers(&mut self) -> Result<String> {
        match self.dialect() {
            Dialect::Sqlite => Ok(String::new()),
            Dialect::Postgres => postgres::catalog::helpers(self),
        }
    }

    /// Nothing is sent to the database until the statement first runs.
    pub fn prepare(&mut self, sql: Sql) -> Result<Prepared> {
        Ok(Prepared::new(sql))
    }

    /// Commits, and then makes all the changes or none, in a transaction of their own.
    pub fn apply(&mut self, changes: &[Change], context: &Context) -> Result<()> {
        self.commit()?;
        self.context = Arc::new(Context { in_sql: true, ..context.clone() });
        let result: Result<()> = match self.dialect() {
            Dialect::Sqlite => sqlite::ddl::apply(self, changes),
            Dialect::Postgres => postgres::ddl::apply(self, changes),
        };
        self.forget_catalog();
        result
    }

    /// Commits, and then runs PostgreSQL's own statements in one transaction.
    pub fn run_native(&mut self, statements: &[String]) -> Result<()> {
        self.commit()?;
        self.in_own_transaction(|database| statements.iter().try_for_each(|statement| database.script(statement)))
    }

    /// The table, name and function of each trigger that was lowered to PostgreSQL.
    pub fn native_triggers(&mut self) -> Result<Vec<(String, String, String)>> {
        match self.dialect() {
            Dialect::Sqlite => Ok(Vec::new()),
            Dialect::Postgres => postgres::catalog::native_triggers(self),
        }
    }

    /// Adds rows to a table with PostgreSQL's COPY, all or none. The values must fit their columns already.
    pub fn copy_in(&mut self, table: &Table, columns: &[&Column], rows: &[Value]) -> Result<()> {
        postgres::bulk::copy_in(self, table, columns, rows)
    }

    /// The lines that code in the server has written with DBMS_OUTPUT.
    pub fn take_notices(&mut self) -> Vec<String> {
        if let Driver::Postgres(connection) = &mut self.driver { connection.take_notices() } else { Vec::new() }
    }

    /// Values that no other call gets, whatever becomes of the transaction.
    pub fn next_values(&mut self, sequence: &Sequence, count: usize) -> Result<Vec<i128>> {
        self.process.check()?;
        match &mut self.driver {
            Driver::Sqlite(connection) => connection.next_values(sequence, count),
            Driver::Postgres(_) => postgres::sequences::next_values(self, sequence, count),
        }
    }

    /// The value that any session was given last.
    pub fn last_value(&mut self, sequence: &Sequence) -> Result<Option<i128>> {
        self.process.check()?;
        match &mut self.driver {
            Driver::Sqlite(connection) => connection.last_value(sequence),
            Driver::Postgres(_) => postgres::sequences::last_value(self, sequence),
        }
    }

    /// All rows of a query of this layer's own, one after the other. Its failure undoes nothing else.
    fn query(&mut self, text: &str, params: &[Value], columns: &[Family]) -> Result<Vec<Value>> {
        let guarded: bool = std::mem::take(&mut self.marks.guarded);
        let rows: Result<Vec<Value>> = self.run_own(text, params, columns);
        self.marks.guarded = guarded;
        rows
    }

    fn run_own(&mut self, text: &str, params: &[Value], columns: &[Family]) -> Result<Vec<Value>> {
        const KEPT: usize = 64;
        if self.own_statements.len() > KEPT {
            self.own_statements.clear();
        }
        let prepared: Prepared = Prepared::clone(self.own_statements.entry(text.to_owned()).or_insert_with(|| {
            let params: Vec<Family> = params.iter().map(Value::family).collect();
            Prepared::new(Sql { text: text.to_owned(), params, columns: columns.to_vec(), ..Sql::default() })
        }));
        let (context, mut rows): (Arc<Context>, Vec<Value>) = (Arc::clone(&self.context), Vec::new());
        let plans: Option<Vec<QueryPlan>> = self.plans.take();
        let fetched: Result<usize> =
            prepared.first_rows(&mut Standalone(self, &context), params, usize::MAX, &mut rows);
        self.plans = plans;
        fetched.map(|_| rows)
    }

    fn sqlite(&mut self) -> Result<&mut sqlite::Connection> {
        if let Driver::Sqlite(connection) = &mut self.driver { Ok(connection) } else { Err(other_dialect()) }
    }

    fn postgres(&mut self) -> Result<&mut postgres::Connection> {
        if let Driver::Postgres(connection) = &mut self.driver { Ok(connection) } else { Err(other_dialect()) }
    }
}

fn other_dialect() -> Error {
    failure::internal("a statement was meant for the other database")
}
