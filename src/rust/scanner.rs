//! Finds the statements of a Rust file, and the names that they can see.
//!
//! Patterns are not parsed. Any plain name that came earlier in an enclosing block counts as bound, so a name that
//! is reported here is surely unknown, and rustc catches the few that slip through.

use std::sync::Arc;

use endexec_lang::diagnostic::Span;
use endexec_lang::types::Type;
use logos::{Lexer, Logos};
use rustc_hash::FxHashMap;

use super::lexer::Lexeme;
use super::{Site, Unit};
use crate::exec::{self, Action, HostRef, Kind, SqlKind, Surroundings, split_path};
use crate::finding::{Finding, codes};
use crate::limits;
use crate::options::Options;
use crate::program::{
    Builder, Effect, Elements, Host, Operation, Program, Purpose, Role, Statement, Unresolved, Usage, Variable,
};
use crate::source::{Place, SourceFile};

struct Binding {
    span: Span,
    is_mutable: bool,
}

#[derive(Default)]
struct Scope<'a> {
    names: FxHashMap<&'a [u8], Binding>,
    /// Set for the parameters of a function, with its name.
    function: Option<&'a [u8]>,
    /// Whether the braces follow the name of a type, as those of a pattern do.
    follows_type: bool,
}

struct Names<'a> {
    scopes: Vec<Scope<'a>>,
    /// The last tokens, the newest first.
    recent: [&'a [u8]; 4],
    /// The name that a `&mut` would now be the type or the value of.
    last_bound: &'a [u8],
    brackets: usize,
}

struct Position {
    is_condition: bool,
}

pub fn scan(file: &Arc<SourceFile>, options: Options, purpose: Purpose) -> (Program, Unit) {
    let file: Arc<SourceFile> = file.to_unicode();
    let text: &[u8] = file.scannable();
    let mut builder: Builder = Builder::new(options, purpose);
    builder.program.files.push(file.path().to_owned());
    let mut names: Names<'_> = Names { scopes: vec![Scope::default()], recent: [b""; 4], last_bound: b"", brackets: 0 };
    let mut sites: Vec<Site> = Vec::new();
    let mut functions: Vec<Option<usize>> = Vec::new();
    let mut lexer: Lexer<'_, Lexeme> = Lexeme::lexer(text);
    while let Some(lexeme) = lexer.next() {
        let start: usize = lexer.span().start;
        if lexeme != Ok(Lexeme::Word) || exec::introducer_end(text, start).is_none() {
            if builder.is_active() && lexeme != Ok(Lexeme::Comment) {
                names.push(lexer.slice(), Span::new(lexer.span()), lexeme == Ok(Lexeme::Word), lexer.remainder());
            }
            if names.scopes.len() > limits::BRACES {
                let message: String = format!("braces nest past the limit of {}", limits::BRACES);
                builder.report(Finding::error(&codes::LIMIT, file.at(Span::new(lexer.span())), message));
                break;
            }
            continue;
        }
        let is_condition: bool = matches!(names.recent[0], b"if" | b"while" | b"!" | b"&&");
        let (span, read) = exec::read(&file, start, &mut Position { is_condition });
        lexer.bump(span.range().end.saturating_sub(lexer.span().end));
        let skipped: Option<&Site> = sites.last().filter(|_| !builder.is_active());
        let whole: Span = Span { start: skipped.map_or(span.start, |last: &Site| last.span.end), end: span.end };
        let statement: Option<usize> = accept(&mut builder, read, &file.at(span), &names);
        functions.resize(builder.program.statements.len(), names.function().map(|name: &[u8]| name.as_ptr().addr()));
        sites.push(Site { span: whole, statement, is_condition });
        names.recent = [b";"; 4];
        if builder.has_had_enough(&file.at(span)) {
            break;
        }
    }
    builder.separate_names(&functions);
    (builder.finish(), Unit { file: Arc::clone(&file), sites })
}

fn accept(
    builder: &mut Builder,
    read: Result<exec::Exec, Box<endexec_lang::diagnostic::Diagnostic>>,
    place: &Place,
    names: &Names<'_>,
) -> Option<usize> {
    let (what, remedy): (&'static str, &str) = match builder.accept(read, place, names) {
        Effect::Nothing | Effect::Declares(Kind::BeginDeclareSection | Kind::EndDeclareSection) => return None,
        Effect::Declares(Kind::Include(name)) if name.text.to_lowercase().trim_end_matches(".h") == "sqlca" => {
            return None;
        }
        Effect::Declares(Kind::Include(_)) => ("INCLUDE in Rust", "use a module"),
        Effect::Declares(_) => ("VAR, TYPE and ARRAYLEN in Rust", "the variable's Rust type says all of that"),
        Effect::Runs(index) => match obstacle(&builder.program.statements[index]) {
            Some(obstacle) => obstacle,
            None => {
                if builder.program.statements[index].operands(Role::Context).next().is_none()
                    && builder.purpose == Purpose::Generate
                {
                    let finding: Finding =
                        Finding::error(&codes::SYNTAX, place.clone(), "no session is named for this statement");
                    builder
                        .report(finding.help("put `EXEC SQL CONTEXT USE :db;` before it, where `db` is a `Session`"));
                }
                return Some(index);
            }
        },
    };
    builder.refuse(place, what, remedy);
    None
}

/// What a statement has that only C can do, and what to write instead.
fn obstacle(statement: &Statement) -> Option<(&'static str, &'static str)> {
    let has = |role: Role| statement.operands(role).next().is_some();
    match statement.operation {
        Operation::AllocateContext | Operation::FreeContext => {
            Some(("CONTEXT ALLOCATE and FREE in Rust", "open or drop a `Session`"))
        }
        _ if has(Role::Database) => Some(("AT in Rust", "open a second `Session`, and name it with CONTEXT USE")),
        _ if has(Role::BindDescriptor) || has(Role::IntoDescriptor) => {
            Some(("descriptors in Rust", "list the variables"))
        }
        Operation::Sql(SqlKind::Select) if has(Role::Count) => Some(("FOR with SELECT", "use a cursor")),
        _ => None,
    }
}

/// Whether this can follow the closing brace of a pattern.
fn continues_pattern(rest: &[u8]) -> bool {
    matches!(
        rest.trim_ascii_start(),
        [b'=' | b':' | b',' | b'|' | b')' | b']' | b'}', ..] | [b'i', b'n' | b'f', b' ' | b'\t' | b'\r' | b'\n', ..]
    )
}

impl<'a> Names<'a> {
    fn function(&self) -> Option<&'a [u8]> {
        self.scopes.iter().rev().find_map(|scope: &Scope<'a>| scope.function)
    }

    fn push(&mut self, token: &'a [u8], span: Span, is_word: bool, rest: &[u8]) {
        let in_header: bool = self.scopes.last().is_some_and(|scope: &Scope<'_>| scope.function.is_some());
        match token {
            b"{" => {
                let follows_type: bool = self.recent[0].first().is_some_and(u8::is_ascii_uppercase);
                self.scopes.push(Scope { follows_type, ..Scope::default() })
            }
            b"}" if self.scopes.len() > 1 => {
                let closed: Option<Scope<'a>> = self.scopes.pop();
                let pattern = closed.filter(|closed: &Scope<'a>| closed.follows_type && continues_pattern(rest));
                if let (Some(pattern), Some(outer)) = (pattern, self.scopes.last_mut()) {
                    outer.names.extend(pattern.names);
                }
                if self.brackets == 0 {
                    self.scopes.pop_if(|scope: &mut Scope<'_>| scope.function.is_some());
                }
            }
            b"(" | b"[" if in_header => self.brackets += 1,
            b")" | b"]" if in_header => self.brackets = self.brackets.saturating_sub(1),
            b";" if in_header && self.brackets == 0 => drop(self.scopes.pop()),
            b"mut" if self.recent[..2].contains(&&b"&"[..]) && !rest.trim_ascii_start().starts_with(b"self") => {
                let name: &[u8] = self.last_bound;
                self.scopes
                    .iter_mut()
                    .rev()
                    .find_map(|scope| scope.names.get_mut(name))
                    .into_iter()
                    .for_each(|found| found.is_mutable = true);
            }
            _ if is_word && self.recent[0] == b"fn" => {
                self.scopes.push(Scope { function: Some(token), ..Scope::default() })
            }
            _ if is_word => self.bind(token, span, rest.trim_ascii_start()),
            _ => {}
        }
        self.recent.rotate_right(1);
        self.recent[0] = token;
    }

    fn bind(&mut self, name: &'a [u8], span: Span, rest: &[u8]) {
        let is_use: bool = matches!(self.recent[0], b"." | b"::") || matches!(rest, [b'(', ..] | [b':', b':', ..]);
        let is_mutable: bool = self.recent[0] == b"mut" && (self.recent[1] != b"&" || name == b"self");
        let is_new: bool = self.recent[0] == b"let" || is_mutable || self.find(name).is_none();
        if !is_use
            && is_new
            && let Some(scope) = self.scopes.last_mut()
        {
            scope.names.insert(name.strip_prefix(b"r#").unwrap_or(name), Binding { span, is_mutable });
        }
        self.last_bound = if is_new { name } else { b"" };
    }

    fn find(&self, name: &[u8]) -> Option<&Binding> {
        self.scopes.iter().rev().find_map(|scope: &Scope<'_>| scope.names.get(name))
    }
}

impl Host for Names<'_> {
    fn resolve(&self, reference: &HostRef, place: &Place, _: Usage) -> Result<Vec<Variable>, Box<Unresolved>> {
        let fail = |finding: Finding| Err(Box::new(Unresolved { finding, is_certain: true }));
        if let Some(indicator) = &reference.indicator {
            let finding: Finding =
                Finding::error(&codes::UNUSABLE_TYPE, place.file.at(indicator.span), "Rust has no indicators");
            return fail(finding.help("make the variable an `Option`"));
        }
        let path: &str = &reference.path.text;
        let name: &str = split_path(path).0;
        let binding: Option<&Binding> = self.find(name.as_bytes());
        // Constants and statics may be declared further down, or come from another module.
        if binding.is_none() && name.contains(char::is_lowercase) {
            let at: Place = place.file.at(reference.path.span);
            let known =
                self.scopes.iter().flat_map(|scope| scope.names.keys()).map(|name| String::from_utf8_lossy(name));
            let finding: Finding =
                Finding::error(&codes::UNDECLARED_VARIABLE, at, format!("no host variable `{name}` is in scope"));
            return fail(finding.suggest(name, known));
        }
        let is_raw: bool = binding.is_some_and(|found: &Binding| found.span.range().len() > name.len());
        Ok(vec![Variable {
            code: if is_raw { format!("r#{path}").into() } else { path.into() },
            ty: Type::Unknown,
            elements: Elements::Open,
            is_mutable: binding.is_some_and(|found: &Binding| found.is_mutable),
            declared: binding.map(|found: &Binding| place.file.at(found.span)),
            ..Variable::unknown(path.into(), place.clone())
        }])
    }

    fn is_inside(&self, action: &Action) -> bool {
        action.callee().is_some_and(|callee: &[u8]| Some(callee) == self.function())
    }
}

impl Surroundings for Position {
    fn directive(&mut self, offset: usize) -> usize {
        offset
    }

    fn is_condition(&self) -> bool {
        self.is_condition
    }
}
