//! Writes the Rust that replaces a host file. Every line keeps its number, so rustc's messages lead to the source.

use endexec_lang::diagnostic::Span;

use super::{Site, Unit};
use crate::exec::{Action, SqlKind};
use crate::program::{Handlers, Operand, Operation, Program, Role, Statement};

pub fn emit(program: &Program, unit: &Unit) -> Vec<u8> {
    let mut out: String = String::with_capacity(unit.file.bytes().len() * 2);
    let mut copied: u32 = 0;
    for Site { span, statement, is_condition } in &unit.sites {
        out.push_str(&unit.file.text(Span { start: copied, end: span.start }));
        if let Some(statement) = statement.map(|index: usize| &program.statements[index]) {
            let call: String = call(program, statement, *is_condition);
            out.push_str(&handled(&call, statement, *is_condition));
        }
        out.extend(unit.file.text(*span).matches('\n'));
        copied = span.end;
    }
    out.push_str(&unit.file.text(Span { start: copied, end: unit.file.bytes().len() as u32 }));
    out.into_bytes()
}

/// The runtime's macro, whose value tells how the statement ended.
fn call(program: &Program, statement: &Statement, is_condition: bool) -> String {
    let name = |slot: Option<usize>| slot.map_or("", |slot: usize| &program.slots[slot]);
    let text: &str = statement.text.as_ref().filter(|_| !statement.is_dynamic()).map_or("", |text| text.as_str());
    let session: &str = statement.variables(Role::Context).next().map_or("", |session| &session.code);
    let mut flags: Vec<&str> = statement.flags().collect();
    flags.extend((statement.handlers.not_found.is_none() && !is_condition).then_some("NEEDS_ROW"));
    let mut code: String = format!(
        "::endexec_runtime::statement!({session}, {}, [{}], {:?}, {:?}, {text:?}",
        statement.operation.name(),
        flags.join(", "),
        name(statement.cursor),
        name(statement.prepared),
    );
    let mut operands: Vec<&(Role, Operand)> =
        statement.operands.iter().filter(|(role, _)| *role != Role::Context).collect();
    operands.sort_by_key(|(role, _)| (*role != Role::Bind, *role != Role::Into));
    for (role, operand) in operands {
        code.push_str(&match operand {
            Operand::Variable(variable) => {
                let is_written: bool = match role {
                    Role::Bind => variable.is_mutable && can_write_binds(statement.operation),
                    Role::Cursor => statement.operation != Operation::Fetch && statement.operation != Operation::Close,
                    other => *other == Role::Into,
                };
                format!(", {} {} {}", role.name(), if is_written { "output" } else { "input" }, variable.code)
            }
            Operand::Integer(number) => format!(", {} input {number}_i64", role.name()),
            Operand::Literal(bytes) => format!(", {} input {:?}", role.name(), String::from_utf8_lossy(bytes)),
            Operand::CurrentOf(slot) => format!(", BIND current_of {:?}", name(Some(*slot))),
        });
    }
    code + ")"
}

fn can_write_binds(operation: Operation) -> bool {
    matches!(operation, Operation::Execute) || matches!(operation, Operation::Sql(kind) if kind != SqlKind::Select)
}

/// Adds the `WHENEVER`s. Without one for errors, they return through `?`.
fn handled(call: &str, statement: &Statement, is_condition: bool) -> String {
    let Handlers { not_found, warning, error } = &*statement.handlers;
    let not_found: &Option<Action> =
        if statement.operation.can_find_nothing() && !is_condition { not_found } else { &None };
    let mut checks: String = String::new();
    for (test, action) in [("found_nothing", not_found), ("has_warning", warning), ("has_failed", error)] {
        let code: String = match action {
            None | Some(Action::Continue) => continue,
            Some(Action::Stop) => "::std::process::exit(1)".into(),
            Some(Action::Break) => "break".into(),
            Some(Action::NextTurn) => "continue".into(),
            Some(Action::Goto(label)) => format!("break '{label}"),
            Some(Action::Do(code)) => String::from_utf8_lossy(code).replace(['\r', '\n'], " "),
        };
        checks.push_str(&format!(" if endexec_outcome.{test}() {{ {code}; }};"));
    }
    match (checks.is_empty(), error.is_none()) {
        (true, true) if is_condition => format!("{call}.found()? "),
        (_, returns) if is_condition => {
            let value: &str = if returns { "found()?" } else { "has_found()" };
            format!("::core::convert::identity({{ let endexec_outcome = {call};{checks} endexec_outcome.{value} }}) ")
        }
        (true, true) => format!("{{ {call}.result()?; }}"),
        (true, false) => format!("{{ {call}; }}"),
        (false, true) => format!("{{ let endexec_outcome = {call};{checks} endexec_outcome.result()?; }}"),
        (false, false) => format!("{{ let endexec_outcome = {call};{checks} }}"),
    }
}
