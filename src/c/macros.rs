//! Macros, followed only to understand declarations. The output keeps them unexpanded.

use std::collections::VecDeque;
use std::rc::Rc;

use endexec_lang::Name;
use endexec_lang::diagnostic::Span;
use rustc_hash::FxHashMap;

use super::lexer::{self, Lexeme, Token};
use crate::limits;

#[derive(Default)]
pub struct Macros {
    definitions: FxHashMap<Name, Rc<Macro>>,
    /// Tokens made so far, by all uses together.
    spent: std::cell::Cell<usize>,
}

struct Macro {
    /// `None` for a macro that takes no parentheses.
    parameters: Option<Vec<Name>>,
    is_variadic: bool,
    body: Vec<Token>,
}

/// An expansion passed a limit.
pub struct TooLarge;

enum Pending {
    Token(Token),
    /// The end of a macro's expansion, after which its name may expand again.
    Leave,
}

struct Expander<'a> {
    macros: &'a Macros,
    active: Vec<Name>,
    budget: usize,
}

impl Macros {
    /// `tokens` is what follows `#define`.
    pub fn define(&mut self, tokens: &[Token]) {
        let Some((name, mut body)) = tokens.split_first() else { return };
        let (mut parameters, mut is_variadic): (Option<Vec<Name>>, bool) = (None, false);
        if body.first().is_some_and(|next: &Token| next.is("(") && next.span.start == name.span.end) {
            let Some(end) = lexer::closing(body, 0) else { return };
            let name = |first: &Token| if first.is("...") { "__VA_ARGS__".into() } else { first.text.clone() };
            parameters = Some(lexer::split_at_commas(&body[1..end]).filter_map(<[Token]>::first).map(name).collect());
            is_variadic = body[end - 1].is("...");
            body = &body[end + 1..];
        }
        self.definitions.insert(name.text.clone(), Rc::new(Macro { parameters, is_variadic, body: body.to_vec() }));
    }

    /// `NAME` or `NAME=value`, as on a compiler's command line.
    pub fn define_text(&mut self, definition: &str) {
        let (name, value): (&str, &str) = definition.split_once('=').unwrap_or((definition, "1"));
        self.define(&lexer::tokens_of(&format!("{name} {value}")));
    }

    pub fn undefine(&mut self, name: &str) {
        self.definitions.remove(name);
    }

    /// `None` if there is no such macro.
    pub fn takes_arguments(&self, name: &str) -> Option<bool> {
        self.definitions.get(name).map(|found: &Rc<Macro>| found.parameters.is_some())
    }

    pub fn expand(&self, tokens: Vec<Token>) -> Result<Vec<Token>, TooLarge> {
        let budget: usize = limits::MACRO_TOKENS.min(limits::UNIT_MACRO_TOKENS.saturating_sub(self.spent.get()));
        let mut expander: Expander<'_> = Expander { macros: self, active: Vec::new(), budget };
        let expanded: Result<Vec<Token>, TooLarge> = expander.expand(tokens, 0);
        self.spent.set(self.spent.get() + budget - expander.budget);
        expanded
    }
}

impl Expander<'_> {
    fn expand(&mut self, tokens: Vec<Token>, depth: usize) -> Result<Vec<Token>, TooLarge> {
        let mut pending: VecDeque<Pending> = tokens.into_iter().map(Pending::Token).collect();
        let mut output: Vec<Token> = Vec::new();
        while let Some(token) = self.next(&mut pending) {
            let found: Option<&Rc<Macro>> = self.macros.definitions.get(&token.text);
            let Some(definition) = found.filter(|_| !self.active.contains(&token.text)) else {
                output.push(token);
                continue;
            };
            let mut call: Vec<Token> = Vec::new();
            if definition.parameters.is_some() && !self.take_call(&mut pending, &mut call) {
                output.extend(std::iter::once(token).chain(call));
                continue;
            }
            if depth.max(self.active.len()) > limits::C_NESTING {
                return Err(TooLarge);
            }
            let span: Span = call.last().map_or(token.span, |last: &Token| token.span.to(last.span));
            let body: Vec<Token> = self.substitute(definition, &call, depth)?;
            self.active.push(token.text);
            pending.push_front(Pending::Leave);
            for token in body.into_iter().rev() {
                pending.push_front(Pending::Token(Token { span, is_written: false, ..token }));
            }
        }
        Ok(output)
    }

    fn next(&mut self, pending: &mut VecDeque<Pending>) -> Option<Token> {
        loop {
            match pending.pop_front()? {
                Pending::Token(token) => return Some(token),
                Pending::Leave => drop(self.active.pop()),
            }
        }
    }

    /// Moves the arguments with their parentheses to `call`. False if no whole call follows.
    fn take_call(&mut self, pending: &mut VecDeque<Pending>, call: &mut Vec<Token>) -> bool {
        let mut depth: isize = 0;
        while let Some(token) = self.next(pending) {
            if call.is_empty() && !token.is("(") {
                pending.push_front(Pending::Token(token));
                break;
            }
            depth += isize::from(token.is("(")) - isize::from(token.is(")"));
            call.push(token);
            if depth == 0 {
                return true;
            }
        }
        false
    }

    fn spend(&mut self, tokens: usize) -> Result<(), TooLarge> {
        let left: Option<usize> = self.budget.checked_sub(tokens);
        self.budget = left.unwrap_or(0);
        left.map(drop).ok_or(TooLarge)
    }

    fn substitute(&mut self, definition: &Macro, call: &[Token], depth: usize) -> Result<Vec<Token>, TooLarge> {
        self.spend(call.len())?;
        let parameters: &[Name] = definition.parameters.as_deref().unwrap_or_default();
        let inside: &[Token] = call.get(1..call.len().saturating_sub(1)).unwrap_or_default();
        let mut arguments: Vec<&[Token]> = lexer::split_at_commas(inside).collect();
        if definition.is_variadic && arguments.len() > parameters.len() {
            arguments.truncate(parameters.len().saturating_sub(1));
            arguments.push(&inside[arguments.iter().map(|argument: &&[Token]| argument.len() + 1).sum::<usize>()..]);
        }
        let mut output: Vec<Token> = Vec::with_capacity(definition.body.len());
        for (index, token) in definition.body.iter().enumerate().filter(|(_, token)| !token.is("##")) {
            let neighbour = |at: usize, mark: &str| definition.body.get(at).is_some_and(|token: &Token| token.is(mark));
            let is_pasted: bool = neighbour(index.wrapping_sub(1), "##");
            let parameter: Option<usize> = parameters.iter().position(|name: &Name| *name == token.text);
            let mut replacement: Vec<Token> =
                match parameter.map(|at: usize| arguments.get(at).copied().unwrap_or_default()) {
                    None => vec![token.clone()],
                    Some(argument) if neighbour(index.wrapping_sub(1), "#") => {
                        output.pop();
                        vec![Token {
                            lexeme: Lexeme::String,
                            text: format!("{:?}", spell(argument)).into(),
                            ..token.clone()
                        }]
                    }
                    Some(argument) if is_pasted || neighbour(index + 1, "##") => argument.to_vec(),
                    Some(argument) => self.expand(argument.to_vec(), depth + 1)?,
                };
            self.spend(replacement.iter().map(|token: &Token| 1 + token.text.len() / 64).sum())?;
            if let Some(left) = output.last_mut().filter(|left| is_pasted && left.is_word() && !replacement.is_empty())
            {
                left.text.push_str(&replacement.remove(0).text);
            }
            output.append(&mut replacement);
        }
        Ok(output)
    }
}

/// Tokens as source text.
pub fn spell(tokens: &[Token]) -> String {
    tokens.iter().map(|token: &Token| token.text.as_str()).collect::<Vec<&str>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn expand(definitions: &[&str], text: &str) -> Option<String> {
        let mut macros = Macros::default();
        definitions.iter().for_each(|definition| macros.define_text(definition));
        macros.expand(lexer::tokens_of(text)).ok().map(|tokens| spell(&tokens))
    }

    #[test]
    fn arguments_are_expanded_pasted_and_quoted() {
        let definitions = ["N=4", "FIELD(name,size)=char name##_text[size] = #name"];
        assert_eq!(expand(&definitions, "FIELD(job, N);").unwrap(), "char job_text [ 4 ] = \"job\" ;");
    }

    #[test]
    fn a_macro_does_not_expand_within_itself() {
        assert_eq!(expand(&["a=b a", "b=a c"], "a").unwrap(), "a c a");
    }

    #[test]
    fn doubling_is_cut_off() {
        let nested = format!("{}x{}", "TWICE(".repeat(40), ")".repeat(40));
        assert_eq!(expand(&["TWICE(x)=x x"], &nested), None);
    }
}
