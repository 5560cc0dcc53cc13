//! DDL.

use endexec_lang::catalog::{Catalog, Change, Namespace, Object};
use endexec_lang::check::{Checked, Linked};
use endexec_lang::diagnostic::Diagnostic;
use endexec_lang::error::{Error, Result};
use endexec_lang::syntax::ast::{self, DdlKind, ObjectName};
use endexec_lang::syntax::{Numbering, Parsed, parse_statement};
use endexec_lang::tree::{self, Definition, Sql, SqlBody, UnitId};

use super::data::{Inside, PlanSlot};
use super::{Engine, Found, Outcome};

/// An error in stored code, at its place in the text that created it.
#[derive(Clone, Debug)]
pub struct CompileError {
    pub line: u32,
    pub column: u32,
    pub text: String,
}

fn compile_errors(diagnostics: &[Diagnostic], text: &str) -> Vec<CompileError> {
    let error = |diagnostic: &Diagnostic| {
        let (line, column): (usize, usize) = diagnostic.position(text);
        CompileError { line: line as u32, column: column as u32, text: diagnostic.listing() }
    };
    diagnostics.iter().filter(|diagnostic: &&Diagnostic| diagnostic.is_error()).map(error).collect()
}

impl Engine {
    /// A statement whose syntax is right commits what came before it, whether or not it then succeeds.
    pub(super) fn define(&mut self, text: &str) -> Result<Outcome> {
        self.require_own_transaction()?;
        let parsed: Parsed = parse_statement(text, Numbering::ByName);
        let ast::Statement::Ddl(ddl) = &parsed.statement else { return Err(Error::new(900, "this is not DDL")) };
        if let Some(fault) = parsed.diagnostics.first().filter(|_| !matches!(ddl.kind, DdlKind::CreateUnit(..))) {
            return Err(fault.to_error(None));
        }
        self.commit()?;
        self.database().refresh()?;
        self.follow_catalog()?;
        let checked: Checked = self.checker.check(&mut self.connection.database, text, &parsed, &[]);
        let fault: Option<Error> = checked.first_error().map(|diagnostic: &Diagnostic| diagnostic.to_error(None));
        let definition: Definition = match (checked.failure, checked.statement) {
            (Some(failure), _) => return Err(failure),
            (None, tree::Statement::Definition(definition)) if fault.is_none() || definition.tolerates_errors => {
                *definition
            }
            _ => return Err(fault.unwrap_or_else(|| Error::new(900, "this is not DDL"))),
        };
        let rows: u64 = self.apply(definition)?;
        let compile_errors: Vec<CompileError> = match ddl.kind {
            DdlKind::Compile(_) => self.errors_of(&ddl.name)?,
            _ => compile_errors(&checked.diagnostics, text),
        };
        Ok(Outcome { rows, compile_errors })
    }

    /// Gives the number of rows that a new table got from its query.
    fn apply(&mut self, definition: Definition) -> Result<u64> {
        let Definition { mut changes, fill, populate, guards, .. } = definition;
        for (query, error) in guards {
            let sql = Sql { id: 0, body: SqlBody::Query(query), span: Default::default() };
            if self.first_row(&sql, &PlanSlot::default(), &mut Vec::new())? != Found::None {
                return Err(error);
            }
        }
        for (name, default) in &fill {
            let value = self.as_sql(Inside::Change, true, |engine: &mut Engine| engine.eval(default))?;
            for change in &mut changes {
                if let Change::Alter { old, new, fill, .. } = change
                    && old.column(name).is_none()
                    && new.column(name).is_some()
                {
                    fill.push((name.clone(), value.clone()));
                }
            }
        }
        self.require_lowerable(&changes)?;
        self.change_catalog(&changes)?;
        let Some(sql) = populate else { return Ok(0) };
        let filled: Result<u64> =
            self.change(&sql, &PlanSlot::default(), None).and_then(|rows| self.commit().map(|()| rows));
        if filled.is_err() {
            let undo =
                |change: Change| if let Change::Put(object) = change { Some(Change::Drop(object)) } else { None };
            self.change_catalog(&changes.into_iter().rev().filter_map(undo).collect::<Vec<Change>>())?;
        }
        filled
    }

    fn change_catalog(&mut self, changes: &[Change]) -> Result<()> {
        self.connection.database.set_guarded(false);
        if !changes.is_empty() {
            self.connection.database.apply(changes, &self.context)?;
        }
        self.follow_catalog()?;
        self.update_server_triggers(changes)
    }

    /// The errors of a stored unit as it is now, with those of its body if it is a package.
    fn errors_of(&mut self, name: &ObjectName) -> Result<Vec<CompileError>> {
        for namespace in [Namespace::Main, Namespace::Triggers] {
            if let Some(Object::Unit(unit)) =
                self.connection.database.find(namespace, name.owner.as_deref(), &name.name)?
            {
                let id: UnitId = self.checker.unit_id(&unit);
                let linked: Linked = self.checker.link(&mut self.connection.database, id)?;
                return Ok(compile_errors(&linked.errors, &linked.source.statement()));
            }
        }
        Ok(Vec::new())
    }
}
