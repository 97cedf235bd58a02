//! Paragraphs in which a typist lined up a table with tabs or spaces.

use super::align::{self, Chunk, PlacedLine};
use super::{Block, Text, glyphs};

/// Where tab stops stand is not known, only that the same stop is the same column.
const TAB_WIDTH: usize = 40;

/// The blocks, with the tables that runs of their lines make.
pub(super) fn with_tables(blocks: Vec<Block>) -> Vec<Block> {
    let (mut found, mut lines) = (Vec::new(), Vec::new());
    for (block, top) in blocks.into_iter().zip(0..) {
        match block {
            Block::Line(text) if text.is_blank() => {}
            Block::Line(text) => lines.push(PlacedLine { chunks: chunks(&text), top: top as f32 }),
            other => {
                found.extend(align::blocks(&std::mem::take(&mut lines)));
                found.push(other);
            }
        }
    }
    found.extend(align::blocks(&lines));
    found
}

fn chunks(text: &Text) -> Vec<Chunk> {
    let line = text.as_str();
    let is_tabbed = line.trim().contains('\t');
    let (mut chunks, mut start, mut column) = (Vec::new(), 0, 0);
    for part in line.split_inclusive(if is_tabbed { "\t" } else { "  " }) {
        let indent = part.len() - part.trim_start().len();
        let left = if is_tabbed { chunks.len() * TAB_WIDTH } else { column + indent } as f32;
        let mut text = text.slice(start..start + part.len()).trimmed();
        glyphs::respell(&mut text);
        if !text.is_blank() {
            chunks.push(Chunk { right: left + text.as_str().chars().count() as f32, left, text });
        }
        (start, column) = (start + part.len(), column + part.chars().count());
    }
    chunks
}
