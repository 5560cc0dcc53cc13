//! Values in PostgreSQL's binary formats.

use bytes::{Buf, BufMut, BytesMut};
use endexec_lang::error::Result;
use endexec_lang::types::Family;
use endexec_lang::value::{DateTime, IntervalDs, Number, TimestampTz, Value, Zone};
use tokio_postgres::Row;
use tokio_postgres::types::{FromSql, IsNull, ToSql, Type, to_sql_checked};

use crate::db::failure::{Failure, internal};

type Fault = Box<dyn std::error::Error + Send + Sync>;

/// Microseconds from 1970 to 2000, from which the server counts.
const EPOCH: i64 = 946_684_800_000_000;
const DAY: i64 = 86_400_000_000;
const NEGATIVE: u16 = 0x4000;

/// The canonical type of a family, or an array of it.
pub fn wire_type(family: Family, array: bool) -> Type {
    let (one, many) = match family {
        Family::Boolean => (Type::BOOL, Type::BOOL_ARRAY),
        Family::Number => (Type::NUMERIC, Type::NUMERIC_ARRAY),
        Family::Float => (Type::FLOAT4, Type::FLOAT4_ARRAY),
        Family::Double => (Type::FLOAT8, Type::FLOAT8_ARRAY),
        Family::Raw => (Type::BYTEA, Type::BYTEA_ARRAY),
        Family::Date | Family::Timestamp => (Type::TIMESTAMP, Type::TIMESTAMP_ARRAY),
        Family::TimestampTz => (Type::TIMESTAMPTZ, Type::TIMESTAMPTZ_ARRAY),
        Family::IntervalYm | Family::IntervalDs => (Type::INTERVAL, Type::INTERVAL_ARRAY),
        _ => (Type::TEXT, Type::TEXT_ARRAY),
    };
    if array { many } else { one }
}

#[derive(Debug)]
pub struct Param<'a>(pub &'a Value);

impl ToSql for Param<'_> {
    fn to_sql(&self, ty: &Type, out: &mut BytesMut) -> Result<IsNull, Fault> {
        match self.0 {
            Value::Null => return Ok(IsNull::Yes),
            // The server would take the bytes for a value of the declared type.
            value if wire_type(value.family(), false) != *ty => {
                return Err(format!("a {:?} stands for a {ty}", value.family()).into());
            }
            Value::Number(number) => put_number(number, out),
            Value::Text(text) => out.put_slice(text.as_bytes()),
            Value::Raw(bytes) => out.put_slice(bytes),
            Value::Boolean(truth) => out.put_u8((*truth).into()),
            Value::Float(float) => out.put_f32(*float),
            Value::Double(double) => out.put_f64(*double),
            Value::Date(time) | Value::Timestamp(time) => out.put_i64(time.micros() - EPOCH),
            Value::TimestampTz(time) => out.put_i64(time.micros() - EPOCH),
            Value::IntervalYm(months) => put_interval(0, (*months).try_into()?, out),
            Value::IntervalDs(span) => put_interval(span.micros(), 0, out),
            Value::Record(_) | Value::Collection(_) | Value::Handle(_) => {
                return Err("the value is not a scalar".into());
            }
        }
        Ok(IsNull::No)
    }

    fn accepts(_: &Type) -> bool {
        true
    }

    to_sql_checked!();
}

fn put_interval(micros: i64, months: i32, out: &mut BytesMut) {
    out.put_i64(micros % DAY);
    out.put_i32((micros / DAY) as i32);
    out.put_i32(months);
}

/// Digits of base 10,000, after their count, the power of the first, the sign and the decimal places.
fn put_number(number: &Number, out: &mut BytesMut) {
    let (mantissa, scale) = number.parts();
    let (mut rest, mut groups, mut count): (u128, [u16; 11], usize) = (mantissa.unsigned_abs(), [0; 11], 0);
    // The last group takes fewer digits, and zeros after them, so that the point falls between two groups.
    let padding: u32 = (-scale).rem_euclid(4) as u32;
    let mut unit: u64 = 10_u64.pow(4 - padding);
    while rest > 0 {
        let (above, digits): (u128, u64) = match u64::try_from(rest) {
            Ok(narrow) => ((narrow / unit).into(), narrow % unit),
            Err(_) => (rest / u128::from(unit), (rest % u128::from(unit)) as u64),
        };
        groups[count] = (digits * (10_000 / unit)) as u16;
        (rest, count, unit) = (above, count + 1, 10_000);
    }
    let weight: i32 = if count == 0 { 0 } else { count as i32 - 1 - (scale + padding as i32) / 4 };
    let head: [u16; 4] = [count as u16, weight as u16, if mantissa < 0 { NEGATIVE } else { 0 }, scale.max(0) as u16];
    let mut words: [[u8; 2]; 15] = [[0; 2]; 15];
    let all = head.iter().chain(groups[..count].iter().rev());
    words.iter_mut().zip(all).for_each(|(word, value)| *word = value.to_be_bytes());
    out.extend_from_slice(words[..head.len() + count].as_flattened());
}

/// `None` for NaN, the infinities, and what is too large.
#[inline]
fn get_number(mut bytes: &[u8]) -> Option<Number> {
    let (count, weight, sign) = (bytes.try_get_u16().ok()?, bytes.try_get_i16().ok()?, bytes.try_get_u16().ok()?);
    let groups =
        bytes.get(2..).filter(|_| sign == 0 || sign == NEGATIVE)?.chunks_exact(2).map(|mut group| group.get_u16());
    let scale: i32 = (i32::from(count) - 1 - i32::from(weight)) * 4;
    let magnitude: Number = if count <= 9 {
        Number::from_parts(groups.fold(0, |mantissa: i128, group| mantissa * 10_000 + i128::from(group)), scale).ok()?
    } else {
        Number::parse(&format!("{}e{}", groups.map(|group| format!("{group:04}")).collect::<String>(), -scale))?
    };
    Some(if sign == NEGATIVE { magnitude.neg() } else { magnitude })
}

/// A column's bytes, whatever its type.
struct Cell<'a>(&'a [u8]);

impl<'a> FromSql<'a> for Cell<'a> {
    fn from_sql(_: &Type, bytes: &'a [u8]) -> Result<Cell<'a>, Fault> {
        Ok(Cell(bytes))
    }

    fn accepts(_: &Type) -> bool {
        true
    }
}

/// The server does not keep the zone of a timestamp, which is therefore shown in the session's `zone`.
#[inline]
pub fn decode(row: &Row, index: usize, family: Family, zone: Zone) -> Result<Value> {
    let Some(Cell(bytes)) = row.try_get(index).map_err(internal)? else { return Ok(Value::Null) };
    let ty: &Type = row.columns()[index].type_();
    let unfit = || {
        Failure::WrongType.because(format_args!("a value of PostgreSQL's type {ty} is not one of the kind {family:?}"))
    };
    let overflow = || family == Family::Number && *ty == Type::NUMERIC;
    read(bytes, ty, family, zone).ok_or_else(|| if overflow() { Failure::Overflow.error() } else { unfit() })
}

#[inline]
fn read(mut bytes: &[u8], ty: &Type, family: Family, zone: Zone) -> Option<Value> {
    let micros = |mut bytes: &[u8]| bytes.try_get_i64().ok()?.checked_add(EPOCH);
    Some(match (family, ty) {
        (Family::Number | Family::Any, &Type::NUMERIC) => get_number(bytes)?.into(),
        (Family::Number | Family::Any, &Type::INT8 | &Type::INT4 | &Type::INT2) => {
            bytes.try_get_int(bytes.len()).ok()?.into()
        }
        (Family::Text | Family::Any, &Type::TEXT | &Type::VARCHAR | &Type::BPCHAR | &Type::NAME) => {
            Value::Text(str::from_utf8(bytes).ok()?.into())
        }
        (Family::Date, &Type::TIMESTAMP) => Value::Date(DateTime::from_micros(micros(bytes)?)?.whole_seconds()),
        (Family::Timestamp, &Type::TIMESTAMP) => Value::Timestamp(DateTime::from_micros(micros(bytes)?)?),
        (Family::TimestampTz, &Type::TIMESTAMPTZ) => {
            Value::TimestampTz(TimestampTz::from_micros(micros(bytes)?, zone)?)
        }
        (Family::Raw, &Type::BYTEA) => Value::Raw(bytes.into()),
        (Family::Boolean, &Type::BOOL) => Value::Boolean(bytes == [1]),
        (Family::Number, &Type::FLOAT8) => Number::from_f64(bytes.try_get_f64().ok()?).ok()?.into(),
        (Family::Float, &Type::FLOAT4) => Value::Float(bytes.try_get_f32().ok()?),
        (Family::Double, &Type::FLOAT8) => Value::Double(bytes.try_get_f64().ok()?),
        (Family::IntervalYm | Family::IntervalDs, &Type::INTERVAL) => {
            let (time, days, months) =
                (bytes.try_get_i64().ok()?, bytes.try_get_i32().ok()?, bytes.try_get_i32().ok()?);
            match (family, i64::from(days).checked_mul(DAY)?.checked_add(time)?, months) {
                (Family::IntervalYm, 0, _) => Value::IntervalYm(months.into()),
                (Family::IntervalDs, micros, 0) => Value::IntervalDs(IntervalDs::from_micros(micros)),
                _ => return None,
            }
        }
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_survive_the_wire() {
        let digits = "12345678901234567890123456789012345678";
        for (length, exponent) in [1, 4, 19, 38]
            .into_iter()
            .flat_map(|length| [-100, -5, -4, -1, 0, 3, 80].map(|exponent| (length, exponent)))
        {
            let number = Number::parse(&format!("-{}e{exponent}", &digits[..length])).unwrap();
            let mut bytes = BytesMut::new();
            put_number(&number, &mut bytes);
            assert_eq!(get_number(&bytes), Some(number));
        }
    }
}
