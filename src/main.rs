//! The `endexec` command.

fn main() -> std::process::ExitCode {
    endexec::cli::main()
}
