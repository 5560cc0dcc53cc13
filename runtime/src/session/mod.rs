//! The interface for Rust programs.

#![warn(missing_docs)]

mod error;
pub mod generated;
mod script;
mod values;
mod variables;

use std::fmt;
use std::path::Path;

use endexec_lang::value::Value;

use crate::client::Client;
use crate::db::Login;
pub use error::Error;

/// A connection to a database, which `EXEC SQL CONTEXT USE :db;` hands to the statements after it.
///
/// Work is kept only by a commit. Dropping a session rolls back, and so does the end of the program.
///
/// ```
/// # use endexec_runtime::Session;
/// let mut db = Session::open(":memory:")?;
/// let failure = db.run_script("DELETE FROM staff;").unwrap_err();
/// assert_eq!(failure.number(), 942);
/// # Ok::<(), endexec_runtime::Error>(())
/// ```
pub struct Session {
    client: Client,
    rows: u64,
    error: Option<Error>,
}

/// A cursor variable, which a PL/SQL block opens and `EXEC SQL FETCH :cursor` reads. Dropping it closes it.
#[derive(Default)]
pub struct Cursor(Value);

impl Session {
    /// Opens a database file, which is made if it is missing, a `postgres://` URL, or `:memory:`.
    pub fn open(target: impl AsRef<Path>) -> Result<Session, Error> {
        let not_unicode = || endexec_lang::error::Error::new(12154, "the path of the database is not UTF-8");
        let client: Client = Client::connected_to(target.as_ref().to_str().ok_or_else(not_unicode)?.to_owned())?;
        Ok(Session { client, rows: 0, error: None })
    }

    /// Opens the database that `ENDEXEC_DB` names, or else `./endexec.db`, as a C program would.
    pub fn from_env() -> Result<Session, Error> {
        Session::open(Login::default().target(None)?)
    }

    /// Makes the transaction's work permanent.
    pub fn commit(&mut self) -> Result<(), Error> {
        Ok(self.client.engine()?.commit()?)
    }

    /// Undoes the transaction's work.
    pub fn rollback(&mut self) -> Result<(), Error> {
        Ok(self.client.engine()?.rollback()?)
    }

    /// Runs a script of DDL, DML and PL/SQL, written as for SQL*Plus, and commits.
    ///
    /// It stops at the first error, and names the line. A `DROP` of something that does not exist is no error.
    /// SQL*Plus commands that only concern output are skipped, and the others are refused.
    ///
    /// ```
    /// # let mut db = endexec_runtime::Session::open(":memory:")?;
    /// db.run_script(
    ///     "DROP TABLE staff;
    ///      CREATE TABLE staff (id NUMBER(6) PRIMARY KEY);
    ///      BEGIN FOR id IN 1..3 LOOP INSERT INTO staff VALUES (id); END LOOP; END;
    ///      /",
    /// )?;
    /// # Ok::<(), endexec_runtime::Error>(())
    /// ```
    pub fn run_script(&mut self, script: &str) -> Result<(), Error> {
        Ok(script::run(self.client.engine()?, script)?)
    }

    /// The rows that the last statement changed or selected, or that its cursor has given so far.
    pub fn rows(&self) -> u64 {
        self.rows
    }

    /// The error of the last statement, for the code that `WHENEVER SQLERROR` leads to.
    pub fn error(&self) -> Option<&Error> {
        self.error.as_ref()
    }
}

impl Cursor {
    /// A variable that is not open.
    pub fn new() -> Cursor {
        Cursor::default()
    }
}

impl fmt::Debug for Session {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Session").finish_non_exhaustive()
    }
}

impl fmt::Debug for Cursor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cursor").finish_non_exhaustive()
    }
}

const _: () = {
    const fn is_send<T: Send>() {}
    is_send::<(Session, Cursor, Error)>()
};
