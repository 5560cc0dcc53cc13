//! The engine: one session, which runs statements and PL/SQL and sends only SQL to the database.
//!
//! It knows no host language. `plsql` runs compiled code, `data` runs the plans of SQL statements, and `supplied`
//! has the routines of the supplied packages that are not written in PL/SQL.

mod control;
mod cursor;
mod data;
mod definition;
mod plsql;
mod run;
mod server_triggers;
mod statement;
mod supplied;

use std::sync::atomic::{AtomicU64, Ordering};

use endexec_lang::check::Checker;
use endexec_lang::context::Context;
use endexec_lang::error::Result;
use endexec_lang::value::Value;

pub use cursor::Cursor;
pub use definition::CompileError;
pub use run::{Batch, Found, Outcome};
pub use statement::{Statement, StatementKind};

pub use crate::db::{Database, Dialect, Login};
use crate::db::{Host, target};
use crate::sql::library::{Library, Linker};
pub use crate::sql::translate::{Translation, translate};

/// Dropping it rolls back.
pub struct Engine {
    connection: Connection,
    /// Idle connections for autonomous transactions.
    spares: Vec<Connection>,
    context: Context,
    checker: Checker,
    library: Library,
    /// Changes whenever what was compiled or planned must be so again. No two sessions share a value.
    epoch: u64,
    statements: statement::Cache,
    machine: plsql::Machine,
    data: data::State,
    supplied: supplied::State,
    notes: Vec<String>,
}

/// A database, with what the engine knows of its transaction.
struct Connection {
    database: Database,
    /// The state of its catalog that was seen last.
    generation: u64,
    transaction: u64,
    /// Whether a failure that no handler catches undoes all that the running block or statement did.
    in_unit: bool,
    /// How many handlers, inside that unit, could catch an error of the database.
    handlers: u32,
}

/// A number that no other call gives.
fn unique() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

/// The value of a bind that the statement does not read. If it comes back, nothing was assigned to the bind.
pub fn unassigned() -> Value {
    Value::Record(Default::default())
}

pub fn is_unassigned(value: &Value) -> bool {
    matches!(value, Value::Record(fields) if fields.is_empty())
}

impl Connection {
    fn new(mut database: Database) -> Result<Connection> {
        Ok(Connection {
            generation: database.generation()?,
            database,
            transaction: unique(),
            in_unit: false,
            handlers: 0,
        })
    }
}

impl Engine {
    /// `target` is a `postgres://` URL, the path of a file, or `:memory:`.
    pub fn open(target: &str, login: &Login) -> Result<Engine> {
        let context: Context = Context::from_environment(target::variable)?;
        let database: Database = Database::open(target, login, &context)?;
        let (user, schema, charset) = (database.user(), database.schema(), database.charset());
        let session_id: u32 = (std::process::id() << 8).wrapping_add(unique() as u32);
        let mut engine = Engine {
            connection: Connection::new(database)?,
            spares: Vec::new(),
            context: Context { user, schema, charset, session_id, ..context },
            checker: Checker::default(),
            library: Library::default(),
            epoch: unique(),
            statements: statement::Cache::default(),
            machine: plsql::Machine::default(),
            data: data::State::default(),
            supplied: supplied::State::default(),
            notes: Vec::new(),
        };
        engine.checker.options.char_semantics = engine.context.char_semantics;
        Ok(engine)
    }

    /// Opens the database that the environment and the login's alias name.
    pub fn connect(login: &Login) -> Result<Engine> {
        Engine::open(&login.target(None)?, login)
    }

    pub fn context(&self) -> &Context {
        &self.context
    }

    pub fn database(&mut self) -> &mut Database {
        self.connection.database.set_guarded(false);
        &mut self.connection.database
    }

    /// Makes CHAR mean VARCHAR2 in what is compiled from here on, as DBMS=V6 does.
    #[inline]
    pub fn set_char_is_varchar(&mut self, on: bool) {
        if std::mem::replace(&mut self.checker.options.char_is_varchar, on) != on {
            self.epoch = unique();
        }
    }

    /// What there is to say about the statements so far, such as that one had no effect.
    pub fn take_notes(&mut self) -> Vec<String> {
        std::mem::take(&mut self.notes)
    }

    fn dialect(&self) -> Dialect {
        self.connection.database.dialect()
    }

    fn linker(&mut self) -> Linker<'_> {
        Linker { library: &mut self.library, checker: &mut self.checker, catalog: &mut self.connection.database }
    }

    /// Drops what was compiled if the catalog has changed, and says whether it has.
    #[inline]
    fn follow_catalog(&mut self) -> Result<bool> {
        let generation: u64 = self.connection.database.generation()?;
        let changed: bool = std::mem::replace(&mut self.connection.generation, generation) != generation;
        if changed {
            self.checker.forget();
            self.library.forget();
            self.machine.forget();
            self.epoch = unique();
        }
        Ok(changed)
    }
}

impl Host for Engine {
    #[inline]
    fn database(&mut self) -> &mut Database {
        let Connection { database, in_unit, handlers, .. } = &mut self.connection;
        database.set_guarded(*in_unit && *handlers == 0);
        database
    }

    #[inline]
    fn context(&self) -> &Context {
        &self.context
    }

    fn call(&mut self, routine: usize, arguments: Vec<Value>) -> Result<Value> {
        self.call_back(routine, arguments).and_then(|result: Value| self.for_database(result))
    }
}
