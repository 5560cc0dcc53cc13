//! SQL and PL/SQL as Oracle defines them: values, built-ins, syntax, the catalog, and name and type checking.
//!
//! This crate does no I/O and knows no host language or database driver. It serves `endexec` and
//! `endexec-runtime` of the same version, and has no stable interface of its own.

#![doc(hidden)]

pub mod builtins;
pub mod catalog;
pub mod check;
pub mod context;
pub mod diagnostic;
pub mod error;
pub mod format;
pub mod supplied;
pub mod syntax;
pub mod tree;
pub mod types;
pub mod value;

/// The name of a table, column, variable or the like: upper case unless it was quoted.
pub type Name = ecow::EcoString;

/// Runs `work` on a new stack segment if little is left of the current one. Recursion over user input calls this.
#[inline]
pub fn with_stack<R>(work: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(160 * 1024, 2 * 1024 * 1024, work)
}
