//! Queries: WITH, the set operators, and the steps of a SELECT in Oracle's order.

use endexec_lang::error::Result;
use endexec_lang::tree::*;
use endexec_lang::types::Field;
use endexec_lang::with_stack;

use super::aggregate::without_distinct;
use super::rownum::row_count;
use super::rownum::uses_rownum;
use super::stage::{Rows, named};
use super::{Binding, Lowerer, reads_rows};

/// Whether the query can stand beside a set operator as it is.
fn is_bare(query: &Query) -> bool {
    let ends_early = |select: &Select| select.order_by.is_empty() && select.hierarchy.is_none();
    let numbered = |select: &Select| select.filter.iter().any(|test| uses_rownum(test, select.id));
    query.with.is_empty()
        && query
            .as_select()
            .is_some_and(|one| ends_early(one) && one.limit.is_none() && one.offset.is_none() && !numbered(one))
}

fn names_source(expr: &Expr) -> bool {
    expr.any(&mut |part: &Expr| part.source().is_some() || part.query().is_some())
}

/// Whether a key of ORDER BY can be NULL.
fn is_nullable(key: &Expr, select: &Select) -> bool {
    let ExprKind::Column(column @ ColumnRef { not_null: true, .. }) = key.kind else { return true };
    let mut required: bool = false;
    for relation in &select.from {
        relation.each_source(false, &mut |source: &Relation, id: SourceId, nullable: bool| {
            required |= id == column.source && !nullable && matches!(source, Relation::Table(_));
        });
    }
    !required || select.groups.as_ref().is_some_and(|groups: &Groups| groups.sets.len() > 1)
}

impl Lowerer<'_, '_> {
    /// The columns are named `c0`, `c1` and so on.
    pub(super) fn query(&mut self, query: &Query) -> Result<String> {
        let binding: Binding = self.binding;
        if binding == Binding::Once {
            self.binding = Binding::Steady;
        }
        let sql: Result<String> = with_stack(|| self.typed_query(query, None));
        self.binding = binding;
        sql
    }

    /// The halves of a recursive query must agree exactly on their types, which are then those of `columns`.
    fn typed_query(&mut self, query: &Query, columns: Option<&[Field]>) -> Result<String> {
        let mut commons: Vec<String> = Vec::new();
        for common in &query.with {
            let sql: String = match common.recursive {
                true => {
                    self.with_cycle_check(common).and_then(|query| self.typed_query(&query, Some(&query.columns)))?
                }
                false => self.typed_query(&common.query, None)?,
            };
            commons.push(format!("w{} AS ({sql})", common.id));
        }
        let body: String = match &query.body {
            QueryBody::Select(select) => self.select(select, columns)?,
            QueryBody::Set(first, rest) => self.set_operation(first, rest, columns)?,
        };
        Ok(if commons.is_empty() { body } else { format!("WITH RECURSIVE {} {body}", commons.join(", ")) })
    }

    fn enclosed(&mut self, sql: &str) -> String {
        format!("SELECT * FROM ({sql}) AS {}", self.stage_name())
    }

    fn set_operation(
        &mut self,
        first: &Query,
        rest: &[(SetOperator, Query)],
        columns: Option<&[Field]>,
    ) -> Result<String> {
        let operand = |this: &mut Self, query: &Query| -> Result<String> {
            let sql: String = with_stack(|| this.typed_query(query, columns))?;
            Ok(if is_bare(query) { sql } else { this.enclosed(&sql) })
        };
        let mut sql: String = operand(self, first)?;
        for (position, (operator, query)) in rest.iter().enumerate() {
            // Oracle goes from left to right, and PostgreSQL does INTERSECT first. SQLite limits the length of a list.
            if position > 0 && (*operator == SetOperator::Intersect || position % 400 == 0) {
                sql = self.enclosed(&sql);
            }
            let keyword: &str = match operator {
                SetOperator::Union => "UNION",
                SetOperator::UnionAll => "UNION ALL",
                SetOperator::Intersect => "INTERSECT",
                SetOperator::Minus => "EXCEPT",
            };
            sql += &format!(" {keyword} {}", operand(self, query)?);
        }
        Ok(sql)
    }

    fn select(&mut self, select: &Select, columns: Option<&[Field]>) -> Result<String> {
        let keys: &[Expr] = select.groups.as_ref().map_or(&[], |groups: &Groups| &groups.keys);
        if select.results().any(|result| result.any(&mut |part: &Expr| without_distinct(part, keys).is_some())) {
            if select.groups.as_ref().is_some_and(|groups: &Groups| groups.sets.len() > 1) {
                return Err(self.refusal("DISTINCT in LISTAGG or over a window, with several grouping sets,"));
            }
            let mut plain: Select = select.clone();
            let orders = plain.order_by.iter_mut().map(|order: &mut Order| &mut order.value);
            for result in plain.items.iter_mut().chain(&mut plain.having).chain(orders) {
                result.replace(&mut |part: &Expr| without_distinct(part, keys));
            }
            return self.select(&plain, columns);
        }
        // What names no source, such as COUNT(*), means something else in each SELECT.
        let named_sources = self.computed.iter().filter(|(known, _)| names_source(known)).cloned().collect();
        let outer: Vec<(Expr, String)> = std::mem::replace(&mut self.computed, named_sources);
        let mut rows: Rows = Rows::from(self.relations(&select.from)?);
        rows.lock = self.lock(select.lock.as_ref());
        if let Some(hierarchy) = &select.hierarchy {
            rows = self.walked(rows, select, hierarchy)?;
        }
        rows = self.filtered(rows, select)?;
        rows = self.grouped(rows, select)?;
        let items: Vec<String> = self.conditionally(|this| this.items(select, columns))?;
        let order: String = self.sort(select, rows.order.filter(|_| !select.distinct))?;
        let as_stored: String = self.pass_stored_columns(select);
        self.computed = outer;
        let count = |this: &mut Self, count: &Option<Expr>| {
            count.clone().map(|count: Expr| this.integer(&row_count(count)?, "bigint")).transpose()
        };
        let offset: String =
            count(self, &select.offset)?.map_or_else(String::new, |skipped| format!(" OFFSET {skipped}"));
        let limit: String = match rows.limit.or(count(self, &select.limit)?) {
            Some(limit) => format!(" LIMIT {limit}"),
            // Without a limit, SQLite may drop the order of a subquery, on which ROWNUM depends.
            None if self.is_sqlite() && !(order.is_empty() && offset.is_empty()) => " LIMIT -1".into(),
            None => String::new(),
        };
        let distinct: &str = if select.distinct { "DISTINCT " } else { "" };
        Ok(format!(
            "SELECT {distinct}{}{as_stored} {}{order}{limit}{offset}{}",
            named(&items, 'c'),
            rows.text,
            rows.lock
        ))
    }

    fn items(&mut self, select: &Select, columns: Option<&[Field]>) -> Result<Vec<String>> {
        let item = |(at, item): (usize, &Expr)| {
            let sql: String = self.expr(item)?;
            Ok(match columns {
                Some(columns) => self.canonical(sql, &columns[at].ty),
                None if select.distinct => self.collated(sql, &item.ty),
                None => sql,
            })
        };
        select.items.iter().enumerate().map(item).collect()
    }

    fn sort(&mut self, select: &Select, natural: Option<String>) -> Result<String> {
        let mut keys: Vec<String> = Vec::new();
        for order in &select.order_by {
            let steady: bool = self.linker.is_steady(&order.value)?;
            let item: Option<usize> = select.items.iter().position(|item: &Expr| *item == order.value);
            let item: Option<String> =
                item.filter(|_| select.distinct || !steady).map(|at: usize| (at + 1).to_string());
            if !steady || reads_rows(&order.value) {
                keys.push(self.conditionally(|this| this.order(order, item, is_nullable(&order.value, select)))?);
            }
        }
        keys.extend(natural);
        Ok(if keys.is_empty() { String::new() } else { format!(" ORDER BY {}", keys.join(", ")) })
    }

    /// This lock is Oracle's: it lets others insert rows that refer to the locked ones.
    fn lock(&self, lock: Option<&Lock>) -> String {
        let Some(lock) = lock.filter(|lock| !(self.is_sqlite() || lock.complete && lock.tables.is_empty())) else {
            return String::new();
        };
        let names: Vec<String> = lock.tables.iter().map(|table: &TableSource| format!("t{}", table.id)).collect();
        let tables: String = if lock.complete { format!(" OF {}", names.join(", ")) } else { String::new() };
        let wait: &str = match lock.wait {
            Wait::No => " NOWAIT",
            Wait::SkipLocked => " SKIP LOCKED",
            Wait::Forever | Wait::Seconds(_) => "",
        };
        format!(" FOR NO KEY UPDATE{tables}{wait}")
    }
}
