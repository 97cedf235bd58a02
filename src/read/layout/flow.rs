//! The pages' lines and tables as one run of blocks, with tables joined over page breaks.

use std::collections::HashSet;

use super::grid::Ruled;
use super::words::{Line, Span, median};
use super::{Item, Sheet};
use crate::quantity::Origin;
use crate::read::align::{self, Chunk, PlacedLine};
use crate::read::cells::is_figure;
use crate::read::{Block, Table, Text};

/// The usual distance between baselines, in ems.
const LEADING: f32 = 1.25;

#[derive(Default)]
struct Flow {
    blocks: Vec<Block>,
    /// Lines since the last table or heading, in which unruled tables are still to be found.
    loose: Vec<PlacedLine>,
    /// Where each bold line starts. One that no table takes is a heading.
    bold: HashSet<Option<Origin>>,
    table: Option<Ruled>,
}

pub(super) fn blocks(sheets: Vec<Sheet>) -> Vec<Block> {
    let body = body_size(&sheets);
    let mut flow = Flow::default();
    let mut previous = 0;
    for sheet in sheets {
        if sheet.number != previous + 1 {
            flow.flush();
        }
        previous = sheet.number;
        let mut above: Option<(f32, f32)> = None;
        for (index, item) in sheet.items.into_iter().enumerate() {
            match item {
                Item::Table(table) => flow.push_table(table, index == 0),
                Item::Line(line) => {
                    let step = above.map(|(base, size)| (line.base - base) / (LEADING * line.size.max(size)));
                    above = Some((line.base, line.size));
                    flow.push_line(line, step.unwrap_or(1.4), body);
                }
            }
        }
    }
    flow.flush();
    flow.blocks
}

/// The size in which most words of the running text are set.
fn body_size(sheets: &[Sheet]) -> f32 {
    let sizes = sheets.iter().flat_map(|sheet| &sheet.items).filter_map(|item| match item {
        Item::Line(line) if line.phrases.len() == 1 => Some(std::iter::repeat_n(line.size, line.word_count())),
        _ => None,
    });
    Some(median(sizes.flatten().collect())).filter(|&size| size > 0.0).unwrap_or(10.0)
}

impl Flow {
    /// `step` is the distance from the line above, in line heights.
    fn push_line(&mut self, line: Line, step: f32, body: f32) {
        if self.table.is_some() {
            self.flush();
        }
        let text = line.text(" ");
        let is_numbered = is_section_number(text.as_str());
        let may_head = line.phrases.len() <= 1 + usize::from(is_numbered)
            && line.word_count() <= 14
            && text.as_str().chars().filter(|c| c.is_alphabetic()).count() >= 3
            && !text.as_str().trim_end_matches(':').contains(['=', ':', '<', '≤'])
            && !text.as_str().ends_with(['.', ',']);
        let is_bold = line.phrases.iter().all(|phrase| phrase.bold);
        let is_read = !text.origin_at(0).is_some_and(Origin::is_ocr);
        if may_head && (line.size > if is_read { 1.15 } else { 1.3 } * body || is_bold && is_numbered) {
            self.flush();
            self.blocks.push(Block::Heading(text));
            return;
        }
        if may_head && is_bold {
            self.bold.insert(text.origin_at(0));
        }
        let chunk =
            |span: Span| Chunk { text: span.text, left: span.left * 2.0 / body, right: span.right * 2.0 / body };
        let top = self.loose.last().map_or(0.0, |above| above.top + step);
        self.loose.push(PlacedLine { chunks: line.phrases.into_iter().map(chunk).collect(), top });
    }

    fn push_table(&mut self, table: Ruled, opens_page: bool) {
        let rest = match &mut self.table {
            Some(open) if opens_page => continued(open, table),
            _ => Some(table),
        };
        if rest.is_some() {
            self.flush();
            self.table = rest;
        }
    }

    fn flush(&mut self) {
        self.blocks.extend(self.table.take().map(|table| Block::Table(Table { rows: table.rows, inferred: false })));
        self.blocks.extend(align::blocks(&std::mem::take(&mut self.loose)).into_iter().map(|block| match block {
            Block::Line(text) if self.bold.contains(&text.origin_at(0)) => Block::Heading(text),
            other => other,
        }));
    }
}

/// Whether the line starts like `4.2 Results`, and not like `2.4 GHz band`.
fn is_section_number(line: &str) -> bool {
    let Some((number, title)) = line.split_once(' ') else { return false };
    let mut letters = title.chars();
    number.trim_end_matches('.').split('.').all(|part| part.len() <= 2 && part.parse::<u8>().is_ok())
        && letters.next().is_some_and(char::is_uppercase)
        && !letters.as_str().starts_with("Hz")
}

/// Adds `next`, which opens a page, to the table that closed the page before. Gives it back if it
/// is a table of its own.
fn continued(open: &mut Ruled, next: Ruled) -> Option<Ruled> {
    let is_same = |(a, b): &(&Vec<Text>, &Vec<Text>)| a.iter().map(Text::as_str).eq(b.iter().map(Text::as_str));
    let repeated = open.rows.iter().zip(&next.rows).take_while(is_same).count();
    let has_figure = |row: &Vec<Text>| row.iter().any(|cell| is_figure(cell.as_str()));
    let lines_up = open.columns.len() == next.columns.len()
        && open.columns.iter().zip(&next.columns).all(|(a, b)| (a - b).abs() < 6.0);
    // A header of two rows may differ from the earlier one in its second only.
    let goes_on = next.rows.get(repeated).is_some_and(has_figure) || !open.rows.iter().any(has_figure);
    if !(goes_on && (lines_up || repeated > 0)) {
        return Some(next);
    }
    let first = open.rows.len();
    open.rows.extend(next.rows.into_iter().skip(repeated));
    // A merged cell that the break cuts has its text on the first page only.
    for column in 0..open.columns.len() {
        let Some(above) = first.checked_sub(1).map(|row| open.rows[row][column].clone()) else { break };
        let is_merged = first >= 2 && open.rows[first - 2][column] == above;
        if is_merged || column == 0 {
            let cells = open.rows[first..].iter_mut().map(|row| &mut row[column]);
            cells.take_while(|cell| cell.is_blank()).for_each(|cell| *cell = above.clone());
        }
    }
    None
}
