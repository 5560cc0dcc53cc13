//! Runs the C or C++ compiler that `CC` or `CXX` names.

use std::ffi::OsString;
use std::process::{Command, ExitStatus, Output, Stdio};

use super::Verdict;
use crate::failure::Failure;

pub struct Compiler {
    /// The program, and any arguments that came with it.
    words: Vec<OsString>,
}

/// The words of an environment variable such as `CFLAGS`.
pub fn words_of(variable: &str) -> Vec<OsString> {
    std::env::var(variable).unwrap_or_default().split_whitespace().map(OsString::from).collect()
}

impl Compiler {
    pub fn new(is_cpp: bool) -> Compiler {
        let (variable, default): (&str, &str) = if is_cpp { ("CXX", "c++") } else { ("CC", "cc") };
        let whole: Option<OsString> = std::env::var_os(variable).filter(|path| std::path::Path::new(path).is_file());
        let words: Vec<OsString> = whole.map_or_else(|| words_of(variable), |path: OsString| vec![path]);
        Compiler { words: if words.is_empty() { vec![default.into()] } else { words } }
    }

    pub fn command(&self) -> Command {
        let mut command: Command = Command::new(&self.words[0]);
        command.args(&self.words[1..]).stdin(Stdio::null());
        command
    }

    pub fn run(&self, command: &mut Command) -> Result<Verdict, Failure> {
        let status: ExitStatus =
            command.stdout(std::io::stderr()).status().map_err(|error| self.cannot_start(&error))?;
        Ok(if status.success() { Verdict::Clean } else { Verdict::Faulty })
    }

    fn cannot_start(&self, error: &std::io::Error) -> Failure {
        Failure::new(format!("cannot run the compiler `{}`: {error}; set CC or CXX", self.words[0].display()))
    }

    /// The flags under which this compiler takes old C: K&R definitions, implicit `int`, missing prototypes, and
    /// globals that several files define.
    pub fn old_c_flags(&self) -> Result<Vec<&'static str>, Failure> {
        let probe: Output =
            self.command().args(["-dM", "-E", "-x", "c", "-"]).output().map_err(|error| self.cannot_start(&error))?;
        let macros = String::from_utf8_lossy(&probe.stdout);
        let number = |name: &str| macros.lines().find_map(|line| line.strip_prefix(name)?.trim().parse::<u32>().ok());
        let mut flags: Vec<&str> =
            vec!["-std=gnu11", "-fcommon", "-Wno-implicit-int", "-Wno-implicit-function-declaration"];
        if number("#define __clang_major__ ").is_some() {
            flags.extend([
                "-Wno-error=int-conversion",
                "-Wno-error=incompatible-pointer-types",
                "-Wno-error=return-type",
            ]);
        } else if let Some(version) = number("#define __GNUC__ ") {
            flags.push("-Wno-builtin-declaration-mismatch");
            flags.extend((version >= 14).then_some("-fpermissive"));
        }
        Ok(flags)
    }
}
