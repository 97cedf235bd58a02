//! Spreadsheets. One sheet holds titles, notes and several tables; this tells them apart.

pub(super) mod separated;
pub(super) mod workbook;

use std::collections::{BTreeMap, BTreeSet};

use super::cells::{self, is_figure};
use super::{Block, Text, limits};

/// The cells of a row that hold something, by column. A merged cell is in each column that it covers.
type Row = BTreeMap<u32, Text>;

fn has_figure(row: &Row) -> bool {
    row.values().any(|cell| is_figure(cell.as_str()))
}

fn is_single(row: &Row) -> bool {
    row.values().all(|cell| Some(cell) == row.values().next())
}

/// Rows that belong together so far.
#[derive(Default)]
struct Group<'a> {
    rows: Vec<&'a Row>,
    columns: BTreeSet<u32>,
    /// The columns that hold a figure in some row.
    figures: BTreeSet<u32>,
}

impl<'a> Group<'a> {
    fn push(&mut self, row: &'a Row) {
        self.rows.push(row);
        self.columns.extend(row.keys());
        self.figures.extend(row.iter().filter(|(_, cell)| is_figure(cell.as_str())).map(|(column, _)| column));
    }

    /// Whether `row` is so like the body that it goes on with it after an empty row or a subtitle.
    fn resumes_with(&self, row: &Row) -> bool {
        let fits = |(column, cell): (&u32, &Text)| {
            if self.figures.is_empty() || !is_figure(cell.as_str()) { &self.columns } else { &self.figures }
                .contains(column)
        };
        has_figure(row) && row.len() * 2 > self.columns.len() && row.iter().all(fits)
    }

    /// Whether `row`, with no gap before it, is the header of a wide table under a list of values.
    fn ends_before(&self, row: &Row) -> bool {
        let is_list = self.rows.iter().all(|above| above.keys().next() <= row.keys().next())
            && (self.rows.len() > 1 || !self.figures.is_empty() || self.columns.len() == 2);
        is_list && !has_figure(row) && row.len() > self.columns.len() + 1
    }

    /// The group's tables: those that stand side by side are parted by an empty column.
    fn blocks(self) -> Vec<Block> {
        let columns: Vec<u32> = self.columns.into_iter().collect();
        let extent = |part: &[u32]| {
            let is_in = |row: &&Row| row.range(part[0]..=part[part.len() - 1]).next().is_some();
            (self.rows.iter().position(is_in), self.rows.iter().rposition(is_in))
        };
        let mut parts: Vec<Vec<u32>> = Vec::new();
        for part in columns.chunk_by(|a, b| a + 1 == *b) {
            match parts.last_mut() {
                Some(last) if last.len() < 2 || part.len() < 2 || extent(last) == extent(part) => last.extend(part),
                _ => parts.push(part.to_vec()),
            }
        }
        let mut blocks = Vec::new();
        for part in parts.iter().flat_map(|part| part.chunks(limits::COLUMNS)) {
            let cells = |row: &&Row| part.iter().map(|at| row.get(at).cloned().unwrap_or_default()).collect::<Vec<_>>();
            match &self.rows[..] {
                [only] => blocks.push(Block::Line(cells::as_line(&cells(only)))),
                rows => blocks.extend(cells::table(rows.iter().map(cells).collect())),
            }
        }
        blocks
    }
}

/// The blocks of a sheet whose rows that hold something are given by number.
fn blocks(rows: &BTreeMap<u32, Row>) -> Vec<Block> {
    let rows: Vec<(u32, &Row)> = rows.iter().map(|(&number, row)| (number, row)).collect();
    // Some programs write an empty line after every row.
    let step = rows.windows(2).map(|pair| pair[1].0 - pair[0].0).min().unwrap_or(1);
    let (mut blocks, mut group) = (Vec::new(), Group::default());
    for (index, &(number, row)) in rows.iter().enumerate() {
        let is_apart = index > 0 && number - rows[index - 1].0 > step;
        let below = rows.get(index + 1).filter(|(next, _)| next - number == step).map(|(_, row)| *row);
        // A lone cell to the right of the first column heads some columns of the row under it.
        let heads =
            is_single(row) && below.is_some_and(|below| below.len() > 2 && below.keys().next() < row.keys().next());
        let is_text = is_single(row) && !heads && !has_figure(row);
        let joins = match (is_text, is_apart) {
            (true, _) => below.is_some_and(|below| group.columns.len() > 3 && group.resumes_with(below)),
            (false, true) => group.resumes_with(row),
            (false, false) => !group.ends_before(row),
        };
        if !joins {
            blocks.extend(std::mem::take(&mut group).blocks());
            blocks.extend(is_apart.then(|| Block::Line(Text::default())));
        }
        match row.values().next() {
            Some(cell) if is_text && !joins => blocks.extend(cell.lines().map(Block::Line)),
            _ => group.push(row),
        }
    }
    blocks.extend(group.blocks());
    blocks
}
