//! PIVOT becomes GROUP BY, and UNPIVOT a join with one row for each of its lists.

use super::{Clause, Visible};
use crate::Name;
use crate::check::pass::Pass;
use crate::diagnostic::{Span, codes};
use crate::syntax::ast::{self, Ident};
use crate::tree::*;
use crate::types::{Field, Type};

fn query_of(select: Select, columns: Vec<(Name, Expr)>) -> Query {
    let field = |(name, value): &(Name, Expr)| Field { name: name.clone(), ty: value.ty.clone(), not_null: false };
    let fields: Vec<Field> = columns.iter().map(field).collect();
    Query::of(Select { items: columns.into_iter().map(|(_, value)| value).collect(), ..select }, fields)
}

/// The same aggregates over only the rows that pass a test.
fn restricted(mut value: Expr, test: &Expr) -> Expr {
    value.replace(&mut |part: &Expr| {
        let ExprKind::Aggregate(aggregate) = &part.kind else { return None };
        let mut aggregate: Box<Aggregate> = aggregate.clone();
        if aggregate.arguments.is_empty() {
            aggregate.arguments.push(Expr::integer(1, part.span));
        }
        aggregate.arguments[0] = test.clone().choose(aggregate.arguments[0].clone(), None);
        Some(Expr::new(ExprKind::Aggregate(aggregate), part.ty.clone(), part.span))
    });
    value
}

impl Pass<'_> {
    /// The columns in scope that none of `used` reads. None if some are unknown.
    fn other_columns(&mut self, used: &[Expr], span: Span) -> Option<Vec<(Name, Expr)>> {
        let (tables, mut columns) = (self.block().tables.clone(), self.block().merged.clone());
        let shared: usize = columns.len();
        for visible in &tables {
            for (position, name) in visible.names().into_iter().enumerate() {
                if columns[..shared].iter().all(|(known, _)| *known != name) {
                    columns.push((name, self.column_at(visible, position, span)));
                }
            }
        }
        columns.retain(|(_, column)| !used.iter().any(|value: &Expr| value.any(&mut |part: &Expr| part == column)));
        (!tables.iter().any(Visible::is_unknown)).then_some(columns)
    }

    pub(super) fn pivot(&mut self, syntax: &ast::Pivot) -> Option<Query> {
        let from: Vec<Relation> = vec![self.relation(&syntax.source)];
        let keys: Vec<Expr> = self.exprs(&syntax.keys);
        (self.block().clause, self.block().group_keys) = (Clause::Having, None);
        let aggregates: Vec<Expr> = syntax.aggregates.iter().map(|(value, _)| self.sql_value(value)).collect();
        if let Some(plain) =
            aggregates.iter().find(|one| one.ty != Type::Unknown && !one.any(&mut Expr::is_group_function))
        {
            self.numbered(&codes::NOT_GROUPED, 56902, plain.span, "PIVOT needs an aggregate here");
        }
        let mut columns: Vec<(Name, Expr)> = self.other_columns(&[&keys[..], &aggregates].concat(), syntax.span)?;
        let groups = Groups {
            keys: columns.iter().map(|(_, key)| key.clone()).collect(),
            sets: vec![(0..columns.len()).collect()],
        };
        let ascending = |key: &Expr| Order { value: key.clone(), descending: false, nulls_first: false };
        let order_by: Vec<Order> = groups.keys.iter().map(ascending).collect();
        for (values, alias) in &syntax.values {
            let test: Expr = self.pivot_test(&keys, values);
            let spelt: Vec<&str> = values.iter().map(|value: &ast::Expr| self.source(value.span)).collect();
            let stem: Name = alias.as_ref().map_or_else(|| spelt.join("_").into(), |alias: &Ident| alias.name.clone());
            for (aggregate, (_, suffix)) in aggregates.iter().zip(&syntax.aggregates) {
                let name: Name =
                    suffix.as_ref().map_or(stem.clone(), |suffix| format!("{stem}_{}", suffix.name).into());
                columns.push((name, restricted(aggregate.clone(), &test)));
            }
        }
        Some(query_of(
            Select { id: self.block().id, from, groups: Some(groups), order_by, ..Select::default() },
            columns,
        ))
    }

    /// Whether the keys have these values. NULL matches NULL.
    fn pivot_test(&mut self, keys: &[Expr], syntax: &[ast::Expr]) -> Expr {
        let (values, span): (Vec<Expr>, Span) = (self.exprs(syntax), syntax[0].span);
        self.same_count(values.len(), keys.len(), span);
        let test = |(key, value): (&Expr, Expr)| match value.ty {
            Type::Null => key.clone().is_null(),
            _ => self.compared(Comparison::Equal, key.clone(), value, span),
        };
        Expr::condition(ExprKind::And(keys.iter().zip(values).map(test).collect()), span)
    }

    pub(super) fn unpivot(&mut self, syntax: &ast::Unpivot) -> Option<Query> {
        let (source, span): (Relation, Span) = (self.relation(&syntax.source), syntax.span);
        // Each has the labels and then the measures of one row.
        let mut rows: Vec<Vec<Expr>> = Vec::new();
        for (measures, labels) in &syntax.columns {
            let names: Vec<Name> = measures.iter().map(|measure: &ast::Expr| self.item_name(measure)).collect();
            let labels: Vec<Expr> = match labels {
                Some(labels) => self.exprs(labels),
                None => vec![self.text_literal(&names.join("_"), span); syntax.keys.len()],
            };
            let fits: bool = self.same_count(labels.len(), syntax.keys.len(), measures[0].span)
                && self.same_count(measures.len(), syntax.measures.len(), measures[0].span);
            rows.push([labels, self.exprs(measures)].concat());
            fits.then_some(())?;
        }
        let mut columns: Vec<(Name, Expr)> = self.other_columns(&rows.concat(), span)?;
        let (turns, turn): (Relation, Expr) = self.counting_to(rows.len(), span);
        for (at, name) in syntax.keys.iter().chain(&syntax.measures).enumerate() {
            let ty: Type = self.common_type(rows.iter().map(|row: &Vec<Expr>| &row[at]), false);
            let branch =
                |(turn, row): (i64, &Vec<Expr>)| (Expr::integer(turn, span), self.convert(row[at].clone(), &ty));
            let (branches, otherwise) = ((0..).zip(&rows).map(branch).collect(), Expr::null(ty.clone(), span));
            let case = Case { subject: Some(turn.clone()), nulls_match: false, padded: false, branches, otherwise };
            columns.push((name.name.clone(), Expr::new(ExprKind::Case(Box::new(case)), ty, span)));
        }
        let measured =
            columns.iter().rev().take(syntax.measures.len()).map(|(_, value)| value.clone().is_null().negated());
        let filter = (!syntax.include_nulls).then(|| Expr::condition(ExprKind::Or(measured.collect()), span));
        // An outer join keeps the rows of one source row together.
        let join = Join { kind: JoinKind::Left, left: source, right: turns, on: Vec::new() };
        let (id, from, filter) = (self.block().id, vec![Relation::Join(Box::new(join))], filter.into_iter().collect());
        Some(query_of(Select { id, from, filter, ..Select::default() }, columns))
    }

    /// A source with the numbers from 0 up to `count`, and its column.
    fn counting_to(&mut self, count: usize, span: Span) -> (Relation, Expr) {
        let mut row = |number: usize| {
            let (id, from) = (self.sql.new_id(), vec![Relation::Dual(self.sql.new_id())]);
            Query::unnamed(Select { id, items: vec![Expr::integer(number as i64, span)], from, ..Select::default() })
        };
        let (first, rest) = (row(0), (1..count).map(|number: usize| (SetOperator::UnionAll, row(number))).collect());
        let (id, columns): (SourceId, Vec<Field>) = (self.sql.new_id(), first.columns.clone());
        let column: Expr = Expr::column(id, 0, &columns[0], span);
        let query = Box::new(Query { with: Vec::new(), body: QueryBody::Set(Box::new(first), rest), columns });
        (Relation::Query { id, query, lateral: false }, column)
    }
}
