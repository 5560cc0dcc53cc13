//! The small packages: DBMS_UTILITY, DBMS_RANDOM, DBMS_LOCK and their like.

use std::time::{Duration, SystemTime};

use endexec_lang::catalog::digest;
use endexec_lang::context::Context;
use endexec_lang::error::{Error, Result};
use endexec_lang::value::{Number, Value};

use super::standard::causes;
use super::{Native, text};
use crate::engine::Engine;
use crate::engine::plsql::Caught;

pub(super) fn native(name: &str) -> Option<Native> {
    Some(match name {
        "DBMS_UTILITY.GET_TIME" => |_, _| Ok(hundredths(SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default())),
        "DBMS_UTILITY.GET_CPU_TIME" => |_, _| Ok(hundredths(cpu_time::ProcessTime::now().as_duration())),
        "DBMS_UTILITY.FORMAT_ERROR_STACK" => |engine, _| {
            Ok(engine.machine.caught().map_or(Value::Null, |caught| Value::text(causes(&caught.error) + "\n")))
        },
        "DBMS_UTILITY.FORMAT_ERROR_BACKTRACE" => |engine, _| Ok(engine.machine.caught().map_or(Value::Null, backtrace)),
        "DBMS_UTILITY.FORMAT_CALL_STACK" => |engine, _| {
            let name: &str = engine.machine.label().trim_matches(['"', ',', ' ']);
            Ok(Value::text(format!(
                "----- PL/SQL call stack -----\n{}\n",
                if name.is_empty() { "a block" } else { name }
            )))
        },
        "DBMS_RANDOM.SEED" => |engine, arguments| {
            engine.supplied.random = Some(fastrand::Rng::with_seed(digest(text(&arguments[0])).into()));
            Ok(Value::Null)
        },
        "DBMS_RANDOM.VALUE" => |engine, _| {
            let digits: i128 = engine.supplied.random.get_or_insert_default().i128(0..10_i128.pow(38));
            Number::from_parts(digits, 38).map(Value::Number)
        },
        "DBMS_LOCK.SLEEP" => sleep,
        "DBMS_APPLICATION_INFO.SET_MODULE" => |engine, arguments| label(engine, &["MODULE", "ACTION"], arguments),
        "DBMS_APPLICATION_INFO.SET_ACTION" => |engine, arguments| label(engine, &["ACTION"], arguments),
        "DBMS_APPLICATION_INFO.SET_CLIENT_INFO" => |engine, arguments| label(engine, &["CLIENT_INFO"], arguments),
        "DBMS_SESSION.SET_IDENTIFIER" => |engine, arguments| label(engine, &["CLIENT_IDENTIFIER"], arguments),
        "UTL_RAW.CAST_TO_RAW" => {
            |engine, arguments| Ok(Value::raw(&*engine.context.charset.encode(text(&arguments[0]))))
        }
        "UTL_RAW.CAST_TO_VARCHAR2" => |engine, arguments| {
            let Value::Raw(bytes) = &arguments[0] else { return Ok(Value::Null) };
            let unreadable = || Error::new(29275, "the bytes are not text in the database's character set");
            engine.context.charset.decode(bytes).map(|text| Value::text(&*text)).ok_or_else(unreadable)
        },
        _ => return None,
    })
}

/// Sets parameters of USERENV, each to at most 64 bytes.
fn label(engine: &mut Engine, parameters: &[&str], values: &[Value]) -> Result<Value> {
    for (position, value) in parameters.iter().filter_map(|name| Context::label_position(name)).zip(values) {
        engine.context.labels[position] = text(value)[..text(value).floor_char_boundary(64)].into();
    }
    Ok(Value::Null)
}

/// These clocks wrap around, so that they fit a PLS_INTEGER.
fn hundredths(time: Duration) -> Value {
    ((time.as_millis() / 10 % (1 << 31)) as i64).into()
}

fn backtrace(caught: &Caught) -> Value {
    let places =
        caught.error.trace().iter().filter(|line: &&String| line.starts_with("ORA-06512")).chain(&caught.place);
    Value::text(places.map(|line: &String| format!("{line}\n")).collect::<String>())
}

fn sleep(_: &mut Engine, arguments: &mut [Value]) -> Result<Value> {
    let time: Option<Duration> =
        arguments[0].as_number().and_then(|seconds| Duration::try_from_secs_f64(seconds.to_f64()).ok());
    std::thread::sleep(time.ok_or_else(|| Error::new(38148, "the time to sleep must be zero or more"))?);
    Ok(Value::Null)
}
