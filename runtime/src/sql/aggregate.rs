//! Aggregate and analytic functions.

use endexec_lang::builtins::postgres::{HELPER_STEM, round38};
use endexec_lang::error::{Error, Result};
use endexec_lang::tree::{
    Aggregate, AggregateFunction, Bound, Comparison, Expr, ExprKind, Frame, Operator, Order, Window,
};
use endexec_lang::types::{Family, Type};
use endexec_lang::value::{IntervalDs, Number, Value};

use super::{Lowerer, reads_rows};
use crate::db::physical;

const WHOLE_PARTITION: &str = " ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING";

/// Neither database takes DISTINCT over a window, nor SQLite in LISTAGG. There, only the first row with each value
/// gives it. `groups` are the keys of GROUP BY.
pub(super) fn without_distinct(expr: &Expr, groups: &[Expr]) -> Option<Expr> {
    let ExprKind::Aggregate(aggregate) = &expr.kind else { return None };
    let needed: bool = aggregate.window.is_some() || aggregate.function == AggregateFunction::ListAgg;
    let value: &Expr = aggregate.arguments.first().filter(|_| aggregate.distinct && needed)?;
    let shared: &[Expr] = aggregate.window.as_ref().map_or(groups, |window: &Window| &window.partition_by);
    let window = Window { partition_by: [shared, std::slice::from_ref(value)].concat(), ..Window::default() };
    let position = Aggregate {
        function: AggregateFunction::RowNumber,
        arguments: Vec::new(),
        distinct: false,
        within_group: Vec::new(),
        window: Some(Window { order_by: aggregate.within_group.clone(), ..window }),
    };
    let position: Expr = Expr::new(ExprKind::Aggregate(Box::new(position)), Type::NUMBER, expr.span);
    let first: Expr = position.compare(Comparison::Equal, Expr::integer(1, expr.span));
    let mut plain = Aggregate { distinct: false, ..(**aggregate).clone() };
    plain.arguments[0] = first.choose(value.clone(), None);
    Some(Expr::new(ExprKind::Aggregate(Box::new(plain)), expr.ty.clone(), expr.span))
}

/// What makes the values of a numeric type whole. One that declares too little is taken to have six decimals.
fn unit_factor(ty: &Type) -> Result<Number> {
    Number::from_parts(1, if let Type::Number(Some((..=18, scale))) = ty { -i32::from(*scale) } else { -6 })
}

impl Lowerer<'_, '_> {
    pub(super) fn aggregate(&mut self, aggregate: &Aggregate, ty: &Type) -> Result<String> {
        use AggregateFunction::*;
        let Aggregate { function, arguments, distinct, .. } = aggregate;
        let first: String = match arguments.first() {
            Some(value) if *function == Count => self.key(value, false)?,
            Some(value) => self.expr(value)?,
            None => "*".into(),
        };
        if *function == ListAgg {
            return self.list_aggregate(aggregate, &first);
        }
        let over: String = aggregate.window.as_ref().map(|window| self.window(window)).transpose()?.unwrap_or_default();
        let call = |name: &str, list: &str| format!("{name}({}{list}){over}", if *distinct { "DISTINCT " } else { "" });
        let extreme: &str = if *function == Min { "min" } else { "max" };
        Ok(match (function, ty.family()) {
            (Count, _) => self.number(&call("count", &first)),
            (Sum, Family::Number) if self.is_sqlite() => call("oracle_sum", &first),
            (Sum, Family::Number) if !matches!(arguments[0].ty, Type::Number(Some((..=24, _)))) => {
                round38(&call("sum", &first))
            }
            (Sum, _) => call("sum", &first),
            (Min | Max, Family::Raw) if !self.is_sqlite() => {
                format!("decode({}, 'hex')", call(extreme, &format!("encode({first}, 'hex') COLLATE \"C\"")))
            }
            (Min | Max, family) if let Some(name) = self.comparable_as_stored(&arguments[0]) => {
                format!("{}::{}", call(extreme, &name), physical::type_name(family))
            }
            (Min | Max, _) => call(extreme, &self.collated(first, ty)),
            (Percentile, _) if self.is_sqlite() => {
                call("oracle_percentile", &format!("{first}, {}", self.expr(&arguments[1])?))
            }
            (Percentile, _) => {
                let (values, fraction): (String, String) = (call("array_agg", &first), self.expr(&arguments[1])?);
                format!("{}{HELPER_STEM}percentile({values}, {fraction})", self.to.helpers)
            }
            (RowNumber, _) => self.number(&call("row_number", "")),
            (Rank, _) => self.number(&call("rank", "")),
            (DenseRank, _) => self.number(&call("dense_rank", "")),
            (Ntile, _) => self.integer(&arguments[0], "int").map(|count| self.number(&call("ntile", &count)))?,
            (NthKnown, _) if self.is_sqlite() => {
                call("oracle_nth_known", &format!("{first}, {}", self.integer(&arguments[1], "int")?))
            }
            (NthKnown, _) => {
                let known: String =
                    format!("array_remove({}, NULL)", call("array_agg", &self.canonical(first.clone(), ty)));
                let position: String = self.integer(&arguments[1], "int")?;
                format!(
                    "({known})[{position} + CASE WHEN {position} < 0 THEN {} + 1 ELSE 0 END]",
                    call("count", &first)
                )
            }
            (FirstValue, _) => call("first_value", &first),
            (LastValue, _) => call("last_value", &first),
            (Lag | Lead | NthValue | ListAgg, _) => {
                let mut list: Vec<String> = vec![self.canonical(first, ty)];
                list.extend(arguments.get(1).map(|distance| self.integer(distance, "int")).transpose()?);
                list.extend(
                    arguments.get(2).map(|default| self.expr(default)).transpose()?.map(|sql| self.canonical(sql, ty)),
                );
                let name: &str = match function {
                    Lag => "lag",
                    Lead => "lead",
                    _ => "nth_value",
                };
                call(name, &list.join(", "))
            }
        })
    }

    /// Rows that tie are in the order of their values, as in Oracle.
    fn list_aggregate(&mut self, aggregate: &Aggregate, value: &str) -> Result<String> {
        let separator: String = match aggregate.arguments.get(1) {
            Some(separator) => format!("coalesce({}, '')", self.expr(separator)?),
            None => "''".into(),
        };
        let by_value = Order { value: aggregate.arguments[0].clone(), descending: false, nulls_first: false };
        let order_by: Vec<Order> = aggregate.within_group.iter().cloned().chain([by_value]).collect();
        let Some(window) = &aggregate.window else {
            return Ok(format!("string_agg({value}, {separator}{})", self.order_clause(&order_by)?));
        };
        let over: String = self.window(&Window { partition_by: window.partition_by.clone(), order_by, frame: None })?;
        Ok(format!("string_agg({value}, {separator}){}{WHOLE_PARTITION})", &over[..over.len() - 1]))
    }

    pub(super) fn order_clause(&mut self, orders: &[Order]) -> Result<String> {
        let mut keys: Vec<String> = Vec::new();
        for order in orders {
            if reads_rows(&order.value) || !self.linker.is_steady(&order.value)? {
                keys.push(self.order(order, None, true)?);
            }
        }
        Ok(if keys.is_empty() { String::new() } else { format!(" ORDER BY {}", keys.join(", ")) })
    }

    fn window(&mut self, window: &Window) -> Result<String> {
        let keys = window.partition_by.iter().filter(|key: &&Expr| reads_rows(key));
        let keys: Vec<String> = keys.map(|key: &Expr| self.key(key, false)).collect::<Result<_>>()?;
        let partition: String =
            if keys.is_empty() { String::new() } else { format!("PARTITION BY {}", keys.join(", ")) };
        let Some(Frame { range, start, end }) = &window.frame else {
            return Ok(format!(" OVER ({partition}{})", self.order_clause(&window.order_by)?));
        };
        let measured = |bound: &Bound<Value>| matches!(bound, Bound::Preceding(Some(_)) | Bound::Following(Some(_)));
        let key: Option<&Order> = match &window.order_by[..] {
            _ if !*range || !(measured(start) || measured(end)) => None,
            [only] => Some(only),
            _ => return Err(Error::new(30486, "a window that is measured by value needs exactly one sort key")),
        };
        let order: String = match key {
            Some(order) if self.is_sqlite() && order.value.ty.family() == Family::Number => {
                let whole: String = self.scaled(&order.value)?;
                format!(" ORDER BY {}", self.order(order, Some(whole), true)?)
            }
            _ => self.order_clause(&window.order_by)?,
        };
        let key: Option<&Type> = key.map(|order: &Order| &order.value.ty);
        let (unit, start, end) =
            (if *range { "RANGE" } else { "ROWS" }, self.bound(start, key)?, self.bound(end, key)?);
        Ok(format!(" OVER ({partition}{order} {unit} BETWEEN {start} AND {end})"))
    }

    /// SQLite measures windows in its own integers, so a number is counted in units of its last digit.
    fn scaled(&mut self, key: &Expr) -> Result<String> {
        let factor: Expr = Expr::constant(unit_factor(&key.ty)?, Type::NUMBER, key.span);
        let scaled: Expr = key.clone().apply(Operator::Multiply, factor);
        let (exact, whole): (String, String) = (self.expr(&scaled)?, self.integer(&scaled, "bigint")?);
        let refusal: Error = self.refusal("a window measured on numbers with more than 12 digits or 6 decimals");
        let fits: String = format!("{exact} IS oracle_number({whole}) AND coalesce(abs({whole}), 0) < 1e18");
        Ok(format!("(CASE WHEN {fits} THEN {whole} ELSE {} END)", self.raise(&refusal, Family::Number)))
    }

    /// `key` is the type of the sort key, if distances are values of it.
    fn bound(&self, bound: &Bound<Value>, key: Option<&Type>) -> Result<String> {
        let (distance, side): (&Value, &str) = match bound {
            Bound::CurrentRow => return Ok("CURRENT ROW".into()),
            Bound::Preceding(None) => return Ok("UNBOUNDED PRECEDING".into()),
            Bound::Following(None) => return Ok("UNBOUNDED FOLLOWING".into()),
            Bound::Preceding(Some(distance)) => (distance, "PRECEDING"),
            Bound::Following(Some(distance)) => (distance, "FOLLOWING"),
        };
        let distance: String = match (distance, key.map(|ty: &Type| (ty, ty.family()))) {
            (Value::Number(rows), None) => rows.trunc(0).to_string(),
            (Value::Number(size), Some((ty, Family::Number))) if self.is_sqlite() => {
                size.mul(&unit_factor(ty)?)?.trunc(0).to_string()
            }
            (Value::Number(size), Some((_, Family::Number | Family::Float | Family::Double))) => size.to_string(),
            (Value::Number(days), Some((_, Family::Date | Family::Timestamp))) => {
                let seconds: i64 = days.mul(&86_400.into())?.round_to_i64().unwrap_or(i32::MAX.into());
                physical::literal(self.to.dialect, &Value::IntervalDs(IntervalDs::from_seconds(seconds)))?
            }
            (Value::IntervalDs(_), Some((_, Family::Date | Family::Timestamp))) => {
                physical::literal(self.to.dialect, distance)?
            }
            _ => return Err(self.refusal("a window measured in this kind of distance")),
        };
        Ok(format!("{distance} {side}"))
    }
}
