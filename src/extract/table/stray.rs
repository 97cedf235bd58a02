//! Cells of a result column that hold more than a number, or a garbled one. None may go unnoticed.

use std::ops::Range;

use super::cell::{Cell, Row};
use super::series::Series;
use crate::extract::meaning::Kind;
use crate::extract::token::{Spread, Token, Value};

/// Adds figures that stand among words, as in `Pass (0.98)`, to their series.
/// Returns the row, column and bytes of each one that cannot be read, such as `0.9B`.
pub(super) fn gather(all: &mut [Series], body: &[Row]) -> Vec<(usize, usize, Range<usize>)> {
    let mut garbled = Vec::new();
    for of_column in all.chunk_by_mut(|a, b| a.column == b.column) {
        let column = of_column[0].column;
        if of_column[0].meanings[0].kind <= Kind::Limit || of_column[0].is_guessed {
            continue;
        }
        let mut found = Vec::new();
        for (row, cells) in body.iter().enumerate() {
            let cell = &cells[column];
            let is_read =
                of_column.iter().any(|series| series.entries.binary_search_by_key(&row, |(row, _)| *row).is_ok());
            // A remark is merged across the table, or has the row to itself.
            let is_remark = cells.iter().filter(|other| other.is_copy_of(cell)).count() > 1
                || !cells.iter().any(|other| other.is_numeric);
            if cell.is_numeric || is_read || is_remark {
                continue;
            }
            match lone_figure(cell) {
                Some(value) => found.push((row, value.clone())),
                None => garbled.extend(
                    cell.tokens
                        .iter()
                        .find(|token| is_garbled(token, cell))
                        .map(|token| (row, column, token.span.clone())),
                ),
            }
        }
        of_column[0].entries.extend(found);
        of_column[0].entries.sort_by_key(|(row, _)| *row);
    }
    garbled
}

fn lone_figure(cell: &Cell) -> Option<&Value> {
    let is_reference = cell.tokens.iter().any(|token| token.is_word("section clause table note chapter page kdb part"));
    let mut values = cell.values();
    let figure = values
        .next()
        .filter(|value| value.digits.number.places() >= 2 && value.spread == Spread::None && value.unit.is_none());
    figure.filter(|_| !is_reference && values.next().is_none())
}

/// Whether it starts as a decimal number does and goes on with letters.
fn is_garbled(token: &Token, cell: &Cell) -> bool {
    let rest = &cell.text.as_str()[token.span.start..];
    let starts_decimal = matches!(rest.as_bytes(), [b'0'..=b'9', b'.' | b',', ..]);
    starts_decimal
        && rest.len() >= 4
        && rest.len() <= 9
        && rest.matches('.').count() <= 1
        && rest.contains(char::is_alphabetic)
        && !rest.contains(['G', ' '])
}
