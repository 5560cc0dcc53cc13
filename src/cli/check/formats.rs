//! The forms in which `endexec check` shows its findings.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::path::Path;

use endexec_lang::diagnostic::{Code, Severity};
use serde_json::{Value, json};

use crate::cli::{explain, terminal};
use crate::failure::Failure;
use crate::finding::Finding;
use crate::source::Place;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Format {
    /// With the source lines
    Human,
    /// file:line:column: error[CODE]: text
    Short,
    /// One JSON document
    Json,
    /// SARIF 2.1.0, for code scanning
    Sarif,
    /// Annotations for GitHub Actions
    Github,
}

pub fn show(format: Format, findings: &[Finding]) -> Result<(), Failure> {
    terminal::print(match format {
        Format::Human => {
            terminal::report(findings);
            String::new()
        }
        Format::Short => findings.iter().map(|finding: &Finding| format!("{finding}\n")).collect(),
        Format::Github => findings.iter().map(annotation).collect(),
        Format::Json => {
            format!("{:#}\n", json!({ "version": 1, "findings": findings.iter().map(plain).collect::<Value>() }))
        }
        Format::Sarif => format!("{:#}\n", sarif(findings)),
    })
}

fn located(place: &Place, message: &str) -> Value {
    let ((line, column), (end_line, end_column)) = (place.start(), place.end());
    let file = place.file.path().to_string_lossy();
    json!({ "file": file, "line": line, "column": column, "end_line": end_line, "end_column": end_column, "message": message })
}

fn plain(finding: &Finding) -> Value {
    let mut object: Value = located(&finding.place, &finding.message);
    object["severity"] = finding.severity_name().into();
    object["code"] = finding.id().into();
    object["help"] = finding.help.clone().into();
    object["labels"] = finding.labels.iter().map(|(place, text)| located(place, text)).collect();
    object
}

fn annotation(finding: &Finding) -> String {
    let data = |text: &str| text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A");
    let file: String = data(&finding.place.file.path().to_string_lossy()).replace(':', "%3A").replace(',', "%2C");
    let level: &str = if finding.severity == Severity::Note { "notice" } else { finding.severity_name() };
    let ((line, column), (end_line, end_column)) = (finding.place.start(), finding.place.end());
    let end: String = if end_line == line { format!("endColumn={end_column}") } else { format!("endLine={end_line}") };
    format!("::{level} file={file},line={line},col={column},{end},title={}::{}\n", finding.id(), data(&finding.text()))
}

fn uri(path: &Path) -> String {
    let escape = |byte: &u8| match byte {
        b'/' | b'-' | b'.' | b'_' | b'~' | b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' => char::from(*byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    let escaped: String = path.as_os_str().as_encoded_bytes().iter().map(escape).collect();
    if path.is_absolute() { format!("file://{escaped}") } else { escaped }
}

fn physical(place: &Place) -> Value {
    let ((line, column), (end_line, end_column)) = (place.start(), place.end());
    let region: Value =
        json!({ "startLine": line, "startColumn": column, "endLine": end_line, "endColumn": end_column });
    json!({ "artifactLocation": { "uri": uri(place.file.path()) }, "region": region })
}

fn sarif(findings: &[Finding]) -> Value {
    let codes: BTreeMap<Cow<str>, &Code> = findings.iter().map(|found: &Finding| (found.id(), found.code)).collect();
    let rule = |(id, code): (&Cow<str>, &&Code)| json!({ "id": id, "fullDescription": { "text": explain::explanation(code) } });
    let related = |(id, (place, text)): (usize, &(Place, String))| json!({ "id": id, "physicalLocation": physical(place), "message": { "text": text } });
    let result = |finding: &Finding| {
        json!({
            "ruleId": finding.id(),
            "level": finding.severity_name(),
            "message": { "text": finding.text() },
            "locations": [{ "physicalLocation": physical(&finding.place) }],
            "relatedLocations": finding.labels.iter().enumerate().map(related).collect::<Value>(),
        })
    };
    let driver: Value = json!({ "name": "endexec", "version": env!("CARGO_PKG_VERSION"), "rules": codes.iter().map(rule).collect::<Value>() });
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": driver },
            "columnKind": "unicodeCodePoints",
            "results": findings.iter().map(result).collect::<Value>(),
        }],
    })
}
