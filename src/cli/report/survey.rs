//! The facts of a report. Every verdict comes from what the checker and the lowering say of the statement.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use endexec_lang::check::Checked;
use endexec_lang::error::Error;
use endexec_runtime::db::Dialect;
use serde::Serialize;

use crate::c::oci;
use crate::check::{Observer, Sighting};
use crate::cli::check::tree::Tree;
use crate::cli::translate;
use crate::failure::Failure;
use crate::finding::{Finding, codes};
use crate::host;
use crate::options::SqlCheck;
use crate::project::Project;
use crate::source::{Place, walk};

#[derive(Serialize)]
pub struct Survey {
    version: u32,
    pub has_schema: bool,
    pub total: Tally,
    pub files: Vec<FileSurvey>,
}

#[derive(Serialize)]
pub struct FileSurvey {
    pub path: String,
    #[serde(flatten)]
    pub tally: Tally,
    pub items: Vec<Item>,
}

#[derive(Default, Serialize)]
pub struct Tally {
    pub statements: usize,
    pub runs: usize,
    pub needs_a_look: usize,
    pub refused: usize,
    pub dynamic_sql: usize,
    pub oci_calls: usize,
    pub kinds: BTreeMap<String, usize>,
    /// The operations on each table.
    pub tables: BTreeMap<String, BTreeSet<String>>,
    /// Stored code that is called and defined nowhere, with the number of calls.
    pub missing_code: BTreeMap<String, usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    NeedsALook,
    Refused,
}

/// Something that stands in the way.
#[derive(Serialize)]
pub struct Item {
    pub verdict: Verdict,
    pub file: String,
    pub line: usize,
    pub column: usize,
    pub reason: String,
    pub remedy: String,
    pub excerpt: String,
}

#[derive(Default)]
struct Notes {
    tally: Tally,
    statements: Vec<Place>,
    doubts: Vec<(Place, Item)>,
}

/// A table of the report: its title, its headings and its rows.
pub type Section = (&'static str, &'static [&'static str], Vec<Vec<String>>);

const LONGEST_EXCERPT: usize = 200;
const REWRITE: &str = "rewrite the statement without it";

impl Verdict {
    pub fn name(self) -> &'static str {
        if self == Verdict::Refused { "refused" } else { "needs a look" }
    }
}

impl Item {
    fn new(verdict: Verdict, place: &Place, reason: String, remedy: &str) -> Item {
        let (line, column) = place.start();
        let excerpt: String =
            place.file.line_text(line).trim().replace(char::is_control, " ").chars().take(LONGEST_EXCERPT).collect();
        // A report is passed around, and a login may hold a password.
        let is_login: bool = ["CONNECT ", "IDENTIFIED "]
            .iter()
            .any(|word| excerpt.to_uppercase().replace("CONNECT BY", "").contains(word));
        let (file, excerpt) =
            (place.file.path().to_string_lossy().into_owned(), if is_login { String::new() } else { excerpt });
        Item { verdict, file, line, column, reason, remedy: remedy.into(), excerpt }
    }

    /// `None` for a warning that does not bear on whether the code runs.
    fn of(finding: &Finding) -> Option<Item> {
        let (verdict, remedy): (Verdict, String) = match finding.code {
            code if code == &codes::UNSUPPORTED => (Verdict::Refused, REWRITE.into()),
            code if finding.is_error() || code == &codes::MISSING_HEADER => {
                (Verdict::NeedsALook, format!("see `endexec explain {}`", finding.id()))
            }
            _ => return None,
        };
        Some(Item::new(verdict, &finding.place, finding.message.clone(), finding.help.as_ref().unwrap_or(&remedy)))
    }
}

impl Notes {
    fn doubt(&mut self, place: Place, reason: String, remedy: &str) {
        let item: Item = Item::new(Verdict::NeedsALook, &place, reason, remedy);
        self.doubts.push((place, item));
    }

    fn dynamic(&mut self, place: Place) {
        self.tally.dynamic_sql += 1;
        self.doubt(place, "the text of this SQL is known only when it runs".into(), "try it with real input");
    }

    /// Notes what either database refuses.
    fn lower(&mut self, sighting: &mut Sighting<'_>) {
        let [postgres, embedded] = [Dialect::Postgres, Dialect::Sqlite].map(|dialect: Dialect| {
            let pieces = translate::lower(sighting, dialect).into_iter().flatten();
            pieces.filter_map(|(place, piece)| Some((place, piece.err()?))).collect::<Vec<(Place, Error)>>()
        });
        for (own, other, name) in
            [(&postgres, &embedded, "PostgreSQL"), (&embedded, &postgres, "the embedded database")]
        {
            for (place, error) in own {
                let is_shared: bool = other.iter().any(|(there, _)| there.span == place.span);
                let reason: String = if is_shared || error.message().ends_with(&format!("on {name}")) {
                    error.message().into()
                } else {
                    format!("on {name}, {}", error.message())
                };
                self.doubts.push((place.clone(), Item::new(Verdict::Refused, place, reason, REWRITE)));
            }
        }
    }

    fn conclude(mut self, path: &Path, findings: &[Finding]) -> FileSurvey {
        let placed = findings.iter().filter_map(|finding: &Finding| Some((finding.place.clone(), Item::of(finding)?)));
        let mut items: Vec<(Place, Item)> = placed.chain(self.doubts).collect();
        items.sort_by_key(|(_, item)| (item.file.clone(), item.line, item.column));
        items.dedup_by_key(|(place, item)| (item.file.clone(), place.span.start, item.verdict));
        for statement in &self.statements {
            let is_within = |(place, _): &&(Place, Item)| {
                statement.span.range().contains(&place.span.range().start) && place.file.path() == statement.file.path()
            };
            *match items.iter().filter(is_within).map(|(_, item)| item.verdict).max() {
                None => &mut self.tally.runs,
                Some(Verdict::NeedsALook) => &mut self.tally.needs_a_look,
                Some(Verdict::Refused) => &mut self.tally.refused,
            } += 1;
        }
        self.tally.statements = self.statements.len();
        FileSurvey {
            path: path.to_string_lossy().into_owned(),
            tally: self.tally,
            items: items.into_iter().map(|(_, item)| item).collect(),
        }
    }

    fn find_oci_calls(&mut self, path: &Path) -> Result<(), Failure> {
        let Ok(file) = host::read(path)? else { return Ok(()) };
        for span in oci::calls(&file) {
            self.tally.oci_calls += 1;
            self.doubt(
                file.at(span),
                format!("`{}` is an OCI call, and endexec has no OCI", file.text(span)),
                "use embedded SQL",
            );
        }
        Ok(())
    }
}

impl Observer for Notes {
    fn see(&mut self, mut sighting: Sighting<'_>) {
        self.statements.push(sighting.place.clone());
        *self.tally.kinds.entry((sighting.kind)()).or_default() += 1;
        if sighting.is_opaque {
            self.dynamic(sighting.place.clone());
        }
        self.lower(&mut sighting);
        let Some((text, Checked { facts, .. })) = sighting.checked else { return };
        for (table, operation) in &facts.tables {
            self.tally.tables.entry(table.to_string()).or_default().insert(format!("{operation:?}").to_uppercase());
        }
        for (name, span) in &facts.missing {
            *self.tally.missing_code.entry(name.to_string()).or_default() += 1;
            self.doubt(
                text.locate(*span),
                format!("the stored code `{name}` is defined nowhere"),
                "export its source, and add it to the schema",
            );
        }
        facts
            .dynamic
            .iter()
            .filter(|(_, literal)| literal.is_none())
            .for_each(|(span, _)| self.dynamic(text.locate(*span)));
    }
}

impl Tally {
    fn add(&mut self, other: &Tally) {
        self.statements += other.statements;
        self.runs += other.runs;
        self.needs_a_look += other.needs_a_look;
        self.refused += other.refused;
        self.dynamic_sql += other.dynamic_sql;
        self.oci_calls += other.oci_calls;
        for (own, more) in [(&mut self.kinds, &other.kinds), (&mut self.missing_code, &other.missing_code)] {
            more.iter().for_each(|(name, count)| *own.entry(name.clone()).or_default() += count);
        }
        other
            .tables
            .iter()
            .for_each(|(name, operations)| self.tables.entry(name.clone()).or_default().extend(operations.clone()));
    }
}

impl Survey {
    pub fn take(mut project: Project, paths: Vec<PathBuf>, database: Option<&str>) -> Result<Survey, Failure> {
        // Neither a lower level nor a silenced lint may hide a refusal.
        (project.options.sqlcheck, project.levels) = (Some(SqlCheck::Semantics), Default::default());
        let mut tree: Tree = Tree::open(project, paths, database)?;
        tree.reference.share_scripts();
        let mut checked: Vec<(Vec<Finding>, Notes)> = tree.check(Notes::default)?;
        let mut paths: Vec<PathBuf> = tree.files;
        for finding in tree.schema_findings {
            let index: usize =
                paths.iter().position(|path: &PathBuf| path == finding.place.file.path()).unwrap_or_else(|| {
                    paths.push(finding.place.file.path().to_owned());
                    checked.push(Default::default());
                    paths.len() - 1
                });
            checked[index].0.push(finding);
        }
        let mut files: Vec<FileSurvey> = Vec::new();
        let results = checked.into_iter().map(Some).chain(std::iter::repeat_with(|| None));
        for (path, result) in paths.iter().chain(&tree.plain_c).zip(results) {
            let is_source: bool = result.is_some();
            // C beside a host file of its name is that file's output.
            if !is_source && path.with_extension("pc").exists() {
                continue;
            }
            let (findings, mut notes) = result.unwrap_or_default();
            if walk::Language::of(path) == walk::Language::C {
                notes.find_oci_calls(path)?;
            }
            files.extend(
                Some(notes.conclude(path, &findings)).filter(|file: &FileSurvey| is_source || !file.items.is_empty()),
            );
        }
        let mut total: Tally = Tally::default();
        files.iter().for_each(|file: &FileSurvey| total.add(&file.tally));
        Ok(Survey { version: 1, has_schema: !tree.lacks_schema, total, files })
    }

    pub fn headline(&self) -> String {
        let Tally { statements, runs, needs_a_look, refused, .. } = self.total;
        let (statements, files) = (
            crate::cli::terminal::count(statements, "statement"),
            crate::cli::terminal::count(self.files.len(), "file"),
        );
        format!("{statements} in {files}: {runs} run, {needs_a_look} need a look, {refused} refused.")
    }

    pub fn caveat(&self) -> Option<&'static str> {
        (!self.has_schema)
            .then_some("No schema was given, so tables and columns that no script defines are taken on trust.")
    }

    pub fn sections(&self) -> Vec<Section> {
        let counts = |name: &str, tally: &Tally| {
            let numbers =
                [tally.statements, tally.runs, tally.needs_a_look, tally.refused, tally.dynamic_sql, tally.oci_calls];
            std::iter::once(name.to_owned())
                .chain(numbers.map(|number: usize| number.to_string()))
                .collect::<Vec<String>>()
        };
        let pairs = |map: &BTreeMap<String, usize>| {
            map.iter().map(|(name, count)| vec![name.clone(), count.to_string()]).collect()
        };
        let operations =
            |(name, used): (&String, &BTreeSet<String>)| vec![name.clone(), Vec::from_iter(used.clone()).join(", ")];
        let mut sections: Vec<Section> = vec![
            (
                "Files",
                &["File", "Statements", "Run", "Need a look", "Refused", "Dynamic SQL", "OCI calls"],
                self.files.iter().map(|file: &FileSurvey| counts(&file.path, &file.tally)).collect(),
            ),
            ("Statements by kind", &["Kind", "Count"], pairs(&self.total.kinds)),
            ("Tables", &["Table", "Operations"], self.total.tables.iter().map(operations).collect()),
            ("Stored code that is missing", &["Name", "Calls"], pairs(&self.total.missing_code)),
        ];
        sections.retain(|(_, _, rows)| !rows.is_empty());
        sections
    }

    /// What is refused comes first.
    pub fn items(&self) -> Vec<&Item> {
        let mut items: Vec<&Item> = self.files.iter().flat_map(|file: &FileSurvey| &file.items).collect();
        items.sort_by_key(|item: &&Item| std::cmp::Reverse(item.verdict));
        items
    }
}
