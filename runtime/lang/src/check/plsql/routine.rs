//! Procedures and functions: headings, forward declarations and bodies.

use std::sync::Arc;

use super::Frame;
use crate::check::pass::Pass;
use crate::check::scope::{Symbol, Variable};
use crate::check::type_name::Site;
use crate::diagnostic::{Span, codes};
use crate::syntax::ast::{self, Ident};
use crate::tree::*;
use crate::types::Type;

/// A routine of the unit, which may still lack its body.
pub(super) struct Declared {
    pub signature: Arc<Signature>,
    pub span: Span,
    pub defaults: Vec<Option<Expr>>,
    pub routine: Option<Routine>,
}

/// The parameters of a routine or cursor, with their defaults.
pub(super) type Heading = (Vec<Parameter>, Vec<Option<Expr>>);

impl Pass<'_> {
    pub(super) fn new_routine(
        &mut self,
        name: &Ident,
        parameters: Vec<Parameter>,
        returns: Option<Type>,
    ) -> Arc<Signature> {
        let supplied =
            self.unit.name.as_ref().filter(|_| self.unit.supplied).map(|unit| format!("{unit}.{}", name.name).into());
        let (unit, index, public) = (self.unit.id, self.unit.routines.len(), self.unit.public);
        let signature =
            Arc::new(Signature { name: name.name.clone(), unit, index, parameters, returns, public, supplied });
        self.unit.routines.push(Declared {
            signature: signature.clone(),
            span: name.span,
            defaults: Vec::new(),
            routine: None,
        });
        signature
    }

    pub(super) fn define(
        &mut self,
        signature: &Arc<Signature>,
        frame: Frame,
        level: u32,
        body: Option<Block>,
        span: Span,
    ) {
        let end_line: u32 = self.line(span.end);
        let Frame { slots, effects, mut callees, autonomous, .. } = frame;
        callees.sort_by_key(|callee| (callee.unit, callee.index));
        callees.dedup_by_key(|callee| (callee.unit, callee.index));
        let declared: &mut Declared = &mut self.unit.routines[signature.index];
        let (signature, defaults) = (signature.clone(), std::mem::take(&mut declared.defaults));
        declared.routine =
            Some(Routine { signature, level, slots, defaults, body, autonomous, effects, callees, end_line });
    }

    /// The compiled unit. A routine that got no body is one that the runtime implements, or is already reported.
    pub(super) fn code(&mut self) -> Code {
        let unit: super::Unit = std::mem::take(&mut self.unit);
        let bodiless = |Declared { signature, defaults, .. }: Declared| {
            let slots: Vec<Type> =
                signature.parameters.iter().map(|parameter: &Parameter| parameter.ty.clone()).collect();
            let effects = Effects { volatile: true, ..Effects::default() };
            Routine {
                signature,
                level: 1,
                slots,
                defaults,
                body: None,
                autonomous: false,
                effects,
                callees: Vec::new(),
                end_line: 0,
            }
        };
        let routines =
            unit.routines.into_iter().map(|mut declared| declared.routine.take().unwrap_or_else(|| bodiless(declared)));
        let (variables, initializers, statements) = (unit.variables, unit.initializers, unit.statements);
        Code {
            name: unit.name,
            routines: routines.collect(),
            variables,
            constants: unit.constants,
            initializers,
            serially_reusable: unit.serially_reusable,
            statements,
            trigger: unit.trigger,
        }
    }

    pub(super) fn heading(&mut self, syntax: &[ast::Parameter]) -> Heading {
        let mut heading: Heading = Heading::default();
        for ast::Parameter { name, mode, no_copy, ty, default } in syntax {
            let (ty, not_null): (Type, bool) = self.type_of(ty, Site::Parameter);
            if heading.0.iter().any(|known: &Parameter| known.name == name.name) {
                self.error(&codes::DECLARED_TWICE, name.span, format!("there are two parameters `{}`", name.name));
            }
            if let Some(default) = default.as_ref().filter(|_| *mode != Mode::In) {
                self.numbered(&codes::WRONG_ARGUMENTS, 230, default.span, "only an IN parameter can have a default");
            }
            heading.1.push(default.as_ref().map(|default: &ast::Expr| self.expr_as(default, &ty)));
            heading.0.push(Parameter {
                name: name.name.clone(),
                mode: *mode,
                no_copy: *no_copy,
                ty,
                not_null,
                has_default: default.is_some(),
            });
        }
        heading
    }

    /// Keeps the defaults of a declaration, and those that its definition adds.
    pub(super) fn add_defaults(&mut self, signature: &Signature, defaults: Vec<Option<Expr>>) {
        let known: &mut Vec<Option<Expr>> = &mut self.unit.routines[signature.index].defaults;
        let earlier = std::mem::take(known).into_iter().chain(std::iter::repeat(None));
        *known = earlier.zip(defaults).map(|(earlier, later)| earlier.or(later)).collect();
    }

    /// Declares a routine, unless an earlier declaration waits for this body.
    pub(super) fn routine_heading(&mut self, syntax: &ast::Routine) -> Arc<Signature> {
        let (parameters, defaults): Heading = self.heading(&syntax.parameters);
        let returns: Option<Type> =
            syntax.returns.as_ref().map(|ty: &ast::TypeName| self.type_of(ty, Site::Parameter).0);
        if syntax.pipelined && !matches!(returns, Some(Type::Collection(_) | Type::Unknown)) {
            self.numbered(&codes::WRONG_TYPE, 630, syntax.name.span, "a pipelined function must return a collection");
        }
        let alike = |a: &Type, b: &Type| a == b || *a == Type::Unknown || *b == Type::Unknown;
        let same = |known: &&Arc<Signature>| {
            let mut pairs = known.parameters.iter().zip(&parameters);
            known.parameters.len() == parameters.len()
                && pairs.all(|(a, b)| a.name == b.name && a.mode == b.mode && alike(&a.ty, &b.ty))
                && known.returns.is_some() == returns.is_some()
                && known.returns.iter().zip(&returns).all(|(a, b)| alike(a, b))
                && self.unit.routines[known.index].routine.is_none()
        };
        let own = self.scopes.last().and_then(|scope| scope.entries.get(&syntax.name.name));
        let overloads: Option<&Vec<Arc<Signature>>> =
            own.and_then(|entry| if let Symbol::Routines(all) = &entry.symbol { Some(all) } else { None });
        let waiting: Option<Arc<Signature>> =
            overloads.filter(|_| syntax.body.is_some()).and_then(|all| all.iter().find(same)).cloned();
        let signature: Arc<Signature> = waiting.unwrap_or_else(|| {
            let signature: Arc<Signature> = self.new_routine(&syntax.name, parameters, returns);
            match self.scope().entries.get_mut(&syntax.name.name).map(|entry| &mut entry.symbol) {
                Some(Symbol::Routines(overloads)) => overloads.push(signature.clone()),
                _ => self.declare(&syntax.name, Symbol::Routines(vec![signature.clone()])),
            }
            signature
        });
        self.unit.routines[signature.index].span = syntax.name.span;
        self.add_defaults(&signature, defaults);
        signature
    }

    pub(super) fn routine(&mut self, syntax: &ast::Routine) {
        let signature: Arc<Signature> = self.routine_heading(syntax);
        let Some(body) = &syntax.body else { return };
        self.check_end_name(body.end_name.as_ref(), &syntax.name);
        let spans: Vec<Span> = syntax.parameters.iter().map(|parameter| parameter.name.span).collect();
        let not_null: bool = syntax.returns.as_ref().is_some_and(|ty: &ast::TypeName| {
            matches!(ty.kind, ast::TypeKind::Named { .. }) && self.type_of(ty, Site::Parameter).1
        });
        self.in_routine(&signature, &spans, body.span, |pass: &mut Self| {
            pass.frame().returns_not_null = not_null;
            let Some(ty) = signature.returns.clone().filter(|_| syntax.pipelined) else { return pass.block_here(body) };
            // A pipelined function collects its rows, and returns them all at its end.
            let rows = Expr::new(ExprKind::Variable(pass.local(ty.clone())), ty.clone(), body.span);
            pass.frame().piped = Some(rows.clone());
            let start = StmtKind::Assign(
                Target::nullable(rows.clone()),
                Expr::new(ExprKind::Construct(Vec::new()), ty, body.span),
            );
            let kinds: [StmtKind; 3] =
                [start, StmtKind::Block(Box::new(pass.block_here(body))), StmtKind::Return(Some(rows))];
            Block { body: Body::of(kinds.map(|kind: StmtKind| pass.stmt(kind, body.span)).into()), ..Block::default() }
        });
    }

    /// Compiles a body in a new frame, which starts with the parameters.
    pub(super) fn in_routine(
        &mut self,
        signature: &Arc<Signature>,
        spans: &[Span],
        span: Span,
        check: impl FnOnce(&mut Self) -> Block,
    ) {
        let outer: (bool, bool) = (std::mem::take(&mut self.unit.package_level), std::mem::take(&mut self.unit.public));
        self.frames.push(Frame { returns: signature.returns.clone(), ..Frame::default() });
        let block: Block = self.in_scope([signature.name.clone()], |pass: &mut Self| {
            for (parameter, span) in signature.parameters.iter().zip(spans) {
                let read_only: Option<&str> = (parameter.mode == Mode::In).then_some("an IN parameter");
                let variable: Variable =
                    Variable::new(pass.local(parameter.ty.clone()), parameter.ty.clone(), read_only);
                let name = Ident { name: parameter.name.clone(), span: *span };
                pass.declare(&name, Symbol::Variable(Variable { not_null: parameter.not_null, ..variable }));
            }
            check(pass)
        });
        let (level, frame): (u32, Frame) = (self.level(), self.frames.pop().unwrap_or_default());
        (self.unit.package_level, self.unit.public) = outer;
        self.define(signature, frame, level, Some(block), span);
    }

    /// Reports the routines from `first` on that have no body: at `place`, or else where they are declared.
    pub(super) fn require_bodies(&mut self, first: usize, place: Option<Span>) {
        let faulty: bool = self.scope().entries.values().any(|entry| matches!(entry.symbol, Symbol::Invalid));
        let missing = self.unit.routines[first..]
            .iter()
            .filter(|declared| declared.routine.is_none() && !faulty && !self.unit.supplied);
        let missing: Vec<(Span, String)> = missing
            .map(|declared| {
                (
                    place.filter(|_| declared.signature.public).unwrap_or(declared.span),
                    declared.signature.name.to_string(),
                )
            })
            .collect();
        for (span, name) in missing {
            self.error(&codes::MISSING_BODY, span, format!("`{name}` is declared, and no body has the same heading"));
        }
    }
}
