//! Finds the files below some paths, and checks them on all cores.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use indicatif::ProgressBar;

use crate::c::Includes;
use crate::check::{Examiner, Observer, Reference};
use crate::cli::{inputs, terminal};
use crate::failure::Failure;
use crate::finding::Finding;
use crate::host::{self, HostFile};
use crate::options::SqlCheck;
use crate::program::Purpose;
use crate::project::Project;
use crate::source::walk;

pub struct Tree {
    pub files: Vec<PathBuf>,
    /// Plain C and C++ files that lie among them.
    pub plain_c: Vec<PathBuf>,
    pub schema_findings: Vec<Finding>,
    /// Whether a semantic check was asked for, with nothing to check against.
    pub lacks_schema: bool,
    project: Project,
    pub reference: Reference,
    includes: Includes,
}

type Checked<O> = (Vec<Finding>, O);

impl Tree {
    pub fn open(mut project: Project, mut paths: Vec<PathBuf>, database: Option<&str>) -> Result<Tree, Failure> {
        paths.extend(project.options.iname.take());
        if paths.is_empty() {
            paths = if project.sources.is_empty() { vec![".".into()] } else { project.sources.clone() };
        }
        let (mut files, mut nearby): (Vec<PathBuf>, Vec<PathBuf>) = (Vec::new(), Vec::new());
        for root in &paths {
            let (before, found): (usize, Vec<PathBuf>) = (files.len(), walk::files(root, |_| true)?);
            for path in &found {
                if !root.is_dir() || is_source(path)? {
                    files.push(path.clone());
                }
            }
            if files.len() == before {
                return Err(Failure::new(format!("{} holds no host files and no scripts", root.display())));
            }
            nearby.extend(found);
        }
        let mut seen: rustc_hash::FxHashSet<PathBuf> = rustc_hash::FxHashSet::default();
        files.retain(|path: &PathBuf| seen.insert(path.clone()));
        let level: SqlCheck = *project.options.sqlcheck.get_or_insert(SqlCheck::Semantics);
        let (mut reference, mut schema_findings) = inputs::reference(&project, database)?;
        project.levels.apply(&mut schema_findings);
        let lacks_schema: bool = level == SqlCheck::Semantics && !reference.is_given();
        if level == SqlCheck::Semantics {
            reference.add_scripts(files.iter().filter(|path: &&PathBuf| walk::is_script(path)))?;
        }
        let is_plain_c = |path: &&PathBuf| walk::extension(path) == "c" || walk::is_cpp(path) && !walk::is_host(path);
        let plain_c: Vec<PathBuf> =
            nearby.iter().filter(is_plain_c).filter(|path| !seen.contains(*path)).cloned().collect();
        Ok(Tree {
            files,
            plain_c,
            schema_findings,
            lacks_schema,
            project,
            reference,
            includes: Includes::with_nearby(nearby),
        })
    }

    /// The findings of each file, with an observer that saw its statements, in the order of the files.
    pub fn check<O: Observer + Send>(&mut self, observer: impl Fn() -> O + Sync) -> Result<Vec<Checked<O>>, Failure> {
        let Tree { files, project, reference, includes, .. } = self;
        let (next, bar): (AtomicUsize, ProgressBar) = (AtomicUsize::new(0), terminal::progress(files.len() as u64));
        let work = |reference: &mut Reference| {
            let mut done: Vec<(usize, Result<Checked<O>, Failure>)> = Vec::new();
            while let index = next.fetch_add(1, Ordering::Relaxed)
                && let Some(path) = files.get(index)
            {
                let mut observer: O = observer();
                done.push((
                    index,
                    check_file(path, project, reference, includes, &mut observer).map(|found| (found, observer)),
                ));
                terminal::advance(&bar, 1);
            }
            done
        };
        let mut done = thread::scope(|scope| {
            let cores: usize = thread::available_parallelism().map_or(1, usize::from).min(files.len());
            let copies = (1..cores).map_while(|_| reference.for_another_thread());
            let others: Vec<_> = copies.map(|mut copy: Reference| scope.spawn(move || work(&mut copy))).collect();
            let mut done = work(reference);
            done.extend(
                others
                    .into_iter()
                    .flat_map(|other| other.join().unwrap_or_else(|cause| std::panic::resume_unwind(cause))),
            );
            done
        });
        bar.finish_and_clear();
        done.sort_by_key(|(index, _)| *index);
        done.into_iter().map(|(_, checked)| checked).collect()
    }
}

/// Plain C is left out, even with statements in it: it is usually an earlier precompiler's output, or an include.
fn is_source(path: &Path) -> Result<bool, Failure> {
    match walk::extension(path).as_str() {
        // pkg-config files share the extension.
        "pc" if path.parent().is_some_and(|folder: &Path| folder.ends_with("pkgconfig")) => Ok(false),
        "rs" => walk::has_statements(path),
        _ => Ok(walk::is_host(path) || walk::is_script(path)),
    }
}

fn check_file(
    path: &Path,
    project: &Project,
    reference: &mut Reference,
    includes: &Includes,
    observer: &mut dyn Observer,
) -> Result<Vec<Finding>, Failure> {
    if !walk::is_script(path) {
        return HostFile::scan(path, project, Purpose::Check, includes)?.check(
            reference,
            project,
            Purpose::Check,
            observer,
        );
    }
    let mut findings: Vec<Finding> = match host::read(path)? {
        Ok(file) => Examiner::new(reference, &project.options, Purpose::Check, observer).script(&file)?,
        Err(refusal) => vec![*refusal],
    };
    project.levels.apply(&mut findings);
    Ok(findings)
}
