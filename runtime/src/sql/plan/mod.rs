//! Plans: the statements that the database runs for one of Oracle's, and what the engine computes around them.

mod change;
mod instead;
mod projection;
mod query;
mod row_wise;
mod totals;
mod triggers;

use std::sync::Arc;

use endexec_lang::catalog::Sequence;
use endexec_lang::error::{Error, Result};
use endexec_lang::tree::{Dml, Expr, ExprKind, Slot, SqlBody};
use endexec_lang::types::Type;

pub use change::Change;
pub use instead::Instead;
pub use projection::Projection;
pub use query::QueryPlan;
pub use row_wise::{RowWise, Step};
pub use totals::Totals;
pub use triggers::{Event, Triggers};

use super::library::Linker;
use super::{Binding, Destination, Lowered, Lowerer};
use crate::db::failure::Failure;

/// The levels of the frames that the engine sets up for a plan's expressions. No routine is nested this deep.
pub const LEVELS: usize = 512;
/// The row that the database gave.
pub const ROW: u32 = 511;
/// The variables of a select list, as they were when its cursor was opened.
pub const CAPTURED: u32 = 510;
/// The row that one step of a row-wise plan writes.
pub const WRITTEN: u32 = 509;

#[derive(Debug)]
pub enum Action {
    Query(Arc<QueryPlan>),
    Change(Box<Change>),
    RowWise(Box<RowWise>),
    Instead(Instead),
}

#[derive(Debug)]
pub struct Plan {
    pub action: Action,
    /// Whether it reads the clock, which then stands still while it runs.
    pub uses_clock: bool,
    /// Whether it calls stored functions.
    pub calls: bool,
    /// Whether it can break a unique key halfway and keep it in the end, as `SET id = id + 1` does.
    pub shifts_keys: bool,
    pub totals: Option<Totals>,
}

pub struct Planner<'a, 'l> {
    pub to: Destination<'a>,
    pub linker: &'a mut Linker<'l>,
    /// Parameters whose values cannot be computed, each with its error.
    pub failed: &'a [(Expr, Error)],
}

pub(super) fn cell(level: u32, index: usize, ty: &Type) -> Expr {
    Expr::new(ExprKind::Variable(Slot::Local { level, index: index as u32 }), ty.clone(), Default::default())
}

/// The sequences that give their next value, each once.
fn advanced<'e>(exprs: impl IntoIterator<Item = &'e Expr>) -> Vec<Arc<Sequence>> {
    let mut found: Vec<Arc<Sequence>> = Vec::new();
    for expr in exprs {
        expr.any(&mut |part: &Expr| {
            if let ExprKind::Sequence(sequence, true) = &part.kind
                && !found.contains(sequence)
            {
                found.push(sequence.clone());
            }
            false
        });
    }
    found
}

impl Plan {
    /// The statement that runs first, whose parameters are those of the program.
    pub fn first(&self) -> Option<&Lowered> {
        match &self.action {
            Action::Query(query) => query.source.as_ref(),
            Action::Change(change) => Some(&change.statement),
            Action::RowWise(plan) => plan.rows.source.as_ref(),
            Action::Instead(plan) => plan.rows.source.as_ref(),
        }
    }

    /// Whether all that it writes is written by one statement, after which nothing can fail.
    pub fn is_one_step(&self) -> bool {
        !self.calls && matches!(&self.action, Action::Change(change) if change.returning.is_none())
    }

    /// All the statements that it sends.
    pub fn statements(&self) -> Vec<&Lowered> {
        let Action::RowWise(plan) = &self.action else { return self.first().into_iter().collect() };
        plan.lock
            .iter()
            .chain(self.first())
            .chain(plan.steps.iter().map(|step: &Step| &step.change.statement))
            .collect()
    }
}

impl<'l> Planner<'_, 'l> {
    pub fn plan(&mut self, body: &SqlBody) -> Result<Plan> {
        if let SqlBody::Dml(dml) = body
            && let Some((totals, plain)) = Totals::of(dml)?
        {
            return Ok(Plan { totals: Some(totals), shifts_keys: false, ..self.plan(&SqlBody::Dml(plain))? });
        }
        let (mut uses_clock, mut calls): (bool, bool) = (false, false);
        body.each_expr(&mut |expr: &Expr| {
            expr.walk(&mut |part: &Expr| {
                uses_clock |= matches!(&part.kind, ExprKind::Builtin(builtin, _) if builtin.reads_clock());
                calls |= matches!(part.kind, ExprKind::Call(_));
                true
            });
        });
        let action: Action = match body {
            SqlBody::Query(query) => Action::Query(Arc::new(self.query(query)?)),
            SqlBody::Dml(dml @ Dml { instead: Some(view), .. }) => Action::Instead(self.instead(dml, view)?),
            SqlBody::Dml(dml) if self.goes_row_by_row(body, dml)? => Action::RowWise(Box::new(self.row_wise(dml)?)),
            SqlBody::Dml(dml) => match self.change(dml) {
                // The engine can compute values that the database cannot.
                Err(refusal) if Failure::Unsupported.is(&refusal) => {
                    Action::RowWise(Box::new(self.row_wise(dml).map_err(|_| refusal)?))
                }
                change => Action::Change(Box::new(change?)),
            },
        };
        let shifts_keys: bool = match (&action, body) {
            (Action::Change(_), SqlBody::Dml(dml)) => !calls && self.shifts_keys(dml)?,
            _ => false,
        };
        Ok(Plan { action, uses_clock, calls, shifts_keys, totals: None })
    }

    /// The plan for an UPDATE that has failed while it shifted keys: a row whose new key is taken waits for its turn.
    pub fn patient_plan(&mut self, dml: &Dml) -> Result<Plan> {
        let action: Action = Action::RowWise(Box::new(RowWise { patient: true, ..self.row_wise(dml)? }));
        Ok(Plan { action, uses_clock: true, calls: false, shifts_keys: false, totals: None })
    }

    fn lowerer(&mut self, binding: Binding) -> Lowerer<'_, 'l> {
        Lowerer { failed: self.failed, ..Lowerer::new(self.to, self.linker, binding) }
    }
}
