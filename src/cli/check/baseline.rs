//! The findings that a code base has accepted for now.
//!
//! A finding is known by its file, its code and the text of its line, so it stays known when lines move.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::failure::Failure;
use crate::finding::Finding;
use crate::output;
use crate::source::SourceFile;

const VERSION: u32 = 1;

#[derive(Default, Serialize, Deserialize)]
pub struct Baseline {
    version: u32,
    /// Counts by file, and then by code and fingerprint.
    files: BTreeMap<String, BTreeMap<String, usize>>,
    /// The folder that the names of files start from.
    #[serde(skip)]
    root: PathBuf,
}

impl Baseline {
    pub fn read(path: &Path) -> Result<Baseline, Failure> {
        let baseline: Baseline = serde_json::from_str(&SourceFile::read_text(path)?)
            .map_err(|error: serde_json::Error| Failure::io("read the baseline", path, error))?;
        if baseline.version > VERSION {
            return Err(Failure::io("read the baseline", path, "a newer endexec wrote it"));
        }
        Ok(Baseline { root: real(output::folder_of(path)), ..baseline })
    }

    /// `only` has the files that were checked, if they are not all. What is recorded of the others then stays.
    pub fn write(path: &Path, findings: &[Finding], only: Option<&[PathBuf]>) -> Result<(), Failure> {
        let mut baseline: Baseline =
            Baseline { version: VERSION, root: real(output::folder_of(path)), ..Baseline::default() };
        findings.iter().for_each(|finding: &Finding| *baseline.count(finding) += 1);
        if let Some(checked) = only.filter(|_| path.exists()) {
            let mut others: Baseline = Baseline::read(path)?;
            others.files.retain(|name: &String, _| baseline.root.join(name).exists());
            checked.iter().for_each(|file: &PathBuf| drop(others.files.remove(&baseline.name_of(file))));
            others.files.append(&mut baseline.files);
            baseline.files = others.files;
        }
        output::write_atomically(path, format!("{:#}\n", serde_json::json!(baseline)).as_bytes())
    }

    pub fn subtract(mut self, findings: &mut Vec<Finding>) {
        findings.retain(|finding: &Finding| {
            let left: &mut usize = self.count(finding);
            std::mem::replace(left, left.saturating_sub(1)) == 0
        });
    }

    fn name_of(&self, file: &Path) -> String {
        let path: PathBuf = real(file);
        let shared: usize = path.components().zip(self.root.components()).take_while(|(a, b)| a == b).count();
        let up = self.root.components().skip(shared).map(|_| Component::ParentDir);
        up.chain(path.components().skip(shared)).collect::<PathBuf>().to_string_lossy().into_owned()
    }

    fn count(&mut self, finding: &Finding) -> &mut usize {
        let file: String = self.name_of(finding.place.file.path());
        self.files
            .entry(file)
            .or_default()
            .entry(format!("{} {:016x}", finding.code.id, fingerprint(finding)))
            .or_default()
    }
}

fn real(path: &Path) -> PathBuf {
    std::fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}

/// FNV-1a, which unlike the standard library's hash will never change. A password stays out of it.
fn fingerprint(finding: &Finding) -> u64 {
    let file: &SourceFile = &finding.place.file;
    let text: [&[u8]; 2] =
        [&file.bytes()[file.line_range(finding.place.line())], &file.bytes()[finding.place.span.range()]];
    let bytes =
        text.into_iter().flatten().filter(|byte: &&u8| finding.may_quote_source() && !byte.is_ascii_whitespace());
    bytes.fold(0xCBF2_9CE4_8422_2325, |hash: u64, byte: &u8| (hash ^ u64::from(*byte)).wrapping_mul(0x0100_0000_01B3))
}
