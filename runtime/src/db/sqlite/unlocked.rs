//! Runs a short query without the file lock of a reader, whose two system calls cost as much as a lookup does.
//!
//! That lock keeps checkpoints and writers from replacing the pages of the reader's snapshot. Neither can do so before
//! the header of the write-ahead log's index has changed. So a page that is read while the header stands is the right
//! one, as are those in the cache, and any other read is made to fail.

#![allow(unsafe_code)]

use std::ffi::{c_int, c_void};
use std::ptr;
use std::sync::atomic::{Ordering, fence};

use rusqlite::ffi::{self, sqlite3, sqlite3_file, sqlite3_io_methods};

/// Both copies of the header, at the start of the index's first region. SQLite documents this format.
type Header = [u64; 12];
const REGION_BYTES: c_int = 32 * 1024;
const FIRST_READER_LOCK: c_int = 3;

#[derive(Clone, Copy)]
struct Snapshot {
    shared: *const Header,
    seen: Header,
}

impl Snapshot {
    #[inline]
    fn stands(&self) -> bool {
        fence(Ordering::SeqCst);
        // SAFETY: the index stays mapped while its connection is open.
        unsafe { self.shared.read_volatile() == self.seen }
    }
}

/// The methods that a file has for the time of the query. SQLite sees the first field.
#[repr(C)]
struct Methods {
    lent: sqlite3_io_methods,
    own: *const sqlite3_io_methods,
    snapshot: Snapshot,
}

impl Methods {
    /// # Safety
    /// `file` is open.
    #[inline]
    unsafe fn of(file: *mut sqlite3_file, snapshot: Snapshot) -> Methods {
        // SAFETY: an open file has methods.
        let (own, plain): (*const sqlite3_io_methods, sqlite3_io_methods) =
            unsafe { ((*file).pMethods, *(*file).pMethods) };
        Methods { lent: sqlite3_io_methods { xRead: Some(read), xShmLock: Some(lock), ..plain }, own, snapshot }
    }
}

unsafe extern "C" fn read(file: *mut sqlite3_file, buffer: *mut c_void, bytes: c_int, offset: i64) -> c_int {
    // SAFETY: SQLite has found this function in the file's `Methods`, and the arguments are its own.
    unsafe {
        let methods: &Methods = &*(*file).pMethods.cast();
        let code: c_int = (*methods.own).xRead.map_or(ffi::SQLITE_MISUSE, |read| read(file, buffer, bytes, offset));
        if methods.snapshot.stands() { code } else { ffi::SQLITE_IOERR_READ }
    }
}

unsafe extern "C" fn lock(file: *mut sqlite3_file, first: c_int, count: c_int, flags: c_int) -> c_int {
    if first >= FIRST_READER_LOCK && flags & ffi::SQLITE_SHM_SHARED != 0 {
        return ffi::SQLITE_OK;
    }
    // SAFETY: as in `read`.
    unsafe {
        let methods: &Methods = &*(*file).pMethods.cast();
        (*methods.own).xShmLock.map_or(ffi::SQLITE_MISUSE, |lock| lock(file, first, count, flags))
    }
}

/// Gives a file its own methods back, also when a panic unwinds.
struct Loan<'a>(*mut sqlite3_file, &'a Methods);

impl Drop for Loan<'_> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: the file is still open.
        unsafe { (*self.0).pMethods = self.1.own };
    }
}

/// Gives `None` if the query must run in the usual way, which it may have begun to.
///
/// # Safety
/// `connection` is open. `query` runs one statement of it that only reads, and resets that before it returns.
#[inline]
pub unsafe fn run<T, E>(connection: *mut sqlite3, query: impl FnOnce() -> Result<T, E>) -> Option<Result<T, E>> {
    // SAFETY: the files are the connection's, and between transactions only a log in WAL mode is open. The lent
    // methods outlive their loans, and the read transaction starts and ends within them.
    unsafe {
        if ffi::sqlite3_get_autocommit(connection) == 0
            || ffi::sqlite3_txn_state(connection, ptr::null()) != ffi::SQLITE_TXN_NONE
        {
            return None;
        }
        let open_file = |request: c_int| {
            let mut file: *mut sqlite3_file = ptr::null_mut();
            ffi::sqlite3_file_control(connection, ptr::null(), request, (&raw mut file).cast());
            (!file.is_null() && !(*file).pMethods.is_null()).then_some(file)
        };
        let files: [*mut sqlite3_file; 2] =
            [open_file(ffi::SQLITE_FCNTL_FILE_POINTER)?, open_file(ffi::SQLITE_FCNTL_JOURNAL_POINTER)?];
        let mut index: *mut c_void = ptr::null_mut();
        if (*(*files[0]).pMethods).xShmMap?(files[0], 0, REGION_BYTES, 0, &mut index) != ffi::SQLITE_OK
            || index.is_null()
        {
            return None;
        }
        let snapshot: Snapshot = Snapshot { shared: index.cast(), seen: index.cast::<Header>().read_volatile() };
        fence(Ordering::Acquire);
        if snapshot.seen[..6] != snapshot.seen[6..] {
            return None;
        }
        let methods: [Methods; 2] = [Methods::of(files[0], snapshot), Methods::of(files[1], snapshot)];
        let _loans: [Loan; 2] = [0, 1].map(|at: usize| {
            (*files[at]).pMethods = ptr::from_ref(&methods[at]).cast();
            Loan(files[at], &methods[at])
        });
        Some(query()).filter(|outcome: &Result<T, E>| outcome.is_ok() || snapshot.stands())
    }
}
