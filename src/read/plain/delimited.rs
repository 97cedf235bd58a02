//! Tables whose cells are parted by tabs or pipes.

use super::{cleaned, numbered};
use crate::read::{Block, Table, Text};

/// A longer line is no table row, and would only make every other row as long.
const MOST_CELLS: usize = 256;

/// The table that starts at `lines[0]`, which has line number `first`, and the lines that it takes.
pub(super) fn table(lines: &[&str], first: u32) -> Option<(usize, Vec<Block>)> {
    let is_row =
        |line: &str, mark: char| line.trim_start_matches(' ').contains(mark) && line.matches(mark).count() < MOST_CELLS;
    let mark = ['|', '│', '\t'].into_iter().find(|&mark| is_row(lines[0], mark))?;
    let mut length = 0;
    while let Some(line) = lines.get(length) {
        // Some converters put an empty line after every row.
        let resumes =
            || lines.get(length + 1).is_some_and(|next| next.matches(mark).count() == lines[0].matches(mark).count());
        let before_rule = lines.get(length + 2).is_some_and(|line| is_rule(line));
        if !(is_row(line, mark) || is_rule(line) || line.trim().is_empty() && resumes() && !before_rule) {
            break;
        }
        length += 1;
    }
    let content = || lines[..length].iter().zip(first..).filter(|(line, _)| !is_rule(line) && !line.trim().is_empty());
    if content().count() < 2 {
        return None;
    }
    let mut rows: Vec<Vec<Text>> = content().map(|(line, number)| cells(line, number, mark)).collect();
    let width = rows.iter().filter_map(|row| row.iter().rposition(|cell| !cell.is_blank())).max()? + 1;
    rows.iter_mut().for_each(|row| row.resize(width, Text::default()));
    Some((length, vec![Block::Table(Table { rows, inferred: false })]))
}

fn is_rule(line: &str) -> bool {
    let is_drawing = |c: char| "-=:|+ ".contains(c) || ('─'..='╿').contains(&c);
    ["--", "==", "─", ":-"].iter().any(|dash| line.contains(dash)) && line.chars().all(is_drawing)
}

fn cells(line: &str, number: u32, mark: char) -> Vec<Text> {
    let text = numbered(line, number);
    let mut start = 0;
    let mut cells = Vec::new();
    for part in line.split(mark) {
        cells.push(cleaned(&text.slice(start..start + part.len())).trimmed());
        start += part.len() + mark.len_utf8();
    }
    if mark != '\t' && line.trim_start().starts_with(mark) {
        cells.remove(0);
    }
    cells
}
