//! The digits of timestamps and intervals. Their text has as many as their type, which a value does not know.

use crate::check::pass::Pass;
use crate::diagnostic::{Span, codes};
use crate::error::{Error, Result};
use crate::format::date::with_fraction;
use crate::syntax::ast::IntervalUnit;
use crate::tree::{Expr, ExprKind};
use crate::types::Type;
use crate::value::{Value, literal};

/// What a timestamp shows when nothing is known of its type, unless it has finer digits.
const USUAL_FRACTION: u8 = 6;
const USUAL_LEADING: u8 = 2;
const MOST_DIGITS: u8 = 9;

impl Pass<'_> {
    pub(super) fn interval_literal(&mut self, text: &str, [from, to]: [&IntervalUnit; 2], span: Span) -> Expr {
        let has_one_field: bool = std::ptr::eq(from, to);
        let digits = |unit: &IntervalUnit, position: usize, usual: u8| {
            let declared: i128 = unit.digits.get(position).copied().unwrap_or(usual.into());
            let digits: Option<u8> = u8::try_from(declared).ok().filter(|digits: &u8| *digits <= MOST_DIGITS);
            digits.ok_or_else(|| Error::new(30088, "a field of an interval has from 0 to 9 digits"))
        };
        let read = || -> Result<Expr> {
            let leading: u8 = digits(from, 0, USUAL_LEADING)?;
            Ok(match literal::interval(text, &from.name, &to.name)? {
                Value::IntervalDs(length) => {
                    let has_seconds: bool = to.name == "SECOND";
                    let fraction: u8 = if has_seconds { digits(to, has_one_field.into(), USUAL_FRACTION)? } else { 0 };
                    let ty: Type = Type::IntervalDs(leading.max(width(length.days())), fraction);
                    Expr::constant(Value::IntervalDs(length.round_fraction(fraction)), ty, span)
                }
                Value::IntervalYm(months) => {
                    Expr::constant(Value::IntervalYm(months), Type::IntervalYm(leading.max(width(months / 12))), span)
                }
                other => Expr::constant(other, Type::Unknown, span),
            })
        };
        read().unwrap_or_else(|error: Error| self.numbered(&codes::BAD_LITERAL, error.number(), span, error.message()))
    }

    /// The leading and the fractional digits of a value's text with no mask, unless they are the usual ones.
    pub(super) fn digits_of(&self, time: &Expr) -> Option<[u8; 2]> {
        let reads_clock: bool = matches!(time.kind, ExprKind::Builtin(builtin, _) if builtin.reads_clock());
        match time.ty {
            Type::Timestamp(_) | Type::TimestampTz(_) if reads_clock && !self.in_sql() => Some([0, MOST_DIGITS]),
            Type::Timestamp(USUAL_FRACTION) | Type::TimestampTz(USUAL_FRACTION) => None,
            Type::Timestamp(fraction) | Type::TimestampTz(fraction) => Some([0, fraction]),
            Type::IntervalYm(leading) => Some([leading, 0]),
            Type::IntervalDs(leading, fraction) => Some([leading, fraction]),
            _ => None,
        }
    }

    pub(super) fn time_as_text(&mut self, time: Expr, digits: [u8; 2], span: Span) -> Expr {
        let [leading, fraction]: [Expr; 2] = digits.map(|count: u8| Expr::integer(count.into(), span));
        self.builtin("as text with digits", vec![time, leading, fraction], span)
    }

    /// A bare `FF` has the digits of the type in SQL, and all nine in PL/SQL.
    pub(super) fn spell_fraction(&mut self, time: &Expr, mask: &mut Expr) {
        let (Type::Timestamp(declared) | Type::TimestampTz(declared)) = time.ty else { return };
        let digits: u8 = if self.in_sql() { declared } else { MOST_DIGITS };
        if let Some(text) = mask.as_constant().and_then(Value::as_text) {
            *mask = self.text_literal(&with_fraction(text, digits), mask.span);
        }
    }

    /// In SQL, the time between two timestamps is as fine as the finer of them.
    pub(super) fn time_between(&self, left: &Type, right: &Type) -> Option<Type> {
        let fraction = |ty: &Type| match *ty {
            Type::Timestamp(digits) | Type::TimestampTz(digits) => Some(digits),
            Type::Date => Some(0),
            _ => None,
        };
        self.in_sql().then_some(Type::IntervalDs(MOST_DIGITS, fraction(left)?.max(fraction(right)?)))
    }
}

fn width(count: i64) -> u8 {
    count.unsigned_abs().checked_ilog10().map_or(0, |exponent: u32| exponent as u8 + 1)
}

/// The type of a reading of the clock that asks for so many digits.
pub(super) fn with_digits(ty: Type, digits: &Expr) -> Type {
    let constant = || u8::try_from(digits.as_constant()?.as_number()?.to_i64()?).ok();
    match (ty, constant().filter(|digits: &u8| *digits <= MOST_DIGITS)) {
        (Type::Timestamp(_), Some(digits)) => Type::Timestamp(digits),
        (Type::TimestampTz(_), Some(digits)) => Type::TimestampTz(digits),
        (ty, _) => ty,
    }
}
