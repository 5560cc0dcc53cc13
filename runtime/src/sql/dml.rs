//! INSERT, UPDATE and DELETE, each as one statement of the database.

use endexec_lang::catalog::{Column, Constraint, Table};
use endexec_lang::error::Result;
use endexec_lang::tree::{DmlKind, Expr, Merge, Relation, TableSource, Write};

use super::column::assignable;
use super::{Binding, Lowerer, plpgsql};
use crate::db::failure::internal;
use crate::db::{SqlKind, physical};

/// Whether the columns that a write sets include one that a foreign key can refer to.
pub(super) fn sets_key(write: &Write) -> bool {
    let table = &write.target.table;
    let mut keys = table.constraints.iter().filter(|key: &&Constraint| key.rule.is_unique());
    keys.any(|key| write.values.iter().any(|(at, _)| key.rule.columns().contains(&table.columns[*at].name)))
}

impl Lowerer<'_, '_> {
    /// SQLite's RETURNING knows its table only by its real name.
    fn target(&mut self, source: &TableSource) -> String {
        if !self.is_sqlite() {
            return self.table(source);
        }
        let name: String = physical::table_name(self.to.dialect, &source.table);
        self.sources.insert(source.id, (source.table.clone(), format!("{name}.")));
        name
    }

    /// The names of the columns, and their values.
    fn written(&mut self, write: &Write) -> Result<(Vec<String>, Vec<String>)> {
        let pair = |(position, value): &(usize, Expr)| {
            let column: &Column = &write.target.table.columns[*position];
            Ok((physical::column_name(self.to.dialect, column), assignable(self.expr(value)?, column)))
        };
        write.values.iter().map(pair).collect()
    }

    /// `rows` is the FROM clause that the values are read from, if there is one.
    pub(super) fn insert(&mut self, write: &Write, rows: Option<String>) -> Result<String> {
        let table: String = self.target(&write.target);
        let (names, values): (Vec<String>, Vec<String>) = self.written(write)?;
        Ok(match rows {
            None if names.is_empty() => format!("INSERT INTO {table} DEFAULT VALUES"),
            None => format!("INSERT INTO {table} ({}) VALUES ({})", names.join(", "), values.join(", ")),
            Some(rows) => {
                format!("INSERT INTO {table} ({}) SELECT {} FROM {rows}", names.join(", "), values.join(", "))
            }
        })
    }

    fn update(&mut self, write: &Write, source: Option<&Relation>, filter: &[Expr]) -> Result<String> {
        let table: String = self.target(&write.target);
        let from: Option<String> = source.map(|source| self.relations(std::slice::from_ref(source))).transpose()?;
        let from: String = from.map_or_else(String::new, |from: String| format!(" FROM {from}"));
        let (names, values): (Vec<String>, Vec<String>) = self.conditionally(|this| this.written(write))?;
        let pairs: Vec<String> = names.iter().zip(&values).map(|(name, value)| format!("{name} = {value}")).collect();
        Ok(format!("UPDATE {table} SET {}{from} WHERE {}", pairs.join(", "), self.conditions(filter)?))
    }

    pub(super) fn dml(&mut self, kind: &DmlKind, returning: &[Expr]) -> Result<(String, SqlKind)> {
        self.changing = Some(kind.target().table.name.clone());
        let (mut sql, kind): (String, SqlKind) = match kind {
            DmlKind::Insert { rows: None, writes } => (self.insert(&writes[0].1, None)?, SqlKind::Insert),
            DmlKind::Insert { rows: Some((id, query)), writes } => {
                let mut rows: String = format!("({}) AS t{id}", self.query(query)?);
                if !self.is_sqlite() {
                    // Otherwise the planner fits constants to their columns, and fails, though there may be no row.
                    rows = format!("(SELECT * FROM {rows} OFFSET 0) AS t{id}");
                }
                let table: &Table = &writes[0].1.target.table;
                if !self.is_sqlite() && self.binding != Binding::Inline && !self.linker.triggers(table)?.is_empty() {
                    rows += &format!(" WHERE {}", plpgsql::mark_many_rows(&table.name));
                }
                (self.conditionally(|this| this.insert(&writes[0].1, Some(rows)))?, SqlKind::Insert)
            }
            DmlKind::Update(write, filter) => (self.update(write, None, filter)?, SqlKind::Update),
            DmlKind::Delete(source, filter) => {
                (format!("DELETE FROM {} WHERE {}", self.target(source), self.conditions(filter)?), SqlKind::Delete)
            }
            DmlKind::Merge(merge) => match &**merge {
                Merge { source, on, update: Some((None, write)), delete: None, insert: None, .. } => {
                    (self.update(write, Some(source), on)?, SqlKind::Update)
                }
                _ => return Err(internal("a MERGE that does more than update was lowered as one statement")),
            },
        };
        if !returning.is_empty() {
            sql += &format!(" RETURNING {}", self.exprs(returning)?.join(", "));
        }
        Ok((sql, kind))
    }
}
