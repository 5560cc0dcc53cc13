//! Labels, loops and jumps.

use crate::Name;
use crate::check::pass::Pass;
use crate::check::scope::{Symbol, Variable};
use crate::diagnostic::{Span, codes};
use crate::syntax::ast::{self, Ident};
use crate::tree::{Body, Expr, LabelId, LoopHead, Slot, Stmt, StmtKind};
use crate::types::Type;

/// Where a jump from the current place can go.
#[derive(Default)]
pub(super) struct Flow {
    /// The labels of the enclosing statement lists, innermost last, each with where those of its list start.
    labels: Vec<(Name, LabelId, usize)>,
    loops: Vec<(Vec<Name>, LabelId)>,
}

impl Pass<'_> {
    fn new_label(&mut self) -> LabelId {
        self.unit.last_label += 1;
        self.unit.last_label
    }

    pub(super) fn body(&mut self, statements: &[ast::Stmt]) -> Body {
        let outer: usize = self.frame().flow.labels.len();
        let mut labels: Vec<(LabelId, usize)> = Vec::new();
        for (position, statement) in statements.iter().enumerate() {
            for label in &statement.labels {
                let id: LabelId = self.new_label();
                self.frame().flow.labels.push((label.name.clone(), id, outer));
                labels.push((id, position));
            }
        }
        let statements: Vec<Stmt> =
            statements.iter().map(|statement| crate::with_stack(|| self.statement(statement))).collect();
        self.frame().flow.labels.truncate(outer);
        Body { statements, labels }
    }

    pub(super) fn goto(&mut self, label: &Ident) -> StmtKind {
        let mut named = self.frame().flow.labels.iter().rev().filter(|(name, ..)| *name == label.name);
        if let Some(&(_, id, list)) = named.next() {
            if named.next().is_some_and(|(.., other)| *other == list) {
                self.error(&codes::DECLARED_TWICE, label.span, format!("there are two labels `{}`", label.name));
            }
            return StmtKind::Goto(id);
        }
        let upper: String = self.text.to_uppercase().split_whitespace().collect();
        match upper.contains(&format!("<<{}>>", label.name)) {
            true => self.error(&codes::BAD_GOTO, label.span, format!("GOTO cannot reach `{}` from here", label.name)),
            false => self.error(&codes::UNDECLARED, label.span, format!("there is no label `{}`", label.name)),
        };
        StmtKind::Null
    }

    /// The loop of an EXIT or CONTINUE, and its condition.
    pub(super) fn jump(
        &mut self,
        label: Option<&Ident>,
        when: Option<&ast::Expr>,
        span: Span,
    ) -> (LabelId, Option<Expr>) {
        let when: Option<Expr> = when.map(|when: &ast::Expr| self.condition(when));
        let mut loops = self.frame().flow.loops.iter().rev();
        let found: Option<LabelId> =
            loops.find(|(names, _)| label.is_none_or(|label| names.contains(&label.name))).map(|(_, id)| *id);
        match (found, label) {
            (Some(_), _) => {}
            (None, Some(label)) => drop(self.error(
                &codes::NOT_A_LOOP_LABEL,
                label.span,
                format!("`{}` labels no loop around this", label.name),
            )),
            (None, None) => drop(self.error(&codes::EXIT_OUTSIDE_LOOP, span, "there is no loop around this")),
        }
        (found.unwrap_or_default(), when)
    }

    pub(super) fn loop_statement(&mut self, labels: &[Ident], head: &ast::LoopHead, body: &[ast::Stmt]) -> StmtKind {
        let (id, names): (LabelId, Vec<Name>) =
            (self.new_label(), labels.iter().map(|label| label.name.clone()).collect());
        self.in_scope(names.clone(), |pass: &mut Self| {
            let head: LoopHead = match head {
                ast::LoopHead::Forever => LoopHead::Forever,
                ast::LoopHead::While(condition) => LoopHead::While(pass.condition(condition)),
                ast::LoopHead::Range { counter, reverse, low, high } => {
                    let (low, high): (Expr, Expr) =
                        (pass.expr_as(low, &Type::NUMBER), pass.expr_as(high, &Type::NUMBER));
                    // Arithmetic on the counter is that of NUMBER, so it cannot overflow at 32 bits.
                    let counter: Slot =
                        pass.loop_variable(counter, Type::Number(Some((10, 0))), Some("a loop counter"));
                    LoopHead::Range { counter, reverse: *reverse, low, high }
                }
                ast::LoopHead::Cursor(row, cursor) => pass.loop_over_cursor(row, cursor),
                ast::LoopHead::Query(row, query) => pass.loop_over_query(row, query),
            };
            pass.frame().flow.loops.push((names, id));
            let body: Body = pass.body(body);
            pass.frame().flow.loops.pop();
            StmtKind::Loop(id, Box::new(head), body)
        })
    }

    pub(super) fn loop_variable(&mut self, name: &Ident, ty: Type, read_only: Option<&'static str>) -> Slot {
        let slot: Slot = self.local(ty.clone());
        self.declare(name, Symbol::Variable(Variable::new(slot, ty, read_only)));
        slot
    }
}
