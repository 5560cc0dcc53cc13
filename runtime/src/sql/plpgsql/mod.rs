//! Lowers triggers, and the functions that SQL calls for each row, to PL/pgSQL.
//!
//! An entry point and all that it calls make one set of functions, named by a digest of their text. So a set never
//! changes, and one that exists is up to date. Records become one variable for each field.

mod assignment;
mod call;
mod entry;
mod handlers;
mod routine;
mod row_wise;
mod sql;
mod statement;

use std::collections::HashMap;
use std::sync::Arc;

use endexec_lang::Name;
use endexec_lang::builtins::postgres::{CODE_STEM, UNNAMED_CODE, quote};
use endexec_lang::catalog::digest;
use endexec_lang::error::Error;
use endexec_lang::tree::{Signature, Slot};

pub use entry::{DROP_UNUSED, ServerTrigger, drop_trigger, mark_many_rows, trigger};

/// Until the whole set is written, these stand for SQL%ROWCOUNT and for the statements that pass it on and clear it.
const ROW_COUNT: &str = "\0<count>";
const SHARE_ROW_COUNT: &str = "\0<share>";
const CLEAR_ROW_COUNT: &str = "\0<clear>";

/// Otherwise the server would compute what depends only on variables when it plans, though no row may reach it.
const GENERIC_PLANS: &str = " SET plan_cache_mode = force_generic_plan";

/// What calls a set of functions.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Caller {
    Query,
    Change,
    Trigger,
}

/// What expressions need to know of the routine that they stand in.
pub(super) struct Scope {
    caller: Caller,
    names: HashMap<Slot, String>,
    /// The routines of the set. Those that are not written yet are at the end.
    members: Vec<Arc<Signature>>,
    /// The prefix of the variables that hold the exception being handled.
    handling: Option<String>,
    /// For each cursor, its locked tables with the place of their locators in its row.
    locators: HashMap<Slot, Vec<(Name, usize)>>,
    /// The columns that UPDATING asks about.
    watched: Vec<Name>,
    in_trigger_body: bool,
    uses_tables: bool,
    can_find_nothing: bool,
    handles: bool,
}

impl Scope {
    fn new(caller: Caller) -> Scope {
        Scope {
            caller,
            names: HashMap::new(),
            members: Vec::new(),
            handling: None,
            locators: HashMap::new(),
            watched: Vec::new(),
            in_trigger_body: false,
            uses_tables: false,
            can_find_nothing: false,
            handles: false,
        }
    }

    /// SQL%ROWCOUNT is a variable, or a setting if one function of the set can read what another has counted.
    fn settle_row_count<const N: usize>(&self, texts: [String; N]) -> [String; N] {
        let is_shared: bool = !self.members.is_empty() && texts.iter().any(|text: &String| text.contains(ROW_COUNT));
        let set = |to: &str| {
            if is_shared { format!(" PERFORM set_config('endexec.rows', {to}, true);") } else { String::new() }
        };
        let count: &str = if is_shared { "nullif(current_setting('endexec.rows'), '')::bigint" } else { "row_count" };
        let (share, clear): (String, String) = (set("row_count::text"), set("''"));
        texts.map(|text| {
            text.replace(ROW_COUNT, count).replace(SHARE_ROW_COUNT, &share).replace(CLEAR_ROW_COUNT, &clear)
        })
    }
}

/// The name of a function of the set.
fn member(suffix: impl std::fmt::Display) -> String {
    format!("{UNNAMED_CODE}{suffix}")
}

/// Gives a set its names, and also returns what they all start with.
fn seal(script: &str, schema: &str) -> (String, String) {
    let stem: String = format!("{CODE_STEM}{}_", digest(script));
    (script.replace(UNNAMED_CODE, &format!("{schema}.{stem}")), stem)
}

/// `comment` says which of Oracle's routines it is.
fn function(comment: &str, heading: &str, options: &str, body: &str) -> String {
    let tag: String = (0..)
        .map(|count: usize| format!("$body{}$", "_".repeat(count)))
        .find(|tag| !body.contains(tag))
        .unwrap_or_default();
    let comment: String = comment.replace(char::is_control, " ");
    format!("-- {comment}\nCREATE OR REPLACE FUNCTION {heading} LANGUAGE plpgsql{options} AS {tag}\n{body}{tag};\n")
}

/// The statement that raises an error.
fn raise(error: &Error) -> String {
    format!("RAISE EXCEPTION USING MESSAGE = {};", quote(&error.to_string()))
}

fn refusal(what: impl std::fmt::Display) -> Error {
    Error::unsupported(format_args!("{what} in code that runs inside PostgreSQL"))
}
