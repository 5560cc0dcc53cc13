//! Pragmas.

use std::sync::Arc;

use crate::check::pass::Pass;
use crate::check::scope::Symbol;
use crate::diagnostic::{Span, codes};
use crate::syntax::ast::{self, Ident};
use crate::tree::{Effects, Exception, Signature};
use crate::value::Value;

/// What RESTRICT_REFERENCES forbids a routine, or with no index all routines that have no pragma of their own.
pub(super) struct Restriction {
    routine: Option<usize>,
    forbidden: Effects,
}

impl Pass<'_> {
    pub(super) fn pragma(&mut self, name: &Ident, arguments: &[ast::Expr]) {
        let fault: Option<&str> = match (&*name.name, arguments) {
            ("EXCEPTION_INIT", [exception, number]) => self.exception_init(exception, number),
            ("AUTONOMOUS_TRANSACTION", []) => {
                // A block's own scope lies inside the one that holds it as a statement.
                let misplaced: bool = self.unit.package_level || (self.frames.len() == 1 && self.scopes.len() > 2);
                self.frame().autonomous = true;
                misplaced.then_some("only a routine, a trigger or an outermost block can be autonomous")
            }
            ("RESTRICT_REFERENCES", [routine, levels @ ..]) if !levels.is_empty() => {
                self.restrict_references(routine, levels)
            }
            ("SERIALLY_REUSABLE", []) => {
                self.unit.serially_reusable = true;
                (!self.unit.package_level).then_some("only a package can be serially reusable")
            }
            ("INLINE" | "UDF" | "DEPRECATE" | "COVERAGE" | "SUPPRESSES_WARNING_6009", _) => None,
            _ => Some("there is no pragma of this name with these arguments"),
        };
        fault.map(|fault: &str| self.error(&codes::BAD_PRAGMA, name.span, fault));
    }

    fn exception_init(&mut self, exception: &ast::Expr, number: &ast::Expr) -> Option<&'static str> {
        let value: Option<Value> = self.expr(number).static_value();
        let code: Option<i64> = value.and_then(|value| value.as_number()?.to_i64()).or_else(|| match &number.kind {
            ast::ExprKind::Text(digits) => digits.trim().parse().ok(),
            _ => None,
        });
        let number: u32 = match code {
            Some(100) => 1403,
            Some(code @ -999_999..=-1) if code != -1403 => -code as u32,
            _ => return Some("the number must be 100, or negative and not -1403"),
        };
        match exception
            .as_name()
            .and_then(|name: &Ident| self.scope().entries.get_mut(&name.name))
            .map(|entry| &mut entry.symbol)
        {
            Some(Symbol::Exception(declared)) => *declared = Exception::Numbered(number),
            Some(Symbol::Invalid) => {}
            _ => {
                drop(self.error(&codes::NOT_AN_EXCEPTION, exception.span, "this is not an exception of the same block"))
            }
        }
        None
    }

    fn restrict_references(&mut self, routine: &ast::Expr, levels: &[ast::Expr]) -> Option<&'static str> {
        let routine: Option<usize> = match routine.as_name() {
            Some(name) if Some(&name.name) != self.unit.name.as_ref() => {
                match self.scope().entries.get(&name.name).map(|entry| &entry.symbol) {
                    Some(Symbol::Routines(overloads)) => overloads.last().map(|signature| signature.index),
                    _ => return Some("the pragma must follow the routine that it names"),
                }
            }
            Some(_) => return None,
            None => None,
        };
        let mut forbidden: Effects = Effects::default();
        let mut trusted: bool = false;
        for level in levels {
            *match level.as_name().map(|name: &Ident| &*name.name) {
                Some("WNDS") => &mut forbidden.writes_tables,
                Some("RNDS") => &mut forbidden.reads_tables,
                Some("WNPS") => &mut forbidden.writes_packages,
                Some("RNPS") => &mut forbidden.reads_packages,
                Some("TRUST") => &mut trusted,
                _ => return Some("the levels are WNDS, RNDS, WNPS, RNPS and TRUST"),
            } = true;
        }
        self.unit
            .restrictions
            .push(Restriction { routine, forbidden: if trusted { Effects::default() } else { forbidden } });
        None
    }

    /// Reports the routines of a package body that do what their pragmas forbid.
    pub(super) fn check_restrictions(&mut self) {
        let mut broken: Vec<(Span, String)> = Vec::new();
        for (index, declared) in self.unit.routines.iter().enumerate().filter(|(_, declared)| declared.signature.public)
        {
            let find = |routine: Option<usize>| {
                self.unit.restrictions.iter().find(|restriction| restriction.routine == routine)
            };
            let Some(Restriction { forbidden, .. }) = find(Some(index)).or_else(|| find(None)) else { continue };
            let effects: Effects = self.effects_within_unit(index);
            let breaches: [(bool, &str); 4] = [
                (forbidden.writes_tables && effects.writes_tables, "writes to a table (WNDS)"),
                (forbidden.reads_tables && effects.reads_tables, "reads a table (RNDS)"),
                (forbidden.writes_packages && effects.writes_packages, "changes a package variable (WNPS)"),
                (forbidden.reads_packages && effects.reads_packages, "reads a package variable (RNPS)"),
            ];
            if let Some((_, breach)) = breaches.iter().find(|(broken, _)| *broken) {
                broken.push((declared.span, format!("`{}` {breach}, against its pragma", declared.signature.name)));
            }
        }
        broken.into_iter().for_each(|(span, message)| drop(self.error(&codes::BROKEN_PRAGMA, span, message)));
    }

    fn effects_within_unit(&self, index: usize) -> Effects {
        let (mut effects, mut reached, mut next): (Effects, Vec<usize>, usize) = (Effects::default(), vec![index], 0);
        while let Some(&index) = reached.get(next) {
            next += 1;
            let Some(routine) = &self.unit.routines[index].routine else { continue };
            effects.include(routine.effects);
            for callee in routine.callees.iter().filter(|callee: &&Arc<Signature>| callee.unit == self.unit.id) {
                if !reached.contains(&callee.index) && callee.index < self.unit.routines.len() {
                    reached.push(callee.index);
                }
            }
        }
        effects
    }
}
