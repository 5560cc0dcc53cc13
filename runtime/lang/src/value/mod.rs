//! The values that SQL and PL/SQL compute with.

mod collection;
mod constrain;
mod convert;
mod datetime;
mod interval;
pub mod literal;
mod number;
mod zone;

use std::any::Any;
use std::cmp::Ordering;
use std::sync::Arc;

use ecow::{EcoString, EcoVec};

pub use collection::{Collection, Key};
pub use constrain::{Misfit, constrain, cut};
pub use convert::convert;
pub use datetime::DateTime;
pub use interval::IntervalDs;
pub use number::{Number, OracleBytes, Small, Total};
pub use zone::{TimestampTz, Zone};

use crate::types::Family;

/// One value of any type. Cloning never copies more than the value's own 24 bytes.
#[derive(Clone, Debug, Default)]
pub enum Value {
    #[default]
    Null,
    Boolean(bool),
    Number(Number),
    Float(f32),
    Double(f64),
    /// Empty only as `EMPTY_CLOB()`.
    Text(EcoString),
    /// Empty only as `EMPTY_BLOB()`.
    Raw(EcoVec<u8>),
    Date(DateTime),
    Timestamp(DateTime),
    TimestampTz(TimestampTz),
    /// A number of months.
    IntervalYm(i64),
    IntervalDs(IntervalDs),
    Record(EcoVec<Value>),
    Collection(Arc<Collection>),
    /// Something that the engine owns, such as an open cursor.
    Handle(Arc<dyn Any + Send + Sync>),
}

const _: () = assert!(size_of::<Value>() <= 24);

impl Value {
    /// Text, or NULL if it is empty.
    #[inline]
    pub fn text(text: impl Into<EcoString>) -> Value {
        let text: EcoString = text.into();
        if text.is_empty() { Value::Null } else { Value::Text(text) }
    }

    /// Bytes, or NULL if there are none.
    #[inline]
    pub fn raw(bytes: impl Into<EcoVec<u8>>) -> Value {
        let bytes: EcoVec<u8> = bytes.into();
        if bytes.is_empty() { Value::Null } else { Value::Raw(bytes) }
    }

    #[inline]
    pub fn is_null(&self) -> bool {
        matches!(self, Value::Null)
    }

    #[inline]
    pub fn as_text(&self) -> Option<&str> {
        if let Value::Text(text) = self { Some(text) } else { None }
    }

    #[inline]
    pub fn as_number(&self) -> Option<&Number> {
        if let Value::Number(number) = self { Some(number) } else { None }
    }

    #[inline(always)]
    pub fn as_small(&self) -> Option<Small> {
        self.as_number()?.as_small()
    }

    /// Assigns without calling a destructor, if a number was there.
    #[inline(always)]
    pub fn set_small(&mut self, small: Small) {
        match self {
            Value::Number(number) => *number = small.into(),
            other => *other = small.into(),
        }
    }

    #[inline]
    pub fn family(&self) -> Family {
        match self {
            Value::Null => Family::Any,
            Value::Boolean(_) => Family::Boolean,
            Value::Number(_) => Family::Number,
            Value::Float(_) => Family::Float,
            Value::Double(_) => Family::Double,
            Value::Text(_) => Family::Text,
            Value::Raw(_) => Family::Raw,
            Value::Date(_) => Family::Date,
            Value::Timestamp(_) => Family::Timestamp,
            Value::TimestampTz(_) => Family::TimestampTz,
            Value::IntervalYm(_) => Family::IntervalYm,
            Value::IntervalDs(_) => Family::IntervalDs,
            Value::Record(_) => Family::Record,
            Value::Collection(_) => Family::Collection,
            Value::Handle(_) => Family::Cursor,
        }
    }

    /// Orders two scalars of one family. `None` if either is NULL, or if they cannot be compared.
    #[inline]
    pub fn compare(&self, other: &Value, blank_padded: bool) -> Option<Ordering> {
        Some(match (self, other) {
            (Value::Number(a), Value::Number(b)) => a.cmp(b),
            (Value::Text(a), Value::Text(b)) if blank_padded => compare_padded(a.as_bytes(), b.as_bytes()),
            (Value::Text(a), Value::Text(b)) => a.as_str().cmp(b.as_str()),
            (Value::Boolean(a), Value::Boolean(b)) => a.cmp(b),
            (Value::Float(a), Value::Float(b)) => compare_floats(f64::from(*a), f64::from(*b)),
            (Value::Double(a), Value::Double(b)) => compare_floats(*a, *b),
            (Value::Raw(a), Value::Raw(b)) => a.cmp(b),
            (Value::Date(a) | Value::Timestamp(a), Value::Date(b) | Value::Timestamp(b)) => a.cmp(b),
            (Value::TimestampTz(a), Value::TimestampTz(b)) => a.cmp(b),
            (Value::IntervalYm(a), Value::IntervalYm(b)) => a.cmp(b),
            (Value::IntervalDs(a), Value::IntervalDs(b)) => a.cmp(b),
            _ => return None,
        })
    }
}

/// Compares as if the shorter text were padded with blanks to the length of the longer.
fn compare_padded(a: &[u8], b: &[u8]) -> Ordering {
    let common: usize = a.len().min(b.len());
    let against_blanks =
        |rest: &[u8]| rest.iter().find(|&&byte| byte != b' ').map_or(Ordering::Equal, |byte| byte.cmp(&b' '));
    a[..common]
        .cmp(&b[..common])
        .then_with(|| against_blanks(&a[common..]))
        .then_with(|| against_blanks(&b[common..]).reverse())
}

/// Oracle holds NaN equal to itself and greater than everything else.
fn compare_floats(a: f64, b: f64) -> Ordering {
    a.partial_cmp(&b).unwrap_or_else(|| a.is_nan().cmp(&b.is_nan()))
}

/// Sameness, not SQL's `=`: NULL equals NULL, and composites are compared part by part.
impl PartialEq for Value {
    fn eq(&self, other: &Value) -> bool {
        match (self, other) {
            (Value::Null, Value::Null) => true,
            (Value::Record(a), Value::Record(b)) => a == b,
            (Value::Collection(a), Value::Collection(b)) => a == b,
            (Value::Handle(a), Value::Handle(b)) => Arc::ptr_eq(a, b),
            _ => self.family() == other.family() && self.compare(other, false) == Some(Ordering::Equal),
        }
    }
}

impl From<i64> for Value {
    #[inline]
    fn from(number: i64) -> Value {
        Value::Number(number.into())
    }
}

impl From<Number> for Value {
    #[inline]
    fn from(number: Number) -> Value {
        Value::Number(number)
    }
}

impl From<Small> for Value {
    #[inline(always)]
    fn from(small: Small) -> Value {
        Value::Number(small.into())
    }
}

impl From<bool> for Value {
    #[inline]
    fn from(truth: bool) -> Value {
        Value::Boolean(truth)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn trailing_blanks_count_only_without_padding() {
        let (short, long) = (Value::text("ab"), Value::text("ab  "));
        assert_eq!(short.compare(&long, true), Some(Ordering::Equal));
        assert_eq!(short.compare(&long, false), Some(Ordering::Less));
        assert_eq!(short.compare(&Value::text("ab\t"), true), Some(Ordering::Greater));
        assert_eq!(short.compare(&Value::text(""), true), None);
    }

    #[test]
    fn nan_is_the_greatest_float() {
        let nan = Value::Double(f64::NAN);
        assert_eq!(nan.compare(&Value::Double(f64::INFINITY), false), Some(Ordering::Greater));
        assert_eq!(nan.compare(&nan, false), Some(Ordering::Equal));
    }
}
