//! Oracle's implicit conversions between families of types.

use ecow::{EcoString, EcoVec};

use super::{DateTime, Number, TimestampTz, Value};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::format::date::{DateMask, Moment};
use crate::format::interval::{self, Unit};
use crate::format::number;
use crate::types::{Family, Type};

/// NULL converts to everything, and everything to [`Family::Any`].
pub fn convert(value: &Value, to: Family, context: &Context) -> Result<Value> {
    Ok(match (value, to) {
        _ if value.family() == to || to == Family::Any => value.clone(),
        (Value::Null, _) => Value::Null,
        (Value::Text(text), _) if text.is_empty() => Value::Null,
        (_, Family::Text) => Value::text(value.to_text(context)?),

        (Value::Text(text), Family::Number) => Value::Number(number::read_default(text, context)?),
        (Value::Float(float), Family::Number) => Value::Number(Number::from_f32(*float)?),
        (Value::Double(double), Family::Number) => Value::Number(Number::from_f64(*double)?),
        (Value::Number(number), Family::Float) => Value::Float(number.to_f32()),
        (Value::Double(double), Family::Float) => Value::Float(*double as f32),
        (Value::Text(text), Family::Float) => Value::Float(read_double(text, context)? as f32),
        (Value::Number(number), Family::Double) => Value::Double(number.to_f64()),
        (Value::Float(float), Family::Double) => Value::Double((*float).into()),
        (Value::Text(text), Family::Double) => Value::Double(read_double(text, context)?),

        (Value::Text(text), Family::Raw) => Value::raw(read_hex(text, context)?),
        (Value::Text(text), Family::Date | Family::Timestamp | Family::TimestampTz) => {
            DateMask::get(context.format_for(to))?.read(text, to, context)?
        }
        (Value::Text(text), Family::IntervalYm) => interval::read_either_form(text, Unit::Year)?,
        (Value::Text(text), Family::IntervalDs) => interval::read_either_form(text, Unit::Day)?,

        (Value::Timestamp(time), Family::Date) => Value::Date(time.whole_seconds()),
        (Value::TimestampTz(time), Family::Date) => Value::Date(time.local().whole_seconds()),
        (Value::Date(time), Family::Timestamp) => Value::Timestamp(*time),
        (Value::TimestampTz(time), Family::Timestamp) => Value::Timestamp(time.local()),
        (Value::Date(time) | Value::Timestamp(time), Family::TimestampTz) => {
            Value::TimestampTz(TimestampTz::from_local(*time, context.time_zone)?)
        }
        _ => return Err(inconvertible(value.family(), to)),
    })
}

#[cold]
fn inconvertible(from: Family, to: Family) -> Error {
    Error::new(932, format!("a value of the kind {from:?} stands where one of the kind {to:?} is needed"))
}

/// The fractional digits to show where the declared type is not known.
fn fraction_digits(nanosecond: u32) -> u8 {
    if nanosecond.is_multiple_of(1000) { 6 } else { 9 }
}

impl Value {
    /// The text of an implicit conversion. That of NULL is empty.
    pub fn to_text(&self, context: &Context) -> Result<EcoString> {
        Ok(match self {
            Value::Null => EcoString::new(),
            Value::Text(text) => text.clone(),
            Value::Number(number) => number::write_default(number, context),
            Value::Float(float) => number::write_float((*float).into(), 9, context.numeric.decimal),
            Value::Double(double) => number::write_float(*double, 17, context.numeric.decimal),
            Value::Raw(bytes) => write_hex(bytes),
            Value::IntervalYm(months) => interval::write_months(*months, 2),
            Value::IntervalDs(length) => {
                interval::write_days(*length, 2, fraction_digits(length.nanosecond().unsigned_abs()))
            }
            _ => {
                let moment: Moment = self.moment(None).ok_or_else(|| inconvertible(self.family(), Family::Text))?;
                DateMask::get(context.format_for(self.family()))?.write(moment, context)?
            }
        })
    }

    /// The same, with as many digits as the declared type of a timestamp or an interval has.
    pub fn to_text_as(&self, ty: &Type, context: &Context) -> Result<EcoString> {
        match (self, ty) {
            (Value::IntervalYm(months), &Type::IntervalYm(years)) => Ok(interval::write_months(*months, years)),
            (Value::IntervalDs(length), &Type::IntervalDs(days, digits)) => {
                Ok(interval::write_days(*length, days, digits))
            }
            (_, &(Type::Timestamp(digits) | Type::TimestampTz(digits))) => match self.moment(Some(digits)) {
                Some(moment) => DateMask::get(context.format_for(self.family()))?.write(moment, context),
                None => self.to_text(context),
            },
            _ => self.to_text(context),
        }
    }

    /// A date or timestamp as a mask takes it, given the fractional `digits` of its type.
    pub(crate) fn moment(&self, digits: Option<u8>) -> Option<Moment> {
        let digits = |time: DateTime| digits.unwrap_or(fraction_digits(time.nanosecond()));
        match *self {
            Value::Date(time) => Some(Moment::Date(time)),
            Value::Timestamp(time) => Some(Moment::Timestamp(time, digits(time))),
            Value::TimestampTz(time) => Some(Moment::Zoned(time, digits(time.local()))),
            _ => None,
        }
    }
}

fn read_double(text: &str, context: &Context) -> Result<f64> {
    let decimal: char = context.numeric.decimal;
    match text.trim_matches(' ').replace(decimal, ".").parse() {
        Ok(double) if decimal == '.' || !text.contains('.') => Ok(double),
        _ => number::read_default(text, context).map(|number| number.to_f64()),
    }
}

fn write_hex(bytes: &[u8]) -> EcoString {
    bytes
        .iter()
        .flat_map(|byte| [byte >> 4, byte & 15])
        .map(|digit| char::from(b"0123456789ABCDEF"[usize::from(digit)]))
        .collect()
}

/// An odd number of digits has a zero put in front.
fn read_hex(text: &str, context: &Context) -> Result<EcoVec<u8>> {
    let digits: Option<Vec<u8>> = text.chars().map(|digit| digit.to_digit(16).map(|value| value as u8)).collect();
    let digits: Vec<u8> =
        digits.ok_or_else(|| Error::new(if context.in_sql { 1465 } else { 6502 }, "the text is not hexadecimal"))?;
    Ok(digits.rchunks(2).rev().map(|pair: &[u8]| pair.iter().fold(0, |byte, digit| byte << 4 | digit)).collect())
}
