//! Puts right what converters do to merged cells: they split them, drop them, and shift the rest.

use super::cell::{self, Cell, Row};
use crate::extract::token::{Spread, Value};
use crate::extract::vocabulary::{Cue, Cues};
use crate::quantity::Comma;

pub(super) fn mend(header: &mut [Row], body: &mut [Row], is_inferred: bool) {
    let width = |row: &Row| row.iter().rposition(|cell| !cell.is_blank()).map_or(0, |last| last + 1);
    if let [.., above, last] = header
        && !is_inferred
    {
        restore_spans(above, last, body.iter().map(width).min().unwrap_or(0).saturating_sub(width(above)));
    }
    let header_width = header.iter().map(width).max().unwrap_or(0);
    for row in body.iter_mut() {
        let is_surplus = !is_inferred && header_width > 0 && width(row) > header_width;
        rejoin(row, is_surplus);
    }
    if is_inferred {
        return;
    }
    if let Some(model) = body.iter().find(|row| width(row) >= header_width).cloned() {
        for row in body.iter_mut().filter(|row| width(row) < width(&model)) {
            let likeness = |shift: usize| {
                row.iter()
                    .zip(&model[shift..])
                    .filter(|(cell, model)| !cell.is_blank() && look(cell) == look(model))
                    .count()
            };
            let best = (0..=width(&model) - width(row)).rev().max_by_key(|&shift| likeness(shift)).unwrap_or(0);
            row.rotate_right(best);
        }
    }
    if let [.., above, last] = header {
        spread_units(above, last, width(last));
        let room = last.len() - width(last);
        shift_units(above, last, room);
    }
}

/// Joins `2402 | ~ | 2480`, and `4 | ±1` where the row has a cell too many.
fn rejoin(row: &mut Row, is_surplus: bool) {
    for at in 1..row.len() {
        let is_tilde = matches!(&row[at].tokens[..], [only] if only.is_sign("~±"))
            && row.get(at + 1).is_some_and(|next| next.is_numeric);
        let is_tolerance =
            is_surplus && row[at].figure().is_some_and(|value| matches!(value.spread, Spread::Alone { .. }));
        if row[at - 1].is_numeric && (is_tilde || is_tolerance) {
            let end = at + if is_tilde { 2 } else { 1 };
            let mut text = row[at - 1].text.clone();
            row[at..end].iter_mut().for_each(|cell| text.join(' ', &std::mem::take(cell).text));
            // The header stands over the middle of a range.
            row[at - 1] = Cell::new(text, Comma::Thousands);
            if is_surplus {
                row[at..].rotate_left(end - at);
            }
        }
    }
}

/// A rough class of a cell, by which a short row is lined up with a full one.
fn look(cell: &Cell) -> (bool, bool, bool, bool) {
    let figure = cell.figure();
    let holds = |test: fn(&Value) -> bool| figure.is_some_and(test);
    (
        figure.is_some(),
        holds(cell::is_channel_frequency),
        holds(|value| value.digits.number.is_whole()),
        holds(|value| value.spread == Spread::None),
    )
}

/// A label over `dBm | mW` loses its second column, so the header is `missing` cells short of the rows.
fn restore_spans(above: &mut Row, below: &[Cell], missing: usize) {
    let is_spanning =
        |cell: &Cell| cell.label().units.is_empty() && cell.label().cues.any(&[Cue::Power, Cue::TuneUp, Cue::Gain]);
    let spanning: Vec<usize> = (0..above.len()).filter(|&at| is_spanning(&above[at])).collect();
    let units = below.iter().filter(|cell| !cell.label().units.is_empty()).count();
    if spanning.len() == missing && units == 2 * missing {
        for at in spanning.into_iter().rev() {
            above.insert(at, above[at].clone());
            above.pop();
        }
    }
}

/// A line of units that has lost some of its leading blanks goes back to where it suits the names.
fn shift_units(above: &[Cell], last: &mut Row, room: usize) {
    let clashes = |shift: &usize| {
        let pairs = above[*shift..].iter().zip(last.iter());
        pairs
            .filter(|(name, unit)| {
                unit.label().unit().is_some_and(|unit| {
                    name.label().clashes_with(unit) || !name.is_blank() && name.label().cues == Cues::of(&[Cue::Mode])
                })
            })
            .count()
    };
    let best = (0..=room.min(3)).min_by_key(clashes).filter(|best| clashes(best) == 0);
    last.rotate_right(best.unwrap_or(0));
}

/// A second header line that was pushed to the left belongs to the columns that lack a unit.
fn spread_units(above: &[Cell], last: &mut Row, width: usize) {
    let lacks_unit = |cell: &Cell| {
        let label = cell.label();
        label.units.is_empty()
            && !label.cues.any(&[Cue::Mode, Cue::Channel, Cue::Verdict])
            && (!label.cues.is_empty() || cell.is_blank())
    };
    let is_packed = last[..width].iter().all(|cell| !cell.label().units.is_empty())
        && above.first().is_some_and(|first| !lacks_unit(first));
    let places: Vec<usize> = (0..above.len()).filter(|&at| lacks_unit(&above[at])).collect();
    if is_packed && places.len() >= width {
        for at in (0..width).rev() {
            last.swap(at, places[at]);
        }
    }
}
