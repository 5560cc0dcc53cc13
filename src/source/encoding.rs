//! Finds out how a file is encoded: from its byte-order mark, from `NLS_LANG`, or from its bytes.
//!
//! The answer serves scanning, checking and messages. Generated C keeps the file's own bytes.

use std::sync::OnceLock;

use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use endexec_lang::context::Charset;

/// Drops a byte-order mark, and turns what no C compiler reads (UTF-16, bare carriage returns) into what all do.
pub fn normalize(mut bytes: Vec<u8>) -> (Vec<u8>, &'static Encoding) {
    if let Some((encoding, mark)) = unicode_form(&bytes) {
        if encoding == UTF_8 {
            bytes.drain(..mark);
        } else {
            bytes = encoding.decode_without_bom_handling(&bytes[mark..]).0.into_owned().into_bytes();
        }
    }
    if memchr::memchr(b'\n', &bytes).is_none() {
        bytes.iter_mut().filter(|byte: &&mut u8| **byte == b'\r').for_each(|byte: &mut u8| *byte = b'\n');
    }
    let encoding: &'static Encoding = detect(&bytes);
    (bytes, encoding)
}

/// The encoding that the start of a file gives away, and the length of its byte-order mark.
pub fn unicode_form(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    Encoding::for_bom(bytes).or_else(|| unmarked_utf16(bytes))
}

/// The encoding of text that has no mark and is not UTF-16.
pub fn detect(bytes: &[u8]) -> &'static Encoding {
    if std::str::from_utf8(bytes).is_ok() { UTF_8 } else { configured().unwrap_or_else(|| guess(bytes)) }
}

/// Source text is mostly ASCII, so UTF-16 shows as a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    let head: &[u8] = &bytes[..bytes.len().min(256)];
    let zeros = |parity: usize| head.iter().skip(parity).step_by(2).filter(|byte: &&u8| **byte == 0).count();
    let (even, odd, most) = (zeros(0), zeros(1), head.len() / 4);
    match (even > most, odd > most) {
        (false, true) => Some((UTF_16LE, 0)),
        (true, false) => Some((UTF_16BE, 0)),
        _ => None,
    }
}

/// The legacy encoding that `NLS_LANG` names, if it names one.
fn configured() -> Option<&'static Encoding> {
    static CONFIGURED: OnceLock<Option<&'static Encoding>> = OnceLock::new();
    *CONFIGURED.get_or_init(|| {
        let setting: String = std::env::var("NLS_LANG").ok()?;
        let encoding: &'static Encoding =
            Charset::from_name(setting.rsplit_once('.')?.1)?.encoding().unwrap_or(WINDOWS_1252);
        (encoding != UTF_8).then_some(encoding)
    })
}

/// Accented letters of western text stand alone between ASCII ones, while East Asian characters come in runs.
fn guess(bytes: &[u8]) -> &'static Encoding {
    let runs = || bytes.split(u8::is_ascii).filter(|run: &&[u8]| !run.is_empty());
    let alone: usize = runs().filter(|run: &&[u8]| run.len() == 1).count();
    let together: usize = runs().map(<[u8]>::len).sum::<usize>() - alone;
    let is_japanese_lead = |byte: &u8| matches!(byte, 0x81..=0x83 | 0x88..=0x90 | 0x95 | 0x98..=0x9B);
    let candidates: &[&'static Encoding] = if bytes.iter().any(is_japanese_lead) {
        &[SHIFT_JIS, GBK]
    } else if together > alone * 2 {
        &[EUC_KR, GBK, SHIFT_JIS]
    } else {
        &[]
    };
    let fits = |encoding: &&'static Encoding| !encoding.decode_without_bom_handling(bytes).1;
    candidates.iter().copied().find(fits).unwrap_or(WINDOWS_1252)
}

/// How many bytes the character that starts with `lead` takes in a legacy encoding.
pub fn width(lead: u8, encoding: &'static Encoding) -> usize {
    let is_lead: bool = match lead {
        0xA0..=0xDF if encoding == SHIFT_JIS => false,
        0x81..=0xFE => !encoding.is_single_byte() && encoding != UTF_8,
        _ => false,
    };
    1 + usize::from(is_lead)
}

/// A copy in which no-break spaces, as in text from a web page, are blanks, or `None` if there are none.
pub fn mask_hard_spaces(bytes: &[u8], encoding: &'static Encoding) -> Option<Vec<u8>> {
    let space: &[u8] = if encoding == UTF_8 { b"\xC2\xA0" } else { (encoding == WINDOWS_1252).then_some(b"\xA0")? };
    let mut masked: Option<Vec<u8>> = None;
    for at in memchr::memmem::find_iter(bytes, space) {
        masked.get_or_insert_with(|| bytes.to_vec())[at..at + space.len()].fill(b' ');
    }
    masked
}

/// A copy in which trail bytes that look like ASCII (`\`, `{`, `|`) do not, or `None` if there are no such bytes.
pub fn mask_trail_bytes(bytes: &[u8], encoding: &'static Encoding) -> Option<Vec<u8>> {
    if ![SHIFT_JIS, GBK, BIG5, EUC_KR].contains(&encoding) {
        return None;
    }
    let mut masked: Option<Vec<u8>> = None;
    let mut at: usize = 0;
    while at + 1 < bytes.len() {
        if width(bytes[at], encoding) == 2 && bytes[at + 1] >= 0x40 {
            at += 1;
            if bytes[at].is_ascii() {
                masked.get_or_insert_with(|| bytes.to_vec())[at] |= 0x80;
            }
        }
        at += 1;
    }
    masked
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn utf16_becomes_utf8_with_or_without_a_mark() {
        let little: Vec<u8> = "int é;\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(normalize(little.clone()).0, "int é;\n".as_bytes());
        assert_eq!(normalize([&[0xFF, 0xFE], &little[..]].concat()).0, "int é;\n".as_bytes());
    }

    #[test]
    fn legacy_encodings_are_told_apart() {
        for (text, encoding) in
            [("puts(\"café\\\"\");", WINDOWS_1252), ("/* 급여 계산 */", EUC_KR), ("\"表\"", SHIFT_JIS)]
        {
            assert_eq!(guess(&encoding.encode(text).0), encoding, "{text}");
        }
    }

    #[test]
    fn a_trail_byte_is_no_backslash() {
        assert_eq!(mask_trail_bytes(b"\"\x95\\\\n\"", SHIFT_JIS).unwrap(), b"\"\x95\xDC\\n\"");
    }
}
