//! Tells the program how a statement ended: `sqlca`, ORACA, SQLCODE and SQLSTATE.

use std::borrow::Cow;
use std::ffi::{c_int, c_long};

use endexec_lang::context::Charset;
use endexec_lang::error::{Error, Result};

use super::contexts::State;
use super::operand::Operand;
use super::statement::{self, Statement, role};
use crate::client::{self, Report};

/// `enum endexec_condition`.
const NOT_FOUND: c_int = 1;
const WARNING: c_int = 2;
const ERROR: c_int = 4;

#[repr(C)]
struct ShortText {
    length: u16,
    bytes: [u8; 70],
}

#[repr(C)]
pub struct Sqlca {
    id: [u8; 8],
    size: c_int,
    code: c_int,
    message: ShortText,
    product: [u8; 8],
    details: [c_int; 6],
    warnings: [u8; 8],
    extension: [u8; 8],
}

const _: () = assert!(size_of::<Sqlca>() == 136);

#[repr(C)]
struct Oraca {
    id: [u8; 8],
    size: c_long,
    checks: [c_long; 3],
    /// 1 saves the statement on an error, 2 on a warning too, and 3 always.
    saves_text: c_long,
    text: ShortText,
    file: ShortText,
    line: c_long,
    cache_counts: [c_long; 4],
    parses: c_long,
    executions: c_long,
}

impl ShortText {
    /// The rest is zeroed, since many programs print it as a string.
    fn set(&mut self, text: &[u8]) {
        let length: usize = text.len().min(self.bytes.len());
        self.bytes.fill(0);
        self.bytes[..length].copy_from_slice(&text[..length]);
        self.length = length as u16;
    }
}

/// The message as Oracle's client lays it out, with a line break at the end.
pub fn message(error: &Error, charset: Charset) -> Vec<u8> {
    charset.encode(&format!("{error}\n")).into_owned()
}

pub struct Ending<'a> {
    code: c_int,
    /// Also set for NOT FOUND.
    error: Option<Error>,
    report: &'a Report,
}

impl Ending<'_> {
    #[inline]
    pub fn new(result: Result<()>, report: &Report, is_ansi: bool) -> Ending<'_> {
        match result {
            Err(error) => Ending { code: -(error.number() as c_int), error: Some(error), report },
            Ok(()) if report.found_nothing => {
                Ending { code: if is_ansi { 100 } else { 1403 }, error: Some(client::no_data()), report }
            }
            Ok(()) => Ending { code: 0, error: None, report },
        }
    }

    #[inline]
    fn has_warning(&self) -> bool {
        self.report.truncated || self.report.has_spare_columns || self.report.has_compile_errors
    }

    /// Keeps what `sqlglm` needs, and fills the ORACA.
    #[inline]
    pub fn record(&self, state: &mut State, statement: &Statement, extras: &[Operand]) {
        state.error.clone_from(&self.error);
        // SAFETY: the operand is the program's `oraca`.
        let oraca =
            statement::find(extras, role::ORACA).and_then(|oraca| unsafe { oraca.data.cast::<Oraca>().as_mut() });
        let Some(oraca) = oraca else { return };
        (oraca.id, oraca.size) = (*b"ORACA   ", size_of::<Oraca>() as c_long);
        (oraca.parses, oraca.executions) = (state.client.parses() as c_long, state.executions as c_long);
        let level: c_long = match self.code {
            ..0 => 1,
            0 if !self.has_warning() => 3,
            _ => 2,
        };
        if oraca.saves_text >= level {
            let text: Cow<'_, [u8]> =
                self.report.charset.encode(state.client.last_statement().map_or("", |(text, _)| text));
            oraca.text.set(&text);
            oraca.file.set(statement.file());
            oraca.line = statement.line as c_long;
        }
    }

    /// Gives the conditions of WHENEVER that hold.
    #[inline(always)]
    pub fn publish(&self, sqlca: Option<&mut Sqlca>, extras: &[Operand]) -> c_int {
        if let Some(sqlca) = sqlca {
            let flag = |is_set: bool| if is_set { b'W' } else { 0 };
            let Report { rows, truncated, has_spare_columns, has_compile_errors, charset, .. } = *self.report;
            (sqlca.id, sqlca.size, sqlca.code) = (*b"SQLCA   ", size_of::<Sqlca>() as c_int, self.code);
            sqlca.details = [0, 0, c_int::try_from(rows).unwrap_or(c_int::MAX), 0, 0, 0];
            sqlca.warnings =
                [self.has_warning(), truncated, false, has_spare_columns, false, has_compile_errors, false, false]
                    .map(flag);
            if let Some(error) = &self.error {
                // The server's own words are left to `sqlglm`, so that this text is the same on both databases.
                let text: Vec<u8> = message(error, charset);
                let own = text
                    .split_inclusive(|byte: &u8| *byte == b'\n')
                    .take_while(|line| !line.starts_with(b"PostgreSQL"));
                sqlca.message.set(&text[..own.map(<[u8]>::len).sum()]);
                sqlca.details[4] = error.offset().unwrap_or(0) as c_int;
            }
        }
        for extra in extras.iter().filter(|extra: &&Operand| !extra.data.is_null()) {
            match extra.role {
                // A SQLCODE that is too narrow for the number keeps its value, as there is nowhere to say so.
                role::SQLCODE => drop(extra.store_integer(extra.data, &self.code.into())),
                role::SQLSTATE => {
                    let state: [u8; 6] =
                        std::array::from_fn(|index| self.state().as_bytes().get(index).copied().unwrap_or(0));
                    // SAFETY: it writes no more than the variable's size.
                    unsafe { extra.data.copy_from(state.as_ptr(), state.len().min(extra.size as usize)) };
                }
                _ => {}
            }
        }
        let condition: c_int = match self.code {
            ..0 => ERROR,
            0 => 0,
            _ => NOT_FOUND,
        };
        condition | if self.has_warning() && self.code >= 0 { WARNING } else { 0 }
    }

    fn state(&self) -> &'static str {
        match self.error.as_ref().map_or(0, Error::number) {
            0 if self.report.truncated => "01004",
            0 => "00000",
            1403 => "02000",
            1427 | 2112 => "21000",
            1401 | 1406 => "22001",
            1405 => "22002",
            1426 | 1438 | 1455 | 1457 => "22003",
            1800..=1899 => "22008",
            1476 => "22012",
            1479 | 1480 => "22024",
            1400 | 2290..=2299 => "23000",
            1001..=1003 | 2114 | 2117 | 2118 => "24000",
            2091 | 2092 => "40000",
            900..=999 | 1031 | 1700..=1799 => "42000",
            3000..=3099 => "0A000",
            50..=68 => "61000",
            3100..=3199 => "63000",
            6500..=6599 => "65000",
            1 | 1000..=1699 => "72000",
            _ => "99999",
        }
    }
}
