//! The `endexec` command.

/// Scanning and checking are mostly small allocations, which this allocator makes far more cheaply than the system's.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    endexec::cli::main()
}
