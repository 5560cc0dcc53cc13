//! What generated Rust expands to. Only the syntax of [`statement!`](crate::statement) and the methods of
//! [`Outcome`] are kept between releases.

#![allow(missing_docs)]

use std::collections::BTreeMap;
use std::sync::atomic::AtomicU32;
use std::sync::{Mutex, OnceLock, PoisonError};

use ecow::EcoString;
use endexec_lang::context::Context;
use endexec_lang::error::Result;
use endexec_lang::value::Value;

use super::values::FromValue;
pub use super::variables::{Input, Operand, Output};
use super::{Error, Session};
use crate::client::{self, Flags, Position, Report, Request, Slot, Variable};
use crate::db::Login;

/// Runs one statement: the session, the operation, its flags, the names of its cursor and its prepared statement,
/// its text, and then each operand with its role.
#[doc(hidden)]
#[macro_export]
macro_rules! statement {
    ($session:expr, $operation:ident, [$($flag:ident),*], $cursor:literal, $prepared:literal, $text:literal
        $(, $role:ident $access:ident $variable:expr)*) => {{
        static STATEMENT: $crate::generated::Statement = $crate::generated::Statement::new(
            $crate::generated::operation::$operation,
            &[$($crate::generated::flag::$flag),*],
            [::core::file!(), $cursor, $prepared, $text],
            &[$($crate::generated::Role::$role),*],
        );
        let operands = &mut [$($crate::operand!($access $variable)),*];
        $session.endexec_run(&STATEMENT, operands)
    }};
}

#[doc(hidden)]
#[macro_export]
macro_rules! operand {
    (input $variable:expr) => {{
        use $crate::generated::Input as _;
        $variable.endexec_input()
    }};
    (output $variable:expr) => {{
        use $crate::generated::Output as _;
        $variable.endexec_output()
    }};
    (current_of $cursor:expr) => {{
        static CURSOR: $crate::generated::Name = $crate::generated::Name::new(::core::file!(), $cursor);
        CURSOR.current_of()
    }};
}

pub mod operation {
    use crate::client::Operation as Client;

    #[derive(Clone, Copy)]
    pub struct Operation(pub(super) Option<Client>);

    pub const RUN: Operation = Operation(Some(Client::Run));
    pub const CONNECT: Operation = Operation(Some(Client::Connect));
    pub const COMMIT: Operation = Operation(Some(Client::Commit));
    pub const ROLLBACK: Operation = Operation(Some(Client::Rollback));
    pub const OPEN: Operation = Operation(Some(Client::Open));
    pub const FETCH: Operation = Operation(Some(Client::Fetch));
    pub const CLOSE: Operation = Operation(Some(Client::Close));
    pub const PREPARE: Operation = Operation(Some(Client::Prepare));
    pub const EXECUTE: Operation = Operation(Some(Client::Execute));
    pub const EXECUTE_IMMEDIATE: Operation = Operation(Some(Client::ExecuteImmediate));
    /// These two only empty their variable.
    pub const ALLOCATE_CURSOR: Operation = Operation(None);
    pub const FREE_CURSOR: Operation = Operation(None);
}

pub mod flag {
    use crate::client::Flags;

    pub const ANSI: u32 = Flags::ANSI;
    pub const UNSAFE_NULL: u32 = Flags::UNSAFE_NULL;
    pub const FIRST_ROWS: u32 = Flags::FIRST_ROWS;
    pub const CLOSE_ON_COMMIT: u32 = Flags::CLOSE_ON_COMMIT;
    pub const V6: u32 = Flags::V6;
    pub const AUTO_CONNECT: u32 = Flags::AUTO_CONNECT;
    pub const RELEASE: u32 = Flags::RELEASE;
    pub const SCROLL: u32 = Flags::SCROLL;
    pub const HOLD: u32 = Flags::HOLD;
    /// No WHENEVER deals with NOT FOUND, so a target that is left without a row is an error.
    pub const NEEDS_ROW: u32 = 1 << 31;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    BIND,
    INTO,
    FOR,
    TEXT,
    USER,
    PASSWORD,
    ALIAS,
    CURSOR,
    ABSOLUTE,
    RELATIVE,
}

/// The name of a cursor or of a prepared statement, made unique within its file.
pub struct Name {
    key: (&'static str, &'static str),
    slot: OnceLock<Slot>,
}

impl Name {
    pub const fn new(file: &'static str, name: &'static str) -> Name {
        Name { key: (file, name), slot: OnceLock::new() }
    }

    #[inline]
    fn slot(&self) -> Option<Slot> {
        static KNOWN: Mutex<BTreeMap<(&str, &str), Slot>> = Mutex::new(BTreeMap::new());
        let look_up =
            || *KNOWN.lock().unwrap_or_else(PoisonError::into_inner).entry(self.key).or_insert_with(Slot::fresh);
        (!self.key.1.is_empty()).then(|| *self.slot.get_or_init(look_up))
    }

    pub fn current_of<'a>(&self) -> Operand<'a> {
        Operand::current_of(self.slot().unwrap_or_default())
    }
}

pub struct Statement {
    operation: operation::Operation,
    flags: &'static [u32],
    cursor: Name,
    prepared: Name,
    text: &'static str,
    /// Binds come first and targets next.
    roles: &'static [Role],
    slot: AtomicU32,
}

impl Statement {
    pub const fn new(
        operation: operation::Operation,
        flags: &'static [u32],
        [file, cursor, prepared, text]: [&'static str; 4],
        roles: &'static [Role],
    ) -> Statement {
        let cursor: Name = Name::new(file, cursor);
        let prepared: Name = Name::new(file, prepared);
        Statement { operation, flags, cursor, prepared, text, roles, slot: AtomicU32::new(0) }
    }
}

/// How a statement ended.
pub struct Outcome {
    result: Result<(), Error>,
    report: Report,
}

impl Outcome {
    pub fn result(self) -> Result<(), Error> {
        self.result
    }

    /// The value of a statement that is the condition of an `if` or a `while`.
    pub fn found(self) -> Result<bool, Error> {
        self.result.map(|()| !self.report.found_nothing)
    }

    /// The same, where a `WHENEVER` has dealt with any error.
    pub fn has_found(&self) -> bool {
        self.result.is_ok() && !self.report.found_nothing
    }

    pub fn found_nothing(&self) -> bool {
        self.report.found_nothing
    }

    pub fn has_warning(&self) -> bool {
        self.report.has_spare_columns || self.report.has_compile_errors
    }

    pub fn has_failed(&self) -> bool {
        self.result.is_err()
    }
}

impl Session {
    #[doc(hidden)]
    pub fn endexec_run(&mut self, statement: &Statement, operands: &mut [Operand<'_>]) -> Outcome {
        let flags: Flags = Flags(statement.flags.iter().fold(0, |all: u32, flag: &u32| all | flag));
        let mut report: Report = Report::default();
        let mut result: Result<()> = self.request(statement, flags, operands, &mut report);
        if result.is_ok() && report.lacks_row && flags.has(flag::NEEDS_ROW) {
            result = Err(client::no_data());
        }
        let result: Result<(), Error> = result.map_err(Error::from);
        (self.rows, self.error) = (report.rows, result.clone().err());
        Outcome { result, report }
    }

    fn request(
        &mut self,
        statement: &Statement,
        flags: Flags,
        operands: &mut [Operand<'_>],
        report: &mut Report,
    ) -> Result<()> {
        let Some(operation) = statement.operation.0 else {
            let context: &Context = self.client.engine()?.context();
            return operands.iter_mut().try_for_each(|cursor| cursor.write(0, &mut Value::Null, context, report));
        };
        let count = |role: Role| statement.roles.iter().filter(|found: &&Role| **found == role).count();
        let (binds, rest) = operands.split_at_mut(count(Role::BIND));
        let (targets, extras) = rest.split_at_mut(count(Role::INTO));
        let roles: &[Role] = &statement.roles[statement.roles.len() - extras.len()..];
        let value = |role: Role| -> Result<Option<Value>> {
            let position: Option<usize> = roles.iter().position(|found: &Role| *found == role);
            position.map(|index: usize| extras[index].read(0, &Report::default())).transpose()
        };
        let number =
            |role: Role| value(role)?.map(|value: Value| i64::from_value(value, &Context::default())).transpose();
        let words = |role: Role| value(role)?.map(|value: Value| value.to_text(&Context::default())).transpose();
        let login: Option<Login> = match words(Role::USER)? {
            Some(user) => {
                Some(Login::of_connect(&user, words(Role::PASSWORD)?.as_deref(), words(Role::ALIAS)?.as_deref()))
            }
            None => None,
        };
        let mut request: Request<'_, Operand<'_>> = Request {
            operation,
            flags,
            statement: Slot::of(&statement.slot),
            cursor: statement.cursor.slot().unwrap_or_default(),
            prepared: statement.prepared.slot(),
            text: &|| Ok(words(Role::TEXT)?.unwrap_or_else(|| EcoString::from(statement.text))),
            binds,
            targets,
            database: "",
            count: number(Role::FOR)?,
            position: number(Role::ABSOLUTE)?
                .map(Position::Absolute)
                .or(number(Role::RELATIVE)?.map(Position::Relative)),
            login: login.as_ref(),
            cursor_variable: value(Role::CURSOR)?,
        };
        self.client.run(&mut request, report)
    }
}
