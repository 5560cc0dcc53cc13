//! Where and how to connect, from the URL, CONNECT, the `PG` variables and the password file, as libpq reads them.

use std::collections::BTreeMap;
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::time::Duration;

use endexec_lang::error::{Error, Result};
use percent_encoding::percent_decode_str;

use crate::db::failure::Failure;
use crate::db::target::{system_user, variable};
use crate::db::{Dialect, Login, physical};

/// The parameters that a URL may have, each with the variable that gives its default.
const PARAMETERS: [(&str, &str); 15] = [
    ("host", "PGHOST"),
    ("port", "PGPORT"),
    ("user", "PGUSER"),
    ("password", "PGPASSWORD"),
    ("dbname", "PGDATABASE"),
    ("passfile", "PGPASSFILE"),
    ("options", "PGOPTIONS"),
    ("application_name", "PGAPPNAME"),
    ("connect_timeout", "PGCONNECT_TIMEOUT"),
    ("channel_binding", "PGCHANNELBINDING"),
    ("target_session_attrs", "PGTARGETSESSIONATTRS"),
    ("sslmode", "PGSSLMODE"),
    ("sslrootcert", "PGSSLROOTCERT"),
    ("sslcert", "PGSSLCERT"),
    ("sslkey", "PGSSLKEY"),
];

#[derive(Clone)]
pub struct Settings {
    pub user: String,
    given: BTreeMap<&'static str, String>,
}

/// No message quotes the URL, since any part of a malformed one may be a piece of its password.
fn malformed(cause: &str) -> Error {
    Failure::BadAddress.because(cause)
}

fn decode(text: &str) -> Result<String> {
    percent_decode_str(text).decode_utf8().map(String::from).map_err(|_| malformed("a %-escape is not UTF-8"))
}

fn parse_url(url: &str) -> Result<BTreeMap<&'static str, String>> {
    let rest: &str = url.split_once("://").map_or(url, |(_, rest)| rest);
    let (rest, query) = rest.split_once('?').unwrap_or((rest, ""));
    let (authority, database) = rest.split_once('/').unwrap_or((rest, ""));
    if database.contains('@') {
        return Err(malformed("write / in a password as %2F"));
    }
    let (credentials, servers) = authority.rsplit_once('@').unwrap_or(("", authority));
    let (user, password) = credentials.split_once(':').unwrap_or((credentials, ""));
    fn split(server: &str) -> (&str, &str) {
        let (host, port) = server.rsplit_once(':').filter(|_| !server.ends_with(']')).unwrap_or((server, ""));
        (host.trim_matches(['[', ']']), port)
    }
    let (hosts, ports): (Vec<&str>, Vec<&str>) = servers.split(',').map(split).unzip();
    let mut given: BTreeMap<&str, String> = BTreeMap::new();
    for (name, value) in [
        ("user", user),
        ("password", password),
        ("dbname", database),
        ("host", &hosts.join(",")),
        ("port", &ports.join(",")),
    ] {
        given.insert(name, decode(value)?);
    }
    for pair in query.split('&').filter(|pair| !pair.is_empty()) {
        let (name, value) = pair.split_once('=').ok_or_else(|| malformed("a parameter has no value"))?;
        let unknown =
            || malformed(&format!("a parameter is not one of {}", PARAMETERS.map(|(name, _)| name).join(", ")));
        given.insert(PARAMETERS.iter().find(|(known, _)| *known == name).ok_or_else(unknown)?.0, decode(value)?);
    }
    given.retain(|_, value| !value.is_empty());
    Ok(given)
}

impl Settings {
    pub fn new(url: &str, login: &Login) -> Result<Settings> {
        let mut given: BTreeMap<&str, String> = parse_url(url)?;
        if let Some(name) = login.name().filter(|_| !given.contains_key("user")) {
            given.insert("user", physical::spelling(Dialect::Postgres, &name));
            given.extend(Some(("password", login.password.clone())).filter(|(_, password)| !password.is_empty()));
        }
        for (name, default) in PARAMETERS {
            if let Some(value) = variable(default) {
                given.entry(name).or_insert(value);
            }
        }
        let user: String = given
            .get("user")
            .cloned()
            .or_else(|| variable("USER"))
            .unwrap_or_else(|| system_user().to_lowercase().into());
        Ok(Settings { user, given })
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.given.get(name).map(String::as_str)
    }

    pub fn database(&self) -> &str {
        self.get("dbname").unwrap_or(&self.user)
    }

    /// The hosts to try in turn, with their ports. A path is the folder of a Unix socket.
    pub fn servers(&self) -> Result<Vec<(&str, u16)>> {
        let ports: Vec<&str> = self.get("port").unwrap_or_default().split(',').collect();
        let usual: &str =
            if std::path::Path::new("/var/run/postgresql").is_dir() { "/var/run/postgresql" } else { "/tmp" };
        let port = |index: usize| match *ports.get(index).unwrap_or(&ports[0]) {
            "" => Ok(5432),
            port => port.parse::<u16>().map_err(|_| malformed("the port is not a number up to 65535")),
        };
        self.get("host").unwrap_or(usual).split(',').enumerate().map(|(index, host)| Ok((host, port(index)?))).collect()
    }

    /// Unlike libpq's, the default is not to wait for ever.
    pub fn timeout(&self) -> Result<Option<Duration>> {
        let seconds: u64 = self
            .get("connect_timeout")
            .unwrap_or("10")
            .parse()
            .map_err(|_| malformed("connect_timeout is not a number"))?;
        Ok((seconds > 0).then(|| Duration::from_secs(seconds)))
    }

    /// The file that a parameter names, or else the one at `usual` in the home folder if it exists.
    pub fn file(&self, parameter: &str, usual: &str) -> Option<PathBuf> {
        self.get(parameter)
            .map(PathBuf::from)
            .or_else(|| Some(PathBuf::from(variable("HOME")?).join(usual)).filter(|path| path.exists()))
    }

    /// A password file that others can read is ignored.
    pub fn password(&self, host: &str, port: u16) -> Option<String> {
        if let Some(password) = self.get("password") {
            return Some(password.to_owned());
        }
        let file: PathBuf = self.file("passfile", ".pgpass")?;
        let private: bool = file.metadata().ok()?.permissions().mode() & 0o077 == 0;
        let text: String = std::fs::read_to_string(file).ok().filter(|_| private)?;
        let fits = |fields: &[String], host: &str| {
            fields
                .iter()
                .zip([host, &port.to_string(), self.database(), &self.user])
                .all(|(field, wanted)| field == "*" || field == wanted)
        };
        let entries =
            text.lines().filter(|line| !line.starts_with('#')).map(password_fields).filter(|fields| fields.len() >= 5);
        entries
            .into_iter()
            .find(|fields| fits(fields, host) || (host.starts_with('/') && fits(fields, "localhost")))
            .map(|mut fields| fields.swap_remove(4))
    }
}

/// Fields are separated by colons, and a backslash takes the next character as it is.
fn password_fields(line: &str) -> Vec<String> {
    let (mut fields, mut field): (Vec<String>, String) = (Vec::new(), String::new());
    let mut rest = line.chars();
    while let Some(character) = rest.next() {
        match character {
            '\\' => field.extend(rest.next()),
            ':' => fields.push(std::mem::take(&mut field)),
            _ => field.push(character),
        }
    }
    fields.push(field);
    fields
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_user_in_the_url_wins_over_connect() {
        let login = Login { user: "Scott".into(), password: "tiger".into(), alias: None };
        let own = Settings::new("postgres://app:p%40ss@[::1]:6000,b:7000/pay?sslmode=require", &login).unwrap();
        assert_eq!((own.user.as_str(), own.get("password"), own.database()), ("app", Some("p@ss"), "pay"));
        assert_eq!(own.servers().unwrap(), [("::1", 6000), ("b", 7000)]);
        let lent = Settings::new("postgres://db/pay", &login).unwrap();
        assert_eq!((lent.user.as_str(), lent.get("password")), ("scott", Some("tiger")));
    }

    #[test]
    fn a_malformed_url_is_not_quoted() {
        for url in ["postgres://u:sec/ret@db/x", "postgres://u:sec?ret@db/x", "postgres://u:secret"] {
            let error =
                Settings::new(url, &Login::default()).and_then(|settings| settings.servers().map(drop)).unwrap_err();
            assert!(error.number() == 12154 && !error.message().contains("sec"), "{error}");
        }
    }
}
