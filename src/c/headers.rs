//! endexec's own headers. `include` is a link to the runtime's folder, so that this crate packages alone.

use std::path::Path;

use crate::failure::Failure;
use crate::output;

pub struct Header {
    pub name: &'static str,
    pub text: &'static str,
}

macro_rules! headers {
    ($($name:literal),+) => { &[$(Header { name: $name, text: include_str!(concat!("include/", $name)) }),+] };
}

pub static ALL: &[Header] = headers!("endexec.h", "sqlca.h", "oraca.h", "sqlda.h", "sqlcpr.h", "oratypes.h", "oci.h");

/// The header that generated code starts with.
pub static RUNTIME: &Header = &ALL[0];

pub static SQLCA: &Header = &ALL[1];

/// Stands for those of [`SYSTEM_NAMES`] while a file is scanned, and is never installed.
pub static SYSTEM: &Header = &Header { name: "system.h", text: include_str!("system.h") };

#[rustfmt::skip]
pub const SYSTEM_NAMES: &[&str] = &[
    "unistd.h", "getopt.h", "time.h", "ctime", "dirent.h", "pwd.h", "sys/time.h", "sys/timeb.h", "sys/stat.h", "sys/utsname.h",
    "limits.h", "climits",
];

/// The header that `name` means, whatever its folder and letter case, and with or without `.h`.
pub fn find(name: &str) -> Option<&'static Header> {
    let file: String = name.rsplit(['/', '\\']).next()?.to_ascii_lowercase();
    let stem: &str = match file.strip_suffix(".h").unwrap_or(&file) {
        "sqlapr" | "sqlkpr" => "sqlcpr",
        "sql2oci" => "oci",
        other => other,
    };
    ALL.iter().find(|header: &&Header| header.name.strip_suffix(".h") == Some(stem))
}

/// Writes them all into `folder`. Those that are there already keep their dates.
pub fn install(folder: &Path) -> Result<(), Failure> {
    ALL.iter()
        .try_for_each(|header: &Header| output::write_if_changed(&folder.join(header.name), header.text.as_bytes()))
}
