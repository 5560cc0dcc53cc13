//! Assignments, with the checks that PL/SQL makes.

use endexec_lang::builtins;
use endexec_lang::builtins::postgres::type_name;
use endexec_lang::error::{Error, Result};
use endexec_lang::tree::{Expr, ExprKind, Fitting, Target};
use endexec_lang::types::{Family, Length, Type};

use super::refusal;
use super::routine::Writer;

/// A field of a record that is a variable, is built on the spot, or has its initial value.
fn field(record: &Expr, index: usize) -> Result<Expr> {
    let Type::Record(ty) = &record.ty else { return Err(refusal("this record")) };
    let own = |kind: ExprKind| Expr::new(kind, ty.fields[index].ty.clone(), record.span);
    Ok(match &record.kind {
        ExprKind::Construct(fields) => fields[index].clone(),
        ExprKind::Constant(_) => own(record.kind.clone()),
        ExprKind::Initial => ty.defaults.get(index).cloned().flatten().unwrap_or(own(ExprKind::Initial)),
        ExprKind::Fit(_, other) => field(other, index)?,
        _ => own(ExprKind::Field(Box::new(record.clone()), index)),
    })
}

/// The scalars that make up a value.
pub(super) fn scalars(value: &Expr) -> Result<Vec<Expr>> {
    let Type::Record(record) = &value.ty else { return Ok(vec![value.clone()]) };
    Ok((0..record.fields.len())
        .map(|at: usize| scalars(&field(value, at)?))
        .collect::<Result<Vec<Vec<Expr>>>>()?
        .concat())
}

pub(super) fn converted(value: Expr, ty: &Type) -> Expr {
    let conversion = builtins::conversion(&value.ty, ty.family());
    match conversion.filter(|_| value.ty.family() != ty.family() && value.ty.family() != Family::Any) {
        Some(builtin) => {
            Expr::new(ExprKind::Builtin(builtin, vec![value]), Type::of_family(ty.family()), Default::default())
        }
        None if value.ty == Type::Null => Expr::null(ty.clone(), value.span),
        None => value,
    }
}

impl Writer<'_, '_, '_> {
    pub fn assign(&mut self, target: &Target, value: &Expr) -> Result<()> {
        match (&target.place.ty, &value.kind) {
            (Type::Record(record), _) => record.fields.iter().enumerate().try_for_each(|(at, own)| {
                let part = Target { place: field(&target.place, at)?, not_null: own.not_null && record.name.is_some() };
                self.assign(&part, &field(value, at)?)
            }),
            (Type::Cursor(_), ExprKind::Constant(_) | ExprKind::Initial) => {
                self.expr(&target.place).map(|cursor: String| self.line(format!("{cursor}_open := false;")))
            }
            (Type::Cursor(_), _) => Err(refusal("assigning a cursor variable")),
            (ty, _) => self.assign_scalar(target, converted(value.clone(), ty)),
        }
    }

    /// The value waits in a variable of its own while it is checked, so that a failure leaves the target as it was.
    fn assign_scalar(&mut self, target: &Target, value: Expr) -> Result<()> {
        let (place, sql, ty): (String, String, &Type) =
            (self.expr(&target.place)?, self.expr(&value)?, &target.place.ty);
        let fits: bool = value.ty == *ty || *ty == Type::of_family(ty.family()) || value.kind == ExprKind::Initial;
        if fits && !target.not_null {
            self.line(format!("{place} := {sql};"));
            return Ok(());
        }
        let held: String = format!("held_{}", type_name(ty.family()));
        self.declare(&held, type_name(ty.family()));
        let waiting: Expr = self.named(held.clone(), &Type::of_family(ty.family()));
        let (sql, misfit): (String, Option<String>) = match *ty {
            Type::Number(Some((precision, scale))) => (
                format!("round({sql}, {scale})"),
                Some(format!("abs({held}) >= 1e{}", i32::from(precision) - i32::from(scale))),
            ),
            Type::Integer(low, high) => (format!("round({sql})"), Some(format!("{held} NOT BETWEEN {low} AND {high}"))),
            Type::Char(Some(length)) | Type::Varchar(Some(length)) => {
                let measure = builtins::find(if let Length::Bytes(_) = length { "LENGTHB" } else { "LENGTH" });
                let size = measure.map(|builtin| {
                    Expr::new(ExprKind::Builtin(builtin, vec![waiting.clone()]), Type::NUMBER, value.span)
                });
                (
                    sql,
                    size.map(|size: Expr| self.expr(&size))
                        .transpose()?
                        .map(|size: String| format!("{size} > {}", length.count())),
                )
            }
            Type::Raw(Some(length)) => (sql, Some(format!("length({held}) > {length}"))),
            _ => (sql, None),
        };
        self.line(format!("{held} := {sql};"));
        if let Some(misfit) = misfit {
            self.fail_if(
                &misfit,
                &Error::new(if *ty == Type::PLS_INTEGER { 1426 } else { 6502 }, format!("the value does not fit {ty}")),
            );
        }
        if target.not_null {
            self.fail_if(&format!("{held} IS NULL"), &Error::new(6502, "a NOT NULL variable cannot hold NULL"));
        }
        let adjusted: bool = !matches!(ty, Type::Number(_) | Type::Integer(..) | Type::Varchar(_) | Type::Raw(_));
        let sql: String = if adjusted { self.expr(&waiting.fit(Fitting::Variable, ty.clone()))? } else { held };
        self.line(format!("{place} := {sql};"));
        Ok(())
    }
}
