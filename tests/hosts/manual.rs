//! The manual says what the command does: generated pages are current, and the commands that it shows work.

use crate::cluster::Cluster;
use crate::sandbox::{Sandbox, checkout};

#[test]
fn generated_pages_are_current() {
    let sandbox = Sandbox::default();
    sandbox.copy("man");
    sandbox.copy("docs/diagnostics.md");
    let ran = sandbox.shell("endexec man fresh; diff -r -x '*.7' man fresh; endexec explain | diff diagnostics.md -");
    assert!(ran.status == 0, "run `endexec man man` and `endexec explain > docs/diagnostics.md`\n{}", ran.out);
}

/// Cargo has built the command already.
const CARGO: &str =
    r#"cargo() { if [ "$1" = run ]; then while [ "$1" != -- ]; do shift; done; shift; endexec "$@"; fi; }"#;

/// Runs a page's `sh` and `console` blocks in one shell, beside a copy of the samples. In a `console` block, the
/// commands start with `$`, and the other lines must be in their output. URLs lead to a database of the test's.
fn run_commands(page: &str) {
    let Some(cluster) = Cluster::shared() else { return };
    let (text, database) = (std::fs::read_to_string(checkout(page)).unwrap(), cluster.database());
    let (mut script, mut wanted) = (format!("{CARGO}\nexec 2>&1\n"), Vec::new());
    for (language, block) in text.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n')) {
        for line in block.lines() {
            let command = match (language, line.strip_prefix("$ ")) {
                ("sh", _) => line,
                ("console", Some(command)) => command,
                ("console", None) => {
                    wanted.push(line.trim_end());
                    continue;
                }
                _ => continue,
            };
            let words = command.split(' ').map(|word| {
                word.split_once("postgres://").map_or(word.into(), |(before, _)| format!("{before}{database}"))
            });
            script += &(words.collect::<Vec<String>>().join(" ") + "\n");
        }
    }
    assert!(!wanted.is_empty() || script.contains("samples/"), "{page} shows no commands");
    let sandbox = Sandbox::default();
    sandbox.copy("samples");
    let output = sandbox.shell(&script).ok();
    let mut lines = output.lines().map(str::trim_end);
    for line in wanted.into_iter().filter(|line| *line != "...") {
        assert!(lines.any(|found| found == line), "{page} shows `{line}`, but the output is:\n{output}");
    }
}

#[test]
fn the_commands_of_the_readme_work() {
    run_commands("README.md");
}

#[test]
fn the_commands_of_the_migration_guide_work() {
    run_commands("docs/migrating.md");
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
