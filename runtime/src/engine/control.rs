//! Transactions and the session's settings.

use endexec_lang::Name;
use endexec_lang::context::Context;
use endexec_lang::error::{Error, Result};
use endexec_lang::syntax::ast;
use endexec_lang::tree::Control;

use super::data::Inside;
use super::{Connection, Engine, unique};

impl Engine {
    pub fn commit(&mut self) -> Result<()> {
        self.connection.transaction = unique();
        self.connection.database.commit()
    }

    pub fn rollback(&mut self) -> Result<()> {
        self.connection.transaction = unique();
        self.connection.database.rollback()
    }

    /// Code that a statement has called must leave that statement's transaction alone.
    pub(super) fn require_own_transaction(&self) -> Result<()> {
        match self.data.inside {
            Inside::Nothing => Ok(()),
            Inside::Trigger => Err(Error::new(4092, "a trigger cannot end or mark its transaction, or run DDL")),
            Inside::Query | Inside::Change => {
                Err(Error::new(14552, "a function that SQL calls cannot end or mark its transaction, or run DDL"))
            }
        }
    }

    pub(super) fn control(&mut self, control: &Control) -> Result<()> {
        let control: &ast::Control = match control {
            Control::Lock(tables, mode, wait) => return self.database().lock_tables(tables, *mode, *wait),
            Control::Other(control) => control,
        };
        self.require_own_transaction()?;
        match control {
            ast::Control::Commit => self.commit(),
            ast::Control::Rollback => self.rollback(),
            ast::Control::Savepoint(name) => self.database().savepoint(name),
            ast::Control::RollbackTo(name) => self.database().rollback_to(name),
            ast::Control::SetTransaction(isolation) => self.database().set_transaction(*isolation),
            ast::Control::AlterSession(settings) => self.alter_session(settings),
            ast::Control::NoEffect(what) => {
                let note: String = format!("{what} has no effect here");
                self.notes.extend((!self.notes.contains(&note)).then_some(note));
                // Those that are DDL in Oracle commit.
                if what.starts_with("SET ") || what.ends_with("SESSION") || what.ends_with("SYSTEM") {
                    Ok(())
                } else {
                    self.commit()
                }
            }
            ast::Control::Lock(..) => Ok(()),
        }
    }

    fn alter_session(&mut self, settings: &[(Name, String)]) -> Result<()> {
        let mut context: Context = self.context.clone();
        settings.iter().try_for_each(|(name, value)| context.set(name, value))?;
        if context.schema != self.context.schema {
            self.database().set_schema(&context.schema)?;
            self.spares.clear();
        }
        self.checker.options.char_semantics = context.char_semantics;
        (self.context, self.epoch) = (context, unique());
        Ok(())
    }

    /// Runs `work`, and undoes all that it did if it fails.
    pub(super) fn atomically<T>(&mut self, work: impl FnOnce(&mut Engine) -> Result<T>) -> Result<T> {
        let outer: (bool, u32) = (self.connection.in_unit, self.connection.handlers);
        (self.connection.in_unit, self.connection.handlers) = (true, 0);
        self.connection.database.begin_unit();
        let result: Result<T> = work(self);
        (self.connection.in_unit, self.connection.handlers) = outer;
        match result {
            Ok(value) => self.connection.database.release_unit().map(|()| value),
            Err(error) => self.connection.database.undo_unit().and(Err(error)),
        }
    }

    /// Runs `work` for a caller that goes on after a failure, which must then undo only its own statement.
    #[inline]
    pub(super) fn catching<T>(&mut self, work: impl FnOnce(&mut Engine) -> T) -> T {
        self.connection.handlers += 1;
        let result: T = work(self);
        self.connection.handlers -= 1;
        result
    }

    /// Runs `work` in a transaction of its own, on another connection.
    pub(super) fn autonomously<T>(&mut self, work: impl FnOnce(&mut Engine) -> Result<T>) -> Result<T> {
        let own: Connection =
            self.spares.pop().map_or_else(|| Connection::new(self.connection.database.sibling()?), Ok)?;
        self.collect_output();
        let parent: Connection = std::mem::replace(&mut self.connection, own);
        let outer = (std::mem::take(&mut self.data.inside), std::mem::take(&mut self.data.mutating));
        let mut result: Result<T> = self.atomically(work);
        if result.is_ok() && self.connection.database.has_writes() {
            result = Err(Error::new(
                6519,
                "the autonomous transaction was neither committed nor rolled back, and is undone",
            ));
        }
        let usable: bool = self.rollback().is_ok();
        self.collect_output();
        (self.data.inside, self.data.mutating) = outer;
        let own: Connection = std::mem::replace(&mut self.connection, parent);
        self.spares.extend(usable.then_some(own));
        result
    }
}
