//! Tables that conversion to text has run together: one cell to a line, or a whole table on one.

mod cut;
mod header;

use std::ops::Range;

use super::Passage;
use super::calculation::OPERATORS;
use crate::extract::label::Label;
use crate::extract::table::{self, is_channel_frequency};
use crate::extract::token::{Gap, Lexeme, Token, Value};
use crate::extract::{Cue, Key, Reader};
use crate::quantity::Unit;
use crate::read::{Table, Text};

/// The most tokens between two rows, and between two groups of columns.
const BETWEEN_ROWS: usize = 10;
const BETWEEN_COLUMNS: usize = 30;
/// Words that a number follows within a name.
const NUMBERED: &str = "band lte wcdma nii unii ant antenna chain edge mcs mode";
const LONGEST_HEADER: usize = 90;

/// Bare numbers, one after another.
pub(super) struct Run {
    pub tokens: Range<usize>,
    /// The tokens that are values.
    cells: Vec<usize>,
}

/// The values that follow one another from `start`.
fn streak(tokens: &[Token], start: usize) -> Run {
    let mut cells = Vec::new();
    for (at, token) in tokens.iter().enumerate().skip(start) {
        match &token.lexeme {
            Lexeme::Value(_) => cells.push(at),
            Lexeme::Sign('+')
                if token.gap > Gap::None && tokens.get(at + 1).is_some_and(|next| next.gap == Gap::None) => {}
            Lexeme::Sign(sign) if "<()".contains(*sign) && at < cells.last().map_or(start, |last| last + 3) => {}
            _ => break,
        }
    }
    // The `2.4 GHz` before a channel's frequency is part of the row's name.
    let is_band = |at: usize| {
        tokens[at].value().is_some_and(|value| value.unit == Some(Unit::Gigahertz) && value.digits.number.step > 0.05)
    };
    // So is the number of `Band 5` or `U-NII-1`.
    let is_numbered = |at: usize| {
        at > 0
            && tokens[at].gap < Gap::Wide
            && tokens[at].value().is_some_and(|value| value.digits.number.is_whole() && value.get().abs() < 200.0)
            && (tokens[at - 1].is_word(NUMBERED) || tokens[at - 1].is_sign("-") && tokens[at].gap == Gap::None)
    };
    let start = match cells[..] {
        [name, next, _, ..] if is_band(name) && !is_band(next) || is_numbered(name) => {
            cells.remove(0);
            next
        }
        _ => start,
    };
    // A number that starts a line of words belongs to those, as a section's number does.
    if let [.., before, last] = cells[..]
        && tokens[last].gap >= Gap::Line
        && (tokens[before].gap < Gap::Line
            || tokens[last].value().is_some_and(|value| value.digits.number.is_whole() && value.unit.is_none())
                && tokens.get(last + 1).is_some_and(|next| next.word().is_some()))
        && tokens.get(last + 1).is_some_and(|next| next.gap < Gap::Line)
    {
        cells.pop();
    }
    Run { tokens: start..cells.last().map_or(start, |last| last + 1), cells }
}

pub(super) fn next_run(tokens: &[Token], from: usize) -> Option<Run> {
    let mut at = from;
    while at < tokens.len() {
        let run = streak(tokens, at);
        // A value with its unit that ends a line of words is not the first cell of the row below.
        if let [first, second, third, ..] = run.cells[..]
            && tokens[first].gap < Gap::Line
            && tokens[first].value().is_some_and(|value| value.unit.is_some())
            && tokens[second].gap >= Gap::Line
            && tokens[third].gap < Gap::Line
        {
            at = second;
            continue;
        }
        let bare: Vec<_> = run
            .cells
            .iter()
            .filter(|&&at| at == 0 || !tokens[at - 1].is_sign("<"))
            .filter_map(|&at| tokens[at].value())
            .filter(|value| value.unit.is_none())
            .collect();
        let is_bracketed =
            tokens[run.tokens.clone()].iter().filter(|token| token.is_sign("(")).count() * 2 >= run.cells.len();
        let is_joined = |token: &Token| token.is_sign(OPERATORS) || token.is_sign("=");
        let goes_on = tokens.get(run.tokens.end).is_some_and(|next| is_joined(next) && next.gap < Gap::Line);
        let is_free = !(goes_on || at > 0 && is_joined(&tokens[at - 1]));
        // Cells may carry their own units, up to a bare result.
        let has_units = || {
            run.cells.len() >= 4
                && run.cells.last().is_some_and(|&last| {
                    tokens[last].value().is_some_and(|value| value.unit.is_none() && !value.digits.number.is_whole())
                })
                && header::is_header(tokens, header::extent(tokens, from.max(at.saturating_sub(BETWEEN_COLUMNS))..at))
        };
        if (bare.len() >= 3 || has_units() || bare.len() == 2 && on_its_side(tokens, from, &run).is_some())
            && is_free
            && !is_bracketed
        {
            return Some(run);
        }
        at = run.tokens.end.max(at + 1);
    }
    None
}

/// The tokens of a row's name, and those of its figures.
type Row = (Range<usize>, Vec<usize>);

/// Reads the table that starts with `run`, whose header lies after `floor`. Returns where it ends.
pub(super) fn read(reader: &mut Reader, passage: &Passage, floor: usize, run: &Run) -> usize {
    let tokens = &passage.tokens;
    let text = |range: Range<usize>| match &tokens[range] {
        [] => Text::default(),
        [first, .., last] | [first @ last] => passage.text.slice(first.span.start..last.span.end),
    };
    let cells = |(name, cells): &Row| {
        std::iter::once(text(name.clone())).chain(cells.iter().map(|&at| text(at..at + 1))).collect::<Vec<_>>()
    };
    let earlier = reader.figure_headers.clone();
    let mut read_grid = |rows: Vec<Vec<Text>>, is_sure: bool| {
        reader.last_header.clear();
        (reader.is_in_flowed_table, reader.doubts_header) = (true, !is_sure);
        table::read(reader, &Table { rows, inferred: true });
        (reader.is_in_flowed_table, reader.doubts_header) = (false, false);
    };
    if let Some((rows, end)) = on_its_side(tokens, floor, run) {
        read_grid(rows.iter().map(cells).collect(), true);
        return end;
    }
    let name_start = name_start(passage, floor, run.tokens.start);
    let by_columns = by_columns(tokens, run);
    let has_order = by_columns.is_none();
    let (rows, end) = by_columns.unwrap_or_else(|| by_rows(tokens, name_start, run));
    let header = header::extent(tokens, floor.max(name_start.saturating_sub(LONGEST_HEADER))..name_start);
    // Numbers with many decimals were worked out, and must not go unnoticed for want of a header.
    let is_precise =
        |at: &&usize| tokens[**at].value().is_some_and(|value| value.digits.number.places() >= 3 && value.get() < 1.0);
    let has_header = header::is_header(tokens, header.clone());
    // After a line that names the next mode, a table may go on without its header.
    let goes_on = |row: &Row| {
        !has_header
            && row.1.len() == earlier.len()
            && row.1.iter().any(|&at| tokens[at].value().is_some_and(|value| value.digits.number.places() >= 2))
    };
    let is_table = has_header || goes_on(&rows[0]) || run.cells.iter().filter(is_precise).count() >= 2;
    for alike in rows.chunk_by(|a, b| a.1.len() == b.1.len()).filter(|_| is_table) {
        let column = |at: usize| alike.iter().take(8).filter_map(|(_, cells)| tokens[cells[at]].value()).collect();
        let columns: Vec<Vec<&Value>> = (0..alike[0].1.len()).map(column).collect();
        let headings = (has_order && has_header).then(|| header::headings(passage, header.clone(), &columns)).flatten();
        let is_sure = headings.as_ref().is_none_or(|headings| headings.is_sure);
        let headings = headings.map_or_else(|| vec![Vec::new(); columns.len()], |headings| headings.labels);
        let joined = |pieces: Vec<Range<usize>>| {
            pieces.into_iter().fold(Text::default(), |mut label, piece| {
                label.join('\n', &text(piece));
                label
            })
        };
        let labels = if goes_on(&alike[0]) { earlier.clone() } else { headings.into_iter().map(joined).collect() };
        let labels = std::iter::once(Text::default()).chain(labels).collect();
        read_grid(std::iter::once(labels).chain(alike.iter().map(cells)).collect(), is_sure);
    }
    end
}

/// Where the name of the first row starts, which ends at `end`.
fn name_start(passage: &Passage, floor: usize, end: usize) -> usize {
    let key = |range: Range<usize>| Key::of(&passage.tokens[range], &passage.context, false);
    let reach = floor.max(end.saturating_sub(7))..end;
    let first = reach
        .clone()
        .rev()
        .take_while(|&at| !matches!(passage.tokens[at].lexeme, Lexeme::Unit(_)))
        .last()
        .unwrap_or(end);
    (first..end).find(|&at| key(at..end).words != key(at + 1..end).words).unwrap_or(end)
}

/// Rows that each start with the name of a quantity, and have a figure for every channel.
fn on_its_side(tokens: &[Token], floor: usize, run: &Run) -> Option<(Vec<Row>, usize)> {
    let start = run.tokens.start;
    let is_line = |at: &usize| tokens[*at].gap >= Gap::Line && Label::of(&tokens[*at..start]).names_quantity();
    let first = (floor.max(start.saturating_sub(BETWEEN_ROWS))..start).rev().find(is_line)?;
    let (mut rows, mut end) = (vec![(first..start, run.cells.clone())], run.tokens.end);
    while let Some(next) = following(tokens, end, BETWEEN_ROWS + 4).filter(|next| next.cells.len() == run.cells.len()) {
        rows.push((end..next.tokens.start, next.cells));
        end = next.tokens.end;
    }
    let named = rows.iter().filter(|(name, _)| Label::of(&tokens[name.clone()]).names_quantity()).count();
    let is_tune_up = matches!(&rows[..], [(target, _), (tolerance, _), ..] if Label::of(&tokens[target.clone()]).cues.has(Cue::Nominal) && Label::of(&tokens[tolerance.clone()]).cues.has(Cue::Tolerance));
    if is_tune_up && named < 3 {
        rows.truncate(2);
        end = rows[1].1.last()? + 1;
    }
    (is_tune_up || named >= 3 && named * 3 >= rows.len() * 2).then_some((rows, end))
}

/// A table that starts with a whole column of frequencies.
fn by_columns(tokens: &[Token], run: &Run) -> Option<(Vec<Row>, usize)> {
    let height = run.cells.iter().take_while(|at| tokens[**at].value().is_some_and(is_channel_frequency)).count();
    let mut rows =
        vec![(0..0, Vec::new()); Some(height).filter(|height| *height > 1 && run.cells.len().is_multiple_of(*height))?];
    let mut end = run.tokens.end;
    deal(&run.cells, tokens, &mut rows);
    while let Some(next) =
        following(tokens, end, BETWEEN_COLUMNS).filter(|next| next.cells.len().is_multiple_of(height))
    {
        deal(&next.cells, tokens, &mut rows);
        end = next.tokens.end;
    }
    Some((rows, end))
}

/// A row ends with its line or, where lines say nothing, before the next frequency.
fn by_rows(tokens: &[Token], name_start: usize, run: &Run) -> (Vec<Row>, usize) {
    let is_frequency = |at: &usize| tokens[*at].value().is_some_and(is_channel_frequency);
    let split = |name: Range<usize>, cells: &[usize]| {
        let lines: Vec<&[usize]> =
            cells.chunk_by(|&a, &b| tokens[a + 1..=b].iter().all(|token| token.gap < Gap::Line)).collect();
        let lead = cells.iter().position(is_frequency).unwrap_or(cells.len());
        let width = cells.iter().skip(lead + 1).position(is_frequency).map(|offset| offset + 1);
        let width = width
            .filter(|width| *width > 2 && cells.len().is_multiple_of(*width))
            .or_else(|| period(tokens, cells))
            .unwrap_or(cells.len());
        let rows = by_lines(&lines).unwrap_or_else(|| cells.chunks(width).map(<[usize]>::to_vec).collect());
        rows.into_iter().map(|row| (name.clone(), row)).collect::<Vec<Row>>()
    };
    let (mut rows, mut end) = (split(name_start..run.tokens.start, &run.cells), run.tokens.end);
    while let Some(next) = following(tokens, end, BETWEEN_ROWS).filter(|next| next.cells.len() >= 3) {
        rows.extend(split(end..next.tokens.start, &next.cells));
        end = next.tokens.end;
    }
    (rows, end)
}

/// The length of a row, if the cells repeat in their decimals and each row starts with a like frequency.
fn period(tokens: &[Token], cells: &[usize]) -> Option<usize> {
    let numbers: Vec<_> = cells.iter().filter_map(|&at| tokens[at].value()).map(|value| value.digits.number).collect();
    let first = numbers.first().filter(|first| first.value > 100.0)?;
    let repeats = |width: &usize| {
        numbers.len().is_multiple_of(*width)
            && numbers.iter().step_by(*width).all(|lead| (0.3..3.0).contains(&(lead.value / first.value)))
            && numbers.iter().zip(&numbers[*width..]).all(|(above, below)| above.places() == below.places())
    };
    (4..=(numbers.len() / 2).min(32)).find(repeats)
}

/// A row for each line, if most lines are rows. A lone number below one is a cell that is merged over several.
fn by_lines(lines: &[&[usize]]) -> Option<Vec<Vec<usize>>> {
    let full = lines.iter().filter(|line| line.len() >= 3).count();
    let mut rows: Vec<Vec<usize>> = Vec::new();
    for line in lines {
        match rows.last_mut() {
            _ if line.len() >= 3 => rows.push(line.to_vec()),
            Some(above) => above.extend(*line),
            None => {}
        }
    }
    (full > 1 && full * 3 >= lines.len() * 2).then_some(rows)
}

fn following(tokens: &[Token], from: usize, reach: usize) -> Option<Run> {
    // A lone number is part of a name, as in `Band 5` or `at 20 cm`.
    let ahead = (from..tokens.len().min(from + reach)).take_while(|&at| !tokens[at].is_sign(":="));
    ahead.filter(|&at| tokens[at].value().is_some()).map(|start| streak(tokens, start)).find(|run| run.cells.len() >= 2)
}

/// Gives the cells of some columns to their rows. They come column by column, unless they repeat row by row.
fn deal(cells: &[usize], tokens: &[Token], rows: &mut [Row]) {
    let (height, width) = (rows.len(), cells.len() / rows.len());
    let is_same = |a: usize, b: usize| {
        cells.get(b).is_some_and(|&b| {
            tokens[cells[a]].value().map(|value| value.get()) == tokens[b].value().map(|value| value.get())
        })
    };
    let is_by_row = width > 1 && is_same(0, width) && !is_same(0, 1);
    for (index, &cell) in cells.iter().enumerate() {
        rows[if is_by_row { index / width } else { index % height }].1.push(cell);
    }
}
