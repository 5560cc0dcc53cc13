//! UTL_FILE. It reaches only the files that lie directly in the folders that the user's configuration names.

use std::collections::HashMap;
use std::fs::{self, File, OpenOptions};
use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use endexec_lang::error::{Error, Result};
use endexec_lang::value::Value;

use super::{Native, done, text, whole};
use crate::db::target;
use crate::engine::Engine;

#[derive(Default)]
pub(super) struct Files {
    open: HashMap<i64, Opened>,
    last_id: i64,
}

struct Opened {
    stream: Stream,
    /// The most bytes of a line, with its line feed.
    line_size: usize,
}

enum Stream {
    Reading(BufReader<File>),
    /// With the length of its last line so far.
    Writing(BufWriter<File>, usize),
}

pub(super) fn native(name: &str) -> Option<Native> {
    Some(match name {
        "FOPEN" => open,
        "IS_OPEN" => |engine, arguments| Ok(engine.file(&arguments[0]).is_ok().into()),
        "FCLOSE" => |engine, arguments| {
            let mut file: Opened =
                id(&arguments[0]).and_then(|id| engine.supplied.files.open.remove(&id)).ok_or_else(not_open)?;
            arguments[0] = handle(Value::Null);
            file.close().map(done)
        },
        "FCLOSE_ALL" => |engine, _| {
            let closed: Vec<Result<()>> =
                engine.supplied.files.open.drain().map(|(_, mut file)| file.close()).collect();
            closed.into_iter().collect::<Result<()>>().map(done)
        },
        "FFLUSH" => |engine, arguments| match &mut engine.file(&arguments[0])?.stream {
            Stream::Writing(writer, _) => writer.flush().map(done).map_err(failed(29285, "write")),
            Stream::Reading(_) => Err(wrong_direction()),
        },
        "GET_LINE" => get_line,
        "PUT" => put,
        "FREMOVE" => |_, arguments| {
            fs::remove_file(path(&arguments[0], &arguments[1])?).map(done).map_err(failed(29283, "remove"))
        },
        "FRENAME" => |_, arguments| {
            let (from, to): (PathBuf, PathBuf) =
                (path(&arguments[0], &arguments[1])?, path(&arguments[2], &arguments[3])?);
            if to.exists() && arguments[4] != true.into() {
                return Err(Error::new(29292, "a file has the new name already"));
            }
            fs::rename(from, to).map(done).map_err(failed(29283, "rename"))
        },
        "FGETATTR" => |_, arguments| {
            let size: Option<i64> =
                fs::metadata(path(&arguments[0], &arguments[1])?).ok().map(|file| file.len() as i64);
            arguments[2] = size.is_some().into();
            (arguments[3], arguments[4]) =
                size.map_or((Value::Null, Value::Null), |size: i64| (size.into(), 4096.into()));
            Ok(Value::Null)
        },
        _ => return None,
    })
}

fn failed(number: u32, action: &'static str) -> impl Fn(io::Error) -> Error {
    move |cause: io::Error| Error::new(number, format!("cannot {action} the file: {cause}"))
}

fn not_open() -> Error {
    Error::new(29282, "the file is not open")
}

fn wrong_direction() -> Error {
    Error::new(29283, "the file was not opened for this")
}

fn handle(id: Value) -> Value {
    Value::Record([id, Value::Null, Value::Null].into())
}

fn id(handle: &Value) -> Option<i64> {
    if let Value::Record(fields) = handle { whole(fields.first()?) } else { None }
}

/// A name cannot lead out of its folder, nor can a symbolic link.
fn path(directory: &Value, name: &Value) -> Result<PathBuf> {
    let (folder, name): (PathBuf, &str) = (target::directory(text(directory))?, text(name));
    if Path::new(name).file_name().is_none_or(|own| own != name) {
        return Err(Error::new(29288, format!("'{name}' is not the plain name of a file")));
    }
    let path: PathBuf = folder.join(name);
    if path.is_symlink() { Err(Error::new(29289, format!("'{name}' is a symbolic link"))) } else { Ok(path) }
}

impl Opened {
    /// A last line that is not finished gets its line feed.
    fn close(&mut self) -> Result<()> {
        let Stream::Writing(writer, column) = &mut self.stream else { return Ok(()) };
        writer
            .write_all(if *column > 0 { b"\n" } else { b"" })
            .and_then(|()| writer.flush())
            .map_err(failed(29285, "write"))
    }
}

impl Engine {
    fn file(&mut self, handle: &Value) -> Result<&mut Opened> {
        id(handle).and_then(|id: i64| self.supplied.files.open.get_mut(&id)).ok_or_else(not_open)
    }
}

fn open(engine: &mut Engine, arguments: &mut [Value]) -> Result<Value> {
    let path: PathBuf = path(&arguments[0], &arguments[1])?;
    let line_size @ 1..=32767 = whole(&arguments[3]).unwrap_or(1024) else {
        return Err(Error::new(29287, "the size of a line must be from 1 to 32767"));
    };
    let writing = |file: File| Stream::Writing(BufWriter::new(file), 0);
    let stream: io::Result<Stream> = match text(&arguments[2]).to_ascii_lowercase().as_str() {
        "r" => File::open(path).map(|file: File| Stream::Reading(BufReader::new(file))),
        "w" => File::create(path).map(writing),
        "a" => OpenOptions::new().create(true).append(true).open(path).map(writing),
        "rb" | "wb" | "ab" => return Err(Error::unsupported("binary files in UTL_FILE")),
        other => return Err(Error::new(29281, format!("'{other}' is not a mode; use r, w or a"))),
    };
    let files: &mut Files = &mut engine.supplied.files;
    files.last_id += 1;
    files.open.insert(
        files.last_id,
        Opened { stream: stream.map_err(failed(29283, "open"))?, line_size: line_size as usize },
    );
    Ok(handle(files.last_id.into()))
}

fn get_line(engine: &mut Engine, arguments: &mut [Value]) -> Result<Value> {
    let Opened { stream: Stream::Reading(reader), line_size } = engine.file(&arguments[0])? else {
        return Err(wrong_direction());
    };
    let asked: Option<usize> =
        whole(&arguments[2]).map(|size: i64| size.max(1) as usize).filter(|size| size < line_size);
    let (mut line, unreadable): (Vec<u8>, _) = (Vec::new(), failed(29284, "read"));
    if reader.take(asked.unwrap_or(*line_size) as u64).read_until(b'\n', &mut line).map_err(&unreadable)? == 0 {
        return Err(Error::new(1403, "the file has no more lines"));
    }
    if line.pop_if(|last: &mut u8| *last == b'\n').is_none() {
        match reader.fill_buf().map_err(&unreadable)?.first() {
            Some(b'\n') => reader.consume(1),
            Some(_) if asked.is_none() => {
                return Err(Error::new(29284, format!("a line is longer than {line_size} bytes")));
            }
            _ => {}
        }
    }
    let line = engine.context.charset.decode(&line);
    arguments[1] =
        Value::text(&*line.ok_or_else(|| Error::new(29284, "the line is not in the database's character set"))?);
    Ok(Value::Null)
}

fn put(engine: &mut Engine, arguments: &mut [Value]) -> Result<Value> {
    let bytes = engine.context.charset.encode(text(&arguments[1]));
    let Opened { stream: Stream::Writing(writer, column), line_size } = engine.file(&arguments[0])? else {
        return Err(wrong_direction());
    };
    for part in bytes.split_inclusive(|byte: &u8| *byte == b'\n') {
        if *column + part.len() > *line_size {
            return Err(Error::new(29285, format!("a line is longer than {line_size} bytes")));
        }
        writer.write_all(part).map_err(failed(29285, "write"))?;
        *column = if part.ends_with(b"\n") { 0 } else { *column + part.len() };
    }
    Ok(Value::Null)
}
