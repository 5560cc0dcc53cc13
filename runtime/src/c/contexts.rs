//! The state behind `sql_context` and `SQL_CURSOR`.
//!
//! Programs hold numbers and not addresses, so a handle that was freed or never allocated gives an error.

use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError, TryLockError};

use endexec_lang::context::Charset;
use endexec_lang::error::{Error, Result};
use endexec_lang::value::Value;

use crate::client::Client;

#[derive(Default)]
pub struct State {
    pub client: Client,
    /// That of `NLS_LANG` at the last CONNECT.
    pub charset: Option<Charset>,
    /// The error of the last statement, for `sqlglm`.
    pub error: Option<Error>,
    pub executions: u64,
}

/// Things by their numbers, which start at 1 and are not used again.
pub struct Handles<T>(Mutex<(usize, BTreeMap<usize, T>)>);

impl<T: Clone> Handles<T> {
    const fn new() -> Handles<T> {
        Handles(Mutex::new((0, BTreeMap::new())))
    }

    fn lock(&self) -> MutexGuard<'_, (usize, BTreeMap<usize, T>)> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn add(&self, thing: T) -> usize {
        let (last, things) = &mut *self.lock();
        *last += 1;
        things.insert(*last, thing);
        *last
    }

    pub fn get(&self, number: usize) -> Option<T> {
        self.lock().1.get(&number).cloned()
    }

    /// Gives what was there, so that it is dropped outside the lock.
    pub fn replace(&self, number: usize, thing: T) -> Option<T> {
        self.lock().1.get_mut(&number).map(|old: &mut T| std::mem::replace(old, thing))
    }

    pub fn remove(&self, number: usize) -> Option<T> {
        self.lock().1.remove(&number)
    }
}

/// The number of the context that needs no ALLOCATE.
pub const DEFAULT: usize = 0;

/// Stands for a context of its own, in which a statement runs that allocates or frees another.
pub const NONE: usize = usize::MAX;

pub static CONTEXTS: Handles<Arc<Mutex<State>>> = Handles::new();
pub static CURSORS: Handles<Value> = Handles::new();

pub fn not_allocated() -> Error {
    Error::new(2134, "the context has not been allocated")
}

#[inline]
pub fn enter<T>(context: usize, work: impl FnOnce(&mut State) -> T) -> Result<T> {
    static DEFAULT_STATE: LazyLock<Mutex<State>> = LazyLock::new(Mutex::default);
    let allocated: Option<Arc<Mutex<State>>> = match context {
        DEFAULT => None,
        NONE => Some(Arc::default()),
        _ => Some(CONTEXTS.get(context).ok_or_else(not_allocated)?),
    };
    match allocated.as_deref().unwrap_or(&DEFAULT_STATE).try_lock() {
        Ok(mut state) => Ok(work(&mut state)),
        Err(TryLockError::Poisoned(state)) => Ok(work(&mut state.into_inner())),
        Err(TryLockError::WouldBlock) => Err(Error::new(2131, "another statement is using this context")),
    }
}

/// The character set of the program's text: the part of `NLS_LANG` after its dot, or else UTF-8.
pub fn host_charset() -> Result<Charset> {
    let setting: String = std::env::var("NLS_LANG").unwrap_or_default();
    let Some((_, name)) = setting.rsplit_once('.').filter(|(_, name)| !name.is_empty()) else {
        return Ok(Charset::Utf8);
    };
    Charset::from_name(name)
        .ok_or_else(|| Error::new(12705, format!("NLS_LANG names the unknown character set '{name}'")))
}
