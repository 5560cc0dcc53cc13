//! Which database a program means, and as whom it connects.

use std::path::{Path, PathBuf};

use endexec_lang::Name;
use endexec_lang::context::Charset;
use endexec_lang::error::{Error, Result};

/// What CONNECT gives. Any part may be empty.
#[derive(Clone, Default)]
pub struct Login {
    pub user: String,
    pub password: String,
    pub alias: Option<String>,
}

impl Login {
    /// What CONNECT's operands mean. With no password, `user` may be `user/password`; either may end in `@alias`.
    pub fn of_connect(user: &str, password: Option<&str>, alias: Option<&str>) -> Login {
        let mut alias: Option<&str> = alias.map(str::trim).filter(|alias: &&str| !alias.is_empty());
        let mut parts: [&str; 2] = match password.map(str::trim).filter(|password: &&str| !password.is_empty()) {
            Some(password) => [user.trim(), password],
            None => {
                user.trim().split_once('/').filter(|(name, _)| !name.contains('@')).unwrap_or((user.trim(), "")).into()
            }
        };
        for part in &mut parts {
            // A password in quotes may hold an `@`.
            let quoted: usize = part.rfind('"').unwrap_or(0);
            if let Some(at) = part[quoted..].find('@').filter(|_| alias.is_none()) {
                (*part, alias) = (&part[..quoted + at], Some(&part[quoted + at + 1..]));
            }
        }
        let password: &str =
            parts[1].strip_prefix('"').and_then(|rest: &str| rest.strip_suffix('"')).unwrap_or(parts[1]);
        Login { user: parts[0].into(), password: password.into(), alias: alias.map(String::from) }
    }

    /// The user as Oracle would spell it.
    pub(super) fn name(&self) -> Option<Name> {
        let user: &str = self.user.trim();
        let quoted: Option<&str> = user.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        Some(quoted.map_or_else(|| user.to_uppercase().into(), Name::from)).filter(|name: &Name| !name.is_empty())
    }

    /// The database to open. `usual` stands in for `ENDEXEC_DB`.
    ///
    /// An alias that is defined nowhere is an error, so that a program aimed at a server never writes a local file.
    pub fn target(&self, usual: Option<&str>) -> Result<String> {
        let usual: Option<String> = usual.map(str::to_owned).or_else(|| variable("ENDEXEC_DB"));
        let Some(alias) = self.alias.as_deref().map(str::trim).filter(|alias| !alias.is_empty()) else {
            return Ok(usual.unwrap_or_else(|| "endexec.db".into()));
        };
        let suffix: String = variable_suffix(alias);
        if let Some(target) = variable(&format!("ENDEXEC_DB_{suffix}")) {
            return Ok(target);
        }
        let unknown =
            || Error::new(12154, format!("no database is known as '{alias}'; set ENDEXEC_DB_{suffix} or ENDEXEC_DB"));
        configured("databases", alias, 12154)?.or(usual).ok_or_else(unknown)
    }
}

fn variable_suffix(name: &str) -> String {
    name.chars().map(|letter| if letter.is_ascii_alphanumeric() { letter.to_ascii_uppercase() } else { '_' }).collect()
}

/// The folder that the user's configuration gives UTL_FILE under this name.
pub fn directory(name: &str) -> Result<PathBuf> {
    let own: String = format!("ENDEXEC_DIR_{}", variable_suffix(name));
    let folder: Option<String> =
        variable(&own).map_or_else(|| configured("directories", name, 29280), |folder| Ok(Some(folder)))?;
    let unknown = || {
        Error::new(
            29280,
            format!("no folder is known as '{name}'; set {own}, or add it to [directories] in endexec.toml"),
        )
    };
    folder.map(PathBuf::from).ok_or_else(unknown)
}

pub fn variable(name: &str) -> Option<String> {
    std::env::var(name).ok().filter(|value| !value.is_empty())
}

pub fn system_user() -> Name {
    variable("USER").or_else(|| variable("LOGNAME")).map_or("ENDEXEC".into(), |user| user.to_uppercase().into())
}

/// Looks in a table of the nearest `endexec.toml`, to whose folder a path is relative. A fault gets `number`.
fn configured(table: &str, alias: &str, number: u32) -> Result<Option<String>> {
    let here: PathBuf = std::env::current_dir().unwrap_or_default();
    let Some(file) = here.ancestors().map(|folder| folder.join("endexec.toml")).find(|file| file.is_file()) else {
        return Ok(None);
    };
    let unreadable = |cause: &str| Error::new(number, format!("cannot read {}: {cause}", file.display()));
    let text: String = std::fs::read_to_string(&file).map_err(|error| unreadable(&error.to_string()))?;
    // The parser's full message quotes the line, which may hold a password.
    let settings: toml::Table =
        text.trim_start_matches('\u{FEFF}').parse().map_err(|error: toml::de::Error| unreadable(error.message()))?;
    let aliases = settings.get(table).and_then(toml::Value::as_table).into_iter().flatten();
    let Some((_, target)) = aliases.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(alias)) else {
        return Ok(None);
    };
    let target: &str = target.as_str().ok_or_else(|| unreadable("a database or folder must be given as a string"))?;
    if target == ":memory:" || is_url(target)? {
        return Ok(Some(target.to_owned()));
    }
    Ok(Some(file.parent().unwrap_or(Path::new("")).join(target).to_string_lossy().into_owned()))
}

/// Something that looks like another kind of connection string must not become the name of a file.
pub fn is_url(target: &str) -> Result<bool> {
    match target.split_once("://") {
        Some(("postgres" | "postgresql", _)) => Ok(true),
        None if !["postgres:", "postgresql:", "host=", "dbname="].iter().any(|start| target.starts_with(start)) => {
            Ok(false)
        }
        _ => Err(Error::new(12154, "a database is the path of a file, or a URL that starts with postgres://")),
    }
}

/// The character set that a new database gets.
pub fn requested_charset() -> Result<Option<Charset>> {
    let unknown = |name: &str| Error::new(12705, format!("ENDEXEC_CHARSET names the unknown character set '{name}'"));
    variable("ENDEXEC_CHARSET").map(|name| Charset::from_name(&name).ok_or_else(|| unknown(&name))).transpose()
}

pub fn agree_on_charset(recorded: Option<Charset>) -> Result<Charset> {
    match (recorded, requested_charset()?) {
        (Some(recorded), Some(requested)) if recorded != requested => Err(Error::new(
            12705,
            format!("ENDEXEC_CHARSET is {}, but the database was made with {}", requested.name(), recorded.name()),
        )),
        (recorded, requested) => Ok(recorded.or(requested).unwrap_or_default()),
    }
}
