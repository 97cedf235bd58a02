//! HTML, whole or embedded in Markdown.

use super::{Block, Text};
use crate::quantity::Origin;

/// The blocks of `fragment`, which starts on line `first_line` of its file.
pub(super) fn blocks(fragment: &str, first_line: u32) -> Vec<Block> {
    let lines = fragment.split('\n').zip(first_line..);
    lines.map(|(text, line)| Block::Line(Text::new(text, Origin::Line { line, column: 1 }))).collect()
}
