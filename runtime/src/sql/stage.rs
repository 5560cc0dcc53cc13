//! Stages: subqueries that finish one step of a SELECT, so that the next step sees its results as columns.

use endexec_lang::builtins::postgres::type_name;
use endexec_lang::error::Result;
use endexec_lang::tree::{Expr, Relation, Select, SourceId};
use endexec_lang::types::Type;

use super::Lowerer;

/// The rows of a SELECT so far.
#[derive(Default)]
pub(super) struct Rows {
    /// From FROM to HAVING.
    pub text: String,
    /// The order that the rows have unless ORDER BY gives another.
    pub order: Option<String>,
    pub limit: Option<String>,
    pub lock: String,
}

impl Rows {
    pub fn from(text: String) -> Rows {
        Rows { text: format!("FROM {text}"), ..Rows::default() }
    }
}

/// Adds the outermost parts of `exprs` that pass the test, those in subqueries too, once each.
pub(super) fn collect<'e>(
    exprs: impl IntoIterator<Item = &'e Expr>,
    found: &mut Vec<Expr>,
    test: &dyn Fn(&Expr) -> bool,
) {
    for expr in exprs {
        expr.walk(&mut |part: &Expr| {
            let passes: bool = test(part);
            if passes && found.iter().all(|known: &Expr| known.kind != part.kind) {
                found.push(part.clone());
            }
            !passes
        });
    }
}

/// The ids that the columns and pseudocolumns of a SELECT have.
pub(super) fn own_sources(select: &Select) -> Vec<SourceId> {
    let mut ids: Vec<SourceId> = Relation::source_ids(&select.from);
    ids.push(select.id);
    ids
}

/// What is computed from the rows that WHERE leaves.
pub(super) fn after_filter(select: &Select) -> impl Iterator<Item = &Expr> {
    select.results().chain(select.groups.iter().flat_map(|groups| &groups.keys))
}

/// The columns and pseudocolumns that are used after WHERE.
pub(super) fn used_columns(select: &Select) -> Vec<Expr> {
    let (own, mut found): (Vec<SourceId>, Vec<Expr>) = (own_sources(select), Vec::new());
    collect(after_filter(select), &mut found, &|part: &Expr| part.source().is_some_and(|id| own.contains(&id)));
    found
}

/// A select list with numbered names.
pub(super) fn named(values: &[String], prefix: char) -> String {
    let items: Vec<String> = values.iter().enumerate().map(|(at, value)| format!("{value} AS {prefix}{at}")).collect();
    if items.is_empty() { format!("1 AS {prefix}0") } else { items.join(", ") }
}

impl Lowerer<'_, '_> {
    pub(super) fn stage_name(&mut self) -> String {
        self.stages += 1;
        format!("s{}", self.stages)
    }

    /// Makes the expressions stand for the numbered columns of `name`.
    pub(super) fn bind_to(&mut self, name: &str, exprs: &[Expr]) {
        self.computed.extend(exprs.iter().enumerate().map(|(at, expr)| (expr.clone(), format!("{name}.k{at}"))));
    }

    /// Ends a step, and carries these values into the next.
    pub(super) fn stage(&mut self, rows: Rows, carried: &[Expr]) -> Result<Rows> {
        let mut values: Vec<String> = self.exprs(carried)?;
        let name: String = self.stage_name();
        let order: Option<String> = rows.order.as_ref().map(|_| format!("{name}.k{}", values.len()));
        values.extend(rows.order.clone());
        let sorted: String =
            rows.order.filter(|_| rows.limit.is_some()).map_or_else(String::new, |key| format!(" ORDER BY {key}"));
        let limit: String = rows.limit.map_or_else(String::new, |limit: String| format!(" LIMIT {limit}"));
        self.bind_to(&name, carried);
        let text: String =
            format!("(SELECT {} {}{sorted}{limit}{}) AS {name}", named(&values, 'k'), rows.text, rows.lock);
        Ok(Rows { order, ..Rows::from(text) })
    }

    /// PostgreSQL wants the very same type in some places, without length or precision.
    pub(super) fn canonical(&self, sql: String, ty: &Type) -> String {
        if self.is_sqlite() { sql } else { self.collated(format!("({sql})::{}", type_name(ty.family())), ty) }
    }
}
