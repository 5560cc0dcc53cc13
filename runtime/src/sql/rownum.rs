//! ROWNUM. A row gets its number only once it passes WHERE, so a condition on it is a limit on the number of rows.

use endexec_lang::builtins;
use endexec_lang::error::{Error, Result};
use endexec_lang::tree::{Comparison, Expr, ExprKind, Operator, Pseudo, Select, SourceId};
use endexec_lang::types::Type;

use super::comparison::mirrored;
use super::stage::{Rows, own_sources, used_columns};
use super::{Lowerer, has_subquery, reads_rows};
use crate::db::failure::internal;

const UNLIMITED: i64 = i64::MAX / 2;

pub(super) fn is_rownum(expr: &Expr, select: SourceId) -> bool {
    matches!(expr.kind, ExprKind::Pseudo(Pseudo::RowNum, id, _) if id == select)
}

pub(super) fn uses_rownum(expr: &Expr, select: SourceId) -> bool {
    expr.any(&mut |part: &Expr| is_rownum(part, select))
}

fn call(name: &str, arguments: Vec<Expr>) -> Result<Expr> {
    let (builtin, span) = (builtins::find(name).ok_or_else(|| internal("a function is missing"))?, arguments[0].span);
    Ok(Expr::new(ExprKind::Builtin(builtin, arguments), Type::NUMBER, span))
}

/// A count as LIMIT and OFFSET take it: whole, not NULL and not negative.
pub(super) fn row_count(count: Expr) -> Result<Expr> {
    let whole: Option<i64> = count.as_constant().and_then(|value| value.as_number()?.to_i64());
    let [zero, most]: [Expr; 2] = [0, UNLIMITED].map(|bound: i64| Expr::integer(bound, count.span));
    if whole.is_some_and(|whole: i64| whole >= 0) {
        return Ok(count);
    }
    let known: Expr = Expr::new(ExprKind::Coalesce(vec![count, zero.clone()]), Type::NUMBER, zero.span);
    call("LEAST", vec![call("GREATEST", vec![known, zero])?, most])
}

/// How many rows pass before the first that fails. With `upper`, the condition must fail for all later ones too.
fn passing(condition: &Expr, select: &Select, upper: bool) -> Result<Expr> {
    let number = |value: i64| Expr::integer(value, condition.span);
    let all_if = |test: Expr| test.choose(number(UNLIMITED), Some(number(0)));
    let refusal = || Error::unsupported("a condition on ROWNUM that is not a limit on the number of rows");
    let each =
        |parts: &[Expr], upper: bool| parts.iter().map(|part| passing(part, select, upper)).collect::<Result<_>>();
    let (comparison, bound): (Comparison, Expr) = match &condition.kind {
        _ if !reads_rows(condition) => return Ok(all_if(condition.clone())),
        ExprKind::And(parts) => return call("LEAST", each(parts, upper)?),
        ExprKind::Or(parts) => return call("GREATEST", each(parts, true)?),
        ExprKind::Compare(comparison, _, pair) if is_rownum(&pair[0], select.id) => (*comparison, pair[1].clone()),
        ExprKind::Compare(comparison, _, pair) if is_rownum(&pair[1], select.id) => {
            (mirrored(*comparison), pair[0].clone())
        }
        _ => return Err(refusal()),
    };
    if !bound.sources_among(&own_sources(select)).is_empty() {
        return Err(refusal());
    }
    let whole: Option<i64> = bound.as_constant().and_then(|value| value.as_number()?.to_i64());
    row_count(match (comparison, whole) {
        (Comparison::LessOrEqual, _) | (Comparison::Equal, Some(1)) => bound,
        (Comparison::Less, Some(whole)) => number(whole.saturating_sub(1)),
        (Comparison::Less, None) => call("CEIL", vec![bound])?.apply(Operator::Subtract, number(1)),
        _ if upper => return Err(refusal()),
        (Comparison::Equal, _) => bound.compare(comparison, number(1)).choose(number(1), None),
        (Comparison::NotEqual, Some(whole @ 1..)) => number(whole - 1),
        (Comparison::NotEqual, _) => return Err(refusal()),
        _ => all_if(number(1).compare(comparison, bound)),
    })
}

impl Lowerer<'_, '_> {
    /// Applies WHERE, and numbers the rows that it leaves if anything uses their numbers.
    pub(super) fn filtered(&mut self, mut rows: Rows, select: &Select) -> Result<Rows> {
        let (limits, plain): (Vec<Expr>, Vec<Expr>) =
            select.filter.iter().cloned().partition(|condition: &Expr| uses_rownum(condition, select.id));
        if !plain.is_empty() {
            rows.text += &format!(" WHERE {}", self.conditions(&plain)?);
        }
        if !limits.is_empty() {
            let mut counts: Vec<Expr> =
                limits.iter().map(|limit| passing(limit, select, false)).collect::<Result<_>>()?;
            let count: Expr = if counts.len() == 1 { counts.swap_remove(0) } else { call("LEAST", counts)? };
            if self.is_sqlite() && reads_rows(&count) && !has_subquery(&count) {
                return Err(self.refusal("comparing ROWNUM with a column of an outer query"));
            }
            rows.limit = Some(self.integer(&count, "bigint")?);
        }
        let (numbers, mut columns): (Vec<Expr>, Vec<Expr>) =
            used_columns(select).into_iter().partition(|column: &Expr| is_rownum(column, select.id));
        let is_last: bool =
            select.is_plain() && select.order_by.is_empty() && select.offset.is_none() && select.limit.is_none();
        // PostgreSQL locks no rows in a SELECT that numbers them.
        if (rows.limit.is_some() && !is_last) || !(numbers.is_empty() || rows.lock.is_empty()) {
            rows = self.stage(rows, &columns)?;
        }
        let Some(number) = numbers.into_iter().next() else { return Ok(rows) };
        let order: String = rows.order.as_ref().map_or_else(String::new, |key: &String| format!("ORDER BY {key}"));
        self.computed.push((number.clone(), self.number(&format!("row_number() OVER ({order})"))));
        columns.push(number);
        self.stage(rows, &columns)
    }
}
