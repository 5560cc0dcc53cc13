//! What SQL*Plus would make of a script of the schema before its DDL runs.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use endexec_lang::syntax::lexer::{self, Kind, Token};
use endexec_lang::syntax::script::{Piece, PieceKind, Splitter};

use crate::output::folder_of;
use crate::source::SourceFile;

fn text_of(file: &SourceFile) -> &str {
    std::str::from_utf8(file.bytes()).unwrap_or_default()
}

/// The files that it starts with `@`, `@@` or START, as far as they are found.
pub fn called_by(file: &SourceFile) -> Vec<PathBuf> {
    let text: &str = text_of(file);
    let called = |piece: Piece| {
        let line: &str = &text[piece.span.range()];
        let is_start: bool = line.get(..6).is_some_and(|word: &str| word.eq_ignore_ascii_case("START "));
        let rest: &str = if is_start { &line[6..] } else { line.strip_prefix('@')?.trim_start_matches('@') };
        let name: String = rest.split_whitespace().next()?.trim_matches([';', '"', '\'']).replace('\\', "/");
        let name: PathBuf = if Path::new(&name).extension().is_some() { name.into() } else { (name + ".sql").into() };
        [folder_of(file.path()).join(&name), name].into_iter().find(|path: &PathBuf| path.is_file())
    };
    let may_call: bool = text.contains('@') || text.contains("START ") || text.contains("start ");
    let pieces = Splitter::new(if may_call { text } else { "" });
    pieces.filter(|piece: &Piece| piece.kind == PieceKind::Command).filter_map(called).collect()
}

/// The text with blanks in place of each `&owner..`, whose value is not known here.
pub fn without_owner_variables(file: &SourceFile) -> Cow<'_, str> {
    let mut text: Cow<'_, str> = text_of(file).into();
    let tokens: Vec<Token> = if text.contains('&') { lexer::tokens(&text).collect() } else { Vec::new() };
    for found in tokens.windows(3) {
        if found[0].key == "&" && found[1].kind == Kind::Word && found[2].key == ".." {
            let start: usize = text[..found[0].span.range().start].trim_end_matches('&').len();
            let end: usize = found[2].span.range().end;
            text.to_mut().replace_range(start..end, &" ".repeat(end - start));
        }
    }
    text
}
