//! Writes the DDL of tables, constraints and indexes, as far as both databases spell it alike.

use std::sync::Arc;

use endexec_lang::Name;
use endexec_lang::builtins::postgres::{fit_column, quote};
use endexec_lang::catalog::{Column, Constraint, Index, IndexKey, Rule, Table};
use endexec_lang::context::Context;
use endexec_lang::error::{Error, Result};
use endexec_lang::syntax::ast::{OnCommit, OnDelete};
use endexec_lang::types::{Family, Type};

use super::failure::internal;
use super::physical::{self, ROWID_COLUMN, identifier};
use super::{Database, Dialect};
use crate::sql::{Destination, Role, lower_definition};

pub struct Writer {
    pub dialect: Dialect,
    context: Arc<Context>,
    helpers: String,
}

/// An index in the database. It may serve a constraint.
#[derive(PartialEq)]
pub struct PhysicalIndex {
    pub name: String,
    pub create: String,
    /// The error if the rows that are there break it.
    pub violation: u32,
}

pub fn stored_columns(table: &Table) -> impl Iterator<Item = &Column> {
    table.columns.iter().filter(|column| column.computed.is_none())
}

pub fn enabled(table: &Table) -> impl Iterator<Item = &Constraint> {
    table.constraints.iter().filter(|constraint| constraint.enabled)
}

/// The column of `old` that a column of the altered table was.
pub fn former<'a>(old: &'a Table, column: &Column, renamed: &[(Name, Name)]) -> Option<&'a Column> {
    old.column(renamed.iter().find(|(_, new)| *new == column.name).map_or(&column.name, |(old, _)| old))
}

/// The error if the rows that are there break a constraint that is added.
pub fn violation(rule: &Rule) -> u32 {
    match rule {
        Rule::PrimaryKey(_) => 2437,
        Rule::Unique(_) => 2299,
        Rule::ForeignKey { .. } => 2298,
        Rule::Check(_) => 2293,
    }
}

/// Gives a failure of the rows that are there the number that it has in DDL.
pub fn renumber(error: Error, violation: u32) -> Error {
    match error.number() {
        1 | 1400 | 1407 | 2290..=2292 | 12899 => {
            Error::new(violation, format!("existing rows stand in the way: {}", error.message()))
        }
        _ => error,
    }
}

/// The error if a column that holds values is given this type. Oracle changes such types of empty columns only.
pub fn needs_empty_column(old: &Type, new: &Type) -> Option<Error> {
    let number: u32 = match (old, new) {
        (Type::Date, Type::Timestamp(_)) => return None,
        _ if old.family() != new.family() => 1439,
        (Type::Number(None), Type::Number(Some(_))) => 1440,
        (&Type::Number(Some((digits, scale))), &Type::Number(Some((new_digits, new_scale))))
            if new_scale < scale
                || i32::from(new_digits) - i32::from(new_scale) < i32::from(digits) - i32::from(scale) =>
        {
            1440
        }
        (Type::Timestamp(digits), Type::Timestamp(fewer)) | (Type::TimestampTz(digits), Type::TimestampTz(fewer))
            if fewer < digits =>
        {
            30082
        }
        _ => return None,
    };
    Some(Error::new(number, format!("a column must be empty to change from {old} to {new}")))
}

/// The type of a column that endexec makes, as PostgreSQL's `format_type` spells it.
pub fn postgres_type(ty: &Type) -> String {
    match *ty {
        Type::Number(Some((precision, scale))) if (0..=precision.cast_signed()).contains(&scale) => {
            format!("numeric({precision},{scale})")
        }
        Type::Char(Some(length)) | Type::Varchar(Some(length)) => format!("character varying({})", length.count()),
        Type::Date => "timestamp(0) without time zone".into(),
        Type::Timestamp(digits) => format!("timestamp({}) without time zone", digits.min(6)),
        Type::TimestampTz(digits) => format!("timestamp({}) with time zone", digits.min(6)),
        Type::Double => "double precision".into(),
        _ => physical::type_name(ty.family()).into(),
    }
}

/// The statements that make a table with its indexes.
pub fn create_table(to: Destination, table: &Table) -> Result<String> {
    Writer { dialect: to.dialect, context: Arc::new(to.context.clone()), helpers: to.helpers.into() }.create(table)
}

impl Writer {
    pub fn new(database: &Database, helpers: String) -> Writer {
        Writer { dialect: database.dialect(), context: Arc::clone(&database.context), helpers }
    }

    fn lower(&self, table: &Table, text: &str, role: Role) -> Result<Option<String>> {
        lower_definition(
            Destination { dialect: self.dialect, context: &self.context, helpers: &self.helpers },
            table,
            text,
            role,
        )
    }

    pub fn check(&self, table: &Table, text: &str) -> Result<String> {
        self.lower(table, text, Role::Check)?.ok_or_else(|| internal("a check constraint was lowered to nothing"))
    }

    /// The engine supplies defaults itself. PostgreSQL gets them too, for its other clients.
    pub fn default(&self, table: &Table, column: &Column) -> Result<Option<String>> {
        match (&column.default, table.position(&column.name)) {
            (Some(text), Some(position)) if self.dialect == Dialect::Postgres && table.temporary.is_none() => {
                self.lower(table, text, Role::Default(position))
            }
            _ => Ok(None),
        }
    }

    pub fn column_type(&self, column: &Column) -> String {
        let collation: &str = if column.ty.family() == Family::Text { " COLLATE \"C\"" } else { "" };
        postgres_type(&column.ty) + collation
    }

    /// The value of `sql`, of the type `from`, as a column that has been given another type holds it.
    pub fn refit(&self, sql: &str, from: &Type, column: &Column) -> Result<String> {
        if *from == column.ty || (from.family(), column.ty.family()) == (Family::Date, Family::Timestamp) {
            return Ok(sql.to_owned());
        }
        let trimmed: String = if let (Type::Char(_), Type::Char(_)) = (from, &column.ty) {
            format!("coalesce(nullif(rtrim({sql}, ' '), ''), substr({sql}, 1, 1))")
        } else {
            sql.to_owned()
        };
        Ok(match self.dialect {
            _ if from.family() != column.ty.family() => "NULL".into(),
            Dialect::Postgres => {
                fit_column(&trimmed, &from.unconstrained(), &column.ty, &column.name, &self.context, &self.helpers)
            }
            Dialect::Sqlite => {
                let ty: String = serde_json::to_string(&column.ty).map_err(internal)?;
                let described: String = format!("{}{ty}", physical::family_letter(from.family()));
                format!("oracle_fit({trimmed}, {}, {})", quote(&described), quote(&column.name))
            }
        })
    }

    /// SQLite's columns have no type, so that it converts nothing that is stored in them.
    fn column(&self, table: &Table, column: &Column) -> Result<String> {
        let mut sql: String = physical::column_name(self.dialect, column);
        if self.dialect == Dialect::Postgres {
            sql += &format!(" {}", self.column_type(column));
        }
        sql.extend(self.default(table, column)?.map(|default| format!(" DEFAULT {default}")));
        Ok(if table.is_not_null(column) { sql + " NOT NULL" } else { sql })
    }

    pub fn column_names(&self, table: &Table, names: &[Name]) -> Result<Vec<String>> {
        let spell = |name: &Name| match table.column(name) {
            Some(column) if column.computed.is_none() => Ok(physical::column_name(self.dialect, column)),
            _ => Err(Error::unsupported(format_args!("a key on the virtual column {name}"))),
        };
        names.iter().map(spell).collect()
    }

    /// A key gives its name to an index, which in the databases cannot share it with a table.
    pub fn constraint_name(&self, table: &Table, constraint: &Constraint) -> String {
        let suffix: &str = if constraint.rule.is_unique() && table.foreign.is_none() { "$KEY" } else { "" };
        identifier(self.dialect, &format!("{}{suffix}", constraint.name))
    }

    /// A constraint as CREATE TABLE and ALTER TABLE take it.
    pub fn constraint(&self, table: &Table, constraint: &Constraint) -> Result<String> {
        let columns: String = self.column_names(table, constraint.rule.columns())?.join(", ");
        let rule: String = match &constraint.rule {
            Rule::PrimaryKey(_) => format!("PRIMARY KEY ({columns})"),
            Rule::Unique(_) => format!("UNIQUE ({columns})"),
            Rule::Check(text) => format!("CHECK ({})", self.check(table, text)?),
            Rule::ForeignKey { parent_owner, parent, parent_columns, on_delete, .. } => {
                let parent = Table { owner: parent_owner.clone(), name: parent.clone(), ..Table::default() };
                let keys: Vec<String> = parent_columns.iter().map(|name| identifier(self.dialect, name)).collect();
                let action: &str = match on_delete {
                    OnDelete::Refuse => "",
                    OnDelete::Cascade => " ON DELETE CASCADE",
                    OnDelete::SetNull => " ON DELETE SET NULL",
                };
                let timing: &str = if constraint.deferred { " DEFERRABLE INITIALLY DEFERRED" } else { "" };
                format!(
                    "FOREIGN KEY ({columns}) REFERENCES {} ({}){action}{timing}",
                    physical::table_name(self.dialect, &parent),
                    keys.join(", ")
                )
            }
        };
        Ok(format!("CONSTRAINT {} {rule}", self.constraint_name(table, constraint)))
    }

    /// What stands between the parentheses of CREATE TABLE. SQLite's keys are indexes, which can be dropped.
    pub fn body(&self, table: &Table) -> Result<String> {
        let mut parts: Vec<String> =
            stored_columns(table).map(|column| self.column(table, column)).collect::<Result<_>>()?;
        parts.push(match self.dialect {
            Dialect::Sqlite => format!("{ROWID_COLUMN} INTEGER PRIMARY KEY AUTOINCREMENT"),
            Dialect::Postgres => format!("{ROWID_COLUMN} bigint GENERATED BY DEFAULT AS IDENTITY (CACHE 100) UNIQUE"),
        });
        for constraint in
            enabled(table).filter(|constraint| self.dialect == Dialect::Postgres || !constraint.rule.is_unique())
        {
            parts.push(self.constraint(table, constraint)?);
        }
        Ok(parts.join(", "))
    }

    /// The statements that make a table with its indexes.
    pub fn create(&self, table: &Table) -> Result<String> {
        let (name, body) = (physical::table_name(self.dialect, table), self.body(table)?);
        let create: String = match (table.temporary, self.dialect) {
            (None, _) => format!("CREATE TABLE {name} ({body})"),
            (Some(OnCommit::DeleteRows), Dialect::Postgres) => {
                format!("CREATE TEMP TABLE IF NOT EXISTS {name} ({body}) ON COMMIT DELETE ROWS")
            }
            (Some(_), _) => format!("CREATE TEMP TABLE IF NOT EXISTS {name} ({body})"),
        };
        Ok(self.indexes(table)?.iter().fold(create, |script, index| script + ";\n" + &index.create))
    }

    pub fn indexes(&self, table: &Table) -> Result<Vec<PhysicalIndex>> {
        let mut indexes: Vec<PhysicalIndex> = Vec::new();
        let mut keys: Vec<Index> = Vec::new();
        for constraint in enabled(table).filter(|constraint| constraint.rule.is_unique()) {
            let columns = constraint.rule.columns().iter().map(|name| (IndexKey::Column(name.clone()), false));
            let key = Index { name: constraint.name.clone(), unique: true, keys: columns.collect() };
            let own: Option<&str> = (self.dialect == Dialect::Sqlite).then_some("$KEY");
            self.add_index(&mut indexes, table, &key, own, violation(&constraint.rule))?;
            keys.push(key);
        }
        // Oracle's indexes have a namespace of their own, and one may serve a constraint.
        for index in table.indexes.iter().filter(|index| !keys.iter().any(|key| key.keys == index.keys)) {
            self.add_index(
                &mut indexes,
                table,
                index,
                Some(if table.foreign.is_some() { "" } else { "$INDEX" }),
                1452,
            )?;
        }
        Ok(indexes)
    }

    /// Adds the index itself if it has a `suffix`, and what makes keys that are partly NULL clash as in Oracle.
    fn add_index(
        &self,
        indexes: &mut Vec<PhysicalIndex>,
        table: &Table,
        index: &Index,
        suffix: Option<&str>,
        violation: u32,
    ) -> Result<()> {
        let keys: Vec<String> = index.keys.iter().map(|(key, _)| self.key(table, key)).collect::<Result<_>>()?;
        let mut add = |suffix: &str, keys: Vec<String>, filter: String| {
            let name: String = format!("{}{suffix}", index.name);
            let create: String = format!(
                "CREATE {}INDEX {}{} ON {} ({}){filter}",
                if index.unique { "UNIQUE " } else { "" },
                if table.temporary.is_some() { "IF NOT EXISTS " } else { "" },
                identifier(self.dialect, &name),
                physical::table_name(self.dialect, table),
                keys.join(", "),
            );
            indexes.push(PhysicalIndex { name: physical::beside(self.dialect, table, &name), create, violation });
        };
        if let Some(suffix) = suffix {
            let ordered = keys
                .iter()
                .zip(&index.keys)
                .map(|(key, &(_, descending))| if descending { format!("{key} DESC") } else { key.clone() });
            add(suffix, ordered.collect(), String::new());
        }
        let nullable = |(key, _): &(IndexKey, bool)| !matches!(key, IndexKey::Column(name) if table.column(name).is_some_and(|column| table.is_not_null(column)));
        if index.unique && keys.len() > 1 && table.foreign.is_none() && index.keys.iter().any(nullable) {
            let tests: Vec<String> = keys.iter().map(|key| format!("{key} IS NULL")).collect();
            let comparable = |key: &String| {
                if self.dialect == Dialect::Sqlite { format!("ifnull({key}, x'')") } else { format!("(ARRAY[{key}])") }
            };
            add(
                "$NULLS",
                keys.iter().map(comparable).collect(),
                format!(" WHERE ({}) AND NOT ({})", tests.join(" OR "), tests.join(" AND ")),
            );
        }
        Ok(())
    }

    fn key(&self, table: &Table, key: &IndexKey) -> Result<String> {
        let text: String = match key {
            IndexKey::Expression(text) => text.clone(),
            IndexKey::Column(name) => match table.column(name).filter(|column| column.computed.is_none()) {
                Some(column) => return Ok(physical::column_name(self.dialect, column)),
                None => physical::quoted(name),
            },
        };
        self.lower(table, &text, Role::IndexKey)?
            .map(|sql| format!("({sql})"))
            .ok_or_else(|| internal("an index key was lowered to nothing"))
    }
}
