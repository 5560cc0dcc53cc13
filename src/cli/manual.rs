//! Manual pages and shell completions, made from the definitions of the commands.

use std::path::Path;

use clap::CommandFactory;

use super::{Arguments, terminal};
use crate::failure::Failure;
use crate::output;

pub fn pages(folder: &Path) -> Result<(), Failure> {
    let mut root: clap::Command = Arguments::command().disable_help_subcommand(true);
    root.build();
    for command in root.get_subcommands().filter(|command| !command.is_hide_set()).chain([&root]) {
        let page: clap_mangen::Man = clap_mangen::Man::new(command.clone()).source("endexec");
        let (path, mut text) = (folder.join(page.get_filename()), Vec::<u8>::new());
        page.render(&mut text).map_err(|error: std::io::Error| Failure::io("write", &path, error))?;
        output::write_if_changed(&path, &text)?;
    }
    Ok(())
}

pub fn completions(shell: clap_complete::Shell) -> Result<(), Failure> {
    let mut script: Vec<u8> = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "endexec", &mut script);
    terminal::print(script)
}
