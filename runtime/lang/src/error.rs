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
    declared: Option<String>,
}

impl Error {
    /// `number` is the positive number after `ORA-`.
    #[cold]
    pub fn new(number: u32, message: impl Into<String>) -> Error {
        Error(Box::new(Details { number, message: message.into(), trace: Vec::new(), offset: None, declared: None }))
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

    /// The exception of PL/SQL that code inside the database has raised by name.
    pub fn declared(&self) -> Option<&str> {
        self.0.declared.as_deref()
    }

    pub fn named(mut self, declared: Option<&str>) -> Error {
        self.0.declared = declared.map(String::from);
        self
    }

    /// The first line, as SQLERRM gives it.
    pub fn headline(&self) -> String {
        let facility: &str = if (2100..=2139).contains(&self.0.number) { "SQL" } else { "ORA" };
        format!("{facility}-{:05}: {}", self.0.number, self.0.message)
    }
}

/// What the errors mean that programs raise by name or ask about by number.
pub fn meaning(number: u32) -> &'static str {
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
        6510 => "no handler has caught an exception that the program declares",
        6511 => "the cursor is open already",
        6530 => "the object is NULL",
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
