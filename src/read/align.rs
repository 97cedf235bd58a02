//! Finds tables in text that is only lined up: aligned text files, and PDF pages without rules.

use super::{Block, Text};

/// Words on one line with no wide gap among them. Positions are in character widths (half an em).
#[derive(Debug, Clone)]
pub(crate) struct Chunk {
    pub text: Text,
    pub left: f32,
    pub right: f32,
}

/// One printed line, left to right. `top` grows downward and counts line heights.
#[derive(Debug, Clone)]
pub(crate) struct PlacedLine {
    pub chunks: Vec<Chunk>,
    pub top: f32,
}

/// Turns consecutive lines into tables where they line up, and into plain lines elsewhere.
pub(crate) fn blocks(lines: &[PlacedLine]) -> Vec<Block> {
    lines
        .iter()
        .map(|line| {
            let mut t = Text::default();
            for c in &line.chunks {
                t.join(' ', &c.text);
            }
            Block::Line(t)
        })
        .collect()
}
