//! Raising and handling exceptions, and the lines that they gather on their way out.

use endexec_lang::Name;
use endexec_lang::error::{Error, Result, meaning};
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
            Exception::Declared(name) => {
                error.number() == DECLARED && error.declared().or(faults.declared.as_deref()) == Some(name)
            }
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
                numbered(DECLARED)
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
