//! The built-in functions and operators. Each is declared once: its signatures, its implementation in Rust, and what
//! it becomes on PostgreSQL.
//!
//! What is lazy or structural (NVL, DECODE, CASE, comparisons, aggregates) is not here but in the typed tree.

mod arguments;
mod bytes;
mod conversions;
mod dates;
mod extremes;
mod json;
mod like;
mod numeric;
mod operators;
pub mod postgres;
mod regexp;
mod session;
mod signature;
mod substrings;
mod text;
mod timestamps;

#[cfg(test)]
mod tests;

use std::collections::HashMap;
use std::fmt;
use std::sync::LazyLock;

pub use postgres::{PgArg, PgCall};
pub use signature::{Mismatch, Signature};

use crate::context::Context;
use crate::error::{Error, Result};
use crate::types::{Family, Type};
use crate::value::{Small, Value, convert};
use signature::Overload;

pub type Eval = fn(&Context, &[Value]) -> Result<Value>;

/// The usual calls of a function, in a form that builds no value and cannot fail. `None` means any other call.
#[derive(Clone, Copy)]
pub enum Quick {
    /// Of one or two NUMBERs. A missing second one is zero.
    Numbers(fn(Small, Small) -> Option<Small>),
    Measure(fn(&str) -> usize),
    /// Of text, a position and perhaps a count.
    Part(fn(&str, i64, Option<i64>) -> Option<&str>),
}

pub struct Builtin {
    pub name: &'static str,
    /// Takes arguments of the families of one signature. Unless [`Builtin::sees_nulls`] is set, none is NULL.
    pub eval: Eval,
    pub purity: Purity,
    pub place: Place,
    /// Whether a NULL argument can give anything but NULL.
    pub sees_nulls: bool,
    pub quick: Option<Quick>,
    overloads: &'static [Overload],
    param_names: &'static [&'static str],
    /// Tells more about a text result than its family, from the types of the arguments.
    text_type: Option<fn(&[Type]) -> Type>,
}

/// What a result depends on besides the arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Purity {
    Pure,
    /// The [`Context`], which is steady within one SQL statement.
    Session,
    Volatile,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Anywhere,
    SqlOnly,
    PlsqlOnly,
}

const fn function(name: &'static str, eval: Eval, overloads: &'static [Overload]) -> Builtin {
    let (purity, place) = (Purity::Pure, Place::Anywhere);
    Builtin { name, eval, purity, place, sees_nulls: false, quick: None, overloads, param_names: &[], text_type: None }
}

impl Builtin {
    const fn session(self) -> Builtin {
        Builtin { purity: Purity::Session, ..self }
    }

    const fn volatile(self) -> Builtin {
        Builtin { purity: Purity::Volatile, ..self }
    }

    const fn sql_only(self) -> Builtin {
        Builtin { place: Place::SqlOnly, ..self }
    }

    const fn seeing_nulls(self) -> Builtin {
        Builtin { sees_nulls: true, ..self }
    }

    const fn quick(self, numbers: fn(Small, Small) -> Option<Small>) -> Builtin {
        self.quick_as(Quick::Numbers(numbers))
    }

    const fn quick_as(self, quick: Quick) -> Builtin {
        Builtin { quick: Some(quick), ..self }
    }

    const fn named(self, param_names: &'static [&'static str]) -> Builtin {
        Builtin { param_names, ..self }
    }

    const fn typed_by(self, text_type: fn(&[Type]) -> Type) -> Builtin {
        Builtin { text_type: Some(text_type), ..self }
    }

    pub fn reads_clock(&self) -> bool {
        matches!(self.name, "SYSDATE" | "SYSTIMESTAMP" | "CURRENT_DATE" | "CURRENT_TIMESTAMP" | "LOCALTIMESTAMP")
    }

    /// The names for named notation in PL/SQL. Most functions have none here.
    pub fn param_names(&self) -> &'static [&'static str] {
        self.param_names
    }

    #[inline]
    pub fn call(&self, context: &Context, args: &[Value]) -> Result<Value> {
        if !self.sees_nulls && args.iter().any(Value::is_null) {
            return Ok(Value::Null);
        }
        match (self.eval)(context, args) {
            Err(error) if error.number() == arguments::WRONG_TYPE => self.convert_and_call(context, args, error),
            result => result,
        }
    }

    /// Serves arguments whose types were not known when the call was checked.
    #[cold]
    fn convert_and_call(&self, context: &Context, args: &[Value], error: Error) -> Result<Value> {
        let types: Vec<Type> = args.iter().map(|arg: &Value| signature::general_type(arg.family())).collect();
        let params: Vec<Type> = self.resolve(&types).map_err(|_| error)?.params;
        let converted = args.iter().zip(&params).map(|(arg, param)| convert(arg, param.family(), context));
        (self.eval)(context, &converted.collect::<Result<Vec<Value>>>()?)
    }
}

impl fmt::Debug for Builtin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

impl PartialEq for Builtin {
    fn eq(&self, other: &Builtin) -> bool {
        self.name == other.name
    }
}

pub fn all() -> impl Iterator<Item = &'static Builtin> {
    let groups: [&'static [Builtin]; 13] = [
        bytes::FUNCTIONS,
        conversions::FUNCTIONS,
        dates::FUNCTIONS,
        extremes::FUNCTIONS,
        json::FUNCTIONS,
        like::FUNCTIONS,
        numeric::FUNCTIONS,
        operators::FUNCTIONS,
        regexp::FUNCTIONS,
        session::FUNCTIONS,
        substrings::FUNCTIONS,
        text::FUNCTIONS,
        timestamps::FUNCTIONS,
    ];
    groups.into_iter().flatten()
}

/// `name` is in upper case.
pub fn find(name: &str) -> Option<&'static Builtin> {
    static BY_NAME: LazyLock<HashMap<&str, &Builtin>> = LazyLock::new(|| all().map(|each| (each.name, each)).collect());
    BY_NAME.get(name).copied()
}

/// One of `+`, `-`, `*`, `/`, `**` and `||`, if it applies to these types.
pub fn operator(symbol: &str, left: &Type, right: &Type) -> Option<(&'static Builtin, Signature)> {
    let builtin: &Builtin = find(symbol)?;
    Some((builtin, builtin.resolve(&[left.clone(), right.clone()]).ok()?))
}

pub fn negation(operand: &Type) -> Option<(&'static Builtin, Signature)> {
    let builtin: &Builtin = find("unary -")?;
    Some((builtin, builtin.resolve(std::slice::from_ref(operand)).ok()?))
}

/// The implicit conversion as a function of one argument, if Oracle has one.
pub fn conversion(from: &Type, to: Family) -> Option<&'static Builtin> {
    signature::cost(from.family(), to)?;
    find(match to {
        Family::Number => "as number",
        Family::Float => "as float",
        Family::Double => "as double",
        Family::Text => "as text",
        Family::Raw => "as raw",
        Family::Date => "as date",
        Family::Timestamp => "as timestamp",
        Family::TimestampTz => "as zoned timestamp",
        Family::IntervalYm => "as year interval",
        Family::IntervalDs => "as day interval",
        _ => return None,
    })
}
