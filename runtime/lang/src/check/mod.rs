//! Name and type checking: turns a syntax tree into a typed tree, against a catalog.

mod ddl;
mod expr;
mod pass;
mod plsql;
mod scope;
mod sql;
mod type_name;

use std::collections::HashMap;
use std::sync::Arc;

use crate::Name;
use crate::catalog::{Catalog, StoredUnit, Table};
use crate::diagnostic::{Diagnostic, Span};
use crate::error::Error;
use crate::syntax::{Parsed, ast};
use crate::tree::{Code, Expr, SourceId, Statement, UnitId};
use crate::types::{Field, Type};
use pass::Pass;
use plsql::UnitEntry;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    /// CHAR means VARCHAR2, as under DBMS=V6.
    pub char_is_varchar: bool,
    /// Lengths that name no unit count characters, as under NLS_LENGTH_SEMANTICS=CHAR.
    pub char_semantics: bool,
    /// DDL may refer to objects that do not exist yet, and stored code is defined without being checked.
    pub loading_schema: bool,
}

/// Checks statements, and remembers the stored units that they use. It serves one state of one catalog.
#[derive(Default)]
pub struct Checker {
    pub options: Options,
    units: Vec<UnitEntry>,
    unit_ids: HashMap<(Name, Name), UnitId>,
}

#[derive(Debug)]
pub struct Checked {
    /// Those of the parser too.
    pub diagnostics: Vec<Diagnostic>,
    pub statement: Statement,
    pub binds: Vec<BindUse>,
    /// The columns of a query, unless the schema does not show how many there are.
    pub columns: Option<Vec<Field>>,
    pub facts: Facts,
    /// Set if the catalog could not be read.
    pub failure: Option<Error>,
}

#[derive(Clone, Debug, Default)]
pub struct BindUse {
    pub reads: bool,
    pub writes: bool,
    /// The column that INTO assigns to it.
    pub source: Option<Field>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Operation {
    Select,
    Insert,
    Update,
    Delete,
}

/// What a statement uses.
#[derive(Clone, Debug, Default)]
pub struct Facts {
    pub tables: Vec<(Name, Operation)>,
    /// Stored routines, as `PACKAGE.NAME` or `NAME`.
    pub routines: Vec<Name>,
    /// Stored code that is called and that the catalog does not have.
    pub missing: Vec<(Name, Span)>,
    /// The texts of EXECUTE IMMEDIATE and OPEN FOR, with the value of those that are literals.
    pub dynamic: Vec<(Span, Option<String>)>,
    /// Whether the tree has gaps, because the catalog does not show all that the statement uses.
    pub incomplete: bool,
}

/// The source that the columns in [`Checker::definition`] belong to.
pub const DEFINED_TABLE: SourceId = 0;

impl Checked {
    pub fn first_error(&self) -> Option<&Diagnostic> {
        self.diagnostics.iter().find(|diagnostic: &&Diagnostic| diagnostic.is_error())
    }
}

impl Checker {
    pub fn new(options: Options) -> Checker {
        Checker { options, ..Checker::default() }
    }

    /// Binds without a type in `bind_types` are of unknown type.
    pub fn check(&mut self, catalog: &mut dyn Catalog, text: &str, parsed: &Parsed, bind_types: &[Type]) -> Checked {
        let mut pass: Pass = Pass::new(self, catalog, text);
        pass.diagnostics.extend(parsed.diagnostics.iter().chain(&parsed.refusals).cloned());
        let types = (0..parsed.binds.len()).map(|index: usize| bind_types.get(index).cloned().unwrap_or(Type::Unknown));
        pass.declare_binds(types.collect());
        let mut columns: Option<Vec<Field>> = None;
        let statement: Statement = match &parsed.statement {
            ast::Statement::Query(query) => {
                let (sql, known) = pass.query_statement(query);
                if let Some(column) = known.iter().flatten().find(|column: &&Field| !column.ty.is_scalar()) {
                    pass.refuse(query.span, format_args!("{} as a column that a program fetches", column.ty));
                }
                columns = known;
                Statement::Sql(Box::new(sql))
            }
            ast::Statement::Dml(dml) => pass.top_level_dml(dml),
            ast::Statement::Block(block) => Statement::Block(pass.anonymous_block(block)),
            ast::Statement::Call(call, into) => Statement::Block(pass.call_statement(call, into.as_deref())),
            ast::Statement::Control(control) => Statement::Control(pass.control(control)),
            ast::Statement::Ddl(ddl) => Statement::Definition(Box::new(pass.definition(ddl))),
            ast::Statement::Invalid => Statement::Invalid,
        };
        pass.finish(statement, columns)
    }

    /// Checks the text of a default, a CHECK condition or an index key of `table`.
    pub fn definition(&mut self, table: &Table, text: &str, store_in: Option<usize>) -> Result<Expr, Error> {
        let mut catalog: crate::catalog::Schema = crate::catalog::Schema::default();
        let mut pass: Pass = Pass::new(self, &mut catalog, text);
        let expr: Expr = pass.table_expression(table, text, store_in);
        match pass.diagnostics.iter().find(|diagnostic: &&Diagnostic| diagnostic.is_error()) {
            Some(diagnostic) => Err(diagnostic.to_error(None)),
            None if pass.facts.incomplete => Err(Error::unsupported(format_args!("stored objects in `{text}`"))),
            None => Ok(expr),
        }
    }

    /// Forgets what it knows of the catalog. Units that are used again get new ids, and the old ids stay valid.
    pub fn forget(&mut self) {
        let units: &mut Vec<UnitEntry> = &mut self.units;
        self.unit_ids.retain(|_, id: &mut UnitId| units[*id as usize].release());
    }

    /// The stored routine, trigger or package specification with this id.
    pub fn stored(&self, unit: UnitId) -> &Arc<StoredUnit> {
        &self.units[unit as usize].stored
    }
}

/// A stored unit, compiled whole.
#[derive(Debug)]
pub struct Linked {
    pub code: Code,
    /// The text that the errors and the code's spans refer to: a package's body, if it has one.
    pub source: Arc<StoredUnit>,
    pub errors: Vec<Diagnostic>,
}
