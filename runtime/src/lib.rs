//! The runtime.

#[doc(hidden)]
pub mod db;
