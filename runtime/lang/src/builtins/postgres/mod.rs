//! What built-ins become on PostgreSQL.
//!
//! Each argument arrives as SQL of the canonical type of its family (see [`type_name`]), with text never empty, and
//! the result is the same. Common functions are plain SQL, which any role can run. The others call the functions of
//! [`helper_script`]. A failure has `ORA-nnnnn: ` in the server's message.

pub(super) mod conversions;
pub(super) mod date_unit;
mod fit;
mod helpers;
mod masks;
pub(super) mod regexp;
pub(super) mod shortcuts;
mod template;

pub use fit::{cast, fit_column};
pub use helpers::{HELPER_STEM, helper_script};

use super::Builtin;
use crate::context::{Charset, Context};
use crate::error::{Error, Result};
use crate::types::{Family, Type};
use crate::value::{Value, Zone};

/// What the names of the functions that stored code becomes start with.
pub const CODE_STEM: &str = "endexec$code";

/// Stands for the start of such a name until that is known. No text on PostgreSQL holds it.
pub const UNNAMED_CODE: &str = "\0";

#[derive(Clone, Debug)]
pub struct PgArg {
    /// In parentheses, unless it is a name, a literal or a call.
    pub sql: String,
    pub ty: Type,
    pub constant: Option<Value>,
}

#[derive(Clone, Copy)]
pub struct PgCall<'a> {
    pub args: &'a [PgArg],
    pub context: &'a Context,
    /// The schema of the helper functions, as `pg_temp.`.
    pub helpers: &'a str,
}

pub(super) type Build = fn(&PgCall) -> Result<String>;
pub(super) type Shortcut = fn(&PgCall) -> Option<String>;

#[derive(Clone, Copy)]
pub(super) enum Form {
    /// See [`template`] for the notation.
    Template(&'static str),
    Built(Build),
    Refused,
}

impl Builtin {
    /// The call as an expression that can stand as an operand.
    pub fn postgres(&self, call: &PgCall) -> Result<String> {
        let types: Vec<Type> = call.args.iter().map(|arg: &PgArg| arg.ty.clone()).collect();
        let refusal = || {
            let types: Vec<String> = types.iter().map(|ty| ty.unconstrained().to_string()).collect();
            Error::unsupported(format_args!("{}({}) over columns on PostgreSQL", self.name, types.join(", ")))
        };
        let overload = self.choose(&types).map_err(|_| refusal())?;
        if !self.sees_nulls && call.args.iter().any(|arg| arg.ty == Type::Null || arg.constant == Some(Value::Null)) {
            return Ok(format!("NULL::{}", type_name(overload.returns.family())));
        }
        let sql: String = match (overload.shortcut.and_then(|shortcut| shortcut(call)), overload.form) {
            (Some(sql), _) => sql,
            (None, Form::Template(text)) if template::repeats_costly_argument(text, call) => {
                helpers::call(self, overload, text, call)
            }
            (None, Form::Template(text)) => call.fill(text),
            (None, Form::Built(build)) => build(call)?,
            (None, Form::Refused) => return Err(refusal()),
        };
        let given = |part: &str| call.args.iter().map(|arg: &PgArg| arg.sql.matches(part).count()).sum::<usize>();
        let is_repeated =
            |arg: &PgArg| template::has_effects(&arg.sql) && sql.matches(&arg.sql).count() > given(&arg.sql);
        if call.args.iter().any(is_repeated) {
            return Err(Error::unsupported(format_args!(
                "this {} of a stored function or a sequence on PostgreSQL",
                self.name
            )));
        }
        Ok(operand(sql))
    }
}

impl PgCall<'_> {
    pub(super) fn sql(&self, index: usize) -> &str {
        self.args.get(index).map_or("NULL", |arg| &arg.sql)
    }

    fn constant(&self, index: usize) -> Option<&Value> {
        self.args.get(index)?.constant.as_ref()
    }

    fn constant_text(&self, index: usize) -> Option<&str> {
        self.constant(index)?.as_text()
    }

    fn constant_whole(&self, index: usize) -> Option<i32> {
        self.constant(index)?.as_number()?.trunc(0).to_i64()?.try_into().ok()
    }

    /// The text of an argument that is constant or left out. `None` if it is known only when the statement runs.
    fn known_text<'a>(&'a self, index: usize, default: &'a str) -> Option<&'a str> {
        if index < self.args.len() { self.constant_text(index) } else { Some(default) }
    }

    fn known_whole(&self, index: usize, default: i32) -> Option<i32> {
        if index < self.args.len() { self.constant_whole(index) } else { Some(default) }
    }
}

/// Puts parentheses around anything but a single call.
fn operand(sql: String) -> String {
    let is_name = |name: &str| name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_.".contains(&byte));
    match sql.split_once('(') {
        Some((name, rest)) if is_name(name) && template::closing(rest, b'(', b')') + 1 == rest.len() => sql,
        _ => format!("({sql})"),
    }
}

/// The canonical type of a family.
pub fn type_name(family: Family) -> &'static str {
    match family {
        Family::Boolean => "boolean",
        Family::Number => "numeric",
        Family::Float => "real",
        Family::Double => "float8",
        Family::Raw => "bytea",
        Family::Date | Family::Timestamp => "timestamp",
        Family::TimestampTz => "timestamptz",
        Family::IntervalYm | Family::IntervalDs => "interval",
        _ => "text",
    }
}

/// Rounds to 38 significant digits. Going through text is the one way that names its argument only once.
pub fn round38(sql: &str) -> String {
    format!("trim_scale(to_char({sql}, '9.9999999999999999999999999999999999999EEEE')::numeric)")
}

/// A string literal. The session has `standard_conforming_strings` on.
pub fn quote(text: &str) -> String {
    format!("'{}'", text.replace('\'', "''"))
}

/// An integer expression that fails with an ORA error, unless `witness` is NULL.
///
/// It must depend on a value of the row, or the planner would evaluate it whether or not it is reached.
pub fn raise(number: u32, message: &str, witness: &str) -> String {
    format!("({} || left(({witness})::text, 0))::int", quote(&format!("ORA-{number:05}: {message}")))
}

/// The length of text in the database's character set.
pub(super) fn byte_length(sql: &str, context: &Context) -> String {
    match context.charset {
        Charset::Utf8 => format!("octet_length({sql})"),
        charset if charset.is_single_byte() => format!("length({sql})"),
        Charset::ShiftJis => format!(r"length(regexp_replace({sql}, '[^\x01-\x7F\uFF61-\uFF9F]', '..', 'g'))"),
        _ => format!(r"length(regexp_replace({sql}, '[^\x01-\x7F]', '..', 'g'))"),
    }
}

fn encoding_name(charset: Charset) -> &'static str {
    match charset {
        Charset::Utf8 => "'UTF8'",
        Charset::Latin1 => "'LATIN1'",
        Charset::Latin9 => "'LATIN9'",
        Charset::Windows1252 => "'WIN1252'",
        Charset::EucKr => "'UHC'",
        Charset::Gbk => "'GBK'",
        Charset::ShiftJis => "'SJIS'",
    }
}

/// What follows AT TIME ZONE. An offset given as text would have POSIX's sign, which is the opposite of SQL's.
fn zone(zone: Zone) -> String {
    format!("{}{}", if zone.fixed_minutes().is_some() { "interval " } else { "" }, quote(&zone.to_string()))
}
