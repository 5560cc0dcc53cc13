//! Shows findings with their source lines.

use std::borrow::Cow;
use std::io;
use std::ops::Range;
use std::sync::Arc;

use codespan_reporting::diagnostic::{self, Label, LabelStyle};
use codespan_reporting::files::{Error, Files};
use codespan_reporting::term::termcolor::{NoColor, WriteColor};
use codespan_reporting::term::{self, Config, DisplayStyle, Styles, StylesWriter};
use endexec_lang::diagnostic::Severity;

use super::Finding;
use crate::source::{Place, SourceFile};

/// A line longer than this is machine-made, and showing it would bury the message.
const LONGEST_LINE: usize = 2000;

pub fn write(out: &mut dyn WriteColor, findings: &[Finding]) -> io::Result<()> {
    let styles: Styles = Styles::default();
    let mut views: Views = Views::default();
    for finding in findings {
        let severity: diagnostic::Severity = match finding.severity {
            Severity::Error => diagnostic::Severity::Error,
            Severity::Warning => diagnostic::Severity::Warning,
            Severity::Note => diagnostic::Severity::Note,
        };
        let fits = |place: &Place| place.file.line_range(place.line()).len() <= LONGEST_LINE;
        let quoted: bool = finding.may_quote_source() && fits(&finding.place);
        let mut labels: Vec<Label<usize>> = vec![views.label(LabelStyle::Primary, &finding.place)];
        for (place, text) in finding.labels.iter().filter(|(place, _)| fits(place)) {
            labels.push(views.label(LabelStyle::Secondary, place).with_message(text));
        }
        let shown = diagnostic::Diagnostic::new(severity)
            .with_code(finding.id())
            .with_message(printable(&finding.message))
            .with_labels(labels)
            .with_notes_iter(finding.help.iter().map(|help: &String| format!("help: {}", printable(help))));
        let display_style: DisplayStyle = if quoted { DisplayStyle::Rich } else { DisplayStyle::Medium };
        let config: Config = Config { display_style, ..Config::default() };
        term::emit_to_write_style(&mut StylesWriter::new(&mut *out, &styles), &config, &views, &shown).map_err(
            |error: Error| match error {
                Error::Io(error) => error,
                other => io::Error::other(other),
            },
        )?;
        if !quoted {
            writeln!(out)?;
        }
    }
    Ok(())
}

pub fn to_string(findings: &[Finding]) -> String {
    let mut out: NoColor<Vec<u8>> = NoColor::new(Vec::new());
    match write(&mut out, findings) {
        Ok(()) => String::from_utf8_lossy(out.get_ref()).into_owned(),
        Err(_) => findings.iter().map(|finding: &Finding| format!("{finding}\n")).collect(),
    }
}

/// Source text must not drive the terminal. The result is as long as `text`, so that offsets hold.
fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_ascii_control() && !matches!(c, '\n' | '\t'), " ")
}

/// The files that findings have pointed into, as printable text.
#[derive(Default)]
struct Views(Vec<View>);

struct View {
    original: Arc<SourceFile>,
    unicode: Arc<SourceFile>,
    text: String,
}

impl Views {
    fn label(&mut self, style: LabelStyle, place: &Place) -> Label<usize> {
        let known: Option<usize> = self.0.iter().rposition(|view: &View| Arc::ptr_eq(&view.original, &place.file));
        let id: usize = known.unwrap_or_else(|| {
            let unicode: Arc<SourceFile> = place.file.to_unicode();
            let text: String = printable(&String::from_utf8_lossy(unicode.bytes()));
            self.0.push(View { original: Arc::clone(&place.file), unicode, text });
            self.0.len() - 1
        });
        Label::new(style, id, self.0[id].offset(place.span.start)..self.0[id].offset(place.span.end))
    }

    fn view(&self, id: usize) -> Result<&View, Error> {
        self.0.get(id).ok_or(Error::FileMissing)
    }
}

impl View {
    fn offset(&self, original: u32) -> usize {
        let (line, column) = self.original.position(original);
        let range: Range<usize> = self.unicode.line_range(line);
        let within: Option<(usize, char)> = self.text[range.clone()].char_indices().nth(column - 1);
        within.map_or(range.end, |(at, _)| range.start + at)
    }
}

impl<'a> Files<'a> for Views {
    type FileId = usize;
    type Name = Cow<'a, str>;
    type Source = &'a str;

    fn name(&'a self, id: usize) -> Result<Cow<'a, str>, Error> {
        Ok(Cow::Owned(printable(&self.view(id)?.original.path().to_string_lossy())))
    }

    fn source(&'a self, id: usize) -> Result<&'a str, Error> {
        Ok(&self.view(id)?.text)
    }

    fn line_index(&'a self, id: usize, offset: usize) -> Result<usize, Error> {
        Ok(self.view(id)?.unicode.line_of(offset as u32) - 1)
    }

    fn line_range(&'a self, id: usize, index: usize) -> Result<Range<usize>, Error> {
        Ok(self.view(id)?.unicode.line_range(index + 1))
    }
}
