//! How Oracle's names and values are spelled in each database. This is part of the stored format.

use endexec_lang::Name;
use endexec_lang::builtins::postgres::quote;
use endexec_lang::catalog::{Column, Sequence, Table};
use endexec_lang::error::Result;
use endexec_lang::types::Family;
use endexec_lang::value::{DateTime, Value};

pub use endexec_lang::builtins::postgres::type_name;

use super::failure::{Failure, internal};
use super::{Dialect, sqlite};

/// A hidden column of every table that endexec makes, whose values are never used again.
pub const ROWID_COLUMN: &str = "\"endexec$rowid\"";

/// PostgreSQL's default schema as an owner. In upper case it would be the owner of public synonyms.
const DEFAULT_SCHEMA: &str = "public";

const LONGEST_POSTGRES_NAME: usize = 63;

pub fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

/// FNV-1a, which unlike the standard library's hash stays the same from release to release.
fn hash(name: &str) -> u32 {
    name.bytes().fold(0x811C_9DC5, |hash: u32, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}

fn has_lower(name: &str) -> bool {
    name.bytes().any(|byte| byte.is_ascii_lowercase())
}

fn has_upper(name: &str) -> bool {
    name.bytes().any(|byte| byte.is_ascii_uppercase())
}

/// A name as the database's catalog holds it.
pub(super) fn spelling(dialect: Dialect, name: &str) -> String {
    match dialect {
        // SQLite ignores the case of names, and keeps some for itself.
        Dialect::Sqlite if has_lower(name) || name.starts_with("SQLITE_") || name.starts_with("ENDEXEC$") => {
            format!("{:08x}${name}", hash(name))
        }
        Dialect::Sqlite => name.to_owned(),
        Dialect::Postgres if name.len() > LONGEST_POSTGRES_NAME => {
            format!(
                "{}${:08x}",
                spelling(dialect, &name[..name.floor_char_boundary(LONGEST_POSTGRES_NAME - 9)]),
                hash(name)
            )
        }
        // Every table there has these columns already.
        Dialect::Postgres if matches!(name, "XMIN" | "XMAX" | "CMIN" | "CMAX" | "CTID" | "TABLEOID") => {
            name.to_ascii_lowercase() + "$"
        }
        Dialect::Postgres if !has_lower(name) => name.to_ascii_lowercase(),
        Dialect::Postgres if !has_upper(name) => name.to_ascii_uppercase(),
        Dialect::Postgres => name.to_owned(),
    }
}

/// The name by which programs know something that another tool made in PostgreSQL.
pub(super) fn oracle_name(spelled: &str) -> Name {
    if has_upper(spelled) { spelled.into() } else { spelled.to_ascii_uppercase().into() }
}

pub(super) fn schema_of(owner: &str) -> String {
    // An offline schema has no owners.
    if owner == DEFAULT_SCHEMA || owner.is_empty() {
        DEFAULT_SCHEMA.to_owned()
    } else {
        spelling(Dialect::Postgres, owner)
    }
}

pub(super) fn owner_of(schema: &str) -> Name {
    match schema {
        DEFAULT_SCHEMA => schema.into(),
        _ => spelling(Dialect::Postgres, schema).into(),
    }
}

/// Any Oracle name, quoted.
pub fn identifier(dialect: Dialect, name: &str) -> String {
    quoted(&spelling(dialect, name))
}

/// The name of something that stands beside a table, such as its index.
pub(super) fn beside(dialect: Dialect, table: &Table, name: &str) -> String {
    match (&table.foreign, dialect) {
        (_, Dialect::Sqlite) => identifier(dialect, name),
        (Some(foreign), _) => format!("{}.{}", quoted(&foreign.schema), identifier(dialect, name)),
        (None, _) if table.temporary.is_some() => format!("pg_temp.{}", identifier(dialect, name)),
        (None, _) => format!("{}.{}", quoted(&schema_of(&table.owner)), identifier(dialect, name)),
    }
}

pub fn table_name(dialect: Dialect, table: &Table) -> String {
    match &table.foreign {
        Some(foreign) => format!("{}.{}", quoted(&foreign.schema), quoted(&foreign.name)),
        None => beside(dialect, table, &table.name),
    }
}

pub fn column_name(dialect: Dialect, column: &Column) -> String {
    column.foreign.as_ref().map_or_else(|| identifier(dialect, &column.name), |foreign| quoted(&foreign.name))
}

/// The PostgreSQL schema of a table, quoted.
pub fn schema_name(table: &Table) -> String {
    quoted(&table.foreign.as_ref().map_or_else(|| schema_of(&table.owner), |foreign| foreign.schema.clone()))
}

/// As PostgreSQL's catalog holds it.
pub fn trigger_name(name: &str) -> String {
    spelling(Dialect::Postgres, &format!("ENDEXEC${}", name.to_uppercase()))
}

/// On PostgreSQL, where it is a real sequence.
pub fn sequence_name(sequence: &Sequence) -> String {
    format!("{}.{}", quoted(&schema_of(&sequence.owner)), identifier(Dialect::Postgres, &sequence.name))
}

/// SQLite's functions are told the families of their arguments with these letters.
const FAMILY_LETTERS: [(Family, char); 11] = [
    (Family::Boolean, 'b'),
    (Family::Number, 'n'),
    (Family::Float, 'f'),
    (Family::Double, 'd'),
    (Family::Text, 't'),
    (Family::Raw, 'r'),
    (Family::Date, 'D'),
    (Family::Timestamp, 'T'),
    (Family::TimestampTz, 'Z'),
    (Family::IntervalYm, 'Y'),
    (Family::IntervalDs, 'S'),
];

pub fn family_letter(family: Family) -> char {
    FAMILY_LETTERS.iter().find(|(known, _)| *known == family).map_or('a', |&(_, letter)| letter)
}

pub(super) fn letter_family(letter: char) -> Family {
    FAMILY_LETTERS.iter().find(|(_, known)| *known == letter).map_or(Family::Any, |&(family, _)| family)
}

/// Both databases keep microseconds, and nothing finer is dropped in silence.
#[inline]
pub(super) fn check_storable(value: &Value) -> Result<()> {
    let exact: bool = match value {
        Value::Timestamp(time) => time.nanosecond().is_multiple_of(1000),
        Value::TimestampTz(time) => time.local().nanosecond().is_multiple_of(1000),
        Value::IntervalDs(span) => i128::from(span.micros()) * 1000 == span.nanos(),
        Value::Record(_) | Value::Collection(_) | Value::Handle(_) => {
            return Err(internal("only scalars can be sent to the database"));
        }
        _ => true,
    };
    if exact { Ok(()) } else { Err(Failure::Unsupported.because("keep a time to more than six fractional digits")) }
}

pub(super) fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// A value as SQL, which on PostgreSQL has the canonical type of its family.
pub fn literal(dialect: Dialect, value: &Value) -> Result<String> {
    check_storable(value)?;
    match (dialect, value) {
        (_, Value::Null) => Ok("NULL".into()),
        (Dialect::Sqlite, _) => Ok(sqlite::literal(value)),
        (Dialect::Postgres, Value::Number(number)) if !number.is_negative() => Ok(format!("{number}::numeric")),
        (Dialect::Postgres, _) => Ok(format!("{}::{}", quote(&postgres_text(value)?), type_name(value.family()))),
    }
}

/// A value that is not NULL, as PostgreSQL reads it from text.
pub fn postgres_text(value: &Value) -> Result<String> {
    let time = |time: DateTime, zone: &str| {
        let era: &str = if time.year() < 1 { " BC" } else { "" };
        format!(
            "{:04}-{:02}-{:02} {}{zone}{era}",
            time.signed_year().abs(),
            time.month(),
            time.day(),
            time.civil().time()
        )
    };
    Ok(match value {
        Value::Text(text) if text.contains('\0') => return Err(Failure::BadCharacter.because("CHR(0)")),
        Value::Text(text) => text.to_string(),
        Value::Boolean(truth) => truth.to_string(),
        Value::Number(number) => number.to_string(),
        Value::Float(float) => format!("{float:e}"),
        Value::Double(double) => format!("{double:e}"),
        Value::Raw(bytes) => format!("\\x{}", hex(bytes)),
        Value::Date(date) | Value::Timestamp(date) => time(*date, ""),
        Value::TimestampTz(zoned) => time(zoned.utc()?, "+00"),
        Value::IntervalYm(months) => format!("{months} months"),
        Value::IntervalDs(span) => {
            let seconds: f64 = (span.micros() % 86_400_000_000) as f64 / 1e6;
            format!("{:+} days {seconds:+.6} seconds", span.days())
        }
        _ => return Err(internal("the value has no text")),
    })
}
