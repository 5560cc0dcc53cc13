//! Bounds on input, far above what real programs need. They keep time and memory in check on faulty input.

/// The size of one source file.
pub const FILE_BYTES: u64 = 64 << 20;

/// The size of a host file together with everything that it includes, each file counted every time it is read.
pub const UNIT_BYTES: usize = 256 << 20;

/// Files included by one host file, each counted every time it is read.
pub const INCLUDES: usize = 50_000;

/// Files that include one another.
pub const INCLUDE_DEPTH: usize = 100;

/// Tokens that one use of a macro expands to.
pub const MACRO_TOKENS: usize = 1_000_000;

/// Tokens that all the macros of a host file expand to.
pub const UNIT_MACRO_TOKENS: usize = 30_000_000;

/// Braces of the host language within one another.
pub const BRACES: usize = 1000;

/// Errors in the embedded statements of one host file, not counting those in their SQL.
pub const ERRORS: usize = 1000;

/// Nesting of C declarators, constant expressions and inactive conditional branches.
pub const C_NESTING: usize = 128;

/// One statement of a script, or one row of a CSV file. The files themselves may be of any size.
pub const STATEMENT_BYTES: usize = 16 << 20;

/// Scripts that start one another.
pub const SCRIPT_DEPTH: usize = 20;
