//! What needs more than one script to show, on both databases: the commands, sessions side by side, faults, and
//! random comparisons.

#[path = "../support/cluster.rs"]
mod cluster;
#[path = "../support/sandbox.rs"]
pub mod sandbox;

mod builtins;
mod concurrency;
mod connecting;
mod differential;
mod endexec;
mod faults;
mod files;
mod foreign;
mod loading;
mod plans;
mod random_sql;
mod samples;
mod scripts;
mod transactions;

use endexec_lang::context::Context;
use endexec_runtime::db::{Database, Login};

fn open(target: &str) -> Database {
    Database::open(target, &Login::default(), &Context::default()).unwrap()
}

/// Runs a test on a new embedded database, and on a new one in PostgreSQL.
fn on_both(test: impl Fn(&str)) {
    let folder = tempfile::tempdir().unwrap();
    test(folder.path().join("test.db").to_str().unwrap());
    if let Some(cluster) = cluster::Cluster::shared() {
        test(&cluster.database());
    }
}

/// How many random cases a test tries. `ENDEXEC_TEST_EFFORT` multiplies it, for a long run.
fn cases(usual: usize) -> usize {
    usual * std::env::var("ENDEXEC_TEST_EFFORT").map_or(1, |effort| effort.parse().unwrap())
}
