//! The routines of the supplied packages that have no body in PL/SQL.

mod dictionary;
mod dynamic_sql;
mod files;
mod lobs;
mod output;
mod standard;
mod utility;

use endexec_lang::Name;
use endexec_lang::error::Result;
use endexec_lang::value::Value;

use super::Engine;

/// Takes the parameters, and leaves the values of those that are OUT in their places.
pub(super) type Native = fn(&mut Engine, &mut [Value]) -> Result<Value>;

#[derive(Default)]
pub(super) struct State {
    output: output::Output,
    cursors: dynamic_sql::Cursors,
    files: files::Files,
    locators: lobs::Locators,
    random: Option<fastrand::Rng>,
}

/// `name` is `PACKAGE.ROUTINE`.
pub(super) fn native(name: &Name) -> Option<Native> {
    match name.split_once('.')? {
        ("DBMS_OUTPUT", routine) => output::native(routine),
        ("DBMS_STANDARD", routine) => standard::native(routine),
        ("DBMS_SQL", routine) => dynamic_sql::native(routine),
        ("SYS$DICTIONARY", routine) => dictionary::native(routine),
        ("UTL_FILE", routine) => files::native(routine),
        ("DBMS_LOB", "REQUIRE_TEMPORARY") => Some(lobs::require_temporary),
        _ => utility::native(name),
    }
}

/// The text of a parameter. That of NULL is empty.
fn text(value: &Value) -> &str {
    value.as_text().unwrap_or_default()
}

fn whole(value: &Value) -> Option<i64> {
    value.as_number()?.round_to_i64()
}

/// The result of a procedure.
fn done(_: ()) -> Value {
    Value::Null
}
