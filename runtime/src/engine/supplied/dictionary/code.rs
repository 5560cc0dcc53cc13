//! The views of stored code. Whether a unit is valid is found out by compiling it.

use std::sync::Arc;

use endexec_lang::catalog::{Object, StoredUnit};
use endexec_lang::check::Checked;
use endexec_lang::diagnostic::Diagnostic;
use endexec_lang::error::Result;
use endexec_lang::syntax::{Numbering, parse_statement};
use endexec_lang::value::Value;

use super::tables::all_indexes;
use super::{either, row};
use crate::engine::Engine;

/// The errors of a unit, with the text that they refer to.
fn faults(engine: &mut Engine, unit: &Arc<StoredUnit>) -> Result<(Vec<Diagnostic>, String)> {
    let text: String = format!("CREATE OR REPLACE {}", unit.source);
    let checked: Checked =
        engine.checker.check(&mut engine.connection.database, &text, &parse_statement(&text, Numbering::ByName), &[]);
    checked.failure.map_or(Ok((checked.diagnostics.into_iter().filter(Diagnostic::is_error).collect(), text)), Err)
}

pub(super) fn objects(engine: &mut Engine, owner: &str, object: &Object) -> Result<Vec<Value>> {
    let (valid, temporary): (bool, bool) = match object {
        Object::Unit(unit) => (faults(engine, unit)?.0.is_empty(), false),
        Object::View(view) => (engine.prepare(&format!("SELECT * FROM \"{}\"", view.name), &[]).is_ok(), false),
        other => (true, matches!(other, Object::Table(table) if table.temporary.is_some())),
    };
    let temporary: &str = either(temporary, "Y", "N");
    let mut rows: Vec<Value> =
        vec![row![owner, object.name(), object.kind().name(), either(valid, "VALID", "INVALID"), temporary]];
    if let Object::Table(table) = object {
        rows.extend(all_indexes(table).iter().map(|index| row![owner, &index.name, "INDEX", "VALID", temporary]));
    }
    Ok(rows)
}

pub(super) fn source(_: &mut Engine, owner: &str, object: &Object) -> Result<Vec<Value>> {
    let Object::Unit(unit) = object else { return Ok(Vec::new()) };
    let lines = unit.source.split_inclusive('\n').enumerate();
    Ok(lines.map(|(at, line)| row![owner, &unit.name, unit.kind.name(), at + 1, line]).collect())
}

pub(super) fn errors(engine: &mut Engine, owner: &str, object: &Object) -> Result<Vec<Value>> {
    let Object::Unit(unit) = object else { return Ok(Vec::new()) };
    let (errors, text): (Vec<Diagnostic>, String) = faults(engine, unit)?;
    let described = |(at, error): (usize, &Diagnostic)| {
        let (line, column): (usize, usize) = error.position(&text);
        let column: usize = if line == 1 { column.saturating_sub(text.len() - unit.source.len()) } else { column };
        let number: i64 = error.code.id.strip_prefix("PLS-").and_then(|digits: &str| digits.parse().ok()).unwrap_or(0);
        row![owner, &unit.name, unit.kind.name(), at + 1, line, column, error.listing(), "ERROR", number]
    };
    Ok(errors.iter().enumerate().map(described).collect())
}

pub(super) fn triggers(_: &mut Engine, owner: &str, object: &Object) -> Result<Vec<Value>> {
    let Object::Unit(unit) = object else { return Ok(Vec::new()) };
    let Some((firing, _)) = unit.trigger_heading() else { return Ok(Vec::new()) };
    let kind: String =
        format!("{} {}", either(firing.before, "BEFORE", "AFTER"), either(firing.each_row, "EACH ROW", "STATEMENT"));
    let kind: &str = if firing.instead { "INSTEAD OF" } else { &kind };
    let events = [(firing.insert, "INSERT"), (firing.update, "UPDATE"), (firing.delete, "DELETE")];
    let events: Vec<&str> = events.into_iter().filter_map(|(fires, name)| fires.then_some(name)).collect();
    Ok(vec![row![
        owner,
        &unit.name,
        kind,
        events.join(" OR "),
        owner,
        unit.table.as_ref(),
        either(unit.enabled, "ENABLED", "DISABLED")
    ]])
}
