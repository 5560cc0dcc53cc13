//! Expected answers are worked out from each function's entry in the SQL Language Reference.

use super::*;
use crate::value::{Number, literal};

/// Reads `'text'`, `NULL`, a date or a number.
fn value(text: &str) -> Value {
    match text.strip_prefix('\'') {
        Some(quoted) => Value::text(quoted.strip_suffix('\'').unwrap()),
        None if text == "NULL" => Value::Null,
        None => Number::parse(text).map_or_else(|| literal::date(text).unwrap(), Value::Number),
    }
}

/// Evaluates `NAME argument; argument`, and shows the result or its error number.
fn evaluate(call: &str) -> String {
    let context = Context { date_format: "YYYY-MM-DD".into(), in_sql: true, ..Context::default() };
    let (name, args) = call.split_once(' ').unwrap();
    let args: Vec<Value> = args.split("; ").map(value).collect();
    match find(name).unwrap().call(&context, &args) {
        Ok(Value::Boolean(truth)) => truth.to_string(),
        Ok(value) => value.to_text(&context).unwrap().to_string(),
        Err(error) => format!("ORA-{:05}", error.number()),
    }
}

#[test]
fn calls_give_their_documented_results() {
    let cases = include_str!("cases.txt").lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    let wrong: Vec<String> = cases
        .map(|line| line.split_once(" =>").unwrap())
        .filter(|(call, expected)| evaluate(call) != expected.trim().trim_matches('\''))
        .map(|(call, expected)| format!("{call} gave '{}', not{expected}", evaluate(call)))
        .collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn every_name_is_declared_once() {
    assert!(all().all(|builtin| std::ptr::eq(find(builtin.name).unwrap(), builtin)));
}

#[test]
fn overloads_follow_oracles_precedence() {
    let result = |symbol, left, right| operator(symbol, &left, &right).map(|(_, signature)| signature.returns);
    assert_eq!(result("+", Type::VARCHAR, Type::NUMBER), Some(Type::NUMBER));
    assert_eq!(result("*", Type::NUMBER, Type::Float), Some(Type::Float));
    assert_eq!(result("+", Type::Timestamp(6), Type::NUMBER), Some(Type::Date));
    assert_eq!(result("-", Type::Timestamp(6), Type::Date), Some(Type::IntervalDs(9, 9)));
    assert_eq!(result("-", Type::Unknown, Type::NUMBER), Some(Type::Unknown));
    assert_eq!(result("||", Type::Char(None), Type::Char(None)), Some(Type::Char(None)));
    assert_eq!(result("+", Type::Date, Type::Date), None);
    assert_eq!(find("SUBSTR").unwrap().resolve(&[Type::VARCHAR]), Err(Mismatch::Count));
    assert_eq!(find("SUBSTR").unwrap().resolve(&[Type::VARCHAR, Type::Date]), Err(Mismatch::Type(1)));
}
