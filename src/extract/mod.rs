//! [`Document`] to [`Exhibit`]: finds the numbers that bear on exposure, and what each may mean.
//!
//! Nothing is checked here, and a choice that the labels leave open is left to recomputation.

mod claims;
mod classify;
mod draft;
mod exhibit;
mod expression;
mod fcc_id;
mod key;
mod label;
mod meaning;
mod prose;
mod ratings;
mod second_look;
mod section;
mod shape;
mod table;
mod token;
mod vocabulary;

pub(crate) use claims::bears_on_exposure;
pub(crate) use exhibit::{Column, Equation, Exhibit, Mention, Printed, Record, Standing};
pub(crate) use expression::{Expression, Operator};
pub(crate) use fcc_id::joined;
pub(crate) use key::Key;
pub(crate) use meaning::{Basis, Kind, Meaning, Stage};
pub(crate) use vocabulary::Cue;

use crate::quantity::Comma;
use crate::read::{Block, Document, Text};
use crate::regulation::Method;
use label::Label;

/// The exhibit so far, and what earlier blocks pass on to later ones.
#[derive(Default)]
struct Reader {
    exhibit: Exhibit,
    comma: Comma,
    /// The radio or channel that the last title named.
    section: Key,
    method: Option<Method>,
    /// The last sentence, which may say what a table or a list holds.
    caption: Label,
    tables: usize,
    /// A run of numbers that turns out to be no table is not tried as one again.
    is_in_flowed_table: bool,
    /// The labels of the table that is being read may stand over the wrong columns.
    doubts_header: bool,
    /// For a table that goes on without its header.
    last_header: Vec<Text>,
    /// The same for its columns of numbers alone, where the cells of a row are told by their order.
    figure_headers: Vec<Text>,
}

pub(crate) fn exhibit(document: &Document) -> Exhibit {
    let mut reader = Reader { comma: comma(document), ..Reader::default() };
    let inside = section::exposure_blocks(&document.blocks);
    let mut passage = Text::default();
    for (block, _) in document.blocks.iter().zip(&inside).filter(|(_, is_inside)| **is_inside) {
        if !matches!(block, Block::Line(_)) {
            prose::read(&mut reader, &std::mem::take(&mut passage));
        }
        match block {
            Block::Line(line) if line.is_blank() => passage = prose::ended(passage),
            Block::Line(line) => passage.join('\n', line),
            Block::Heading(line) => {
                reader.section = Key::default();
                prose::read(&mut reader, line);
            }
            Block::Table(table) => table::read(&mut reader, table),
        }
    }
    prose::read(&mut reader, &passage);
    if !reader.exhibit.mentions.is_empty() {
        let outside = document.blocks.iter().zip(&inside).filter(|(_, is_inside)| !**is_inside);
        background(&mut reader, outside.map(|(block, _)| block));
    }
    reader.exhibit.claims.is_titled |= !inside.contains(&false)
        && document.margins.iter().any(|text| claims::is_title(&claims::squashed(text.as_str())));
    second_look::revise(&mut reader.exhibit);
    reader.exhibit.claims.is_headed = section::is_headed(&document.blocks, &inside);
    Exhibit { ids: fcc_id::find(document), ..reader.exhibit }
}

/// Reads the antenna gains that the rest of a longer report declares.
fn background<'a>(reader: &mut Reader, blocks: impl Iterator<Item = &'a Block>) {
    let first = reader.exhibit.mentions.len();
    let claims = std::mem::take(&mut reader.exhibit.claims);
    for block in blocks {
        let lines = match block {
            Block::Line(line) | Block::Heading(line) => vec![line.clone()],
            Block::Table(table) => table.rows.iter().map(|row| table::as_line(row.iter())).collect(),
        };
        for line in lines.iter().filter(|line| line.as_str().contains("dBi") && line.as_str().len() < 100) {
            reader.section = Key::default();
            prose::read(reader, line);
        }
    }
    reader.exhibit.claims = claims;
    reader.exhibit.mentions[first..].iter_mut().for_each(|mention| mention.standing = Standing::Background);
}

/// `2,402` is ambiguous, so the numbers that are not (`0,84`, `1.5`) decide.
fn comma(document: &Document) -> Comma {
    let votes = |text: &Text| -> i64 {
        let vote = |word: &str| match word.split_once([',', '.']) {
            Some((whole, part)) if !whole.is_empty() && !part.is_empty() && !part.contains([',', '.']) => {
                let is_point = word.as_bytes()[whole.len()] == b'.';
                if is_point { -i64::from(part.len() <= 2) } else { 2 * i64::from(part.len() != 3 || whole == "0") }
            }
            _ => 0,
        };
        text.as_str().split(|c: char| !(c.is_ascii_digit() || c == ',' || c == '.')).map(vote).sum()
    };
    let total: i64 = (document.blocks.iter().take(2000))
        .map(|block| match block {
            Block::Line(text) | Block::Heading(text) => votes(text),
            Block::Table(table) => table.rows.iter().take(200).flatten().map(votes).sum(),
        })
        .sum();
    if total > 0 { Comma::Decimal } else { Comma::Thousands }
}
