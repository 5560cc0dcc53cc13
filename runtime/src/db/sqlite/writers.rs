//! Waits for SQLite's one write lock, unless the wait could never end.

use std::ptr;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError, Weak};
use std::time::{Duration, Instant};

use endexec_lang::error::Result;
use endexec_lang::syntax::ast::Wait;
use rusqlite::ffi::SQLITE_BUSY_SNAPSHOT;
use rusqlite::{Connection, ErrorCode};

use super::errors::Classify;
use super::ffi::Link;
use super::open::Location;
use crate::db::failure::Failure;
use crate::db::fork::Process;

/// Says that a connection of this process has the write lock, until it is dropped.
pub struct Claim(Arc<Holder>);

struct Holder {
    location: Location,
    process: Process,
    /// The thread that last wrote with the connection.
    thread: AtomicUsize,
}

static HOLDERS: Mutex<Vec<Weak<Holder>>> = Mutex::new(Vec::new());

/// An address that no other running thread has, which is cheaper to get than a `ThreadId`.
#[inline]
fn this_thread() -> usize {
    thread_local!(static MARK: u8 = const { 0 });
    MARK.with(|mark| ptr::from_ref(mark).addr())
}

impl Claim {
    fn new(location: &Location) -> Claim {
        let holder =
            Arc::new(Holder { location: location.clone(), process: Process::current(), thread: this_thread().into() });
        let mut holders = HOLDERS.lock().unwrap_or_else(PoisonError::into_inner);
        holders.retain(|holder| holder.strong_count() > 0);
        holders.push(Arc::downgrade(&holder));
        Claim(holder)
    }

    #[inline]
    pub fn renew(&self) {
        self.0.thread.store(this_thread(), Ordering::Relaxed);
    }
}

fn held_by_this_thread(location: &Location) -> bool {
    let own = |holder: Arc<Holder>| {
        holder.location == *location
            && holder.process.is_current()
            && holder.thread.load(Ordering::Relaxed) == this_thread()
    };
    HOLDERS.lock().unwrap_or_else(PoisonError::into_inner).iter().filter_map(Weak::upgrade).any(own)
}

/// Runs `statement`, which takes the lock, until it succeeds.
pub fn acquire(link: &Link, location: &Location, statement: &str, wait: Wait) -> Result<Claim> {
    link.connection().busy_timeout(Duration::ZERO).classify()?;
    let result: Result<()> = retry(link.connection(), location, statement, wait);
    link.connection().busy_timeout(location.patience()).classify()?;
    result.map(|()| Claim::new(location))
}

fn retry(connection: &Connection, location: &Location, statement: &str, wait: Wait) -> Result<()> {
    let start = Instant::now();
    loop {
        let Err(error) = connection.prepare_cached(statement).and_then(|mut statement| statement.execute([])) else {
            return Ok(());
        };
        match (error.sqlite_error(), wait) {
            (Some(cause), _) if cause.extended_code.get() == SQLITE_BUSY_SNAPSHOT && !connection.is_autocommit() => {
                return Err(Failure::NotSerializable.error());
            }
            (cause, _) if cause.is_none_or(|cause| cause.code != ErrorCode::DatabaseBusy) => {
                return Err(error).classify();
            }
            (_, Wait::No) => return Err(Failure::LockBusy.error()),
            (_, Wait::Seconds(seconds)) if start.elapsed().as_secs() >= seconds.into() => {
                return Err(Failure::LockTimeout.error());
            }
            (_, Wait::Forever | Wait::SkipLocked) if held_by_this_thread(location) => {
                return Err(Failure::Deadlock
                    .because("the embedded database has one writer, and it is another connection of this thread"));
            }
            _ => std::thread::sleep((start.elapsed() / 8).clamp(Duration::from_micros(50), Duration::from_millis(2))),
        }
    }
}
