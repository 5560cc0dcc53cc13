//! SHOW: compilation errors, the user, and settings.

use endexec_lang::value::{Number, Value};
use endexec_runtime::engine::{CompileError, Cursor, Engine, Statement};

use super::Shell;
use super::describe::split_name;
use super::fault::{Fault, Outcome};
use super::words::{Words, abbreviates};

#[derive(Clone, Default)]
pub struct Compiled {
    /// Its kind and name.
    pub title: String,
    pub errors: Vec<CompileError>,
}

impl Shell {
    pub(super) fn show(&mut self, mut words: Words) -> Outcome {
        if words.eat("ERRORS", 3) {
            return self.show_errors(words);
        }
        for word in words {
            let line: String = if abbreviates(&word, "USER", 4) {
                format!("USER is \"{}\"", self.connection.engine(&self.settings)?.context().user)
            } else if abbreviates(&word, "SQLCODE", 7) {
                format!("sqlcode {}", self.sqlcode)
            } else {
                self.settings
                    .describe(&word)
                    .ok_or_else(|| Fault::Command(158, format!("endexec cannot show {word}")))?
            };
            self.screen.message(&line);
        }
        Ok(())
    }

    /// `SHOW ERRORS [kind name]`
    fn show_errors(&mut self, words: Words) -> Outcome {
        let unit: Compiled = match words.rest().rsplit_once(char::is_whitespace) {
            None if words.rest().is_empty() => self.last_unit.clone().unwrap_or_default(),
            None => return Err(Fault::usage("SHOW ERRORS [kind name]")),
            Some((kind, name)) => {
                let kind: String = kind.split_whitespace().collect::<Vec<&str>>().join(" ").to_uppercase();
                let name: String = split_name(name).pop().unwrap_or_default().into();
                Compiled { errors: self.stored_errors(&kind, &name)?, title: format!("{kind} {name}") }
            }
        };
        if unit.errors.is_empty() {
            self.screen.message("No errors.");
            return Ok(());
        }
        self.screen.message(&format!("Errors for {}:\n\nLINE/COL ERROR\n-------- {:-<65}", unit.title, ""));
        for CompileError { line, column, text } in &unit.errors {
            self.screen.message(&format!("{:8} {text}", format!("{line}/{column}")));
        }
        Ok(())
    }

    fn stored_errors(&mut self, kind: &str, name: &str) -> Outcome<Vec<CompileError>> {
        const QUERY: &str =
            "SELECT line, position, text FROM user_errors WHERE type = :1 AND name = :2 ORDER BY sequence";
        let engine: &mut Engine = self.connection.engine(&self.settings)?;
        let statement: Statement = engine.prepare(QUERY, &[])?;
        let cursor: Cursor = engine.open_cursor(&statement, &[Value::text(kind), Value::text(name)])?;
        let (mut errors, mut row): (Vec<CompileError>, Vec<Value>) = (Vec::new(), Vec::new());
        while engine.fetch(&cursor, &mut row)? {
            let number = |at: usize| row[at].as_number().and_then(Number::to_i64).unwrap_or(0) as u32;
            errors.push(CompileError {
                line: number(0),
                column: number(1),
                text: row[2].as_text().unwrap_or("").into(),
            });
        }
        Ok(errors)
    }
}
