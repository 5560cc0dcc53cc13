//! Walks a host file and what it includes, and hands each token or statement to the part that wants it.

use std::path::PathBuf;
use std::sync::Arc;

use endexec_lang::Name;
use endexec_lang::diagnostic::Span;
use rustc_hash::FxHashSet;

use super::directive::Branch;
use super::lexer::{self, Lexeme, Reader, Token};
use super::macros::{Macros, TooLarge};
use super::resolve::{Known, Resolver};
use super::scopes::{Object, Symbol};
use super::structure::Structure;
use super::types::{CType, Dimension, External, TypeId};
use super::{Edit, Expansion, Includes, Replacement, Status, Unit, constant, layout};
use crate::exec::{self, Equivalence, HostPath, Kind, Surroundings};
use crate::finding::{Finding, codes};
use crate::limits;
use crate::options::Options;
use crate::program::{Builder, Effect, Program, Purpose};
use crate::source::{Place, SourceFile};

pub(super) struct Scanner<'a> {
    pub builder: Builder,
    pub structure: Structure,
    pub macros: Macros,
    pub includes: &'a Includes,
    /// The `#if`s that are open in the current file.
    pub branches: Vec<Branch>,
    /// Whether the current file goes to the output.
    pub is_copied: bool,
    pub depth: usize,
    pub files_read: usize,
    pub bytes_read: usize,
    pub listed: FxHashSet<PathBuf>,
    /// Files with `#pragma once`.
    pub once: FxHashSet<PathBuf>,
    /// The first header that was not found, and that may be the project's.
    pub missing: Option<Name>,
    pub has_given_up: bool,
    /// Whether the stand-in for system headers has been read.
    pub knows_system: bool,
    /// Whether a statement needs an `sqlca`, and has none in scope.
    wants_sqlca: bool,
    known: Known,
}

/// What a C compiler on this system defines, as far as programs test it.
const PREDEFINED: &[&str] = &[
    "ORA_PROC",
    "__STDC__",
    "__GNUC__=4",
    "__unix__",
    "__unix",
    "__LP64__",
    "_LP64",
    "__SIZEOF_LONG__=8",
    "__SIZEOF_POINTER__=8",
];

pub fn scan(file: &Arc<SourceFile>, options: Options, purpose: Purpose, includes: &Includes) -> (Program, Unit) {
    let mut macros: Macros = Macros::default();
    let system: &[&str] = if cfg!(target_os = "linux") { &["__linux__", "__linux"] } else { &[] };
    let language: &str = if options.cpp { "__cplusplus=201703L" } else { "__STDC_VERSION__=201710L" };
    PREDEFINED.iter().chain(system).chain([&language]).for_each(|definition: &&str| macros.define_text(definition));
    macros.define_text(&format!("__{}__", std::env::consts::ARCH));
    options.defines.iter().for_each(|definition: &String| macros.define_text(definition));
    let mut scanner: Scanner<'_> = Scanner {
        builder: Builder::new(options, purpose),
        structure: Structure::new(file),
        macros,
        includes,
        branches: Vec::new(),
        is_copied: true,
        depth: 0,
        files_read: 0,
        bytes_read: 0,
        listed: FxHashSet::default(),
        once: FxHashSet::default(),
        missing: None,
        has_given_up: false,
        knows_system: false,
        wants_sqlca: false,
        known: Known::default(),
    };
    scanner.builder.program.files.push(file.path().to_owned());
    let root: Expansion = scanner.file(file, true);
    let imports_sqlca: bool = scanner.structure.scopes.variable("sqlca").is_some_and(|sqlca: &Object| sqlca.is_extern);
    let lacks_sqlca: bool =
        scanner.wants_sqlca && scanner.missing.is_none() && scanner.structure.scopes.find_tag("sqlca").is_none();
    (scanner.builder.finish(), Unit { root, imports_sqlca, lacks_sqlca })
}

impl Scanner<'_> {
    pub fn file(&mut self, file: &Arc<SourceFile>, is_copied: bool) -> Expansion {
        let (outer_file, outer_edits) = self.structure.switch_file(Arc::clone(file), Vec::new());
        let outer_branches: Vec<Branch> = std::mem::take(&mut self.branches);
        let was_copied: bool = std::mem::replace(&mut self.is_copied, is_copied);
        self.depth += 1;
        self.tokens(file);
        self.depth -= 1;
        (self.branches, self.is_copied) = (outer_branches, was_copied);
        let (file, mut edits) = self.structure.switch_file(outer_file, outer_edits);
        edits.sort_by_key(|edit: &Edit| (edit.span.start, edit.span.end));
        Expansion { file, edits }
    }

    fn tokens(&mut self, file: &Arc<SourceFile>) {
        let mut reader: Reader<'_> = Reader::new(file, 0);
        let mut starts_line: bool = true;
        let mut statement_end: u32 = 0;
        while let Some(lexeme) = reader.advance().filter(|_| !self.has_given_up) {
            let start: usize = reader.span().start as usize;
            let was_at_start: bool = std::mem::replace(&mut starts_line, lexeme == Lexeme::Newline);
            if lexeme == Lexeme::Word
                && reader.bytes().len() == 4
                && exec::introducer_end(file.scannable(), start).is_some()
            {
                if !self.builder.is_active() {
                    self.edit(Edit::text(Span { start: statement_end, end: start as u32 }, ""));
                }
                statement_end = self.statement(file, start);
                reader = Reader::new(file, statement_end as usize);
            } else if starts_line || !self.builder.is_active() {
            } else if was_at_start && reader.bytes() == b"#" {
                reader = Reader::new(file, self.directive_at(file, start, true));
                starts_line = true;
            } else if let Some(rest) = national_clause(&reader) {
                self.edit(Edit::text(reader.span().to(rest.span()), ""));
                reader = rest;
            } else {
                self.token(reader.token(lexeme), &mut reader);
                if self.structure.depth() > limits::BRACES {
                    self.give_up(reader.span(), format!("braces nest past the limit of {}", limits::BRACES));
                }
            }
        }
    }

    fn token(&mut self, token: Token, reader: &mut Reader<'_>) {
        let found: Option<bool> = token.is_word().then(|| self.macros.takes_arguments(&token.text)).flatten();
        let Some(takes_arguments) = found else { return self.structure.push(token) };
        let span: Span = token.span;
        let mut tokens: Vec<Token> = vec![token];
        if takes_arguments {
            take_arguments(reader, &mut tokens);
        }
        for token in self.expand(tokens, span) {
            if self.structure.depth() <= limits::BRACES {
                self.structure.push(token);
            }
        }
    }

    pub fn expand(&mut self, tokens: Vec<Token>, span: Span) -> Vec<Token> {
        self.macros.expand(tokens).unwrap_or_else(|TooLarge| {
            let (tokens, depth): (usize, usize) = (limits::MACRO_TOKENS, limits::C_NESTING);
            self.give_up(span, format!("this macro expands past the limit of {tokens} tokens or {depth} levels"));
            Vec::new()
        })
    }

    pub fn give_up(&mut self, span: Span, message: String) {
        self.builder.report(Finding::error(&codes::LIMIT, self.structure.file.at(span), message));
        self.has_given_up = true;
    }

    pub fn edit(&mut self, edit: Edit) {
        self.structure.edits.push(edit);
    }

    /// Reads the statement at `start`, and says where it ends.
    fn statement(&mut self, file: &Arc<SourceFile>, start: usize) -> u32 {
        let (span, read) = exec::read(file, start, self);
        let place: Place = file.at(span);
        let needs_statement: bool = self.builder.is_active() && self.structure.needs_statement();
        let is_include: bool = read.as_ref().is_ok_and(|exec: &exec::Exec| matches!(exec.kind, Kind::Include(_)));
        let is_bracketed: bool = needs_statement && !is_include;
        if is_bracketed {
            self.structure.begin_statement();
        }
        let options: &Options = &self.builder.options;
        let resolver: Resolver<'_> = Resolver {
            structure: &self.structure,
            macros: &self.macros,
            char_map: options.char_map,
            implicit_varchar: options.implicit_varchar,
            missing: self.missing.as_deref(),
            known: &self.known,
        };
        let effect: Effect = self.builder.accept(read, &place, &resolver);
        if is_bracketed {
            self.structure.end_statement();
        }
        let nothing: Replacement = Replacement::Text(if is_bracketed { b"{}".to_vec() } else { Vec::new() });
        let replacement: Replacement = match effect {
            Effect::Runs(index) => self.executable(index, &place),
            Effect::Declares(Kind::Include(name)) => self.include_statement(&name).unwrap_or(nothing),
            Effect::Declares(Kind::Equivalence(equivalence)) => {
                self.equivalence(&equivalence, &place);
                self.known.get_mut().clear();
                nothing
            }
            Effect::Declares(Kind::ArrayLen { array, length }) => {
                if let (Some(object), Some(_)) = (self.variable(&array), self.variable(&length)) {
                    self.shadow(array.text, Object { length: Some(length.text), ..object });
                }
                nothing
            }
            Effect::Declares(_) | Effect::Nothing => nothing,
        };
        self.edit(Edit { span, replacement });
        self.has_given_up = self.has_given_up || self.builder.has_had_enough(&place);
        span.end
    }

    fn executable(&mut self, index: usize, place: &Place) -> Replacement {
        let options: &Options = &self.builder.options;
        let has = |name: &str| self.structure.scopes.variable(name).is_some();
        let ansi: bool = options.behaviour.ansi;
        let status: Status = Status {
            // A header that we did not read may declare it, so the compiler has the last word.
            sqlca: has("sqlca") || !ansi,
            sqlcode: ansi && has("SQLCODE"),
            sqlstate: ansi && has("SQLSTATE"),
            oraca: options.oraca && has("oraca"),
        };
        self.wants_sqlca |= !ansi && !has("sqlca");
        let is_sure: bool = !self.structure.is_lost && self.missing.is_none() && !options.ignore_conditionals;
        if self.structure.function.is_none() && is_sure {
            self.builder.report(Finding::error(
                &codes::SYNTAX,
                place.clone(),
                "this statement must be inside a function",
            ));
        }
        Replacement::Statement(index, status)
    }

    fn undeclared(&mut self, name: &HostPath, what: &str) {
        if self.missing.is_none() {
            let message: String = format!("no {what} `{}` is in scope", name.text);
            self.builder.report(Finding::error(
                &codes::UNDECLARED_VARIABLE,
                self.structure.file.at(name.span),
                message,
            ));
        }
    }

    fn variable(&mut self, name: &HostPath) -> Option<Object> {
        let found: Option<Object> = self.structure.scopes.variable(&name.text).cloned();
        if found.is_none() {
            self.undeclared(name, "variable");
        }
        found
    }

    /// Changes what is known of a variable, to the end of the current block.
    fn shadow(&mut self, name: Name, object: Object) {
        self.structure.scopes.declare(name, Symbol::Variable(Object { is_extern: false, ..object }));
    }

    fn equivalence(&mut self, equivalence: &Equivalence, place: &Place) {
        let Some(name) = layout::external_name(&equivalence.external.text) else {
            self.builder.refuse(
                &place.file.at(equivalence.external.span),
                "this external type",
                "use STRING, or a C number",
            );
            return;
        };
        // The length of a number is that of its C type.
        let length: Option<Dimension> = equivalence.length.map(|span: Span| {
            let text: String = place.file.text(span).replace(['\r', '\n'], " ");
            let tokens: Vec<Token> = self.expand(lexer::tokens_of(&text), span);
            let value: Option<i64> = constant::evaluate(&tokens, &|name: &str| self.structure.scopes.constant(name));
            Dimension { text: text.into(), value: value.and_then(|value| value.try_into().ok()), is_measurable: false }
        });
        let given: Option<External> = Some(External { name, length, is_whole: equivalence.is_type });
        if !equivalence.is_type {
            let root: HostPath =
                HostPath { text: exec::split_path(&equivalence.name.text).0.into(), ..equivalence.name };
            if let Some(object) = self.variable(&root) {
                let ty: TypeId = self.structure.scopes.types.add(CType::Alias { target: object.ty, external: given });
                self.shadow(equivalence.name.text.clone(), Object { ty, ..object });
            }
        } else if let Some(&Symbol::Typedef(id)) = self.structure.scopes.find(&equivalence.name.text) {
            if let CType::Alias { external, .. } = self.structure.scopes.types.get_mut(id) {
                *external = given;
            }
        } else {
            self.undeclared(&equivalence.name, "typedef");
        }
    }
}

impl Surroundings for Scanner<'_> {
    fn directive(&mut self, offset: usize) -> usize {
        self.directive_at(&Arc::clone(&self.structure.file), offset, false)
    }
}

/// Reads `CHARACTER SET [IS] NCHAR_CS`. It changes nothing, since national text is in the set of `NLS_LANG` too.
#[inline]
fn national_clause<'a>(reader: &Reader<'a>) -> Option<Reader<'a>> {
    let mut ahead: Reader<'a> = reader.bytes().eq_ignore_ascii_case(b"CHARACTER").then(|| reader.clone())?;
    let mut next = || {
        while ahead.advance()? == Lexeme::Newline {}
        Some(ahead.bytes().to_ascii_uppercase())
    };
    let is_clause: bool = next()? == b"SET" && next().filter(|word| word != b"IS").or_else(next)? == b"NCHAR_CS";
    is_clause.then_some(ahead)
}

/// Adds the parenthesised arguments that follow. Statements and directives must be seen, so they end the attempt.
fn take_arguments(reader: &mut Reader<'_>, tokens: &mut Vec<Token>) {
    let mut ahead: Reader<'_> = reader.clone();
    let mut depth: isize = 0;
    while let Some(lexeme) = ahead.advance() {
        let token: Token = ahead.token(lexeme);
        if lexeme == Lexeme::Newline {
            continue;
        }
        if depth == 0 && !token.is("(") || token.is("#") || token.text.eq_ignore_ascii_case("EXEC") {
            break;
        }
        depth += isize::from(token.is("(")) - isize::from(token.is(")"));
        tokens.push(token);
        *reader = ahead.clone();
        if depth == 0 {
            break;
        }
    }
}
