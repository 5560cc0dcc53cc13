//! A precompiler for C and Rust programs with embedded SQL and PL/SQL.
//!
//! This library is for build scripts: see [`Build`]. Depend on it with `default-features = false`, which leaves
//! out the command and the database drivers. The generated code runs on the `endexec-runtime` crate.

#![warn(missing_docs)]
// Without the command, the parts of the precompiler that only it uses are idle.
#![cfg_attr(not(feature = "cli"), expect(dead_code, unused_imports))]

mod build_script;
mod c;
mod check;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod exec;
mod failure;
mod finding;
mod host;
mod limits;
#[cfg(feature = "cli")]
mod load;
mod options;
mod output;
mod program;
mod project;
mod rust;
mod source;
#[cfg(feature = "cli")]
mod sqlplus;

pub use build_script::{Build, Error, Output};
