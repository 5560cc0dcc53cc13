//! `endexec check`.

mod baseline;
mod formats;
pub mod tree;

use std::path::PathBuf;

use super::inputs::Inputs;
use super::{Verdict, terminal};
use crate::failure::Failure;
use crate::finding::Finding;
use crate::finding::levels::Level;
use baseline::Baseline;
use formats::Format;
use tree::Tree;

#[derive(clap::Args)]
#[command(after_help = "Folders are searched for host files, scripts and stored code. \
    With no path, the sources that endexec.toml names are checked.")]
pub struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    /// Check against this database: a file or a postgres:// URL
    #[arg(long, value_name = "DB")]
    db: Option<String>,
    /// How findings are shown: human on standard error, the others on standard output
    #[arg(long, value_enum, default_value_t = Format::Human)]
    format: Format,
    /// Exit with status 1 on warnings too
    #[arg(long)]
    deny_warnings: bool,
    /// Silence a warning
    #[arg(long, value_name = "LINT")]
    allow: Vec<String>,
    /// Make a warning an error
    #[arg(long, value_name = "LINT")]
    deny: Vec<String>,
    /// Leave out the findings that this file records
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// Record the present findings in the baseline file
    #[arg(long)]
    update_baseline: bool,
}

pub fn run(arguments: Arguments) -> Result<Verdict, Failure> {
    let (mut project, paths) = arguments.inputs.resolve(None)?;
    for (names, level) in [(&arguments.allow, Level::Allow), (&arguments.deny, Level::Deny)] {
        names.iter().try_for_each(|name: &String| project.levels.set(name, level))?;
    }
    let baseline: Option<PathBuf> = arguments.baseline.or(project.baseline.take());
    let is_partial: bool = !paths.is_empty();
    let mut tree: Tree = Tree::open(project, paths, arguments.db.as_deref())?;
    let mut findings: Vec<Finding> = std::mem::take(&mut tree.schema_findings);
    findings.extend(tree.check(|| ())?.into_iter().flat_map(|(findings, ())| findings));
    crate::finding::sort(&mut findings);

    let found: usize = findings.len();
    match baseline {
        Some(path) if arguments.update_baseline => {
            crate::output::protect_inputs(&path, &tree.files)?;
            Baseline::write(&path, &std::mem::take(&mut findings), is_partial.then_some(&tree.files))?;
        }
        Some(path) => Baseline::read(&path)?.subtract(&mut findings),
        None if arguments.update_baseline => return Err(Failure::new("name the file to update with --baseline")),
        None => {}
    }
    formats::show(arguments.format, &findings)?;
    if tree.lacks_schema {
        terminal::complain(
            "note",
            "no schema is given, so tables, columns and stored code were not checked; use --schema",
        );
    }
    let errors: usize = findings.iter().filter(|finding: &&Finding| finding.is_error()).count();
    let warnings: usize = findings.iter().filter(|finding: &&Finding| finding.severity_name() == "warning").count();
    let recorded: String =
        if found > findings.len() { format!("; {} in the baseline", found - findings.len()) } else { String::new() };
    let counts = [(tree.files.len(), "file"), (errors, "error"), (warnings, "warning")]
        .map(|(n, noun)| terminal::count(n, noun));
    terminal::say(&match errors + warnings {
        0 => format!("Checked {}: clean{recorded}", counts[0]),
        _ => format!("Checked {}: {}, {}{recorded}", counts[0], counts[1], counts[2]),
    });
    Ok(if errors > 0 || arguments.deny_warnings && warnings > 0 { Verdict::Faulty } else { Verdict::Clean })
}
