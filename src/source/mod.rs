//! Source files as bytes, and places in them.

pub mod encoding;
pub mod stream;
pub mod walk;

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use encoding_rs::Encoding;
use endexec_lang::diagnostic::Span;

use crate::failure::Failure;
use crate::limits;

pub struct SourceFile {
    path: PathBuf,
    bytes: Vec<u8>,
    /// A copy for the scanners, where trail bytes look like ASCII or blanks do not.
    masked: Option<Vec<u8>>,
    encoding: &'static Encoding,
    line_starts: OnceLock<Vec<u32>>,
}

/// Why a file could not be read.
pub enum Unreadable {
    Io(io::Error),
    TooLarge,
}

impl SourceFile {
    pub fn read(path: &Path) -> Result<Arc<SourceFile>, Unreadable> {
        let file: File = File::open(path).map_err(Unreadable::Io)?;
        let size: u64 = file.metadata().map_err(Unreadable::Io)?.len();
        if size > limits::FILE_BYTES {
            return Err(Unreadable::TooLarge);
        }
        // A pipe or a device reports no size, so the read is bounded too.
        let mut bytes: Vec<u8> = Vec::with_capacity(size as usize + 1);
        file.take(limits::FILE_BYTES + 1).read_to_end(&mut bytes).map_err(Unreadable::Io)?;
        if bytes.len() as u64 > limits::FILE_BYTES {
            return Err(Unreadable::TooLarge);
        }
        Ok(SourceFile::new(path, bytes))
    }

    /// Reads a file that holds settings, where any trouble is the tool's and not a finding.
    pub fn read_text(path: &Path) -> Result<String, Failure> {
        match SourceFile::read(path) {
            Ok(file) => Ok(file.decode(&file.bytes).into_owned()),
            Err(cause) => Err(Failure::io("read", path, cause)),
        }
    }

    pub fn new(path: impl Into<PathBuf>, bytes: Vec<u8>) -> Arc<SourceFile> {
        let (bytes, encoding) = encoding::normalize(bytes);
        let masked: Option<Vec<u8>> =
            encoding::mask_trail_bytes(&bytes, encoding).or_else(|| encoding::mask_hard_spaces(&bytes, encoding));
        Arc::new(SourceFile { path: path.into(), bytes, masked, encoding, line_starts: OnceLock::new() })
    }

    /// The same file in UTF-8, for readers of whole scripts.
    pub fn to_unicode(self: &Arc<SourceFile>) -> Arc<SourceFile> {
        match self.decode(&self.bytes) {
            Cow::Borrowed(_) => Arc::clone(self),
            Cow::Owned(text) => Arc::new(SourceFile {
                path: self.path.clone(),
                masked: encoding::mask_hard_spaces(text.as_bytes(), encoding_rs::UTF_8),
                bytes: text.into_bytes(),
                encoding: encoding_rs::UTF_8,
                line_starts: OnceLock::new(),
            }),
        }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The bytes to copy to the output.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The bytes to scan: as long as [`bytes`](Self::bytes), with every ASCII byte standing for itself.
    pub fn scannable(&self) -> &[u8] {
        self.masked.as_deref().unwrap_or(&self.bytes)
    }

    pub fn encoding(&self) -> &'static Encoding {
        self.encoding
    }

    pub fn decode<'b>(&self, bytes: &'b [u8]) -> Cow<'b, str> {
        match str::from_utf8(bytes) {
            Ok(text) if self.encoding == encoding_rs::UTF_8 => Cow::Borrowed(text),
            _ => self.encoding.decode_without_bom_handling(bytes).0,
        }
    }

    pub fn text(&self, span: Span) -> Cow<'_, str> {
        self.decode(&self.bytes[span.range()])
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            std::iter::once(0).chain(memchr::memchr_iter(b'\n', &self.bytes).map(|at: usize| at as u32 + 1)).collect()
        })
    }

    /// The line of a byte, counted from 1.
    pub fn line_of(&self, offset: u32) -> usize {
        self.line_starts().partition_point(|start: &u32| *start <= offset)
    }

    /// The bytes of a line, with its line break. A line outside the file is empty.
    pub fn line_range(&self, line: usize) -> Range<usize> {
        let start_of = |index: usize| self.line_starts().get(index).map_or(self.bytes.len(), |at: &u32| *at as usize);
        start_of(line.saturating_sub(1))..start_of(line)
    }

    pub fn line_text(&self, line: usize) -> Cow<'_, str> {
        self.decode(&self.bytes[self.line_range(line)])
    }

    /// The line and the column in characters, both counted from 1.
    pub fn position(&self, offset: u32) -> (usize, usize) {
        let line: usize = self.line_of(offset);
        let before: &[u8] = &self.bytes[self.line_range(line).start..(offset as usize).min(self.bytes.len())];
        (line, self.decode(before).chars().count() + 1)
    }

    pub fn at(self: &Arc<SourceFile>, span: Span) -> Place {
        Place { file: Arc::clone(self), span }
    }
}

impl std::fmt::Display for Unreadable {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Unreadable::Io(error) => error.fmt(f),
            Unreadable::TooLarge => write!(f, "the file is larger than the limit of {} MiB", limits::FILE_BYTES >> 20),
        }
    }
}

#[derive(Clone)]
pub struct Place {
    pub file: Arc<SourceFile>,
    pub span: Span,
}

impl Place {
    pub fn line(&self) -> usize {
        self.file.line_of(self.span.start)
    }

    pub fn start(&self) -> (usize, usize) {
        self.file.position(self.span.start)
    }

    pub fn end(&self) -> (usize, usize) {
        self.file.position(self.span.end)
    }
}

/// Writes `file:line:column`.
impl std::fmt::Display for Place {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (line, column) = self.start();
        write!(f, "{}:{line}:{column}", self.file.path.display())
    }
}
