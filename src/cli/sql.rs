//! `endexec sql`, and the same behind SQL*Plus's own command line.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use super::terminal;
use crate::failure::Failure;
use crate::sqlplus::{self, Format, Job, Manner};

#[derive(clap::Args)]
pub struct Arguments {
    /// Scripts to run in order, in one session; with none, or `-`, standard input
    #[arg(value_name = "SCRIPT")]
    scripts: Vec<PathBuf>,
    /// A database file or a postgres:// URL, in place of ENDEXEC_DB
    #[arg(long, value_name = "DB")]
    db: Option<String>,
    /// Connect as this user
    #[arg(long, value_name = "USER[/PASSWORD][@ALIAS]")]
    user: Option<String>,
    /// How query results are written
    #[arg(long, value_enum, default_value = "table")]
    format: Format,
    /// The values of &1, &2 and so on
    #[arg(last = true, value_name = "VALUE")]
    values: Vec<String>,
}

pub fn run(arguments: Arguments) -> Result<ExitCode, Failure> {
    let Arguments { mut scripts, db, user, format, values } = arguments;
    scripts.extend(scripts.is_empty().then(|| "-".into()));
    let job: Job = Job { scripts, values, database: db, logon: user, format, ..Job::default() };
    sqlplus::run(job).map(ExitCode::from)
}

/// `sqlplus [-S] [-L] [-M "CSV ON"] [logon | /NOLOG] [@script [value ...]]`
pub fn stand_in(words: &[OsString]) -> Result<ExitCode, Failure> {
    let mut job: Job = Job { manner: Manner::SqlPlus, ..Job::default() };
    let mut words = words.iter().map(|word: &OsString| word.to_string_lossy().into_owned());
    while let Some(word) = words.next() {
        if let Some(script) = word.strip_prefix('@') {
            let script: String = if script.is_empty() { words.next().unwrap_or_default() } else { script.into() };
            job.scripts.push(sqlplus::with_extension(Path::new(&script), "sql"));
            job.values = words.collect();
            break;
        }
        let upper: String = word.to_ascii_uppercase();
        let is = |option: &str| upper.len() > 1 && option.starts_with(&upper);
        if is("-VERSION") {
            let version: &str = concat!("endexec ", env!("CARGO_PKG_VERSION"), ", standing in for SQL*Plus\n");
            return terminal::print(version).map(|()| ExitCode::SUCCESS);
        } else if is("-HELP") {
            let usage: &str = "usage: sqlplus [-S] [-L] [-M \"CSV ON\"] [logon | /NOLOG] [@script [value ...]]\n";
            return terminal::print(usage).map(|()| ExitCode::SUCCESS);
        } else if is("-MARKUP") {
            job.setup.push(format!("SET MARKUP {}", words.next().unwrap_or_default()));
        } else if is("-SILENT") || is("-LOGON") || is("-FAST") || is("-NOLOGINTIME") {
            continue;
        } else if word.starts_with('-') {
            return Err(Failure::new(format!("the stand-in for sqlplus has no option {word}")));
        } else {
            job.logon.get_or_insert(word);
        }
    }
    job.scripts.push("-".into());
    sqlplus::run(job).map(ExitCode::from)
}
