//! `endexec load`.

use std::path::PathBuf;

use encoding_rs::Encoding;
use endexec_lang::context::Charset;
use endexec_lang::format::date::DateMask;
use endexec_runtime::engine::{Engine, Login};

use super::{Verdict, terminal};
use crate::failure::Failure;
use crate::load::{self, Dialect, Stop};
use crate::sqlplus::parse_logon;

#[derive(clap::Args)]
pub struct Arguments {
    /// A table that exists already
    table: String,
    /// A CSV file whose first line names the columns; `-` is standard input
    file: PathBuf,
    /// A database file or a postgres:// URL, in place of ENDEXEC_DB
    #[arg(long, value_name = "DB")]
    db: Option<String>,
    /// Connect as this user
    #[arg(long, value_name = "USER[/PASSWORD][@ALIAS]")]
    user: Option<String>,
    /// The mask of the file's dates, such as DD/MM/YYYY
    #[arg(long, value_name = "MASK", value_parser = mask)]
    date_format: Option<String>,
    /// The mask of its timestamps, if that differs
    #[arg(long, value_name = "MASK", value_parser = mask)]
    timestamp_format: Option<String>,
    /// Numbers are written as 1234,5
    #[arg(long)]
    decimal_comma: bool,
    /// What stands between fields; by default the header shows it
    #[arg(long, value_name = "CHAR", value_parser = delimiter)]
    delimiter: Option<u8>,
    /// The file's encoding, such as windows-1250 or KO16MSWIN949; by default its bytes show it
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    encoding: Option<&'static Encoding>,
    /// The file has no header, and holds every column in the table's order
    #[arg(long)]
    no_header: bool,
}

fn mask(text: &str) -> Result<String, String> {
    DateMask::get(text).map(|_| text.to_owned()).map_err(|error| error.to_string())
}

fn delimiter(text: &str) -> Result<u8, &'static str> {
    match text.as_bytes() {
        b"\\t" | b"tab" => Ok(b'\t'),
        [byte] => Ok(*byte),
        _ => Err("it must be one ASCII character, or `tab`"),
    }
}

fn encoding(name: &str) -> Result<&'static Encoding, &'static str> {
    let by_oracle_name = || Some(Charset::from_name(name)?.encoding().unwrap_or(encoding_rs::WINDOWS_1252));
    Encoding::for_label_no_replacement(name.as_bytes()).or_else(by_oracle_name).ok_or("no encoding has this name")
}

pub fn run(arguments: Arguments) -> Result<Verdict, Failure> {
    let Arguments { table, file, date_format, timestamp_format, decimal_comma, delimiter, encoding, .. } = arguments;
    let has_header: bool = !arguments.no_header;
    let dialect: Dialect = Dialect { date_format, timestamp_format, decimal_comma, delimiter, encoding, has_header };
    let input: load::Input = load::Input::open(&file, encoding)?;
    let login: Login = parse_logon(arguments.user.as_deref().unwrap_or_default());
    let opened = login.target(arguments.db.as_deref()).and_then(|target: String| Engine::open(&target, &login));
    let mut engine: Engine = opened.map_err(|error| Failure::new(error.to_string()))?;
    match load::run(&mut engine, &table, input, &dialect) {
        Ok(rows) => terminal::print(format!("{} loaded into {table}.\n", terminal::count(rows, "row")))?,
        Err(Stop::Failure(failure)) => return Err(failure),
        Err(Stop::Faulty(line, cause)) => {
            let line: String = line.map(|line: u64| format!(":{line}")).unwrap_or_default();
            terminal::say(&format!("{}{line}: {cause}\nNothing was loaded.", file.display()));
            return Ok(Verdict::Faulty);
        }
    }
    Ok(Verdict::Clean)
}
