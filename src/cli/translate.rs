//! `endexec translate`: the SQL that a database is sent for each statement.

use std::io::Read;
use std::path::Path;

use endexec_lang::diagnostic::Span;
use endexec_lang::diagnostic::codes::UNSUPPORTED;
use endexec_lang::error::Error;
use endexec_runtime::db::Dialect;
use endexec_runtime::engine;

use super::check::tree::Tree;
use super::inputs::{self, Inputs};
use super::{Verdict, terminal};
use crate::check::{Examiner, Observer, Sighting};
use crate::failure::Failure;
use crate::finding::{Finding, codes};
use crate::options::SqlCheck;
use crate::program::Purpose;
use crate::source::{Place, SourceFile};

#[derive(clap::Args)]
#[command(after_help = "With no path, a script is read from standard input. Of a PL/SQL block, which runs in the \
program, the SQL statements are shown. The text is for reading, and may change between releases.")]
pub struct Arguments {
    #[command(flatten)]
    inputs: Inputs,

    /// Take the tables from this database: a file or a postgres:// URL
    #[arg(long, value_name = "DB")]
    db: Option<String>,
}

/// The pieces of SQL that a statement becomes, or the refusals. `None` if it is faulty or its tables are unknown.
pub fn lower(sighting: &mut Sighting<'_>, dialect: Dialect) -> Option<Vec<(Place, Result<String, Error>)>> {
    let (text, checked) =
        sighting.checked.filter(|(_, checked)| checked.first_error().is_none() && !checked.facts.incomplete)?;
    let pieces = engine::translate(sighting.checker, sighting.catalog, checked, dialect).pieces;
    let locate = |span: Span| if span.range().is_empty() { sighting.place.clone() } else { text.locate(span) };
    Some(pieces.into_iter().map(|(span, piece)| (locate(span), piece)).collect())
}

#[derive(Default)]
struct Listing {
    text: String,
    refusals: Vec<Finding>,
}

impl Observer for Listing {
    fn see(&mut self, mut sighting: Sighting<'_>) {
        let is_incomplete: bool =
            sighting.checked.is_some_and(|(_, checked)| checked.facts.incomplete && checked.first_error().is_none());
        if is_incomplete {
            let finding: Finding =
                Finding::error(&UNSUPPORTED, sighting.place.clone(), "this uses tables or code that are not known");
            self.refusals.push(finding.help("name their definitions with --schema or --db"));
        }
        for (place, piece) in lower(&mut sighting, Dialect::Postgres).unwrap_or_default() {
            match piece {
                Ok(sql) => {
                    let place: String = place.to_string().replace(char::is_control, " ");
                    self.text.push_str(&format!("-- {place}\n{};\n\n", sql.trim_end().trim_end_matches(';')));
                }
                Err(error) => self.refusals.push(Finding::error(&UNSUPPORTED, place, error.message())),
            }
        }
    }
}

pub fn run(arguments: &Arguments) -> Result<Verdict, Failure> {
    let (mut project, paths) = arguments.inputs.resolve(None)?;
    project.options.sqlcheck = Some(SqlCheck::Semantics);
    let (mut findings, files): (Vec<Finding>, Vec<(Vec<Finding>, Listing)>) = if paths.is_empty() {
        let mut script: Vec<u8> = Vec::new();
        let name: &Path = Path::new("<stdin>");
        std::io::stdin()
            .take(crate::limits::FILE_BYTES)
            .read_to_end(&mut script)
            .map_err(|error| Failure::io("read", name, error))?;
        let ((mut reference, findings), mut listing) =
            (inputs::reference(&project, arguments.db.as_deref())?, Listing::default());
        let examiner: Examiner<'_> = Examiner::new(&mut reference, &project.options, Purpose::Check, &mut listing);
        (findings, vec![(examiner.script(&SourceFile::new(name, script))?, listing)])
    } else {
        let mut tree: Tree = Tree::open(project, paths, arguments.db.as_deref())?;
        tree.reference.share_scripts();
        (std::mem::take(&mut tree.schema_findings), tree.check(Listing::default)?)
    };
    for (found, listing) in files {
        terminal::print(listing.text)?;
        findings.extend(found.into_iter().chain(listing.refusals));
    }
    findings.retain(|finding: &Finding| finding.is_error() || finding.code == &codes::UNSUPPORTED);
    terminal::report(&findings);
    Ok(if findings.is_empty() { Verdict::Clean } else { Verdict::Faulty })
}
