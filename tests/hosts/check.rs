//! `endexec check`: its sources of schema, its formats, its levels and its baseline.

use serde_json::Value;

use crate::sandbox::{ENDEXEC, Sandbox, checkout};
use crate::{SCHEMA, program};

const FAULTY: &str = "EXEC SQL SELECT bonus INTO :n FROM staff;\n    EXEC SQL DELETE FROM staff WHERE di = 1;";

fn project() -> Sandbox {
    Sandbox::with(&[
        ("src/a.pc", &program(FAULTY)),
        ("db/schema.sql", SCHEMA),
        ("endexec.toml", "schema = \"db\"\nsources = [\"src\"]\n"),
    ])
}

#[test]
fn each_format_shows_the_same_findings() {
    let sandbox = project();
    let output = |format: &str| {
        let ran = sandbox.endexec(&format!("check --format {format}"));
        assert_eq!(ran.status, 1);
        ran.out + &ran.err
    };
    insta::assert_snapshot!(["human", "short", "github", "json"].map(output).join("\n"));

    let sarif: Value = serde_json::from_str(&sandbox.endexec("check --format sarif").out).unwrap();
    let result = &sarif["runs"][0]["results"][1];
    let place = &result["locations"][0]["physicalLocation"];
    assert_eq!(
        (&sarif["version"], &result["ruleId"], &result["level"]),
        (&"2.1.0".into(), &"ORA-00904".into(), &"error".into())
    );
    assert_eq!((&place["artifactLocation"]["uri"], &place["region"]["startLine"]), (&"src/a.pc".into(), &8.into()));
}

#[test]
fn a_file_name_cannot_start_an_annotation_of_its_own() {
    let sandbox = Sandbox::with(&[("a\n::error::b,c.sql", "SELEKT 1;")]);
    let ran = sandbox.endexec("check . --format github");
    assert!(ran.out.lines().count() == 1 && ran.out.contains("file=a%0A%3A%3Aerror%3A%3Ab%2Cc.sql,"), "{}", ran.out);
}

#[test]
fn warnings_fail_only_if_they_are_denied() {
    let sandbox = project();
    sandbox.write("src/a.pc", program("EXEC SQL SELECT bonus INTO :n FROM staff;"));
    sandbox.endexec("check").fails(0, "1 warning");
    sandbox.endexec("check --deny-warnings").fails(1, "warning[null-without-indicator]");
    sandbox.endexec("check --deny null-without-indicator").fails(1, "error[null-without-indicator]");
    sandbox.endexec("check --allow nothing-of-the-kind").fails(2, "there is no lint");
    sandbox.write("endexec.toml", sandbox.read("endexec.toml") + "[lints]\nnull-without-indicator = \"allow\"\n");
    sandbox.endexec("check --deny-warnings").fails(0, "clean");
}

#[test]
fn a_baseline_hides_old_findings_even_when_they_move() {
    let sandbox = project();
    sandbox.endexec("check --baseline known.json --update-baseline").ok();
    sandbox.write("src/a.pc", program(&format!("\n\n{FAULTY}")));
    sandbox.write("src/other.pc", program(""));
    sandbox.endexec("check src/other.pc --baseline known.json --update-baseline").ok();
    sandbox.endexec("check --baseline known.json").fails(0, "2 in the baseline");
    sandbox.write("src/a.pc", program(&format!("{FAULTY}\nEXEC SQL DELETE FROM staff WHERE di = 1;")));
    sandbox.endexec("check --baseline known.json").fails(1, "1 error, 0 warnings");
}

#[test]
fn nothing_to_check_is_never_a_green_run() {
    let sandbox = Sandbox::with(&[("empty/notes.txt", ""), ("a.pc", "")]);
    sandbox.endexec("check absent").fails(2, "cannot read absent");
    sandbox.endexec("check empty").fails(2, "holds no host files");
    sandbox.endexec("check a.pc --schema empty").fails(2, "holds no scripts");
    sandbox.endexec("check a.pc --db absent.db").fails(2, "there is no file absent.db");
    sandbox.endexec("check a.pc").fails(0, "no schema is given");
    assert!(!sandbox.path("absent.db").exists());
}

#[test]
fn scripts_apply_in_natural_order_and_may_refer_forward() {
    let sandbox = Sandbox::with(&[
        ("db/1.sql", "CREATE VIEW v AS SELECT b FROM t;\nCREATE SYNONYM s FOR v;"),
        ("db/2.sql", "CREATE TABLE t (a NUMBER, b NUMBER);\nCREATE TABLE gone (a NUMBER);"),
        ("db/9.sql", "ALTER TABLE t ADD c DATE;"),
        ("db/10.sql", "ALTER TABLE t RENAME COLUMN c TO d;\nDROP TABLE gone;"),
        ("good.sql", "SELECT s.b, d FROM s, t;"),
        ("bad.sql", "SELECT c FROM t;\nSELECT 1 FROM gone;"),
    ]);
    sandbox.endexec("check good.sql --schema db").fails(0, "clean");
    sandbox.endexec("check bad.sql --schema db").fails(1, "2 errors");
}

#[test]
fn a_fault_in_the_schema_is_reported_once() {
    let sandbox =
        Sandbox::with(&[("schema.sql", "CREATE TABLE staff (id NUMBER,, bonus NUMBER);"), ("a.pc", &program(FAULTY))]);
    sandbox.endexec("check a.pc --schema schema.sql").fails(1, "1 error, 0 warnings");
}

#[test]
fn faults_that_need_a_schema_of_their_own() {
    let (view, package) =
        ("CREATE FORCE VIEW v AS SELECT id FROM staff;", "CREATE PACKAGE p IS n staff.id%TYPE; END;\n/");
    for (code, schema, script, [wrong, right]) in [
        ("ORA-00955", "CREATE SEQUENCE staff;", "COMMIT;", ["staff", "ids"]),
        ("ORA-04063", &view.replace("id", "di"), "SELECT * FROM v;", ["di", "id"]),
        ("PLS-00905", &package.replace(".id", ".di"), "BEGIN p.n := 1; END;", [".di", ".id"]),
        ("ORA-01756", "", "SELECT 'a FROM dual;", ["'a", "'a'"]),
    ] {
        let check = |schema: &str, script: &str| {
            Sandbox::with(&[("schema.sql", &format!("{SCHEMA}{schema}")), ("a.sql", script)])
                .endexec("check a.sql --schema schema.sql")
        };
        check(schema, script).fails(1, code);
        check(&schema.replace(wrong, right), &script.replace(wrong, right)).ok();
    }
}

#[test]
fn a_live_database_is_read_and_not_changed() {
    let good = program("EXEC SQL EXECUTE BEGIN DELETE staff WHERE id = twice(:n); END; END-EXEC;");
    let code = "CREATE FUNCTION twice(n NUMBER) RETURN NUMBER IS BEGIN RETURN 2 * n; END;\n/\nINSERT INTO staff VALUES (2, 'a', 0);";
    let mut sandbox =
        Sandbox::with(&[("bad.pc", &program(FAULTY)), ("good.pc", &good), ("schema.sql", &format!("{SCHEMA}{code}"))]);
    sandbox.write("wipe.sql", "DELETE FROM staff;\nDROP TABLE staff;");
    sandbox.endexec("good.pc sqlcheck=full userid=scott/tiger").fails(0, "does not exist");
    sandbox.on_both(|sandbox, target| {
        sandbox.endexec("sql schema.sql").ok();
        sandbox.endexec(&format!("check good.pc wipe.sql --db {target}")).ok();
        sandbox.endexec(&format!("check bad.pc --db {target}")).fails(1, "ORA-00904");
        sandbox.endexec("bad.pc sqlcheck=semantics userid=scott/tiger").fails(1, "ORA-00904");
        sandbox.endexec("bad.pc userid=scott/tiger").ok();
        assert_eq!(sandbox.run(ENDEXEC, &["sql", "--format", "csv"], b"SELECT id FROM staff;").ok(), "ID\n2\n");
    });
}

#[test]
fn the_samples_check_clean() {
    for (sources, schema) in
        [("payroll", "payroll/schema.sql"), ("make", "make/db"), ("ledger/src", "ledger/schema.sql")]
    {
        let [sources, schema] = [sources, schema].map(|path| checkout("samples").join(path).display().to_string());
        Sandbox::default().run(ENDEXEC, &["check", &sources, "--schema", &schema, "--deny-warnings"], b"").ok();
    }
}

#[test]
fn many_files_come_out_in_their_order() {
    let sandbox = Sandbox::default();
    (1..=40).for_each(|number| {
        sandbox.write(&format!("{number}.sql"), "SELECT 1 FROM dual;\n".repeat(400 / number) + "SELEKT;")
    });
    let found = sandbox.endexec("check . --format short").out;
    let numbers: Vec<usize> = found.lines().map(|line| line.split('.').next().unwrap().parse().unwrap()).collect();
    assert_eq!(numbers, Vec::from_iter(1..=40));
}

#[test]
fn explain_takes_a_code_as_oracle_prints_it() {
    assert!(Sandbox::default().endexec("explain PLS-S-201").ok().starts_with("PLS-00201\n"));
    Sandbox::default().endexec("explain ORA-99999").fails(2, "no check reports");
}

#[test]
fn a_script_sees_its_own_changes_to_a_table_of_the_schema() {
    let sandbox = project();
    sandbox.write("up.sql", "ALTER TABLE staff ADD grade NUMBER;\nUPDATE staff SET grade = 1;\n");
    sandbox.endexec("check up.sql").ok();
    sandbox.write("down.sql", "ALTER TABLE staff DROP COLUMN bonus;\nUPDATE staff SET bonus = 1;\n");
    sandbox.endexec("check down.sql").fails(1, "down.sql:2:");
}

#[test]
fn arrays_of_objects_and_locators_pass_a_syntax_check() {
    let source = program("{ OCIBlobLocator *pictures[4]; EXEC SQL ALLOCATE :pictures; }");
    let sandbox = Sandbox::with(&[("a.pc", &source)]);
    sandbox.endexec("check a.pc --sqlcheck syntax").ok();
    sandbox.endexec("a.pc").fails(1, "does not support host variables of the type `OCIBlobLocator`");
    assert!(sandbox.endexec("report a.pc").out.contains(" 1 refused"));
}

#[test]
fn a_schema_script_brings_in_the_scripts_that_it_starts() {
    let sandbox = Sandbox::with(&[
        ("a.pc", &program("EXEC SQL DELETE FROM pay WHERE id = 1;\n    EXEC SQL DELETE FROM pay WHERE di = 1;")),
        ("db/all.sql", "@@parts/tables\n@@all\n"),
        ("db/parts/tables.sql", "CREATE TABLE &&owner..pay (id NUMBER);"),
    ]);
    let ran = sandbox.endexec("check a.pc --schema db/all.sql --format short");
    assert!(ran.out.lines().count() == 1 && ran.out.contains("ORA-00904"), "{ran:?}");
}

#[test]
fn a_migration_may_use_a_column_that_a_later_one_drops() {
    let sandbox = Sandbox::with(&[
        ("db/1.sql", "CREATE TABLE pay (old NUMBER, new NUMBER);"),
        ("db/2.sql", "UPDATE pay SET new = old;\nUPDATE pay SET new = older;\nALTER TABLE pay DROP COLUMN old;"),
    ]);
    let ran = sandbox.endexec("check db --schema db --format short");
    assert!(ran.out.lines().count() == 1 && ran.out.starts_with("db/2.sql:2:"), "{ran:?}");
}

#[test]
fn the_row_of_a_cursor_over_an_unknown_table_is_no_fault() {
    let block = "DECLARE TYPE t IS REF CURSOR RETURN staff%ROWTYPE; c t; r c%ROWTYPE; BEGIN FETCH c INTO r; END;";
    Sandbox::with(&[("a.sql", block)]).endexec("check a.sql").fails(0, "clean");
}

#[test]
fn a_schema_may_have_variables_and_columns_that_take_a_later_type() {
    let sandbox = Sandbox::with(&[
        (
            "1.sql",
            "CREATE TABLE a (id NUMBER) TABLESPACE &&space;\nCREATE SEQUENCE s START WITH &n;\nSELECT id FROM a;",
        ),
        ("2.sql", "CREATE TABLE b (parent, FOREIGN KEY (parent) REFERENCES c);\nSELECT owner FROM user_constraints;"),
        ("3.sql", "CREATE TABLE c (id NUMBER PRIMARY KEY);\nEXEC DBMS_OUTPUT.PUT_LINE(-\n1)"),
    ]);
    sandbox.endexec("check . --schema .").fails(0, "clean");
}

#[test]
fn a_rust_method_that_returns_a_named_type_closes_its_scope() {
    let source: String = (0..1100).map(|n| format!("impl T{n} {{ fn new() -> Self {{ Self }} }}\n")).collect();
    Sandbox::with(&[("a.prs", &source)]).endexec("check a.prs").fails(0, "clean");
}
