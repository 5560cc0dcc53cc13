//! Aggregate and analytic functions. Those that others can express are rewritten here, once for both databases.

use crate::builtins::Purity;
use crate::check::pass::Pass;
use crate::check::sql::Clause;
use crate::diagnostic::{Span, codes};
use crate::syntax::ast::{self, AggregateClauses, Arguments, Ident};
use crate::tree::AggregateFunction::{self, *};
use crate::tree::{Aggregate, Bound, Comparison, Expr, ExprKind, Fitting, Frame, Operator, Order, Window};
use crate::types::{Family, Type};
use crate::value::{Number, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    /// With or without OVER.
    Either,
    Grouped,
    Windowed,
    /// Needs ORDER BY in its window.
    Ordered,
}

/// The least and the most arguments of a function, and its form.
fn shape(name: &str) -> Option<(usize, usize, Form)> {
    Some(match name {
        "COUNT" | "SUM" | "AVG" | "MIN" | "MAX" | "ANY_VALUE" | "MEDIAN" | "PERCENTILE_CONT" | "PERCENTILE_DISC"
        | "VARIANCE" | "VAR_POP" | "VAR_SAMP" | "STDDEV" | "STDDEV_POP" | "STDDEV_SAMP" => (1, 1, Form::Either),
        "LISTAGG" => (1, 2, Form::Either),
        "GROUPING" => (1, 1, Form::Grouped),
        "GROUPING_ID" => (1, 60, Form::Grouped),
        "ROW_NUMBER" | "RANK" | "DENSE_RANK" | "CUME_DIST" | "PERCENT_RANK" => (0, 0, Form::Ordered),
        "NTILE" => (1, 1, Form::Ordered),
        "LAG" | "LEAD" => (1, 3, Form::Ordered),
        "FIRST_VALUE" | "LAST_VALUE" | "RATIO_TO_REPORT" => (1, 1, Form::Windowed),
        "NTH_VALUE" => (2, 2, Form::Windowed),
        _ => return None,
    })
}

/// The clauses of one call, from which the aggregates of a rewrite are made.
struct Template {
    distinct: bool,
    window: Option<Window>,
    span: Span,
}

impl Template {
    fn call(&self, function: AggregateFunction, arguments: Vec<Expr>, ty: Type) -> Expr {
        self.ordered(function, arguments, Vec::new(), ty)
    }

    fn ordered(&self, function: AggregateFunction, arguments: Vec<Expr>, within_group: Vec<Order>, ty: Type) -> Expr {
        let aggregate =
            Aggregate { function, arguments, distinct: self.distinct, within_group, window: self.window.clone() };
        Expr::new(ExprKind::Aggregate(Box::new(aggregate)), ty, self.span)
    }

    fn count(&self, value: Option<&Expr>) -> Expr {
        self.call(Count, value.cloned().into_iter().collect(), Type::NUMBER)
    }

    fn sum(&self, value: Expr) -> Expr {
        let ty: Type = if value.ty == Type::Unknown { Type::NUMBER } else { Type::of_family(value.ty.family()) };
        self.call(Sum, vec![value], ty)
    }

    /// The same window over its whole partition.
    fn partition(&self) -> Template {
        let partition_by: Vec<Expr> = self.window.iter().flat_map(|window| window.partition_by.clone()).collect();
        Template { distinct: false, window: Some(Window { partition_by, ..Window::default() }), span: self.span }
    }

    /// `value` where `test` is above `limit`, and `otherwise` elsewhere.
    fn above(&self, test: Expr, limit: i64, value: Expr, otherwise: Option<Expr>) -> Expr {
        test.compare(Comparison::Greater, Expr::integer(limit, self.span)).choose(value, otherwise)
    }
}

impl Pass<'_> {
    /// None if the name is not that of an aggregate or analytic function.
    pub(super) fn aggregate(&mut self, name: &Ident, arguments: &Arguments, span: Span) -> Option<Expr> {
        let (least, most, form): (usize, usize, Form) = shape(&name.name)?;
        let none: AggregateClauses = AggregateClauses::default();
        let (name, clauses): (&str, &AggregateClauses) = (&name.name, arguments.aggregate.as_deref().unwrap_or(&none));
        let (count, clause): (usize, Clause) = (arguments.list.len(), self.clause());
        let ordered: bool = clauses.over.as_ref().is_some_and(|window| !window.order_by.is_empty());
        let is_total: bool = matches!(name, "COUNT" | "SUM" | "AVG" | "MIN" | "MAX")
            && !clauses.distinct
            && clauses.keep.is_none()
            && self.sql.aggregating == 0;
        Some(match (&clauses.over, form) {
            _ if !self.in_sql() => self.sql_only(name, span),
            (None, Form::Ordered) if !clauses.within_group.is_empty() => {
                self.refuse(span, format!("{name} as an aggregate"))
            }
            _ if if clauses.star { name != "COUNT" } else { !(least..=most).contains(&count) } => {
                self.wrong_count(name, count, span)
            }
            (None, Form::Windowed | Form::Ordered) => {
                self.numbered(&codes::MISPLACED_ANALYTIC, 30484, span, format!("{name} needs an OVER clause"))
            }
            (Some(_), Form::Ordered) if !ordered => {
                self.numbered(&codes::MISPLACED_ANALYTIC, 30485, span, format!("{name} needs ORDER BY in its window"))
            }
            (Some(_), _) if clause != Clause::Result || form == Form::Grouped => {
                self.error(&codes::MISPLACED_ANALYTIC, span, "an analytic function cannot be used here")
            }
            (None, _) if clause == Clause::Returning && !is_total => {
                self.refuse(span, "aggregates in RETURNING other than a plain COUNT, SUM, AVG, MIN or MAX")
            }
            (None, _) if !matches!(clause, Clause::Result | Clause::Having | Clause::Returning) => {
                self.error(&codes::MISPLACED_AGGREGATE, span, format!("the aggregate {name} cannot be used here"))
            }
            _ => self.aggregate_call(name, arguments, clauses, span),
        })
    }

    fn aggregate_call(&mut self, name: &str, arguments: &Arguments, clauses: &AggregateClauses, span: Span) -> Expr {
        self.sql.aggregating += 1;
        let mut values: Vec<Expr> = arguments.list.iter().map(|argument| self.sql_value(&argument.value)).collect();
        let window: Option<Window> = clauses.over.as_ref().map(|window: &ast::Window| self.window(window));
        let template = Template { distinct: clauses.distinct, window, span };
        let mut order: Vec<Order> = self.orders(&clauses.within_group);
        if let Some((last, keys)) = &clauses.keep {
            let ranked: Expr = self.keeps(*last, keys, &template);
            values = vec![ranked.choose(values.pop().unwrap_or(Expr::integer(1, span)), None)];
        }
        self.sql.aggregating -= 1;
        let first: Option<Expr> = values.first().cloned();
        let own_type: Type = first.as_ref().map_or(Type::NUMBER, |value: &Expr| value.ty.clone());
        let one = || Expr::integer(1, span);
        match (name, first) {
            ("COUNT", value) => template.count(value.as_ref()),
            ("ROW_NUMBER", _) => template.call(RowNumber, values, Type::NUMBER),
            ("RANK", _) => template.call(Rank, values, Type::NUMBER),
            ("DENSE_RANK", _) => template.call(DenseRank, values, Type::NUMBER),
            ("CUME_DIST", _) => template.count(None).apply(Operator::Divide, template.partition().count(None)),
            (_, None) => {
                let (rows, before) = (template.partition().count(None), template.call(Rank, values, Type::NUMBER));
                let others: Expr = rows.clone().apply(Operator::Subtract, one());
                let share: Expr = before.apply(Operator::Subtract, one()).apply(Operator::Divide, others);
                template.above(rows, 1, share, Some(Expr::integer(0, span)))
            }
            ("MIN" | "ANY_VALUE", _) => template.call(Min, values, own_type),
            ("MAX", _) => template.call(Max, values, own_type),
            ("FIRST_VALUE" | "LAST_VALUE" | "NTH_VALUE" | "LAG" | "LEAD", _) if clauses.ignore_nulls => {
                self.ignoring_nulls(name, values, template)
            }
            ("FIRST_VALUE", _) => template.call(FirstValue, values, own_type),
            ("LAST_VALUE", _) => template.call(LastValue, values, own_type),
            ("NTILE", Some(count)) => template.call(Ntile, vec![self.convert(count, &Type::NUMBER)], Type::NUMBER),
            ("LAG" | "LEAD" | "NTH_VALUE", _) => {
                let ty: Type = if values.len() > 2 { Type::of_family(own_type.family()) } else { own_type };
                let types: [&Type; 3] = [&ty, &Type::NUMBER, &ty];
                let values: Vec<Expr> =
                    values.into_iter().zip(types).map(|(value, ty)| self.convert(value, ty)).collect();
                template.call(
                    if name == "LAG" {
                        Lag
                    } else if name == "LEAD" {
                        Lead
                    } else {
                        NthValue
                    },
                    values,
                    ty,
                )
            }
            ("LISTAGG", _) => {
                let values: Vec<Expr> = values.into_iter().map(|value| self.convert(value, &Type::VARCHAR)).collect();
                template.ordered(ListAgg, values, order, Type::VARCHAR)
            }
            ("GROUPING" | "GROUPING_ID", _) => values
                .into_iter()
                .map(|key: Expr| Expr::new(ExprKind::Grouping(Box::new(key)), Type::NUMBER, span))
                .reduce(|high, low| high.apply(Operator::Multiply, Expr::integer(2, span)).apply(Operator::Add, low))
                .unwrap_or(Expr::invalid(span)),
            ("MEDIAN", Some(value)) => self.percentile(
                &template,
                value,
                Expr::constant(Number::parse("0.5").unwrap_or(Number::ONE), Type::NUMBER, span),
            ),
            ("PERCENTILE_CONT", Some(fraction)) => match (order.pop(), order.is_empty()) {
                (Some(key), true) => {
                    let fraction: Expr = self.convert(fraction, &Type::NUMBER);
                    let fraction: Expr =
                        if key.descending { one().apply(Operator::Subtract, fraction) } else { fraction };
                    self.percentile(&template, key.value, fraction)
                }
                _ => self.error(&codes::MISSING_KEYWORD, span, "PERCENTILE_CONT needs WITHIN GROUP with one key"),
            },
            ("PERCENTILE_DISC", Some(fraction)) => match (order.pop(), order.is_empty()) {
                (Some(key), true) => self.discrete_percentile(&template, key, fraction),
                _ => self.error(&codes::MISSING_KEYWORD, span, "PERCENTILE_DISC needs WITHIN GROUP with one key"),
            },
            (_, Some(value)) => self.statistic(name, value, &template),
        }
    }

    /// IGNORE NULLS. LAG and LEAD then look through all the rows on their side.
    fn ignoring_nulls(&mut self, name: &str, values: Vec<Expr>, mut template: Template) -> Expr {
        let (span, mut values) = (template.span, values.into_iter());
        let value: Expr = values.next().unwrap_or(Expr::invalid(span));
        let distance: Option<Value> = values.next().map_or(Some(1.into()), |distance: Expr| distance.static_value());
        let Some(distance @ 1..) = distance.as_ref().and_then(Value::as_number).and_then(Number::to_i64) else {
            return self.refuse(span, "IGNORE NULLS with a distance that is not a positive literal");
        };
        if let (Some(window), "LAG" | "LEAD") = (&mut template.window, name) {
            let (start, end): (Bound<Value>, Bound<Value>) = match name {
                "LAG" => (Bound::Preceding(None), Bound::Preceding(Some(1.into()))),
                _ => (Bound::Following(Some(1.into())), Bound::Following(None)),
            };
            window.frame = Some(Frame { range: false, start, end });
        }
        let position: Expr =
            Expr::integer(if matches!(name, "LAG" | "LAST_VALUE") { -distance } else { distance }, span);
        let ty: Type = value.ty.clone();
        let found: Expr = template.call(NthKnown, vec![value, position], ty);
        match values.next() {
            Some(default) => self.coalesce(vec![found, default], true, span),
            None => found,
        }
    }

    fn percentile(&mut self, template: &Template, value: Expr, fraction: Expr) -> Expr {
        if !matches!(value.ty.family(), Family::Number | Family::Any) {
            return self.refuse(template.span, format_args!("percentiles of {}", value.ty));
        }
        template.call(Percentile, vec![value, fraction], Type::NUMBER)
    }

    /// The first value by which that fraction of the values has been passed.
    fn discrete_percentile(&mut self, template: &Template, key: Order, fraction: Expr) -> Expr {
        let Some(ranking) = self.ranking(template, vec![key.clone()]) else { return Expr::invalid(template.span) };
        let fraction: Expr = self.convert(fraction, &Type::NUMBER);
        let needed: Expr = ranking.partition().count(Some(&key.value)).apply(Operator::Multiply, fraction);
        let is_far: Expr = ranking.count(Some(&key.value)).compare(Comparison::GreaterOrEqual, needed);
        let ty: Type = key.value.ty.clone();
        template.call(if key.descending { Max } else { Min }, vec![is_far.choose(key.value, None)], ty)
    }

    /// A window in this order over the rows that an aggregate sees.
    fn ranking(&mut self, template: &Template, order_by: Vec<Order>) -> Option<Template> {
        let own: Option<Vec<Expr>> = template.window.as_ref().map(|window: &Window| window.partition_by.clone());
        let Some(partition_by) = own.or_else(|| self.group_keys()) else {
            self.refuse(template.span, "KEEP and PERCENTILE_DISC with PIVOT, ROLLUP, CUBE or GROUPING SETS");
            return None;
        };
        Some(Template {
            distinct: false,
            window: Some(Window { partition_by, order_by, frame: None }),
            span: template.span,
        })
    }

    /// The functions that are built from sums and counts.
    fn statistic(&mut self, name: &str, value: Expr, template: &Template) -> Expr {
        let span: Span = template.span;
        let floating: bool = matches!(value.ty, Type::Float | Type::Double);
        let value: Expr = if floating { value } else { self.convert(value, &Type::NUMBER) };
        let (count, sum): (Expr, Expr) = (template.count(Some(&value)), template.sum(value.clone()));
        let mut apply = |left: Expr, operator: Operator, right: Expr| self.binary(operator, left, right, false, span).0;
        match name {
            "SUM" => return sum,
            "AVG" => return apply(sum, Operator::Divide, count),
            "RATIO_TO_REPORT" => {
                let zero: Expr = apply(sum.clone(), Operator::Subtract, sum.clone());
                return sum
                    .clone()
                    .compare(Comparison::NotEqual, zero)
                    .choose(apply(value, Operator::Divide, sum), None);
            }
            _ if template.distinct => return self.refuse(span, format_args!("{name} with DISTINCT")),
            _ => {}
        }
        let squares: Expr = template.sum(apply(value.clone(), Operator::Multiply, value));
        let square: Expr = apply(sum.clone(), Operator::Multiply, sum);
        let mean_square: Expr = apply(square, Operator::Divide, count.clone());
        let spread: Expr = apply(squares, Operator::Subtract, mean_square);
        let variance: Expr = if name.ends_with("_POP") {
            apply(spread, Operator::Divide, count)
        } else {
            let others: Expr = apply(count.clone(), Operator::Subtract, Expr::integer(1, span));
            // Of a single row, VARIANCE is 0 and VAR_SAMP is NULL.
            let single: Option<Expr> = (!name.ends_with("_SAMP")).then(|| spread.clone());
            template.above(count, 1, apply(spread, Operator::Divide, others), single)
        };
        if name.starts_with("STDDEV") { self.builtin("SQRT", vec![variance], span) } else { variance }
    }

    /// The condition of `KEEP (DENSE_RANK FIRST ...)`: whether a row ranks first in its group.
    fn keeps(&mut self, last: bool, keys: &[ast::OrderItem], template: &Template) -> Expr {
        let turn =
            |key: Order| Order { descending: key.descending != last, nulls_first: key.nulls_first != last, ..key };
        let order_by: Vec<Order> = self.orders(keys).into_iter().map(turn).collect();
        let Some(ranking) = self.ranking(template, order_by) else { return Expr::invalid(template.span) };
        ranking.call(Rank, Vec::new(), Type::NUMBER).compare(Comparison::Equal, Expr::integer(1, template.span))
    }

    fn orders(&mut self, items: &[ast::OrderItem]) -> Vec<Order> {
        items.iter().map(|item: &ast::OrderItem| Order::of(self.sql_value(&item.value), item)).collect()
    }

    fn window(&mut self, window: &ast::Window) -> Window {
        let partition_by: Vec<Expr> = window.partition_by.iter().map(|key: &ast::Expr| self.sql_value(key)).collect();
        let order_by: Vec<Order> = self.orders(&window.order_by);
        let mut edge = |bound: &Bound<ast::Expr>| -> Bound<Value> {
            let mut distance = |distance: &ast::Expr| {
                let size: Expr = self.expr(distance);
                let value: Option<Value> = match &size.kind {
                    ExprKind::Builtin(builtin, operands) if builtin.purity == Purity::Pure => {
                        let operands: Option<Vec<Value>> = operands.iter().map(Expr::static_value).collect();
                        operands.and_then(|operands: Vec<Value>| builtin.call(&Default::default(), &operands).ok())
                    }
                    _ => size.static_value(),
                };
                value.unwrap_or_else(|| {
                    self.refuse(distance.span, "window frames whose size is not a literal");
                    Value::Null
                })
            };
            match bound {
                Bound::Preceding(size) => Bound::Preceding(size.as_ref().map(&mut distance)),
                Bound::CurrentRow => Bound::CurrentRow,
                Bound::Following(size) => Bound::Following(size.as_ref().map(&mut distance)),
            }
        };
        let frame = window.frame.as_ref().map(|frame| Frame {
            range: frame.range,
            start: edge(&frame.start),
            end: edge(&frame.end),
        });
        self.in_months(Window { partition_by, order_by, frame })
    }

    /// A window that reaches some months from a date is measured on a number: its month, and then `DDHH24MISS`.
    fn in_months(&mut self, mut window: Window) -> Window {
        const MONTH: i64 = 100_000_000;
        let ([Order { value: date, .. }], Some(frame)) = (&mut window.order_by[..], &mut window.frame) else {
            return window;
        };
        let mut distances: Vec<&mut Value> = Vec::new();
        for bound in [&mut frame.start, &mut frame.end] {
            if let Bound::Preceding(Some(distance)) | Bound::Following(Some(distance)) = bound {
                distances.push(distance);
            }
        }
        let months = |distance: &&mut Value| {
            if let Value::IntervalYm(months) = distance { Some(*months) } else { None }
        };
        let counts: Option<Vec<i64>> = distances.iter().map(months).collect();
        let Some(counts) = counts.filter(|counts| frame.range && date.ty == Type::Date && !counts.is_empty()) else {
            return window;
        };
        distances.into_iter().zip(counts).for_each(|(distance, count)| *distance = (count * MONTH).into());
        let span: Span = date.span;
        let mut part = |mask: &str, factor: i64| {
            let mask: Expr = self.text_literal(mask, span);
            let digits: Expr = self.builtin("TO_CHAR", vec![date.clone(), mask], span);
            self.convert(digits, &Type::NUMBER).apply(Operator::Multiply, Expr::integer(factor, span))
        };
        let key: Expr = part("SYYYY", 12 * MONTH).apply(Operator::Add, part("MM", MONTH));
        *date = key.apply(Operator::Add, part("DDHH24MISS", 1)).fit(Fitting::Cast, Type::Number(Some((18, 0))));
        window
    }
}
