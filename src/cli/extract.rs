//! `rfaudit extract`: what was read from a file.

use super::args::{Extract, Listing};
use super::config::Config;
use super::worker::Workers;
use super::{Exit, Failure, discover, inert_lines, print};
use crate::output::json;

pub(super) fn run(args: &Extract) -> Result<Exit, Failure> {
    let workers = Workers::new(Config::load(&args.reading)?.options(&args.reading), &args.reading, 1);
    let as_json = args.format == Listing::Json;
    let listing = discover::load(&args.file)
        .and_then(|bytes| workers.outline(&args.file.to_string_lossy(), &bytes, as_json))
        .map_err(|cause| Failure::at(&args.file, cause))?;
    print(&if as_json { json::inert(&listing) + "\n" } else { inert_lines(&listing) })
}
