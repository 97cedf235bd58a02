//! Finds the FCC IDs that a document gives.

use std::ops::Range;
use std::sync::{Arc, LazyLock};

use regex::Regex;

use super::exhibit::Printed;
use crate::read::{Block, Document, Text};
use crate::regulation::fcc_id;

static LABEL: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"(?i-u)FCC\s*-?\s*(?:Identifi(?:er|cation)|I\.?D\b\.?|ID)(?:\s*(?:No\b|Number))?[\s.:#_=]*")
        .expect("the pattern is valid")
});

pub(super) fn find(document: &Document) -> Vec<Printed> {
    let mut ids: Vec<Printed> = Vec::new();
    let mut look = |text: &Text, neighbours: &[Option<&Text>]| {
        if !text.as_str().contains("FCC") && !text.as_str().contains("fcc") {
            return;
        }
        for label in LABEL.find_iter(text.as_str()) {
            let is_bare = text.as_str()[label.end()..].split_whitespace().count() <= 3;
            let found = id_at(text, label.end())
                .or_else(|| neighbours.iter().flatten().filter(|_| is_bare).find_map(|text| id_within(text)));
            ids.extend(found.filter(|id| ids.len() < 64 && ids.iter().all(|known| joined(known) != joined(id))));
        }
    };
    for (at, block) in document.blocks.iter().enumerate() {
        match block {
            Block::Line(text) | Block::Heading(text) => {
                let below = document.blocks[at + 1..].iter().take(4).find_map(|block| match block {
                    Block::Line(text) if text.as_str().len() > 1 => Some(text),
                    _ => None,
                });
                look(text, &[below]);
            }
            Block::Table(table) => {
                for (row, cells) in table.rows.iter().enumerate() {
                    for (column, cell) in cells.iter().enumerate() {
                        let right = cells[column..].iter().find(|other| *other != cell && other.as_str().len() > 1);
                        look(cell, &[right, table.rows.get(row + 1).and_then(|below| below.get(column))]);
                    }
                }
            }
        }
    }
    document.margins.iter().for_each(|text| look(text, &[]));
    ids
}

/// The ID without its stray spaces.
pub(crate) fn joined(id: &Printed) -> String {
    id.text().split_whitespace().collect()
}

fn piece(text: &str, from: usize) -> Range<usize> {
    from..from
        + text[from..].bytes().take_while(|byte| byte.is_ascii_alphanumeric() || *byte == b'-' || *byte == b'_').count()
}

fn id_at(text: &Text, from: usize) -> Option<Printed> {
    let string = text.as_str();
    let is_code = |part: &str| {
        part.bytes().filter(u8::is_ascii_lowercase).count() * 2 < part.len() && !part.starts_with(char::is_lowercase)
    };
    let mut span = piece(string, from);
    while string[span.end..].starts_with([' ', '\n']) {
        let (so_far, next) = (&string[span.clone()], piece(string, span.end + 1));
        let is_grantee = so_far.len() == if so_far.starts_with(|c: char| c.is_ascii_digit()) { 5 } else { 3 };
        let is_broken =
            is_grantee || so_far.ends_with('-') || string[next.clone()].starts_with('-') && so_far.len() <= 5;
        if !(is_broken && is_code(&string[next.clone()])) {
            break;
        }
        span.end = next.end;
    }
    let id = &string[span.clone()];
    ((4..=24).contains(&id.len()) && is_code(id) && id.contains(char::is_alphabetic))
        .then(|| Printed::new(text, &span, &Arc::from(string), 0))?
}

/// The ID in a cell or line that has no label of its own.
fn id_within(text: &Text) -> Option<Printed> {
    let string = text.as_str();
    let starts = std::iter::once(0).chain(string.match_indices([' ', ':']).map(|(at, _)| at + 1));
    starts.take(40).filter_map(|start| id_at(text, start)).find(|id| {
        let is_alone = id.text() == string.trim_matches([' ', ':']);
        is_alone
            || fcc_id::fault(&joined(id)).is_none()
                && id.text().contains(|c: char| c.is_ascii_digit())
                && id.text().len() >= 6
    })
}
