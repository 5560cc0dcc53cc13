//! Values as SQLite holds them. Each form sorts as its values do, with no collation. This is part of the stored format.
//!
//! | Family | Form |
//! |---|---|
//! | NUMBER | A blob of Oracle's base-100 digits. An integer, such as `count(*)` gives, is read too |
//! | Binary floats | A real, or for NaN the text `NaN` |
//! | DATE, TIMESTAMP | Microseconds since 1970 |
//! | TIMESTAMP WITH TIME ZONE | A blob: eight bytes for the instant, which alone count in comparisons, then the zone |
//! | Intervals | Months, or microseconds |

use endexec_lang::builtins::postgres::quote;
use endexec_lang::error::{Error, Result};
use endexec_lang::types::Family;
use endexec_lang::value::{DateTime, IntervalDs, Number, Small, TimestampTz, Value, Zone};
use rusqlite::types::{Assign, ToSql, ValueRef};

use crate::db::failure::Failure;
use crate::db::physical::hex;

/// Lends the stored form of a scalar to `take`. Times are rounded to the microsecond.
#[inline]
pub fn encode<R>(value: &Value, take: impl FnOnce(ValueRef) -> R) -> R {
    match value {
        Value::Number(number) => take(ValueRef::Blob(&number.to_oracle_bytes())),
        Value::Text(text) => take(ValueRef::Text(text.as_bytes())),
        Value::Date(time) | Value::Timestamp(time) => take(ValueRef::Integer(time.round_fraction(6).micros())),
        Value::Boolean(truth) => take(ValueRef::Integer((*truth).into())),
        Value::Float(float) => take(real((*float).into())),
        Value::Double(double) => take(real(*double)),
        Value::Raw(bytes) => take(ValueRef::Blob(bytes)),
        Value::TimestampTz(time) => {
            let instant: [u8; 8] = (time.round_fraction(6).micros() ^ i64::MIN).to_be_bytes();
            take(ValueRef::Blob(&[&instant, time.zone().to_string().as_bytes()].concat()))
        }
        Value::IntervalYm(months) => take(ValueRef::Integer(*months)),
        Value::IntervalDs(span) => take(ValueRef::Integer(span.round_fraction(6).micros())),
        Value::Null | Value::Record(_) | Value::Collection(_) | Value::Handle(_) => take(ValueRef::Null),
    }
}

/// SQLite would turn NaN into NULL. Text sorts after every real, as Oracle's NaN does.
fn real(value: f64) -> ValueRef<'static> {
    if value.is_nan() { ValueRef::Text(b"NaN") } else { ValueRef::Real(value) }
}

#[inline(always)]
pub fn decode(stored: ValueRef, family: Family) -> Result<Value> {
    let mut value: Value = Value::Null;
    decode_into(stored, family, &mut value).map(|()| value)
}

/// Replaces a NULL. A value that is built in its place is not copied, which a loop of fetches feels.
#[inline(always)]
pub fn decode_into(stored: ValueRef, family: Family, place: &mut Value) -> Result<()> {
    let mut put = |value: Value| std::mem::forget(std::mem::replace(place, value));
    let done: Option<()> = match (stored, family) {
        (ValueRef::Null, _) => Some(()),
        (ValueRef::Blob(bytes), Family::Number) => match Small::from_oracle_bytes(bytes) {
            Some(small) => {
                put(small.into());
                Some(())
            }
            None => Number::from_oracle_bytes(bytes).map(|number: Number| put(number.into())),
        },
        (ValueRef::Text(text), Family::Text | Family::Any) => {
            str::from_utf8(text).ok().map(|text: &str| put(Value::Text(text.into())))
        }
        _ => decode_other(stored, family).map(put),
    };
    done.ok_or_else(|| misread(stored, family))
}

#[inline(never)]
fn decode_other(stored: ValueRef, family: Family) -> Option<Value> {
    Some(match (stored, family) {
        (ValueRef::Integer(integer), Family::Number | Family::Any) => integer.into(),
        (ValueRef::Integer(micros), Family::Date) => Value::Date(DateTime::from_micros(micros)?),
        (ValueRef::Integer(micros), Family::Timestamp) => Value::Timestamp(DateTime::from_micros(micros)?),
        (ValueRef::Integer(truth), Family::Boolean) => Value::Boolean(truth != 0),
        (ValueRef::Integer(months), Family::IntervalYm) => Value::IntervalYm(months),
        (ValueRef::Integer(micros), Family::IntervalDs) => Value::IntervalDs(IntervalDs::from_micros(micros)),
        (ValueRef::Real(real), Family::Number) => Value::Number(Number::from_f64(real).ok()?),
        (ValueRef::Real(real), Family::Float) => Value::Float(real as f32),
        (ValueRef::Real(real), Family::Double | Family::Any) => Value::Double(real),
        (ValueRef::Integer(integer), Family::Float | Family::Double) => {
            decode_other(ValueRef::Real(integer as f64), family)?
        }
        (ValueRef::Text(b"NaN"), Family::Float | Family::Double) => decode_other(ValueRef::Real(f64::NAN), family)?,
        (ValueRef::Blob(bytes), Family::Raw | Family::Any) => Value::Raw(bytes.into()),
        (ValueRef::Blob(bytes), Family::TimestampTz) => {
            let (instant, zone) = bytes.split_first_chunk()?;
            let zone: Zone = if zone.is_empty() { Zone::UTC } else { Zone::parse(str::from_utf8(zone).ok()?).ok()? };
            Value::TimestampTz(TimestampTz::from_micros(i64::from_be_bytes(*instant) ^ i64::MIN, zone)?)
        }
        _ => return None,
    })
}

#[cold]
fn misread(stored: ValueRef, family: Family) -> Error {
    Failure::Damaged.because(format_args!("a stored {} is not a value of the kind {family:?}", stored.data_type()))
}

pub fn literal(value: &Value) -> String {
    encode(value, |stored| match stored {
        ValueRef::Null => "NULL".into(),
        ValueRef::Integer(integer) if integer < 0 => format!("({integer})"),
        ValueRef::Integer(integer) => integer.to_string(),
        ValueRef::Real(real) => format!("({real:e})").replace("inf", "9e999"),
        ValueRef::Text(text) if text.contains(&0) => format!("(CAST(x'{}' AS TEXT) || '')", hex(text)),
        ValueRef::Text(text) => quote(&String::from_utf8_lossy(text)),
        ValueRef::Blob(bytes) => format!("x'{}'", hex(bytes)),
    })
}

/// The result of a function.
pub struct Stored(pub Value);

impl ToSql for Stored {
    #[inline]
    fn to_sql(&self, target: Assign) -> rusqlite::Result<()> {
        encode(&self.0, |stored| match stored {
            ValueRef::Null => target.assign_null(),
            ValueRef::Integer(integer) => target.assign_int(integer),
            ValueRef::Real(real) => target.assign_real(real),
            ValueRef::Text(text) => target.assign_transient_text(String::from_utf8_lossy(text)),
            ValueRef::Blob(bytes) => target.assign_transient_blob(bytes),
        })
    }

    #[inline]
    fn into_sql(self, target: Assign) -> rusqlite::Result<()> {
        self.to_sql(target)
    }
}
