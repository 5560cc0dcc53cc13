//! What statements are checked against: DDL scripts, a live database, or both.

use std::borrow::Cow;
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use endexec_lang::Name;
use endexec_lang::catalog::{Catalog, Change, Namespace, Object, Schema, StoredUnit, Table};
use endexec_lang::check::{self, Checker};
use endexec_lang::diagnostic::Span;
use endexec_lang::error::Result as Lookup;
use endexec_lang::syntax::script::{Piece, PieceKind, Splitter};

use super::schema_script as script;
use crate::failure::Failure;
use crate::finding::Finding;
use crate::host;
use crate::options::{Options, SqlCheck};
use crate::source::{SourceFile, walk};

pub trait Database: Send {
    fn catalog(&mut self) -> &mut dyn Catalog;
}

/// One thread's view of it.
pub struct Reference {
    /// The scripts of the schema.
    pub files: Vec<PathBuf>,
    pub live: Option<Box<dyn Database>>,
    pub(super) schema: Schema,
    /// The same, with what the scripts that are being checked define.
    pub(super) with_scripts: Schema,
    pub(super) checker: Checker,
}

impl Reference {
    pub fn offline(options: &Options) -> Result<(Reference, Vec<Finding>), Failure> {
        let settings =
            check::Options { char_is_varchar: options.behaviour.char_is_varchar, ..check::Options::default() };
        let (mut files, mut findings): (Vec<PathBuf>, Vec<Finding>) = (Vec::new(), Vec::new());
        for root in &options.schema {
            let found: Vec<PathBuf> = walk::files(root, walk::is_script)?;
            if found.is_empty() {
                return Err(Failure::new(format!("the schema {} holds no scripts", root.display())));
            }
            files.extend(found);
        }
        let mut schema: Schema = Schema::default();
        if !files.is_empty() && options.level() == SqlCheck::Semantics {
            let mut sources: Vec<Arc<SourceFile>> = Vec::with_capacity(files.len());
            let mut seen: HashSet<PathBuf> = files.iter().filter_map(|path| path.canonicalize().ok()).collect();
            let mut next: usize = 0;
            while let Some(path) = files.get(next).cloned() {
                next += 1;
                match host::read(&path)? {
                    Ok(file) => {
                        let file: Arc<SourceFile> = file.to_unicode();
                        let is_new = |called: &PathBuf| called.canonicalize().is_ok_and(|real| seen.insert(real));
                        files.splice(
                            next..next,
                            script::called_by(&file).into_iter().filter(is_new).collect::<Vec<_>>(),
                        );
                        sources.push(file);
                    }
                    Err(refusal) => findings.push(*refusal),
                }
            }
            let texts: Vec<Cow<'_, str>> = sources.iter().map(|file| script::without_owner_variables(file)).collect();
            let texts: Vec<&str> = texts.iter().map(AsRef::as_ref).collect();
            for (index, diagnostic) in schema.load(&texts, settings) {
                findings
                    .push(super::as_advice(Finding::from_diagnostic(diagnostic, |span: Span| sources[index].at(span))));
            }
        }
        Ok((
            Reference { files, live: None, with_scripts: schema.clone(), schema, checker: Checker::new(settings) },
            findings,
        ))
    }

    /// Whether there is anything to check against. If so, what it lacks does not exist.
    pub fn is_given(&self) -> bool {
        !self.files.is_empty() || self.live.is_some()
    }

    /// Its position, if it is a script of the schema.
    pub(super) fn find_script(&self, path: &Path) -> Option<usize> {
        let real: Option<PathBuf> = std::fs::canonicalize(path).ok();
        self.files
            .iter()
            .position(|own: &PathBuf| own.file_name() == path.file_name() && std::fs::canonicalize(own).ok() == real)
    }

    /// Adds what these scripts create, so that they can use one another's objects. What they drop stays.
    pub fn add_scripts<'p>(&mut self, paths: impl Iterator<Item = &'p PathBuf>) -> Result<(), Failure> {
        let mut definitions: String = String::new();
        for path in paths.filter(|path: &&PathBuf| self.find_script(path).is_none()) {
            let Ok(file) = host::read(path)? else { continue };
            let text = file.decode(file.bytes());
            for Piece { span, .. } in Splitter::new(&text).filter(|piece: &Piece| piece.kind == PieceKind::Sql) {
                if ["CREATE", "ALTER"].iter().any(|verb: &&str| super::kind_of(&text[span.range()]).starts_with(verb)) {
                    definitions.extend([&text[span.range()], "\n/\n"]);
                }
            }
        }
        if !definitions.is_empty() {
            self.with_scripts.load(&[&definitions], self.checker.options);
        }
        if self.is_given() {
            self.share_scripts();
        }
        Ok(())
    }

    /// Lets host files see those objects too. The schema's own tables stay as the schema has them.
    pub fn share_scripts(&mut self) {
        let own: Vec<Object> = self.schema.objects().unwrap_or_default();
        self.schema = self.with_scripts.clone();
        let is_changed = |table: &Object| {
            let now: Lookup<Option<Object>> =
                self.with_scripts.find(Namespace::Main, Some(table.owner()), table.name());
            matches!(table, Object::Table(_)) && now.ok().flatten().as_ref() != Some(table)
        };
        self.schema.apply(&own.into_iter().filter(is_changed).map(Change::Put).collect::<Vec<Change>>());
    }

    /// `None` if it rests on a connection, which serves one thread.
    pub fn for_another_thread(&self) -> Option<Reference> {
        self.live.is_none().then(|| Reference {
            files: self.files.clone(),
            live: None,
            schema: self.schema.clone(),
            with_scripts: self.with_scripts.clone(),
            checker: Checker::new(self.checker.options),
        })
    }
}

/// A schema laid over a database, as `DECLARE TABLE` overrides the dictionary.
pub(super) struct Layers<'a> {
    pub schema: &'a mut Schema,
    pub live: Option<&'a mut dyn Catalog>,
    pub knows_all_tables: bool,
    pub knows_all_code: bool,
}

impl Catalog for Layers<'_> {
    fn find(&mut self, namespace: Namespace, owner: Option<&str>, name: &str) -> Lookup<Option<Object>> {
        match (self.schema.find(namespace, owner, name)?, &mut self.live) {
            (None, Some(live)) => live.find(namespace, owner, name),
            (found, _) => Ok(found),
        }
    }

    fn objects(&mut self) -> Lookup<Vec<Object>> {
        let live: Option<Vec<Object>> = self.live.as_mut().map(|live| live.objects()).transpose()?;
        Ok([self.schema.objects()?, live.unwrap_or_default()].concat())
    }

    fn triggers(&mut self, table: &Table) -> Lookup<Vec<Arc<StoredUnit>>> {
        self.live.as_deref_mut().unwrap_or(self.schema).triggers(table)
    }

    fn owner(&mut self, owner: Option<&str>) -> Lookup<Name> {
        self.live.as_deref_mut().unwrap_or(self.schema).owner(owner)
    }

    fn knows_all_tables(&self) -> bool {
        self.knows_all_tables
    }

    fn knows_all_code(&self) -> bool {
        self.knows_all_code
    }
}
