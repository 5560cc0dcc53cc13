//! Checks PL/SQL. This file has frames, slots and blocks.

mod cursor;
mod declaration;
mod dynamic;
mod flow;
mod pragma;
mod routine;
mod statement;
mod unit;

use std::sync::Arc;

pub(super) use unit::UnitEntry;

use super::expr::{Meaning, Use};
use super::pass::Pass;
use super::scope::{Scope, Symbol};
use crate::Name;
use crate::diagnostic::{Diagnostic, Span, codes};
use crate::syntax::ast::{self, Ident};
use crate::tree::*;
use crate::types::Type;

/// A routine that is being compiled.
#[derive(Default)]
pub(super) struct Frame {
    pub slots: Vec<Type>,
    pub effects: Effects,
    pub callees: Vec<Arc<Signature>>,
    returns: Option<Type>,
    returns_not_null: bool,
    /// The collection that PIPE ROW fills.
    piped: Option<Expr>,
    autonomous: bool,
    flow: flow::Flow,
    /// How many exception handlers enclose the current place.
    handling: usize,
}

/// The block or stored unit that is being compiled.
#[derive(Default)]
pub(super) struct Unit {
    pub id: Option<UnitId>,
    pub name: Option<Name>,
    pub statements: usize,
    pub trigger: Option<Trigger>,
    supplied: bool,
    serially_reusable: bool,
    /// Set while a package's own declarations are checked, as opposed to those of its routines.
    package_level: bool,
    /// Set while declarations are visible outside the unit.
    public: bool,
    variables: Vec<Type>,
    constants: Vec<(Slot, Expr)>,
    routines: Vec<routine::Declared>,
    initializers: Vec<usize>,
    restrictions: Vec<pragma::Restriction>,
    last_label: LabelId,
    /// How many exceptions have been declared.
    exceptions: usize,
}

impl Pass<'_> {
    fn level(&self) -> u32 {
        self.frames.len() as u32 - 1
    }

    fn scope(&mut self) -> &mut Scope {
        self.scopes.last_mut().expect("a scope is open")
    }

    /// A slot of the current frame.
    fn local(&mut self, ty: Type) -> Slot {
        self.frame().slots.push(ty);
        Slot::Local { level: self.level(), index: self.frame().slots.len() as u32 - 1 }
    }

    /// A slot for a declaration: in the package's state, or in the current frame.
    fn slot(&mut self, ty: Type) -> Slot {
        match self.unit.id.filter(|_| self.unit.package_level) {
            Some(unit) => {
                self.unit.variables.push(ty);
                Slot::Package { unit, index: self.unit.variables.len() as u32 - 1 }
            }
            None => self.local(ty),
        }
    }

    fn stmt(&mut self, kind: StmtKind, span: Span) -> Stmt {
        Stmt { kind, line: self.line(span.start), span }
    }

    fn in_scope<T>(&mut self, names: impl IntoIterator<Item = Name>, check: impl FnOnce(&mut Self) -> T) -> T {
        self.scopes.push(Scope::named(names));
        let result: T = crate::with_stack(|| check(self));
        self.scopes.pop();
        result
    }

    pub(super) fn anonymous_block(&mut self, syntax: &ast::Block) -> Code {
        self.outermost(syntax.span, |pass: &mut Self| pass.block_here(syntax))
    }

    /// DML that returns values is a block of one statement.
    pub(super) fn top_level_dml(&mut self, syntax: &ast::Dml) -> Statement {
        if syntax.returning.is_none() {
            return self.dml(syntax).0.map_or(Statement::Invalid, |sql: Sql| Statement::Sql(Box::new(sql)));
        }
        Statement::Block(self.single_statement(syntax.span, |pass: &mut Self| pass.dml_statement(syntax)))
    }

    /// `CALL f(x) INTO :y`
    pub(super) fn call_statement(&mut self, call: &ast::Reference, into: Option<&ast::Expr>) -> Code {
        self.single_statement(call.span, |pass: &mut Self| match into {
            Some(into) => {
                let (target, value) = (pass.operand(into), pass.reference_operand(call).expr);
                pass.assignment(target, value)
            }
            None => pass.procedure_call(call),
        })
    }

    fn single_statement(&mut self, span: Span, check: impl FnOnce(&mut Self) -> StmtKind) -> Code {
        self.outermost(span, |pass: &mut Self| {
            let kind: StmtKind = check(pass);
            Block { body: Body::of(vec![pass.stmt(kind, span)]), ..Block::default() }
        })
    }

    /// Compiles the routine whose frame holds the binds.
    fn outermost(&mut self, span: Span, check: impl FnOnce(&mut Self) -> Block) -> Code {
        let signature: Arc<Signature> = self.new_routine(&Ident { name: Name::new(), span }, Vec::new(), None);
        let block: Block = self.in_scope([], check);
        let frame: Frame = std::mem::take(self.frame());
        self.define(&signature, frame, 0, Some(block), span);
        self.code()
    }

    /// Checks a block in the current scope.
    fn block_here(&mut self, syntax: &ast::Block) -> Block {
        let first_routine: usize = self.unit.routines.len();
        let setup: Vec<Stmt> = self.declarations(&syntax.declarations);
        self.require_bodies(first_routine, None);
        self.executable_part(setup, syntax)
    }

    fn executable_part(&mut self, setup: Vec<Stmt>, syntax: &ast::Block) -> Block {
        let body: Body = self.body(&syntax.body);
        let mut seen: Vec<(Exception, Span)> = Vec::new();
        let mut handlers: Vec<Handler> = Vec::with_capacity(syntax.handlers.len());
        for (position, handler) in syntax.handlers.iter().enumerate() {
            let mut exceptions: Vec<Exception> = Vec::new();
            for path in &handler.names {
                let span: Span = path[0].span.to(path[path.len() - 1].span);
                if path.len() == 1 && path[0].name == "OTHERS" {
                    if position + 1 < syntax.handlers.len() || handler.names.len() > 1 {
                        self.error(&codes::OTHERS_NOT_LAST, span, "OTHERS must stand alone, in the last handler");
                    }
                } else if let Some(exception) = self.exception(path) {
                    if let Some((_, first)) =
                        seen.iter().find(|(known, _)| *known == exception).filter(|_| !exceptions.contains(&exception))
                    {
                        let error =
                            Diagnostic::error(&codes::HANDLED_TWICE, span, "this exception already has a handler");
                        self.report(error.label(*first, "here"));
                    }
                    seen.push((exception.clone(), span));
                    exceptions.push(exception);
                }
            }
            self.frame().handling += 1;
            handlers.push(Handler { exceptions, body: self.body(&handler.body) });
            self.frame().handling -= 1;
        }
        Block { setup, body, handlers }
    }

    fn exception(&mut self, path: &[Ident]) -> Option<Exception> {
        let last: &Ident = &path[path.len() - 1];
        match self.dotted(path, Use::Declaration) {
            Meaning::Symbol(Symbol::Exception(exception), _) => return Some(exception),
            Meaning::Unknown => {}
            _ => drop(self.error(&codes::NOT_AN_EXCEPTION, last.span, format!("`{}` is not an exception", last.name))),
        }
        None
    }

    fn procedure_call(&mut self, call: &ast::Reference) -> StmtKind {
        match self.resolve(call, Use::Statement) {
            Meaning::Statement(statement) => return statement,
            Meaning::Unknown => {}
            _ => drop(self.error(
                &codes::NOT_A_PROCEDURE,
                call.span,
                format!("`{}` is not a procedure", self.source(call.span)),
            )),
        }
        StmtKind::Null
    }

    fn check_end_name(&mut self, end: Option<&Ident>, name: &Ident) {
        if let Some(end) = end.filter(|end: &&Ident| end.name != name.name) {
            let error = Diagnostic::error(
                &codes::END_NAME,
                end.span,
                format!("this END closes `{}`, not `{}`", name.name, end.name),
            );
            self.report(error.label(name.span, "opened here"));
        }
    }

    pub(super) fn control(&mut self, control: &ast::Control) -> Control {
        let ast::Control::Lock(names, mode, wait) = control else { return Control::Other(control.clone()) };
        let mut tables: Vec<Arc<crate::catalog::Table>> = Vec::new();
        for name in names {
            match self.find(name.owner.as_deref(), &name.name) {
                Some(crate::catalog::Object::Table(table)) => tables.push(table),
                Some(crate::catalog::Object::View(_)) => drop(self.refuse(name.span, "LOCK TABLE on a view")),
                _ => drop(self.columns_of(name)),
            }
        }
        Control::Lock(tables, *mode, *wait)
    }
}
