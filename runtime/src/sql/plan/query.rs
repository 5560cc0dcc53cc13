//! The plan of a query.

use std::ops::Range;
use std::sync::Arc;

use endexec_lang::catalog::Table;
use endexec_lang::error::Result;
use endexec_lang::tree::*;
use endexec_lang::types::{Field, Type};

use super::{Planner, Projection};
use crate::db::{self, Dialect, SqlKind};
use crate::sql::rownum::uses_rownum;
use crate::sql::{Binding, Lowered, Lowerer, reads_rows};
use endexec_lang::Name;

/// The id of the source around an outermost set operation. The checker's ids are small.
const WHOLE: SourceId = SourceId::MAX;

#[derive(Debug)]
pub struct QueryPlan {
    /// None if the query is one row that needs no database.
    pub source: Option<Lowered>,
    pub projection: Projection,
    pub columns: Arc<[Field]>,
    pub locks: bool,
    /// For CURRENT OF: each locked table, with the place of its locator after the columns.
    pub locators: Vec<(Arc<Table>, Range<usize>)>,
}

fn ascending(values: &[Expr]) -> Vec<Order> {
    let sortable = values.iter().filter(|value: &&Expr| !matches!(value.ty, Type::Clob | Type::Blob));
    sortable.map(|value: &Expr| Order { value: value.clone(), descending: false, nulls_first: false }).collect()
}

/// The query as one SELECT. Where Oracle finds duplicates or groups by sorting, so that old programs count on the
/// order, it has that order on both databases.
fn outermost(query: &Query) -> (Vec<CommonTable>, Select) {
    match &query.body {
        QueryBody::Select(select) => {
            let mut select: Select = (**select).clone();
            match &select.groups {
                _ if !select.order_by.is_empty() => {}
                _ if select.distinct => select.order_by = ascending(&select.items),
                Some(groups) => select.order_by = ascending(&groups.keys),
                None => {}
            }
            (query.with.clone(), select)
        }
        QueryBody::Set(_, rest) => {
            let column = |(at, field): (usize, &Field)| Expr::column(WHOLE, at, field, Default::default());
            let items: Vec<Expr> = query.columns.iter().enumerate().map(column).collect();
            let sorted: bool = rest.last().is_some_and(|(operator, _)| *operator != SetOperator::UnionAll);
            let order_by: Vec<Order> = if sorted { ascending(&items) } else { Vec::new() };
            let from: Vec<Relation> =
                vec![Relation::Query { id: WHOLE, query: Box::new(query.clone()), lateral: false }];
            (Vec::new(), Select { id: WHOLE - 1, items, from, order_by, ..Select::default() })
        }
    }
}

/// PostgreSQL moves a row when it is updated, and Oracle does not. So a scan of one table is sorted by the rows' numbers.
fn order_of_insertion(select: &Select) -> Option<Vec<Order>> {
    let [Relation::Table(source)] = &select.from[..] else { return None };
    let is_fixed = |name: &Name| {
        select.filter.iter().any(|test: &Expr| {
            let ExprKind::Compare(Comparison::Equal, _, pair) = &test.kind else { return false };
            pair.iter().any(|side| matches!(side.kind, ExprKind::Column(column) if source.table.columns[column.index].name == *name))
        })
    };
    let finds_one: bool =
        source.table.constraints.iter().any(|key| key.rule.is_unique() && key.rule.columns().iter().all(is_fixed));
    let numbered: bool = select.items.iter().chain(&select.filter).any(|part: &Expr| uses_rownum(part, select.id));
    let is_scan: bool =
        select.is_plain() && select.order_by.is_empty() && select.limit.is_none() && !numbered && !finds_one;
    (is_scan && source.table.foreign.is_none()).then(|| ascending(&source.locator()))
}

impl Planner<'_, '_> {
    pub(super) fn query(&mut self, query: &Query) -> Result<QueryPlan> {
        let (with, mut select): (Vec<CommonTable>, Select) = outermost(query);
        if self.to.dialect == Dialect::Postgres
            && let Some(order) = order_of_insertion(&select)
        {
            select.order_by = order;
        }
        let mut locators: Vec<(Arc<Table>, Range<usize>)> = Vec::new();
        for source in select.lock.iter().flat_map(|lock: &Lock| &lock.tables) {
            if source.table.foreign.as_ref().is_none_or(|foreign| !foreign.is_view) {
                let start: usize = select.items.len() - query.columns.len();
                select.items.extend(source.locator());
                locators.push((source.table.clone(), start..select.items.len() - query.columns.len()));
            }
        }
        Ok(QueryPlan { columns: query.columns.clone().into(), locators, ..self.select(with, select)? })
    }

    pub(super) fn select(&mut self, with: Vec<CommonTable>, mut select: Select) -> Result<QueryPlan> {
        let mut whole: Vec<Expr> = if select.distinct { select.items.clone() } else { Vec::new() };
        if let Some(groups) = &select.groups {
            whole.extend(groups.keys.iter().filter(|key: &&Expr| groups.sets.len() > 1 || reads_rows(key)).cloned());
        }
        for order in &select.order_by {
            whole.extend((!self.linker.is_steady(&order.value)?).then(|| order.value.clone()));
        }
        let (projection, columns): (Projection, Vec<Expr>) = Projection::of(&select.items, &whole);
        select.items = columns;
        let bare = Select { id: select.id, from: select.from.clone(), ..Select::default() };
        let wait: Option<Wait> = select.lock.as_ref().map(|lock: &Lock| lock.wait);
        let source: Option<Lowered> = if matches!(select.from[..], [Relation::Dual(_)]) && select == bare {
            None
        } else {
            if select.items.is_empty() {
                select.items.push(Expr::integer(1, Default::default()));
            }
            let columns: Vec<Expr> = select.items.clone();
            let mut lowerer: Lowerer = self.lowerer(Binding::Steady);
            let text: String = lowerer.query(&Query { with, ..Query::unnamed(select) })?;
            Some(lowerer.finish(text, wait.map_or(SqlKind::Query, SqlKind::LockingQuery), &columns, db::Sql::default()))
        };
        Ok(QueryPlan { source, projection, columns: Arc::new([]), locks: wait.is_some(), locators: Vec::new() })
    }
}
