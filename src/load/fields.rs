//! Turns the text of a field into a value of its column. What could mean two things is refused.

use endexec_lang::catalog::{Column, Table};
use endexec_lang::context::Context;
use endexec_lang::error::{Error, Result};
use endexec_lang::format::date::DateMask;
use endexec_lang::types::Family;
use endexec_lang::value::{Value, constrain, convert};
use endexec_runtime::db::failure::misfit_error;

use super::Dialect;

pub struct Reader<'a> {
    dialect: &'a Dialect,
    context: Context,
}

/// The masks for text that starts with its year, as ISO 8601 has it, and for text that names its month.
fn plain_mask(text: &str) -> Option<&'static str> {
    let digits: usize = text.bytes().take_while(u8::is_ascii_digit).count();
    let next = |skipped: usize| text.as_bytes().get(digits + skipped);
    match digits {
        4 if next(0).is_some_and(u8::is_ascii_punctuation) && text.contains('T') => {
            Some("YYYY-MM-DD\"T\"HH24:MI:SS.FF")
        }
        4 if next(0).is_some_and(u8::is_ascii_punctuation) => Some("YYYY-MM-DD HH24:MI:SS.FF"),
        8 | 14 if matches!(&text[..2], "19" | "20") && text[4..6] <= *"12" => Some("YYYYMMDDHH24MISS"),
        1 | 2 if next(1).is_some_and(u8::is_ascii_alphabetic) && text.ends_with(['M', 'm']) => {
            Some("DD-MON-RR HH:MI:SS.FF AM")
        }
        1 | 2 if next(1).is_some_and(u8::is_ascii_alphabetic) => Some("DD-MON-RR HH24:MI:SS.FF"),
        _ => None,
    }
}

impl<'a> Reader<'a> {
    pub fn new(dialect: &'a Dialect, session: &Context) -> Reader<'a> {
        let mut context: Context = Context { in_sql: true, ..session.clone() };
        context.numeric.decimal = if dialect.decimal_comma { ',' } else { '.' };
        Reader { dialect, context }
    }

    pub fn read(&self, text: &str, table: &Table, column: &Column) -> Result<Value, String> {
        let family: Family = column.ty.family();
        let value: Result<Value> = match family {
            Family::Text => Ok(Value::text(text)),
            _ if text.trim().is_empty() => Ok(Value::Null),
            Family::Date | Family::Timestamp | Family::TimestampTz => self.time(text.trim(), family),
            _ => convert(&Value::text(text.trim()), family, &self.context),
        };
        let value: Value = value.map_err(|error: Error| {
            let shown: String = text.chars().take(60).collect();
            format!(
                "{error}\nThe column is {}, and the field is \"{shown}\".{}",
                column.name,
                self.advice(text, family)
            )
        })?;
        constrain(value, &column.ty, &self.context)
            .map_err(|misfit| misfit_error(misfit, &table.column_label(column)).to_string())
    }

    fn advice(&self, text: &str, family: Family) -> &'static str {
        match family {
            Family::Date | Family::Timestamp | Family::TimestampTz if self.mask(family).is_none() => {
                " Give the mask of the file's dates, as in --date-format DD/MM/YYYY."
            }
            Family::Number | Family::Float | Family::Double if text.contains(',') && !self.dialect.decimal_comma => {
                " If its comma is the decimal mark, use --decimal-comma."
            }
            _ => "",
        }
    }

    fn mask(&self, family: Family) -> Option<&str> {
        let own: Option<&String> = self.dialect.timestamp_format.as_ref().filter(|_| family != Family::Date);
        own.or(self.dialect.date_format.as_ref()).map(String::as_str)
    }

    fn time(&self, text: &str, family: Family) -> Result<Value> {
        let read = |mask: &str, text: &str| -> Result<Value> {
            let wide: Family = if family == Family::Date { Family::Timestamp } else { family };
            convert(&DateMask::get(mask)?.read(text, wide, &self.context)?, family, &self.context)
        };
        if let Some(mask) = self.mask(family) {
            return read(mask, text);
        }
        let session: &str = self.context.format_for(family);
        let is_chosen: bool = session != Context::default().format_for(family);
        match plain_mask(text) {
            _ if is_chosen && let Ok(value) = read(session, text) => Ok(value),
            Some(mask) if family == Family::TimestampTz => {
                let zoned: String = text.strip_suffix('Z').map_or(text.into(), |local: &str| format!("{local}+00:00"));
                read(&format!("{mask} TZR"), &zoned).or_else(|error: Error| read(session, text).map_err(|_| error))
            }
            Some(mask) => read(mask, text),
            None => {
                Err(Error::new(1861, "the date is ambiguous: it does not show which part is the day, month and year"))
            }
        }
    }
}
