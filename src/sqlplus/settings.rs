//! SET, and what it sets.

use endexec_lang::format::number::NumberMask;

use super::fault::{Fault, Outcome};
use super::words::{Words, abbreviates};
use super::{Format, Manner};

pub struct Settings {
    pub format: Format,
    /// Between the fields of CSV, and whether all text is quoted there.
    pub delimiter: char,
    pub quotes_text: bool,
    pub auto_commit: bool,
    pub auto_print: bool,
    pub auto_trace: bool,
    pub char_is_varchar: bool,
    pub column_separator: String,
    pub concat: Option<char>,
    pub define: Option<char>,
    pub echo: bool,
    pub escape: Option<char>,
    pub exit_commit: bool,
    /// Rows are counted aloud from this many. Zero turns all feedback off.
    pub feedback: usize,
    pub heading: bool,
    /// PAGESIZE is not 0.
    pub has_pages: bool,
    pub null: String,
    pub number_format: Option<String>,
    /// Without one, numbers are shown in full.
    pub number_width: Option<usize>,
    pub server_output: bool,
    pub termout: bool,
    pub timing: bool,
    pub underline: Option<char>,
}

/// The settings that have an effect, each with the length of its shortest abbreviation.
#[rustfmt::skip]
const EFFECTIVE: [(&str, usize); 22] = [
    ("AUTOCOMMIT", 4), ("AUTOPRINT", 5), ("COLSEP", 6), ("COMPATIBILITY", 3), ("CONCAT", 3), ("DEFINE", 3), ("ECHO", 4),
    ("ESCAPE", 3), ("EXITCOMMIT", 5), ("FEEDBACK", 4), ("HEADING", 3), ("MARKUP", 4), ("NULL", 4), ("NUMFORMAT", 4),
    ("NUMWIDTH", 3), ("PAGESIZE", 5), ("SCAN", 4), ("SERVEROUTPUT", 9), ("TERMOUT", 4), ("TIMING", 4), ("UNDERLINE", 3),
    ("AUTOTRACE", 5),
];

/// Those that are accepted, and change nothing.
#[rustfmt::skip]
const IDLE: [(&str, usize); 41] = [
    ("APPINFO", 4), ("ARRAYSIZE", 5), ("COPYCOMMIT", 5), ("DESCRIBE", 8), ("DOCUMENT", 3),
    ("EDITFILE", 5), ("EMBEDDED", 3), ("ERRORLOGGING", 6), ("ESCCHAR", 7), ("FLUSH", 3), ("HEADSEP", 5), ("HISTORY", 4),
    ("LINESIZE", 3), ("LOBOFFSET", 5), ("LOBPREFETCH", 4), ("LONG", 4), ("LONGCHUNKSIZE", 5), ("MAXDATA", 4),
    ("NEWPAGE", 4), ("PAUSE", 3), ("RECSEP", 6), ("RECSEPCHAR", 10), ("ROWPREFETCH", 4), ("SECUREDCOL", 10),
    ("SHOWMODE", 4), ("SPACE", 3), ("SQLBLANKLINES", 5), ("SQLCONTINUE", 5), ("SQLNUMBER", 4),
    ("SQLPLUSCOMPATIBILITY", 13), ("SQLPREFIX", 6), ("SQLPROMPT", 4), ("STATEMENTCACHE", 10), ("TAB", 3), ("TIME", 2),
    ("TRIMOUT", 4), ("TRIMSPOOL", 5), ("TRUNCATE", 3), ("VERIFY", 3), ("WRAP", 3), ("XMLFORMAT", 9),
];

fn find(names: &[(&'static str, usize)], word: &str) -> Option<&'static str> {
    names.iter().find(|(name, shortest)| abbreviates(word, name, *shortest)).map(|(name, _)| *name)
}

fn switch(value: &str) -> Option<bool> {
    ["OFF", "ON"].iter().position(|word: &&str| word.eq_ignore_ascii_case(value)).map(|at: usize| at == 1)
}

/// ON, OFF, or the character itself.
fn character(value: &str, usual: char) -> Option<Option<char>> {
    switch(value).map(|is_on: bool| is_on.then_some(usual)).or_else(|| value.parse().ok().map(Some))
}

impl Settings {
    pub fn new(manner: Manner, format: Format) -> Settings {
        let is_stand_in: bool = manner == Manner::SqlPlus;
        Settings {
            format,
            delimiter: ',',
            quotes_text: false,
            auto_commit: false,
            auto_print: false,
            auto_trace: false,
            char_is_varchar: false,
            column_separator: " ".into(),
            concat: Some('.'),
            define: Some('&'),
            echo: false,
            escape: None,
            exit_commit: true,
            feedback: 6,
            heading: true,
            has_pages: true,
            null: String::new(),
            number_format: None,
            number_width: is_stand_in.then_some(10),
            server_output: !is_stand_in,
            termout: true,
            timing: false,
            underline: Some('-'),
        }
    }

    /// One command may set several things. `asked` is the format of the command line, which a script cannot change.
    pub fn set(&mut self, mut words: Words, asked: Format) -> Outcome {
        while let Some(word) = words.next() {
            let value: String = words.next().unwrap_or_default();
            match find(&EFFECTIVE, &word) {
                Some("MARKUP") if asked != Format::Table => break,
                Some(name) => {
                    let faulty = || Fault::Command(265, format!("endexec cannot set {name} to \"{value}\""));
                    self.set_one(name, &value, &mut words).ok_or_else(faulty)?;
                }
                None => match find(&IDLE, &word) {
                    Some("DESCRIBE" | "ERRORLOGGING") => break,
                    Some(_) => {}
                    None if abbreviates(&word, "SQLTERMINATOR", 4) && character(&value, ';') == Some(Some(';')) => {}
                    None => return Err(Fault::Command(158, format!("endexec has no setting {word}"))),
                },
            }
        }
        Ok(())
    }

    fn set_one(&mut self, name: &str, value: &str, more: &mut Words) -> Option<()> {
        match name {
            "AUTOCOMMIT" => self.auto_commit = switch(value).or(abbreviates(value, "IMMEDIATE", 3).then_some(true))?,
            "AUTOPRINT" => self.auto_print = switch(value)?,
            "AUTOTRACE" => {
                self.auto_trace = switch(value)?;
                while more.eat("EXPLAIN", 3) || more.eat("STATISTICS", 4) {}
            }
            "COLSEP" => self.column_separator = value.into(),
            "COMPATIBILITY" => {
                let known = ["V6", "V7", "V8", "NATIVE"].iter().position(|word| word.eq_ignore_ascii_case(value));
                self.char_is_varchar = known? == 0;
            }
            "CONCAT" => self.concat = character(value, '.')?,
            "DEFINE" | "SCAN" => self.define = character(value, '&')?,
            "ECHO" => self.echo = switch(value)?,
            "ESCAPE" => self.escape = character(value, '\\')?,
            "EXITCOMMIT" => self.exit_commit = switch(value)?,
            "FEEDBACK" => self.feedback = switch(value).map(usize::from).or(value.parse().ok())?,
            "HEADING" => self.heading = switch(value)?,
            "MARKUP" => return self.set_markup(value, more),
            "NULL" => self.null = value.into(),
            "NUMFORMAT" if value.is_empty() => self.number_format = None,
            "NUMFORMAT" => self.number_format = Some(NumberMask::get(value).ok().map(|_| value.into())?),
            "NUMWIDTH" => self.number_width = Some(value.parse().ok().filter(|width| (2..=50).contains(width))?),
            "PAGESIZE" => self.has_pages = value.parse::<u32>().ok()? > 0,
            "SERVEROUTPUT" => {
                self.server_output = switch(value)?;
                while more.eat("SIZE", 3) || more.eat("FORMAT", 3) {
                    more.next();
                }
            }
            "TERMOUT" => self.termout = switch(value)?,
            "TIMING" => self.timing = switch(value)?,
            _ => self.underline = character(value, '-')?,
        }
        Some(())
    }

    /// `CSV ON|OFF [DELIMITER c] [QUOTE ON|OFF]`, or `HTML OFF`.
    fn set_markup(&mut self, kind: &str, words: &mut Words) -> Option<()> {
        let is_on: bool = switch(&words.next()?)?;
        if !kind.eq_ignore_ascii_case("CSV") {
            words.for_each(drop);
            return (!is_on).then_some(());
        }
        (self.format, self.quotes_text) = (if is_on { Format::Csv } else { Format::Table }, is_on);
        loop {
            if words.eat("DELIMITER", 6) {
                self.delimiter = words.next()?.parse().ok()?;
            } else if words.eat("QUOTE", 5) {
                self.quotes_text = switch(&words.next()?)?;
            } else {
                return Some(());
            }
        }
    }

    /// What SHOW says of a setting.
    pub fn describe(&self, word: &str) -> Option<String> {
        let on = |is_on: bool| String::from(if is_on { "ON" } else { "OFF" });
        let mark = |letter: Option<char>| letter.map_or(on(false), |letter: char| format!("\"{letter}\""));
        let Some(name) = find(&EFFECTIVE, word) else {
            return find(&IDLE, word).map(|name: &str| format!("{} has no effect", name.to_lowercase()));
        };
        let value: String = match name {
            "AUTOCOMMIT" => on(self.auto_commit),
            "AUTOPRINT" => on(self.auto_print),
            "AUTOTRACE" => on(self.auto_trace),
            "COLSEP" => format!("\"{}\"", self.column_separator),
            "COMPATIBILITY" => if self.char_is_varchar { "V6" } else { "NATIVE" }.into(),
            "CONCAT" => mark(self.concat),
            "DEFINE" | "SCAN" => mark(self.define),
            "ECHO" => on(self.echo),
            "ESCAPE" => mark(self.escape),
            "EXITCOMMIT" => on(self.exit_commit),
            "FEEDBACK" => self.feedback.to_string(),
            "HEADING" => on(self.heading),
            "MARKUP" => format!("CSV {}", on(self.format == Format::Csv)),
            "NULL" => format!("\"{}\"", self.null),
            "NUMFORMAT" => format!("\"{}\"", self.number_format.as_deref().unwrap_or_default()),
            "NUMWIDTH" => self.number_width.map_or(on(false), |width: usize| width.to_string()),
            "PAGESIZE" => if self.has_pages { "unlimited" } else { "0" }.into(),
            "SERVEROUTPUT" => on(self.server_output),
            "TERMOUT" => on(self.termout),
            "TIMING" => on(self.timing),
            _ => mark(self.underline),
        };
        Some(format!("{} {value}", name.to_lowercase()))
    }
}
