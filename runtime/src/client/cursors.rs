//! OPEN, FETCH and CLOSE, for named cursors and for cursor variables.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use endexec_lang::error::{Error, Result};
use endexec_lang::value::Value;

use super::statements::Compiled;
use super::transfer::{self, Transfer};
use super::{Client, Flags, Position, Report, Request, Variable, connections};
use crate::engine::{Cursor, Engine, StatementKind};

pub(super) struct Open {
    pub connection: u64,
    pub is_held: bool,
    /// `None` if OPEN ran a statement that is no query.
    cursor: Option<Cursor>,
    width: usize,
    /// How many rows it has given. For a scrolling cursor, the furthest row.
    reached: u64,
    is_exhausted: bool,
    scroll: Option<Scroll>,
}

/// The rows that a scrolling cursor has read, one after the other.
#[derive(Default)]
struct Scroll {
    values: Vec<Value>,
    is_complete: bool,
    /// The row that was fetched last, from 1.
    current: i64,
}

/// What a cursor variable of the host holds.
pub(super) struct CursorValue {
    cursor: Cursor,
    connection: u64,
    is_exhausted: AtomicBool,
}

impl CursorValue {
    /// Ties one of the engine's cursors to its connection. Other values pass through.
    #[inline]
    pub fn wrap(value: Value, connection: u64) -> Value {
        let Value::Handle(_) = value else { return value };
        let tie = |cursor: Cursor| CursorValue { cursor, connection, is_exhausted: AtomicBool::new(false) };
        Cursor::from_value(&value).map_or(Value::Null, |cursor: Cursor| Value::Handle(Arc::new(tie(cursor))))
    }

    /// To another connection, the variable is not open.
    pub fn unwrap(value: &Value, connection: u64) -> Value {
        let own: Option<&CursorValue> = CursorValue::of(value).filter(|held| held.connection == connection);
        own.map_or(Value::Null, |held: &CursorValue| held.cursor.clone().into_value())
    }

    fn of(value: &Value) -> Option<&CursorValue> {
        if let Value::Handle(handle) = value { handle.downcast_ref() } else { None }
    }
}

impl Scroll {
    /// Reads on until it has `wanted` rows or all of them, and gives how many it has.
    fn fill(
        &mut self,
        wanted: i64,
        width: usize,
        mut next: impl FnMut(&mut Vec<Value>) -> Result<bool>,
    ) -> Result<i64> {
        let mut row: Vec<Value> = Vec::new();
        while !self.is_complete && ((self.values.len() / width) as i64) < wanted {
            self.is_complete = !next(&mut row)?;
            self.values.append(&mut row);
        }
        Ok((self.values.len() / width) as i64)
    }
}

impl Open {
    fn new(connection: u64, cursor: Option<Cursor>, flags: Flags) -> Open {
        Open {
            connection,
            is_held: flags.has(Flags::HOLD),
            width: cursor.as_ref().map_or(0, |cursor: &Cursor| cursor.columns().len()),
            cursor,
            reached: 0,
            is_exhausted: false,
            scroll: flags.has(Flags::SCROLL).then(Scroll::default),
        }
    }

    /// The cursor as CURRENT OF takes it, if it stands on a row.
    pub fn current(&self, connection: u64) -> Option<Value> {
        let is_on_row: bool = self.reached > 0 && !self.is_exhausted && self.scroll.is_none();
        self.cursor.clone().filter(|_| is_on_row && self.connection == connection).map(Cursor::into_value)
    }

    #[inline]
    fn fetch<V: Variable>(
        &mut self,
        engine: &mut Engine,
        row: &mut Vec<Value>,
        request: &mut Request<'_, V>,
        report: &mut Report,
    ) -> Result<()> {
        report.rows = self.reached;
        let cursor: &Cursor =
            self.cursor.as_ref().ok_or_else(|| Error::new(1002, "the cursor's statement is no query"))?;
        if self.is_exhausted && V::IS_PRO_C {
            return Err(Error::new(1002, "the cursor has given its last row"));
        }
        let room: usize = transfer::extent(request.targets.iter(), request.count, true)?;
        transfer::make_ready(request.targets, self.width, report)?;
        let column_type = |column: usize| cursor.columns()[column].ty.clone();
        for element in 0..room {
            let number: Option<u64> = match &mut self.scroll {
                None => {
                    self.is_exhausted = self.is_exhausted || !engine.fetch(cursor, row)?;
                    (!self.is_exhausted).then_some(self.reached + 1)
                }
                Some(scroll) => {
                    let mut next = |row: &mut Vec<Value>| engine.fetch(cursor, row);
                    let wanted: i64 = match request.position.filter(|_| element == 0).unwrap_or(Position::Relative(1)) {
                        Position::Relative(distance) => scroll.current.saturating_add(distance),
                        Position::Absolute(number @ 0..) => number,
                        Position::Absolute(back) => scroll.fill(i64::MAX, self.width, &mut next)? + 1 + back,
                    };
                    (wanted >= 1 && scroll.fill(wanted, self.width, next)? >= wanted).then(|| {
                        scroll.current = wanted;
                        scroll.values[(wanted as usize - 1) * self.width..][..self.width].clone_into(row);
                        wanted as u64
                    })
                }
            };
            let Some(number) = number else {
                transfer::ran_out(request.targets, element, true, report);
                break;
            };
            self.reached = self.reached.max(number);
            let delivered = transfer::deliver(
                row,
                request.targets,
                element,
                (self.connection, engine.context(), column_type),
                report,
            );
            // In a host array, the count tells which element failed.
            if delivered.is_ok() || room == 1 {
                report.rows = self.reached;
            }
            delivered?;
        }
        Ok(())
    }
}

impl Transfer<'_> {
    /// A prepared statement that is no query runs here.
    pub fn open<V: Variable>(
        &mut self,
        compiled: &Compiled,
        request: &mut Request<'_, V>,
        report: &mut Report,
    ) -> Result<()> {
        let cursor: Option<Cursor> = if compiled.statement.kind() == StatementKind::Query {
            self.read_inputs(compiled, request.binds, report)?;
            Some(self.engine.open_cursor(&compiled.statement, self.binds)?)
        } else {
            self.run(compiled, request, report)?;
            None
        };
        self.keep(cursor, request);
        Ok(())
    }

    pub fn keep<V>(&mut self, cursor: Option<Cursor>, request: &Request<'_, V>) {
        *self.cursors.entry(request.cursor) = Some(Box::new(Open::new(self.connection, cursor, request.flags)));
    }
}

impl Client {
    pub(super) fn open<V: Variable>(&mut self, request: &mut Request<'_, V>, report: &mut Report) -> Result<()> {
        let entry: &mut Option<Box<Open>> = self.cursors.entry(request.cursor);
        if entry.is_some() && request.flags.has(Flags::ANSI) {
            return Err(Error::new(2117, "the cursor is open already"));
        }
        *entry = None;
        if request.prepared.is_some() {
            return self.execute(request, report);
        }
        let (mut transfer, compiled) = self.compile(request)?;
        transfer.open(compiled, request, report)
    }

    pub(super) fn fetch<V: Variable>(&mut self, request: &mut Request<'_, V>, report: &mut Report) -> Result<()> {
        let Some(variable) = request.cursor_variable.take() else {
            let Some(open) = self.cursors.get(request.cursor) else {
                self.require_connection()?;
                return Err(Error::new(1002, "the cursor is not open"));
            };
            let engine: &mut Engine = &mut connections::find(&mut self.connections, open.connection)?.engine;
            return open.fetch(engine, &mut self.row, request, report);
        };
        let held: &CursorValue = CursorValue::of(&variable)
            .filter(|held: &&CursorValue| held.cursor.is_open())
            .ok_or_else(|| Error::new(1002, "the cursor variable is not open"))?;
        let mut open: Open = Open::new(held.connection, Some(held.cursor.clone()), Flags::default());
        (open.reached, open.is_exhausted) = (held.cursor.row_count(), held.is_exhausted.load(Ordering::Relaxed));
        let engine: &mut Engine = &mut connections::find(&mut self.connections, held.connection)?.engine;
        let result: Result<()> = open.fetch(engine, &mut self.row, request, report);
        held.is_exhausted.store(open.is_exhausted, Ordering::Relaxed);
        result
    }

    pub(super) fn close<V>(&mut self, request: &Request<'_, V>) -> Result<()> {
        let was_open: bool = match &request.cursor_variable {
            Some(variable) => {
                CursorValue::of(variable).filter(|held| held.cursor.is_open()).map(|held| held.cursor.close()).is_some()
            }
            None => self.cursors.entry(request.cursor).take().is_some(),
        };
        if !was_open && request.flags.has(Flags::ANSI) {
            return Err(Error::new(2114, "the cursor is closed already"));
        }
        Ok(())
    }

    pub(super) fn require_connection(&mut self) -> Result<()> {
        if self.connections.is_empty() { self.engine().map(drop) } else { Ok(()) }
    }
}
