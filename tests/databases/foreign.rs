//! Sharing a PostgreSQL database with other tools and other users.

use crate::cluster::{Cluster, USER};
use crate::endexec::Session;
use crate::sandbox::Sandbox;

#[test]
fn tables_as_a_migration_tool_leaves_them_give_oracles_results() {
    let Some(cluster) = Cluster::shared() else { return };
    let url = cluster.database();
    cluster.psql(
        &url,
        "SET ROLE scott; CREATE SCHEMA sales; CREATE SEQUENCE sales.ids START 50;
         CREATE TABLE sales.items (id integer PRIMARY KEY, big bigint DEFAULT 9, price numeric(6,2), rate double precision,
             name varchar(5) COLLATE \"und-x-icu\", code char(3), note text, seen timestamp, day date, bytes bytea);
         INSERT INTO sales.items VALUES (7, 2, 1.50, 0.1, 'a', 'x', '', '2024-03-05 14:30', '2024-03-05', '\\x00ff')",
    );
    let script = "INSERT INTO sales.items (id, price, name, code, day) VALUES (sales.ids.NEXTVAL, 1.005, 'B', 'y', '06-MAR-24');
        ALTER SESSION SET CURRENT_SCHEMA = sales;
        SELECT id / big q, price, rate * 3 r, code || '|' c, NVL(note, 'none') n, seen - day d, bytes FROM items WHERE id = 7;
        UPDATE items SET id = id / 4 WHERE code = 'y';
        SELECT id, big, price FROM items WHERE note IS NULL AND id <> 6.5 ORDER BY name;";
    let expected = format!("Q,PRICE,R,C,N,D,BYTES\n3.5,1.5,0.3,x  |,none,0.6041{}7,00FF\n", "6".repeat(33));
    assert_eq!(Sandbox::on(&url).sql(script), expected + "ID,BIG,PRICE\n13,9,1.01\n7,2,1.5\n");
}

#[test]
fn psql_reads_and_writes_the_tables_that_endexec_makes() {
    let Some(cluster) = Cluster::shared() else { return };
    let url = cluster.database();
    let sandbox = Sandbox::on(&url);
    sandbox.sql(
        "CREATE TABLE staff (id NUMBER(4) PRIMARY KEY, name VARCHAR2(9) DEFAULT 'nobody', hired DATE);
         INSERT INTO staff VALUES (1, 'Ada', DATE '2024-03-05');",
    );
    let rows = cluster.psql(&url, "INSERT INTO staff (id) VALUES (2); SELECT id, name, hired FROM staff ORDER BY id");
    assert_eq!(rows, "1|Ada|2024-03-05 00:00:00\n2|nobody|\n");
    assert_eq!(sandbox.sql("SELECT COUNT(ROWID) n FROM staff;"), "N\n2\n");
}

#[test]
fn reading_needs_no_right_to_create() {
    let Some(cluster) = Cluster::shared() else { return };
    let url = cluster.database();
    cluster.psql(
        &url,
        "CREATE ROLE reader LOGIN PASSWORD 'tiger'; CREATE TABLE t AS SELECT 1234.5 AS n, now()::date AS d;
         GRANT SELECT ON t TO reader",
    );
    let sandbox = Sandbox::on(&url.replace(USER, "reader"));
    assert_eq!(
        sandbox.sql("SELECT n FROM t WHERE TO_CHAR(n / 3, 'FM990D00') = '411.50' AND ADD_MONTHS(d, 1) > d;"),
        "N\n1234.5\n"
    );
    assert!(sandbox.feed(&["sql"], "DELETE t;").err.contains("ORA-01031"));
    assert_eq!(cluster.psql(&url, "SELECT count(*) FROM pg_class WHERE relname LIKE 'endexec%'"), "0\n");
}

#[test]
fn a_session_follows_what_another_tool_does_to_a_table() {
    let Some(cluster) = Cluster::shared() else { return };
    let url = cluster.database();
    let mut session = Session::open(&url);
    assert_eq!(session.failure("SELECT a FROM t"), 942);
    cluster.psql(&url, "SET ROLE scott; CREATE TABLE t AS SELECT 1 AS a");
    assert_eq!(session.integers("SELECT a FROM t"), [1]);
    cluster.psql(&url, "ALTER TABLE t RENAME a TO b");
    assert_eq!(session.integers("SELECT b FROM t"), [1]);
}

#[test]
fn ddl_knows_the_keys_and_indexes_that_another_tool_made() {
    let Some(cluster) = Cluster::shared() else { return };
    let url = cluster.database();
    cluster.psql(&url, "SET ROLE scott; CREATE TABLE p (k int PRIMARY KEY); CREATE TABLE c (k int REFERENCES p); CREATE INDEX by_k ON c (k)");
    let mut session = Session::open(&url);
    assert_eq!([session.failure("DROP TABLE p"), session.failure("CREATE INDEX by_k ON p (k)")], [2449, 955]);
    session.run("DROP INDEX by_k");
    session.run("DROP TABLE p CASCADE CONSTRAINTS");
    session.run("INSERT INTO c VALUES (1)");
}

#[test]
fn a_row_with_no_key_is_told_from_those_of_other_partitions() {
    let Some(cluster) = Cluster::shared() else { return };
    let url = cluster.database();
    cluster.psql(
        &url,
        "SET ROLE scott; CREATE TABLE calls (month integer, n integer) PARTITION BY LIST (month);
         CREATE TABLE one PARTITION OF calls FOR VALUES IN (1); CREATE TABLE two PARTITION OF calls FOR VALUES IN (2);
         INSERT INTO calls VALUES (1, 0), (2, 0)",
    );
    let script = "DECLARE CURSOR c IS SELECT n FROM calls WHERE month = 1 FOR UPDATE;
        BEGIN FOR r IN c LOOP UPDATE calls SET n = 5 WHERE CURRENT OF c; END LOOP; END;\n/
        SELECT n FROM calls ORDER BY month;";
    assert_eq!(Sandbox::on(&url).sql(script), "N\n5\n0\n");
}
