//! The outermost select list. The database gives what needs its rows, and the engine computes the rest from that.
//!
//! So formatting, stored functions and sequences work alike on both databases, and need nothing in the server.

use std::sync::Arc;

use endexec_lang::builtins::Purity;
use endexec_lang::catalog::Sequence;
use endexec_lang::tree::{Expr, ExprKind, Fitting};
use endexec_lang::types::Type;

use super::{CAPTURED, ROW, advanced, cell};
use crate::sql::{has_subquery, is_row_part};

#[derive(Debug, Default)]
pub struct Projection {
    /// Evaluated when the statement starts, into the frame [`CAPTURED`].
    pub captured: Vec<Expr>,
    /// Advanced once for each row.
    pub sequences: Vec<Arc<Sequence>>,
    /// Over the frames [`ROW`] and [`CAPTURED`]. None if the database's row is the result.
    pub outputs: Option<Vec<Expr>>,
}

fn place(list: &mut Vec<Expr>, level: u32, expr: &Expr) -> Expr {
    let index: usize = list.iter().position(|known: &Expr| known == expr).unwrap_or_else(|| {
        list.push(expr.clone());
        list.len() - 1
    });
    cell(level, index, &expr.ty)
}

/// The databases give every timestamp six fractional digits, whatever its column declares.
fn has_own_digits(value: &Expr) -> bool {
    matches!(value.ty, Type::Timestamp(..6) | Type::TimestampTz(..6))
}

impl Projection {
    /// Also gives the columns that the database must deliver. It computes each of `whole` as it stands.
    pub(super) fn of(items: &[Expr], whole: &[Expr]) -> (Projection, Vec<Expr>) {
        let (mut captured, mut columns): (Vec<Expr>, Vec<Expr>) = (Vec::new(), Vec::new());
        let is_delivered = |part: &Expr| {
            // A subquery that a CASE does not choose must not run.
            let guards: bool = matches!(part.kind, ExprKind::Case(_) | ExprKind::Coalesce(_)) && has_subquery(part);
            is_row_part(part) || whole.contains(part) || (guards && advanced([part]).is_empty())
        };
        if !items.is_empty() && items.iter().all(|item: &Expr| is_delivered(item) && !has_own_digits(item)) {
            return (Projection::default(), items.to_vec());
        }
        let mut outputs: Vec<Expr> = items.to_vec();
        for output in &mut outputs {
            output.replace(&mut |part: &Expr| match &part.kind {
                _ if is_delivered(part) && has_own_digits(part) => {
                    Some(place(&mut columns, ROW, part).fit(Fitting::Cast, part.ty.clone()))
                }
                _ if is_delivered(part) => Some(place(&mut columns, ROW, part)),
                ExprKind::Variable(_) | ExprKind::Attribute(..) => Some(place(&mut captured, CAPTURED, part)),
                ExprKind::Builtin(builtin, operands) if operands.is_empty() && builtin.purity != Purity::Volatile => {
                    Some(place(&mut captured, CAPTURED, part))
                }
                _ => None,
            });
        }
        (Projection { captured, sequences: advanced(items), outputs: Some(outputs) }, columns)
    }
}
