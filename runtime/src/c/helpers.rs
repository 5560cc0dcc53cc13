//! The functions of `sqlcpr.h` and `sqlda.h`, which programs call themselves.
//!
//! Each has a plain name and two that take a context first. Programs often call them with no prototype, so of an
//! integer argument only the bits of an `int` are trusted.
//!
//! # Safety
//! Every pointer is null or valid as the headers describe it.

use std::ffi::{c_int, c_uint};

use super::contexts::{self, State};
use super::descriptor::{NULLABLE, Sqlda};
use super::status;
use crate::engine::StatementKind;

/// Defines a function under its plain name, for the default context, and under the names that take a context.
macro_rules! export {
    (fn $plain:ident, $short:ident, $long:ident($context:ident; $($name:ident: $ty:ty),*) $(-> $result:ty)? $body:block) => {
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $long($context: usize, $($name: $ty),*) $(-> $result)? $body

        #[unsafe(no_mangle)]
        unsafe extern "C" fn $short(context: usize, $($name: $ty),*) $(-> $result)? {
            unsafe { $long(context, $($name),*) }
        }

        #[unsafe(no_mangle)]
        unsafe extern "C" fn $plain($($name: $ty),*) $(-> $result)? {
            unsafe { $long(contexts::DEFAULT, $($name),*) }
        }
    };
}

/// The longest message that `sqlglm` gives.
const LONGEST_MESSAGE: usize = 512;

unsafe fn put<T>(place: *mut T, value: T) {
    if !place.is_null() {
        unsafe { place.write_unaligned(value) };
    }
}

/// Old programs pass the address of an `int` for that of a `size_t`. Where the low half comes first, both read alike.
unsafe fn size_at(place: *const usize) -> usize {
    match place.is_null() {
        true => 0,
        false if cfg!(target_endian = "little") => unsafe { place.cast::<c_uint>().read_unaligned() as usize },
        false => unsafe { place.read_unaligned() },
    }
}

/// Two sizes that lie only an `int` apart are `int`s.
unsafe fn put_size(place: *mut usize, other: *const usize, size: usize) {
    let is_narrow: bool = place.addr().abs_diff(other.addr()) < size_of::<usize>() && !std::ptr::eq(place, other);
    unsafe { if is_narrow { put(place.cast::<c_uint>(), size as c_uint) } else { put(place, size) } }
}

/// Copies as much of `text` as fits, pads it with blanks, and gives its length.
unsafe fn fill(buffer: *mut u8, capacity: usize, text: &[u8]) -> usize {
    if buffer.is_null() {
        return 0;
    }
    let length: usize = text.len().min(capacity);
    unsafe {
        buffer.write_bytes(b' ', capacity);
        buffer.copy_from(text.as_ptr(), length);
    }
    length
}

export! {
    fn sqlglm, sqlglmt, SQLErrorGetText(context; buffer: *mut u8, capacity: *const usize, length: *mut usize) {
        let of_state = |state: &mut State| match &state.error {
            Some(error) => status::message(error, state.charset.unwrap_or_default()),
            None => b"ORA-00000: the statement succeeded\n".to_vec(),
        };
        let text: Vec<u8> = contexts::enter(context, of_state).unwrap_or_else(|error| status::message(&error, Default::default()));
        unsafe { put_size(length, capacity, fill(buffer, size_at(capacity).min(LONGEST_MESSAGE), &text)) }
    }
}

export! {
    fn sqlgls, sqlglst, SQLStmtGetText(context; buffer: *mut u8, length: *mut usize, function: *mut usize) -> c_int {
        let of_state = |state: &mut State| {
            let (text, kind) = state.client.last_statement()?;
            Some((state.charset.unwrap_or_default().encode(text).into_owned(), function_code(kind)))
        };
        let (text, code): (Vec<u8>, usize) = contexts::enter(context, of_state).ok().flatten().unwrap_or_default();
        unsafe {
            put_size(length, function, fill(buffer, size_at(length), &text));
            put_size(function, length, code);
        }
        c_int::from(!text.is_empty())
    }
}

fn function_code(kind: Option<StatementKind>) -> usize {
    match kind {
        Some(StatementKind::Insert) => 3,
        Some(StatementKind::Query) => 4,
        Some(StatementKind::Update) => 5,
        Some(StatementKind::Delete) => 9,
        Some(StatementKind::Block | StatementKind::Call) => 34,
        Some(StatementKind::Commit) => 54,
        Some(StatementKind::Rollback) => 55,
        _ => 0,
    }
}

export! {
    fn sqlvcp, sqlvcpt, SQLVarcharGetLength(_context; data: *const usize, total: *mut usize) {
        unsafe { put_size(total, data, (size_at(data) + size_of::<u16>()).next_multiple_of(align_of::<u16>())) }
    }
}

export! {
    fn sqlald, sqlaldt, SQLSQLDAAlloc(_context; entries: c_uint, name: c_uint, indicator_name: c_uint) -> *mut Sqlda {
        let size = |bytes: c_uint| bytes.min(i16::MAX as c_uint) as u16;
        u16::try_from(entries).map_or(std::ptr::null_mut(), |entries: u16| Sqlda::allocate(entries, [size(name), size(indicator_name)]))
    }
}

export! {
    fn sqlclu, sqlclut, SQLSQLDAFree(_context; descriptor: *mut Sqlda) {
        unsafe { libc::free(descriptor.cast()) }
    }
}

export! {
    fn sqlprc, sqlprct, SQLNumberPrecV6(_context; length: *const c_uint, precision: *mut c_int, scale: *mut c_int) {
        unsafe {
            let [.., digits, places] = length.as_ref().copied().unwrap_or(0).to_be_bytes();
            put(precision, digits.into());
            put(scale, (places as i8).into());
        }
    }
}

export! {
    fn sqlpr2, sqlpr2t, SQLNumberPrecV7(context; length: *const c_uint, precision: *mut c_int, scale: *mut c_int) {
        unsafe { SQLNumberPrecV6(context, length, precision, scale) }
    }
}

export! {
    fn sqlnul, sqlnult, SQLColumnNullCheck(_context; described: *const u16, code: *mut u16, is_nullable: *mut c_int) {
        unsafe {
            let described: u16 = described.as_ref().copied().unwrap_or(0);
            put(code, described & !NULLABLE);
            put(is_nullable, c_int::from(described & NULLABLE != 0));
        }
    }
}
