//! ORDER BY, OFFSET and FETCH FIRST.

use super::{Clause, Columns, Visible};
use crate::Name;
use crate::check::pass::Pass;
use crate::diagnostic::{Span, codes};
use crate::syntax::ast;
use crate::tree::*;
use crate::types::{Field, Type};

impl Order {
    /// NULLs are the greatest values unless the item says otherwise.
    pub(in crate::check) fn of(value: Expr, item: &ast::OrderItem) -> Order {
        Order { value, descending: item.descending, nulls_first: item.nulls_first.unwrap_or(item.descending) }
    }
}

impl Pass<'_> {
    pub(super) fn order_by(&mut self, syntax: &ast::Query, names: &[Name], known: bool, select: &mut Select) {
        if syntax.order_by.is_empty() {
            return;
        }
        self.block().clause = Clause::Result;
        self.block().aliases = names.iter().cloned().zip(select.items.iter().cloned()).collect();
        let mut orders: Vec<Order> = Vec::with_capacity(syntax.order_by.len());
        for item in &syntax.order_by {
            let span: Span = item.value.span;
            let mut named = names
                .iter()
                .zip(&select.items)
                .filter(|(name, _)| item.value.as_name().is_some_and(|own| own.name == **name));
            let ambiguous: bool = named.next().is_some_and(|(_, first)| named.any(|(_, other)| other != first));
            let value: Expr = match &item.value.kind {
                ast::ExprKind::Number(digits) => {
                    match digits.parse::<usize>().ok().and_then(|at| select.items.get(at.checked_sub(1)?)) {
                        _ if !known => Expr::invalid(span),
                        Some(value) => value.clone(),
                        None => {
                            self.error(&codes::BAD_ORDER_ITEM, span, format!("the select list has no item {digits}"))
                        }
                    }
                }
                _ if ambiguous => self.numbered(&codes::AMBIGUOUS_COLUMN, 960, span, "several items have this name"),
                _ => self.sql_value(&item.value),
            };
            orders.push(Order::of(value, item));
        }
        self.block().aliases.clear();
        match &mut select.hierarchy {
            Some(hierarchy) if syntax.siblings => hierarchy.siblings = orders,
            None if syntax.siblings => {
                drop(self.error(&codes::NEEDS_CONNECT_BY, syntax.span, "SIBLINGS needs CONNECT BY"))
            }
            _ => select.order_by = orders,
        }
    }

    /// Sorts and limits the result of a set operation.
    pub(super) fn sorted_set(&mut self, query: Query, known: bool, syntax: &ast::Query) -> Query {
        let (mut select, columns): (Select, Vec<Field>) = self.select_from(query, syntax.span);
        let names: Vec<Name> = columns.iter().map(|column: &Field| column.name.clone()).collect();
        self.in_block(select.id, |pass: &mut Self| {
            if !known {
                pass.block().tables.push(Visible {
                    id: select.id,
                    name: None,
                    columns: Columns::Unknown,
                    span: syntax.span,
                });
            }
            pass.order_by(syntax, &names, known, &mut select);
            Query::of(pass.limit(select, syntax), columns)
        })
    }

    /// Moves the keys of a SELECT DISTINCT into a query around it, unless each is one of its items.
    pub(super) fn sort_after_distinct(&mut self, mut select: Select, known: bool) -> Select {
        if !select.distinct || !known || select.order_by.iter().all(|order: &Order| select.items.contains(&order.value))
        {
            return select;
        }
        let sources: Vec<SourceId> = Relation::source_ids(&select.from);
        let (mut orders, items): (Vec<Order>, Vec<Expr>) = (std::mem::take(&mut select.order_by), select.items.clone());
        let (outer, _) = self.select_from(Query::unnamed(select), orders[0].value.span);
        for Order { value, .. } in &mut orders {
            value.replace(&mut |part: &Expr| {
                items.iter().position(|item| item == part).map(|at| outer.items[at].clone())
            });
            if !value.sources_among(&sources).is_empty() {
                self.error(
                    &codes::NOT_SELECTED,
                    value.span,
                    "with DISTINCT, a sort key must be among the selected values",
                );
            }
        }
        Select { order_by: orders, ..outer }
    }

    pub(super) fn limit(&mut self, mut select: Select, syntax: &ast::Query) -> Select {
        let (tables, span): (Vec<Visible>, Span) = (std::mem::take(&mut self.block().tables), syntax.span);
        self.block().clause = Clause::Other;
        let offset: Option<Expr> = syntax.offset.as_ref().map(|offset| self.expr_as(offset, &Type::NUMBER));
        let count = |fetch: &ast::FetchFirst| {
            fetch.count.as_ref().map_or(Expr::integer(1, span), |count| self.expr_as(count, &Type::NUMBER))
        };
        let count: Option<Expr> = syntax.fetch.as_ref().map(count);
        self.block().tables = tables;
        if let (Some(lock), true) = (&syntax.for_update, offset.is_some() || count.is_some()) {
            self.numbered(
                &codes::BAD_FOR_UPDATE,
                2014,
                lock.span,
                "FOR UPDATE cannot be combined with OFFSET or FETCH",
            );
        }
        match (&syntax.fetch, count) {
            (Some(fetch), Some(count)) if fetch.percent || fetch.with_ties => {
                self.limit_by_rank(select, fetch, offset, count)
            }
            (_, count) => {
                (select.offset, select.limit) = (offset, count);
                select
            }
        }
    }

    /// PERCENT and WITH TIES become conditions on analytic functions.
    fn limit_by_rank(
        &mut self,
        mut select: Select,
        fetch: &ast::FetchFirst,
        offset: Option<Expr>,
        mut count: Expr,
    ) -> Select {
        let (span, width): (Span, usize) = (count.span, select.items.len());
        let mut order_by: Vec<Order> = std::mem::take(&mut select.order_by);
        if select.distinct {
            let items: Vec<Expr> = select.items.clone();
            select = self.select_from(Query::unnamed(select), span).0;
            for order in &mut order_by {
                order.value.replace(&mut |part: &Expr| {
                    items.iter().position(|item| item == part).map(|at| select.items[at].clone())
                });
            }
        }
        let analytic = |function: AggregateFunction, order_by: Vec<Order>| {
            let window: Option<Window> = Some(Window { order_by, ..Window::default() });
            let aggregate =
                Aggregate { function, arguments: Vec::new(), distinct: false, within_group: Vec::new(), window };
            Expr::new(ExprKind::Aggregate(Box::new(aggregate)), Type::NUMBER, span)
        };
        let ranking = if fetch.with_ties && !order_by.is_empty() {
            AggregateFunction::Rank
        } else {
            AggregateFunction::RowNumber
        };
        select.items.push(analytic(AggregateFunction::RowNumber, order_by.clone()));
        select.items.extend([analytic(ranking, order_by), analytic(AggregateFunction::Count, Vec::new())]);
        let mut outer: Select = self.select_from(Query::unnamed(select), span).0;
        let [position, rank, total] = [0, 1, 2].map(|extra: usize| outer.items[width + extra].clone());
        outer.items.truncate(width);
        if fetch.percent {
            let share: Expr = total.apply(Operator::Multiply, count).apply(Operator::Divide, Expr::integer(100, span));
            count = self.builtin("CEIL", vec![share], span);
        }
        if let Some(offset) = offset {
            outer.filter.push(position.clone().compare(Comparison::Greater, offset.clone()));
            count = count.apply(Operator::Add, offset);
        }
        outer.filter.push(rank.compare(Comparison::LessOrEqual, count));
        outer.order_by.push(Order { value: position, descending: false, nulls_first: false });
        outer
    }
}
