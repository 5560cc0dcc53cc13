//! The two ways in which tests reach a database: through the command, and through a session of their own.

use endexec_lang::error::Result;
use endexec_lang::value::Value;
use endexec_runtime::engine::{Engine, Login, StatementKind};

use crate::sandbox::{ENDEXEC, Ran, Sandbox};

impl Sandbox {
    pub fn on(database: &str) -> Sandbox {
        let mut sandbox = Sandbox::default();
        sandbox.set("ENDEXEC_DB", database);
        sandbox
    }

    pub fn feed(&self, arguments: &[&str], input: &str) -> Ran {
        self.run(ENDEXEC, arguments, input.as_bytes())
    }

    /// Runs a script that must succeed, and gives its CSV.
    #[track_caller]
    pub fn sql(&self, script: &str) -> String {
        self.feed(&["sql", "--format", "csv"], script).ok()
    }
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
