//! Turns the difference between two definitions of a table into ALTER TABLE statements.

use endexec_lang::Name;
use endexec_lang::builtins::postgres::{CODE_STEM, quote};
use endexec_lang::catalog::{Column, Constraint, Rule, Table};
use endexec_lang::error::Result;
use endexec_lang::types::Family;
use endexec_lang::value::Value;

use crate::db::definition::{
    PhysicalIndex, Writer, enabled, former, needs_empty_column, renumber, stored_columns, violation,
};
use crate::db::physical::{self, identifier};
use crate::db::{Database, Dialect};

const DIALECT: Dialect = Dialect::Postgres;

pub struct Alteration<'a> {
    pub writer: Writer,
    pub old: &'a Table,
    pub new: &'a Table,
    pub renamed: &'a [(Name, Name)],
    pub fill: &'a [(Name, Value)],
}

impl Alteration<'_> {
    pub fn apply(&self, database: &mut Database) -> Result<()> {
        let (before, after): (Vec<PhysicalIndex>, Vec<PhysicalIndex>) =
            (self.writer.indexes(self.old)?, self.writer.indexes(self.new)?);
        for index in before.iter().filter(|index| !after.contains(index)) {
            database.script(&format!("DROP INDEX IF EXISTS {}", index.name))?;
        }
        let kept: Vec<&Name> = self.drop_constraints(database)?;
        self.change_columns(database)?;
        // A foreign key may refer to a key of its own table.
        let mut added: Vec<&Constraint> =
            enabled(self.new).filter(|constraint| !kept.contains(&&constraint.name)).collect();
        added.sort_by_key(|constraint| !constraint.rule.is_unique());
        for constraint in added {
            let trust: &str = if constraint.validated || constraint.rule.is_unique() { "" } else { " NOT VALID" };
            self.alter(
                database,
                &format!("ADD {}{trust}", self.writer.constraint(self.new, constraint)?),
                violation(&constraint.rule),
            )?;
        }
        for index in after.iter().filter(|index| !before.contains(index)) {
            let on = |table: &Table| format!(" ON {} (", physical::table_name(DIALECT, table));
            database
                .script(&index.create.replacen(&on(self.new), &on(self.old), 1))
                .map_err(|error| renumber(error, index.violation))?;
        }
        if self.old.name != self.new.name {
            self.alter(database, &format!("RENAME TO {}", identifier(DIALECT, &self.new.name)), 955)?;
        }
        Ok(())
    }

    /// The table keeps its old name until the last step. `violation` is the error if its rows are in the way.
    fn alter(&self, database: &mut Database, clause: &str, violation: u32) -> Result<()> {
        let statement: String = format!("ALTER TABLE {} {clause}", physical::table_name(DIALECT, self.old));
        database.script(&statement).map_err(|error| renumber(error, violation))
    }

    fn new_name<'a>(&'a self, column: &'a Name) -> &'a Name {
        self.renamed.iter().find(|(old, _)| old == column).map_or(column, |(_, new)| new)
    }

    /// Whether the server's constraint `old` can stay as `new`. It follows renamed tables and columns by itself.
    fn carries_over(&self, old: &Constraint, new: &Constraint) -> bool {
        // The server's form of a condition depends on the types, as when it is compared with padded text.
        let is_retyped =
            |column: &Column| former(self.old, column, self.renamed).is_some_and(|was| was.ty != column.ty);
        let alike: bool = std::mem::discriminant(&old.rule) == std::mem::discriminant(&new.rule)
            && !(matches!(old.rule, Rule::Check(_)) && self.new.columns.iter().any(is_retyped))
            && old.rule.columns().iter().map(|column| self.new_name(column)).eq(new.rule.columns());
        let renamed_key: bool =
            old.rule.is_unique() && !self.new.constraints.iter().any(|other| other.name == old.name);
        alike
            && (renamed_key
                || (old.name == new.name
                    && (old.rule.is_unique() || (old.validated, old.deferred) == (new.validated, new.deferred))))
    }

    /// Gives the new names of the constraints that stay.
    fn drop_constraints(&self, database: &mut Database) -> Result<Vec<&Name>> {
        let mut constraints: Vec<&Constraint> = enabled(self.old).collect();
        constraints.sort_by_key(|constraint| constraint.rule.is_unique());
        let mut kept: Vec<&Name> = Vec::new();
        for old in constraints {
            let name: String = self.writer.constraint_name(self.old, old);
            match enabled(self.new).find(|new| self.carries_over(old, new)) {
                Some(new) if new.name == old.name => kept.push(&new.name),
                Some(new) => {
                    self.alter(
                        database,
                        &format!("RENAME CONSTRAINT {name} TO {}", self.writer.constraint_name(self.new, new)),
                        955,
                    )?;
                    kept.push(&new.name);
                }
                None => self.alter(database, &format!("DROP CONSTRAINT IF EXISTS {name}"), 2273)?,
            }
        }
        Ok(kept)
    }

    fn change_columns(&self, database: &mut Database) -> Result<()> {
        for column in stored_columns(self.old) {
            let (name, new_name) = (physical::column_name(DIALECT, column), self.new_name(&column.name));
            if self.new.column(new_name).is_none() {
                self.alter(database, &format!("DROP COLUMN {name}"), 12992)?;
            } else if *new_name != column.name {
                self.alter(database, &format!("RENAME COLUMN {name} TO {}", identifier(DIALECT, new_name)), 957)?;
            }
        }
        for column in stored_columns(self.new) {
            let before: Option<&Column> = former(self.old, column, self.renamed);
            let name: String = before
                .filter(|before| before.name == column.name)
                .map_or_else(|| identifier(DIALECT, &column.name), |before| physical::column_name(DIALECT, before));
            match before {
                Some(before) if before.ty == column.ty => {}
                Some(before) => self.change_type(database, &name, before, column)?,
                None => {
                    let value: &Value = self
                        .fill
                        .iter()
                        .find(|(filled, _)| *filled == column.name)
                        .map_or(&Value::Null, |(_, value)| value);
                    let (ty, value) = (self.writer.column_type(column), physical::literal(DIALECT, value)?);
                    self.alter(database, &format!("ADD COLUMN {name} {ty} DEFAULT {value}"), 1758)?;
                }
            }
            if before.is_none_or(|before| {
                before.default != column.default || (before.ty != column.ty && column.default.is_some())
            }) {
                let action: String = self
                    .writer
                    .default(self.new, column)?
                    .map_or("DROP DEFAULT".into(), |default| format!("SET DEFAULT {default}"));
                self.alter(database, &format!("ALTER COLUMN {name} {action}"), 1758)?;
            }
            let not_null: bool = self.new.is_not_null(column);
            if not_null != before.is_some_and(|before| self.old.is_not_null(before)) {
                let violation: u32 = before.map_or(1758, |_| if column.not_null { 2296 } else { 1449 });
                self.alter(
                    database,
                    &format!("ALTER COLUMN {name} {} NOT NULL", if not_null { "SET" } else { "DROP" }),
                    violation,
                )?;
            }
        }
        Ok(())
    }

    fn change_type(&self, database: &mut Database, name: &str, before: &Column, column: &Column) -> Result<()> {
        if let Some(error) = needs_empty_column(&before.ty, &column.ty) {
            let text: String =
                format!("SELECT 1 FROM {} WHERE {name} IS NOT NULL LIMIT 1", physical::table_name(DIALECT, self.old));
            if !database.query(&text, &[], &[Family::Number])?.is_empty() {
                return Err(error);
            }
        }
        let value: String =
            self.writer.refit(&format!("{name}::{}", physical::type_name(before.ty.family())), &before.ty, column)?;
        let clear: String =
            if before.default.is_some() { format!("ALTER COLUMN {name} DROP DEFAULT, ") } else { String::new() };
        // The server changes no column that the UPDATE OF of a trigger names.
        let table: String = physical::table_name(DIALECT, self.old);
        let text: String = format!(
            "SELECT quote_ident(tgname), pg_get_triggerdef(t.oid) FROM pg_trigger t JOIN pg_proc p ON p.oid = tgfoid \
             WHERE tgrelid = {}::regclass AND tgattr <> '' AND tgenabled = 'O' AND starts_with(proname, '{CODE_STEM}')",
            quote(&table)
        );
        let found: Vec<Value> = database.query(&text, &[], &[Family::Text; 2])?;
        let texts: Vec<&str> = found.iter().filter_map(Value::as_text).collect();
        let triggers: &[[&str; 2]] = texts.as_chunks().0;
        triggers.iter().try_for_each(|[name, _]| database.script(&format!("DROP TRIGGER {name} ON {table}")))?;
        let ty = self.writer.column_type(column);
        self.alter(database, &format!("{clear}ALTER COLUMN {name} TYPE {ty} USING {value}"), 1441)?;
        triggers.iter().try_for_each(|[_, definition]| database.script(definition))
    }
}
