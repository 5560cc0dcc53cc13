//! The precompiler and its commands, used as a user would.

#[path = "../support/cluster.rs"]
pub mod cluster;
#[path = "../support/sandbox.rs"]
pub mod sandbox;

mod check;
mod compatibility;
mod encodings;
mod limits;
mod manual;
mod migration;
mod precompile;

const SCHEMA: &str = "CREATE TABLE staff (id NUMBER(4) PRIMARY KEY, name VARCHAR2(10) NOT NULL, bonus NUMBER(4));\n";

/// A C program whose `main` connects and then does `body`.
fn program(body: &str) -> String {
    format!(
        "#include <stdio.h>\nEXEC SQL INCLUDE sqlca;\nint main(int argc, char **argv)\n{{\n    \
         int n = argc; char *login = argv[0];\n    EXEC SQL CONNECT :login;\n    {body}\n    return n - argc;\n}}\n"
    )
}
