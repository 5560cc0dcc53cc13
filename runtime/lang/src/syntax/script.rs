//! Cuts an SQL*Plus script into statements and commands.

use super::lexer::{self, Kind, Token};
use crate::diagnostic::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PieceKind {
    /// An SQL statement without its `;`, or a block or stored unit without its `/`.
    Sql,
    /// One SQL*Plus command, with its continuation lines. A lone `/` that ends no statement is one.
    Command,
}

#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub kind: PieceKind,
    pub span: Span,
    /// False if the text ran out before the terminator: at a prompt, more lines are due.
    pub terminated: bool,
    pub cut: Option<Cut>,
}

/// What ended a statement before its own terminator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cut {
    /// A `/` inside a quote or a comment, which more text might close.
    OpenQuote,
    /// A blank line before another statement. SQL*Plus then drops the first.
    BlankLine,
}

/// Yields the pieces of a script. Comments between them are dropped.
pub struct Splitter<'a> {
    text: &'a str,
    position: usize,
}

/// SQL*Plus commands, each with the length of its shortest abbreviation.
#[rustfmt::skip]
const COMMANDS: [(&str, usize); 44] = [
    ("ACCEPT", 3), ("APPEND", 6), ("ARCHIVE", 7), ("ATTRIBUTE", 4), ("BREAK", 3), ("BTITLE", 3), ("CLEAR", 2),
    ("COLUMN", 3), ("COMPUTE", 4), ("CONNECT", 4), ("COPY", 4), ("DEFINE", 3), ("DESCRIBE", 4), ("DISCONNECT", 4),
    ("EDIT", 2), ("EXECUTE", 4), ("EXIT", 4), ("GET", 3), ("HELP", 4), ("HOST", 2), ("LIST", 1), ("PASSWORD", 5),
    ("PAUSE", 3), ("PRINT", 3), ("PROMPT", 3), ("QUIT", 4), ("REMARK", 3), ("REPFOOTER", 4), ("REPHEADER", 4),
    ("RUN", 1), ("SAVE", 3), ("SET", 3), ("SHOW", 3), ("SHUTDOWN", 8), ("SPOOL", 3), ("START", 3), ("STARTUP", 7),
    ("STORE", 5), ("TIMING", 4), ("TTITLE", 3), ("UNDEFINE", 5), ("VARIABLE", 3), ("WHENEVER", 8), ("RECOVER", 7),
];

/// The full name of the SQL*Plus command that `word`, in upper case, spells or abbreviates.
pub fn command_name(word: &str) -> Option<&'static str> {
    COMMANDS.iter().find(|(name, shortest)| word.len() >= *shortest && name.starts_with(word)).map(|(name, _)| *name)
}

/// Whether a statement has a substitution variable, which can stand for any text at all.
pub fn has_substitution(text: &str) -> bool {
    text.contains('&') && super::lexer::tokens(text).any(|token| text[token.span.range()].starts_with('&'))
}

impl<'a> Splitter<'a> {
    pub fn new(text: &'a str) -> Splitter<'a> {
        Splitter { text, position: 0 }
    }

    /// How much of the text has been taken.
    pub fn position(&self) -> usize {
        self.position
    }

    fn line_end(&self, from: usize) -> usize {
        self.text[from..].find('\n').map_or(self.text.len(), |at: usize| from + at)
    }

    /// A command ends with its line, unless that ends in a hyphen.
    fn command(&mut self, start: usize, continues: bool) -> Piece {
        let mut end: usize = self.line_end(start);
        let before_hyphen = |end: usize| self.text[start..end].trim_end().strip_suffix('-');
        let goes_on =
            |end: usize| continues && before_hyphen(end).is_some_and(|text| text.ends_with([' ', '\t', '(', ',']));
        while goes_on(end) && end + 1 < self.text.len() {
            end = self.line_end(end + 1);
        }
        let terminated: bool = !goes_on(end);
        self.position = end;
        Piece { kind: PieceKind::Command, span: self.trimmed(start, end), terminated, cut: None }
    }

    fn trimmed(&self, start: usize, end: usize) -> Span {
        Span::new(start..start + self.text[start..end].trim_end().len())
    }

    /// The first line in `from..to` that holds only `/` or `.`, as its start and end.
    fn terminator_line(&self, from: usize, to: usize) -> Option<(usize, usize)> {
        let mut start: usize = self.line_end(from) + 1;
        while start < to {
            let end: usize = self.line_end(start);
            if matches!(self.text[start..end].trim(), "/" | ".") {
                return Some((start, end));
            }
            start = end + 1;
        }
        None
    }

    fn is_alone_on_line(&self, at: usize) -> bool {
        let before: &str = self.text[..at].trim_end_matches([' ', '\t']);
        before.ends_with('\n') && self.text[at + 1..self.line_end(at)].trim().is_empty()
    }

    /// Whether a blank line stands before the token at `at`, and no statement can go on with that token.
    fn starts_anew(&self, last_end: usize, token: &Token, at: usize) -> bool {
        let second = || lexer::tokens(&self.text[at..]).nth(1).map(|token: Token| token.key).unwrap_or_default();
        let is_start: bool = match &*token.key {
            "COMMENT" => second() == "ON",
            "COMMIT" => matches!(&*second(), ";" | "WORK"),
            "CREATE" => second() == "OR",
            _ => false,
        };
        is_start && self.text[last_end..at].lines().skip(1).any(|line: &str| line.trim().is_empty())
    }

    fn statement(&mut self, start: usize) -> Piece {
        let block: bool = starts_block(&self.text[start..]);
        let is_known: bool = lexer::tokens(&self.text[start..]).next().is_none_or(|first: Token| is_verb(&first.key));
        let mut found: Option<(usize, usize)> = None;
        let (mut last_end, mut cut): (usize, Option<Cut>) = (start, None);
        for token in lexer::tokens(&self.text[start..]) {
            let (at, end): (usize, usize) = (start + token.span.start as usize, start + token.span.end as usize);
            if (token.key == ";" && !block) || (matches!(&*token.key, "/" | ".") && self.is_alone_on_line(at)) {
                found = Some((last_end, end));
                break;
            }
            // SQL*Plus passes over a line that it does not know, so that must not swallow an EXIT or a WHENEVER.
            if !is_known && self.text[last_end..at].contains('\n') && starts_entry(&self.text[at..]) {
                found = Some((last_end, last_end));
                break;
            }
            if !block && at > last_end + 1 && self.starts_anew(last_end, &token, at) {
                (found, cut) = (Some((last_end, last_end)), Some(Cut::BlankLine));
                break;
            }
            // A quote that is never closed must not swallow the rest of the script.
            if token.kind == Kind::Invalid
                && let Some(line) = self.terminator_line(at, end)
            {
                (found, cut) = (Some(line), Some(Cut::OpenQuote));
                break;
            }
            last_end = end;
        }
        let (end, next): (usize, usize) = found.unwrap_or((last_end, self.text.len()));
        self.position = next;
        Piece { kind: PieceKind::Sql, span: self.trimmed(start, end), terminated: found.is_some(), cut }
    }
}

#[rustfmt::skip]
fn is_verb(word: &str) -> bool {
    matches!(word,
        "SELECT" | "WITH" | "(" | "INSERT" | "UPDATE" | "DELETE" | "MERGE" | "DECLARE" | "BEGIN" | "<<" | "CALL"
        | "COMMIT" | "ROLLBACK" | "SAVEPOINT" | "LOCK" | "SET" | "CREATE" | "ALTER" | "DROP" | "TRUNCATE" | "RENAME"
        | "COMMENT" | "GRANT" | "REVOKE" | "ANALYZE" | "AUDIT" | "NOAUDIT" | "PURGE" | "ASSOCIATE" | "DISASSOCIATE"
        | "EXPLAIN" | "FLASHBACK" | "ADMINISTER" | "&")
}

/// Whether a line is likelier to start a statement or a command than to go on with one.
fn starts_entry(text: &str) -> bool {
    let mut tokens = lexer::tokens(text).map(|token: Token| token.key);
    match tokens.next().unwrap_or_default().as_str() {
        "(" | "&" => false,
        "SET" => !matches!(tokens.nth(1).as_deref(), Some("=" | "." | ",")),
        word => word == "@" || is_verb(word) || word.len() > 3 && command_name(word).is_some(),
    }
}

/// Whether the statement is PL/SQL, in which `;` ends nothing.
fn starts_block(text: &str) -> bool {
    let mut words = lexer::tokens(text).map(|token: Token| token.key);
    match words.next().as_deref() {
        Some("DECLARE" | "BEGIN" | "<<") => true,
        Some("WITH") => matches!(words.next().as_deref(), Some("FUNCTION" | "PROCEDURE")),
        Some("CREATE") => {
            let kind = words.find(|word| !matches!(&**word, "OR" | "REPLACE" | "EDITIONABLE" | "NONEDITIONABLE"));
            matches!(
                kind.as_deref(),
                Some("PROCEDURE" | "FUNCTION" | "PACKAGE" | "TRIGGER" | "TYPE" | "JAVA" | "AND" | "LIBRARY")
            )
        }
        _ => false,
    }
}

impl Iterator for Splitter<'_> {
    type Item = Piece;

    fn next(&mut self) -> Option<Piece> {
        let rest: &str = &self.text[self.position..];
        let mut tokens = lexer::tokens(rest).skip_while(|token: &Token| token.key == ";");
        let Some(first) = tokens.next() else {
            self.position = self.text.len();
            return None;
        };
        let start: usize = self.position + first.span.start as usize;
        let command: Option<&str> = command_name(&first.key).filter(|_| first.kind == Kind::Word);
        let sets_sql: bool = command == Some("SET")
            && tokens
                .next()
                .is_some_and(|t: Token| matches!(&*t.key, "TRANSACTION" | "ROLE" | "CONSTRAINT" | "CONSTRAINTS"));
        let symbol: bool = matches!(&*first.key, "@" | "/" | "!") || self.text[start..].starts_with('#');
        Some(if symbol || (command.is_some() && !sets_sql) {
            self.command(start, command != Some("REMARK"))
        } else {
            self.statement(start)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pieces(text: &str) -> Vec<&str> {
        Splitter::new(text).map(|piece| &text[piece.span.range()]).collect()
    }

    #[test]
    fn blocks_end_at_a_slash_and_statements_at_a_semicolon() {
        let script = "REM it's here\nSELECT ';' FROM t; -- x\nBEGIN a := 4\n/ 2; END;\n /\nDELETE t\n/\nset echo off\n";
        assert_eq!(
            pieces(script),
            ["REM it's here", "SELECT ';' FROM t", "BEGIN a := 4\n/ 2; END;", "DELETE t", "set echo off"]
        );
    }

    #[test]
    fn an_open_quote_stops_at_the_next_slash() {
        assert_eq!(pieces("BEGIN x('a); END;\n/\nCOMMIT;"), ["BEGIN x('a); END;", "COMMIT"]);
    }

    #[test]
    fn a_blank_line_ends_a_statement_only_before_another() {
        let script = "DELETE t\n\nWHERE k = 1\n\nCOMMENT ON TABLE t IS 'a';";
        assert_eq!(pieces(script), ["DELETE t\n\nWHERE k = 1", "COMMENT ON TABLE t IS 'a'"]);
    }

    #[test]
    fn an_unknown_line_ends_where_something_known_starts() {
        let script = "banner on\nWHENEVER SQLERROR EXIT\nUPDTE t\nSET a = 1;\nCOMMIT;";
        assert_eq!(pieces(script), ["banner on", "WHENEVER SQLERROR EXIT", "UPDTE t\nSET a = 1", "COMMIT"]);
    }

    #[test]
    fn a_hyphen_continues_a_command() {
        assert_eq!(
            pieces("EXEC p(1, -\n 2)\nSET TRANSACTION READ ONLY;"),
            ["EXEC p(1, -\n 2)", "SET TRANSACTION READ ONLY"]
        );
    }
}
