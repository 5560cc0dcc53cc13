//! Calls of procedures and functions: overloads, named notation and parameter modes.

use std::sync::Arc;

use super::convert::distance;
use crate::Name;
use crate::check::pass::Pass;
use crate::check::scope::Operand;
use crate::diagnostic::{Diagnostic, Span, codes};
use crate::syntax::ast::{self, Ident};
use crate::tree::{Argument, Call, ExprKind, Mode, Parameter, Signature, Slot, Target};
use crate::types::Type;

/// Which argument each parameter gets, and how far their types are apart in all.
struct Fit {
    arguments: Vec<Option<usize>>,
    distance: u32,
}

/// Matches arguments to a signature, or says why they do not match.
fn fit(signature: &Signature, syntax: &[ast::Argument], operands: &[Operand]) -> Result<Fit, (Option<Span>, String)> {
    let parameters: &[Parameter] = &signature.parameters;
    let mut fit = Fit { arguments: vec![None; parameters.len()], distance: 0 };
    for (position, (argument, operand)) in syntax.iter().zip(operands).enumerate() {
        let index: usize = match &argument.name {
            None if position < parameters.len() => position,
            None => return Err((None, format!("it takes {}, and {} are given", parameters.len(), syntax.len()))),
            Some(name) => parameters
                .iter()
                .position(|parameter: &Parameter| parameter.name == name.name)
                .ok_or_else(|| (Some(name.span), format!("it has no parameter `{}`", name.name)))?,
        };
        let (Parameter { name, ty, .. }, given): (&Parameter, &Type) = (&parameters[index], &operand.expr.ty);
        if fit.arguments[index].replace(position).is_some() {
            return Err((Some(argument.value.span), format!("`{name}` is given twice")));
        }
        fit.distance +=
            distance(given, ty).ok_or_else(|| (Some(argument.value.span), format!("`{name}` is {ty}, not {given}")))?;
    }
    match parameters.iter().zip(&fit.arguments).find(|(parameter, given)| given.is_none() && !parameter.has_default) {
        Some((parameter, _)) => Err((None, format!("`{}` is missing", parameter.name))),
        None => Ok(fit),
    }
}

impl Pass<'_> {
    /// Chooses among the overloads of a name. None after an error, or if unknown types leave the choice open.
    pub(in crate::check) fn call(
        &mut self,
        overloads: &[&Arc<Signature>],
        name: &Ident,
        syntax: &[ast::Argument],
        span: Span,
    ) -> Option<Call> {
        let operands: Vec<Operand> = syntax.iter().map(|argument| self.operand(&argument.value)).collect();
        if let Some(pair) = syntax.windows(2).find(|pair| pair[0].name.is_some() && pair[1].name.is_none()) {
            self.error(&codes::POSITIONAL_AFTER_NAMED, pair[1].value.span, "a positional argument follows a named one");
            return None;
        }
        let mut fits: Vec<(&Arc<Signature>, Fit)> = Vec::new();
        let mut misfit: (Option<Span>, String) = (None, String::new());
        for signature in overloads {
            match fit(signature, syntax, &operands) {
                Ok(fit) => fits.push((signature, fit)),
                Err(reason) => misfit = reason,
            }
        }
        fits.sort_by_key(|(_, fit)| fit.distance);
        match &fits[..] {
            [] => {
                let (at, reason) = if overloads.len() == 1 { misfit } else { (None, "no overload takes them".into()) };
                let message: String = format!("wrong arguments for `{}`: {reason}", name.name);
                let error = Diagnostic::error(&codes::WRONG_ARGUMENTS, at.unwrap_or(span), message);
                let declared: Option<Span> = self.lookup(&name.name).and_then(|entry| entry.span);
                self.report(error.declared_at(declared));
                return None;
            }
            [(first, best), (_, next), ..] if best.distance == next.distance && first.supplied.is_none() => {
                let parameters =
                    fits.iter().flat_map(|(signature, _)| &signature.parameters).map(|parameter| &parameter.ty);
                if operands
                    .iter()
                    .map(|operand: &Operand| &operand.expr.ty)
                    .chain(parameters)
                    .all(|ty: &Type| *ty != Type::Unknown)
                {
                    let message: String = format!("several overloads of `{}` fit these arguments", name.name);
                    self.error(&codes::AMBIGUOUS_CALL, span, message);
                }
                operands.iter().for_each(|operand: &Operand| self.may_write(operand));
                return None;
            }
            _ => {}
        }
        let (signature, fit): (&Arc<Signature>, Fit) = fits.swap_remove(0);
        self.note_call(signature, name);
        let mut operands: Vec<Option<Operand>> = operands.into_iter().map(Some).collect();
        let argument = |(parameter, given): (&Parameter, Option<usize>)| match (
            given.and_then(|position: usize| operands[position].take()),
            parameter.mode,
        ) {
            (None, _) => Argument::Default,
            (Some(operand), Mode::In) => Argument::In(self.convert(operand.expr, &parameter.ty)),
            (Some(operand), Mode::Out) => Argument::Out(self.writable(operand, false)),
            (Some(operand), Mode::InOut) => Argument::InOut(self.writable(operand, true)),
        };
        let arguments: Vec<Argument> = signature.parameters.iter().zip(fit.arguments).map(argument).collect();
        Some(Call { signature: signature.clone(), arguments })
    }

    fn note_call(&mut self, signature: &Arc<Signature>, name: &Ident) {
        self.frame().callees.push(signature.clone());
        if let Some(unit) = signature.unit.filter(|_| signature.supplied.is_none() && signature.public) {
            let unit: &Name = &self.checker.stored(unit).name;
            self.facts.routines.push(if *unit == name.name {
                unit.clone()
            } else {
                format!("{unit}.{}", name.name).into()
            });
        }
        if !self.in_sql() {
            return;
        }
        let reason: &str = if !signature.public {
            "it is local or private"
        } else if signature.parameters.iter().any(|parameter: &Parameter| parameter.mode != Mode::In) {
            "it has OUT parameters"
        } else if matches!(signature.returns, Some(Type::Boolean)) {
            "it returns BOOLEAN"
        } else if matches!(signature.supplied.as_deref(), Some("DBMS_STANDARD.SQLCODE" | "DBMS_STANDARD.SQLERRM")) {
            "it belongs to PL/SQL; assign it to a variable first"
        } else {
            return;
        };
        self.error(&codes::NOT_CALLABLE_IN_SQL, name.span, format!("SQL cannot call `{}`: {reason}", name.name));
    }

    /// Makes a target of an operand, which was counted as read when it was checked.
    pub(in crate::check) fn writable(&mut self, operand: Operand, also_read: bool) -> Target {
        self.writable_or(&codes::NOT_ASSIGNABLE, operand, also_read)
    }

    pub(in crate::check) fn writable_or(
        &mut self,
        code: &'static crate::diagnostic::Code,
        operand: Operand,
        also_read: bool,
    ) -> Target {
        let span: Span = operand.expr.span;
        if let Some(reason) = operand.read_only {
            let text: &str = self.source(span);
            let code =
                if text.starts_with(':') && self.unit.trigger.is_some() { &codes::BAD_CORRELATION } else { code };
            let error = Diagnostic::error(code, span, format!("`{text}` cannot be assigned to: it is {reason}"));
            let is_old: bool = code == &codes::BAD_CORRELATION && text.to_ascii_uppercase().starts_with(":OLD.");
            self.report(if is_old { error.numbered(4085) } else { error }.declared_at(operand.declared));
        }
        self.may_write(&operand);
        match operand.expr.root_slot() {
            Some(Slot::Package { .. }) => self.frame().effects.writes_packages = true,
            _ if also_read => {}
            _ => self.bind_of(&operand.expr).into_iter().for_each(|bind| bind.reads = bind.reads.saturating_sub(1)),
        }
        Target { place: operand.expr, not_null: operand.not_null }
    }

    /// Notes that an argument may be written to, as by a routine that the catalog does not show.
    pub(super) fn may_write(&mut self, operand: &Operand) {
        if let Some(bind) = self.bind_of(&operand.expr) {
            bind.writes = true;
        }
    }

    pub(in crate::check) fn bind_of(&mut self, place: &crate::tree::Expr) -> Option<&mut crate::check::pass::Bind> {
        match (&place.kind, place.root_slot()?) {
            (ExprKind::Variable(_) | ExprKind::Element(..), Slot::Local { level: 0, index }) => {
                self.binds.get_mut(index as usize)
            }
            _ => None,
        }
    }
}
