//! Nested tables as multisets.

use std::cmp::Ordering;
use std::sync::Arc;

use endexec_lang::error::Result;
use endexec_lang::tree::{Expr, MultisetOperator};
use endexec_lang::value::{Collection, Value};

use crate::engine::Engine;

/// An order in which NULL equals NULL.
fn order(a: &Value, b: &Value) -> Ordering {
    a.compare(b, false).unwrap_or_else(|| a.is_null().cmp(&b.is_null()))
}

/// Each distinct element, in order, with how often it is there.
struct Counts(Vec<(Value, usize)>);

impl Counts {
    fn of(values: &[Value]) -> Counts {
        let mut sorted: Vec<Value> = values.to_vec();
        sorted.sort_by(order);
        Counts(
            sorted.chunk_by(|a, b| order(a, b).is_eq()).map(|same: &[Value]| (same[0].clone(), same.len())).collect(),
        )
    }

    /// Takes one of the value away, or all, and says whether there was one.
    fn take(&mut self, value: &Value, all: bool) -> bool {
        let Ok(at) = self.0.binary_search_by(|(known, _)| order(known, value)) else { return false };
        let count: usize = self.0[at].1;
        self.0[at].1 = if all { 0 } else { count.saturating_sub(1) };
        count > 0
    }
}

/// Whether each element of `part` has its own equal in `whole`. NULLs may be equal to anything.
fn contains(whole: &[Value], part: &[Value]) -> Value {
    let nulls = |values: &[Value]| values.iter().filter(|value: &&Value| value.is_null()).count();
    let mut counts: Counts = Counts::of(whole);
    let unmatched: usize = part.iter().filter(|value: &&Value| !value.is_null() && !counts.take(value, false)).count();
    match unmatched + nulls(part) {
        0 => true.into(),
        _ if part.len() > whole.len() || unmatched > nulls(whole) => false.into(),
        _ => Value::Null,
    }
}

impl Engine {
    pub(super) fn multiset(&mut self, operator: MultisetOperator, operands: &[Expr]) -> Result<Value> {
        use MultisetOperator::*;
        let values: Vec<Value> = self.eval_all(operands)?;
        let list = |value: &Value| match value {
            Value::Collection(elements) => Some(elements.values().cloned().collect::<Vec<Value>>()),
            _ => None,
        };
        let (first, last): (Option<Vec<Value>>, Option<Vec<Value>>) = (list(&values[0]), values.last().and_then(list));
        let (mut first, last): (Vec<Value>, Vec<Value>) = match (operator, first, last) {
            (Member, _, Some(all)) => return Ok(contains(&all, &values[..1])),
            (Submultiset, Some(part), None) if part.is_empty() => return Ok(true.into()),
            (_, Some(first), Some(last)) => (first, last),
            _ => return Ok(Value::Null),
        };
        match operator {
            Union => first.extend(last),
            Intersect | Except | Distinct => {
                let mut counts: Counts = Counts::of(&last);
                first.retain(|value: &Value| counts.take(value, operator == Distinct) == (operator != Except));
            }
            Equal if first.len() != last.len() => return Ok(false.into()),
            Equal | Submultiset | Member => return Ok(contains(&last, &first)),
            IsEmpty => return Ok(first.is_empty().into()),
            IsSet => return Ok((Counts::of(&first).0.len() == first.len()).into()),
            Cardinality => return Ok((first.len() as i64).into()),
        }
        Ok(Value::Collection(Arc::new(Collection::from_values(first))))
    }
}
