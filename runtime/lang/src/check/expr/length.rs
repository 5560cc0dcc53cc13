//! How long the result of a text function can be, where a constant argument tells. DESCRIBE shows it to programs,
//! which size their buffers and their output by it.

use crate::format::date::DateMask;
use crate::format::number::NumberMask;
use crate::tree::Expr;
use crate::types::{Length, Type};
use crate::value::Value;

/// In SQL, a number with no mask takes scientific notation past this.
const LONGEST_NUMBER: u32 = 40;

/// The most that SQL's text holds.
const LONGEST_TEXT: usize = 4000;

pub(super) fn of_call(name: &str, arguments: &[Expr]) -> Option<Length> {
    let fitting = |count: usize| (1..=LONGEST_TEXT).contains(&count).then_some(count as u32);
    // Each character may be as wide as any.
    let bytes_for = |count: &Expr| {
        let characters: u16 = count.as_constant()?.as_number()?.to_i64()?.try_into().ok()?;
        fitting(usize::from(characters) * char::MAX.len_utf8())
    };
    match (name, arguments) {
        ("TO_CHAR", [Expr { ty: Type::Number(_), .. }]) => Some(Length::Bytes(LONGEST_NUMBER)),
        ("TO_CHAR", [value, mask]) => {
            let mask: &str = mask.as_constant().and_then(Value::as_text)?;
            let bytes: usize = match value.ty {
                Type::Date | Type::Timestamp(_) | Type::TimestampTz(_) => DateMask::get(mask).ok()?.longest()?,
                Type::Number(_) => NumberMask::get(mask).ok()?.longest()?,
                _ => return None,
            };
            fitting(bytes).map(Length::Bytes)
        }
        ("LPAD" | "RPAD", [_, width, ..]) => bytes_for(width).map(Length::Bytes),
        ("SUBSTR", [text, _, count]) => match (&text.ty, bytes_for(count)?) {
            (Type::Char(Some(own)) | Type::Varchar(Some(own)), bytes) if own.count() <= bytes => None,
            (_, bytes) => Some(Length::Bytes(bytes)),
        },
        _ => None,
    }
}
