//! The state of checking one text.

use std::sync::Arc;

use super::plsql::{Frame, Unit};
use super::scope::Scope;
use super::sql::SqlState;
use super::{BindUse, Checked, Checker, Facts, Options};
use crate::Name;
use crate::catalog::{Catalog, Namespace, Object};
use crate::diagnostic::{Code, Diagnostic, Span, codes};
use crate::error::Error;
use crate::tree::{Expr, Statement};
use crate::types::{Field, Type};

/// How many synonyms may lead to one another.
const MAX_SYNONYMS: usize = 16;

pub(super) struct Pass<'a> {
    pub checker: &'a mut Checker,
    pub catalog: &'a mut dyn Catalog,
    pub options: Options,
    pub text: &'a str,
    /// The last offset whose line was asked for, and that line.
    last_line: (usize, u32),
    pub diagnostics: Vec<Diagnostic>,
    pub facts: Facts,
    pub failure: Option<Error>,
    pub binds: Vec<Bind>,
    pub scopes: Vec<Scope>,
    /// The routines being compiled, outermost first. There is always one.
    pub frames: Vec<Frame>,
    pub unit: Unit,
    pub sql: SqlState,
    /// The owner whose objects bare names mean, in stored code and views.
    pub owner: Option<Name>,
}

pub(super) struct Bind {
    pub ty: Type,
    /// Uses that are not known to be writes only.
    pub reads: usize,
    pub writes: bool,
    pub source: Option<Field>,
}

impl<'a> Pass<'a> {
    pub fn new(checker: &'a mut Checker, catalog: &'a mut dyn Catalog, text: &'a str) -> Pass<'a> {
        Pass {
            options: checker.options,
            checker,
            catalog,
            text,
            last_line: (0, 1),
            diagnostics: Vec::new(),
            facts: Facts::default(),
            failure: None,
            binds: Vec::new(),
            scopes: Vec::new(),
            frames: vec![Frame::default()],
            unit: Unit::default(),
            sql: SqlState::default(),
            owner: None,
        }
    }

    pub fn declare_binds(&mut self, types: Vec<Type>) {
        self.frame().slots.clone_from(&types);
        self.binds = types.into_iter().map(|ty: Type| Bind { ty, reads: 0, writes: false, source: None }).collect();
    }

    pub fn finish(mut self, statement: Statement, columns: Option<Vec<Field>>) -> Checked {
        self.diagnostics.sort_by_key(|diagnostic: &Diagnostic| diagnostic.span.start);
        self.diagnostics.dedup_by(|a, b| a.span == b.span && a.code == b.code);
        self.facts.tables.sort();
        self.facts.tables.dedup();
        self.facts.routines.sort();
        self.facts.routines.dedup();
        let usage = |bind: Bind| BindUse { reads: bind.reads > 0, writes: bind.writes, source: bind.source };
        let binds: Vec<BindUse> = self.binds.into_iter().map(usage).collect();
        Checked { diagnostics: self.diagnostics, statement, binds, columns, facts: self.facts, failure: self.failure }
    }

    pub fn frame(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("the outermost frame is never closed")
    }

    /// The line of an offset. Offsets mostly rise, so counting goes on from the last one.
    pub fn line(&mut self, offset: u32) -> u32 {
        let (bytes, offset): (&[u8], usize) = (self.text.as_bytes(), (offset as usize).min(self.text.len()));
        let (from, line): (usize, u32) = self.last_line;
        let breaks =
            bytes[from.min(offset)..from.max(offset)].iter().filter(|byte: &&u8| **byte == b'\n').count() as u32;
        self.last_line = (offset, if offset >= from { line + breaks } else { line - breaks });
        self.last_line.1
    }

    pub fn source(&self, span: Span) -> &'a str {
        self.text.get(span.range()).unwrap_or("")
    }

    pub fn report(&mut self, diagnostic: Diagnostic) -> Expr {
        let span: Span = diagnostic.span;
        self.diagnostics.push(diagnostic);
        Expr::invalid(span)
    }

    pub fn error(&mut self, code: &'static Code, span: Span, message: impl Into<String>) -> Expr {
        self.report(Diagnostic::error(code, span, message))
    }

    /// Reports one of a code's cases.
    pub fn numbered(&mut self, code: &'static Code, number: u32, span: Span, message: impl Into<String>) -> Expr {
        self.report(Diagnostic::error(code, span, message).numbered(number))
    }

    /// Makes a case of `code` of each error that `check` reports as one of the codes `of`.
    pub fn renumbering<T>(
        &mut self,
        of: &[&Code],
        (code, number): (&'static Code, Option<u32>),
        check: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let before: usize = self.diagnostics.len();
        let result: T = check(self);
        for found in self.diagnostics.iter_mut().skip(before).filter(|found| of.contains(&found.code)) {
            (found.code, found.number) = (code, number);
        }
        result
    }

    pub fn refuse(&mut self, span: Span, what: impl std::fmt::Display) -> Expr {
        self.report(Diagnostic::unsupported(span, what))
    }

    /// The code for SQL or the one for PL/SQL, as the place demands.
    pub fn either(&self, sql: &'static Code, plsql: &'static Code) -> &'static Code {
        if self.in_sql() { sql } else { plsql }
    }

    pub fn errors(&self) -> usize {
        self.diagnostics.iter().filter(|diagnostic: &&Diagnostic| diagnostic.is_error()).count()
    }

    /// Unwraps an answer of the catalog. A failure is kept, and ends in an error for the whole statement.
    pub fn answer<T: Default>(&mut self, result: Result<T, Error>) -> T {
        result.unwrap_or_else(|error: Error| {
            self.failure.get_or_insert(error);
            T::default()
        })
    }

    /// Finds an object in one namespace, without following synonyms.
    pub fn find_exactly(&mut self, namespace: Namespace, owner: Option<&str>, name: &str) -> Option<Object> {
        let own: Option<&str> = self.owner.as_deref().filter(|owner: &&str| !owner.is_empty());
        let found: Result<Option<Object>, Error> = self.catalog.find(namespace, owner.or(own), name);
        self.answer(found)
    }

    /// Finds what a name means in a statement.
    pub fn find(&mut self, owner: Option<&str>, name: &str) -> Option<Object> {
        let (mut owner, mut name): (Option<Name>, Name) = (owner.map(Name::from), name.into());
        for _ in 0..MAX_SYNONYMS {
            let mut found: Option<Object> = self.find_exactly(Namespace::Main, owner.as_deref(), &name);
            if found.is_none() && owner.is_none() {
                let public = self.catalog.find(Namespace::PublicSynonyms, None, &name);
                found = self.answer(public);
            }
            let Some(Object::Synonym(synonym)) = found else { return found };
            let synonym: Arc<crate::catalog::Synonym> = synonym;
            (owner, name) = (synonym.target_owner.clone(), synonym.target.clone());
        }
        None
    }

    pub fn mentioning(&mut self, name: &str) -> Vec<Object> {
        let objects: Result<Vec<Object>, Error> = self.catalog.mentioning(name);
        self.answer(objects)
    }

    pub fn objects(&mut self) -> Vec<Object> {
        let objects: Result<Vec<Object>, Error> = self.catalog.objects();
        self.answer(objects)
    }

    /// Runs `check` on a text that the catalog keeps, such as a view's query, apart from the statement's own names.
    /// Gives the first error in it.
    pub fn in_stored_text<T>(
        &mut self,
        text: &str,
        owner: &Name,
        check: impl FnOnce(&mut Pass) -> T,
    ) -> Result<T, Box<Diagnostic>> {
        let mut inner: Pass = Pass::new(self.checker, self.catalog, text);
        inner.owner = Some(owner.clone());
        inner.sql = self.sql.nested();
        if inner.sql.is_too_deep() {
            return Err(Box::new(Diagnostic::error(&codes::INVALID_VIEW, Span::default(), "it is defined by itself")));
        }
        let result: T = crate::with_stack(|| check(&mut inner));
        let Pass { diagnostics, facts, failure, sql, frames, .. } = inner;
        self.sql.resume(sql);
        self.facts.incomplete |= facts.incomplete;
        self.failure = self.failure.take().or(failure);
        frames.into_iter().for_each(|frame: Frame| self.frame().callees.extend(frame.callees));
        diagnostics.into_iter().find(Diagnostic::is_error).map_or(Ok(result), |error| Err(Box::new(error)))
    }
}
