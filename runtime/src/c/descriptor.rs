//! The SQLDA of dynamic SQL method 4.

use std::ffi::{c_int, c_longlong, c_ulong};

use endexec_lang::Name;
use endexec_lang::context::Charset;
use endexec_lang::error::{Error, Result};
use endexec_lang::types::{Field, Length, Type};

use super::operand::external::*;
use super::operand::{self, Operand, UNCOUNTED};

/// The bit of a described type that says that the column can be NULL.
pub const NULLABLE: u16 = 0x8000;

/// The length of a text expression whose own is not known.
const LONGEST_TEXT: c_int = 4000;

/// `struct SQLDA`. Each array has at least `in_use` entries.
#[repr(C)]
pub struct Sqlda {
    in_use: c_int,
    values: *mut *mut u8,
    lengths: *mut c_int,
    types: *mut u16,
    indicators: *mut *mut i16,
    found: c_int,
    names: Names,
    indicator_names: Names,
    reserved: *mut c_longlong,
}

#[repr(C)]
struct Names {
    texts: *mut *mut u8,
    capacities: *mut i16,
    lengths: *mut i16,
}

impl Sqlda {
    /// Makes a descriptor, its arrays and its names in one block, which `free` releases. Null if memory is short.
    pub fn allocate(entries: u16, name_sizes: [u16; 2]) -> *mut Sqlda {
        const ARRAYS: usize = 11;
        let (entries, name_sizes): (usize, [usize; 2]) = (entries.into(), name_sizes.map(usize::from));
        // Every array gets the room of the widest, and every name a terminator.
        let array_size: usize = entries.max(1) * size_of::<c_longlong>();
        let arrays: usize = size_of::<Sqlda>().next_multiple_of(size_of::<c_longlong>());
        let mut text: usize = arrays + ARRAYS * array_size;
        // SAFETY: all offsets lie within the block, whose size is their sum.
        unsafe {
            let block: *mut u8 = libc::calloc(1, text + entries * (name_sizes[0] + name_sizes[1] + 2)).cast();
            if block.is_null() {
                return block.cast();
            }
            let array = |index: usize| block.add(arrays + index * array_size);
            let mut names = |first: usize, size: usize| {
                let names: Names = Names {
                    texts: array(first).cast(),
                    capacities: array(first + 1).cast(),
                    lengths: array(first + 2).cast(),
                };
                for entry in 0..entries {
                    names.texts.add(entry).write(block.add(text));
                    names.capacities.add(entry).write(size as i16);
                    text += size + 1;
                }
                names
            };
            block.cast::<Sqlda>().write(Sqlda {
                in_use: entries as c_int,
                values: array(0).cast(),
                lengths: array(1).cast(),
                types: array(2).cast(),
                indicators: array(3).cast(),
                found: 0,
                names: names(4, name_sizes[0]),
                indicator_names: names(7, name_sizes[1]),
                reserved: array(10).cast(),
            });
            block.cast()
        }
    }
}

impl Names {
    /// # Safety
    /// `entry` is one of the descriptor's.
    unsafe fn set(&self, entry: usize, name: &[u8]) {
        if self.texts.is_null() || self.capacities.is_null() || self.lengths.is_null() {
            return;
        }
        // SAFETY: as the caller promises; each text has its capacity.
        unsafe {
            let text: *mut u8 = self.texts.add(entry).read();
            let capacity: usize = if text.is_null() { 0 } else { self.capacities.add(entry).read().max(0) as usize };
            let length: usize = name.len().min(capacity);
            if capacity > 0 {
                text.write_bytes(0, capacity);
                text.copy_from(name.as_ptr(), length);
            }
            self.lengths.add(entry).write(length as i16);
        }
    }
}

pub struct Descriptor<'a>(&'a mut Sqlda);

impl Descriptor<'_> {
    pub fn at(operand: &Operand) -> Result<Descriptor<'_>> {
        // SAFETY: the operand is a pointer to an SQLDA.
        let sqlda: Option<&mut Sqlda> = unsafe { operand.data.cast::<Sqlda>().as_mut() };
        sqlda.map(Descriptor).ok_or_else(|| Error::new(2111, "the descriptor is a null pointer"))
    }

    /// The variables that the program has put into it.
    pub fn operands(&self) -> Result<Vec<Operand>> {
        let operand = |entry: usize| {
            // SAFETY: the entry is in use.
            let (data, length, code, indicator) = unsafe {
                let indicator = if self.0.indicators.is_null() {
                    std::ptr::null_mut()
                } else {
                    self.0.indicators.add(entry).read()
                };
                (
                    self.0.values.add(entry).read(),
                    self.0.lengths.add(entry).read(),
                    self.0.types.add(entry).read(),
                    indicator,
                )
            };
            let external: u16 = match code & !NULLABLE {
                ROWID | UROWID => VARCHAR2,
                BINARY_FLOAT | BINARY_DOUBLE => FLOAT,
                code @ (..=CHARZ | SQL_CURSOR) => code,
                code => return Err(Error::new(3115, format!("entry {entry} of the descriptor has the type {code}"))),
            };
            let stride: c_ulong = length.max(0) as c_ulong;
            let size: c_ulong = (stride.checked_sub(operand::prefix(external) as c_ulong))
                .ok_or_else(|| Error::new(1458, format!("entry {entry} of the descriptor has no room for a length")))?;
            Ok(Operand { role: 0, external, data, size, indicator, count: UNCOUNTED, stride, indicator_stride: 2 })
        };
        (0..self.0.in_use.max(0) as usize).map(operand).collect()
    }

    /// Records the count, and gives how many entries to fill.
    fn announce(&mut self, count: usize) -> usize {
        let fits: bool = count as c_int <= self.0.in_use;
        self.0.found = if fits { count as c_int } else { -(count as c_int) };
        if fits { count } else { 0 }
    }

    pub fn describe_binds(&mut self, names: &[Name], charset: Charset) {
        for (entry, name) in names.iter().enumerate().take(self.announce(names.len())) {
            // SAFETY: the entry is within the descriptor's capacity.
            unsafe {
                self.0.names.set(entry, &charset.encode(name));
                self.0.indicator_names.set(entry, b"");
            }
        }
    }

    pub fn describe_columns(&mut self, columns: &[Field], charset: Charset) {
        for (entry, column) in columns.iter().enumerate().take(self.announce(columns.len())) {
            let (code, length): (u16, c_int) = described(&column.ty, charset);
            // SAFETY: the entry is within the descriptor's capacity.
            unsafe {
                self.0.names.set(entry, &charset.encode(&column.name));
                self.0.types.add(entry).write(code | if column.not_null { 0 } else { NULLABLE });
                self.0.lengths.add(entry).write(length);
            }
        }
    }
}

/// Oracle's internal code for a type, and its length.
fn described(ty: &Type, charset: Charset) -> (u16, c_int) {
    let bytes = |length: &Option<Length>| match *length {
        Some(Length::Bytes(count)) => count as c_int,
        Some(Length::Chars(count)) => (count as usize * charset.width(char::MAX)) as c_int,
        None => LONGEST_TEXT,
    };
    match ty {
        Type::Number(Some((precision, scale))) => (NUMBER, c_int::from(u16::from_be_bytes([*precision, *scale as u8]))),
        Type::Number(None) | Type::Integer(..) => (NUMBER, 0),
        Type::Char(length) => (CHARF, bytes(length)),
        Type::Varchar(length) => (VARCHAR2, bytes(length)),
        Type::Rowid => (ROWID, 18),
        Type::Date => (DATE, 7),
        Type::Raw(Some(length)) => (RAW, *length as c_int),
        Type::Raw(None) => (RAW, LONGEST_TEXT / 2),
        Type::Float => (100, 4),
        Type::Double => (101, 8),
        Type::Cursor(_) => (SQL_CURSOR, 0),
        Type::Clob => (112, LONGEST_TEXT),
        Type::Blob => (113, LONGEST_TEXT),
        Type::Timestamp(_) => (187, 11),
        Type::TimestampTz(_) => (188, 13),
        Type::IntervalYm(_) => (189, 5),
        Type::IntervalDs(..) => (190, 11),
        Type::Null => (VARCHAR2, 0),
        _ => (VARCHAR2, LONGEST_TEXT),
    }
}
