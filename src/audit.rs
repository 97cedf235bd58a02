//! The library's entry points: a file in, its reports out.

use std::path::Path;

use crate::examine::{self, Outline};
use crate::options::Options;
use crate::read::{ReadError, for_each_file, limits};
use crate::report::{Report, Status};
use crate::{extract, read};

/// Audits the file at `path`: one report, or one for each member of a zip archive.
pub fn audit_file(path: impl AsRef<Path>, options: &Options) -> Vec<Report> {
    let name = path.as_ref().to_string_lossy();
    let load = || {
        limits::FILE_SIZE.check(std::fs::metadata(&path)?.len()).map_err(std::io::Error::other)?;
        std::fs::read(&path)
    };
    match load() {
        Ok(bytes) => audit_bytes(&name, &bytes, options),
        Err(cause) => vec![Report::unreadable(&name, cause)],
    }
}

/// Audits a file that is already in memory. `name` becomes the report's path.
pub fn audit_bytes(name: &str, bytes: &[u8], options: &Options) -> Vec<Report> {
    let mut reports = Vec::new();
    for_each_file(name, bytes, &mut |name, file| {
        reports.push(
            file.and_then(|bytes| report(name, bytes, options)).unwrap_or_else(|cause| Report::unreadable(name, cause)),
        );
    });
    if reports.is_empty() {
        reports.push(Report::new(name, Status::Skipped));
    }
    reports
}

fn report(name: &str, bytes: &[u8], options: &Options) -> Result<Report, ReadError> {
    let document = read::read(name, bytes, options, extract::bears_on_exposure)?;
    let first = examine::report(name, &document);
    // What seemed a table of limits may hold the very figures that are missing.
    if document.has_reprint && !first.complete {
        return report(name, bytes, &Options { reads_reprints: true, ..options.clone() });
    }
    Ok(first)
}

/// What `rfaudit extract` shows for a file, or why it cannot be read.
pub(crate) fn outline(name: &str, bytes: &[u8], options: &Options) -> Result<Outline, String> {
    let document = read::read(name, bytes, options, |_| true).map_err(|cause| cause.to_string())?;
    Ok(examine::outline(&document))
}
