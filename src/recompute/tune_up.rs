//! The tune-up range that a report declares for a channel.

use super::estimate::{Rank, Trust};
use super::scope::{Found, Scope};
use crate::extract::{Basis, Cue, Kind, Stage};
use crate::quantity::Unit;

#[derive(Debug, Clone)]
pub(crate) struct Maximum {
    /// The nominal power or the maximum, whichever is printed.
    pub id: usize,
    pub dbm: f64,
    /// The bottom of the range, if that is declared too.
    pub least_dbm: Option<f64>,
    /// A tolerance printed elsewhere may still have to be added to it.
    pub headroom_db: f64,
    /// It stands in the channel's own row, or its key names the channel.
    pub is_keyed: bool,
}

/// The maxima that may apply to the power `subject`, from the first anchor that has any of its own.
pub(crate) fn maxima(scope: &Scope, anchors: &[usize], subject: usize) -> Vec<Maximum> {
    let own = scope.meaning(subject);
    let basis = scope.verdict(subject).map(|verdict| verdict.state.basis).unwrap_or_default();
    let is_comparable = |found: &Found| {
        let (meaning, state) =
            (scope.meaning(found.id), scope.verdict(found.id).map(|verdict| verdict.state).unwrap_or_default());
        let is_same_place =
            state.basis == basis || !state.basis.is_radiated() && !basis.is_radiated() && state.basis != Basis::Greater;
        let is_same_detector = !(own.cues.has(Cue::Peak) && meaning.cues.has(Cue::Average)
            || own.cues.has(Cue::Average) && meaning.cues.has(Cue::Peak));
        let is_declaration = matches!(meaning.stage(), Stage::TuneUp | Stage::Nominal) && !state.is_averaged;
        is_declaration
            && is_same_place
            && is_same_detector
            && own.cues.has(Cue::Total) == meaning.cues.has(Cue::Total)
            && found.rank == Rank::Main
            && found.trust < Trust::Doubtful
    };
    let itself = Found { id: subject, trust: Trust::Firm, rank: Rank::Main, is_own: true, affinity: 0.0 };
    let rows = anchors.iter().map(|&anchor| scope.own(anchor, Kind::Power));
    let elsewhere = anchors.iter().map(|&anchor| scope.donors(anchor, Kind::Power));
    let tiers = std::iter::once(vec![itself]).chain(rows).chain(elsewhere);
    let of_tier = |tier: Vec<Found>| {
        tier.into_iter().filter(is_comparable).filter_map(|found| maximum(scope, found)).collect::<Vec<_>>()
    };
    tiers.map(of_tier).find(|found| !found.is_empty()).unwrap_or_default()
}

fn maximum(scope: &Scope, found: Found) -> Option<Maximum> {
    let verdict = scope.verdict(found.id)?;
    let dbm = verdict.own().value_in(Unit::Dbm).max(verdict.own().truth_in(Unit::Dbm));
    let tolerances = scope.find(&[found.id], Kind::Tolerance);
    let tolerance = tolerances
        .iter()
        .filter(|tolerance| tolerance.rank == Rank::Main && scope.meaning(tolerance.id).unit == Unit::Db)
        .map(|tolerance| scope.mention(tolerance.id))
        .min_by(|a, b| a.number.value.total_cmp(&b.number.value));
    let is_keyed = found.is_own || found.affinity >= 1.5;
    let mut maximum = Maximum { id: found.id, dbm, least_dbm: None, headroom_db: 0.0, is_keyed };
    match (verdict.meaning.stage(), tolerance) {
        (Stage::Nominal, Some(tolerance)) => {
            let up = tolerance.number.value;
            (maximum.dbm, maximum.least_dbm) = (dbm + up, Some(dbm + tolerance.span.map_or(-up, |span| span.low)));
        }
        // The maximum is no less than the target, though its tolerance is not printed.
        (Stage::Nominal, None) if verdict.meaning.cues.has(Cue::TuneUp) => maximum.headroom_db = f64::INFINITY,
        (Stage::Nominal, None) => return None,
        _ => {
            maximum.least_dbm =
                scope.mention(found.id).span.map(|span| verdict.meaning.unit.convert(span.low, Unit::Dbm));
            let is_final = verdict.check.is_some()
                || verdict.meaning.cues.has(Cue::Max) && tolerances.iter().all(|tolerance| !tolerance.is_own);
            maximum.headroom_db = tolerance.filter(|_| !is_final).map_or(0.0, |tolerance| tolerance.number.value);
        }
    }
    maximum.dbm.is_finite().then_some(maximum)
}
