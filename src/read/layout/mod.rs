//! From positioned glyphs and ruling lines to lines, headings and tables.
//!
//! Each [`Page`] is laid out alone as a [`Sheet`]. The sheets then lose their running headers and
//! footers, and flow together into blocks.

mod banded;
mod flow;
mod formula;
mod grid;
mod margins;
mod page;
mod rules;
#[cfg(test)]
mod tests;
mod words;

use grid::Ruled;
pub(super) use page::{Area, Glyph, Page, Turn, UNMAPPED};
use rules::Mesh;
pub(super) use rules::Sets;
pub(super) use words::median;
use words::{Line, Span};

use super::{Document, Text};

/// With more words than this, text that runs another way is a part of its own, not a label.
const MOST_SIDEWAYS_WORDS: usize = 60;

/// How many lines may introduce a picture.
const LEAD_IN: usize = 7;

enum Item {
    Line(Line),
    Table(Ruled),
}

impl Item {
    fn area(&self) -> Area {
        match self {
            Self::Line(line) => line.area(),
            Self::Table(table) => table.area,
        }
    }

    /// The line, or each row as a line.
    fn lines(&self) -> Vec<Text> {
        match self {
            Self::Line(line) => vec![line.text("  ")],
            Self::Table(table) => table.rows.iter().map(|row| super::cells::as_line(row)).collect(),
        }
    }
}

/// The lines and tables of a page that run one way, from the top.
pub(super) struct Sheet {
    number: u32,
    area: Area,
    items: Vec<Item>,
    /// Text along an edge.
    sideways: Vec<Text>,
}

impl Sheet {
    /// Whether a table reaches the foot of the page, and so may go on over the next.
    pub(super) fn may_run_on(&self) -> bool {
        let is_low = |item: &&Item| item.area().bottom > self.area.bottom - 0.2 * self.area.height();
        self.items.iter().filter(is_low).any(|item| match item {
            Item::Line(line) => line.phrases.len() > 3,
            Item::Table(table) => table.columns.len() > 3,
        })
    }
}

/// Lays out a page: one sheet, unless much of its text runs another way.
pub(super) fn sheets(page: &Page) -> Vec<Sheet> {
    let mut parts = Vec::from(Turn::ALL.map(|turn| (turn, words::words(page, turn))));
    parts.sort_by_key(|(_, words)| std::cmp::Reverse(words.len()));
    let main = parts[0].0;
    let mut labels = Vec::new();
    for (turn, words) in parts.extract_if(1.., |(_, words)| words.len() <= MOST_SIDEWAYS_WORDS) {
        for line in words::lines(words) {
            labels.extend(line.phrases.into_iter().map(|phrase| turned(phrase, turn, main)));
        }
    }
    parts.into_iter().map(|(turn, words)| sheet(page, turn, words, std::mem::take(&mut labels))).collect()
}

/// A phrase that runs in direction `own` as a dot among text that runs in direction `main`. The
/// lines of one label follow one another downward.
fn turned(phrase: Span, own: Turn, main: Turn) -> Span {
    let (x, y) = main.upright(own.inverse().upright(phrase.centre()));
    let order = 0.02 * phrase.base.rem_euclid(200.0);
    Span { left: x, right: x, base: y + order, size: 0.01, ..phrase }
}

fn sheet(page: &Page, turn: Turn, mut words: Vec<Span>, labels: Vec<Span>) -> Sheet {
    let (meshes, mut bars) = Mesh::of(page.rules.iter().map(|&rule| turn.upright_area(rule))).split();
    let shapes: Vec<Area> = page.shapes.iter().map(|&shape| turn.upright_area(shape)).collect();
    formula::spell_out(&mut words, &mut bars, &shapes);
    words.extend(labels);
    let mut tables = Vec::new();
    for mesh in meshes {
        let count = tables.len();
        grid::take_tables(&mesh, &mut words, &mut tables);
        // A frame round a table may still part its rows.
        bars.extend(mesh.across.iter().filter(|_| tables.len() == count));
    }
    while let Some(meshes) = banded::next_meshes(&mut bars, &words) {
        meshes.iter().for_each(|mesh| grid::take_tables(mesh, &mut words, &mut tables));
    }
    banded::staggered(&words).iter().for_each(|mesh| grid::take_tables(mesh, &mut words, &mut tables));
    let sideways = words.extract_if(.., |word| word.left == word.right && word.size < 0.1).map(|it| it.text).collect();
    let mut items: Vec<Item> = words::lines(words).into_iter().map(Item::Line).collect();
    items.extend(tables.into_iter().map(Item::Table));
    let level = |item: &Item| if let Item::Line(line) = item { line.base } else { item.area().top };
    items.sort_by(|a, b| level(a).total_cmp(&level(b)));
    Sheet { number: page.number, area: turn.upright_area(page.area), items, sideways }
}

/// The few lines above a picture, back to a numbered heading or to another picture.
pub(super) fn lead_in(page: &Page, picture: Area) -> String {
    let above = page.pictures.iter().map(|other| other.bottom).filter(|&bottom| bottom < picture.top + 1.0);
    let start = above.fold(0.0, f32::max);
    let mut words = words::words(page, Turn::default());
    words.retain(|word| (start..picture.top + 1.0).contains(&word.base));
    let lines = words::lines(words);
    let first = lines.iter().rposition(Line::is_numbered_title).unwrap_or(0).max(lines.len().saturating_sub(LEAD_IN));
    words::stacked(&lines[first..]).as_str().to_owned()
}

/// The sheets, in order, as one document.
pub(super) fn document(mut sheets: Vec<Sheet>) -> Document {
    let margins = margins::take(&mut sheets);
    Document { blocks: flow::blocks(sheets), margins, ..Document::default() }
}
