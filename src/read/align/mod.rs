//! Finds tables in text that is only lined up: aligned text files, and PDF pages without rules.
//!
//! A run of lines with several numbers each is a table's body and fixes its columns. The short lines
//! above it are its header, and those between its rows are wrapped or merged cells.

mod columns;
mod header;
mod stacked;
#[cfg(test)]
mod tests;

use std::ops::Range;

use super::{Block, Table, Text};
use crate::quantity::Origin;
use columns::Columns;

/// The most line heights from one line of a table to the next.
const ROW_GAP: f32 = 3.3;
const MOST_HEADER_LINES: usize = 12;
/// A line with more cells is no table row, and would only make every other row as long.
const MOST_CELLS: usize = 128;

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

impl Chunk {
    fn centre(&self) -> f32 {
        (self.left + self.right) / 2.0
    }

    fn word_count(&self) -> usize {
        self.text.as_str().split_whitespace().count()
    }

    /// The part in a byte range, with its own position.
    fn part(&self, range: Range<usize>) -> Self {
        let string = self.text.as_str();
        let edge = |byte: usize, side: usize| match self.text.origin_at(byte) {
            Some(Origin::Page { edges, .. }) => edges[side] as f32,
            Some(Origin::Line { column, .. }) => (column as usize + side / 2) as f32,
            _ => (byte + side / 2) as f32,
        };
        let (start, end) = (edge(0, 0), edge(string.len().saturating_sub(1), 2));
        let place =
            |at: f32| self.left + (self.right - self.left) * ((at - start) / (end - start).max(1.0)).clamp(0.0, 1.0);
        Self {
            left: place(edge(range.start, 0)),
            right: place(edge(range.end.saturating_sub(1), 2)),
            text: self.text.slice(range),
        }
    }

    /// Splits the chunk at each space for which `cuts(before, after)` holds.
    fn split(&self, cuts: impl Fn(&str, &str) -> bool) -> Vec<Self> {
        let string = self.text.as_str();
        let mut parts = Vec::new();
        let mut start = 0;
        for (at, _) in string.match_indices(' ') {
            if at > start && cuts(&string[start..at], &string[at + 1..]) {
                parts.push(self.part(start..at));
                start = at + 1;
            }
        }
        parts.push(if start == 0 { self.clone() } else { self.part(start..string.len()) });
        parts
    }

    /// A number with at most a few letters after it, such as `-3.5`, `<5`, `4±1` or `20 cm`.
    fn is_numeric(&self) -> bool {
        let bare = self.text.as_str().trim_start_matches(['(', '<', '≤', '±', '+', '-', '.', '/', ' ']);
        let is_mass =
            bare.starts_with("1-g") || bare.starts_with("10-g") || bare.starts_with("1g") || bare.starts_with("10g");
        !is_mass
            && bare.starts_with(|c: char| c.is_ascii_digit())
            && bare.chars().filter(|c| c.is_alphabetic()).count() <= 8
            && self.word_count() <= 5
    }
}

impl PlacedLine {
    /// The chunks, with numbers that only one space parts told apart.
    fn cells(&self) -> Vec<Chunk> {
        let is_plain = |word: &str| {
            word.contains(|c: char| c.is_ascii_digit())
                && word.chars().all(|c| c.is_ascii_digit() || ".,-<±E%".contains(c))
        };
        let cuts = |before: &str, after: &str| {
            let (last, next) = (before.rsplit(' ').next().unwrap_or(""), after.split(' ').next().unwrap_or(""));
            let is_thousands = last.len() == 1 && next.split(['.', ',']).next().is_some_and(|digits| digits.len() == 3);
            is_plain(last) && is_plain(next) && !is_thousands && !next.starts_with('±') && !last.ends_with(',')
        };
        self.chunks.iter().flat_map(|chunk| chunk.split(cuts)).collect()
    }

    fn is_data(&self) -> bool {
        if !(2..=MOST_CELLS).contains(&self.chunks.len())
            || self.chunks.iter().any(|chunk| chunk.text.as_str().contains('='))
                && self.chunks.iter().filter(|chunk| chunk.is_numeric()).count() < 3
        {
            return false;
        }
        let cells = self.cells();
        let numbers = cells.iter().filter(|cell| cell.is_numeric()).count();
        let is_labelled = cells
            .iter()
            .any(|cell| cell.text.as_str().ends_with([':', '=']) || cell.text.as_str().starts_with([':', '=']));
        let is_bare = |cell: &Chunk| {
            cell.is_numeric()
                && cell.text.as_str().contains(['.', '±'])
                && !cell.text.as_str().contains(char::is_alphabetic)
        };
        // Superscripts that a converter put on a line of their own.
        let is_raised = cells.iter().filter(|cell| cell.is_numeric()).all(|cell| cell.text.as_str() == "2");
        cells.len() <= MOST_CELLS
            && !is_raised
            && if is_labelled {
                numbers >= 2 && numbers + 2 >= cells.len()
            } else {
                numbers >= 2 || numbers == 1 && (cells.len() >= 3 || is_bare(&cells[cells.len() - 1]))
            }
    }

    /// Could be part of a header or of a wrapped cell, unlike a sentence or an equation.
    fn is_short(&self) -> bool {
        match self.chunks.as_slice() {
            [] => false,
            [only] => {
                only.word_count() <= 5
                    && !only.text.as_str().contains([':', '='])
                    && !(only.text.as_str().ends_with('.') && only.word_count() > 2)
            }
            chunks => {
                let is_statement = |chunk: &Chunk| {
                    chunk.text.as_str().contains(':') || chunk.text.as_str().starts_with('=') || chunk.word_count() > 9
                };
                chunks.len() <= MOST_CELLS && (chunks.len() >= 5 || !chunks.iter().any(is_statement))
            }
        }
    }

    fn joined(&self) -> Text {
        let mut text = Text::default();
        for chunk in &self.chunks {
            text.join_with("  ", &chunk.text);
        }
        text
    }
}

/// Turns consecutive lines into tables where they line up, and into plain lines elsewhere.
pub(crate) fn blocks(lines: &[PlacedLine]) -> Vec<Block> {
    let lines = &stacked::flattened(lines)[..];
    let is_data: Vec<bool> = lines.iter().map(PlacedLine::is_data).collect();
    let mut blocks = Vec::new();
    let mut done = 0;
    let mut at = 0;
    while let Some(first) = (at..lines.len()).find(|&line| is_data[line]) {
        let body = first..body_end(lines, &is_data, first);
        at = body.end;
        if let Some((taken, table)) = table(lines, &is_data, done, body) {
            plain_lines(lines, done..taken.start, &mut blocks);
            blocks.push(Block::Table(table));
            (done, at) = (taken.end, taken.end);
        }
    }
    plain_lines(lines, done..lines.len(), &mut blocks);
    blocks
}

fn plain_lines(lines: &[PlacedLine], range: Range<usize>, blocks: &mut Vec<Block>) {
    for at in range {
        if at > 0 && !follows(lines, at, 1.9) {
            blocks.push(Block::Line(Text::default()));
        }
        blocks.push(Block::Line(lines[at].joined()));
    }
}

/// Whether line `at` stands within `gap` line heights below the one before it.
fn follows(lines: &[PlacedLine], at: usize, gap: f32) -> bool {
    (0.0..=gap).contains(&(lines[at].top - lines[at - 1].top))
}

/// One past the last data line of the body that starts at `first`.
fn body_end(lines: &[PlacedLine], is_data: &[bool], first: usize) -> usize {
    let mut last = first;
    for at in first + 1..lines.len() {
        if !follows(lines, at, ROW_GAP) || at - last > 5 {
            break;
        }
        let line = &lines[at];
        if is_data[at] {
            let is_apart =
                lines[at].top - lines[last].top > 1.9 && line.cells().len().abs_diff(lines[last].cells().len()) > 2;
            if is_apart && at == last + 1 && line.cells().len() > lines[last].cells().len() {
                break;
            }
            last = at;
            continue;
        }
        // Several words in a row after a gap start another table's header.
        let words = line.chunks.iter().filter(|chunk| !chunk.is_numeric()).count();
        let is_parted = (last + 1..=at).any(|line| !follows(lines, line, 1.9))
            && !lines.get(at + 1).is_some_and(|next| next.top - line.top < 0.9);
        let units =
            line.chunks.iter().filter(|chunk| !chunk.is_numeric() && chunk.text.as_str().ends_with([')', ']'])).count();
        let is_titled = at > last + 1
            && matches!(&lines[at - 1].chunks[..], [title] if title.word_count() >= 2 && title.left <= lines[last].chunks[0].left && !title.is_numeric());
        if !line.is_short()
            || words >= 2 && is_parted
            || words >= 3 && is_titled
            || units >= 3 && lines[last].cells().iter().filter(|cell| cell.is_numeric()).count() >= 2
        {
            break;
        }
    }
    last + 1
}

/// The table around `body`, and the lines that it takes, none of them before `floor`.
fn table(lines: &[PlacedLine], is_data: &[bool], floor: usize, body: Range<usize>) -> Option<(Range<usize>, Table)> {
    // A sparse line is the wrapped part of a row, though it holds numbers.
    let width = body.clone().map(|at| lines[at].cells().len()).max()?;
    let is_beside = |at: usize, other: usize| {
        let is_clear =
            |own: &Chunk| lines[other].chunks.iter().all(|theirs| own.left > theirs.right || own.right < theirs.left);
        body.contains(&other)
            && is_data[other]
            && lines[other].chunks.len() > lines[at].chunks.len()
            && lines[at].chunks.iter().all(|own| own.is_numeric() && is_clear(own))
    };
    let is_row = |at: usize| {
        is_data[at]
            && (lines[at].cells().len() * 5 > width * 2 || width < 6)
            && !is_beside(at, at + 1)
            && !is_beside(at, at.wrapping_sub(1))
    };
    let anchors: Vec<usize> = body.clone().filter(|&at| is_row(at)).collect();
    let cells: Vec<Vec<Chunk>> = anchors.iter().map(|&at| lines[at].cells()).collect();
    // A cell that is merged over all rows is printed once, on a line between them.
    let is_lone = |at: &usize| anchors.binary_search(at).is_err() && lines[*at].chunks.iter().all(Chunk::is_numeric);
    let is_wrapped = body.start > floor
        && follows(lines, body.start, 1.2)
        && lines[body.start - 1].chunks.iter().all(|chunk| chunk.text.as_str().contains('.'));
    let lone = (body.start - usize::from(is_wrapped)..body.end).filter(is_lone).map(|at| lines[at].cells());
    let columns = Columns::of(&cells.iter().cloned().chain(lone).collect::<Vec<_>>());
    let mut rows: Vec<(f32, Vec<Text>)> =
        anchors.iter().zip(&cells).map(|(&at, cells)| (lines[at].top, columns.row(cells))).collect();

    let wraps = |at: usize, row: &[Text]| lines[at].is_short() && columns.fits_into(&lines[at].chunks, row);
    let mut taken = body.clone();
    if taken.start > floor && follows(lines, taken.start, 1.2) && wraps(taken.start - 1, &rows.first()?.1) {
        let is_cell = |chunk: &Chunk| chunk.is_numeric() || lines[taken.start].top - lines[taken.start - 1].top < 0.8;
        taken.start -= usize::from(lines[taken.start - 1].chunks.iter().all(is_cell));
    }
    while taken.end < lines.len() && taken.end < body.end + 3 && follows(lines, taken.end, 1.3) {
        let is_tail = |chunk: &Chunk| chunk.text.as_str().starts_with('(') && chunk.text.as_str().ends_with(')');
        if !(wraps(taken.end, &rows.last()?.1)
            || lines[taken.end].is_short() && lines[taken.end].chunks.iter().all(is_tail))
        {
            break;
        }
        taken.end += 1;
    }
    let extras: Vec<&PlacedLine> =
        taken.clone().filter(|at| anchors.binary_search(at).is_err()).map(|at| &lines[at]).collect();
    columns.attach(&extras, &mut rows);

    let body_start = taken.start;
    while taken.start > floor && body_start - taken.start < MOST_HEADER_LINES {
        // Some converters put an empty line after every line.
        let is_double_spaced = anchors.len() > 1 && anchors.windows(2).all(|pair| !follows(lines, pair[1], 1.9));
        let gap = if taken.start == body_start {
            ROW_GAP + 2.0
        } else if is_double_spaced && lines[taken.start - 1].chunks.len() > 2 {
            2.1
        } else {
            1.9
        };
        if !follows(lines, taken.start, gap)
            || !header::belongs(
                &lines[taken.start - 1],
                &columns,
                taken.start == body_start,
                lines[floor..taken.start - 1].last(),
            )
        {
            break;
        }
        taken.start -= 1;
    }
    let mut grid = header::rows(&lines[taken.start..body_start], &columns);
    grid.extend(rows.into_iter().map(|(_, row)| row));
    (grid.len() >= 2).then_some((taken, Table { rows: grid, inferred: true }))
}
