//! A host variable as generated code describes it, and how its value is read.

use std::borrow::Cow;
use std::ffi::{CStr, c_long, c_uint, c_ulong, c_void};
use std::sync::atomic::AtomicU32;

use endexec_lang::context::{Charset, Context};
use endexec_lang::error::{Error, Result};
use endexec_lang::types::Type;
use endexec_lang::value::{DateTime, Number, Value};

use super::contexts::CURSORS;
use crate::client::{Report, Shape, Slot, Variable};

/// `enum endexec_type`, with the codes that only descriptors use.
pub mod external {
    pub const VARCHAR2: u16 = 1;
    pub const NUMBER: u16 = 2;
    pub const INTEGER: u16 = 3;
    pub const FLOAT: u16 = 4;
    pub const STRING: u16 = 5;
    pub const VARNUM: u16 = 6;
    pub const LONG: u16 = 8;
    pub const VARCHAR: u16 = 9;
    pub const ROWID: u16 = 11;
    pub const DATE: u16 = 12;
    pub const VARRAW: u16 = 15;
    pub const BINARY_FLOAT: u16 = 21;
    pub const BINARY_DOUBLE: u16 = 22;
    pub const RAW: u16 = 23;
    pub const LONG_RAW: u16 = 24;
    pub const UNSIGNED: u16 = 68;
    pub const LONG_VARCHAR: u16 = 94;
    pub const LONG_VARRAW: u16 = 95;
    pub const CHARF: u16 = 96;
    pub const CHARZ: u16 = 97;
    pub const SQL_CURSOR: u16 = 102;
    pub const UROWID: u16 = 104;
    pub const IMMEDIATE: u16 = 1001;
    pub const CURRENT_OF: u16 = 1002;
}

use external::*;

pub const UNSIZED: c_ulong = c_ulong::MAX;
pub const UNCOUNTED: c_long = -1;

/// `struct endexec_operand`. Its methods rely on what generated code, or a descriptor, promises of the memory.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Operand {
    pub role: u16,
    pub external: u16,
    pub data: *mut u8,
    pub size: c_ulong,
    pub indicator: *mut i16,
    pub count: c_long,
    pub stride: c_ulong,
    pub indicator_stride: c_ulong,
}

/// `SQL_CURSOR`.
#[repr(C)]
pub struct CursorVariable {
    pub number: c_uint,
    pub unused: [*mut c_void; 2],
    pub magic: c_uint,
}

/// Tells an allocated cursor variable from one that holds whatever was on the stack.
pub const CURSOR_MAGIC: c_uint = 0x454E_4443;

/// The bytes before the data of a type that carries its length.
pub fn prefix(external: u16) -> usize {
    match external {
        VARCHAR | VARRAW => 2,
        LONG_VARCHAR | LONG_VARRAW => 4,
        _ => 0,
    }
}

pub fn decode(bytes: &[u8], charset: Charset) -> Result<Cow<'_, str>> {
    match std::str::from_utf8(bytes) {
        Ok(text) if charset == Charset::Utf8 || bytes.is_ascii() => Ok(Cow::Borrowed(text)),
        _ => charset.decode(bytes).ok_or_else(|| {
            Error::new(29275, format!("the text is not {}; name its character set in NLS_LANG", charset.name()))
        }),
    }
}

impl Operand {
    /// The address of an element. A scalar has no stride, and so stands for every element.
    #[inline]
    pub fn address(&self, element: usize) -> Result<*mut u8> {
        if self.data.is_null() {
            return Err(Error::new(2103, "a host variable is a null pointer"));
        }
        Ok(self.data.wrapping_add(element * self.stride as usize))
    }

    #[inline]
    pub fn indicator(&self, element: usize) -> Option<*mut i16> {
        (!self.indicator.is_null()).then(|| self.indicator.wrapping_byte_add(element * self.indicator_stride as usize))
    }

    /// The bytes that an element can hold, without its prefix. Behind a bare pointer, its present value tells.
    #[inline]
    pub fn capacity(&self, address: *mut u8) -> usize {
        match self.external {
            _ if self.size != UNSIZED => self.size as usize,
            _ if prefix(self.external) > 0 => self.stated_length(address),
            // SAFETY: a pointer with no size leads to a terminated string.
            other => {
                unsafe { CStr::from_ptr(address.cast()) }.count_bytes() + usize::from(matches!(other, CHARZ | STRING))
            }
        }
    }

    /// A `VARCHAR *` is one value. As the target of FOR, it leads to a row of them, each as long as the first says.
    pub fn settle_stride(&mut self, is_row: bool) {
        self.stride = 0;
        if is_row && !self.data.is_null() {
            self.size = self.stated_length(self.data) as c_ulong;
            self.stride = (self.size + prefix(self.external) as c_ulong).next_multiple_of(2);
        }
    }

    fn stated_length(&self, address: *mut u8) -> usize {
        // SAFETY: the element starts with a length of this width.
        unsafe {
            match prefix(self.external) {
                2 => address.cast::<u16>().read_unaligned().into(),
                _ => address.cast::<u32>().read_unaligned() as usize,
            }
        }
    }

    /// The bytes of a string or raw value.
    #[inline]
    fn bytes(&self, address: *mut u8) -> Result<&[u8]> {
        let capacity: usize = self.capacity(address);
        let length: usize = match self.external {
            // SAFETY: it looks at no more than the element's bytes.
            CHARZ | STRING => match unsafe { libc::strnlen(address.cast(), capacity) } {
                length if length < capacity || capacity == 0 => length,
                _ => return Err(Error::new(1480, "a string that is bound has no terminating NUL")),
            },
            VARCHAR | VARRAW | LONG_VARCHAR | LONG_VARRAW => match self.stated_length(address) {
                length if length <= capacity => length,
                length => {
                    return Err(Error::new(1458, format!("a string of {capacity} bytes has the length {length}")));
                }
            },
            _ => capacity,
        };
        // SAFETY: the length lies within the element.
        let bytes: &[u8] = unsafe { std::slice::from_raw_parts(address.add(prefix(self.external)), length) };
        Ok(match self.external {
            VARCHAR2 | LONG | CHARF if bytes.first() == Some(&0) => &[],
            VARCHAR2 => &bytes[..bytes.iter().rposition(|byte: &u8| *byte != b' ').map_or(0, |last: usize| last + 1)],
            _ => bytes,
        })
    }

    /// The text of a login, a statement or a name. It ends at a NUL, whatever its type, and needs none.
    pub fn text(&self, charset: Charset) -> Result<Cow<'_, str>> {
        if self.data.is_null() {
            return Ok(Cow::Borrowed(""));
        }
        let bytes: &[u8] = match self.external {
            // SAFETY: these are the element's bytes.
            CHARZ | STRING => unsafe {
                std::slice::from_raw_parts(self.data, libc::strnlen(self.data.cast(), self.capacity(self.data)))
            },
            _ => self.bytes(self.data)?,
        };
        decode(bytes.split(|byte: &u8| *byte == 0).next().unwrap_or_default(), charset)
    }

    /// The value of a count or a position.
    pub fn whole_number(&self) -> Result<i64> {
        let value: Value = self.read(0, &Report::default())?;
        let number: Option<i64> = value.as_number().and_then(|number: &Number| number.trunc(0).to_i64());
        number.ok_or_else(|| Error::new(1455, "a count or a position is not a whole number in range"))
    }

    /// The number of a cursor variable, if it looks allocated.
    pub fn cursor_number(&self) -> Result<Option<usize>> {
        // SAFETY: the operand is an `SQL_CURSOR`.
        let variable: CursorVariable = unsafe { self.address(0)?.cast::<CursorVariable>().read_unaligned() };
        Ok((variable.magic == CURSOR_MAGIC).then_some(variable.number as usize))
    }

    pub fn cursor(&self) -> Result<Value> {
        self.cursor_number()?.and_then(|number: usize| CURSORS.get(number)).ok_or_else(cursor_not_allocated)
    }

    pub fn bad_type(&self) -> Error {
        Error::new(3115, format!("a host variable has the external type {} with {} bytes", self.external, self.size))
    }

    #[inline]
    fn native_number(&self, address: *mut u8) -> Result<Number> {
        // SAFETY: each arm reads as many bytes as the element has.
        Ok(unsafe {
            match (self.external, self.size) {
                (INTEGER, 4) => address.cast::<i32>().read_unaligned().into(),
                (INTEGER, 8) => address.cast::<i64>().read_unaligned().into(),
                (INTEGER, 2) => i32::from(address.cast::<i16>().read_unaligned()).into(),
                (INTEGER, 1) => i32::from(address.cast::<i8>().read()).into(),
                (UNSIGNED, 8) => address.cast::<u64>().read_unaligned().into(),
                (UNSIGNED, 4) => i64::from(address.cast::<u32>().read_unaligned()).into(),
                (UNSIGNED, 2) => i32::from(address.cast::<u16>().read_unaligned()).into(),
                (UNSIGNED, 1) => i32::from(address.read()).into(),
                (FLOAT, 8) => Number::from_f64(address.cast::<f64>().read_unaligned())?,
                (FLOAT, 4) => Number::from_f32(address.cast::<f32>().read_unaligned())?,
                _ => return Err(self.bad_type()),
            }
        })
    }
}

pub fn cursor_not_allocated() -> Error {
    Error::new(1001, "the cursor variable has not been allocated")
}

fn oracle_number(bytes: Option<&[u8]>) -> Result<Value> {
    match bytes {
        Some([]) => Ok(Value::Null),
        _ => (bytes.and_then(Number::from_oracle_bytes).map(Value::Number))
            .ok_or_else(|| Error::new(1722, "a host variable does not hold a number in Oracle's format")),
    }
}

/// Century and year plus 100, month, day, and then hour, minute and second plus 1.
fn oracle_date(bytes: &[u8]) -> Option<DateTime> {
    let &[century, year, month, day, hour, minute, second] = bytes.first_chunk()?;
    let year: i32 = (i32::from(century) - 100) * 100 + i32::from(year) - 100;
    let [hour, minute, second] = [hour.checked_sub(1)?, minute.checked_sub(1)?, second.checked_sub(1)?];
    DateTime::new(year + i32::from(year < 0), month, day, hour, minute, second, 0).filter(|_| year != 0)
}

impl Variable for Operand {
    const IS_PRO_C: bool = true;

    #[inline]
    fn ty(&self) -> Type {
        match self.external {
            INTEGER | UNSIGNED | FLOAT | NUMBER | VARNUM | IMMEDIATE => Type::NUMBER,
            CHARZ | CHARF => Type::Char(None),
            RAW | VARRAW | LONG_RAW | LONG_VARRAW => Type::Raw(None),
            DATE => Type::Date,
            SQL_CURSOR | CURRENT_OF => Type::Cursor(None),
            _ => Type::VARCHAR,
        }
    }

    #[inline]
    fn shape(&self) -> Shape {
        match self.count {
            _ if self.stride == 0 => Shape::One,
            UNCOUNTED => Shape::Uncounted,
            count => Shape::Array(usize::try_from(count).unwrap_or(0)),
        }
    }

    #[inline]
    fn read(&self, element: usize, report: &Report) -> Result<Value> {
        // SAFETY: there is an indicator for each element.
        if self.indicator(element).is_some_and(|indicator: *mut i16| unsafe { indicator.read_unaligned() } < 0) {
            return Ok(Value::Null);
        }
        let address: *mut u8 = match self.external {
            IMMEDIATE => return Ok((self.count as i128 as i64).into()),
            _ if self.data.is_null() => return Ok(Value::Null),
            _ => self.address(element)?,
        };
        match self.external {
            INTEGER | UNSIGNED | FLOAT => self.native_number(address).map(Value::Number),
            CHARZ | STRING | VARCHAR | VARCHAR2 | CHARF | LONG | LONG_VARCHAR => {
                let bytes: &[u8] = self.bytes(address)?;
                match decode(bytes, report.charset) {
                    Err(_) if report.may_be_unset => Ok(Value::text(&*String::from_utf8_lossy(bytes))),
                    text => Ok(Value::text(&*text?)),
                }
            }
            RAW | VARRAW | LONG_RAW | LONG_VARRAW => Ok(Value::raw(self.bytes(address)?)),
            NUMBER => {
                let bytes: &[u8] = self.bytes(address)?;
                oracle_number(Some(&bytes[..bytes.iter().rposition(|byte: &u8| *byte != 0).map_or(0, |last| last + 1)]))
            }
            VARNUM => oracle_number(
                self.bytes(address)?.split_first().and_then(|(length, rest)| rest.get(..usize::from(*length))),
            ),
            DATE => (oracle_date(self.bytes(address)?).map(Value::Date))
                .ok_or_else(|| Error::new(1801, "a host variable does not hold a date in Oracle's format")),
            SQL_CURSOR => self.cursor(),
            _ => Err(self.bad_type()),
        }
    }

    #[inline(always)]
    fn write(&mut self, element: usize, value: &mut Value, context: &Context, report: &mut Report) -> Result<()> {
        self.store(element, value, context, report)
    }

    #[inline]
    fn current_of(&self) -> Option<Slot> {
        // SAFETY: the operand points to the static slot of a cursor's name.
        (self.external == CURRENT_OF).then(|| Slot::of(unsafe { AtomicU32::from_ptr(self.data.cast()) }))
    }
}
