//! `endexec.toml`: what a project would otherwise repeat on every command line.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::Deserialize;

use crate::failure::Failure;
use crate::finding::levels::{Level, Levels};
use crate::options::{Options, Setting};
use crate::source::SourceFile;

const FILE_NAME: &str = "endexec.toml";

#[derive(Clone, Default)]
pub struct Project {
    /// The file that was read, if there is one.
    pub path: Option<PathBuf>,
    pub options: Options,
    pub levels: Levels,
    /// What a bare `endexec check` checks.
    pub sources: Vec<PathBuf>,
    pub baseline: Option<PathBuf>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Written {
    sources: List,
    schema: List,
    include: List,
    define: List,
    baseline: Option<PathBuf>,
    options: toml::Table,
    lints: BTreeMap<String, Level>,
    /// Tables here belong to the runtime, which reads the same file.
    #[serde(flatten)]
    others: toml::Table,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a string or a list of strings")]
enum List {
    One(String),
    Many(Vec<String>),
}

impl Default for List {
    fn default() -> List {
        List::Many(Vec::new())
    }
}

impl List {
    fn into_vec(self) -> Vec<String> {
        match self {
            List::One(one) => vec![one],
            List::Many(many) => many,
        }
    }
}

impl Project {
    /// Reads the nearest file in `folder` or above it. The empty path is the current folder.
    pub fn find(folder: &Path) -> Result<Project, Failure> {
        let levels: usize = std::path::absolute(folder.join(".")).map_or(1, |path: PathBuf| path.components().count());
        let mut above =
            std::iter::successors(Some(folder.to_owned()), |folder: &PathBuf| Some(folder.join(".."))).take(levels);
        match above.find(|folder: &PathBuf| folder.join(FILE_NAME).is_file()) {
            Some(folder) => Project::read(&folder),
            None => Ok(Project::default()),
        }
    }

    fn read(folder: &Path) -> Result<Project, Failure> {
        let path: PathBuf = folder.join(FILE_NAME);
        let within = |cause: String| Failure::new(format!("{}: {cause}", path.display()));
        let text: String = SourceFile::read_text(&path)?;
        // The parser's own display quotes the line, which may hold the password of a database.
        let written: Written = toml::from_str(&text).map_err(|error: toml::de::Error| {
            let line: usize = text[..error.span().map_or(0, |span| span.start)].matches('\n').count() + 1;
            within(format!("line {line}: {}", error.message()))
        })?;
        if let Some(key) = written.others.keys().find(|key: &&String| !RUNTIME_KEYS.contains(&key.as_str())) {
            let known: String =
                format!("sources, schema, include, define, baseline, options, lints, {}", RUNTIME_KEYS.join(", "));
            return Err(within(format!("`{key}` is not a setting; the settings are {known}")));
        }
        let paths =
            |list: List| list.into_vec().iter().map(|path: &String| folder.join(path)).collect::<Vec<PathBuf>>();
        let mut project: Project = Project {
            path: Some(path.clone()),
            sources: paths(written.sources),
            baseline: written.baseline.map(|baseline: PathBuf| folder.join(baseline)),
            ..Project::default()
        };
        if project.sources.is_empty() {
            project.sources.push(folder.join("."));
        }
        project.options.schema = paths(written.schema);
        project.options.include = paths(written.include);
        project.options.defines = written.define.into_vec();
        let setting = |(name, value): (String, toml::Value)| {
            (name, value.as_str().map_or_else(|| value.to_string(), String::from))
        };
        let settings: Vec<Setting> = written.options.into_iter().map(setting).collect();
        project.options.apply(&settings).map_err(|failure: Failure| within(failure.to_string()))?;
        for (name, level) in written.lints {
            project.levels.set(&name, level).map_err(|failure: Failure| within(failure.to_string()))?;
        }
        Ok(project)
    }
}

const RUNTIME_KEYS: &[&str] = &["databases", "directories"];
