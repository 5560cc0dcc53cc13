//! Finds objects in the server's schemas. An owner is a schema, and a bare name follows the search path.

use std::collections::{BTreeMap, BTreeSet};

use endexec_lang::Name;
use endexec_lang::builtins::postgres::{HELPER_STEM, quote};
use endexec_lang::catalog::{Namespace, Object};
use endexec_lang::error::{Error, Result};
use endexec_lang::types::Family;
use endexec_lang::value::Value;

use super::{TEMPORARY, introspect};
use crate::db::catalog::{OBJECTS, SETTINGS, check_format, from_rows, namespace_key};
use crate::db::failure::Failure;
use crate::db::physical::{oracle_name, owner_of, quoted, schema_of, spelling};
use crate::db::{Database, Dialect};

/// What is known of the schemas that names have been looked for in.
#[derive(Default)]
pub struct Schemas {
    /// The one that ALTER SESSION has set.
    pub current: Option<String>,
    search_path: Option<Vec<String>>,
    seen: BTreeMap<String, State>,
    /// The names that have been looked for in each schema, and the sum of their stamps.
    watched: BTreeMap<String, (BTreeSet<String>, i128)>,
}

#[derive(Clone, Default, PartialEq)]
pub struct State {
    pub exists: bool,
    /// Whether it has a table of definitions that we may read.
    pub has_objects: bool,
    pub has_helpers: bool,
    /// Changes with the rows of that table.
    fingerprint: Vec<Value>,
}

impl Schemas {
    pub fn forget(&mut self) {
        *self = Schemas { current: self.current.take(), ..Schemas::default() };
    }
}

const STATE: &str = "\
    SELECT coalesce(has_table_privilege(own.oid, 'SELECT') AND has_schema_privilege(n.oid, 'USAGE'), false),
           EXISTS (SELECT FROM pg_proc WHERE proname = $2::name AND pronamespace = n.oid)
      FROM pg_namespace n LEFT JOIN pg_class own ON own.relnamespace = n.oid AND own.relname = 'endexec$objects'
     WHERE n.nspname = $1::name";

const STAMP: &str = "\
    SELECT sum(c.xmin::text::bigint
               + (SELECT coalesce(sum(xmin::text::bigint), 0) FROM pg_attribute WHERE attrelid = c.oid AND attnum > 0)
               + (SELECT coalesce(sum(xmin::text::bigint), 0) FROM pg_constraint WHERE conrelid = c.oid))
      FROM pg_class c
     WHERE c.relname = ANY (string_to_array($2, '\"')::name[])
       AND c.relnamespace = (SELECT oid FROM pg_namespace WHERE nspname = $1::name)";

/// A number that changes with the system catalogs' rows for the relations of these names.
fn stamp(database: &mut Database, schema: &str, names: Vec<String>) -> Result<i128> {
    let row: Vec<Value> =
        database.query(STAMP, &[Value::text(schema), Value::text(names.join("\""))], &[Family::Number])?;
    Ok(row.first().and_then(|sum: &Value| sum.as_number()?.to_i128()).unwrap_or(0))
}

/// Must come before the relation is read. Watching only the names in use keeps a large schema cheap.
fn watch(database: &mut Database, schema: &str, name: &str) -> Result<()> {
    let spellings: BTreeSet<String> = [spelling(Dialect::Postgres, name), name.to_owned()].into();
    let known: &BTreeSet<String> = &database.postgres()?.schemas.watched.entry(schema.to_owned()).or_default().0;
    let new: Vec<String> = spellings.difference(known).cloned().collect();
    let added: i128 = stamp(database, schema, new.clone())?;
    let (names, sum) = database.postgres()?.schemas.watched.entry(schema.to_owned()).or_default();
    names.extend(new);
    *sum += added;
    Ok(())
}

fn read_state(database: &mut Database, schema: &str) -> Result<State> {
    let params: [Value; 2] = [Value::text(schema), Value::text(format!("{HELPER_STEM}fail"))];
    let mut fingerprint: Vec<Value> = database.query(STATE, &params, &[Family::Boolean; 2])?;
    let [has_objects, has_helpers] = [0, 1].map(|index| fingerprint.get(index) == Some(&Value::Boolean(true)));
    if has_objects {
        let text: String = format!("SELECT sum(xmin::text::bigint) + count(*) FROM {}.{OBJECTS}", quoted(schema));
        fingerprint.extend(database.query(&text, &[], &[Family::Number])?);
    }
    Ok(State { exists: !fingerprint.is_empty(), has_objects, has_helpers, fingerprint })
}

pub fn state(database: &mut Database, schema: &str) -> Result<State> {
    if let Some(state) = database.postgres()?.schemas.seen.get(schema) {
        return Ok(state.clone());
    }
    let state: State = read_state(database, schema)?;
    database.postgres()?.schemas.seen.insert(schema.to_owned(), state.clone());
    Ok(state)
}

pub fn changed(database: &mut Database) -> Result<bool> {
    for (schema, known) in database.postgres()?.schemas.seen.clone() {
        if read_state(database, &schema)? != known {
            return Ok(true);
        }
    }
    for (schema, (names, known)) in database.postgres()?.schemas.watched.clone() {
        if stamp(database, &schema, names.into_iter().collect())? != known {
            return Ok(true);
        }
    }
    Ok(false)
}

fn search_path(database: &mut Database) -> Result<Vec<String>> {
    if let Some(path) = &database.postgres()?.schemas.search_path {
        return Ok(path.clone());
    }
    let rows: Vec<Value> = database.query("SELECT unnest(current_schemas(false))::text", &[], &[Family::Text])?;
    let path: Vec<String> = rows.iter().filter_map(Value::as_text).map(str::to_owned).collect();
    database.postgres()?.schemas.search_path = Some(path.clone());
    Ok(path)
}

/// The schemas that a name is looked for in. A user with no schema of their own has those of the search path.
pub fn schemas(database: &mut Database, owner: Option<&str>) -> Result<Vec<String>> {
    let Some(owner) = owner.filter(|owner| !owner.is_empty()) else {
        return database
            .postgres()?
            .schemas
            .current
            .clone()
            .map_or_else(|| search_path(database), |current| Ok(vec![current]));
    };
    match state(database, &schema_of(owner))?.exists {
        true => Ok(vec![schema_of(owner)]),
        false if database.user() == owner => search_path(database),
        false => Ok(Vec::new()),
    }
}

pub fn owner(database: &mut Database, owner: Option<&str>) -> Result<Name> {
    let missing = || Failure::NoSchema.because(owner.unwrap_or("the search path names none that exists"));
    schemas(database, owner)?.first().map(|schema| owner_of(schema)).ok_or_else(missing)
}

pub fn set_schema(database: &mut Database, owner: &str) -> Result<()> {
    let own: bool = database.user() == owner;
    let schema: Option<String> = schemas(database, Some(owner))?.into_iter().next();
    let schema: String = schema.ok_or_else(|| Error::new(1435, format!("there is no schema {owner}")))?;
    database.postgres()?.schemas.current = (!own).then_some(schema);
    Ok(())
}

pub fn helpers(database: &mut Database) -> Result<String> {
    for schema in [schemas(database, None)?, search_path(database)?].concat() {
        if state(database, &schema)?.has_helpers {
            return Ok(format!("{}.", quoted(&schema)));
        }
    }
    Ok(TEMPORARY.into())
}

/// A setting of the first schema on the search path that has any.
pub fn setting(database: &mut Database, name: &str) -> Result<Option<String>> {
    for schema in search_path(database)? {
        if state(database, &schema)?.has_objects {
            let text: String = format!(
                "SELECT format, definition FROM {}.{OBJECTS} WHERE namespace = '{SETTINGS}' AND name = $1",
                quoted(&schema)
            );
            let row: Vec<Value> = database.query(&text, &[Value::text(name)], &[Family::Number, Family::Text])?;
            check_format(row.first().and_then(|format| format.as_number()?.to_i64()))?;
            return Ok(row.get(1).and_then(Value::as_text).map(str::to_owned));
        }
    }
    Ok(None)
}

/// An object hides those of its name in later schemas.
pub fn read(
    database: &mut Database,
    namespace: Option<Namespace>,
    owner: Option<&str>,
    name: Option<&str>,
) -> Result<Vec<Object>> {
    let schemas: Vec<String> =
        if namespace == Some(Namespace::PublicSynonyms) { search_path(database)? } else { schemas(database, owner)? };
    let mut found: BTreeMap<(Name, Namespace), Object> = BTreeMap::new();
    for schema in schemas {
        let mut objects: Vec<Object> = stored(database, &schema, namespace, name)?;
        if namespace.is_none_or(|namespace| namespace == Namespace::Main) {
            name.map(|name: &str| watch(database, &schema, name)).transpose()?;
            objects = introspect::overlay(database, &schema, name, objects)?;
        }
        for object in objects {
            found.entry((object.name().clone(), object.namespace())).or_insert(object);
        }
        if name.is_some() && !found.is_empty() {
            break;
        }
    }
    Ok(found.into_values().collect())
}

const DEPENDANTS: &str = "\
    SELECT owner.relname::text FROM pg_class named, pg_class owner
     WHERE named.relname IN ($1::name, $2::name)
       AND owner.oid = ANY (ARRAY(SELECT conrelid FROM pg_constraint WHERE confrelid = named.oid
                                  UNION SELECT indrelid FROM pg_index WHERE indexrelid = named.oid))";

/// The names of the tables that the server ties to this name, and of the objects whose definitions hold `text`.
pub fn mentioning(database: &mut Database, name: &str, text: &str) -> Result<BTreeSet<Name>> {
    let spellings: [Value; 2] = [Value::text(spelling(Dialect::Postgres, name)), Value::text(name)];
    let tied: Vec<Value> = database.query(DEPENDANTS, &spellings, &[Family::Text])?;
    let mut names: BTreeSet<Name> = tied.iter().filter_map(Value::as_text).map(oracle_name).collect();
    for schema in schemas(database, None)? {
        if state(database, &schema)?.has_objects {
            let query: String =
                format!("SELECT name FROM {}.{OBJECTS} WHERE strpos(definition, $1) > 0", quoted(&schema));
            let holders: Vec<Value> = database.query(&query, &[Value::text(text)], &[Family::Text])?;
            names.extend(holders.iter().filter_map(Value::as_text).map(Name::from));
        }
    }
    Ok(names)
}

fn stored(
    database: &mut Database,
    schema: &str,
    namespace: Option<Namespace>,
    name: Option<&str>,
) -> Result<Vec<Object>> {
    if !state(database, schema)?.has_objects {
        return Ok(Vec::new());
    }
    let text: String = format!(
        "SELECT format, definition FROM {}.{OBJECTS} WHERE namespace {} $1 {}",
        quoted(schema),
        if namespace.is_some() { "=" } else { "<>" },
        if name.is_some() { "AND name = $2" } else { "" },
    );
    let params: [Value; 2] =
        [Value::text(namespace.map_or(SETTINGS, namespace_key)), Value::text(name.unwrap_or_default())];
    from_rows(&database.query(&text, &params, &[Family::Number, Family::Text])?)
}

pub fn native_triggers(database: &mut Database) -> Result<Vec<(String, String, String)>> {
    let names: Vec<String> = schemas(database, None)?.iter().map(|schema| quote(schema)).collect();
    let text: String = format!(
        "SELECT n.nspname::text, c.relname::text, t.tgname::text, p.proname::text
           FROM pg_trigger t JOIN pg_class c ON c.oid = t.tgrelid JOIN pg_namespace n ON n.oid = c.relnamespace JOIN pg_proc p ON p.oid = t.tgfoid
          WHERE starts_with(t.tgname, 'endexec$') AND n.nspname = ANY (ARRAY[{}]::name[])",
        names.join(", "),
    );
    let trigger = |row: &[Value]| {
        let [schema, table, name, function] = [0, 1, 2, 3].map(|index| row[index].as_text().unwrap_or_default());
        (format!("{}.{}", quoted(schema), quoted(table)), name.to_owned(), function.to_owned())
    };
    Ok(database.query(&text, &[], &[Family::Text; 4])?.chunks_exact(4).map(trigger).collect())
}
