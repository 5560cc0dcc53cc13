//! `endexec explain`, which also writes the reference page.

use std::borrow::Cow;

use endexec_lang::diagnostic::Code;

use super::terminal;
use crate::failure::Failure;
use crate::finding::codes;

#[derive(clap::Args)]
pub struct Arguments {
    /// A code such as PLS-00201 or short-buffer; with none, all are listed in Markdown
    code: Option<String>,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let Some(wanted) = &arguments.code else { return terminal::print(page()) };
    let entry = |code: &Code| {
        code.ids()
            .find(|id: &Cow<str>| normal(id) == normal(wanted))
            .map(|id| format!("{id}\n\n{}\n", explanation(code)))
    };
    let found: String = codes::all().into_iter().filter_map(entry).collect();
    if found.is_empty() {
        return Err(Failure::new(format!("no check reports `{wanted}`; `endexec explain` lists the codes")));
    }
    terminal::print(found)
}

/// `PCC-S-02201`, `pcc-2201` and `PCC-02201` are one code.
fn normal(id: &str) -> String {
    let parts =
        id.split(['-', '_']).filter(|part: &&str| part.len() > 1 || part.starts_with(|c: char| c.is_ascii_digit()));
    parts.map(|part: &str| part.trim_start_matches('0').to_ascii_lowercase()).collect()
}

pub fn explanation(code: &Code) -> String {
    code.explanation.lines().map(str::trim).collect::<Vec<&str>>().join("\n")
}

fn page() -> String {
    let table = |is_lint: bool| -> String {
        let row = |code: &Code| {
            let cases: String = code.cases.iter().map(|case: &u32| format!(", {case:05}")).collect();
            format!("| `{}`{cases} | {} |\n", code.id, explanation(code).replace('\n', " ").replace('|', "\\|"))
        };
        codes::all().into_iter().filter(|code: &&Code| codes::is_lint(code) == is_lint).map(row).collect()
    };
    format!(
        "# Diagnostics\n\n`endexec explain CODE` prints one entry, and `endexec explain` prints this page.\n\n\
         ## Warnings\n\nEach has a level and can be silenced; see [Checking](checking.md).\n\n| Name | Meaning |\n|---|---|\n{}\n\
         ## Errors\n\n| Code | Meaning |\n|---|---|\n{}",
        table(true),
        table(false)
    )
}
