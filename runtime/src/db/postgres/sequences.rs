//! Sequences, which are the server's own. They count in 64 bits.

use endexec_lang::catalog::Sequence;
use endexec_lang::error::{Error, Result};
use endexec_lang::types::Family;
use endexec_lang::value::Value;

use crate::db::Database;
use crate::db::physical::sequence_name;

fn integers(rows: Vec<Value>) -> Vec<i128> {
    rows.iter().filter_map(|value| value.as_number()?.to_i128()).collect()
}

pub fn next_values(database: &mut Database, sequence: &Sequence, count: usize) -> Result<Vec<i128>> {
    let params: [Value; 2] = [Value::text(sequence_name(sequence)), Value::from(count as i64)];
    database
        .run_own("SELECT nextval($1::regclass) FROM generate_series(1, $2::int)", &params, &[Family::Number])
        .map(integers)
}

pub fn last_value(database: &mut Database, sequence: &Sequence) -> Result<Option<i128>> {
    let text: String = format!("SELECT last_value FROM {} WHERE is_called", sequence_name(sequence));
    Ok(integers(database.query(&text, &[], &[Family::Number])?).pop())
}

/// The options of CREATE SEQUENCE and ALTER SEQUENCE.
pub fn options(sequence: &Sequence) -> Result<String> {
    let [minimum, maximum] =
        [sequence.minimum, sequence.maximum].map(|bound| bound.clamp(i64::MIN.into(), i64::MAX.into()));
    let bound_matters: bool =
        sequence.cycle && (minimum, maximum) != (sequence.minimum, sequence.maximum) && sequence.increment < 0;
    if i64::try_from(sequence.start).and(i64::try_from(sequence.increment)).is_err() || bound_matters {
        return Err(Error::unsupported("a sequence beyond 64 bits on PostgreSQL"));
    }
    let (start, cycle) =
        (sequence.start.clamp(minimum, maximum.max(minimum)), if sequence.cycle { "CYCLE" } else { "NO CYCLE" });
    Ok(format!("INCREMENT {} MINVALUE {minimum} MAXVALUE {maximum} START {start} {cycle}", sequence.increment))
}
