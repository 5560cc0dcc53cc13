//! Preprocessor directives, and `EXEC SQL INCLUDE`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use endexec_lang::diagnostic::Span;

use super::headers::{self, Header};
use super::lexer::{Lexeme, Reader, Token};
use super::scanner::Scanner;
use super::{Edit, Expansion, Replacement, constant, search};
use crate::exec::Word;
use crate::finding::{Finding, codes};
use crate::limits;
use crate::source::{Place, SourceFile, Unreadable};

pub(super) struct Branch {
    /// Whether one of its branches has been taken.
    is_settled: bool,
    edits_before: usize,
}

impl Scanner<'_> {
    /// Follows the directive at `start`, and says where the text that counts goes on. `may_edit` is false inside
    /// a statement, which is replaced as a whole.
    pub fn directive_at(&mut self, file: &Arc<SourceFile>, start: usize, may_edit: bool) -> usize {
        let mut reader: Reader<'_> = Reader::new(file, start + 1);
        loop {
            let tokens: Vec<Token> = reader.rest_of_line();
            let Some((name, rest)) = tokens.split_first() else { return reader.offset() };
            let is_taken: bool = match name.text.as_str() {
                "if" | "ifdef" | "ifndef" => {
                    self.branches.push(Branch { is_settled: false, edits_before: self.structure.edits.len() });
                    self.enter_branch(name, rest)
                }
                "elif" | "elifdef" | "elifndef" | "else" => self.enter_branch(name, rest),
                "endif" => true,
                other => {
                    self.command(other, rest, Span { start: start as u32, end: name.span.end }, may_edit);
                    return reader.offset();
                }
            };
            if may_edit
                && self.branches.last().is_some_and(|open: &Branch| open.edits_before < self.structure.edits.len())
            {
                self.edit(Edit {
                    span: Span::new(reader.offset()..reader.offset()),
                    replacement: Replacement::LineMark,
                });
            }
            if name.is("endif") {
                self.branches.pop();
            }
            if is_taken || !skip_branch(&mut reader) {
                return reader.offset();
            }
        }
    }

    fn enter_branch(&mut self, name: &Token, condition: &[Token]) -> bool {
        let Some(is_settled) = self.branches.last().map(|open: &Branch| open.is_settled) else { return true };
        let is_defined: bool =
            condition.first().is_some_and(|first| self.macros.takes_arguments(&first.text).is_some());
        let is_taken: bool = match name.text.as_str() {
            _ if is_settled => false,
            "else" => true,
            "ifdef" | "elifdef" => is_defined,
            "ifndef" | "elifndef" => !is_defined,
            _ => self.holds(condition, name.span),
        };
        if let Some(open) = self.branches.last_mut() {
            open.is_settled |= is_taken;
        }
        let is_comment: bool = matches!(condition, [only] if only.is("0"));
        is_taken || self.builder.options.ignore_conditionals && self.depth == 1 && !is_comment
    }

    fn holds(&mut self, mut condition: &[Token], span: Span) -> bool {
        let mut tokens: Vec<Token> = Vec::with_capacity(condition.len());
        while let Some(first) = condition.split_off_first() {
            let (name, rest): (&Token, &[Token]) = match condition {
                [open, name, _, rest @ ..] if first.is("defined") && open.is("(") => (name, rest),
                [name, rest @ ..] if first.is("defined") => (name, rest),
                _ => {
                    tokens.push(first.clone());
                    continue;
                }
            };
            let value: &str = if self.macros.takes_arguments(&name.text).is_some() { "1" } else { "0" };
            tokens.push(Token { lexeme: Lexeme::Number, text: value.into(), ..first.clone() });
            condition = rest;
        }
        constant::evaluate(&self.expand(tokens, span), &|name: &str| Some(i64::from(name == "true"))).unwrap_or(0) != 0
    }

    fn command(&mut self, name: &str, rest: &[Token], span: Span, may_edit: bool) {
        let Some(last) = rest.last() else { return };
        match name {
            "define" => self.macros.define(rest),
            "undef" => self.macros.undefine(&last.text),
            "pragma" if last.is("once") => drop(self.once.insert(self.structure.file.path().to_owned())),
            "include" if may_edit => {
                let tokens: Vec<Token> =
                    if rest[0].is_word() { self.expand(rest.to_vec(), span) } else { rest.to_vec() };
                let written: String = tokens.iter().map(|token: &Token| token.text.as_str()).collect();
                if let Some(name) = written.strip_prefix(['"', '<']).and_then(|rest| rest.split(['"', '>']).next()) {
                    self.include_header(name, written.starts_with('<'), span.to(last.span));
                }
            }
            _ => {}
        }
    }

    fn include_header(&mut self, name: &str, is_bracketed: bool, span: Span) {
        if let Some(header) = headers::find(name).filter(|_| name.contains('.')) {
            let replacement: Replacement = self.own_header(header, span);
            return self.edit(Edit { span, replacement });
        }
        self.system_header(name, span);
        if is_bracketed && search::is_standard(name) {
            return;
        }
        match self.find(&[name.to_owned()]) {
            Some(path) => drop(self.read(&path, span, false)),
            // The headers of C++ have no extension. Other libraries' may be on this machine, but are never read.
            None if search::is_standard(name) || is_bracketed && !name.contains('.') => {}
            None if is_bracketed && Path::new("/usr/include").join(name).exists() => {}
            None => {
                self.missing.get_or_insert_with(|| name.into());
                if !is_bracketed {
                    let message: String = format!("cannot find the header `{name}`");
                    let finding: Finding =
                        Finding::warning(&codes::MISSING_HEADER, self.structure.file.at(span), message);
                    self.builder.report(finding.help("add its folder with `-I` or `include=`"));
                }
            }
        }
    }

    pub fn include_statement(&mut self, name: &Word) -> Option<Replacement> {
        if let Some(header) = headers::find(&name.text) {
            return Some(self.own_header(header, name.span));
        }
        let names: [String; 3] = ["", ".h", ".pc"].map(|extension: &str| format!("{}{extension}", name.text));
        let order: &[usize] = if name.text.contains('.') { &[0] } else { &[1, 2, 0] };
        let names: Vec<String> = order.iter().map(|index: &usize| names[*index].clone()).collect();
        if let Some(path) = self.find(&names) {
            return self.read(&path, name.span, self.is_copied).map(Replacement::File);
        }
        if search::is_standard(&names[0].to_lowercase()) {
            self.system_header(&names[0].to_lowercase(), name.span);
            return Some(Replacement::Include(names[0].to_lowercase()));
        }
        self.missing.get_or_insert_with(|| name.text.clone());
        self.builder.lacks_include = true;
        let place: Place = self.structure.file.at(name.span);
        let finding: Finding = Finding::error(&codes::INCLUDE_NOT_FOUND, place, format!("cannot find `{}`", names[0]));
        self.builder.report(finding.help("add its folder with `-I` or `include=`"));
        None
    }

    fn system_header(&mut self, name: &str, span: Span) {
        let Header { name: own, text } = headers::SYSTEM;
        if headers::SYSTEM_NAMES.contains(&name) && !std::mem::replace(&mut self.knows_system, true) {
            self.nested(&SourceFile::new(*own, (*text).into()), span, false);
        }
    }

    /// Ours always wins: a copy of Oracle's header from another platform would not match the runtime.
    fn own_header(&mut self, header: &Header, span: Span) -> Replacement {
        let is_inline: bool = self.builder.options.inline_headers;
        match self.nested(&SourceFile::new(header.name, header.text.into()), span, is_inline) {
            Some(expansion) if is_inline => Replacement::File(expansion),
            _ => Replacement::Include(header.name.into()),
        }
    }

    fn find(&self, names: &[String]) -> Option<PathBuf> {
        self.includes.find(names, self.structure.file.path(), &self.builder.options)
    }

    fn read(&mut self, path: &Path, span: Span, is_copied: bool) -> Option<Expansion> {
        if self.once.contains(path) {
            return None;
        }
        if self.listed.insert(path.to_owned()) {
            self.builder.program.files.push(path.to_owned());
        }
        match self.includes.read(path) {
            Ok(file) => return self.nested(&file, span, is_copied),
            Err(cause @ Unreadable::TooLarge) => self.give_up(span, format!("{}: {cause}", path.display())),
            Err(cause) => {
                self.missing.get_or_insert_with(|| path.to_string_lossy().into());
                let message: String = format!("cannot read {}: {cause}", path.display());
                self.builder.report(Finding::error(&codes::INCLUDE_NOT_FOUND, self.structure.file.at(span), message));
            }
        }
        None
    }

    fn nested(&mut self, file: &Arc<SourceFile>, span: Span, is_copied: bool) -> Option<Expansion> {
        self.files_read += 1;
        self.bytes_read += file.bytes().len();
        if self.depth > limits::INCLUDE_DEPTH {
            let limit: usize = limits::INCLUDE_DEPTH;
            self.give_up(span, format!("includes nest past the limit of {limit}; does a file include itself?"));
        } else if self.files_read > limits::INCLUDES || self.bytes_read > limits::UNIT_BYTES {
            let (files, size): (usize, usize) = (limits::INCLUDES, limits::UNIT_BYTES >> 20);
            self.give_up(span, format!("the included text passes the limit of {files} files or {size} MiB"));
        }
        (!self.has_given_up).then(|| self.file(file, is_copied))
    }
}

/// Moves past the `#` of the directive that ends a branch. False if the file ends first.
fn skip_branch(reader: &mut Reader<'_>) -> bool {
    let (mut depth, mut starts_line): (usize, bool) = (0, true);
    while let Some(lexeme) = reader.advance() {
        if std::mem::replace(&mut starts_line, lexeme == Lexeme::Newline) && reader.bytes() == b"#" {
            let mut ahead: Reader<'_> = reader.clone();
            match ahead.advance().map(|_| ahead.bytes()).unwrap_or_default() {
                b"if" | b"ifdef" | b"ifndef" => depth += 1,
                b"endif" if depth > 0 => depth -= 1,
                b"endif" | b"else" | b"elif" | b"elifdef" | b"elifndef" if depth == 0 => return true,
                _ => {}
            }
        }
    }
    false
}
