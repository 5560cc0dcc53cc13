//! The plan of DML that goes row by row: one query finds all that will be written, and then each row is written.
//!
//! It serves what a database cannot do, or cannot do exactly, in one statement: MERGE, INSERT ALL, ROWNUM, sequences
//! and stored functions in the values, and on the embedded database triggers.

use std::ops::Range;
use std::sync::Arc;

use endexec_lang::catalog::Table;
use endexec_lang::error::{Error, Result};
use endexec_lang::tree::*;
use endexec_lang::types::Type;

use super::change::row_values;
use super::{Change, Event, Planner, QueryPlan, Triggers, WRITTEN, cell};
use crate::db::Dialect;
use crate::sql::rownum::uses_rownum;
use crate::sql::{Lowered, has_subquery};

#[derive(Debug)]
pub struct RowWise {
    /// Locks the rows that a MERGE will update, which its outer join cannot.
    pub lock: Option<Lowered>,
    pub rows: Arc<QueryPlan>,
    pub steps: Vec<Step>,
    /// Whether a row that is found twice is an error, as in MERGE.
    pub once_each: bool,
    /// Whether it is an INSERT of one row, whose table its BEFORE triggers may read.
    pub single: bool,
    /// Whether a row whose key is taken is tried again after the others.
    pub patient: bool,
}

/// One write for each row of the query. Positions are those in that row.
#[derive(Debug)]
pub struct Step {
    pub table: Arc<Table>,
    pub event: Event,
    pub when: Option<usize>,
    /// Each column that gets a value, with the position of the value.
    pub values: Vec<(usize, usize)>,
    /// The columns of the row as it is, if a trigger needs them.
    pub old: Range<usize>,
    pub locator: Range<usize>,
    /// Over the frame [`WRITTEN`], which holds each column of the table and then the locator.
    pub change: Change,
    pub triggers: Triggers,
    pub cascades: Vec<SqlBody>,
    /// Whether its rows count for SQL%ROWCOUNT.
    pub counts: bool,
}

/// A write that a statement asks for.
struct Wanted<'d> {
    target: &'d TableSource,
    event: Event,
    when: Option<Expr>,
    write: Option<&'d Write>,
}

fn both(first: Expr, second: Option<&Expr>) -> Option<Expr> {
    let span = first.span;
    Some(Expr::condition(ExprKind::And([first].into_iter().chain(second.cloned()).collect()), span))
}

fn insert(when: Option<Expr>, write: &Write) -> Wanted<'_> {
    Wanted { target: &write.target, event: Event::Insert, when, write: Some(write) }
}

fn wanted(dml: &Dml) -> Vec<Wanted<'_>> {
    match &dml.kind {
        DmlKind::Insert { writes, .. } => writes.iter().map(|(when, write)| insert(when.clone(), write)).collect(),
        DmlKind::Update(write, _) => vec![Wanted { event: Event::update(write), ..insert(None, write) }],
        DmlKind::Delete(target, _) => vec![Wanted { target, event: Event::Delete, when: None, write: None }],
        DmlKind::Merge(merge) => {
            let missing: Expr = merge.target.locator().swap_remove(0).is_null();
            let mut all: Vec<Wanted> = Vec::new();
            if let Some((when, write)) = &merge.update {
                let when: Option<Expr> = both(missing.clone().negated(), when.as_ref());
                all.push(Wanted { event: Event::update(write), ..insert(when.clone(), write) });
                let when: Option<Expr> =
                    when.filter(|_| merge.delete.is_some()).and_then(|when| both(when, merge.delete.as_ref()));
                all.extend(when.map(|when| Wanted {
                    target: &merge.target,
                    event: Event::Delete,
                    when: Some(when),
                    write: None,
                }));
            }
            all.extend(merge.insert.iter().map(|(when, write)| insert(both(missing.clone(), when.as_ref()), write)));
            all
        }
    }
}

fn lock_of(tables: Vec<TableSource>) -> Option<Lock> {
    Some(Lock { wait: Wait::Forever, tables, complete: true })
}

fn has_call(expr: &Expr) -> bool {
    expr.any(&mut |part: &Expr| matches!(part.kind, ExprKind::Call(_)))
}

impl Planner<'_, '_> {
    pub(super) fn goes_row_by_row(&mut self, body: &SqlBody, dml: &Dml) -> Result<bool> {
        let (source, sqlite): (&TableSource, bool) = (dml.kind.target(), self.to.dialect == Dialect::Sqlite);
        let values: Vec<&Expr> = row_values(dml);
        for Wanted { target, event, .. } in wanted(dml).iter().filter(|_| sqlite) {
            let triggers: Triggers = self.triggers(&target.table, event)?;
            if triggers.has_rows()
                || triggers.has_statements()
                || (*event == Event::Delete && !self.cascades(&target.table)?.is_empty())
            {
                return Ok(true);
            }
        }
        let mut numbered: bool = false;
        body.each_expr(&mut |expr: &Expr| numbered |= uses_rownum(expr, source.id));
        let sequences: bool =
            !super::advanced(values.iter().copied()).is_empty() && !self.leaves_sequences_to_server(dml);
        Ok(match &dml.kind {
            DmlKind::Merge(_) => true,
            DmlKind::Insert { writes, .. } if writes.len() > 1 || writes[0].0.is_some() => true,
            DmlKind::Insert { rows: None, .. } => sequences && values.iter().any(|value| has_subquery(value)),
            // SQLite would let a subquery see the rows that the statement has changed so far.
            DmlKind::Update(..) if sqlite && values.iter().any(|value| has_subquery(value)) => true,
            _ => numbered || sequences || self.needs_engine(&values)?,
        })
    }

    /// Whether the values call stored functions that must run in the engine, for each row.
    fn needs_engine(&mut self, values: &[&Expr]) -> Result<bool> {
        for value in values.iter().filter(|value| has_call(value)) {
            if crate::sql::reads_rows(value) || !self.linker.is_steady(value)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub(super) fn row_wise(&mut self, dml: &Dml) -> Result<RowWise> {
        let mut items: Vec<Expr> = Vec::new();
        let mut steps: Vec<Step> = Vec::new();
        for write in wanted(dml) {
            let mut step: Step = self.step(write, &dml.returning, &mut items)?;
            step.counts = step.event != Event::Delete || matches!(dml.kind, DmlKind::Delete(..));
            steps.push(step);
        }
        let mut lock: Option<Lowered> = None;
        let (with, select): (Vec<CommonTable>, Select) = match &dml.kind {
            DmlKind::Insert { rows: None, .. } => {
                (Vec::new(), Select { items, from: vec![Relation::Dual(0)], ..Select::default() })
            }
            DmlKind::Insert { rows: Some((id, query)), writes } => inserted_rows(*id, query, items, writes.len()),
            DmlKind::Update(Write { target, .. }, filter) | DmlKind::Delete(target, filter) => {
                let (from, lock) = (vec![Relation::Table(target.clone())], lock_of(vec![target.clone()]));
                (Vec::new(), Select { id: target.id, items, from, filter: filter.clone(), lock, ..Select::default() })
            }
            DmlKind::Merge(merge) => {
                let joined = |kind: JoinKind| {
                    let (left, right) = (merge.source.clone(), Relation::Table(merge.target.clone()));
                    vec![Relation::Join(Box::new(Join { kind, left, right, on: merge.on.clone() }))]
                };
                if merge.update.is_some() && self.to.dialect == Dialect::Postgres {
                    let (from, rows) = (joined(JoinKind::Inner), lock_of(vec![merge.target.clone()]));
                    lock = self.select(Vec::new(), Select { from, lock: rows, ..Select::default() })?.source;
                }
                (
                    Vec::new(),
                    Select { items, from: joined(JoinKind::Left), lock: lock_of(Vec::new()), ..Select::default() },
                )
            }
        };
        let (once_each, single) =
            (matches!(dml.kind, DmlKind::Merge(_)), matches!(dml.kind, DmlKind::Insert { rows: None, .. }));
        Ok(RowWise { lock, rows: Arc::new(self.select(with, select)?), steps, once_each, single, patient: false })
    }

    /// Adds what the step needs to the select list.
    fn step(&mut self, wanted: Wanted, returning: &[Expr], items: &mut Vec<Expr>) -> Result<Step> {
        let Wanted { target, event, when, write } = wanted;
        let table: &Arc<Table> = &target.table;
        let (mut triggers, mut cascades): (Triggers, Vec<SqlBody>) = (self.triggers(table, &event)?, Vec::new());
        match self.to.dialect {
            Dialect::Postgres if triggers.has_statements() => {
                return Err(Error::unsupported(format_args!(
                    "this statement on PostgreSQL, where it goes row by row, while {} has a statement trigger",
                    table.name
                )));
            }
            Dialect::Postgres => triggers = Triggers::default(),
            Dialect::Sqlite if event == Event::Delete => cascades = self.cascades(table)?,
            Dialect::Sqlite => {}
        }
        let mut add = |values: Vec<Expr>| {
            items.extend_from_slice(&values);
            items.len() - values.len()..items.len()
        };
        let given: &[(usize, Expr)] = write.map_or(&[], |write: &Write| &write.values);
        let guarded =
            |(_, value): &(usize, Expr)| when.clone().map_or(value.clone(), |when| when.choose(value.clone(), None));
        let values: Vec<(usize, usize)> =
            given.iter().map(|(at, _)| *at).zip(add(given.iter().map(guarded).collect())).collect();
        let column = |at: usize| match table.columns[at].computed {
            Some(_) => Expr::null(Type::VARCHAR, Default::default()),
            None => Expr::column(target.id, at, &table.field(at), Default::default()),
        };
        let (exists, width): (bool, usize) = (event != Event::Insert, table.columns.len());
        let needs_old: bool = exists && (triggers.has_rows() || !cascades.is_empty());
        let old: Range<usize> = add((0..width).filter(|_| needs_old).map(column).collect());
        let locator: Vec<Expr> = if exists { target.locator() } else { Vec::new() };
        let test =
            |(at, part): (usize, &Expr)| part.clone().compare(Comparison::Equal, cell(WRITTEN, width + at, &part.ty));
        let filter: Vec<Expr> = locator.iter().enumerate().map(test).collect();
        // A BEFORE trigger can give any column a value.
        let is_set = |at: &usize| {
            values.iter().any(|(own, _)| own == at)
                || (!triggers.before_row.is_empty() && table.columns[*at].computed.is_none())
        };
        let written: Vec<(usize, Expr)> =
            (0..width).filter(is_set).map(|at| (at, cell(WRITTEN, at, &table.columns[at].ty))).collect();
        let write = Write {
            target: target.clone(),
            values: written,
            check: write.map_or_else(Vec::new, |write| write.check.clone()),
        };
        let kind: DmlKind = match event {
            Event::Insert => DmlKind::Insert { rows: None, writes: vec![(None, write)] },
            Event::Update(_) => DmlKind::Update(write, filter),
            Event::Delete => DmlKind::Delete(target.clone(), filter),
        };
        let change: Change = self.change(&Dml { kind, returning: returning.to_vec() })?;
        let (locator, when): (Range<usize>, Option<usize>) =
            (add(locator), when.map(|when: Expr| add(vec![when]).start));
        Ok(Step { table: table.clone(), event, when, values, old, locator, change, triggers, cascades, counts: true })
    }
}

/// The query of an INSERT with `items` as its select list. Sequences and stored functions in its own list come out
/// into the new one, where the engine computes them.
fn inserted_rows(id: SourceId, query: &Query, mut items: Vec<Expr>, writes: usize) -> (Vec<CommonTable>, Select) {
    let needs_engine =
        |item: &Expr| has_call(item) || item.any(&mut |part| matches!(part.kind, ExprKind::Sequence(..)));
    let opens = |select: &&Select| {
        let each_once: bool = writes == 1 || !select.items.iter().any(has_call) && select.groups.is_none();
        select.items.iter().any(needs_engine) && !select.distinct && each_once && !items.iter().any(has_subquery)
    };
    let Some(select) = query.as_select().filter(opens) else {
        let from: Vec<Relation> = vec![Relation::Query { id, query: Box::new(query.clone()), lateral: false }];
        return (Vec::new(), Select { items, from, ..Select::default() });
    };
    for item in &mut items {
        item.replace(&mut |part: &Expr| match part.kind {
            ExprKind::Column(column) if column.source == id => Some(select.items[column.index].clone()),
            _ => None,
        });
    }
    (query.with.clone(), Select { items, ..select.clone() })
}
