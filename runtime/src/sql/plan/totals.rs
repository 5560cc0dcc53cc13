//! Aggregates in RETURNING. The statement returns their arguments, and the engine adds them up.

use std::cmp::Ordering;

use endexec_lang::error::{Error, Result};
use endexec_lang::tree::{AggregateFunction, Dml, Expr, ExprKind};
use endexec_lang::types::Family;
use endexec_lang::value::{Total, Value};

use super::Projection;

#[derive(Debug)]
pub struct Totals {
    /// One for each value that the statement returns for a row.
    functions: Vec<AggregateFunction>,
    /// Over their results.
    pub projection: Projection,
}

impl Totals {
    /// Also gives the statement that returns the arguments. None if RETURNING has no aggregates.
    pub(super) fn of(dml: &Dml) -> Result<Option<(Totals, Dml)>> {
        if !dml.returning.iter().any(|value: &Expr| value.any(&mut Expr::is_group_function)) {
            return Ok(None);
        }
        let (projection, columns): (Projection, Vec<Expr>) = Projection::of(&dml.returning, &[]);
        let part = |column: Expr| match column.kind {
            ExprKind::Aggregate(mut call)
                if call.function != AggregateFunction::Sum || column.ty.family() == Family::Number =>
            {
                Ok((call.function, call.arguments.pop().unwrap_or(Expr::integer(1, column.span))))
            }
            _ => Err(Error::unsupported("subqueries beside aggregates, and sums of binary floats, in RETURNING")),
        };
        let (functions, returning) = columns.into_iter().map(part).collect::<Result<_>>()?;
        Ok(Some((Totals { functions, projection }, Dml { returning, ..dml.clone() })))
    }

    /// The result of each aggregate over the rows that were returned.
    pub fn over(&self, rows: &[Value]) -> Result<Vec<Value>> {
        let result = |(at, function): (usize, &AggregateFunction)| {
            let mut known =
                rows.iter().skip(at).step_by(self.functions.len()).filter(|value| !value.is_null()).peekable();
            let order = |a: &&Value, b: &&Value| a.compare(b, false).unwrap_or(Ordering::Equal);
            Ok(match function {
                AggregateFunction::Count => (known.count() as i64).into(),
                AggregateFunction::Min => known.min_by(order).cloned().unwrap_or_default(),
                AggregateFunction::Max => known.max_by(order).cloned().unwrap_or_default(),
                _ if known.peek().is_none() => Value::Null,
                _ => {
                    let mut total: Total = Total::default();
                    known.filter_map(Value::as_number).for_each(|number| total.add(number));
                    total.value()?.into()
                }
            })
        };
        self.functions.iter().enumerate().map(result).collect()
    }
}
