//! The names by which generated code speaks to the runtime. They are the same in C and in Rust.

use super::{Operation, Role, Statement};
use crate::options::Behaviour;

impl Operation {
    pub fn name(self) -> &'static str {
        match self {
            Operation::Sql(_) => "RUN",
            Operation::Connect => "CONNECT",
            Operation::Commit { .. } => "COMMIT",
            Operation::Rollback { .. } => "ROLLBACK",
            Operation::Open { .. } => "OPEN",
            Operation::Fetch => "FETCH",
            Operation::Close => "CLOSE",
            Operation::Prepare => "PREPARE",
            Operation::Execute => "EXECUTE",
            Operation::ExecuteImmediate => "EXECUTE_IMMEDIATE",
            Operation::DescribeBinds => "DESCRIBE_BINDS",
            Operation::DescribeColumns => "DESCRIBE_COLUMNS",
            Operation::AllocateCursor => "ALLOCATE_CURSOR",
            Operation::FreeCursor => "FREE_CURSOR",
            Operation::AllocateContext => "ALLOCATE_CONTEXT",
            Operation::FreeContext => "FREE_CONTEXT",
            Operation::DeclareTable => "DECLARE_TABLE",
            Operation::DeclareCursor => "DECLARE_CURSOR",
            Operation::Refused(what) => what,
        }
    }
}

impl Role {
    pub fn name(self) -> &'static str {
        match self {
            Role::Bind => "BIND",
            Role::Into => "INTO",
            Role::BindDescriptor => "BIND_DESCRIPTOR",
            Role::IntoDescriptor => "INTO_DESCRIPTOR",
            Role::Context => "CONTEXT",
            Role::Database => "AT",
            Role::Count => "FOR",
            Role::Text => "TEXT",
            Role::User => "USER",
            Role::Password => "PASSWORD",
            Role::Alias => "ALIAS",
            Role::Cursor => "CURSOR",
            Role::Absolute => "ABSOLUTE",
            Role::Relative => "RELATIVE",
        }
    }
}

impl Statement {
    pub fn flags(&self) -> impl Iterator<Item = &'static str> {
        let Behaviour { ansi, unsafe_null, first_rows, close_on_commit, char_is_varchar, auto_connect } =
            self.behaviour;
        let flags = [
            (ansi, "ANSI"),
            (unsafe_null, "UNSAFE_NULL"),
            (first_rows, "FIRST_ROWS"),
            (close_on_commit, "CLOSE_ON_COMMIT"),
            (char_is_varchar, "V6"),
            (auto_connect, "AUTO_CONNECT"),
            (
                matches!(self.operation, Operation::Commit { release: true } | Operation::Rollback { release: true }),
                "RELEASE",
            ),
            (matches!(self.operation, Operation::Open { scroll: true, .. }), "SCROLL"),
            (matches!(self.operation, Operation::Open { hold: true, .. }), "HOLD"),
        ];
        flags.into_iter().filter_map(|(is_set, name)| is_set.then_some(name))
    }
}
