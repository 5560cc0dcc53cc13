//! SELECT, WITH and the set operators.

use super::{Clause, Visible};
use crate::Name;
use crate::check::pass::Pass;
use crate::diagnostic::{Span, codes};
use crate::syntax::ast::{self, Ident, SelectItem, Step};
use crate::tree::*;
use crate::types::{Field, Type};

/// A common table that names can reach.
pub(super) struct CommonName {
    pub name: Name,
    pub id: SourceId,
    /// None if they are unknown.
    pub columns: Option<Vec<Field>>,
    pub used: bool,
}

/// A query, and whether its list of columns is known to be whole.
pub(in crate::check) type Typed = (Query, bool);

impl Pass<'_> {
    /// A query that is a statement or a cursor. Also gives its columns, if they are known.
    pub(in crate::check) fn query_statement(&mut self, syntax: &ast::Query) -> (Sql, Option<Vec<Field>>) {
        let (query, known): Typed = self.query(syntax, true);
        let columns: Option<Vec<Field>> = known.then(|| query.columns.clone());
        (self.numbered_sql(SqlBody::Query(query), syntax.span), columns)
    }

    pub(in crate::check) fn subquery(&mut self, syntax: &ast::Query) -> Option<Typed> {
        if !self.in_sql() {
            self.error(&codes::MISPLACED_SUBQUERY, syntax.span, "a subquery cannot stand in a PL/SQL expression");
            return None;
        }
        Some(self.query(syntax, false))
    }

    pub(in crate::check) fn scalar_subquery(&mut self, syntax: &ast::Query, span: Span) -> Expr {
        let mut values: Vec<Expr> = self.subquery_values(syntax, 1);
        Expr { span, ..values.swap_remove(0) }
    }

    /// One scalar subquery for each of the `count` columns that the query must have.
    pub(in crate::check) fn subquery_values(&mut self, syntax: &ast::Query, count: usize) -> Vec<Expr> {
        let span: Span = syntax.span;
        let query: Query = match self.subquery(syntax) {
            Some((query, true)) if self.same_count(query.columns.len(), count, span) => query,
            _ => return vec![Expr::invalid(span); count],
        };
        let scalar = |query: Query| {
            let ty: Type = query.columns[0].ty.clone();
            Expr::new(ExprKind::Subquery(Box::new(query)), ty, span)
        };
        if count == 1 {
            return vec![scalar(query)];
        }
        let (select, columns): (Select, Vec<Field>) = self.select_from(query, span);
        let one = |index: usize| {
            Query::of(
                Select { items: vec![select.items[index].clone()], ..select.clone() },
                vec![columns[index].clone()],
            )
        };
        (0..count).map(one).map(scalar).collect()
    }

    /// `SELECT * FROM (query)`
    pub(super) fn select_from(&mut self, query: Query, span: Span) -> (Select, Vec<Field>) {
        let (id, source, columns): (SourceId, SourceId, Vec<Field>) =
            (self.sql.new_id(), self.sql.new_id(), query.columns.clone());
        let items: Vec<Expr> =
            columns.iter().enumerate().map(|(index, field)| Expr::column(source, index, field, span)).collect();
        let from: Vec<Relation> = vec![Relation::Query { id: source, query: Box::new(query), lateral: false }];
        (Select { id, items, from, ..Select::default() }, columns)
    }

    /// `outermost` is set where the select list may use sequences.
    pub(in crate::check) fn query(&mut self, syntax: &ast::Query, outermost: bool) -> Typed {
        let commons: usize = self.sql.commons.len();
        let mut with: Vec<CommonTable> = syntax.with.iter().map(|common| self.common_table(common)).collect();
        let plain: bool = syntax.order_by.is_empty() && syntax.offset.is_none() && syntax.fetch.is_none();
        let (mut query, known): Typed = match &syntax.body {
            ast::QueryBody::Select(select) => self.select(select, Some(syntax), outermost),
            ast::QueryBody::Nested(inner) if plain && syntax.for_update.is_none() => {
                crate::with_stack(|| self.query(inner, outermost))
            }
            body => {
                let (query, known): Typed = self.query_body(body);
                if let Some(lock) = &syntax.for_update {
                    self.error(&codes::BAD_FOR_UPDATE, lock.span, "FOR UPDATE needs a plain SELECT");
                }
                (if plain { query } else { self.sorted_set(query, known, syntax) }, known)
            }
        };
        self.sql.commons.truncate(commons);
        with.append(&mut query.with);
        (Query { with, ..query }, known)
    }

    fn query_body(&mut self, body: &ast::QueryBody) -> Typed {
        crate::with_stack(|| match body {
            ast::QueryBody::Select(select) => self.select(select, None, false),
            ast::QueryBody::Nested(query) => self.query(query, false),
            ast::QueryBody::Set(first, rest) => {
                let first: Typed = self.query_body(first);
                self.set_operation(first, rest)
            }
        })
    }

    fn set_operation(&mut self, (mut first, mut known): Typed, syntax: &[(SetOperator, ast::QueryBody)]) -> Typed {
        let mut rest: Vec<(SetOperator, Query)> = Vec::with_capacity(syntax.len());
        let mut columns: Vec<Field> = first.columns.clone();
        for (operator, body) in syntax {
            let (query, whole): Typed = self.query_body(body);
            let span: Span = body.span();
            known &= whole;
            if known && query.columns.len() != columns.len() {
                let message: String =
                    format!("this query has {} columns, and the first has {}", query.columns.len(), columns.len());
                self.error(&codes::SET_COLUMN_COUNT, span, message);
                known = false;
            }
            for (column, other) in columns.iter_mut().zip(&query.columns).filter(|_| known) {
                let pair: [Expr; 2] = [Expr::null(column.ty.clone(), span), Expr::null(other.ty.clone(), span)];
                column.ty = self.renumbering(
                    &[&codes::INCONSISTENT_TYPES, &codes::WRONG_TYPE],
                    (&codes::INCONSISTENT_TYPES, Some(1790)),
                    |pass: &mut Self| pass.common_type(pair.iter(), false),
                );
                column.not_null &= other.not_null;
            }
            rest.push((*operator, query));
        }
        if known {
            self.retype(&mut first, &columns);
            rest.iter_mut().for_each(|(_, query)| self.retype(query, &columns));
        }
        (Query { with: Vec::new(), body: QueryBody::Set(Box::new(first), rest), columns }, known)
    }

    /// Converts the columns of one query of a set operation to the types of the whole.
    fn retype(&mut self, query: &mut Query, columns: &[Field]) {
        query.columns.iter_mut().zip(columns).for_each(|(own, shared)| own.ty = shared.ty.clone());
        match &mut query.body {
            QueryBody::Select(select) => {
                let items = std::mem::take(&mut select.items).into_iter().zip(columns);
                select.items = items.map(|(item, column)| self.convert(item, &column.ty)).collect();
            }
            QueryBody::Set(first, rest) => crate::with_stack(|| {
                self.retype(first, columns);
                rest.iter_mut().for_each(|(_, query)| self.retype(query, columns));
            }),
        }
    }

    fn common_table(&mut self, syntax: &ast::CommonTable) -> CommonTable {
        let id: SourceId = self.sql.new_id();
        let declare = |pass: &mut Self, query: &Query, known: bool| {
            let columns: Option<Vec<Field>> = pass.renamed(query, known, &syntax.columns, syntax.name.span);
            pass.sql.commons.push(CommonName { name: syntax.name.name.clone(), id, columns, used: false });
        };
        let mut recursive: bool = false;
        let ast::Query { with, body, order_by, fetch, .. } = &syntax.query;
        let (query, known): Typed = match body {
            ast::QueryBody::Set(first, rest)
                if !syntax.columns.is_empty() && with.is_empty() && order_by.is_empty() && fetch.is_none() =>
            {
                let (anchor, known): Typed = self.query_body(first);
                // Later rows need not fit the lengths of the first.
                let widened = |field: &Field| Field {
                    name: field.name.clone(),
                    ty: Type::of_family(field.ty.family()),
                    not_null: false,
                };
                declare(self, &Query::of(Select::default(), anchor.columns.iter().map(widened).collect()), known);
                let typed: Typed = self.set_operation((anchor, known), rest);
                recursive = self.sql.commons.pop().is_some_and(|common: CommonName| common.used);
                typed
            }
            _ => self.query(&syntax.query, false),
        };
        declare(self, &query, known);
        CommonTable { id, recursive, query }
    }

    /// The columns of a query under the names of a list, if one is given.
    pub(in crate::check) fn renamed(
        &mut self,
        query: &Query,
        known: bool,
        names: &[Ident],
        span: Span,
    ) -> Option<Vec<Field>> {
        if names.is_empty() {
            return known.then(|| query.columns.clone());
        }
        let fits: bool = known && self.same_count(query.columns.len(), names.len(), span);
        let field = |(index, name): (usize, &Ident)| match fits {
            true => Field { name: name.name.clone(), ..query.columns[index].clone() },
            false => Field { name: name.name.clone(), ty: Type::Unknown, not_null: false },
        };
        Some(names.iter().enumerate().map(field).collect())
    }

    /// `tail` has the clauses after the SELECT, if they are its own.
    fn select(&mut self, syntax: &ast::Select, tail: Option<&ast::Query>, outermost: bool) -> Typed {
        let id: SourceId = self.sql.new_id();
        self.in_block(id, |pass: &mut Self| {
            let mut select = Select { id, distinct: syntax.distinct, ..Select::default() };
            select.from = syntax.from.iter().map(|table: &ast::TableRef| pass.relation(table)).collect();
            pass.block().hierarchical = syntax.connect_by.is_some();
            select.filter = pass.filter(syntax.filter.as_ref());
            pass.join_marked_tables(&mut select);
            for relation in &select.from {
                relation.each_source(false, &mut |_, id, nullable| pass.sql.nullable.extend(nullable.then_some(id)));
            }
            pass.hierarchy(syntax, &mut select);
            pass.group_by(&syntax.group_by, &mut select);
            let unsorted: bool = tail.is_none_or(|tail: &ast::Query| tail.order_by.is_empty());
            pass.block().allows_sequences = outermost && unsorted && !syntax.distinct && syntax.group_by.is_empty();
            pass.block().clause = Clause::Result;
            let (names, known): (Vec<Name>, bool) = pass.select_list(&syntax.items, &mut select.items);
            pass.block().clause = Clause::Having;
            select.having = syntax.having.as_ref().map(|having: &ast::Expr| pass.condition(having));
            if let Some(tail) = tail {
                pass.order_by(tail, &names, known, &mut select);
            }
            pass.check_groups(&mut select);
            let field = |(name, item): (Name, &Expr)| Field {
                name,
                ty: item.ty.clone(),
                not_null: pass.is_not_null(item, &select),
            };
            let columns: Vec<Field> = names.into_iter().zip(&select.items).map(field).collect();
            if let Some(lock) = tail.and_then(|tail: &ast::Query| tail.for_update.as_ref()) {
                select.lock = Some(pass.lock(lock, &select));
            }
            pass.provide_rowids(&mut select.from);
            select = pass.unnest_aggregates(select);
            select = pass.sort_after_distinct(select, known);
            if let Some(tail) = tail {
                select = pass.limit(select, tail);
            }
            (Query::of(select, columns), known)
        })
    }

    pub(super) fn filter(&mut self, condition: Option<&ast::Expr>) -> Vec<Expr> {
        self.block().clause = Clause::Filter;
        condition.map_or_else(Vec::new, |condition: &ast::Expr| self.condition(condition).into_conjuncts())
    }

    fn hierarchy(&mut self, syntax: &ast::Select, select: &mut Select) {
        let Some(connect_by) = &syntax.connect_by else { return };
        let sources: Vec<SourceId> = Relation::source_ids(&select.from);
        let is_join = |condition: &Expr| {
            condition.sources_among(&sources).len() > 1
                && !condition.any(&mut |part| matches!(part.kind, ExprKind::Pseudo(..)))
        };
        let joins: Vec<Expr>;
        (joins, select.filter) = std::mem::take(&mut select.filter).into_iter().partition(is_join);
        let start_with: Option<Expr> = syntax.start_with.as_ref().map(|start: &ast::Expr| self.condition(start));
        let connect_by: Expr = self.condition(connect_by);
        select.hierarchy =
            Some(Hierarchy { joins, start_with, connect_by, no_cycle: syntax.no_cycle, siblings: Vec::new() });
    }

    /// Gives the names of the items, and whether every `*` could be expanded.
    fn select_list(&mut self, syntax: &[SelectItem], items: &mut Vec<Expr>) -> (Vec<Name>, bool) {
        let (mut names, mut known): (Vec<Name>, bool) = (Vec::new(), true);
        for item in syntax {
            let (table, span): (Option<&Ident>, Span) = match item {
                SelectItem::All(table, span) => (table.as_ref(), *span),
                SelectItem::Value(value, alias) => {
                    items.push(self.sql_value(value));
                    names
                        .push(alias.as_ref().map_or_else(|| self.item_name(value), |alias: &Ident| alias.name.clone()));
                    continue;
                }
            };
            let block: &super::QueryBlock = self.block();
            let merged: Vec<(Name, Expr)> = if table.is_none() { block.merged.clone() } else { Vec::new() };
            let chosen =
                |visible: &&Visible| table.is_none_or(|table: &Ident| visible.name.as_ref() == Some(&table.name));
            let tables: Vec<Visible> = block.tables.iter().filter(chosen).cloned().collect();
            if let (Some(table), true) = (table, tables.is_empty()) {
                self.error(&codes::UNKNOWN_COLUMN, span, format!("the query has no table `{}`", table.name));
            }
            known &= !tables.is_empty() && !tables.iter().any(Visible::is_unknown);
            for (name, value) in &merged {
                names.push(name.clone());
                items.push(Expr { span, ..value.clone() });
            }
            for visible in &tables {
                for (position, name) in visible.names().into_iter().enumerate() {
                    if merged.iter().all(|(shared, _)| *shared != name) {
                        items.push(self.column_at(visible, position, span));
                        names.push(name);
                    }
                }
            }
        }
        (names, known)
    }

    /// A column keeps its name. An expression is named by its text, in upper case and without blanks.
    pub(super) fn item_name(&self, value: &ast::Expr) -> Name {
        match &value.kind {
            ast::ExprKind::Reference(reference)
                if reference.steps.iter().all(|step| matches!(step, Step::Member(_))) =>
            {
                if let Some(path) = reference.dotted() {
                    return path[path.len() - 1].name.clone();
                }
            }
            _ => {}
        }
        self.source(value.span).chars().filter(|c: &char| !c.is_whitespace()).flat_map(char::to_uppercase).collect()
    }

    /// Whether an item is certain to have a value.
    fn is_not_null(&self, item: &Expr, select: &Select) -> bool {
        let all = |parts: &mut dyn Iterator<Item = &Expr>| {
            parts.filter(|part: &&Expr| !self.is_not_null(part, select)).count() == 0
        };
        let rolled_up: bool = select.groups.as_ref().is_some_and(|groups: &Groups| groups.sets.len() > 1);
        crate::with_stack(|| match &item.kind {
            ExprKind::Constant(value) => !value.is_null(),
            ExprKind::Column(column) => column.not_null && !rolled_up && !self.sql.nullable.contains(&column.source),
            ExprKind::RowId(source) => !self.sql.nullable.contains(source),
            ExprKind::Sequence(..)
            | ExprKind::Grouping(_)
            | ExprKind::Pseudo(Pseudo::RowNum | Pseudo::Level | Pseudo::IsLeaf, ..) => true,
            ExprKind::Coalesce(parts) | ExprKind::Concat(parts) => {
                parts.iter().any(|part: &Expr| self.is_not_null(part, select))
            }
            ExprKind::Case(case) => all(&mut case.branches.iter().map(|(_, value)| value).chain([&case.otherwise])),
            ExprKind::Aggregate(aggregate) => match aggregate.function {
                AggregateFunction::Count
                | AggregateFunction::RowNumber
                | AggregateFunction::Rank
                | AggregateFunction::DenseRank => true,
                AggregateFunction::Sum | AggregateFunction::Min | AggregateFunction::Max => {
                    select.groups.as_ref().is_some_and(|groups| !groups.keys.is_empty())
                        && all(&mut aggregate.arguments.iter())
                }
                _ => false,
            },
            ExprKind::Builtin(_, arguments) => all(&mut arguments.iter()),
            ExprKind::Arithmetic(first, rest) => all(&mut rest.iter().map(|(_, operand)| operand).chain([&**first])),
            ExprKind::Fit(_, operand) => self.is_not_null(operand, select),
            ExprKind::Subquery(query) => query.columns[0].not_null && query.is_single_row(),
            _ => false,
        })
    }

    fn lock(&mut self, syntax: &ast::ForUpdate, select: &Select) -> Lock {
        if !select.is_plain() {
            self.error(&codes::BAD_FOR_UPDATE, syntax.span, "FOR UPDATE needs a query whose rows are rows of tables");
        }
        let sources: Vec<SourceId> = Relation::source_ids(&select.from);
        let named: Vec<SourceId> =
            syntax.of.iter().flat_map(|column| self.reference_operand(column).expr.sources_among(&sources)).collect();
        let mut lock = Lock { wait: syntax.wait, tables: Vec::new(), complete: true };
        for relation in &select.from {
            relation.each_source(false, &mut |source: &Relation, id: SourceId, nullable: bool| match source {
                _ if !named.is_empty() && !named.contains(&id) => {}
                Relation::Table(table) if !nullable || !named.is_empty() => lock.tables.push(table.clone()),
                Relation::Query { .. } | Relation::Unknown(_) => lock.complete = false,
                _ => {}
            });
        }
        lock
    }
}
