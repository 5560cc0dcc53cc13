//! Runs the SQL and PL/SQL of programs that `endexec` has precompiled, on an embedded database or on PostgreSQL.
//!
//! A Rust program opens a [`Session`] and hands it to its `EXEC SQL` statements. A C program links this crate as a
//! static library, or through Cargo if a build script precompiles it.
//!
//! ```
//! use endexec_runtime::Session;
//!
//! let mut db = Session::open(":memory:")?;
//! db.run_script("CREATE TABLE staff (id NUMBER(6) PRIMARY KEY, pay NUMBER(8,2));")?;
//! # Ok::<(), endexec_runtime::Error>(())
//! ```

mod c;
mod client;
#[doc(hidden)]
pub mod db;
#[doc(hidden)]
pub mod engine;
mod session;
mod sql;

pub use jiff;
pub use rust_decimal::Decimal;
#[doc(hidden)]
pub use session::generated;
pub use session::{Cursor, Error, Session};
