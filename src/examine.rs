//! The stages after reading, in order: extract, recompute, diff.

use serde::{Deserialize, Serialize};

use crate::read::Document;
use crate::report::{Report, Status};

pub(crate) fn report(path: &str, _document: &Document) -> Report {
    Report::new(path, Status::Unverified)
}

/// What was read from a file, for `rfaudit extract`. `Display` is the form for people.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Outline {
    blocks: Vec<String>,
}

impl std::fmt::Display for Outline {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.blocks.iter().try_for_each(|block| writeln!(f, "{block}"))
    }
}

pub(crate) fn outline(document: &Document) -> Outline {
    use crate::read::Block;
    let show = |block: &Block| match block {
        Block::Line(text) | Block::Heading(text) => text.as_str().to_owned(),
        Block::Table(table) => table
            .rows
            .iter()
            .map(|row| format!("{:?}\n", row.iter().map(|cell| cell.as_str()).collect::<Vec<_>>()))
            .collect(),
    };
    Outline { blocks: document.blocks.iter().map(show).collect() }
}
