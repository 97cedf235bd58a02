//! The `rfaudit` command.

#[global_allocator]
static ALLOCATOR: rfaudit::cli::CappedAllocator = rfaudit::cli::CappedAllocator;

fn main() -> std::process::ExitCode {
    rfaudit::cli::main()
}
