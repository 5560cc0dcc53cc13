//! `endexec oracle-home`: a folder in which makefiles written for Oracle find what they look for.

use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::{Path, PathBuf};
use std::{fs, io};

use super::library::{ARCHIVE, Library, SYSTEM_LIBRARIES};
use super::terminal;
use crate::c::headers;
use crate::failure::Failure;
use crate::output::write_if_changed;

#[derive(clap::Args)]
pub struct Arguments {
    /// The folder to write: a new or empty one, or one that this command wrote before
    #[arg(value_name = "DIR")]
    folder: PathBuf,
}

const MARKER: &str = ".endexec-home";

const FILES: &[(&str, &str)] = &[
    ("precomp/admin/pcscfg.cfg", "# Options for every run of proc, one name=value a line.\n"),
    ("precomp/lib/env_precomp.mk", include_str!("../../share/env_precomp.mk")),
    ("precomp/demo/proc/demo_proc.mk", include_str!("../../share/demo_proc.mk")),
    ("lib/sysliblist", "@LIBS@\n"),
    ("lib/ldflags", "\n"),
    ("lib/pkgconfig/endexec.pc", include_str!("../../share/endexec.pc.in")),
    ("lib/cmake/Endexec/EndexecConfig.cmake", include_str!("../../share/EndexecConfig.cmake")),
];

/// Each link, with what it points to. The last four are where Instant Client keeps things.
const LINKS: &[(&str, &str)] = &[
    ("bin/proc", "endexec"),
    ("bin/sqlplus", "endexec"),
    ("lib/libclntsh.a", ARCHIVE),
    ("rdbms/public", "../include/endexec"),
    ("precomp/public", "../include/endexec"),
    ("sdk/include", "../include/endexec"),
    ("sdk/proc", "../bin/endexec"),
    ("libclntsh.so", "lib/libclntsh.so"),
    ("sqlplus", "bin/endexec"),
];

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let cannot = |error: io::Error| Failure::io("write", &arguments.folder, error);
    let home: PathBuf = std::path::absolute(&arguments.folder).map_err(cannot)?;
    fs::create_dir_all(&home).map_err(cannot)?;
    if !home.join(MARKER).is_file() && fs::read_dir(&home).map_err(cannot)?.next().is_some() {
        return Err(Failure::new(format!(
            "{} is not empty, and endexec did not make it; name a new folder",
            home.display()
        )));
    }
    write_if_changed(&home.join(MARKER), b"1\n")?;
    let scratch: tempfile::TempDir = tempfile::tempdir().map_err(cannot)?;
    copy(&Library::locate(Some(scratch.path()))?.archive, &home.join("lib").join(ARCHIVE))?;
    copy(&std::env::current_exe().map_err(cannot)?, &home.join("bin/endexec"))?;
    fs::set_permissions(home.join("bin/endexec"), fs::Permissions::from_mode(0o755)).map_err(cannot)?;
    headers::install(&home.join("include/endexec"))?;
    let libraries: String = SYSTEM_LIBRARIES.join(" ");
    // The configuration is the user's to edit.
    for (name, text) in FILES.iter().filter(|(name, _)| !name.ends_with(".cfg") || !home.join(name).exists()) {
        let text: String = text.replace("@VERSION@", env!("CARGO_PKG_VERSION")).replace("@LIBS@", &libraries);
        write_if_changed(&home.join(name), text.as_bytes())?;
    }
    // A linker script in the place of the shared library: the program gets the static one, and so runs anywhere.
    let archive: PathBuf = home.join("lib").join(ARCHIVE);
    let script: String =
        format!("EXTERN(endexec_execute sqlglm sqlald)\nINPUT(\"{}\" {libraries})\n", archive.display());
    write_if_changed(&home.join("lib/libclntsh.so"), script.as_bytes())?;
    for (name, target) in LINKS.iter().filter(|(name, _)| !home.join(name).is_symlink()) {
        let link: PathBuf = home.join(name);
        fs::create_dir_all(crate::output::folder_of(&link)).and_then(|()| symlink(target, &link)).map_err(cannot)?;
    }
    let quoted: String = home.to_string_lossy().replace('\'', r"'\''");
    terminal::print(format!("export ORACLE_HOME='{quoted}'\nexport PATH=\"$ORACLE_HOME/bin:$PATH\"\n"))
}

fn copy(from: &Path, to: &Path) -> Result<(), Failure> {
    write_if_changed(to, &fs::read(from).map_err(|error: io::Error| Failure::io("read", from, error))?)
}
