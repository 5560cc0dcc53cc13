//! Code as a session runs it, and the state of its packages.

use std::sync::Arc;

use endexec_lang::catalog::StoredUnit;
use endexec_lang::error::Result;
use endexec_lang::tree::{Code, Routine, UnitId};
use endexec_lang::types::Type;
use endexec_lang::value::Value;

use super::Machine;
use crate::engine::Engine;
use crate::engine::data::PlanSlot;
use crate::engine::supplied::{self, Native};
use crate::sql::library::Compiled;

pub(in crate::engine) struct Unit {
    pub(super) id: Option<UnitId>,
    code: Origin,
    /// One for each SQL statement.
    pub(super) plans: Vec<PlanSlot>,
    /// For each routine that the engine implements.
    pub(super) natives: Vec<Option<Native>>,
    /// What error stacks say before its lines. None if it has no lines to speak of.
    pub(super) label: Option<String>,
}

enum Origin {
    Block(Code),
    Stored(Arc<Compiled>),
}

/// The variables of a package. They outlive DDL that leaves the package as it was.
pub(super) struct Package {
    specification: Arc<StoredUnit>,
    compiled: Arc<Compiled>,
    pub variables: Vec<Value>,
}

fn same_shape(a: &Type, b: &Type) -> bool {
    match (a, b) {
        (Type::Record(a), Type::Record(b)) => {
            a.fields.len() == b.fields.len() && a.fields.iter().zip(&b.fields).all(|(a, b)| same_shape(&a.ty, &b.ty))
        }
        (Type::Collection(a), Type::Collection(b)) => same_shape(&a.element, &b.element),
        _ => a.family() == b.family(),
    }
}

fn plans_for(code: &Code) -> Vec<PlanSlot> {
    std::iter::repeat_with(PlanSlot::default).take(code.statements).collect()
}

impl Unit {
    pub fn of_block(code: Code, has_lines: bool) -> Arc<Unit> {
        let (plans, label): (Vec<PlanSlot>, Option<String>) = (plans_for(&code), has_lines.then(String::new));
        Arc::new(Unit { id: None, code: Origin::Block(code), plans, natives: Vec::new(), label })
    }

    #[inline]
    pub(super) fn code(&self) -> &Code {
        match &self.code {
            Origin::Block(code) => code,
            Origin::Stored(compiled) => &compiled.code,
        }
    }
}

impl Machine {
    /// Drops the state of the packages that are SERIALLY_REUSABLE, if no code is running.
    pub(super) fn end_call(&mut self) {
        let is_brief = |package: &Package| package.compiled.code.serially_reusable;
        if self.depth == 0 && self.packages.iter().any(is_brief) {
            self.packages.retain(|package: &Package| !is_brief(package));
            self.forget();
        }
    }
}

impl Engine {
    /// The unit with this id, started.
    #[inline]
    pub(super) fn unit(&mut self, id: UnitId) -> Result<Arc<Unit>> {
        match self.machine.units.get(id as usize) {
            Some(Some(unit)) => Ok(unit.clone()),
            _ => self.load(id),
        }
    }

    /// The position of a package's state.
    #[inline]
    pub(super) fn package(&mut self, id: UnitId) -> Result<usize> {
        loop {
            if let Some(&Some(position)) = self.machine.package_of.get(id as usize) {
                return Ok(position);
            }
            self.load(id)?;
        }
    }

    #[cold]
    fn load(&mut self, id: UnitId) -> Result<Arc<Unit>> {
        let compiled: Arc<Compiled> = self.linker().unit(id)?;
        let (stored, code): (Arc<StoredUnit>, &Code) = (self.checker.stored(id).clone(), &compiled.code);
        let native = |routine: &Routine| {
            supplied::native(routine.signature.supplied.as_ref().filter(|_| routine.body.is_none())?)
        };
        let owner: &str =
            if stored.owner.is_empty() || stored.owner == "public" { &self.context.user } else { &stored.owner };
        let unit: Arc<Unit> = Arc::new(Unit {
            id: Some(id),
            code: Origin::Stored(compiled.clone()),
            plans: plans_for(code),
            natives: code.routines.iter().map(native).collect(),
            label: (!endexec_lang::supplied::is_supplied(&stored)).then(|| format!("\"{owner}.{}\", ", stored.name)),
        });
        let is_same = |known: &Package| {
            let types: &[Type] = &known.compiled.code.variables;
            (&known.specification, &known.compiled.source) == (&stored, &compiled.source)
                && types.len() == code.variables.len()
                && types.iter().zip(&code.variables).all(|(old, new)| same_shape(old, new))
        };
        let kept: Option<usize> = self.machine.packages.iter().position(is_same);
        let (at, position): (usize, usize) = (id as usize, kept.unwrap_or(self.machine.packages.len()));
        let size: usize = self.machine.units.len().max(at + 1);
        self.machine.units.resize(size, None);
        self.machine.package_of.resize(size, None);
        (self.machine.units[at], self.machine.package_of[at]) = (Some(unit.clone()), Some(position));
        if kept.is_none() {
            let variables: Vec<Value> = vec![Value::Null; code.variables.len()];
            self.machine.packages.push(Package { specification: stored, compiled: compiled.clone(), variables });
            self.start(&unit, position)?;
        }
        Ok(unit)
    }

    /// A package whose start fails starts afresh when it is next used.
    fn start(&mut self, unit: &Arc<Unit>, position: usize) -> Result<()> {
        let started: Result<()> = self.out_of_sql(|engine: &mut Engine| {
            unit.code()
                .initializers
                .iter()
                .try_for_each(|index: &usize| engine.invoke_with(unit, *index, &mut []).map(drop))
        });
        if let (Err(_), Some(id)) = (&started, unit.id) {
            (self.machine.units[id as usize], self.machine.package_of[id as usize]) = (None, None);
            let package: &mut Package = &mut self.machine.packages[position];
            package.specification = Arc::new(StoredUnit { source: String::new(), ..(*package.specification).clone() });
        }
        started
    }
}
