//! The views of tables: their columns, constraints, indexes and comments.

use endexec_lang::Name;
use endexec_lang::catalog::{Catalog, Column, Constraint, Index, IndexKey, Namespace, Object, Rule, Table};
use endexec_lang::error::Result;
use endexec_lang::syntax::ast::{OnCommit, OnDelete};
use endexec_lang::types::{Field, Length, Type};
use endexec_lang::value::Value;

use super::{either, row};
use crate::engine::Engine;

/// Oracle's code and name for a type, and the most bytes that a value of it takes there.
pub(in crate::engine::supplied) fn storage(ty: &Type) -> (i64, &'static str, i64) {
    let bytes = |length: &Option<Length>| match length {
        Some(Length::Bytes(count)) => i64::from(*count),
        Some(Length::Chars(count)) => (i64::from(*count) * 4).min(4000.max(i64::from(*count))),
        None => 4000,
    };
    match ty {
        Type::Number(_) | Type::Integer(..) => (2, "NUMBER", 22),
        Type::Char(length) => (96, "CHAR", bytes(length)),
        Type::Varchar(length) => (1, "VARCHAR2", bytes(length)),
        Type::Float => (100, "BINARY_FLOAT", 4),
        Type::Double => (101, "BINARY_DOUBLE", 8),
        Type::Clob => (112, "CLOB", 4000),
        Type::Blob => (113, "BLOB", 4000),
        Type::Rowid => (11, "ROWID", 10),
        Type::Raw(length) => (23, "RAW", length.map_or(2000, i64::from)),
        Type::Date => (12, "DATE", 7),
        Type::Timestamp(_) => (180, "", 11),
        Type::TimestampTz(_) => (181, "", 13),
        Type::IntervalYm(_) => (182, "", 5),
        Type::IntervalDs(..) => (183, "", 11),
        _ => (1, "VARCHAR2", 0),
    }
}

fn of_table(object: &Object, rows: impl FnOnce(&Table) -> Vec<Value>) -> Result<Vec<Value>> {
    Ok(if let Object::Table(table) = object { rows(table) } else { Vec::new() })
}

pub(super) fn tables(_: &mut Engine, owner: &str, object: &Object) -> Result<Vec<Value>> {
    of_table(object, |table: &Table| {
        let duration = table
            .temporary
            .map(|kind: OnCommit| either(kind == OnCommit::DeleteRows, "SYS$TRANSACTION", "SYS$SESSION"));
        vec![row![owner, &table.name, "VALID", either(duration.is_some(), "Y", "N"), duration, "", "", "NO"]]
    })
}

pub(super) fn columns(engine: &mut Engine, owner: &str, object: &Object) -> Result<Vec<Value>> {
    let columns: Vec<Column> = match object {
        Object::Table(table) => {
            table.columns.iter().map(|own| Column { not_null: table.is_not_null(own), ..own.clone() }).collect()
        }
        Object::View(view) => {
            let query = engine.prepare(&format!("SELECT * FROM \"{}\"", view.name), &[]);
            let column = |field: &Field| Column {
                not_null: field.not_null,
                ..Column::new(field.name.clone(), field.ty.clone())
            };
            query.map_or_else(|_| Vec::new(), |query| query.columns().iter().map(column).collect())
        }
        _ => Vec::new(),
    };
    let described = |(index, column): (usize, &Column)| {
        let (_, name, size): (i64, &str, i64) = storage(&column.ty);
        let (precision, scale, length): (Option<i64>, Option<i64>, Option<Length>) = match column.ty {
            Type::Number(Some((38, 0))) => (None, Some(0), None),
            Type::Number(Some((precision, scale))) => (Some(precision.into()), Some(scale.into()), None),
            Type::Timestamp(digits) | Type::TimestampTz(digits) => (None, Some(digits.into()), None),
            Type::Char(length) | Type::Varchar(length) => (None, None, length),
            _ => (None, None, None),
        };
        row![
            owner,
            object.name(),
            &column.name,
            if name.is_empty() { column.ty.to_string() } else { name.to_owned() },
            size,
            precision,
            scale,
            either(column.not_null, "N", "Y"),
            index + 1,
            column.default.clone().or(column.computed.clone()),
            length.map_or(0, |length: Length| length.count() as usize),
            length.map(|length: Length| either(matches!(length, Length::Chars(_)), "C", "B")),
            either(column.identity.is_some(), "YES", "NO"),
            either(column.computed.is_some(), "YES", "NO"),
            "NO"
        ]
    };
    Ok(columns.iter().enumerate().map(described).collect())
}

/// With each NOT NULL as the check that Oracle shows it as, and then with its column.
fn all_constraints(table: &Table) -> impl Iterator<Item = (Constraint, Option<&Name>)> {
    let required = table.columns.iter().filter_map(|column: &Column| {
        let (name, rule) =
            (table.not_null_constraint(column)?, Rule::Check(format!("\"{}\" IS NOT NULL", column.name)));
        let check = Constraint { name, rule, enabled: column.not_null, validated: column.not_null, deferred: false };
        Some((check, Some(&column.name)))
    });
    required.chain(table.constraints.iter().map(|constraint: &Constraint| (constraint.clone(), None)))
}

pub(super) fn constraints(engine: &mut Engine, owner: &str, object: &Object) -> Result<Vec<Value>> {
    let Object::Table(table) = object else { return Ok(Vec::new()) };
    let mut rows: Vec<Value> = Vec::new();
    let indexes: Vec<Index> = all_indexes(table);
    for (constraint, _) in all_constraints(table) {
        let Constraint { name, rule, enabled, validated, deferred } = &constraint;
        let index: Option<&Index> =
            indexes.iter().find(|index| rule.is_unique() && index.keys == index_of(&constraint).keys);
        let (kind, condition, key, action): (&str, &str, Option<Name>, &str) = match rule {
            Rule::PrimaryKey(_) => ("P", "", None, ""),
            Rule::Unique(_) => ("U", "", None, ""),
            Rule::Check(text) => ("C", text, None, ""),
            Rule::ForeignKey { parent_owner, parent, parent_columns, on_delete, .. } => {
                let is_key = |key: &&Constraint| key.rule.is_unique() && key.rule.columns() == parent_columns;
                let key: Option<Name> =
                    match engine.connection.database.find(Namespace::Main, Some(parent_owner), parent)? {
                        Some(Object::Table(parent)) => {
                            parent.constraints.iter().find(is_key).map(|key| key.name.clone())
                        }
                        _ => None,
                    };
                let action: &str = match on_delete {
                    OnDelete::Refuse => "NO ACTION",
                    OnDelete::Cascade => "CASCADE",
                    OnDelete::SetNull => "SET NULL",
                };
                ("R", "", key, action)
            }
        };
        rows.push(row![
            owner,
            name,
            kind,
            &table.name,
            condition,
            condition,
            key.as_ref().map(|_| owner),
            key.as_ref(),
            action,
            either(*enabled, "ENABLED", "DISABLED"),
            either(*deferred, "DEFERRED", "IMMEDIATE"),
            either(*validated, "VALIDATED", "NOT VALIDATED"),
            either(name.starts_with("SYS_C"), "GENERATED NAME", "USER NAME"),
            index.map(|index: &Index| &index.name)
        ]);
    }
    Ok(rows)
}

pub(super) fn constraint_columns(_: &mut Engine, owner: &str, object: &Object) -> Result<Vec<Value>> {
    of_table(object, |table: &Table| {
        let mut rows: Vec<Value> = Vec::new();
        for (Constraint { name, rule, .. }, required) in all_constraints(table) {
            rows.extend(required.map(|column: &Name| row![owner, &name, &table.name, column, ""]));
            rows.extend(
                (1_usize..).zip(rule.columns()).map(|(at, column)| row![owner, &name, &table.name, column, at]),
            );
        }
        rows
    })
}

fn index_of(key: &Constraint) -> Index {
    let keys = key.rule.columns().iter().map(|name: &Name| (IndexKey::Column(name.clone()), false));
    Index { name: key.name.clone(), unique: true, keys: keys.collect() }
}

/// With those that keys have of their own.
pub(super) fn all_indexes(table: &Table) -> Vec<Index> {
    let keys = table.constraints.iter().filter(|key| key.enabled && key.rule.is_unique()).map(index_of);
    keys.filter(|key: &Index| table.indexes.iter().all(|index| index.keys != key.keys))
        .chain(table.indexes.iter().cloned())
        .collect()
}

pub(super) fn indexes(_: &mut Engine, owner: &str, object: &Object) -> Result<Vec<Value>> {
    of_table(object, |table: &Table| {
        let described = |index: &Index| {
            let plain: bool = index.keys.iter().all(|key| matches!(key, (IndexKey::Column(_), false)));
            let (kind, unique) =
                (either(plain, "NORMAL", "FUNCTION-BASED NORMAL"), either(index.unique, "UNIQUE", "NONUNIQUE"));
            row![owner, &index.name, kind, owner, &table.name, unique, "VALID"]
        };
        all_indexes(table).iter().map(described).collect()
    })
}

pub(super) fn index_columns(_: &mut Engine, owner: &str, object: &Object) -> Result<Vec<Value>> {
    of_table(object, |table: &Table| {
        let mut rows: Vec<Value> = Vec::new();
        for index in all_indexes(table) {
            for (at, (key, descending)) in index.keys.iter().enumerate() {
                let name: &str = match key {
                    IndexKey::Column(name) => name,
                    IndexKey::Expression(text) => text,
                };
                rows.push(row![
                    owner,
                    &index.name,
                    owner,
                    &table.name,
                    name,
                    at + 1,
                    either(*descending, "DESC", "ASC")
                ]);
            }
        }
        rows
    })
}

pub(super) fn comments(_: &mut Engine, owner: &str, object: &Object) -> Result<Vec<Value>> {
    match object {
        Object::View(view) => Ok(vec![row![owner, &view.name, "VIEW", ""]]),
        _ => of_table(object, |table: &Table| vec![row![owner, &table.name, "TABLE", table.comment.clone()]]),
    }
}

pub(super) fn column_comments(_: &mut Engine, owner: &str, object: &Object) -> Result<Vec<Value>> {
    of_table(object, |table: &Table| {
        table
            .columns
            .iter()
            .map(|column: &Column| row![owner, &table.name, &column.name, column.comment.clone()])
            .collect()
    })
}
