//! Tells a child of `fork` from its parent. The child shares the parent's sockets and files, and must not touch them.

#![allow(unsafe_code)]

use std::sync::Once;
use std::sync::atomic::{AtomicU32, Ordering};

use endexec_lang::error::{Error, Result};

/// How many forks lie between the first process and this one. Asking the system for the process ID costs too much.
static FORKS: AtomicU32 = AtomicU32::new(0);

extern "C" fn count_fork() {
    FORKS.fetch_add(1, Ordering::Relaxed);
}

/// The process that opened something.
#[derive(Clone, Copy, PartialEq)]
pub struct Process(u32);

impl Process {
    pub fn current() -> Process {
        static REGISTER: Once = Once::new();
        // SAFETY: the handler only changes an atomic, which is allowed in the child of a program with threads.
        REGISTER.call_once(|| _ = unsafe { libc::pthread_atfork(None, None, Some(count_fork)) });
        Process(FORKS.load(Ordering::Relaxed))
    }

    #[inline]
    pub fn is_current(self) -> bool {
        self.0 == FORKS.load(Ordering::Relaxed)
    }

    #[inline]
    pub fn check(self) -> Result<()> {
        if self.is_current() {
            Ok(())
        } else {
            Err(Error::new(1012, "the connection belongs to the parent of this process; connect again"))
        }
    }
}
