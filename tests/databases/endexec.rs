//! The two ways in which tests reach a database: through the command, and through a session of their own.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use endexec_lang::error::Result;
use endexec_lang::value::Value;
use endexec_runtime::engine::{Engine, Login, StatementKind};
use tempfile::TempDir;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_endexec");

#[derive(Debug)]
pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

/// A folder to run the command in, with `ENDEXEC_DB` set.
pub struct Desk {
    folder: TempDir,
    database: String,
}

impl Desk {
    pub fn new(database: &str) -> Desk {
        Desk { folder: tempfile::tempdir().unwrap(), database: database.into() }
    }

    pub fn path(&self) -> &Path {
        self.folder.path()
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path().join(name).parent().unwrap()).unwrap();
        std::fs::write(self.path().join(name), contents).unwrap();
    }

    pub fn command(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::new(program.as_ref());
        command.env_clear().env("PATH", std::env::var_os("PATH").unwrap()).env("ENDEXEC_DB", &self.database);
        command.current_dir(self.path()).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &[&str], input: &str) -> Ran {
        feed(self.command(PROGRAM).args(arguments), input)
    }

    /// Runs a script that must succeed, and gives its CSV.
    pub fn sql(&self, script: &str) -> String {
        let ran = self.run(&["sql", "--format", "csv"], script);
        assert_eq!(ran.status, 0, "{ran:?}");
        ran.out
    }
}

pub fn feed(command: &mut Command, input: &str) -> Ran {
    let mut child = command.spawn().unwrap();
    let mut pipe = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // The command may end before it has read everything.
        scope.spawn(move || drop(pipe.write_all(input.as_bytes())));
        child.wait_with_output().unwrap()
    });
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran { status: output.status.code().unwrap_or(-1), out: text(output.stdout), err: text(output.stderr) }
}

pub struct Session(pub Engine);

impl Session {
    pub fn open(target: &str) -> Session {
        Session(Engine::open(target, &Login::default()).unwrap())
    }

    /// The rows of a query. Other statements have none.
    pub fn attempt(&mut self, text: &str) -> Result<Vec<Vec<Value>>> {
        let statement = self.0.prepare(text, &[])?;
        if statement.kind() != StatementKind::Query {
            return self.0.execute(&statement, &mut []).map(|_| Vec::new());
        }
        let (cursor, mut rows, mut row) = (self.0.open_cursor(&statement, &[])?, Vec::new(), Vec::new());
        while self.0.fetch(&cursor, &mut row)? {
            rows.push(row.clone());
        }
        Ok(rows)
    }

    #[track_caller]
    pub fn run(&mut self, text: &str) -> Vec<Vec<Value>> {
        match self.attempt(text) {
            Ok(rows) => rows,
            Err(error) => panic!("{error}\nin {text}"),
        }
    }

    /// The first column of a query, as integers.
    #[track_caller]
    pub fn integers(&mut self, text: &str) -> Vec<i64> {
        self.run(text).iter().map(|row| row[0].as_number().unwrap().to_i64().unwrap()).collect()
    }

    #[track_caller]
    pub fn failure(&mut self, text: &str) -> u32 {
        self.attempt(text).unwrap_err().number()
    }
}
