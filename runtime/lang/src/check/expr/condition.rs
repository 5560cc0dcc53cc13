//! Comparisons and other conditions.

use crate::check::pass::Pass;
use crate::diagnostic::{Diagnostic, Span, codes};
use crate::syntax::ast::{self, Candidates, ExprKind as Syntax};
use crate::tree::{Comparison, Expr, ExprKind, MultisetOperator, Padded, Quantified, Quantifier, SourceId};
use crate::types::{CollectionKind, Type};
use crate::value::Value;

/// The values of `(a, b)`, or the one value.
fn row_of(expr: &ast::Expr) -> &[ast::Expr] {
    match &expr.kind {
        Syntax::Row(values) if matches!(&values[..], [ast::Expr { kind: Syntax::Row(_), .. }]) => row_of(&values[0]),
        Syntax::Row(values) => values,
        _ => std::slice::from_ref(expr),
    }
}

pub(super) fn is_padded(a: &Type, b: &Type) -> Padded {
    matches!((a, b), (Type::Char(_), Type::Char(_)))
}

impl Pass<'_> {
    pub(in crate::check) fn condition(&mut self, expr: &ast::Expr) -> Expr {
        let checked: Expr = self.expr(expr);
        match checked.ty {
            Type::Boolean | Type::Unknown => checked,
            _ if self.in_sql() => self.error(&codes::NOT_A_CONDITION, expr.span, "a condition is needed here"),
            _ => self.convert(checked, &Type::Boolean),
        }
    }

    pub(super) fn conditions(&mut self, exprs: &[ast::Expr]) -> Vec<Expr> {
        exprs.iter().map(|expr: &ast::Expr| self.condition(expr)).collect()
    }

    pub(super) fn disjunction(&mut self, parts: &[ast::Expr], span: Span) -> Expr {
        let marks: usize = self.sql.outer_marks.len();
        let parts: Vec<Expr> = self.conditions(parts);
        let mut sources: Vec<SourceId> = Vec::new();
        let marked = |part: &Expr| self.sql.outer_marks[marks..].iter().any(|(_, at)| part.span.contains(*at));
        let all_marked: bool = parts.iter().all(marked);
        sources.extend(self.sql.outer_marks[marks..].iter().map(|(source, _)| *source));
        if !sources.is_empty() && !all_marked {
            self.sql.outer_marks.truncate(marks);
            self.error(&codes::BAD_OUTER_JOIN, span, "`(+)` cannot stand on one side of OR");
        }
        Expr::condition(ExprKind::Or(parts), span)
    }

    /// Converts two values to the type in which they are compared.
    pub(in crate::check) fn comparable(&mut self, left: Expr, right: Expr, span: Span) -> (Expr, Expr, Padded) {
        let (ty, padded): (Type, Padded) = (Self::compared_as(&left.ty, &right.ty), is_padded(&left.ty, &right.ty));
        let fits = |side: &Expr| side.ty.is_scalar() && super::convert::distance(&side.ty, &ty).is_some();
        if !fits(&left) || !fits(&right) {
            if left.ty != Type::Unknown && right.ty != Type::Unknown {
                let message: String = format!("{} and {} cannot be compared", left.ty, right.ty);
                self.error(self.either(&codes::INCONSISTENT_TYPES, &codes::WRONG_ARGUMENTS), span, message);
            }
            return (Expr::invalid(left.span), Expr::invalid(right.span), false);
        }
        (self.convert(left, &ty), self.convert(right, &ty), padded)
    }

    pub(in crate::check) fn compared(&mut self, comparison: Comparison, left: Expr, right: Expr, span: Span) -> Expr {
        let nested = |side: &Expr| matches!(&side.ty, Type::Collection(ty) if ty.kind == CollectionKind::Nested);
        if nested(&left) && matches!(comparison, Comparison::Equal | Comparison::NotEqual) {
            let equal: Expr = self.multiset(MultisetOperator::Equal, vec![left, right], span);
            return if comparison == Comparison::Equal { equal } else { equal.negated() };
        }
        let (left, right, padded): (Expr, Expr, Padded) = self.comparable(left, right, span);
        Expr::condition(ExprKind::Compare(comparison, padded, Box::new([left, right])), span)
    }

    pub(super) fn comparison(
        &mut self,
        comparison: Comparison,
        left: &ast::Expr,
        right: &ast::Expr,
        span: Span,
    ) -> Expr {
        if matches!(left.kind, Syntax::Row(_)) {
            if !matches!(comparison, Comparison::Equal | Comparison::NotEqual) {
                return self.error(&codes::NOT_A_CONDITION, span, "lists can only be compared with `=` and `<>`");
            }
            let values: Vec<Expr> = self.exprs(row_of(left));
            let others: Vec<Expr> = match &right.kind {
                Syntax::Subquery(query) => self.subquery_values(query, values.len()),
                _ => self.exprs(row_of(right)),
            };
            let equal: Expr = self.rows_equal(&values, others, right.span);
            return if comparison == Comparison::Equal { equal } else { equal.negated() };
        }
        let is_null = |side: &ast::Expr| match &side.kind {
            Syntax::Text(text) => text.is_empty(),
            kind => matches!(kind, Syntax::Null),
        };
        if is_null(left) || is_null(right) {
            let test: &str = if comparison == Comparison::Equal { "IS NULL" } else { "IS NOT NULL" };
            let warning = Diagnostic::warning(&codes::NULL_COMPARISON, span, "a comparison with NULL is never true");
            self.report(warning.help(format!("write `{test}`; an empty string is NULL too")));
        }
        let (left, right): (Expr, Expr) = (self.expr(left), self.expr(right));
        self.compared(comparison, left, right, span)
    }

    fn rows_equal(&mut self, values: &[Expr], others: Vec<Expr>, span: Span) -> Expr {
        if !self.same_count(others.len(), values.len(), span) {
            return Expr::invalid(span);
        }
        let pairs = values.iter().cloned().zip(others);
        let tests: Vec<Expr> =
            pairs.map(|(value, other)| self.compared(Comparison::Equal, value, other, span)).collect();
        Expr::condition(ExprKind::And(tests), span)
    }

    /// Reports if the number of values is not the number of places for them.
    pub(in crate::check) fn same_count(&mut self, values: usize, places: usize, span: Span) -> bool {
        if values != places {
            let code = if values > places { &codes::TOO_MANY_VALUES } else { &codes::NOT_ENOUGH_VALUES };
            let count = |count: usize| if count == 1 { "1 value".to_owned() } else { format!("{count} values") };
            self.error(code, span, format!("{} given where {places} must be", count(values)));
        }
        values == places
    }

    pub(super) fn between(&mut self, [value, low, high]: &[ast::Expr; 3], span: Span) -> Expr {
        let (value, low, high): (Expr, Expr, Expr) = (self.expr(value), self.expr(low), self.expr(high));
        let above: Expr = self.compared(Comparison::GreaterOrEqual, value.clone(), low, value.span.to(span));
        let below: Expr = self.compared(Comparison::LessOrEqual, value, high, span);
        Expr::condition(ExprKind::And(vec![above, below]), span)
    }

    pub(super) fn null_test(&mut self, operand: &ast::Expr, span: Span) -> Expr {
        let operand: Expr = self.expr(operand);
        if operand.ty.as_row().is_some() {
            return self.error(&codes::WRONG_ARGUMENTS, span, "a record cannot be tested for NULL; test a field");
        }
        Expr { span, ..operand.is_null() }
    }

    pub(super) fn quantified(
        &mut self,
        comparison: Comparison,
        quantifier: Quantifier,
        left: &ast::Expr,
        candidates: &Candidates,
        span: Span,
    ) -> Expr {
        let mut values: Vec<Expr> = self.exprs(row_of(left));
        let list: &[ast::Expr] = match candidates {
            Candidates::List(list) => list,
            Candidates::Query(query) => return self.against_query(comparison, quantifier, values, query, span),
        };
        let mut tests: Vec<Expr> = Vec::new();
        if values.len() > 1 {
            for row in list {
                let others: Vec<Expr> = self.exprs(row_of(row));
                let equal: Expr = self.rows_equal(&values, others, row.span);
                tests.push(if comparison == Comparison::Equal { equal } else { equal.negated() });
            }
        } else {
            let (value, mut items): (Expr, Vec<Expr>) = (values.swap_remove(0), self.exprs(list));
            let padded: Padded = items.iter().any(|item: &Expr| is_padded(&value.ty, &item.ty));
            let alike = |item: &Expr| {
                let same: bool = Self::compared_as(&value.ty, &item.ty).family() == value.ty.family();
                same && (is_padded(&value.ty, &item.ty) == padded || item.as_constant().is_some_and(Value::is_null))
            };
            let is_in: bool = (comparison, quantifier) == (Comparison::Equal, Quantifier::Any);
            if is_in && items.len() > 1 && value.ty.is_scalar() && items.iter().all(alike) {
                items = items.into_iter().map(|item: Expr| self.convert(item, &value.ty)).collect();
                return Expr::condition(ExprKind::InList(Box::new(value), padded, items), span);
            }
            tests.extend(items.into_iter().map(|item: Expr| self.compared(comparison, value.clone(), item, span)));
        }
        match (tests.len(), quantifier) {
            (1, _) => tests.swap_remove(0),
            (_, Quantifier::Any) => Expr::condition(ExprKind::Or(tests), span),
            (_, Quantifier::All) => Expr::condition(ExprKind::And(tests), span),
        }
    }

    fn against_query(
        &mut self,
        comparison: Comparison,
        quantifier: Quantifier,
        values: Vec<Expr>,
        syntax: &ast::Query,
        span: Span,
    ) -> Expr {
        let Some((query, known)) = self.subquery(syntax) else { return Expr::invalid(span) };
        if !known || !self.same_count(query.columns.len(), values.len(), syntax.span) {
            return Expr::invalid(span);
        }
        let negated: bool = (comparison, quantifier) == (Comparison::NotEqual, Quantifier::All);
        let (comparison, quantifier) =
            if negated { (Comparison::Equal, Quantifier::Any) } else { (comparison, quantifier) };
        if values.len() > 1 && (comparison, quantifier) != (Comparison::Equal, Quantifier::Any) {
            return self.refuse(span, "comparisons of a list with a subquery other than IN and NOT IN");
        }
        let source: SourceId = self.sql.new_id();
        let pair = |(index, value): (usize, Expr)| {
            self.comparable(value, Expr::column(source, index, &query.columns[index], syntax.span), span)
        };
        let pairs: Vec<(Expr, Expr, Padded)> = values.into_iter().enumerate().map(pair).collect();
        let test = Quantified { comparison, quantifier, pairs, source, query };
        let test: Expr = Expr::condition(ExprKind::Quantified(Box::new(test)), span);
        if negated { test.negated() } else { test }
    }
}
