//! The error of the public interface.

use std::fmt;

/// Why a statement failed. It displays as `ORA-00001: ...`, with any PL/SQL stack on the lines below.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(endexec_lang::error::Error);

impl Error {
    /// Oracle's number, without a sign: 1 for a duplicate key, 1403 for no data, 20001 for an application's own.
    pub fn number(&self) -> u32 {
        self.0.number()
    }

    /// The cause, without the number or the stack.
    pub fn message(&self) -> &str {
        self.0.message()
    }
}

#[doc(hidden)]
impl From<endexec_lang::error::Error> for Error {
    fn from(error: endexec_lang::error::Error) -> Error {
        Error(error)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// The same as `Display`, since this is what `main` prints when it returns one.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
