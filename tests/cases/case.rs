//! A case is a script with what it must give written in its comments.
//!
//! ```sql
//! -- source: where the expected answers come from (the first line)
//! -- only: embedded (why not PostgreSQL)
//! -- unchecked: why `endexec check` cannot follow this script
//! SELECT 1 AS n FROM dual;
//! --> N
//! --> 1
//! SELECT 1 / 0 FROM dual;
//! --! ORA-01476 words that the message must hold
//! ```
//!
//! Blanks at the end of a line of output are not compared.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use endexec_lang::syntax::script::Splitter;

pub struct Case {
    path: PathBuf,
    text: String,
}

/// A message that starts with `script:line:`, with the lines below it.
struct Message {
    line: usize,
    text: String,
}

impl Case {
    pub fn read(path: &Path) -> Case {
        Case { path: path.to_owned(), text: std::fs::read_to_string(path).unwrap() }
    }

    /// What follows `mark` on each line that starts with it, and the line's number.
    fn marked<'a>(&'a self, mark: &'a str) -> impl Iterator<Item = (usize, &'a str)> {
        (1..).zip(self.text.lines()).filter_map(move |(number, line)| {
            let rest = line.trim_start().strip_prefix(mark)?;
            Some((number, rest.strip_prefix(' ').unwrap_or(rest).trim_end()))
        })
    }

    pub fn runs_on(&self, database: &str) -> bool {
        self.marked("-- only:").all(|(_, only)| {
            let (name, reason) = only.split_once(' ').unwrap_or_default();
            assert!(["embedded", "postgres"].contains(&name) && reason.starts_with('('), "{:?}: {only}", self.path);
            name == database
        })
    }

    /// The lines of each statement.
    fn statements(&self) -> Vec<RangeInclusive<usize>> {
        let line = |offset: u32| self.text[..offset as usize].matches('\n').count() + 1;
        Splitter::new(&self.text).map(|piece| line(piece.span.start)..=line(piece.span.end)).collect()
    }

    fn endexec(&self, arguments: &[&str], folder: &Path) -> Output {
        let mut command = Command::new(env!("CARGO_BIN_EXE_endexec"));
        command.env_clear().env("TZ", "UTC").env("USER", "scott").current_dir(folder).stdin(Stdio::null());
        command.args(arguments).arg(&self.path).output().unwrap()
    }

    fn messages(&self, output: &[u8]) -> Vec<Message> {
        let mut messages: Vec<Message> = Vec::new();
        for text in String::from_utf8_lossy(output).lines() {
            let placed = text.strip_prefix(&format!("{}:", self.path.display())).and_then(|rest| rest.split_once(':'));
            match (placed.and_then(|(line, rest)| Some((line.parse().ok()?, rest))), messages.last_mut()) {
                (Some((line, rest)), _) => messages.push(Message { line, text: rest.trim().into() }),
                (None, Some(last)) => last.text += &format!("\n{text}"),
                (None, None) => messages.push(Message { line: 0, text: text.into() }),
            }
        }
        messages
    }

    /// Everything that differs from what the case expects.
    pub fn run(&self, database: &str, folder: &Path, also_check: bool) -> Vec<String> {
        let mut faults = Vec::new();
        if !self.text.starts_with("-- source: ") || self.marked("-->").chain(self.marked("--!")).next().is_none() {
            faults.push("a case starts with `-- source:`, and expects something".into());
        }
        let output = self.endexec(&["sql", "--format", "csv", "--db", database], folder);
        let messages = self.messages(&output.stderr);
        faults.extend(self.compare_output(&String::from_utf8_lossy(&output.stdout)));
        faults.extend(self.compare_errors(&messages));
        let status = i32::from(self.marked("--!").next().is_some());
        if output.status.code() != Some(status) && (faults.is_empty() || !matches!(output.status.code(), Some(0 | 1))) {
            faults.push(format!("{}, not {status}\n{}", output.status, String::from_utf8_lossy(&output.stderr)));
        }
        if also_check && self.marked("-- unchecked:").next().is_none() {
            faults.extend(self.false_alarms(&messages, folder));
        }
        faults
    }

    fn compare_output(&self, output: &str) -> Vec<String> {
        let (lines, expected): (Vec<usize>, Vec<&str>) = self.marked("-->").unzip();
        let actual: Vec<&str> = output.lines().map(str::trim_end).collect();
        let changes = similar::capture_diff_slices(similar::Algorithm::Myers, &expected, &actual);
        let describe = |change: &similar::DiffOp| {
            let line = lines.get(change.old_range().start).or(lines.last()).unwrap_or(&0);
            format!("line {line}: expected {:?}, got {:?}", &expected[change.old_range()], &actual[change.new_range()])
        };
        changes.iter().filter(|change| change.tag() != similar::DiffTag::Equal).map(describe).collect()
    }

    fn compare_errors(&self, messages: &[Message]) -> Vec<String> {
        let statements = self.statements();
        let statement_of = |line: usize| statements.iter().rposition(|lines| *lines.start() <= line);
        let is_error =
            |message: &&Message| ["ORA-", "SP2-", "SQL-"].iter().any(|start| message.text.starts_with(start));
        let mut errors: Vec<&Message> = messages.iter().filter(is_error).collect();
        let mut faults = Vec::new();
        for (line, expected) in self.marked("--!") {
            let (number, words) = expected.split_once(' ').unwrap_or((expected, ""));
            match errors
                .iter()
                .position(|error| statement_of(error.line) == statement_of(line))
                .map(|at| errors.remove(at))
            {
                Some(error) if error.text.starts_with(number.trim_end_matches(':')) && error.text.contains(words) => {}
                Some(error) => faults.push(format!("line {line}: expected {expected}, got {}", error.text)),
                None => faults.push(format!("line {line}: expected {expected}, got no error")),
            }
        }
        faults.extend(errors.iter().map(|error| format!("line {}: unexpected {}", error.line, error.text)));
        faults
    }

    /// The errors that `endexec check` finds in statements that ran without complaint.
    fn false_alarms(&self, complaints: &[Message], folder: &Path) -> Vec<String> {
        let output = self.endexec(&["check", "--format", "short"], folder);
        if !matches!(output.status.code(), Some(0 | 1)) {
            return vec![format!("check: {}", String::from_utf8_lossy(&output.stderr))];
        }
        let mut clean = self.statements();
        clean.retain(|lines| !complaints.iter().any(|complaint| lines.contains(&complaint.line)));
        let findings = self.messages(&output.stdout).into_iter().chain(self.messages(&output.stderr));
        findings
            .filter(|finding| finding.text.split_whitespace().nth(1).is_some_and(|word| word.starts_with("error")))
            .filter(|finding| clean.iter().any(|lines| lines.contains(&finding.line)))
            .map(|finding| format!("line {}: check says {}", finding.line, finding.text.lines().next().unwrap()))
            .collect()
    }
}
