//! Random rows, and random expressions over them that never fail.
//!
//! A form is SQL with holes: `#n` takes a number, `#i` a small integer, `#t` text, `#d` a date and `#b` a condition.

use fastrand::Rng;

pub const TABLE: &str = "CREATE TABLE t (k NUMBER PRIMARY KEY, a NUMBER, m NUMBER(7,2), i NUMBER(2), \
                         s VARCHAR2(20), v VARCHAR2(20), c CHAR(4), d DATE, e DATE)";

const NUMBERS: &[&str] =
    &["0", "1", "(-1)", "0.1", "0.2", "2.5", "(-0.005)", "10", "9", "99.995", "(-1234.5)", "(1/3)"];
const INTEGERS: &[&str] = &["0", "1", "2", "3", "(-1)", "(-2)", "7"];
const TEXTS: &[&str] = &["'a'", "'ab'", "'ab '", "' '", "'B'", "'é'", "'a%'", "'_'", "'10'", "'9'", "'b''a'", "'a\\'"];
const DATES: &[&str] = &[
    "DATE '2024-02-29'",
    "DATE '2023-01-31'",
    "DATE '1969-12-31'",
    "TO_DATE('2024-02-29 12:00:01', 'YYYY-MM-DD HH24:MI:SS')",
    "TO_DATE('1999-12-31 23:59:59', 'YYYY-MM-DD HH24:MI:SS')",
];

const NUMBER_FORMS: &str =
    "(#n + #n); (#n - #n); (#n * #n); (#n / NULLIF(#n, 0)); (- #n); ABS(#n); MOD(#n, #i); ROUND(#n, #i);
    TRUNC(#n, #i); CEIL(#n); FLOOR(#n); #i; (#d - #d); MONTHS_BETWEEN(#d, #d); NVL(#n, #n); COALESCE(#n, #n, #n);
    GREATEST(#n, #n); LEAST(#n, #i); CASE WHEN #b THEN #n ELSE #n END; CASE #i WHEN #i THEN #n END; ASCII(#t);
    TO_NUMBER(TO_CHAR(#i)); (TO_CHAR(#i) + #n); POWER(#i, 2); EXTRACT(YEAR FROM #d)";
const INTEGER_FORMS: &str =
    "SIGN(#n); MOD(LENGTH(#t), 9); MOD(INSTR(#t, #t), 9); (#i - #i); NVL(#i, #i); NULLIF(#i, #i);
    MOD(EXTRACT(DAY FROM #d), 5); CASE WHEN #b THEN 1 WHEN NOT #b THEN 2 END";
const TEXT_FORMS: &str =
    "(#t || #t); (#t || #i); UPPER(#t); LOWER(#t); INITCAP(#t); TRIM(#t); RTRIM(#t, #t); LTRIM(#t);
    SUBSTR(#t, #i); SUBSTR(#t, #i, #i); LPAD(#t, #i, #t); RPAD(#t, #i); REPLACE(#t, #t, #t); TRANSLATE(#t, #t, #t);
    NVL(#t, #t); NULLIF(#t, #t); GREATEST(#t, #t); CASE WHEN #b THEN #t ELSE #t END; TO_CHAR(ROUND(MOD(#n, 1000), 4));
    TO_CHAR(#n, '9990.00'); TO_CHAR(#d, 'YYYYMMDD HH24:MI:SS'); TO_CHAR(#d, 'fmDy Month'); TO_CHAR(#d)";
const DATE_FORMS: &str = "(#d + #i); (#d - #i / 7); ADD_MONTHS(#d, #i); LAST_DAY(#d); TRUNC(#d); ROUND(#d, 'MM');
    TRUNC(#d, 'IW'); NEXT_DAY(#d, 'FRIDAY'); NVL(#d, #d); GREATEST(#d, #d); CASE WHEN #b THEN #d END;
    TO_DATE(TO_CHAR(#d, 'YYYYMMDD'), 'YYYYMMDD')";
const COMPARISONS: &str = "(#n = #n); (#n < #n); (#i >= #i); (#n <> #i); (#t = #t); (#t > #t); (#t <= #t); (#t <> #t);
    (#d < #d); (#d = #d); (#n IS NULL); (#t IS NOT NULL); (#n BETWEEN #n AND #n); (#t NOT BETWEEN #t AND #t);
    (#i IN (#i, #n)); (#t IN (#t, #t)); (#i NOT IN (#i, #i)); (#t LIKE #t); (#t NOT LIKE #t || '%'); (#i = TO_CHAR(#i))";
const CONNECTIVES: &str = "(#b AND #b); (#b OR #b); (NOT #b)";

fn one_of<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

pub fn row(rng: &mut Rng, key: usize) -> String {
    let columns = [NUMBERS, NUMBERS, INTEGERS, TEXTS, TEXTS, TEXTS, DATES, DATES];
    let values = columns.map(|choices| if rng.u8(..6) == 0 { "NULL" } else { one_of(rng, choices) });
    format!("INSERT INTO t VALUES ({key}, {})", values.join(", "))
}

/// An expression of the kind that `hole` names, over the columns of the rows called `rows`.
pub fn expression(rng: &mut Rng, hole: char, rows: &[&str], depth: u8) -> String {
    let (forms, columns, literals): (&str, &[&str], &[&str]) = match hole {
        'n' => (NUMBER_FORMS, &["a", "m"], NUMBERS),
        'i' => (INTEGER_FORMS, &["i"], INTEGERS),
        't' => (TEXT_FORMS, &["s", "v", "c"], TEXTS),
        'd' => (DATE_FORMS, &["d", "e"], DATES),
        _ => (if depth > 0 && rng.u8(..3) == 0 { CONNECTIVES } else { COMPARISONS }, &[], &[]),
    };
    if hole != 'b' && (depth == 0 || rng.u8(..4) == 0) {
        let column = format!("{}.{}", one_of(rng, rows), one_of(rng, columns));
        return if rng.u8(..3) == 0 { one_of(rng, literals).into() } else { column };
    }
    let form = one_of(rng, &forms.split(';').map(str::trim).collect::<Vec<_>>());
    fill(rng, form, rows, depth.saturating_sub(1))
}

/// Fills the holes of a form. After `@r`, up to the next `@`, they use the row `r`; `@*` brings back `rows`.
pub fn fill(rng: &mut Rng, form: &str, rows: &[&str], depth: u8) -> String {
    let (mut text, mut letters, mut only) = (String::new(), form.chars(), None);
    while let Some(letter) = letters.next() {
        match letter {
            '@' => only = letters.next().filter(|&row| row != '*').map(String::from),
            '#' => {
                let own = only.as_deref().map(|row| vec![row]);
                text += &expression(rng, letters.next().unwrap(), own.as_deref().unwrap_or(rows), depth);
            }
            _ => text.push(letter),
        }
    }
    text
}
