//! Sorts the values of one column by their form: their place in the cell, their unit and their spread.

use std::mem::{Discriminant, discriminant};

use super::cell::Row;
use super::header::Header;
use crate::extract::token::{Spread, Value};
use crate::extract::vocabulary::Cue;
use crate::quantity::Unit;

/// A cell with more values is a list, of which the rest is not read.
const MOST_VALUES: usize = 6;

pub(super) struct Group {
    /// How many values stand before these in their cells.
    pub slot: usize,
    pub unit: Option<Unit>,
    spread: Discriminant<Spread>,
    /// Each row of totals makes a group of its own.
    pub total_row: Option<usize>,
    /// Rows and their values.
    pub entries: Vec<(usize, Value)>,
}

pub(super) fn of(header: &Header, column: usize, body: &[Row], is_total: &[bool]) -> Vec<Group> {
    // `WLAN 2412-2462`
    let is_band = |value: &Value| {
        header.label.cues.has(Cue::Frequency) && matches!(value.spread, Spread::Range(_)) && value.get() > 100.0
    };
    let mut groups: Vec<Group> = Vec::new();
    for (row, cells) in body.iter().enumerate() {
        let cell = &cells[column];
        // A figure merged over several columns belongs to the last, under which a total stands.
        if cells.get(column + 1).is_some_and(|next| next.is_copy_of(cell)) && is_total[row]
            || column > 0 && cells[column - 1].is_copy_of(cell) && !is_total[row]
        {
            continue;
        }
        let is_remarked = header.label.names_quantity()
            && header.label.unit().is_some()
            && !header.label.cues.any(&[Cue::Frequency, Cue::Channel, Cue::Mode])
            && cell.remarked().is_some()
            && cells.iter().filter(|other| other.is_numeric).count() >= 2
            && cells.iter().filter(|other| other.is_copy_of(cell)).count() == 1;
        let tune_up = cell.as_tune_up().filter(|_| header.label.cues.any(&[Cue::Tolerance, Cue::TuneUp, Cue::Nominal]));
        // `f/1500 mW/cm²` is a formula of the rule.
        let is_formula = cell.tokens.windows(2).any(|pair| pair[0].is_word("f") && pair[1].is_sign("/^"));
        let values = cell.values().filter(|value| {
            tune_up.is_none()
                && !is_formula
                && (cell.is_numeric || is_remarked || value.unit.is_some() || is_band(value))
        });
        for (slot, value) in tune_up.iter().chain(values).take(MOST_VALUES).enumerate() {
            let is_range = matches!(value.spread, Spread::Range(_)) && value.get() > 100.0;
            let spread = discriminant(if is_range { &Spread::None } else { &value.spread });
            let (unit, total_row) = (value.unit, is_total[row].then_some(row));
            let is_same = |group: &&mut Group| {
                (group.slot, group.unit, group.spread, group.total_row) == (slot, unit, spread, total_row)
            };
            match groups.iter_mut().find(is_same) {
                Some(group) => group.entries.push((row, value.clone())),
                None => groups.push(Group { slot, unit, spread, total_row, entries: vec![(row, value.clone())] }),
            }
        }
    }
    groups.sort_by_key(|group| (group.total_row, group.slot));
    groups
}
