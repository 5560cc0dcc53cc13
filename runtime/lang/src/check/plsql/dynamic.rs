//! EXECUTE IMMEDIATE and FORALL.

use crate::check::pass::Pass;
use crate::check::scope::Operand;
use crate::diagnostic::codes;
use crate::syntax::ast;
use crate::tree::{Execute, Expr, Forall, ForallIndexes, Mode, Slot, Stmt, StmtKind, Target, Using};
use crate::types::Type;

impl Pass<'_> {
    pub(super) fn dynamic_text(&mut self, text: &ast::Expr) -> Expr {
        let literal: Option<String> =
            if let ast::ExprKind::Text(literal) = &text.kind { Some(literal.clone()) } else { None };
        self.facts.dynamic.push((text.span, literal));
        self.frame().effects.volatile = true;
        self.expr_as(text, &Type::VARCHAR)
    }

    pub(super) fn using(&mut self, syntax: &[(Mode, ast::Expr)]) -> Vec<Using> {
        let argument = |(mode, value): &(Mode, ast::Expr)| {
            let operand: Operand = self.operand(value);
            if operand.expr.ty == Type::Null {
                self.numbered(
                    &codes::WRONG_TYPE,
                    457,
                    value.span,
                    "USING cannot take the literal NULL; pass a variable",
                );
            }
            let value: Target = if *mode == Mode::In {
                Target::nullable(operand.expr)
            } else {
                self.writable(operand, *mode == Mode::InOut)
            };
            Using { mode: *mode, value }
        };
        syntax.iter().map(argument).collect()
    }

    pub(super) fn execute_immediate(&mut self, syntax: &ast::Execute) -> StmtKind {
        StmtKind::Execute(Box::new(Execute {
            text: self.dynamic_text(&syntax.text),
            into: syntax.into.as_ref().map(|targets: &ast::Targets| self.targets(targets, None, false)),
            using: self.using(&syntax.using),
            returning: syntax.returning.as_ref().map(|targets: &ast::Targets| self.targets(targets, None, false)),
        }))
    }

    pub(super) fn forall(&mut self, syntax: &ast::Forall) -> StmtKind {
        let bound = |pass: &mut Self, bound: &ast::Expr| pass.expr_as(bound, &Type::NUMBER);
        let collection = |pass: &mut Self, syntax: &ast::Expr| {
            let collection: Expr = pass.expr(syntax);
            match &collection.ty {
                Type::Collection(ty) if ty.key() == Type::PLS_INTEGER => collection,
                Type::Unknown => collection,
                other => pass.error(
                    &codes::WRONG_TYPE,
                    syntax.span,
                    format!("FORALL needs a collection with whole numbers as keys, not {other}"),
                ),
            }
        };
        let indexes: ForallIndexes<Expr> = match &syntax.indexes {
            ForallIndexes::Range(low, high) => ForallIndexes::Range(bound(self, low), bound(self, high)),
            ForallIndexes::IndicesOf(of, range) => ForallIndexes::IndicesOf(
                collection(self, of),
                range.as_ref().map(|(low, high)| (bound(self, low), bound(self, high))),
            ),
            ForallIndexes::ValuesOf(of) => ForallIndexes::ValuesOf(collection(self, of)),
        };
        self.in_scope([], |pass: &mut Self| {
            let counter: Slot = pass.loop_variable(&syntax.counter, Type::PLS_INTEGER, Some("a loop counter"));
            let statement: Stmt = pass.statement(&syntax.statement);
            StmtKind::Forall(Box::new(Forall { counter, indexes, save_exceptions: syntax.save_exceptions, statement }))
        })
    }
}
