//! Drivers classify what went wrong. This one table gives each class its Oracle number and our wording.

use std::fmt::Display;

use endexec_lang::error::{Error, meaning};
use endexec_lang::value::Misfit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    DuplicateKey,
    NullInserted,
    NullUpdated,
    Generated,
    CheckFailed,
    NoParent,
    HasChildren,
    TooLong,
    TooManyDigits,
    Overflow,
    DivisionByZero,
    OutsideDomain,
    NotANumber,
    BadDate,
    BadCharacter,
    BadPattern,
    BadBuckets,
    TooManyRows,
    NoRow,
    SeveralRows,
    SequenceExhausted,
    NoCurrentValue,
    NoTable,
    NoColumn,
    NoSchema,
    NameInUse,
    InUse,
    WrongType,
    NotGrouped,
    NotAllowed,
    Unsupported,
    TooComplex,
    LockBusy,
    LockTimeout,
    Deadlock,
    NotSerializable,
    ReadOnlyTransaction,
    ReadOnlyDatabase,
    RolledBack,
    Cancelled,
    DiskFull,
    OutOfMemory,
    Damaged,
    CannotOpen,
    InputOutput,
    NewerFormat,
    BadLogin,
    BadAddress,
    NoDatabase,
    NoServer,
    ConnectTimeout,
    ServerNotReady,
    TooManySessions,
    Untrusted,
    ConnectionLost,
    NotConnected,
    Raised,
    Other,
}

impl Failure {
    fn meaning(self) -> (u32, &'static str) {
        match self {
            Failure::DuplicateKey => (1, "a unique key already has this value"),
            Failure::NullInserted => (1400, "NULL cannot be inserted into a NOT NULL column"),
            Failure::Generated => (32795, "the database generates the values of this column"),
            Failure::NullUpdated => (1407, "a NOT NULL column cannot be set to NULL"),
            Failure::CheckFailed => (2290, "the row breaks a check constraint"),
            Failure::NoParent => (2291, "a foreign key has no parent row"),
            Failure::HasChildren => (2292, "child rows still refer to this key"),
            Failure::TooLong => (12899, "the value is too long for its column"),
            Failure::TooManyDigits => (1438, "the number has too many digits for its column"),
            Failure::Overflow => (1426, "the result is too large for its numeric type"),
            Failure::DivisionByZero => (1476, "division by zero"),
            Failure::OutsideDomain => (1428, "the function is not defined for its argument"),
            Failure::NotANumber => (1722, "the text is not a value of the type needed"),
            Failure::BadDate => (1841, "the date is out of range"),
            Failure::BadCharacter => (29275, "the text has a character that the database cannot hold"),
            Failure::BadPattern => (12726, "the regular expression is not valid"),
            Failure::BadBuckets => (30494, "WIDTH_BUCKET needs at least one bucket, and bounds that differ"),
            Failure::TooManyRows => (1427, "a subquery that must give one row gave more"),
            Failure::SequenceExhausted => (8004, "the sequence has no more values"),
            Failure::NoCurrentValue => (8002, "the sequence has given this session no value yet"),
            Failure::NoRow => (1403, meaning(1403)),
            Failure::SeveralRows => (1422, meaning(1422)),
            Failure::NoTable => (942, "there is no such table or view"),
            Failure::NoColumn => (904, "there is no such column or function"),
            Failure::NoSchema => (1918, "there is no such schema"),
            Failure::NameInUse => (955, "another object has this name"),
            Failure::InUse => (2449, "other objects depend on this one"),
            Failure::WrongType => (932, "the types do not fit each other"),
            Failure::NotGrouped => (979, "an expression is neither grouped nor aggregated"),
            Failure::NotAllowed => (1031, "the user lacks a right that this needs"),
            Failure::Unsupported => (3001, "the database cannot do this"),
            Failure::TooComplex => (3001, "the statement is past a limit of the database"),
            Failure::LockBusy => (54, "another session holds the lock"),
            Failure::LockTimeout => (30006, "another session still holds the lock after the wait"),
            Failure::Deadlock => (60, "deadlock"),
            Failure::NotSerializable => (8177, "another transaction has changed the data that this one saw"),
            Failure::ReadOnlyTransaction => (1456, "a read-only transaction cannot change or lock rows"),
            Failure::ReadOnlyDatabase => (16000, "the database is read-only"),
            Failure::RolledBack => (2091, "the transaction was rolled back"),
            Failure::Cancelled => (1013, "the statement was cancelled"),
            Failure::DiskFull => (1653, "the disk is full"),
            Failure::OutOfMemory => (4030, "the database is out of memory"),
            Failure::Damaged => (1578, "the database is damaged"),
            Failure::CannotOpen => (1157, "cannot open the database"),
            Failure::InputOutput => (1114, "cannot read or write the database's files"),
            Failure::NewerFormat => (1130, "a newer version of endexec wrote this database"),
            Failure::BadLogin => (1017, "the user name or password was refused"),
            Failure::BadAddress => (12154, "the database URL is not valid"),
            Failure::NoDatabase => (12514, "the server has no such database"),
            Failure::NoServer => (12541, "no server answers"),
            Failure::ConnectTimeout => (12170, "the server did not answer in time"),
            Failure::ServerNotReady => (1033, "the server is starting or stopping"),
            Failure::TooManySessions => (18, "the server has too many sessions"),
            Failure::Untrusted => (29024, "TLS failed"),
            Failure::ConnectionLost => (3113, "the connection to the server was lost"),
            Failure::NotConnected => (3114, "the connection to the server is closed"),
            Failure::Raised => (20000, "code in the server raised an error"),
            Failure::Other => (600, "the database failed"),
        }
    }

    /// The error, with the database's own text or a name as its `detail`.
    #[cold]
    pub fn because(self, detail: impl Display) -> Error {
        let (number, meaning) = self.meaning();
        Error::new(number, format!("{meaning}: {detail}"))
    }

    #[cold]
    pub fn error(self) -> Error {
        let (number, meaning) = self.meaning();
        Error::new(number, meaning)
    }

    pub fn is(self, error: &Error) -> bool {
        error.number() == self.meaning().0
    }
}

/// A fault of endexec itself.
#[cold]
pub fn internal(what: impl Display) -> Error {
    Error::new(600, format!("internal error: {what}"))
}

/// The error for a value that does not fit its column.
#[cold]
pub fn misfit_error(misfit: Misfit, column: &str) -> Error {
    match misfit {
        Misfit::Precision => Failure::TooManyDigits.because(column),
        Misfit::Length { actual, maximum } => {
            Error::new(12899, format!("the value is too long for {column}, which holds {maximum}, not {actual}"))
        }
        Misfit::Range => Failure::Overflow.because(column),
        Misfit::IntervalPrecision => Error::new(1873, format!("the interval has too many leading digits for {column}")),
    }
}

/// The error in text of the form `ORA-01476: cause`, whose further lines are its trace.
pub(super) fn embedded(text: &str) -> Option<Error> {
    let (digits, rest) = text.strip_prefix("ORA-")?.split_at_checked(5)?;
    let rest: &str = rest.strip_prefix(':')?;
    let mut parts = rest.strip_prefix(' ').unwrap_or(rest).split("\nORA-");
    let mut error = Error::new(digits.parse().ok()?, parts.next().unwrap_or_default());
    parts.for_each(|line: &str| error.push_line(format!("ORA-{line}")));
    Some(error)
}
