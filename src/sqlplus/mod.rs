//! Runs scripts as SQL*Plus does: statements go to the engine, and commands are carried out here.

mod binds;
mod columns;
mod commands;
mod connection;
mod describe;
mod ending;
mod fault;
mod prompt;
mod results;
mod screen;
mod script;
mod settings;
mod show;
mod statement;
mod substitution;
mod words;

use std::path::{Path, PathBuf};

use endexec_lang::syntax::script::PieceKind;

use crate::failure::Failure;
use crate::limits;
use connection::Connection;
pub use connection::parse_logon;
pub use describe::resolve;
use ending::Reaction;
use fault::{Fault, Outcome, Place};
pub use results::Format;
use screen::Screen;
use script::{Entry, Script};
use settings::Settings;

/// Where `endexec sql` and SQL*Plus differ: in defaults, in where errors go, and in the exit status.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Manner {
    #[default]
    Endexec,
    SqlPlus,
}

#[derive(Default)]
pub struct Job {
    /// `-` is standard input.
    pub scripts: Vec<PathBuf>,
    pub values: Vec<String>,
    pub database: Option<String>,
    pub logon: Option<String>,
    /// Commands to run first.
    pub setup: Vec<String>,
    pub format: Format,
    pub manner: Manner,
}

struct Shell {
    connection: Connection,
    screen: Screen,
    settings: Settings,
    columns: columns::Columns,
    defines: substitution::Defines,
    binds: binds::Binds,
    /// Standard input, which answers questions and may be a script too.
    keyboard: Script,
    is_running_keyboard: bool,
    /// The scripts that are running, the innermost last.
    running: Vec<PathBuf>,
    /// The statement that `/` runs.
    buffer: Option<(String, Place)>,
    /// Whether that statement met the end of its script, and has not been run.
    is_dangling: bool,
    last_unit: Option<show::Compiled>,
    on_sql_error: Reaction,
    on_os_error: Reaction,
    sqlcode: u32,
    has_failed: bool,
    manner: Manner,
}

/// Gives the exit status.
pub fn run(job: Job) -> Result<u8, Failure> {
    // A misspelt name must not leave the work half done.
    for path in job.scripts.iter().filter(|path: &&PathBuf| *path != Path::new("-")) {
        script::check_readable(path).map_err(|error| Failure::io("read", path, error))?;
    }
    let mut shell: Shell = Shell {
        connection: Connection::new(job.database.clone(), job.logon.as_deref()),
        screen: Screen::new(job.manner, job.format),
        settings: Settings::new(job.manner, job.format),
        columns: Default::default(),
        defines: Default::default(),
        binds: Default::default(),
        keyboard: Script::standard_input(),
        is_running_keyboard: false,
        running: Vec::new(),
        buffer: None,
        is_dangling: false,
        last_unit: None,
        on_sql_error: Reaction::default(),
        on_os_error: Reaction::default(),
        sqlcode: 0,
        has_failed: false,
        manner: job.manner,
    };
    shell.defines.set_arguments(job.values.clone());
    let ended: Outcome = shell.run_job(&job);
    shell.finish(ended)
}

/// SQL*Plus adds an extension to a name that has none.
pub fn with_extension(path: &Path, extension: &str) -> PathBuf {
    let is_bare: bool = path.extension().is_none() && !path.starts_with("/dev");
    if is_bare { path.with_extension(extension) } else { path.to_owned() }
}

impl Shell {
    fn run_job(&mut self, job: &Job) -> Outcome {
        job.setup.iter().try_for_each(|command: &String| self.command(command, &Place::default()))?;
        if job.logon.is_some() {
            self.connection.open_if_due(&self.settings)?;
        }
        for path in &job.scripts {
            if path == Path::new("-") { self.run_keyboard() } else { self.run_file(path) }?;
        }
        self.report_dangling()
    }

    fn run_keyboard(&mut self) -> Outcome {
        self.is_running_keyboard = true;
        while let Some(entry) = self.keyboard.next_entry()? {
            self.run_entry(entry)?;
        }
        Ok(())
    }

    fn run_file(&mut self, path: &Path) -> Outcome {
        if self.running.len() == limits::SCRIPT_DEPTH {
            let cause: String = format!("scripts start one another more than {} deep", limits::SCRIPT_DEPTH);
            return Err(Fault::Exhausted(cause));
        }
        let unreadable = |error| Fault::System(310, format!("cannot read {}: {error}", path.display()));
        let mut script: Script = Script::open(path).map_err(unreadable)?;
        self.running.push(path.to_owned());
        let mut run_all = || -> Outcome {
            while let Some(entry) = script.next_entry()? {
                self.screen.is_muted = !self.settings.termout;
                self.run_entry(entry)?;
            }
            Ok(())
        };
        let ended: Outcome = run_all();
        self.running.pop();
        self.screen.is_muted &= !self.running.is_empty();
        ended
    }

    /// An error is reported here. What comes back ends the run.
    fn run_entry(&mut self, entry: Entry) -> Outcome {
        if entry.text != "/" {
            self.report_dangling()?;
        }
        if self.settings.echo && !self.running.is_empty() {
            self.screen.echo(&entry.text);
        }
        if let Err(fault) = self.carry_out(&entry) {
            self.report(fault, &entry.place)?;
        }
        Ok(self.screen.flush()?)
    }

    fn carry_out(&mut self, entry: &Entry) -> Outcome {
        if entry.kind == PieceKind::Command {
            return self.command(&entry.text, &entry.place);
        }
        let is_logon: bool = entry.text.contains('/') && !entry.text.contains([' ', '\n', '(']);
        if self.manner == Manner::SqlPlus && is_logon && self.connection.awaits_logon() {
            return Ok(self.connection.connect(&parse_logon(&entry.text), &self.settings)?);
        }
        self.buffer = Some((entry.text.clone(), entry.place.clone()));
        self.is_dangling = entry.ending == script::Ending::Missing;
        if entry.ending == script::Ending::BlankLine {
            self.screen.warning(&entry.place, "warning: this statement has no `;`, so it was not run");
        }
        if entry.ending == script::Ending::Run { self.run_buffer() } else { Ok(()) }
    }

    /// A statement without its terminator may be the start of another, so it never runs by itself.
    fn report_dangling(&mut self) -> Outcome {
        let Some((_, place)) = self.buffer.clone().filter(|_| std::mem::take(&mut self.is_dangling)) else {
            return Ok(());
        };
        let cause: &str = "this statement was not run, since the script ends before its `;`, or before the line with \
                           only `/` that PL/SQL needs";
        self.report(Fault::Command(103, cause.into()), &place)
    }
}
