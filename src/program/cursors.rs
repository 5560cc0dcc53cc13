//! Cursors and prepared statements, whose names hold for the rest of the file.

use std::rc::Rc;

use super::*;
use crate::exec::{Argument, CursorRef, List, Orientation, Query, Word};
use crate::finding::codes;

pub(super) struct Declared {
    pub slot: usize,
    /// `None` if the declaration was faulty.
    query: Option<Query>,
    scroll: bool,
    hold: bool,
    database: Option<Argument>,
    place: Place,
    statement: Option<usize>,
}

impl Declared {
    pub fn new(query: Query, scroll: bool, hold: bool, database: Option<Argument>, place: &Place) -> Declared {
        Declared { slot: 0, query: Some(query), scroll, hold, database, place: place.clone(), statement: None }
    }
}

impl Builder {
    fn new_slot(&mut self, name: &Name) -> usize {
        self.program.slots.push(name.clone());
        self.program.slots.len() - 1
    }

    pub(super) fn prepared_slot(&mut self, name: &Word) -> usize {
        let slot: usize = self.prepared.get(&name.text).copied().unwrap_or_else(|| self.new_slot(&name.text));
        self.prepared.insert(name.text.clone(), slot);
        slot
    }

    fn remember(&mut self, name: &Name, mut declared: Declared) -> usize {
        let known: Option<usize> = self.cursors.get(name).map(|earlier: &Rc<Declared>| earlier.slot);
        let slot: usize = known.unwrap_or_else(|| self.new_slot(name));
        declared.slot = slot;
        self.cursors.insert(name.clone(), Rc::new(declared));
        slot
    }

    /// Takes the name from a `DECLARE` that could not be read, so that its uses give no further errors.
    pub(super) fn presume_cursor(&mut self, place: &Place) {
        let text: String = place.file.text(place.span).to_uppercase();
        if let Some(name) = text.split_whitespace().skip_while(|word: &&str| *word != "DECLARE").nth(1) {
            let place: Place = place.clone();
            let unread: Declared =
                Declared { slot: 0, query: None, scroll: true, hold: false, database: None, place, statement: None };
            self.remember(&name.into(), unread);
        }
    }

    pub(super) fn declare_cursor(
        &mut self,
        s: &mut Statement,
        name: &Word,
        mut declared: Declared,
        host: &dyn Host,
    ) -> Operation {
        match &declared.query {
            Some(Query::Static(sql)) => {
                // The inputs need only be in scope at OPEN, which reports those that are not.
                let reported: usize = self.program.findings.len();
                self.sql(s, sql, &declared.place, host, Operation::DeclareCursor);
                self.program.findings.truncate(reported);
            }
            Some(Query::Prepared(statement)) => s.prepared = Some(self.prepared_slot(statement)),
            None => {}
        }
        declared.statement = Some(self.program.statements.len());
        s.cursor = Some(self.remember(&name.text, declared));
        Operation::DeclareCursor
    }

    pub(super) fn declared(&mut self, name: &Word, place: &Place) -> Option<Rc<Declared>> {
        let found: Option<Rc<Declared>> = self.cursors.get(&name.text).cloned();
        if found.is_none() && !self.lacks_include {
            let message: String = format!("no cursor `{}` is declared above this statement", name.text);
            let finding: Finding = Finding::error(&codes::UNDECLARED_CURSOR, place.file.at(name.span), message);
            self.report(finding.suggest(&name.text, self.cursors.keys()));
        }
        found
    }

    fn named_cursor(&mut self, s: &mut Statement, name: &Word) -> Option<Rc<Declared>> {
        let declared: Rc<Declared> = self.declared(name, &s.place)?;
        (s.cursor, s.declaration) = (Some(declared.slot), declared.statement);
        Some(declared)
    }

    pub(super) fn cursor(&mut self, s: &mut Statement, cursor: &CursorRef, host: &dyn Host) -> Option<Rc<Declared>> {
        match cursor {
            CursorRef::Named(name) => self.named_cursor(s, name),
            CursorRef::Variable(variable) => {
                self.handle(s, Role::Cursor, variable.clone(), host, Operation::Close);
                None
            }
        }
    }

    pub(super) fn open(&mut self, s: &mut Statement, name: &Word, using: &List, host: &dyn Host) -> Operation {
        let Some(declared) = self.named_cursor(s, name) else { return Operation::Open { scroll: false, hold: false } };
        let operation: Operation = Operation::Open { scroll: declared.scroll, hold: declared.hold };
        match &declared.query {
            Some(Query::Static(sql)) if using.is_empty() => {
                self.sql(s, sql, &declared.place, host, operation);
                self.unlocked_opens.extend((!sql.for_update).then_some(self.program.statements.len()));
            }
            Some(Query::Static(sql)) => {
                // USING takes the place of the variables that the query names.
                let reported: usize = self.program.findings.len();
                self.sql(s, sql, &declared.place, host, operation);
                self.program.findings.truncate(reported);
                s.operands.clear();
                self.list(s, Role::Bind, using, host);
            }
            Some(Query::Prepared(statement)) => {
                s.prepared = Some(self.prepared_slot(statement));
                self.list(s, Role::Bind, using, host);
            }
            None => {}
        }
        if let Some(database) = &declared.database {
            self.argument(s, Role::Database, database, &declared.place, host);
        }
        operation
    }

    pub(super) fn fetch(
        &mut self,
        s: &mut Statement,
        cursor: &CursorRef,
        (orientation, offset): (Orientation, Option<Argument>),
        into: &List,
        host: &dyn Host,
    ) -> Operation {
        let place: Place = s.place.clone();
        let declared: Option<Rc<Declared>> = self.cursor(s, cursor, host);
        match declared.as_deref() {
            Some(Declared { query: Some(Query::Static(sql)), place, .. }) if into.is_empty() => {
                self.references(s, Role::Into, &sql.into, place, host);
            }
            _ => self.list(s, Role::Into, into, host),
        }
        let (role, distance): (Role, i64) = match orientation {
            Orientation::Next => return Operation::Fetch,
            Orientation::First | Orientation::Absolute => (Role::Absolute, 1),
            Orientation::Last => (Role::Absolute, -1),
            Orientation::Prior => (Role::Relative, -1),
            Orientation::Current | Orientation::Relative => (Role::Relative, 0),
        };
        self.argument(s, role, &offset.unwrap_or(Argument::Integer(distance, place.span)), &place, host);
        if declared.map_or(matches!(cursor, CursorRef::Variable(_)), |declared: Rc<Declared>| !declared.scroll) {
            let finding: Finding = Finding::error(&codes::SYNTAX, place, "this cursor can only fetch the next row");
            self.report(finding.help("declare it with `SCROLL CURSOR`"));
        }
        Operation::Fetch
    }

    /// `CURRENT OF` implies `FOR UPDATE`, and may come later in the file than the `OPEN`.
    pub(super) fn lock_cursors(&mut self) {
        for index in &self.unlocked_opens {
            let open: &mut Statement = &mut self.program.statements[*index];
            if let Some(text) = &mut open.text
                && open.cursor.is_some_and(|slot: usize| self.locked.contains(&slot))
            {
                text.push(" FOR UPDATE");
            }
        }
    }
}
