//! What can go wrong in a script, and where.

use std::fmt;
use std::rc::Rc;

use endexec_lang::error::Error;

use super::Shell;
use super::ending::{Exit, Reaction};
use crate::failure::Failure;

pub type Outcome<T = ()> = Result<T, Fault>;

pub enum Fault {
    /// A statement failed, with the place if it is known better than the statement's start.
    Sql(Error, Option<Place>),
    /// A faulty command, with SQL*Plus's number for it.
    Command(u32, String),
    /// The same, for trouble with a file. WHENEVER OSERROR sees it.
    System(u32, String),
    /// The input is past a limit. The run ends, and is rolled back.
    Exhausted(String),
    /// The tool cannot go on.
    Fatal(Failure),
    Exit(Exit),
}

#[derive(Clone, Default)]
pub struct Place {
    /// None at the prompt.
    pub script: Option<Rc<str>>,
    pub line: usize,
}

impl Fault {
    pub fn usage(form: &str) -> Fault {
        Fault::Command(158, format!("the form of this command is: {form}"))
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Fault {
        Fault::Sql(error, None)
    }
}

impl From<Failure> for Fault {
    fn from(failure: Failure) -> Fault {
        Fault::Fatal(failure)
    }
}

impl Place {
    /// The place of a byte in a `text` that starts here.
    pub fn within(&self, text: &str, offset: usize) -> Place {
        let breaks: usize = text.bytes().take(offset).filter(|byte: &u8| *byte == b'\n').count();
        Place { script: self.script.clone(), line: self.line + breaks }
    }
}

/// What stands before a message: `script:line: `.
impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.script.as_ref().map_or(Ok(()), |script: &Rc<str>| write!(f, "{script}:{}: ", self.line))
    }
}

impl Shell {
    /// Shows an error and obeys WHENEVER. What ends the run is passed on.
    pub(super) fn report(&mut self, fault: Fault, place: &Place) -> Outcome {
        let (place, message, reaction): (&Place, String, Reaction) = match &fault {
            Fault::Sql(error, exact) => {
                self.sqlcode = error.number();
                (exact.as_ref().unwrap_or(place), error.to_string(), self.on_sql_error.clone())
            }
            // A statement that could not be run at all stops a script that asks to stop at errors.
            Fault::Command(number @ (103 | 135 | 552 | 640), cause) => {
                (place, format!("SP2-{number:04}: {cause}"), self.on_sql_error.clone())
            }
            Fault::Command(number, cause) => (place, format!("SP2-{number:04}: {cause}"), Reaction::default()),
            Fault::System(number, cause) => (place, format!("SP2-{number:04}: {cause}"), self.on_os_error.clone()),
            Fault::Exhausted(cause) => {
                (place, format!("SP2-0309: {cause}"), Reaction::Exit(Exit::failure_with_rollback()))
            }
            Fault::Fatal(_) | Fault::Exit(_) => return Err(fault),
        };
        self.has_failed |= place.script.is_some();
        self.screen.error(place, &message);
        match reaction {
            Reaction::Exit(exit) => Err(Fault::Exit(exit)),
            Reaction::Continue(None) => Ok(()),
            Reaction::Continue(Some(end)) => {
                if let Err(error) = self.connection.end_transaction(end) {
                    self.screen.error(place, &error.to_string());
                }
                Ok(())
            }
        }
    }
}
