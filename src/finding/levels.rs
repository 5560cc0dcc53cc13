//! Lint levels, and the comments that silence a warning where it stands.

use std::collections::BTreeMap;

use endexec_lang::diagnostic::{Code, Severity};
use rustc_hash::FxHashMap;

use super::{Finding, codes};
use crate::failure::Failure;
use crate::source::SourceFile;

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Level {
    Allow,
    Warn,
    Deny,
}

#[derive(Clone, Default)]
pub struct Levels(BTreeMap<&'static str, Level>);

impl Levels {
    pub fn set(&mut self, name: &str, level: Level) -> Result<(), Failure> {
        let lints: Vec<&'static str> =
            codes::all().into_iter().filter(|code: &&Code| codes::is_lint(code)).map(|code: &Code| code.id).collect();
        let Some(id) = lints.iter().find(|id: &&&str| **id == name.replace('_', "-")) else {
            return Err(Failure::new(format!("there is no lint `{name}`; the lints are {}", lints.join(", "))));
        };
        self.0.insert(id, level);
        Ok(())
    }

    /// Drops the warnings that are allowed, here or by a comment, and makes errors of those that are denied.
    pub fn apply(&self, findings: &mut Vec<Finding>) {
        let mut allowed_in_file: FxHashMap<(*const SourceFile, &str), bool> = FxHashMap::default();
        findings.retain_mut(|finding: &mut Finding| {
            if finding.is_error() {
                return true;
            }
            let (file, id): (&SourceFile, &str) = (&finding.place.file, finding.code.id);
            let level: Level = self.0.get(id).copied().unwrap_or(Level::Warn);
            if level == Level::Allow
                || *allowed_in_file.entry((file, id)).or_insert_with(|| allows(file.bytes(), b"allow-file(", id))
                || is_silenced(finding)
            {
                return false;
            }
            if level == Level::Deny {
                finding.severity = Severity::Error;
            }
            true
        });
    }
}

/// A comment counts on the line of the finding, on the first or last line of its statement, or alone on the line
/// above the finding or the statement.
fn is_silenced(finding: &Finding) -> bool {
    let file: &SourceFile = &finding.place.file;
    let text = |line: usize| &file.bytes()[file.line_range(line)];
    let on = |line: usize| allows(text(line), b"allow(", finding.code.id);
    let is_comment = |line: usize| [b"/*", b"//", b"--"].iter().any(|mark| text(line).trim_ascii().starts_with(*mark));
    let on_or_above = |line: usize| on(line) || is_comment(line - 1) && on(line - 1);
    on_or_above(finding.place.line())
        || finding.statement.is_some_and(|span| on_or_above(file.line_of(span.start)) || on(file.line_of(span.end)))
}

/// Whether `text` holds `endexec: <opening>a, b)` with `id` in the list.
fn allows(text: &[u8], opening: &[u8], id: &str) -> bool {
    const MARK: &[u8] = b"endexec:";
    memchr::memmem::find_iter(text, MARK).any(|at: usize| {
        text[at + MARK.len()..].trim_ascii_start().strip_prefix(opening).is_some_and(|rest: &[u8]| {
            let list: &[u8] = &rest[..memchr::memchr2(b')', b'\n', rest).unwrap_or(rest.len())];
            list.split(|byte: &u8| *byte == b',').any(|name: &[u8]| name.trim_ascii() == id.as_bytes())
        })
    })
}
