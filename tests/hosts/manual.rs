//! The manual says what the command does: generated pages are current, and the commands that it shows work.

use crate::sandbox::{Sandbox, checkout};

#[test]
fn generated_pages_are_current() {
    let sandbox = Sandbox::default();
    sandbox.copy("man");
    sandbox.copy("docs/diagnostics.md");
    let ran = sandbox.shell("endexec man fresh; diff -r -x '*.7' man fresh; endexec explain | diff diagnostics.md -");
    assert!(ran.status == 0, "run `endexec man man` and `endexec explain > docs/diagnostics.md`\n{}", ran.out);
}

#[test]
fn the_language_crate_knows_no_database_and_a_build_script_compiles_none() {
    let tree = |arguments: &str| {
        let manifest = checkout("Cargo.toml");
        let script = format!(
            "{} tree --offline -e normal --prefix none --manifest-path '{}' {arguments}",
            env!("CARGO"),
            manifest.display()
        );
        Sandbox::default().shell(&script).ok()
    };
    for crates in [tree("-p endexec-lang"), tree("-p endexec --no-default-features")] {
        assert!(crates.contains("logos"));
        ["sqlite", "postgres", "clap", "endexec-runtime"]
            .iter()
            .for_each(|name| assert!(!crates.contains(name), "{name}"));
    }
}
