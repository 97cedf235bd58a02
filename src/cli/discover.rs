//! From the paths on the command line to the files to audit, in a stable order.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use super::config::Config;
use super::{Failure, tell};
use crate::read::is_report_name;
use crate::read::limits::FILE_SIZE;

/// The path that stands for standard input or output.
pub(super) fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// One file to audit.
#[derive(Debug)]
pub(super) struct Input {
    pub(super) path: Box<Path>,
    /// Found in a folder, rather than asked for by name.
    pub(super) found: bool,
}

/// The bytes of a file or of standard input.
pub(super) fn load(path: &Path) -> Result<Vec<u8>, String> {
    let read = || {
        let (source, size): (Box<dyn Read>, _) = if is_dash(path) {
            (Box::new(io::stdin()), 0)
        } else {
            let file = File::open(path)?;
            let size = file.metadata()?.len();
            (Box::new(file), size)
        };
        FILE_SIZE.check(size).map_err(io::Error::other)?;
        // A pipe has no size, and may have no end.
        let mut bytes = Vec::with_capacity(size as usize);
        source.take(FILE_SIZE.most as u64 + 1).read_to_end(&mut bytes)?;
        FILE_SIZE.check(bytes.len()).map_err(io::Error::other)?;
        Ok(bytes)
    };
    read().map_err(|cause: io::Error| cause.to_string())
}

/// Files are taken as they are; folders are searched for what may be a report.
pub(super) fn inputs(paths: impl Iterator<Item = PathBuf>, config: &Config) -> Vec<Input> {
    let mut inputs = Vec::new();
    for path in paths {
        if !is_dash(&path) && config.excludes(&path) {
            tell("note", &Failure::at(&path, "excluded by the configuration").0);
        } else if !is_dash(&path) && path.is_dir() {
            search(&path, config, &mut inputs);
        } else {
            inputs.push(Input { path: path.into(), found: false });
        }
    }
    inputs
}

fn search(folder: &Path, config: &Config, inputs: &mut Vec<Input>) {
    let first = inputs.len();
    let enters = |entry: &DirEntry| entry.depth() == 0 || !(is_litter(entry.path()) || config.excludes(entry.path()));
    for entry in WalkDir::new(folder).follow_links(true).into_iter().filter_entry(enters) {
        let path = match &entry {
            Ok(entry) if entry.file_type().is_file() && may_be_report(entry.path()) => entry.path(),
            // What lies behind a link to an enclosing folder is being searched already.
            Err(error) if error.loop_ancestor().is_none() => {
                // Loading it will fail in the same way, and so report the cause in its turn.
                let path = error.path().unwrap_or(folder);
                if is_litter(path) || config.excludes(path) || !(path.is_dir() || may_be_report(path)) {
                    continue;
                }
                path
            }
            _ => continue,
        };
        inputs.push(Input { path: path.into(), found: true });
    }
    inputs[first..].sort_unstable_by(|a, b| a.path.cmp(&b.path));
}

/// Hidden files and folders, Office's lock files, and what macOS leaves in archives.
fn is_litter(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().as_encoded_bytes();
    name.starts_with(b".") || name.starts_with(b"~$") || name == b"__MACOSX"
}

/// By its name, or for a download that lost its extension by its first bytes.
fn may_be_report(path: &Path) -> bool {
    let mut magic = [0; 5];
    is_report_name(path)
        || File::open(path).and_then(|mut file| file.read_exact(&mut magic)).is_ok() && &magic == b"%PDF-"
}

/// The paths in a `--files-from` list.
pub(super) fn listed(list: &Path) -> Result<Vec<PathBuf>, Failure> {
    let mut bytes = load(list).map_err(|cause| Failure::at(list, cause))?;
    if let Some((encoding, _)) = encoding_rs::Encoding::for_bom(&bytes) {
        bytes = encoding.decode(&bytes).0.into_owned().into_bytes();
    }
    let separator = if bytes.contains(&0) { 0 } else { b'\n' };
    let names = bytes.split(|&byte| byte == separator).map(|name| name.strip_suffix(b"\r").unwrap_or(name));
    Ok(names.filter(|name| !name.is_empty()).map(path_from).collect())
}

#[cfg(unix)]
fn path_from(bytes: &[u8]) -> PathBuf {
    <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into()
}

#[cfg(not(unix))]
fn path_from(bytes: &[u8]) -> PathBuf {
    String::from_utf8_lossy(bytes).into_owned().into()
}
