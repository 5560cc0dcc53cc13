//! CREATE SEQUENCE and ALTER SEQUENCE.

use std::sync::Arc;

use crate::Name;
use crate::catalog::{Change, Object, Sequence};
use crate::check::pass::Pass;
use crate::diagnostic::Span;
use crate::syntax::ast::{ObjectKind, ObjectName, SequenceOptions};
use crate::tree::Definition;

/// The limits that NOMAXVALUE and NOMINVALUE mean.
const HIGHEST: i128 = 10_i128.pow(28) - 1;
const LOWEST: i128 = 1 - 10_i128.pow(27);

impl Pass<'_> {
    pub(super) fn new_sequence(
        &mut self,
        owner: Name,
        name: Name,
        options: &SequenceOptions,
        span: Span,
    ) -> Arc<Sequence> {
        let blank =
            Sequence { owner, name, start: 1, increment: 1, minimum: 1, maximum: HIGHEST, cycle: false, cache: 20 };
        let (minimum, maximum) = (Some(options.minimum.flatten()), Some(options.maximum.flatten()));
        self.sequence_with(blank, &SequenceOptions { minimum, maximum, restart: true, ..options.clone() }, span)
    }

    fn sequence_with(&mut self, mut sequence: Sequence, options: &SequenceOptions, span: Span) -> Arc<Sequence> {
        sequence.increment = options.increment.unwrap_or(sequence.increment);
        let (lowest, highest): (i128, i128) = if sequence.increment > 0 { (1, HIGHEST) } else { (LOWEST, -1) };
        sequence.minimum = options.minimum.map_or(sequence.minimum, |minimum| minimum.unwrap_or(lowest).max(LOWEST));
        sequence.maximum = options.maximum.map_or(sequence.maximum, |maximum| maximum.unwrap_or(highest).min(HIGHEST));
        (sequence.cycle, sequence.cache) =
            (options.cycle.unwrap_or(sequence.cycle), options.cache.unwrap_or(sequence.cache));
        if options.restart {
            sequence.start =
                options.start.unwrap_or(if sequence.increment > 0 { sequence.minimum } else { sequence.maximum });
        }
        let faults: [(bool, u32, &str); 5] = [
            (sequence.increment == 0, 4002, "the increment must not be 0"),
            (sequence.minimum >= sequence.maximum, 4004, "MINVALUE must be below MAXVALUE"),
            (options.restart && sequence.start < sequence.minimum, 4006, "START WITH is below MINVALUE"),
            (options.restart && sequence.start > sequence.maximum, 4008, "START WITH is above MAXVALUE"),
            (!options.restart && options.start.is_some(), 2283, "START WITH can only be changed with RESTART"),
        ];
        if let Some((_, number, message)) = faults.into_iter().find(|(holds, ..)| *holds) {
            self.fault(number, span, message);
        }
        Arc::new(sequence)
    }

    pub(super) fn alter_sequence(&mut self, name: &ObjectName, options: &SequenceOptions, plan: &mut Definition) {
        let Some(Object::Sequence(old)) = self.existing(ObjectKind::Sequence, name) else { return };
        let new: Arc<Sequence> = self.sequence_with((*old).clone(), options, name.span);
        plan.changes.push(Change::Put(Object::Sequence(new.clone())));
        plan.changes.extend(options.restart.then_some(Change::Restart(new)));
    }
}
