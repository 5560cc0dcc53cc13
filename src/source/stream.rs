//! Reads text of any size and encoding as UTF-8, a little at a time.

use std::io::{self, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8};

use super::encoding;

const CHUNK_BYTES: usize = 256 << 10;

pub struct TextStream {
    input: Box<dyn Read>,
    bytes: Vec<u8>,
    /// Chosen when the first byte that is not ASCII is met.
    decoder: Option<Decoder>,
    /// Whether lines end in a bare carriage return. It is known after the first read.
    bare_returns: Option<bool>,
    lines: usize,
    is_malformed: bool,
    is_finished: bool,
}

impl TextStream {
    /// A byte-order mark overrides `encoding`. With neither, the bytes decide.
    pub fn new(input: impl Read + 'static, encoding: Option<&'static Encoding>) -> TextStream {
        TextStream {
            input: Box::new(input),
            bytes: Vec::new(),
            decoder: encoding.map(Encoding::new_decoder),
            bare_returns: None,
            lines: 0,
            is_malformed: false,
            is_finished: false,
        }
    }

    /// The encoding of what has been read.
    pub fn encoding(&self) -> &'static Encoding {
        self.decoder.as_ref().map_or(UTF_8, Decoder::encoding)
    }

    /// Appends what one read gives, and says whether more may follow. It waits only for that read.
    pub fn append_to(&mut self, text: &mut String) -> io::Result<bool> {
        if self.is_malformed {
            let cause: String = format!("line {} is not valid {}", self.lines + 1, self.encoding().name());
            return Err(io::Error::new(io::ErrorKind::InvalidData, cause));
        }
        if self.is_finished {
            return Ok(false);
        }
        self.bytes.resize(CHUNK_BYTES, 0);
        let length: usize = self.input.read(&mut self.bytes)?;
        self.is_finished = length == 0;
        let mut chunk: String = self.decode(length);
        if *self.bare_returns.get_or_insert(!chunk.contains('\n') && chunk.trim_end().contains('\r')) {
            chunk = chunk.replace('\r', "\n");
        }
        self.lines += memchr::memchr_iter(b'\n', chunk.as_bytes()).count();
        text.push_str(&chunk);
        Ok(!self.is_finished || self.is_malformed)
    }

    fn decode(&mut self, length: usize) -> String {
        let bytes: &[u8] = &self.bytes[..length];
        if self.decoder.is_none() {
            let marked = encoding::unicode_form(bytes).filter(|_| self.bare_returns.is_none());
            let found = marked.map(|(encoding, _)| encoding).or_else(|| (!bytes.is_ascii()).then(|| detect(bytes)));
            self.decoder = found.map(Encoding::new_decoder);
        }
        let Some(decoder) = &mut self.decoder else { return String::from_utf8_lossy(bytes).into_owned() };
        let mut chunk: String = String::with_capacity(length * 3 + 16);
        let (result, _) = decoder.decode_to_string_without_replacement(bytes, &mut chunk, self.is_finished);
        self.is_malformed = result != DecoderResult::InputEmpty;
        chunk
    }
}

/// The end of a chunk may cut a character in two.
fn detect(bytes: &[u8]) -> &'static Encoding {
    if std::str::from_utf8(bytes).is_err_and(|error: std::str::Utf8Error| error.error_len().is_none()) {
        return UTF_8;
    }
    let lines: &[u8] = &bytes[..memchr::memrchr(b'\n', bytes).unwrap_or(0)];
    encoding::detect(if bytes.len() == CHUNK_BYTES && !lines.is_ascii() { lines } else { bytes })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(bytes: Vec<u8>) -> io::Result<String> {
        let (mut stream, mut text) = (TextStream::new(io::Cursor::new(bytes), None), String::new());
        while stream.append_to(&mut text)? {}
        Ok(text)
    }

    #[test]
    fn the_first_accent_may_come_late_or_across_two_reads() {
        for padding in CHUNK_BYTES - 2..CHUNK_BYTES + 2 {
            let text = format!("{}é\n", "\n".repeat(padding));
            assert!(read(text.clone().into_bytes()).unwrap() == text);
        }
        let text = format!("{}café au lait\n", "\n".repeat(CHUNK_BYTES));
        assert!(read(encoding_rs::WINDOWS_1252.encode(&text).0.into_owned()).unwrap() == text);
    }

    #[test]
    fn a_byte_outside_the_encoding_names_its_line() {
        let error = read(b"\xEF\xBB\xBFone\ntw\xFF\n".to_vec()).unwrap_err();
        assert_eq!(error.to_string(), "line 2 is not valid UTF-8");
    }
}
