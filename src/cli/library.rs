//! Puts the runtime's headers and static library where a C compiler can reach them, and `endexec config`.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use super::terminal;
use crate::c::headers;
use crate::failure::Failure;

pub const ARCHIVE: &str = "libendexec.a";

/// What the runtime needs of the system.
pub const SYSTEM_LIBRARIES: &[&str] = if cfg!(target_os = "macos") {
    &["-framework", "Security", "-framework", "CoreFoundation", "-liconv"]
} else {
    &["-lpthread", "-ldl", "-lm"]
};

pub struct Library {
    pub include: PathBuf,
    pub archive: PathBuf,
}

#[derive(clap::Args)]
#[group(required = true, multiple = true)]
pub struct Arguments {
    /// Print the flags for compiling generated C
    #[arg(long)]
    cflags: bool,
    /// Print the flags for linking; they go after the object files
    #[arg(long)]
    libs: bool,
}

pub fn config(arguments: &Arguments) -> Result<(), Failure> {
    let library: Library = Library::locate(None)?;
    let mut words: Vec<OsString> = Vec::new();
    words.extend(arguments.cflags.then(|| format!("-I{}", library.include.display()).into()));
    words.extend(library.link_flags().into_iter().filter(|_| arguments.libs));
    let words: Vec<String> = words.iter().map(|word: &OsString| word.to_string_lossy().replace(' ', "\\ ")).collect();
    terminal::print(words.join(" ") + "\n")
}

impl Library {
    /// `fallback` is a folder to unpack into if the user has no cache.
    pub fn locate(fallback: Option<&Path>) -> Result<Library, Failure> {
        if let Some(installed) = source::installed() {
            return Ok(installed);
        }
        let unpack = |folder: &Path| -> Result<Library, Failure> {
            let library: Library = Library { include: folder.join("include"), archive: folder.join(ARCHIVE) };
            headers::install(&library.include)?;
            source::provide(&library.archive).map(|()| library)
        };
        source::cache()
            .and_then(|cache: PathBuf| unpack(&cache))
            .or_else(|failure: Failure| unpack(fallback.ok_or(failure)?))
    }

    pub fn link_flags(&self) -> Vec<OsString> {
        let unused: &str = if cfg!(target_os = "macos") { "-Wl,-dead_strip" } else { "-Wl,--gc-sections" };
        [self.archive.clone().into(), unused.into()]
            .into_iter()
            .chain(SYSTEM_LIBRARIES.iter().map(OsString::from))
            .collect()
    }
}

/// A release build carries the library within it.
#[cfg(embedded_library)]
mod source {
    use super::*;

    static BYTES: &[u8] = include_bytes!(env!("ENDEXEC_LIBRARY"));

    fn is_whole(archive: &Path) -> bool {
        std::fs::metadata(archive).is_ok_and(|found: std::fs::Metadata| found.len() == BYTES.len() as u64)
    }

    /// The files of the package that the command came in.
    pub fn installed() -> Option<Library> {
        let prefix: PathBuf = std::env::current_exe().ok()?.parent()?.parent()?.to_owned();
        let library: Library =
            Library { include: prefix.join("include/endexec"), archive: prefix.join("lib").join(ARCHIVE) };
        (library.include.is_dir() && is_whole(&library.archive)).then_some(library)
    }

    pub fn cache() -> Result<PathBuf, Failure> {
        let named: Option<PathBuf> =
            std::env::var_os("XDG_CACHE_HOME").map(PathBuf::from).filter(|path| path.is_absolute());
        let root: Option<PathBuf> = named.or_else(|| Some(std::env::home_dir()?.join(".cache")));
        let root: PathBuf = root.ok_or_else(|| Failure::new("there is no cache folder; set HOME or XDG_CACHE_HOME"))?;
        Ok(root.join(concat!("endexec/", env!("CARGO_PKG_VERSION"), "-", env!("ENDEXEC_LIBRARY_HASH"))))
    }

    pub fn provide(archive: &Path) -> Result<(), Failure> {
        if is_whole(archive) { Ok(()) } else { crate::output::write_atomically(archive, BYTES) }
    }
}

/// A debug build has rustc archive the runtime that lies in its own target folder.
#[cfg(not(embedded_library))]
mod source {
    use std::process::Command;
    use std::time::SystemTime;
    use std::{fs, io};

    use super::*;

    /// The folder that the command lies in, since a target folder may be moved. Else the one that it was built in.
    fn profile() -> PathBuf {
        let own: Option<PathBuf> = std::env::current_exe().ok().and_then(|command| Some(command.parent()?.to_owned()));
        own.filter(|folder: &PathBuf| folder.join("deps").is_dir())
            .unwrap_or_else(|| env!("ENDEXEC_PROFILE_DIR").into())
    }

    pub fn installed() -> Option<Library> {
        None
    }

    pub fn cache() -> Result<PathBuf, Failure> {
        Ok(profile().join("endexec-library"))
    }

    fn modified(path: &Path) -> Option<SystemTime> {
        fs::metadata(path).and_then(|found: fs::Metadata| found.modified()).ok()
    }

    pub fn provide(archive: &Path) -> Result<(), Failure> {
        let deps: PathBuf = profile().join("deps");
        let is_runtime = |path: &PathBuf| {
            path.extension().is_some_and(|found| found == "rlib")
                && path.to_string_lossy().contains("/libendexec_runtime-")
        };
        let built = fs::read_dir(&deps).into_iter().flatten().flatten().map(|entry: fs::DirEntry| entry.path());
        let runtime: PathBuf =
            (built.filter(is_runtime).max_by_key(|path: &PathBuf| modified(path))).ok_or_else(|| {
                Failure::new("this debug build of endexec has lost its target folder; use a release build")
            })?;
        let cannot = |error: io::Error| Failure::io("write", archive, error);
        let lock: fs::File = fs::File::create(archive.with_extension("lock")).map_err(cannot)?;
        lock.lock().map_err(cannot)?;
        if modified(archive) >= modified(&runtime) {
            return Ok(());
        }
        let (source, fresh): (PathBuf, PathBuf) = (archive.with_extension("rs"), archive.with_extension("new"));
        fs::write(&source, "extern crate endexec_runtime;\n").map_err(cannot)?;
        let mut rustc: Command = Command::new(env!("ENDEXEC_RUSTC"));
        rustc.args(["--crate-type=staticlib", "--extern", &format!("endexec_runtime={}", runtime.display())]);
        if !rustc.arg("-L").arg(&deps).arg(&source).arg("-o").arg(&fresh).status().map_err(cannot)?.success() {
            return Err(Failure::new("rustc could not archive the runtime"));
        }
        fs::rename(&fresh, archive).map_err(cannot)
    }
}
