//! Writes files so that a reader never sees half of one.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::failure::Failure;

/// Replaces `path` with `contents` in one step, or leaves it as it was.
pub fn write_atomically(path: &Path, contents: &[u8]) -> Result<(), Failure> {
    stream_atomically(path, |sink: &mut dyn Write| sink.write_all(contents))
}

/// The same for contents that come in pieces.
pub fn stream_atomically(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    replace(path, write).map_err(|error: io::Error| Failure::io("write", path, error))
}

/// As [`write_atomically`], but makes the folder, and keeps the date of a file that is right already.
pub fn write_if_changed(path: &Path, contents: &[u8]) -> Result<(), Failure> {
    if fs::read(path).is_ok_and(|existing: Vec<u8>| existing == contents) {
        return Ok(());
    }
    fs::create_dir_all(folder_of(path)).map_err(|error: io::Error| Failure::io("create", folder_of(path), error))?;
    write_atomically(path, contents)
}

fn replace(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    // Renaming over a device such as /dev/stdout would destroy it.
    if fs::metadata(path).is_ok_and(|existing: fs::Metadata| !existing.is_file()) {
        return write(&mut fs::File::create(path)?);
    }
    let target: PathBuf = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let mut file: tempfile::NamedTempFile = builder.prefix(".endexec").tempfile_in(folder_of(&target))?;
    write(&mut file)?;
    file.persist(&target).map(drop).map_err(|error: tempfile::PersistError| error.error)
}

/// The folder that holds `path`, which is `.` for a bare name.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder: &&Path| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Refuses an output that is one of the inputs under any name.
pub fn protect_inputs<P: AsRef<Path>>(output: &Path, inputs: impl IntoIterator<Item = P>) -> Result<(), Failure> {
    let Ok(target) = fs::canonicalize(output) else { return Ok(()) };
    match inputs.into_iter().find(|input: &P| fs::canonicalize(input).is_ok_and(|input: PathBuf| input == target)) {
        Some(input) => Err(Failure::new(format!(
            "the output {} would overwrite the input {}; name another output",
            output.display(),
            input.as_ref().display()
        ))),
        None => Ok(()),
    }
}
