//! Puts the statements of host files and scripts before the SQL checker, and places its findings in those files.

mod program;
mod reference;
mod schema_script;
mod script;
mod targets;

use endexec_lang::catalog::{Catalog, Schema};
use endexec_lang::check::{Checked, Checker};
use endexec_lang::diagnostic::{self, Diagnostic, Severity, Span};
use endexec_lang::syntax::{self, Numbering, Parsed, ast};
use endexec_lang::types::Type;

pub use reference::{Database, Reference};

use crate::failure::Failure;
use crate::finding::{Finding, codes};
use crate::options::{Options, SqlCheck};
use crate::program::{Purpose, Text};
use crate::source::Place;
use reference::Layers;

/// Is shown every statement that is checked.
pub trait Observer {
    fn see(&mut self, _: Sighting<'_>) {}
}

impl Observer for () {}

pub struct Sighting<'a> {
    pub place: &'a Place,
    /// As in `SELECT` or `CREATE TABLE`.
    pub kind: &'a dyn Fn() -> String,
    /// Set if the statement has SQL that was checked for its meaning.
    pub checked: Option<(&'a Text, &'a Checked)>,
    /// Whether its text is known only when the program runs.
    pub is_opaque: bool,
    /// What it was checked by and against, as they stand before it runs.
    pub checker: &'a mut Checker,
    pub catalog: &'a mut dyn Catalog,
}

/// Checks one file.
pub struct Examiner<'a> {
    reference: &'a mut Reference,
    /// The reference's schema, with what this file defines.
    schema: Schema,
    has_changed_schema: bool,
    knows_all_tables: bool,
    level: SqlCheck,
    purpose: Purpose,
    observer: &'a mut dyn Observer,
    findings: Vec<Finding>,
}

impl<'a> Examiner<'a> {
    pub fn new(
        reference: &'a mut Reference,
        options: &Options,
        purpose: Purpose,
        observer: &'a mut dyn Observer,
    ) -> Examiner<'a> {
        Examiner {
            schema: reference.schema.clone(),
            has_changed_schema: false,
            knows_all_tables: reference.is_given(),
            reference,
            level: options.level(),
            purpose,
            observer,
            findings: Vec::new(),
        }
    }

    /// Must come before any change to `self.schema`, since the checker remembers stored code.
    fn will_change_schema(&mut self) {
        self.has_changed_schema = true;
        self.reference.checker.forget();
    }

    fn finish(self) -> Vec<Finding> {
        if self.has_changed_schema {
            self.reference.checker.forget();
        }
        self.findings
    }

    fn parts(&mut self) -> (&mut Checker, Layers<'_>, &mut dyn Observer) {
        let knows_all_code: bool = self.reference.is_given();
        let Reference { checker, live, .. } = &mut *self.reference;
        let layers: Layers<'_> = Layers {
            schema: &mut self.schema,
            live: live.as_mut().map(|live| live.catalog()),
            knows_all_tables: self.knows_all_tables,
            knows_all_code,
        };
        (checker, layers, self.observer)
    }

    fn show(&mut self, place: &Place, kind: &dyn Fn() -> String, checked: Option<(&Text, &Checked)>, is_opaque: bool) {
        let (checker, mut layers, observer) = self.parts();
        observer.see(Sighting { place, kind, checked, is_opaque, checker, catalog: &mut layers });
    }

    fn check(&mut self, text: &str, parsed: &Parsed, types: &[Type]) -> Result<Checked, Failure> {
        let (checker, mut layers, _) = self.parts();
        let checked: Checked = checker.check(&mut layers, text, parsed, types);
        match &checked.failure {
            Some(error) => Err(Failure::new(format!("PCC-02104: cannot read the database: {error}"))),
            None => Ok(checked),
        }
    }

    /// Checks `text` as far as `level` asks. A block is always checked for what needs no schema.
    fn examine(
        &mut self,
        text: &Text,
        parsed: &Parsed,
        types: &[Type],
        level: SqlCheck,
    ) -> Result<Option<Checked>, Failure> {
        let is_block: bool = matches!(parsed.statement, ast::Statement::Block(_));
        let checked: Option<Checked> = match level {
            SqlCheck::None => return Ok(None),
            _ if !parsed.diagnostics.is_empty() => None,
            SqlCheck::Semantics => Some(self.check(text.as_str(), parsed, types)?),
            SqlCheck::Syntax if is_block && self.purpose == Purpose::Generate => {
                Some(Checker::new(self.reference.checker.options).check(
                    &mut Schema::default(),
                    text.as_str(),
                    parsed,
                    types,
                ))
            }
            SqlCheck::Syntax => None,
        };
        match &checked {
            Some(checked) => self.report(text, &checked.diagnostics),
            None if parsed.diagnostics.is_empty() && self.purpose == Purpose::Generate => {
                self.report(text, &parsed.refusals)
            }
            None => self.report(text, &parsed.diagnostics),
        }
        for (span, literal) in checked.iter().flat_map(|checked: &Checked| &checked.facts.dynamic) {
            if let Some(literal) = literal {
                self.dynamic(&Text::of_literal(literal, &text.locate(*span)), level)?;
            }
        }
        Ok(checked)
    }

    /// Dynamic SQL is often written because its objects come and go, so its faults stop no build.
    fn dynamic(&mut self, text: &Text, level: SqlCheck) -> Result<Option<Checked>, Failure> {
        let parsed: Parsed = syntax::parse_statement(text.as_str(), Numbering::Dynamic);
        let reported: usize = self.findings.len();
        let checked: Option<Checked> = self.examine(text, &parsed, &[], level_for(&parsed, level))?;
        if self.purpose == Purpose::Generate {
            self.findings[reported..]
                .iter_mut()
                .for_each(|found: &mut Finding| found.severity = found.severity.min(Severity::Warning));
        }
        self.define(text.as_str(), &parsed, level)?;
        Ok(checked)
    }

    /// Lets later statements see what a program's own DDL makes.
    fn define(&mut self, text: &str, parsed: &Parsed, level: SqlCheck) -> Result<(), Failure> {
        let ast::Statement::Ddl(ddl) = &parsed.statement else { return Ok(()) };
        if level == SqlCheck::Semantics && !matches!(ddl.kind, ast::DdlKind::Drop { .. }) {
            let checked: Checked = self.check(text, parsed, &[])?;
            self.will_change_schema();
            self.schema.apply_checked(text, parsed, checked);
        }
        Ok(())
    }

    fn report(&mut self, text: &Text, diagnostics: &[Diagnostic]) {
        for diagnostic in diagnostics {
            let finding: Finding = Finding::from_diagnostic(diagnostic.clone(), |span: Span| text.locate(span));
            self.findings.push(if self.purpose == Purpose::Check { as_advice(finding) } else { finding });
        }
    }
}

/// Whether a table exists depends on what has run before, so a program's DDL is checked only for its syntax.
fn level_for(parsed: &Parsed, level: SqlCheck) -> SqlCheck {
    match &parsed.statement {
        ast::Statement::Ddl(ddl) if !matches!(ddl.kind, ast::DdlKind::CreateUnit(..)) => level.min(SqlCheck::Syntax),
        _ => level,
    }
}

/// What endexec cannot run may still be right for Oracle, so a check only warns of it.
fn as_advice(finding: Finding) -> Finding {
    if finding.code != &diagnostic::codes::UNSUPPORTED {
        return finding;
    }
    Finding { code: &codes::UNSUPPORTED, severity: Severity::Warning, ..finding }
}

/// `SELECT`, `CREATE PACKAGE BODY`, `PL/SQL block`
fn kind_of(text: &str) -> String {
    let is_noise = |word: &str| {
        matches!(
            word,
            "OR" | "REPLACE"
                | "UNIQUE"
                | "GLOBAL"
                | "TEMPORARY"
                | "PUBLIC"
                | "FORCE"
                | "EDITIONABLE"
                | "NONEDITIONABLE"
        )
    };
    let words: Vec<_> =
        syntax::lexer::tokens(text).map(|token| token.key).filter(|word| !is_noise(word)).take(3).collect();
    match words.iter().map(|word| word.as_str()).collect::<Vec<&str>>()[..] {
        ["BEGIN" | "DECLARE" | "<<", ..] => "PL/SQL block".into(),
        ["WITH" | "(", ..] => "SELECT".into(),
        [verb, object, "BODY"] => format!("{verb} {object} BODY"),
        [verb @ ("CREATE" | "ALTER" | "DROP" | "SET" | "LOCK"), object, ..] => format!("{verb} {object}"),
        [verb, ..] => verb.into(),
        [] => String::new(),
    }
}
