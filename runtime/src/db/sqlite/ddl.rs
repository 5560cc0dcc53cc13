//! Applies DDL. SQLite can alter little of a table, so most changes copy it into a new one.

use std::sync::Arc;

use endexec_lang::Name;
use endexec_lang::builtins::postgres::quote;
use endexec_lang::catalog::{Change, Column, Constraint, Namespace, Object, Rule, Table};
use endexec_lang::error::{Error, Result};
use endexec_lang::types::Family;
use endexec_lang::value::Value;

use super::{LEASE, catalog};
use crate::db::definition::{
    PhysicalIndex, Writer, enabled, former, needs_empty_column, renumber, stored_columns, violation,
};
use crate::db::physical::{self, ROWID_COLUMN};
use crate::db::{Database, Dialect};

const NEW_TABLE: &str = "endexec$new";

pub fn apply(database: &mut Database, changes: &[Change]) -> Result<()> {
    // Dropping a table would otherwise delete from its children. Constraints that are new are checked by queries.
    let rebuilds: bool =
        changes.iter().any(|change| matches!(change, Change::Alter { .. } | Change::Drop(Object::Table(_))));
    if rebuilds {
        database.script("PRAGMA foreign_keys = OFF; PRAGMA ignore_check_constraints = ON")?;
    }
    let result: Result<()> = database.in_own_transaction(|database| {
        changes.iter().try_for_each(|change| apply_one(database, change))?;
        catalog::count_change(database)
    });
    if rebuilds {
        database.script("PRAGMA foreign_keys = ON; PRAGMA ignore_check_constraints = OFF")?;
    }
    database.sqlite()?.catalog_changed()?;
    std::thread::sleep(LEASE);
    result
}

fn name_of(table: &Table) -> String {
    physical::table_name(Dialect::Sqlite, table)
}

fn apply_one(database: &mut Database, change: &Change) -> Result<()> {
    let writer = Writer::new(database, String::new());
    match change {
        Change::Put(object) => {
            match object {
                Object::Table(table) => {
                    let script: String = writer.create(table)?;
                    if table.temporary.is_none() {
                        database.script(&script)?;
                    }
                }
                Object::Sequence(sequence)
                    if catalog::read(database, Some(Namespace::Main), Some(&sequence.name))?.is_empty() =>
                {
                    restart(database, &sequence.name)?;
                }
                _ => {}
            }
            catalog::put(database, object)
        }
        Change::Drop(object) => {
            if let Object::Table(table) = object {
                drop_table(database, table)?;
            }
            catalog::remove(database, object)
        }
        Change::Alter { old, new, renamed, fill } => {
            if old.temporary.is_some() {
                drop_table(database, old)?;
            } else {
                alter(database, &writer, old, new, renamed, fill)?;
            }
            catalog::remove(database, &Object::Table(Arc::clone(old)))?;
            catalog::put(database, &Object::Table(Arc::clone(new)))
        }
        Change::Truncate(table) if table.temporary.is_some() => drop_table(database, table),
        Change::Truncate(table) => {
            database.script(&format!("DELETE FROM {}", name_of(table))).map_err(|error| renumber(error, 2266))
        }
        Change::Restart(sequence) => restart(database, &sequence.name),
    }
}

fn restart(database: &mut Database, sequence: &Name) -> Result<()> {
    let connection: &mut super::Connection = database.sqlite()?;
    connection.sequences.restart(connection.link.connection(), sequence)
}

/// A temporary table is made again when it is next used.
fn drop_table(database: &mut Database, table: &Table) -> Result<()> {
    database.marks.forget_installed(&name_of(table));
    database.script(&format!(
        "DROP TABLE IF EXISTS {}.{}",
        if table.temporary.is_some() { "temp" } else { "main" },
        name_of(table)
    ))
}

fn any_row(database: &mut Database, table: &Table, condition: &str) -> Result<bool> {
    let text: String = format!("SELECT 1 FROM {} WHERE {condition} LIMIT 1", name_of(table));
    Ok(!database.query(&text, &[], &[Family::Number])?.is_empty())
}

fn alter(
    database: &mut Database,
    writer: &Writer,
    old: &Table,
    new: &Table,
    renamed: &[(Name, Name)],
    fill: &[(Name, Value)],
) -> Result<()> {
    let shape = |table: &Table| stored_columns(table).map(|column| column.ty.clone()).collect::<Vec<_>>();
    let rebuild_needed: bool =
        old.name != new.name || shape(old) != shape(new) || writer.body(old)? != writer.body(new)?;
    let mut kept: Vec<PhysicalIndex> = Vec::new();
    if rebuild_needed {
        rebuild(database, writer, old, new, renamed, fill)?;
    } else {
        kept = writer.indexes(old)?;
    }
    let wanted: Vec<PhysicalIndex> = writer.indexes(new)?;
    for index in kept.iter().filter(|index| !wanted.contains(index)) {
        database.script(&format!("DROP INDEX IF EXISTS {}", index.name))?;
    }
    for index in wanted.iter().filter(|index| !kept.contains(index)) {
        database.script(&index.create).map_err(|error| renumber(error, index.violation))?;
    }
    let checked_before =
        |constraint: &Constraint| enabled(old).any(|known| known.name == constraint.name && known.validated);
    enabled(new)
        .filter(|constraint| constraint.validated && !checked_before(constraint))
        .try_for_each(|constraint| validate(database, writer, new, constraint))
}

fn rebuild(
    database: &mut Database,
    writer: &Writer,
    old: &Table,
    new: &Table,
    renamed: &[(Name, Name)],
    fill: &[(Name, Value)],
) -> Result<()> {
    let mut values: Vec<String> = Vec::new();
    for column in stored_columns(new) {
        let before: Option<&Column> = former(old, column, renamed);
        let value: String = match before {
            Some(before) => {
                let name: String = physical::column_name(Dialect::Sqlite, before);
                if let Some(error) = needs_empty_column(&before.ty, &column.ty)
                    && any_row(database, old, &format!("{name} IS NOT NULL"))?
                {
                    return Err(error);
                }
                writer.refit(&name, &before.ty, column)?
            }
            None => physical::literal(
                Dialect::Sqlite,
                fill.iter().find(|(name, _)| *name == column.name).map_or(&Value::Null, |(_, value)| value),
            )?,
        };
        if new.is_not_null(column)
            && !before.is_some_and(|before| old.is_not_null(before))
            && any_row(database, old, &format!("{value} IS NULL"))?
        {
            let number: u32 = before.map_or(1758, |_| if column.not_null { 2296 } else { 1449 });
            return Err(Error::new(number, format!("{} would be NULL in rows that are there", column.name)));
        }
        values.push(value);
    }
    let (from, to, spelled) = (name_of(old), name_of(new), quote(&physical::spelling(Dialect::Sqlite, &old.name)));
    let script: String = format!(
        "CREATE TABLE \"{NEW_TABLE}\" ({});
         INSERT INTO sqlite_sequence SELECT '{NEW_TABLE}', seq FROM sqlite_sequence WHERE name = {spelled};
         INSERT INTO \"{NEW_TABLE}\" SELECT {}, {ROWID_COLUMN} FROM {from};
         DROP TABLE {from};
         ALTER TABLE \"{NEW_TABLE}\" RENAME TO {to}",
        writer.body(new)?,
        values.join(", "),
    );
    database.script(&script).map_err(|error| renumber(error, 1441))
}

fn validate(database: &mut Database, writer: &Writer, table: &Table, constraint: &Constraint) -> Result<()> {
    let broken: String = match &constraint.rule {
        Rule::PrimaryKey(_) | Rule::Unique(_) => return Ok(()),
        Rule::Check(text) => format!("NOT ({})", writer.check(table, text)?),
        Rule::ForeignKey { columns, parent, parent_columns, .. } => {
            let own: Vec<String> = writer
                .column_names(table, columns)?
                .iter()
                .map(|column| format!("{}.{column}", name_of(table)))
                .collect();
            let keys: Vec<String> = parent_columns
                .iter()
                .map(|name| format!("\"the parent\".{}", physical::identifier(Dialect::Sqlite, name)))
                .collect();
            format!(
                "{} IS NOT NULL AND NOT EXISTS (SELECT 1 FROM {} AS \"the parent\" WHERE ({}) = ({}))",
                own.join(" IS NOT NULL AND "),
                physical::identifier(Dialect::Sqlite, parent),
                keys.join(", "),
                own.join(", "),
            )
        }
    };
    if any_row(database, table, &broken)? {
        return Err(Error::new(
            violation(&constraint.rule),
            format!("existing rows break the constraint {}", constraint.name),
        ));
    }
    Ok(())
}
