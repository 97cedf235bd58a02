//! The readings of a stated power or field strength, and how far each can be trusted.

use super::supply::{Want, supplies};
use crate::extract::{Basis, Cue, Kind, Meaning, Stage, Standing};
use crate::quantity::Unit;
use crate::recompute::estimate::{Estimate, Rank, Trust};
use crate::recompute::scope::{Found, Scope};
use crate::recompute::verdict::{Reading, Supply};

/// The readings of a stated power.
pub(super) fn stated(scope: &Scope, at: usize, meaning: Meaning) -> Vec<Reading> {
    let (mention, record) = (scope.mention(at), scope.exhibit.record_of(at));
    let is_canadian = meaning.cues.any(&[Cue::Canada, Cue::Eirp])
        || !meaning.cues.has(Cue::Erp) && record.method.is_some_and(|method| method.is_canadian());
    // `3 ± 1 dBm, so the maximum is 4 dBm`
    let follows_tolerance = !scope.beside(at, Kind::Tolerance).is_empty()
        || scope.beside(at, Kind::Power).first().is_some_and(|&power| scope.meaning(power).stage() == Stage::Nominal);
    let [power, tolerance] = [Kind::Power, Kind::Tolerance].map(|kind| scope.before(at, kind).next());
    let follows_measured = power.is_some_and(|power| scope.meaning(power).stage() == Stage::Measured)
        && power < tolerance
        && meaning.stage() == Stage::Unspecified
        && !meaning.basis().is_radiated();
    let is_top = record.table.is_none()
        && meaning.cues.has(Cue::Max)
        && (follows_measured || follows_tolerance && meaning.cues.without(&[Cue::Max, Cue::Power]).is_empty());
    let (basis, stage) = (meaning.basis(), if is_top { Stage::TuneUp } else { meaning.stage() });
    let want = Want {
        basis,
        stage,
        is_averaged: meaning.cues.has(Cue::TimeAveraged)
            || meaning.cues.has(Cue::Average)
                && stage != Stage::Measured
                && power.is_some()
                && scope.before(at, Kind::Duty).next() > power
                && record.table.is_none(),
        is_total: meaning.cues.has(Cue::Total),
        is_canadian,
        is_for_result: false,
    };
    let is_raw =
        matches!(stage, Stage::Measured | Stage::Nominal) && meaning.unit.is_decibel() || mention.span.is_some();
    let is_listed = record.table.is_some() || scope.exhibit.column_of(at).label.split(' ').count() <= 8;
    let twin = mention.twin.and_then(|twin| scope.verdict(twin)).filter(|twin| twin.meaning.kind == Kind::Power);
    let conversions = twin.into_iter().flat_map(|twin| {
        twin.inputs.iter().map(|input| Reading { meaning, estimate: input.clone(), state: twin.state, setup: None })
    });
    if twin.is_some() {
        return conversions.collect();
    }
    let read = |(supply, from): (Supply, Found)| {
        let source = scope.meaning(from.id);
        let is_plain = supply.power.mention().is_some();
        let is_copy = is_plain
            && source.unit.is_decibel() == meaning.unit.is_decibel()
            && (source.unit == meaning.unit || !from.is_own);
        let is_same = source.cues == meaning.cues
            || supply.state.is_tuned && stage == Stage::TuneUp
            || source.basis() == basis && basis != Basis::Unspecified && source.stage() == stage;
        let is_derived = source.kind == Kind::FieldStrength
            && (from.is_own || basis.is_radiated() && source.unit.is_decibel())
            || (basis.is_radiated() || basis == Basis::Greater) && !is_plain && stage != Stage::Measured
            || want.is_averaged && !is_plain;
        // In a list, a power in mW is the one in dBm just above it, unless its label says otherwise.
        let is_renamed = [Cue::Average, Cue::TimeAveraged, Cue::Total, Cue::Eirp, Cue::Erp, Cue::TuneUp]
            .iter()
            .any(|&cue| meaning.cues.has(cue) && !source.cues.has(cue));
        let is_next = record.table.is_none()
            && !meaning.unit.is_decibel()
            && source.unit.is_decibel()
            && !is_renamed
            && scope.before(at, Kind::Power).next() == Some(from.id)
            && at - from.id <= 2;
        let follows_field = source.kind == Kind::FieldStrength
            && record.table.is_none()
            && power < Some(from.id)
            && mention.number.significant_digits() >= 3
            && !meaning.cues.has(Cue::Max)
            && stage == Stage::Unspecified;
        let is_reversed = source.basis().is_radiated() && basis == Basis::Conducted;
        let is_restated = basis.is_radiated()
            && source.basis() == basis
            && source.unit != meaning.unit
            && is_same
            && from.affinity >= 0.0
            && supply.power.marks.trust == Trust::Firm;
        let trust = match () {
            _ if is_copy && is_restated && mention.standing == Standing::Stated => Trust::Doubtful,
            _ if is_copy
                || mention.standing == Standing::Operand
                || !supply.power.assumptions().iter().all(|what| what.starts_with("a measuring")) =>
            {
                Trust::Soft
            }
            // A rating is declared, and not worked out from a measurement.
            _ if source.kind == Kind::FieldStrength
                && !from.is_own
                && (stage == Stage::Nominal
                    || meaning.unit == Unit::Watt
                        && mention.number.value >= 1.0
                        && mention.number.places() <= 1
                        && !basis.is_radiated()) =>
            {
                Trust::Soft
            }
            _ if stage == Stage::Measured && !is_plain && source.kind == Kind::Power && !want.is_total => Trust::Soft,
            // A power in dBm does not follow from one in mW that was itself worked out elsewhere.
            _ if is_plain
                && meaning.unit.is_decibel()
                && source.unit != Unit::Dbm
                && source.unit != Unit::Dbw
                && !(from.is_own
                    && record.table.is_some()
                    && source.cues == meaning.cues
                    && !meaning.cues.is_empty())
                && !(from.id + 1 == at && basis.is_radiated() && source.basis() == basis)
                && (scope.verdict(from.id).is_some_and(|source| source.check.is_some())
                    || !from.is_own && at.abs_diff(from.id) > 2) =>
            {
                Trust::Soft
            }
            _ if is_reversed
                && is_listed
                && scope
                    .verdict(from.id)
                    .is_some_and(|source| source.check.is_some() && source.state.root.is_none()) =>
            {
                Trust::Firm
            }
            _ if is_reversed => {
                if from.is_own {
                    Trust::Doubtful
                } else {
                    Trust::Soft
                }
            }
            _ if from.is_own && (record.table.is_some() || is_derived || is_same)
                || is_listed && (is_same || is_derived) =>
            {
                Trust::Firm
            }
            _ if is_listed && (is_next || follows_field) => Trust::Firm,
            _ if is_same && !is_plain => Trust::Doubtful,
            _ => Trust::Soft,
        };
        let is_declared = is_raw
            && !(from.is_own
                && !is_copy
                && (stage != Stage::Nominal || is_plain && !source.unit.is_decibel() && source.stage() == stage)
                || source.kind == Kind::FieldStrength && stage == Stage::Measured);
        // The columns of one row may be its channels, and none follows from another.
        let frequencies = mention.key.frequency.zip(scope.mention(from.id).key.frequency);
        let is_other_channel = from.is_own
            && !is_plain
            && !want.is_total
            && stage != Stage::TuneUp
            && frequencies.is_some_and(|(own, other)| own.is_point() && other.is_point() && !own.overlaps(other));
        (!is_declared && !is_other_channel).then(|| Reading {
            meaning,
            estimate: supply.power.trusted(trust),
            state: supply.state,
            setup: None,
        })
    };
    supplies(scope, at, want).into_iter().filter_map(read).collect()
}

/// A field strength in another unit, with its tolerance, or as the far field of a power.
pub(super) fn field_strength(scope: &Scope, at: usize, meaning: Meaning) -> Vec<Estimate> {
    let mut estimates = Vec::new();
    for found in scope.find(&[at], Kind::FieldStrength) {
        for source in scope.estimates(&[found]) {
            let raised = |tolerance: &Estimate| {
                Estimate::formula(
                    "{} + {}",
                    Unit::DbMicrovoltPerM,
                    &[(&source, Unit::DbMicrovoltPerM), (tolerance, Unit::Db)],
                    |x| x[0] + x[1],
                )
            };
            let follows_tolerance = meaning.cues.has(Cue::Max)
                && scope.before(at, Kind::Tolerance).next() > Some(found.id)
                && source.unit == meaning.unit;
            let is_due = (meaning.stage() == Stage::TuneUp || follows_tolerance)
                && scope.meaning(found.id).stage() != Stage::TuneUp;
            estimates.extend(
                scope
                    .inputs(&[found.id], Kind::Tolerance)
                    .iter()
                    .map(raised)
                    .map(|raised| if is_due { raised } else { raised.ranked(Rank::Aside) }),
            );
            if source.unit != meaning.unit {
                estimates.push(source.trusted(if found.is_own || found.id + 1 == at {
                    Trust::Firm
                } else {
                    Trust::Soft
                }));
            }
        }
    }
    estimates
}
