//! Why the tool could not do its job. Faults in the input are findings instead.

use std::fmt;
use std::path::Path;

#[derive(Debug)]
pub struct Failure(String);

impl Failure {
    pub fn new(message: impl Into<String>) -> Failure {
        Failure(message.into())
    }

    /// `action` is a verb, as in "cannot read".
    pub fn io(action: &str, path: &Path, cause: impl fmt::Display) -> Failure {
        Failure(format!("cannot {action} {}: {cause}", path.display()))
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Failure {}
