//! The runtime.

#[doc(hidden)]
pub mod db;
#[doc(hidden)]
pub mod engine;
mod sql;
