//! Lowering without a database, for `endexec translate` and `endexec report`.

use endexec_lang::catalog::{Catalog, Change, Object};
use endexec_lang::check::{Checked, Checker};
use endexec_lang::context::Context;
use endexec_lang::diagnostic::Span;
use endexec_lang::error::Result;
use endexec_lang::syntax::ast::ObjectKind;
use endexec_lang::tree::{Code, Expr, ExprKind, Sql, Statement, Stmt, StmtKind};
use endexec_lang::types::Type;
use endexec_lang::value::Value;

use super::library::{Library, Linker};
use super::plan::{Plan, Planner};
use super::{Destination, Lowered, plpgsql};
use crate::db::{self, Dialect};

/// Each piece is the database's text, or the refusal that running it gives, with its place in the statement.
pub struct Translation {
    pub pieces: Vec<(Span, Result<String>)>,
}

fn statements_of(code: &Code) -> Vec<&Sql> {
    let mut found: Vec<&Sql> = Vec::new();
    for block in code.routines.iter().flat_map(|routine| &routine.body) {
        block.walk(&mut |statement: &Stmt| {
            found.extend(if let StmtKind::Sql(sql, _) = &statement.kind { Some(&**sql) } else { None });
            statement.each_expr(&mut |expr: &Expr| {
                found.extend(if let ExprKind::Open(sql) = &expr.kind { Some(&**sql) } else { None })
            });
        });
    }
    found.sort_by_key(|sql: &&Sql| sql.span.start);
    found
}

fn has_unknown_types(sql: &Sql) -> bool {
    let mut unknown: bool = false;
    sql.body.each_expr(&mut |expr: &Expr| {
        expr.walk(&mut |part: &Expr| {
            unknown |= part.ty == Type::Unknown;
            true
        });
    });
    unknown
}

/// A comment that says what a parameter stands for.
fn describe(index: usize, value: &Expr) -> String {
    let meaning: String = match &value.kind {
        ExprKind::Constant(Value::Null) => "NULL".into(),
        ExprKind::Constant(Value::Number(number)) => number.to_string(),
        ExprKind::Constant(Value::Text(text)) => format!("'{}'", text.as_str().replace(char::is_control, " ")),
        _ => "computed by the program".into(),
    };
    format!("-- ${} is {meaning}\n", index + 1)
}

fn text_of(plan: Plan) -> String {
    let script = |statement: &Lowered| {
        let db::Sql { routines, text, .. } = statement.prepared.sql();
        let legend: String =
            statement.parameters.iter().enumerate().map(|(index, one)| describe(index, &one.value)).collect();
        routines.iter().map(|(_, script)| script.as_str()).chain([legend.as_str(), text]).collect::<String>()
    };
    let scripts: Vec<String> = plan.statements().into_iter().map(script).collect();
    if scripts.is_empty() { "-- The runtime computes this without the database".into() } else { scripts.join(";\n") }
}

/// Leaves out what cannot be judged, because the statement is faulty or the schema does not show all that it uses.
pub fn translate(checker: &mut Checker, catalog: &mut dyn Catalog, checked: &Checked, dialect: Dialect) -> Translation {
    let mut pieces: Vec<(Span, Result<String>)> = Vec::new();
    if checked.first_error().is_some() {
        return Translation { pieces };
    }
    let context = Context { in_sql: true, ..Context::default() };
    let to = Destination { dialect, context: &context, helpers: "" };
    let linker: &mut Linker = &mut Linker { library: &mut Library::default(), checker, catalog };
    let mut statements: Vec<&Sql> = match &checked.statement {
        Statement::Sql(sql) => vec![sql],
        Statement::Block(code) => statements_of(code),
        Statement::Definition(definition) => definition.code.iter().flat_map(statements_of).collect(),
        Statement::Control(_) | Statement::Invalid => Vec::new(),
    };
    if let Statement::Definition(definition) = &checked.statement {
        for change in definition.changes.iter().filter(|_| !checked.facts.incomplete) {
            let script: Option<Result<String>> = match change {
                Change::Put(Object::Table(table)) => Some(db::create_table(to, table)),
                Change::Put(Object::Unit(unit)) if unit.kind == ObjectKind::Trigger && dialect == Dialect::Postgres => {
                    plpgsql::trigger(to, linker, unit)
                        .transpose()
                        .inspect(|_| statements.clear())
                        .map(|one| one.and_then(|one| one.fault.map_or(Ok(one.script), Err)))
                }
                _ => None,
            };
            pieces.extend(script.map(|script: Result<String>| (Span::default(), script)));
        }
    }
    for sql in statements {
        let text: Result<String> = Planner { to, linker, failed: &[] }.plan(&sql.body).map(text_of);
        pieces.extend((text.is_ok() || !has_unknown_types(sql)).then_some((sql.span, text)));
    }
    pieces.retain(|(_, text)| text.as_ref().err().is_none_or(|error| error.number() == 3001));
    Translation { pieces }
}
