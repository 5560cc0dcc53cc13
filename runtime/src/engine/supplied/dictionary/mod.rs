//! The rows of the dictionary views. Their columns are declared in the package `SYS$DICTIONARY`.

mod code;
mod tables;

use endexec_lang::Name;
use endexec_lang::catalog::{Catalog, Object, Sequence};
use endexec_lang::error::Result;
use endexec_lang::value::{Collection, Number, Value};

pub(super) use tables::storage;

use super::Native;
use crate::engine::Engine;

/// What can stand in a row.
trait Cell {
    fn cell(self) -> Value;
}

impl Cell for &str {
    fn cell(self) -> Value {
        Value::text(self)
    }
}

impl Cell for &Name {
    fn cell(self) -> Value {
        Value::text(self.clone())
    }
}

impl Cell for String {
    fn cell(self) -> Value {
        Value::text(self)
    }
}

impl Cell for usize {
    fn cell(self) -> Value {
        (self as i64).into()
    }
}

impl Cell for i64 {
    fn cell(self) -> Value {
        self.into()
    }
}

impl Cell for i128 {
    fn cell(self) -> Value {
        Number::from_parts(self, 0).map_or(Value::Null, Value::Number)
    }
}

impl<T: Cell> Cell for Option<T> {
    fn cell(self) -> Value {
        self.map_or(Value::Null, Cell::cell)
    }
}

macro_rules! row {
    ($($cell:expr),*) => { Value::Record([$($crate::engine::supplied::dictionary::Cell::cell($cell)),*].into()) };
}
use row;

fn either(test: bool, yes: &'static str, no: &'static str) -> &'static str {
    if test { yes } else { no }
}

/// Gives the rows that one object has in a view. The second parameter is its owner.
type Rows = fn(&mut Engine, &str, &Object) -> Result<Vec<Value>>;

pub(super) fn native(name: &str) -> Option<Native> {
    Some(match name.strip_prefix("VIEW_")? {
        "TABLES" => |engine, _| engine.view(tables::tables),
        "TAB_COLUMNS" => |engine, _| engine.view(tables::columns),
        "CONSTRAINTS" => |engine, _| engine.view(tables::constraints),
        "CONS_COLUMNS" => |engine, _| engine.view(tables::constraint_columns),
        "INDEXES" => |engine, _| engine.view(tables::indexes),
        "IND_COLUMNS" => |engine, _| engine.view(tables::index_columns),
        "TAB_COMMENTS" => |engine, _| engine.view(tables::comments),
        "COL_COMMENTS" => |engine, _| engine.view(tables::column_comments),
        "OBJECTS" => |engine, _| engine.view(code::objects),
        "SOURCE" => |engine, _| engine.view(code::source),
        "ERRORS" => |engine, _| engine.view(code::errors),
        "TRIGGERS" => |engine, _| engine.view(code::triggers),
        "SEQUENCES" => |engine, _| engine.view(sequences),
        "VIEWS" => |engine, _| engine.view(views),
        "SYNONYMS" => |engine, _| engine.view(synonyms),
        "TAB" => |engine, _| engine.view(relations),
        "USERS" => |engine, _| Ok(list(vec![row![&engine.context.user]])),
        "NLS_SESSION_PARAMETERS" => |engine, _| Ok(list(settings(engine))),
        _ => return None,
    })
}

fn list(rows: Vec<Value>) -> Value {
    Value::Collection(Collection::from_values(rows).into())
}

impl Engine {
    fn view(&mut self, rows_of: Rows) -> Result<Value> {
        let mut objects: Vec<Object> = self.connection.database.objects()?;
        objects.sort_by(|a: &Object, b: &Object| (a.name(), a.namespace()).cmp(&(b.name(), b.namespace())));
        let mut rows: Vec<Value> = Vec::new();
        for object in &objects {
            // What has no owner of its own belongs to whoever looks.
            let owner: Name =
                if matches!(object.owner(), "" | "public") { self.context.user.clone() } else { object.owner().into() };
            rows.extend(rows_of(self, &owner, object)?);
        }
        Ok(list(rows))
    }
}

fn sequences(engine: &mut Engine, owner: &str, object: &Object) -> Result<Vec<Value>> {
    let Object::Sequence(sequence) = object else { return Ok(Vec::new()) };
    let Sequence { name, start, increment, minimum, maximum, cycle, cache, .. } = &**sequence;
    let next: i128 = engine.connection.database.last_value(sequence)?.map_or(*start, |last: i128| last + increment);
    Ok(vec![row![owner, name, *minimum, *maximum, *increment, either(*cycle, "Y", "N"), "N", *cache, next]])
}

fn views(_: &mut Engine, owner: &str, object: &Object) -> Result<Vec<Value>> {
    let Object::View(view) = object else { return Ok(Vec::new()) };
    Ok(vec![row![owner, &view.name, view.query.len(), view.query.as_str(), either(view.read_only, "Y", "N")]])
}

fn synonyms(engine: &mut Engine, owner: &str, object: &Object) -> Result<Vec<Value>> {
    let Object::Synonym(synonym) = object else { return Ok(Vec::new()) };
    Ok(vec![row![owner, &synonym.name, synonym.target_owner.as_ref().unwrap_or(&engine.context.user), &synonym.target]])
}

fn relations(_: &mut Engine, _: &str, object: &Object) -> Result<Vec<Value>> {
    let listed: bool = matches!(object, Object::Table(_) | Object::View(_) | Object::Synonym(_));
    Ok(listed.then(|| row![object.name(), object.kind().name(), ""]).into_iter().collect())
}

fn settings(engine: &Engine) -> Vec<Value> {
    let (context, numeric) = (&engine.context, &engine.context.numeric);
    let characters: String = format!("{}{}", numeric.decimal, numeric.group);
    let all: [(&str, &str); 13] = [
        ("NLS_LANGUAGE", "AMERICAN"),
        ("NLS_TERRITORY", context.territory),
        ("NLS_CURRENCY", &numeric.currency),
        ("NLS_NUMERIC_CHARACTERS", &characters),
        ("NLS_CALENDAR", "GREGORIAN"),
        ("NLS_DATE_FORMAT", &context.date_format),
        ("NLS_DATE_LANGUAGE", "AMERICAN"),
        ("NLS_SORT", "BINARY"),
        ("NLS_TIMESTAMP_FORMAT", &context.timestamp_format),
        ("NLS_TIMESTAMP_TZ_FORMAT", &context.timestamp_tz_format),
        ("NLS_DUAL_CURRENCY", &numeric.dual_currency),
        ("NLS_COMP", "BINARY"),
        ("NLS_LENGTH_SEMANTICS", either(context.char_semantics, "CHAR", "BYTE")),
    ];
    all.into_iter().map(|(name, value)| row![name, value]).collect()
}
