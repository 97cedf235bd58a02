//! Redoes each stated figure from its inputs, and each channel from its raw inputs.
//!
//! Columns are settled in the order of their [`Kind`], so a figure's inputs are settled before it.
//! The rows of a long column, and the channels, are worked out in parallel.

mod channel;
mod estimate;
mod judge;
mod readings;
mod scope;
mod slip;
mod tune_up;
mod verdict;

use std::collections::HashSet;

pub(crate) use channel::Evaluation;
pub(crate) use estimate::{Flaw, Rank, Trust};
pub(crate) use scope::Scope;
pub(crate) use tune_up::maxima;
pub(crate) use verdict::{Check, Reading, Verdict};

use rayon::prelude::*;

use crate::extract::{Basis, Column, Exhibit, Kind, Stage, Standing};
use crate::quantity::Unit;
use crate::report::Outcome;
use judge::{Case, Votes};

/// Fewer rows are not worth sharing between threads.
const PARALLEL_FROM: usize = 64;

pub(crate) struct Recomputed<'a> {
    pub scope: Scope<'a>,
    pub channels: Vec<Evaluation>,
}

pub(crate) fn exhibit(exhibit: &Exhibit) -> Recomputed<'_> {
    let mut scope = Scope::new(exhibit);
    let mut columns: Vec<&Column> = exhibit.columns.iter().collect();
    let first_gain = exhibit.columns.iter().map(|column| column.meanings[0]).find(|meaning| meaning.kind == Kind::Gain);
    let starts_in_dbd = first_gain.is_some_and(|gain| gain.unit == Unit::Dbd);
    let is_background = |column: &Column| {
        exhibit.mentions[column.mentions.clone()].first().is_some_and(|first| first.standing == Standing::Background)
    };
    columns.sort_by_key(|column| (phase(exhibit, column, starts_in_dbd), !is_background(column)));
    for column in columns {
        let ids: Vec<usize> = column.mentions.clone().collect();
        // Rows vote among their neighbours, which keeps the memory of a huge table bounded.
        for ids in ids.chunks(ids.len().div_ceil(ids.len().div_ceil(1024).max(1)).max(1)) {
            let cases = in_parallel(ids, |&id| Case::new(&scope, id, readings::of(&scope, id)));
            let votes = Votes::count(&scope, &cases);
            let verdicts = in_parallel(&cases, |case| case.verdict(&scope, &votes));
            for (&id, verdict) in ids.iter().zip(verdicts) {
                look_back(&mut scope, &verdict, id);
                scope.settle(id, verdict);
            }
        }
    }
    doubt_if_muddled(&mut scope);
    let channels = channel::evaluate(&scope);
    Recomputed { scope, channels }
}

/// Where much of a report could not be followed, what seems wrong in the rest was likely misread.
fn doubt_if_muddled(scope: &mut Scope) {
    let with = |outcome| {
        scope.verdicts().filter(|(_, verdict)| verdict.outcome() == Some(outcome)).map(|(id, _)| id).collect::<Vec<_>>()
    };
    let (unchecked, mut differing) = (with(Outcome::Unchecked), with(Outcome::Differs));
    let is_impossible = |(_, verdict): (usize, &Verdict)| match (verdict.meaning.kind, verdict.meaning.unit) {
        (_, Unit::Dbm | Unit::Dbi) => verdict.check.is_none() && verdict.own().value > 150.0,
        (kind, _) => kind == Kind::Root && verdict.own().value > 100.0,
    };
    let is_muddled = scope.is_muddled
        || scope.verdicts().any(is_impossible)
        || unchecked.len() >= 4 && unchecked.len() * 2 > with(Outcome::Agrees).len();
    // The same holds for one table whose cells may have slipped under the wrong headers.
    let slipped = slipped_tables(scope, &unchecked);
    let is_unnamed = |id: usize| {
        scope
            .verdict(id)
            .and_then(|verdict| verdict.check.as_ref())
            .is_some_and(|check| check.remark.is_none() && check.flaw.is_none())
    };
    // Where nothing but its place ties a figure to its inputs, two other unread figures are enough.
    let is_loose = |id: usize| {
        let (record, mention) = (scope.exhibit.record_of(id), scope.mention(id));
        let has_peer = scope
            .exhibit
            .column_of(id)
            .mentions
            .clone()
            .take(64)
            .any(|row| scope.verdict(row).is_some_and(|row| row.outcome() == Some(Outcome::Agrees)));
        (record.table.is_none() || record.is_inferred)
            && mention.equation.is_none()
            && mention.twin.is_none()
            && !has_peer
    };
    let is_slipped = |id: usize| scope.exhibit.record_of(id).table.is_some_and(|table| slipped.contains(&table));
    differing.retain(|&id| is_muddled || is_unnamed(id) && (is_slipped(id) || unchecked.len() >= 2 && is_loose(id)));
    scope.is_muddled = is_muddled;
    for id in differing {
        if let Some(check) = scope.verdict_mut(id).and_then(|verdict| verdict.check.as_mut()) {
            (check.outcome, check.remark) = (
                Outcome::Unchecked,
                Some("it does not match, but too much of this report was not understood to call it wrong".to_owned()),
            );
        }
    }
}

/// Tables that were cut by position, and that hold an unread figure or one that no radio has.
fn slipped_tables(scope: &Scope, unchecked: &[usize]) -> HashSet<usize> {
    let is_absurd = |verdict: &Verdict| match verdict.meaning.unit {
        Unit::Dbi | Unit::Dbd => verdict.own().value > 55.0,
        Unit::Dbm => verdict.own().value > 90.0,
        Unit::Db => verdict.meaning.kind == Kind::Tolerance && verdict.own().value > 6.0,
        _ => false,
    };
    let absurd =
        scope.verdicts().filter(|(_, verdict)| verdict.check.is_none() && is_absurd(verdict)).map(|(id, _)| id);
    let records = absurd.chain(unchecked.iter().copied()).map(|id| scope.exhibit.record_of(id));
    records.filter(|record| record.is_inferred).filter_map(|record| record.table).collect()
}

/// Gains in dBi come before their other forms, unless they follow one in dBd, and nominal powers before other powers; results are taken in reading order.
fn phase(exhibit: &Exhibit, column: &Column, starts_in_dbd: bool) -> (Kind, u8) {
    let follows_dbd = || {
        let earlier = column
            .mentions
            .clone()
            .take(1)
            .flat_map(|first| exhibit.record_of(first).mentions.iter().filter(move |&&id| id < first));
        earlier.into_iter().any(|&id| exhibit.column_of(id).meanings[0].unit == Unit::Dbd)
    };
    let first = column.meanings[0];
    match (first.kind, first.unit) {
        (Kind::Gain, Unit::Dbi) if follows_dbd() || starts_in_dbd && column.mentions.len() == 1 => (Kind::Gain, 2),
        (Kind::Gain, Unit::Dbd) => (Kind::Gain, 1),
        (Kind::Gain, Unit::Numeric) => (Kind::Gain, 3),
        (Kind::Power, _) if is_summary(exhibit, column) => (Kind::Power, 2),
        (Kind::Power, unit) => (Kind::Power, u8::from(first.stage() != Stage::Nominal || !unit.is_decibel())),
        (Kind::MeasuredSar, _) => (Kind::ExclusionValue, 0),
        (kind, _) => (kind.min(Kind::ExclusionValue), 0),
    }
}

/// Revises an earlier verdict in the light of a later one.
/// Whether a short column of bare powers only announces what the report works out further on.
fn is_summary(exhibit: &Exhibit, column: &Column) -> bool {
    let meaning = column.meanings[0];
    let is_worked_later = |id: usize| {
        let is_alone = exhibit.record_of(id).mentions.iter().all(|&other| {
            other == id || !matches!(exhibit.column_of(other).meanings[0].kind, Kind::Power | Kind::Gain)
        });
        let mut later = exhibit.mentions[column.mentions.end..].iter().take(200);
        is_alone
            && exhibit.record_of(id).table.is_some()
            && later.any(|other| {
                other.number == exhibit.mentions[id].number
                    && other.twin.is_some()
                    && exhibit.columns[other.column].meanings[0].unit == meaning.unit
            })
    };
    meaning.stage() == Stage::Unspecified
        && meaning.basis() == Basis::Unspecified
        && column.mentions.len() <= 8
        && column.mentions.clone().all(is_worked_later)
}

fn look_back(scope: &mut Scope, later: &Verdict, id: usize) {
    let is_read = |id: usize| !scope.mention(id).printed.first.is_ocr();
    // The lab went on with the right value, so the printed one is a slip and no declaration.
    if let Some(exposed) = later.exposes.filter(|&exposed| {
        let is_earlier = exposed < id || scope.mention(exposed).records.start == scope.mention(id).records.start;
        is_earlier
            && is_read(exposed)
            && is_read(id)
            && (!scope.exhibit.column_of(exposed).is_guessed || later.meaning.kind > Kind::Limit)
    }) {
        let reading = scope
            .verdict(exposed)
            .and_then(|verdict| verdict.reading().or(verdict.mismatch.as_ref().map(|mismatch| &mismatch.reading)))
            .cloned();
        let remark = slip::diagnose(scope, exposed, reading.iter(), true);
        if let Some(verdict) = scope.verdict_mut(exposed).filter(|verdict| verdict.outcome() != Some(Outcome::Differs))
        {
            (verdict.check, verdict.mismatch) =
                (Some(Check { outcome: Outcome::Differs, reading, flaw: None, remark }), None);
        }
    }
    // Of `406.4 mW (26.09 dBm)` either may be the source, so both count as checked.
    let is_twin = later.outcome() == Some(Outcome::Agrees)
        && later.meaning.kind == Kind::Power
        && later.meaning.unit.is_decibel();
    let source = later
        .reading()
        .filter(|reading| is_twin && !reading.estimate.unit.is_decibel())
        .and_then(|reading| reading.estimate.mention());
    if let Some(verdict) = source.and_then(|source| scope.verdict_mut(source)).filter(|verdict| verdict.check.is_none())
    {
        let reading = Reading { state: verdict.state, ..Reading::new(verdict.meaning, later.own().clone()) };
        (verdict.check, verdict.mismatch) =
            (Some(Check { outcome: Outcome::Agrees, reading: Some(reading), flaw: None, remark: None }), None);
    }
}

fn in_parallel<T: Sync, U: Send>(items: &[T], work: impl Fn(&T) -> U + Sync + Send) -> Vec<U> {
    if items.len() < PARALLEL_FROM { items.iter().map(work).collect() } else { items.par_iter().map(work).collect() }
}
