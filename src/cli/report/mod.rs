//! `endexec report`: how much of a code base runs on endexec.

mod html;
mod survey;
mod text;

use super::inputs::Inputs;
use super::terminal;
use crate::failure::Failure;
use survey::Survey;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    /// Check against this database: a file or a postgres:// URL
    #[arg(long, value_name = "DB")]
    db: Option<String>,
    /// The form of the report, which goes to standard output
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// Plain tables
    Text,
    /// One JSON document
    Json,
    /// One page that needs no other file
    Html,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let (project, paths) = arguments.inputs.resolve(None)?;
    let survey: Survey = Survey::take(project, paths, arguments.db.as_deref())?;
    terminal::print(match arguments.format {
        Format::Text => text::render(&survey),
        Format::Json => format!("{:#}\n", serde_json::json!(survey)),
        Format::Html => html::render(&survey),
    })
}
