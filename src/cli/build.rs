//! `endexec build` and `endexec run`.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, ExitStatus};
use std::{fs, io};

use tempfile::TempDir;

use super::compiler::{self, Compiler};
use super::inputs::{self, Inputs};
use super::library::Library;
use super::{Verdict, terminal};
use crate::c::Includes;
use crate::failure::Failure;
use crate::finding::Finding;
use crate::host::HostFile;
use crate::output;
use crate::program::Purpose;
use crate::project::Project;
use crate::source::walk::{self, Language};

#[derive(clap::Args)]
pub struct BuildArguments {
    #[command(flatten)]
    inputs: Inputs,
    /// The program to write; by default it is named after the first file
    #[arg(short, long, value_name = "PROG")]
    output: Option<PathBuf>,
    /// Flags for the compiler and the linker
    #[arg(last = true, value_name = "CFLAGS")]
    flags: Vec<OsString>,
}

#[derive(clap::Args)]
#[command(after_help = "SQL scripts among the files are run first, as `endexec sql` runs them.")]
pub struct RunArguments {
    #[command(flatten)]
    inputs: Inputs,
    /// The program's arguments
    #[arg(last = true, value_name = "ARGS")]
    arguments: Vec<OsString>,
}

/// One file for the compiler.
struct Source {
    path: PathBuf,
    is_cpp: bool,
    /// Where the files that went into it lay, and so where its `#include "..."` must look.
    folders: Vec<PathBuf>,
}

const LINKED: &[&str] = &["o", "a", "so", "dylib"];

pub fn build(arguments: BuildArguments) -> Result<Verdict, Failure> {
    let (project, paths) = arguments.inputs.resolve(None)?;
    let first: Option<&PathBuf> = project.options.iname.as_ref().or(paths.first());
    let program: PathBuf =
        arguments.output.unwrap_or_else(|| first.and_then(|path| path.file_stem()).unwrap_or_default().into());
    // The linker deletes its output when it fails, so it writes beside the program, which is replaced afterwards.
    let work: TempDir =
        scratch(tempfile::Builder::new().prefix(".endexec").tempdir_in(output::folder_of(&program)), &program)?;
    let linked: PathBuf = work.path().join("program");
    let verdict: Verdict = make(project, paths, &arguments.flags, work.path(), [&linked, &program])?;
    if verdict == Verdict::Clean {
        fs::rename(&linked, &program).map_err(|error: io::Error| Failure::io("write", &program, error))?;
    }
    Ok(verdict)
}

pub fn run(arguments: RunArguments) -> Result<ExitCode, Failure> {
    let (project, paths) = arguments.inputs.resolve(None)?;
    let (scripts, sources): (Vec<PathBuf>, Vec<PathBuf>) =
        paths.into_iter().partition(|path: &PathBuf| walk::is_script(path));
    let work: TempDir = scratch(tempfile::tempdir(), &std::env::temp_dir())?;
    let name: &Path =
        sources.first().and_then(|path: &PathBuf| path.file_stem()).unwrap_or("program".as_ref()).as_ref();
    let program: PathBuf = work.path().join(name);
    if make(project, sources, &[], work.path(), [&program, &program])? == Verdict::Faulty {
        return Ok(Verdict::Faulty.into());
    }
    let cannot_run = |error: io::Error| Failure::io("run", &program, error);
    if !scripts.is_empty() {
        let mut sql: Command = Command::new(std::env::current_exe().map_err(cannot_run)?);
        let status: ExitStatus = sql
            .args(["sql", "--format", "csv"])
            .args(&scripts)
            .stdin(std::process::Stdio::null())
            .stdout(io::stderr())
            .status()
            .map_err(cannot_run)?;
        if !status.success() {
            return Ok(exit_code(status));
        }
    }
    let mut child = Command::new(&program).args(&arguments.arguments).spawn().map_err(cannot_run)?;
    // A running program needs its file no more, and an interrupt would leave the folder behind.
    drop(work);
    child.wait().map(exit_code).map_err(cannot_run)
}

/// A death by a signal gives the status that a shell would.
fn exit_code(status: ExitStatus) -> ExitCode {
    let signal: i32 = std::os::unix::process::ExitStatusExt::signal(&status).unwrap_or_default();
    ExitCode::from(status.code().unwrap_or(128 + signal) as u8)
}

fn scratch(made: io::Result<TempDir>, near: &Path) -> Result<TempDir, Failure> {
    made.map_err(|error: io::Error| Failure::io("write", near, error.kind()))
}

/// Links to the first of `outputs`. The second is where the program will end up.
fn make(
    mut project: Project,
    mut paths: Vec<PathBuf>,
    given: &[OsString],
    work: &Path,
    outputs: [&Path; 2],
) -> Result<Verdict, Failure> {
    paths.splice(0..0, project.options.iname.take());
    if paths.is_empty() {
        return Err(Failure::new("no source file is named"));
    }
    let mut flags: Vec<OsString> = compiler::words_of("CFLAGS");
    flags.extend(project.options.defines.iter().map(|definition: &String| format!("-D{definition}").into()));
    flags.extend(project.options.include.iter().flat_map(|folder: &PathBuf| ["-I".into(), folder.into()]));
    flags.extend_from_slice(given);
    adopt_flags(&mut project, &flags);
    output::protect_inputs(outputs[1], &paths)?;
    let (linked, paths): (Vec<PathBuf>, Vec<PathBuf>) =
        paths.into_iter().partition(|path| LINKED.contains(&&*walk::extension(path)));
    let Some(sources) = precompile(&project, &paths, work, outputs[1])? else { return Ok(Verdict::Faulty) };

    let library: Library = Library::locate(Some(work))?;
    let is_for_linker = |flag: &&OsString| {
        ["-l", "-L", "-Wl,"].iter().any(|start| flag.as_encoded_bytes().starts_with(start.as_bytes()))
            || !flag.as_encoded_bytes().starts_with(b"-")
                && ["c", "cc", "cpp"].iter().chain(LINKED).any(|known| *known == walk::extension(flag.as_ref()))
    };
    let old_c: Vec<&str> =
        if sources.iter().all(|source| source.is_cpp) { Vec::new() } else { Compiler::new(false).old_c_flags()? };
    let mut objects: Vec<PathBuf> = Vec::new();
    for (index, source) in sources.iter().enumerate() {
        let compiler: Compiler = Compiler::new(source.is_cpp);
        let mut command: Command = compiler.command();
        command.args(if source.is_cpp { &[] } else { &old_c[..] }).arg("-I").arg(&library.include);
        command.args(source.folders.iter().flat_map(|folder: &PathBuf| ["-iquote".as_ref(), folder.as_os_str()]));
        command.args(source.folders.iter().flat_map(|folder: &PathBuf| ["-idirafter".as_ref(), folder.as_os_str()]));
        objects.push(work.join(format!("{index}.o")));
        command.args(flags.iter().filter(|flag| !is_for_linker(flag))).args([
            "-c",
            "-x",
            if source.is_cpp { "c++" } else { "c" },
        ]);
        if compiler.run(command.arg(&source.path).arg("-o").arg(&objects[index]))? == Verdict::Faulty {
            return Ok(Verdict::Faulty);
        }
    }
    let linker: Compiler = Compiler::new(sources.iter().any(|source: &Source| source.is_cpp));
    let mut command: Command = linker.command();
    command
        .args(objects)
        .args(linked.iter().map(|path: &PathBuf| Path::new(".").join(path)))
        .args(&flags)
        .args(compiler::words_of("LDFLAGS"));
    linker.run(command.args(library.link_flags()).arg("-o").arg(outputs[0]))
}

/// The precompiler must see the same macros and headers as the compiler.
fn adopt_flags(project: &mut Project, flags: &[OsString]) {
    let mut words = flags.iter().map(|flag: &OsString| flag.to_string_lossy().into_owned());
    while let Some(word) = words.next() {
        let mut value = |flag: &str| {
            word.strip_prefix(flag).and_then(|rest| if rest.is_empty() { words.next() } else { Some(rest.into()) })
        };
        if let Some(definition) = value("-D") {
            project.options.defines.push(definition);
        } else if let Some(folder) = value("-I") {
            project.options.include.push(folder.into());
        }
    }
}

/// `None` if a file has errors, which have been shown.
fn precompile(
    project: &Project,
    paths: &[PathBuf],
    work: &Path,
    program: &Path,
) -> Result<Option<Vec<Source>>, Failure> {
    let (mut reference, mut findings) = inputs::reference(project, None)?;
    output::protect_inputs(program, &reference.files)?;
    let includes: Includes = Includes::default();
    let mut sources: Vec<Source> = Vec::new();
    for (index, path) in paths.iter().enumerate() {
        match Language::of(path) {
            Language::C => {}
            Language::Rust => {
                return Err(Failure::new(format!(
                    "{}: Cargo builds Rust hosts, through endexec::Build",
                    path.display()
                )));
            }
            Language::Script => {
                return Err(Failure::new(format!("{} is a script; to check against it, use --schema", path.display())));
            }
        }
        if !walk::is_host(path) && !walk::has_statements(path)? {
            let path: PathBuf = Path::new(".").join(path);
            sources.push(Source { is_cpp: walk::is_cpp(&path), folders: Vec::new(), path });
            continue;
        }
        let mut file: HostFile = HostFile::scan(path, project, Purpose::Generate, &includes)?;
        output::protect_inputs(program, &file.program.files)?;
        findings.extend(file.check(&mut reference, project, Purpose::Generate, &mut ())?);
        let generated: PathBuf = work.join(format!("{index}.{}", file.extension()));
        output::stream_atomically(&generated, |sink| file.generate(sink))?;
        let mut folders: Vec<PathBuf> =
            file.program.files.iter().map(|path: &PathBuf| output::folder_of(path).to_owned()).collect();
        folders.dedup();
        sources.push(Source { path: generated, is_cpp: file.options.cpp, folders });
    }
    terminal::report(&findings);
    Ok((!findings.iter().any(Finding::is_error)).then_some(sources))
}
