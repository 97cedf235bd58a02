//! A mesh of rules and the words in it, as tables. Cells that no rule parts are one merged cell.
//!
//! A mesh may also be a page border or a box round prose. Such rows are left to the running text.

use std::ops::Range;

use super::page::Area;
use super::rules::{Mesh, Rule, Sets};
use super::words::{self, Line, Span};
use crate::read::Text;
use crate::read::cells::is_figure;

/// Rules this close, in points, are one border drawn twice or out of true.
const SAME_BORDER: f32 = 3.5;
/// What Word keeps free on both sides of a cell together, in points.
const CELL_PADDING: f32 = 11.0;
/// A finer mesh is graph paper.
const MOST_CELLS: usize = 50_000;

/// A table whose cells the page's rules show.
#[derive(Debug)]
pub(super) struct Ruled {
    pub rows: Vec<Vec<Text>>,
    /// The stretch of each column, from the table's left edge.
    pub columns: Vec<Range<f32>>,
    pub area: Area,
    pub inferred: bool,
}

struct Grid {
    xs: Vec<f32>,
    ys: Vec<f32>,
    /// For each position, row by row, the position of the first corner of its merged cell.
    owners: Vec<usize>,
    /// For each such corner, the lines of its cell.
    lines: Vec<Vec<Line>>,
}

/// Takes the words of `mesh`'s tables from `words`, and adds the tables to `found`.
pub(super) fn take_tables(mesh: &Mesh, words: &mut Vec<Span>, found: &mut Vec<Ruled>) {
    let Some(mut grid) = Grid::of(mesh) else { return };
    let mut held = vec![Vec::new(); grid.owners.len()];
    for word in words.iter() {
        grid.owner_at(word.centre()).into_iter().for_each(|owner| held[owner].push(word.clone()));
    }
    grid.lines = held.into_iter().map(words::lines).collect();
    grid.mend_wrapped_figures();
    let nested: Vec<usize> = found.iter().filter_map(|table| grid.owner_at(table.area.centre())).collect();
    let is_frame: Vec<bool> = (0..grid.ys.len() - 1).map(|row| grid.is_frame(row, &nested)).collect();
    let mut start = 0;
    for run in is_frame.chunk_by(|a, b| a == b) {
        let rows = start..start + run.len();
        start = rows.end;
        if let Some(table) = (!run[0]).then(|| grid.table(rows)).flatten() {
            words.retain(|word| !table.area.holds(word.centre()));
            found.push(Ruled { inferred: mesh.inferred, ..table });
        }
    }
}

fn borders(rules: &[Rule], ends: [f32; 2]) -> Vec<f32> {
    let mut all: Vec<f32> = rules.iter().map(|rule| rule.at).chain(ends).collect();
    all.sort_by(f32::total_cmp);
    all.chunk_by(|a, b| b - a < SAME_BORDER).map(|same| (same[0] + same[same.len() - 1]) / 2.0).collect()
}

/// For each of the borders `own`, whether a rule runs along it between each two of `others`.
fn walls(rules: &[Rule], own: &[f32], others: &[f32]) -> Vec<Vec<bool>> {
    let mut walls = vec![vec![false; others.len() - 1]; own.len()];
    for rule in rules {
        let border = own.windows(2).take_while(|pair| rule.at > (pair[0] + pair[1]) / 2.0).count();
        for (wall, pair) in walls[border].iter_mut().zip(others.windows(2)) {
            *wall |= rule.to.min(pair[1]) - rule.from.max(pair[0]) > 0.6 * (pair[1] - pair[0]);
        }
    }
    walls
}

impl Grid {
    fn of(mesh: &Mesh) -> Option<Self> {
        let area = mesh.area();
        let (xs, ys) = (borders(&mesh.down, [area.left, area.right]), borders(&mesh.across, [area.top, area.bottom]));
        let (width, height) = (xs.len() - 1, ys.len() - 1);
        if width < 2 || !(1..=MOST_CELLS).contains(&(width * height)) {
            return None;
        }
        let (left_walls, top_walls) = (walls(&mesh.down, &xs, &ys), walls(&mesh.across, &ys, &xs));
        let mut sets = Sets::new(width * height);
        for at in 0..width * height {
            let (row, column) = (at / width, at % width);
            if column > 0 && !left_walls[column][row] {
                sets.unite(at, at - 1);
            }
            if row > 0 && !top_walls[row][column] {
                sets.unite(at, at - width);
            }
        }
        Some(Self { owners: (0..width * height).map(|at| sets.find(at)).collect(), xs, ys, lines: Vec::new() })
    }

    fn row(&self, row: usize) -> &[usize] {
        let width = self.xs.len() - 1;
        &self.owners[row * width..][..width]
    }

    fn owner_at(&self, (x, y): (f32, f32)) -> Option<usize> {
        let index = |borders: &[f32], at: f32| {
            borders.partition_point(|&border| border <= at).checked_sub(1).filter(|index| index + 1 < borders.len())
        };
        Some(self.row(index(&self.ys, y)?)[index(&self.xs, x)?])
    }

    /// A figure too long for its cell goes on in the next line, and is one figure all the same.
    fn mend_wrapped_figures(&mut self) {
        let width = self.xs.len() - 1;
        for owner in 0..self.owners.len() {
            let column = owner % width;
            let span = self.row(owner / width)[column..].iter().take_while(|&&other| other == owner).count();
            let [first, second] = &mut self.lines[owner][..] else { continue };
            let (start, rest) = (first.text(" "), second.text(" "));
            let room = self.xs[column + span] - self.xs[column] - first.area().width();
            let is_rest =
                rest.as_str().len() < start.as_str().len() && rest.as_str().bytes().all(|byte| byte.is_ascii_digit());
            let is_number = [start.as_str(), rest.as_str()].concat().parse::<f64>().is_ok();
            if is_rest && is_number && room < CELL_PADDING + 0.6 * first.size && first.phrases.len() == 1 {
                first.phrases[0].text.append(&rest);
                self.lines[owner].pop();
            }
        }
    }

    /// The cells of a row that hold text, each once.
    fn filled(&self, row: usize) -> Vec<usize> {
        let mut owners: Vec<usize> = self.row(row).iter().copied().filter(|&at| !self.lines[at].is_empty()).collect();
        owners.dedup();
        owners
    }

    /// Whether the row is a box round another table or round paragraphs.
    fn is_frame(&self, row: usize, nested: &[usize]) -> bool {
        let filled = self.filled(row);
        let is_prose = |&owner: &usize| {
            let lines = &self.lines[owner];
            let long = lines.iter().filter(|line| line.word_count() > 7).count();
            let is_alone = self.row(row).iter().all(|&other| other == owner);
            is_alone && (lines.len() > 3 || long > 1) || lines.len() > 14 && long > 5
        };
        filled.iter().any(is_prose) || self.row(row).iter().any(|owner| nested.contains(owner))
    }

    fn table(&self, rows: Range<usize>) -> Option<Ruled> {
        let is_own = |owners: &[usize], at: usize, before: Option<usize>| {
            before.is_none_or(|before| owners[before] != owners[at]) && owners.get(at + 1) != Some(&owners[at])
        };
        // A column in which no cell stands alone is a sliver between borders that are out of line.
        let mut columns: Vec<usize> = Vec::new();
        for column in 0..self.xs.len() - 1 {
            if rows.clone().any(|row| is_own(self.row(row), column, columns.last().copied())) {
                columns.push(column);
            }
        }
        if rows.clone().all(|row| self.filled(row).len() < 2) || self.lacks_borders(rows.clone()) {
            return None;
        }
        let mut table: Vec<Vec<Text>> = Vec::new();
        for row in rows.clone() {
            let is_in =
                |other: usize, column: usize| rows.contains(&other) && self.row(other)[column] == self.row(row)[column];
            let cells: Vec<&[Line]> = columns.iter().map(|&column| self.cell(row, column)).collect();
            let adds = |(&column, lines): (&usize, &&[Line])| {
                let is_part = lines.len() < self.lines[self.row(row)[column]].len();
                !lines.is_empty() && (is_part || !is_in(row.wrapping_sub(1), column))
            };
            if columns.iter().zip(&cells).any(adds) {
                table.extend(unstacked(&cells));
            }
        }
        let area = Area::between((self.xs[0], self.ys[rows.start]), (self.xs[self.xs.len() - 1], self.ys[rows.end]));
        let columns = columns.iter().map(|&at| self.xs[at] - area.left..self.xs[at + 1] - area.left).collect();
        Some(Ruled { rows: table, columns, area, inferred: false })
    }

    /// A cell's lines. Where rules are left out between figures that each stand level with a row,
    /// the cell is not merged, and only this row's figure counts.
    fn cell(&self, row: usize, column: usize) -> &[Line] {
        let owner = self.row(row)[column];
        let (lines, first) = (&self.lines[owner], owner / (self.xs.len() - 1));
        let is_level = |(index, line): (usize, &Line)| {
            let row = first + index;
            row + 1 < self.ys.len()
                && self.row(row)[column] == owner
                && (self.ys[row]..self.ys[row + 1]).contains(&line.area().centre().1)
                && is_figure(line.text(" ").as_str())
        };
        match lines.get(row - first..=row - first) {
            Some(own) if lines.len() > 1 && lines.iter().enumerate().all(is_level) => own,
            _ => lines,
        }
    }

    /// Whether figures stand side by side within cells, so that the rules do not show the columns.
    fn lacks_borders(&self, rows: Range<usize>) -> bool {
        let figures = |line: &Line| line.phrases.iter().filter(|phrase| is_figure(phrase.text.as_str())).count();
        let lines = rows.flat_map(|row| self.filled(row)).flat_map(|owner| &self.lines[owner]);
        let (crowded, single): (Vec<usize>, Vec<usize>) = lines.map(figures).filter(|&n| n > 0).partition(|&n| n > 1);
        crowded.iter().sum::<usize>() > single.len()
    }
}

/// One row, or several where no rules part them and most cells hold a stack of figures.
fn unstacked(cells: &[&[Line]]) -> Vec<Vec<Text>> {
    let figures = |lines: &[Line]| -> Vec<f32> {
        // Figures with one and the same unit are a stack too; `5 dBm` over `3.16 mW` is one value.
        let texts: Vec<Text> = lines.iter().map(|line| line.text(" ")).collect();
        let unit = texts.first().and_then(|first| first.as_str().rsplit_once(' ')).map(|(_, unit)| unit);
        let unit = unit.filter(|unit| {
            texts.len() > 1
                && texts.iter().all(|text| text.as_str().ends_with(unit))
                && unit.starts_with(char::is_alphabetic)
        });
        let is_stacked = |text: &Text| is_figure(text.as_str().trim_end_matches(unit.unwrap_or_default()));
        lines.iter().zip(&texts).filter(|(_, text)| is_stacked(text)).map(|(line, _)| line.base).collect()
    };
    let mut stacks: Vec<Vec<f32>> = cells.iter().map(|lines| figures(lines)).filter(|it| !it.is_empty()).collect();
    stacks.dedup_by(|a, b| a.len() == 1 && b.len() == 1);
    if let Some(bases) = listed(cells) {
        stacks = vec![bases; 2];
    }
    let bases = stacks.iter().max_by_key(|stack| stack.len()).cloned().unwrap_or_default();
    let tall = stacks
        .iter()
        .filter(|stack| stack.len() == bases.len() || stack.len() >= 4 && stack.len() + 2 >= bases.len())
        .count();
    if bases.len() < 2 || tall < 2 || tall * 2 < stacks.len() {
        return vec![cells.iter().map(|lines| words::stacked(*lines)).collect()];
    }
    let nearest = |line: &Line| bases.windows(2).take_while(|pair| line.base > (pair[0] + pair[1]) / 2.0 + 0.5).count();
    let part = |lines: &[Line], index: usize| match lines {
        [_] => words::stacked(lines),
        _ if lines.len() < bases.len() && figures(lines).is_empty() && is_one_paragraph(lines) => words::stacked(lines),
        _ => words::stacked(lines.iter().filter(|line| nearest(line) == index)),
    };
    (0..bases.len()).map(|index| cells.iter().map(|lines| part(lines, index)).collect()).collect()
}

/// The baselines of a list of labels that stands beside a list of their values, line for line.
fn listed(cells: &[&[Line]]) -> Option<Vec<f32>> {
    let [labels, values] = cells else { return None };
    let starts = |line: &Line, holds: fn(char) -> bool| line.text(" ").as_str().starts_with(holds);
    let has_label = |value: &&Line| {
        labels.iter().any(|label| (label.base - value.base).abs() < 1.0 && starts(label, char::is_uppercase))
    };
    let level: Vec<&Line> = values.iter().filter(has_label).collect();
    let numbers = level.iter().filter(|value| starts(value, char::is_numeric)).count();
    (level.len() >= 3 && numbers >= 2).then(|| level.iter().map(|value| value.base).collect())
}

fn is_one_paragraph(lines: &[Line]) -> bool {
    lines.windows(2).all(|pair| pair[1].base - pair[0].base < 1.4 * pair[0].size)
}
