fn main() -> std::process::ExitCode {
    rfaudit::cli::main()
}
