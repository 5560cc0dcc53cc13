//! Where output goes: standard output, standard error, and the file of SPOOL.

use std::fs::File;
use std::io::{self, BufWriter, Stdout, Write};
use std::path::{Path, PathBuf};

use super::fault::Place;
use super::{Format, Manner};
use crate::cli::terminal;
use crate::failure::Failure;

pub struct Screen {
    out: BufWriter<Stdout>,
    spool: Option<(PathBuf, BufWriter<File>)>,
    /// SET TERMOUT OFF is in force.
    pub is_muted: bool,
    /// The first write that failed, which the next flush reports.
    trouble: Option<Failure>,
    manner: Manner,
    /// The one that the command line asks for.
    pub format: Format,
}

impl Screen {
    pub fn new(manner: Manner, format: Format) -> Screen {
        Screen { out: BufWriter::new(io::stdout()), spool: None, is_muted: false, trouble: None, manner, format }
    }

    /// A line of results.
    pub fn line(&mut self, text: &str) {
        if !self.is_muted {
            let written: io::Result<()> = writeln!(self.out, "{text}");
            self.note_output(written);
        }
        self.spool_line(text);
    }

    /// A line for people, which stays out of CSV and JSON.
    pub fn message(&mut self, text: &str) {
        if self.format == Format::Table {
            self.line(text);
        } else if !self.is_muted {
            self.aside(text);
        }
    }

    /// A line of DBMS_OUTPUT.
    pub fn server_line(&mut self, text: &str) {
        if self.format == Format::Json {
            self.line(&serde_json::Value::from(text).to_string())
        } else {
            self.line(text)
        }
    }

    /// Shows a statement under SET ECHO ON.
    pub fn echo(&mut self, text: &str) {
        for (index, line) in text.lines().enumerate() {
            self.message(&if index == 0 { format!("SQL> {line}") } else { format!("{:3}  {line}", index + 1) });
        }
    }

    /// Shell scripts search SQL*Plus's standard output for lines that start with `ORA-`.
    pub fn error(&mut self, place: &Place, message: &str) {
        if self.manner == Manner::Endexec {
            return self.warning(place, message);
        }
        let at: String = place.to_string();
        self.line(&format!("ERROR{}{}\n{message}\n", if at.is_empty() { ":" } else { " at " }, at.trim_end()));
    }

    pub fn compile_warning(&mut self, place: &Place, message: &str) {
        match self.manner {
            Manner::Endexec => self.warning(place, &format!("warning: {message}")),
            Manner::SqlPlus => self.line(&format!("\nWarning: {message}\n")),
        }
    }

    pub fn warning(&mut self, place: &Place, message: &str) {
        let text: String = format!("{place}{message}");
        self.aside(&text);
        if self.format == Format::Table {
            self.spool_line(&text);
        }
    }

    fn aside(&mut self, text: &str) {
        let flushed: io::Result<()> = self.out.flush();
        self.note_output(flushed);
        terminal::say(text);
    }

    fn spool_line(&mut self, text: &str) {
        if let Some((path, file)) = &mut self.spool
            && let Err(error) = writeln!(file, "{text}")
        {
            self.trouble.get_or_insert(Failure::io("write", path, error));
        }
    }

    /// A reader that has seen enough, such as `head`, is no failure.
    fn note_output(&mut self, written: io::Result<()>) {
        if let Some(error) = written.err().filter(|error: &io::Error| error.kind() != io::ErrorKind::BrokenPipe) {
            self.trouble.get_or_insert(Failure::new(format!("cannot write the output: {error}")));
        }
    }

    pub fn spool_to(&mut self, target: Option<(&Path, File)>) -> Result<(), Failure> {
        self.flush()?;
        self.spool = target.map(|(path, file)| (path.to_owned(), BufWriter::new(file)));
        Ok(())
    }

    pub fn flush(&mut self) -> Result<(), Failure> {
        let flushed: io::Result<()> = self.out.flush();
        self.note_output(flushed);
        if let Some((path, file)) = &mut self.spool {
            file.flush().map_err(|error: io::Error| Failure::io("write", path, error))?;
        }
        self.trouble.take().map_or(Ok(()), Err)
    }
}
