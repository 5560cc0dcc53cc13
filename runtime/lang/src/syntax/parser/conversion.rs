//! CAST, and conversions that say what happens when they fail.

use super::{Parse, Parser};
use crate::diagnostic::Span;
use crate::syntax::ast::*;

pub(super) fn special(name: &str, arguments: Vec<Expr>, span: Span) -> Expr {
    Expr { kind: ExprKind::Special(name.into(), arguments), span }
}

/// The function that converts text to this type, with a mask if one is given.
fn converter(ty: &TypeName) -> Option<&'static str> {
    let TypeKind::Named { path, .. } = &ty.kind else { return None };
    Some(match path[0].name.as_str() {
        "NUMBER" | "INTEGER" | "INT" | "DECIMAL" | "NUMERIC" => "TO_NUMBER",
        "BINARY_FLOAT" => "TO_BINARY_FLOAT",
        "BINARY_DOUBLE" => "TO_BINARY_DOUBLE",
        "DATE" => "TO_DATE",
        "TIMESTAMP" => "TO_TIMESTAMP",
        name if name.starts_with("TIMESTAMP ") => "TO_TIMESTAMP_TZ",
        name if name.starts_with("INTERVAL YEAR") => "TO_YMINTERVAL",
        name if name.starts_with("INTERVAL DAY") => "TO_DSINTERVAL",
        _ => return None,
    })
}

/// 1 if the function takes the value, and 0 if not.
fn validity(function: &str, value: &Expr, masks: &[Expr]) -> Expr {
    let name: Expr = Expr { kind: ExprKind::Text(function.into()), span: value.span };
    special("can convert", [&[name, value.clone()], masks].concat(), value.span)
}

/// `function(value, masks)`, or the same of `default` if that fails.
fn converted(function: &str, value: Expr, default: Option<Expr>, masks: &[Expr]) -> Expr {
    let span: Span = value.span;
    let apply = |value: Expr| special(function, [&[value], masks].concat(), span);
    let Some(default) = default else { return apply(value) };
    let subject: Option<Expr> = Some(validity(function, &value, masks));
    let branches: Vec<(Expr, Expr)> = vec![(Expr { kind: ExprKind::Number("1".into()), span }, apply(value))];
    Expr { kind: ExprKind::Case(Box::new(Case { subject, branches, otherwise: Some(apply(default)) })), span }
}

/// The value as the type, or `default` as the type if the value is none of it.
pub(super) fn cast_or(value: Expr, default: Option<Expr>, masks: &[Expr], ty: TypeName) -> ExprKind {
    let value: Expr = match converter(&ty).filter(|_| default.is_some() || !masks.is_empty()) {
        Some(function) => converted(function, value, default, masks),
        None => value,
    };
    ExprKind::Cast(Box::new(value), Box::new(ty))
}

impl Parser<'_> {
    /// `amount AS NUMBER(9, 2)`, `day AS DATE DEFAULT NULL ON CONVERSION ERROR, 'YYYYMMDD'`
    pub(super) fn cast(&mut self) -> Parse<ExprKind> {
        let value: Expr = self.expression()?;
        self.expect("AS")?;
        let ty: TypeName = self.type_name()?;
        if converter(&ty).is_none() && !self.at(")") {
            self.refuse_arguments()?;
        }
        Ok(cast_or(value, self.conversion_default()?, &self.masks()?, ty))
    }

    /// `amount DEFAULT 0 ON CONVERSION ERROR, '9G999'`
    pub(super) fn conversion_with_default(&mut self, function: &str) -> Parse<ExprKind> {
        Ok(converted(function, self.expression()?, self.conversion_default()?, &self.masks()?).kind)
    }

    /// `day AS DATE, 'YYYYMMDD'`
    pub(super) fn validate_conversion(&mut self) -> Parse<ExprKind> {
        let value: Expr = self.expression()?;
        self.expect("AS")?;
        let ty: TypeName = self.type_name()?;
        let masks: Vec<Expr> = self.masks()?;
        Ok(converter(&ty).map(|function: &str| validity(function, &value, &masks).kind).unwrap_or_else(|| {
            self.refuse(ty.span, "VALIDATE_CONVERSION to this type");
            ExprKind::Invalid
        }))
    }

    fn conversion_default(&mut self) -> Parse<Option<Expr>> {
        self.after("DEFAULT", |p| {
            let default: Expr = p.expression()?;
            p.expect_all(&["ON", "CONVERSION", "ERROR"]).map(|()| default)
        })
    }

    fn masks(&mut self) -> Parse<Vec<Expr>> {
        Ok(self.after(",", |p| p.list(Self::expression))?.unwrap_or_default())
    }
}
