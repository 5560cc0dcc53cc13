//! Calls: frames, parameters and their modes.

use std::sync::Arc;

use endexec_lang::check::BindUse;
use endexec_lang::error::{Error, Result};
use endexec_lang::tree::{Argument, Call, Expr, ExprKind, Parameter, Routine, Signature, Slot, Target, UnitId};
use endexec_lang::types::Type;
use endexec_lang::value::Value;

use super::assign::null_refused;
use super::statement::Flow;
use super::{LEVELS, Unit, with_room};
use crate::db::failure::internal;
use crate::engine::Engine;

/// How deep calls may nest. Their frames take some hundred megabytes by then.
const MAX_DEPTH: u32 = if cfg!(debug_assertions) { 20_000 } else { 100_000 };

fn same_type(a: &Type, b: &Type) -> bool {
    match (a, b) {
        (Type::Record(a), Type::Record(b)) if Arc::ptr_eq(a, b) => true,
        (Type::Collection(a), Type::Collection(b)) if Arc::ptr_eq(a, b) => true,
        _ => a == b,
    }
}

/// The variable that a NOCOPY parameter takes its value away from, so that changing it copies nothing. The routine
/// must not be able to see that variable in any other way.
fn lent(call: &Call, parameter: &Parameter, target: &Target, routine: &Routine, outside: bool) -> Option<Slot> {
    let ExprKind::Variable(slot @ Slot::Local { level, .. }) = target.place.kind else { return None };
    let mentions = |argument: &&Argument| match argument {
        Argument::In(place) | Argument::Out(Target { place, .. }) | Argument::InOut(Target { place, .. }) => {
            place.any(&mut |part: &Expr| matches!(part.kind, ExprKind::Variable(other) if other == slot))
        }
        Argument::Default => false,
    };
    let unseen: bool = outside || level >= routine.level;
    (parameter.no_copy
        && unseen
        && same_type(&parameter.ty, &target.place.ty)
        && call.arguments.iter().filter(mentions).count() == 1)
        .then_some(slot)
}

impl Engine {
    /// Runs a block of the program's, and gives the rows that its last statement touched.
    pub(in crate::engine) fn run_block(
        &mut self,
        unit: &Arc<Unit>,
        binds: &mut [Value],
        uses: &[BindUse],
    ) -> Result<u64> {
        let mut values: Vec<Value> = binds.to_vec();
        self.machine.implicit.rows = None;
        let outcome = self.atomically(|engine: &mut Engine| engine.invoke_with(unit, 0, &mut values));
        self.machine.end_call();
        outcome?;
        for ((bind, value), _) in binds.iter_mut().zip(values).zip(uses).filter(|(_, usage)| usage.writes) {
            *bind = value;
        }
        Ok(self.machine.implicit.rows.unwrap_or(0))
    }

    pub(in crate::engine) fn run_trigger(&mut self, id: UnitId, rows: &mut [Value]) -> Result<()> {
        let unit: Arc<Unit> = self.unit(id)?;
        self.invoke_with(&unit, 0, rows).map(drop)
    }

    /// Runs a function for the embedded database.
    pub(in crate::engine) fn call_back(&mut self, routine: usize, values: Vec<Value>) -> Result<Value> {
        let (signature, given): (Arc<Signature>, Vec<bool>) = self
            .library
            .callbacks
            .get(routine)
            .cloned()
            .ok_or_else(|| internal("SQL has called an unknown function"))?;
        let mut values = values.into_iter();
        let argument = |given: bool| match given.then(|| values.next()).flatten() {
            Some(value) => Argument::In(Expr::constant(value, Type::Unknown, Default::default())),
            None => Argument::Default,
        };
        self.call_from_sql(&Call { signature, arguments: given.into_iter().map(argument).collect() })
    }

    /// To SQL, a function that finds no data gives NULL.
    pub(super) fn call_from_sql(&mut self, call: &Call) -> Result<Value> {
        let mut call: Call = call.clone();
        for argument in &mut call.arguments {
            if let Argument::In(value) = argument {
                value.kind = ExprKind::Constant(self.eval(value)?);
            }
        }
        match self.out_of_sql(|engine: &mut Engine| engine.call(&call)) {
            Err(error) if error.number() == 1403 => Ok(Value::Null),
            result => result,
        }
    }

    pub(super) fn call(&mut self, call: &Call) -> Result<Value> {
        let unit: Arc<Unit> = match call.signature.unit {
            Some(id) => self.unit(id)?,
            None => self.machine.current.clone(),
        };
        let base: usize = self.machine.stack.len();
        let result: Result<Value> = self.call_at(call, &unit, base);
        self.machine.stack.truncate(base);
        result
    }

    #[inline]
    fn call_at(&mut self, call: &Call, unit: &Arc<Unit>, base: usize) -> Result<Value> {
        let routine: &Routine = &unit.code().routines[call.signature.index];
        let pairs = || call.signature.parameters.iter().zip(&call.arguments).enumerate();
        let mut outputs: bool = false;
        for (index, (parameter, argument)) in pairs() {
            if let Argument::In(value) = argument
                && let Some(small) = self.small_for(value, &parameter.ty)
            {
                self.machine.stack.push(small.into());
                continue;
            }
            let value: Value = match argument {
                Argument::In(value) => {
                    self.eval(value).and_then(|value: Value| self.fit_scalar(value, &parameter.ty))?
                }
                Argument::Default => match routine.defaults.get(index) {
                    Some(Some(default)) => {
                        self.eval(default).and_then(|value: Value| self.fit_scalar(value, &parameter.ty))?
                    }
                    _ => Value::Null,
                },
                Argument::Out(_) => self.initial(&parameter.ty)?,
                Argument::InOut(target) => {
                    self.eval(&target.place).and_then(|value| self.refit(value, &target.place.ty, &parameter.ty))?
                }
            };
            if parameter.not_null && value.is_null() && !matches!(argument, Argument::Out(_)) {
                return Err(null_refused());
            }
            outputs |= matches!(argument, Argument::Out(_) | Argument::InOut(_));
            self.machine.stack.push(value);
        }
        if !outputs {
            return self.invoke(unit, routine, base);
        }
        let outside: bool = !Arc::ptr_eq(unit, &self.machine.current);
        let loans = || {
            pairs().filter_map(move |(index, (parameter, argument))| match argument {
                Argument::InOut(target) if parameter.no_copy => {
                    Some((index, lent(call, parameter, target, routine, outside)?))
                }
                _ => None,
            })
        };
        for (_, slot) in loans() {
            *self.variable(slot)? = Value::Null;
        }
        let mut result: Result<Value> = self.invoke(unit, routine, base);
        // If one value does not fit, no variable changes.
        for (index, (parameter, argument)) in pairs() {
            if let Argument::Out(target) | Argument::InOut(target) = argument
                && target.place.ty.is_scalar()
                && result.is_ok()
            {
                let value: Value = self.machine.stack[base + index].clone();
                match self.refit(value, &parameter.ty, &target.place.ty) {
                    Ok(value) => self.machine.stack[base + index] = value,
                    Err(error) => result = Err(error),
                }
            }
        }
        if result.is_err() {
            for (index, slot) in loans() {
                *self.variable(slot)? = std::mem::take(&mut self.machine.stack[base + index]);
            }
            return result;
        }
        for (index, (parameter, argument)) in pairs() {
            if let Argument::Out(target) | Argument::InOut(target) = argument {
                let (value, ty): (Value, &Type) =
                    (std::mem::take(&mut self.machine.stack[base + index]), &target.place.ty);
                let value: Value = if ty.is_scalar() { value } else { self.refit(value, &parameter.ty, ty)? };
                self.store(target, value)?;
            }
        }
        result
    }

    /// Brings a value of one declared type into another.
    #[inline]
    fn refit(&mut self, value: Value, from: &Type, to: &Type) -> Result<Value> {
        if !to.is_scalar() && same_type(from, to) { Ok(value) } else { self.fit(value, to) }
    }

    /// Runs a routine whose first slots are `values`, and leaves there what it made of them.
    pub(super) fn invoke_with(&mut self, unit: &Arc<Unit>, routine: usize, values: &mut [Value]) -> Result<Value> {
        let base: usize = self.machine.stack.len();
        self.machine.stack.extend(values.iter_mut().map(std::mem::take));
        let result: Result<Value> = self.invoke(unit, &unit.code().routines[routine], base);
        values.iter_mut().zip(self.machine.stack.drain(base..)).for_each(|(value, slot)| *value = slot);
        result
    }

    /// The parameters are on the stack from `base` on.
    fn invoke(&mut self, unit: &Arc<Unit>, routine: &Routine, base: usize) -> Result<Value> {
        let Some(block) = &routine.body else { return self.invoke_native(unit, routine, base) };
        if self.machine.depth >= MAX_DEPTH {
            return Err(Error::new(6500, format!("calls are nested more than {MAX_DEPTH} deep")));
        }
        self.machine.stack.resize_with(base + routine.slots.len(), Value::default);
        let level: usize = routine.level as usize % LEVELS;
        let outer: usize = std::mem::replace(&mut self.machine.display[level], base);
        let caller: Option<Arc<Unit>> = (!Arc::ptr_eq(unit, &self.machine.current))
            .then(|| std::mem::replace(&mut self.machine.current, unit.clone()));
        self.machine.depth += 1;
        let flow: Result<Flow> = with_room(|| match routine.autonomous {
            true => self.autonomously(|engine: &mut Engine| engine.block(block)),
            false => self.block(block),
        });
        self.machine.depth -= 1;
        self.machine.display[level] = outer;
        if let Some(caller) = caller {
            self.machine.current = caller;
        }
        match flow {
            Ok(Flow::Return) => Ok(std::mem::take(&mut self.machine.returned)),
            Ok(_) if routine.signature.returns.is_none() => Ok(Value::Null),
            Ok(_) => Err(self.leave(Error::new(6503, "the function has ended without RETURN"), unit, routine)),
            Err(error) => Err(self.leave(error, unit, routine)),
        }
    }

    fn invoke_native(&mut self, unit: &Unit, routine: &Routine, base: usize) -> Result<Value> {
        let Some(Some(native)) = unit.natives.get(routine.signature.index) else {
            let package: &str = unit.code().name.as_deref().unwrap_or_default();
            return Err(Error::new(4067, format!("the package {package} has no body")));
        };
        self.with_buffer(|engine: &mut Engine, arguments: &mut Vec<Value>| {
            arguments.extend(engine.machine.stack.drain(base..));
            let result: Result<Value> = native(engine, arguments);
            engine.machine.stack.append(arguments);
            result
        })
    }
}
