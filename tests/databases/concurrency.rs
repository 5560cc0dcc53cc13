//! Sessions side by side, and one long transaction.

use std::sync::Barrier;
use std::sync::atomic::{AtomicI64, Ordering};

use crate::cluster::Cluster;
use crate::endexec::Session;
use crate::on_both;
use crate::sandbox::Sandbox;

const COUNTERS: &str = "CREATE TABLE t (k NUMBER PRIMARY KEY, n NUMBER);
    INSERT INTO t SELECT LEVEL, 0 FROM dual CONNECT BY LEVEL <= 2;";

/// Adds 25 to each counter: to one in a single statement, and to the other by reading it under a lock.
const COUNT_UP: &str = "DECLARE seen NUMBER; BEGIN
    FOR i IN 1 .. 25 LOOP
        SELECT n INTO seen FROM t WHERE k = 1 FOR UPDATE;
        UPDATE t SET n = seen + 1 WHERE k = 1;
        COMMIT;
        FOR r IN (SELECT k FROM t WHERE k = 2) LOOP UPDATE t SET n = n + 1 WHERE k = r.k; END LOOP;
        COMMIT;
    END LOOP;
END;";

#[test]
fn four_processes_and_eight_threads_lose_no_update() {
    on_both(|target| {
        let sandbox = Sandbox::on(target);
        sandbox.sql(COUNTERS);
        std::thread::scope(|scope| {
            (0..4).for_each(|_| drop(scope.spawn(|| sandbox.sql(&format!("{COUNT_UP}\n/\n")))));
            (0..8).for_each(|_| drop(scope.spawn(|| drop(Session::open(target).run(COUNT_UP)))));
        });
        assert_eq!(Session::open(target).integers("SELECT n FROM t"), [300, 300]);
    });
}

#[test]
fn a_deadlock_undoes_one_statement_of_one_session() {
    let Some(cluster) = Cluster::shared() else { return };
    let url = cluster.database();
    Sandbox::on(&url).sql(COUNTERS);
    let both_hold = Barrier::new(2);
    let cross = |first: u8| {
        let mut session = Session::open(&url);
        session.run(&format!("UPDATE t SET n = n + 1 WHERE k = {first}"));
        both_hold.wait();
        let second = session.attempt(&format!("UPDATE t SET n = n + 10 WHERE k = 3 - {first}"));
        session.run("COMMIT");
        second.err().map(|error| error.number())
    };
    let mut outcomes =
        std::thread::scope(|scope| [1, 2].map(|k| scope.spawn(move || cross(k))).map(|t| t.join().unwrap()));
    outcomes.sort();
    assert_eq!(outcomes, [None, Some(60)]);
    assert_eq!(Session::open(&url).integers("SELECT n FROM t ORDER BY n"), [1, 11]);
}

#[test]
fn locked_rows_are_refused_or_skipped_on_request() {
    on_both(|target| {
        Sandbox::on(target).sql(COUNTERS);
        let (mut holder, mut other) = (Session::open(target), Session::open(target));
        holder.run("SELECT n FROM t WHERE k = 1 FOR UPDATE");
        assert_eq!(other.integers("SELECT COUNT(*) FROM t"), [2]);
        assert_eq!(other.failure("SELECT n FROM t FOR UPDATE NOWAIT"), 54);
        assert_eq!(other.failure("SELECT n FROM t FOR UPDATE WAIT 0"), 30006);
        if target.starts_with("postgres") {
            assert_eq!(other.integers("SELECT k FROM t FOR UPDATE SKIP LOCKED"), [2]);
        }
    });
}

#[test]
fn a_serializable_transaction_cannot_overwrite_what_it_has_not_seen() {
    on_both(|target| {
        Sandbox::on(target).sql(COUNTERS);
        let (mut early, mut late) = (Session::open(target), Session::open(target));
        early.run("SET TRANSACTION ISOLATION LEVEL SERIALIZABLE");
        late.run("BEGIN UPDATE t SET n = 5; COMMIT; END;");
        assert_eq!(early.integers("SELECT SUM(n) FROM t"), [0]);
        assert_eq!(early.failure("UPDATE t SET n = n + 1"), 8177);
    });
}

#[test]
fn a_kept_statement_survives_ddl_by_another_session() {
    on_both(|target| {
        let sandbox = Sandbox::on(target);
        sandbox.sql(COUNTERS);
        let mut session = Session::open(target);
        (0..3).for_each(|_| assert_eq!(session.run("SELECT * FROM t WHERE k = 1"), [[1.into(), 0.into()]]));
        sandbox.sql("DROP TABLE t; CREATE TABLE t (k NUMBER, n VARCHAR2(5)); INSERT INTO t VALUES (1, 'new');");
        assert_eq!(session.run("SELECT * FROM t WHERE k = 1")[0][1].as_text(), Some("new"));
    });
}

/// Unreleased savepoints would exhaust PostgreSQL's table of locks after about 10,000 statements.
/// With `ENDEXEC_TEST_EFFORT=50` these are a million.
#[test]
fn one_transaction_takes_any_number_of_statements() {
    on_both(|target| {
        let mut session = Session::open(target);
        session.run("CREATE TABLE t (k NUMBER PRIMARY KEY)");
        let (insert, rows) =
            (session.0.prepare("INSERT INTO t VALUES (:k)", &[]).unwrap(), crate::cases(20_000) as i64);
        (0..rows).for_each(|key| drop(session.0.execute(&insert, &mut [key.into()]).unwrap()));
        assert_eq!(session.failure("INSERT INTO t VALUES (0)"), 1);
        session.run("COMMIT");
        assert_eq!(session.integers("SELECT COUNT(*) FROM t"), [rows]);
    });
}

/// A short query takes no file lock. Each commit here writes a hundred pages, so that the log starts anew many times.
#[test]
fn a_query_sees_each_commit_whole_and_at_once() {
    let folder = tempfile::tempdir().unwrap();
    let target = folder.path().join("test.db").display().to_string();
    let (mut writer, committed) = (Session::open(&target), AtomicI64::new(0));
    writer.run("CREATE TABLE t AS SELECT 0 n, RPAD('x', 900) filler FROM dual CONNECT BY LEVEL <= 400");
    let last = crate::cases(150) as i64;
    std::thread::scope(|scope| {
        scope.spawn(|| {
            for turn in 1..=last {
                writer.run("BEGIN UPDATE t SET n = n + 1; COMMIT; END;");
                committed.store(turn, Ordering::SeqCst);
            }
        });
        let (mut reader, mut row) = (Session::open(&target), Vec::new());
        let query = reader.0.prepare("SELECT MIN(n), MAX(n) FROM t", &[]).unwrap();
        while row.first() != Some(&last.into()) {
            let known = committed.load(Ordering::SeqCst);
            reader.0.select_into(&query, &[], &mut row).unwrap();
            assert_eq!(row[0], row[1]);
            assert!(row[0].as_number().unwrap().to_i64().unwrap() >= known);
        }
    });
}

#[test]
fn failures_among_many_writes_undo_only_themselves() {
    on_both(|target| {
        let mut session = Session::open(target);
        session.run("CREATE TABLE t (k NUMBER PRIMARY KEY)");
        let insert = session.0.prepare("INSERT INTO t VALUES (:k)", &[]).unwrap();
        let add = |session: &mut Session, keys: &[i64]| {
            keys.iter().filter(|key| session.0.execute(&insert, &mut [(**key).into()]).is_err()).count()
        };
        assert_eq!(add(&mut session, &[1, 2, 3, 3, 2, 4, 4, 5]), 3);
        session.run("SAVEPOINT a");
        assert_eq!(add(&mut session, &[6, 7, 7, 8]), 1);
        session.run("ROLLBACK TO a");
        assert_eq!(add(&mut session, &[7, 9]), 0);
        assert_eq!(session.failure("BEGIN INSERT INTO t VALUES (10); INSERT INTO t VALUES (9); END;"), 1);
        session.run("COMMIT");
        assert_eq!(session.integers("SELECT k FROM t ORDER BY k"), [1, 2, 3, 4, 5, 7, 9]);
    });
}
