//! PREPARE, EXECUTE, EXECUTE IMMEDIATE, and what DESCRIBE needs.

use ecow::EcoString;
use endexec_lang::error::{Error, Result};
use endexec_lang::syntax::{self, Numbering};

use super::connections::{self, Connection};
use super::statements::Compiled;
use super::transfer::Transfer;
use super::{Client, Flags, Operation, Report, Request, Slot, Variable};
use crate::engine::{Engine, Statement, StatementKind};

pub(super) struct Prepared {
    pub connection: u64,
    text: EcoString,
    /// As it is with variables of no particular type.
    described: Statement,
    /// As it last ran.
    compiled: Option<Compiled>,
    /// DDL runs when it is prepared, which stands for its first EXECUTE.
    has_just_run: bool,
}

impl Client {
    /// The connection and the text of a dynamic statement.
    fn take_text<V>(&mut self, request: &Request<'_, V>) -> Result<(usize, EcoString)> {
        let index: usize = self.connection(request.database, request.flags)?;
        self.connections[index].engine.set_char_is_varchar(request.flags.has(Flags::V6));
        let text: EcoString = (request.text)()?;
        (self.last, self.parses) = (Some((text.clone(), None)), self.parses + 1);
        Ok((index, text))
    }

    pub(super) fn prepare<V>(&mut self, request: &Request<'_, V>, report: &mut Report) -> Result<()> {
        let slot: Slot = request.prepared.unwrap_or_default();
        let earlier: Option<Box<Prepared>> = self.prepared.entry(slot).take();
        let (index, text): (usize, EcoString) = self.take_text(request)?;
        let Connection { id, engine, .. } = &mut self.connections[index];
        let described: Statement = engine.prepare_as(&text, Numbering::Dynamic, &[])?;
        self.last = Some((text.clone(), Some(described.kind())));
        let has_just_run: bool = described.kind() == StatementKind::Definition;
        if has_just_run {
            report.has_compile_errors = !engine.execute(&described, &mut [])?.compile_errors.is_empty();
        }
        let compiled: Option<Compiled> =
            earlier.filter(|earlier| earlier.connection == *id && earlier.text == text).and_then(|same| same.compiled);
        *self.prepared.entry(slot) =
            Some(Box::new(Prepared { connection: *id, text, described, compiled, has_just_run }));
        Ok(())
    }

    /// The prepared statement of this name.
    pub fn described(&mut self, slot: Slot) -> Result<&Statement> {
        self.require_connection()?;
        Ok(&self.prepared.get(slot).ok_or_else(not_prepared)?.described)
    }

    /// EXECUTE, or OPEN of a cursor on a prepared statement.
    pub(super) fn execute<V: Variable>(&mut self, request: &mut Request<'_, V>, report: &mut Report) -> Result<()> {
        self.require_connection()?;
        let prepared: &mut Prepared =
            self.prepared.get(request.prepared.unwrap_or_default()).ok_or_else(not_prepared)?;
        self.last = Some((prepared.text.clone(), Some(prepared.described.kind())));
        let engine: &mut Engine = &mut connections::find(&mut self.connections, prepared.connection)?.engine;
        if request.binds.len() > prepared.described.binds().len() {
            drop_repeats(&prepared.text, &mut request.binds);
        }
        let (binds, row, cursors) = (&mut self.binds, &mut self.row, &mut self.cursors);
        let mut transfer: Transfer<'_> = Transfer { connection: prepared.connection, engine, binds, row, cursors };
        let opens: bool = request.operation == Operation::Open;
        if std::mem::take(&mut prepared.has_just_run) {
            opens.then(|| transfer.keep(None, request));
            return Ok(());
        }
        let compiled: Compiled = match prepared.compiled.take().filter(|compiled| compiled.fits(request.binds)) {
            Some(compiled) => compiled,
            None => Compiled::new(transfer.engine, prepared.text.clone(), request.binds, Numbering::Dynamic)?,
        };
        let compiled: &Compiled = prepared.compiled.insert(compiled);
        if opens { transfer.open(compiled, request, report) } else { transfer.run(compiled, request, report) }
    }

    pub(super) fn execute_immediate<V: Variable>(
        &mut self,
        request: &mut Request<'_, V>,
        report: &mut Report,
    ) -> Result<()> {
        let (index, text): (usize, EcoString) = self.take_text(request)?;
        let Connection { id, engine, .. } = &mut self.connections[index];
        let compiled: Compiled = Compiled::new(engine, text, request.binds, Numbering::Dynamic)?;
        self.last = Some((compiled.text.clone(), Some(compiled.statement.kind())));
        let (binds, row, cursors) = (&mut self.binds, &mut self.row, &mut self.cursors);
        Transfer { connection: *id, engine, binds, row, cursors }.run(&compiled, request, report)
    }
}

fn not_prepared() -> Error {
    Error::new(1003, "the statement has not been prepared")
}

/// A block may be given a variable for each placeholder, and not for each name. Keeps the first for each name.
fn drop_repeats<V>(text: &str, binds: &mut &mut [V]) {
    let occurrences: Vec<usize> = syntax::parse_statement(text, Numbering::Dynamic).occurrences;
    if occurrences.len() == binds.len() {
        let mut kept: usize = 0;
        for (position, bind) in occurrences.into_iter().enumerate() {
            if bind == kept {
                binds.swap(kept, position);
                kept += 1;
            }
        }
        *binds = &mut std::mem::take(binds)[..kept];
    }
}
