//! `endexec sql` and the stand-in `sqlplus`: files, formats, and how a run ends. Layouts follow docs/sql-command.md.

use crate::on_both;
use crate::sandbox::{ENDEXEC, Sandbox};

const TABLE: &str = "CREATE TABLE t (k NUMBER PRIMARY KEY, s VARCHAR2(8));\n";

fn with_table() -> Sandbox {
    let sandbox = Sandbox::on("test.db");
    sandbox.sql(TABLE);
    sandbox
}

#[test]
fn a_script_goes_on_after_an_error_names_its_line_and_commits() {
    on_both(|target| {
        let sandbox = Sandbox::on(target);
        sandbox.sql(TABLE);
        sandbox.write(
            "a.sql",
            "INSERT INTO t (k) VALUES (1);\n\nSELECT k,\n  typo FROM t;\nINSERT INTO t (k) VALUES (2);",
        );
        let ran = sandbox.feed(&["sql", "--format", "csv", "a.sql"], "");
        assert!(ran.status == 1 && ran.out.is_empty() && ran.err.starts_with("a.sql:4: ORA-00904: "), "{ran:?}");
        assert_eq!(sandbox.sql("SELECT SUM(k) s FROM t;"), "S\n3\n");
    });
}

#[test]
fn whenever_and_exit_choose_the_status_and_the_end_of_the_transaction() {
    let insert = "INSERT INTO t (k) VALUES (1);\n";
    for (script, status, rows) in [
        (format!("WHENEVER SQLERROR EXIT SQL.SQLCODE ROLLBACK\n{insert}SELECT 1 / 0 FROM t;\nCOMMIT;"), 1476 % 256, 0),
        (format!("WHENEVER SQLERROR EXIT\n{insert}{insert}DELETE t;"), 1, 1),
        (format!("WHENEVER SQLERROR CONTINUE ROLLBACK\n{insert}{insert}"), 1, 0),
        (format!("WHENEVER OSERROR EXIT 9\n@missing\n{insert}"), 9, 0),
        (format!("{insert}EXIT ROLLBACK"), 0, 0),
        (format!("VAR n NUMBER\nEXEC :n := 7\n{insert}QUIT :n;\nDELETE t;"), 7, 1),
        (format!("{insert}DELETE FROM t"), 1, 1),
    ] {
        let sandbox = with_table();
        assert_eq!(sandbox.feed(&["sql"], &script).status, status, "{script}");
        assert_eq!(sandbox.sql("SELECT COUNT(*) n FROM t;"), format!("N\n{rows}\n"), "{script}");
    }
}

#[test]
fn what_stops_the_tool_is_status_2_and_nothing_runs() {
    let sandbox = with_table();
    sandbox.write("a.sql", "INSERT INTO t (k) VALUES (1);");
    let ran = sandbox.feed(&["sql", "a.sql", "missing.sql"], "");
    assert!(ran.status == 2 && ran.err.contains("missing.sql"), "{ran:?}");
    assert_eq!(sandbox.sql("SELECT k FROM t;"), "K\n");
    let ran = sandbox.feed(&["sql", "--db", "no/such/folder.db", "a.sql"], "");
    assert!(ran.status == 2 && ran.err.contains("ORA-01157"), "{ran:?}");
}

#[test]
fn scripts_start_scripts_with_arguments() {
    let sandbox = with_table();
    sandbox.write("main.sql", "@'sub folder/outer' &1 'two words'\n@'sub folder/block.sql'\n/\n");
    sandbox.write("sub folder/outer.sql", "@@inner\n");
    sandbox.write("sub folder/inner.sql", "SELECT '&1/&2/&asked' s FROM dual;\n");
    sandbox.write("sub folder/block.sql", "BEGIN DBMS_OUTPUT.PUT_LINE('once'); END;\n");
    let ran = sandbox.feed(&["sql", "--format", "csv", "main.sql", "--", "one"], "three\n");
    assert_eq!((ran.status, &*ran.out), (0, "S\none/two words/three\nonce\n"), "{ran:?}");
    sandbox.write("loop.sql", "@loop\n@loop\n");
    let ran = sandbox.feed(&["sql", "loop.sql"], "");
    assert!(ran.status == 1 && ran.err.starts_with("loop.sql:1: SP2-0309") && ran.err.lines().count() == 1, "{ran:?}");
}

#[test]
fn a_script_reads_alike_however_it_was_saved() {
    let text = "SELECT 'café\n' s\nFROM dual\n/\n";
    let utf16 = |order: fn(u16) -> [u8; 2]| format!("\u{FEFF}{text}").encode_utf16().flat_map(order).collect();
    let sandbox = Sandbox::on(":memory:");
    for bytes in [
        format!("\u{FEFF}{text}").into_bytes(),
        (text.replace('\n', "\r\n") + "\u{1A}").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        encoding_rs::WINDOWS_1252.encode(text).0.into_owned(),
    ] {
        sandbox.write("a.sql", &bytes);
        let ran = sandbox.feed(&["sql", "--format", "csv", "a.sql"], "");
        assert_eq!((ran.status, &*ran.out), (0, "S\n\"café\n\"\n"), "{bytes:?}: {ran:?}");
    }
}

#[test]
fn a_variable_cannot_grow_without_end() {
    let script = format!("DEFINE b = {}\n{}", "x".repeat(1 << 16), "DEFINE b = &b&b&b&b&b&b&b\n".repeat(3));
    let ran = Sandbox::on(":memory:").feed(&["sql"], &script);
    assert!(ran.status == 1 && ran.err.starts_with("<stdin>:4: SP2-0027"), "{ran:?}");
}

#[test]
fn a_comment_or_a_quote_may_span_any_number_of_reads() {
    let sandbox = Sandbox::on(":memory:");
    let comment = format!("/*\n{}*/\n", "DELETE t;\n/\n".repeat(50_000));
    sandbox.write("a.sql", format!("{comment}SELECT 1 n {comment} FROM dual;\nSELECT typo FROM dual;"));
    let ran = sandbox.feed(&["sql", "--format", "csv", "a.sql"], "");
    assert!(ran.out == "N\n1\n" && ran.err.starts_with("a.sql:200006: ORA-00904"), "{ran:?}");
}

#[test]
fn the_table_format_lays_out_columns_and_gives_feedback() {
    let script = "INSERT INTO t VALUES (0.5, '한글');
        SELECT k, s, 1 / 3 third FROM t;
        COLUMN k FORMAT 0.00 HEADING 'The|key'
        COLUMN w FORMAT A3
        SET FEEDBACK 1 COLSEP '|' NULL ?
        SELECT k, 'wrapped' w, NULL z FROM t;
        SELECT * FROM t WHERE k = 0;";
    let expected = "
1 row created.


         K S                                          THIRD
---------- -------- ---------------------------------------
        .5 한글     .33333333333333333333333333333333333333

  The|W  |Z
  key|   |
-----|---|-
 0.50|wra|?
     |ppe|
     |d  |

1 row selected.


no rows selected

";
    assert_eq!(with_table().feed(&["sql"], script).out, expected);
}

#[test]
fn json_keeps_every_digit_and_every_column() {
    let script = r#"SELECT 12345678901234567890.5 a, '"' a, NULL b FROM dual CONNECT BY LEVEL < 3;
        SELECT 1 FROM dual WHERE 1 = 0;
        PROMPT aside
        EXEC DBMS_OUTPUT.PUT_LINE('said')"#;
    let ran = Sandbox::on(":memory:").feed(&["sql", "--format", "json"], script);
    let row = r#"{"A":12345678901234567890.5,"A_2":"\"","B":null}"#;
    assert_eq!((ran.out, &*ran.err), (format!("[\n{row},\n{row}\n]\n[]\n\"said\"\n"), "aside\n"));
}

#[test]
fn spool_takes_what_termout_hides() {
    let sandbox = Sandbox::on(":memory:");
    let script = "SET TERMOUT OFF PAGESIZE 0 FEEDBACK OFF\nSPOOL log\nSELECT 'a' FROM dual;\nSPOOL OFF\nPROMPT b\n\
                  SPOOL log APPEND\nPROMPT c\nSPOOL a.sql\n";
    sandbox.write("a.sql", script);
    let ran = sandbox.feed(&["sql", "a.sql"], "");
    assert!(ran.out.is_empty() && ran.err.starts_with("a.sql:8: SP2-0606"), "{ran:?}");
    assert_eq!(std::fs::read_to_string(sandbox.path("log.lst")).unwrap(), "a\nc\n");
}

#[test]
fn show_errors_lists_the_faults_of_stored_code() {
    on_both(|target| {
        let sandbox = Sandbox::on(target);
        let created = sandbox.feed(&["sql"], "CREATE PROCEDURE p IS\nBEGIN\n  totl := 1;\nEND;\n/\nSHOW ERRORS\n");
        assert!(created.status == 0 && created.err.contains("PROCEDURE P has compilation errors"), "{created:?}");
        for out in [created.out, sandbox.feed(&["sql"], "SHO ERR procedure p").out] {
            assert!(out.starts_with("Errors for PROCEDURE P:") && out.contains("\n3/3      PLS-00201"), "{out}");
        }
    });
}

#[test]
fn the_stand_in_behaves_as_shell_scripts_expect() {
    let sandbox = with_table();
    std::os::unix::fs::symlink(ENDEXEC, sandbox.path("sqlplus")).unwrap();
    let sqlplus = |words: &[&str], input: &str| sandbox.run(sandbox.path("sqlplus"), words, input.as_bytes());
    sandbox.write("report.sql", "SET PAGES 0 FEED OFF\nSELECT USER || ' &1', 2 / 3 FROM dual;\n");
    let ran = sqlplus(&["-s", "clerk/secret@prod", "@report", "hello"], "DROP TABLE missing;\nEXIT\n");
    let lines: Vec<&str> = ran.out.lines().collect();
    assert!(ran.status == 0 && lines[0] == "CLERK hello .666666667" && lines[2].starts_with("ORA-00942"), "{ran:?}");
    let ran = sqlplus(&["-s"], "teller/secret\n@report hi\n");
    assert_eq!(ran.out, "TELLER hi .666666667\n");
    let ran = sqlplus(&["-S", "-L", "/nolog"], "WHENEVER SQLERROR EXIT 3\nSELECT 1 FROM dual;\n");
    assert!(ran.status == 3 && ran.out.contains("SP2-0640"), "{ran:?}");
    let ran = sqlplus(&["-s", "-M", "CSV ON", "/nolog"], "SET FEED OFF\nCONNECT a/b\nSELECT USER u, 1 n FROM dual;\n");
    assert_eq!(ran.out, "\"U\",\"N\"\n\"A\",1\n");
}
