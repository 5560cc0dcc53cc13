//! What the precompiler has to say about its input: diagnostics, placed in the user's files.

pub mod codes;
pub mod human;
pub mod levels;

use std::borrow::Cow;

use endexec_lang::diagnostic::{Code, Diagnostic, Severity, Span};

use crate::source::Place;

#[derive(Clone)]
pub struct Finding {
    pub code: &'static Code,
    /// One of the code's cases.
    pub case: Option<u32>,
    pub severity: Severity,
    pub place: Place,
    pub message: String,
    pub labels: Vec<(Place, String)>,
    pub help: Option<String>,
    /// The whole statement, where the finding is about a part of one.
    pub statement: Option<Span>,
}

impl Finding {
    pub fn error(code: &'static Code, place: Place, message: impl Into<String>) -> Finding {
        let message: String = message.into();
        Finding {
            code,
            case: None,
            severity: Severity::Error,
            place,
            message,
            labels: Vec::new(),
            help: None,
            statement: None,
        }
    }

    pub fn warning(code: &'static Code, place: Place, message: impl Into<String>) -> Finding {
        Finding { severity: Severity::Warning, ..Finding::error(code, place, message) }
    }

    /// Places a diagnostic about some text in the file that the text came from.
    pub fn from_diagnostic(diagnostic: Diagnostic, locate: impl Fn(Span) -> Place) -> Finding {
        Finding {
            case: diagnostic.number,
            severity: diagnostic.severity,
            labels: diagnostic.labels.into_iter().map(|(span, text)| (locate(span), text)).collect(),
            help: diagnostic.help,
            ..Finding::error(diagnostic.code, locate(diagnostic.span), diagnostic.message)
        }
    }

    pub fn label(mut self, place: Place, text: impl Into<String>) -> Finding {
        self.labels.push((place, text.into()));
        self
    }

    pub fn help(mut self, text: impl Into<String>) -> Finding {
        self.help = Some(text.into());
        self
    }

    /// Adds "did you mean" if one of `candidates` is spelt nearly as `wrong` is.
    pub fn suggest<S: AsRef<str>>(mut self, wrong: &str, candidates: impl IntoIterator<Item = S>) -> Finding {
        let suggestion: Option<String> =
            Diagnostic::error(self.code, self.place.span, "").suggest(wrong, candidates).help;
        self.help = suggestion.or(self.help);
        self
    }

    pub fn id(&self) -> Cow<'static, str> {
        self.code.id_of(self.case)
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    pub fn severity_name(&self) -> &'static str {
        match self.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Note => "note",
        }
    }

    /// Whether the source text at the finding may be shown. A password must not reach a build log.
    pub fn may_quote_source(&self) -> bool {
        self.code != &codes::PASSWORD_IN_SOURCE
    }

    /// The message and the help on one line.
    pub fn text(&self) -> String {
        let text: String = match &self.help {
            Some(help) => format!("{}; {help}", self.message),
            None => self.message.clone(),
        };
        text.replace(char::is_control, " ")
    }
}

/// Writes `file:line:column: error[CODE]: text`.
impl std::fmt::Display for Finding {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let place: String = self.place.to_string().replace(char::is_control, " ");
        write!(f, "{place}: {}[{}]: {}", self.severity_name(), self.id(), self.text())
    }
}

/// Puts findings in the order of the text, files in the order met, and drops repeats.
pub fn sort(findings: &mut Vec<Finding>) {
    let mut files: rustc_hash::FxHashMap<std::path::PathBuf, usize> = rustc_hash::FxHashMap::default();
    findings.sort_by_cached_key(|finding: &Finding| {
        let next: usize = files.len();
        (*files.entry(finding.place.file.path().to_owned()).or_insert(next), finding.place.span.start)
    });
    findings.dedup_by(|a: &mut Finding, b: &mut Finding| {
        (a.code, a.place.span, a.place.file.path(), &a.message)
            == (b.code, b.place.span, b.place.file.path(), &b.message)
    });
}
