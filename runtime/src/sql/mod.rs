//! Lowers the typed tree to each database's SQL, and decides what the engine does around it.
//!
//! Nothing here runs a statement. What depends on no row is left to the engine, and travels as a parameter.

mod aggregate;
pub mod asking;
mod column;
mod comparison;
mod definition;
mod dml;
mod expr;
mod grouping;
mod hierarchy;
pub mod library;
pub mod plan;
pub mod plpgsql;
mod query;
mod recursion;
mod relation;
pub mod rowid;
mod rownum;
pub mod rows;
pub mod split;
mod stage;
mod subquery;
pub mod translate;

use std::collections::HashMap;
use std::sync::Arc;

use endexec_lang::Name;
use endexec_lang::builtins::Purity;
use endexec_lang::builtins::postgres::HELPER_STEM;
use endexec_lang::catalog::{Column, Table};
use endexec_lang::context::Context;
use endexec_lang::error::{Error, Result};
use endexec_lang::tree::{Expr, ExprKind, SourceId};
use endexec_lang::types::Family;

use asking::Questions;
pub use comparison::with_blanks;
pub use definition::{Role, lower_definition};
use library::Linker;

use crate::db::{self, Dialect, Prepared, SqlKind};

/// The database that SQL is written for, and the session that will run it.
#[derive(Clone, Copy)]
pub struct Destination<'a> {
    pub dialect: Dialect,
    pub context: &'a Context,
    /// What stands before the name of a helper function on PostgreSQL.
    pub helpers: &'a str,
}

/// A value that the engine computes before the statement runs.
#[derive(Debug)]
pub struct Parameter {
    pub value: Expr,
    pub family: Family,
    /// Whether the statement can succeed without it. If it then fails, the statement is lowered again with the error.
    pub conditional: bool,
}

#[derive(Debug)]
pub struct Lowered {
    pub prepared: Prepared,
    pub parameters: Vec<Parameter>,
    /// The tables that it reads or writes.
    pub tables: Vec<Name>,
    pub questions: Option<Questions>,
}

/// Which parts of a statement become parameters.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Binding {
    /// Those that have one value for all rows.
    Steady,
    /// All that read no row, in a statement that has one row.
    Once,
    /// The same, where each parameter is an array.
    Arrays,
    /// None: the text is stored in the database.
    Inline,
}

/// Writes one statement.
struct Lowerer<'a, 'l> {
    to: Destination<'a>,
    linker: &'a mut Linker<'l>,
    binding: Binding,
    parameters: Vec<Parameter>,
    /// Parameters whose values cannot be computed, each with its error.
    failed: &'a [(Expr, Error)],
    /// Whether the expression being written may never be evaluated.
    conditional: bool,
    /// Whether PostgreSQL advances the sequences.
    server_sequences: bool,
    /// The tables in the statement, each with what stands before its columns.
    sources: HashMap<SourceId, (Arc<Table>, String)>,
    /// The SELECTs that stand in a FROM clause, each with the id that it has there.
    derived: HashMap<SourceId, SourceId>,
    /// Their columns that are a table's, in a type that is not canonical, each with its name as it is stored.
    passed: HashMap<(SourceId, usize), (Column, String)>,
    /// Expressions that an inner stage of the current query has computed, with their names. Later ones come first.
    computed: Vec<(Expr, String)>,
    stages: usize,
    /// The name and the definition of each PostgreSQL function that the text calls, callees first.
    routines: Vec<(String, String)>,
    questions: Option<Questions>,
    /// How often it has tried to ask.
    attempts: usize,
    /// The table that the statement writes.
    changing: Option<Name>,
    /// Set while stored code is lowered.
    scope: Option<Box<plpgsql::Scope>>,
}

/// Whether this part, apart from its operands, needs the rows of a statement.
fn is_row_part(expr: &Expr) -> bool {
    expr.source().is_some()
        || expr.query().is_some()
        || matches!(expr.kind, ExprKind::Aggregate(_) | ExprKind::Grouping(_))
}

fn reads_rows(expr: &Expr) -> bool {
    expr.any(&mut is_row_part)
}

fn has_subquery(expr: &Expr) -> bool {
    expr.any(&mut |part: &Expr| part.query().is_some())
}

impl<'a, 'l> Lowerer<'a, 'l> {
    fn new(to: Destination<'a>, linker: &'a mut Linker<'l>, binding: Binding) -> Self {
        Lowerer {
            to,
            linker,
            binding,
            parameters: Vec::new(),
            failed: &[],
            conditional: false,
            server_sequences: binding == Binding::Inline,
            sources: HashMap::new(),
            derived: HashMap::new(),
            passed: HashMap::new(),
            computed: Vec::new(),
            stages: 0,
            routines: Vec::new(),
            questions: None,
            attempts: 0,
            changing: None,
            scope: None,
        }
    }

    fn is_sqlite(&self) -> bool {
        self.to.dialect == Dialect::Sqlite
    }

    fn refusal(&self, what: impl std::fmt::Display) -> Error {
        let database: &str = if self.is_sqlite() { "the embedded database" } else { "PostgreSQL" };
        Error::unsupported(format_args!("{what} on {database}"))
    }

    /// Whether the engine computes the expression.
    fn is_parameter(&mut self, expr: &Expr) -> Result<bool> {
        let advances = |part: &Expr| matches!(part.kind, ExprKind::Sequence(_, true));
        Ok(match self.binding {
            Binding::Inline => false,
            _ if reads_rows(expr) || (self.server_sequences && expr.any(&mut { advances })) => false,
            Binding::Steady => self.linker.is_steady(expr)?,
            Binding::Once | Binding::Arrays => true,
        })
    }

    fn parameter(&mut self, value: &Expr) -> Result<String> {
        let family: Family = match value.ty.family() {
            Family::Any | Family::Collection => Family::Text,
            Family::Record | Family::Cursor => return Err(self.refusal(format_args!("a value of {} in SQL", value.ty))),
            family => family,
        };
        if let Some((_, error)) = self.failed.iter().find(|(failed, _)| failed == value) {
            return Ok(self.raise(error, family));
        }
        // PostgreSQL takes two expressions for the same, as GROUP BY needs, only if they have the same parameters.
        let varies = |part: &Expr| match &part.kind {
            ExprKind::Builtin(builtin, _) => builtin.purity == Purity::Volatile,
            kind => self.binding != Binding::Steady && matches!(kind, ExprKind::Call(_)),
        };
        let shared: bool = !value.any(&mut { varies });
        let known: Option<usize> = self.parameters.iter().position(|known| shared && known.value == *value);
        let index: usize = known.unwrap_or_else(|| {
            self.parameters.push(Parameter { value: value.clone(), family, conditional: true });
            self.parameters.len() - 1
        });
        self.parameters[index].conditional &= self.conditional && value.root_slot().is_none();
        Ok(match (self.to.dialect, self.binding) {
            (Dialect::Sqlite, _) => format!("?{}", index + 1),
            (_, Binding::Arrays) => format!("p{}", index + 1),
            _ => format!("${}", index + 1),
        })
    }

    /// Writes something that is evaluated only for some rows, or for none.
    fn conditionally<T>(&mut self, write: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let outer: bool = std::mem::replace(&mut self.conditional, true);
        let written: Result<T> = write(self);
        self.conditional = outer;
        written
    }

    fn finish(self, text: String, kind: SqlKind, columns: &[Expr], rest: db::Sql) -> Lowered {
        let mut tables: Vec<Arc<Table>> = self.sources.into_values().map(|(table, _)| table).collect();
        tables.sort_by(|a, b| a.name.cmp(&b.name));
        tables.dedup();
        let sql = db::Sql {
            uses_helpers: text.contains(HELPER_STEM),
            text,
            kind,
            params: self.parameters.iter().map(|parameter: &Parameter| parameter.family).collect(),
            columns: columns.iter().map(|column: &Expr| column.ty.family()).collect(),
            temporary_tables: tables.iter().filter(|table| table.temporary.is_some()).cloned().collect(),
            routines: self.routines,
            ..rest
        };
        let tables: Vec<Name> = tables.iter().map(|table| table.name.clone()).collect();
        Lowered { prepared: Prepared::new(sql), parameters: self.parameters, tables, questions: self.questions }
    }
}
