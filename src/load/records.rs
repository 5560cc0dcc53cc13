//! The rows of a CSV file, each with the line on which it starts.

use std::cell::Cell;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use csv::StringRecord;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use indicatif::ProgressBar;

use super::{Dialect, Stop};
use crate::cli::terminal;
use crate::failure::Failure;
use crate::limits;
use crate::source::stream::TextStream;

/// A row that is put after the file. The CSV parser accepts a quote that is never closed, and then swallows this.
const LAST_ROW: &str = "\0end\0";

/// The file as UTF-8.
pub struct Input {
    path: PathBuf,
    stream: TextStream,
    text: String,
    taken: usize,
    has_more: bool,
    /// The bytes handed out since the last row ended.
    row_bytes: Rc<Cell<usize>>,
    bar: ProgressBar,
}

struct Watched<R>(R, ProgressBar);

impl<R: Read> Read for Watched<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|length: &usize| terminal::advance(&self.1, *length as u64))
    }
}

impl Input {
    pub fn open(path: &Path, encoding: Option<&'static Encoding>) -> Result<Input, Failure> {
        let (bytes, size): (Box<dyn Read>, u64) = if path == Path::new("-") {
            (Box::new(io::stdin()), 0)
        } else {
            let opened = File::open(path).and_then(|file: File| Ok((file.metadata()?.len(), file)));
            let (size, file) = opened.map_err(|error: io::Error| Failure::io("read", path, error))?;
            (Box::new(file), size)
        };
        let bar: ProgressBar = terminal::progress(size).with_finish(indicatif::ProgressFinish::AndClear);
        let stream: TextStream = TextStream::new(Watched(bytes, bar.clone()), encoding);
        let row_bytes: Rc<Cell<usize>> = Rc::default();
        Ok(Input { path: path.into(), stream, text: String::new(), taken: 0, has_more: true, row_bytes, bar })
    }

    fn read_more(&mut self) -> io::Result<()> {
        self.has_more = self.stream.append_to(&mut self.text)?;
        if !self.has_more {
            self.text.extend(["\n", LAST_ROW, "\n"]);
        }
        Ok(())
    }

    fn stop(&self, error: &io::Error) -> Stop {
        match error.kind() {
            io::ErrorKind::InvalidData => Stop::Faulty(None, format!("{error}; name the encoding with --encoding")),
            _ => Stop::Failure(Failure::io("read", &self.path, error)),
        }
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.taken == self.text.len() && self.has_more {
            self.text.clear();
            self.taken = 0;
            self.read_more()?;
        }
        let length: usize = (&self.text.as_bytes()[self.taken..]).read(buffer)?;
        self.taken += length;
        self.row_bytes.set(self.row_bytes.get() + length);
        if self.row_bytes.get() > limits::STATEMENT_BYTES {
            Err(io::ErrorKind::FileTooLarge.into())
        } else {
            Ok(length)
        }
    }
}

pub struct Records {
    parser: csv::Reader<Input>,
    record: StringRecord,
}

/// The commonest of the usual delimiters, outside quotes.
fn sniff(header: &str) -> u8 {
    let bare: String = header.split('"').step_by(2).collect();
    let uses = |mark: &u8| bare.bytes().filter(|byte: &u8| byte == mark).count();
    b"|\t;,".iter().copied().max_by_key(uses).unwrap_or(b',')
}

impl Records {
    pub fn new(mut input: Input, dialect: &Dialect) -> Result<Records, Stop> {
        while input.has_more && !input.text.trim_start().contains('\n') && input.text.len() < limits::STATEMENT_BYTES {
            input.read_more().map_err(|error: io::Error| input.stop(&error))?;
        }
        if input.text.starts_with("PK\u{3}\u{4}") {
            return Err(Stop::Faulty(None, "this is a workbook or a ZIP archive; save it as CSV".into()));
        }
        let first: &str = input.text.lines().find(|line: &&str| !line.trim().is_empty()).unwrap_or_default();
        // Excel reads and writes a first line such as `sep=;`.
        let declared: Option<u8> =
            input.text.strip_prefix("sep=").filter(|_| first.len() == 5).map(|rest| rest.as_bytes()[0]);
        let delimiter: u8 = dialect.delimiter.or(declared).unwrap_or_else(|| sniff(first));
        input.taken = declared.map_or(0, |_| first.len());
        let mut builder: csv::ReaderBuilder = csv::ReaderBuilder::new();
        builder.has_headers(false).flexible(true).delimiter(delimiter).terminator(csv::Terminator::Any(b'\n'));
        Ok(Records { parser: builder.from_reader(input), record: StringRecord::new() })
    }

    /// Goes to the next row that is not blank, and gives its line.
    pub fn advance(&mut self) -> Result<Option<u64>, Stop> {
        let unclosed = |line: u64| Stop::Faulty(Some(line), "a quote in this row is never closed".into());
        loop {
            let before: u64 = self.parser.position().line();
            let found: bool = self.parser.read_record(&mut self.record).map_err(|error| match error.kind() {
                csv::ErrorKind::Io(error) if error.kind() == io::ErrorKind::FileTooLarge => {
                    let limit: usize = limits::STATEMENT_BYTES >> 20;
                    Stop::Faulty(Some(before), format!("the row is longer than {limit} MiB; is a quote not closed?"))
                }
                csv::ErrorKind::Io(error) => self.parser.get_ref().stop(error),
                _ => Stop::Faulty(Some(before), error.to_string()),
            })?;
            self.parser.get_ref().row_bytes.set(0);
            let text: &str = self.record.as_slice();
            let line: u64 = self.parser.position().line() - memchr::memchr_iter(b'\n', text.as_bytes()).count() as u64;
            if !found || text == LAST_ROW {
                return Ok(None);
            } else if text.strip_suffix('\n').is_some_and(|text: &str| text.ends_with(LAST_ROW)) {
                return Err(unclosed(line));
            } else if !text.trim_end_matches('\u{1A}').trim().is_empty() {
                return Ok(Some(line - 1));
            }
        }
    }

    pub fn fields(&self) -> impl Iterator<Item = &str> {
        let last: usize = self.record.len().saturating_sub(1);
        self.record
            .iter()
            .enumerate()
            .map(move |(at, field)| field.strip_suffix('\r').filter(|_| at == last).unwrap_or(field))
    }

    /// Code pages cannot be told apart with certainty, so the user hears which one was taken.
    pub fn finish(self, dialect: &Dialect) {
        let input: Input = self.parser.into_inner();
        input.bar.finish_and_clear();
        let encoding: &Encoding = input.stream.encoding();
        if dialect.encoding.is_none() && ![UTF_8, UTF_16LE, UTF_16BE].contains(&encoding) {
            terminal::complain("note", &format!("the file was read as {}; --encoding names another", encoding.name()));
        }
    }
}
