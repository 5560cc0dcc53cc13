//! What earlier releases made must go on working. Each has a folder in `tests/compatibility`, which is never changed.

use crate::sandbox::{Sandbox, checkout};

#[test]
fn old_generated_c_runs_on_its_old_database() {
    for release in std::fs::read_dir(checkout("tests/compatibility")).unwrap() {
        let sandbox = Sandbox::default();
        sandbox.shell(&format!("cp '{}'/* .", release.unwrap().path().display())).ok();
        // The C carries the headers of its own release.
        let printed =
            sandbox.shell("cc program.c $(endexec config --libs) -o program; ENDEXEC_DB=data.file ./program").ok();
        assert_eq!(printed, sandbox.read("output.txt"));
    }
}
