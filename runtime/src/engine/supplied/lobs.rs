//! DBMS_LOB works on values. Oracle would write through to the row that a LOB was read from, so that is refused.

use std::collections::VecDeque;

use endexec_lang::error::{Error, Result};
use endexec_lang::value::Value;

use crate::engine::Engine;

/// How many LOBs of a transaction are remembered.
const REMEMBERED: usize = 32;

/// The LOBs that were last read from rows which may be locked, each with its transaction.
pub(super) type Locators = VecDeque<(u64, Value)>;

impl Engine {
    pub(in crate::engine) fn note_locator(&mut self, lob: &Value) {
        if self.connection.database.has_writes() {
            self.supplied.locators.truncate(REMEMBERED);
            self.supplied.locators.push_front((self.connection.transaction, lob.clone()));
        }
    }
}

pub(super) fn require_temporary(engine: &mut Engine, arguments: &mut [Value]) -> Result<Value> {
    let is_this =
        |(transaction, lob): &(u64, Value)| *transaction == engine.connection.transaction && *lob == arguments[0];
    match arguments[0] {
        Value::Null => Err(Error::new(22275, "the LOB is NULL")),
        _ if engine.supplied.locators.iter().any(is_this) => Err(Error::unsupported(
            "writing to a row through its LOB; build the value in a temporary LOB, and UPDATE the row",
        )),
        _ => Ok(Value::Null),
    }
}
