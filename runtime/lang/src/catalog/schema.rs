//! A catalog that is read from DDL scripts, with no database.

use std::collections::HashMap;
use std::sync::Arc;

use super::{Catalog, Change, Namespace, Object, StoredUnit, Table};
use crate::Name;
use crate::check::{Checked, Checker, Options};
use crate::diagnostic::{Diagnostic, codes};
use crate::error::Result;
use crate::syntax::ast::{self, DdlKind};
use crate::syntax::lexer::{self, Token};
use crate::syntax::script::{Piece, PieceKind, Splitter, has_substitution};
use crate::syntax::{Numbering, Parsed, parse_statement};
use crate::tree::Statement;

/// The objects of one name, by different owners.
type Namesakes = Vec<Object>;

/// Cloning is cheap: a clone copies what it shares only when it is changed, and then only its own changes.
#[derive(Clone, Default)]
pub struct Schema {
    loaded: Arc<HashMap<(Namespace, Name), Namesakes>>,
    /// The names that were changed after loading, as by DECLARE TABLE.
    changed: HashMap<(Namespace, Name), Namesakes>,
    /// The tables and columns that were dropped or renamed, with the last script that did so and the place in it.
    retired: Arc<HashMap<Name, (usize, u32)>>,
    from_scripts: bool,
    declared: bool,
}

/// A statement of a script that is being loaded.
struct Pending<'a> {
    script: usize,
    start: u32,
    text: &'a str,
    parsed: Parsed,
}

/// The name in `CREATE ... TABLE name` or the like, read from a statement that does not parse.
fn created_name(text: &str) -> Option<Name> {
    let tokens: Vec<Token> = lexer::tokens(text).take(12).collect();
    let kind: usize =
        tokens.iter().position(|token| matches!(&*token.key, "TABLE" | "VIEW" | "SEQUENCE" | "SYNONYM"))?;
    let qualified: bool = tokens.get(kind + 2).is_some_and(|token: &Token| token.key == ".");
    let name: &Token =
        tokens.get(kind + if qualified { 3 } else { 1 }).filter(|_| matches!(&*tokens[0].key, "CREATE" | "ALTER"))?;
    Some(if name.kind == lexer::Kind::Quoted {
        text[name.span.range()].trim_matches('"').into()
    } else {
        name.key.clone()
    })
}

impl Schema {
    pub fn is_empty(&self) -> bool {
        !self.from_scripts && !self.declared
    }

    /// Applies the DDL in scripts, and skips their other statements. A statement that needs a table of a later script
    /// waits for it. Gives the findings, each with the position of its script.
    pub fn load(&mut self, scripts: &[&str], options: Options) -> Vec<(usize, Diagnostic)> {
        self.from_scripts = true;
        let mut checker: Checker = Checker::new(Options { loading_schema: true, ..options });
        let mut findings: Vec<(usize, Diagnostic)> = Vec::new();
        let mut waiting: Vec<Pending> = Vec::new();
        for (script, whole) in scripts.iter().enumerate() {
            for Piece { span, .. } in Splitter::new(whole).filter(|piece: &Piece| piece.kind == PieceKind::Sql) {
                let text: &str = &whole[span.range()];
                if lexer::tokens(text)
                    .next()
                    .is_some_and(|first| matches!(&*first.key, "CREATE" | "ALTER" | "DROP" | "RENAME"))
                {
                    let pending =
                        Pending { script, start: span.start, text, parsed: parse_statement(text, Numbering::ByName) };
                    waiting.extend(self.attempt(&mut checker, pending, false, &mut findings));
                }
            }
        }
        while !waiting.is_empty() {
            let before: usize = waiting.len();
            waiting = waiting
                .into_iter()
                .filter_map(|pending| self.attempt(&mut checker, pending, false, &mut findings))
                .collect();
            if waiting.len() == before {
                waiting.drain(..).for_each(|pending| drop(self.attempt(&mut checker, pending, true, &mut findings)));
            }
        }
        Arc::make_mut(&mut self.loaded).extend(self.changed.drain());
        findings.sort_by_key(|(script, finding)| (*script, finding.span.start));
        findings
    }

    /// Gives the statement back if it must wait for a table.
    fn attempt<'a>(
        &mut self,
        checker: &mut Checker,
        pending: Pending<'a>,
        last: bool,
        findings: &mut Vec<(usize, Diagnostic)>,
    ) -> Option<Pending<'a>> {
        let checked: Checked = checker.check(self, pending.text, &pending.parsed, &[]);
        let kind: Option<&DdlKind> =
            if let ast::Statement::Ddl(ddl) = &pending.parsed.statement { Some(&ddl.kind) } else { None };
        let lacks_table: bool =
            checked.first_error().is_some_and(|error: &Diagnostic| error.code == &codes::UNKNOWN_TABLE);
        match kind {
            // Scripts drop what an earlier run may have made.
            Some(DdlKind::Drop { .. } | DdlKind::Compile(_) | DdlKind::EnableTrigger(_))
                if checked.first_error().is_some() =>
            {
                return None;
            }
            _ if lacks_table && !last => return Some(pending),
            _ => {}
        }
        let first: Option<Diagnostic> = checked.first_error().filter(|_| !has_substitution(pending.text)).cloned();
        findings.extend(first.map(|error: Diagnostic| (pending.script, error.shifted(pending.start))));
        if let Statement::Definition(plan) = &checked.statement {
            plan.changes.iter().for_each(|change: &Change| self.note_retired(change, (pending.script, pending.start)));
        }
        self.apply_checked(pending.text, &pending.parsed, checked);
        None
    }

    fn note_retired(&mut self, change: &Change, place: (usize, u32)) {
        let gone: Vec<&Name> = match change {
            Change::Drop(object) => vec![object.name()],
            Change::Alter { old, new, .. } => {
                let columns = old.columns.iter().map(|column| &column.name).filter(|name| new.position(name).is_none());
                columns.chain((old.name != new.name).then_some(&old.name)).collect()
            }
            _ => return,
        };
        Arc::make_mut(&mut self.retired).extend(gone.into_iter().map(|name: &Name| (name.clone(), place)));
    }

    /// Whether a table or a column loses this name after that place of that script.
    pub fn retires_later(&self, name: &str, place: (usize, u32)) -> bool {
        self.retired.get(name).is_some_and(|last: &(usize, u32)| *last > place)
    }

    /// Applies a statement that was checked against this schema, if it is DDL. A table or view whose definition is
    /// faulty is kept as unreadable, so that its uses are not reported too.
    pub fn apply_checked(&mut self, text: &str, parsed: &Parsed, checked: Checked) {
        let taken: bool = checked.first_error().is_some_and(|error: &Diagnostic| error.code == &codes::NAME_TAKEN);
        let is_index: bool =
            matches!(&parsed.statement, ast::Statement::Ddl(ddl) if matches!(ddl.kind, DdlKind::CreateIndex { .. }));
        match (checked.first_error().is_some(), checked.statement) {
            (faulty, Statement::Definition(plan)) if !faulty || plan.tolerates_errors => self.apply(&plan.changes),
            (true, _) if !taken && !is_index => {
                let name: Option<Name> = created_name(text)
                    .filter(|name: &Name| !matches!(self.find(Namespace::Main, None, name), Ok(Some(Object::Unit(_)))));
                self.apply(&Vec::from_iter(name.map(|name: Name| Change::Put(Object::Unreadable(name)))))
            }
            _ => {}
        }
    }

    /// Applies `CREATE TABLE ...`, made from a DECLARE TABLE. It replaces a table of the same name.
    pub fn declare_table(&mut self, text: &str, options: Options) -> Vec<Diagnostic> {
        let parsed: Parsed = parse_statement(text, Numbering::ByName);
        if let Some(name) = created_name(text) {
            self.changed.insert((Namespace::Main, name), Vec::new());
        }
        let checked: Checked =
            Checker::new(Options { loading_schema: true, ..options }).check(self, text, &parsed, &[]);
        let diagnostics: Vec<Diagnostic> = checked.diagnostics.clone();
        self.declared = true;
        self.apply_checked(text, &parsed, checked);
        diagnostics
    }

    pub fn apply(&mut self, changes: &[Change]) {
        for change in changes {
            match change {
                Change::Put(object) => self.without(object).push(object.clone()),
                Change::Drop(object) => drop(self.without(object)),
                Change::Alter { old, new, .. } => {
                    self.apply(&[Change::Drop(Object::Table(old.clone())), Change::Put(Object::Table(new.clone()))]);
                }
                Change::Truncate(_) | Change::Restart(_) => {}
            }
        }
    }

    /// The namesakes of an object, after it has been taken out.
    fn without(&mut self, object: &Object) -> &mut Namesakes {
        let key: (Namespace, Name) = (object.namespace(), object.name().clone());
        let loaded: Option<&Namesakes> = self.loaded.get(&key);
        let namesakes: &mut Namesakes = self.changed.entry(key).or_insert_with(|| loaded.cloned().unwrap_or_default());
        let unreadable = |object: &Object| matches!(object, Object::Unreadable(_));
        namesakes.retain(|other: &Object| other.owner() != object.owner() && !unreadable(other) && !unreadable(object));
        namesakes
    }

    fn all(&self) -> impl Iterator<Item = &Object> {
        let unchanged = self.loaded.iter().filter(|(key, _)| !self.changed.contains_key(key));
        unchanged.chain(&self.changed).flat_map(|(_, namesakes)| namesakes)
    }
}

/// Scripts seldom say who runs them, so a name finds an object of another owner if its own has none.
impl Catalog for Schema {
    fn find(&mut self, namespace: Namespace, owner: Option<&str>, name: &str) -> Result<Option<Object>> {
        let key: (Namespace, Name) = (namespace, name.into());
        let namesakes: &[Object] = self.changed.get(&key).or_else(|| self.loaded.get(&key)).map_or(&[], Vec::as_slice);
        let own = namesakes.iter().find(|object: &&Object| object.owner() == owner.unwrap_or(""));
        let leads_here =
            |object: &&Object| owner.is_some() && matches!(object, Object::Synonym(synonym) if synonym.target == name);
        Ok(own.or_else(|| namesakes.iter().find(|object: &&Object| !leads_here(object))).cloned())
    }

    fn objects(&mut self) -> Result<Vec<Object>> {
        Ok(self.all().cloned().collect())
    }

    fn triggers(&mut self, table: &Table) -> Result<Vec<Arc<StoredUnit>>> {
        let on_table = |object: &Object| match object {
            Object::Unit(unit) if unit.table.as_ref() == Some(&table.name) => Some(unit.clone()),
            _ => None,
        };
        let mut triggers: Vec<Arc<StoredUnit>> = self.all().filter_map(on_table).collect();
        triggers.sort_by(|a, b| a.name.cmp(&b.name));
        Ok(triggers)
    }

    fn owner(&mut self, owner: Option<&str>) -> Result<Name> {
        Ok(owner.unwrap_or("").into())
    }

    fn knows_all_tables(&self) -> bool {
        !self.is_empty()
    }

    fn knows_all_code(&self) -> bool {
        self.from_scripts
    }
}
