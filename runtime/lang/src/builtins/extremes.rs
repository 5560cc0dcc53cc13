//! GREATEST and LEAST, which are NULL if any argument is.

use std::cmp::Ordering;

use super::arguments::wrong_type;
use super::postgres::shortcuts::extreme;
use super::signature::{DATE, DAYS, DOUBLE, FLOAT, NUMBER, RAW, TEXT, TIMESTAMP, YEARS, ZONED, takes};
use super::{Builtin, function};
use crate::error::Result;
use crate::value::Value;

macro_rules! for_each_type {
    ($name:literal: $($ty:ident),*) => {
        &[$(takes(&[$ty], $ty).repeating().built(|call| Ok(extreme(call, $name)))),*]
    };
    ($name:literal) => {
        for_each_type!($name: NUMBER, FLOAT, DOUBLE, TEXT, RAW, DATE, TIMESTAMP, ZONED, YEARS, DAYS)
    };
}

pub(super) static FUNCTIONS: &[Builtin] = &[
    function("GREATEST", |_, args| pick(args, Ordering::Greater), for_each_type!("greatest")),
    function("LEAST", |_, args| pick(args, Ordering::Less), for_each_type!("least")),
];

fn pick(args: &[Value], wanted: Ordering) -> Result<Value> {
    let mut best: &Value = args.first().ok_or_else(wrong_type)?;
    for other in &args[1..] {
        if other.compare(best, false).ok_or_else(wrong_type)? == wanted {
            best = other;
        }
    }
    Ok(best.clone())
}
