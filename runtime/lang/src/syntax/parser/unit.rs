//! Stored units: procedures, functions, packages, types and triggers.

use super::{Parse, Parser};
use crate::diagnostic::{Span, codes};
use crate::syntax::ast::*;
use crate::syntax::lexer::Kind;

impl Parser<'_> {
    /// `PACKAGE BODY billing AS ... END;`
    pub(super) fn unit(&mut self, or_replace: bool) -> Parse<Statement> {
        let start: Span = self.span();
        let word: Ident = self.word()?;
        let body: bool = self.eat("BODY");
        let kind: ObjectKind = match ObjectKind::from_name(&word.name) {
            Some(ObjectKind::Package) if body => ObjectKind::PackageBody,
            Some(ObjectKind::Type) if body => {
                return Ok(self.refuse_statement(self.since(start), "object types with methods"));
            }
            kind => kind.unwrap_or(ObjectKind::Procedure),
        };
        let name: ObjectName = self.object_name()?;
        (self.plsql, self.stored) = (true, true);
        let unit: Unit = self.unit_after_name(kind, start, &name).unwrap_or(Unit::Invalid(kind));
        if !self.diagnostics.is_empty() || matches!(unit, Unit::Invalid(_)) {
            self.skip_to_end();
        }
        let source: Span = Span::new(start.range().start..self.text.trim_end().len());
        Ok(Statement::Ddl(Box::new(Ddl { name, or_replace, kind: DdlKind::CreateUnit(unit, source) })))
    }

    fn unit_after_name(&mut self, kind: ObjectKind, start: Span, name: &ObjectName) -> Parse<Unit> {
        if self.at("WRAPPED") {
            self.refuse(self.span(), "wrapped source");
            return Ok(Unit::Invalid(kind));
        }
        match kind {
            ObjectKind::Trigger => self.trigger(),
            ObjectKind::Type => self.stored_type(name.span),
            ObjectKind::Package | ObjectKind::PackageBody => {
                self.unit_options()?;
                if !self.eat("AS") {
                    self.expect("IS")?;
                }
                let block: Block = self.block(start, false)?;
                self.expect(";")?;
                Ok(if kind == ObjectKind::Package { Unit::Package(block) } else { Unit::PackageBody(block) })
            }
            _ => {
                let ident = Ident { name: name.name.clone(), span: name.span };
                let routine: Box<Routine> = self.routine_after_name(start, kind == ObjectKind::Function, ident)?;
                if routine.body.is_none() && self.refusals.is_empty() {
                    self.fail(&codes::SYNTAX, name.span, "a stored procedure or function needs a body");
                }
                Ok(Unit::Routine(routine))
            }
        }
    }

    /// `AS TABLE OF NUMBER`
    fn stored_type(&mut self, name: Span) -> Parse<Unit> {
        self.unit_options()?;
        let defined: bool = self.eat_any(&["AS", "IS"]);
        let is_word = |at: usize, words: &[&str]| words.contains(&self.ahead(at).key);
        let mut rest = (0..self.tokens.len() - self.position).filter(|_| self.at("OBJECT"));
        let has_methods: bool = rest.any(|at: usize| is_word(at, &["FUNCTION", "PROCEDURE", "FINAL", "INSTANTIABLE"]));
        if !defined || has_methods || self.at("OPAQUE") {
            self.refuse(name, "object types with methods or subtypes");
            self.skip_to_end();
            return Ok(Unit::Type(TypeDefinition::Invalid));
        }
        let definition: TypeDefinition = match self.eat("OBJECT") {
            true => TypeDefinition::Object(self.parenthesised(|p| p.list(Self::variable))?),
            false => self.type_definition()?,
        };
        self.eat("NOT");
        self.eat("PERSISTABLE");
        self.eat(";");
        Ok(Unit::Type(definition))
    }

    /// `BEFORE INSERT OR UPDATE OF pay ON staff FOR EACH ROW WHEN (...) BEGIN ... END;`
    fn trigger(&mut self) -> Parse<Unit> {
        let mut firing =
            Firing { before: self.at("BEFORE"), instead: self.at_all(&["INSTEAD", "OF"]), ..Firing::default() };
        let refused: Option<&str> = match (self.key(), self.ahead(1).key) {
            ("INSTEAD", "OF") => None,
            ("FOR", _) => Some("compound triggers"),
            ("BEFORE" | "AFTER", "INSERT" | "UPDATE" | "DELETE") => None,
            ("BEFORE" | "AFTER", _) => Some("triggers on DDL and database events"),
            _ => return Err(self.expected(&codes::SYNTAX, "`BEFORE` or `AFTER`")),
        };
        if let Some(what) = refused {
            self.refuse(self.span(), what);
            return Ok(Unit::Invalid(ObjectKind::Trigger));
        }
        let mut update_of: Vec<Ident> = Vec::new();
        self.position += 1 + usize::from(firing.instead);
        loop {
            match self.key() {
                "INSERT" => firing.insert = true,
                "UPDATE" => firing.update = true,
                "DELETE" => firing.delete = true,
                _ => return Err(self.expected(&codes::SYNTAX, "`INSERT`, `UPDATE` or `DELETE`")),
            }
            self.advance();
            update_of.extend(self.after("OF", |p| p.list(Self::name))?.unwrap_or_default());
            if !self.eat("OR") {
                break;
            }
        }
        self.expect("ON")?;
        if self.at_all(&["NESTED", "TABLE"]) {
            self.refuse(self.span(), "triggers on nested tables");
            return Ok(Unit::Invalid(ObjectKind::Trigger));
        }
        let table: ObjectName = self.object_name()?;
        let (old, new) = ("OLD".into(), "NEW".into());
        let mut trigger =
            Trigger { table, firing, update_of, old, new, when: None, enabled: true, body: Block::default() };
        self.trigger_options(&mut trigger)?;
        let start: Span = self.span();
        trigger.body = if self.eat("CALL") {
            let call = Stmt { labels: Vec::new(), kind: StmtKind::Call(self.reference()?), span: self.since(start) };
            self.eat(";");
            Block { body: vec![call], span: self.since(start), ..Block::default() }
        } else {
            self.eat("DECLARE");
            self.block(start, true).and_then(|block: Block| self.expect(";").map(|()| block))?
        };
        Ok(Unit::Trigger(Box::new(trigger)))
    }

    fn trigger_options(&mut self, trigger: &mut Trigger) -> Parse<()> {
        if self.eat("REFERENCING") {
            while matches!(self.key(), "OLD" | "NEW") {
                let old: bool = self.at("OLD");
                self.advance();
                self.eat("AS");
                *(if old { &mut trigger.old } else { &mut trigger.new }) = self.word()?.name;
            }
        }
        trigger.firing.each_row = !self.eat_all(&["FOR", "EACH", "STATEMENT"]) && self.eat_all(&["FOR", "EACH", "ROW"]);
        trigger.firing.each_row |= trigger.firing.instead;
        if matches!(self.key(), "FOLLOWS" | "PRECEDES" | "FORWARD" | "REVERSE") && self.ahead(1).kind != Kind::Symbol {
            self.refuse(self.span(), format!("{} in a trigger", self.key()));
            self.skip_until(&["ENABLE", "DISABLE", "WHEN", "DECLARE", "BEGIN", "CALL"])?;
        }
        trigger.enabled = self.eat("ENABLE") || !self.eat("DISABLE");
        trigger.when = self.after("WHEN", |p| p.parenthesised(Self::expression))?;
        Ok(())
    }
}
