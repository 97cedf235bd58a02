//! The command line: arguments, file discovery, worker processes, progress and exit status.

mod args;
mod batch;
mod calc;
mod check;
mod config;
mod destination;
mod discover;
mod explain;
mod extract;
mod policy;
mod worker;

use std::io::{self, Write};
use std::process::ExitCode;

use args::{Cli, Command};
use clap::{CommandFactory, FromArgMatches};
pub use worker::CappedAllocator;

use crate::output::text::inert;

/// How a run ends.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Exit {
    Pass = 0,
    /// An exhibit fails or is unverified, or there was none.
    Fail = 1,
    /// Wrong usage, or a file that could not be read or written.
    Trouble = 2,
}

/// Why a command could not be carried out, in words for the user.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct Failure(String);

impl Failure {
    fn at(path: &std::path::Path, cause: impl std::fmt::Display) -> Self {
        Self(format!("{}: {cause}", inert(&path.to_string_lossy())))
    }
}

/// Runs the `rfaudit` command.
pub fn main() -> ExitCode {
    worker::silence_panics();
    if worker::is_requested() {
        return worker::serve();
    }
    // The shells of Windows leave `*.pdf` to the program.
    let matches = Cli::command().get_matches_from(wild::args_os());
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let outcome = match cli.command {
        Command::Check(args) => check::run(&args, args.levels.in_order(&matches)),
        Command::Extract(args) => extract::run(&args),
        Command::Explain { rule } => explain::run(rule),
        Command::Calc(args) => calc::run(&args),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "rfaudit", &mut script);
            print(&String::from_utf8_lossy(&script))
        }
    };
    let exit = outcome.unwrap_or_else(|failure| {
        tell("error", &failure.0);
        Exit::Trouble
    });
    ExitCode::from(exit as u8)
}

/// Writes a command's whole answer to standard output. A closed pipe is no failure.
fn print(text: &str) -> Result<Exit, Failure> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => Err(Failure(format!("standard output: {cause}"))),
        _ => Ok(Exit::Pass),
    }
}

/// Writes a diagnostic to standard error.
fn tell(level: &str, message: &str) {
    // With standard error closed there is nobody left to tell.
    let _ = writeln!(io::stderr(), "{level}: {}", inert_lines(message).trim_end());
}

/// Text of several lines, each made safe for a terminal.
fn inert_lines(text: &str) -> String {
    text.lines().map(|line| crate::output::text::inert_line(line) + "\n").collect()
}
