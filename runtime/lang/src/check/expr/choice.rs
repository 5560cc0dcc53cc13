//! Expressions that evaluate only one of their values: CASE, DECODE, NVL and their kin.

use super::condition::is_padded;
use crate::check::pass::Pass;
use crate::diagnostic::Span;
use crate::syntax::ast;
use crate::tree::{Case, Comparison, Expr, ExprKind};
use crate::types::{Family, Type};
use crate::value::Value;

/// These functions give VARCHAR2 for CHAR arguments.
fn unpadded(ty: Type) -> Type {
    if let Type::Char(length) = ty { Type::Varchar(length) } else { ty }
}

impl Pass<'_> {
    pub(super) fn case(&mut self, syntax: &ast::Case, span: Span) -> Expr {
        let subject: Option<Expr> = syntax.subject.as_ref().map(|subject: &ast::Expr| self.expr(subject));
        let branch = |(test, value): &(ast::Expr, ast::Expr)| {
            (if subject.is_some() { self.expr(test) } else { self.condition(test) }, self.expr(value))
        };
        let branches: Vec<(Expr, Expr)> = syntax.branches.iter().map(branch).collect();
        let otherwise: Expr = syntax.otherwise.as_ref().map_or(Expr::null(Type::Null, span), |value| self.expr(value));
        let mut case = Case { subject, nulls_match: false, padded: false, branches, otherwise };
        if let Some(subject) = &case.subject {
            case.padded = case.branches.iter().all(|(test, _)| is_padded(&subject.ty, &test.ty));
            let tests = case.branches.iter().map(|(test, _)| &test.ty);
            let ty: Type = tests.fold(subject.ty.clone(), |ty: Type, next: &Type| Self::compared_as(&ty, next));
            case = self.tests_as(case, &ty);
        }
        let ty: Type = self.common_type(Self::values_of(&case), !self.in_sql());
        self.values_as(case, ty, span)
    }

    fn values_of(case: &Case) -> impl Iterator<Item = &Expr> {
        case.branches.iter().map(|(_, value)| value).chain([&case.otherwise])
    }

    fn tests_as(&mut self, case: Case, ty: &Type) -> Case {
        let subject: Option<Expr> = case.subject.map(|subject: Expr| self.convert(subject, ty));
        let branches = case.branches.into_iter().map(|(test, value)| (self.convert(test, ty), value)).collect();
        Case { subject, branches, ..case }
    }

    fn values_as(&mut self, case: Case, ty: Type, span: Span) -> Expr {
        let branches = case.branches.into_iter().map(|(test, value)| (test, self.convert(value, &ty))).collect();
        let otherwise: Expr = self.convert(case.otherwise, &ty);
        Expr::new(ExprKind::Case(Box::new(Case { branches, otherwise, ..case })), ty, span)
    }

    /// The first search value decides the type of the comparisons, and the first result that of the results.
    pub(super) fn decode(&mut self, arguments: Vec<Expr>, span: Span) -> Expr {
        let mut arguments = arguments.into_iter();
        let otherwise: Expr = Expr::null(Type::Null, span);
        let mut case =
            Case { subject: arguments.next(), nulls_match: true, padded: false, branches: Vec::new(), otherwise };
        while let Some(test) = arguments.next() {
            match arguments.next() {
                Some(value) => case.branches.push((test, value)),
                None => case.otherwise = test,
            }
        }
        let mut tests = case.branches.iter().map(|(test, _)| test).chain(&case.subject);
        let real = |test: &&Expr| !test.as_constant().is_some_and(Value::is_null);
        let first: Type = tests.find(real).map_or(Type::VARCHAR, |test: &Expr| test.ty.clone());
        let compared: Type = match (&case.subject, first.family()) {
            (Some(subject), Family::Number | Family::Date) => Self::compared_as(&first, &subject.ty),
            _ => first,
        };
        case = self.tests_as(case, &compared);
        let ty: Type = match case.branches[0].1.ty {
            Type::Null => Type::VARCHAR,
            _ => unpadded(self.common_type(Self::values_of(&case), true)),
        };
        self.values_as(case, ty, span)
    }

    /// NVL converts its second argument; COALESCE converts nothing in SQL.
    pub(super) fn coalesce(&mut self, arguments: Vec<Expr>, is_nvl: bool, span: Span) -> Expr {
        let ty: Type = self.common_type(arguments.iter(), is_nvl || !self.in_sql());
        let ty: Type = if is_nvl { unpadded(ty) } else { ty };
        let arguments: Vec<Expr> = arguments.into_iter().map(|argument: Expr| self.convert(argument, &ty)).collect();
        Expr::new(ExprKind::Coalesce(arguments), ty, span)
    }

    pub(super) fn nvl2(&mut self, [tested, present, absent]: [Expr; 3], span: Span) -> Expr {
        let branches: Vec<(Expr, Expr)> = vec![(tested.is_null().negated(), present)];
        let case = Case { subject: None, nulls_match: false, padded: false, branches, otherwise: absent };
        let ty: Type = unpadded(self.common_type(Self::values_of(&case), true));
        self.values_as(case, ty, span)
    }

    pub(super) fn null_if(&mut self, [value, other]: [Expr; 2], span: Span) -> Expr {
        let equal: Expr = self.compared(Comparison::Equal, value.clone(), other, span);
        equal.choose(Expr::null(value.ty.clone(), span), Some(value))
    }
}
