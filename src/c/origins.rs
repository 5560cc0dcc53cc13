//! Notes how strings get their text, for the checks on passwords and dynamic SQL.

use std::sync::Arc;

use endexec_lang::Name;
use rustc_hash::FxHashMap;

use super::lexer::{self, Token};
use super::scopes::Scopes;
use crate::program::Origin;
use crate::source::{Place, SourceFile};

/// By the path of the variable.
#[derive(Default)]
pub struct Origins {
    of_file: FxHashMap<Name, Origin>,
    of_function: FxHashMap<Name, Origin>,
}

fn place(tokens: &[Token], file: &Arc<SourceFile>) -> Option<Place> {
    let span = tokens.first()?.span.to(tokens.last()?.span);
    (span.end as usize <= file.bytes().len()).then(|| file.at(span))
}

fn literal(tokens: &[Token], file: &Arc<SourceFile>, is_certain: bool) -> Option<Origin> {
    Some(Origin::Literal { text: lexer::string_value(tokens)?, place: place(tokens, file)?, is_certain })
}

impl Origins {
    pub fn get(&self, path: &str, is_local: impl Fn() -> bool) -> Option<&Origin> {
        self.of_function.get(path).or_else(|| self.of_file.get(path).filter(|_| !is_local()))
    }

    pub fn leave_function(&mut self) {
        self.of_function.clear();
    }

    pub fn initialize(&mut self, name: &Name, value: &[Token], file: &Arc<SourceFile>, is_local: bool, is_const: bool) {
        let origins: &mut FxHashMap<Name, Origin> = if is_local { &mut self.of_function } else { &mut self.of_file };
        match literal(value, file, is_local || is_const) {
            Some(origin) => origins.insert(name.clone(), origin),
            None => origins.remove(name),
        };
    }

    /// Follows one statement of a function.
    pub fn observe(&mut self, tokens: &[Token], file: &Arc<SourceFile>, scopes: &Scopes) {
        let is_call = |at: usize| tokens[at].is_word() && tokens.get(at + 1).is_some_and(|next: &Token| next.is("("));
        let mut calls =
            (0..tokens.len()).filter(|at: &usize| is_call(*at)).map(|at: usize| (at, tokens[at].text.as_str()));
        let only_reads: bool = calls.clone().next().is_some()
            && calls.clone().all(|(_, name)| matches!(name, "strlen" | "printf" | "fprintf" | "puts" | "sizeof"));
        for token in tokens.iter().filter(|token: &&Token| !only_reads && token.is_word()) {
            if let Some(Origin::Literal { is_certain, .. }) = self.of_function.get_mut(&token.text) {
                *is_certain = false;
            }
        }
        if let Some((at, function)) =
            calls.find(|(_, name)| matches!(*name, "strcpy" | "strncpy" | "sprintf" | "snprintf"))
        {
            self.write(function, &tokens[at + 1..], file, scopes);
        }
    }

    fn write(&mut self, function: &str, call: &[Token], file: &Arc<SourceFile>, scopes: &Scopes) -> Option<Origin> {
        let mut arguments = lexer::split_at_commas(call.get(1..lexer::closing(call, 0)?)?);
        let target: &[Token] = arguments.next()?;
        let target: &[Token] =
            &target[target.iter().position(|token: &Token| scopes.variable(&token.text).is_some())?..];
        let path: String = target.iter().map(|token: &Token| token.text.as_str()).collect();
        let path: &str = path.trim_end_matches(')').trim_end_matches(".arr").trim_end_matches("->arr");
        let source: &[Token] = arguments.nth(usize::from(function == "snprintf"))?;
        self.of_function.remove(path);
        let origin: Origin = match lexer::string_value(source)? {
            format if function.ends_with("printf") && format.contains('%') => {
                let values: Vec<&[Token]> = arguments.collect();
                pastes_variable(&format, &values).then_some(Origin::Formatted(place(source, file)?))?
            }
            _ => literal(
                source,
                file,
                function != "strncpy" && !path.contains(['.', '-', '[']) && scopes.is_local(path),
            )?,
        };
        self.of_function.insert(path.into(), origin)
    }
}

/// Whether some `%s` of the format takes anything but a literal.
fn pastes_variable(format: &str, values: &[&[Token]]) -> bool {
    let format: String = format.replace("%%", "");
    let mut next: usize = 0;
    format.split('%').skip(1).any(|conversion: &str| {
        let end: usize = conversion.find(char::is_alphabetic).unwrap_or(conversion.len());
        next += 1 + conversion[..end].matches('*').count();
        conversion[end..].starts_with('s')
            && values.get(next - 1).is_some_and(|value| lexer::string_value(value).is_none())
    })
}
