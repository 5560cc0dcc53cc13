//! Character sets. Text is always held as Unicode; a character set only says how it is counted and seen as bytes.

use std::borrow::Cow;

use encoding_rs::Encoding;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Charset {
    #[default]
    Utf8,
    Latin1,
    Latin9,
    Windows1252,
    EucKr,
    Gbk,
    ShiftJis,
}

/// Oracle's name for each comes first.
const NAMES: [(Charset, &[&str]); 7] = [
    (Charset::Utf8, &["AL32UTF8", "UTF8", "UTF-8"]),
    (Charset::Latin1, &["WE8ISO8859P1", "US7ASCII", "LATIN1", "LATIN-1", "ISO-8859-1"]),
    (Charset::Latin9, &["WE8ISO8859P15", "LATIN9", "ISO-8859-15"]),
    (Charset::Windows1252, &["WE8MSWIN1252", "WINDOWS-1252", "CP1252"]),
    (Charset::EucKr, &["KO16MSWIN949", "KO16KSC5601", "EUC-KR", "CP949"]),
    (Charset::Gbk, &["ZHS16GBK", "ZHS16CGB231280", "GBK", "GB2312"]),
    (Charset::ShiftJis, &["JA16SJIS", "JA16SJISTILDE", "SHIFT_JIS", "SHIFT-JIS", "SJIS"]),
];

impl Charset {
    /// Takes Oracle's names and the usual ones, in any case.
    pub fn from_name(name: &str) -> Option<Charset> {
        let known = |names: &[&str]| names.iter().any(|known: &&str| known.eq_ignore_ascii_case(name));
        NAMES.iter().find(|(_, names)| known(names)).map(|&(charset, _)| charset)
    }

    /// Oracle's name.
    pub fn name(self) -> &'static str {
        NAMES[self as usize].1[0]
    }

    /// Latin-1 has none: `encoding_rs` follows the web, where that name means Windows-1252.
    pub fn encoding(self) -> Option<&'static Encoding> {
        match self {
            Charset::Utf8 => Some(encoding_rs::UTF_8),
            Charset::Latin1 => None,
            Charset::Latin9 => Some(encoding_rs::ISO_8859_15),
            Charset::Windows1252 => Some(encoding_rs::WINDOWS_1252),
            Charset::EucKr => Some(encoding_rs::EUC_KR),
            Charset::Gbk => Some(encoding_rs::GBK),
            Charset::ShiftJis => Some(encoding_rs::SHIFT_JIS),
        }
    }

    pub fn is_single_byte(self) -> bool {
        matches!(self, Charset::Latin1 | Charset::Latin9 | Charset::Windows1252)
    }

    /// The bytes that one character takes.
    pub fn width(self, character: char) -> usize {
        match self {
            Charset::Utf8 => character.len_utf8(),
            _ if character.is_ascii() || self.is_single_byte() => 1,
            Charset::ShiftJis if ('\u{FF61}'..='\u{FF9F}').contains(&character) => 1,
            _ => 2,
        }
    }

    #[inline]
    pub fn byte_length(self, text: &str) -> usize {
        if self == Charset::Utf8 { text.len() } else { text.chars().map(|character| self.width(character)).sum() }
    }

    /// A character that the set lacks becomes `?`.
    pub fn encode(self, text: &str) -> Cow<'_, [u8]> {
        if self == Charset::Utf8 || text.is_ascii() {
            return Cow::Borrowed(text.as_bytes());
        }
        let Some(encoding) = self.encoding() else {
            return text.chars().map(|character| u8::try_from(character).unwrap_or(b'?')).collect();
        };
        let mut bytes: Vec<u8> = Vec::with_capacity(text.len());
        for character in text.chars() {
            match encoding.encode(character.encode_utf8(&mut [0; 4])) {
                (_, _, true) => bytes.push(b'?'),
                (encoded, ..) => bytes.extend_from_slice(&encoded),
            }
        }
        Cow::Owned(bytes)
    }

    /// `None` if the bytes are not text in this set.
    pub fn decode(self, bytes: &[u8]) -> Option<Cow<'_, str>> {
        match self.encoding() {
            Some(encoding) => encoding.decode_without_bom_handling_and_without_replacement(bytes),
            None => Some(encoding_rs::mem::decode_latin1(bytes)),
        }
    }
}
