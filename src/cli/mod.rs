//! The command line. Exit status: 0 clean, 1 the input has errors, 2 the tool could not do its job.

#![allow(missing_docs)]

mod build;
mod check;
mod compiler;
mod explain;
mod inputs;
mod library;
mod load;
mod manual;
mod oracle_home;
mod precompile;
mod report;
mod sql;
pub(crate) mod terminal;
mod translate;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::failure::Failure;

/// Precompile, check and run C and Rust programs with embedded SQL and PL/SQL, without Oracle
#[derive(Parser)]
#[command(name = "endexec", version, disable_help_subcommand = false)]
#[command(override_usage = "endexec <COMMAND>\n       endexec [iname=]FILE.pc [NAME=VALUE]...")]
#[command(after_help = "With a file and no command, endexec precompiles it, and takes Pro*C's options; \
    `endexec ?` lists them.\nPrograms use the database that ENDEXEC_DB names: a file, by default ./endexec.db, \
    or a postgres:// URL.")]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Precompile, compile and link a C or C++ program
    Build(build::BuildArguments),
    /// Build a program and run it
    Run(build::RunArguments),
    /// Check host files, scripts and stored code, and write nothing
    Check(check::Arguments),
    /// Run SQL*Plus scripts, standard input, or a prompt
    Sql(sql::Arguments),
    /// Load a CSV file into a table, all of it or nothing
    Load(load::Arguments),
    /// Survey a code base: what runs, what needs a look, and what is refused
    Report(report::Arguments),
    /// Show the PostgreSQL that statements become
    Translate(translate::Arguments),
    /// Explain a diagnostic's code, or all of them
    Explain(explain::Arguments),
    /// Print the compiler's and the linker's flags for a makefile
    Config(library::Arguments),
    /// Write a stand-in ORACLE_HOME, so that existing makefiles work unchanged
    OracleHome(oracle_home::Arguments),
    /// Print the completion script for a shell
    Completions {
        /// The shell that will read it
        shell: clap_complete::Shell,
    },
    /// Write the manual pages of the commands
    #[command(hide = true)]
    Man { folder: PathBuf },
}

/// How a command that could do its job ended.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Clean,
    Faulty,
}

impl From<Verdict> for ExitCode {
    fn from(verdict: Verdict) -> ExitCode {
        ExitCode::from(u8::from(verdict == Verdict::Faulty))
    }
}

pub fn main() -> ExitCode {
    let words: Vec<OsString> = std::env::args_os().collect();
    dispatch(words).unwrap_or_else(|failure: Failure| {
        terminal::complain("error", &failure.to_string());
        ExitCode::from(2)
    })
}

fn dispatch(words: Vec<OsString>) -> Result<ExitCode, Failure> {
    let program: &Path = Path::new(words.first().map_or("".as_ref(), OsString::as_os_str));
    if program.file_stem().is_some_and(|name| name == "sqlplus" || name == "sqlplus64") {
        return sql::stand_in(&words[1..]);
    }
    let is_proc: bool = program.file_stem().is_some_and(|name| name == "proc" || name == "proc64");
    if is_proc || words.get(1).is_some_and(names_input) {
        return precompile::run(words.get(1..).unwrap_or_default(), is_proc).map(ExitCode::from);
    }
    let done = |result: Result<(), Failure>| result.map(|()| ExitCode::SUCCESS);
    match Arguments::parse_from(words).command {
        Command::Build(arguments) => build::build(arguments).map(ExitCode::from),
        Command::Run(arguments) => build::run(arguments),
        Command::Check(arguments) => check::run(arguments).map(ExitCode::from),
        Command::Sql(arguments) => sql::run(arguments),
        Command::Load(arguments) => load::run(arguments).map(ExitCode::from),
        Command::Report(arguments) => done(report::run(&arguments)),
        Command::Translate(arguments) => translate::run(&arguments).map(ExitCode::from),
        Command::Explain(arguments) => done(explain::run(&arguments)),
        Command::Config(arguments) => done(library::config(&arguments)),
        Command::OracleHome(arguments) => done(oracle_home::run(&arguments)),
        Command::Completions { shell } => done(manual::completions(shell)),
        Command::Man { folder } => done(manual::pages(&folder)),
    }
}

/// Whether the first word starts Pro*C's command line. A misspelt command does not, so that it gets a suggestion.
fn names_input(word: &OsString) -> bool {
    let text = word.to_string_lossy();
    let is_file: bool = text.contains(['.', '/', '=', '?']) || Path::new(word).with_extension("pc").is_file();
    let is_shared_flag: bool = ["-I", "-D", "--schema"].iter().any(|flag: &&str| text.starts_with(flag));
    is_shared_flag || is_file && !text.starts_with('-') && Arguments::command().find_subcommand(word).is_none()
}
