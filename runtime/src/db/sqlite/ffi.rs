//! The boundary with SQLite's C interface, for what `rusqlite` cannot lend safely.
//!
//! Its statements borrow their connection, so a cursor could not own one, and its functions cannot borrow the engine
//! that is running the statement.

#![allow(unsafe_code)]

use std::cell::Cell;
use std::ffi::{CStr, c_int};
use std::mem::ManuallyDrop;
use std::ptr::{self, NonNull};
use std::sync::Arc;

use endexec_lang::context::Context;
use rusqlite::ffi;
use rusqlite::types::ValueRef;

use super::unlocked;
use crate::db::Host;
use crate::db::fork::Process;

/// A connection that its statements keep alive.
pub struct Link {
    connection: ManuallyDrop<rusqlite::Connection>,
    process: Process,
}

// SAFETY: a link is reached only through the one `Database` that opened it, which is not shared between threads.
unsafe impl Sync for Link {}

impl Link {
    pub fn new(connection: rusqlite::Connection) -> Arc<Link> {
        Arc::new(Link { connection: ManuallyDrop::new(connection), process: Process::current() })
    }

    #[inline]
    pub fn connection(&self) -> &rusqlite::Connection {
        &self.connection
    }

    #[inline]
    fn handle(&self) -> *mut ffi::sqlite3 {
        // SAFETY: the handle is never closed or kept by those who get it.
        unsafe { self.connection.handle() }
    }

    #[cold]
    fn last_error(&self) -> rusqlite::Error {
        // SAFETY: the connection is open, and its message is copied before anything else is called.
        let (code, message) = unsafe {
            (ffi::sqlite3_extended_errcode(self.handle()), CStr::from_ptr(ffi::sqlite3_errmsg(self.handle())))
        };
        rusqlite::Error::SqliteFailure(ffi::Error::new(code), Some(message.to_string_lossy().into_owned()))
    }
}

/// In a child of `fork`, closing would roll back in memory that the parent shares.
impl Drop for Link {
    fn drop(&mut self) {
        if self.process.is_current() {
            // SAFETY: the connection is not used again.
            unsafe { ManuallyDrop::drop(&mut self.connection) }
        }
    }
}

pub struct Statement {
    raw: NonNull<ffi::sqlite3_stmt>,
    /// The bytes that each parameter is bound to. SQLite would allocate for a copy of its own every time.
    parameters: Box<[Vec<u8>]>,
    link: Arc<Link>,
}

// SAFETY: a statement moves between threads only together with the `Database` that holds its connection.
unsafe impl Send for Statement {}

impl Statement {
    pub fn prepare(link: &Arc<Link>, text: &str) -> rusqlite::Result<Statement> {
        let mut raw: *mut ffi::sqlite3_stmt = ptr::null_mut();
        let length = c_int::try_from(text.len()).map_err(|_| rusqlite::Error::InvalidQuery)?;
        // SAFETY: the text is valid for `length` bytes, and SQLite copies what it keeps.
        let prepare = || unsafe {
            ffi::sqlite3_prepare_v3(
                link.handle(),
                text.as_ptr().cast(),
                length,
                ffi::SQLITE_PREPARE_PERSISTENT,
                &mut raw,
                ptr::null_mut(),
            )
        };
        // SQLite compiles by recursion, and the host's thread may have a small stack.
        stacker::maybe_grow(1024 * 1024, 8 * 1024 * 1024, prepare);
        let raw = NonNull::new(raw).ok_or_else(|| link.last_error())?;
        // SAFETY: the statement has just been prepared.
        let parameters = unsafe { ffi::sqlite3_bind_parameter_count(raw.as_ptr()) } as usize;
        Ok(Statement { raw, parameters: vec![Vec::new(); parameters].into(), link: Arc::clone(link) })
    }

    pub fn parameters(&self) -> usize {
        self.parameters.len()
    }

    /// `index` counts from 0.
    #[inline]
    pub fn bind(&mut self, index: usize, value: ValueRef) -> rusqlite::Result<()> {
        let kept: &mut Vec<u8> = &mut self.parameters[index];
        let mut keep = |bytes: &[u8]| {
            bytes.clone_into(kept);
            kept.as_ptr()
        };
        let (raw, index) = (self.raw.as_ptr(), index as c_int + 1);
        // SAFETY: the statement is alive. The bytes stay as they are until this parameter is bound again, which is
        // only done between runs, and are freed after the statement.
        let code: c_int = unsafe {
            match value {
                ValueRef::Null => ffi::sqlite3_bind_null(raw, index),
                ValueRef::Integer(integer) => ffi::sqlite3_bind_int64(raw, index, integer),
                ValueRef::Real(real) => ffi::sqlite3_bind_double(raw, index, real),
                ValueRef::Text(text) => ffi::sqlite3_bind_text64(
                    raw,
                    index,
                    keep(text).cast(),
                    text.len() as u64,
                    ffi::SQLITE_STATIC(),
                    ffi::SQLITE_UTF8 as u8,
                ),
                ValueRef::Blob(bytes) => {
                    ffi::sqlite3_bind_blob64(raw, index, keep(bytes).cast(), bytes.len() as u64, ffi::SQLITE_STATIC())
                }
            }
        };
        if code == ffi::SQLITE_OK { Ok(()) } else { Err(self.link.last_error()) }
    }

    /// Whether there is another row.
    #[inline]
    pub fn step(&mut self) -> rusqlite::Result<bool> {
        // SAFETY: the statement is alive, and `&mut self` keeps a callback from stepping it too.
        match unsafe { ffi::sqlite3_step(self.raw.as_ptr()) } {
            ffi::SQLITE_ROW => Ok(true),
            ffi::SQLITE_DONE => Ok(false),
            _ => Err(self.link.last_error()),
        }
    }

    /// A value of the current row. One that does not exist is NULL.
    #[inline(always)]
    pub fn column(&self, index: usize) -> ValueRef<'_> {
        // SAFETY: the value stays valid until the next step or reset, which the borrow of `self` rules out. It is read
        // as the type that it has, so nothing is converted, and an empty blob's null pointer is never made a slice.
        unsafe {
            let value: *mut ffi::sqlite3_value = ffi::sqlite3_column_value(self.raw.as_ptr(), index as c_int);
            let bytes = || match ffi::sqlite3_value_blob(value) {
                start if start.is_null() => &[],
                start => std::slice::from_raw_parts(start.cast::<u8>(), ffi::sqlite3_value_bytes(value) as usize),
            };
            match ffi::sqlite3_value_type(value) {
                ffi::SQLITE_INTEGER => ValueRef::Integer(ffi::sqlite3_value_int64(value)),
                ffi::SQLITE_FLOAT => ValueRef::Real(ffi::sqlite3_value_double(value)),
                ffi::SQLITE_TEXT => ValueRef::Text(bytes()),
                ffi::SQLITE_BLOB => ValueRef::Blob(bytes()),
                _ => ValueRef::Null,
            }
        }
    }

    /// Lets `read` step a query that calls no stored function, and resets it. See [`unlocked::run`].
    #[inline]
    pub fn without_lock<T, E>(&mut self, read: impl FnOnce(&mut Statement) -> Result<T, E>) -> Option<Result<T, E>> {
        // SAFETY: the statement keeps its connection open, is checked to be a query, and is reset.
        unsafe {
            if ffi::sqlite3_stmt_readonly(self.raw.as_ptr()) == 0 {
                return None;
            }
            unlocked::run(self.link.handle(), || {
                let outcome: Result<T, E> = read(self);
                self.reset();
                outcome
            })
        }
    }

    #[inline]
    pub fn reset(&mut self) {
        // SAFETY: the statement is alive. The result only repeats that of the last step.
        unsafe { ffi::sqlite3_reset(self.raw.as_ptr()) };
    }
}

impl Drop for Statement {
    fn drop(&mut self) {
        if self.link.process.is_current() {
            // SAFETY: the statement is not used again, and its connection is still open.
            unsafe { ffi::sqlite3_finalize(self.raw.as_ptr()) };
        }
    }
}

/// What the functions that SQLite calls back can reach.
pub enum Scope<'a> {
    Host(&'a mut dyn Host),
    Settings(&'a Context),
}

thread_local!(static SCOPE: Cell<*mut ()> = const { Cell::new(ptr::null_mut()) });

/// Puts back the scope that was there, also when a panic unwinds.
struct Restore(*mut ());

impl Drop for Restore {
    #[inline]
    fn drop(&mut self) {
        SCOPE.set(self.0);
    }
}

/// Lends `scope` to the callbacks that `work` leads to.
#[inline]
pub fn within<R>(mut scope: Scope, work: impl FnOnce() -> R) -> R {
    let _restore = Restore(SCOPE.replace(ptr::from_mut(&mut scope).cast()));
    work()
}

/// Borrows the innermost scope, if there is one.
#[inline]
pub fn with_scope<R>(work: impl FnOnce(Option<&mut Scope>) -> R) -> R {
    let restore = Restore(SCOPE.replace(ptr::null_mut()));
    // SAFETY: a pointer that is not null comes from a call of `within` that has not returned, and that does not touch
    // its scope meanwhile. The slot is empty until `work` ends, so this is the only borrow.
    work(unsafe { restore.0.cast::<Scope>().as_mut() })
}
