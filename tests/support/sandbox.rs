//! A folder in which a test runs the command, and what it builds, as a user would.

use std::ffi::OsStr;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;

use crate::cluster::Cluster;

pub const ENDEXEC: &str = env!("CARGO_BIN_EXE_endexec");

pub struct Sandbox {
    folder: TempDir,
    pub environment: Vec<(String, String)>,
}

#[derive(Debug)]
pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

/// A path within the checkout.
pub fn checkout(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

impl Default for Sandbox {
    fn default() -> Sandbox {
        Sandbox { folder: tempfile::tempdir().unwrap(), environment: Vec::new() }
    }
}

impl Sandbox {
    pub fn with(files: &[(&str, &str)]) -> Sandbox {
        let sandbox = Sandbox::default();
        files.iter().for_each(|(name, text)| sandbox.write(name, text));
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        String::from_utf8_lossy(&std::fs::read(self.path(name)).unwrap()).into_owned()
    }

    /// Copies a file or folder of the checkout in, under its own name.
    pub fn copy(&self, path: &str) {
        self.run("cp", &["-R", checkout(path).to_str().unwrap(), "."], b"").ok();
    }

    pub fn set(&mut self, name: &str, value: &str) {
        self.environment.push((name.into(), value.into()));
    }

    /// The program sees none of the tester's own database settings, and finds `endexec` on its path.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        for (name, _) in std::env::vars_os() {
            if ["ENDEXEC_", "NLS_", "PG", "ORA"].iter().any(|start| name.to_string_lossy().starts_with(start)) {
                command.env_remove(name);
            }
        }
        let path = format!("{}:{}", Path::new(ENDEXEC).parent().unwrap().display(), std::env::var("PATH").unwrap());
        command.env("PATH", path).envs(self.environment.iter().cloned()).current_dir(self.path(""));
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, program: impl AsRef<OsStr>, arguments: &[&str], input: &[u8]) -> Ran {
        Ran::of(self.command(program).args(arguments), input)
    }

    /// Runs the command with these words.
    pub fn endexec(&self, words: &str) -> Ran {
        self.run(ENDEXEC, &words.split_whitespace().collect::<Vec<_>>(), b"")
    }

    pub fn shell(&self, script: &str) -> Ran {
        self.run("bash", &["-euo", "pipefail", "-c", script], b"")
    }

    /// Runs `test` with `ENDEXEC_DB` set to a new file, and then to a new PostgreSQL database.
    pub fn on_both(&mut self, test: impl Fn(&Sandbox, &str)) {
        let file = self.path("test.db").to_str().unwrap().to_owned();
        for target in std::iter::once(file).chain(Cluster::shared().map(Cluster::database)) {
            println!("on {target}");
            self.set("ENDEXEC_DB", &target);
            test(self, &target);
        }
    }
}

impl Ran {
    pub fn of(command: &mut Command, input: &[u8]) -> Ran {
        let mut child = command.spawn().unwrap();
        // The program may end before it has read everything.
        let _ = child.stdin.take().unwrap().write_all(input);
        let output = child.wait_with_output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Ran { status: output.status.code().unwrap_or(-1), out: text(&output.stdout), err: text(&output.stderr) }
    }

    /// Its standard output, if it succeeded.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.status, 0, "\n{}{}", self.out, self.err);
        self.out
    }

    #[track_caller]
    pub fn fails(self, status: i32, cause: &str) {
        let said = self.out + &self.err;
        assert!(
            self.status == status && said.contains(cause),
            "wanted {status} and `{cause}`, got {}:\n{said}",
            self.status
        );
    }
}
