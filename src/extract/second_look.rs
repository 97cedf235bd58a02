//! Meanings that only the whole exhibit can settle.

use super::{Column, Cue, Exhibit, Kind, Meaning, ratings};
use crate::quantity::Unit;
use crate::regulation::Method;

pub(super) fn revise(exhibit: &mut Exhibit) {
    exhibit.claims.is_occupational |= exhibit.claims.quotes_occupational && !exhibit.claims.quotes_general;
    ratings::drop(exhibit);
    keep_distances(exhibit);
    solve_for_distance(exhibit);
    solve_for_gain(exhibit);
    predict_fields(exhibit);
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

/// A field that follows a power or a density in its row is worked out, and not measured.
fn predict_fields(exhibit: &mut Exhibit) {
    for at in 0..exhibit.columns.len() {
        let column = &exhibit.columns[at];
        let is_field = matches!(
            (column.meanings[0].kind, column.meanings[0].unit),
            (Kind::FieldStrength, Unit::VoltPerM) | (Kind::Unknown, Unit::AmperePerM)
        ) && !column.mentions.is_empty();
        let follows = |kind: Kind| {
            let first = column.mentions.start;
            exhibit
                .record_of(first)
                .mentions
                .iter()
                .any(|&id| id < first && exhibit.column_of(id).meanings[0].kind == kind)
        };
        if is_field && (follows(Kind::Power) || follows(Kind::Density)) && !follows(Kind::FieldStrength) {
            exhibit.columns[at].meanings[0].kind = Kind::FarField;
        }
    }
}
