//! What DML writes to: a table or a view of one, the columns, and their values and defaults.

use std::collections::HashMap;
use std::sync::Arc;

use super::{Clause, Columns, Visible};
use crate::Name;
use crate::catalog::{Column, Object, Table};
use crate::check::pass::Pass;
use crate::check::{DEFINED_TABLE, Operation};
use crate::diagnostic::{Diagnostic, Span, codes};
use crate::syntax::ast::{self, Ident, TableRef, ViewOption};
use crate::syntax::parse_expression;
use crate::tree::*;
use crate::types::Type;

/// The table under the target of a statement.
pub(super) struct Destination {
    /// None if it is unknown.
    pub table: Option<TableSource>,
    pub visible: Visible,
    /// The conditions of the views above the table.
    pub filter: Vec<Expr>,
    /// Those of them that a written row must meet.
    pub check: Vec<Expr>,
    /// The other sources of a view that joins the table to them.
    pub joined: Option<Relation>,
}

/// The table under a stack of views, with their items and conditions in terms of it.
struct Base {
    table: TableSource,
    items: Vec<Expr>,
    filter: Vec<Expr>,
    check: Vec<Expr>,
    read_only: bool,
}

/// `view` is the id that the query has as a source.
fn base_of(view: SourceId, query: Query, options: &HashMap<SourceId, ViewOption>) -> Option<Base> {
    let QueryBody::Select(select) = query.body else { return None };
    let numbered = |part: &Expr| part.any(&mut |part: &Expr| matches!(part.kind, ExprKind::Pseudo(..)));
    if !select.is_plain() || !query.with.is_empty() || select.limit.is_some() || select.offset.is_some() {
        return None;
    }
    let Select { mut from, mut items, mut filter, .. } = *select;
    let mut base: Base = match from.pop().filter(|_| from.is_empty() && !items.iter().chain(&filter).any(numbered))? {
        Relation::Table(table) => Base { table, items, filter, check: Vec::new(), read_only: false },
        Relation::Query { id, query, .. } => {
            let inner: Base = base_of(id, *query, options)?;
            for part in items.iter_mut().chain(&mut filter) {
                part.replace(&mut |part: &Expr| match part.kind {
                    ExprKind::Column(column) if column.source == id => Some(inner.items[column.index].clone()),
                    _ => None,
                });
                part.sources_among(&[id]).is_empty().then_some(())?;
            }
            filter.extend(inner.filter);
            Base { items, filter, ..inner }
        }
        _ => return None,
    };
    match options.get(&view) {
        Some(ViewOption::Check) => base.check.clone_from(&base.filter),
        Some(ViewOption::ReadOnly) => base.read_only = true,
        None => {}
    }
    Some(base)
}

impl Pass<'_> {
    /// `set` is the first column that an UPDATE sets.
    pub(super) fn destination(&mut self, syntax: &TableRef, operation: Operation, set: Option<&Ident>) -> Destination {
        self.sql.views.clear();
        let (relation, visible): (Relation, Visible) = self.source_of(syntax, operation);
        let views: Vec<_> = std::mem::take(&mut self.sql.views);
        let mut destination = Destination { table: None, visible, filter: Vec::new(), check: Vec::new(), joined: None };
        match relation {
            Relation::Table(table) => destination.table = Some(table),
            Relation::Unknown(_) => {}
            Relation::Query { query, .. } if self.aim_at_trigger(&mut destination, &query, &views, operation) => {}
            Relation::Query { query, .. } => return self.through_view(destination, *query, set),
            _ => drop(self.error(&codes::NOT_UPDATABLE, destination.visible.span, "this cannot be changed")),
        }
        destination
    }

    fn through_view(&mut self, unknown: Destination, query: Query, set: Option<&Ident>) -> Destination {
        let view: &Visible = &unknown.visible;
        let option: Option<ViewOption> = self.sql.options.get(&view.id).copied();
        let set: Option<&Ident> = set.filter(|_| option.is_none());
        if let Some(joined) = set.and_then(|set: &Ident| Destination::through_join(view, &query, &set.name)) {
            return joined;
        }
        let joins: bool =
            query.as_select().is_some_and(|select| select.is_plain() && Relation::source_ids(&select.from).len() > 1);
        match base_of(view.id, query, &self.sql.options) {
            Some(Base { table, items, filter, check, read_only: false }) => {
                let columns: Columns = Columns::Listed(view.names().into_iter().zip(items).collect());
                let visible = Visible { id: table.id, columns, ..unknown.visible };
                self.sql.viewed_tables.insert(table.id);
                return Destination { table: Some(table), visible, filter, check, joined: None };
            }
            base if base.is_some() || option == Some(ViewOption::ReadOnly) => {
                self.numbered(&codes::NOT_UPDATABLE, 42399, view.span, "the view is read-only")
            }
            _ if self.facts.incomplete => return unknown,
            _ if joins => self.refuse(view.span, "this change through a view of several tables"),
            _ => self.error(&codes::NOT_UPDATABLE, view.span, "the rows of this view are not rows of a table"),
        };
        unknown
    }

    /// The positions in the table of the named columns, or of all. None stands for a column that is unknown.
    pub(super) fn written_columns(
        &mut self,
        destination: &Destination,
        names: &[ast::ColumnName],
        span: Span,
    ) -> Vec<Option<usize>> {
        let visible: &Visible = &destination.visible;
        let all: Vec<Ident> = if names.is_empty() {
            visible.names().into_iter().map(|name| Ident { name, span }).collect()
        } else {
            Vec::new()
        };
        let mut positions: Vec<Option<usize>> = Vec::new();
        let own: [Option<&Name>; 2] =
            [visible.name.as_ref(), destination.table.as_ref().map(|source| &source.table.name)];
        let mut tables = names.iter().filter_map(|column: &ast::ColumnName| column.table.as_ref());
        if let Some(other) = tables.find(|table| !visible.is_unknown() && !own.contains(&Some(&table.name))) {
            self.error(
                &codes::UNKNOWN_COLUMN,
                other.span,
                format!("`{}` is not the table that is changed", other.name),
            );
        }
        for name in names.iter().map(|column: &ast::ColumnName| &column.name).chain(&all) {
            let position: Option<usize> = match (&visible.columns, visible.positions(&name.name).first()) {
                (Columns::Unknown, _) => None,
                (_, None) => {
                    let message: String = format!("`{}` has no column `{}`", self.source(visible.span), name.name);
                    self.report(
                        Diagnostic::error(&codes::UNKNOWN_COLUMN, name.span, message)
                            .suggest(&name.name, visible.names()),
                    );
                    None
                }
                (Columns::Table(_), Some(position)) => Some(*position),
                (Columns::Listed(columns), Some(position)) => match columns[*position].1.kind {
                    ExprKind::Column(column) if destination.joined.is_some() && column.source != visible.id => {
                        self.numbered(
                            &codes::NOT_UPDATABLE,
                            1776,
                            name.span,
                            "one UPDATE can change only one table of a view",
                        );
                        None
                    }
                    ExprKind::Column(column) => Some(column.index).filter(|_| destination.table.is_some()),
                    _ => {
                        self.numbered(
                            &codes::NOT_UPDATABLE,
                            1733,
                            name.span,
                            format!("`{}` is computed by the view", name.name),
                        );
                        None
                    }
                },
            };
            if position.is_some() && positions.contains(&position) {
                self.error(&codes::DUPLICATE_COLUMN, name.span, format!("the column `{}` is named twice", name.name));
            }
            positions.push(position);
        }
        positions
    }

    /// A value of VALUES or SET. None is the keyword DEFAULT.
    pub(super) fn written_value(&mut self, value: &ast::Expr) -> Option<Expr> {
        (self.block().clause, self.block().allows_sequences) = (Clause::Values, true);
        (!matches!(value.kind, ast::ExprKind::Default)).then(|| self.sql_value(value))
    }

    /// Pairs columns with their values. A new row also gets the defaults of the other columns.
    pub(super) fn write(
        &mut self,
        destination: &Destination,
        given: impl IntoIterator<Item = (Option<usize>, Option<Expr>)>,
        new_row: bool,
        span: Span,
    ) -> Option<Write> {
        let target: TableSource = destination.table.clone()?;
        let table: &Arc<Table> = &target.table;
        let mut given: Vec<(usize, Option<Expr>)> =
            given.into_iter().filter_map(|(position, value)| Some((position?, value))).collect();
        if new_row {
            let mut named: Vec<bool> = vec![false; table.columns.len()];
            given.iter().for_each(|(position, _)| named[*position] = true);
            given
                .extend((0..named.len()).filter(|position: &usize| !named[*position]).map(|position| (position, None)));
        }
        let mut values: Vec<(usize, Expr)> = Vec::with_capacity(given.len());
        for (position, value) in given {
            let column: &Column = &table.columns[position];
            let value: Option<Expr> = match value {
                Some(value)
                    if column.computed.is_some()
                        || column.identity.as_ref().is_some_and(|identity| identity.always) =>
                {
                    let number: u32 =
                        [[32796, 32795], [54017, 54013]][usize::from(column.computed.is_some())][usize::from(new_row)];
                    Some(self.numbered(
                        &codes::GENERATED_COLUMN,
                        number,
                        value.span,
                        format!("`{}` is always generated", column.name),
                    ))
                }
                Some(value) if column.on_null && new_row => {
                    let parts: Vec<Expr> =
                        [Some(self.convert(value, &column.ty)), self.default_of(table, position, span)]
                            .into_iter()
                            .flatten()
                            .collect();
                    Some(Expr::new(ExprKind::Coalesce(parts), Type::of_family(column.ty.family()), span))
                }
                Some(value) => Some(value),
                None if new_row => self.default_of(table, position, span),
                None if column.foreign.as_ref().is_some_and(|foreign| foreign.default.is_some()) => {
                    Some(self.refuse(span, "SET to DEFAULT where the default was not defined through endexec"))
                }
                None => self.default_of(table, position, span).or(Some(Expr::null(Type::Null, span))),
            };
            values.extend(value.map(|value: Expr| (position, self.stored(value, table, position))));
        }
        Some(Write { target, values, check: destination.check.clone() })
    }

    /// Converts and fits a value for a column.
    pub(in crate::check) fn stored(&mut self, value: Expr, table: &Table, position: usize) -> Expr {
        let column: &Column = &table.columns[position];
        let value: Expr = self.convert(value, &column.ty);
        let fits: bool = matches!(value.kind, ExprKind::Column(_)) && value.ty == column.ty;
        if fits || column.ty == Type::of_family(column.ty.family()) {
            return value;
        }
        value.fit(Fitting::Column(table.column_label(column)), column.ty.clone())
    }

    fn default_of(&mut self, table: &Arc<Table>, position: usize, span: Span) -> Option<Expr> {
        let column: &Column = &table.columns[position];
        let Some(identity) = &column.identity else {
            return Some(self.stored_expression(table, DEFINED_TABLE, column.default.as_ref()?, None, span));
        };
        Some(match self.find(Some(&*table.owner).filter(|owner| !owner.is_empty()), &identity.sequence) {
            Some(Object::Sequence(sequence)) => Expr::new(ExprKind::Sequence(sequence, true), Type::NUMBER, span),
            _ => self.error(&codes::UNKNOWN_SEQUENCE, span, format!("the sequence of `{}` is missing", column.name)),
        })
    }

    /// Checks an expression of a table's definition, as the value of the column `store_in` if one is given.
    pub(super) fn stored_expression(
        &mut self,
        table: &Arc<Table>,
        id: SourceId,
        text: &str,
        store_in: Option<usize>,
        span: Span,
    ) -> Expr {
        let check = |pass: &mut Pass| match parse_expression(text) {
            Ok(syntax) => pass.over_table(table.clone(), id, &syntax, store_in),
            Err(error) => pass.report(*error),
        };
        self.in_stored_text(text, &table.owner, check).unwrap_or_else(|error: Box<Diagnostic>| {
            let message: String = format!("in `{text}`, from the definition of `{}`: {}", table.name, error.message);
            self.report(Diagnostic { span, message, labels: Vec::new(), ..*error })
        })
    }

    pub(in crate::check) fn table_expression(&mut self, table: &Table, text: &str, store_in: Option<usize>) -> Expr {
        self.stored_expression(&Arc::new(table.clone()), DEFINED_TABLE, text, store_in, Span::default())
    }

    /// Checks an expression that sees the columns of one table.
    pub(in crate::check) fn over_table(
        &mut self,
        table: Arc<Table>,
        id: SourceId,
        syntax: &ast::Expr,
        store_in: Option<usize>,
    ) -> Expr {
        self.in_block(id, |pass: &mut Self| {
            let (name, columns) = (Some(table.name.clone()), Columns::Table(table.clone()));
            pass.block().tables.push(Visible { id, name, columns, span: syntax.span });
            (pass.block().clause, pass.block().allows_sequences) = (Clause::Values, true);
            let value: Expr = pass.expr(syntax);
            match store_in {
                Some(position) => pass.stored(value, &table, position),
                None => value,
            }
        })
    }
}
