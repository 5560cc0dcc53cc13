//! Checks expressions.

mod aggregate;
mod call;
mod choice;
mod collection;
mod condition;
mod convert;
mod function;
mod length;
mod name;
mod operator;
mod times;

pub(super) use name::{Meaning, Use};

use super::pass::Pass;
use super::scope::Operand;
use crate::diagnostic::{Span, codes};
use crate::error::Error;
use crate::syntax::ast::{self, ExprKind as Syntax};
use crate::tree::{Expr, ExprKind, Pseudo};
use crate::types::{Length, Type};
use crate::value::{Number, Value, literal};

impl Pass<'_> {
    pub(super) fn expr(&mut self, expr: &ast::Expr) -> Expr {
        crate::with_stack(|| self.expr_here(expr))
    }

    pub(super) fn exprs(&mut self, exprs: &[ast::Expr]) -> Vec<Expr> {
        exprs.iter().map(|expr: &ast::Expr| self.expr(expr)).collect()
    }

    /// An expression that may turn out to be assigned to.
    pub(super) fn operand(&mut self, expr: &ast::Expr) -> Operand {
        match &expr.kind {
            Syntax::Reference(reference) => crate::with_stack(|| self.reference_operand(reference)),
            _ => self.expr(expr).into(),
        }
    }

    fn expr_here(&mut self, expr: &ast::Expr) -> Expr {
        let span: Span = expr.span;
        match &expr.kind {
            Syntax::Null => Expr::null(Type::Null, span),
            Syntax::Boolean(truth) => Expr::constant(*truth, Type::Boolean, span),
            Syntax::Number(digits) => self.number_literal(digits, span),
            Syntax::Text(text) => self.text_literal(text, span),
            Syntax::UnitName => self.text_literal(&self.unit.name.clone().unwrap_or_default(), span),
            Syntax::Date(text) => self.literal(literal::date(text), span),
            Syntax::Timestamp(text) => self.literal(literal::timestamp(text), span),
            Syntax::Interval(text, from, to) => {
                self.interval_literal(text, [from, to.as_deref().unwrap_or(from)], span)
            }
            Syntax::Reference(reference) => self.reference_operand(reference).expr,
            Syntax::Special(name, arguments) => {
                let arguments: Vec<Expr> = self.exprs(arguments);
                self.builtin(name, arguments, span)
            }
            Syntax::Negate(operand) => self.negation(operand, span),
            Syntax::Chain(first, rest) => self.chain(first, rest, span),
            Syntax::Not(operand) => Expr { span, ..self.condition(operand).negated() },
            Syntax::And(parts) => Expr::condition(ExprKind::And(self.conditions(parts)), span),
            Syntax::Or(parts) => self.disjunction(parts, span),
            Syntax::Compare(comparison, left, right) => self.comparison(*comparison, left, right, span),
            Syntax::Quantified(comparison, quantifier, left, candidates) => {
                self.quantified(*comparison, *quantifier, left, candidates, span)
            }
            Syntax::Between(parts) => self.between(parts, span),
            Syntax::IsNull(operand) => self.null_test(operand, span),
            Syntax::Exists(query) => match self.subquery(query) {
                Some((query, _)) => Expr::condition(ExprKind::Exists(Box::new(query)), span),
                None => Expr::invalid(span),
            },
            Syntax::Subquery(query) => self.scalar_subquery(query, span),
            Syntax::Row(_) => {
                self.error(self.either(&codes::NOT_A_CONDITION, &codes::SYNTAX), span, "a list is not one value")
            }
            Syntax::Case(case) => self.case(case, span),
            Syntax::Cast(operand, ty) => self.cast(operand, ty, span),
            Syntax::Prior(operand) | Syntax::ConnectByRoot(operand) => {
                let pseudo: Pseudo = if matches!(expr.kind, Syntax::Prior(_)) { Pseudo::Prior } else { Pseudo::Root };
                let operand: Expr = self.expr(operand);
                self.pseudo(pseudo, operand.ty.clone(), vec![operand], span)
            }
            Syntax::Multiset(operator, operands) => {
                let operands: Vec<Expr> = self.exprs(operands);
                self.multiset(*operator, operands, span)
            }
            Syntax::Keyed(_) => self.error(&codes::SYNTAX, span, "only the elements of an associative array have keys"),
            Syntax::Default => self.error(&codes::MISSING_EXPRESSION, span, "DEFAULT is only the value of a column"),
            Syntax::Invalid => Expr::invalid(span),
        }
    }

    fn number_literal(&mut self, digits: &str, span: Span) -> Expr {
        let (last, stem): (u8, &str) = (digits.as_bytes()[digits.len() - 1], &digits[..digits.len() - 1]);
        let value: Option<Value> = match last.to_ascii_uppercase() {
            b'F' => stem.parse().ok().map(Value::Float),
            b'D' => stem.parse().ok().map(Value::Double),
            _ => Number::parse(digits).map(Value::Number),
        };
        self.literal(value.ok_or_else(|| Error::new(1426, "the number is too large")), span)
    }

    pub(super) fn text_literal(&mut self, text: &str, span: Span) -> Expr {
        let count = text.chars().count() as u32;
        let length: Length = if text.is_ascii() { Length::Bytes(count) } else { Length::Chars(count) };
        let ty: Type =
            if self.options.char_is_varchar { Type::Varchar(Some(length)) } else { Type::Char(Some(length)) };
        Expr::constant(Value::text(text), ty, span)
    }

    fn literal(&mut self, value: Result<Value, Error>, span: Span) -> Expr {
        match value {
            Ok(value) => Expr::constant(value.clone(), Type::of_family(value.family()), span),
            Err(error) => self.numbered(&codes::BAD_LITERAL, error.number(), span, error.message()),
        }
    }
}

impl Expr {
    /// The value of a literal, or of arithmetic on literals.
    pub fn static_value(&self) -> Option<Value> {
        let number = |operand: &Expr| operand.static_value()?.as_number().cloned();
        match &self.kind {
            ExprKind::Constant(value) => Some(value.clone()),
            ExprKind::Arithmetic(first, rest) => rest
                .iter()
                .try_fold(number(first)?, |total: Number, (operator, next)| operator.apply(&total, &number(next)?).ok())
                .map(Value::Number),
            _ => None,
        }
    }
}
