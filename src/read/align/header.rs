//! Gives each word above an aligned table to the column, or the columns, that it heads.

use super::columns::Columns;
use super::{Chunk, PlacedLine};
use crate::read::Text;

/// Whether `line` continues the header upward. `is_lowest` for the line just above the body.
pub(super) fn belongs(line: &PlacedLine, columns: &Columns, is_lowest: bool, above: Option<&PlacedLine>) -> bool {
    let (Some(first), Some(last)) = (columns.0.first(), columns.0.last()) else { return false };
    match line.chunks.as_slice() {
        // A lone phrase at the margin that runs over several columns is a title.
        [only] => {
            let crossed = columns.0.iter().filter(|extent| extent.overlap(only) > 0.0).count();
            // The label of a first column may stand midway between two lines of the others.
            let is_centred = only.word_count() == 1
                && above.is_some_and(|above| {
                    line.top - above.top < 1.2 && above.is_short() && above.chunks[0].left > first.right
                });
            let is_title = !only.text.as_str().starts_with('(')
                && only.left <= first.right
                && (crossed > 1 || is_lowest && !is_centred || only.word_count() > 2);
            let is_squeezed = only.right - only.left > 0.8 * (last.right - first.left)
                && only.text.as_str().matches('(').count() >= 2;
            line.is_short() && !is_title && only.left < last.right + 12.0 || is_squeezed && is_lowest
        }
        chunks => {
            line.is_short()
                || is_lowest
                    && !chunks[0].text.as_str().ends_with(':')
                    && chunks.len() >= 3
                    && chunks.len() + 2 >= columns.0.len()
        }
    }
}

/// One grid row for each header line. A phrase that heads several columns is copied into each.
pub(super) fn rows(lines: &[PlacedLine], columns: &Columns) -> Vec<Vec<Text>> {
    let mut rows: Vec<Vec<Text>> = Vec::new();
    let mut headed = vec![false; columns.0.len()];
    for line in lines.iter().rev() {
        // Where cells are not padded to line up, only their order tells.
        let is_unpadded = line.chunks.windows(2).all(|pair| pair[1].left - pair[0].right <= 6.0);
        let row =
            if line.chunks.len() == columns.0.len()
                && line.chunks.iter().enumerate().all(|(at, chunk)| {
                    is_unpadded || columns.nearest(chunk) == at || columns.0[at].overlap(chunk) > -4.0
                })
            {
                line.chunks.iter().map(|chunk| chunk.text.clone()).collect()
            } else {
                spread(line, columns, &headed, rows.first().map_or(&[], Vec::as_slice))
            };
        headed.iter_mut().zip(&row).for_each(|(headed, cell)| *headed |= !cell.is_blank());
        rows.push(row);
    }
    rows.reverse();
    rows
}

/// `headed` tells which columns have header text on a lower line, and `lowest` is the last such line.
fn spread(line: &PlacedLine, columns: &Columns, headed: &[bool], lowest: &[Text]) -> Vec<Text> {
    let mut row = vec![Text::default(); columns.0.len()];
    let mut offset = vec![f32::MAX; columns.0.len()];
    let mut put = |column: usize, chunk: &Chunk, is_shared: bool| {
        // Of two phrases that want one column, the farther heads a column without numbers.
        let off = if is_shared { f32::MAX / 2.0 } else { (columns.0[column].centre() - chunk.centre()).abs() };
        if off < offset[column] {
            (row[column], offset[column]) = (chunk.text.clone(), off);
        }
    };
    for chunk in &line.chunks {
        let crossed: Vec<usize> = (0..columns.0.len()).filter(|&at| columns.0[at].overlap(chunk) > 0.0).collect();
        let parts = parts(chunk, columns);
        // One unit, at the end, makes one label of it.
        let is_one = chunk.text.as_str().matches('(').count() == 1
            && chunk.text.as_str().ends_with(')')
            && crossed.len() > 1
            && crossed.iter().all(|&at| headed[at]);
        // Names that come twice, such as those of the sides of a device, stand under two wider labels.
        let is_repeated = |&at: &usize| {
            lowest.get(at).is_some_and(|own| {
                own.as_str().starts_with(char::is_uppercase)
                    && lowest.iter().filter(|other| other.as_str() == own.as_str()).count() > 1
            })
        };
        let is_spanning = is_one || crossed.len() > 1 && crossed.iter().all(is_repeated);
        let is_run_together =
            !is_spanning && parts.len() > 1 && parts.iter().all(|(at, part)| sits_on(columns, *at, part));
        let (first, last) = between(chunk, columns, &crossed);
        if first < last && (first..=last).all(|at| headed[at]) && !is_run_together {
            (first..=last).for_each(|column| put(column, chunk, true));
        } else if crossed.len() > 1 || is_run_together {
            parts.iter().for_each(|(column, part)| put(*column, part, false));
        } else if columns.0[columns.nearest(chunk)].overlap(chunk) > -8.0 {
            put(columns.nearest(chunk), chunk, false);
        }
    }
    row
}

/// The columns that a phrase would span: those that it crosses, or the two that it is centred between.
fn between(chunk: &Chunk, columns: &Columns, crossed: &[usize]) -> (usize, usize) {
    if let [first, .., last] = crossed {
        return (*first, *last);
    }
    let own = columns.nearest(chunk);
    let centre = columns.0[own].centre();
    let other = if chunk.centre() < centre { own.saturating_sub(1) } else { (own + 1).min(columns.0.len() - 1) };
    let midway = (centre + columns.0[other].centre()) / 2.0;
    let is_flush = (columns.0[own].left - chunk.left).abs() < 0.6 || (columns.0[own].right - chunk.right).abs() < 0.6;
    if (chunk.centre() - midway).abs() * 2.0 < (chunk.centre() - centre).abs() && !is_flush {
        (own.min(other), own.max(other))
    } else {
        (own, own)
    }
}

fn sits_on(columns: &Columns, column: usize, part: &Chunk) -> bool {
    let extent = columns.0[column];
    (extent.centre() - part.centre()).abs() <= 2.5
        || (extent.left - part.left).abs() <= 1.0
        || (extent.right - part.right).abs() <= 1.0
}

/// The chunk's words, gathered by the column that each is nearest to.
fn parts(chunk: &Chunk, columns: &Columns) -> Vec<(usize, Chunk)> {
    let mut parts: Vec<(usize, Chunk)> = Vec::new();
    for word in chunk.split(|_, _| true) {
        let column = columns.nearest(&word);
        // A unit in brackets ends the label before it, unless that has one already.
        let is_unit =
            |part: &Chunk| word.text.as_str().starts_with(['(', '[']) && !part.text.as_str().ends_with([')', ']']);
        match parts.last_mut() {
            Some((last, part)) if *last >= column || is_unit(part) && !sits_on(columns, column, &word) => {
                part.text.join(' ', &word.text);
                part.right = word.right;
            }
            _ => parts.push((column, word)),
        }
    }
    parts
}
