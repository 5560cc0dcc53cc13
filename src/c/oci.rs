//! Finds calls of the Oracle Call Interface, which endexec does not provide.

use endexec_lang::diagnostic::Span;

use super::lexer::{Lexeme, Reader};
use crate::source::SourceFile;

/// The calls of OCI before version 8 that no program can do without.
const OLD_CALLS: &[&str] =
    &["olog", "olon", "orlon", "oopen", "oparse", "osql3", "oexec", "oexn", "oexfet", "ofetch", "ofen", "sqllda"];

fn is_oci(name: &[u8]) -> bool {
    matches!(name, [b'O', b'C', b'I', b'A'..=b'Z', ..] | b"SQLEnvGet" | b"SQLSvcCtxGet")
        || OLD_CALLS.iter().any(|old: &&str| old.as_bytes() == name)
}

pub fn calls(file: &SourceFile) -> Vec<Span> {
    let mut reader: Reader<'_> = Reader::new(file, 0);
    let (mut calls, mut name): (Vec<Span>, Option<Span>) = (Vec::new(), None);
    while let Some(lexeme) = reader.advance() {
        calls.extend(name.filter(|_| reader.bytes() == b"("));
        name = (lexeme == Lexeme::Word && is_oci(reader.bytes())).then(|| reader.span());
    }
    calls
}
