//! DBMS_OUTPUT.

use std::collections::VecDeque;

use endexec_lang::error::{Error, Result};
use endexec_lang::value::Value;

use super::{Native, done, text, whole};
use crate::engine::Engine;

const MAX_LINE: usize = 32767;

#[derive(Default)]
pub(super) struct Output {
    /// The most bytes that it holds. None while it is disabled.
    limit: Option<usize>,
    lines: VecDeque<String>,
    unfinished: String,
    size: usize,
    /// Whether lines were read since the last was written. The rest are then dropped at the next write.
    read: bool,
}

impl Output {
    fn put(&mut self, text: &str, ends_line: bool) -> Result<()> {
        let Some(limit) = self.limit else { return Ok(()) };
        if self.read {
            *self = Output { limit: self.limit, ..Output::default() };
        }
        if self.unfinished.len() + text.len() > MAX_LINE {
            return Err(Error::new(20000, format!("ORU-10028: a line of output holds {MAX_LINE} bytes at most")));
        }
        if self.size + text.len() > limit {
            return Err(Error::new(20000, format!("ORU-10027: the output is past its limit of {limit} bytes")));
        }
        self.size += text.len();
        self.unfinished += text;
        self.lines.extend(ends_line.then(|| std::mem::take(&mut self.unfinished)));
        Ok(())
    }
}

pub(super) fn native(name: &str) -> Option<Native> {
    Some(match name {
        "ENABLE" => |engine, arguments| {
            let asked: usize =
                whole(&arguments[0]).map_or(usize::MAX, |size: i64| size.clamp(2000, 1_000_000) as usize);
            engine.output().limit = engine.output().limit.max(Some(asked));
            Ok(Value::Null)
        },
        "DISABLE" => |engine, _| {
            engine.enable_output(false);
            Ok(Value::Null)
        },
        "PUT" => |engine, arguments| engine.output().put(text(&arguments[0]), false).map(done),
        "PUT_LINE" => |engine, arguments| engine.output().put(text(&arguments[0]), true).map(done),
        "NEW_LINE" => |engine, _| engine.output().put("", true).map(done),
        "GET_LINE" => |engine, arguments| {
            let line: Option<String> = engine.output().lines.pop_front();
            engine.output().read |= line.is_some();
            (arguments[1], arguments[0]) = (i64::from(line.is_none()).into(), line.map_or(Value::Null, Value::text));
            Ok(Value::Null)
        },
        _ => return None,
    })
}

impl Engine {
    fn output(&mut self) -> &mut Output {
        self.collect_output();
        &mut self.supplied.output
    }

    /// Takes in what code in PostgreSQL has written. A line that is finished ends in a line feed.
    pub(in crate::engine) fn collect_output(&mut self) {
        for notice in self.connection.database.take_notices() {
            let line: Option<&str> = notice.strip_suffix('\n');
            // The statement that wrote too much has ended, and cannot be made to fail.
            let _ = self.supplied.output.put(line.unwrap_or(&notice), line.is_some());
        }
    }

    pub fn enable_output(&mut self, on: bool) {
        let output: &mut Output = self.output();
        *output = if on { Output { limit: Some(usize::MAX), ..std::mem::take(output) } } else { Output::default() };
    }

    /// The lines of DBMS_OUTPUT that are finished.
    pub fn take_output(&mut self) -> Vec<String> {
        let output: &mut Output = self.output();
        output.size = output.unfinished.len();
        output.lines.drain(..).collect()
    }
}
