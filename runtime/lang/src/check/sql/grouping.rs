//! GROUP BY, and the rule that what is selected must be grouped.

use super::Clause;
use crate::check::pass::Pass;
use crate::diagnostic::{Span, codes};
use crate::syntax::ast::{self, Grouping};
use crate::tree::{Expr, ExprKind, Groups, Query, Relation, Select, SourceId};
use crate::types::Type;

/// Each set is a query of its own on the embedded database.
const MAX_GROUPING_SETS: usize = 256;

type Sets = Vec<Vec<usize>>;

/// Every way to join one set of `left` with one of `right`.
fn product(left: &Sets, right: &Sets) -> Sets {
    let pairs =
        left.iter().flat_map(|a: &Vec<usize>| right.iter().map(move |b: &Vec<usize>| [&a[..], &b[..]].concat()));
    pairs.take(MAX_GROUPING_SETS + 1).collect()
}

/// Whether an aggregate has another among its arguments, as `MAX(AVG(pay))` has.
fn is_nested(expr: &Expr) -> bool {
    let mut nested: bool = false;
    if expr.is_group_function() {
        expr.each_operand(&mut |operand: &Expr| nested |= operand.any(&mut Expr::is_group_function));
    }
    nested
}

impl Pass<'_> {
    pub(super) fn group_by(&mut self, syntax: &[Grouping], select: &mut Select) {
        if syntax.is_empty() {
            return;
        }
        self.block().clause = Clause::Other;
        let mut keys: Vec<Expr> = Vec::new();
        let sets: Sets = syntax
            .iter()
            .fold(vec![Vec::new()], |sets: Sets, part| product(&sets, &self.grouping_sets(part, &mut keys)));
        if sets.len() > MAX_GROUPING_SETS {
            self.refuse(
                keys.first().map_or(Span::default(), |key| key.span),
                format_args!("more than {MAX_GROUPING_SETS} grouping sets"),
            );
        }
        self.block().group_keys = (sets.len() == 1).then(|| keys.clone());
        select.groups = Some(Groups { keys, sets });
    }

    fn grouping_sets(&mut self, grouping: &Grouping, keys: &mut Vec<Expr>) -> Sets {
        let mut positions = |values: &[ast::Expr]| -> Vec<usize> {
            let mut position = |value: &ast::Expr| {
                let key: Expr = self.sql_value(value);
                keys.iter().position(|known: &Expr| *known == key).unwrap_or_else(|| {
                    keys.push(key);
                    keys.len() - 1
                })
            };
            values.iter().map(&mut position).collect()
        };
        match grouping {
            Grouping::Value(ast::Expr { kind: ast::ExprKind::Row(values), .. }) => vec![positions(values)],
            Grouping::Value(value) => vec![positions(std::slice::from_ref(value))],
            Grouping::Rollup(parts) => {
                let parts: Sets = parts.iter().map(|part: &Vec<ast::Expr>| positions(part)).collect();
                (0..=parts.len()).rev().map(|count: usize| parts[..count].concat()).collect()
            }
            Grouping::Cube(parts) => parts
                .iter()
                .fold(vec![Vec::new()], |sets: Sets, part| product(&sets, &vec![positions(part), Vec::new()])),
            Grouping::Sets(parts) => parts.iter().flat_map(|part: &Grouping| self.grouping_sets(part, keys)).collect(),
        }
    }

    pub(super) fn check_groups(&mut self, select: &mut Select) {
        let explicit: bool = select.groups.is_some();
        if !explicit {
            let aggregates = |result: &Expr| result.any(&mut Expr::is_group_function);
            if select.having.is_none() && !select.results().any(aggregates) {
                return;
            }
            // One row needs no order.
            select.order_by.clear();
        }
        let groups: Groups = select.groups.take().unwrap_or(Groups { keys: Vec::new(), sets: vec![Vec::new()] });
        let mut sources: Vec<SourceId> = Relation::source_ids(&select.from);
        sources.push(select.id);
        let mut stray: Vec<Span> = Vec::new();
        for result in select.results() {
            result.walk(&mut |part: &Expr| {
                let grouped: bool = match &part.kind {
                    ExprKind::Grouping(_) => false,
                    _ => {
                        groups.keys.contains(part)
                            || (part.is_group_function() && !part.sources_among(&sources).is_empty())
                    }
                };
                stray.extend(part.source().filter(|id| !grouped && sources.contains(id)).map(|_| part.span));
                !grouped
            });
        }
        let doubtful: bool = groups.keys.iter().any(|key: &Expr| key.any(&mut |part| part.ty == Type::Unknown));
        if let Some(&span) = stray.first().filter(|_| !doubtful) {
            let code = if explicit { &codes::NOT_GROUPED } else { &codes::NOT_SINGLE_GROUP };
            self.error(code, span, format!("`{}` is neither in GROUP BY nor inside an aggregate", self.source(span)));
        }
        select.groups = Some(groups);
    }

    /// `SELECT MAX(AVG(pay)) ... GROUP BY team` becomes a query over the groups.
    pub(super) fn unnest_aggregates(&mut self, mut select: Select) -> Select {
        let Some(span) = select.items.iter().find(|item| item.any(&mut is_nested)).map(|item: &Expr| item.span) else {
            return select;
        };
        let keys: Vec<Expr> = select.groups.as_ref().map_or_else(Vec::new, |groups: &Groups| groups.keys.clone());
        if keys.is_empty() {
            self.numbered(&codes::NOT_SINGLE_GROUP, 978, span, "an aggregate inside an aggregate needs GROUP BY");
        }
        let mut items: Vec<Expr> = std::mem::replace(&mut select.items, keys);
        let is_inner = |part: &Expr| part.is_group_function() && !is_nested(part);
        for item in &items {
            item.any(&mut |part: &Expr| {
                select.items.extend(is_inner(part).then(|| part.clone()));
                false
            });
        }
        select.order_by.clear();
        let inner: Vec<Expr> = select.items.clone();
        let outer: Select = self.select_from(Query::unnamed(select), span).0;
        for item in &mut items {
            item.replace(&mut |part: &Expr| {
                inner.iter().position(|known| known == part).map(|at| outer.items[at].clone())
            });
        }
        Select { items, groups: Some(Groups { keys: Vec::new(), sets: vec![Vec::new()] }), ..outer }
    }
}
