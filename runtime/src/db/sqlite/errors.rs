//! Classifies SQLite's failures, and carries our own errors through it whole.

use std::cell::Cell;

use endexec_lang::catalog::{Catalog, Namespace, Object, Table};
use endexec_lang::error::{Error, Result};
use rusqlite::{ErrorCode, ffi};

use crate::db::failure::Failure;
use crate::db::{Database, Sql, SqlKind};

thread_local!(static RAISED: Cell<Option<Error>> = const { Cell::new(None) });

/// What SQLite is told when one of our functions fails.
const MARKER: &str = "endexec raised an error";

#[cold]
pub fn raise(error: Error) -> rusqlite::Error {
    RAISED.set(Some(error));
    rusqlite::Error::UserFunctionError(MARKER.into())
}

pub trait Classify<T> {
    /// For statements that this layer writes itself.
    fn classify(self) -> Result<T>;
}

impl<T> Classify<T> for rusqlite::Result<T> {
    #[inline]
    fn classify(self) -> Result<T> {
        self.map_err(|error| of_statement(error, &Sql::default()))
    }
}

#[cold]
pub fn of_statement(error: rusqlite::Error, sql: &Sql) -> Error {
    let text: String = error.to_string();
    if let Some(raised) = RAISED.take().filter(|_| text.contains(MARKER)) {
        return raised;
    }
    let Some(cause) = error.sqlite_error() else { return by_text(&text).because(text) };
    let subject: &str = text.split_once("constraint failed: ").map_or(&text, |(_, subject)| subject);
    let failure: Failure = match (cause.extended_code.get(), cause.code) {
        (ffi::SQLITE_CONSTRAINT_UNIQUE | ffi::SQLITE_CONSTRAINT_PRIMARYKEY, _) => Failure::DuplicateKey,
        (ffi::SQLITE_CONSTRAINT_NOTNULL, _) if matches!(sql.kind, SqlKind::Update | SqlKind::Delete) => {
            Failure::NullUpdated
        }
        (ffi::SQLITE_CONSTRAINT_NOTNULL, _) => Failure::NullInserted,
        (ffi::SQLITE_CONSTRAINT_CHECK, _) => Failure::CheckFailed,
        (ffi::SQLITE_CONSTRAINT_FOREIGNKEY, _) if sql.kind == SqlKind::Delete || sql.parent_key_changes => {
            return Failure::HasChildren.error();
        }
        (ffi::SQLITE_CONSTRAINT_FOREIGNKEY, _) => return Failure::NoParent.error(),
        (_, ErrorCode::DatabaseBusy | ErrorCode::DatabaseLocked) => Failure::Deadlock,
        (_, ErrorCode::DiskFull) => Failure::DiskFull,
        (_, ErrorCode::ReadOnly) => Failure::ReadOnlyDatabase,
        (_, ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase) => Failure::Damaged,
        (_, ErrorCode::CannotOpen | ErrorCode::PermissionDenied) => Failure::CannotOpen,
        (_, ErrorCode::SystemIoFailure) => return input_output(&text),
        (_, ErrorCode::OutOfMemory) => Failure::OutOfMemory,
        (_, ErrorCode::TooBig) => Failure::TooComplex,
        _ => by_text(&text),
    };
    failure.because(subject)
}

/// SQLite's text is the same for every cause. The system's last error counts if only a failed write can have set it.
fn input_output(text: &str) -> Error {
    let cause: std::io::Error = std::io::Error::last_os_error();
    match cause.raw_os_error() {
        Some(libc::ENOSPC | libc::EDQUOT | libc::EFBIG) => Failure::DiskFull.because(cause),
        _ => Failure::InputOutput.because(text),
    }
}

/// SQLite has one code for everything that it cannot compile.
fn by_text(text: &str) -> Failure {
    let classes: [(&str, Failure); 8] = [
        ("no such table", Failure::NoTable),
        ("no such column", Failure::NoColumn),
        ("has no column", Failure::NoColumn),
        ("already", Failure::NameInUse),
        ("too many", Failure::TooComplex),
        ("too large", Failure::TooComplex),
        ("at most", Failure::TooComplex),
        ("Recursion limit", Failure::TooComplex),
    ];
    classes.into_iter().find(|(words, _)| text.contains(words)).map_or(Failure::Other, |(_, failure)| failure)
}

/// Programs look for the name of a unique key in the message, where SQLite gives its columns, as `T.A, T.B`.
#[cold]
pub fn name_constraint(database: &mut Database, error: Error) -> Error {
    let Some((_, subject)) = error.message().split_once(": ").filter(|_| Failure::DuplicateKey.is(&error)) else {
        return error;
    };
    if let Some((index, _)) = subject.strip_prefix("index '").and_then(|name| name.rsplit_once('$')) {
        return Failure::DuplicateKey.because(index);
    }
    let (tables, columns): (Vec<&str>, Vec<&str>) =
        subject.split(", ").filter_map(|column| column.split_once('.')).unzip();
    let name = |table: &Table| {
        Some(
            table
                .constraints
                .iter()
                .find(|key| key.rule.is_unique() && key.rule.columns() == columns.as_slice())?
                .name
                .clone(),
        )
    };
    match tables.first().map(|table| database.find(Namespace::Main, None, table)) {
        Some(Ok(Some(Object::Table(table)))) => {
            name(&table).map_or_else(|| error.clone(), |name| Failure::DuplicateKey.because(name))
        }
        _ => error,
    }
}
