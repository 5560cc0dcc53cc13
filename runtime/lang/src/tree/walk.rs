//! Traversal of expressions and queries.

use super::{Argument, Dml, DmlKind, Expr, ExprKind, Query, QueryBody, Relation, SourceId, SqlBody, Write};
use crate::with_stack;

/// Defines the visit of an expression's direct operands, by shared or by mutable reference.
macro_rules! operands {
    ($(#[$doc:meta])* $name:ident, $($mutable:tt)?) => {
        $(#[$doc])*
        pub fn $name<'a>(&'a $($mutable)? self, visit: &mut dyn FnMut(&'a $($mutable)? Expr)) {
            use ExprKind::*;
            match & $($mutable)? self.kind {
                Field(one, _) | Not(one) | IsNull(one) | Fit(_, one) | Grouping(one) | CurrentRow(one, ..)
                | Attribute(_, Some(one)) | OpenDynamic(one, _) => visit(one),
                Element(base, key) => {
                    visit(base);
                    visit(key);
                }
                Builtin(_, list) | Concat(list) | And(list) | Or(list) | Coalesce(list) | Construct(list)
                | Method(_, list) | Multiset(_, list) | Pseudo(_, _, list) => list.into_iter().for_each(visit),
                Arithmetic(first, rest) => {
                    visit(first);
                    rest.into_iter().for_each(|(_, operand)| visit(operand));
                }
                Compare(_, _, pair) => (& $($mutable)? **pair).into_iter().for_each(visit),
                InList(subject, _, list) => {
                    visit(subject);
                    list.into_iter().for_each(visit);
                }
                Case(case) => {
                    let super::Case { subject, branches, otherwise, .. } = & $($mutable)? **case;
                    subject.into_iter().for_each(&mut *visit);
                    branches.into_iter().flat_map(|(test, value)| [test, value]).for_each(&mut *visit);
                    visit(otherwise);
                }
                Call(call) => {
                    for argument in & $($mutable)? call.arguments {
                        if let Argument::In(value) = argument {
                            visit(value);
                        }
                    }
                }
                Aggregate(aggregate) => {
                    let super::Aggregate { arguments, within_group, window, .. } = & $($mutable)? **aggregate;
                    arguments.into_iter().for_each(&mut *visit);
                    within_group.into_iter().for_each(|order| visit(& $($mutable)? order.value));
                    if let Some(super::Window { partition_by, order_by, .. }) = window {
                        partition_by.into_iter().for_each(&mut *visit);
                        order_by.into_iter().for_each(|order| visit(& $($mutable)? order.value));
                    }
                }
                Quantified(test) => (& $($mutable)? test.pairs).into_iter().for_each(|(value, ..)| visit(value)),
                Constant(_) | Variable(_) | Initial | Attribute(_, None) | Sequence(..) | Open(_) | Column(_)
                | RowId(_) | Locator(..) | Subquery(_) | Exists(_) | Invalid => {}
            }
        }
    };
}

impl Expr {
    operands!(
        /// Visits the direct operands. A subquery is not one.
        each_operand,
    );
    operands!(each_operand_mut, mut);

    /// The query that this expression itself runs.
    pub fn query(&self) -> Option<&Query> {
        match &self.kind {
            ExprKind::Subquery(query) | ExprKind::Exists(query) => Some(query),
            ExprKind::Quantified(test) => Some(&test.query),
            _ => None,
        }
    }

    /// Whether this expression, or a part outside subqueries, passes the test.
    pub fn any(&self, test: &mut dyn FnMut(&Expr) -> bool) -> bool {
        let mut found: bool = test(self);
        with_stack(|| self.each_operand(&mut |operand: &Expr| found = found || operand.any(test)));
        found
    }

    /// Visits the expression and, where `visit` returns true, its parts, those in subqueries too.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr) -> bool) {
        if visit(self) {
            with_stack(|| {
                self.each_operand(&mut |operand: &Expr| operand.walk(visit));
                if let Some(query) = self.query() {
                    query.each_expr(&mut |part: &Expr| part.walk(visit));
                }
            });
        }
    }

    /// Those of the sources that the expression reads from.
    pub fn sources_among(&self, sources: &[SourceId]) -> Vec<SourceId> {
        let mut found: Vec<SourceId> = Vec::new();
        self.walk(&mut |part: &Expr| {
            found.extend(part.source().filter(|id: &SourceId| sources.contains(id) && !found.contains(id)));
            true
        });
        found
    }

    /// Replaces each outermost part, outside subqueries, for which `replacement` gives an expression.
    pub fn replace(&mut self, replacement: &mut dyn FnMut(&Expr) -> Option<Expr>) {
        match replacement(self) {
            Some(new) => *self = new,
            None => with_stack(|| self.each_operand_mut(&mut |operand: &mut Expr| operand.replace(replacement))),
        }
    }
}

impl Query {
    /// Visits the whole expressions of the query and of the queries in its FROM and WITH clauses.
    pub fn each_expr<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        self.with.iter().for_each(|common| common.query.each_expr(visit));
        match &self.body {
            QueryBody::Set(first, rest) => {
                with_stack(|| first.each_expr(visit));
                rest.iter().for_each(|(_, query)| query.each_expr(visit));
            }
            QueryBody::Select(select) => {
                select.from.iter().for_each(|relation: &Relation| relation.each_expr(visit));
                select.results().chain(&select.filter).chain(&select.offset).chain(&select.limit).for_each(&mut *visit);
                select.groups.iter().flat_map(|groups| &groups.keys).for_each(&mut *visit);
                if let Some(hierarchy) = &select.hierarchy {
                    hierarchy.joins.iter().chain(&hierarchy.start_with).for_each(&mut *visit);
                    hierarchy.siblings.iter().for_each(|order| visit(&order.value));
                    visit(&hierarchy.connect_by);
                }
            }
        }
    }
}

impl Relation {
    pub fn each_expr<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        with_stack(|| match self {
            Relation::Query { query, .. } => query.each_expr(visit),
            Relation::Rows(_, collection) => visit(collection),
            Relation::Join(join) => {
                join.left.each_expr(visit);
                join.right.each_expr(visit);
                join.on.iter().for_each(visit);
            }
            _ => {}
        });
    }
}

impl Dml {
    /// The rows that the statement writes, each with its condition.
    pub fn writes(&self) -> Vec<(Option<&Expr>, &Write)> {
        match &self.kind {
            DmlKind::Insert { writes, .. } => writes.iter().map(|(when, write)| (when.as_ref(), write)).collect(),
            DmlKind::Update(write, _) => vec![(None, write)],
            DmlKind::Delete(..) => Vec::new(),
            DmlKind::Merge(merge) => {
                merge.update.iter().chain(&merge.insert).map(|(when, write)| (when.as_ref(), write)).collect()
            }
        }
    }
}

impl SqlBody {
    pub fn each_expr<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        let dml: &Dml = match self {
            SqlBody::Query(query) => return query.each_expr(visit),
            SqlBody::Dml(dml) => dml,
        };
        for (when, write) in dml.writes() {
            when.into_iter().chain(write.values.iter().map(|(_, value)| value)).for_each(&mut *visit);
        }
        dml.returning.iter().for_each(&mut *visit);
        dml.instead.iter().for_each(|view: &Relation| view.each_expr(visit));
        match &dml.kind {
            DmlKind::Insert { rows, .. } => rows.iter().for_each(|(_, query)| query.each_expr(visit)),
            DmlKind::Update(_, filter) | DmlKind::Delete(_, filter) => filter.iter().for_each(visit),
            DmlKind::Merge(merge) => {
                merge.source.each_expr(visit);
                merge.on.iter().chain(&merge.delete).for_each(visit);
            }
        }
    }
}
