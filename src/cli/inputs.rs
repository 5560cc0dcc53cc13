//! The arguments that every command which reads source files shares.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use endexec_lang::catalog::Catalog;
use endexec_lang::context::Context;
use endexec_runtime::db::{Database, Login, target};

use super::terminal;
use crate::check::Reference;
use crate::failure::Failure;
use crate::finding::Finding;
use crate::options::{Setting, SqlCheck, is_setting};
use crate::project::Project;

#[derive(clap::Args)]
pub struct Inputs {
    /// Source files, and precompiler options in the form NAME=VALUE
    #[arg(value_name = "PATH")]
    pub words: Vec<OsString>,
    /// Look for headers and included files in this folder
    #[arg(short = 'I', value_name = "DIR")]
    pub include: Vec<PathBuf>,
    /// Define a macro
    #[arg(short = 'D', value_name = "NAME[=VALUE]")]
    pub define: Vec<String>,
    /// Check against this DDL script, or this folder of them
    #[arg(long, value_name = "PATH")]
    pub schema: Vec<PathBuf>,
    /// How far statements are checked
    #[arg(long, value_name = "LEVEL", value_parser = ["none", "syntax", "semantics"], ignore_case = true)]
    pub sqlcheck: Option<String>,
}

impl Inputs {
    /// The project with these arguments applied over it, and the paths among them.
    pub fn resolve(&self, system_file: Option<&Path>) -> Result<(Project, Vec<PathBuf>), Failure> {
        let mut project: Project = Project::find(Path::new(""))?;
        system_file.map(|path: &Path| project.options.apply_file(path)).transpose()?;
        let mut settings: Vec<Setting> = Vec::new();
        let mut paths: Vec<PathBuf> = Vec::new();
        for word in &self.words {
            match word
                .to_str()
                .filter(|word| is_setting(word) && !Path::new(word).exists())
                .and_then(|word| word.split_once('='))
            {
                Some((name, value)) => settings.push((name.into(), value.into())),
                None => paths.push(word.into()),
            }
        }
        settings.extend(self.sqlcheck.clone().map(|level: String| ("sqlcheck".into(), level)));
        if !self.schema.is_empty() {
            project.options.schema.clone_from(&self.schema);
        }
        project.options.apply(&settings)?;
        project.options.include.extend_from_slice(&self.include);
        project.options.defines.extend_from_slice(&self.define);
        project.options.warnings.iter().for_each(|warning: &String| terminal::complain("warning", warning));
        Ok((project, paths))
    }
}

/// What to check against: the schema's scripts, and the database that `--db` or `userid=` names.
pub fn reference(project: &Project, database: Option<&str>) -> Result<(Reference, Vec<Finding>), Failure> {
    let (mut reference, findings) = Reference::offline(&project.options)?;
    let userid: Option<&str> = project.options.userid.as_deref();
    if project.options.level() == SqlCheck::Semantics && (database.is_some() || userid.is_some()) {
        let live: Option<Database> = open(database, &Login::of_connect(userid.unwrap_or_default(), None, None))
            .map_err(|cause: String| Failure::new(format!("PCC-02104: cannot read the database: {cause}")))?;
        reference.live = live.map(|live: Database| Box::new(live) as Box<dyn crate::check::Database>);
    }
    Ok((reference, findings))
}

/// A check makes no database. Old makefiles give `userid=` as a habit, so it may lead nowhere if nothing is set up.
fn open(database: Option<&str>, login: &Login) -> Result<Option<Database>, String> {
    let chosen: String = database
        .map_or_else(|| login.target(None), |named: &str| Ok(named.into()))
        .map_err(|error| error.to_string())?;
    if target::is_url(&chosen).map_err(|error| error.to_string())? || Path::new(&chosen).exists() {
        return Database::open(&chosen, login, &Context::default()).map(Some).map_err(|error| error.to_string());
    }
    if database.is_some() || login.alias.is_some() || target::variable("ENDEXEC_DB").is_some() {
        return Err(format!("there is no file {chosen}"));
    }
    terminal::complain(
        "warning",
        &format!("`userid` leads to {chosen}, which does not exist; set ENDEXEC_DB to check against a database"),
    );
    Ok(None)
}

impl crate::check::Database for Database {
    fn catalog(&mut self) -> &mut dyn Catalog {
        self
    }
}
