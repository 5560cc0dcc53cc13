//! What embedded statements mean, for any host language: connections, cursors, prepared names and host arrays.
//!
//! A host describes each statement as a [`Request`], and its variables through [`Variable`]. Statements and names
//! have slots, so that running one again looks nothing up.

mod connections;
mod cursors;
mod dynamic;
mod request;
mod statements;
mod transfer;

use ecow::EcoString;
use endexec_lang::error::{Error, Result};
use endexec_lang::value::Value;

use crate::engine::StatementKind;
use connections::Connection;
use cursors::Open;
use dynamic::Prepared;
pub use request::{Flags, Operation, Position, Report, Request, Shape, Slot, Variable};

/// One runtime context. It serves one thread at a time.
#[derive(Default)]
pub struct Client {
    connections: Vec<Connection>,
    /// Stands in for `ENDEXEC_DB`.
    usual_target: Option<String>,
    cursors: Slots<Open>,
    prepared: Slots<Prepared>,
    /// The text and the kind of the statement that was run or parsed last.
    last: Option<(EcoString, Option<StatementKind>)>,
    parses: u64,
    /// Kept for their capacity.
    binds: Vec<Value>,
    row: Vec<Value>,
}

/// What a client or a connection knows of each slot.
struct Slots<T>(Vec<Option<Box<T>>>);

impl<T> Default for Slots<T> {
    fn default() -> Slots<T> {
        Slots(Vec::new())
    }
}

impl<T> Slots<T> {
    #[inline]
    fn get(&mut self, slot: Slot) -> Option<&mut T> {
        self.0.get_mut(slot.index())?.as_deref_mut()
    }

    #[inline]
    fn entry(&mut self, slot: Slot) -> &mut Option<Box<T>> {
        if self.0.len() <= slot.index() {
            self.0.resize_with(slot.index() + 1, || None);
        }
        &mut self.0[slot.index()]
    }

    fn retain(&mut self, keeps: impl Fn(&T) -> bool) {
        self.0.iter_mut().for_each(|entry: &mut Option<Box<T>>| drop(entry.take_if(|found| !keeps(found))));
    }
}

impl Client {
    /// Runs one statement. `report` is filled also if it fails.
    pub fn run<V: Variable>(&mut self, request: &mut Request<'_, V>, report: &mut Report) -> Result<()> {
        let result: Result<()> = match request.operation {
            Operation::Run => self.run_static(request, report),
            Operation::Connect => self.connect(request),
            Operation::Commit | Operation::Rollback => self.end_transaction(request),
            Operation::Open => self.open(request, report),
            Operation::Fetch => self.fetch(request, report),
            Operation::Close => self.close(request),
            Operation::Prepare => self.prepare(request, report),
            Operation::Execute => self.execute(request, report),
            Operation::ExecuteImmediate => self.execute_immediate(request, report),
        };
        match result {
            Err(error) if error.number() == NO_DATA => {
                report.found_nothing = true;
                report.lacks_row = true;
                Ok(())
            }
            other => other,
        }
    }

    pub fn last_statement(&self) -> Option<(&str, Option<StatementKind>)> {
        self.last.as_ref().map(|(text, kind)| (text.as_str(), *kind))
    }

    /// How many statements have been parsed.
    pub fn parses(&self) -> u64 {
        self.parses
    }
}

const NO_DATA: u32 = 1403;

/// What a host reports for [`Report::found_nothing`].
pub fn no_data() -> Error {
    Error::new(NO_DATA, "no data found")
}
