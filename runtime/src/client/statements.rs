//! Compiles statements for the types of their variables, and runs them.

use ecow::EcoString;
use endexec_lang::error::{Error, Result};
use endexec_lang::syntax::{Numbering, lexer};
use endexec_lang::types::Type;

use super::connections::Connection;
use super::transfer::{Transfer, extent};
use super::{Client, Flags, Report, Request, Shape, Variable};
use crate::engine::{Engine, Statement, StatementKind};

pub(super) struct Compiled {
    pub text: EcoString,
    pub statement: Statement,
    /// The type of each variable, and whether it is an array.
    signature: Vec<(Type, bool)>,
    /// Whether booleans travel as 1 and 0, because SQL has no others.
    pub counts_truth: bool,
    /// Whether it is DML whose RETURNING gives many rows to host arrays.
    pub collects: bool,
    /// Whether it is a block that takes the elements of host arrays one at a time.
    pub repeats: bool,
}

fn signature<V: Variable>(variable: &V) -> (Type, bool) {
    (variable.ty(), matches!(variable.shape(), Shape::Array(_) | Shape::Growing(_)))
}

impl Compiled {
    pub fn new<V: Variable>(
        engine: &mut Engine,
        text: EcoString,
        binds: &[V],
        numbering: Numbering,
    ) -> Result<Compiled> {
        let signature: Vec<(Type, bool)> = binds.iter().map(signature).collect();
        let is_block: bool =
            lexer::tokens(&text).next().is_some_and(|first| matches!(&*first.key, "BEGIN" | "DECLARE" | "<<" | "CALL"));
        let mut prepare = |counts_truth: bool, has_tables: bool| {
            let ty = |(ty, is_array): &(Type, bool)| {
                let ty: Type = if counts_truth && *ty == Type::Boolean { Type::NUMBER } else { ty.clone() };
                if has_tables && *is_array { Type::host_array(ty) } else { ty }
            };
            let types: Vec<Type> = signature.iter().map(ty).collect();
            engine.prepare_as(&text, numbering, &types).map(|statement: Statement| (statement, counts_truth))
        };
        let has_boolean: bool = signature.iter().any(|(ty, _)| *ty == Type::Boolean);
        let mut repeats: bool = false;
        let (mut statement, counts_truth): (Statement, bool) = match has_boolean {
            true if is_block => prepare(false, true).or_else(|error: Error| prepare(true, true).map_err(|_| error))?,
            _ => prepare(has_boolean, is_block).or_else(|error: Error| {
                repeats =
                    is_block && numbering == Numbering::Dynamic && signature.iter().any(|(_, is_array)| *is_array);
                if repeats { prepare(false, false).map_err(|_| error) } else { Err(error) }
            })?,
        };
        let uses = || statement.binds().iter().zip(&signature);
        let collects: bool = !is_block
            && uses().any(|(usage, _)| usage.writes)
            && uses().all(|(usage, (_, is_array))| usage.writes == *is_array && usage.reads != *is_array);
        if collects {
            (statement, _) = prepare(counts_truth, true)?;
        }
        match statement.binds().len() {
            wanted if wanted > binds.len() => {
                Err(Error::new(1008, format!("the statement has {wanted} placeholders, and {} variables", binds.len())))
            }
            wanted if wanted < binds.len() => {
                Err(Error::new(1006, format!("the statement has {} variables, and {wanted} placeholders", binds.len())))
            }
            _ => Ok(Compiled { text, statement, signature, counts_truth, collects, repeats }),
        }
    }

    /// A descriptor, or a generic Rust function, can bring other types to the same statement.
    #[inline]
    pub fn fits<V: Variable>(&self, binds: &[V]) -> bool {
        self.signature.len() == binds.len()
            && binds.iter().zip(&self.signature).all(|(bind, was)| signature(bind) == *was)
    }
}

impl Client {
    /// The static statement of a request, compiled on its connection.
    #[inline]
    pub(super) fn compile<V: Variable>(&mut self, request: &Request<'_, V>) -> Result<(Transfer<'_>, &Compiled)> {
        let index: usize = self.connection(request.database, request.flags)?;
        let Connection { id, engine, statements, .. } = &mut self.connections[index];
        engine.set_char_is_varchar(request.flags.has(Flags::V6));
        let entry: &mut Option<Box<Compiled>> = statements.entry(request.statement);
        let compiled: Box<Compiled> = match entry.take().filter(|compiled| compiled.fits(request.binds)) {
            Some(compiled) => compiled,
            None => {
                let text: EcoString = (request.text)()?;
                (self.last, self.parses) = (Some((text.clone(), None)), self.parses + 1);
                Box::new(Compiled::new(engine, text, request.binds, Numbering::ByName)?)
            }
        };
        let compiled: &Compiled = entry.insert(compiled);
        self.last = Some((compiled.text.clone(), Some(compiled.statement.kind())));
        let (binds, row, cursors) = (&mut self.binds, &mut self.row, &mut self.cursors);
        Ok((Transfer { connection: *id, engine, binds, row, cursors }, compiled))
    }

    pub(super) fn run_static<V: Variable>(&mut self, request: &mut Request<'_, V>, report: &mut Report) -> Result<()> {
        let (mut transfer, compiled) = self.compile(request)?;
        transfer.run(compiled, request, report)
    }
}

impl Transfer<'_> {
    pub fn run<V: Variable>(
        &mut self,
        compiled: &Compiled,
        request: &mut Request<'_, V>,
        report: &mut Report,
    ) -> Result<()> {
        match compiled.statement.kind() {
            StatementKind::Query => self.select(compiled, request, report),
            StatementKind::Insert | StatementKind::Update | StatementKind::Delete | StatementKind::Merge => {
                self.change(compiled, request, report)
            }
            StatementKind::Block | StatementKind::Call if compiled.repeats => {
                let turns: usize = extent(request.binds.iter(), request.count, false)?;
                (0..turns).try_for_each(|turn: usize| self.block(compiled, request, turn, report))
            }
            StatementKind::Block | StatementKind::Call => self.block(compiled, request, 0, report),
            _ => {
                self.read_set(compiled, request.binds, report)?;
                let outcome = self.engine.execute(&compiled.statement, self.binds)?;
                report.has_compile_errors = !outcome.compile_errors.is_empty();
                Ok(())
            }
        }
    }
}
