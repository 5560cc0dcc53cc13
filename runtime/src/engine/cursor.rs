//! Cursors. Variables and programs that hold one share it.

use std::sync::{Arc, Mutex, MutexGuard, TryLockError};

use endexec_lang::catalog::Table;
use endexec_lang::error::{Error, Result};
use endexec_lang::types::Field;
use endexec_lang::value::Value;

use super::Engine;
use super::data::Reading;
use crate::sql::rowid;

/// Dropping the last of its clones closes it.
#[derive(Clone)]
pub struct Cursor(Arc<Mutex<State>>);

#[derive(Default)]
struct State {
    /// None once it is closed.
    reading: Option<Reading>,
    rows: u64,
    found: Option<bool>,
    /// The transaction that holds its locks, if it took any.
    transaction: Option<u64>,
    /// Those of the row that it stands on.
    locators: Vec<Value>,
}

pub(super) fn not_open() -> Error {
    Error::new(1001, "the cursor is not open")
}

impl Cursor {
    pub(super) fn new(reading: Reading, transaction: u64) -> Cursor {
        let transaction: Option<u64> = reading.plan.locks.then_some(transaction);
        Cursor(Arc::new(Mutex::new(State { reading: Some(reading), transaction, ..State::default() })))
    }

    /// It is busy only while a function in its own select list runs.
    #[inline]
    fn state(&self) -> Result<MutexGuard<'_, State>> {
        match self.0.try_lock() {
            Ok(state) => Ok(state),
            Err(TryLockError::Poisoned(state)) => Ok(state.into_inner()),
            Err(TryLockError::WouldBlock) => Err(Error::new(1001, "the cursor is in the middle of a fetch")),
        }
    }

    pub fn columns(&self) -> Arc<[Field]> {
        self.state().ok().and_then(|state| Some(state.reading.as_ref()?.plan.columns.clone())).unwrap_or_default()
    }

    #[inline]
    pub fn row_count(&self) -> u64 {
        self.state().map_or(0, |state| state.rows)
    }

    /// Whether the last fetch found a row. None before the first.
    pub(super) fn found(&self) -> Option<bool> {
        self.state().ok()?.found
    }

    /// A bulk fetch counts as having found nothing if it got less than it asked for.
    pub(super) fn set_found(&self, found: bool) -> Result<()> {
        self.state().map(|mut state| state.found = Some(found))
    }

    #[inline]
    pub fn is_open(&self) -> bool {
        self.state().map_or(true, |state| state.reading.is_some())
    }

    pub fn close(&self) {
        if let Ok(mut state) = self.state() {
            *state = State::default();
        }
    }

    /// Makes all who share this cursor see the query of another.
    pub(super) fn take_over(&self, other: &Cursor) -> Result<()> {
        let opened: State = std::mem::take(&mut *other.state()?);
        self.state().map(|mut state| *state = opened)
    }

    /// The locator of the row of this table, or of the first that is locked, that the cursor stands on.
    pub(super) fn current_row(&self, table: Option<&Table>) -> Result<(Arc<Table>, Vec<Value>)> {
        let state: MutexGuard<State> = self.state()?;
        let mut locked = state.reading.as_ref().ok_or_else(not_open)?.plan.locators.iter();
        let (table, range) = locked
            .find(|(own, _)| table.is_none_or(|table: &Table| own.name == table.name))
            .ok_or_else(|| Error::new(1410, "the cursor is not FOR UPDATE of this table"))?;
        let locator: &[Value] =
            state.locators.get(range.clone()).ok_or_else(|| Error::new(1410, "the cursor stands on no row"))?;
        Ok((table.clone(), locator.to_vec()))
    }

    /// For CURRENT OF: the ROWID of the row that was fetched last.
    pub fn current_rowid(&self) -> Result<Value> {
        self.current_row(None).and_then(|(table, locator)| rowid::of_locator(&table, &locator))
    }

    #[inline]
    pub fn from_value(value: &Value) -> Option<Cursor> {
        if let Value::Handle(handle) = value { handle.clone().downcast().ok().map(Cursor) } else { None }
    }

    pub fn into_value(self) -> Value {
        Value::Handle(self.0)
    }
}

impl Engine {
    /// Puts the next row into `row`, and says whether there was one.
    #[inline(always)]
    pub fn fetch(&mut self, cursor: &Cursor, row: &mut Vec<Value>) -> Result<bool> {
        let state: &mut State = &mut *cursor.state()?;
        let reading: &mut Reading = state.reading.as_mut().ok_or_else(not_open)?;
        if state.transaction.is_some_and(|own: u64| own != self.connection.transaction) {
            return Err(Error::new(1002, "a FOR UPDATE cursor cannot be fetched after its transaction has ended"));
        }
        let found: bool = self.next_row(reading, row)?;
        if state.transaction.is_some() {
            state.locators.clear();
            state.locators.extend(row.drain(reading.plan.columns.len().min(row.len())..));
        }
        (state.found, state.rows) = (Some(found), state.rows + u64::from(found));
        Ok(found)
    }
}
