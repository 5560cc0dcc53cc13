//! Every option, with its values and its effect.

use std::path::PathBuf;

use super::{CharMap, Options, SqlCheck};

pub struct Entry {
    pub name: &'static str,
    /// The values that it takes, the default first. Empty if it takes free text.
    pub values: &'static [&'static str],
    /// Whether `EXEC ORACLE OPTION` may set it.
    pub inline: bool,
    pub summary: &'static str,
    effect: Effect,
}

enum Effect {
    Flag(fn(&mut Options, bool)),
    /// Gets one of the entry's values.
    Choice(fn(&mut Options, &str)),
    Text(fn(&mut Options, &str)),
    /// Would change results, so anything but the default is refused.
    Refused,
    /// Has no effect, which a user who sets it should know.
    Warned,
}

pub enum OptionError {
    Unknown(String),
    BadValue(String),
}

const NO_YES: &[&str] = &["no", "yes"];
const YES_NO: &[&str] = &["yes", "no"];

const fn entry(name: &'static str, values: &'static [&'static str], summary: &'static str, effect: Effect) -> Entry {
    Entry { name, values, inline: false, summary, effect }
}

const fn inline(name: &'static str, values: &'static [&'static str], summary: &'static str, effect: Effect) -> Entry {
    Entry { name, values, inline: true, summary, effect }
}

use Effect::{Choice, Flag, Refused, Text, Warned};

#[rustfmt::skip]
pub static OPTIONS: &[Entry] = &[
    entry("auto_connect", NO_YES, "connect as the operating system's user at the first statement", Flag(|o, on| o.behaviour.auto_connect = on)),
    inline("char_map", &["charz", "varchar2", "charf", "string"], "how char arrays are read and filled", Choice(char_map)),
    entry("close_on_commit", NO_YES, "close every cursor at COMMIT and ROLLBACK", Flag(|o, on| o.behaviour.close_on_commit = on)),
    entry("code", &["kr_c", "ansi_c", "cpp"], "the host language", Choice(|o, code| o.cpp = code == "cpp")),
    entry("config", &[], "a file of options, one a line", Text(|_, _| ())),
    entry("cpp_suffix", &[], "the output's extension under code=cpp", Text(|o, suffix| o.cpp_suffix = Some(suffix.into()))),
    entry("db2_array", NO_YES, "DB2's array syntax; refused", Refused),
    entry("dbms", &["native", "v6", "v6_char", "v7", "v8"], "under v6, CHAR means VARCHAR2 and NULL needs no indicator", Choice(dbms)),
    entry("def_sqlcode", NO_YES, "define SQLCODE as sqlca.sqlcode", Flag(|o, on| o.def_sqlcode = on)),
    inline("define", &[], "a name for #ifdef and EXEC ORACLE IFDEF", Text(|o, names| o.defines.extend(list(names).map(String::from)))),
    entry("depfile", &[], "write the files that were read here, as a make rule", Text(|o, path| o.depfile = Some(path.into()))),
    entry("dynamic", &["oracle", "ansi", "iso"], "accepted; ANSI descriptors are refused where they stand", Choice(|_, _| ())),
    entry("header", &[], "precompiled headers; refused", Refused),
    entry("implicit_svpt", NO_YES, "a savepoint before buffered inserts; no effect", Warned),
    entry("iname", &[], "the input file; .pc is added if it has no extension", Text(|o, path| o.iname = Some(path.into()))),
    inline("include", &[], "a folder of headers, or (a,b) to replace the list", Text(|o, paths| folders(&mut o.include, paths))),
    entry("inline_headers", NO_YES, "copy endexec's headers into the output; yes when run as proc", Flag(|o, on| o.inline_headers = on)),
    entry("intype", &[], "object type files; no effect", Warned),
    entry("lines", YES_NO, "write #line marks", Flag(|o, on| o.omit_lines = !on)),
    entry("max_row_insert", &[], "rows to buffer; no effect, as each INSERT runs at once", Warned),
    entry("mode", &["oracle", "ansi", "iso"], "ansi sets SQLCODE and SQLSTATE, and close_on_commit", Choice(mode)),
    entry("native_types", NO_YES, "bind float and double as BINARY_FLOAT and BINARY_DOUBLE; no effect", Warned),
    entry("nls_char", &[], "variables in the national character set; no effect", Warned),
    entry("nls_local", NO_YES, "multibyte handling in the precompiler; no effect", Warned),
    entry("oname", &[], "the output file; by default the input with .c", Text(|o, path| o.oname = Some(path.into()))),
    inline("oraca", NO_YES, "fill the ORACA", Flag(|o, on| o.oraca = on)),
    entry("parse", &["full", "partial", "none"], "under none, #if hides no declaration", Choice(|o, parse| o.ignore_conditionals = parse == "none")),
    entry("schema", &[], "a DDL script, or a folder of them, to check against", Text(|o, paths| folders(&mut o.schema, paths))),
    inline("select_error", YES_NO, "fail a SELECT INTO that finds too many rows", Flag(|o, on| o.behaviour.first_rows = !on)),
    inline("sqlcheck", &["syntax", "semantics", "full", "limited", "none"], "how far statements are checked", Choice(sqlcheck)),
    entry("sys_include", &[], "as include, searched first; system folders are skipped", Text(|o, paths| folders(&mut o.sys_include, paths))),
    entry("threads", NO_YES, "accepted; contexts always work", Flag(|_, _| ())),
    entry("trim_password", NO_YES, "no effect; trailing blanks are always dropped", Warned),
    entry("type_code", &["oracle", "ansi", "iso"], "accepted; it concerns ANSI descriptors", Choice(|_, _| ())),
    entry("unsafe_null", NO_YES, "fetch NULL without an indicator and without ORA-01405", Flag(|o, on| o.behaviour.unsafe_null = on)),
    entry("userid", &[], "user/password[@alias] of the database to check against", Text(|o, login| o.userid = Some(login.into()))),
    entry("utf16_charset", &[], "the form of UTF-16 variables; no effect", Warned),
    entry("varchar", NO_YES, "take structs of len and arr as VARCHAR", Flag(|o, on| o.implicit_varchar = on)),
];

/// Options that tune Oracle's client or its listing, and change no result.
#[rustfmt::skip]
const HARMLESS: &[&str] = &[
    "cincr", "cmax", "cmin", "cnowait", "common_parser", "comp_charset", "cpool", "ctimeout", "duration", "errors",
    "errtype", "events", "fips", "hold_cursor", "host", "ireclen", "lname", "lreclen", "ltype", "maxliteral",
    "maxopencursors", "memforprefetch", "objects", "oreclen", "outline", "outlnprefix", "pagelen", "plan_baseline",
    "plan_enabled", "plan_fixed", "plan_prefix", "plan_run", "prefetch", "release_cursor", "runoutline", "stmt_cache",
    "version", "xref", "areasize", "rebind",
];

fn char_map(options: &mut Options, value: &str) {
    options.char_map = match value {
        "varchar2" => CharMap::Varchar2,
        "charf" => CharMap::Charf,
        "string" => CharMap::String,
        _ => CharMap::Charz,
    };
}

fn dbms(options: &mut Options, value: &str) {
    options.behaviour.char_is_varchar = value == "v6";
    options.behaviour.unsafe_null |= value == "v6";
    if value == "v6_char" {
        options.char_map = CharMap::Varchar2;
    }
}

fn mode(options: &mut Options, value: &str) {
    options.behaviour.ansi = value != "oracle";
    options.behaviour.close_on_commit = options.behaviour.ansi;
}

fn sqlcheck(options: &mut Options, value: &str) {
    options.sqlcheck = Some(match value {
        "semantics" | "full" => SqlCheck::Semantics,
        "none" => SqlCheck::None,
        _ => SqlCheck::Syntax,
    });
}

/// The items of `(a,b)`, or the one value.
fn list(value: &str) -> impl Iterator<Item = &str> {
    let inner: Option<&str> = value.strip_prefix('(').and_then(|rest: &str| rest.strip_suffix(')'));
    inner
        .unwrap_or(value)
        .split(move |c: char| c == ',' && inner.is_some())
        .map(|item: &str| item.trim().trim_matches('"'))
        .filter(|item: &&str| !item.is_empty())
}

fn folders(paths: &mut Vec<PathBuf>, value: &str) {
    if value.starts_with('(') {
        paths.clear();
    }
    paths.extend(list(value).map(|path: &str| PathBuf::from(super::levels::expand_variables(path))));
}

/// The one candidate that `text` spells out or begins.
fn complete(text: &str, candidates: impl Iterator<Item = &'static str> + Clone) -> Option<&'static str> {
    let mut begun = candidates.clone().filter(|candidate: &&str| candidate.starts_with(text));
    let only: Option<&'static str> = begun.next().filter(|_| begun.next().is_none());
    candidates.into_iter().find(|candidate: &&str| *candidate == text).or(only)
}

/// The full name of an option that may be cut short and in any letter case.
pub fn full_name(name: &str) -> Option<&'static str> {
    complete(&name.to_ascii_lowercase(), OPTIONS.iter().map(|entry: &Entry| entry.name).chain(HARMLESS.iter().copied()))
}

impl Options {
    /// Sets one option. `inline` says that it comes from `EXEC ORACLE OPTION`.
    pub fn set(&mut self, name: &str, value: &str, inline: bool) -> Result<(), OptionError> {
        let Some(name) = full_name(name) else {
            return Err(OptionError::Unknown(format!("`{name}` is not an option, or begins more than one")));
        };
        let Some(entry) = OPTIONS.iter().find(|entry: &&Entry| entry.name == name) else { return Ok(()) };
        if inline && !entry.inline {
            return Err(OptionError::Unknown(format!(
                "`{name}` cannot be set within a file; give it on the command line"
            )));
        }
        let value: &str = if entry.values.is_empty() { value } else { entry.choose(value)? };
        let is_default: bool = matches!(value, "no" | "0" | "");
        match entry.effect {
            Flag(apply) => apply(self, value == "yes"),
            Choice(apply) | Text(apply) => apply(self, value),
            Refused | Warned if is_default => {}
            Refused => return Err(OptionError::BadValue(format!("endexec does not support `{name}={value}`"))),
            Warned => self.warnings.push(format!("`{name}={value}` has no effect in endexec")),
        }
        Ok(())
    }
}

impl Entry {
    fn choose(&self, value: &str) -> Result<&'static str, OptionError> {
        let lower: String = value.to_ascii_lowercase();
        let spelt: &str = match lower.as_str() {
            "true" | "1" | "on" => "yes",
            "false" | "0" | "off" => "no",
            other => other,
        };
        complete(spelt, self.values.iter().copied()).ok_or_else(|| {
            OptionError::BadValue(format!("`{}` takes {}, not `{value}`", self.name, self.values.join(", ")))
        })
    }
}
