//! Fits values to declared types, as [`crate::value::constrain`] does.

use super::template::can_repeat;
use super::{HELPER_STEM, byte_length, encoding_name, quote, raise};
use crate::context::Context;
use crate::types::{Length, Type};

/// A value of the type `from`, which is of the column's family, as the column stores it.
pub fn fit_column(
    sql: &str,
    from: &Type,
    column: &Type,
    column_name: &str,
    context: &Context,
    helpers: &str,
) -> String {
    let (Type::Char(Some(length)) | Type::Varchar(Some(length))) = *column else {
        return match *column {
            Type::Raw(Some(maximum)) if from != column => {
                let message: String = format!("the value is too long for {column_name}, which holds {maximum} bytes");
                format!("{helpers}{HELPER_STEM}fit_raw({sql}, {maximum}, {})", quote(&message))
            }
            _ => fit_number_or_time(sql, from, column),
        };
    };
    let (maximum, padded): (u32, bool) = (length.count(), matches!(column, Type::Char(_)));
    let surely_fits: bool = match (from, length) {
        (Type::Char(Some(own)) | Type::Varchar(Some(own)), Length::Chars(_)) => own.count() <= maximum,
        (Type::Char(Some(Length::Bytes(own))) | Type::Varchar(Some(Length::Bytes(own))), _) => *own <= maximum,
        _ => false,
    };
    if from == column || (surely_fits && !padded) {
        return sql.to_owned();
    }
    let message: String = format!("the value is too long for {column_name}, which holds {maximum}");
    if !can_repeat(sql) {
        return format!(
            "{helpers}{HELPER_STEM}fit_text({sql}, {maximum}, {}, {padded}, {})",
            unit(length, context),
            quote(&message)
        );
    }
    let size: String = if let Length::Bytes(_) = length { byte_length(sql, context) } else { format!("length({sql})") };
    let value: String = if padded { format!("{sql} || repeat(' ', {maximum} - {size})") } else { sql.to_owned() };
    format!("(CASE WHEN {size} > {maximum} THEN {}::text ELSE {value} END)", raise(12899, &message, sql))
}

/// The encoding whose bytes a length counts, or NULL for characters.
fn unit(length: Length, context: &Context) -> &'static str {
    if let Length::Bytes(_) = length { encoding_name(context.charset) } else { "NULL" }
}

/// A number that is too wide fails with the server's own error, which is ORA-01438.
fn fit_number_or_time(sql: &str, from: &Type, to: &Type) -> String {
    match *to {
        _ if from == to => sql.to_owned(),
        Type::Number(Some((precision, scale))) if scale < 0 => {
            format!("round({sql}, {scale})::numeric({})", i32::from(precision) - i32::from(scale))
        }
        // Before version 15 the scale cannot be above the precision.
        Type::Number(Some((precision, scale))) if scale.cast_unsigned() > precision => {
            format!("((round({sql}, {scale}) * 1e{scale})::numeric({precision}) * 1e-{scale})")
        }
        Type::Number(Some((precision, scale))) => format!("{sql}::numeric({precision}, {scale})"),
        Type::Integer(..) => format!("{sql}::int::numeric"),
        Type::Timestamp(digits @ ..6) => format!("{sql}::timestamp({digits})"),
        Type::TimestampTz(digits @ ..6) => format!("{sql}::timestamptz({digits})"),
        Type::IntervalDs(_, digits @ ..6) => format!("{sql}::interval({digits})"),
        _ => sql.to_owned(),
    }
}

/// CAST of a value that is already of the family of `to`. Text that is too long is cut.
pub fn cast(sql: &str, from: &Type, to: &Type, context: &Context, helpers: &str) -> String {
    let padded: bool = matches!(to, Type::Char(_));
    match *to {
        _ if from == to => sql.to_owned(),
        Type::Char(Some(Length::Chars(count))) => format!("rpad({sql}, {count})"),
        Type::Varchar(Some(Length::Chars(count))) => format!("left({sql}, {count})"),
        Type::Char(Some(length)) | Type::Varchar(Some(length)) => {
            format!(
                "{helpers}{HELPER_STEM}fit_text({sql}, {}, {}, {padded}, NULL)",
                length.count(),
                unit(length, context)
            )
        }
        Type::Raw(Some(count)) => format!("substr({sql}, 1, {count})"),
        _ => fit_number_or_time(sql, from, to),
    }
}
