//! Collections and records: elements, methods, constructors and multiset operators.

use std::sync::Arc;

use super::{Meaning, Use};
use crate::check::pass::Pass;
use crate::check::scope::Operand;
use crate::diagnostic::{Span, codes};
use crate::syntax::ast::{self, Argument, Arguments, Ident, Reference};
use crate::tree::{Expr, ExprKind, Fitting, Method, MultisetOperator, Reshape, StmtKind};
use crate::types::{CollectionKind, CollectionType, RecordType, Type};

const METHODS: [&str; 10] = ["COUNT", "FIRST", "LAST", "LIMIT", "EXISTS", "NEXT", "PRIOR", "DELETE", "EXTEND", "TRIM"];

impl Pass<'_> {
    /// `rows(i)`
    pub(super) fn element(&mut self, base: Operand, ty: &CollectionType, arguments: &Arguments, span: Span) -> Operand {
        let [Argument { name: None, value }] = &arguments.list[..] else {
            return self
                .error(&codes::WRONG_ARGUMENTS, arguments.span, "a collection takes exactly one subscript")
                .into();
        };
        let key: Expr = self.expr_as(value, &ty.key());
        let kind = ExprKind::Element(Box::new(base.expr), Box::new(key));
        Operand { expr: Expr::new(kind, ty.element.clone(), span), not_null: ty.not_null, ..base }
    }

    /// `rows.COUNT`, `rows.DELETE(1, 3)`
    pub(super) fn method(
        &mut self,
        base: Operand,
        ty: &CollectionType,
        name: &Ident,
        arguments: &[Argument],
        usage: Use,
    ) -> Meaning {
        let span: Span = base.expr.span.to(name.span);
        let (key, associative): (Type, bool) = (ty.key(), ty.is_associative());
        let (method, counts, returns): (Result<Method, Reshape>, std::ops::RangeInclusive<usize>, Type) =
            match &*name.name {
                "COUNT" => (Ok(Method::Count), 0..=0, Type::PLS_INTEGER),
                "FIRST" => (Ok(Method::First), 0..=0, key.clone()),
                "LAST" => (Ok(Method::Last), 0..=0, key.clone()),
                "LIMIT" => (Ok(Method::Limit), 0..=0, Type::PLS_INTEGER),
                "EXISTS" => (Ok(Method::Exists), 1..=1, Type::Boolean),
                "NEXT" => (Ok(Method::Next), 1..=1, key.clone()),
                "PRIOR" => (Ok(Method::Prior), 1..=1, key.clone()),
                "DELETE" if matches!(ty.kind, CollectionKind::Varray(_)) => (Err(Reshape::Delete), 0..=0, Type::Null),
                "DELETE" => (Err(Reshape::Delete), 0..=2, Type::Null),
                "EXTEND" => (Err(Reshape::Extend), 0..=2, Type::Null),
                "TRIM" => (Err(Reshape::Trim), 0..=1, Type::Null),
                _ => return self.no_member(name, &ty.name, METHODS).into(),
            };
        if !counts.contains(&arguments.len()) || (associative && matches!(method, Err(Reshape::Extend | Reshape::Trim)))
        {
            let message: String = format!("{} cannot be called like this on {}", name.name, ty.name);
            return self.error(&codes::WRONG_ARGUMENTS, span, message).into();
        }
        let mut values: Vec<Expr> = arguments.iter().map(|argument| self.expr_as(&argument.value, &key)).collect();
        match method {
            Ok(method) => {
                values.insert(0, base.expr);
                Expr::new(ExprKind::Method(method, values), returns, span).into()
            }
            Err(reshape) if usage == Use::Statement => {
                Meaning::Statement(StmtKind::Reshape(reshape, self.writable(base, true).place, values))
            }
            Err(_) => self.error(&codes::NOT_A_FUNCTION, span, format!("{} is a procedure", name.name)).into(),
        }
    }

    /// `names('a', 'b')`
    pub(super) fn construct_collection(&mut self, ty: Arc<CollectionType>, arguments: &Arguments, span: Span) -> Expr {
        if ty.is_associative() {
            return self.construct_keyed(ty, &arguments.list, span);
        }
        let element =
            |argument: &Argument| self.expr_as(&argument.value, &ty.element).fit(Fitting::Variable, ty.element.clone());
        let elements: Vec<Expr> = arguments.list.iter().map(element).collect();
        Expr::new(ExprKind::Construct(elements), Type::Collection(ty), span)
    }

    /// `rates('EUR' => 1.1, 'GBP' => 1.3)`. Keys and elements take turns among the operands.
    fn construct_keyed(&mut self, ty: Arc<CollectionType>, arguments: &[Argument], span: Span) -> Expr {
        let mut parts: Vec<Expr> = Vec::with_capacity(2 * arguments.len());
        for Argument { name, value } in arguments {
            let (key, value): (Expr, &ast::Expr) = match (name, &value.kind) {
                (Some(name), _) => (self.reference_operand(&Reference::to(name)).expr, value),
                (None, ast::ExprKind::Keyed(pair)) => (self.expr(&pair[0]), &pair[1]),
                _ => {
                    return self.error(&codes::WRONG_ARGUMENTS, value.span, "an element needs its key: `key => value`");
                }
            };
            parts.push(self.convert(key, &ty.key()));
            parts.push(self.expr_as(value, &ty.element).fit(Fitting::Variable, ty.element.clone()));
        }
        Expr::new(ExprKind::Construct(parts), Type::Collection(ty), span)
    }

    /// `point(x => 1, y => 2)`
    pub(super) fn construct_record(&mut self, ty: Arc<RecordType>, arguments: &Arguments, span: Span) -> Expr {
        let initial = |(index, field): (usize, &crate::types::Field)| {
            ty.defaults.get(index).cloned().flatten().unwrap_or(Expr::new(ExprKind::Initial, field.ty.clone(), span))
        };
        if ty.object && arguments.list.len() != ty.fields.len() {
            return self.error(&codes::WRONG_ARGUMENTS, span, format!("the object has {} attributes", ty.fields.len()));
        }
        let mut values: Vec<Expr> = ty.fields.iter().enumerate().map(initial).collect();
        for (position, argument) in arguments.list.iter().enumerate() {
            let named = |name: &Ident| ty.fields.iter().position(|field| field.name == name.name);
            let Some(index) = argument.name.as_ref().map_or((position < values.len()).then_some(position), named)
            else {
                return self.error(&codes::WRONG_ARGUMENTS, argument.value.span, "the record has no such field");
            };
            let field: &Type = &ty.fields[index].ty;
            values[index] = self.expr_as(&argument.value, field).fit(Fitting::Variable, field.clone());
        }
        Expr::new(ExprKind::Construct(values), Type::Record(ty), span)
    }

    pub(super) fn multiset(&mut self, operator: MultisetOperator, operands: Vec<Expr>, span: Span) -> Expr {
        use MultisetOperator::*;
        if operands.iter().any(|operand: &Expr| operand.ty == Type::Unknown) {
            return Expr::invalid(span);
        }
        let main: Type = operands[usize::from(operator == Member)].ty.clone();
        let element: Type = match &main {
            Type::Collection(ty) if ty.kind == CollectionKind::Nested => ty.element.clone(),
            _ => return self.error(&codes::WRONG_ARGUMENTS, span, format!("a nested table is needed, not {main}")),
        };
        if !element.is_scalar() && !matches!(operator, Union | IsEmpty | Cardinality) {
            return self.error(&codes::WRONG_ARGUMENTS, span, format!("elements of {element} cannot be compared"));
        }
        let wanted = |position: usize| if operator == Member && position == 0 { &element } else { &main };
        let mut operands: Vec<Expr> =
            operands.into_iter().enumerate().map(|(at, operand)| self.convert(operand, wanted(at))).collect();
        if operator == Member && self.in_sql() {
            return self.member_of(operands.remove(0), operands.remove(0), span);
        }
        let ty: Type = match operator {
            Union | Intersect | Except | Distinct => main,
            Cardinality => Type::PLS_INTEGER,
            _ => Type::Boolean,
        };
        Expr::new(ExprKind::Multiset(operator, operands), ty, span)
    }
}
