//! The sources of a FROM clause: tables, views, subqueries, collections and joins.

use std::sync::Arc;

use super::{Clause, Columns, Visible};
use crate::catalog::{Namespace, Object, View};
use crate::check::Operation;
use crate::check::pass::Pass;
use crate::check::scope::Symbol;
use crate::diagnostic::{Diagnostic, Span, codes};
use crate::syntax::ast::{self, Ident, JoinCondition, ObjectName, TableRef, ViewOption};
use crate::syntax::{Numbering, Parsed, parse_statement};
use crate::tree::*;
use crate::types::{Field, Length, Type};
use crate::{Name, supplied};

impl Pass<'_> {
    /// Checks a source, and brings its columns into scope.
    pub(super) fn relation(&mut self, syntax: &TableRef) -> Relation {
        if let TableRef::Join(join) = syntax {
            return crate::with_stack(|| self.join(join));
        }
        let (relation, visible): (Relation, Visible) = self.source_of(syntax, Operation::Select);
        self.block().tables.push(visible);
        relation
    }

    pub(super) fn source_of(&mut self, syntax: &TableRef, operation: Operation) -> (Relation, Visible) {
        let id: SourceId = self.sql.new_id();
        let (relation, columns, alias, span): (Relation, Columns, &Option<Ident>, Span) = match syntax {
            TableRef::Named(name, alias) => {
                let (relation, columns): (Relation, Columns) = self.named(name, id, Some(operation));
                let name_here: Name = alias.as_ref().map_or(&name.name, |alias: &Ident| &alias.name).clone();
                return (relation, Visible { id, name: Some(name_here), columns, span: name.span });
            }
            TableRef::Derived { query, alias, lateral, option } => {
                self.sql.options.extend(option.map(|option: ViewOption| (id, option)));
                let hidden: Vec<Visible> = if *lateral { Vec::new() } else { std::mem::take(&mut self.block().tables) };
                let (typed, known): (Query, bool) = self.query(query, false);
                self.block().tables.extend(hidden);
                let columns: Columns = listed(id, known.then_some(&typed.columns), query.span);
                (Relation::Query { id, query: Box::new(typed), lateral: *lateral }, columns, alias, query.span)
            }
            TableRef::Pivot(pivot, alias) => {
                let (relation, columns): (Relation, Columns) = self.reshaped(id, |pass| pass.pivot(pivot), pivot.span);
                (relation, columns, alias, pivot.span)
            }
            TableRef::Unpivot(pivot, alias) => {
                let (relation, columns): (Relation, Columns) =
                    self.reshaped(id, |pass| pass.unpivot(pivot), pivot.span);
                (relation, columns, alias, pivot.span)
            }
            TableRef::Collection(collection, alias) => {
                let rows: Expr = self.expr(collection);
                let (relation, columns): (Relation, Columns) = self.rows(id, rows);
                (relation, columns, alias, collection.span)
            }
            TableRef::Invalid(alias) => (Relation::Unknown(id), Columns::Unknown, alias, Span::default()),
            TableRef::Join(join) => {
                (Relation::Unknown(id), Columns::Unknown, &None, self.refuse(join.span, "changing a join").span)
            }
        };
        (relation, Visible { id, name: alias.as_ref().map(|alias: &Ident| alias.name.clone()), columns, span })
    }

    /// A subquery that `build` makes in a block of its own. It gives none if the columns are unknown.
    fn reshaped(
        &mut self,
        id: SourceId,
        build: impl FnOnce(&mut Self) -> Option<Query>,
        span: Span,
    ) -> (Relation, Columns) {
        let hidden: Vec<Visible> = std::mem::take(&mut self.block().tables);
        let query: Option<Query> = self.as_sql(build);
        self.block().tables = hidden;
        let Some(query) = query else { return (Relation::Unknown(id), Columns::Unknown) };
        let columns: Columns = listed(id, Some(&query.columns), span);
        (Relation::Query { id, query: Box::new(query), lateral: false }, columns)
    }

    /// `value MEMBER OF collection`, as a subquery over the elements.
    pub(in crate::check) fn member_of(&mut self, value: Expr, collection: Expr, span: Span) -> Expr {
        let (rows, source, id) = (self.sql.new_id(), self.sql.new_id(), self.sql.new_id());
        let Type::Collection(ty) = &collection.ty else { return Expr::invalid(span) };
        let columns: Vec<Field> = ty.columns();
        let pair = self.comparable(value, Expr::column(source, 0, &columns[0], span), span);
        let items: Vec<Expr> = vec![Expr::column(rows, 0, &columns[0], span)];
        let from: Vec<Relation> = vec![Relation::Rows(rows, Box::new(collection.clone()))];
        let query: Query = Query::of(Select { id, items, from, ..Select::default() }, columns);
        let test =
            Quantified { comparison: Comparison::Equal, quantifier: Quantifier::Any, pairs: vec![pair], source, query };
        // No collection is not the same as an empty one.
        let found: Expr = Expr::condition(ExprKind::Quantified(Box::new(test)), span);
        let unknown: Expr =
            Expr::condition(ExprKind::And(vec![collection.is_null(), Expr::null(Type::Boolean, span)]), span);
        Expr::condition(ExprKind::Or(vec![found, unknown]), span)
    }

    /// `TABLE(collection)`
    fn rows(&mut self, id: SourceId, collection: Expr) -> (Relation, Columns) {
        let fields: Option<Vec<Field>> = match &collection.ty {
            Type::Collection(ty) => {
                let holds_objects: bool = matches!(&ty.element, Type::Record(record) if record.object);
                self.sql.objects.extend(holds_objects.then(|| (id, ty.element.clone())));
                Some(ty.columns())
            }
            Type::Unknown => None,
            other => {
                self.numbered(
                    &codes::INCONSISTENT_TYPES,
                    22905,
                    collection.span,
                    format!("TABLE needs a collection, not {other}"),
                );
                None
            }
        };
        let columns: Columns = listed(id, fields.as_ref(), collection.span);
        (Relation::Rows(id, Box::new(collection)), columns)
    }

    pub(in crate::check) fn is_system_table(&self, name: &str) -> bool {
        name == "DUAL" || supplied::dictionary_view(name).is_some()
    }

    /// The columns of a table or view, if they are known.
    pub(in crate::check) fn columns_of(&mut self, name: &ObjectName) -> Option<Vec<Field>> {
        let id: SourceId = self.sql.new_id();
        match self.named(name, id, None).1 {
            Columns::Table(table) => Some((0..table.columns.len()).map(|index: usize| table.field(index)).collect()),
            Columns::Listed(columns) => {
                let not_null = |value: &Expr| matches!(value.kind, ExprKind::Column(ColumnRef { not_null: true, .. }));
                Some(
                    columns
                        .into_iter()
                        .map(|(name, value)| Field { name, not_null: not_null(&value), ty: value.ty })
                        .collect(),
                )
            }
            Columns::Unknown => None,
        }
    }

    fn named(&mut self, name: &ObjectName, id: SourceId, operation: Option<Operation>) -> (Relation, Columns) {
        let span: Span = name.span;
        let mut commons = self.sql.commons.iter_mut().rev().filter(|_| name.owner.is_none());
        if let Some(common) = commons.find(|common| common.name == name.name) {
            common.used = true;
            return (Relation::Common(id, common.id), listed(id, common.columns.as_ref(), span));
        }
        let found: Option<Object> =
            if name.name == "DUAL" { None } else { self.find(name.owner.as_deref(), &name.name) };
        if let Some(operation) = operation.filter(|_| name.name != "DUAL") {
            self.facts.tables.push((found.as_ref().map_or(&name.name, Object::name).clone(), operation));
            let effects: &mut Effects = &mut self.frame().effects;
            *(if operation == Operation::Select { &mut effects.reads_tables } else { &mut effects.writes_tables }) =
                true;
        }
        match found {
            Some(Object::Table(table)) => {
                return (Relation::Table(TableSource { id, table: table.clone() }), Columns::Table(table));
            }
            Some(Object::View(view)) => {
                if let Some(query) = self.view(&view, span) {
                    self.sql.views.push((id, view.clone()));
                    self.sql.options.extend(view.check_option.then_some((id, ViewOption::Check)));
                    self.sql.options.extend(view.read_only.then_some((id, ViewOption::ReadOnly)));
                    let columns: Columns = listed(id, Some(&query.columns), span);
                    return (Relation::Query { id, query: Box::new(query), lateral: false }, columns);
                }
            }
            Some(Object::Unreadable(_)) => {}
            _ if name.name == "DUAL" => {
                let dummy = Field { name: "DUMMY".into(), ty: Type::Varchar(Some(Length::Bytes(1))), not_null: true };
                return (Relation::Dual(id), listed(id, Some(&vec![dummy]), span));
            }
            _ if self.is_system_table(&name.name) => return self.dictionary(name, id),
            _ if supplied::is_missing_view(&name.name) => {
                drop(self.refuse(span, format_args!("the dictionary view {}", name.name)))
            }
            _ if self.catalog.knows_all_tables() => drop(self.no_table(name)),
            _ => {}
        }
        self.facts.incomplete = true;
        (Relation::Unknown(id), Columns::Unknown)
    }

    pub(in crate::check) fn no_table(&mut self, name: &ObjectName) -> Expr {
        if let Some(Object::Synonym(synonym)) = self.find_exactly(Namespace::Main, name.owner.as_deref(), &name.name) {
            let message: String =
                format!("the synonym `{}` stands for `{}`, which is not there", name.name, synonym.target);
            return self.numbered(&codes::UNKNOWN_TABLE, 980, name.span, message);
        }
        let objects: Vec<Object> = self.objects();
        let tables =
            objects.iter().filter(|object| !matches!(object, Object::Unit(_) | Object::Sequence(_))).map(Object::name);
        let error =
            Diagnostic::error(&codes::UNKNOWN_TABLE, name.span, format!("there is no table or view `{}`", name.name));
        self.report(error.suggest(&name.name, tables))
    }

    /// A view of the data dictionary is the rows of a supplied function. Most of a user's leave out the owner.
    fn dictionary(&mut self, name: &ObjectName, id: SourceId) -> (Relation, Columns) {
        let function = supplied::dictionary_view(&name.name).and_then(|(unit, function, own)| {
            let Symbol::Routines(overloads) = self.interface(&unit, name.span)?.entries.get(&*function)?.symbol.clone()
            else {
                return None;
            };
            Some((overloads[0].clone(), own))
        });
        let Some((signature, own)) = function else { return (Relation::Unknown(id), Columns::Unknown) };
        self.sql.dictionary.insert(id);
        let ty: Type = signature.returns.clone().unwrap_or(Type::Unknown);
        let call = Call { signature, arguments: Vec::new() };
        let (relation, mut columns) = self.rows(id, Expr::new(ExprKind::Call(Box::new(call)), ty, name.span));
        if let (Columns::Listed(columns), true) = (&mut columns, own) {
            columns.retain(|(name, _)| name != "OWNER");
        }
        (relation, columns)
    }

    /// The query of a view, with the view's names for its columns.
    fn view(&mut self, view: &Arc<View>, span: Span) -> Option<Query> {
        let parsed: Parsed = parse_statement(&view.query, Numbering::ByName);
        let ast::Statement::Query(syntax) = &parsed.statement else { return None };
        let reason: String =
            match self.in_stored_text(&view.query, &view.owner, |pass: &mut Pass| pass.query(syntax, false)) {
                Ok((_, false)) => return None,
                Ok((query, true)) if view.columns.is_empty() => return Some(query),
                Ok((mut query, true)) if let Some(kept) = positions_in_view(view, &query.columns) => {
                    if !kept.iter().copied().eq(0..query.columns.len()) {
                        let (select, columns): (Select, Vec<Field>) = self.select_from(query, span);
                        let items: Vec<Expr> = kept.iter().map(|at: &usize| select.items[*at].clone()).collect();
                        query = Query::of(
                            Select { items, ..select },
                            kept.iter().map(|at: &usize| columns[*at].clone()).collect(),
                        );
                    }
                    query.columns.iter_mut().zip(&view.columns).for_each(|(column, name)| column.name = name.clone());
                    return Some(query);
                }
                Ok(_) => "its query has lost columns".into(),
                Err(error) => error.message,
            };
        self.error(&codes::INVALID_VIEW, span, format!("the view `{}` is faulty: {reason}", view.name));
        None
    }

    fn join(&mut self, syntax: &ast::Join) -> Relation {
        let start: usize = self.block().tables.len();
        let left: Relation = self.relation(&syntax.left);
        let middle: usize = self.block().tables.len();
        let right: Relation = self.relation(&syntax.right);
        self.block().clause = Clause::Filter;
        let names: Vec<Ident> = match &syntax.condition {
            JoinCondition::On(condition) => {
                // ON sees only the tables of its own join.
                let earlier: Vec<Visible> = self.block().tables.drain(..start).collect();
                let on: Vec<Expr> = self.condition(condition).into_conjuncts();
                self.block().tables.splice(..0, earlier);
                return Relation::Join(Box::new(Join { kind: syntax.kind, left, right, on }));
            }
            JoinCondition::Using(names) => names.clone(),
            JoinCondition::Cross => Vec::new(),
            JoinCondition::Natural => {
                let (before, after): (&[Visible], &[Visible]) = self.block().tables[start..].split_at(middle - start);
                let mut shared: Vec<Ident> = Vec::new();
                for name in before.iter().flat_map(Visible::names) {
                    let common: bool = after.iter().any(|other: &Visible| !other.positions(&name).is_empty());
                    if common && shared.iter().all(|known: &Ident| known.name != name) {
                        shared.push(Ident { name, span: syntax.span });
                    }
                }
                shared
            }
        };
        let on: Vec<Expr> =
            names.iter().map(|name: &Ident| self.shared_column(name, syntax.kind, start, middle)).collect();
        Relation::Join(Box::new(Join { kind: syntax.kind, left, right, on }))
    }

    /// Makes one column of the two that USING names, and gives the condition that they are equal.
    fn shared_column(&mut self, name: &Ident, kind: JoinKind, start: usize, middle: usize) -> Expr {
        let tables: Vec<Visible> = self.block().tables[start..].to_vec();
        let (before, after): (&[Visible], &[Visible]) = tables.split_at(middle - start);
        let earlier: Option<usize> = self.block().merged.iter().position(|(known, _)| *known == name.name);
        let earlier: Option<Expr> = earlier.map(|at: usize| self.block().merged.remove(at).1);
        let mut side = |tables: &[Visible]| match tables
            .iter()
            .find(|table| table.is_unknown() || !table.positions(&name.name).is_empty())
        {
            Some(table) => self.column_in(table, name),
            None => {
                self.error(&codes::UNKNOWN_COLUMN, name.span, format!("one side of the join has no `{}`", name.name))
            }
        };
        let (left, right): (Expr, Expr) = (earlier.unwrap_or_else(|| side(before)), side(after));
        let merged: Expr = match kind {
            JoinKind::Inner | JoinKind::Left => left.clone(),
            JoinKind::Right => right.clone(),
            JoinKind::Full => {
                let ty: Type = self.common_type([&left, &right].into_iter(), true);
                let both: Vec<Expr> = vec![self.convert(left.clone(), &ty), self.convert(right.clone(), &ty)];
                Expr::new(ExprKind::Coalesce(both), ty, name.span)
            }
        };
        self.block().merged.push((name.name.clone(), merged));
        self.compared(Comparison::Equal, left, right, name.span)
    }
}

fn listed(id: SourceId, fields: Option<&Vec<Field>>, span: Span) -> Columns {
    fields.map_or(Columns::Unknown, |fields: &Vec<Field>| Visible::of(id, None, fields, span).columns)
}

/// Where the columns of a view are among those that its query has now.
fn positions_in_view(view: &View, columns: &[Field]) -> Option<Vec<usize>> {
    if view.selected.is_empty() {
        return (columns.len() >= view.columns.len()).then(|| (0..view.columns.len()).collect());
    }
    let mut free: Vec<Option<&Name>> = columns.iter().map(|column: &Field| Some(&column.name)).collect();
    let take = |name: &Name| free.iter().position(|own| *own == Some(name)).inspect(|at: &usize| free[*at] = None);
    view.selected.iter().map(take).collect()
}
