//! The choice of a top-level statement, and the statements that steer a transaction or session.

use super::{Parse, Parser};
use crate::Name;
use crate::context::Context;
use crate::diagnostic::{Span, codes};
use crate::syntax::ast::*;
use crate::syntax::lexer::Kind;

impl Parser<'_> {
    pub(super) fn top_statement(&mut self) -> Parse<Statement> {
        let start: Span = self.span();
        match self.key() {
            "SELECT" | "WITH" | "(" => self.query().map(Statement::Query),
            "INSERT" | "UPDATE" | "DELETE" | "MERGE" => self.dml().map(Statement::Dml),
            "DECLARE" | "BEGIN" | "<<" => {
                (self.share_binds, self.plsql) = (true, true);
                let body: Vec<Stmt> = vec![self.statement()?];
                Ok(Statement::Block(Box::new(Block { body, span: self.since(start), ..Block::default() })))
            }
            "CALL" => {
                self.share_binds = true;
                self.advance();
                let call: Reference = self.reference()?;
                Ok(Statement::Call(Box::new(call), self.after("INTO", Self::primary)?.map(Box::new)))
            }
            "COMMIT" | "ROLLBACK" | "SAVEPOINT" | "LOCK" | "SET" => self.control().map(Statement::Control),
            "ALTER" if self.ahead(1).key == "SESSION" => self.alter_session().map(Statement::Control),
            "CREATE" | "ALTER" | "DROP" | "TRUNCATE" | "RENAME" | "COMMENT" => self.ddl(),
            "GRANT" | "REVOKE" | "ANALYZE" | "AUDIT" | "NOAUDIT" | "PURGE" | "ASSOCIATE" | "DISASSOCIATE" => {
                Ok(self.no_effect(self.key().to_owned()))
            }
            "EXPLAIN" | "FLASHBACK" | "ADMINISTER" => Ok(self.refuse_statement(start, self.key().to_owned())),
            _ => Err(self.expected(&codes::UNKNOWN_STATEMENT, "a statement")),
        }
    }

    pub(super) fn no_effect(&mut self, what: String) -> Statement {
        self.skip_to_end();
        Statement::Control(Control::NoEffect(what))
    }

    pub(super) fn refuse_statement(&mut self, span: Span, what: impl std::fmt::Display) -> Statement {
        self.refuse(span, what);
        self.skip_to_end();
        Statement::Invalid
    }

    /// `COMMIT`, `ROLLBACK TO here`, `LOCK TABLE t IN SHARE MODE`
    pub(super) fn control(&mut self) -> Parse<Control> {
        let verb: Ident = self.word()?;
        if verb.name == "COMMIT" || verb.name == "ROLLBACK" {
            self.eat("WORK");
            if self.eat("FORCE") {
                self.refuse(self.since(verb.span), "distributed transactions");
                self.skip_until(&[";"])?;
            }
        }
        match &*verb.name {
            "COMMIT" => {
                self.after("COMMENT", Self::string)?;
                while self.eat_any(&["WRITE", "WAIT", "NOWAIT", "IMMEDIATE", "BATCH"]) {}
                Ok(Control::Commit)
            }
            "ROLLBACK" if self.eat("TO") => {
                self.eat("SAVEPOINT");
                Ok(Control::RollbackTo(self.name()?.name))
            }
            "ROLLBACK" => self.after("COMMENT", Self::string).map(|_| Control::Rollback),
            "SAVEPOINT" => Ok(Control::Savepoint(self.name()?.name)),
            "LOCK" => self.lock_table(),
            _ if self.eat("TRANSACTION") => self.set_transaction(),
            _ if self.at("ROLE") => self.skip_until(&[";"]).map(|()| Control::NoEffect("SET ROLE".into())),
            _ if self.eat_any(&["CONSTRAINT", "CONSTRAINTS"]) => {
                self.refuse(self.since(verb.span), "SET CONSTRAINTS");
                self.skip_until(&[";"]).map(|()| Control::NoEffect("SET CONSTRAINTS".into()))
            }
            _ => Err(self.expected(&codes::MISSING_KEYWORD, "`TRANSACTION` or `ROLE`")),
        }
    }

    fn set_transaction(&mut self) -> Parse<Control> {
        let isolation: Isolation = if self.eat_all(&["READ", "ONLY"]) {
            Isolation::ReadOnly
        } else if self.eat_all(&["ISOLATION", "LEVEL", "SERIALIZABLE"]) {
            Isolation::Serializable
        } else {
            if self.eat_all(&["USE", "ROLLBACK", "SEGMENT"]) {
                self.name()?;
            } else if !self.eat_all(&["READ", "WRITE"]) && !self.at("NAME") {
                self.expect_all(&["ISOLATION", "LEVEL", "READ", "COMMITTED"])?;
            }
            Isolation::ReadCommitted
        };
        self.after("NAME", Self::string)?;
        Ok(Control::SetTransaction(isolation))
    }

    fn lock_table(&mut self) -> Parse<Control> {
        const MODES: [(&[&str], LockMode); 6] = [
            (&["ROW", "SHARE"], LockMode::RowShare),
            (&["SHARE", "UPDATE"], LockMode::RowShare),
            (&["ROW", "EXCLUSIVE"], LockMode::RowExclusive),
            (&["SHARE", "ROW", "EXCLUSIVE"], LockMode::ShareRowExclusive),
            (&["SHARE"], LockMode::Share),
            (&["EXCLUSIVE"], LockMode::Exclusive),
        ];
        self.expect("TABLE")?;
        let tables: Vec<ObjectName> = self.list(Self::object_name)?;
        self.expect("IN")?;
        let Some((_, mode)) = MODES.iter().find(|(words, _)| self.eat_all(words)) else {
            return Err(self.expected(&codes::MISSING_KEYWORD, "a lock mode"));
        };
        self.expect("MODE")?;
        Ok(Control::Lock(tables, *mode, self.wait()?))
    }

    /// `ALTER SESSION SET NLS_DATE_FORMAT = 'YYYYMMDD'`
    fn alter_session(&mut self) -> Parse<Control> {
        self.position += 2;
        if !self.eat("SET") || self.at("EVENTS") {
            self.skip_to_end();
            return Ok(Control::NoEffect("this ALTER SESSION".into()));
        }
        let mut settings: Vec<(Name, String)> = Vec::new();
        while settings.is_empty() || matches!(self.token().kind, Kind::Word | Kind::Quoted) {
            let Ident { name, span } = self.word()?;
            self.eat("=");
            let kind: Kind = self.token().kind;
            let value: String = match kind {
                Kind::String => self.string()?,
                Kind::Number => self.integer()?.to_string(),
                _ if self.eat_all(&["READ", "COMMITTED"]) => "READ COMMITTED".into(),
                _ => self.word()?.name.to_string(),
            };
            if let Some(what) = Context::lacks(&name, &value) {
                self.refuse(self.since(span), what);
            }
            settings.push((name, value));
            // PLSQL_WARNINGS takes a list.
            while settings[settings.len() - 1].0 == "PLSQL_WARNINGS"
                && self.at(",")
                && self.ahead(1).kind == Kind::String
            {
                self.position += 2;
            }
            self.eat(",");
        }
        Ok(Control::AlterSession(settings))
    }
}
