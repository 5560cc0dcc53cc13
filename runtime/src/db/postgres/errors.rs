//! Classifies the failures of the server and of the connection to it.

use std::error::Error as _;

use endexec_lang::error::Error;
use tokio_postgres::error::DbError;

use crate::db::failure::{Failure, embedded};
use crate::db::physical::oracle_name;
use crate::db::{Sql, SqlKind};

/// The innermost cause, which is the most telling.
pub fn describe(error: &tokio_postgres::Error) -> String {
    match error.as_db_error() {
        Some(report) => report.message().to_owned(),
        None => error.source().map_or_else(|| error.to_string(), ToString::to_string),
    }
}

pub fn of_login(error: &tokio_postgres::Error) -> Error {
    let failure: Failure = match error.code().map(|state| state.code()) {
        Some("28000" | "28P01") => Failure::BadLogin,
        Some("3D000") => Failure::NoDatabase,
        Some("57P03") => Failure::ServerNotReady,
        Some("53300") => Failure::TooManySessions,
        Some("42501") => Failure::NotAllowed,
        Some(_) => Failure::BadAddress,
        None if error.to_string().contains("TLS") => Failure::Untrusted,
        None if ["authentication", "configuration"].iter().any(|word| error.to_string().contains(word)) => {
            Failure::BadLogin
        }
        None => Failure::NoServer,
    };
    failure.because(describe(error))
}

/// Whether DDL has made the server's prepared statements useless.
pub fn is_stale_plan(error: &tokio_postgres::Error) -> bool {
    error
        .as_db_error()
        .is_some_and(|report| report.routine() == Some("RevalidateCachedQuery") || report.code().code() == "26000")
}

/// `last_words` says why the connection ended, if it has.
pub fn of_statement(error: &tokio_postgres::Error, last_words: Option<&str>, sql: &Sql) -> Error {
    let Some(report) = error.as_db_error() else {
        return match last_words {
            None if !error.is_closed() => Failure::Other.because(format_args!("{error}: {}", describe(error))),
            _ => Failure::ConnectionLost.because(last_words.unwrap_or("the server closed it")),
        };
    };
    if let Some(own) = raised(report) {
        return own;
    }
    let failure: Failure = if is_stale_plan(error) { Failure::NoColumn } else { classify(report, sql) };
    let name: Option<String> = match (report.constraint(), report.table().zip(report.column())) {
        (Some(constraint), _) => {
            let own: Option<&str> = ["$key", "$nulls", "$index"].iter().find_map(|end| constraint.strip_suffix(end));
            Some(oracle_name(own.unwrap_or(constraint)).into())
        }
        (None, column) => column.map(|(table, column)| format!("{}.{}", oracle_name(table), oracle_name(column))),
    };
    if failure == Failure::DivisionByZero {
        return failure.error();
    }
    let Some(name) = name else { return failure.because(report.message()) };
    let mut error: Error = failure.because(name);
    error.push_line(format!("PostgreSQL: {}", report.message()));
    error
}

/// An error of our own SQL: one that a helper raised, or the text in a cast that was made to fail.
fn raised(report: &DbError) -> Option<Error> {
    match report.code().code() {
        "22P02" => {
            let text: &str = &report.message()[report.message().find("ORA-")?..];
            embedded(text.strip_suffix(['"', '»', '«']).unwrap_or(text).trim_end())
        }
        _ => embedded(report.message()).map(|error: Error| error.named(report.detail())),
    }
}

/// What each of the server's states means, unless `classify` sees more in the report.
const STATES: &[(&str, Failure)] = &[
    ("23505", Failure::DuplicateKey),
    ("23502", Failure::NullInserted),
    ("23514", Failure::CheckFailed),
    ("44000", Failure::CheckFailed),
    ("23001", Failure::HasChildren),
    ("23503", Failure::NoParent),
    ("22001", Failure::TooLong),
    ("22003", Failure::Overflow),
    ("22012", Failure::DivisionByZero),
    ("2201E", Failure::OutsideDomain),
    ("2201F", Failure::OutsideDomain),
    ("22011", Failure::OutsideDomain),
    ("22023", Failure::OutsideDomain),
    ("22P02", Failure::NotANumber),
    ("22007", Failure::BadDate),
    ("22008", Failure::BadDate),
    ("22009", Failure::BadDate),
    ("22015", Failure::BadDate),
    ("22021", Failure::BadCharacter),
    ("22P05", Failure::BadCharacter),
    ("2201B", Failure::BadPattern),
    ("2201G", Failure::BadBuckets),
    ("21000", Failure::TooManyRows),
    ("2200H", Failure::SequenceExhausted),
    ("42P01", Failure::NoTable),
    ("42703", Failure::NoColumn),
    ("42883", Failure::NoColumn),
    ("3F000", Failure::NoSchema),
    ("42P07", Failure::NameInUse),
    ("42710", Failure::NameInUse),
    ("42701", Failure::NameInUse),
    ("2BP01", Failure::InUse),
    ("428C9", Failure::Generated),
    ("42804", Failure::WrongType),
    ("42846", Failure::WrongType),
    ("42803", Failure::NotGrouped),
    ("42501", Failure::NotAllowed),
    ("0A000", Failure::Unsupported),
    ("42P17", Failure::Unsupported),
    ("42809", Failure::Unsupported),
    ("55P03", Failure::LockBusy),
    ("55006", Failure::LockBusy),
    ("40P01", Failure::Deadlock),
    ("40001", Failure::NotSerializable),
    ("25006", Failure::ReadOnlyDatabase),
    ("57014", Failure::Cancelled),
    ("53100", Failure::DiskFull),
    ("53200", Failure::OutOfMemory),
    ("58030", Failure::InputOutput),
    ("XX001", Failure::Damaged),
    ("XX002", Failure::Damaged),
    ("P0001", Failure::Raised),
    ("P0002", Failure::NoRow),
    ("P0003", Failure::SeveralRows),
];

/// For code in the server: conditions on an error's `state` and `message`, each with Oracle's number.
pub fn server_error_numbers() -> impl Iterator<Item = (String, u32)> {
    let special: [(&str, Failure); 3] = [
        ("state = '23503' AND message LIKE 'update or delete%'", Failure::HasChildren),
        ("state = '22003' AND message LIKE 'numeric field%'", Failure::TooManyDigits),
        ("state = '55000' AND message LIKE 'currval%'", Failure::NoCurrentValue),
    ];
    let plain = STATES.iter().map(|(state, failure)| (format!("state = '{state}'"), *failure));
    let all = special.map(|(test, failure)| (test.to_owned(), failure)).into_iter().chain(plain);
    all.map(|(test, failure)| (test, failure.error().number()))
}

fn classify(report: &DbError, sql: &Sql) -> Failure {
    match report.code().code() {
        _ if matches!(report.severity(), "FATAL" | "PANIC") => Failure::ConnectionLost,
        "23502" if matches!(sql.kind, SqlKind::Update | SqlKind::Delete) => Failure::NullUpdated,
        "23503" if report.message().starts_with("insert or update") => Failure::NoParent,
        "23503"
            if report.message().starts_with("update or delete")
                || sql.kind == SqlKind::Delete
                || sql.parent_key_changes =>
        {
            Failure::HasChildren
        }
        "22003" if report.routine().is_some_and(|routine| routine.starts_with("apply_typmod")) => {
            Failure::TooManyDigits
        }
        "22003"
            if matches!(sql.kind, SqlKind::Insert | SqlKind::Update) && report.message().contains("out of range") =>
        {
            Failure::TooManyDigits
        }
        "2201F" if report.message().starts_with("zero raised") => Failure::DivisionByZero,
        "55000" if report.routine() == Some("currval_oid") => Failure::NoCurrentValue,
        code if code.starts_with("54") => Failure::TooComplex,
        code if code.starts_with("57P") || code.starts_with("08") => Failure::ConnectionLost,
        code => STATES.iter().find(|(state, _)| *state == code).map_or(Failure::Other, |(_, failure)| *failure),
    }
}
