//! Each built-in gives on PostgreSQL what it gives in Rust, whether its arguments are literals or are not known ahead.

use endexec_lang::builtins::{self, Builtin, PgArg, PgCall};
use endexec_lang::context::Context;
use endexec_lang::error::Result;
use endexec_lang::types::Type;
use endexec_lang::value::{Value, constrain};
use endexec_runtime::db::{Database, Dialect, Sql, Standalone, physical};
use fastrand::Rng;

use crate::cluster::Cluster;
use crate::samples;

/// Binary floats are left out, since their last bit depends on the C library.
const TYPES: [Type; 8] = [
    Type::NUMBER,
    Type::VARCHAR,
    Type::Date,
    Type::Timestamp(6),
    Type::TimestampTz(6),
    Type::IntervalYm(9),
    Type::IntervalDs(9, 6),
    Type::Raw(None),
];

/// Every list of up to seven types that the function takes with no conversion. Past the second, all are numbers or text.
fn signatures(builtin: &Builtin) -> Vec<Vec<Type>> {
    let (mut all, mut lists) = (Vec::new(), vec![Vec::new()]);
    for length in 0..7 {
        let choices = if length < 2 { &TYPES[..] } else { &TYPES[..2] };
        lists = lists
            .iter()
            .flat_map(|list: &Vec<Type>| choices.iter().map(|ty| [&list[..], std::slice::from_ref(ty)].concat()))
            .collect();
        all.extend(
            lists
                .iter()
                .filter(|list| builtin.resolve(list).is_ok_and(|signature| signature.params == **list))
                .cloned(),
        );
    }
    all
}

/// `None` if the call is refused there.
fn on_postgres(
    database: &mut Database,
    builtin: &Builtin,
    types: &[Type],
    values: &[Value],
    context: &Context,
    rng: &mut Rng,
) -> Option<(String, Result<Value>)> {
    let argument = |(index, (ty, value)): (usize, (&Type, &Value))| match rng.u8(..5) {
        0 | 1 if !value.is_null() => PgArg {
            sql: physical::literal(Dialect::Postgres, value).unwrap(),
            ty: ty.clone(),
            constant: Some(value.clone()),
        },
        2 => PgArg { sql: format!("(SELECT ${})", index + 1), ty: ty.clone(), constant: None },
        _ => PgArg { sql: format!("${}", index + 1), ty: ty.clone(), constant: None },
    };
    let args: Vec<PgArg> = types.iter().zip(values).enumerate().map(argument).collect();
    let text = match builtin.postgres(&PgCall { args: &args, context, helpers: &database.helpers().unwrap() }) {
        Ok(sql) => format!("SELECT {sql}"),
        Err(error) => return (error.number() != 3001).then(|| (String::new(), Err(error))),
    };
    let columns = vec![builtin.resolve(types).unwrap().returns.family()];
    let statement = database
        .prepare(Sql {
            text: text.clone(),
            params: types.iter().map(Type::family).collect(),
            columns,
            ..Sql::default()
        })
        .unwrap();
    let mut row = Vec::new();
    Some((text, statement.first_rows(&mut Standalone(database, context), values, 1, &mut row).map(|_| row.remove(0))))
}

fn is_huge(value: &Value) -> bool {
    value.as_number().is_some_and(|number| number.whole_digits() > Some(10))
}

#[test]
fn postgres_agrees_with_rust() {
    let Some(cluster) = Cluster::shared() else { return };
    let mut database = crate::open(&cluster.database());
    let context = Context { in_sql: true, ..Context::default() };
    let (mut rng, mut compared, mut wrong) = (Rng::with_seed(6), 0, Vec::new());
    let reads_clock = |name: &str| ["SYSTIMESTAMP", "CURRENT_TIMESTAMP", "LOCALTIMESTAMP"].contains(&name);
    // Only the checker says how many digits a time is written with.
    for builtin in builtins::all().filter(|builtin| !reads_clock(builtin.name) && !builtin.name.ends_with("digits")) {
        let mut signatures = signatures(builtin);
        signatures.retain(|types| !matches!(builtin.resolve(types).unwrap().returns, Type::Float | Type::Double));
        for types in signatures.iter().cycle().take(crate::cases(12 + 4 * signatures.len().min(30))) {
            let draw = |(index, ty): (usize, &Type)| {
                samples::value(&mut rng, ty.family(), samples::texts_for(builtin.name, index, types[0].family()))
            };
            let values: Vec<Value> = types.iter().enumerate().map(draw).collect();
            let Some((sql, actual)) = on_postgres(&mut database, builtin, types, &values, &context, &mut rng) else {
                continue;
            };
            let to_micros =
                |value: Value| TYPES.iter().fold(value, |value, ty| constrain(value, ty, &context).unwrap());
            let expected = builtin.call(&context, &values).map(to_micros);
            compared += 1;
            // Of two faults, or a fault and a NULL, either may be met first. PostgreSQL also has room for more.
            let excused = match (&expected, &actual) {
                // PostgreSQL holds no CHR(0), and takes no count beyond 32 bits.
                (_, Err(_)) if builtin.name.ends_with("CHR") || values.iter().any(is_huge) => true,
                (Ok(_), Ok(_)) => builtin.name == "WIDTH_BUCKET" && values.iter().any(is_huge),
                (Err(_), Err(_)) => values.len() > 2 || builtin.name.contains("REGEXP"),
                (Ok(Value::Null), Err(_)) => values.contains(&Value::Null),
                (Err(error), Ok(_)) => [1426, 1841, 1873].contains(&error.number()),
                _ => false,
            };
            if !excused
                && expected.as_ref().map_err(|error| error.number()) != actual.as_ref().map_err(|error| error.number())
            {
                wrong.push(format!(
                    "{}{values:?}\n  Rust: {expected:?}\n  PostgreSQL: {actual:?}\n  {sql:.300}",
                    builtin.name
                ));
            }
        }
    }
    assert!(wrong.is_empty(), "{} of {compared} differ:\n{}", wrong.len(), wrong.join("\n"));
    assert!(compared > 2000, "only {compared} calls were compared");
}
