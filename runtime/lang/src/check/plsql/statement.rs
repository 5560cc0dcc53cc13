//! Procedural statements.

use crate::check::expr::{Meaning, Use};
use crate::check::pass::Pass;
use crate::check::scope::Operand;
use crate::diagnostic::{Span, codes};
use crate::syntax::ast::{self, Ident, StmtKind as Syntax};
use crate::tree::*;
use crate::types::Type;

impl Pass<'_> {
    pub(super) fn statement(&mut self, syntax: &ast::Stmt) -> Stmt {
        let (span, line): (Span, u32) = (syntax.span, self.line(syntax.span.start));
        let kind: StmtKind = match &syntax.kind {
            Syntax::Null | Syntax::Invalid => StmtKind::Null,
            Syntax::Assign(target, value) => {
                let target: Operand = self.target(target);
                let value: Expr = self.expr(value);
                self.assignment(target, value)
            }
            Syntax::Call(call) => self.procedure_call(call),
            Syntax::Block(block) => {
                let names = syntax.labels.iter().map(|label: &Ident| label.name.clone());
                StmtKind::Block(Box::new(self.in_scope(names, |pass: &mut Self| pass.block_here(block))))
            }
            Syntax::If(branches, otherwise) => {
                let branches = branches.iter().map(|(test, body)| (self.condition(test), self.body(body))).collect();
                StmtKind::If(branches, self.body(otherwise))
            }
            Syntax::Case { subject, branches, otherwise } => {
                self.case_statement(subject.as_ref(), branches, otherwise.as_deref(), span)
            }
            Syntax::Loop { head, body, .. } => self.loop_statement(&syntax.labels, head, body),
            Syntax::Exit(label, when) | Syntax::Continue(label, when) => {
                let (id, when): (LabelId, Option<Expr>) = self.jump(label.as_ref(), when.as_ref(), span);
                if matches!(syntax.kind, Syntax::Exit(..)) {
                    StmtKind::Exit(id, when)
                } else {
                    StmtKind::Continue(id, when)
                }
            }
            Syntax::Goto(label) => self.goto(label),
            Syntax::Raise(Some(path)) => StmtKind::Raise(self.exception(path)),
            Syntax::Raise(None) => {
                if self.frame().handling == 0 {
                    self.error(&codes::BARE_RAISE, span, "outside a handler, RAISE needs the name of an exception");
                }
                StmtKind::Raise(None)
            }
            Syntax::Return(value) => self.return_statement(value.as_ref(), span),
            Syntax::PipeRow(row) => self.pipe_row(row, span),
            Syntax::Select(query) => self.select_into(query),
            Syntax::Dml(dml) => self.dml_statement(dml),
            Syntax::Control(control) => {
                self.frame().effects.writes_tables = true;
                StmtKind::Control(self.control(control))
            }
            Syntax::Open(cursor) => self.open(cursor),
            Syntax::OpenFor(cursor, source) => self.open_for(cursor, source),
            Syntax::Fetch { cursor, into, limit } => self.fetch(cursor, into, limit.as_ref()),
            Syntax::Close(cursor) => StmtKind::Close(self.cursor_of(cursor).0),
            Syntax::Execute(execute) => self.execute_immediate(execute),
            Syntax::Forall(forall) => self.forall(forall),
        };
        Stmt { kind, line, span }
    }

    pub(super) fn target(&mut self, reference: &ast::Reference) -> Operand {
        match self.resolve(reference, Use::Target) {
            Meaning::Value(operand) => operand,
            Meaning::Unknown => Expr::invalid(reference.span).into(),
            _ => Expr::null(Type::Null, reference.span).into(),
        }
    }

    pub(super) fn assignment(&mut self, target: Operand, value: Expr) -> StmtKind {
        let target: Target = self.writable(target, false);
        if target.not_null && value.ty == Type::Null {
            self.error(&codes::WRONG_TYPE, value.span, format!("`{}` is NOT NULL", self.source(target.place.span)));
        }
        let mut value: Expr = self.convert(value, &target.place.ty);
        let growing: bool =
            matches!((&target.place.kind, &target.place.ty), (ExprKind::Variable(_), Type::Varchar(_) | Type::Clob));
        // A function could change the variable between the reading of it and the appending.
        let calls: bool = value.any(&mut |part: &Expr| matches!(part.kind, ExprKind::Call(_)));
        match &mut value.kind {
            ExprKind::Concat(parts) if growing && !calls && parts[0] == target.place => {
                StmtKind::Append(target, parts.split_off(1))
            }
            _ => StmtKind::Assign(target, value),
        }
    }

    /// CASE is an IF over a variable that holds the subject.
    fn case_statement(
        &mut self,
        subject: Option<&ast::Expr>,
        branches: &[(ast::Expr, Vec<ast::Stmt>)],
        otherwise: Option<&[ast::Stmt]>,
        span: Span,
    ) -> StmtKind {
        let mut statements: Vec<Stmt> = Vec::new();
        let held: Option<Expr> = subject.map(|subject: &ast::Expr| {
            let value: Expr = self.expr(subject);
            let ty: Type = value.ty.unconstrained();
            let held = Expr::new(ExprKind::Variable(self.local(ty.clone())), ty, subject.span);
            statements.push(self.stmt(StmtKind::Assign(Target::nullable(held.clone()), value), span));
            held
        });
        let branch = |(test, body): &(ast::Expr, Vec<ast::Stmt>)| {
            let test: Expr = match &held {
                Some(held) => {
                    let value: Expr = self.expr(test);
                    self.compared(Comparison::Equal, held.clone(), value, test.span)
                }
                None => self.condition(test),
            };
            (test, self.body(body))
        };
        let branches: Vec<(Expr, Body)> = branches.iter().map(branch).collect();
        let otherwise: Body = match otherwise {
            Some(body) => self.body(body),
            None => Body::of(vec![self.stmt(StmtKind::Raise(Some(Exception::Numbered(6592))), span)]),
        };
        statements.push(self.stmt(StmtKind::If(branches, otherwise), span));
        StmtKind::Block(Box::new(Block { body: Body::of(statements), ..Block::default() }))
    }

    fn return_statement(&mut self, value: Option<&ast::Expr>, span: Span) -> StmtKind {
        let piped: Option<Expr> = self.frame().piped.clone();
        StmtKind::Return(match (value, self.frame().returns.clone().filter(|_| piped.is_none())) {
            (Some(value), Some(ty)) => {
                let (value, not_null): (Expr, bool) = (self.expr_as(value, &ty), self.frame().returns_not_null);
                if not_null || matches!(ty, Type::Integer(..)) && ty != Type::PLS_INTEGER {
                    let place: Expr = Expr::new(ExprKind::Variable(self.local(ty.clone())), ty, span);
                    let kinds = [
                        StmtKind::Assign(Target { place: place.clone(), not_null }, value),
                        StmtKind::Return(Some(place)),
                    ];
                    let body: Body = Body::of(kinds.map(|kind: StmtKind| self.stmt(kind, span)).into());
                    return StmtKind::Block(Box::new(Block { body, ..Block::default() }));
                }
                Some(if matches!(ty, Type::Integer(..)) && value.ty != ty {
                    value.fit(Fitting::Variable, ty)
                } else {
                    value
                })
            }
            (Some(value), None) if piped.is_some() => {
                Some(self.numbered(&codes::RETURN_WITH_VALUE, 633, value.span, "a pipelined function returns no value"))
            }
            (Some(value), None) => {
                Some(self.error(&codes::RETURN_WITH_VALUE, value.span, "RETURN takes no value here"))
            }
            (None, Some(_)) => {
                Some(self.error(&codes::RETURN_WITHOUT_VALUE, span, "RETURN in a function needs a value"))
            }
            (None, None) => piped,
        })
    }

    fn pipe_row(&mut self, row: &ast::Expr, span: Span) -> StmtKind {
        let Some(rows) = self.frame().piped.clone() else {
            self.numbered(&codes::SYNTAX, 629, span, "PIPE ROW needs a PIPELINED function");
            return StmtKind::Null;
        };
        let element: Type = if let Type::Collection(ty) = &rows.ty { ty.element.clone() } else { Type::Unknown };
        let row: Expr = self.expr_as(row, &element).fit(Fitting::Variable, element);
        StmtKind::Reshape(Reshape::Push, rows, vec![row])
    }
}
