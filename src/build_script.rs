//! [`Build`], the precompiler for build scripts.

use std::fmt;
use std::path::{Path, PathBuf};

use crate::c::{Includes, headers};
use crate::check::Reference;
use crate::failure::Failure;
use crate::finding::{Finding, human};
use crate::host::HostFile;
use crate::options::{Setting, SqlCheck};
use crate::output;
use crate::program::Purpose;
use crate::project::Project;
use crate::source::walk::{self, Language};

/// Precompiles Rust and C host files from a build script.
///
/// `src/pay.prs` becomes `$OUT_DIR/pay.rs`, and `legacy/pay.pc` becomes `$OUT_DIR/pay.c`. Settings in
/// `endexec.toml` apply first. No database is read.
///
/// ```no_run
/// endexec::Build::new().schema("schema.sql").file("src/pay.prs").precompile();
/// ```
#[derive(Clone, Debug, Default)]
pub struct Build {
    files: Vec<PathBuf>,
    folders: Vec<PathBuf>,
    schema: Vec<PathBuf>,
    include: Vec<PathBuf>,
    settings: Vec<Setting>,
    out_dir: Option<PathBuf>,
}

/// What a C compiler needs to know of a [`Build`].
#[derive(Clone, Debug)]
pub struct Output {
    c_files: Vec<PathBuf>,
    include_dir: PathBuf,
}

/// Why a [`Build`] failed. It displays as the diagnostics do on the command line.
pub struct Error {
    report: String,
    /// One line for each error.
    summary: Vec<String>,
}

impl Build {
    /// A build with no files.
    pub fn new() -> Build {
        Build::default()
    }

    /// Adds a DDL script, or a folder of them, to check against.
    pub fn schema(&mut self, path: impl AsRef<Path>) -> &mut Build {
        self.schema.push(path.as_ref().to_owned());
        self
    }

    /// Adds a host file. Its output is named after its stem.
    pub fn file(&mut self, path: impl AsRef<Path>) -> &mut Build {
        self.files.push(path.as_ref().to_owned());
        self
    }

    /// Adds the `.prs` and `.pc` files below a folder. Their outputs keep their paths within it.
    pub fn dir(&mut self, path: impl AsRef<Path>) -> &mut Build {
        self.folders.push(path.as_ref().to_owned());
        self
    }

    /// Adds a folder in which to look for the headers of C files.
    pub fn include(&mut self, path: impl AsRef<Path>) -> &mut Build {
        self.include.push(path.as_ref().to_owned());
        self
    }

    /// Sets one of the precompiler's `name=value` options, such as `sqlcheck` or `define`.
    pub fn option(&mut self, name: &str, value: &str) -> &mut Build {
        self.settings.push((name.to_owned(), value.to_owned()));
        self
    }

    /// Writes to this folder, and not to `$OUT_DIR`.
    pub fn out_dir(&mut self, path: impl AsRef<Path>) -> &mut Build {
        self.out_dir = Some(path.as_ref().to_owned());
        self
    }

    /// Checks and precompiles the files. On an error it prints the diagnostics and ends the build script.
    pub fn precompile(&self) -> Output {
        self.try_precompile().unwrap_or_else(|error: Error| {
            error.summary.iter().for_each(|line: &String| instruct("error", line));
            eprintln!("{error}");
            std::process::exit(1)
        })
    }

    /// The same, but gives the error back. If any file has one, nothing is written.
    pub fn try_precompile(&self) -> Result<Output, Error> {
        let out_dir: PathBuf = (self.out_dir.clone().or_else(|| std::env::var_os("OUT_DIR").map(PathBuf::from)))
            .ok_or_else(|| Failure::new("OUT_DIR is not set; outside a build script, call `out_dir`"))?;
        let mut project: Project = Project::find(Path::new(""))?;
        project.options.schema.extend_from_slice(&self.schema);
        project.options.include.extend_from_slice(&self.include);
        project.options.sqlcheck.get_or_insert(SqlCheck::Semantics);
        project.options.apply(&self.settings)?;
        project.path.iter().chain(&project.options.schema).chain(&self.folders).for_each(|path: &PathBuf| watch(path));
        let (mut reference, mut findings) = Reference::offline(&project.options)?;
        reference.files.iter().for_each(|path: &PathBuf| watch(path));
        let includes: Includes = Includes::default();
        let mut outputs: Vec<(PathBuf, Vec<u8>)> = Vec::new();
        for (input, name) in self.inputs()? {
            let mut file: HostFile = HostFile::scan(&input, &project, Purpose::Generate, &includes)?;
            file.program.files.iter().for_each(|path: &PathBuf| watch(path));
            findings.extend(file.check(&mut reference, &project, Purpose::Generate, &mut ())?);
            let output: PathBuf = out_dir.join(name.with_extension(file.extension()));
            output::protect_inputs(&output, &file.program.files)?;
            if outputs.iter().any(|(taken, _)| *taken == output) {
                let cause: String =
                    format!("two files would both become {}; add their folder with `dir`", output.display());
                return Err(Failure::new(cause).into());
            }
            let mut code: Vec<u8> = Vec::new();
            if !findings.iter().any(Finding::is_error) {
                file.generate(&mut code).map_err(|error: std::io::Error| Failure::io("write", &output, error))?;
            }
            outputs.push((output, code));
        }
        let (errors, warnings): (Vec<Finding>, Vec<Finding>) = findings.into_iter().partition(Finding::is_error);
        warnings
            .iter()
            .map(Finding::to_string)
            .chain(project.options.warnings)
            .for_each(|line| instruct("warning", &line));
        if !errors.is_empty() {
            return Err(Error {
                report: human::to_string(&errors),
                summary: errors.iter().map(Finding::to_string).collect(),
            });
        }
        outputs.iter().try_for_each(|(path, code)| output::write_if_changed(path, code))?;
        let include_dir: PathBuf = out_dir.join("endexec-include");
        headers::install(&include_dir)?;
        let c_files =
            outputs.into_iter().map(|(path, _)| path).filter(|path: &PathBuf| Language::of(path) == Language::C);
        Ok(Output { c_files: c_files.collect(), include_dir })
    }

    /// Each file, with the name that its output gets.
    fn inputs(&self) -> Result<Vec<(PathBuf, PathBuf)>, Failure> {
        let named = |path: &PathBuf| (path.clone(), path.file_name().unwrap_or_default().into());
        let mut inputs: Vec<(PathBuf, PathBuf)> = self.files.iter().map(named).collect();
        for folder in &self.folders {
            let root: &Path = folder.strip_prefix(".").unwrap_or(folder);
            for path in walk::files(folder, walk::is_host)? {
                let name: Option<&Path> =
                    path.strip_prefix(root).ok().filter(|name: &&Path| name.file_name().is_some());
                inputs.push(name.map_or_else(|| named(&path), |name: &Path| (path.clone(), name.to_owned())));
            }
        }
        if inputs.is_empty() { Err(Failure::new("there are no files to precompile")) } else { Ok(inputs) }
    }
}

fn watch(path: &Path) {
    instruct("rerun-if-changed", &path.to_string_lossy());
}

/// Cargo reads one instruction a line, so the text must not start another.
fn instruct(instruction: &str, text: &str) {
    println!("cargo::{instruction}={}", text.replace(char::is_control, " "));
}

impl Output {
    /// The generated C and C++ files.
    pub fn c_files(&self) -> &[PathBuf] {
        &self.c_files
    }

    /// The folder that holds `sqlca.h` and the other headers.
    pub fn include_dir(&self) -> &Path {
        &self.include_dir
    }
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Error {
        Error { report: failure.to_string(), summary: vec![failure.to_string()] }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.report)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.report)
    }
}

impl std::error::Error for Error {}
