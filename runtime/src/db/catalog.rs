//! The catalog of a live database, and how long what was read from it stays good.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;
use std::time::{Duration, Instant};

use endexec_lang::Name;
use endexec_lang::catalog::{Catalog, Namespace, Object, StoredUnit, Table};
use endexec_lang::context::Charset;
use endexec_lang::error::{Error, Result};
use endexec_lang::value::Value;

use super::failure::{Failure, internal};
use super::{Database, Dialect, Driver, postgres, sqlite};

/// The version of everything that endexec stores in a database.
pub const FORMAT: i64 = 1;

/// The table that holds each object's definition, as JSON.
pub const OBJECTS: &str = "\"endexec$objects\"";

/// The namespace of the rows of that table that are settings.
pub const SETTINGS: &str = "settings";

pub fn namespace_key(namespace: Namespace) -> &'static str {
    match namespace {
        Namespace::Main => "main",
        Namespace::PackageBodies => "package bodies",
        Namespace::Triggers => "triggers",
        Namespace::PublicSynonyms => "public synonyms",
    }
}

pub fn to_json(object: &Object) -> Result<String> {
    serde_json::to_string(object).map_err(internal)
}

pub fn check_format(format: Option<i64>) -> Result<()> {
    match format {
        Some(newer) if newer > FORMAT => {
            Err(Failure::NewerFormat.because(format_args!("its format is {newer}, and this version reads {FORMAT}")))
        }
        _ => Ok(()),
    }
}

/// Reads rows of a format and a definition.
pub fn from_rows(rows: &[Value]) -> Result<Vec<Object>> {
    let read = |row: &[Value]| {
        check_format(row[0].as_number().and_then(|format| format.to_i64()))?;
        serde_json::from_str(row[1].as_text().unwrap_or_default()).map_err(damaged)
    };
    rows.chunks_exact(2).map(read).collect()
}

pub fn damaged(cause: serde_json::Error) -> Error {
    Failure::Damaged.because(format_args!("a definition in {OBJECTS} cannot be read: {cause}"))
}

/// What has been read since the catalog last changed.
#[derive(Default)]
pub struct Known {
    objects: HashMap<(Namespace, Option<Name>, Name), Option<Object>>,
    /// By their owner.
    triggers: HashMap<Name, Vec<Object>>,
    generation: u64,
    /// Until then, nobody asks the database whether another session has changed it.
    lease: Option<Instant>,
}

impl Database {
    /// A number that changes whenever the catalog may have. It costs next to nothing to ask.
    #[inline]
    pub fn generation(&mut self) -> Result<u64> {
        if self.known.lease.is_none_or(|lease| Instant::now() >= lease) {
            self.refresh()?;
        }
        Ok(self.known.generation)
    }

    /// Asks the database now, and says whether its catalog has changed.
    pub fn refresh(&mut self) -> Result<bool> {
        self.process.check()?;
        self.quiet();
        let start: Instant = Instant::now();
        let (changed, lease): (bool, Duration) = match &mut self.driver {
            Driver::Sqlite(connection) => (connection.catalog_changed()?, sqlite::LEASE),
            Driver::Postgres(_) => (
                postgres::catalog::changed(self)?,
                (start.elapsed() * 50).clamp(Duration::from_millis(10), Duration::from_secs(1)),
            ),
        };
        if changed {
            self.forget_catalog();
        }
        self.known.lease = Some(start + lease);
        Ok(changed)
    }

    pub(super) fn forget_catalog(&mut self) {
        self.known = Known { generation: self.known.generation + 1, ..Known::default() };
        if let Driver::Postgres(connection) = &mut self.driver {
            connection.forget_catalog();
        }
    }

    /// The triggers of the current schema.
    pub fn all_triggers(&mut self) -> Result<Vec<Arc<StoredUnit>>> {
        let unit = |object: Object| if let Object::Unit(unit) = object { Some(unit) } else { None };
        Ok(self.read_objects(Some(Namespace::Triggers), None, None)?.into_iter().filter_map(unit).collect())
    }

    pub(super) fn recorded_charset(&mut self) -> Result<Option<Charset>> {
        let name: Option<String> = match self.dialect() {
            Dialect::Sqlite => sqlite::catalog::setting(self, "charset")?,
            Dialect::Postgres => postgres::catalog::setting(self, "charset")?,
        };
        name.map(|name| {
            Charset::from_name(&name)
                .ok_or_else(|| Failure::NewerFormat.because(format_args!("its character set is {name}")))
        })
        .transpose()
    }

    /// The objects of a namespace or of all, with one name or any.
    fn read_objects(
        &mut self,
        namespace: Option<Namespace>,
        owner: Option<&str>,
        name: Option<&str>,
    ) -> Result<Vec<Object>> {
        match self.dialect() {
            Dialect::Sqlite => sqlite::catalog::read(self, namespace, name),
            Dialect::Postgres => postgres::catalog::read(self, namespace, owner, name),
        }
    }
}

impl Catalog for Database {
    fn find(&mut self, namespace: Namespace, owner: Option<&str>, name: &str) -> Result<Option<Object>> {
        let key: (Namespace, Option<Name>, Name) = (namespace, owner.map(Name::from), name.into());
        if let Some(object) = self.known.objects.get(&key) {
            return Ok(object.clone());
        }
        let object: Option<Object> = self.read_objects(Some(namespace), owner, Some(name))?.into_iter().next();
        self.known.objects.insert(key, object.clone());
        Ok(object)
    }

    fn objects(&mut self) -> Result<Vec<Object>> {
        self.read_objects(None, None, None)
    }

    fn mentioning(&mut self, name: &str) -> Result<Vec<Object>> {
        let in_json: String = serde_json::to_string(name).map_err(internal)?;
        let names: BTreeSet<Name> = match self.dialect() {
            Dialect::Sqlite => sqlite::catalog::mentioning(self, &in_json)?,
            Dialect::Postgres => postgres::catalog::mentioning(self, name, &in_json)?,
        };
        names.iter().filter_map(|name: &Name| self.find(Namespace::Main, None, name).transpose()).collect()
    }

    fn triggers(&mut self, table: &Table) -> Result<Vec<Arc<StoredUnit>>> {
        if !self.known.triggers.contains_key(&table.owner) {
            let all: Vec<Object> = self.read_objects(Some(Namespace::Triggers), Some(&table.owner), None)?;
            self.known.triggers.insert(table.owner.clone(), all);
        }
        let on_table = |object: &Object| match object {
            Object::Unit(unit) if unit.table.as_ref() == Some(&table.name) => Some(Arc::clone(unit)),
            _ => None,
        };
        Ok(self.known.triggers[&table.owner].iter().filter_map(on_table).collect())
    }

    fn owner(&mut self, owner: Option<&str>) -> Result<Name> {
        match self.dialect() {
            Dialect::Sqlite => Ok(Name::new()),
            Dialect::Postgres => postgres::catalog::owner(self, owner),
        }
    }
}
