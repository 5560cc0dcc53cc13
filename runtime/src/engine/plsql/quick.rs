//! Expressions over stored values and small numbers, computed without building a value.
//!
//! Nothing here has an effect or fails. `None` sends the caller to the general way, which starts afresh.

use endexec_lang::builtins::Quick;
use endexec_lang::tree::{Expr, ExprKind, Fitting, Method, Operator};
use endexec_lang::types::Type;
use endexec_lang::value::{Key, Small, Value};

use super::Machine;

/// A number as a variable of this type holds it.
#[inline(always)]
pub(super) fn fitted(number: Small, ty: &Type) -> Option<Small> {
    match *ty {
        Type::Number(None) => Some(number),
        Type::Number(Some((precision, scale))) => number.constrained(precision, scale.into()),
        Type::Integer(low, high) => {
            number.to_i32().filter(|whole: &i32| (low..=high).contains(whole)).map(|whole: i32| i64::from(whole).into())
        }
        _ => None,
    }
}

#[inline(always)]
pub(super) fn is_number(ty: &Type) -> bool {
    matches!(ty, Type::Number(_) | Type::Integer(..))
}

impl Machine {
    /// The value of an expression that is stored somewhere as it is.
    #[inline(always)]
    pub(super) fn peek<'v>(&'v self, expr: &'v Expr) -> Option<&'v Value> {
        match &expr.kind {
            ExprKind::Variable(slot) => self.get(*slot),
            ExprKind::Constant(value) => Some(value),
            ExprKind::Field(..) | ExprKind::Element(..) => self.peek_inside(expr),
            _ => None,
        }
    }

    fn peek_inside<'v>(&'v self, expr: &'v Expr) -> Option<&'v Value> {
        let (ExprKind::Field(whole, _) | ExprKind::Element(whole, _)) = &expr.kind else { return None };
        match (self.peek(whole)?, &expr.kind) {
            (Value::Record(fields), ExprKind::Field(_, index)) => fields.get(*index),
            (Value::Collection(elements), ExprKind::Element(_, key)) => elements.get(&self.index(key, &whole.ty)?),
            _ => None,
        }
    }

    /// Text that is stored somewhere, or a part of it.
    #[inline(always)]
    pub(super) fn text<'v>(&'v self, expr: &'v Expr) -> Option<&'v str> {
        match &expr.kind {
            ExprKind::Builtin(builtin, operands) => self.part(builtin.quick?, operands),
            _ => self.peek(expr)?.as_text(),
        }
    }

    fn part<'v>(&'v self, quick: Quick, operands: &'v [Expr]) -> Option<&'v str> {
        let whole = |operand: &Expr| {
            let number: Small = self.small(operand)?;
            number.to_i32().map(i64::from).filter(|&whole: &i64| number.compare(whole.into()).is_eq())
        };
        match (quick, operands) {
            (Quick::Part(eval), [text, position]) => eval(self.text(text)?, whole(position)?, None),
            (Quick::Part(eval), [text, position, count]) => {
                eval(self.text(text)?, whole(position)?, Some(whole(count)?))
            }
            _ => None,
        }
    }

    /// A subscript of a collection that is indexed by numbers.
    #[inline(always)]
    pub(super) fn index(&self, key: &Expr, collection: &Type) -> Option<Key> {
        let Type::Collection(ty) = collection else { return None };
        if super::collection::text_key(ty).is_some() { None } else { self.small(key)?.to_i32().map(Key::Int) }
    }

    #[inline(always)]
    pub(super) fn small(&self, expr: &Expr) -> Option<Small> {
        match &expr.kind {
            ExprKind::Variable(slot) => self.get(*slot)?.as_small(),
            ExprKind::Constant(value) => value.as_small(),
            _ => self.computed_small(expr),
        }
    }

    fn computed_small(&self, expr: &Expr) -> Option<Small> {
        match &expr.kind {
            ExprKind::Arithmetic(first, rest) => {
                let mut total: Small = self.small(first)?;
                for (operator, operand) in rest {
                    let operand: Small = self.small(operand)?;
                    total = match operator {
                        Operator::Add => total.checked_add(operand),
                        Operator::Subtract => total.checked_sub(operand),
                        Operator::Multiply => total.checked_mul(operand),
                        Operator::Divide => total.checked_div(operand),
                        Operator::Modulo => total.checked_rem(operand),
                        Operator::Power | Operator::Concatenate => None,
                    }?;
                    if let Type::Integer(..) = expr.ty {
                        total.to_i32()?;
                    }
                }
                Some(total)
            }
            ExprKind::Builtin(builtin, operands) => match (builtin.quick?, &operands[..]) {
                (Quick::Numbers(eval), [only]) => eval(self.small(only)?, 0.into()),
                (Quick::Numbers(eval), [first, second]) => eval(self.small(first)?, self.small(second)?),
                (Quick::Measure(eval), [only]) => Some((eval(self.text(only)?) as i64).into()),
                _ => None,
            },
            ExprKind::Fit(Fitting::Variable | Fitting::Column(_), operand) => fitted(self.small(operand)?, &expr.ty),
            ExprKind::Coalesce(parts) => {
                self.small(parts.iter().find(|part: &&Expr| !matches!(self.peek(part), Some(Value::Null)))?)
            }
            ExprKind::Method(Method::Count, operands) => match self.peek(operands.first()?)? {
                Value::Collection(elements) => Some((elements.count() as i64).into()),
                _ => None,
            },
            _ => self.peek_inside(expr)?.as_small(),
        }
    }
}
