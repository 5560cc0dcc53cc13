//! The scalar functions that lowered SQL calls. CHECK constraints and indexes store their names.
//!
//! | Function | Gives |
//! |---|---|
//! | `oracle('NAME:letters', ...)`, `oracle_volatile` | A built-in, with a letter for each argument's family |
//! | `oracle_call(routine, 'letters', ...)` | A stored function, which the engine runs |
//! | `oracle_number(x)`, `oracle_integer(x)` | An integer as a NUMBER, and the reverse |
//! | `oracle_fit(x, 'letter' || type, column)` | A value as a column of that type, given as JSON, holds it |
//! | `oracle_cast` | The same, but what is too long is cut |
//! | `oracle_raise(number, message)` | An error |

use std::sync::Arc;

use endexec_lang::builtins::{self, Builtin};
use endexec_lang::context::Context;
use endexec_lang::error::{Error, Result};
use endexec_lang::types::{Family, Type};
use endexec_lang::value::{Value, constrain, cut};
use rusqlite::Connection;
use rusqlite::functions::{Context as Call, FunctionFlags};

use super::codec::{Stored, decode};
use super::errors::{Classify, raise};
use super::ffi::{Scope, with_scope};
use crate::db::failure::{internal, misfit_error};
use crate::db::physical::letter_family;

pub fn register(connection: &Connection) -> rusqlite::Result<()> {
    let steady = FunctionFlags::SQLITE_UTF8 | FunctionFlags::SQLITE_DETERMINISTIC;
    let add = |name: &str, count: i32, flags: FunctionFlags, function: fn(&Call) -> Result<Value>| {
        connection.create_scalar_function(name, count, flags, move |call: &mut Call| {
            function(call).map(Stored).map_err(raise)
        })
    };
    add("oracle", -1, steady, builtin)?;
    add("oracle_volatile", -1, FunctionFlags::SQLITE_UTF8, builtin)?;
    add("oracle_call", -1, FunctionFlags::SQLITE_UTF8 | FunctionFlags::SQLITE_DIRECTONLY, stored_function)?;
    add("oracle_number", 1, steady, |call| decode(call.get_raw(0), Family::Number))?;
    add("oracle_fit", 3, steady, |call| fit(call, false))?;
    add("oracle_cast", 3, steady, |call| fit(call, true))?;
    add("oracle_raise", 2, FunctionFlags::SQLITE_UTF8, |call| {
        Err(Error::new(integer(call, 0)?.unwrap_or(600) as u32, call.get_raw(1).as_str().unwrap_or_default()))
    })?;
    connection
        .create_scalar_function("oracle_integer", 1, steady, |call: &mut Call| integer(call, 0).map_err(raise))?;
    super::aggregates::register(connection)
}

fn integer(call: &Call, index: usize) -> Result<Option<i64>> {
    let value: Value = decode(call.get_raw(index), Family::Number)?;
    Ok(value
        .as_number()
        .map(|number| number.trunc(0).to_i64().unwrap_or(if number.is_negative() { -i64::MAX } else { i64::MAX })))
}

/// Reads a constant argument once for each run of a statement.
#[inline]
fn constant<T: Send + Sync + 'static>(
    call: &Call,
    index: usize,
    read: impl FnOnce(&str) -> Option<T>,
) -> Result<Arc<T>> {
    if let Some(known) = call.get_aux(index as i32).classify()? {
        return Ok(known);
    }
    let text: &str = if index < call.len() { call.get_raw(index).as_str().unwrap_or_default() } else { "" };
    call.set_aux(index as i32, read(text).ok_or_else(|| internal(format_args!("cannot read '{text}' in lowered SQL")))?)
        .classify()
}

#[inline]
fn with_context<R>(work: impl FnOnce(&Context) -> R) -> R {
    with_scope(|scope| match scope {
        Some(Scope::Host(host)) => work(host.context()),
        Some(Scope::Settings(context)) => work(context),
        None => work(&Context::default()),
    })
}

/// The arguments from `first` on.
fn arguments(call: &Call, first: usize, families: &[Family]) -> Result<Vec<Value>> {
    (first..call.len()).zip(families).map(|(index, &family)| decode(call.get_raw(index), family)).collect()
}

fn builtin(call: &Call) -> Result<Value> {
    let known: Arc<(&Builtin, Vec<Family>)> = constant(call, 0, |text| {
        let (name, letters) = text.rsplit_once(':')?;
        Some((builtins::find(name)?, letters.chars().map(letter_family).collect()))
            .filter(|_| letters.len() + 1 == call.len())
    })?;
    let (builtin, families) = &*known;
    let run = |args: &[Value]| with_context(|context| builtin.call(context, args));
    // Most calls have few arguments, which then need no allocation.
    match **families {
        [only] => run(&[decode(call.get_raw(1), only)?]),
        [first, second] => run(&[decode(call.get_raw(1), first)?, decode(call.get_raw(2), second)?]),
        _ => run(&arguments(call, 1, families)?),
    }
}

fn stored_function(call: &Call) -> Result<Value> {
    let families: Arc<Vec<Family>> = constant(call, 1, |letters| Some(letters.chars().map(letter_family).collect()))?;
    let (routine, arguments) = (integer(call, 0)?.unwrap_or_default() as usize, arguments(call, 2, &families)?);
    with_scope(|scope| match scope {
        Some(Scope::Host(host)) => host.call(routine, arguments),
        _ => Err(internal("a stored function was called where none can run")),
    })
}

fn fit(call: &Call, cuts: bool) -> Result<Value> {
    let known: Arc<(Family, Type)> = constant(call, 1, |text| {
        Some((letter_family(text.chars().next()?), serde_json::from_str(text.get(1..)?).ok()?))
    })?;
    let value: Value = decode(call.get_raw(0), known.0)?;
    with_context(|context| constrain(if cuts { cut(value, &known.1, context) } else { value }, &known.1, context))
        .map_err(|misfit| misfit_error(misfit, call.get_raw(2).as_str().unwrap_or_default()))
}
