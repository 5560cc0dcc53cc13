//! SQLCODE, SQLERRM, RAISE_APPLICATION_ERROR, and what a trigger can ask about its statement.

use endexec_lang::error::{Error, Result, meaning};
use endexec_lang::value::Value;

use super::{Native, text, whole};
use crate::engine::Engine;
use crate::engine::plsql::Caught;
use crate::sql::plan::Event;

const NO_ERROR: &str = "ORA-0000: no error";
const DECLARED: &str = "User-Defined Exception";
const MAX_MESSAGE: usize = 2048;

pub(super) fn native(name: &str) -> Option<Native> {
    Some(match name {
        "SQLCODE" => |engine, _| Ok(engine.machine.caught().map_or(0, code).into()),
        "SQLERRM" => |engine, arguments| {
            Ok(Value::text(match (arguments.first(), engine.machine.caught()) {
                (Some(asked), Some(caught)) if whole(asked) == Some(code(caught)) => message(caught),
                (Some(asked), _) => whole(asked).map(message_of).unwrap_or_default(),
                (None, caught) => caught.map_or(NO_ERROR.into(), message),
            }))
        },
        "RAISE_APPLICATION_ERROR" => raise_application_error,
        "INSERTING" => |engine, _| Ok((engine.data.event == Some(Event::Insert)).into()),
        "DELETING" => |engine, _| Ok((engine.data.event == Some(Event::Delete)).into()),
        "UPDATING" => |engine, arguments| {
            let Some(Event::Update(columns)) = &engine.data.event else { return Ok(false.into()) };
            Ok(arguments
                .first()
                .is_none_or(|name| columns.iter().any(|set| set.eq_ignore_ascii_case(text(name))))
                .into())
        },
        _ => return None,
    })
}

fn code(caught: &Caught) -> i64 {
    match caught.error.number() {
        _ if caught.is_declared() => 1,
        1403 => 100,
        number => -i64::from(number),
    }
}

/// The error and its causes, without the lines that say where it arose or what the server said.
pub(super) fn causes(error: &Error) -> String {
    let told = error.trace().iter().filter(|line| !line.starts_with("ORA-06512") && !line.starts_with("PostgreSQL"));
    told.fold(error.headline(), |text: String, line: &String| text + "\n" + line)
}

fn message(caught: &Caught) -> String {
    if caught.is_declared() { DECLARED.into() } else { causes(&caught.error) }
}

fn message_of(code: i64) -> String {
    match code {
        0 => NO_ERROR.into(),
        1 => DECLARED.into(),
        100 => message_of(-1403),
        ..0 => format!("ORA-{:05}: {}", -code, meaning(u32::try_from(-code).unwrap_or(0))),
        _ => format!("-{code}: this is not the number of an error"),
    }
}

fn raise_application_error(engine: &mut Engine, arguments: &mut [Value]) -> Result<Value> {
    let Some(number @ -20999..=-20000) = whole(&arguments[0]) else {
        return Err(Error::new(21000, "an application's error must have a number from -20999 to -20000"));
    };
    let message: &str = text(&arguments[1]);
    let mut error: Error = Error::new(-number as u32, &message[..message.floor_char_boundary(MAX_MESSAGE)]);
    if let Some(caught) = engine.machine.caught().filter(|_| arguments[2] == true.into()) {
        causes(&caught.error).lines().for_each(|line: &str| error.push_line(line));
    }
    Err(error)
}
