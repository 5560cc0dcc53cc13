//! Reads options from command lines and configuration files, each a level that overrides those before it.

use std::path::{Path, PathBuf};

use super::table::full_name;
use super::{OptionError, Options};
use crate::failure::Failure;
use crate::source::SourceFile;

/// A name and its value.
pub type Setting = (String, String);

/// Whether a command-line word is `name=value` and not a path.
pub fn is_setting(word: &str) -> bool {
    word.split_once('=').is_some_and(|(name, _)| {
        !name.is_empty() && name.bytes().all(|byte: u8| byte.is_ascii_alphanumeric() || byte == b'_')
    })
}

impl Options {
    /// Applies the CONFIG file that `settings` names, and then `settings`.
    pub fn apply(&mut self, settings: &[Setting]) -> Result<(), Failure> {
        if let Some((_, path)) = settings.iter().find(|(name, _)| full_name(name) == Some("config")) {
            let path: PathBuf = expand_variables(path).into();
            let is_bare: bool = path.extension().is_none() && !path.exists();
            self.apply_file(&if is_bare { path.with_extension("cfg") } else { path })?;
        }
        self.apply_level(settings).map_err(Failure::new)
    }

    /// Applies a file such as `pcscfg.cfg`.
    pub fn apply_file(&mut self, path: &Path) -> Result<(), Failure> {
        let within = |cause: String| Failure::new(format!("{}: {cause}", path.display()));
        self.apply_level(&parse_file(&SourceFile::read_text(path)?).map_err(within)?).map_err(within)
    }

    /// MODE and DBMS go first, because they only set defaults for the other options of their level.
    fn apply_level(&mut self, settings: &[Setting]) -> Result<(), String> {
        let (first, rest): (Vec<&Setting>, Vec<&Setting>) =
            settings.iter().partition(|(name, _)| matches!(full_name(name), Some("mode" | "dbms")));
        first.into_iter().chain(rest).try_for_each(|(name, value)| {
            self.set(name, value, false).map_err(|error: OptionError| match error {
                OptionError::Unknown(cause) => format!("PCC-02041: {cause}"),
                OptionError::BadValue(cause) => format!("PCC-02044: {cause}"),
            })
        })
    }
}

/// One option a line. A list in parentheses may go on over several.
fn parse_file(text: &str) -> Result<Vec<Setting>, String> {
    let mut settings: Vec<Setting> = Vec::new();
    for (index, line) in text.lines().map(str::trim).enumerate() {
        if line.is_empty() || line.starts_with('#') {
            continue;
        }
        match (settings.last_mut(), line.split_once('=')) {
            (Some((_, open)), _) if open.starts_with('(') && !open.ends_with(')') => open.push_str(line),
            (_, Some((name, value))) => settings.push((name.trim().into(), value.trim().trim_matches('"').into())),
            (_, None) => return Err(format!("PCC-02041: line {} is not of the form name=value", index + 1)),
        }
    }
    Ok(settings)
}

/// Replaces `$V`, `$(V)` and `${V}` from the environment.
pub fn expand_variables(text: &str) -> String {
    let mut pieces = text.split('$');
    let mut expanded: String = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (name, rest): (&str, &str) = match piece.strip_prefix(['(', '{']) {
            Some(inner) => inner.split_once([')', '}']).unwrap_or((inner, "")),
            None => piece.split_at(piece.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(piece.len())),
        };
        match std::env::var(name) {
            Ok(value) => expanded.extend([value.as_str(), rest]),
            Err(_) => expanded.extend(["$", piece]),
        }
    }
    expanded
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::options::SqlCheck;

    fn options(levels: &[&str]) -> Options {
        let mut options = Options::default();
        for level in levels {
            options.apply(&parse_file(&level.replace(' ', "\n")).unwrap()).unwrap();
        }
        options
    }

    #[test]
    fn mode_yields_to_options_of_its_own_level_only() {
        assert!(!options(&["close_on_commit=no mode=ansi"]).behaviour.close_on_commit);
        assert!(options(&["close_on_commit=no", "mode=ansi"]).behaviour.close_on_commit);
    }

    #[test]
    fn names_and_values_may_be_cut_short() {
        assert_eq!(options(&["SQLCH=Semantic IRECLEN=132"]).level(), SqlCheck::Semantics);
    }

    #[test]
    fn folders_add_up_and_a_list_replaces_them() {
        assert_eq!(options(&["include=a include=b"]).include, [Path::new("a"), Path::new("b")]);
        assert_eq!(options(&["include=a", "include=(b, c)"]).include, [Path::new("b"), Path::new("c")]);
    }
}
