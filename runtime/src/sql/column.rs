//! Columns. Those that another tool made in PostgreSQL are read and written through the canonical types.

use std::sync::Arc;

use endexec_lang::builtins::postgres::type_name;
use endexec_lang::catalog::{Column, ForeignColumn, Table};
use endexec_lang::error::Result;
use endexec_lang::tree::{ColumnRef, Expr, ExprKind, Query, Select, SourceId, TableSource};
use endexec_lang::types::Family;

use super::Lowerer;
use crate::db::physical;

/// How a column differs from one that endexec made.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Storage {
    Canonical,
    Integer,
    /// `date`, which PostgreSQL compares with a timestamp.
    Day,
    /// `text` and `varchar`, which may be empty.
    Text,
    /// `char`, which loses its blanks when it becomes text.
    Padded,
    Other,
}

impl Storage {
    pub fn of(column: &Column) -> Storage {
        match column.foreign.as_ref().map(|foreign: &ForeignColumn| foreign.type_name.as_str()) {
            None | Some("numeric" | "timestamp" | "timestamptz" | "interval") => Storage::Canonical,
            Some("int2" | "int4" | "int8") => Storage::Integer,
            Some("date") => Storage::Day,
            Some("text" | "varchar") => Storage::Text,
            Some("bpchar") => Storage::Padded,
            Some(_) => Storage::Other,
        }
    }
}

/// A value of the canonical type, as the column takes it.
pub(super) fn assignable(sql: String, column: &Column) -> String {
    match &column.foreign {
        Some(foreign) if Storage::of(column) == Storage::Other => format!("({sql})::{}", foreign.declared_type),
        _ => sql,
    }
}

impl Lowerer<'_, '_> {
    /// Brings a table into the statement, and gives it as FROM names it.
    pub(super) fn table(&mut self, source: &TableSource) -> String {
        self.sources.insert(source.id, (source.table.clone(), format!("t{}.", source.id)));
        format!("{} AS t{}", physical::table_name(self.to.dialect, &source.table), source.id)
    }

    /// A query in a FROM clause, as that names it.
    pub(super) fn derived(&mut self, id: SourceId, query: &Query) -> Result<String> {
        self.derived.extend(query.as_select().map(|select: &Select| (select.id, id)));
        Ok(format!("({}) AS t{id}", self.query(query)?))
    }

    /// More items for such a query: its columns as they are stored, so that conditions outside reach their indexes.
    pub(super) fn pass_stored_columns(&mut self, select: &Select) -> String {
        let Some(id) = self.derived.remove(&select.id).filter(|_| select.is_plain()) else { return String::new() };
        let mut items: String = String::new();
        for (at, item) in select.items.iter().enumerate() {
            if let Some((column, name)) =
                self.stored(item).filter(|(column, _)| Storage::of(column) != Storage::Canonical)
            {
                items += &format!(", {name} AS r{at}");
                self.passed.insert((id, at), (column.clone(), format!("t{id}.r{at}")));
            }
        }
        items
    }

    /// The name of a column whose stored values compare as its canonical ones do.
    pub(super) fn comparable_as_stored(&self, expr: &Expr) -> Option<String> {
        let (column, name): (&Column, String) = self.stored(expr)?;
        matches!(Storage::of(column), Storage::Integer | Storage::Day).then_some(name)
    }

    /// The column of a table that an expression is, with its name, unless an inner stage stands between them.
    pub(super) fn stored(&self, expr: &Expr) -> Option<(&Column, String)> {
        let ExprKind::Column(column) = &expr.kind else { return None };
        self.computed.iter().all(|(known, _)| known.kind != expr.kind).then(|| self.stored_column(column))?
    }

    fn stored_column(&self, reference: &ColumnRef) -> Option<(&Column, String)> {
        if let Some((column, name)) = self.passed.get(&(reference.source, reference.index)) {
            return Some((column, name.clone()));
        }
        let (table, qualifier): &(Arc<Table>, String) = self.sources.get(&reference.source)?;
        let column: &Column = &table.columns[reference.index];
        Some((column, format!("{qualifier}{}", physical::column_name(self.to.dialect, column))))
    }

    pub(super) fn column(&self, reference: &ColumnRef) -> String {
        let Some((column, name)) = self.stored_column(reference) else {
            return format!("t{}.c{}", reference.source, reference.index);
        };
        match (Storage::of(column), column.ty.family()) {
            (Storage::Canonical, _) => name,
            (Storage::Padded, _) => format!("nullif(concat({name}), '')"),
            (_, Family::Text) => format!("nullif({name}::text, '')"),
            (_, Family::Raw) => format!("nullif({name}, ''::bytea)"),
            // The shortest text that names a binary float is the number that was stored.
            (Storage::Other, Family::Number)
                if column.foreign.as_ref().is_some_and(|own| own.type_name == "float8") =>
            {
                format!("{name}::text::numeric")
            }
            (_, family) => format!("{name}::{}", type_name(family)),
        }
    }
}
