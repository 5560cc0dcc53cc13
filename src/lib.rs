//! The precompiler.
