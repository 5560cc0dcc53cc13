//! Substitution variables: `&name`, DEFINE and ACCEPT.

use std::collections::BTreeMap;

use endexec_lang::syntax::lexer::{self, Token};
use endexec_lang::value::Number;

use super::Shell;
use super::fault::{Fault, Outcome};
use super::words::Words;
use crate::limits::STATEMENT_BYTES;

#[derive(Default)]
pub struct Defines(BTreeMap<String, String>);

impl Defines {
    pub fn get(&self, name: &str) -> Option<&str> {
        self.0.get(&name.to_uppercase()).map(String::as_str)
    }

    pub fn set(&mut self, name: &str, value: String) {
        self.0.insert(name.to_uppercase(), value);
    }

    pub fn remove(&mut self, name: &str) {
        self.0.remove(&name.to_uppercase());
    }

    /// `&1`, `&2` and so on.
    pub fn set_arguments(&mut self, values: impl IntoIterator<Item = String>) {
        self.0.extend((1..).map(|position: usize| position.to_string()).zip(values));
    }
}

fn is_in_comment(text: &str, at: usize) -> bool {
    let around: Option<Token> = lexer::tokens(text).find(|token: &Token| token.span.end as usize > at);
    around.is_none_or(|token: Token| token.span.start as usize > at)
}

fn undefined(name: &str) -> Fault {
    Fault::Command(135, format!("the variable {name} has no value; DEFINE it, or SET DEFINE OFF if `&` is plain text"))
}

impl Shell {
    /// Nobody is asked for a variable that stands in a comment, or after a blank as in `Smith & Sons`.
    pub(super) fn substitute(&mut self, text: &str) -> Outcome<String> {
        let (define, escape): (Option<char>, Option<char>) = (self.settings.define, self.settings.escape);
        let (mut result, mut rest): (String, &str) = (String::with_capacity(text.len()), text);
        while let Some(at) = rest.find(|letter: char| Some(letter) == define || Some(letter) == escape) {
            result.push_str(&rest[..at]);
            let mut letters: std::str::Chars = rest[at..].chars();
            let mark: Option<char> = letters.next();
            if mark != define {
                result.extend(letters.next());
                rest = letters.as_str();
                continue;
            }
            rest = letters.as_str();
            let doubled: Option<&str> = rest.strip_prefix(|letter: char| Some(letter) == define);
            let start: &str = doubled.unwrap_or(rest).trim_start_matches(' ');
            let after: &str = start.trim_start_matches(|letter: char| letter.is_alphanumeric() || letter == '_');
            let name: &str = &start[..start.len() - after.len()];
            let is_spaced: bool = doubled.unwrap_or(rest).starts_with(' ');
            let value: String = match self.defined(name) {
                Some(value) => value,
                None if name.is_empty() || is_spaced || is_in_comment(text, text.len() - rest.len() - 1) => {
                    result.extend(mark);
                    continue;
                }
                None => self.ask_for(name)?,
            };
            result.push_str(&value);
            if result.len() > STATEMENT_BYTES {
                return Err(Fault::Command(
                    27,
                    format!("with its variables filled in, this is over {} MiB", STATEMENT_BYTES >> 20),
                ));
            }
            if doubled.is_some() {
                self.defines.set(name, value);
            }
            rest = after.strip_prefix(|letter: char| Some(letter) == self.settings.concat).unwrap_or(after);
        }
        Ok(result + rest)
    }

    fn defined(&mut self, name: &str) -> Option<String> {
        let own: Option<String> = self.defines.get(name).map(str::to_owned);
        own.or_else(|| {
            let is_user: bool = name.eq_ignore_ascii_case("_USER");
            is_user
                .then(|| self.connection.engine(&self.settings).ok().map(|engine| engine.context().user.to_string()))?
        })
    }

    /// A script that arrives through a pipe must not lose its next line to a stray `&`.
    fn ask_for(&mut self, name: &str) -> Outcome<String> {
        if self.is_running_keyboard && !self.keyboard.is_prompt() {
            return Err(undefined(name));
        }
        self.ask(&format!("Enter value for {name}: "), false)?.ok_or_else(|| undefined(name))
    }

    pub(super) fn ask(&mut self, question: &str, is_secret: bool) -> Outcome<Option<String>> {
        self.screen.flush()?;
        self.keyboard.answer(question, is_secret)
    }

    /// `DEFINE [name [= text]]`
    pub(super) fn define(&mut self, words: Words) -> Outcome {
        if let Some((name, value)) = words.rest().split_once('=') {
            let value: Option<String> = Words::new(value).next();
            self.defines.set(name.trim(), value.ok_or_else(|| Fault::usage("DEFINE name = text"))?);
            return Ok(());
        }
        let wanted: String = words.rest().to_uppercase();
        let mut shown = self.defines.0.iter().filter(|(name, _)| wanted.is_empty() || **name == wanted).peekable();
        if shown.peek().is_none() && !wanted.is_empty() {
            return Err(undefined(&wanted));
        }
        shown.for_each(|(name, value)| self.screen.message(&format!("DEFINE {name:15} = \"{value}\" (CHAR)")));
        Ok(())
    }

    /// `ACCEPT name [NUMBER | CHAR | DATE] [FORMAT mask] [DEFAULT text] [PROMPT text | NOPROMPT] [HIDE]`
    pub(super) fn accept(&mut self, mut words: Words) -> Outcome {
        let name: String = words.next().ok_or_else(|| Fault::usage("ACCEPT name [DEFAULT text] [PROMPT text]"))?;
        let (mut question, mut default): (String, Option<String>) = (String::new(), None);
        let (mut is_number, mut is_secret): (bool, bool) = (false, false);
        loop {
            if words.eat("PROMPT", 6) {
                question = words.next().unwrap_or_default();
            } else if words.eat("DEFAULT", 3) {
                default = words.next();
            } else if words.eat("NUMBER", 3) {
                is_number = true;
            } else if words.eat("HIDE", 4) {
                is_secret = true;
            } else if words.next().is_none() {
                break;
            }
        }
        let answer: Option<String> = self.ask(&question, is_secret)?;
        let value: String = match (answer, default) {
            (Some(answer), _) if !answer.is_empty() => answer,
            (_, Some(default)) => default,
            (Some(_), None) => if is_number { "0" } else { "" }.into(),
            (None, None) => return Err(undefined(&name)),
        };
        if is_number && Number::parse(value.trim()).is_none() {
            return Err(Fault::Command(425, format!("\"{value}\" is not a number")));
        }
        self.defines.set(&name, value);
        Ok(())
    }
}
