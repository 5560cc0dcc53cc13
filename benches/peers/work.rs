//! Each piece of work: who does it, and its right answer.

use crate::lab::{Lab, On, Run};

#[derive(Clone, Copy, PartialEq)]
pub enum Who {
    Endexec(On),
    Ecpg,
    PlPgSql,
    Sqlite,
}

fn right_answer(work: &str, count: i64) -> i64 {
    let each = |term: fn(i64) -> i64| (1..=count).map(term).sum();
    match work {
        "insert" | "select" | "fetch" | "array" | "forall" | "start" => each(|id| id % 1000),
        "arithmetic" => each(|i| i * 7 % 13),
        "interest" => each(|cents| (cents * 825 + 5000) / 10_000),
        "calls" => 2 * count - 5,
        "strings" => 2 * count,
        "collections" => each(|i| 2 * i),
        "batch" => each(|id| id % 1000 % 7),
        _ => count,
    }
}

/// Scripts of `count` parts, which print that count.
fn script(work: &str, count: i64) -> Option<String> {
    let parts = |part: fn(i64) -> String| (1..=count).map(part).collect::<String>();
    Some(match work {
        "script" => parts(|n| format!("INSERT INTO items VALUES ({n}, 'name', 1);\n")) + "SELECT COUNT(*) FROM items;",
        "tables" => {
            let create =
                parts(|n| format!("CREATE TABLE t{n} (k NUMBER PRIMARY KEY);\nINSERT INTO t{n} VALUES (1);\n"));
            let count = "SELECT COUNT(*) FROM user_tables WHERE table_name LIKE 'T%';\n";
            create + count + &parts(|n| format!("DROP TABLE t{n};\n"))
        }
        "package" => format!(
            "CREATE OR REPLACE PACKAGE big AS n NUMBER := 0;\n{}END;\n/\nCREATE OR REPLACE PACKAGE BODY big AS\n{}END;\n/\n\
             BEGIN\n{}DBMS_OUTPUT.PUT_LINE(big.n); END;\n/",
            parts(|n| format!("PROCEDURE p{n};\n")),
            parts(|n| format!(
                "PROCEDURE p{n} IS BEGIN IF n < 0 THEN DELETE items WHERE id = {n}; END IF; n := n + 1; END;\n"
            )),
            parts(|n| format!("big.p{n};\n")),
        ),
        _ => return None,
    })
}

/// Sets the scene, does the work once, and checks the answer.
pub fn perform(lab: &Lab, who: Who, work: &str, count: i64) -> Run {
    let on = match who {
        Who::Endexec(on) => on,
        Who::Sqlite => On::Embedded,
        Who::Ecpg | Who::PlPgSql => On::Postgres,
    };
    let rows = match work {
        "insert" | "array" | "forall" | "script" => Some(0),
        "select" | "fetch" | "update" | "batch" => Some(count),
        "hot" | "start" => Some(1000),
        _ => None,
    };
    rows.inspect(|&rows| if who == Who::Sqlite { lab.fill_plain(rows) } else { lab.fill(on, rows) });
    let program =
        |name: &str| lab.program(on, [name, if work == "start" { "select" } else { work }], count, work == "start");
    let run = match (who, work) {
        (_, "precompile") => lab.precompile(who != Who::Ecpg, count),
        (Who::PlPgSql, _) => lab.plpgsql(work, count),
        (Who::Ecpg, _) => program("./ecpg-rows"),
        (Who::Sqlite, _) => program("./sqlite"),
        (_, "arithmetic" | "interest" | "calls" | "strings" | "collections" | "batch") => lab.plsql(on, work, count),
        _ => script(work, count).map_or_else(|| program("./ours"), |text| lab.script(on, &text)),
    };
    assert_eq!(run.answer, right_answer(work, count), "the answer of {work} {count}");
    run
}
