//! DBMS_SQL.

use std::collections::HashMap;
use std::sync::Arc;

use endexec_lang::Name;
use endexec_lang::error::{Error, Result};
use endexec_lang::types::{Field, Type};
use endexec_lang::value::{Collection, Key, Value};

use super::{Native, done, text, whole};
use crate::engine::{Cursor, Engine, Statement, StatementKind};

#[derive(Default)]
pub(super) struct Cursors {
    open: HashMap<i64, Numbered>,
    last_number: i64,
    last_row_count: u64,
}

#[derive(Default)]
struct Numbered {
    statement: Option<Statement>,
    /// None until it is bound. A collection holds the values of an array.
    binds: Vec<Option<Value>>,
    cursor: Option<Cursor>,
    /// Those that the last FETCH_ROWS gave, and how many came before them.
    rows: Vec<Vec<Value>>,
    earlier: u64,
    /// For each column that is defined as an array, how many rows a fetch gives and the index of the first.
    arrays: HashMap<i64, (i64, i64)>,
    /// The most characters of each column that is defined as text.
    sizes: HashMap<i64, usize>,
}

pub(super) fn native(name: &str) -> Option<Native> {
    Some(match name {
        "OPEN_CURSOR" => |engine, _| Ok(engine.supplied.cursors.add(Numbered::default())),
        "IS_OPEN" => |engine, arguments| Ok(engine.numbered(&arguments[0]).is_ok().into()),
        "CLOSE_CURSOR" => |engine, arguments| engine.supplied.cursors.take(&mut arguments[0]).map(|_| Value::Null),
        "PARSE" => parse,
        "BIND_VARIABLE" | "BIND_VARIABLE_CHAR" => {
            |engine, arguments| engine.numbered(&arguments[0])?.bind(&arguments[1], arguments[2].clone()).map(done)
        }
        "BIND_ARRAY" => bind_array,
        "EXECUTE" => execute,
        "FETCH_ROWS" => fetch_rows,
        "LAST_ROW_COUNT" => |engine, _| Ok((engine.supplied.cursors.last_row_count as i64).into()),
        "VARIABLE_VALUE" => |engine, arguments| {
            arguments[2] = engine.numbered(&arguments[0])?.bound(&arguments[1])?.clone().unwrap_or_default();
            Ok(Value::Null)
        },
        "DEFINE_ARRAY" => |engine, arguments| {
            let [position, count, first] = [1, 3, 4].map(|at: usize| whole(&arguments[at]).unwrap_or(0));
            engine.numbered(&arguments[0])?.arrays.insert(position, (count.max(1), first));
            Ok(Value::Null)
        },
        "DEFINE_COLUMN" | "DEFINE_COLUMN_CHAR" => |engine, arguments| {
            let size: Option<usize> = arguments.get(3).and_then(whole).map(|size: i64| size.max(0) as usize);
            engine.numbered(&arguments[0])?.sizes.insert(whole(&arguments[1]).unwrap_or(0), size.unwrap_or(usize::MAX));
            Ok(Value::Null)
        },
        "COLUMN_VALUE" | "COLUMN_VALUE_CHAR" => column_value,
        "DESCRIBE_COLUMNS" => describe_columns,
        "TO_REFCURSOR" => |engine, arguments| {
            Ok(engine.supplied.cursors.take(&mut arguments[0])?.cursor.ok_or_else(not_run)?.into_value())
        },
        "TO_CURSOR_NUMBER" => |engine, arguments| {
            let cursor: Option<Cursor> = Cursor::from_value(&std::mem::take(&mut arguments[0])).filter(Cursor::is_open);
            Ok(engine
                .supplied
                .cursors
                .add(Numbered { cursor: Some(cursor.ok_or_else(unknown)?), ..Numbered::default() }))
        },
        _ => return None,
    })
}

fn unknown() -> Error {
    Error::new(1001, "no cursor of DBMS_SQL is open under this number")
}

fn not_run() -> Error {
    Error::new(1002, "the cursor has not run a query")
}

impl Cursors {
    fn add(&mut self, cursor: Numbered) -> Value {
        self.last_number += 1;
        self.open.insert(self.last_number, cursor);
        self.last_number.into()
    }

    fn take(&mut self, number: &mut Value) -> Result<Numbered> {
        whole(&std::mem::take(number)).and_then(|number: i64| self.open.remove(&number)).ok_or_else(unknown)
    }
}

impl Numbered {
    fn statement(&self) -> Result<Statement> {
        self.statement.clone().ok_or_else(|| Error::new(1003, "the cursor has parsed no statement"))
    }

    fn bound(&mut self, name: &Value) -> Result<&mut Option<Value>> {
        let name: &str = text(name).trim_start_matches(':');
        let position: Option<usize> =
            self.statement()?.bind_names().iter().position(|own: &Name| own.eq_ignore_ascii_case(name));
        Ok(&mut self.binds[position.ok_or_else(|| Error::new(1006, format!("the statement has no bind :{name}")))?])
    }

    fn bind(&mut self, name: &Value, value: Value) -> Result<()> {
        self.bound(name).map(|bind: &mut Option<Value>| *bind = Some(value))
    }
}

impl Engine {
    fn numbered(&mut self, number: &Value) -> Result<&mut Numbered> {
        whole(number).and_then(|number: i64| self.supplied.cursors.open.get_mut(&number)).ok_or_else(unknown)
    }
}

/// DDL runs when it is parsed.
fn parse(engine: &mut Engine, arguments: &mut [Value]) -> Result<Value> {
    *engine.numbered(&arguments[0])? = Numbered::default();
    let statement: Statement = engine.prepare(text(&arguments[1]), &[])?;
    let count: usize = statement.bind_names().len();
    if statement.kind() == StatementKind::Definition {
        engine.run_dynamic(&statement, &mut vec![Value::Null; count])?;
    }
    *engine.numbered(&arguments[0])? =
        Numbered { statement: Some(statement), binds: vec![None; count], ..Numbered::default() };
    Ok(Value::Null)
}

fn bind_array(engine: &mut Engine, arguments: &mut [Value]) -> Result<Value> {
    let Value::Collection(table) = &arguments[2] else { return Ok(Value::Null) };
    let range = whole(&arguments[3]).unwrap_or(i64::MIN)..=whole(&arguments[4]).unwrap_or(i64::MAX);
    let chosen =
        table.entries().filter(|(key, _)| matches!(key, Key::Int(index) if range.contains(&i64::from(*index))));
    let values: Collection = Collection::from_values(chosen.map(|(_, value)| value.clone()).collect());
    engine.numbered(&arguments[0])?.bind(&arguments[1], Value::Collection(values.into())).map(done)
}

fn execute(engine: &mut Engine, arguments: &mut [Value]) -> Result<Value> {
    let own: &mut Numbered = engine.numbered(&arguments[0])?;
    let statement: Statement = own.statement()?;
    if statement.kind() == StatementKind::Definition {
        return Ok(0.into());
    }
    let binds: Option<Vec<Value>> = own.binds.iter().cloned().collect();
    let mut binds: Vec<Value> = binds.ok_or_else(|| Error::new(1008, "a bind of the statement has no value"))?;
    let sizes =
        binds.iter().filter_map(|bind| if let Value::Collection(array) = bind { Some(array.count()) } else { None });
    let rows: u64 = match sizes.min() {
        Some(sets) => {
            let element = |set: usize, bind: &Value| match bind {
                Value::Collection(array) => array.get(&Key::Int(set as i32 + 1)).cloned().unwrap_or_default(),
                scalar => scalar.clone(),
            };
            let mut all: Vec<Value> =
                (0..sets).flat_map(|set| binds.iter().map(move |bind| element(set, bind))).collect();
            let batch = engine.execute_batch(&statement, &mut all, sets);
            batch.error.map_or(Ok(batch.rows), Err)?
        }
        None if statement.kind() == StatementKind::Query => {
            engine.numbered(&arguments[0])?.cursor = Some(engine.open_cursor(&statement, &binds)?);
            0
        }
        None => engine.run_dynamic(&statement, &mut binds)?,
    };
    engine.numbered(&arguments[0])?.binds = binds.into_iter().map(Some).collect();
    engine.supplied.cursors.last_row_count = rows;
    Ok((rows as i64).into())
}

fn fetch_rows(engine: &mut Engine, arguments: &mut [Value]) -> Result<Value> {
    let own: &mut Numbered = engine.numbered(&arguments[0])?;
    let (cursor, wanted): (Cursor, i64) =
        (own.cursor.clone().ok_or_else(not_run)?, own.arrays.values().map(|(count, _)| *count).min().unwrap_or(1));
    let (earlier, mut rows, mut row): (u64, Vec<Vec<Value>>, Vec<Value>) = (cursor.row_count(), Vec::new(), Vec::new());
    while (rows.len() as i64) < wanted && engine.fetch(&cursor, &mut row)? {
        rows.push(std::mem::take(&mut row));
    }
    let (found, own): (usize, &mut Numbered) = (rows.len(), engine.numbered(&arguments[0])?);
    if found > 0 {
        (own.rows, own.earlier) = (rows, earlier);
    }
    engine.supplied.cursors.last_row_count = cursor.row_count();
    Ok((found as i64).into())
}

fn column_value(engine: &mut Engine, arguments: &mut [Value]) -> Result<Value> {
    let (own, position): (&mut Numbered, i64) = (engine.numbered(&arguments[0])?, whole(&arguments[1]).unwrap_or(0));
    let missing = || Error::new(1007, format!("column {position} is not defined, or not in the query"));
    let cell = |row: &Vec<Value>| {
        usize::try_from(position - 1).ok().and_then(|at: usize| row.get(at).cloned()).ok_or_else(missing)
    };
    let values: Vec<Value> = own.rows.iter().map(cell).collect::<Result<_>>()?;
    if let Value::Collection(table) = &mut arguments[2] {
        let first: i64 = own.arrays.get(&position).ok_or_else(missing)?.1 + own.earlier as i64;
        (first..).zip(values).for_each(|(index, value)| Arc::make_mut(table).set(Key::Int(index as i32), value));
        return Ok(Value::Null);
    }
    arguments[2] = match (values.into_iter().next().unwrap_or_default(), *own.sizes.get(&position).ok_or_else(missing)?)
    {
        (value, usize::MAX) => value,
        (value, size) => Value::text(value.to_text(&engine.context)?.chars().take(size).collect::<String>()),
    };
    Ok(Value::Null)
}

fn describe_columns(engine: &mut Engine, arguments: &mut [Value]) -> Result<Value> {
    let own: &mut Numbered = engine.numbered(&arguments[0])?;
    let columns: Vec<Field> = match &own.cursor {
        Some(cursor) => cursor.columns().to_vec(),
        None => own.statement()?.columns().to_vec(),
    };
    let described = |Field { name, ty, not_null }: &Field| {
        let (precision, scale): (i64, i64) = match *ty {
            Type::Number(Some((precision, scale))) => (precision.into(), scale.into()),
            Type::Number(None) => (0, -127),
            Type::Timestamp(digits) | Type::TimestampTz(digits) => (0, digits.into()),
            _ => (0, 0),
        };
        let (code, _, length): (i64, &str, i64) = super::dictionary::storage(ty);
        let mut fields: Vec<Value> =
            vec![code.into(), length.into(), Value::text(name.clone()), (name.len() as i64).into(), Value::Null];
        let is_text: i64 = (ty.family() == endexec_lang::types::Family::Text).into();
        fields.extend([0, precision, scale, 873 * is_text, is_text].map(Value::from));
        fields.push((!not_null).into());
        Value::Record(fields.into())
    };
    arguments[1] = (columns.len() as i64).into();
    arguments[2] = Value::Collection(Collection::from_values(columns.iter().map(described).collect()).into());
    Ok(Value::Null)
}
