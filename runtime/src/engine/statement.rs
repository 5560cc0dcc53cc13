//! Statements that have been checked, and how they follow the catalog and the types of their binds.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use endexec_lang::Name;
use endexec_lang::check::{BindUse, Checked};
use endexec_lang::error::{Error, Result};
use endexec_lang::syntax::ast::{self, ObjectKind};
use endexec_lang::syntax::{Numbering, Parsed, parse_statement};
use endexec_lang::tree::{self, Code, Control, Signature, Sql};
use endexec_lang::types::{Family, Field, Type};
use endexec_lang::value::Value;

use super::Engine;
use super::data::PlanSlot;
use super::plsql::Unit;

/// How many texts a session remembers, and how many sets of bind types a statement does.
const CACHED_TEXTS: usize = 512;
const CACHED_TYPINGS: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StatementKind {
    Query,
    Insert,
    Update,
    Delete,
    Merge,
    Block,
    Call,
    Commit,
    Rollback,
    Control,
    Definition,
}

/// A statement that is kept is not parsed again until the catalog or a setting changes.
#[derive(Clone)]
pub struct Statement(Arc<Shared>);

struct Shared {
    text: Arc<str>,
    numbering: Numbering,
    kind: StatementKind,
    names: Vec<Name>,
    /// One for each bind. Those that are unknown follow the values.
    types: Vec<Type>,
    binds: Vec<BindUse>,
    columns: Vec<Field>,
    programs: Mutex<Vec<Arc<Program>>>,
}

/// A statement as compiled for one epoch and one set of bind types.
pub(super) struct Program {
    epoch: u64,
    types: Vec<Type>,
    pub binds: Vec<BindUse>,
    pub work: Work,
}

pub(super) enum Work {
    Sql(Box<Sql>, PlanSlot),
    Block(Arc<Unit>),
    Control(Control),
    /// It is checked each time that it runs.
    Definition(Arc<str>),
}

#[derive(Default)]
pub(super) struct Cache(HashMap<Arc<str>, Vec<Statement>>);

fn kind_of(statement: &ast::Statement) -> StatementKind {
    match statement {
        ast::Statement::Query(_) => StatementKind::Query,
        ast::Statement::Dml(dml) => match dml.kind {
            ast::DmlKind::Insert(_) | ast::DmlKind::MultiInsert(_) => StatementKind::Insert,
            ast::DmlKind::Update(..) => StatementKind::Update,
            ast::DmlKind::Delete(..) => StatementKind::Delete,
            ast::DmlKind::Merge(_) => StatementKind::Merge,
        },
        ast::Statement::Block(_) => StatementKind::Block,
        ast::Statement::Call(..) => StatementKind::Call,
        ast::Statement::Control(ast::Control::Commit) => StatementKind::Commit,
        ast::Statement::Control(ast::Control::Rollback) => StatementKind::Rollback,
        ast::Statement::Control(_) | ast::Statement::Invalid => StatementKind::Control,
        ast::Statement::Ddl(_) => StatementKind::Definition,
    }
}

impl Statement {
    #[inline]
    pub fn kind(&self) -> StatementKind {
        self.0.kind
    }

    pub fn bind_names(&self) -> &[Name] {
        &self.0.names
    }

    #[inline]
    pub fn binds(&self) -> &[BindUse] {
        &self.0.binds
    }

    /// Those of a query, as they were when it was prepared.
    #[inline]
    pub fn columns(&self) -> &[Field] {
        &self.0.columns
    }

    /// The type that a bind has when it has this value.
    fn type_for(&self, index: usize, value: &Value) -> Type {
        match (&self.0.types[index], value.family()) {
            (Type::Unknown, Family::Any | Family::Record) if self.0.binds[index].writes => Type::VARCHAR,
            (Type::Unknown, Family::Any | Family::Record) => Type::Null,
            (Type::Unknown, family) => Type::of_family(family),
            (declared, _) => declared.clone(),
        }
    }
}

impl Engine {
    /// Checks a statement. Each name is one bind, and binds without a type take that of their value at each run.
    pub fn prepare(&mut self, text: &str, bind_types: &[Type]) -> Result<Statement> {
        self.prepare_as(text, Numbering::ByName, bind_types)
    }

    pub fn prepare_as(&mut self, text: &str, numbering: Numbering, bind_types: &[Type]) -> Result<Statement> {
        let typed = |index: usize| bind_types.get(index).unwrap_or(&Type::Unknown);
        let same = |known: &&Statement| {
            known.0.numbering == numbering && known.0.types.iter().enumerate().all(|(index, ty)| ty == typed(index))
        };
        self.follow_catalog()?;
        if let Some(known) = self.statements.0.get(text).and_then(|all: &Vec<Statement>| all.iter().find(same)) {
            let programs = known.0.programs.lock().unwrap_or_else(PoisonError::into_inner);
            if programs.first().is_some_and(|program| program.epoch == self.epoch && program.types == known.0.types) {
                return Ok(known.clone());
            }
        }
        let (text, parsed): (Arc<str>, Parsed) = (text.into(), parse_statement(text, numbering));
        let types: Vec<Type> = (0..parsed.binds.len()).map(typed).cloned().collect();
        let (program, columns): (Program, Vec<Field>) = self.compile(&text, &parsed, types.clone())?;
        let statement = Statement(Arc::new(Shared {
            text: text.clone(),
            numbering,
            kind: kind_of(&parsed.statement),
            names: parsed.binds.into_iter().map(|bind| bind.name).collect(),
            types,
            binds: program.binds.clone(),
            columns,
            programs: Mutex::new(vec![Arc::new(program)]),
        }));
        if self.statements.0.len() >= CACHED_TEXTS {
            self.statements.0.clear();
        }
        let all: &mut Vec<Statement> = self.statements.0.entry(text).or_default();
        all.retain(|known: &Statement| !same(&known));
        all.truncate(CACHED_TYPINGS);
        all.push(statement.clone());
        Ok(statement)
    }

    /// The statement as it must run with these binds.
    #[inline]
    pub(super) fn program(&mut self, statement: &Statement, binds: &[Value]) -> Result<Arc<Program>> {
        let Shared { types, programs, names, .. } = &*statement.0;
        if binds.len() != types.len() {
            return Err(match names.get(binds.len()) {
                Some(name) => Error::new(1008, format!("the bind :{name} has no value")),
                None => Error::new(1006, format!("the statement has {} binds, not {}", types.len(), binds.len())),
            });
        }
        self.follow_catalog()?;
        let fits = |program: &&Arc<Program>| {
            let agrees = |at: usize| {
                !matches!(types[at], Type::Unknown) || program.types[at] == statement.type_for(at, &binds[at])
            };
            program.epoch == self.epoch && (0..types.len()).all(agrees)
        };
        let known: Option<Arc<Program>> =
            programs.lock().unwrap_or_else(PoisonError::into_inner).iter().find(fits).cloned();
        known.map_or_else(|| self.compile_again(statement, binds), Ok)
    }

    #[cold]
    fn compile_again(&mut self, statement: &Statement, binds: &[Value]) -> Result<Arc<Program>> {
        let Shared { text, numbering, programs, .. } = &*statement.0;
        let types: Vec<Type> = binds.iter().enumerate().map(|(at, value)| statement.type_for(at, value)).collect();
        let program: Arc<Program> = Arc::new(self.compile(text, &parse_statement(text, *numbering), types)?.0);
        let mut programs = programs.lock().unwrap_or_else(PoisonError::into_inner);
        programs.retain(|known: &Arc<Program>| known.epoch == self.epoch);
        programs.truncate(CACHED_TYPINGS);
        programs.push(program.clone());
        Ok(program)
    }

    /// What is missing may be what another session has just made, so a faulty statement gets a second look.
    fn compile(&mut self, text: &Arc<str>, parsed: &Parsed, types: Vec<Type>) -> Result<(Program, Vec<Field>)> {
        if let ast::Statement::Ddl(_) = parsed.statement {
            if !parsed.binds.is_empty() && kind_of_unit(parsed).is_none() {
                return Err(Error::new(1027, "DDL cannot have binds"));
            }
            let (binds, work) = (vec![BindUse::default(); types.len()], Work::Definition(text.clone()));
            return Ok((Program { epoch: self.epoch, types, binds, work }, Vec::new()));
        }
        match self.check(text, parsed, &types) {
            Err(_) if self.connection.database.refresh()? && self.follow_catalog()? => self.check(text, parsed, &types),
            compiled => compiled,
        }
    }

    fn check(&mut self, text: &str, parsed: &Parsed, types: &[Type]) -> Result<(Program, Vec<Field>)> {
        let is_block: bool = match parsed.statement {
            ast::Statement::Invalid => {
                parsed.diagnostics.first().is_some_and(|fault| fault.code.id.starts_with("PLS-"))
            }
            _ => matches!(parsed.statement, ast::Statement::Block(_)),
        };
        let checked: Checked = self.checker.check(&mut self.connection.database, text, parsed, types);
        if let Some(error) =
            checked.failure.clone().or_else(|| Some(checked.first_error()?.to_error(is_block.then_some(text))))
        {
            return Err(error);
        }
        let work: Work = match checked.statement {
            tree::Statement::Sql(sql) => Work::Sql(sql, PlanSlot::default()),
            tree::Statement::Block(code) => {
                self.require_valid_callees(&code)?;
                Work::Block(Unit::of_block(code, is_block))
            }
            tree::Statement::Control(control) => Work::Control(control),
            tree::Statement::Definition(_) | tree::Statement::Invalid => {
                return Err(Error::new(900, "this is not a statement"));
            }
        };
        let program = Program { epoch: self.epoch, types: types.to_vec(), binds: checked.binds, work };
        Ok((program, checked.columns.unwrap_or_default()))
    }

    /// A block that calls a faulty procedure or function does not compile. A package fails only when it is used.
    fn require_valid_callees(&mut self, code: &Code) -> Result<()> {
        for unit in
            code.routines.iter().flat_map(|routine| &routine.callees).filter_map(|callee: &Arc<Signature>| callee.unit)
        {
            if self.checker.stored(unit).kind != ObjectKind::Package
                && let Err(cause) = self.linker().unit(unit)
            {
                let mut error: Error = Error::new(6550, "the block calls faulty code:");
                error.push_line(format!("PLS-00905: {}", cause.message()));
                cause.trace().iter().for_each(|line: &String| error.push_line(line));
                return Err(if cause.number() == 4063 { error } else { cause });
            }
        }
        Ok(())
    }
}

fn kind_of_unit(parsed: &Parsed) -> Option<ObjectKind> {
    let ast::Statement::Ddl(ddl) = &parsed.statement else { return None };
    if let ast::DdlKind::CreateUnit(unit, _) = &ddl.kind { Some(unit.kind()) } else { None }
}
