//! Embedded statements in Rust, on both databases.

#![forbid(unsafe_code)]

#[path = "../support/cluster.rs"]
pub mod cluster;

use endexec_runtime::{Error, Session};

mod types {
    include!(concat!(env!("OUT_DIR"), "/types.rs"));
}

mod statements {
    include!(concat!(env!("OUT_DIR"), "/statements.rs"));
}

fn on_both(test: impl Fn(&mut Session, &str) -> Result<(), Error>) {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("test.db").display().to_string();
    for target in std::iter::once(file).chain(cluster::Cluster::shared().map(cluster::Cluster::database)) {
        println!("on {target}");
        let mut db = Session::open(&target).unwrap();
        db.run_script(include_str!("schema.sql")).unwrap();
        test(&mut db, &target).unwrap();
    }
}

#[test]
fn a_script_names_the_line_that_fails() {
    let run = |script| Session::open(":memory:").unwrap().run_script(script).unwrap_err().to_string();
    assert!(run("SET ECHO ON\nDROP TABLE t;\nDELETE t;").ends_with("at line 3 of the script"));
    assert!(run("CREATE PROCEDURE p IS BEGIN q; END;\n/").contains("PLS-00201"));
    assert!(run("@other.sql").starts_with("ORA-03001"));
    assert!(run("EXEC RAISE_APPLICATION_ERROR(-20000, 'a');").starts_with("ORA-20000"));
}

mod release_0_1 {
    include!("../compatibility/0.1/program.rs");
}

#[test]
fn rust_that_release_0_1_generated_still_runs() {
    on_both(|db, _| release_0_1::run(db).map(|labels| assert_eq!(labels, "1a 2x2 ")));
}
