//! Finds, opens and first fills the two files of a database.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use endexec_lang::error::Result;
use rusqlite::limits::Limit;
use rusqlite::{Connection, ErrorCode, OpenFlags};

use super::errors::Classify;
use super::ffi::Link;
use crate::db::catalog::{FORMAT, OBJECTS, SETTINGS, check_format};
use crate::db::failure::Failure;
use crate::db::target::requested_charset;

/// "EndX", in the header of both files.
const APPLICATION_ID: i64 = 0x456E_6458;

/// The longest wait for what only takes a moment: another process's recovery or checkpoint, or its NEXTVAL.
const PATIENCE: Duration = Duration::from_secs(60);

const POSITIONS: &str = "CREATE TABLE IF NOT EXISTS \"endexec$positions\" (name TEXT PRIMARY KEY, draws INTEGER NOT NULL, last BLOB) WITHOUT ROWID";

#[derive(Clone, PartialEq)]
pub enum Location {
    /// An absolute path.
    File(Arc<Path>),
    Memory(u64),
}

impl Location {
    pub fn new(target: &str) -> Result<Location> {
        static MEMORIES: AtomicU64 = AtomicU64::new(0);
        if target == ":memory:" {
            return Ok(Location::Memory(MEMORIES.fetch_add(1, Ordering::Relaxed)));
        }
        let path: std::io::Result<PathBuf> = std::fs::canonicalize(target).or_else(|_| {
            let path: PathBuf = std::path::absolute(target)?;
            Ok(std::fs::canonicalize(path.parent().unwrap_or(&path))?.join(path.file_name().unwrap_or_default()))
        });
        path.map(|path| Location::File(path.into()))
            .map_err(|error| Failure::CannotOpen.because(format_args!("{target}: {error}")))
    }

    /// In memory, a reader would wait for a writer, which can only be its own thread.
    pub fn patience(&self) -> Duration {
        if let Location::File(_) = self { PATIENCE } else { Duration::ZERO }
    }

    fn open(&self, suffix: &str, settings: &str, schema: impl FnOnce() -> Result<String>) -> Result<Arc<Link>> {
        let flags = OpenFlags::SQLITE_OPEN_READ_WRITE
            | OpenFlags::SQLITE_OPEN_CREATE
            | OpenFlags::SQLITE_OPEN_NO_MUTEX
            | OpenFlags::SQLITE_OPEN_EXRESCODE;
        let opened = match self {
            Location::File(path) => {
                let mut path = path.as_os_str().to_owned();
                path.push(suffix);
                Connection::open_with_flags(path, flags)
            }
            Location::Memory(number) => Connection::open_with_flags(
                format!("file:/endexec{number}{suffix}?vfs=memdb"),
                flags | OpenFlags::SQLITE_OPEN_URI,
            ),
        };
        let connection: Connection = opened.classify()?;
        connection.busy_timeout(self.patience()).classify()?;
        let header = "SELECT application_id, user_version, (SELECT count(*) FROM (SELECT 1 FROM sqlite_schema LIMIT 1)) FROM pragma_application_id, pragma_user_version";
        match connection
            .query_row(header, [], |row| Ok((row.get::<_, i64>(0)?, row.get(1)?, row.get::<_, i64>(2)?)))
            .classify()?
        {
            (APPLICATION_ID, format, _) => check_format(Some(format))?,
            (0, _, 0) => initialize(&connection, &schema()?)?,
            _ => {
                return Err(Failure::CannotOpen
                    .because(format_args!("{} was not made by endexec", connection.path().unwrap_or_default())));
            }
        }
        connection.execute_batch(settings).classify()?;
        Ok(Link::new(connection))
    }

    pub fn open_main(&self) -> Result<Arc<Link>> {
        let link: Arc<Link> = self.open("", "PRAGMA synchronous = FULL; PRAGMA cache_size = -16000; PRAGMA foreign_keys = ON; PRAGMA legacy_alter_table = ON", || {
            Ok(format!(
                "{POSITIONS};
                 CREATE TABLE IF NOT EXISTS {OBJECTS} (namespace TEXT, name TEXT, format INTEGER NOT NULL, definition TEXT NOT NULL, PRIMARY KEY (namespace, name));
                 INSERT OR IGNORE INTO {OBJECTS} VALUES ('{SETTINGS}', 'charset', {FORMAT}, '{}'), ('{SETTINGS}', 'changes', {FORMAT}, '0')",
                requested_charset()?.unwrap_or_default().name(),
            ))
        })?;
        for limit in [
            Limit::SQLITE_LIMIT_EXPR_DEPTH,
            Limit::SQLITE_LIMIT_COMPOUND_SELECT,
            Limit::SQLITE_LIMIT_VARIABLE_NUMBER,
            Limit::SQLITE_LIMIT_FUNCTION_ARG,
        ] {
            link.connection().set_limit(limit, i32::MAX).classify()?;
        }
        Ok(link)
    }

    /// The file is not synced for each value, since COMMIT records the positions in the main file too.
    pub fn open_sequences(&self) -> Result<Arc<Link>> {
        let link: Arc<Link> = self.open("-sequences", "PRAGMA synchronous = NORMAL", || Ok(POSITIONS.into()))?;
        link.connection().busy_timeout(PATIENCE).classify()?;
        Ok(link)
    }
}

/// Several processes may do this at once, and SQLite does not wait for a change of journal mode.
fn initialize(connection: &Connection, schema: &str) -> Result<()> {
    let start = Instant::now();
    while let Err(error) = connection.execute_batch("PRAGMA journal_mode = WAL") {
        if error.sqlite_error_code() != Some(ErrorCode::DatabaseBusy) || start.elapsed() > PATIENCE {
            return Err(error).classify();
        }
        std::thread::sleep(Duration::from_millis(1));
    }
    let script: String = format!(
        "BEGIN IMMEDIATE; {schema}; PRAGMA application_id = {APPLICATION_ID}; PRAGMA user_version = {FORMAT}; COMMIT"
    );
    connection.execute_batch(&script).classify()
}
