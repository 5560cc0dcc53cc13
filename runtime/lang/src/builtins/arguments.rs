//! Typed access to the arguments of a call.

use crate::error::{Error, Result};
use crate::value::{DateTime, Number, TimestampTz, Value};

pub(super) const WRONG_TYPE: u32 = 932;

#[cold]
pub(super) fn wrong_type() -> Error {
    Error::new(WRONG_TYPE, "an argument is not of a type that the function takes")
}

pub(super) trait Arguments {
    fn at(&self, index: usize) -> Option<&Value>;

    #[inline]
    fn number(&self, index: usize) -> Result<&Number> {
        self.at(index).and_then(Value::as_number).ok_or_else(wrong_type)
    }

    /// A position or a count: a number without its fraction, held within the range of 32 bits.
    #[inline]
    fn whole(&self, index: usize) -> Result<i64> {
        let number: &Number = self.number(index)?;
        let whole: Option<i64> = number.to_i64().or_else(|| number.trunc(0).to_i64());
        let whole: i64 = whole.unwrap_or(if number.is_negative() { i64::MIN } else { i64::MAX });
        Ok(whole.clamp(-i64::from(i32::MAX), i32::MAX.into()))
    }

    #[inline]
    fn whole_or(&self, index: usize, default: i64) -> Result<i64> {
        self.at(index).map_or(Ok(default), |_| self.whole(index))
    }

    #[inline]
    fn text(&self, index: usize) -> Result<&str> {
        self.at(index).and_then(Value::as_text).ok_or_else(wrong_type)
    }

    /// The default also stands for NULL.
    #[inline]
    fn text_or<'a>(&'a self, index: usize, default: &'a str) -> Result<&'a str> {
        self.at(index).filter(|value| !value.is_null()).map_or(Ok(default), |_| self.text(index))
    }

    fn date(&self, index: usize) -> Result<DateTime> {
        if let Some(&Value::Date(date)) = self.at(index) { Ok(date) } else { Err(wrong_type()) }
    }

    fn zoned(&self, index: usize) -> Result<TimestampTz> {
        if let Some(&Value::TimestampTz(time)) = self.at(index) { Ok(time) } else { Err(wrong_type()) }
    }
}

impl Arguments for [Value] {
    #[inline]
    fn at(&self, index: usize) -> Option<&Value> {
        self.get(index)
    }
}

/// A length or a position as a value.
#[inline]
pub(super) fn count(count: usize) -> Value {
    Value::from(count as i64)
}
