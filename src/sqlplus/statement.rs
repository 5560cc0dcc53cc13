//! Runs one SQL statement or block, and says what it did.

use std::time::Instant;

use endexec_lang::Name;
use endexec_lang::error::Error;
use endexec_lang::syntax::ast::{self, DdlKind};
use endexec_lang::syntax::{Numbering, lexer, parse_statement};
use endexec_lang::types::Type;
use endexec_lang::value::Value;
use endexec_runtime::engine::{self, Cursor, Engine, Statement, StatementKind};

use super::fault::{Fault, Outcome, Place};
use super::show::Compiled;
use super::{Format, Shell};
use crate::cli::terminal::count;

impl Shell {
    pub(super) fn run_buffer(&mut self) -> Outcome {
        self.is_dangling = false;
        let (text, place) = self.buffer.clone().ok_or_else(|| Fault::Command(103, "no statement to run".into()))?;
        let text: String = self.substitute(&text)?;
        self.statement(&text, &place)
    }

    /// `EXECUTE statement`
    pub(super) fn execute(&mut self, text: &str, place: &Place) -> Outcome {
        let last = lexer::tokens(text).filter(|token: &lexer::Token| token.key != ";").last();
        let end: usize = last.ok_or_else(|| Fault::usage("EXECUTE statement"))?.span.end as usize;
        self.statement(&format!("BEGIN {}; END;", text[..end].trim_start()), place)
    }

    fn statement(&mut self, text: &str, place: &Place) -> Outcome {
        let start: Instant = Instant::now();
        let outcome: Outcome<String> = self.send(text, place);
        if let Ok(engine) = self.connection.engine(&self.settings) {
            if self.settings.server_output {
                engine.take_output().iter().for_each(|line: &String| self.screen.server_line(line));
            }
            for plan in engine.database().take_plans() {
                self.screen.message(&format!("\n{}\n\n{}", plan.sql, plan.steps.join("\n")));
            }
            engine.take_notes().iter().for_each(|note: &String| self.screen.warning(place, &format!("note: {note}")));
        }
        let summary: String = outcome.map_err(|fault: Fault| match fault {
            Fault::Sql(error, _) => {
                let exact: Place = place.within(text, error.offset().unwrap_or(0) as usize);
                Fault::Sql(error, Some(exact))
            }
            other => other,
        })?;
        self.sqlcode = 0;
        self.feedback(&summary);
        if self.settings.timing {
            let hundredths: u128 = start.elapsed().as_millis() / 10;
            let (minutes, seconds): (u128, u128) = (hundredths / 6000, hundredths / 100 % 60);
            let clock: String = format!("{:02}:{:02}:{seconds:02}.{:02}", minutes / 60, minutes % 60, hundredths % 100);
            self.screen.message(&format!("Elapsed: {clock}"));
        }
        Ok(())
    }

    pub(super) fn feedback(&mut self, summary: &str) {
        if self.settings.feedback > 0 && self.screen.format == Format::Table && !summary.is_empty() {
            self.screen.line(&format!("\n{summary}\n"));
        }
    }

    /// Gives the feedback.
    fn send(&mut self, text: &str, place: &Place) -> Outcome<String> {
        let types: Vec<Type> = self.binds.types_for(text)?;
        let engine: &mut Engine = self.connection.engine(&self.settings)?;
        let statement: Statement = engine.prepare(text, &types)?;
        let mut values: Vec<Value> = self.binds.values(statement.bind_names())?;
        if statement.kind() == StatementKind::Query {
            let cursor: Cursor = engine.open_cursor(&statement, &values)?;
            return self.show_cursor(&cursor);
        }
        let outcome: engine::Outcome = engine.execute(&statement, &mut values)?;
        if self.settings.auto_commit && statement.kind() != StatementKind::Control {
            engine.commit()?;
        }
        self.binds.store(statement.bind_names(), values);
        if self.settings.auto_print && !statement.bind_names().is_empty() {
            self.print(statement.bind_names().iter().map(Name::to_string).collect())?;
        }
        let rows = |verb: &str| format!("{} {verb}.", count(outcome.rows as usize, "row"));
        Ok(match statement.kind() {
            StatementKind::Insert => rows("created"),
            StatementKind::Update => rows("updated"),
            StatementKind::Delete => rows("deleted"),
            StatementKind::Merge => rows("merged"),
            StatementKind::Block => "PL/SQL procedure successfully completed.".into(),
            StatementKind::Definition => self.note_definition(text, place, outcome),
            _ => summary(text),
        })
    }

    /// Stored code with errors is no failure, since a later statement may supply what it lacks.
    fn note_definition(&mut self, text: &str, place: &Place, outcome: engine::Outcome) -> String {
        let ast::Statement::Ddl(ddl) = parse_statement(text, Numbering::ByName).statement else { return summary(text) };
        let kind: ast::ObjectKind = match &ddl.kind {
            DdlKind::CreateUnit(unit, _) => unit.kind(),
            DdlKind::Compile(kind) => *kind,
            DdlKind::CreateView(_) => ast::ObjectKind::View,
            _ => return summary(text),
        };
        let unit: Compiled =
            Compiled { title: format!("{} {}", kind.name(), ddl.name.name), errors: outcome.compile_errors };
        let is_clean: bool = unit.errors.is_empty();
        if !is_clean {
            let lines = unit.errors.iter().map(|error| format!("\n  {}/{} {}", error.line, error.column, error.text));
            let listing: String = lines.collect();
            self.screen.compile_warning(place, &format!("{} has compilation errors{listing}", unit.title));
        }
        self.last_unit = Some(unit);
        if is_clean { summary(text) } else { String::new() }
    }

    /// Shows all the rows, and gives the feedback.
    pub(super) fn show_cursor(&mut self, cursor: &Cursor) -> Outcome<String> {
        let fetch = |engine: &mut Engine, row: &mut Vec<Value>| -> Result<bool, Error> { engine.fetch(cursor, row) };
        Ok(match self.show_rows(&cursor.columns(), fetch)? {
            0 => "no rows selected".into(),
            rows if rows >= self.settings.feedback => format!("{} selected.", count(rows, "row")),
            _ => String::new(),
        })
    }
}

/// `Table created.`, `Commit complete.` and their kin.
fn summary(text: &str) -> String {
    const KINDS: [&str; 16] = [
        "TABLE",
        "INDEX",
        "VIEW",
        "SEQUENCE",
        "SYNONYM",
        "PROCEDURE",
        "FUNCTION",
        "PACKAGE",
        "TYPE",
        "TRIGGER",
        "SESSION",
        "SYSTEM",
        "USER",
        "ROLE",
        "TRANSACTION",
        "TABLESPACE",
    ];
    let words: Vec<Name> = lexer::tokens(text).take(8).map(|token: lexer::Token| token.key).collect();
    let verb: &str = words.first().map_or("", Name::as_str);
    let kind: &str = match words.iter().position(|word: &Name| KINDS.contains(&word.as_str())) {
        Some(at) if words.get(at + 1).is_some_and(|next: &Name| next == "BODY") => "PACKAGE BODY",
        Some(at) => &words[at],
        None => "OBJECT",
    };
    let (subject, result): (&str, &str) = match verb {
        "CREATE" => (kind, "created"),
        "ALTER" => (kind, "altered"),
        "DROP" => (kind, "dropped"),
        "SET" => (kind, "set"),
        "TRUNCATE" => (kind, "truncated"),
        "RENAME" => ("TABLE", "renamed"),
        "LOCK" => ("TABLE(S)", "Locked"),
        "COMMIT" | "ROLLBACK" => (verb, "complete"),
        "COMMENT" | "SAVEPOINT" => (verb, "created"),
        "CALL" => (verb, "completed"),
        _ => (verb, "succeeded"),
    };
    let (initial, rest) = subject.split_at_checked(1).unwrap_or_default();
    format!("{initial}{} {result}.", rest.to_lowercase())
}
