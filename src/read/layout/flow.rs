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
        let mut items = sheet.items.into_iter().peekable();
        if let Some(open) = &mut flow.table {
            while items.next_if(|item| matches!(item, Item::Line(line) if takes_row(open, line))).is_some() {}
        }
        for (index, item) in items.enumerate() {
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
        let is_numbered = line.is_numbered_title();
        let may_head = (line.phrases.len() == 1 || is_numbered)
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
        self.blocks
            .extend(self.table.take().map(|table| Block::Table(Table { rows: table.rows, inferred: table.inferred })));
        self.blocks.extend(align::blocks(&std::mem::take(&mut self.loose)).into_iter().map(|block| match block {
            Block::Line(text) if self.bold.contains(&text.origin_at(0)) => Block::Heading(text),
            other => other,
        }));
    }
}

/// Adds a line that opens a page without rules to the table that closed the page before, if it is a row of it.
fn takes_row(open: &mut Ruled, line: &Line) -> bool {
    let mut row = vec![Text::default(); open.columns.len()];
    let mut figures = 0;
    for phrase in &line.phrases {
        let column = open.columns.iter().position(|column| column.contains(&(phrase.centre().0 - open.area.left)));
        let Some(column) = column.filter(|&column| row[column].is_blank()) else { return false };
        let is_like = open.rows.last().is_some_and(|above| is_figure(above[column].as_str()));
        figures += usize::from(is_like && is_figure(phrase.text.as_str()));
        row[column] = phrase.text.clone();
    }
    let is_row = figures > 0 && line.phrases.len() > 2 && line.phrases.len() * 3 >= row.len() * 2;
    open.rows.extend(is_row.then_some(row));
    is_row
}

/// Adds `next`, which opens a page, to the table that closed the page before. Gives it back if it
/// is a table of its own.
fn continued(open: &mut Ruled, next: Ruled) -> Option<Ruled> {
    let is_same = |(a, b): &(&Vec<Text>, &Vec<Text>)| a.iter().map(Text::as_str).eq(b.iter().map(Text::as_str));
    let repeated = open.rows.iter().zip(&next.rows).take_while(is_same).count();
    let has_figure = |row: &Vec<Text>| row.iter().any(|cell| is_figure(cell.as_str()));
    let lines_up = open.columns.len() == next.columns.len()
        && (open.area.width() - next.area.width()).abs() < 12.0
        && open.columns.iter().zip(&next.columns).all(|(a, b)| a.contains(&((b.start + b.end) / 2.0)));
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
