//! Takes statements and commands from a file, a pipe or the prompt, holding no more text than the next one needs.

use std::fs::File;
use std::io::{self, IsTerminal};
use std::path::Path;

use endexec_lang::syntax::script::{Cut, Piece, PieceKind, Splitter};

use super::fault::{Fault, Outcome, Place};
use super::prompt::Prompt;
use crate::failure::Failure;
use crate::limits;
use crate::source::stream::TextStream;

pub struct Entry {
    pub kind: PieceKind,
    pub text: String,
    pub place: Place,
    pub ending: Ending,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    /// `;` or `/`.
    Run,
    /// A line with only `.`, which keeps the statement for a later `/`.
    Keep,
    BlankLine,
    Missing,
}

enum Supply {
    File(TextStream),
    Pipe(TextStream),
    Prompt(Box<Prompt>),
}

pub struct Script {
    supply: Supply,
    text: String,
    /// The part of `text` that has been taken, and the part that is whole lines.
    taken: usize,
    whole: usize,
    /// The place of the first byte not taken.
    place: Place,
    has_more: bool,
}

pub fn check_readable(path: &Path) -> io::Result<()> {
    let metadata: std::fs::Metadata = path.metadata()?;
    // Opening a pipe twice would lose its writer.
    if metadata.is_file() {
        File::open(path)?;
    }
    if metadata.is_dir() { Err(io::ErrorKind::IsADirectory.into()) } else { Ok(()) }
}

impl Script {
    pub fn open(path: &Path) -> io::Result<Script> {
        check_readable(path)?;
        let stream: TextStream = TextStream::new(File::open(path)?, None);
        let supply: Supply = if path.is_file() { Supply::File(stream) } else { Supply::Pipe(stream) };
        Ok(Script::new(supply, Some(&path.to_string_lossy())))
    }

    pub fn standard_input() -> Script {
        if io::stdin().is_terminal() {
            Script::new(Supply::Prompt(Box::default()), None)
        } else {
            Script::new(Supply::Pipe(TextStream::new(io::stdin(), None)), Some("<stdin>"))
        }
    }

    fn new(supply: Supply, name: Option<&str>) -> Script {
        let place: Place = Place { script: name.map(Into::into), line: 1 };
        Script { supply, text: String::new(), taken: 0, whole: 0, place, has_more: true }
    }

    pub fn is_prompt(&self) -> bool {
        matches!(self.supply, Supply::Prompt(_))
    }

    pub fn next_entry(&mut self) -> Outcome<Option<Entry>> {
        loop {
            let rest: &str = &self.text[self.taken..self.whole];
            let mut splitter: Splitter = Splitter::new(rest);
            let piece: Option<Piece> = splitter.next();
            let length: usize = splitter.position();
            match piece {
                Some(piece)
                    if !self.has_more
                        || piece.terminated && (piece.cut != Some(Cut::OpenQuote) || self.is_prompt()) =>
                {
                    let ending: Ending = match rest[..length].trim_end().ends_with('.') {
                        _ if !piece.terminated => Ending::Missing,
                        _ if piece.cut == Some(Cut::BlankLine) => Ending::BlankLine,
                        true => Ending::Keep,
                        false => Ending::Run,
                    };
                    let text: String = rest[piece.span.range()].replace("\r\n", "\n");
                    let place: Place = self.place.within(rest, piece.span.start as usize);
                    self.take(length);
                    return Ok(Some(Entry { kind: piece.kind, text, place, ending }));
                }
                None if !self.has_more => return Ok(None),
                None => self.take(length),
                Some(_) => {}
            }
            self.read_more()?;
        }
    }

    /// The answer to a question: the next line, or what is typed. None at the end of the input.
    pub fn answer(&mut self, question: &str, is_secret: bool) -> Outcome<Option<String>> {
        if let Supply::Prompt(prompt) = &mut self.supply {
            return Ok(prompt.ask(question, is_secret)?);
        }
        let mut is_mid_line: bool = self.taken > 0 && !self.text[..self.taken].ends_with('\n');
        loop {
            match self.text[self.taken..self.whole].split_inclusive('\n').next().map(str::to_owned) {
                Some(line) => {
                    self.take(line.len());
                    if !std::mem::take(&mut is_mid_line) {
                        return Ok(Some(line.trim_end_matches(['\r', '\n']).to_owned()));
                    }
                }
                None if self.has_more => self.read_more()?,
                None => return Ok(None),
            }
        }
    }

    fn take(&mut self, length: usize) {
        self.place = self.place.within(&self.text[self.taken..], length);
        self.taken += length;
    }

    /// A file is read until the text has doubled, so that a long statement is not searched again and again.
    fn read_more(&mut self) -> Outcome {
        self.text.drain(..std::mem::take(&mut self.taken));
        let had: usize = self.text.len();
        if had > limits::STATEMENT_BYTES {
            let limit: usize = limits::STATEMENT_BYTES >> 20;
            return Err(Fault::Exhausted(format!("{}the statement is longer than {limit} MiB", self.place)));
        }
        let name: &str = self.place.script.as_deref().unwrap_or_default();
        let unreadable = |error: io::Error| Failure::io("read", Path::new(name), error);
        match &mut self.supply {
            Supply::Prompt(prompt) => self.has_more = prompt.read_entry(&mut self.text)?,
            Supply::Pipe(stream) => self.has_more = stream.append_to(&mut self.text).map_err(unreadable)?,
            Supply::File(stream) => {
                while self.has_more && self.text.len() <= had * 2 {
                    self.has_more = stream.append_to(&mut self.text).map_err(unreadable)?;
                }
            }
        }
        if !self.has_more {
            // Editors of DOS left this mark at the end of a file.
            self.text.truncate(self.text.trim_end_matches(['\u{1A}', '\r', '\n']).len());
        }
        self.whole = if self.has_more { self.text.rfind('\n').map_or(0, |at: usize| at + 1) } else { self.text.len() };
        Ok(())
    }
}
