//! Bytes to [`Document`]: lines and tables with their places. Nothing here knows a radio term.

mod align;
mod document;
mod glyphs;
mod html;
mod located;
mod plain;

pub(crate) use document::{Block, Document, Gap, Table};
pub(crate) use located::Text;

use crate::options::Options;

/// Why a file could not be read.
#[derive(Debug, thiserror::Error)]
pub(crate) enum ReadError {
    #[error("the file is empty")]
    Empty,
}

/// Reads a file of any supported format. `name` only breaks ties that the content leaves open.
///
/// `is_wanted` says whether a page's raw text bears on the caller's subject. Of a long PDF in which
/// no page does, little more than the first pages' lines needs to be laid out.
pub(crate) fn read(
    _name: &str,
    bytes: &[u8],
    _options: &Options,
    _is_wanted: fn(&str) -> bool,
) -> Result<Document, ReadError> {
    if bytes.is_empty() {
        return Err(ReadError::Empty);
    }
    let mut document = plain::read(String::from_utf8_lossy(bytes).into_owned());
    glyphs::normalize(&mut document);
    Ok(document)
}
