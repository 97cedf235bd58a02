//! Plain text and Markdown.

use super::{Block, Document, Text};
use crate::quantity::Origin;

pub(crate) fn read(source: String) -> Document {
    let blocks = source
        .split('\n')
        .zip(1..)
        .map(|(text, line)| Block::Line(Text::new(text, Origin::Line { line, column: 1 })))
        .collect();
    Document { blocks, source: Some(source), ..Document::default() }
}
