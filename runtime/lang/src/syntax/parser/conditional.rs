//! Conditional compilation: removes the tokens that `$IF ... $END` leaves out.

use super::Token;
use super::{Parse, Parser};
use crate::diagnostic::{Span, codes};
use crate::syntax::ast::{Expr, ExprKind, Ident};
use crate::syntax::lexer::Kind;

/// The release that DBMS_DB_VERSION reports.
const VERSION: i64 = 19;

impl Parser<'_> {
    pub(super) fn select_conditional_text(&mut self) -> Parse<()> {
        if !self.tokens.iter().any(|token: &Token| token.kind == Kind::Directive) {
            return Ok(());
        }
        let mut kept: Vec<Token> = Vec::new();
        // For each open $IF: whether its current branch is kept, and whether any has been.
        let mut open: Vec<(bool, bool)> = Vec::new();
        let mut skipped: usize = 0;
        while !self.at_end() {
            let token: Token = self.token().clone();
            self.advance();
            let closed: Option<(bool, bool)> =
                matches!(token.key, "$ELSIF" | "$ELSE" | "$END").then(|| open.pop()).flatten();
            skipped -= usize::from(closed.is_some_and(|(keeps, _)| !keeps));
            let taken: bool = closed.is_some_and(|(_, taken)| taken);
            let keeps: bool = match (token.key, closed) {
                ("$IF", _) | ("$ELSIF", Some(_)) => self.directive_condition(skipped == 0 && !taken)?,
                ("$ELSE", Some(_)) => !taken,
                ("$END", Some(_)) => continue,
                ("$ERROR", _) => {
                    let message: Expr = self.in_language(true, Self::expression)?;
                    self.expect("$END")?;
                    if skipped == 0 {
                        self.fail(&codes::ERROR_DIRECTIVE, message.span, self.slice(message.span));
                    }
                    continue;
                }
                _ => {
                    kept.extend((skipped == 0).then_some(token));
                    continue;
                }
            };
            open.push((keeps, taken || keeps));
            skipped += usize::from(!keeps);
        }
        if !open.is_empty() {
            return Err(self.expected(&codes::SYNTAX, "`$END`"));
        }
        kept.push(self.token().clone());
        (self.tokens, self.position) = (kept, 0);
        Ok(())
    }

    /// `condition $THEN`, which is false unless it is `needed`.
    fn directive_condition(&mut self, needed: bool) -> Parse<bool> {
        let condition: Expr = self.in_language(true, |p| p.expression().and_then(|e| p.expect("$THEN").map(|()| e)))?;
        Ok(needed && self.static_value(&condition) == Some(1))
    }

    /// The value of a static expression, with truth as 1 and 0.
    fn static_value(&mut self, expr: &Expr) -> Option<i64> {
        match &expr.kind {
            ExprKind::Null => None,
            ExprKind::Boolean(value) => Some(i64::from(*value)),
            ExprKind::Number(digits) => digits.parse().ok(),
            ExprKind::Not(operand) => self.static_value(operand).map(|value: i64| 1 - value),
            ExprKind::IsNull(operand) => Some(i64::from(self.static_value(operand).is_none())),
            ExprKind::Compare(comparison, left, right) => {
                Some(i64::from(comparison.holds(self.static_value(left)?.cmp(&self.static_value(right)?))))
            }
            ExprKind::And(operands) | ExprKind::Or(operands) => {
                let decisive: i64 = i64::from(matches!(expr.kind, ExprKind::Or(_)));
                let values: Vec<Option<i64>> = operands.iter().map(|e: &Expr| self.static_value(e)).collect();
                if values.contains(&Some(decisive)) {
                    Some(decisive)
                } else {
                    (!values.contains(&None)).then_some(1 - decisive)
                }
            }
            ExprKind::Reference(reference) => match reference.dotted().as_deref() {
                Some([.., package, constant]) if package.name == "DBMS_DB_VERSION" => version_constant(constant),
                _ => self.refuse_condition(expr.span),
            },
            _ => self.refuse_condition(expr.span),
        }
    }

    fn refuse_condition(&mut self, span: Span) -> Option<i64> {
        self.refuse(span, "conditional compilation on anything but literals, inquiries and DBMS_DB_VERSION");
        None
    }
}

fn version_constant(constant: &Ident) -> Option<i64> {
    match &*constant.name {
        "VERSION" => Some(VERSION),
        "RELEASE" => Some(0),
        name => Some(i64::from(VERSION <= name.strip_prefix("VER_LE_")?.split('_').next()?.parse().ok()?)),
    }
}
