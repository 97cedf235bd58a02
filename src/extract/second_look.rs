//! Meanings that only the whole exhibit can settle.

use super::{Column, Cue, Exhibit, Kind, Meaning, Standing};
use crate::quantity::Unit;
use crate::regulation::Method;

pub(super) fn revise(exhibit: &mut Exhibit) {
    exhibit.claims.is_occupational |= exhibit.claims.quotes_occupational && !exhibit.claims.quotes_general;
    drop_ratings(exhibit);
    keep_distances(exhibit);
    solve_for_distance(exhibit);
    solve_for_gain(exhibit);
    predict_fields(exhibit);
}

/// Whole watts in a sentence, far above every other power and used nowhere, are what the product draws.
fn drop_ratings(exhibit: &mut Exhibit) {
    let is_power = |column: &&Column| column.meanings[0].kind == Kind::Power && !column.mentions.is_empty();
    let is_rating = |column: &Column| {
        let (meaning, mention) = (column.meanings[0], &exhibit.mentions[column.mentions.start]);
        let has_twin =
            exhibit.mentions.get(column.mentions.end).is_some_and(|next| next.twin == Some(column.mentions.start));
        meaning.unit == Unit::Watt
            && mention.number.value >= 2.0
            && mention.number.places() <= 1
            && mention.equation.is_none()
            && mention.twin.is_none()
            && !has_twin
            && mention.standing == Standing::Stated
            && exhibit.records[mention.records.start].table.is_none()
            && !meaning.cues.any(&[Cue::TuneUp, Cue::Conducted, Cue::Eirp, Cue::Erp, Cue::Measured, Cue::Peak])
    };
    let dbm = |column: &Column| {
        exhibit.mentions[column.mentions.clone()]
            .iter()
            .map(|mention| column.meanings[0].unit.convert(mention.number.value, Unit::Dbm))
            .fold(f64::MIN, f64::max)
    };
    let Some(highest) =
        exhibit.columns.iter().filter(is_power).filter(|column| !is_rating(column)).map(dbm).reduce(f64::max)
    else {
        return;
    };
    // Averaging over time may leave far less than the rated power.
    let margin = if exhibit.claims.mentions_duty { 20.0 } else { 10.0 };
    let is_dropped = |at: &usize| {
        let column = &exhibit.columns[*at]; // The same number in mW is a slip of the unit.
        let is_reused = || {
            exhibit
                .columns
                .iter()
                .filter(is_power)
                .filter(|other| other.meanings[0].unit != Unit::Watt)
                .flat_map(|other| &exhibit.mentions[other.mentions.clone()])
                .any(|other| {
                    other.number.value == exhibit.mentions[column.mentions.start].number.value
                        && column.meanings[0].cues.has(Cue::Power)
                        && column.label.to_lowercase().contains("output")
                })
        };
        is_power(&column) && is_rating(column) && dbm(column) > highest + margin && !is_reused()
    };
    for at in (0..exhibit.columns.len()).filter(is_dropped).collect::<Vec<_>>() {
        let id = exhibit.columns[at].mentions.start;
        exhibit.columns[at].mentions = id..id;
        exhibit.records[exhibit.mentions[id].records.start].mentions.retain(|&other| other != id);
    }
}

/// In an MPE exhibit with no other result, a column of centimetres with decimals is the result.
fn solve_for_distance(exhibit: &mut Exhibit) {
    if !exhibit.cites(Method::Mpe) || exhibit.columns.iter().any(|column| column.meanings[0].kind > Kind::Limit) {
        return;
    }
    for column in &mut exhibit.columns {
        let is_worked = exhibit.mentions[column.mentions.clone()]
            .iter()
            .any(|mention| mention.number.value.fract() != 0.0 && mention.number.significant_digits() >= 3);
        if column.meanings[0].kind == Kind::Distance && column.meanings[0].unit == Unit::Centimetre && is_worked {
            column.meanings[0].kind = Kind::SafeDistance;
        }
    }
}

/// Only MPE solves for a distance, and a density that is worked out needs one to be given.
fn keep_distances(exhibit: &mut Exhibit) {
    let is_for_mpe = exhibit.cites(Method::Mpe) || exhibit.claims.cited.is_empty();
    let has = |record: usize, kind: Kind| {
        exhibit.records[record].mentions.iter().any(|&id| exhibit.column_of(id).meanings[0].kind == kind)
    };
    let is_given = |column: &Column| {
        let first = exhibit.mentions.get(column.mentions.start).filter(|first| first.equation.is_none());
        let is_input = |record: usize| {
            !column.meanings[0].cues.any(&[Cue::Safe, Cue::Result, Cue::Limit])
                && !has(record, Kind::Distance)
                && has(record, Kind::Ratio)
        };
        column.meanings[0].kind == Kind::SafeDistance
            && first.is_some_and(|first| !is_for_mpe || is_input(first.records.start))
    };
    let given: Vec<usize> = (0..exhibit.columns.len()).filter(|&at| is_given(&exhibit.columns[at])).collect();
    for at in given {
        exhibit.columns[at].meanings[0].kind = Kind::Distance;
    }
}

/// In an MPE exhibit in which nothing takes a gain as its input, a `maximum gain` is the result.
fn solve_for_gain(exhibit: &mut Exhibit) {
    let takes_gain = |meaning: &Meaning| {
        meaning.kind > Kind::Limit && meaning.kind != Kind::LargestGain
            || meaning.kind == Kind::Power && meaning.basis().is_radiated()
    };
    if !exhibit.cites(Method::Mpe) || exhibit.columns.iter().any(|column| takes_gain(&column.meanings[0])) {
        return;
    }
    let is_solved = exhibit.columns.iter().any(|column| column.meanings[0].kind == Kind::LargestGain);
    let is_precise =
        |column: &Column| exhibit.mentions[column.mentions.clone()].iter().all(|mention| mention.number.places() >= 2);
    for column in exhibit.columns.iter_mut().filter(|column| {
        column.meanings[0].kind == Kind::Gain && column.meanings[0].cues.has(Cue::Max) && is_precise(column)
    }) {
        (column.meanings, column.is_guessed) =
            (vec![Meaning { kind: Kind::LargestGain, ..column.meanings[0] }], !is_solved);
    }
}

/// A field in V/m that follows a power and a gain in its row is worked out, and not measured.
fn predict_fields(exhibit: &mut Exhibit) {
    for at in 0..exhibit.columns.len() {
        let column = &exhibit.columns[at];
        let is_field = column.meanings[0].kind == Kind::FieldStrength
            && column.meanings[0].unit == Unit::VoltPerM
            && !column.mentions.is_empty();
        let follows = |kind: Kind| {
            let first = column.mentions.start;
            exhibit
                .record_of(first)
                .mentions
                .iter()
                .any(|&id| id < first && exhibit.column_of(id).meanings[0].kind == kind)
        };
        if is_field && follows(Kind::Power) && !follows(Kind::FieldStrength) {
            exhibit.columns[at].meanings[0].kind = Kind::FarField;
        }
    }
}
