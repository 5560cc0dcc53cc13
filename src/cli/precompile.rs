//! Pro*C's own command line: one host file in, one C file out.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::Parser;

use super::inputs::{self, Inputs};
use super::{Verdict, terminal};
use crate::c::Includes;
use crate::failure::Failure;
use crate::finding::Finding;
use crate::host::HostFile;
use crate::options::{Entry, OPTIONS};
use crate::output;
use crate::program::Purpose;

/// Precompile one file, with Pro*C's options; `?` lists them
#[derive(Parser)]
#[command(name = "endexec", version, no_binary_name = true)]
struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
}

pub fn run(words: &[OsString], is_proc: bool) -> Result<Verdict, Failure> {
    let asked =
        |word: &OsString| word.to_str()?.strip_suffix('?').map(|name: &str| name.trim_end_matches('=').to_lowercase());
    if let Some(prefix) = words.iter().find_map(asked).or_else(|| words.is_empty().then(String::new)) {
        return terminal::print(describe_options(&prefix)).map(|()| Verdict::Clean);
    }
    // Makefiles written for Oracle expect generated C to need no include path.
    let defaults = is_proc.then(|| OsString::from("inline_headers=yes"));
    let arguments: Arguments = Arguments::parse_from(defaults.iter().chain(words));
    let home: Option<OsString> = std::env::var_os("ORACLE_HOME").filter(|_| is_proc);
    let system_file: Option<PathBuf> = home.map(|home: OsString| Path::new(&home).join("precomp/admin/pcscfg.cfg"));
    let (project, paths) = arguments.inputs.resolve(system_file.as_deref().filter(|path: &&Path| path.is_file()))?;

    let mut paths = paths.into_iter();
    let input: PathBuf = (project.options.iname.clone().or_else(|| paths.next()))
        .ok_or_else(|| Failure::new("no input file is named; give `iname=FILE.pc`"))?;
    let named_output: Option<PathBuf> = project.options.oname.clone().or_else(|| paths.next());
    if let Some(extra) = paths.next() {
        return Err(Failure::new(format!(
            "`{}` is not of the form name=value; one file is precompiled at a time",
            extra.display()
        )));
    }
    let input: PathBuf = with_default_extension(input);
    let (mut reference, mut findings) = inputs::reference(&project, None)?;
    let mut file: HostFile = HostFile::scan(&input, &project, Purpose::Generate, &Includes::default())?;
    let is_plain_c: bool =
        file.options.cpp && file.options.cpp_suffix.is_none() && !crate::source::walk::is_cpp(&input);
    let output: PathBuf =
        named_output.unwrap_or_else(|| input.with_extension(if is_plain_c { "c" } else { file.extension() }));
    let read: Vec<PathBuf> = file.program.files.iter().chain(&reference.files).chain(&project.path).cloned().collect();
    [&output]
        .into_iter()
        .chain(&project.options.depfile)
        .try_for_each(|path: &PathBuf| output::protect_inputs(path, &read))?;
    if named_source(&output) {
        return Err(Failure::new(format!(
            "the output {} would overwrite a source file; name another",
            output.display()
        )));
    }

    findings.extend(file.check(&mut reference, &project, Purpose::Generate, &mut ())?);
    terminal::report(&findings);
    if findings.iter().any(Finding::is_error) {
        return Ok(Verdict::Faulty);
    }
    if let Some(depfile) = &project.options.depfile {
        output::write_atomically(depfile, make_rule(&output, &read).as_bytes())?;
    }
    output::stream_atomically(&output, |sink| file.generate(sink))?;
    // The process ends here, which frees a large program sooner than dropping it does.
    std::mem::forget(file);
    Ok(Verdict::Clean)
}

/// `endexec a.pc b.pc` makes the second file the output, which cannot be what was meant.
fn named_source(output: &Path) -> bool {
    crate::source::walk::is_host(output) && output.exists()
}

fn with_default_extension(input: PathBuf) -> PathBuf {
    let extended: PathBuf = input.with_added_extension("pc");
    if extended.is_file() && (input.extension().is_none() || !input.is_file())
        || input.extension().is_none() && !input.is_file()
    {
        extended
    } else {
        input
    }
}

/// Each included file also gets an empty rule, so that make goes on once it is deleted.
fn make_rule(output: &Path, read: &[PathBuf]) -> String {
    let quote = |path: &Path| {
        path.to_string_lossy().replace('$', "$$").replace(' ', "\\ ").replace('#', "\\#").replace(':', "\\:")
    };
    let names: Vec<String> = read.iter().map(|path: &PathBuf| quote(path)).collect();
    let empty_rules: String = names.iter().skip(1).map(|name: &String| format!("{name}:\n")).collect();
    format!("{}: {}\n{empty_rules}", quote(output), names.join(" "))
}

fn describe_options(prefix: &str) -> String {
    let line = |entry: &Entry| {
        let values: String = if entry.values.is_empty() { "...".into() } else { entry.values.join("|") };
        format!("{:<44} {}\n", format!("{}={values}", entry.name), entry.summary)
    };
    let lines: String = OPTIONS.iter().filter(|entry: &&Entry| entry.name.starts_with(prefix)).map(line).collect();
    format!("Usage: endexec [iname=]FILE.pc [NAME=VALUE]...\nThe first value of each option is its default.\n\n{lines}")
}
