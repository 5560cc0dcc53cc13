//! Gives each function its own cursor or prepared statement, where several functions declare one name.

use endexec_lang::Name;
use rustc_hash::FxHashMap;

use super::{Builder, Operand, Operation, Statement};
use crate::finding::{Finding, codes};

impl Builder {
    /// `functions` tells for each statement which function it stands in.
    pub fn separate_names(&mut self, functions: &[Option<usize>]) {
        let mut owners: FxHashMap<usize, Vec<(Option<usize>, usize)>> = FxHashMap::default();
        for (statement, &function) in self.program.statements.iter().zip(functions) {
            let Some(slot) = declared_by(statement) else { continue };
            let known: &mut Vec<(Option<usize>, usize)> = owners.entry(slot).or_default();
            if known.is_empty() {
                known.push((function, slot));
            } else if known.iter().all(|(owner, _)| *owner != function) {
                let name: Name = format!("{} {}", self.program.slots[slot], known.len() + 1).into();
                known.push((function, self.program.slots.len()));
                self.program.slots.push(name);
            }
        }
        self.locked.clear();
        for (statement, function) in self.program.statements.iter_mut().zip(functions) {
            let mut own = |slot: &mut usize| {
                let Some(known) = owners.get(slot).filter(|known| known.len() > 1) else { return };
                if let Some((_, own)) = known.iter().find(|(owner, _)| owner == function) {
                    return *slot = *own;
                }
                let message: String = format!("several other functions declare `{}`", self.program.slots[*slot]);
                let finding: Finding = Finding::error(&codes::UNDECLARED_CURSOR, statement.place.clone(), message);
                self.program.findings.push(finding.help("give them different names"));
            };
            statement.cursor.iter_mut().chain(&mut statement.prepared).for_each(&mut own);
            for (_, operand) in &mut statement.operands {
                if let Operand::CurrentOf(slot) = operand {
                    own(slot);
                    self.locked.insert(*slot);
                }
            }
        }
    }
}

fn declared_by(statement: &Statement) -> Option<usize> {
    match statement.operation {
        Operation::DeclareCursor => statement.cursor,
        Operation::Prepare => statement.prepared,
        _ => None,
    }
}
