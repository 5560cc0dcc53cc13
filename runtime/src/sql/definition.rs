//! The expressions in a table's definition, which the database keeps.

use std::sync::Arc;

use endexec_lang::builtins::postgres::HELPER_STEM;
use endexec_lang::catalog::{Schema, Table};
use endexec_lang::check::{Checker, DEFINED_TABLE};
use endexec_lang::error::Result;
use endexec_lang::tree::Expr;

use super::library::{Library, Linker};
use super::{Binding, Destination, Lowerer};
use crate::db::Dialect;

#[derive(Clone, Copy)]
pub enum Role {
    Check,
    IndexKey,
    /// That of the column at this position.
    Default(usize),
}

/// Calls the helper that an index may use in place of PostgreSQL's `to_char`. Every second piece is in quotes.
fn immutable(sql: &str, helpers: &str) -> String {
    let helper: String = format!("{helpers}{HELPER_STEM}to_char(");
    let piece =
        |(at, piece): (usize, &str)| if at % 2 == 0 { piece.replace("to_char(", &helper) } else { piece.into() };
    sql.split('\'').enumerate().map(piece).collect::<Vec<String>>().join("'")
}

/// Gives nothing for a default that only the engine can compute.
pub fn lower_definition(to: Destination, table: &Table, text: &str, role: Role) -> Result<Option<String>> {
    let (mut library, mut checker, mut catalog) = (Library::default(), Checker::default(), Schema::default());
    let column: Option<usize> = if let Role::Default(position) = role { Some(position) } else { None };
    let lowered: Result<String> = checker.definition(table, text, column).and_then(|expr: Expr| {
        let mut linker = Linker { library: &mut library, checker: &mut checker, catalog: &mut catalog };
        let mut lowerer: Lowerer = Lowerer::new(to, &mut linker, Binding::Inline);
        lowerer.sources.insert(DEFINED_TABLE, (Arc::new(table.clone()), String::new()));
        let sql: String = lowerer.expr(&expr)?;
        Ok(if matches!(role, Role::IndexKey) && to.dialect == Dialect::Postgres {
            immutable(&sql, to.helpers)
        } else {
            sql
        })
    });
    if column.is_some() { Ok(lowered.ok()) } else { lowered.map(Some) }
}
