//! EXIT and WHENEVER: how a run ends, and with which status.

use endexec_lang::value::{Number, Value};

use super::fault::{Fault, Outcome, Place};
use super::words::Words;
use super::{Manner, Shell};
use crate::failure::Failure;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    Commit,
    Rollback,
}

#[derive(Clone, Default)]
pub struct Exit {
    /// A number, `SQL.SQLCODE` or a variable, which is read when the run ends.
    status: Option<String>,
    end: Option<End>,
}

#[derive(Clone)]
pub enum Reaction {
    Continue(Option<End>),
    Exit(Exit),
}

impl Default for Reaction {
    fn default() -> Reaction {
        Reaction::Continue(None)
    }
}

fn take_end(words: &mut Words) -> Option<End> {
    let rollback = |words: &mut Words| words.eat("ROLLBACK", 8).then_some(End::Rollback);
    words.eat("COMMIT", 6).then_some(End::Commit).or_else(|| rollback(words))
}

impl Exit {
    pub fn failure_with_rollback() -> Exit {
        Exit { status: Some("FAILURE".into()), end: Some(End::Rollback) }
    }

    /// `[SUCCESS | FAILURE | WARNING | n | variable | :bind] [COMMIT | ROLLBACK]`
    pub fn parse(words: &mut Words) -> Exit {
        let first: Option<End> = take_end(words);
        let status: Option<String> = words.next().map(|word: String| word.to_uppercase());
        Exit { status, end: first.or_else(|| take_end(words)) }
    }
}

impl Shell {
    pub(super) fn whenever(&mut self, mut words: Words) -> Outcome {
        let usage = || Fault::usage("WHENEVER SQLERROR|OSERROR EXIT [status] [COMMIT|ROLLBACK] | CONTINUE [...]");
        let condition: String = words.next().ok_or_else(usage)?.to_uppercase();
        let reaction: Reaction = if words.eat("EXIT", 4) || words.eat("QUIT", 4) {
            Reaction::Exit(Exit::parse(&mut words))
        } else if words.eat("CONTINUE", 4) {
            Reaction::Continue(take_end(&mut words))
        } else {
            return Err(usage());
        };
        match condition.as_str() {
            "SQLERROR" => self.on_sql_error = reaction,
            "OSERROR" => self.on_os_error = reaction,
            _ => return Err(usage()),
        }
        Ok(())
    }

    fn status(&self, word: &str) -> Option<i64> {
        match word {
            "SUCCESS" => Some(0),
            "FAILURE" | "OSCODE" => Some(1),
            "WARNING" => Some(2),
            "SQL.SQLCODE" | "SQLCODE" => Some(self.sqlcode.into()),
            _ => match word.strip_prefix(':') {
                Some(name) => match self.binds.value(name)? {
                    Value::Text(text) => text.trim().parse().ok(),
                    value => value.as_number().and_then(Number::round_to_i64),
                },
                None => self.defines.get(word).unwrap_or(word).trim().parse().ok(),
            },
        }
    }

    /// Ends the transaction, and gives the exit status.
    pub(super) fn finish(mut self, ended: Outcome) -> Result<u8, Failure> {
        let exit: Exit = match ended {
            Ok(()) => Exit::default(),
            Err(Fault::Exit(exit)) => exit,
            Err(Fault::Fatal(failure)) => return self.screen.flush().and(Err(failure)),
            Err(fault) => {
                let _ = self.report(fault, &Place::default());
                Exit::failure_with_rollback()
            }
        };
        let word: &str = exit.status.as_deref().unwrap_or("SUCCESS");
        let mut status: u8 = self.status(word).map_or_else(
            || {
                self.screen.error(&Place::default(), &format!("SP2-0584: the exit status {word} is not a number"));
                1
            },
            |status: i64| status.rem_euclid(256) as u8,
        );
        let usual: End = if self.settings.exit_commit { End::Commit } else { End::Rollback };
        if let Err(error) = self.connection.end_transaction(exit.end.unwrap_or(usual)) {
            self.screen.error(&Place::default(), &error.to_string());
            status = status.max(1);
        }
        self.screen.flush()?;
        Ok(status.max(u8::from(self.has_failed && self.manner == Manner::Endexec)))
    }
}
