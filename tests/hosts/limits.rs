//! Input past the limits is refused under a cap on memory and processor time, and large input within them works.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::program;
use crate::sandbox::{Ran, Sandbox};

fn capped(name: &str, source: &str, command: &str) -> Ran {
    Sandbox::with(&[(name, source)]).shell(&format!("ulimit -v 3000000 -t 120; endexec {command} {name}"))
}

fn nested(depth: usize) -> String {
    format!("{}1{}", "(".repeat(depth), ")".repeat(depth))
}

#[test]
fn deep_nesting_is_refused() {
    capped("a.sql", &format!("SELECT {} FROM dual;", nested(200)), "check").ok();
    capped("a.sql", &format!("SELECT {} FROM dual;", nested(200_000)), "check").fails(1, "PLS-00123");
    capped("a.sql", &"BEGIN ".repeat(200_000), "check").fails(1, "PLS-00123");
    capped("a.pc", &program(&format!("EXEC SQL SELECT {} INTO :n FROM dual;", nested(200_000))), "")
        .fails(1, "PLS-00123");
}

#[test]
fn deep_c_passes_through_or_is_refused() {
    let deep = nested(200_000);
    capped("a.pc", &format!("#if {deep}\n#endif\nint a[{deep}], {};\n", deep.replace('1', "b")), "").ok();
    capped("a.pc", &"struct { ".repeat(200_000), "").fails(1, "error[limit]");
    capped("a.rs", &"fn f() { a ".repeat(200_000), "check").fails(1, "error[limit]");
}

#[test]
fn a_file_that_includes_itself_is_refused() {
    capped("a.pc", "EXEC SQL INCLUDE a.pc;\nEXEC SQL INCLUDE a.pc;\n", "").fails(1, "error[limit]");
    capped("a.pc", "#include \"a.pc\"\n#include \"a.pc\"\n", "").fails(1, "error[limit]");
    capped("a.pc", "#ifndef A\n#define A\n#include \"a.pc\"\n#endif\n", "").ok();
}

#[test]
fn a_macro_that_doubles_itself_is_refused() {
    let macros: String = (1..64).map(|level| format!("#define M{level} M{0} + M{0}\n", level - 1)).collect();
    let source = |level: usize| {
        format!("#define M0 1\n{macros}{}", program(&format!("char s[M{level}]; EXEC SQL SELECT 1 INTO :s FROM dual;")))
    };
    capped("a.pc", &source(63), "").fails(1, "error[limit]");
    capped("a.pc", &source(8), "").ok();
}

#[test]
fn a_file_that_is_too_large_is_refused() {
    Sandbox::default().shell("truncate -s 1G a.pc; ulimit -v 900000; endexec a.pc").fails(1, "error[limit]");
}

#[test]
fn ten_thousand_terms_work() {
    let terms = |separator: &str| (1..=10_000).map(|term| term.to_string()).collect::<Vec<_>>().join(separator);
    let body = format!(
        "EXEC SQL SELECT :n + {} INTO :n FROM dual WHERE :n IN ({}); printf(\"%d %d\", sqlca.sqlcode, n); n = argc;",
        terms(" + "),
        terms(", ")
    );
    let mut sandbox = Sandbox::with(&[("a.pc", &program(&body))]);
    sandbox.endexec("build a.pc sqlcheck=semantics").ok();
    sandbox.on_both(|sandbox, _| assert_eq!(sandbox.shell("./a").ok(), "0 50005001"));
}

const FRAGMENTS: &[&str] = &[
    "EXEC SQL ",
    "EXEC ORACLE ",
    "SELECT ",
    "INTO ",
    "FROM dual",
    "EXECUTE ",
    "BEGIN ",
    "END",
    "END-EXEC",
    "DECLARE c CURSOR FOR ",
    "FETCH c ",
    "WHENEVER SQLERROR DO ",
    "VAR a IS ",
    "FOR ",
    "IFDEF ",
    "VARCHAR ",
    "struct ",
    "typedef ",
    "int ",
    "let ",
    "fn ",
    "#define ",
    "#if ",
    "#endif",
    "a",
    ":a",
    ";",
    ",",
    ".",
    "->",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "'",
    "\"",
    "/*",
    "*/",
    "--",
    "//",
    "\\",
    "\n",
    "\r\n",
    "é",
    "\0",
    "1",
    "*",
    "r#",
];

proptest! {
    #![proptest_config(Config { cases: 8, rng_seed: RngSeed::Fixed(11), failure_persistence: None, max_shrink_iters: 200, ..Config::default() })]

    #[test]
    fn no_text_makes_a_scanner_panic(files in prop::collection::vec(prop::collection::vec(prop::sample::select(FRAGMENTS), 0..40), 150)) {
        let sandbox = Sandbox::default();
        for (number, fragments) in files.iter().enumerate() {
            sandbox.write(&format!("{number}.{}", ["pc", "prs", "sql"][number % 3]), fragments.concat());
        }
        let ran = sandbox.endexec("check .");
        prop_assert!(matches!(ran.status, 0 | 1), "{}", ran.err);
    }
}

#[test]
fn a_flood_of_errors_ends_the_scan() {
    let source = program(&"EXEC SQL SELECT 1 INTO :nowhere FROM dual; ".repeat(50_000));
    let ran = capped("a.pc", &source, "check --format short");
    assert_eq!((ran.status, ran.out.lines().count()), (1, 1001));
    assert!(ran.out.contains("past the limit of 1000 errors"));
}

#[test]
fn a_long_initializer_hides_no_declaration() {
    let table = format!("int table[][2] = {{ {} }}, after;", "{ 1, 2 }, ".repeat(100_000));
    capped("a.pc", &program(&format!("{table} EXEC SQL SELECT 1 INTO :after FROM dual;")), "").ok();
}
