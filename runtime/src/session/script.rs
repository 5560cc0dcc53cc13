//! Runs a schema script for a Rust program. `endexec sql` is the full SQL*Plus.

use endexec_lang::error::{Error, Result};
use endexec_lang::syntax::lexer;
use endexec_lang::syntax::script::{self, PieceKind, Splitter};

use crate::engine::{Engine, Outcome, Statement, StatementKind};

/// What DROP says of a table, sequence, stored unit, trigger, index or synonym that does not exist.
const ABSENT: [u32; 7] = [942, 2289, 4043, 4080, 1418, 1432, 1434];

pub fn run(engine: &mut Engine, script: &str) -> Result<()> {
    let script: &str = script.trim_start_matches('\u{FEFF}');
    for piece in Splitter::new(script) {
        let text: &str = &script[piece.span.range()];
        let Some(first) = lexer::tokens(text).next() else { continue };
        let result: Result<()> = match (piece.kind, script::command_name(&first.key)) {
            (PieceKind::Sql, _) => match statement(engine, text) {
                Err(error) if first.key == "DROP" && ABSENT.contains(&error.number()) => Ok(()),
                other => other,
            },
            (_, Some("EXECUTE")) => {
                let call: String = text[first.span.range().end..].replace(" -\n", " ");
                statement(engine, &format!("BEGIN {};\nEND;", call.trim_end_matches(';')))
            }
            (_, Some("EXIT" | "QUIT")) => break,
            (
                _,
                Some("REMARK" | "PROMPT" | "SET" | "SHOW" | "SPOOL" | "COLUMN" | "CLEAR" | "DESCRIBE" | "WHENEVER"),
            ) => Ok(()),
            (_, name) => {
                Err(Error::unsupported(format_args!("the command {} in run_script", name.unwrap_or(&first.key))))
            }
        };
        result.map_err(|mut error: Error| {
            error.push_line(format!(
                "at line {} of the script",
                script[..piece.span.range().start].matches('\n').count() + 1
            ));
            error
        })?;
    }
    engine.commit()
}

fn statement(engine: &mut Engine, text: &str) -> Result<()> {
    let statement: Statement = engine.prepare(text, &[])?;
    if let Some(name) = statement.bind_names().first() {
        return Err(Error::new(1008, format!("a script has no value for :{name}")));
    }
    if statement.kind() == StatementKind::Query {
        return engine.select_into(&statement, &[], &mut Vec::new()).map(drop);
    }
    let outcome: Outcome = engine.execute(&statement, &mut [])?;
    match outcome.compile_errors.first() {
        Some(fault) => Err(Error::new(24344, format!("line {}, column {}: {}", fault.line, fault.column, fault.text))),
        None => Ok(()),
    }
}
