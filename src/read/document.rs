//! [`Document`]: what every reader produces, whatever the file's format.

use super::Text;
use crate::quantity::Location;

/// A file's lines and tables in reading order.
#[derive(Debug, Default)]
pub(crate) struct Document {
    pub blocks: Vec<Block>,
    /// Running headers and footers, each once. They are no part of the body, but may name the device.
    pub margins: Vec<Text>,
    /// Parts that may hold text but could not be read.
    pub gaps: Vec<Gap>,
    /// A picture was passed over, because the text before it announces a reprinted table of limits.
    pub has_reprint: bool,
    /// Sheet names, which origins in a workbook index.
    pub sheets: Vec<String>,
    /// The decoded source of a text file, from which findings quote their line.
    pub source: Option<String>,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Block {
    /// One printed line, or one paragraph where the format has no lines. A wide gap within it is
    /// two or more spaces. An empty line marks a paragraph break.
    Line(Text),
    /// A line that the format marks as a heading.
    Heading(Text),
    Table(Table),
}

/// A grid with header rows and body rows alike, all of one length.
///
/// A merged cell is copied into every position that it covers; the copies share their origins. The
/// lines of a wrapped cell are joined with `\n`.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Table {
    pub rows: Vec<Vec<Text>>,
    /// The cells were told apart by position alone, so one may have landed in the wrong column.
    pub inferred: bool,
}

/// A scanned page, a pasted picture or text in an unmapped font that was not read.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Gap {
    pub location: Location,
    /// A whole page is missing, not only a picture among text.
    pub whole_page: bool,
    /// The cause and what the user can do about it, as a sentence without its full stop.
    pub reason: String,
}
