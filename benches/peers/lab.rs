//! The databases and programs that are measured, and one run of each.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::cluster::{Cluster, PASSWORD, USER};

#[derive(Clone, Copy, PartialEq)]
pub enum On {
    Embedded,
    Postgres,
}

pub struct Run {
    pub answer: i64,
    pub seconds: f64,
    pub peak_kilobytes: u64,
}

pub struct Lab {
    folder: tempfile::TempDir,
    cluster: &'static Cluster,
    url: String,
}

const ENDEXEC: &str = env!("CARGO_BIN_EXE_endexec");

const SCHEMA: &str = "CREATE TABLE items (id NUMBER(9) PRIMARY KEY, name VARCHAR2(20), cents NUMBER(9));
    CREATE TABLE rates (cents NUMBER(9) PRIMARY KEY, fee NUMBER(9));
    INSERT INTO rates SELECT LEVEL - 1, MOD(LEVEL - 1, 7) FROM dual CONNECT BY LEVEL <= 1000;";

impl Lab {
    pub fn new() -> Lab {
        let cluster = Cluster::shared().expect("the benchmarks need PostgreSQL's server");
        cluster.psql("postgres", "ALTER SYSTEM SET fsync = on");
        cluster.control(&["restart"]);
        let lab = Lab { folder: tempfile::tempdir().unwrap(), url: cluster.database(), cluster };
        let programs = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/peers/programs");
        let build = r#"cp "$1"/* . && "$0" build ours.pc -o ours -- -O2 && cc -O2 sqlite.c -o sqlite -lsqlite3 &&
            ecpg -r prepare ecpg.pgc && cc -O2 -I/usr/include/postgresql ecpg.c -o ecpg-rows -lecpg"#;
        lab.output(On::Embedded, &["sh", "-c", build, ENDEXEC, programs.to_str().unwrap()]);
        for on in [On::Embedded, On::Postgres] {
            lab.script(on, &format!("{SCHEMA}\n@routines"));
        }
        lab.cluster.psql(&lab.url, include_str!("programs/routines.pgsql"));
        lab
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Runs a program under GNU time, and gives its output, its seconds and its peak memory.
    fn output(&self, on: On, words: &[&str]) -> (String, f64, u64) {
        let mut command = Command::new("time");
        command.args(["-f", "%M"]).args(words).current_dir(&self.folder).stdin(Stdio::null());
        command.env("ENDEXEC_DB", if on == On::Embedded { "bench.db" } else { &self.url });
        command.env("PGHOST", "127.0.0.1").env("PGPORT", self.cluster.port.to_string()).env("PGUSER", USER);
        command.env("PGPASSWORD", PASSWORD).env("PGDATABASE", self.url.rsplit('/').next().unwrap());
        let start = Instant::now();
        let output = command.output().expect("the benchmarks need GNU time");
        let (seconds, errors) = (start.elapsed().as_secs_f64(), String::from_utf8_lossy(&output.stderr));
        assert!(output.status.success(), "{words:?}: {errors}");
        (String::from_utf8(output.stdout).unwrap(), seconds, errors.lines().last().unwrap().parse().unwrap())
    }

    /// One of the C programs, which times its own work. With `whole`, its start and end count too.
    pub fn program(&self, on: On, words: [&str; 2], count: i64, whole: bool) -> Run {
        let (output, all, peak_kilobytes) = self.output(on, &[words[0], words[1], &count.to_string()]);
        let (answer, own) = output.trim().split_once(' ').unwrap();
        Run { answer: answer.parse().unwrap(), seconds: if whole { all } else { own.parse().unwrap() }, peak_kilobytes }
    }

    /// The answer is the last line of the output.
    pub fn script(&self, on: On, text: &str) -> Run {
        std::fs::write(self.path("script.sql"), format!("WHENEVER SQLERROR EXIT\n{text}\n")).unwrap();
        let (output, seconds, peak_kilobytes) = self.output(on, &[ENDEXEC, "sql", "--format", "csv", "script.sql"]);
        Run { answer: output.lines().last().map_or(0, |line| line.parse().unwrap()), seconds, peak_kilobytes }
    }

    pub fn plsql(&self, on: On, function: &str, count: i64) -> Run {
        self.script(on, &format!("EXEC DBMS_OUTPUT.PUT_LINE({function}({count}))"))
    }

    /// Timed by the server, so that connecting does not count against the peer.
    pub fn plpgsql(&self, function: &str, count: i64) -> Run {
        let query = format!("SELECT peer.{function}({count}), extract(epoch FROM clock_timestamp() - now())");
        let output = self.cluster.psql(&self.url, &query);
        let (answer, seconds) = output.trim().split_once('|').unwrap();
        Run { answer: answer.parse().unwrap(), seconds: seconds.parse().unwrap(), peak_kilobytes: 0 }
    }

    /// Precompiles a file of `count` distinct statements. The answer is how many of them the output holds.
    pub fn precompile(&self, is_ours: bool, count: i64) -> Run {
        let statement = |n: i64| match n % 3 {
            0 => format!("SELECT a{n}, b + {n} INTO :x, :y FROM mark_{n} WHERE k = :k AND c IN (1, 2) ORDER BY b"),
            1 => format!("UPDATE mark_{n} SET a = :x * {n}, b = COALESCE(b, 0) + :y WHERE k = :k AND s LIKE 'a%'"),
            _ => format!("INSERT INTO mark_{n} (k, a, b, s) VALUES (:k, :x + {n}, :y, 'some words of text')"),
        };
        let declare = "EXEC SQL BEGIN DECLARE SECTION; int k, x, y; EXEC SQL END DECLARE SECTION;";
        let function = |first: i64| {
            let body: String = (first..first + 20).map(|n| format!("    EXEC SQL {};\n", statement(n))).collect();
            format!("void f{first}(void)\n{{\n    {declare}\n{body}}}\n")
        };
        let source: String = (0..count).step_by(20).map(function).collect();
        std::fs::write(self.path("big.pc"), format!("EXEC SQL INCLUDE sqlca;\n{source}")).unwrap();
        let words: &[&str] =
            if is_ours { &[ENDEXEC, "big.pc", "sqlcheck=syntax"] } else { &["ecpg", "-o", "big.c", "big.pc"] };
        let (_, seconds, peak_kilobytes) = self.output(On::Embedded, words);
        let generated = std::fs::read_to_string(self.path("big.c")).unwrap();
        std::fs::remove_file(self.path("big.c")).unwrap();
        let tables = generated.split("mark_").skip(1).filter_map(|rest| rest.split(' ').next());
        Run { answer: tables.collect::<std::collections::HashSet<_>>().len() as i64, seconds, peak_kilobytes }
    }

    /// Leaves `rows` rows in the table.
    pub fn fill(&self, on: On, rows: i64) {
        self.script(on, "TRUNCATE TABLE items;");
        self.program(on, ["./ours", "array"], rows, false);
        if on == On::Postgres && rows > 0 {
            self.cluster.psql(&self.url, "VACUUM ANALYZE items, rates");
        }
    }

    /// The same for the hand-written SQLite program.
    pub fn fill_plain(&self, rows: i64) {
        ["plain.db", "plain.db-wal", "plain.db-shm"]
            .iter()
            .for_each(|name| drop(std::fs::remove_file(self.path(name))));
        self.program(On::Embedded, ["./sqlite", "insert"], rows, false);
    }
}
