//! The aggregates that SQLite lacks or computes inexactly. Each works over a window too.

use std::collections::VecDeque;
use std::marker::PhantomData;
use std::panic::{RefUnwindSafe, UnwindSafe};

use endexec_lang::error::{Error, Result};
use endexec_lang::types::Family;
use endexec_lang::value::{Number, Total, Value};
use rusqlite::Connection;
use rusqlite::functions::{Aggregate, Context as Call, FunctionFlags, WindowAggregate};
use rusqlite::types::{ToSql, ValueRef};

use super::codec::{Stored, decode};
use super::errors::raise;
use crate::db::failure::Failure;

pub fn register(connection: &Connection) -> rusqlite::Result<()> {
    let flags = FunctionFlags::SQLITE_UTF8 | FunctionFlags::SQLITE_DETERMINISTIC;
    connection.create_window_function("oracle_sum", 1, flags, Window::<Sum>(PhantomData))?;
    connection.create_window_function("oracle_percentile", 2, flags, Window::<Percentile>(PhantomData))?;
    connection.create_window_function("oracle_nth_known", 2, flags, Window::<NthKnown>(PhantomData))?;
    connection.create_window_function("oracle_single", 1, flags, Window::<Single>(PhantomData))
}

/// The state of an aggregate. Rows leave a window in the order in which they came.
trait State: Default + Send + UnwindSafe + RefUnwindSafe + 'static {
    type Output: ToSql;
    fn add(&mut self, call: &Call) -> Result<()>;
    fn remove(&mut self, call: &Call) -> Result<()>;
    fn output(&self) -> Result<Self::Output>;
}

struct Window<S>(PhantomData<S>);

impl<S: State> Aggregate<S, S::Output> for Window<S> {
    fn init(&self, _: &mut Call) -> rusqlite::Result<S> {
        Ok(S::default())
    }

    fn step(&self, call: &mut Call, state: &mut S) -> rusqlite::Result<()> {
        state.add(call).map_err(raise)
    }

    fn finalize(&self, _: &mut Call, state: Option<S>) -> rusqlite::Result<S::Output> {
        state.unwrap_or_default().output().map_err(raise)
    }
}

impl<S: State> WindowAggregate<S, S::Output> for Window<S> {
    fn value(&self, state: Option<&mut S>) -> rusqlite::Result<S::Output> {
        state.map_or_else(|| S::default().output(), |state| state.output()).map_err(raise)
    }

    fn inverse(&self, call: &mut Call, state: &mut S) -> rusqlite::Result<()> {
        state.remove(call).map_err(raise)
    }
}

#[inline]
fn number(call: &Call, index: usize) -> Result<Option<Number>> {
    Ok(if let Value::Number(number) = decode(call.get_raw(index), Family::Number)? { Some(number) } else { None })
}

#[derive(Default)]
struct Sum {
    total: Total,
    count: u64,
}

impl State for Sum {
    type Output = Stored;

    fn add(&mut self, call: &Call) -> Result<()> {
        if let Some(number) = number(call, 0)? {
            self.total.add(&number);
            self.count += 1;
        }
        Ok(())
    }

    fn remove(&mut self, call: &Call) -> Result<()> {
        if let Some(number) = number(call, 0)? {
            self.total.add(&number.neg());
            self.count -= 1;
        }
        Ok(())
    }

    fn output(&self) -> Result<Stored> {
        Ok(Stored(if self.count == 0 { Value::Null } else { self.total.value()?.into() }))
    }
}

/// PERCENTILE_CONT.
#[derive(Default)]
struct Percentile {
    values: VecDeque<Number>,
    fraction: Option<Number>,
}

impl State for Percentile {
    type Output = Stored;

    fn add(&mut self, call: &Call) -> Result<()> {
        self.fraction = number(call, 1)?;
        if self.fraction.as_ref().is_some_and(|fraction| fraction.is_negative() || *fraction > Number::ONE) {
            return Err(Error::new(30496, "a percentile must be from 0 to 1"));
        }
        self.values.extend(number(call, 0)?);
        Ok(())
    }

    fn remove(&mut self, call: &Call) -> Result<()> {
        if call.get_raw(0) != ValueRef::Null {
            self.values.pop_front();
        }
        Ok(())
    }

    fn output(&self) -> Result<Stored> {
        let (Some(fraction), Some(last)) = (&self.fraction, self.values.len().checked_sub(1)) else {
            return Ok(Stored(Value::Null));
        };
        let mut sorted: Vec<&Number> = self.values.iter().collect();
        sorted.sort_unstable();
        let position: Number = fraction.mul(&(last as u64).into())?;
        let below = position.trunc(0).to_i64().unwrap_or_default() as usize;
        let step: Number = sorted[last.min(below + 1)].sub(sorted[below])?;
        Ok(Stored(sorted[below].add(&step.mul(&position.sub(&position.trunc(0))?)?)?.into()))
    }
}

/// The value of a scalar subquery, of which SQLite would take the first row and ignore the rest.
#[derive(Default)]
struct Single(Option<rusqlite::types::Value>);

impl State for Single {
    type Output = Option<rusqlite::types::Value>;

    fn add(&mut self, call: &Call) -> Result<()> {
        let value: rusqlite::types::Value = call.get(0).map_err(|error| Failure::Damaged.because(error))?;
        self.0.replace(value).map_or(Ok(()), |_| Err(Failure::TooManyRows.error()))
    }

    fn remove(&mut self, _: &Call) -> Result<()> {
        self.0 = None;
        Ok(())
    }

    fn output(&self) -> Result<Self::Output> {
        Ok(self.0.clone())
    }
}

/// The value at a position among those that are not NULL. A negative position counts from the end.
#[derive(Default)]
struct NthKnown {
    values: VecDeque<rusqlite::types::Value>,
    position: i64,
}

impl State for NthKnown {
    type Output = Option<rusqlite::types::Value>;

    fn add(&mut self, call: &Call) -> Result<()> {
        self.position = call.get_raw(1).as_i64().unwrap_or(0);
        if call.get_raw(0) != ValueRef::Null {
            self.values.push_back(call.get(0).map_err(|error| Failure::Damaged.because(error))?);
        }
        Ok(())
    }

    fn remove(&mut self, call: &Call) -> Result<()> {
        if call.get_raw(0) != ValueRef::Null {
            self.values.pop_front();
        }
        Ok(())
    }

    fn output(&self) -> Result<Self::Output> {
        let index: i64 = if self.position < 0 { self.values.len() as i64 + self.position } else { self.position - 1 };
        Ok(usize::try_from(index).ok().and_then(|index: usize| self.values.get(index).cloned()))
    }
}
