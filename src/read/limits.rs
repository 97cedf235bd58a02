//! The most that is read. Each is well above any real report; `docs/formats.md` lists them.

use super::ReadError;

const MIB: usize = 1 << 20;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Limit {
    pub most: usize,
    /// How many of what is counted make one of `unit`.
    step: usize,
    unit: &'static str,
}

pub(crate) const FILE_SIZE: Limit = Limit { most: 256 * MIB, step: MIB, unit: "MiB for a file" };
pub(super) const TEXT_SIZE: Limit = Limit { most: 32 * MIB, step: MIB, unit: "MiB for a text, CSV or HTML file" };
pub(super) const PAGES: Limit = Limit { most: 5000, step: 1, unit: "pages" };
pub(super) const PICTURES: Limit = Limit { most: 20, step: 1, unit: "scanned pages and pictures" };
pub(crate) const UNPACKED_SIZE: Limit = Limit { most: 512 * MIB, step: MIB, unit: "MiB unpacked" };
pub(super) const MEMBERS: Limit = Limit { most: 10_000, step: 1, unit: "files in an archive" };
pub(crate) const ARCHIVE_DEPTH: Limit = Limit { most: 3, step: 1, unit: "archives within one another" };
pub(super) const NESTING: Limit = Limit { most: 100, step: 1, unit: "levels of nesting" };
pub(super) const CELLS: Limit = Limit { most: 2_000_000, step: 1, unit: "cells in a sheet" };
/// The widest table. Further cells of a row are read as running text.
pub(super) const COLUMNS: usize = 256;

impl Limit {
    pub(crate) fn check(self, amount: impl TryInto<usize>) -> Result<(), ReadError> {
        if amount.try_into().is_ok_and(|amount| amount <= self.most) { Ok(()) } else { Err(ReadError::Over(self)) }
    }
}

impl std::fmt::Display for Limit {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} {}", self.most / self.step, self.unit)
    }
}
