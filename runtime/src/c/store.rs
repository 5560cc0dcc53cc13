//! Puts a value into a host variable, in its external type.

use std::borrow::Cow;

use ecow::EcoString;
use endexec_lang::context::{Charset, Context};
use endexec_lang::error::{Error, Result};
use endexec_lang::format::number::write_within;
use endexec_lang::types::Family;
use endexec_lang::value::{self, DateTime, Number, OracleBytes, Value};

use super::contexts::CURSORS;
use super::operand::external::*;
use super::operand::{self, Operand};
use crate::client::Report;

/// The indicator of a value that was cut from a length too large for a `short`.
const LENGTH_UNKNOWN: i16 = -2;

impl Operand {
    /// Most values are whole numbers for an `int`, or text that fits.
    #[inline(always)]
    pub fn store(&self, element: usize, value: &Value, context: &Context, report: &mut Report) -> Result<()> {
        let address: *mut u8 = self.address(element)?;
        match (self.external, value) {
            (INTEGER, Value::Number(number))
                if self.size == 4
                    && let Some(whole) = number.to_i64().and_then(|whole: i64| i32::try_from(whole).ok()) =>
            {
                // SAFETY: the element has four bytes.
                unsafe { address.cast::<i32>().write_unaligned(whole) }
            }
            (CHARZ | STRING | VARCHAR, Value::Text(text))
                if report.charset == Charset::Utf8 && text.len() <= self.room(address) =>
            {
                self.store_bytes(address, text.as_bytes())
            }
            _ => return self.store_any(element, value, context, report),
        }
        self.indicate(element, 0);
        Ok(())
    }

    #[inline(always)]
    fn indicate(&self, element: usize, flag: i16) {
        if let Some(indicator) = self.indicator(element) {
            // SAFETY: there is an indicator for each element.
            unsafe { indicator.write_unaligned(flag) };
        }
    }

    #[inline(never)]
    fn store_any(&self, element: usize, value: &Value, context: &Context, report: &mut Report) -> Result<()> {
        let address: *mut u8 = self.address(element)?;
        let flag: i16 = match (self.external, value) {
            (SQL_CURSOR, _) => self.store_cursor(value.clone()).map(|()| 0)?,
            (_, Value::Null) => {
                if matches!(self.external, CHARZ | STRING | VARCHAR2 | LONG) {
                    self.store_bytes(address, b"");
                }
                if self.indicator.is_null() && !report.allows_null {
                    return Err(Error::new(1405, "the value is NULL, and its variable has no indicator"));
                }
                -1
            }
            (INTEGER | UNSIGNED, Value::Number(number)) => self.store_integer(address, number).map(|()| 0)?,
            (CHARZ | STRING | VARCHAR | VARCHAR2 | CHARF | LONG | LONG_VARCHAR, _) => {
                self.store_text(address, value, context, report.charset)?
            }
            _ => self.store_converted(address, value, context)?,
        };
        report.truncated |= flag > 0 || flag == LENGTH_UNKNOWN;
        self.indicate(element, flag);
        Ok(())
    }

    /// The bytes of data that an element takes, with room left for a terminator.
    #[inline]
    fn room(&self, address: *mut u8) -> usize {
        self.capacity(address).saturating_sub(usize::from(matches!(self.external, CHARZ | STRING)))
    }

    /// Writes as much of `bytes` as fits, with the length, padding and terminator of the type.
    #[inline(always)]
    fn store_bytes(&self, address: *mut u8, bytes: &[u8]) {
        let (capacity, prefix): (usize, usize) = (self.capacity(address), operand::prefix(self.external));
        let bytes: &[u8] = &bytes[..bytes.len().min(self.room(address))];
        // SAFETY: an element is its prefix and `capacity` bytes.
        let (length, data) = unsafe { std::slice::from_raw_parts_mut(address, prefix + capacity) }.split_at_mut(prefix);
        let (front, rest): (&mut [u8], &mut [u8]) = data.split_at_mut(bytes.len());
        front.copy_from_slice(bytes);
        match (self.external, rest) {
            (VARCHAR | VARRAW, _) => length.copy_from_slice(&(bytes.len() as u16).to_ne_bytes()),
            (LONG_VARCHAR | LONG_VARRAW, _) => length.copy_from_slice(&(bytes.len() as u32).to_ne_bytes()),
            (CHARZ, [padding @ .., terminator]) => {
                padding.fill(b' ');
                *terminator = 0;
            }
            (STRING, [terminator, ..]) => *terminator = 0,
            (VARCHAR2 | CHARF | LONG, padding) => padding.fill(b' '),
            (RAW | LONG_RAW | NUMBER, padding) => padding.fill(0),
            _ => {}
        }
    }

    /// Gives the indicator.
    #[inline]
    fn store_text(&self, address: *mut u8, value: &Value, context: &Context, charset: Charset) -> Result<i16> {
        let room: usize = self.room(address);
        let converted: EcoString;
        let text: &str = match value {
            Value::Text(text) => text,
            Value::Number(number) => {
                let too_wide = || Error::new(1406, format!("the number {number} does not fit into {room} characters"));
                converted = write_within(number, room, context).ok_or_else(too_wide)?;
                &converted
            }
            _ => {
                converted = value.to_text(context)?;
                &converted
            }
        };
        let bytes: Cow<'_, [u8]> = charset.encode(text);
        if bytes.len() <= room {
            self.store_bytes(address, &bytes);
            return Ok(0);
        }
        let ends = text.chars().scan(0, |end: &mut usize, character: char| {
            *end += charset.width(character);
            Some(*end)
        });
        self.store_bytes(address, &bytes[..ends.take_while(|end: &usize| *end <= room).last().unwrap_or(0)]);
        Ok(i16::try_from(bytes.len()).unwrap_or(LENGTH_UNKNOWN))
    }

    /// A fraction is dropped.
    #[inline]
    pub fn store_integer(&self, address: *mut u8, number: &Number) -> Result<()> {
        #[inline]
        fn put<T: TryFrom<i128>>(address: *mut u8, whole: Option<i128>) -> Option<()> {
            // SAFETY: the caller chose `T` by the size of the element.
            T::try_from(whole?).ok().map(|narrow: T| unsafe { address.cast::<T>().write_unaligned(narrow) })
        }
        let whole: Option<i128> = number.to_i64().map(i128::from).or_else(|| number.trunc(0).to_i128());
        let stored: Option<()> = match (self.external, self.size) {
            (INTEGER, 4) => put::<i32>(address, whole),
            (INTEGER, 8) => put::<i64>(address, whole),
            (INTEGER, 2) => put::<i16>(address, whole),
            (INTEGER, 1) => put::<i8>(address, whole),
            (UNSIGNED, 8) => put::<u64>(address, whole),
            (UNSIGNED, 4) => put::<u32>(address, whole),
            (UNSIGNED, 2) => put::<u16>(address, whole),
            (UNSIGNED, 1) => put::<u8>(address, whole),
            _ => return Err(self.bad_type()),
        };
        stored.ok_or_else(|| Error::new(1455, format!("{number} does not fit into its integer variable")))
    }

    /// Gives the indicator.
    fn store_converted(&self, address: *mut u8, value: &Value, context: &Context) -> Result<i16> {
        let family: Family = match (self.external, self.size) {
            (FLOAT, 8) => Family::Double,
            (FLOAT, 4) => Family::Float,
            (INTEGER | UNSIGNED | NUMBER | VARNUM, _) => Family::Number,
            (RAW | VARRAW | LONG_RAW | LONG_VARRAW, _) => Family::Raw,
            (DATE, 7..) => Family::Date,
            _ => return Err(self.bad_type()),
        };
        // Outside SQL, a failed conversion has PL/SQL's number.
        let as_in_sql = |error: Error| match error.number() {
            6502 => Error::new(if family == Family::Raw { 1465 } else { 1722 }, error.message()),
            _ => error,
        };
        match value::convert(value, family, context).map_err(as_in_sql)? {
            Value::Double(double) => self.store_bytes(address, &double.to_ne_bytes()),
            Value::Float(float) => self.store_bytes(address, &float.to_ne_bytes()),
            Value::Date(date) => self.store_bytes(address, &oracle_date(date)),
            Value::Number(number) if matches!(self.external, INTEGER | UNSIGNED) => {
                self.store_integer(address, &number)?
            }
            Value::Number(number) => {
                let digits: OracleBytes = number.to_oracle_bytes();
                let length: &[u8] = if self.external == VARNUM { &[digits.len() as u8] } else { &[] };
                if length.len() + digits.len() > self.room(address) {
                    return Err(Error::new(1457, format!("{number} does not fit into its variable")));
                }
                self.store_bytes(address, &[length, &digits].concat());
            }
            Value::Raw(bytes) => {
                let is_cut: bool = bytes.len() > self.room(address);
                self.store_bytes(address, &bytes);
                return Ok(if is_cut { i16::try_from(bytes.len()).unwrap_or(LENGTH_UNKNOWN) } else { 0 });
            }
            _ => self.store_bytes(address, b""),
        }
        Ok(0)
    }

    fn store_cursor(&self, value: Value) -> Result<()> {
        if !matches!(value, Value::Null | Value::Handle(_)) {
            return Err(Error::new(932, "only a cursor can go into a cursor variable"));
        }
        let old: Option<Value> = self.cursor_number()?.and_then(|number: usize| CURSORS.replace(number, value));
        old.map(drop).ok_or_else(operand::cursor_not_allocated)
    }
}

fn oracle_date(date: DateTime) -> [u8; 7] {
    let year: i32 = date.signed_year();
    let (century, year): (u8, u8) = ((year / 100 + 100) as u8, (year % 100 + 100) as u8);
    [century, year, date.month(), date.day(), date.hour() + 1, date.minute() + 1, date.second() + 1]
}
