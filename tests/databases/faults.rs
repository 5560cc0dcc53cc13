//! Crashes, full disks, damaged files and lost servers: an error names the cause, and what was committed stays.

use std::collections::HashSet;
use std::io::{BufRead, BufReader, Read};
use std::os::unix::fs::{FileExt, MetadataExt, PermissionsExt};
use std::os::unix::process::CommandExt;
use std::time::Duration;

use crate::cluster::Cluster;
use crate::endexec::Session;
use crate::on_both;
use crate::sandbox::{ENDEXEC, Ran, Sandbox};

const BANK: &str = "CREATE TABLE accounts (id NUMBER PRIMARY KEY, balance NUMBER);
    CREATE TABLE transfers (id NUMBER PRIMARY KEY, amount NUMBER);
    CREATE SEQUENCE transfer_ids;
    INSERT INTO accounts SELECT LEVEL, 0 FROM dual CONNECT BY LEVEL <= 2;";

/// Says each number that it draws, and says it again once its transfer is committed.
const TRANSFER: &str = "SELECT transfer_ids.NEXTVAL drawn FROM dual;
    UPDATE accounts SET balance = balance - 7 WHERE id = 1;
    INSERT INTO transfers VALUES (transfer_ids.CURRVAL, 7);
    UPDATE accounts SET balance = balance + 7 WHERE id = 2;
    COMMIT;
    SELECT transfer_ids.CURRVAL committed FROM dual;
";

#[test]
fn a_killed_program_leaves_whole_transactions_and_spent_sequence_values() {
    on_both(|target| {
        let sandbox = Sandbox::on(target);
        sandbox.sql(BANK);
        sandbox.write("loop.sql", format!("WHENEVER SQLERROR EXIT ROLLBACK\n{}", TRANSFER.repeat(1000)));
        let kill_many = |seed: u64| {
            let (mut rng, mut said) = (fastrand::Rng::with_seed(seed), String::new());
            for _ in 0..crate::cases(50) {
                let mut child = sandbox.command(ENDEXEC).args(["sql", "--format", "csv", "loop.sql"]).spawn().unwrap();
                let mut out = BufReader::new(child.stdout.take().unwrap());
                (0..rng.u8(..12)).for_each(|_| drop(out.read_line(&mut said)));
                std::thread::sleep(Duration::from_micros(rng.u64(..5000)));
                child.kill().unwrap();
                out.read_to_string(&mut said).unwrap();
                assert_eq!(String::from_utf8_lossy(&child.wait_with_output().unwrap().stderr), "");
            }
            said
        };
        let said: String = std::thread::scope(|scope| {
            [1, 2, 3, 4].map(|seed| scope.spawn(move || kill_many(seed))).map(|thread| thread.join().unwrap()).concat()
        });
        let lines: Vec<&str> = said.lines().collect();
        let under = |header: &str| -> Vec<i64> {
            lines.windows(2).filter(|pair| pair[0] == header).map(|pair| pair[1].parse().unwrap()).collect()
        };
        let (drawn, committed) = (under("DRAWN"), under("COMMITTED"));
        assert_eq!(drawn.iter().collect::<HashSet<_>>().len(), drawn.len());
        let mut session = Session::open(target);
        session.run("LOCK TABLE accounts IN EXCLUSIVE MODE");
        let kept: HashSet<i64> = session.integers("SELECT id FROM transfers").into_iter().collect();
        assert!(committed.len() > 50 && committed.iter().all(|id| kept.contains(id)));
        let moved = 7 * kept.len() as i64;
        assert_eq!(session.integers("SELECT balance FROM accounts ORDER BY id"), [-moved, moved]);
    });
}

fn with_one_row(target: &str) -> Sandbox {
    let sandbox = Sandbox::on(target);
    sandbox.sql("CREATE TABLE t (s VARCHAR2(4000)); INSERT INTO t VALUES ('committed');");
    sandbox
}

const COUNT: &str = "SELECT COUNT(*) n FROM t;";

#[test]
fn a_file_that_cannot_grow_loses_nothing_committed() {
    let sandbox = with_one_row("test.db");
    let fill = "INSERT INTO t SELECT RPAD('x', 4000) FROM dual CONNECT BY LEVEL <= &1;\nCOMMIT;\n";
    // The smaller one fails at COMMIT, and the larger one when it outgrows the cache.
    for rows in ["500", "10000"] {
        let script = format!("trap '' XFSZ; ulimit -f 512; exec \"$0\" sql -- {rows}");
        let ran = sandbox.run("sh", &["-c", &script, ENDEXEC], fill.as_bytes());
        assert!(ran.status == 1 && ran.err.contains("ORA-01653") && ran.err.contains("File too large"), "{ran:?}");
        assert_eq!(sandbox.sql(COUNT), "N\n1\n");
    }
}

#[test]
fn a_read_only_file_is_read_and_not_written() {
    let sandbox = with_one_row("test.db");
    std::fs::copy(ENDEXEC, sandbox.path("endexec")).unwrap();
    for (path, mode) in [("test.db", 0o444), ("", 0o777)] {
        std::fs::set_permissions(sandbox.path(path), PermissionsExt::from_mode(mode)).unwrap();
    }
    // The copy cannot start while the child of another test still has it open for writing.
    let mut command = sandbox.command("sh");
    command.args([
        "-c",
        "for _ in 1 2 3; do ./endexec -V >/dev/null 2>&1 && break; sleep 1; done; ./endexec sql --format csv",
    ]);
    if sandbox.path("").metadata().unwrap().uid() == 0 {
        command.uid(65534).gid(65534);
    }
    let ran = Ran::of(&mut command, format!("DELETE t;\n{COUNT}").as_bytes());
    assert!(ran.err.starts_with("<stdin>:1: ORA-16000") && ran.out == "N\n1\n", "{ran:?}");
}

#[test]
fn a_damaged_file_and_a_newer_format_are_named_and_left_alone() {
    let sandbox = with_one_row("test.db");
    let path = sandbox.path("test.db");
    let sound = std::fs::read(&path).unwrap();
    let page = sound.windows(9).position(|bytes| bytes == b"committed").unwrap() / 4096 * 4096;
    // SQLite's header holds the version at byte 60.
    for (offset, bytes, number) in [(page, &[0xFF; 64][..], "ORA-01578"), (60, &[0, 0, 0, 99], "ORA-01130")] {
        std::fs::write(&path, &sound).unwrap();
        std::fs::File::options().write(true).open(&path).unwrap().write_all_at(bytes, offset as u64).unwrap();
        let before = std::fs::read(&path).unwrap();
        let ran = sandbox.feed(&["sql"], "UPDATE t SET s = 'changed';");
        assert!(ran.status != 0 && ran.err.contains(number), "{ran:?}");
        assert!(std::fs::read(&path).unwrap() == before);
    }
}

#[test]
fn a_server_that_is_full_read_only_or_newer_says_so() {
    let Some(cluster) = Cluster::shared() else { return };
    let url = cluster.database();
    let sandbox = with_one_row(&url);
    let failure = |expected: &str| {
        let ran = sandbox.feed(&["sql"], "INSERT INTO t VALUES ('more');");
        assert!(ran.status != 0 && ran.err.contains(expected), "{ran:?}");
    };
    cluster.psql(
        &url,
        "CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END';
         CREATE TRIGGER no_room BEFORE INSERT ON t EXECUTE FUNCTION no_room()",
    );
    failure("ORA-01653");
    let name = url.rsplit('/').next().unwrap();
    cluster.psql("postgres", &format!("ALTER DATABASE {name} SET default_transaction_read_only = on"));
    failure("ORA-16000");
    assert_eq!(sandbox.sql(COUNT), "N\n1\n");
    cluster.psql("postgres", &format!("ALTER DATABASE {name} RESET ALL"));
    cluster.psql(&url, "UPDATE \"endexec$objects\" SET format = 99");
    failure("ORA-01130");
}

#[test]
fn a_restart_ends_the_session_and_keeps_what_was_committed() {
    let Some(cluster) = Cluster::start("") else { return };
    let url = cluster.database();
    let sandbox = with_one_row(&url);
    let mut session = Session::open(&url);
    session.run("INSERT INTO t VALUES ('open')");
    cluster.control(&["restart", "-m", "immediate"]);
    assert_eq!(session.failure("INSERT INTO t VALUES ('open')"), 3113);
    assert_eq!([session.failure("SELECT * FROM t"), session.failure("COMMIT")], [3114, 3114]);
    assert_eq!(sandbox.sql("SELECT * FROM t;"), "S\ncommitted\n");
}
