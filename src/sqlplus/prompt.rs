//! The prompt at a terminal. A whole statement is edited, and kept in the history, as one entry.

use std::borrow::Cow;
use std::path::PathBuf;

use endexec_lang::syntax::script::{Piece, Splitter};
use rustyline::config::{Behavior, Config};
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::history::DefaultHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Editor, Helper, completion, hint};

use crate::failure::Failure;

#[derive(Default)]
pub struct Prompt {
    editor: Option<Editor<Asking, DefaultHistory>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Asking {
    Statement,
    Line,
    Secret,
}

impl Validator for Asking {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let is_whole: bool =
            *self != Asking::Statement || Splitter::new(context.input()).all(|piece: Piece| piece.terminated);
        Ok(if is_whole { ValidationResult::Valid(None) } else { ValidationResult::Incomplete })
    }
}

impl Highlighter for Asking {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        if *self == Asking::Secret { "*".repeat(line.chars().count()).into() } else { line.into() }
    }

    fn highlight_char(&self, _: &str, _: usize, _: CmdKind) -> bool {
        *self == Asking::Secret
    }
}

impl completion::Completer for Asking {
    type Candidate = String;
}

impl hint::Hinter for Asking {
    type Hint = String;
}

impl Helper for Asking {}

fn history_file() -> Option<PathBuf> {
    Some(std::env::home_dir()?.join(".endexec_history"))
}

fn may_hold_password(entry: &str) -> bool {
    let upper: String = entry.to_uppercase();
    upper.contains("IDENTIFIED") || upper.lines().any(|line: &str| line.trim_start().starts_with("CONN"))
}

impl Prompt {
    /// Appends what is typed, and says whether more may follow. Ctrl-C drops the entry.
    pub fn read_entry(&mut self, text: &mut String) -> Result<bool, Failure> {
        let entry: String = match self.read("SQL> ", Asking::Statement) {
            Err(ReadlineError::Interrupted) => return Ok(true),
            Err(ReadlineError::Eof) => return Ok(false),
            other => other.map_err(unreadable)?,
        };
        if let Some((editor, file)) = self.editor.as_mut().zip(history_file()).filter(|_| !may_hold_password(&entry)) {
            // The session works without a history.
            let _ = editor.add_history_entry(&entry).and_then(|_| editor.append_history(&file));
        }
        text.extend([&entry, "\n"]);
        Ok(true)
    }

    pub fn ask(&mut self, question: &str, is_secret: bool) -> Result<Option<String>, Failure> {
        match self.read(question, if is_secret { Asking::Secret } else { Asking::Line }) {
            Err(ReadlineError::Interrupted | ReadlineError::Eof) => Ok(None),
            other => other.map(Some).map_err(unreadable),
        }
    }

    fn read(&mut self, prompt: &str, asking: Asking) -> rustyline::Result<String> {
        let editor: &mut Editor<Asking, DefaultHistory> = match &mut self.editor {
            Some(editor) => editor,
            empty => {
                let config: Config = Config::builder().behavior(Behavior::PreferTerm).max_history_size(1000)?.build();
                let mut editor: Editor<Asking, DefaultHistory> = Editor::with_config(config)?;
                let _ = history_file().map(|file: PathBuf| editor.load_history(&file));
                empty.insert(editor)
            }
        };
        editor.set_helper(Some(asking));
        editor.readline(prompt)
    }
}

fn unreadable(error: ReadlineError) -> Failure {
    Failure::new(format!("cannot read the terminal: {error}"))
}
