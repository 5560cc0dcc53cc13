//! The stand-in ORACLE_HOME, the survey and `translate`.

use serde_json::{Value, json};

use crate::sandbox::{ENDEXEC, Sandbox};
use crate::{SCHEMA, program};

#[test]
fn oracle_home_serves_the_linker_pkg_config_and_cmake() {
    let sandbox = Sandbox::with(&[("a.pc", &program("printf(\"%d\", sqlca.sqlcode);")), ("schema.sql", SCHEMA)]);
    sandbox.copy("samples/payroll");
    sandbox.copy("samples/cmake");
    let with_home =
        |script: &str| sandbox.shell(&format!("export ORACLE_HOME=$PWD/home PATH=$PWD/home/bin:$PATH; {script}")).ok();
    sandbox.endexec("oracle-home home").ok();
    assert_eq!(with_home("proc a; cc a.c -Lhome/lib -lclntsh -o a; ./a"), "0");
    assert!(with_home("make -f home/precomp/demo/proc/demo_proc.mk build EXE=b OBJS=a.o; ./b").ends_with("\n0"));
    assert_eq!(
        with_home(
            "endexec a; cc a.c $(PKG_CONFIG_PATH=home/lib/pkgconfig pkg-config --cflags --libs endexec) -o a; ./a"
        ),
        "0"
    );
    with_home(
        "cmake -S cmake -B build -DCMAKE_PREFIX_PATH=$ORACLE_HOME; cmake --build build; sqlplus -s a/b @payroll/schema </dev/null",
    );
    assert!(with_home("build/payroll").ends_with("The raises cost 525.01 a month.\n"));

    sandbox.write("payroll/schema.sql", SCHEMA);
    sandbox.shell("touch -d '1 minute' payroll/schema.sql; cmake --build build").fails(2, "ORA-00904");
}

#[test]
fn oracle_home_keeps_out_of_a_folder_that_it_did_not_make() {
    let sandbox = Sandbox::with(&[("real/bin/proc", "Oracle's")]);
    sandbox.endexec("oracle-home real").fails(2, "is not empty");
    assert_eq!(sandbox.shell("find real -type f").ok(), "real/bin/proc\n");
}

#[test]
fn a_dependency_file_lists_what_was_read() {
    let sandbox = Sandbox::with(&[("a.pc", "#include \"my types.h\"\n"), ("my types.h", ""), ("schema.sql", SCHEMA)]);
    sandbox.endexec("a.pc depfile=a.d schema=schema.sql").ok();
    assert_eq!(sandbox.read("a.d"), "a.c: a.pc my\\ types.h schema.sql\nmy\\ types.h:\nschema.sql:\n");
}

fn code_base() -> Sandbox {
    let body = "EXEC SQL UPDATE staff SET bonus = 0;\n\
                EXEC SQL SELECT 1 INTO :n FROM staff@remote WHERE name = '<script>alert(1)</script>';\n\
                EXEC SQL EXECUTE BEGIN audit_log.write(:n); END; END-EXEC;\n\
                EXEC SQL EXECUTE IMMEDIATE :login;\n\
                OCIStmtExecute(0);";
    let code = "CREATE PACKAGE state IS n NUMBER; END;\n/\n\
                CREATE TRIGGER counted AFTER INSERT ON staff BEGIN state.n := state.n + 1; END;\n/\n";
    Sandbox::with(&[("src/a.pc", &program(body)), ("db/schema.sql", SCHEMA), ("db/code.sql", code)])
}

#[test]
fn the_survey_sorts_statements_by_what_becomes_of_them() {
    let sandbox = code_base();
    let survey: Value = serde_json::from_str(&sandbox.endexec("report src db --format json").ok()).unwrap();
    let file = &survey["files"][0];
    let counts = ["statements", "runs", "needs_a_look", "refused", "dynamic_sql", "oci_calls"]
        .map(|name| file[name].as_u64().unwrap());
    assert_eq!(counts, [5, 2, 2, 1, 1, 1]);
    assert_eq!(
        (&file["tables"], &file["missing_code"]),
        (&json!({ "STAFF": ["UPDATE"] }), &json!({ "AUDIT_LOG.WRITE": 1 }))
    );
    let trigger = &survey["files"][1]["items"][0];
    assert!(
        trigger["verdict"] == "refused" && trigger["reason"].as_str().unwrap().starts_with("on PostgreSQL"),
        "{trigger}"
    );
    insta::assert_snapshot!(sandbox.endexec("report src db").ok());
}

#[test]
fn source_text_stays_text_in_the_page() {
    let page = code_base().endexec("report src --format html").ok();
    assert!(page.contains("&lt;script&gt;alert(1)") && !page.contains("<script>alert") && !page.contains("http"));
}

#[test]
fn postgresql_runs_what_translate_shows() {
    let sandbox = Sandbox::with(&[("schema.sql", SCHEMA)]);
    let query = b"SELECT a.id, b.name FROM staff a, staff b WHERE b.id(+) = a.bonus;";
    sandbox.run(ENDEXEC, &["translate"], query).fails(1, "--schema");
    let sql = sandbox.run(ENDEXEC, &["translate", "--schema", "schema.sql"], query).ok();
    assert!(sql.starts_with("-- <stdin>:1:1\n") && sql.contains("LEFT"), "{sql}");
    if let Some(cluster) = crate::cluster::Cluster::shared() {
        let database = cluster.database();
        sandbox
            .run(
                ENDEXEC,
                &["sql", "--db", &database],
                format!("{SCHEMA}INSERT INTO staff VALUES (1, 'a', 2);").as_bytes(),
            )
            .ok();
        assert_eq!(cluster.psql(&database, &sql), "1|\n");
    }
}
