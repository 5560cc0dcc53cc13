//! The points that a transaction can go back to: the user's savepoints, and the start of each running block.
//!
//! A mark costs nothing until something is written after it. Only then does it get a savepoint in the database,
//! which marks with nothing written between them share. This module does the counting, and no I/O.

use std::collections::HashMap;

use endexec_lang::Name;
use endexec_lang::syntax::ast::Isolation;

/// Level 0 is the start of the transaction, and level `n` the database's savepoint `sn`.
pub type Level = usize;

struct Mark {
    /// That of a savepoint. A unit has none.
    name: Option<Name>,
    /// `None` while nothing has been written since.
    level: Option<Level>,
}

#[derive(Default)]
pub struct Marks {
    marks: Vec<Mark>,
    /// Whether the database has a transaction open.
    pub open: bool,
    pub wrote: bool,
    pub isolation: Option<Isolation>,
    /// Whether any failure will be followed by undoing a unit.
    pub guarded: bool,
    /// Whether the database rolled the transaction back by itself, and the program has yet to agree.
    pub lost: bool,
    /// The database's newest savepoint.
    pub depth: Level,
    /// Whether anything has been done since that savepoint.
    pub dirty: bool,
    /// The session's temporary tables and functions, each with the depth at which it was made until it is committed.
    installed: HashMap<String, Option<Level>>,
}

impl Marks {
    #[inline]
    pub fn push(&mut self, name: Option<Name>) {
        if name.is_some() {
            self.marks.retain(|mark| mark.name != name);
        }
        self.marks.push(Mark { name, level: None });
    }

    /// The newest savepoint of this name, or with `None` the innermost unit.
    #[inline]
    pub fn find(&self, name: Option<&str>) -> Option<usize> {
        self.marks.iter().rposition(|mark| mark.name.as_deref() == name)
    }

    #[inline]
    pub fn remove(&mut self, index: usize) {
        self.marks.remove(index);
    }

    /// Gives new marks their level before a write. With `protect`, the statement gets a level to itself too.
    ///
    /// Returns the level to release, if any, where the database must set a savepoint at the new `depth`.
    #[inline]
    pub fn settle(&mut self, protect: bool) -> Option<Option<Level>> {
        let placed: usize = self.marks.iter().rposition(|mark| mark.level.is_some()).map_or(0, |last| last + 1);
        let steps: Option<Option<Level>> = (self.dirty && (protect || placed < self.marks.len())).then(|| {
            let needed: Level = self.marks[..placed].last().and_then(|mark| mark.level).unwrap_or(0);
            self.installed.values_mut().flatten().for_each(|level| *level = needed.min(*level));
            self.dirty = false;
            (std::mem::replace(&mut self.depth, needed + 1) > needed).then_some(needed + 1)
        });
        self.marks[placed..].iter_mut().for_each(|mark| mark.level = Some(self.depth));
        steps
    }

    /// Whether the newest savepoint serves only the next statement, and the one after that will want a new one.
    #[inline]
    pub fn is_renewable(&self) -> bool {
        let needed: Option<Level> = self.marks.last().map_or(Some(0), |mark| mark.level);
        !self.guarded && needed.is_some_and(|needed: Level| needed < self.depth)
    }

    /// The newest savepoint has been released and set again.
    pub fn renewed(&mut self) {
        self.installed.values_mut().flatten().for_each(|level| *level = (self.depth - 1).min(*level));
        self.dirty = false;
    }

    /// Forgets the savepoints after the mark at `index`, and gives the level that the database must go back to.
    pub fn rewind(&mut self, index: usize) -> Option<Level> {
        let level: Option<Level> = self.marks[index].level;
        let later_units: usize = self.marks.drain(index + 1..).filter(|mark| mark.name.is_none()).count();
        self.marks.extend((0..later_units).map(|_| Mark { name: None, level: None }));
        level.filter(|&level| level < self.depth || self.dirty)
    }

    /// The database has gone back to `level`.
    pub fn undone_to(&mut self, level: Level) {
        self.installed.retain(|_, made| made.is_none_or(|made| made < level));
        (self.depth, self.dirty) = (level, false);
        if level == 0 {
            (self.open, self.wrote, self.isolation) = (false, false, None);
            self.marks.iter_mut().for_each(|mark| mark.level = None);
        }
    }

    /// The transaction is over. Units go on, from the start of the next one.
    pub fn ended(&mut self, committed: bool) {
        if committed {
            self.installed.values_mut().for_each(|made| *made = None);
        }
        self.marks.retain(|mark| mark.name.is_none());
        self.undone_to(0);
        self.lost = false;
    }

    pub fn is_installed(&self, name: &str) -> bool {
        self.installed.contains_key(name)
    }

    pub fn note_installed(&mut self, name: &str) {
        self.installed.insert(name.to_owned(), self.open.then_some(self.depth));
    }

    pub fn forget_installed(&mut self, name: &str) {
        self.installed.remove(name);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn write(marks: &mut Marks) -> Option<Option<Level>> {
        let steps = marks.settle(false);
        marks.dirty = true;
        steps
    }

    #[test]
    fn a_savepoint_set_again_and_again_takes_one_level() {
        let mut marks = Marks::default();
        let mut steps = Vec::new();
        for _ in 0..4 {
            marks.push(Some("A".into()));
            steps.push(write(&mut marks));
        }
        assert_eq!(steps, [None, Some(None), Some(Some(1)), Some(Some(1))]);
    }

    #[test]
    fn a_savepoint_outlives_the_unit_that_set_it() {
        let mut marks = Marks::default();
        marks.push(None);
        write(&mut marks);
        marks.push(Some("A".into()));
        write(&mut marks);
        marks.remove(marks.find(None).unwrap());
        marks.push(None);
        assert_eq!(write(&mut marks), Some(None));
        assert_eq!(marks.rewind(marks.find(Some("A")).unwrap()), Some(1));
    }
}
