//! The stored code that statements use, compiled once for each state of the catalog.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use endexec_lang::builtins::Purity;
use endexec_lang::catalog::{Catalog, Object, Rule, StoredUnit, Table};
use endexec_lang::check::{Checker, Linked};
use endexec_lang::error::{Error, Result};
use endexec_lang::supplied;
use endexec_lang::syntax::ast::{ObjectKind, OnDelete};
use endexec_lang::tree::{Argument, Call, Code, Effects, Expr, ExprKind, Signature, UnitId};

#[derive(Default)]
pub struct Library {
    units: HashMap<UnitId, Result<Arc<Compiled>>>,
    /// The functions that the embedded database calls back for, each with the parameters that it gives.
    pub callbacks: Vec<(Arc<Signature>, Vec<bool>)>,
    /// The tables with a foreign key that acts on deletions.
    dependants: Option<Vec<Arc<Table>>>,
}

pub struct Compiled {
    pub code: Code,
    /// A package's body, if it has one.
    pub source: Arc<StoredUnit>,
}

pub struct Linker<'a> {
    pub library: &'a mut Library,
    pub checker: &'a mut Checker,
    pub catalog: &'a mut dyn Catalog,
}

impl Library {
    /// The catalog has changed.
    pub fn forget(&mut self) {
        self.units.retain(|_, unit| unit.as_ref().is_ok_and(|unit| supplied::is_supplied(&unit.source)));
        self.dependants = None;
    }
}

/// The error of using a unit that does not compile.
fn invalid(linked: &Linked) -> Option<Error> {
    let (first, unit) = (linked.errors.first()?, &linked.source);
    let (line, _): (usize, usize) = first.position(&unit.statement());
    let kind: String = unit.kind.name().to_lowercase();
    let number: u32 = if unit.kind == ObjectKind::Trigger { 4098 } else { 4063 };
    let mut error: Error = Error::new(number, format!("the {kind} {} does not compile", unit.name));
    error.push_line(format!("line {line}: {}", first.listing()));
    Some(error)
}

impl Linker<'_> {
    pub fn unit(&mut self, id: UnitId) -> Result<Arc<Compiled>> {
        if let Some(known) = self.library.units.get(&id) {
            return known.clone();
        }
        let linked: Linked = self.checker.link(self.catalog, id)?;
        let unit: Result<Arc<Compiled>> = match invalid(&linked) {
            Some(error) => Err(error),
            None => Ok(Arc::new(Compiled { code: linked.code, source: linked.source })),
        };
        self.library.units.insert(id, unit.clone());
        unit
    }

    /// The enabled triggers of a table.
    pub fn triggers(&mut self, table: &Table) -> Result<Vec<UnitId>> {
        let stored: Vec<Arc<StoredUnit>> = self.catalog.triggers(table)?;
        Ok(stored.iter().filter(|trigger| trigger.enabled).map(|trigger| self.checker.unit_id(trigger)).collect())
    }

    /// The tables whose rows are deleted or changed when a row that they refer to is deleted.
    pub(super) fn dependants(&mut self) -> Result<Vec<Arc<Table>>> {
        if self.library.dependants.is_none() {
            let acts =
                |rule: &Rule| matches!(rule, Rule::ForeignKey { on_delete, .. } if *on_delete != OnDelete::Refuse);
            let table = |object: Object| match object {
                Object::Table(table) if table.constraints.iter().any(|key| key.enabled && acts(&key.rule)) => {
                    Some(table)
                }
                _ => None,
            };
            self.library.dependants = Some(self.catalog.objects()?.into_iter().filter_map(table).collect());
        }
        Ok(self.library.dependants.clone().unwrap_or_default())
    }

    pub(super) fn callback(&mut self, call: &Call) -> usize {
        let given: Vec<bool> = call.arguments.iter().map(|argument| *argument != Argument::Default).collect();
        let callbacks: &mut Vec<(Arc<Signature>, Vec<bool>)> = &mut self.library.callbacks;
        callbacks.iter().position(|known| known.0 == call.signature && known.1 == given).unwrap_or_else(|| {
            callbacks.push((call.signature.clone(), given));
            callbacks.len() - 1
        })
    }

    /// What a stored routine and all that it calls can do.
    pub fn effects(&mut self, signature: &Arc<Signature>) -> Result<Effects> {
        let (mut effects, mut waiting): (Effects, Vec<Arc<Signature>>) = (Effects::default(), vec![signature.clone()]);
        let mut seen: HashSet<(UnitId, usize)> = HashSet::new();
        while let Some(next) = waiting.pop() {
            let Some(unit) = next.unit.filter(|unit: &UnitId| seen.insert((*unit, next.index))) else { continue };
            let harmless = |name: &str| ["DBMS_STANDARD.", "UTL_RAW.", "DBMS_LOB."].iter().any(|p| name.starts_with(p));
            if next.supplied.as_deref().is_some_and(harmless) {
                continue;
            }
            let compiled: Arc<Compiled> = self.unit(unit)?;
            effects.include(compiled.code.routines[next.index].effects);
            waiting.extend(compiled.code.routines[next.index].callees.iter().cloned());
        }
        Ok(effects)
    }

    /// Whether computing the expression once is as good as computing it for each row that has the same columns.
    pub(super) fn is_steady(&mut self, expr: &Expr) -> Result<bool> {
        let mut called: Vec<Arc<Signature>> = Vec::new();
        let varies: bool = expr.any(&mut |part: &Expr| match &part.kind {
            ExprKind::Builtin(builtin, _) => builtin.purity == Purity::Volatile,
            ExprKind::Sequence(_, next) => *next,
            ExprKind::Call(call) => {
                called.push(call.signature.clone());
                false
            }
            _ => false,
        });
        for signature in called.iter().filter(|_| !varies) {
            let effects: Effects = self.effects(signature)?;
            if effects.volatile || effects.writes_tables || effects.writes_packages {
                return Ok(false);
            }
        }
        Ok(!varies)
    }
}
