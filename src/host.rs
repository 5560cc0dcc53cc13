//! The way of one host file, in either language: scan, check, generate.

use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;

use crate::c::Includes;
use crate::check::{Examiner, Observer, Reference};
use crate::failure::Failure;
use crate::finding::{self, Finding, codes};
use crate::options::{Options, SqlCheck};
use crate::program::{Program, Purpose};
use crate::project::Project;
use crate::source::walk::{self, Language};
use crate::source::{SourceFile, Unreadable};
use crate::{c, rust};

pub struct HostFile {
    pub program: Program,
    pub options: Options,
    unit: Unit,
}

enum Unit {
    C(c::Unit),
    Rust(rust::Unit),
}

/// Reads a source file. One that is too large is a fault of the input, and not of the tool.
pub fn read(path: &Path) -> Result<Result<Arc<SourceFile>, Box<Finding>>, Failure> {
    match SourceFile::read(path) {
        Ok(file) => Ok(Ok(file)),
        Err(cause @ Unreadable::TooLarge) => {
            let place = SourceFile::new(path, Vec::new()).at(Default::default());
            Ok(Err(Box::new(Finding::error(&codes::LIMIT, place, cause.to_string()))))
        }
        Err(cause) => Err(Failure::io("read", path, cause)),
    }
}

impl HostFile {
    pub fn scan(path: &Path, project: &Project, purpose: Purpose, includes: &Includes) -> Result<HostFile, Failure> {
        let (file, refusal): (Arc<SourceFile>, Option<Finding>) = match read(path)? {
            Ok(file) => (file, None),
            Err(refusal) => (Arc::clone(&refusal.place.file), Some(*refusal)),
        };
        let mut options: Options = project.options.clone();
        options.cpp |= walk::is_cpp(path);
        let (mut program, unit): (Program, Unit) = if Language::of(path) == Language::Rust {
            let (program, unit) = rust::scan(&file, options.clone(), purpose);
            (program, Unit::Rust(unit))
        } else {
            let (program, unit) = c::scan(&file, options.clone(), purpose, includes);
            (program, Unit::C(unit))
        };
        program.findings.extend(refusal);
        Ok(HostFile { program, options, unit })
    }

    /// Checks the statements, and gives all that there is to say about the file.
    pub fn check(
        &mut self,
        reference: &mut Reference,
        project: &Project,
        purpose: Purpose,
        observer: &mut dyn Observer,
    ) -> Result<Vec<Finding>, Failure> {
        let examiner: Examiner<'_> = Examiner::new(reference, &self.options, purpose, observer);
        examiner.program(&mut self.program, matches!(self.unit, Unit::Rust(_)))?;
        let mut findings: Vec<Finding> = std::mem::take(&mut self.program.findings);
        if self.options.level() < SqlCheck::Semantics {
            findings.retain(|found| {
                found.is_error() || !codes::is_lint(found.code) || found.code == &codes::MISSING_HEADER
            });
        }
        project.levels.apply(&mut findings);
        finding::sort(&mut findings);
        Ok(findings)
    }

    /// Only for a file that was checked and has no errors.
    pub fn generate(&self, sink: &mut dyn Write) -> io::Result<()> {
        match &self.unit {
            Unit::C(unit) => c::emit(&self.program, unit, &self.options, sink),
            Unit::Rust(unit) => sink.write_all(&rust::emit(&self.program, unit)),
        }
    }

    /// The extension of what [`generate`](Self::generate) writes.
    pub fn extension(&self) -> &str {
        match self.unit {
            Unit::Rust(_) => "rs",
            Unit::C(_) if self.options.cpp => {
                self.options.cpp_suffix.as_deref().unwrap_or("cpp").trim_start_matches('.')
            }
            Unit::C(_) => "c",
        }
    }
}
