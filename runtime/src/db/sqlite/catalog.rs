//! The definitions of objects, which the embedded database keeps in one table for all its users.

use std::collections::BTreeSet;

use endexec_lang::Name;
use endexec_lang::catalog::{Namespace, Object};
use endexec_lang::error::Result;
use endexec_lang::types::Family;
use endexec_lang::value::Value;

use crate::db::Database;
use crate::db::catalog::{FORMAT, OBJECTS, SETTINGS, from_rows, namespace_key, to_json};

/// A count of the changes to the catalog.
pub const READ_VERSION: &str =
    "SELECT CAST(definition AS INTEGER) FROM \"endexec$objects\" WHERE namespace = 'settings' AND name = 'changes'";

pub fn count_change(database: &mut Database) -> Result<()> {
    database.script(&format!(
        "UPDATE {OBJECTS} SET definition = definition + 1 WHERE namespace = '{SETTINGS}' AND name = 'changes'"
    ))
}

pub fn setting(database: &mut Database, name: &str) -> Result<Option<String>> {
    let text: String = format!("SELECT definition FROM {OBJECTS} WHERE namespace = '{SETTINGS}' AND name = ?1");
    Ok(database
        .query(&text, &[Value::text(name)], &[Family::Text])?
        .first()
        .and_then(Value::as_text)
        .map(str::to_owned))
}

pub fn read(database: &mut Database, namespace: Option<Namespace>, name: Option<&str>) -> Result<Vec<Object>> {
    let text: String = format!(
        "SELECT format, definition FROM {OBJECTS} WHERE namespace {} ?1 {} ORDER BY name",
        if namespace.is_some() { "=" } else { "<>" },
        if name.is_some() { "AND name = ?2" } else { "" },
    );
    let params: [Value; 2] =
        [Value::text(namespace.map_or(SETTINGS, namespace_key)), Value::text(name.unwrap_or_default())];
    from_rows(&database.query(&text, &params, &[Family::Number, Family::Text])?)
}

/// The names of the objects whose definitions hold this text.
pub fn mentioning(database: &mut Database, text: &str) -> Result<BTreeSet<Name>> {
    let query: String = format!("SELECT name FROM {OBJECTS} WHERE instr(definition, ?1) > 0");
    Ok(database
        .query(&query, &[Value::text(text)], &[Family::Text])?
        .iter()
        .filter_map(Value::as_text)
        .map(Name::from)
        .collect())
}

fn key(object: &Object) -> [Value; 2] {
    [Value::text(namespace_key(object.namespace())), Value::text(object.name().clone())]
}

pub fn put(database: &mut Database, object: &Object) -> Result<()> {
    let [namespace, name] = key(object);
    let text: String = format!("INSERT OR REPLACE INTO {OBJECTS} VALUES (?1, ?2, {FORMAT}, ?3)");
    database.query(&text, &[namespace, name, Value::text(to_json(object)?)], &[]).map(drop)
}

pub fn remove(database: &mut Database, object: &Object) -> Result<()> {
    database.query(&format!("DELETE FROM {OBJECTS} WHERE namespace = ?1 AND name = ?2"), &key(object), &[]).map(drop)
}
