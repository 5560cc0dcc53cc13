//! Pro*C's command line, `build`, `run` and `config`, and what they do with bad input.

use crate::sandbox::{ENDEXEC, Sandbox};
use crate::{SCHEMA, program};

#[test]
fn generated_c_is_stable() {
    let sandbox = Sandbox::default();
    sandbox.copy("samples/payroll/payroll.pc");
    sandbox.endexec("payroll").ok();
    insta::assert_snapshot!(sandbox.read("payroll.c"));
}

#[test]
fn generated_rust_is_stable_and_keeps_its_lines() {
    let sandbox = Sandbox::default();
    sandbox.copy("samples/ledger/src/ledger.prs");
    sandbox.endexec("ledger.prs").ok();
    assert_eq!(sandbox.read("ledger.rs").lines().count(), sandbox.read("ledger.prs").lines().count());
    insta::assert_snapshot!(sandbox.read("ledger.rs"));
}

#[test]
fn all_errors_are_shown_at_once_and_the_old_output_stays() {
    let body = "EXEC SQL SELECT nmae INTO :n FROM staff;\n    EXEC SQL DELETE staff WHERE id = :m;\n    \
                EXEC SQL EXECUTE DECLARE total NUMBER; total DATE; BEGIN totl := 1; END; END-EXEC;";
    let sandbox = Sandbox::with(&[("a.pc", &program(body)), ("a.c", "old"), ("schema.sql", SCHEMA)]);
    let ran = sandbox.endexec("iname=a.pc sqlcheck=semantics schema=schema.sql");
    assert_eq!((ran.status, sandbox.read("a.c").as_str()), (1, "old"));
    insta::assert_snapshot!(ran.err);
}

#[test]
fn bad_input_leaves_no_output() {
    let sandbox = Sandbox::with(&[("a.pc", &program("EXEC SQL EXECUTE BEGIN NULL; END;")), ("b.pc", &program(""))]);
    sandbox.endexec("a.pc").fails(1, "a.pc:7:");
    sandbox.endexec("build a.pc -o a").fails(1, "END-EXEC");
    sandbox.endexec("absent.pc").fails(2, "cannot read absent.pc");
    sandbox.endexec("b.pc colour=yes").fails(2, "PCC-02041");
    sandbox.endexec("b.pc mode=wild").fails(2, "PCC-02044");
    sandbox.endexec("b.pc db2_array=yes").fails(2, "does not support");
    sandbox.endexec("b.pc oname=nowhere/b.c").fails(2, "cannot write");
    assert_eq!(sandbox.shell("ls -A").ok(), "a.pc\nb.pc\n");
}

#[test]
fn no_input_is_overwritten() {
    let sandbox = Sandbox::with(&[("a.c", &program("")), ("b.pc", "#include \"b.h\"\n"), ("b.h", "int b;\n")]);
    sandbox.shell("ln -s b.pc link.c").ok();
    for words in ["a.c", "b.pc oname=./b.pc", "b.pc oname=b.h", "b.pc oname=link.c", "build b.pc -o b.pc"] {
        sandbox.endexec(words).fails(2, "would overwrite");
    }
    assert_eq!(sandbox.read("a.c"), program(""));
}

#[test]
fn options_come_from_the_system_file_a_config_file_and_the_command_line() {
    let source = "EXEC ORACLE IFDEF A;\nEXEC ORACLE IFDEF B;\n#ifdef C\nVARCHAR v[SIZE];\n#endif\n\
                  void f() { EXEC SQL SELECT 1 INTO :v FROM dual; }\nEXEC ORACLE ENDIF;\nEXEC ORACLE ENDIF;\n";
    let source = format!("#include <sqlca.h>\n#include <size.h>\n{source}");
    let mut sandbox = Sandbox::with(&[
        ("my file.PC", &source),
        ("home/precomp/admin/pcscfg.cfg", "define=A\nmode=ansi\nltype=short\n"),
        ("own.cfg", "define=B\nmode=oracle\ninclude=($HEADERS,elsewhere)\n"),
        ("headers/size.h", "#define SIZE 4\n"),
    ]);
    sandbox.set("ORACLE_HOME", "home");
    sandbox.set("HEADERS", "headers");
    sandbox.shell(&format!("ln -s {ENDEXEC} proc; ./proc 'my file.PC' out.c CONFIG=own.cfg DEFINE=C IRECLEN=132")).ok();
    assert!(
        sandbox.read("out.c").contains("SELECT 1 FROM dual") && !sandbox.read("out.c").contains("RUN, ENDEXEC_ANSI")
    );
    sandbox.shell("cc -DC -Iheaders -c out.c").ok();
}

#[test]
fn a_file_with_no_sql_passes_through() {
    let source = b"int odd(a, b) { return a @ b; } /* \xFF\r\n*/\r\n";
    let sandbox = Sandbox::default();
    sandbox.write("a.pc", source);
    sandbox.endexec("a.pc").ok();
    assert!(std::fs::read(sandbox.path("a.c")).unwrap().ends_with(source));
}

#[test]
fn what_cannot_run_passes_a_syntax_check_and_is_refused_by_name() {
    for (statement, name) in [
        ("LOB TRIM :login TO :n", "LOB"),
        ("ALLOCATE DESCRIPTOR 'in'", "descriptors"),
        ("OBJECT FLUSH :login", "object"),
    ] {
        let sandbox = Sandbox::with(&[("a.pc", &program(&format!("EXEC SQL {statement};")))]);
        sandbox.endexec("check a.pc --sqlcheck syntax --deny-warnings").ok();
        sandbox.endexec("a.pc").fails(1, name);
    }
}

#[test]
fn a_type_from_a_missing_header_stops_only_the_generation_of_code() {
    let source = "#include \"money.h\"\n".to_owned() + &program("money m; EXEC SQL SELECT 1 INTO :m FROM dual;");
    let sandbox = Sandbox::with(&[("a.pc", &source)]);
    sandbox.endexec("check a.pc --sqlcheck syntax").ok();
    sandbox.endexec("a.pc").fails(1, "`money.h` was not found");
}

#[test]
fn the_compiler_reports_the_lines_of_the_source() {
    let sandbox = Sandbox::with(&[("a.pc", &program("EXEC SQL SELECT 1\n INTO :n\n FROM dual;\n    n = undeclared;"))]);
    sandbox.endexec("build a.pc").fails(1, "a.pc:10:");
}

#[test]
fn run_passes_arguments_input_and_status_through_old_c() {
    let main = "#include <stdio.h>\nEXEC SQL INCLUDE sqlca;\nmain(argc, argv) char **argv; { char *login = \"a\"; int n;\n\
                scanf(\"%d\", &n); EXEC SQL CONNECT :login; exit(add(n, atoi(argv[1]))); }\n";
    let add = "add(a, b) int a, b; { EXEC SQL SELECT :a + :b INTO :a FROM dual; return a; }\n";
    let sandbox = Sandbox::with(&[("main.pc", main), ("add.pc", add)]);
    assert_eq!(sandbox.run(ENDEXEC, &["run", "main.pc", "add.pc", "--", "2"], b"40\n").status, 42);
}

#[test]
fn config_gives_the_flags_for_a_build_by_hand_and_a_failed_connect_names_its_cause() {
    let report =
        "char text[512]; size_t size = 512, length; sqlglm(text, &size, &length); printf(\"%.*s\", (int)length, text);";
    let source = "#include <sqlcpr.h>\n".to_owned() + &program(report).replace("argv[0]", "argv[1]");
    let mut sandbox = Sandbox::with(&[("a.pc", &source)]);
    sandbox.shell("endexec a.pc; cc a.c $(endexec config --cflags --libs) -o a").ok();
    assert!(sandbox.shell("./a scott/tiger@prod").ok().starts_with("ORA-12154"));
    assert!(!sandbox.path("endexec.db").exists());
    assert!(sandbox.shell("NLS_LANG=.KLINGON ./a scott").ok().starts_with("ORA-12705"));
    if let Some(cluster) = crate::cluster::Cluster::shared() {
        sandbox.set("ENDEXEC_DB_PROD", &cluster.database().replace("scott:tiger@", ""));
        assert!(sandbox.shell("./a scott/tiger@prod").ok().starts_with("ORA-00000"));
        let said = sandbox.shell("./a scott/leopard@prod").ok();
        assert!(said.starts_with("ORA-01017") && !said.contains("leopard"), "{said}");
    }
}

#[test]
fn the_payroll_sample_runs_twice_on_both_databases() {
    let mut sandbox = Sandbox::default();
    sandbox.copy("samples/payroll");
    let wanted = "Manager    2012-06-30   6350.55\nClerk      2019-03-01   2205.11\nAnalyst    2021-09-15   3820.00\n\
                  The raises cost 525.01 a month.\n";
    sandbox.on_both(|sandbox, _| {
        for _ in 0..2 {
            assert_eq!(sandbox.endexec("run payroll/schema.sql payroll/payroll.pc").ok(), wanted);
        }
    });
}

#[test]
fn a_build_script_gets_the_diagnostics_and_writes_nothing() {
    let source =
        "fn f(db: &mut Session) {\n    EXEC SQL CONTEXT USE :db;\n    EXEC SQL DELETE staff WHERE di = 1;\n}\n";
    let sandbox = Sandbox::with(&[
        ("src/good.prs", &source.replace("di", "id")),
        ("src/a/bad.prs", source),
        ("schema.sql", SCHEMA),
    ]);
    let mut build = endexec::Build::new();
    build.schema(sandbox.path("schema.sql")).dir(sandbox.path("src")).out_dir(sandbox.path("out"));
    let report = build.try_precompile().unwrap_err().to_string();
    assert!(
        report.contains("ORA-00904") && report.contains("bad.prs:3:33") && !sandbox.path("out").exists(),
        "{report}"
    );
    sandbox.write("schema.sql", SCHEMA.replace("bonus", "di"));
    build.try_precompile().unwrap();
    assert!(sandbox.path("out/a/bad.rs").exists());
}

#[test]
fn a_build_script_generates_nothing_from_a_faulty_file() {
    let source = "fn f() { EXEC SQL CONTEXT USE :DB; EXEC SQL DELETE t WHERE CURRENT OF none; }";
    let sandbox = Sandbox::with(&[("a.prs", source)]);
    let failure = endexec::Build::new().file(sandbox.path("a.prs")).out_dir(sandbox.path("out")).try_precompile();
    assert!(failure.unwrap_err().to_string().contains("PCC-02014"));
}
