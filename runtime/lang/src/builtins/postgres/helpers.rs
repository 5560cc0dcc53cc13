//! The functions that are created in the server for what plain SQL cannot say.

use super::{Form, PgArg, PgCall, round38, template, type_name};
use crate::builtins::signature::Overload;
use crate::builtins::{Builtin, all};
use crate::context::Context;

/// What the name of every helper starts with. The digit changes whenever one of them changes its meaning.
pub const HELPER_STEM: &str = "endexec1_";

const SOURCES: [&str; 8] = [
    include_str!("sql/basics.sql"),
    include_str!("sql/numeric.sql"),
    include_str!("sql/text.sql"),
    include_str!("sql/regexp.sql"),
    include_str!("sql/calendar.sql"),
    include_str!("sql/number_masks.sql"),
    include_str!("sql/write_date.sql"),
    include_str!("sql/read_date.sql"),
];

/// Statements that create or replace every helper in the schema `prefix`, which ends with its dot.
pub fn helper_script(prefix: &str) -> String {
    let rounding: String = format!(
        "CREATE OR REPLACE FUNCTION @round38(numeric) RETURNS numeric LANGUAGE sql IMMUTABLE AS $$ SELECT {} $$;\n",
        round38("$1")
    );
    let mut script: String = (SOURCES.concat() + &rounding).replace('@', &format!("{prefix}{HELPER_STEM}"));
    for builtin in all() {
        script.extend(builtin.overloads.iter().filter_map(|overload| definition(builtin, overload, prefix)));
    }
    script
}

/// A template that names an argument more than once is a function too, for arguments that cannot be repeated.
fn definition(builtin: &Builtin, overload: &Overload, prefix: &str) -> Option<String> {
    let Form::Template(text) = overload.form else { return None };
    (0..overload.params.len()).find(|&index| template::uses(text, index) > 1)?;
    let arg = |(index, &ty): (usize, &&crate::types::Type)| PgArg {
        sql: format!("${}", index + 1),
        ty: ty.clone(),
        constant: None,
    };
    let args: Vec<PgArg> = overload.params.iter().enumerate().map(arg).collect();
    let types: Vec<&str> = args.iter().map(|arg| type_name(arg.ty.family())).collect();
    let body: String = PgCall { args: &args, context: &Context::default(), helpers: prefix }.fill(text);
    Some(format!(
        "CREATE OR REPLACE FUNCTION {prefix}{}({}) RETURNS {} LANGUAGE sql IMMUTABLE AS $body$ SELECT {body} $body$;\n",
        name(builtin),
        types.join(", "),
        type_name(overload.returns.family()),
    ))
}

fn name(builtin: &Builtin) -> String {
    let word: &str = match builtin.name {
        "+" => "add",
        "-" => "subtract",
        "/" => "divide",
        name => name,
    };
    format!("{HELPER_STEM}call_{}", word.to_ascii_lowercase())
}

/// A call of the function that [`definition`] makes.
pub(super) fn call(builtin: &Builtin, overload: &Overload, text: &str, call: &PgCall) -> String {
    let arg = |index: usize| {
        call.args.get(index).map(|arg| arg.sql.as_str()).or(template::default_of(text, index)).unwrap_or("NULL")
    };
    let args: Vec<&str> = (0..overload.params.len()).map(arg).collect();
    format!("{}{}({})", call.helpers, name(builtin), args.join(", "))
}
