//! The session of a script. It starts when a statement first needs it, so that a script can begin with CONNECT.

use endexec_lang::error::Result;
use endexec_runtime::engine::{Engine, Login};

use super::ending::End;
use super::fault::{Fault, Outcome};
use super::settings::Settings;
use crate::failure::Failure;

pub struct Connection {
    /// Stands in for `ENDEXEC_DB`.
    database: Option<String>,
    /// The login of the command line, until it is used or replaced.
    due: Option<Login>,
    engine: Option<Engine>,
}

/// `user/password@alias AS SYSDBA`, in which every part may be missing.
pub fn parse_logon(text: &str) -> Login {
    let mut parts: [String; 3] = Default::default();
    let (mut part, mut is_quoted): (usize, bool) = (0, false);
    for letter in text.trim().chars() {
        is_quoted ^= letter == '"';
        match letter {
            '/' if !is_quoted && part == 0 => part = 1,
            '@' if !is_quoted && part < 2 => part = 2,
            ' ' | '\t' if !is_quoted => break,
            '"' if part > 0 => {}
            _ => parts[part].push(letter),
        }
    }
    let [user, password, alias] = parts;
    Login { user, password, alias: Some(alias).filter(|alias: &String| !alias.is_empty()) }
}

impl Connection {
    pub fn new(database: Option<String>, logon: Option<&str>) -> Connection {
        let logon: &str = logon.unwrap_or_default();
        Connection { database, due: (!logon.eq_ignore_ascii_case("/NOLOG")).then(|| parse_logon(logon)), engine: None }
    }

    /// Whether no session has started, and nobody has been named for it.
    pub fn awaits_logon(&self) -> bool {
        self.due.as_ref().is_some_and(|login: &Login| login.user.is_empty())
    }

    pub fn open_if_due(&mut self, settings: &Settings) -> Outcome {
        let Some(login) = self.due.take() else { return Ok(()) };
        self.connect(&login, settings).map_err(|error| Failure::new(error.to_string()).into())
    }

    pub fn engine(&mut self, settings: &Settings) -> Outcome<&mut Engine> {
        self.open_if_due(settings)?;
        self.engine.as_mut().ok_or_else(|| Fault::Command(640, "there is no session; use CONNECT".into()))
    }

    pub fn connect(&mut self, login: &Login, settings: &Settings) -> Result<()> {
        self.disconnect()?;
        self.engine = Some(Engine::open(&login.target(self.database.as_deref())?, login)?);
        self.adopt(settings);
        Ok(())
    }

    /// Passes on the settings that concern the engine.
    pub fn adopt(&mut self, settings: &Settings) {
        if let Some(engine) = &mut self.engine {
            engine.enable_output(settings.server_output);
            engine.database().record_plans(settings.auto_trace);
            engine.set_char_is_varchar(settings.char_is_varchar);
        }
    }

    /// Commits, as SQL*Plus does. A session that was lost has nothing to commit.
    pub fn disconnect(&mut self) -> Result<()> {
        let ended: Result<()> = self.end_transaction(End::Commit);
        (self.due, self.engine) = (None, None);
        ended.or_else(|error| if error.number() == 3114 { Ok(()) } else { Err(error) })
    }

    pub fn end_transaction(&mut self, end: End) -> Result<()> {
        match (&mut self.engine, end) {
            (Some(engine), End::Commit) => engine.commit(),
            (Some(engine), End::Rollback) => engine.rollback(),
            (None, _) => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotes_protect_a_password_and_an_alias_may_hold_slashes() {
        let login = parse_logon(r#"scott/"a@b c"@//host:1521/sales AS SYSDBA"#);
        assert_eq!((&*login.user, &*login.password), ("scott", "a@b c"));
        assert_eq!(login.alias.as_deref(), Some("//host:1521/sales"));
    }
}
