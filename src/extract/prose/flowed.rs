//! Tables that conversion to text has run together: one cell to a line, or a whole table on one.

use std::ops::Range;

use super::Passage;
use super::calculation::OPERATORS;
use crate::extract::label::Label;
use crate::extract::table::{self, is_channel_frequency};
use crate::extract::token::{Gap, Lexeme, Token};
use crate::extract::vocabulary::Cue;
use crate::extract::{Key, Reader};
use crate::read::{Table, Text};

/// The most tokens between two rows, and between two groups of columns.
const BETWEEN_ROWS: usize = 10;
const BETWEEN_COLUMNS: usize = 30;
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
            Lexeme::Sign(sign) if "<()".contains(*sign) && at < cells.last().map_or(start, |last| last + 3) => {}
            _ => break,
        }
    }
    Run { tokens: start..cells.last().map_or(start, |last| last + 1), cells }
}

pub(super) fn next_run(tokens: &[Token], from: usize) -> Option<Run> {
    let mut at = from;
    while at < tokens.len() {
        let run = streak(tokens, at);
        let bare: Vec<_> = run.cells.iter().filter(|&&at| at == 0 || !tokens[at - 1].is_sign("<")).filter_map(|&at| tokens[at].value()).filter(|value| value.unit.is_none()).collect();
        let is_bracketed = tokens[run.tokens.clone()].iter().filter(|token| token.is_sign("(")).count() * 2 >= run.cells.len();
        let is_joined = |token: &Token| token.is_sign(OPERATORS) || token.is_sign("=");
        let is_free = !(at > 0 && is_joined(&tokens[at - 1])) && !tokens.get(run.tokens.end).is_some_and(|next| is_joined(next) && next.gap < Gap::Line);
        if bare.len() >= 3 && is_free && !is_bracketed {
            return Some(run);
        }
        at = run.tokens.end.max(at + 1);
    }
    None
}

/// Reads the table that starts with `run`, whose header lies after `floor`. Returns where it ends.
pub(super) fn read(reader: &mut Reader, passage: &Passage, floor: usize, run: &Run) -> usize {
    let tokens = &passage.tokens;
    let is_frequency = |at: &usize| tokens[*at].value().is_some_and(is_channel_frequency);
    let height = run.cells.iter().take_while(|at| is_frequency(at)).count();
    let mut end = run.tokens.end;
    let mut rows: Vec<(Range<usize>, Vec<usize>)> = Vec::new();
    let name_start = (floor.max(run.tokens.start.saturating_sub(4))..run.tokens.start).find(|&at| !Key::of(&tokens[at..=at], &passage.context, false).is_empty());
    let name_start = name_start.unwrap_or(run.tokens.start);
    if height > 1 && run.cells.len().is_multiple_of(height) {
        rows.resize(height, (0..0, Vec::new()));
        deal(&run.cells, tokens, &mut rows);
        while let Some(next) = following(tokens, end, BETWEEN_COLUMNS).filter(|next| next.cells.len().is_multiple_of(height)) {
            deal(&next.cells, tokens, &mut rows);
            end = next.tokens.end;
        }
    } else {
        let mut add = |name: Range<usize>, cells: &[usize]| {
            let lead = cells.iter().position(is_frequency).unwrap_or(cells.len());
            let width = cells.iter().skip(lead + 1).position(is_frequency).map(|offset| offset + 1);
            let width = width.filter(|width| *width > 2 && cells.len().is_multiple_of(*width)).unwrap_or(cells.len());
            rows.extend(cells.chunks(width).map(|row| (name.clone(), row.to_vec())));
        };
        add(name_start..run.tokens.start, &run.cells);
        while let Some(next) = following(tokens, end, BETWEEN_ROWS).filter(|next| next.cells.len() >= 3) {
            add(end..next.tokens.start, &next.cells);
            end = next.tokens.end;
        }
    }
    let text = |range: Range<usize>| match &tokens[range] {
        [] => Text::default(),
        [first, .., last] | [first @ last] => passage.text.slice(first.span.start..last.span.end),
    };
    let labels = labels(tokens, floor.max(name_start.saturating_sub(LONGEST_HEADER))..name_start);
    let has_header = labels.len() >= 2;
    for alike in rows.chunk_by(|a, b| a.1.len() == b.1.len()).filter(|_| has_header) {
        let width = alike[0].1.len();
        let mut header = vec![Text::default(); width + 1];
        if let Some(own) = labels.len().checked_sub(width).filter(|extra| *extra <= 1 && height <= 1) {
            header.splice(1.., labels[own..].iter().cloned().map(text));
        }
        let body = alike.iter().map(|(name, cells)| std::iter::once(text(name.clone())).chain(cells.iter().map(|&at| text(at..at + 1))).collect());
        reader.last_header.clear();
        reader.is_in_flowed_table = true;
        table::read(reader, &Table { rows: std::iter::once(header).chain(body).collect(), inferred: true });
        reader.is_in_flowed_table = false;
    }
    end
}

fn following(tokens: &[Token], from: usize, reach: usize) -> Option<Run> {
    let start = (from..tokens.len().min(from + reach)).find(|&at| tokens[at].value().is_some() || tokens[at].is_sign(":="))?;
    Some(streak(tokens, start)).filter(|run| run.cells.len() >= 2)
}

/// Gives the cells of some columns to their rows. They come column by column, unless they repeat row by row.
fn deal(cells: &[usize], tokens: &[Token], rows: &mut [(Range<usize>, Vec<usize>)]) {
    let (height, width) = (rows.len(), cells.len() / rows.len());
    let is_same = |a: usize, b: usize| cells.get(b).is_some_and(|&b| tokens[cells[a]].value().map(|value| value.get()) == tokens[b].value().map(|value| value.get()));
    let is_by_row = width > 1 && is_same(0, width) && !is_same(0, 1);
    for (index, &cell) in cells.iter().enumerate() {
        rows[if is_by_row { index / width } else { index % height }].1.push(cell);
    }
}

/// Cuts a header into labels, each of which ends with its unit or is a word such as `Result`.
fn labels(tokens: &[Token], range: Range<usize>) -> Vec<Range<usize>> {
    let is_stop = |at: &usize| tokens[*at].is_sign(":=") || tokens[*at].is_sign(".") && tokens[at - 1].word().is_none_or(|word| word.len() > 4);
    let mut start = range.clone().skip(1).rev().find(is_stop).map_or(range.start, |stop| stop + 1);
    let mut labels = Vec::new();
    for at in start..range.end {
        let own = Label::of(&tokens[start.max(at.saturating_sub(12))..=at]);
        let next = Label::of(&tokens[at + 1..range.end.min(at + 2)]);
        let is_closed = tokens[at].is_sign(")]") && !own.units.is_empty() || matches!(tokens[at].lexeme, Lexeme::Unit(_)) && !tokens[at + 1].is_sign(")]/");
        let ends_word = own.last.any(&[Cue::Result, Cue::Ratio, Cue::Limit, Cue::Threshold]) && tokens[at].word().is_some();
        let is_new = at + 1 == range.end || next.cues.any(&[Cue::Limit, Cue::Verdict, Cue::Sar]) || next.cues.any(&[Cue::Result, Cue::Ratio]) && !own.cues.has(Cue::Result);
        if is_closed || ends_word && is_new {
            labels.push(start.max(at.saturating_sub(12))..at + 1);
            start = at + 1;
        }
    }
    // A last `Result` after the limit heads the verdicts.
    let says = |back: usize, cue| labels.len() > back && Label::of(&tokens[labels[labels.len() - 1 - back].clone()]).cues.has(cue);
    if says(0, Cue::Result) && (says(1, Cue::Limit) || says(1, Cue::Threshold)) {
        labels.pop();
    }
    labels
}
