//! [`Series`]: the values of one form in one column. `1.99 (3 dBi)` gives a column two.

use super::cell::Row;
use super::forms::{self, Group};
use super::header::Header;
use super::{guess, row};
use crate::extract::draft;
use crate::extract::key::Key;
use crate::extract::label::Label;
use crate::extract::meaning::{Kind, Meaning};
use crate::extract::token::{Spread, Value};
use crate::extract::vocabulary::{Cue, Cues};
use crate::quantity::{Dimension, Interval, Unit};

pub(super) struct Series {
    pub column: usize,
    /// Rows and their values.
    pub entries: Vec<(usize, Value)>,
    pub meanings: Vec<Meaning>,
    pub is_guessed: bool,
    pub has_own_unit: bool,
    /// It gives the series before it in another unit.
    pub is_twin: bool,
}

impl Series {
    /// Whether a blank cell takes the value of a neighbour. Figures that are worked out for one row do not.
    pub(super) fn spreads(&self) -> bool {
        let first = self.meanings[0];
        first.kind <= Kind::Gain && first.kind != Kind::MeasuredSar
            || first.kind == Kind::Limit
            || first.kind == Kind::Power && first.cues.any(&[Cue::TuneUp, Cue::Nominal])
            || first.kind == Kind::Sum
    }
}

pub(super) fn of(headers: &[Header], body: &[Row]) -> Vec<Series> {
    let mut all: Vec<Series> = Vec::new();
    let is_total: Vec<bool> = body.iter().map(|row| is_total(row, body)).collect();
    for (column, header) in headers.iter().enumerate() {
        for Group { slot, unit: own_unit, total_row: is_total, entries, .. } in
            forms::of(header, column, body, &is_total)
        {
            let values: Vec<&Value> = entries.iter().map(|(_, value)| value).collect();
            let first = all.last().filter(|first| slot > 0 && first.column == column).map(|first| first.meanings[0]);
            let cell = &body[entries[0].0][column];
            let mut label = header.label.clone();
            let is_second = cell.tokens.iter().any(|token| token.is_sign("(/"));
            let listed = Some(&label.units)
                .filter(|units| units.len() > 1 && units.len() == cell.values().count())
                .and_then(|units| units.get(slot).copied());
            let unit = own_unit.or(listed).or(match first {
                Some(first) if is_second && first.cues.has(Cue::Nominal) && first.kind == Kind::Power => {
                    Some(Unit::Dbm)
                }
                Some(first) if is_second && first.kind == Kind::Gain && first.unit.is_decibel() => Some(Unit::Numeric),
                _ => None,
            });
            if first.is_some_and(|first| first.cues.has(Cue::Nominal)) {
                label.cues = label.cues.with(Cue::TuneUp).with(Cue::Max);
            }
            let mut meanings = draft::meanings(&label, unit, &values);
            // `0.98 < 3.0`
            if let Some(result) =
                first.filter(|first| first.kind > Kind::Limit && own_unit.is_none_or(|unit| unit == first.unit))
                && cell.tokens.iter().skip(1).any(|token| token.is_sign("<≤/"))
                && values.iter().all(|value| [1.0, 1.6, 3.0, 7.5].contains(&value.get()))
            {
                meanings = vec![Meaning { kind: Kind::Limit, ..result }];
            }
            let mut is_unread = meanings.is_empty()
                && unit.or(label.unit()).is_none()
                && !label.cues.any(&[Cue::Irrelevant, Cue::Channel, Cue::Mode, Cue::Antenna])
                && slot == 0;
            if is_unread {
                let earlier: Vec<(Meaning, f64)> =
                    all.iter().map(|series| (series.meanings[0], series.entries[0].1.get())).collect();
                let next = body[entries[0].0][column + 1..].iter().find_map(|cell| cell.figure()).map(Value::get);
                // Beside a sum, a column that is named for a radio holds that radio's share.
                let is_share = !header.key.words.is_empty()
                    && headers[column..]
                        .iter()
                        .any(|later| later.label.cues.has(Cue::Total) && !later.label.cues.has(Cue::Power));
                let parts = Key::parts(&header.tokens, header.text.as_str());
                meanings = match is_share {
                    _ if parts.iter().any(Key::names_radio)
                        && values
                            .iter()
                            .all(|value| (0.0..1.6).contains(&value.get()) && value.digits.number.places() >= 2) =>
                    {
                        is_unread = false;
                        vec![Meaning { kind: Kind::Sum, unit: Unit::One, cues: label.cues }]
                    }
                    true => guess::shares(),
                    false => guess::meanings(&values, &earlier, next),
                };
            }
            // A row that joins the names of radios with `+` holds their sum.
            let is_joint = all.iter().all(|series| series.meanings[0].kind < Kind::Power)
                && entries.iter().all(|(row, _)| {
                    body[*row].iter().any(|cell| {
                        !cell.is_numeric
                            && Key::parts(&cell.tokens, cell.text.as_str())
                                .iter()
                                .filter(|part| part.names_radio())
                                .count()
                                >= 2
                    })
                });
            // So does a result that is merged over the ratios of several rows.
            let is_merged = entries.len() > 1
                && entries.windows(2).all(|pair| body[pair[0].0][column].is_copy_of(&body[pair[1].0][column]))
                && all.last().is_some_and(|last| last.meanings[0].kind == Kind::Ratio && last.entries.len() > 1);
            if is_merged && label.unit().is_none() && meanings.first().is_some_and(|first| first.kind > Kind::Limit) {
                meanings = vec![Meaning { kind: Kind::Sum, unit: unit.unwrap_or(Unit::One), cues: label.cues }];
            }
            if is_joint
                && is_total.is_none()
                && meanings.first().is_some_and(|first| first.kind > Kind::Limit)
                && header.key.words.is_empty()
            {
                meanings.insert(0, Meaning { kind: Kind::Sum, ..meanings[0] });
            }
            if let Some(row) = is_total {
                let names = |cue| body[row].iter().any(|cell| !cell.is_numeric && cell.label().cues.has(cue));
                let is_limit = names(Cue::Limit) && (!names(Cue::Total) || values[0].digits.number.step > 0.05);
                meanings.iter_mut().for_each(|meaning| total(meaning, is_limit));
            }
            if let Some(own) = meanings.first() {
                let is_twin = first.is_some_and(|first| first.kind == own.kind && first.unit != own.unit);
                all.push(Series {
                    column,
                    entries,
                    meanings,
                    is_guessed: is_unread,
                    has_own_unit: own_unit.is_some(),
                    is_twin,
                });
            }
        }
    }
    read_tolerances(&mut all);
    read_measuring_distance(&mut all);
    // In a table of emissions, a margin is to the limit of Part 15.
    let has = |kind| all.iter().any(|series| series.meanings[0].kind == kind);
    if has(Kind::FieldStrength) && !has(Kind::Power) && !has(Kind::Density) {
        all.retain(|series| series.meanings[0].kind != Kind::Margin);
    }

    all
}

/// A row that is named a sum, or the limit of one, and has fewer figures than the others.
fn is_total(row: &Row, body: &[Row]) -> bool {
    let count = |row: &Row| {
        row.iter()
            .enumerate()
            .filter(|(at, cell)| cell.is_numeric && !(*at > 0 && row[at - 1].is_copy_of(cell)))
            .count()
    };
    count(row) < count(&body[0]).max(2)
        && body.len() > 1
        && row.iter().any(|cell| {
            !cell.is_numeric
                && (cell.label().cues.any(&[Cue::Total, Cue::Limit])
                    || cell.tokens.iter().any(|token| token.is_sign("+") || token.is_word("together overall")))
        })
}

fn total(meaning: &mut Meaning, is_limit: bool) {
    meaning.cues = meaning.cues.with(Cue::Total);
    if meaning.kind > Kind::Limit || meaning.kind == Kind::MeasuredSar {
        meaning.kind = if is_limit { Kind::Limit } else { Kind::Sum };
    }
}

/// `Tune-up tolerance (dBm)` heads a tolerance if its values are small and a maximum follows.
fn read_tolerances(all: &mut [Series]) {
    for at in 1..all.len().saturating_sub(1) {
        let [before, own, after] = [at - 1, at, at + 1].map(|at| all[at].meanings[0]);
        let is_small = all[at]
            .entries
            .iter()
            .all(|(_, value)| value.spread == Spread::None && value.get() > 0.0 && value.get() <= 2.0);
        let is_between =
            [before, own, after].iter().all(|meaning| meaning.kind == Kind::Power) && after.unit == Unit::Dbm;
        if is_small && is_between && own.unit == Unit::Dbm && own.cues.has(Cue::Tolerance) && !own.cues.has(Cue::Max) {
            all[at].meanings = vec![Meaning { kind: Kind::Tolerance, unit: Unit::Db, ..own }];
        }
    }
}

/// A distance in metres beside a field strength is the one at which that was measured.
fn read_measuring_distance(all: &mut [Series]) {
    let Some(field) = all.iter().position(|series| series.meanings[0].kind == Kind::FieldStrength) else { return };
    for series in all.iter_mut().take(field + 2).skip(field.saturating_sub(1)) {
        let first = &mut series.meanings[0];
        if first.kind == Kind::Distance
            && first.unit == Unit::Metre
            && series.entries.iter().all(|(_, value)| value.get() >= 1.0)
        {
            first.kind = Kind::MeasuringDistance;
        }
    }
}

/// The frequency of each row, in MHz.
pub(super) fn frequencies(all: &[Series], body: &[Row], is_inferred: bool) -> Vec<Option<Interval>> {
    let mut found: Vec<Option<Interval>> = vec![None; body.len()];
    let none = found.clone();
    for series in all.iter().filter(|series| series.meanings[0].kind == Kind::Frequency) {
        let owners = row::owners(body, series.column, &none, is_inferred);
        for (known, owner) in found.iter_mut().zip(owners) {
            let Some(Ok(at)) = owner.map(|owner| series.entries.binary_search_by_key(&owner, |(row, _)| *row)) else {
                continue;
            };
            let own = draft::frequencies(&series.entries[at].1, series.meanings[0].unit);
            // A channel is more telling than its band; two ends make a range.
            *known = Some(match *known {
                Some(other) if other.overlaps(own) => {
                    if other.high - other.low < own.high - own.low {
                        other
                    } else {
                        own
                    }
                }
                Some(other) => other.hull(own),
                None => own,
            });
        }
    }
    found
}

/// What a value within a header is.
pub(super) fn fact_meanings(header: &Header, value: &Value) -> Vec<Meaning> {
    let cues = match value.unit {
        Some(Unit::Percent) => header.label.cues.without(&[
            Cue::Ratio,
            Cue::Limit,
            Cue::Power,
            Cue::Density,
            Cue::Mpe,
            Cue::Result,
            Cue::Total,
        ]),
        Some(Unit::Db) if header.label.cues.any(&[Cue::Tolerance, Cue::TuneUp]) => Cues::of(&[Cue::Tolerance]),
        Some(Unit::Metre) if header.label.unit().is_some_and(|unit| unit.dimension() == Dimension::ElectricField) => {
            Cues::of(&[Cue::Field])
        }
        None => Cues::of(&[Cue::Frequency]),
        _ => Cues::default(),
    };
    let mut meanings = draft::meanings(&Label { cues, ..Label::default() }, value.unit, &[value]);
    meanings.retain(|meaning| meaning.kind <= Kind::Gain);
    meanings
}
