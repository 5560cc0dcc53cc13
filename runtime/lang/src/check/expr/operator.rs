//! Arithmetic and concatenation.

use crate::builtins;
use crate::check::pass::Pass;
use crate::diagnostic::{Span, codes};
use crate::error::Result;
use crate::syntax::{MAX_NESTING, ast};
use crate::tree::{Expr, ExprKind, Operator};
use crate::types::{Family, Type};
use crate::value::{Number, Value};

impl Operator {
    /// Applies one of the operators that [`ExprKind::Arithmetic`] has.
    #[inline(always)]
    pub fn apply(self, left: &Number, right: &Number) -> Result<Number> {
        match self {
            Operator::Add => left.add(right),
            Operator::Subtract => left.sub(right),
            Operator::Multiply => left.mul(right),
            Operator::Divide => left.div(right),
            _ => left.modulo(right),
        }
    }
}

/// Whether an operation on these is one of PLS_INTEGERs, which overflows at 32 bits.
fn is_integral(operator: Operator, left: &Expr, right: &Expr) -> bool {
    let declared = |operand: &Expr| matches!(operand.ty, Type::Integer(..));
    let small = |operand: &Expr| {
        let whole: Option<i64> = operand.as_constant().and_then(Value::as_number).and_then(Number::to_i64);
        whole.is_some_and(|whole: i64| i32::try_from(whole).is_ok())
    };
    matches!(operator, Operator::Add | Operator::Subtract | Operator::Multiply)
        && ((declared(left) && (declared(right) || small(right))) || (small(left) && declared(right)))
}

fn concatenated(left: &Type, right: &Type) -> Type {
    match (left, right) {
        (Type::Clob, _) | (_, Type::Clob) => Type::Clob,
        (Type::Char(Some(a)) | Type::Varchar(Some(a)), Type::Char(Some(b)) | Type::Varchar(Some(b))) => {
            let length = Some(a.with_count(*b, (a.count() + b.count()).min(32767)));
            if matches!((left, right), (Type::Char(_), Type::Char(_))) {
                Type::Char(length)
            } else {
                Type::Varchar(length)
            }
        }
        (Type::Char(_), Type::Char(_)) => Type::Char(None),
        _ => Type::VARCHAR,
    }
}

impl Pass<'_> {
    pub(super) fn chain(&mut self, first: &ast::Expr, rest: &[(Operator, ast::Expr)], span: Span) -> Expr {
        let mut left: Expr = self.expr(first);
        let mut depth: usize = 0;
        for (position, (operator, right)) in rest.iter().enumerate() {
            let right: Expr = self.expr(right);
            let reach: Span = first.span.to(right.span);
            let extends: bool;
            (left, extends) = self.binary(*operator, left, right, position > 0, reach);
            depth += usize::from(!extends);
            if depth > MAX_NESTING {
                return self.error(&codes::TOO_DEEP, span, format!("more than {MAX_NESTING} operations change type"));
            }
        }
        Expr { span, ..left }
    }

    /// Also tells whether the operation joined the list that `left` is, which it may only if `joins` is set.
    pub(super) fn binary(
        &mut self,
        operator: Operator,
        left: Expr,
        right: Expr,
        joins: bool,
        span: Span,
    ) -> (Expr, bool) {
        if operator == Operator::Concatenate {
            let (left, right): (Expr, Expr) = (self.convert(left, &Type::VARCHAR), self.convert(right, &Type::VARCHAR));
            let ty: Type = concatenated(&left.ty, &right.ty);
            let (mut parts, extends): (Vec<Expr>, bool) = match left.kind {
                ExprKind::Concat(parts) if joins => (parts, true),
                _ => (vec![left], false),
            };
            parts.push(right);
            return (Expr::new(ExprKind::Concat(parts), ty, span), extends);
        }
        if left.ty == Type::Unknown || right.ty == Type::Unknown {
            let extends: bool = joins && matches!(left.kind, ExprKind::Arithmetic(..));
            return (Self::arithmetic(operator, left, right, extends, Type::Unknown, span), extends);
        }
        let found = match operator {
            Operator::Modulo => builtins::find("MOD")
                .and_then(|builtin| Some((builtin, builtin.resolve(&[left.ty.clone(), right.ty.clone()]).ok()?))),
            _ => builtins::operator(operator.symbol(), &left.ty, &right.ty),
        };
        let Some((builtin, signature)) = found else {
            let message: String = format!("`{}` does not apply to {} and {}", operator.symbol(), left.ty, right.ty);
            if self.in_sql() && (operator, &left.ty, &right.ty) == (Operator::Add, &Type::Date, &Type::Date) {
                return (self.numbered(&codes::INCONSISTENT_TYPES, 975, span, message), true);
            }
            return (self.error(self.either(&codes::INCONSISTENT_TYPES, &codes::WRONG_ARGUMENTS), span, message), true);
        };
        let integral: bool = !self.in_sql() && is_integral(operator, &left, &right);
        let between: Option<Type> = self.time_between(&left.ty, &right.ty);
        let returns: Type =
            between.filter(|ty: &Type| ty.family() == signature.returns.family()).unwrap_or(signature.returns);
        let (left, right) = (self.convert(left, &signature.params[0]), self.convert(right, &signature.params[1]));
        if operator == Operator::Power || signature.params.iter().any(|ty: &Type| ty.family() != Family::Number) {
            return (Expr::new(ExprKind::Builtin(builtin, vec![left, right]), returns, span), false);
        }
        let ty: Type = if integral { Type::PLS_INTEGER } else { Type::NUMBER };
        let extends: bool = joins && left.ty == ty && matches!(left.kind, ExprKind::Arithmetic(..));
        (Self::arithmetic(operator, left, right, extends, ty, span), extends)
    }

    fn arithmetic(operator: Operator, left: Expr, right: Expr, extends: bool, ty: Type, span: Span) -> Expr {
        let (first, mut rest): (Box<Expr>, Vec<(Operator, Expr)>) = match left.kind {
            ExprKind::Arithmetic(first, rest) if extends => (first, rest),
            _ => (Box::new(left), Vec::new()),
        };
        rest.push((operator, right));
        Expr::new(ExprKind::Arithmetic(first, rest), ty, span)
    }

    pub(super) fn negation(&mut self, operand: &ast::Expr, span: Span) -> Expr {
        let operand: Expr = self.expr(operand);
        match (operand.as_constant(), &operand.ty) {
            (Some(Value::Number(number)), _) => return Expr::constant(number.neg(), Type::NUMBER, span),
            (_, Type::Unknown | Type::Number(_) | Type::Integer(..)) => {
                return self.binary(Operator::Subtract, Expr::integer(0, span), operand, false, span).0;
            }
            _ => {}
        }
        match builtins::negation(&operand.ty) {
            Some((builtin, signature)) => {
                let operand: Expr = self.convert(operand, &signature.params[0]);
                Expr::new(ExprKind::Builtin(builtin, vec![operand]), signature.returns, span)
            }
            None => self.mismatch(operand.span, &operand.ty, &Type::NUMBER),
        }
    }
}
