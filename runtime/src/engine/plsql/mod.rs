//! Runs compiled PL/SQL. This file has the machine's memory: one stack of values, and the state of the packages.

mod assign;
mod call;
mod collection;
mod cursors;
mod dynamic;
mod eval;
mod exception;
mod forall;
mod multiset;
mod quick;
mod statement;
mod unit;

use std::sync::Arc;

use endexec_lang::error::Result;
use endexec_lang::tree::Slot;
use endexec_lang::value::{Key, Value};

pub(super) use exception::Caught;
pub(super) use unit::Unit;

use super::Engine;
use crate::sql::plan::LEVELS;

pub(super) struct Machine {
    stack: Vec<Value>,
    /// Where on the stack the frame of each level of nesting starts.
    display: Box<[usize; LEVELS]>,
    /// The code that is running.
    current: Arc<Unit>,
    /// By their ids.
    units: Vec<Option<Arc<Unit>>>,
    /// For each unit that has started, the position of its state in `packages`.
    package_of: Vec<Option<usize>>,
    packages: Vec<unit::Package>,
    /// The subscripts of the places being assigned to, each with the value of a new element if that is not blank.
    keys: Vec<(Key, Value)>,
    /// What the last RETURN gave.
    returned: Value,
    depth: u32,
    faults: exception::Faults,
    implicit: cursors::Implicit,
}

impl Default for Machine {
    fn default() -> Machine {
        Machine {
            stack: Vec::new(),
            display: Box::new([0; LEVELS]),
            current: Unit::of_block(Default::default(), false),
            units: Vec::new(),
            package_of: Vec::new(),
            packages: Vec::new(),
            keys: Vec::new(),
            returned: Value::Null,
            depth: 0,
            faults: exception::Faults::default(),
            implicit: cursors::Implicit::default(),
        }
    }
}

/// Runs `work` with enough stack for one routine, whatever thread the program has called from.
#[inline]
pub(super) fn with_room<R>(work: impl FnOnce() -> R) -> R {
    const NEEDED: usize = if cfg!(debug_assertions) { 1536 * 1024 } else { 256 * 1024 };
    stacker::maybe_grow(NEEDED, 8 * NEEDED, work)
}

impl Machine {
    /// The catalog has changed. Code that is running goes on as it was compiled.
    pub fn forget(&mut self) {
        if self.depth == 0 {
            self.units.clear();
            self.package_of.clear();
        }
    }

    /// The first `size` slots of the frame at a level.
    #[inline]
    pub fn frame(&mut self, level: u32, size: usize) -> &mut [Value] {
        &mut self.stack[self.display[level as usize % LEVELS]..][..size]
    }

    #[inline(always)]
    fn position(&self, level: u32, index: u32) -> usize {
        self.display[level as usize % LEVELS] + index as usize
    }

    /// None if the slot's package has yet to start.
    #[inline(always)]
    fn get(&self, slot: Slot) -> Option<&Value> {
        match slot {
            Slot::Local { level, index } => self.stack.get(self.position(level, index)),
            Slot::Package { unit, index } => {
                self.packages[(*self.package_of.get(unit as usize)?)?].variables.get(index as usize)
            }
        }
    }
}

impl Engine {
    /// Runs `work` with a frame of these values at a level.
    #[inline]
    pub(super) fn with_frame<T>(&mut self, level: u32, values: &[Value], work: impl FnOnce(&mut Engine) -> T) -> T {
        let base: usize = self.machine.stack.len();
        self.machine.stack.extend_from_slice(values);
        let outer: usize = std::mem::replace(&mut self.machine.display[level as usize % LEVELS], base);
        let result: T = work(self);
        self.machine.display[level as usize % LEVELS] = outer;
        self.machine.stack.truncate(base);
        result
    }

    /// A package starts when it is first used.
    #[inline(always)]
    fn variable(&mut self, slot: Slot) -> Result<&mut Value> {
        match slot {
            Slot::Local { level, index } => {
                let position: usize = self.machine.position(level, index);
                Ok(&mut self.machine.stack[position])
            }
            Slot::Package { unit, index } => {
                let package: usize = self.package(unit)?;
                Ok(&mut self.machine.packages[package].variables[index as usize])
            }
        }
    }
}
