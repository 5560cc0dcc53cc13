//! Implicit conversions, and the type that several values share.

use crate::builtins;
use crate::check::pass::Pass;
use crate::check::type_name::Site;
use crate::diagnostic::{Span, codes};
use crate::syntax::ast;
use crate::tree::{Expr, ExprKind, Fitting};
use crate::types::{Family, Field, Length, Type};

/// How far a value of type `from` is from being a `to`. None if it does not convert.
pub(super) fn distance(from: &Type, to: &Type) -> Option<u32> {
    let numeric = |family: Family| matches!(family, Family::Number | Family::Float | Family::Double);
    let fields =
        |a: &[Field], b: &[Field]| a.len() == b.len() && a.iter().zip(b).all(|(a, b)| distance(&a.ty, &b.ty).is_some());
    match (from, to) {
        (Type::Unknown | Type::Null, _) | (_, Type::Unknown | Type::Null) => Some(0),
        (Type::Record(a), Type::Record(b)) if a == b => Some(0),
        (Type::Record(a), Type::Record(b)) => {
            ((a.name.is_none() || b.name.is_none()) && !a.object && !b.object && fields(&a.fields, &b.fields))
                .then_some(2)
        }
        (Type::Collection(a), Type::Collection(b)) if a == b => Some(0),
        (Type::Collection(a), Type::Collection(b)) => {
            let indexed: bool = [a, b].iter().all(|side| side.is_indexed_by_integer());
            let host: bool = a.is_host_array() || b.is_host_array();
            distance(&a.element, &b.element).filter(|_| indexed && host)
        }
        (Type::Cursor(Some(a)), Type::Cursor(Some(b))) => fields(&a.fields, &b.fields).then_some(u32::from(a != b)),
        (Type::Char(_), Type::Varchar(_)) => Some(1),
        _ if std::mem::discriminant(from) == std::mem::discriminant(to) => Some(0),
        _ if from.family() == to.family() => Some(2),
        (_, Type::Float) if numeric(from.family()) => Some(3),
        _ if numeric(from.family()) && numeric(to.family()) => Some(4),
        _ => builtins::conversion(from, to.family()).map(|_| if matches!(to, Type::Varchar(_)) { 20 } else { 21 }),
    }
}

/// Of two families that meet in a comparison, the one of higher rank wins.
fn rank(family: Family) -> u8 {
    match family {
        Family::Any => 0,
        Family::Raw => 1,
        Family::Text => 2,
        Family::Number | Family::Date => 3,
        Family::Float | Family::Timestamp => 4,
        _ => 5,
    }
}

/// The narrowest type that holds the values of two types of one family.
fn widen(a: &Type, b: &Type) -> Type {
    match (a, b) {
        _ if a == b => a.clone(),
        (Type::Clob, _) | (_, Type::Clob) => Type::Clob,
        (Type::Char(Some(a)) | Type::Varchar(Some(a)), Type::Char(Some(b)) | Type::Varchar(Some(b))) => {
            Type::Varchar(Some(a.with_count(*b, a.count().max(b.count()))))
        }
        _ if a.is_scalar() => Type::of_family(a.family()),
        _ => a.clone(),
    }
}

fn is_days_between(value: &Expr) -> bool {
    matches!(&value.kind, ExprKind::Builtin(_, pair) if pair.len() == 2 && pair.iter().all(|side| side.ty == Type::Date))
        && value.ty.family() == Family::Number
}

impl Length {
    /// A length that counts characters if either of two does.
    pub(super) fn with_count(self, other: Length, count: u32) -> Length {
        if matches!((self, other), (Length::Bytes(_), Length::Bytes(_))) {
            Length::Bytes(count)
        } else {
            Length::Chars(count)
        }
    }
}

impl Pass<'_> {
    /// Brings a value into the family of `to`. Constraints are left to whoever stores it.
    pub(in crate::check) fn convert(&mut self, expr: Expr, to: &Type) -> Expr {
        let span: Span = expr.span;
        if distance(&expr.ty, to).is_none() {
            return self.mismatch(span, &expr.ty, to);
        }
        match (&expr.ty, to) {
            (Type::Unknown, _) | (_, Type::Unknown | Type::Null) => expr,
            (Type::Null, _) => Expr::null(to.unconstrained(), span),
            (Type::Record(_) | Type::Collection(_), _) if expr.ty != *to => expr.fit(Fitting::Variable, to.clone()),
            (from, _) if from.family() == to.family() => expr,
            _ if let Some(digits) = self.digits_of(&expr).filter(|_| to.family() == Family::Text) => {
                self.time_as_text(expr, digits, span)
            }
            (from, _) => match builtins::conversion(from, to.family()) {
                Some(builtin) => Expr::new(ExprKind::Builtin(builtin, vec![expr]), Type::of_family(to.family()), span),
                None => expr,
            },
        }
    }

    pub(in crate::check) fn expr_as(&mut self, expr: &ast::Expr, to: &Type) -> Expr {
        let checked: Expr = self.expr(expr);
        self.convert(checked, to)
    }

    pub(in crate::check) fn mismatch(&mut self, span: Span, found: &Type, wanted: &Type) -> Expr {
        let code = self.either(&codes::INCONSISTENT_TYPES, &codes::WRONG_TYPE);
        self.error(code, span, format!("this is {found}, and {wanted} is needed"))
    }

    /// Reports if values of type `from` cannot be stored in a `to`.
    pub(in crate::check) fn require(&mut self, span: Span, from: &Type, to: &Type) {
        if distance(from, to).is_none() {
            self.mismatch(span, from, to);
        }
    }

    /// The type in which two values are compared.
    pub(super) fn compared_as(a: &Type, b: &Type) -> Type {
        if *b == Type::Unknown || rank(b.family()) > rank(a.family()) { b.clone() } else { a.clone() }
    }

    /// The type of a result that is one of several values. With `converts`, values of another kind than the first
    /// are converted to it; without, they are errors.
    pub(in crate::check) fn common_type<'e>(&mut self, values: impl Iterator<Item = &'e Expr>, converts: bool) -> Type {
        let kind = |ty: &Type| match ty.family() {
            Family::Float | Family::Double => Family::Number,
            Family::Timestamp | Family::TimestampTz => Family::Date,
            family => family,
        };
        let mut common: Type = Type::Null;
        for value in values {
            common = match (&common, &value.ty) {
                (Type::Unknown, _) | (_, Type::Unknown) => return Type::Unknown,
                (Type::Null, other) | (other, Type::Null) => other.clone(),
                (a, b) if a.family() == b.family() => widen(a, b),
                (a, b) if kind(a) == kind(b) => Type::of_family(Self::compared_as(a, b).family()),
                (a, _) if converts => Type::of_family(a.family()),
                (a, b) => return self.mismatch(value.span, b, a).ty,
            };
        }
        common
    }

    /// `CAST(x AS type)`
    pub(super) fn cast(&mut self, operand: &ast::Expr, name: &ast::TypeName, span: Span) -> Expr {
        let (operand, (ty, _)): (Expr, (Type, bool)) = (self.expr(operand), self.type_of(name, Site::Cast));
        match (&operand.ty, &ty) {
            (Type::Unknown, _) | (_, Type::Unknown) => Expr::new(operand.kind, ty, span),
            (Type::Collection(from), Type::Collection(to)) => {
                self.require(span, &from.element, &to.element);
                operand.fit(Fitting::Variable, ty)
            }
            // `(later - earlier) DAY TO SECOND`, of two dates
            (_, Type::IntervalDs(..)) if is_days_between(&operand) => {
                let unit: Expr = self.text_literal("DAY", span);
                self.builtin("NUMTODSINTERVAL", vec![operand, unit], span).fit(Fitting::Cast, ty)
            }
            (_, Type::IntervalYm(_)) if is_days_between(&operand) => {
                self.refuse(span, "YEAR TO MONTH on the difference of two dates; use MONTHS_BETWEEN")
            }
            // Text is cut to fit, but the digits of a number never are.
            (Type::Number(_), Type::Char(Some(_)) | Type::Varchar(Some(_))) if self.in_sql() => {
                Expr { span, ..self.convert(operand, &ty).fit(Fitting::Column("the result of CAST".into()), ty) }
            }
            _ => Expr { span, ..self.convert(operand, &ty).fit(Fitting::Cast, ty) },
        }
    }
}
