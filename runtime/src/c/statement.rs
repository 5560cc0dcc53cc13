//! Turns the descriptors of one call into a request for the client.

use std::ffi::{CStr, c_char, c_uint};
use std::sync::Arc;
use std::sync::atomic::AtomicU32;

use ecow::EcoString;
use endexec_lang::context::Charset;
use endexec_lang::error::{Error, Result};
use endexec_lang::value::Value;

use super::contexts::{self, CONTEXTS, CURSORS, State};
use super::descriptor::Descriptor;
use super::operand::{self, CURSOR_MAGIC, CursorVariable, Operand};
use crate::client::{Flags, Operation, Position, Report, Request, Slot};
use crate::db::Login;

/// `ENDEXEC_LAYOUT`.
const LAYOUT: u16 = 1;

/// `enum endexec_role`.
pub mod role {
    pub const BIND: u16 = 1;
    pub const INTO: u16 = 2;
    pub const BIND_DESCRIPTOR: u16 = 3;
    pub const INTO_DESCRIPTOR: u16 = 4;
    pub const CONTEXT: u16 = 5;
    pub const AT: u16 = 6;
    pub const FOR: u16 = 7;
    pub const TEXT: u16 = 8;
    pub const USER: u16 = 9;
    pub const PASSWORD: u16 = 10;
    pub const ALIAS: u16 = 11;
    pub const CURSOR: u16 = 12;
    pub const ABSOLUTE: u16 = 13;
    pub const RELATIVE: u16 = 14;
    pub const SQLCODE: u16 = 15;
    pub const SQLSTATE: u16 = 16;
    pub const ORACA: u16 = 17;
}

/// `enum endexec_operation`: these have the codes from 1, and the ones below follow them.
const CLIENT_OPERATIONS: [Operation; 10] = {
    use Operation::*;
    [Run, Connect, Commit, Rollback, Open, Fetch, Close, Prepare, Execute, ExecuteImmediate]
};
const DESCRIBE_BINDS: u16 = 11;
const DESCRIBE_COLUMNS: u16 = 12;
const ALLOCATE_CURSOR: u16 = 13;
const FREE_CURSOR: u16 = 14;
const ALLOCATE_CONTEXT: u16 = 15;
const FREE_CONTEXT: u16 = 16;

/// `struct endexec_statement`.
#[repr(C)]
pub struct Statement {
    layout: u16,
    operation: u16,
    flags: c_uint,
    slot: AtomicU32,
    pub line: c_uint,
    file: *const c_char,
    text: *const c_char,
    cursor: Option<&'static AtomicU32>,
    prepared: Option<&'static AtomicU32>,
}

impl Statement {
    pub fn check_layout(&self) -> Result<()> {
        match self.layout {
            1..=LAYOUT => Ok(()),
            _ => Err(Error::new(2100, "a newer endexec precompiled this program; link it with the newer runtime")),
        }
    }

    pub fn is_ansi(&self) -> bool {
        Flags(self.flags).has(Flags::ANSI)
    }

    pub fn file(&self) -> &[u8] {
        literal(self.file)
    }
}

fn literal(text: *const c_char) -> &'static [u8] {
    // SAFETY: a statement's strings are literals.
    if text.is_null() { b"" } else { unsafe { CStr::from_ptr(text) }.to_bytes() }
}

pub fn find(operands: &[Operand], role: u16) -> Option<&Operand> {
    operands.iter().find(|operand: &&Operand| operand.role == role)
}

pub struct Call<'a> {
    statement: &'a Statement,
    binds: &'a mut [Operand],
    targets: &'a mut [Operand],
    /// The operands of all other roles.
    pub extras: &'a [Operand],
}

impl<'a> Call<'a> {
    #[inline(always)]
    pub fn new(statement: &'a Statement, operands: &'a mut [Operand]) -> Call<'a> {
        let run = |operands: &[Operand], role: u16| operands.iter().take_while(|operand| operand.role == role).count();
        let bind_count: usize = run(operands, role::BIND);
        let target_count: usize = run(&operands[bind_count..], role::INTO);
        if operands[bind_count + target_count..]
            .iter()
            .any(|extra: &Operand| matches!(extra.role, role::BIND | role::INTO))
        {
            return Call::sorted(statement, operands);
        }
        let (binds, rest) = operands.split_at_mut(bind_count);
        let (targets, extras) = rest.split_at_mut(target_count);
        for operand in binds.iter_mut().chain(targets.iter_mut()).filter(|operand| operand.stride == operand::UNSIZED) {
            operand.settle_stride(operand.role == role::INTO && find(extras, role::FOR).is_some());
        }
        Call { statement, binds, targets, extras }
    }

    #[cold]
    fn sorted(statement: &'a Statement, operands: &'a mut [Operand]) -> Call<'a> {
        operands.sort_by_key(|operand: &Operand| operand.role.wrapping_sub(role::BIND).min(role::INTO));
        Call::new(statement, operands)
    }

    fn operand(&self, role: u16) -> Result<&'a Operand> {
        find(self.extras, role).ok_or_else(|| Error::new(2100, "the statement's descriptor lacks an operand"))
    }

    /// The number of the context in which the statement runs.
    #[inline]
    pub fn context(&self) -> Result<usize> {
        match find(self.extras, role::CONTEXT) {
            Some(_) if matches!(self.statement.operation, ALLOCATE_CONTEXT | FREE_CONTEXT) => Ok(contexts::NONE),
            // SAFETY: the operand is an `sql_context`.
            Some(context) => match unsafe { context.address(0)?.cast::<usize>().read_unaligned() } {
                contexts::DEFAULT | contexts::NONE => Err(contexts::not_allocated()),
                number => Ok(number),
            },
            None => Ok(contexts::DEFAULT),
        }
    }

    #[inline]
    pub fn run(self, state: &mut State, report: &mut Report) -> Result<()> {
        let operation: Option<Operation> =
            CLIENT_OPERATIONS.get(usize::from(self.statement.operation).wrapping_sub(1)).copied();
        let charset: Charset = match state.charset.filter(|_| operation != Some(Operation::Connect)) {
            Some(charset) => charset,
            None => *state.charset.insert(contexts::host_charset()?),
        };
        let Some(operation) = operation else { return self.manage(state, charset) };
        let flags: Flags = Flags(self.statement.flags);
        (report.charset, report.allows_null) = (charset, flags.has(Flags::UNSAFE_NULL) && !flags.has(Flags::ANSI));
        let text = || -> Result<EcoString> {
            Ok(EcoString::from(&*match find(self.extras, role::TEXT) {
                Some(text) => text.text(charset)?,
                None => operand::decode(literal(self.statement.text), charset)?,
            }))
        };
        let login: Option<Login> =
            (operation == Operation::Connect).then(|| login(self.extras, charset)).transpose()?;
        let database: Option<String> =
            find(self.extras, role::AT).map(|name| Ok(name.text(charset)?.trim().to_uppercase())).transpose()?;
        let described = |role: u16| find(self.extras, role).map(|found| Descriptor::at(found)?.operands()).transpose();
        let (mut binds, mut targets) = (described(role::BIND_DESCRIPTOR)?, described(role::INTO_DESCRIPTOR)?);
        let mut request: Request<'_, Operand> = Request {
            operation,
            flags,
            statement: Slot::of(&self.statement.slot),
            cursor: self.statement.cursor.map(Slot::of).unwrap_or_default(),
            prepared: self.statement.prepared.map(Slot::of),
            text: &text,
            binds: binds.as_deref_mut().unwrap_or(self.binds),
            targets: targets.as_deref_mut().unwrap_or(self.targets),
            database: database.as_deref().unwrap_or_default(),
            count: None,
            position: None,
            login: login.as_ref(),
            cursor_variable: None,
        };
        for extra in self.extras {
            match extra.role {
                role::FOR => request.count = Some(extra.whole_number()?),
                role::ABSOLUTE => request.position = Some(Position::Absolute(extra.whole_number()?)),
                role::RELATIVE => request.position = Some(Position::Relative(extra.whole_number()?)),
                role::CURSOR => request.cursor_variable = Some(extra.cursor()?),
                _ => {}
            }
        }
        state.executions += 1;
        state.client.run(&mut request, report)
    }

    /// The statements that only C has.
    fn manage(&self, state: &mut State, charset: Charset) -> Result<()> {
        match self.statement.operation {
            DESCRIBE_BINDS | DESCRIBE_COLUMNS => {
                let mut descriptor: Descriptor<'_> = Descriptor::at(self.operand(role::INTO_DESCRIPTOR)?)?;
                let statement = state.client.described(self.statement.prepared.map(Slot::of).unwrap_or_default())?;
                match self.statement.operation {
                    DESCRIBE_BINDS => descriptor.describe_binds(statement.bind_names(), charset),
                    _ => descriptor.describe_columns(statement.columns(), charset),
                }
            }
            ALLOCATE_CURSOR => {
                let address: *mut CursorVariable = self.operand(role::CURSOR)?.address(0)?.cast();
                let (number, unused) = (CURSORS.add(Value::Null) as c_uint, [std::ptr::null_mut(); 2]);
                // SAFETY: the operand is an `SQL_CURSOR`.
                unsafe { address.write_unaligned(CursorVariable { number, unused, magic: CURSOR_MAGIC }) };
            }
            FREE_CURSOR => {
                let number: Option<usize> = self.operand(role::CURSOR)?.cursor_number()?;
                number.and_then(|number: usize| CURSORS.remove(number)).ok_or_else(operand::cursor_not_allocated)?;
            }
            ALLOCATE_CONTEXT | FREE_CONTEXT => {
                let address: *mut usize = self.operand(role::CONTEXT)?.address(0)?.cast();
                // SAFETY: the operand is an `sql_context`.
                unsafe {
                    if self.statement.operation == ALLOCATE_CONTEXT {
                        address.write_unaligned(CONTEXTS.add(Arc::default()));
                    } else {
                        CONTEXTS.remove(address.read_unaligned()).ok_or_else(contexts::not_allocated)?;
                    }
                }
            }
            other => return Err(Error::new(2100, format!("this runtime does not know the operation {other}"))),
        }
        Ok(())
    }
}

fn login(operands: &[Operand], charset: Charset) -> Result<Login> {
    let text = |role: u16| find(operands, role).map(|operand: &Operand| operand.text(charset)).transpose();
    let (user, password, alias) = (text(role::USER)?, text(role::PASSWORD)?, text(role::ALIAS)?);
    Ok(Login::of_connect(&user.unwrap_or_default(), password.as_deref(), alias.as_deref()))
}
