//! GROUP BY with its grouping sets, and analytic functions inside other functions.

use endexec_lang::error::Result;
use endexec_lang::tree::{Expr, ExprKind, Groups, Select};
use endexec_lang::types::{Family, Type};

use super::stage::{Rows, named, own_sources, used_columns};
use super::{Lowerer, has_subquery, reads_rows};

/// The parts of the results, outside subqueries, that pass the test.
fn parts(select: &Select, test: &dyn Fn(&Expr) -> bool) -> Vec<Expr> {
    let mut found: Vec<Expr> = Vec::new();
    for result in select.results() {
        result.any(&mut |part: &Expr| {
            if test(part) && !found.contains(part) {
                found.push(part.clone());
            }
            false
        });
    }
    found
}

/// The analytic functions in the operands of the functions that pass the test.
fn nested_in(select: &Select, test: &dyn Fn(&Expr) -> bool) -> Vec<Expr> {
    let mut operands: Vec<Expr> = Vec::new();
    parts(select, test)
        .iter()
        .for_each(|outer| outer.each_operand(&mut |operand: &Expr| operands.push(operand.clone())));
    parts(&Select { items: operands, ..Select::default() }, &Expr::is_analytic)
}

impl Lowerer<'_, '_> {
    /// Groups the rows, and computes the analytic functions that others take as operands.
    pub(super) fn grouped(&mut self, mut rows: Rows, select: &Select) -> Result<Rows> {
        let late: Vec<Expr> = nested_in(select, &Expr::is_analytic);
        let Some(groups) = &select.groups else {
            return if late.is_empty() { Ok(rows) } else { self.stage(rows, &[used_columns(select), late].concat()) };
        };
        let mut early: Vec<Expr> = nested_in(select, &Expr::is_group_function);
        // Both databases would hand an aggregate of only an outer query's columns to that query.
        for aggregate in parts(select, &Expr::is_group_function) {
            if aggregate.sources_among(&own_sources(select)).is_empty() {
                aggregate
                    .each_operand(&mut |operand: &Expr| early.extend(reads_rows(operand).then(|| operand.clone())));
            }
        }
        if !early.is_empty() {
            rows = self.stage(rows, &[used_columns(select), early].concat())?;
        }
        let keys = groups.keys.iter().filter(|key: &&Expr| reads_rows(key) || groups.sets.len() > 1);
        let results: Vec<Expr> = keys.cloned().chain(parts(select, &Expr::is_group_function)).collect();
        // PostgreSQL does not see that a subquery uses an expression that is grouped by.
        let apart: bool = groups.sets.len() > 1 || select.results().chain(&groups.keys).any(has_subquery);
        // Without GROUP BY, SQLite groups only if an aggregate is selected.
        let apart: bool =
            apart || groups.keys.is_empty() && !select.items.iter().any(|item| item.any(&mut Expr::is_group_function));
        if apart {
            rows = self.grouping_sets(&rows, groups, &results)?;
        } else {
            rows.text += &self.group_clause(groups, &groups.sets[0])?;
            rows.order = None;
        }
        if let Some(having) = &select.having {
            rows.text += &format!(" {} {}", if apart { "WHERE" } else { "HAVING" }, self.condition(having)?);
        }
        if late.is_empty() { Ok(rows) } else { self.stage(rows, &[results, late].concat()) }
    }

    fn group_clause(&mut self, groups: &Groups, set: &[usize]) -> Result<String> {
        let mut keys: Vec<String> = Vec::new();
        for key in set.iter().map(|at: &usize| &groups.keys[*at]) {
            keys.push(if reads_rows(key) { self.key(key, false)? } else { self.null(Family::Text) });
        }
        Ok(if keys.is_empty() { String::new() } else { format!(" GROUP BY {}", keys.join(", ")) })
    }

    /// Each set is a SELECT of its own, which gives NULL for the keys that it lacks.
    fn grouping_sets(&mut self, rows: &Rows, groups: &Groups, results: &[Expr]) -> Result<Rows> {
        let mut selects: Vec<String> = Vec::new();
        for set in &groups.sets {
            let lacks = |key: &Expr| groups.keys.contains(key) && set.iter().all(|at: &usize| groups.keys[*at] != *key);
            let value = |result: &Expr| match &result.kind {
                ExprKind::Grouping(key) => self.literal(&i64::from(lacks(key)).into(), &Type::NUMBER),
                _ if lacks(result) => Ok(self.null(result.ty.family())),
                _ => self.expr(result),
            };
            let mut values: Vec<String> = results.iter().map(value).collect::<Result<_>>()?;
            values.push("count(*)".into());
            // Where there are no rows, there is no grand total either.
            let is_total: bool = set.is_empty() && !groups.keys.is_empty();
            let clause: String = if is_total { " HAVING count(*) > 0".into() } else { self.group_clause(groups, set)? };
            selects.push(format!("SELECT {} {}{clause}", named(&values, 'k'), rows.text));
        }
        let name: String = self.stage_name();
        self.bind_to(&name, results);
        Ok(Rows::from(format!("({}) AS {name}", selects.join(" UNION ALL "))))
    }
}
