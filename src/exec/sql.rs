//! Picks the host references, the INTO clause and `CURRENT OF` out of the text of SQL and PL/SQL.

use endexec_lang::diagnostic::Span;

use super::lexer::{Lexeme, Token};
use super::tokens::{Parse, Tokens};
use super::{Part, Sql, SqlKind};

/// What kind of statement the next tokens start. Text that starts none is left for the SQL parser to report.
pub fn classify(tokens: &Tokens<'_>) -> SqlKind {
    const KINDS: &[(&[&str], SqlKind)] = &[
        (&["SELECT", "WITH", "("], SqlKind::Select),
        (&["INSERT"], SqlKind::Insert),
        (&["UPDATE"], SqlKind::Update),
        (&["DELETE"], SqlKind::Delete),
        (&["MERGE"], SqlKind::Merge),
        (&["CALL"], SqlKind::Call),
        (&["ALTER SESSION"], SqlKind::Control),
        (&["CREATE", "ALTER", "DROP", "TRUNCATE", "RENAME", "COMMENT", "GRANT", "REVOKE"], SqlKind::Definition),
    ];
    let found = KINDS.iter().find(|(openings, _)| openings.iter().any(|opening: &&str| tokens.is(opening)));
    found.map_or(SqlKind::Control, |(_, kind)| *kind)
}

/// Takes all the remaining tokens.
pub fn sql(tokens: &mut Tokens<'_>, kind: SqlKind) -> Parse<Sql> {
    let mut sql: Sql =
        Sql { kind, span: tokens.span(), parts: Vec::with_capacity(8), into: Vec::new(), for_update: false };
    let mut returning: bool = kind == SqlKind::Call;
    let mut in_targets: bool = false;
    let mut end: u32 = sql.span.start;
    while let Some(lexeme) = tokens.peek(0) {
        let span: Span = tokens.span();
        if lexeme == Lexeme::Word && kind == SqlKind::Select && sql.into.is_empty() && tokens.is_at(0, "INTO") {
            tokens.take();
            sql.into = tokens.references()?;
            continue;
        }
        let is_contiguous: bool = sql.separate(tokens.bytes(Span { start: end, end: span.start }));
        let starts_target: bool = in_targets && matches!(lexeme, Lexeme::Word | Lexeme::Mark(b':'));
        if starts_target {
            sql.parts.push(Part::Output(tokens.reference()?));
        } else if tokens.is_variable() && kind != SqlKind::Definition {
            sql.parts.push(Part::Input(tokens.reference()?));
        } else if matches!(kind, SqlKind::Update | SqlKind::Delete)
            && tokens.is_at(0, "CURRENT")
            && tokens.eat("CURRENT OF")
        {
            sql.parts.push(Part::CurrentOf(tokens.word("a cursor")?));
        } else if lexeme == Lexeme::Hint && tokens.bytes(span).starts_with(b"--") {
            // The lines of a statement are joined, which would put the rest of it into this comment.
            sql.parts.extend([Part::Text(tokens.take()), Part::Lines(1)]);
        } else {
            in_targets = returning && (tokens.is_at(0, "INTO") || in_targets && lexeme == Lexeme::Mark(b','));
            if lexeme == Lexeme::Word {
                returning |= kind.is_dml() && (tokens.is_at(0, "RETURNING") || tokens.is_at(0, "RETURN"));
                sql.for_update |= tokens.is_at(0, "FOR") && tokens.is_at(1, "UPDATE");
            }
            sql.push_text(tokens.take(), is_contiguous, lexeme, tokens.file.scannable());
        }
        in_targets &= !starts_target || tokens.peek(0) == Some(Lexeme::Mark(b','));
        if let (Some(Part::Text(last)), false) = (sql.parts.last_mut(), in_targets) {
            take_plain_text(tokens, last);
        }
        end = tokens.previous.end;
    }
    sql.span = sql.span.to(tokens.previous);
    Ok(sql)
}

/// Grows `text` over the tokens that follow it closely and mean nothing here, as most do.
fn take_plain_text(tokens: &mut Tokens<'_>, text: &mut Span) {
    const KEYWORDS: [&[u8]; 5] = [b"INTO", b"CURRENT", b"RETURNING", b"RETURN", b"FOR"];
    let bytes: &[u8] = tokens.file.bytes();
    while let [Token { lexeme, span }, ..] = *tokens.rest {
        let is_plain: bool = match lexeme {
            Lexeme::Word if span.range().len() < 3 || !b"icrf".contains(&(bytes[span.range().start] | 0x20)) => true,
            Lexeme::Word => !KEYWORDS.iter().any(|keyword: &&[u8]| bytes[span.range()].eq_ignore_ascii_case(keyword)),
            Lexeme::Mark(mark) => mark != b':',
            _ => false,
        };
        if !is_plain || !matches!(&bytes[text.end as usize..span.start as usize], b"" | b" ") {
            break;
        }
        text.end = tokens.take().end;
    }
}

impl Sql {
    /// Stands in for the white space and comments of `gap`. Says whether the last text can simply grow over it.
    fn separate(&mut self, gap: &[u8]) -> bool {
        if matches!(gap, b"" | b" ") && matches!(self.parts.last(), Some(Part::Text(_))) {
            if let Some(Part::Text(last)) = self.parts.last_mut() {
                last.end += gap.len() as u32;
            }
            return true;
        }
        let keeps_lines: bool = matches!(self.kind, SqlKind::Block | SqlKind::Definition);
        match gap {
            b"" | b"\\\n" | b"\\\r\n" => {}
            _ if keeps_lines && gap.contains(&b'\n') => {
                self.parts.push(Part::Lines(memchr::memchr_iter(b'\n', gap).count() as u32));
            }
            _ => self.parts.push(Part::Space),
        }
        false
    }

    fn push_text(&mut self, span: Span, is_contiguous: bool, lexeme: Lexeme, text: &[u8]) {
        let mut start: u32 = span.start;
        if is_contiguous && let Some(Part::Text(last)) = self.parts.pop() {
            start = last.start;
        }
        // A literal that spans lines loses its carriage returns, and its line breaks where a backslash joins them.
        if lexeme == Lexeme::String {
            for at in memchr::memchr_iter(b'\n', &text[span.range()]).map(|at: usize| at as u32 + span.start) {
                let line_end: u32 = at - u32::from(text[at as usize - 1] == b'\r');
                let is_joined: bool = text[line_end as usize - 1] == b'\\';
                self.parts.push(Part::Text(Span { start, end: line_end - u32::from(is_joined) }));
                start = at + u32::from(is_joined);
            }
        }
        self.parts.push(Part::Text(Span { start, end: span.end }));
    }
}
