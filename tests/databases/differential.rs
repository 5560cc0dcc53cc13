//! Random expressions and queries give one answer in the PL/SQL engine, on the embedded database and on PostgreSQL.

use endexec_lang::error::Result;
use endexec_lang::types::Type;
use endexec_lang::value::{Total, Value};
use fastrand::Rng;

use crate::cluster::Cluster;
use crate::endexec::Session;
use crate::random_sql::{self, expression, fill};

const ROWS: usize = 12;

type Table = Vec<Vec<Value>>;

/// A session on each database, with the same random rows.
fn sessions(rng: &mut Rng) -> Vec<Session> {
    let targets = [Some(":memory:".to_owned()), Cluster::shared().map(Cluster::database)];
    let mut sessions: Vec<Session> = targets.iter().flatten().map(|target| Session::open(target)).collect();
    let rows = (0..ROWS).map(|key| random_sql::row(rng, key));
    for statement in [random_sql::TABLE.to_owned()].into_iter().chain(rows).chain(["COMMIT".into()]) {
        sessions.iter_mut().for_each(|session| drop(session.run(&statement)));
    }
    sessions
}

/// Runs `trial` on new rows again and again. It gives what is wrong, if anything.
fn explore(seed: u64, rounds: usize, trial: impl Fn(&mut Rng, &mut [Session]) -> Option<String>) {
    let (mut rng, mut wrong) = (Rng::with_seed(seed), Vec::new());
    for _ in 0..crate::cases(1) {
        let mut sessions = sessions(&mut rng);
        wrong.extend((0..rounds).filter_map(|_| trial(&mut rng, &mut sessions)));
    }
    wrong.sort_by_key(String::len);
    assert!(wrong.is_empty(), "{} differ:\n{}", wrong.len(), wrong[..wrong.len().min(12)].join("\n"));
}

fn difference(text: &str, expected: &Table, actual: Result<Table>, on: usize) -> Option<String> {
    let database = ["embedded", "PostgreSQL"][on];
    match actual {
        Ok(actual) if actual == *expected => None,
        Ok(actual) => {
            let at = expected.iter().zip(&actual).take_while(|(a, b)| a == b).count();
            Some(format!("{text}\n  row {at}: {:?}, but {:?} on {database}", expected.get(at), actual.get(at)))
        }
        Err(error) => Some(format!("{text}\n  {error} on {database}")),
    }
}

/// The value of an expression for each row, as PL/SQL computes it.
fn in_engine(session: &mut Session, expression: &str, ty: &Type) -> Result<Vec<Value>> {
    let block = format!("DECLARE r t%ROWTYPE; BEGIN SELECT * INTO r FROM t WHERE k = :key; :v := {expression}; END;");
    let statement = session.0.prepare(&block, &[Type::NUMBER, ty.clone()])?;
    let value = |key: i64| {
        let mut binds = [key.into(), Value::Null];
        session.0.execute(&statement, &mut binds).map(|_| binds[1].clone())
    };
    (0..ROWS as i64).map(value).collect()
}

/// Queries that make the database itself compute, sort, group and add `x`, with what they must give.
fn consequences(x: &str, values: &[Value], ty: &Type) -> Vec<(String, Table)> {
    let mut keys: Vec<usize> = (0..ROWS).collect();
    keys.sort_by(|&a, &b| {
        values[a].compare(&values[b], false).unwrap_or(values[a].is_null().cmp(&values[b].is_null()))
    });
    let mut distinct: Vec<Value> = keys.iter().map(|&key| values[key].clone()).collect();
    distinct.dedup();
    let column = |values: &[Value]| values.iter().map(|value| vec![value.clone()]).collect();
    let sorted: Vec<Value> = keys.iter().map(|&key| (key as i64).into()).collect();
    let mut queries = vec![
        (format!("SELECT {x} FROM t r ORDER BY k"), column(values)),
        (format!("SELECT MAX({x}) FROM t r GROUP BY k ORDER BY k"), column(values)),
        (format!("SELECT k FROM t r ORDER BY NVL({x}, NULL), k"), column(&sorted)),
        (format!("SELECT {x} FROM t r GROUP BY {x} ORDER BY 1"), column(&distinct)),
    ];
    if *ty == Type::NUMBER && values.iter().any(|value| !value.is_null()) {
        let mut total = Total::default();
        values.iter().filter_map(Value::as_number).for_each(|number| total.add(number));
        queries.push((format!("SELECT SUM({x}) FROM t r"), column(&[total.value().unwrap().into()])));
    }
    queries
}

#[test]
fn expressions_have_the_value_that_the_engine_gives() {
    explore(6, 200, |rng, sessions| {
        let kinds = [('n', Type::NUMBER), ('t', Type::VARCHAR), ('d', Type::Date), ('b', Type::NUMBER)];
        let (hole, ty) = rng.choice(kinds).unwrap();
        let x = expression(rng, hole, &["r"], 3);
        let value = if hole == 'b' { format!("CASE WHEN {x} THEN 1 WHEN NOT {x} THEN 0 END") } else { x.clone() };
        let values = match in_engine(&mut sessions[0], &value, &ty) {
            Ok(values) => values,
            Err(error) => return Some(format!("{value}\n  {error} in the engine")),
        };
        let mut queries = consequences(&value, &values, &ty);
        if hole == 'b' {
            let keys = (0..).zip(&values).filter(|(_, truth)| **truth == 1.into()).map(|(key, _)| vec![key.into()]);
            queries = vec![queries.remove(1), (format!("SELECT k FROM t r WHERE {x} ORDER BY k"), keys.collect())];
        }
        let mut on_each = sessions.iter_mut().enumerate();
        on_each.find_map(|(on, session)| {
            queries.iter().find_map(|(text, rows)| difference(text, rows, session.attempt(text), on))
        })
    });
}

/// Each has one right order. Holes use the rows `p` and `q`.
const QUERIES: &[&str] = &[
    "SELECT p.k, q.k, #n FROM t p JOIN t q ON #b WHERE #b ORDER BY 1, 2",
    "SELECT p.k, q.k, #t FROM t p LEFT JOIN t q ON #b AND q.k > p.k ORDER BY 1, 2",
    "SELECT p.k, q.k FROM t p FULL JOIN t q ON p.i = q.i AND #b ORDER BY 1, 2",
    "SELECT p.k, q.k, #d FROM t p, t q WHERE q.i(+) = @p#i@* ORDER BY 1, 2",
    "SELECT k FROM t p WHERE EXISTS (SELECT 1 FROM t q WHERE #b) ORDER BY k",
    "SELECT k FROM t p WHERE @p#t@* NOT IN (SELECT #t FROM t q WHERE #b) ORDER BY k",
    "SELECT k FROM t p WHERE @p(#i, #t) IN (SELECT @q#i, #t FROM t q) ORDER BY k",
    "SELECT k FROM t p WHERE @p#n@* >= ALL (SELECT #n FROM t q WHERE #b) ORDER BY k",
    "SELECT k FROM t p WHERE NOT @p#t@* < ANY (SELECT #t FROM t q WHERE #b) ORDER BY k",
    "SELECT k, (SELECT MIN(q.k || #t) FROM t q WHERE #b), (SELECT #n FROM t q WHERE q.k = p.i) FROM t p ORDER BY k",
    "@pSELECT i, COUNT(#t), COUNT(DISTINCT #n), AVG(#n), MIN(#d), MEDIAN(#n) FROM t p GROUP BY i ORDER BY i",
    "@pSELECT i, c, GROUPING_ID(i, c), SUM(#n) FROM t p GROUP BY ROLLUP (i, c) HAVING COUNT(#n) > 0 ORDER BY 1, 2, 3",
    "@pSELECT LISTAGG(#t, '/') WITHIN GROUP (ORDER BY #d + 0 DESC, k) FROM t p",
    "@pSELECT RANK() OVER (PARTITION BY #i ORDER BY #t), SUM(#n) OVER (ORDER BY #d DESC), LAG(#t) OVER (ORDER BY k) \
     FROM t p ORDER BY k",
    "@pSELECT AVG(#n) OVER (ORDER BY k ROWS BETWEEN 2 PRECEDING AND 1 FOLLOWING), MAX(#t) OVER (PARTITION BY #i), \
     MEDIAN(#n) OVER (PARTITION BY #i), LAST_VALUE(#d IGNORE NULLS) OVER (ORDER BY k ROWS 2 PRECEDING) \
     FROM t p ORDER BY k",
    "@pSELECT #n, #t FROM t p UNION SELECT #n, #t FROM t p MINUS SELECT #n, #t FROM t p ORDER BY 1, 2 DESC",
    "@pSELECT #d FROM t p INTERSECT SELECT #d FROM t p ORDER BY 1",
    "@pSELECT DECODE(#t, #t, #n, NULL, #n, #n), NVL2(#d, #t, #t) FROM t p ORDER BY k",
    "@pSELECT ROWNUM, k FROM (SELECT * FROM t p ORDER BY #n + 0 DESC, k) p WHERE #b AND ROWNUM <= 4",
    "@pSELECT LEVEL, k, SYS_CONNECT_BY_PATH(#i, '/') FROM t p START WITH #b CONNECT BY PRIOR k = TRUNC(k / 2) AND k > 0 \
     AND #b ORDER SIBLINGS BY #t || '', k",
];

#[test]
fn queries_give_the_same_rows_on_both_databases() {
    explore(7, 10 * QUERIES.len(), |rng, sessions| {
        let form = QUERIES[rng.usize(..QUERIES.len())];
        let text = fill(rng, form, &["p", "q"], 2);
        match sessions[0].attempt(&text) {
            Ok(rows) => difference(&text, &rows, sessions.get_mut(1)?.attempt(&text), 1),
            error => difference(&text, &Vec::new(), error, 0),
        }
    });
}
