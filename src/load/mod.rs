//! Loads a CSV file into a table, in one transaction.

mod fields;
mod records;
mod sink;

use std::sync::Arc;

use encoding_rs::Encoding;
use endexec_lang::catalog::{Column, Object, Table};
use endexec_lang::error::Error;
use endexec_lang::value::Value;
use endexec_runtime::engine::Engine;

use crate::cli::terminal::count;
use crate::failure::Failure;
pub use records::Input;
use records::Records;
use sink::Sink;

/// How a file is written, as far as the user has said.
pub struct Dialect {
    pub date_format: Option<String>,
    pub timestamp_format: Option<String>,
    pub decimal_comma: bool,
    pub delimiter: Option<u8>,
    pub encoding: Option<&'static Encoding>,
    pub has_header: bool,
}

pub enum Stop {
    /// With the line, if one is to blame.
    Faulty(Option<u64>, String),
    Failure(Failure),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Stop {
        Stop::Faulty(None, error.to_string())
    }
}

/// Gives the number of rows. After a failure the caller drops the engine, which rolls back.
pub fn run(engine: &mut Engine, name: &str, input: Input, dialect: &Dialect) -> Result<usize, Stop> {
    let table: Arc<Table> = match crate::sqlplus::resolve(engine.database(), name)? {
        Some(Object::Table(table)) if table.temporary.is_none() => table,
        _ => return Err(Error::new(942, format!("there is no permanent table {name}")).into()),
    };
    let mut records: Records = Records::new(input, dialect)?;
    let layout: Vec<Option<&Column>> = if dialect.has_header {
        let line: u64 = records.advance()?.ok_or(Stop::Faulty(None, "the file is empty".into()))?;
        read_header(&table, &records.fields().collect::<Vec<&str>>())
            .map_err(|cause| Stop::Faulty(Some(line), cause))?
    } else {
        table.columns.iter().filter(|column: &&Column| column.computed.is_none()).map(Some).collect()
    };
    let mut sink: Sink = Sink::new(engine, &table, layout.iter().flatten().copied().collect())?;
    let reader: fields::Reader = fields::Reader::new(dialect, engine.context());
    let mut row: Vec<Value> = Vec::new();
    while let Some(line) = records.advance()? {
        if let Err(cause) = read_row(&records, &layout, &reader, &table, &mut row) {
            // An earlier row that the database refuses is the first fault.
            sink.flush(engine)?;
            return Err(Stop::Faulty(Some(line), cause));
        }
        sink.push(engine, line, &mut row)?;
    }
    sink.flush(engine)?;
    engine.commit()?;
    records.finish(dialect);
    Ok(sink.loaded())
}

/// The column of each field. Spreadsheets leave fields without a name, which have none.
fn read_header<'t>(table: &'t Table, names: &[&str]) -> Result<Vec<Option<&'t Column>>, String> {
    let mut layout: Vec<Option<&Column>> = Vec::new();
    for name in names.iter().map(|name: &&str| name.trim().trim_matches('"')) {
        let loosely = |column: &&Column| column.name.to_uppercase() == name.to_uppercase().replace(' ', "_");
        let column: Option<&Column> = table.column(name).or_else(|| table.columns.iter().find(loosely));
        if column.is_none() && !name.is_empty() {
            let known: Vec<&str> = table.columns.iter().map(|column: &Column| column.name.as_str()).collect();
            return Err(format!(
                "ORA-00904: the header names \"{name}\", but the columns of {} are {}; if there is no header, use \
                 --no-header",
                table.name,
                known.join(", ")
            ));
        }
        if column.is_some() && layout.contains(&column) {
            return Err(format!("ORA-00957: the header names {name} twice"));
        }
        layout.push(column);
    }
    Ok(layout)
}

fn read_row(
    records: &Records,
    layout: &[Option<&Column>],
    reader: &fields::Reader,
    table: &Table,
    row: &mut Vec<Value>,
) -> Result<(), String> {
    let named: usize = layout.iter().rposition(Option::is_some).map_or(0, |last: usize| last + 1);
    let found: usize = records.fields().count();
    if found < named || found > layout.len() {
        return Err(format!("the row has {}, not {}", count(found, "field"), layout.len()));
    }
    for (text, column) in records.fields().zip(layout) {
        match column {
            Some(column) => row.push(reader.read(text, table, column)?),
            None if text.trim().is_empty() => {}
            None => return Err(format!("the field \"{text}\" stands under no name in the header")),
        }
    }
    Ok(())
}
