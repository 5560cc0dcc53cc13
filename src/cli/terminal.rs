//! What the commands write to standard output and standard error.

use std::io::{self, IsTerminal, Write};
use std::time::Duration;

use codespan_reporting::term::termcolor::{BufferedStandardStream, ColorChoice};
use indicatif::{ProgressBar, ProgressStyle};

use crate::failure::Failure;
use crate::finding::{Finding, human};

/// Shows findings with their source lines, on standard error.
pub fn report(findings: &[Finding]) {
    let is_wanted: bool =
        io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let mut out = BufferedStandardStream::stderr(if is_wanted { ColorChoice::Auto } else { ColorChoice::Never });
    // There is nowhere left to say that standard error is closed.
    let _ = human::write(&mut out, findings).and_then(|()| out.flush());
}

/// One line on standard error.
pub fn say(line: &str) {
    let _ = writeln!(io::stderr(), "{line}");
}

pub fn complain(severity: &str, message: &str) {
    say(&format!("endexec: {severity}: {message}"));
}

/// A reader that has seen enough, such as `head`, is no failure.
pub fn print(text: impl AsRef<[u8]>) -> Result<(), Failure> {
    match io::stdout().write_all(text.as_ref()).and_then(|()| io::stdout().flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::new(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

/// A bar that shows only at a terminal, and only once [`advance`] finds that the work is taking a while.
pub fn progress(total: u64) -> ProgressBar {
    let style: ProgressStyle =
        ProgressStyle::with_template("{wide_bar} {pos}/{len}").unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::with_draw_target(Some(total), indicatif::ProgressDrawTarget::hidden()).with_style(style)
}

pub fn advance(bar: &ProgressBar, steps: u64) {
    if bar.is_hidden() && bar.elapsed() > Duration::from_millis(500) && io::stderr().is_terminal() {
        bar.set_draw_target(indicatif::ProgressDrawTarget::stderr());
    }
    bar.inc(steps);
}

/// `1 file`, `2 files`
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
