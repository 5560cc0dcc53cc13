//! Findings about source text, as data. Rendering them is the caller's job.

pub mod codes;

use std::borrow::Cow;
use std::ops::Range;

use crate::error::Error;

/// A range of bytes in the text that was parsed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(range: Range<usize>) -> Span {
        Span { start: range.start as u32, end: range.end as u32 }
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end.max(self.start) }
    }

    pub fn contains(self, inner: Span) -> bool {
        self.start <= inner.start && inner.end <= self.end
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Note,
    Warning,
    Error,
}

/// One kind of finding. Declared with [`codes!`](crate::codes).
#[derive(Debug, PartialEq, Eq)]
pub struct Code {
    /// Oracle's number, as `PLS-00201`, or the name of a warning, as `null-comparison`.
    pub id: &'static str,
    /// The numbers that Oracle has for particular cases of it.
    pub cases: &'static [u32],
    /// What the finding means and how to mend it, in Markdown.
    pub explanation: &'static str,
}

impl Code {
    /// The id of one of its cases, or else its own.
    pub fn id_of(&self, case: Option<u32>) -> Cow<'static, str> {
        match case.filter(|case: &u32| self.cases.contains(case)) {
            Some(case) => format!("{}{case:05}", self.id.trim_end_matches(char::is_numeric)).into(),
            None => self.id.into(),
        }
    }

    pub fn ids(&self) -> impl Iterator<Item = Cow<'static, str>> {
        std::iter::once(None).chain(self.cases.iter().copied().map(Some)).map(|case: Option<u32>| self.id_of(case))
    }
}

/// Declares documented codes, and `ALL`, the list of them.
#[macro_export]
macro_rules! codes {
    ($($(#[doc = $doc:literal])+ $name:ident = $id:literal $(, $case:literal)*;)+) => {
        $(
            $(#[doc = $doc])+
            pub static $name: $crate::diagnostic::Code =
                $crate::diagnostic::Code { id: $id, cases: &[$($case),*], explanation: concat!($($doc, "\n"),+) };
        )+
        pub static ALL: &[&$crate::diagnostic::Code] = &[$(&$name),+];
    };
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: &'static Code,
    pub severity: Severity,
    pub span: Span,
    pub message: String,
    /// Other places in the same text that explain the finding.
    pub labels: Vec<(Span, String)>,
    pub help: Option<String>,
    /// Oracle's number, with the prefix of the code, where that is more particular than the code's.
    pub number: Option<u32>,
}

impl Diagnostic {
    pub fn error(code: &'static Code, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            code,
            severity: Severity::Error,
            span,
            message: message.into(),
            labels: Vec::new(),
            help: None,
            number: None,
        }
    }

    pub fn warning(code: &'static Code, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic { severity: Severity::Warning, ..Diagnostic::error(code, span, message) }
    }

    /// Refuses, by name, something that endexec cannot do exactly.
    pub fn unsupported(span: Span, what: impl std::fmt::Display) -> Diagnostic {
        Diagnostic::error(&codes::UNSUPPORTED, span, format!("endexec does not support {what}"))
    }

    pub fn label(mut self, span: Span, text: impl Into<String>) -> Diagnostic {
        self.labels.push((span, text.into()));
        self
    }

    pub fn help(mut self, text: impl Into<String>) -> Diagnostic {
        self.help = Some(text.into());
        self
    }

    /// Adds "did you mean" if one of `candidates` is spelt nearly as `wrong` is.
    pub fn suggest<S: AsRef<str>>(self, wrong: &str, candidates: impl IntoIterator<Item = S>) -> Diagnostic {
        let limit: usize = wrong.len().div_ceil(3);
        let nearest: Option<(usize, String)> = candidates
            .into_iter()
            .filter(|name: &S| name.as_ref() != wrong && name.as_ref().len().abs_diff(wrong.len()) <= limit)
            .map(|name: S| (strsim::osa_distance(wrong, name.as_ref()), name.as_ref().to_owned()))
            .filter(|(distance, _)| *distance <= limit && *distance < wrong.len())
            .min();
        match nearest {
            Some((_, name)) => self.help(format!("did you mean `{name}`?")),
            None => self,
        }
    }

    /// The same finding in a text that starts `offset` bytes earlier.
    pub fn shifted(mut self, offset: u32) -> Diagnostic {
        let shift = |span: &mut Span| *span = Span { start: span.start + offset, end: span.end + offset };
        shift(&mut self.span);
        self.labels.iter_mut().for_each(|(span, _)| shift(span));
        self
    }

    /// Adds a label at a declaration, if that is in the same text.
    pub fn declared_at(mut self, span: Option<Span>) -> Diagnostic {
        self.labels.extend(span.map(|span: Span| (span, "declared here".to_owned())));
        self
    }

    pub fn numbered(mut self, number: u32) -> Diagnostic {
        self.number = Some(number);
        self
    }

    /// The line and column in `text` at which the finding starts.
    pub fn position(&self, text: &str) -> (usize, usize) {
        let before: &str = text.get(..self.span.start as usize).unwrap_or("");
        (before.matches('\n').count() + 1, before.chars().rev().take_while(|c: &char| *c != '\n').count() + 1)
    }

    /// The finding as it is listed for a block or a stored unit.
    pub fn listing(&self) -> String {
        let help: String = self.help.as_ref().map_or_else(String::new, |help: &String| format!("; {help}"));
        match (self.code.id.starts_with("ORA-"), self.number) {
            (true, Some(number)) => format!("PL/SQL: ORA-{number:05}: {}{help}", self.message),
            (true, None) => format!("PL/SQL: {}: {}{help}", self.code.id, self.message),
            (false, case) => format!("{}: {}{help}", self.code.id_of(case), self.message),
        }
    }

    /// The error of running the faulty statement. `block` is its text, if it is PL/SQL.
    pub fn to_error(&self, block: Option<&str>) -> Error {
        let own: Option<u32> = self.code.id.strip_prefix("ORA-").and_then(|digits: &str| digits.parse().ok());
        let error: Error = match (block, own.map(|own: u32| self.number.unwrap_or(own))) {
            (Some(text), _) if self.code != &codes::UNSUPPORTED => {
                let (line, column): (usize, usize) = self.position(text);
                let mut error: Error = Error::new(6550, format!("line {line}, column {column}:"));
                error.push_line(self.listing());
                error
            }
            (_, Some(number)) => {
                Error::new(number, self.help.iter().fold(self.message.clone(), |text, help| format!("{text}; {help}")))
            }
            (_, None) => Error::new(if self.code == &codes::INVALID_UNIT { 6575 } else { 6553 }, self.listing()),
        };
        error.at(self.span.start)
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}
