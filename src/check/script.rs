//! Checks a script, or a file of stored code.
//!
//! Nothing says in which order scripts run. So each sees the objects that any of them creates, and its own
//! definitions take their place as it goes.

use std::sync::Arc;

use endexec_lang::Name;
use endexec_lang::catalog::{Catalog, Change, Namespace, Object, Schema};
use endexec_lang::check::Checked;
use endexec_lang::diagnostic::codes::{NAME_TAKEN, UNKNOWN_COLUMN, UNKNOWN_TABLE};
use endexec_lang::syntax::ast::{self, Ddl, DdlKind};
use endexec_lang::syntax::script::{Piece, PieceKind, Splitter, has_substitution};
use endexec_lang::syntax::{self, Numbering, Parsed, lexer};
use rustc_hash::FxHashSet;

use super::{Examiner, kind_of};
use crate::failure::Failure;
use crate::finding::Finding;
use crate::options::SqlCheck;
use crate::program::Text;
use crate::source::{Place, SourceFile};

impl Examiner<'_> {
    pub fn script(mut self, file: &Arc<SourceFile>) -> Result<Vec<Finding>, Failure> {
        let file: Arc<SourceFile> = file.to_unicode();
        self.will_change_schema();
        self.schema = self.reference.with_scripts.clone();
        // The faults of the schema's own DDL were reported when it was loaded.
        let position: Option<usize> = self.reference.find_script(file.path());
        let is_loaded: bool = self.level == SqlCheck::Semantics && position.is_some();
        let mut created: FxHashSet<Name> = FxHashSet::default();
        for Piece { span, .. } in
            Splitter::new(&file.decode(file.bytes())).filter(|piece: &Piece| piece.kind == PieceKind::Sql)
        {
            let place: Place = file.at(span);
            let text: Text = Text::of_source(&place);
            let is_opaque: bool = has_substitution(text.as_str());
            let reported: usize = self.findings.len();
            let mut parsed: Parsed = syntax::parse_statement(text.as_str(), Numbering::ByName);
            if let ast::Statement::Ddl(ddl) = &mut parsed.statement {
                // The schema holds this very unit already.
                ddl.or_replace |= matches!(ddl.kind, DdlKind::CreateUnit(..));
            }
            let ddl: Option<&Ddl> = if let ast::Statement::Ddl(ddl) = &parsed.statement { Some(ddl) } else { None };
            let is_known: bool = ddl.is_none_or(|ddl: &Ddl| !is_opaque && self.make_way(ddl, &mut created));
            let checked: Option<Checked> =
                if is_opaque { None } else { self.examine(&text, &parsed, &[], self.level)? };
            // A change that fits the table as it stands was not part of it, and the rest of the script builds on it.
            let alters: bool = self.findings.len() == reported
                && ddl.is_some_and(|ddl: &Ddl| matches!(ddl.kind, DdlKind::AlterTable(_) | DdlKind::Rename(_)));
            let has_body: bool =
                ddl.is_some_and(|ddl: &Ddl| matches!(ddl.kind, DdlKind::CreateUnit(..) | DdlKind::CreateView(_)));
            let is_repeat: bool = is_loaded && if has_body { checked.is_none() } else { is_definition(text.as_str()) };
            let counts = |finding: &Finding| match ddl.map(|ddl: &Ddl| &ddl.kind) {
                _ if is_repeat || finding.code == &NAME_TAKEN => false,
                None if position.is_some_and(|script: usize| was_there(&self.schema, script, finding)) => false,
                _ if is_known || checked.is_none() => true,
                Some(DdlKind::AlterTable(_)) => finding.code == &UNKNOWN_TABLE,
                _ => false,
            };
            let found: Vec<Finding> = self.findings.drain(reported..).filter(counts).collect();
            self.findings
                .extend(found.into_iter().map(|finding: Finding| Finding { statement: Some(span), ..finding }));
            let kind = || kind_of(text.as_str());
            self.show(&place, &kind, checked.as_ref().map(|found: &Checked| (&text, found)), is_opaque);
            if let Some(checked) = checked.filter(|_| ddl.is_some() && (is_known || alters)) {
                self.will_change_schema();
                self.schema.apply_checked(text.as_str(), &parsed, checked);
            }
        }
        Ok(self.finish())
    }

    /// Takes away what a CREATE is about to make. Says whether the state that the statement meets is known.
    fn make_way(&mut self, ddl: &Ddl, created: &mut FxHashSet<Name>) -> bool {
        match ddl.kind {
            DdlKind::CreateTable(_) | DdlKind::CreateView(_) | DdlKind::CreateSequence(_) => {
                let old: Option<Object> =
                    self.schema.find(Namespace::Main, ddl.name.owner.as_deref(), &ddl.name.name).ok().flatten();
                self.schema.apply(old.map(Change::Drop).as_slice());
                created.insert(ddl.name.name.clone());
                true
            }
            DdlKind::CreateUnit(..) => true,
            DdlKind::CreateIndex { ref table, .. } => created.contains(&table.name),
            DdlKind::AlterTable(_) | DdlKind::Comment { .. } | DdlKind::Rename(_) => created.contains(&ddl.name.name),
            _ => false,
        }
    }
}

/// A step of a migration may use what a later step takes away.
fn was_there(schema: &Schema, script: usize, finding: &Finding) -> bool {
    let written = finding.place.file.text(finding.place.span);
    [&UNKNOWN_TABLE, &UNKNOWN_COLUMN].contains(&finding.code)
        && lexer::tokens(&written)
            .last()
            .is_some_and(|token: lexer::Token| schema.retires_later(&token.key, (script, finding.place.span.start)))
}

fn is_definition(text: &str) -> bool {
    lexer::tokens(text).next().is_some_and(|first| matches!(&*first.key, "CREATE" | "ALTER" | "DROP" | "RENAME"))
}
