//! Lookups, ranges, joins and sorts on indexed columns use their index, as the databases' own plans show.

use crate::cluster::Cluster;
use crate::on_both;
use crate::sandbox::Sandbox;

const BINDS: &str = "VAR n NUMBER = 77\nVAR s VARCHAR2(20) = '77'\nVAR c CHAR(2) = '77'\nVAR r VARCHAR2(18)
    EXEC SELECT ROWID INTO :r FROM t WHERE id = 77
    SET AUTOTRACE ON";

/// Statements on the table `t`, which has an index on each of its columns but `other`.
const INDEXED: &[&str] = &[
    "SELECT * FROM t WHERE id = :n",
    "SELECT * FROM t WHERE id = :s",
    "SELECT * FROM t WHERE :n + 1 = id AND other = 1",
    "SELECT * FROM t WHERE id IN (1, :n)",
    "SELECT * FROM t WHERE id BETWEEN :n AND :n + 5",
    "SELECT * FROM t WHERE id = NVL(:n, 0) OR name = :s",
    "SELECT * FROM t WHERE name = :s",
    "SELECT * FROM t WHERE code = :c",
    "SELECT * FROM t WHERE code = :s",
    "SELECT * FROM t WHERE code IN ('1', '2')",
    "SELECT * FROM t WHERE day = TO_DATE('20240105', 'YYYYMMDD')",
    "SELECT * FROM t WHERE day > SYSDATE + 100000",
    "SELECT * FROM t WHERE ROWID = :r",
    "SELECT MAX(id) FROM t",
    "SELECT NVL(MAX(id), 0) + 1 FROM t",
    "SELECT b.other FROM t a, t b WHERE a.id = :n AND b.id = a.other",
    "SELECT b.other FROM t a, t b WHERE a.id = :n AND b.name(+) = a.name",
    "SELECT b.other FROM t a JOIN t b USING (code) WHERE a.id = :n",
    "SELECT (SELECT other FROM t WHERE id = a.other) FROM t a WHERE id = :n",
    "SELECT * FROM t WHERE id IN (SELECT other FROM t WHERE id = :n)",
    "SELECT * FROM t WHERE name IN (SELECT TO_CHAR(other) FROM t WHERE id = :n)",
    "SELECT * FROM (SELECT * FROM (SELECT * FROM t)) WHERE id = :n",
    "SELECT * FROM t ORDER BY id FETCH FIRST 3 ROWS ONLY",
    "SELECT * FROM (SELECT * FROM t ORDER BY id DESC) WHERE ROWNUM <= 3",
    "SELECT * FROM t ORDER BY day FETCH FIRST 3 ROWS ONLY",
    "SELECT * FROM t WHERE id = :n FOR UPDATE",
    "UPDATE t SET other = other + 1 WHERE id = :n",
    "UPDATE t a SET other = (SELECT other FROM t WHERE id = a.id + 0) WHERE id = :n",
    "MERGE INTO t USING dual ON (id = :n) WHEN MATCHED THEN UPDATE SET other = 0",
    "DELETE t WHERE name = :s",
];

/// These need the binary order, or an index on an expression, which the tables of other tools may lack.
const INDEXED_IN_OWN_TABLES: &[&str] = &[
    "SELECT * FROM t WHERE name BETWEEN :s AND '771'",
    "SELECT * FROM t WHERE name LIKE '777%'",
    "SELECT * FROM t WHERE name LIKE :s || '7%'",
    "SELECT * FROM t WHERE UPPER(name) = :s",
    "SELECT * FROM t ORDER BY name DESC FETCH FIRST 3 ROWS ONLY",
];

fn assert_indexed(sandbox: &Sandbox, statements: &[&str]) {
    let script: String = statements.iter().map(|statement| format!("PROMPT ==={statement}\n{statement};\n")).collect();
    let ran = sandbox.feed(&["sql", "--format", "csv"], &format!("{BINDS}\n{script}ROLLBACK;"));
    assert_eq!(ran.status, 0, "{ran:?}");
    let uses_index = |plan: &&str| {
        let must_not_sort = plan.lines().next().unwrap().contains("ORDER BY");
        let sorts = |line: &str| line.contains("TEMP B-TREE") || line.contains("Sort ");
        let scans = |line: &str| line.contains("Seq Scan") || must_not_sort && sorts(line);
        // SQLite calls it a scan when it reads a subquery too, or walks an index in order.
        let is_table = |name: &str| name == "T" || plan.contains(&format!("\"T\" AS {name}"));
        let scans_table = |line: &str| line.strip_prefix("SCAN ").is_some_and(is_table) || line.contains("AUTOMATIC");
        let searches = ["Index Cond", "SEARCH", "Limit", "LIMIT"].iter().any(|word| plan.contains(word));
        searches && !plan.lines().any(|line| scans(line) || scans_table(line))
    };
    let plans: Vec<&str> = ran.err.split("===").skip(1).collect();
    assert_eq!(plans.len(), statements.len());
    let slow: Vec<&str> = plans.into_iter().filter(|plan| !uses_index(plan)).collect();
    assert!(slow.is_empty(), "{}", slow.join("\n"));
}

const INDEXES: &str =
    "CREATE INDEX t_name ON t (name); CREATE INDEX t_code ON t (code); CREATE INDEX t_day ON t (day);";

#[test]
fn on_tables_that_endexec_made() {
    on_both(|target| {
        let sandbox = Sandbox::on(target);
        sandbox.sql(&format!(
            "CREATE TABLE t (id NUMBER(9) PRIMARY KEY, name VARCHAR2(20), code CHAR(6), day DATE, other NUMBER(9));
             INSERT INTO t SELECT LEVEL, LEVEL, LEVEL, DATE '2024-01-01' + LEVEL, LEVEL FROM dual CONNECT BY LEVEL <= 5000;
             {INDEXES} CREATE INDEX t_upper ON t (UPPER(name));"
        ));
        if target.starts_with("postgres") {
            Cluster::shared().unwrap().psql(target, "ANALYZE t");
        }
        assert_indexed(&sandbox, &[INDEXED_IN_OWN_TABLES, INDEXED].concat());
    });
}

#[test]
fn on_tables_that_another_tool_made() {
    let Some(cluster) = Cluster::shared() else { return };
    let url = cluster.database();
    cluster.psql(
        &url,
        &format!(
            "SET ROLE scott; CREATE TABLE t (id integer PRIMARY KEY, name varchar(20), code char(6), day date, other bigint);
             INSERT INTO t SELECT n, n, n, date '2024-01-01' + n, n FROM generate_series(1, 5000) n; {INDEXES} ANALYZE t"
        ),
    );
    assert_indexed(&Sandbox::on(&url), INDEXED);
}
