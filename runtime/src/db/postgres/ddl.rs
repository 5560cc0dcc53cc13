//! Applies DDL, and keeps each object's Oracle definition beside it in its schema.

use std::sync::Arc;

use endexec_lang::builtins::postgres::{helper_script, quote};
use endexec_lang::catalog::{Change, Namespace, Object, Table};
use endexec_lang::error::Result;
use endexec_lang::value::Value;

use super::alter::Alteration;
use super::{TEMPORARY, catalog, sequences};
use crate::db::catalog::{FORMAT, OBJECTS, SETTINGS, namespace_key, to_json};
use crate::db::definition::{Writer, renumber};
use crate::db::physical::{self, quoted, schema_of, sequence_name};
use crate::db::{Database, Dialect};

/// Sessions take turns at DDL. Then each waits only briefly for a table that is in use, where Oracle does not wait.
const START: &str = "SELECT pg_advisory_xact_lock(hashtext('endexec ddl')); SET LOCAL lock_timeout = '5s'";

pub fn apply(database: &mut Database, changes: &[Change]) -> Result<()> {
    database.in_own_transaction(|database| {
        database.script(START)?;
        changes.iter().try_for_each(|change| apply_one(database, change))
    })
}

fn name_of(table: &Table) -> String {
    physical::table_name(Dialect::Postgres, table)
}

fn apply_one(database: &mut Database, change: &Change) -> Result<()> {
    match change {
        Change::Put(object) => {
            let schema: String = furnish(database, object)?;
            match object {
                Object::Table(table) => {
                    let script: String = writer(database, &schema)?.create(table)?;
                    if table.temporary.is_none() {
                        database.script(&script)?;
                    }
                }
                Object::Sequence(sequence) => {
                    let (name, options) = (sequence_name(sequence), sequences::options(sequence)?);
                    database.script(&format!(
                        "CREATE SEQUENCE IF NOT EXISTS {name} {options}; ALTER SEQUENCE {name} {options}"
                    ))?;
                }
                _ => {}
            }
            put(database, &schema, object)
        }
        Change::Drop(object) => {
            match object {
                Object::Table(table) => drop_table(database, table)?,
                // Only the defaults of columns can depend on a sequence.
                Object::Sequence(sequence) => {
                    database.script(&format!("DROP SEQUENCE {} CASCADE", sequence_name(sequence)))?
                }
                _ => {}
            }
            remove(database, object)
        }
        Change::Alter { old, new, renamed, fill } => {
            let altered = Object::Table(Arc::clone(new));
            let schema: String = furnish(database, &altered)?;
            if old.temporary.is_some() {
                drop_table(database, old)?;
            } else {
                Alteration { writer: writer(database, &schema)?, old, new, renamed, fill }.apply(database)?;
            }
            remove(database, &Object::Table(Arc::clone(old)))?;
            if new.foreign.is_none() { put(database, &schema, &altered) } else { Ok(()) }
        }
        Change::Truncate(table) if table.temporary.is_some() => drop_table(database, table),
        // The server does not truncate a table that a foreign key refers to, even from an empty one.
        Change::Truncate(table) => {
            let block: String = format!(
                "BEGIN TRUNCATE {0}; EXCEPTION WHEN feature_not_supported THEN DELETE FROM {0}; END",
                name_of(table)
            );
            database.script(&format!("DO {}", quote(&block))).map_err(|error| renumber(error, 2266))
        }
        Change::Restart(sequence) => database.script(&format!("ALTER SEQUENCE {} RESTART", sequence_name(sequence))),
    }
}

fn writer(database: &mut Database, schema: &str) -> Result<Writer> {
    let lasting: bool = catalog::state(database, schema)?.has_helpers;
    Ok(Writer::new(database, if lasting { format!("{}.", quoted(schema)) } else { TEMPORARY.into() }))
}

/// A temporary table is made again when it is next used.
fn drop_table(database: &mut Database, table: &Table) -> Result<()> {
    let name: String = name_of(table);
    match &table.foreign {
        Some(foreign) if foreign.is_view => database.script(&format!("DROP VIEW {name}")),
        _ if table.temporary.is_some() && !database.marks.is_installed(&name) => Ok(()),
        _ => {
            database.marks.forget_installed(&name);
            database.script(&format!("DROP TABLE {name}"))
        }
    }
}

/// Public synonyms are kept in the first schema of the search path.
fn home(database: &mut Database, object: &Object) -> Result<String> {
    match object.namespace() {
        Namespace::PublicSynonyms => Ok(schema_of(&catalog::owner(database, Some(&database.user()))?)),
        _ if object.owner().is_empty() => Ok(schema_of(&catalog::owner(database, None)?)),
        _ => Ok(schema_of(object.owner())),
    }
}

/// Gives the object's schema its table of definitions and the helper functions, unless it has them.
fn furnish(database: &mut Database, object: &Object) -> Result<String> {
    let schema: String = home(database, object)?;
    let state: catalog::State = catalog::state(database, &schema)?;
    let prefix: String = format!("{}.", quoted(&schema));
    if !state.has_objects {
        database.script(&format!(
            "CREATE TABLE IF NOT EXISTS {prefix}{OBJECTS} (namespace text, name text, format int NOT NULL, definition text NOT NULL, PRIMARY KEY (namespace, name));
             GRANT SELECT ON {prefix}{OBJECTS} TO PUBLIC;
             INSERT INTO {prefix}{OBJECTS} VALUES ('{SETTINGS}', 'charset', {FORMAT}, '{}') ON CONFLICT DO NOTHING",
            database.charset().name(),
        ))?;
    }
    if !state.has_helpers {
        database.script(&helper_script(&prefix))?;
    }
    if !(state.has_objects && state.has_helpers) {
        database.forget_catalog();
    }
    Ok(schema)
}

fn key(object: &Object) -> [Value; 2] {
    [Value::text(namespace_key(object.namespace())), Value::text(object.name().clone())]
}

fn write(database: &mut Database, text: &str, params: &[Value]) -> Result<()> {
    let result: Result<Vec<Value>> = database.query(text, params, &[]);
    database.marks.dirty = database.marks.open;
    result.map(drop)
}

fn put(database: &mut Database, schema: &str, object: &Object) -> Result<()> {
    let [namespace, name] = key(object);
    let text: String = format!(
        "INSERT INTO {}.{OBJECTS} VALUES ($1, $2, {FORMAT}, $3) ON CONFLICT (namespace, name) DO UPDATE SET format = {FORMAT}, definition = $3",
        quoted(schema),
    );
    write(database, &text, &[namespace, name, Value::text(to_json(object)?)])
}

fn remove(database: &mut Database, object: &Object) -> Result<()> {
    let schema: String = home(database, object)?;
    if !catalog::state(database, &schema)?.has_objects {
        return Ok(());
    }
    write(
        database,
        &format!("DELETE FROM {}.{OBJECTS} WHERE namespace = $1 AND name = $2", quoted(&schema)),
        &key(object),
    )
}
