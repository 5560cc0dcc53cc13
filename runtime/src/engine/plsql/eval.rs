//! Expressions. Numbers and conditions have paths of their own, which build no general value.

use std::cmp::Ordering;

use ecow::EcoString;
use endexec_lang::builtins::{self, Builtin};
use endexec_lang::error::{Error, Result};
use endexec_lang::tree::{Case, Expr, ExprKind, Fitting, Operator};
use endexec_lang::types::{Family, Type};
use endexec_lang::value::{Number, Small, Value, constrain, convert, cut};

use super::quick::is_number;
use crate::db::failure::{internal, misfit_error};
use crate::engine::Engine;
use crate::sql::{rowid, with_blanks};

/// The most bytes of text that is not a CLOB.
pub(super) const MAX_TEXT: usize = 32767;

#[inline]
pub(super) fn pls_integer(number: &Number) -> Result<i32> {
    number.round_to_i64().and_then(|whole: i64| whole.try_into().ok()).ok_or_else(overflow)
}

#[cold]
pub(super) fn overflow() -> Error {
    Error::new(1426, "the number is outside the range of PLS_INTEGER")
}

impl Engine {
    #[inline(always)]
    pub(in crate::engine) fn eval(&mut self, expr: &Expr) -> Result<Value> {
        if is_number(&expr.ty)
            && let Some(small) = self.machine.small(expr)
        {
            return Ok(small.into());
        }
        match self.machine.peek(expr) {
            Some(value) => Ok(value.clone()),
            None => self.compute(expr),
        }
    }

    pub(super) fn compute(&mut self, expr: &Expr) -> Result<Value> {
        match &expr.kind {
            ExprKind::Arithmetic(first, rest) if matches!(expr.ty, Type::Unknown) => {
                self.untyped_arithmetic(first, rest)
            }
            ExprKind::Arithmetic(first, rest) => {
                Ok(self.arithmetic(first, rest, &expr.ty)?.map_or(Value::Null, Value::Number))
            }
            ExprKind::Builtin(builtin, operands) => match self.machine.text(expr) {
                Some(part) => Ok(Value::Text(part.into())),
                None => self.builtin(builtin, operands),
            },
            ExprKind::Element(collection, key) => self.element(collection, key),
            ExprKind::Concat(parts) => self.concatenate(parts, &expr.ty),
            ExprKind::Call(call) if self.context.in_sql => self.call_from_sql(call),
            ExprKind::Call(call) => self.call(call),
            ExprKind::Case(case) => self.case(case),
            ExprKind::Method(method, operands) => self.method(*method, operands),
            ExprKind::Fit(fitting, operand) => self.fitted(fitting, operand, &expr.ty),
            _ => self.compute_rare(expr),
        }
    }

    #[inline(never)]
    fn compute_rare(&mut self, expr: &Expr) -> Result<Value> {
        match &expr.kind {
            ExprKind::Variable(slot) => self.variable(*slot).cloned(),
            ExprKind::Field(record, index) => match self.eval(record)? {
                Value::Record(fields) => Ok(fields.get(*index).cloned().unwrap_or_default()),
                _ => Ok(Value::Null),
            },
            ExprKind::Coalesce(parts) => {
                let mut values = parts.iter().map(|part: &Expr| self.eval(part));
                values.find(|value: &Result<Value>| !matches!(value, Ok(Value::Null))).unwrap_or(Ok(Value::Null))
            }
            ExprKind::Compare(..)
            | ExprKind::InList(..)
            | ExprKind::And(_)
            | ExprKind::Or(_)
            | ExprKind::Not(_)
            | ExprKind::IsNull(_) => Ok(self.truth(expr)?.map_or(Value::Null, Value::Boolean)),
            ExprKind::Initial => self.initial(&expr.ty),
            ExprKind::Construct(parts) => self.construct(parts, &expr.ty),
            ExprKind::Multiset(operator, operands) => self.multiset(*operator, operands),
            ExprKind::Attribute(attribute, cursor) => self.attribute(*attribute, cursor.as_deref()),
            ExprKind::Sequence(sequence, next) => self.sequence_value(sequence, *next),
            ExprKind::Open(sql) => self.open_static(sql),
            ExprKind::OpenDynamic(text, using) => self.open_dynamic(text, using),
            ExprKind::CurrentRow(cursor, table, part) => {
                Ok(self.open_cursor_in(cursor)?.current_row(Some(table))?.1.swap_remove(*part))
            }
            _ => Err(internal("the engine was given an expression that only the database can compute")),
        }
    }

    #[inline(always)]
    pub(super) fn number(&mut self, expr: &Expr) -> Result<Option<Number>> {
        self.machine.small(expr).map_or_else(|| self.computed_number(expr), |small: Small| Ok(Some(small.into())))
    }

    fn computed_number(&mut self, expr: &Expr) -> Result<Option<Number>> {
        if let (ExprKind::Arithmetic(first, rest), Type::Number(_) | Type::Integer(..)) = (&expr.kind, &expr.ty) {
            return self.arithmetic(first, rest, &expr.ty);
        }
        match self.machine.peek(expr).cloned().map_or_else(|| self.compute(expr), Ok)? {
            Value::Number(number) => Ok(Some(number)),
            other => Ok(convert(&other, Family::Number, &self.context)?.as_number().cloned()),
        }
    }

    #[inline(always)]
    fn arithmetic(&mut self, first: &Expr, rest: &[(Operator, Expr)], ty: &Type) -> Result<Option<Number>> {
        let mut total: Option<Number> = self.number(first)?;
        for (operator, operand) in rest {
            total = match (total, self.number(operand)?) {
                (Some(left), Some(right)) => {
                    let result: Number = operator.apply(&left, &right)?;
                    if let Type::Integer(..) = ty {
                        pls_integer(&result)?;
                    }
                    Some(result)
                }
                _ => None,
            };
        }
        Ok(total)
    }

    /// Arithmetic on values whose types show only when it runs.
    #[cold]
    fn untyped_arithmetic(&mut self, first: &Expr, rest: &[(Operator, Expr)]) -> Result<Value> {
        rest.iter().try_fold(self.eval(first)?, |left: Value, (operator, right)| {
            let name: &str = if *operator == Operator::Modulo { "MOD" } else { operator.symbol() };
            let operands: [Value; 2] = [left, self.eval(right)?];
            builtins::find(name).ok_or_else(|| internal("an operator is missing"))?.call(&self.context, &operands)
        })
    }

    #[inline(never)]
    fn builtin(&mut self, builtin: &Builtin, operands: &[Expr]) -> Result<Value> {
        match operands {
            [only] => match self.machine.peek(only) {
                Some(only) => builtin.call(&self.context, std::slice::from_ref(only)),
                None => self.eval(only).and_then(|only: Value| builtin.call(&self.context, &[only])),
            },
            [first, second] => {
                let values: [Value; 2] = [self.eval(first)?, self.eval(second)?];
                builtin.call(&self.context, &values)
            }
            [first, second, third] => {
                let values: [Value; 3] = [self.eval(first)?, self.eval(second)?, self.eval(third)?];
                builtin.call(&self.context, &values)
            }
            _ => self.eval_all(operands).and_then(|values: Vec<Value>| builtin.call(&self.context, &values)),
        }
    }

    pub(super) fn eval_all(&mut self, exprs: &[Expr]) -> Result<Vec<Value>> {
        exprs.iter().map(|expr: &Expr| self.eval(expr)).collect()
    }

    /// Appends the text of each part.
    #[inline]
    pub(super) fn push_texts(&mut self, parts: &[Expr], text: &mut EcoString) -> Result<()> {
        for part in parts {
            match self.machine.text(part) {
                Some(more) => text.push_str(more),
                None => match self.eval(part)? {
                    Value::Text(more) => text.push_str(&more),
                    other => text.push_str(&other.to_text(&self.context)?),
                },
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn concatenate(&mut self, parts: &[Expr], ty: &Type) -> Result<Value> {
        let mut text: EcoString = EcoString::new();
        self.push_texts(parts, &mut text)?;
        if text.len() > MAX_TEXT && *ty != Type::Clob && self.context.charset.byte_length(&text) > MAX_TEXT {
            let number: u32 = if self.context.in_sql { 1489 } else { 6502 };
            return Err(Error::new(number, format!("the joined text is longer than {MAX_TEXT} bytes")));
        }
        Ok(Value::text(text))
    }

    #[inline(never)]
    fn case(&mut self, case: &Case) -> Result<Value> {
        let subject: Option<Value> = case.subject.as_ref().map(|subject: &Expr| self.eval(subject)).transpose()?;
        for (test, value) in &case.branches {
            let chosen: bool = match &subject {
                None => self.holds(test)?,
                Some(subject) => match self.eval(test)? {
                    Value::Null => case.nulls_match && subject.is_null(),
                    other => subject.compare(&other, case.padded) == Some(Ordering::Equal),
                },
            };
            if chosen {
                return self.eval(value);
            }
        }
        self.eval(&case.otherwise)
    }

    #[inline(never)]
    fn fitted(&mut self, fitting: &Fitting, operand: &Expr, ty: &Type) -> Result<Value> {
        let value: Value = self.eval(operand)?;
        match fitting {
            Fitting::Column(name) => {
                let value: Value =
                    if value.family() == ty.family() { value } else { convert(&value, ty.family(), &self.context)? };
                constrain(value, ty, &self.context).map_err(|misfit| misfit_error(misfit, name))
            }
            Fitting::Cast if self.context.in_sql && ty.is_scalar() => {
                constrain(cut(value, ty, &self.context), ty, &self.context)
                    .map_err(|misfit| misfit_error(misfit, "the result"))
            }
            Fitting::Variable | Fitting::Cast => self.fit(value, ty),
            Fitting::Blanks => Ok(with_blanks(value, ty, &self.context)),
            Fitting::RowNumber(selector) => rowid::locator_part(&value, selector, ty),
        }
    }

    #[inline(always)]
    pub(super) fn holds(&mut self, condition: &Expr) -> Result<bool> {
        if let ExprKind::Compare(comparison, _, pair) = &condition.kind
            && let Some(left) = self.machine.small(&pair[0])
            && let Some(right) = self.machine.small(&pair[1])
        {
            return Ok(comparison.holds(left.compare(right)));
        }
        Ok(self.truth(condition)? == Some(true))
    }

    fn truth(&mut self, expr: &Expr) -> Result<Option<bool>> {
        Ok(match &expr.kind {
            ExprKind::Compare(comparison, padded, pair) => {
                let order: Option<Ordering> = match (self.machine.peek(&pair[0]), self.machine.peek(&pair[1])) {
                    (Some(left), Some(right)) => left.compare(right, *padded),
                    _ => self.eval(&pair[0])?.compare(&self.eval(&pair[1])?, *padded),
                };
                order.map(|order: Ordering| comparison.holds(order))
            }
            ExprKind::And(parts) => self.decide(parts, false)?,
            ExprKind::Or(parts) => self.decide(parts, true)?,
            ExprKind::Not(operand) => self.truth(operand)?.map(|truth: bool| !truth),
            ExprKind::IsNull(operand) => Some(self.look_at(operand, |value: &Value| Ok(value.is_null()))?),
            ExprKind::InList(subject, padded, list) => self.is_among(subject, *padded, list)?,
            _ => match self.eval(expr)? {
                Value::Boolean(truth) => Some(truth),
                _ => None,
            },
        })
    }

    /// Stops at the first part that is `decisive`.
    fn decide(&mut self, parts: &[Expr], decisive: bool) -> Result<Option<bool>> {
        let mut outcome: Option<bool> = Some(!decisive);
        for part in parts {
            match self.truth(part)? {
                Some(truth) if truth == decisive => return Ok(Some(decisive)),
                Some(_) => {}
                None => outcome = None,
            }
        }
        Ok(outcome)
    }

    fn is_among(&mut self, subject: &Expr, padded: bool, list: &[Expr]) -> Result<Option<bool>> {
        let (subject, mut outcome): (Value, Option<bool>) = (self.eval(subject)?, Some(false));
        for item in list {
            match subject.compare(&self.eval(item)?, padded) {
                Some(Ordering::Equal) => return Ok(Some(true)),
                Some(_) => {}
                None => outcome = None,
            }
        }
        Ok(outcome)
    }
}
