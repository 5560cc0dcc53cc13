//! Finds out which command a line is, and carries out those that concern files and the system.

use std::fs::{File, OpenOptions};
use std::path::{Path, PathBuf};
use std::process::Command;

use endexec_lang::error::Error;
use endexec_lang::syntax::script::command_name;
use endexec_runtime::engine::Login;

use super::ending::Exit;
use super::fault::{Fault, Outcome, Place};
use super::words::Words;
use super::{Shell, parse_logon, with_extension};
use crate::options::expand_variables;

const HELP: &str = "\
SQL ends with `;`, and PL/SQL with a line that holds only `/`. The commands are:
  @file  @@file  START  /  RUN  LIST  EXECUTE  CONNECT  DISCONNECT  EXIT  WHENEVER  HOST
  DEFINE  UNDEFINE  ACCEPT  VARIABLE  PRINT  DESCRIBE  SHOW  SET  COLUMN  CLEAR  PROMPT  PAUSE  SPOOL  REMARK";

/// The command's full name, and what follows it.
fn split(text: &str) -> (&'static str, &str) {
    let symbol = ["@@", "@", "!", "#", "/"].into_iter().find_map(|mark: &str| Some((mark, text.strip_prefix(mark)?)));
    symbol.unwrap_or_else(|| {
        let rest: &str = text.trim_start_matches(|letter: char| letter.is_ascii_alphabetic());
        (command_name(&text[..text.len() - rest.len()].to_uppercase()).unwrap_or_default(), rest)
    })
}

/// A hyphen at the end of a line joins the next one to it.
fn join_lines(text: &str) -> String {
    let mut lines: Vec<&str> = text.lines().collect();
    let last: &str = lines.pop().unwrap_or_default();
    lines.iter().map(|line: &&str| line.trim_end().trim_end_matches('-')).chain([last]).collect()
}

impl Shell {
    pub(super) fn command(&mut self, text: &str, place: &Place) -> Outcome {
        let (name, rest): (&str, &str) = split(text);
        if matches!(name, "REMARK" | "#") {
            return Ok(());
        }
        let rest: String = self.substitute(&join_lines(rest))?;
        let mut words: Words = Words::new(&rest);
        match name {
            "/" if words.clone().next().is_some() => return Err(Fault::usage("`/` alone on its line")),
            "/" | "RUN" => return self.run_buffer(),
            "@" | "@@" | "START" => return self.start(words, name == "@@"),
            "!" | "HOST" => return self.host(&rest),
            "ACCEPT" => return self.accept(words),
            "COLUMN" => return self.columns.define(words),
            "CONNECT" => return self.connect(words),
            "DEFINE" => return self.define(words),
            "DESCRIBE" => return self.describe(words.rest()),
            "EXECUTE" => return self.execute(&rest, place),
            "EXIT" | "QUIT" => return Err(Fault::Exit(Exit::parse(&mut words))),
            "PRINT" => return self.print(words.collect()),
            "SHOW" => return self.show(words),
            "SPOOL" => return self.spool(words),
            "VARIABLE" => return self.variable(words.rest()),
            "WHENEVER" => return self.whenever(words),
            "CLEAR" if words.eat("COLUMNS", 3) => self.columns = Default::default(),
            "CLEAR" if words.eat("BUFFER", 4) || words.eat("SQL", 3) => self.buffer = None,
            "DISCONNECT" => self.connection.disconnect()?,
            "HELP" => self.screen.message(HELP),
            "LIST" => self.buffer.iter().for_each(|(statement, _)| self.screen.echo(statement)),
            "PAUSE" if self.keyboard.is_prompt() => drop(self.ask(rest.trim(), false)?),
            "PROMPT" | "PAUSE" => self.screen.message(rest.trim()),
            "SET" => {
                let outcome: Outcome = self.settings.set(words, self.screen.format);
                self.connection.adopt(&self.settings);
                return outcome;
            }
            "UNDEFINE" => words.for_each(|name: String| self.defines.remove(&name)),
            "COMPUTE" if !rest.trim().is_empty() => self.screen.warning(place, "note: COMPUTE has no effect here"),
            "ATTRIBUTE" | "BREAK" | "BTITLE" | "CLEAR" | "COMPUTE" | "REPFOOTER" | "REPHEADER" | "TIMING"
            | "TTITLE" => {}
            _ => return Err(Error::unsupported(format_args!("the SQL*Plus command {name}")).into()),
        }
        Ok(())
    }

    /// `@file [value ...]`. With `@@`, the name is relative to the script that holds the command.
    fn start(&mut self, mut words: Words, is_beside: bool) -> Outcome {
        let name: String = words.next().ok_or_else(|| Fault::usage("@file [value ...]"))?;
        let mut path: PathBuf = with_extension(Path::new(&expand_variables(&name).replace('\\', "/")), "sql");
        if let Some(folder) = self.running.last().and_then(|script: &PathBuf| script.parent()).filter(|_| is_beside) {
            path = folder.join(path);
        } else if !path.exists() {
            let folders = ["ORACLE_PATH", "SQLPATH"].into_iter().filter_map(std::env::var_os);
            let mut found = folders.flat_map(|list| std::env::split_paths(&list).collect::<Vec<PathBuf>>());
            path = found.find(|folder: &PathBuf| folder.join(&path).is_file()).unwrap_or_default().join(path);
        }
        self.defines.set_arguments(words);
        self.run_file(&path)
    }

    fn host(&mut self, command: &str) -> Outcome {
        self.screen.flush()?;
        let mut shell: Command = Command::new("sh");
        if !command.trim().is_empty() {
            shell.args(["-c", command]);
        }
        if self.screen.format != super::Format::Table {
            shell.stdout(std::io::stderr());
        }
        let status = shell.status().map_err(|error| Fault::System(738, format!("cannot start a shell: {error}")))?;
        self.defines.set("_RC", status.code().unwrap_or(1).to_string());
        Ok(())
    }

    fn connect(&mut self, words: Words) -> Outcome {
        let mut login: Login = parse_logon(words.rest());
        if self.keyboard.is_prompt() && !login.user.is_empty() && !words.rest().contains('/') {
            login.password = self.ask("Enter password: ", true)?.unwrap_or_default();
        }
        self.connection.connect(&login, &self.settings)?;
        self.feedback("Connected.");
        Ok(())
    }

    /// `SPOOL file [CREATE | REPLACE | APPEND]`, or `SPOOL OFF`.
    fn spool(&mut self, mut words: Words) -> Outcome {
        if words.eat("OFF", 3) || words.eat("OUT", 3) {
            return Ok(self.screen.spool_to(None)?);
        }
        let name: String = words.next().ok_or_else(|| Fault::usage("SPOOL file [APPEND] | OFF"))?;
        let path: PathBuf = with_extension(Path::new(&expand_variables(&name)), "lst");
        let (appends, is_new): (bool, bool) = (words.eat("APPEND", 3), words.eat("CREATE", 3));
        self.screen.spool_to(None)?;
        let unwritable = |cause: String| Fault::System(606, format!("cannot spool to {}: {cause}", path.display()));
        crate::output::protect_inputs(&path, &self.running).map_err(|failure| unwritable(failure.to_string()))?;
        let mut options: OpenOptions = OpenOptions::new();
        options.write(true).create(true).create_new(is_new).append(appends).truncate(!appends);
        let file: File = options.open(&path).map_err(|error| unwritable(error.to_string()))?;
        Ok(self.screen.spool_to(Some((&path, file)))?)
    }
}
