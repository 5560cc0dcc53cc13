//! Errors raised while a statement runs.

use std::fmt;

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// An Oracle error number with our own wording of its cause. One pointer wide, so that results stay small.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, PartialEq, Eq)]
struct Details {
    number: u32,
    message: String,
    trace: Vec<String>,
    offset: Option<u32>,
}

impl Error {
    /// `number` is the positive number after `ORA-`.
    #[cold]
    pub fn new(number: u32, message: impl Into<String>) -> Error {
        Error(Box::new(Details { number, message: message.into(), trace: Vec::new(), offset: None }))
    }

    /// Refuses, by name, something that endexec cannot do exactly.
    #[cold]
    pub fn unsupported(what: impl fmt::Display) -> Error {
        Error::new(3001, format!("endexec does not support {what}"))
    }

    pub fn number(&self) -> u32 {
        self.0.number
    }

    /// The cause, without the number or the lines below it.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The lines below the first, such as `ORA-06512: at line 3`.
    pub fn trace(&self) -> &[String] {
        &self.0.trace
    }

    pub fn push_line(&mut self, line: impl Into<String>) {
        self.0.trace.push(line.into());
    }

    /// The byte of the statement's text at which a compile error starts.
    pub fn offset(&self) -> Option<u32> {
        self.0.offset
    }

    pub fn at(mut self, offset: u32) -> Error {
        self.0.offset = Some(offset);
        self
    }

    /// The first line, as SQLERRM gives it.
    pub fn headline(&self) -> String {
        let facility: &str = if (2100..=2139).contains(&self.0.number) { "SQL" } else { "ORA" };
        format!("{facility}-{:05}: {}", self.0.number, self.0.message)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.headline())?;
        self.0.trace.iter().try_for_each(|line: &String| write!(f, "\n{line}"))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
