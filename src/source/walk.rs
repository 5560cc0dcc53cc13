//! Tells the kinds of source file apart, and finds them in folders.

use std::cmp::Ordering;
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use super::{SourceFile, Unreadable};
use crate::exec;
use crate::failure::Failure;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    C,
    Rust,
    /// SQL*Plus scripts and stored code.
    Script,
}

const SCRIPTS: &[&str] = &[
    "sql", "ddl", "pks", "pkb", "pkh", "pkg", "pck", "pls", "plb", "plsql", "prc", "fnc", "trg", "spc", "bdy", "tps",
    "tpb", "typ", "vw", "tab", "seq", "syn",
];
const EMBEDDED_C: &[&str] = &["pc", "pcc", "pcpp", "ppc"];

pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

impl Language {
    pub fn of(path: &Path) -> Language {
        match extension(path).as_str() {
            "prs" | "rs" => Language::Rust,
            other if SCRIPTS.contains(&other) => Language::Script,
            _ => Language::C,
        }
    }
}

pub fn is_script(path: &Path) -> bool {
    Language::of(path) == Language::Script
}

/// Whether the name marks a file that must be precompiled.
pub fn is_host(path: &Path) -> bool {
    let extension: String = extension(path);
    extension == "prs" || EMBEDDED_C.contains(&extension.as_str())
}

pub fn is_cpp(path: &Path) -> bool {
    ["cpp", "cc", "cxx", "c++", "pcpp"].contains(&extension(path).as_str())
}

/// Whether the words `EXEC SQL` occur in the file, if only in a comment.
pub fn has_statements(path: &Path) -> Result<bool, Failure> {
    let file = match SourceFile::read(path) {
        Err(Unreadable::TooLarge) => return Ok(false),
        other => other.map_err(|cause: Unreadable| Failure::io("read", path, cause))?,
    };
    Ok(memchr::memchr2_iter(b'E', b'e', file.bytes()).any(|at: usize| exec::introducer_end(file.bytes(), at).is_some()))
}

/// `root` if it is a file, or else the wanted files below it in natural order. Hidden folders and caches are left out.
pub fn files(root: &Path, wanted: impl Fn(&Path) -> bool) -> Result<Vec<PathBuf>, Failure> {
    if !std::fs::metadata(root).map_err(|error: std::io::Error| Failure::io("read", root, error))?.is_dir() {
        return Ok(vec![root.to_owned()]);
    }
    let is_skipped = |entry: &DirEntry| {
        entry.depth() > 0
            && (entry.file_name().as_encoded_bytes().starts_with(b".")
                || entry.file_type().is_dir() && entry.path().join("CACHEDIR.TAG").exists())
    };
    let by_name =
        |a: &DirEntry, b: &DirEntry| natural(a.file_name().as_encoded_bytes(), b.file_name().as_encoded_bytes());
    let mut found: Vec<PathBuf> = Vec::new();
    for entry in WalkDir::new(root).sort_by(by_name).into_iter().filter_entry(|entry: &DirEntry| !is_skipped(entry)) {
        let entry: DirEntry = entry.map_err(|error: walkdir::Error| Failure::io("read", root, error))?;
        if wanted(entry.path()) && entry.path().is_file() {
            found.push(entry.path().strip_prefix(".").unwrap_or(entry.path()).to_owned());
        }
    }
    Ok(found)
}

/// Orders names as people do: `V2__x` before `V10__x`, whatever the letter case.
fn natural(a: &[u8], b: &[u8]) -> Ordering {
    fn key(name: &[u8]) -> impl Iterator<Item = (usize, Vec<u8>)> {
        name.chunk_by(|a: &u8, b: &u8| a.is_ascii_digit() && b.is_ascii_digit()).map(|chunk: &[u8]| {
            if chunk[0].is_ascii_digit() {
                let digits: &[u8] = &chunk[chunk.iter().take_while(|digit: &&u8| **digit == b'0').count()..];
                (digits.len() + 1, digits.to_vec())
            } else {
                // Punctuation sorts before numbers and letters after them, so `V1_` precedes `V1a`.
                (if chunk[0].is_ascii_alphabetic() { usize::MAX } else { 0 }, chunk.to_ascii_lowercase())
            }
        })
    }
    // A separator ends a version, so `V1__x` comes before `V1.1__x`.
    let plain =
        |name: &[u8]| name.iter().map(|byte: &u8| if *byte == b'_' { b' ' } else { *byte }).collect::<Vec<u8>>();
    key(&plain(a)).cmp(key(&plain(b))).then_with(|| a.cmp(b))
}

#[cfg(test)]
mod tests {
    #[test]
    fn migrations_sort_by_version() {
        let sorted = ["V1__init.sql", "V1.1__more.sql", "v2__keys.sql", "V010__late.sql"];
        let mut names = sorted;
        names.reverse();
        names.sort_by(|a, b| super::natural(a.as_bytes(), b.as_bytes()));
        assert_eq!(names, sorted);
    }
}
