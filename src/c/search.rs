//! Finds the files that a host file includes, and reads each only once in a run.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use crate::options::Options;
use crate::output;
use crate::source::{SourceFile, Unreadable};

#[derive(Default)]
pub struct Includes {
    read: Mutex<FxHashMap<PathBuf, Arc<SourceFile>>>,
    /// Files by their lower-case names, to fall back on when a whole tree is checked with no include path.
    nearby: FxHashMap<String, Vec<PathBuf>>,
}

const SYSTEM_FOLDERS: &[&str] =
    &["/usr/include", "/usr/lib/gcc", "/usr/lib/gcc-lib", "/usr/lib64/gcc", "/usr/lib/clang"];

#[rustfmt::skip]
const STANDARD: &[&str] = &[
    "assert", "conio", "crypt", "ctype", "curses", "dirent", "dlfcn", "errno", "fcntl", "float", "getopt", "glob", "grp",
    "iconv", "inttypes", "io", "iostream", "libgen", "limits", "locale", "malloc", "math", "memory", "ncurses", "netdb",
    "poll", "process", "pthread", "pwd", "regex", "sched", "search", "semaphore", "setjmp", "signal", "stdarg", "stdbool",
    "stddef", "stdint", "stdio", "stdlib", "string", "strings", "syslog", "termio", "termios", "time", "unistd", "utime",
    "values", "varargs", "wchar", "wctype", "windows",
];

/// Whether `#include <name>` surely means a header of C, C++ or the operating system.
pub fn is_standard(name: &str) -> bool {
    name.strip_suffix(".h").is_some_and(|stem: &str| STANDARD.contains(&stem))
        || ["sys/", "arpa/", "netinet/", "net/", "linux/"].iter().any(|folder: &&str| name.starts_with(folder))
}

fn lower_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().to_lowercase()
}

impl Includes {
    pub fn with_nearby(files: impl IntoIterator<Item = PathBuf>) -> Includes {
        let mut includes: Includes = Includes::default();
        files.into_iter().for_each(|path: PathBuf| includes.nearby.entry(lower_name(&path)).or_default().push(path));
        includes
    }

    /// Finds the first of `names` that exists, for the file `from`.
    pub fn find(&self, names: &[String], from: &Path, options: &Options) -> Option<PathBuf> {
        let is_system = |folder: &Path| SYSTEM_FOLDERS.iter().any(|system: &&str| folder.starts_with(system));
        let listed = options.sys_include.iter().chain(&options.include).map(PathBuf::as_path);
        let folders: Vec<&Path> = [from.parent().unwrap_or(from), Path::new("")]
            .into_iter()
            .chain(listed)
            .filter(|folder| !is_system(folder))
            .collect();
        let paths =
            || names.iter().flat_map(|name| folders.iter().map(move |folder| folder.join(name.replace('\\', "/"))));
        let exact: Option<PathBuf> = paths().find(|path: &PathBuf| path.is_file() && !is_system(path));
        exact.or_else(|| paths().find_map(|path: PathBuf| in_any_case(&path))).or_else(|| {
            let shared = |path: &&PathBuf| path.components().zip(from.components()).take_while(|(a, b)| a == b).count();
            let candidates: &Vec<PathBuf> =
                names.iter().find_map(|name| self.nearby.get(&lower_name(Path::new(name))))?;
            candidates.iter().rev().max_by_key(shared).cloned()
        })
    }

    pub fn read(&self, path: &Path) -> Result<Arc<SourceFile>, Unreadable> {
        let cache = || self.read.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(file) = cache().get(path) {
            return Ok(Arc::clone(file));
        }
        let file: Arc<SourceFile> = SourceFile::read(path)?;
        cache().insert(path.to_owned(), Arc::clone(&file));
        Ok(file)
    }
}

/// Programs from systems that ignore letter case name their files in any.
fn in_any_case(path: &Path) -> Option<PathBuf> {
    let name: &str = path.file_name()?.to_str()?;
    let spellings: [String; 2] = [name.to_lowercase(), name.to_uppercase()];
    spellings.iter().map(|name: &String| output::folder_of(path).join(name)).find(|path: &PathBuf| path.is_file())
}
