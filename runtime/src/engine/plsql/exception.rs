//! Raising and handling exceptions, and the lines that they gather on their way out.

use endexec_lang::Name;
use endexec_lang::error::{Error, Result};
use endexec_lang::tree::{Block, Exception, Handler, Routine};

use super::statement::Flow;
use super::{Machine, Unit};
use crate::engine::Engine;

/// The number of an exception that has none of its own.
const DECLARED: u32 = 6510;
/// The most lines that an error gathers.
const MAX_TRACE: usize = 32;

#[derive(Default)]
pub(super) struct Faults {
    /// The declared exception that was raised last.
    declared: Option<Name>,
    /// Where the exception on its way out arose in the running routine.
    pub line: Option<u32>,
    /// Those that handlers are running for, innermost last.
    caught: Vec<Caught>,
}

#[derive(Clone)]
pub(in crate::engine) struct Caught {
    pub error: Error,
    declared: Option<Name>,
    /// Where it arose in the routine that caught it, as an error stack says it.
    pub place: Option<String>,
}

/// What the errors mean that programs raise by name or ask about by number.
pub(in crate::engine) fn meaning(number: u32) -> &'static str {
    match number {
        1 => "a unique key already has this value",
        51 => "the wait for a resource took too long",
        54 => "another session holds the lock",
        60 => "deadlock",
        1001 => "the cursor is not open",
        1012 => "there is no connection",
        1017 => "the user name or password was refused",
        1400 | 1407 => "a NOT NULL column cannot hold NULL",
        1403 => "no row or element was found",
        1410 => "the text is not a ROWID",
        1422 => "the statement gave more than one row",
        1438 => "the number has too many digits for its column",
        1476 => "division by zero",
        1722 => "the text is not a number",
        2290 => "the row breaks a check constraint",
        2291 => "a foreign key has no parent row",
        2292 => "child rows still refer to this key",
        6500 => "PL/SQL is out of memory",
        6502 => "a value does not fit its variable",
        6504 => "the rows of the cursor do not fit",
        6511 => "the cursor is open already",
        6531 => "the collection is NULL",
        6532 => "the subscript is outside the collection's limits",
        6533 => "the subscript is past the collection's last element",
        6592 => "no branch of the CASE applies",
        12899 => "the value is too long for its column",
        24381 => "some rows of the FORALL have failed",
        20000..=20999 => "",
        _ => "an exception with this number was raised",
    }
}

pub(super) fn numbered(number: u32) -> Error {
    Error::new(number, meaning(number))
}

fn place(unit: &Unit, line: u32) -> Option<String> {
    unit.label.as_ref().map(|label: &String| format!("ORA-06512: at {label}line {line}"))
}

/// The engine itself finds that SELECT INTO has no row or several, so that the database sees no failure.
fn catches_database_errors(handler: &Handler) -> bool {
    handler.exceptions.is_empty()
        || handler
            .exceptions
            .iter()
            .any(|exception| matches!(exception, Exception::Numbered(number) if ![1403, 1422].contains(number)))
}

impl Caught {
    pub fn is_declared(&self) -> bool {
        self.error.number() == DECLARED
    }
}

impl Machine {
    /// The exception that SQLCODE and SQLERRM speak of.
    pub fn caught(&self) -> Option<&Caught> {
        self.faults.caught.last()
    }

    /// The running code, as an error stack names it.
    pub fn label(&self) -> &str {
        self.current.label.as_deref().unwrap_or_default()
    }
}

impl Engine {
    #[inline]
    pub(super) fn block(&mut self, block: &Block) -> Result<Flow> {
        self.statements(&block.setup)?;
        if block.handlers.is_empty() {
            return self.body(&block.body);
        }
        let guards: u32 = block.handlers.iter().any(catches_database_errors).into();
        self.connection.handlers += guards;
        let result: Result<Flow> = self.body(&block.body);
        self.connection.handlers -= guards;
        result.or_else(|error: Error| self.handle(error, &block.handlers))
    }

    fn handle(&mut self, error: Error, handlers: &[Handler]) -> Result<Flow> {
        let faults: &mut Faults = &mut self.machine.faults;
        let is_raised = |exception: &Exception| match exception {
            Exception::Numbered(number) => *number == error.number(),
            Exception::Declared(name) => error.number() == DECLARED && faults.declared.as_ref() == Some(name),
        };
        let catches = |handler: &&Handler| handler.exceptions.is_empty() || handler.exceptions.iter().any(is_raised);
        let Some(handler) = handlers.iter().find(catches) else { return Err(error) };
        let place: Option<String> = faults.line.take().and_then(|line: u32| place(&self.machine.current, line));
        faults.caught.push(Caught { error, declared: faults.declared.take(), place });
        let flow: Result<Flow> = self.body(&handler.body);
        self.machine.faults.caught.pop();
        flow
    }

    /// Without an exception, raises again the one that is being handled.
    pub(super) fn raise(&mut self, exception: Option<&Exception>) -> Error {
        let faults: &mut Faults = &mut self.machine.faults;
        match (exception, faults.caught.last()) {
            (Some(Exception::Declared(name)), _) => {
                faults.declared = Some(name.clone());
                Error::new(DECLARED, "no handler has caught an exception that the program declares")
            }
            (Some(Exception::Numbered(number)), _) => numbered(*number),
            (None, Some(caught)) => {
                faults.declared = caught.declared.clone();
                caught.error.clone()
            }
            (None, None) => numbered(6501),
        }
    }

    /// Notes that an exception leaves a routine.
    #[cold]
    pub(super) fn leave(&mut self, mut error: Error, unit: &Unit, routine: &Routine) -> Error {
        let line: u32 = self.machine.faults.line.take().unwrap_or(routine.end_line);
        if error.trace().len() < MAX_TRACE {
            place(unit, line).into_iter().for_each(|line: String| error.push_line(line));
        }
        error
    }
}
