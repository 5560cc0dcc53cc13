//! `cargo bench [-- WORD...]` runs endexec and its peers on the same work, checks every answer, and prints ratios.
//!
//! It needs PostgreSQL's server, ecpg, SQLite's headers and GNU time. The words choose rows by their titles. The two
//! sides take turns, and the best run of each counts, so that other load on the machine matters little.

#[path = "../../tests/support/cluster.rs"]
mod cluster;
mod lab;
mod work;

use std::process::ExitCode;

use lab::{Lab, On, Run};
use work::Who::{self, Ecpg, PlPgSql, Sqlite};

const EMBEDDED: Who = Who::Endexec(On::Embedded);
const POSTGRES: Who = Who::Endexec(On::Postgres);

const ROUNDS: usize = 9;

/// Who does which work, how many times.
type Side = (Who, &'static str, i64);

/// Our side, the peer's, and the least that the peer's time for one step may be as a multiple of ours.
#[rustfmt::skip]
const RACES: &[(&str, Side, Side, f64)] = &[
    ("Precompile 2 MB", (EMBEDDED, "precompile", 19_000), (Ecpg, "precompile", 19_000), 2.0),
    ("PL/SQL arithmetic with MOD", (EMBEDDED, "arithmetic", 5_000_000), (PlPgSql, "arithmetic", 2_000_000), 3.0),
    ("PL/SQL ROUND on money", (EMBEDDED, "interest", 3_000_000), (PlPgSql, "interest", 1_000_000), 3.0),
    ("PL/SQL calls", (EMBEDDED, "calls", 2_000_000), (PlPgSql, "calls", 500_000), 2.0),
    ("PL/SQL string building", (EMBEDDED, "strings", 2_000_000), (PlPgSql, "strings", 500_000), 2.0),
    ("PL/SQL collections", (EMBEDDED, "collections", 1_000_000), (PlPgSql, "collections", 1_000_000), 2.0),
    ("PostgreSQL INSERT", (POSTGRES, "insert", 5000), (Ecpg, "insert", 5000), 0.9),
    ("PostgreSQL SELECT INTO", (POSTGRES, "select", 5000), (Ecpg, "select", 5000), 0.9),
    ("PostgreSQL FETCH", (POSTGRES, "fetch", 100_000), (Ecpg, "fetch", 10_000), 20.0),
    ("PostgreSQL host-array INSERT", (POSTGRES, "array", 50_000), (Ecpg, "insert", 5000), 10.0),
    ("PostgreSQL FORALL", (POSTGRES, "forall", 50_000), (Ecpg, "insert", 5000), 10.0),
    ("Embedded INSERT", (EMBEDDED, "insert", 100_000), (Ecpg, "insert", 5000), 15.0),
    ("Embedded SELECT INTO", (EMBEDDED, "select", 100_000), (Ecpg, "select", 5000), 20.0),
    ("Embedded FETCH", (EMBEDDED, "fetch", 200_000), (Ecpg, "fetch", 10_000), 50.0),
    ("Embedded INSERT", (EMBEDDED, "insert", 100_000), (Sqlite, "insert", 100_000), 0.5),
    ("Embedded SELECT INTO", (EMBEDDED, "select", 100_000), (Sqlite, "select", 100_000), 0.5),
    ("Embedded FETCH", (EMBEDDED, "fetch", 200_000), (Sqlite, "fetch", 200_000), 0.5),
    ("Embedded batch block", (EMBEDDED, "batch", 30_000), (PlPgSql, "batch", 30_000), 1.0),
    ("PostgreSQL batch block", (POSTGRES, "batch", 5000), (PlPgSql, "batch", 5000), 0.0),
    ("Embedded start to exit", (EMBEDDED, "start", 1), (Ecpg, "start", 1), 1.0),
    ("PostgreSQL one row updated 1,000 times", (POSTGRES, "hot", 1000), (Ecpg, "hot", 1000), 0.0),
    ("PostgreSQL one row updated 5,000 times", (POSTGRES, "hot", 5000), (Ecpg, "hot", 5000), 0.0),
];

/// Each runs at its size and at ten times that, with whether memory must stay flat.
const GROWTHS: &[(&str, Side, bool)] = &[
    ("Growth of a host file", (EMBEDDED, "precompile", 10_000), false),
    ("Growth of a package", (EMBEDDED, "package", 300), false),
    ("Growth of a script, embedded", (EMBEDDED, "script", 10_000), true),
    ("Growth of a script, PostgreSQL", (POSTGRES, "script", 2000), true),
    ("Growth of tables, embedded", (EMBEDDED, "tables", 50), false),
    ("Growth of tables, PostgreSQL", (POSTGRES, "tables", 50), false),
    ("Growth of rows fetched, embedded", (EMBEDDED, "fetch", 100_000), true),
    ("Growth of rows fetched, PostgreSQL", (POSTGRES, "fetch", 50_000), true),
    ("Growth of rows updated, embedded", (EMBEDDED, "update", 20_000), true),
    ("Growth of rows updated, PostgreSQL", (POSTGRES, "update", 2000), true),
];

const MOST_GROWTH: f64 = 12.0;
const MOST_MEGABYTES: f64 = 30.0;

fn best_of(lab: &Lab, sides: [Side; 2], rounds: usize) -> [Run; 2] {
    let round = || sides.map(|(who, work, count)| work::perform(lab, who, work, count));
    let quicker = |a: Run, b: Run| if a.seconds < b.seconds { a } else { b };
    (1..rounds).map(|_| round()).fold(round(), |[a, b], [c, d]| [quicker(a, c), quicker(b, d)])
}

fn main() -> ExitCode {
    let words: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let is_chosen = |title: &str| words.is_empty() || words.iter().any(|word| title.contains(word));
    let (lab, mut misses) = (Lab::new(), 0);
    let mut verdict = |holds: bool| {
        misses += usize::from(!holds);
        if holds { "" } else { " MISSED" }
    };
    println!("| Work | Peer | endexec, µs | Peer, µs | Times as fast | Floor |\n|---|---|--:|--:|--:|--:|");
    for &(title, ours, peer, floor) in RACES.iter().filter(|race| is_chosen(race.0)) {
        let [our_run, peer_run] = best_of(&lab, [ours, peer], ROUNDS);
        let (own, other) = (our_run.seconds * 1e6 / ours.2 as f64, peer_run.seconds * 1e6 / peer.2 as f64);
        let name = [(PlPgSql, "PL/pgSQL"), (Sqlite, "SQLite")]
            .iter()
            .find(|known| known.0 == peer.0)
            .map_or("ecpg", |known| known.1);
        let least = if floor > 0.0 { floor.to_string() } else { String::new() };
        println!(
            "| {title} | {name} | {own:.3} | {other:.3} | {:.2} | {least}{} |",
            other / own,
            verdict(other / own >= floor)
        );
    }
    println!("\n| Work | Size | Time at ten times the size | Peak memory, MB |\n|---|--:|--:|--:|");
    for &(title, (who, work, count), is_flat) in GROWTHS.iter().filter(|growth| is_chosen(growth.0)) {
        let [small, large] = best_of(&lab, [(who, work, count), (who, work, count * 10)], 5);
        let [before, after] = [&small, &large].map(|run| run.peak_kilobytes as f64 / 1024.0);
        let growth = large.seconds / small.seconds;
        let holds = verdict(growth <= MOST_GROWTH && (!is_flat || after <= MOST_MEGABYTES));
        println!("| {title} | {count} | {growth:.1} | {before:.0} to {after:.0}{holds} |");
    }
    ExitCode::from(u8::from(misses > 0))
}
