//! Bytes to [`Document`]: lines and tables with their places. Nothing here knows a radio term.

mod align;
mod archive;
mod cells;
mod document;
mod docx;
mod encoding;
mod error;
mod format;
mod glyphs;
mod html;
mod layout;
pub(crate) mod limits;
mod located;
mod notation;
mod ocr;
mod pdf;
mod plain;
mod sheet;
#[cfg(test)]
mod tests;
mod typed;

use archive::Archive;
pub(crate) use archive::for_each_file;
pub(crate) use document::{Block, Document, Gap, Table};
pub(crate) use error::ReadError;
use format::Format;
pub(crate) use format::{is_report_name, needs_isolation};
pub(crate) use located::Text;
pub(crate) use pdf::crops;

use crate::options::Options;

/// Reads a file of any supported format. `name` only breaks ties that the content leaves open.
///
/// `is_wanted` says whether a page's raw text bears on the caller's subject. Of a long PDF in which
/// no page does, little more than the first pages' lines needs to be laid out.
pub(crate) fn read(
    name: &str,
    bytes: &[u8],
    options: &Options,
    is_wanted: fn(&str) -> bool,
) -> Result<Document, ReadError> {
    limits::FILE_SIZE.check(bytes.len())?;
    let mut document = match format::of(name, bytes)? {
        Format::Pdf => pdf::read(bytes, options, is_wanted)?,
        Format::Word => docx::read(bytes, options, is_wanted)?,
        Format::Workbook => sheet::workbook::read(bytes)?,
        Format::Archive => return Err(ReadError::Unsupported("a zip archive; unpack it, and name one file")),
        Format::Text => text(name, encoding::decode(bytes)?)?,
    };
    glyphs::normalize(&mut document);
    Ok(document)
}

fn text(name: &str, source: String) -> Result<Document, ReadError> {
    if html::is_html(name, &source) {
        return Ok(html::read(source));
    }
    match sheet::separated::separator(name, &source) {
        Some(separator) => sheet::separated::read(source, separator),
        None => Ok(plain::read(source)),
    }
}
