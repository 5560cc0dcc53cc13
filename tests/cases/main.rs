//! Runs every `tests/cases/*/*.sql` through `endexec sql`, on both databases. A new file is a new test.

mod case;
#[path = "../support/cluster.rs"]
mod cluster;

use std::path::{Path, PathBuf};
use std::sync::Mutex;

use case::Case;
use cluster::{Cluster, USER};
use libtest_mimic::{Arguments, Failed, Trial};

/// Databases that a case has used. Emptying one is quicker than making another.
static SPARE: Mutex<Vec<String>> = Mutex::new(Vec::new());

fn run(case: &Case, database: &str) -> Result<(), Failed> {
    let folder = tempfile::tempdir()?;
    let faults = if database == "embedded" {
        case.run("case.db", folder.path(), true)
    } else {
        let Some(cluster) = Cluster::shared() else { return Ok(()) };
        let spare = SPARE.lock().unwrap().pop();
        let url = spare.inspect(|url| drop(cluster.psql(url, &format!("DROP OWNED BY {USER} CASCADE"))));
        let url = url.unwrap_or_else(|| cluster.database());
        let faults = case.run(&url, folder.path(), !case.runs_on("embedded"));
        SPARE.lock().unwrap().push(url);
        faults
    };
    if faults.is_empty() { Ok(()) } else { Err(faults.join("\n").into()) }
}

fn main() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases");
    let files = walkdir::WalkDir::new(&root).min_depth(2).max_depth(2).sort_by_file_name().into_iter();
    let files: Vec<PathBuf> = files.map(|entry| entry.unwrap().into_path()).collect();
    let mut trials = Vec::new();
    for path in files.iter().filter(|path| path.extension().is_some_and(|extension| extension == "sql")) {
        for database in ["embedded", "postgres"] {
            let case = Case::read(path);
            let name = format!("{}::{database}", path.strip_prefix(&root).unwrap().with_extension("").display());
            trials.extend(case.runs_on(database).then(|| Trial::test(name, move || run(&case, database))));
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}
