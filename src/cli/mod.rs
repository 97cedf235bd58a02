//! The command line.

use std::process::ExitCode;

use crate::{Options, audit};

/// Runs the `rfaudit` command.
pub fn main() -> ExitCode {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let files = args.iter().filter(|a| std::path::Path::new(a).is_file());
    if args.first().is_some_and(|a| a == "extract") {
        for file in files {
            match audit::outline(file, &std::fs::read(file).unwrap_or_default(), &Options::default()) {
                Ok(outline) => println!("{outline}"),
                Err(cause) => println!("{cause}"),
            }
        }
    } else {
        let reports: Vec<_> = files.flat_map(|f| audit::audit_file(f, &Options::default())).collect();
        println!("{}", serde_json::json!({"reports": reports}));
    }
    ExitCode::SUCCESS
}
