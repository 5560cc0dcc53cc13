//! Reads tables, views and sequences from the server's own catalogs, so that those of other tools just work.
//!
//! What the server has is the truth. A definition that endexec stored adds what only Oracle can say, for as long as it
//! still fits.

use std::collections::HashMap;
use std::sync::Arc;

use endexec_lang::Name;
use endexec_lang::catalog::{
    Column, Constraint, ForeignColumn, ForeignTable, Index, IndexKey, Object, Rule, Sequence, Table,
};
use endexec_lang::error::Result;
use endexec_lang::syntax::ast::OnDelete;
use endexec_lang::types::{Family, Length, Type};
use endexec_lang::value::Value;
use serde::Deserialize;

use crate::db::definition::postgres_type;
use crate::db::failure::internal;
use crate::db::physical::{ROWID_COLUMN, oracle_name, owner_of, quoted, spelling};
use crate::db::{Database, Dialect};

#[derive(Deserialize)]
struct Relation {
    name: String,
    kind: char,
    comment: Option<String>,
    columns: Vec<Attribute>,
    keys: Vec<Key>,
    indexes: Vec<PlainIndex>,
    /// Start, increment, minimum, maximum, cache, cycle.
    sequence: Option<(i128, i128, i128, i128, i128, bool)>,
}

#[derive(Deserialize)]
struct Attribute {
    name: String,
    base: String,
    modifier: i32,
    declared: String,
    not_null: bool,
    default: Option<String>,
    binary_order: bool,
    comment: Option<String>,
}

#[derive(Deserialize)]
struct Key {
    name: String,
    kind: char,
    columns: Vec<String>,
    parent: Option<(String, String)>,
    parent_columns: Vec<String>,
    on_delete: char,
    deferred: bool,
    validated: bool,
}

#[derive(Deserialize)]
struct PlainIndex {
    name: String,
    unique: bool,
    columns: Vec<String>,
}

/// The objects of a schema, or those of one name, given the definitions that are `stored` there.
pub fn overlay(database: &mut Database, schema: &str, name: Option<&str>, stored: Vec<Object>) -> Result<Vec<Object>> {
    let is_relation = |object: &Object| {
        matches!(object, Object::Sequence(_)) || matches!(object, Object::Table(table) if table.temporary.is_none())
    };
    let (relations, mut objects): (Vec<Object>, Vec<Object>) = stored.into_iter().partition(is_relation);
    if name.is_some() && !objects.is_empty() {
        return Ok(objects);
    }
    let mut definitions: HashMap<String, Object> =
        relations.into_iter().map(|object| (spelling(Dialect::Postgres, object.name()), object)).collect();
    let text: String = include_str!("introspect.sql").to_owned()
        + if name.is_some() { "AND c.relname IN ($2::name, $3::name)" } else { "" };
    let wanted: &str = name.unwrap_or_default();
    let params: [Value; 3] =
        [Value::text(schema), Value::text(spelling(Dialect::Postgres, wanted)), Value::text(wanted)];
    for row in database.query(&text, &params, &[Family::Text])? {
        let relation: Relation = serde_json::from_str(row.as_text().unwrap_or_default()).map_err(internal)?;
        let definition: Option<Object> = definitions.remove(&relation.name);
        objects.extend(
            Some(relation.object(schema, definition)).filter(|object| name.is_none_or(|name| object.name() == name)),
        );
    }
    Ok(objects)
}

fn names(spelled: &[String]) -> Vec<Name> {
    spelled.iter().map(|name| oracle_name(name)).collect()
}

impl Relation {
    fn object(self, schema: &str, definition: Option<Object>) -> Object {
        let (owner, name): (Name, Name) = (owner_of(schema), oracle_name(&self.name));
        let is_ours: bool = self.columns.iter().any(|column| quoted(&column.name) == ROWID_COLUMN);
        match (definition, self.sequence) {
            (Some(Object::Sequence(stored)), Some((_, increment, .., cycle))) => {
                Object::Sequence(Arc::new(Sequence { owner, increment, cycle, ..Arc::unwrap_or_clone(stored) }))
            }
            (_, Some((start, increment, minimum, maximum, cache, cycle))) => {
                Object::Sequence(Arc::new(Sequence { owner, name, start, increment, minimum, maximum, cycle, cache }))
            }
            (Some(Object::Table(stored)), None) if is_ours => {
                let stored: Table = Arc::unwrap_or_clone(stored);
                Object::Table(Arc::new(Table { owner, columns: self.merge(stored.columns), ..stored }))
            }
            _ => Object::Table(Arc::new(Table {
                owner,
                name,
                columns: self.merge(Vec::new()),
                constraints: self
                    .keys
                    .iter()
                    .filter(|key| !key.columns.iter().any(|column| quoted(column) == ROWID_COLUMN))
                    .map(Key::constraint)
                    .collect(),
                indexes: self.indexes.iter().map(PlainIndex::index).collect(),
                temporary: None,
                comment: self.comment,
                foreign: Some(ForeignTable {
                    schema: schema.to_owned(),
                    name: self.name,
                    is_view: matches!(self.kind, 'v' | 'm'),
                }),
            })),
        }
    }

    /// The stored columns that are still there, and then those that other tools have added.
    fn merge(&self, stored: Vec<Column>) -> Vec<Column> {
        let mut others: Vec<&Attribute> =
            self.columns.iter().filter(|column| quoted(&column.name) != ROWID_COLUMN).collect();
        let current = |column: Column| {
            if column.computed.is_some() {
                return Some(column);
            }
            let spelled: String = spelling(Dialect::Postgres, &column.name);
            let actual: &Attribute = others.remove(others.iter().position(|actual| actual.name == spelled)?);
            Some(if actual.declared == postgres_type(&column.ty) { column } else { actual.column() })
        };
        let mut columns: Vec<Column> = stored.into_iter().filter_map(current).collect();
        columns.extend(others.into_iter().map(Attribute::column));
        columns
    }
}

impl Attribute {
    fn column(&self) -> Column {
        let foreign = ForeignColumn {
            name: self.name.clone(),
            type_name: self.base.clone(),
            declared_type: self.declared.clone(),
            default: self.default.clone(),
            binary_order: self.binary_order,
        };
        Column {
            not_null: self.not_null,
            comment: self.comment.clone(),
            foreign: Some(foreign),
            ..Column::new(oracle_name(&self.name), self.oracle_type())
        }
    }

    /// Migration tools turn NUMBER into any of the numeric types, and DATE into `timestamp`. The rest is read as text.
    fn oracle_type(&self) -> Type {
        let size: Option<u32> = u32::try_from(self.modifier - 4).ok();
        let digits: u8 = u8::try_from(self.modifier).unwrap_or(6);
        match self.base.as_str() {
            "int2" => Type::Number(Some((5, 0))),
            "int4" => Type::Number(Some((10, 0))),
            "int8" => Type::Number(Some((19, 0))),
            "numeric" => Type::Number(size.and_then(|size| {
                Some((u8::try_from(size >> 16).ok().filter(|&digits| digits <= 38)?, i8::try_from(size & 0xFFFF).ok()?))
            })),
            "float4" | "float8" => Type::NUMBER,
            "bpchar" if size.is_some() => Type::Char(size.map(Length::Chars)),
            "varchar" => Type::Varchar(size.map(Length::Chars)),
            "bytea" => Type::Raw(None),
            "bool" => Type::Boolean,
            "timestamp" if self.modifier > 0 => Type::Timestamp(digits),
            "timestamp" | "date" => Type::Date,
            "timestamptz" => Type::TimestampTz(digits),
            "interval" if self.declared.contains("year") || self.declared.contains("month") => Type::IntervalYm(9),
            "interval" => Type::IntervalDs(9, 6),
            _ => Type::VARCHAR,
        }
    }
}

impl Key {
    fn constraint(&self) -> Constraint {
        let columns: Vec<Name> = names(&self.columns);
        let rule: Rule = match &self.parent {
            Some((schema, parent)) => {
                let on_delete: OnDelete = match self.on_delete {
                    'c' => OnDelete::Cascade,
                    'n' => OnDelete::SetNull,
                    _ => OnDelete::Refuse,
                };
                Rule::ForeignKey {
                    columns,
                    parent_owner: owner_of(schema),
                    parent: oracle_name(parent),
                    parent_columns: names(&self.parent_columns),
                    on_delete,
                }
            }
            None if self.kind == 'p' => Rule::PrimaryKey(columns),
            None => Rule::Unique(columns),
        };
        Constraint {
            name: oracle_name(&self.name),
            rule,
            enabled: true,
            validated: self.validated,
            deferred: self.deferred,
        }
    }
}

impl PlainIndex {
    fn index(&self) -> Index {
        let keys = names(&self.columns).into_iter().map(|name| (IndexKey::Column(name), false));
        Index { name: oracle_name(&self.name), unique: self.unique, keys: keys.collect() }
    }
}
