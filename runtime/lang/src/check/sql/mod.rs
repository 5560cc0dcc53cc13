//! Checks queries and DML. This file has the tables in scope, and finds columns in them.

mod dml;
mod from;
mod grouping;
mod instead;
mod join_view;
mod order;
mod outer_join;
mod pivot;
mod query;
mod view_rowid;
mod write;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::pass::Pass;
use super::scope::Symbol;
use crate::Name;
use crate::catalog::{Column, Sequence, Table, View};
use crate::diagnostic::{Diagnostic, Span, codes};
use crate::syntax::ast::{self, Ident, Reference, Step, ViewOption};
use crate::tree::{Expr, ExprKind, Pseudo, Relation, SourceId, Sql, SqlBody};
use crate::types::{Field, Type};

/// How deep views and column definitions may be stacked.
const MAX_STORED_DEPTH: usize = 64;

#[derive(Default)]
pub(super) struct SqlState {
    last_id: SourceId,
    stored_depth: usize,
    /// The SELECTs and DML statements around the current place, outermost first.
    blocks: Vec<QueryBlock>,
    commons: Vec<query::CommonName>,
    /// Sources whose columns an outer join or ROLLUP can make NULL.
    nullable: HashSet<SourceId>,
    /// The views and subqueries that restrict DML through them.
    options: HashMap<SourceId, ViewOption>,
    /// The views that the statement has expanded.
    views: Vec<(SourceId, Arc<View>)>,
    /// The views and subqueries whose ROWID is read, until their SELECT provides it.
    wanted_rowids: Vec<(SourceId, Span)>,
    /// The tables that DML changes through a view.
    viewed_tables: HashSet<SourceId>,
    /// The collections of objects in FROM, with the type of their elements.
    objects: HashMap<SourceId, Type>,
    /// The views of the dictionary, which have only some of Oracle's columns.
    dictionary: HashSet<SourceId>,
    /// The columns that carry `(+)`, until their SELECT takes them.
    pub outer_marks: Vec<(SourceId, Span)>,
    /// How many aggregate calls enclose the current place.
    pub aggregating: usize,
}

/// Which part of a statement is being checked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Clause {
    #[default]
    Other,
    Filter,
    /// The select list or ORDER BY.
    Result,
    Having,
    /// VALUES or SET.
    Values,
    Returning,
}

#[derive(Default)]
struct QueryBlock {
    id: SourceId,
    tables: Vec<Visible>,
    /// The columns of USING and NATURAL joins, and in ORDER BY the aliases. They hide other columns.
    merged: Vec<(Name, Expr)>,
    aliases: Vec<(Name, Expr)>,
    clause: Clause,
    hierarchical: bool,
    allows_sequences: bool,
    /// None if there are several grouping sets.
    group_keys: Option<Vec<Expr>>,
    /// The view whose trigger runs in place of this DML.
    instead: Option<Relation>,
}

/// A table, view or subquery, as names see it.
#[derive(Clone)]
struct Visible {
    id: SourceId,
    name: Option<Name>,
    columns: Columns,
    span: Span,
}

#[derive(Clone)]
enum Columns {
    Table(Arc<Table>),
    Listed(Vec<(Name, Expr)>),
    Unknown,
}

impl SqlState {
    pub fn new_id(&mut self) -> SourceId {
        self.last_id += 1;
        self.last_id
    }

    /// The state for a stored text inside this statement.
    pub fn nested(&self) -> SqlState {
        SqlState { last_id: self.last_id, stored_depth: self.stored_depth + 1, ..SqlState::default() }
    }

    pub fn resume(&mut self, nested: SqlState) {
        self.last_id = nested.last_id;
        self.options.extend(nested.options);
        self.views.extend(nested.views);
    }

    pub fn is_too_deep(&self) -> bool {
        self.stored_depth > MAX_STORED_DEPTH
    }
}

impl Visible {
    fn of(id: SourceId, name: Option<Name>, fields: &[Field], span: Span) -> Visible {
        let column = |(index, field): (usize, &Field)| (field.name.clone(), Expr::column(id, index, field, span));
        Visible { id, name, columns: Columns::Listed(fields.iter().enumerate().map(column).collect()), span }
    }

    fn names(&self) -> Vec<Name> {
        match &self.columns {
            Columns::Table(table) => table.columns.iter().map(|column: &Column| column.name.clone()).collect(),
            Columns::Listed(columns) => columns.iter().map(|(name, _)| name.clone()).collect(),
            Columns::Unknown => Vec::new(),
        }
    }

    /// The positions of the columns with this name. A subquery can have several.
    fn positions(&self, name: &str) -> Vec<usize> {
        match &self.columns {
            Columns::Table(table) => table.position(name).into_iter().collect(),
            Columns::Listed(columns) => (0..columns.len()).filter(|at: &usize| columns[*at].0 == name).collect(),
            Columns::Unknown => Vec::new(),
        }
    }

    fn is_unknown(&self) -> bool {
        matches!(self.columns, Columns::Unknown)
    }
}

impl Table {
    pub fn field(&self, index: usize) -> Field {
        let column: &Column = &self.columns[index];
        Field { name: column.name.clone(), ty: column.ty.clone(), not_null: self.is_not_null(column) }
    }
}

impl Pass<'_> {
    pub(super) fn in_sql(&self) -> bool {
        !self.sql.blocks.is_empty()
    }

    pub(super) fn clause(&self) -> Clause {
        self.sql.blocks.last().map_or(Clause::Other, |block: &QueryBlock| block.clause)
    }

    pub(super) fn group_keys(&self) -> Option<Vec<Expr>> {
        self.sql.blocks.last()?.group_keys.clone()
    }

    fn block(&mut self) -> &mut QueryBlock {
        self.sql.blocks.last_mut().expect("a query block is open")
    }

    /// Runs `check` inside a new SELECT or DML statement.
    fn in_block<T>(&mut self, id: SourceId, check: impl FnOnce(&mut Self) -> T) -> T {
        self.sql.blocks.push(QueryBlock { id, group_keys: Some(Vec::new()), ..QueryBlock::default() });
        let aggregating: usize = std::mem::take(&mut self.sql.aggregating);
        let result: T = crate::with_stack(|| check(self));
        self.sql.aggregating = aggregating;
        self.sql.blocks.pop();
        result
    }

    /// Runs `check` under the rules of SQL, with no table in sight.
    pub(super) fn as_sql<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let id: SourceId = self.sql.new_id();
        self.in_block(id, check)
    }

    pub(super) fn numbered_sql(&mut self, body: SqlBody, span: Span) -> Sql {
        self.unit.statements += 1;
        self.sql.outer_marks.clear();
        for (_, span) in std::mem::take(&mut self.sql.wanted_rowids) {
            self.refuse(span, "ROWID of a view or subquery in this place");
        }
        Sql { id: self.unit.statements - 1, body, span }
    }

    /// An expression where SQL needs a plain value.
    pub(super) fn sql_value(&mut self, expr: &ast::Expr) -> Expr {
        let reported: usize = self.diagnostics.len();
        let value: Expr = self.expr(expr);
        match &value.ty {
            Type::Boolean if self.diagnostics[reported..].iter().any(|found| found.is_error()) => {
                Expr::invalid(expr.span)
            }
            Type::Boolean => self.error(&codes::NOT_A_CONDITION, expr.span, "SQL has no BOOLEAN values"),
            Type::Record(record) if !record.object => {
                self.error(&codes::INCONSISTENT_TYPES, expr.span, "SQL cannot use a whole record here")
            }
            _ => value,
        }
    }

    /// The column or pseudocolumn that a reference starts with.
    pub(super) fn column(&mut self, name: &Ident, steps: &mut &[Step], reference: &Reference) -> Option<Expr> {
        let (table, column): (Option<&Ident>, &Ident) = match steps {
            [] => (None, name),
            [Step::Member(column)] => (Some(name), column),
            [Step::Member(table), Step::Member(column)] => (Some(table), column),
            _ => return None,
        };
        let found: Expr = match table {
            Some(table) => self.qualified_column(table, column, reference.span)?,
            None => self.plain_column(column)?,
        };
        *steps = &[];
        if reference.outer_join {
            let mut source: Option<SourceId> = None;
            found.any(&mut |part: &Expr| part.source().inspect(|id: &SourceId| source = Some(*id)).is_some());
            self.sql.outer_marks.extend(source.map(|source: SourceId| (source, reference.span)));
        }
        Some(found)
    }

    fn qualified_column(&mut self, table: &Ident, column: &Ident, span: Span) -> Option<Expr> {
        let tables = self.sql.blocks.iter().rev().flat_map(|block: &QueryBlock| &block.tables);
        let named: Vec<&Visible> = tables.filter(|visible| visible.name.as_ref() == Some(&table.name)).collect();
        let has = |visible: &&&Visible| {
            visible.is_unknown() || column.name == "ROWID" || !visible.positions(&column.name).is_empty()
        };
        if let Some(visible) = named.iter().find(has) {
            return Some(self.column_in(&(*visible).clone(), column));
        }
        let first: &Visible = named.first()?;
        // A record or a package can share its name with a table.
        if self.lookup(&table.name).is_some_and(|entry| entry.has_members())
            || self.scopes.iter().any(|scope| scope.names.contains(&table.name))
        {
            return None;
        }
        let error = Diagnostic::error(
            &codes::UNKNOWN_COLUMN,
            span,
            format!("`{}` has no column `{}`", table.name, column.name),
        );
        let error: Diagnostic = error.suggest(&column.name, first.names());
        self.dictionary_column(Some(table), column).or_else(|| Some(self.report(error)))
    }

    /// Refuses an unknown column that Oracle's form of a dictionary view in scope may have.
    pub(super) fn dictionary_column(&mut self, table: Option<&Ident>, column: &Ident) -> Option<Expr> {
        let mut tables = self.sql.blocks.iter().flat_map(|block: &QueryBlock| &block.tables);
        let is_meant = |visible: &Visible| table.is_none_or(|table: &Ident| visible.name.as_ref() == Some(&table.name));
        let is_possible: bool = tables.any(|visible| self.sql.dictionary.contains(&visible.id) && is_meant(visible));
        (is_possible && column.name != "OWNER").then(|| self.refuse_dictionary_column(column))
    }

    pub(super) fn refuse_dictionary_column(&mut self, column: &Ident) -> Expr {
        self.refuse(column.span, format_args!("a column {} in this dictionary view", column.name))
    }

    fn plain_column(&mut self, name: &Ident) -> Option<Expr> {
        let pseudo: Option<Pseudo> = match &*name.name {
            "ROWNUM" => Some(Pseudo::RowNum),
            "LEVEL" => Some(Pseudo::Level),
            "CONNECT_BY_ISLEAF" => Some(Pseudo::IsLeaf),
            "CONNECT_BY_ISCYCLE" => Some(Pseudo::IsCycle),
            "ORA_ROWSCN" => return Some(self.refuse(name.span, "ORA_ROWSCN")),
            _ => None,
        };
        if let Some(pseudo) = pseudo {
            return Some(self.pseudo(pseudo, Type::NUMBER, Vec::new(), name.span));
        }
        for depth in (0..self.sql.blocks.len()).rev() {
            let block: &QueryBlock = &self.sql.blocks[depth];
            let aliases = block
                .aliases
                .iter()
                .filter(|(_, value)| self.sql.aggregating == 0 || !value.any(&mut Expr::is_group_function));
            if let Some((_, value)) = aliases.chain(block.merged.iter().rev()).find(|(alias, _)| *alias == name.name) {
                return Some(value.clone());
            }
            let mut holders =
                block.tables.iter().filter(|visible| name.name == "ROWID" || !visible.positions(&name.name).is_empty());
            match (holders.next(), holders.next()) {
                (Some(first), Some(second)) => {
                    let message: String = format!("several tables have a column `{}`", name.name);
                    let error = Diagnostic::error(&codes::AMBIGUOUS_COLUMN, name.span, message);
                    let error: Diagnostic = error.label(first.span, "this one").label(second.span, "and this one");
                    return Some(self.report(error));
                }
                (Some(only), None) => {
                    let only: Visible = only.clone();
                    self.warn_if_hidden(name);
                    return Some(self.column_in(&only, name));
                }
                // The column may be in this block, whatever the blocks around it have.
                _ if block.tables.iter().any(Visible::is_unknown) => return None,
                _ => {}
            }
        }
        None
    }

    fn warn_if_hidden(&mut self, name: &Ident) {
        let Some(entry) = self.lookup(&name.name).filter(|entry| matches!(entry.symbol, Symbol::Variable(_))) else {
            return;
        };
        if matches!(self.clause(), Clause::Filter | Clause::Values) && !self.is_qualified_beside(name) {
            let message: String = format!("`{}` is the column here, not the variable", name.name);
            let warning: Diagnostic =
                Diagnostic::warning(&codes::HIDDEN_VARIABLE, name.span, message).declared_at(entry.span);
            self.report(warning);
        }
    }

    /// Whether its line also has the name with a qualifier, as in `WHERE id = pay.id`.
    fn is_qualified_beside(&self, name: &Ident) -> bool {
        let (before, after): (&str, &str) = self.text.split_at_checked(name.span.start as usize).unwrap_or_default();
        let line: String =
            [before.rsplit('\n').next(), after.lines().next()].map(Option::unwrap_or_default).concat().to_uppercase();
        let mut qualifiers = self.scopes.iter().flat_map(|scope| &scope.names);
        qualifiers.any(|own: &Name| !own.is_empty() && line.contains(&format!("{own}.{}", name.name)))
    }

    fn column_in(&mut self, visible: &Visible, name: &Ident) -> Expr {
        match (&visible.positions(&name.name)[..], &visible.columns) {
            ([position], _) => self.column_at(visible, *position, name.span),
            (_, Columns::Unknown) => Expr::invalid(name.span),
            ([], Columns::Table(_)) => Expr::new(ExprKind::RowId(visible.id), Type::Rowid, name.span),
            ([], _) => self.view_rowid(visible, name.span),
            _ => self.error(&codes::AMBIGUOUS_COLUMN, name.span, format!("the subquery has several `{}`", name.name)),
        }
    }

    fn column_at(&mut self, visible: &Visible, position: usize, span: Span) -> Expr {
        match &visible.columns {
            Columns::Table(table) => match &table.columns[position].computed {
                Some(text) => Expr { span, ..self.stored_expression(table, visible.id, text, Some(position), span) },
                None => Expr::column(visible.id, position, &table.field(position), span),
            },
            Columns::Listed(columns) => Expr { span, ..columns[position].1.clone() },
            Columns::Unknown => Expr::invalid(span),
        }
    }

    /// Whether a table in scope, or the one of this name, has columns that the catalog does not show.
    pub(super) fn has_unknown_columns(&self, table: Option<&str>) -> bool {
        let mut tables = self.sql.blocks.iter().flat_map(|block: &QueryBlock| &block.tables);
        tables.any(|visible| {
            visible.is_unknown() && table.is_none_or(|table| visible.name.as_deref().is_none_or(|name| name == table))
        })
    }

    /// The names of the columns in scope, or of the tables.
    pub(super) fn visible_columns(&self, tables_only: bool) -> Vec<Name> {
        let tables = self.sql.blocks.iter().flat_map(|block: &QueryBlock| &block.tables);
        tables
            .flat_map(|visible| if tables_only { visible.name.iter().cloned().collect() } else { visible.names() })
            .collect()
    }

    pub(super) fn pseudo(&mut self, pseudo: Pseudo, ty: Type, operands: Vec<Expr>, span: Span) -> Expr {
        let mut blocks = self.sql.blocks.iter().rev();
        match blocks.find(|block: &&QueryBlock| pseudo == Pseudo::RowNum || block.hierarchical) {
            Some(block) => Expr::new(ExprKind::Pseudo(pseudo, block.id, operands), ty, span),
            None => self.error(&codes::NEEDS_CONNECT_BY, span, "this needs a query with CONNECT BY"),
        }
    }

    /// `VALUE(t)`, where `t` is a collection.
    pub(super) fn row_object(&mut self, alias: &Ident, span: Span) -> Option<Expr> {
        let mut tables = self.sql.blocks.iter().rev().flat_map(|block: &QueryBlock| &block.tables);
        let visible: Visible = tables.find(|visible| visible.name.as_ref() == Some(&alias.name))?.clone();
        if visible.names() == ["COLUMN_VALUE"] {
            return Some(self.column_at(&visible, 0, span));
        }
        let ty: Type = self.sql.objects.get(&visible.id)?.clone();
        let attributes = (0..visible.names().len()).map(|at: usize| self.column_at(&visible, at, span));
        Some(Expr::new(ExprKind::Construct(attributes.collect()), ty, span))
    }

    /// `ids.NEXTVAL`
    pub(super) fn sequence_value(&mut self, sequence: Arc<Sequence>, name: &Ident, span: Span) -> Expr {
        if name.name != "NEXTVAL" && name.name != "CURRVAL" {
            let error =
                Diagnostic::error(&codes::UNKNOWN_COLUMN, name.span, format!("a sequence has no `{}`", name.name));
            return self.report(error.suggest(&name.name, ["NEXTVAL", "CURRVAL"]));
        }
        let allowed =
            |block: &QueryBlock| block.allows_sequences && matches!(block.clause, Clause::Result | Clause::Values);
        if !self.sql.blocks.last().is_none_or(allowed) {
            return self.error(&codes::MISPLACED_SEQUENCE, span, "a sequence cannot be used here");
        }
        self.frame().effects.volatile = true;
        Expr::new(ExprKind::Sequence(sequence, name.name == "NEXTVAL"), Type::NUMBER, span)
    }
}
