//! The plan of DML that goes row by row: one query finds all that will be written, and then each row is written.
//!
//! It serves what a database cannot do, or cannot do exactly, in one statement: MERGE, INSERT ALL, ROWNUM, sequences
//! and stored functions in the values, and on the embedded database triggers.

use std::ops::Range;
use std::sync::Arc;

use endexec_lang::Name;
use endexec_lang::catalog::Table;
use endexec_lang::error::Result;
use endexec_lang::tree::*;
use endexec_lang::types::{CollectionKind, CollectionType, Field, Type};

use super::change::row_values;
use super::{Change, Event, Planner, QueryPlan, Triggers, WRITTEN, advanced, cell};
use crate::db::Dialect;
use crate::sql::rownum::uses_rownum;
use crate::sql::split::{Wanted, finding_query, has_call, locking_query, wanted};
use crate::sql::{Lowered, has_subquery, reads_rows};

/// The id of the rows that a step writes at once. The checker's ids are small.
const GIVEN: SourceId = SourceId::MAX - 2;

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
    /// Set if a trigger needs it. That of a new row is instead the last value that `change` returns.
    pub rowid: Option<usize>,
    /// Over the frame [`WRITTEN`], which holds each column of the table and then the locator.
    pub change: Change,
    pub triggers: Triggers,
    pub cascades: Vec<SqlBody>,
    /// Whether its rows count for SQL%ROWCOUNT.
    pub counts: bool,
    /// Whether one statement writes all its rows, so that PostgreSQL fires statement triggers once.
    pub at_once: bool,
}

impl Planner<'_, '_> {
    pub(super) fn goes_row_by_row(&mut self, body: &SqlBody, dml: &Dml) -> Result<bool> {
        let (source, sqlite): (&TableSource, bool) = (dml.kind.target(), self.to.dialect == Dialect::Sqlite);
        let values: Vec<&Expr> = row_values(dml);
        for Wanted { target, event, .. } in &wanted(dml) {
            // On both databases, a trigger that does not compile fails the statement here, whatever its rows.
            let triggers: Triggers = self.triggers(&target.table, event)?;
            let fires: bool = triggers.has_rows() || triggers.has_statements();
            if sqlite && (fires || (*event == Event::Delete && !self.cascades(&target.table)?.is_empty())) {
                return Ok(true);
            }
        }
        let mut numbered: bool = false;
        body.each_expr(&mut |expr: &Expr| numbered |= uses_rownum(expr, source.id));
        let sequences: bool = !advanced(values.iter().copied()).is_empty() && !self.leaves_sequences_to_server(dml);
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
            if reads_rows(value) || !self.linker.is_steady(value)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub(super) fn row_wise(&mut self, dml: &Dml) -> Result<RowWise> {
        let mut items: Vec<Expr> = Vec::new();
        let steps: Vec<Step> =
            wanted(dml).iter().map(|write| self.step(write, dml, &mut items)).collect::<Result<_>>()?;
        let lock: Option<Lowered> = match locking_query(dml) {
            Some(select) if self.to.dialect == Dialect::Postgres => self.select(Vec::new(), select)?.source,
            _ => None,
        };
        let (with, select): (Vec<CommonTable>, Select) = finding_query(dml, items);
        let (once_each, single) =
            (matches!(dml.kind, DmlKind::Merge(_)), matches!(dml.kind, DmlKind::Insert { rows: None, .. }));
        Ok(RowWise { lock, rows: Arc::new(self.select(with, select)?), steps, once_each, single, patient: false })
    }

    /// Adds what the step needs to the select list.
    fn step(&mut self, wanted: &Wanted, dml: &Dml, items: &mut Vec<Expr>) -> Result<Step> {
        let (target, table, event): (&TableSource, &Arc<Table>, Event) =
            (wanted.target, &wanted.target.table, wanted.event.clone());
        let (mut triggers, mut cascades): (Triggers, Vec<SqlBody>) = (self.triggers(table, &event)?, Vec::new());
        let at_once: bool = self.to.dialect == Dialect::Postgres && triggers.has_statements();
        match self.to.dialect {
            Dialect::Postgres => triggers = Triggers::default(),
            Dialect::Sqlite if event == Event::Delete => cascades = self.cascades(table)?,
            Dialect::Sqlite => {}
        }
        let mut add = |values: Vec<Expr>| {
            items.extend_from_slice(&values);
            items.len() - values.len()..items.len()
        };
        let (columns, given): (Vec<usize>, Vec<Expr>) = wanted.values().into_iter().unzip();
        let values: Vec<(usize, usize)> = columns.iter().copied().zip(add(given)).collect();
        let column = |at: usize| match table.columns[at].computed {
            Some(_) => Expr::null(Type::VARCHAR, Default::default()),
            None => Expr::column(target.id, at, &table.field(at), Default::default()),
        };
        let (width, locator): (usize, Vec<Expr>) = (table.columns.len(), wanted.locator());
        let needs_old: bool = event != Event::Insert && (triggers.has_rows() || !cascades.is_empty());
        let old: Range<usize> = add((0..width).filter(|_| needs_old).map(column).collect());
        // A BEFORE trigger can give any column a value.
        let is_set = |at: &usize| {
            columns.contains(at) || (!triggers.before_row.is_empty() && table.columns[*at].computed.is_none())
        };
        let types = table.columns.iter().map(|column| &column.ty).chain(locator.iter().map(|part: &Expr| &part.ty));
        let frame: Vec<Field> =
            types.map(|ty: &Type| Field { name: Name::new(), ty: ty.clone(), not_null: false }).collect();
        let read = |at: usize| match at_once {
            true => Expr::column(GIVEN, at, &frame[at], Default::default()),
            false => cell(WRITTEN, at, &frame[at].ty),
        };
        let written: Vec<(usize, Expr)> = (0..width).filter(is_set).map(|at: usize| (at, read(at))).collect();
        let kind: DmlKind = wanted.of_row(written, (width..frame.len()).map(read).collect());
        let kind: DmlKind = if at_once { for_all_given(kind, &frame) } else { kind };
        let (mut returning, mut rowid): (Vec<Expr>, Option<usize>) = (dml.returning.clone(), None);
        match triggers.read_rowid.then(|| Expr::new(ExprKind::RowId(target.id), Type::Rowid, Default::default())) {
            Some(value) if event != Event::Insert => rowid = Some(add(vec![value]).start),
            value => returning.extend(value),
        }
        let change: Change = self.change(&Dml { returning, ..kind.into() })?;
        let (locator, when) = (add(locator), wanted.when.clone().map(|when: Expr| add(vec![when]).start));
        let counts: bool = wanted.counts(dml);
        Ok(Step {
            table: table.clone(),
            event,
            when,
            values,
            old,
            locator,
            rowid,
            change,
            triggers,
            cascades,
            counts,
            at_once,
        })
    }
}

/// Turns the write of one row of [`GIVEN`] into that of all. They are the one value in the frame [`WRITTEN`].
fn for_all_given(kind: DmlKind, fields: &[Field]) -> DmlKind {
    let list =
        CollectionType { name: Name::new(), kind: CollectionKind::Nested, element: Type::row(fields), not_null: false };
    let source = Relation::Rows(GIVEN, Box::new(cell(WRITTEN, 0, &Type::Collection(Arc::new(list)))));
    let column = |(at, field): (usize, &Field)| Expr::column(GIVEN, at, field, Default::default());
    let all = Select {
        items: fields.iter().enumerate().map(column).collect(),
        from: vec![source.clone()],
        ..Select::default()
    };
    match kind {
        DmlKind::Insert { writes, .. } => {
            DmlKind::Insert { rows: Some((GIVEN, Box::new(Query::unnamed(all)))), writes }
        }
        DmlKind::Update(write, on) => {
            let (target, update) = (write.target.clone(), Some((None, write)));
            DmlKind::Merge(Box::new(Merge { target, source, on, update, delete: None, insert: None }))
        }
        DmlKind::Delete(target, filter) => {
            let given = ExprKind::Exists(Box::new(Query::unnamed(Select { filter, ..all })));
            DmlKind::Delete(target, vec![Expr::condition(given, Default::default())])
        }
        merge @ DmlKind::Merge(_) => merge,
    }
}
