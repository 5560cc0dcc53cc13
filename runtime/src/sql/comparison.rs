//! Comparisons and sort keys, written so that the database can use its indexes.

use endexec_lang::catalog::Column;
use endexec_lang::context::Context;
use endexec_lang::error::Result;
use endexec_lang::tree::{Comparison, Expr, ExprKind, Fitting, Order, Padded, Quantifier};
use endexec_lang::types::{Family, Type};
use endexec_lang::value::{Value, constrain};
use endexec_lang::with_stack;

use super::column::Storage;
use super::expr::joined;
use super::{Lowerer, has_subquery};
use crate::db::physical::ROWID_COLUMN;

/// The comparison that holds with its operands exchanged.
pub(super) fn mirrored(comparison: Comparison) -> Comparison {
    match comparison {
        Comparison::Less => Comparison::Greater,
        Comparison::LessOrEqual => Comparison::GreaterOrEqual,
        Comparison::Greater => Comparison::Less,
        Comparison::GreaterOrEqual => Comparison::LessOrEqual,
        same => same,
    }
}

/// Text with the trailing blanks that an equal value in a CHAR column has. What is too long has none.
pub fn with_blanks(value: Value, column: &Type, context: &Context) -> Value {
    let Some(text) = value.as_text() else { return value };
    let trimmed: Value = Value::Text(text.trim_end_matches(' ').into());
    constrain(trimmed.clone(), column, context).unwrap_or(trimmed)
}

impl Lowerer<'_, '_> {
    /// The form of a value in which equal values are the same.
    pub(super) fn key(&mut self, expr: &Expr, padded: Padded) -> Result<String> {
        let sql: String = self.expr(expr)?;
        Ok(match expr.ty.family() {
            Family::Text if padded => format!("rtrim({sql}, ' ')"),
            Family::TimestampTz if self.is_sqlite() => format!("substr({sql}, 1, 8)"),
            _ => sql,
        })
    }

    /// Makes text sort by its code points, whatever the server's locale.
    pub(super) fn collated(&self, sql: String, ty: &Type) -> String {
        if self.is_sqlite() || ty.family() != Family::Text { sql } else { format!("({sql} COLLATE \"C\")") }
    }

    /// A key of ORDER BY. Saying nothing of NULLs, where there are none, lets SQLite use any index.
    pub(super) fn order(&mut self, order: &Order, key: Option<String>, nullable: bool) -> Result<String> {
        let key: String = match key.or_else(|| self.comparable_as_stored(&order.value)) {
            Some(key) => key,
            None if let ExprKind::Locator(id) = order.value.kind => format!("t{id}.{ROWID_COLUMN}"),
            None => self.key(&order.value, false).map(|key: String| self.collated(key, &order.value.ty))?,
        };
        let nulls: &str = match order.nulls_first {
            _ if !nullable => "",
            true => " NULLS FIRST",
            false => " NULLS LAST",
        };
        Ok(format!("{key}{}{nulls}", if order.descending { " DESC" } else { "" }))
    }

    /// Whether the expression is a CHAR column that holds its blanks.
    fn has_blanks(&self, expr: &Expr) -> bool {
        matches!(expr.ty, Type::Char(Some(_))) && self.stored(expr).is_some_and(|(column, _)| column.foreign.is_none())
    }

    /// A value in the form that the CHAR column has, if the engine can bring it there.
    fn padded_for(&mut self, column: &Expr, value: &Expr) -> Result<Option<Expr>> {
        Ok(match value.as_constant() {
            _ if !self.has_blanks(column) => None,
            _ if self.has_blanks(value) => (value.ty == column.ty).then(|| value.clone()),
            Some(known) => {
                let padded: Value = with_blanks(known.clone(), &column.ty, self.to.context);
                Some(Expr::constant(padded, column.ty.clone(), value.span))
            }
            None => self.is_parameter(value)?.then(|| value.clone().fit(Fitting::Blanks, column.ty.clone())),
        })
    }

    pub(super) fn compare(
        &mut self,
        comparison: Comparison,
        padded: Padded,
        left: &Expr,
        right: &Expr,
    ) -> Result<String> {
        for (comparison, column, value) in [(comparison, left, right), (mirrored(comparison), right, left)] {
            if padded && let Some(value) = self.padded_for(column, value)? {
                return self.compare(comparison, false, column, &value);
            }
        }
        let (a, mut b): (String, String) = (self.key(left, padded)?, self.key(right, padded)?);
        if !matches!(comparison, Comparison::Equal | Comparison::NotEqual) {
            b = self.collated(b, &right.ty);
        }
        Ok(format!("({a} {} {b})", comparison.symbol()))
    }

    pub(super) fn in_list(&mut self, subject: &Expr, padded: Padded, list: &[Expr]) -> Result<String> {
        if padded {
            let fitted = list.iter().map(|item: &Expr| self.padded_for(subject, item));
            if let Some(fitted) = fitted.collect::<Result<Option<Vec<Expr>>>>()? {
                return self.in_list(subject, false, &fitted);
            }
        }
        let items: Vec<String> = list.iter().map(|item: &Expr| self.key(item, padded)).collect::<Result<_>>()?;
        Ok(format!("({} IN ({}))", self.key(subject, padded)?, items.join(", ")))
    }

    /// A condition in a place where NULL is as good as false.
    pub(super) fn condition(&mut self, expr: &Expr) -> Result<String> {
        if self.is_parameter(expr)? {
            return self.expr(expr);
        }
        with_stack(|| match &expr.kind {
            ExprKind::And(parts) => self.conditionally(|this| this.conditions(parts)),
            ExprKind::Or(parts) => {
                let parts: Vec<String> =
                    self.conditionally(|this| parts.iter().map(|part| this.condition(part)).collect())?;
                Ok(joined(&parts, " OR "))
            }
            ExprKind::Compare(comparison, padded, pair) => {
                for (comparison, column, value) in
                    [(*comparison, &pair[0], &pair[1]), (mirrored(*comparison), &pair[1], &pair[0])]
                {
                    if let Some(sql) = self.indexed(comparison, *padded, column, value)? {
                        return Ok(sql);
                    }
                }
                self.expr(expr)
            }
            ExprKind::Builtin(builtin, operands) if builtin.name == "LIKE" && self.is_sqlite() => {
                let test: String = self.expr(expr)?;
                Ok(self.like_range(operands)?.map_or(test.clone(), |range: String| format!("({range} AND {test})")))
            }
            // The other side is never empty, so an empty value is in no list, as NULL would not be.
            ExprKind::Quantified(test)
                if (test.comparison, test.quantifier) == (Comparison::Equal, Quantifier::Any) =>
            {
                let outer: usize = self.computed.len();
                let plain = |(value, _, padded): &(Expr, Expr, Padded)| {
                    let (column, name): (&Column, String) = self.stored(value).filter(|_| !padded)?;
                    (Storage::of(column) == Storage::Text).then(|| (value.clone(), name))
                };
                let mut correlated: bool = false;
                let names: Vec<(Expr, String)> = test.pairs.iter().filter_map(plain).collect();
                test.query.each_expr(&mut |inner: &Expr| {
                    inner.walk(&mut |part: &Expr| {
                        correlated |= names.iter().any(|(value, _)| value.kind == part.kind);
                        true
                    });
                });
                self.computed.extend(names.into_iter().filter(|_| !correlated));
                let sql: Result<String> = self.expr(expr);
                self.computed.truncate(outer);
                sql
            }
            ExprKind::InList(subject, padded, list) if self.is_wrapped(subject) => {
                let equal = |item: &Expr| {
                    let pair: Box<[Expr; 2]> = Box::new([(**subject).clone(), item.clone()]);
                    Expr::condition(ExprKind::Compare(Comparison::Equal, *padded, pair), expr.span)
                };
                self.condition(&Expr::condition(ExprKind::Or(list.iter().map(equal).collect()), expr.span))
            }
            _ => self.expr(expr),
        })
    }

    pub(super) fn conditions(&mut self, all: &[Expr]) -> Result<String> {
        let parts: Vec<String> = all.iter().map(|part: &Expr| self.condition(part)).collect::<Result<_>>()?;
        Ok(if parts.is_empty() { "true".into() } else { joined(&parts, " AND ") })
    }

    /// The range of a column's values that start as a pattern does. SQLite cannot see it through our own LIKE.
    fn like_range(&mut self, operands: &[Expr]) -> Result<Option<String>> {
        let [subject, pattern] = operands else { return Ok(None) };
        let Some((_, name)) = self.stored(subject) else { return Ok(None) };
        let start: String = match pattern.as_constant().map(Value::as_text) {
            Some(Some(text)) if !text.starts_with(['%', '_']) => {
                self.literal(&Value::text(text.split(['%', '_']).next().unwrap_or(text)), &pattern.ty)?
            }
            None if self.is_parameter(pattern)? => {
                let sql: String = self.expr(pattern)?;
                format!("substr({sql}, 1, min(instr({sql} || '%', '%'), instr({sql} || '_', '_')) - 1)")
            }
            _ => return Ok(None),
        };
        Ok(Some(format!("{name} >= {start} AND {name} < {start} || CAST(x'ff' AS text)")))
    }

    /// Whether the expression is something stored whose usual form hides it from its index.
    fn is_wrapped(&self, expr: &Expr) -> bool {
        matches!(expr.kind, ExprKind::RowId(_))
            || self.stored(expr).is_some_and(|(column, _)| Storage::of(column) != Storage::Canonical)
    }

    /// A comparison with a column, as it is stored, on its left.
    fn indexed(
        &mut self,
        comparison: Comparison,
        padded: Padded,
        column: &Expr,
        value: &Expr,
    ) -> Result<Option<String>> {
        if matches!(column.kind, ExprKind::RowId(_) | ExprKind::Locator(_)) {
            return self.row_test(comparison, column, value);
        }
        let Some((storage, name)) = self.stored(column).map(|(column, name)| (Storage::of(column), name)) else {
            return Ok(None);
        };
        let (equal, sign): (bool, &str) = (comparison == Comparison::Equal, comparison.symbol());
        if let Some((_, other)) = self.stored(value).filter(|(other, _)| Storage::of(other) == storage) {
            return Ok(match storage {
                Storage::Integer | Storage::Day => Some(format!("({name} {sign} {other})")),
                Storage::Text if equal => Some(format!("({name} = {other} AND {name} <> '')")),
                Storage::Padded if equal && padded => Some(format!("({name} = {other})")),
                _ => None,
            });
        }
        let repeatable: bool = !has_subquery(value) && self.linker.is_steady(value)?;
        let whole: Option<i64> = value.as_constant().and_then(Value::as_number).and_then(|known| known.to_i64());
        Ok(Some(match (storage, whole) {
            (Storage::Day, _) => format!("({name} {sign} {})", self.expr(value)?),
            (Storage::Text, _) if equal => format!("({name} = {})", self.expr(value)?),
            (Storage::Padded, _) if equal && padded => format!("({name} = {}::bpchar)", self.expr(value)?),
            (Storage::Padded, _) if equal && repeatable => {
                format!(
                    "({name} = {}::bpchar AND {})",
                    self.expr(value)?,
                    self.compare(comparison, padded, column, value)?
                )
            }
            (Storage::Integer, Some(whole)) => format!("({name} {sign} {whole})"),
            (Storage::Integer, _) if repeatable && comparison != Comparison::NotEqual => {
                integer_test(&name, comparison, &self.expr(value)?)
            }
            _ => return Ok(None),
        }))
    }
}

/// Compares an integer column with a numeric value. The index narrows the rows by the nearest integer.
pub(super) fn integer_test(column: &str, comparison: Comparison, value: &str) -> String {
    let near: &str = match comparison {
        Comparison::Less | Comparison::LessOrEqual => "<=",
        Comparison::Greater | Comparison::GreaterOrEqual => ">=",
        _ => "=",
    };
    let nearest: String = format!("least(greatest({value}, {}), {})::bigint", i64::MIN, i64::MAX);
    format!("({column} {near} {nearest} AND {column} {} {value})", comparison.symbol())
}
