//! Zip archives, read in memory: packs of reports, and the parts of Word files and workbooks.

use std::io::{Cursor, Read};
use std::path::Path;

use zip::ZipArchive;
use zip::result::ZipError;

use super::{ReadError, encoding, format, limits};

pub(super) struct Archive<'a>(ZipArchive<Cursor<&'a [u8]>>);

fn failure(cause: ZipError) -> ReadError {
    match cause {
        ZipError::UnsupportedArchive(ZipError::PASSWORD_REQUIRED) | ZipError::InvalidPassword => {
            ReadError::Locked("unpack the archive with its password")
        }
        _ => ReadError::Damaged("zip archive", cause.to_string()),
    }
}

impl<'a> Archive<'a> {
    pub(super) fn open(bytes: &'a [u8]) -> Result<Self, ReadError> {
        let archive = ZipArchive::new(Cursor::new(bytes)).map_err(failure)?;
        limits::MEMBERS.check(archive.len())?;
        Ok(Self(archive))
    }

    /// The size of all members together, as the archive states it.
    pub(super) fn unpacked_size(&self) -> u64 {
        let sizes = (0..self.0.len()).filter_map(|index| Some(self.0.by_index_data(index).ok()?.size()));
        sizes.fold(0, u64::saturating_add)
    }

    /// Each member's name and index, by name. Windows writes names in its local code page.
    pub(super) fn members(&self) -> Vec<(String, usize)> {
        let raw: Vec<&[u8]> = self.0.file_names_raw().collect();
        let code_page = encoding::guess(&raw.join(&b' '));
        let name = |raw: &&[u8]| code_page.decode_without_bom_handling(raw).0.replace('\\', "/");
        let mut members: Vec<(String, usize)> = raw.iter().map(name).zip(0..).collect();
        members.sort();
        members
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.0.index_for_name(name).is_some()
    }

    pub(super) fn part(&mut self, name: &str) -> Option<Result<Vec<u8>, ReadError>> {
        Some(self.unpack(self.0.index_for_name(name)?))
    }

    pub(super) fn unpack(&mut self, index: usize) -> Result<Vec<u8>, ReadError> {
        let member = self.0.by_index(index).map_err(failure)?;
        limits::FILE_SIZE.check(member.size())?;
        // The stated size may be untrue.
        let mut bytes = Vec::new();
        member
            .take(limits::FILE_SIZE.most as u64 + 1)
            .read_to_end(&mut bytes)
            .map_err(|cause| failure(cause.into()))?;
        limits::FILE_SIZE.check(bytes.len())?;
        Ok(bytes)
    }
}

/// Takes a file's name and its bytes, or why they could not be unpacked.
type Visit<'a> = dyn FnMut(&str, Result<&[u8], ReadError>) + 'a;

/// Visits the file itself, or if it is an archive each report in it, as `pack.zip!path`.
pub(crate) fn for_each_file(name: &str, bytes: &[u8], visit: &mut Visit) {
    descend(name, bytes, 0, &mut 0, visit);
}

/// `unpacked` counts the bytes of all members so far, at any depth.
fn descend(name: &str, bytes: &[u8], depth: usize, unpacked: &mut usize, visit: &mut Visit) {
    if !format::is_archive(name, bytes) {
        return visit(name, Ok(bytes));
    }
    let mut members = || {
        limits::ARCHIVE_DEPTH.check(depth + 1)?;
        let mut archive = Archive::open(bytes)?;
        limits::UNPACKED_SIZE.check(archive.unpacked_size().saturating_add(*unpacked as u64))?;
        let mut members = archive.members();
        members.retain(|(path, _)| format::is_report_name(Path::new(path)) && !path.ends_with('/'));
        for (path, index) in members {
            let path = format!("{name}!{path}");
            match archive.unpack(index) {
                Ok(member) => {
                    *unpacked += member.len();
                    limits::UNPACKED_SIZE.check(*unpacked)?;
                    descend(&path, &member, depth + 1, unpacked, visit);
                }
                Err(cause) => visit(&path, Err(cause)),
            }
        }
        Ok(())
    };
    if let Err(cause) = members() {
        visit(name, Err(cause));
    }
}
