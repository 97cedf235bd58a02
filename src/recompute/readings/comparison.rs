//! Ratios and margins: a result set against its limit, either of which may be left unprinted.

use super::supply::{self, Want};
use super::{limit, result};
use crate::extract::{Basis, Cue, Kind, Meaning};
use crate::quantity::{Dimension, Unit};
use crate::recompute::estimate::{Estimate, Rank, Trust};
use crate::recompute::scope::{Found, Scope};
use crate::recompute::verdict::{Reading, Setup};
use crate::regulation::{Method, Tissue, exclusion};

/// A quantity and its limit, both taken in `unit`.
struct Pair {
    value: Estimate,
    limit: Estimate,
    unit: Unit,
    setup: Option<Setup>,
}

/// The power that a method holds against its threshold.
pub(in crate::recompute) fn wanted(method: Method) -> Want {
    let basis = match method {
        Method::SarExemption | Method::IsedSarExemption => Basis::Greater,
        Method::MpeExemption => Basis::Erp,
        Method::SarExclusion | Method::OneMilliwatt => Basis::Unspecified,
        _ => Basis::Eirp,
    };
    Want::for_result(basis, method.is_canadian())
}

pub(super) fn stated(scope: &Scope, at: usize, meaning: Meaning) -> Vec<Reading> {
    let mut readings = Vec::new();
    for pair in pairs(scope, at, meaning) {
        let inputs = [(&pair.value, pair.unit), (&pair.limit, pair.unit)];
        let reversed = [inputs[1], inputs[0]];
        let estimates = match (meaning.kind, meaning.unit) {
            (Kind::Ratio, _) => vec![Estimate::formula("{} / {}", Unit::One, &inputs, |x| x[0] / x[1])],
            (_, Unit::Db | Unit::Dbm) => {
                let margin =
                    |shown, inputs| Estimate::formula(shown, meaning.unit, inputs, |x| 10.0 * (x[0] / x[1]).log10());
                let mut signs = vec![margin("10 log({} / {})", &reversed), margin("10 log({} / {})", &inputs)];
                if scope.mention(at).number.value < 0.0 {
                    signs.reverse();
                }
                signs
            }
            (_, Unit::Percent) => vec![Estimate::formula("1 - {} / {}", Unit::One, &inputs, |x| 1.0 - x[0] / x[1])],
            (_, unit) if unit != Unit::One && unit.dimension() != pair.unit.dimension() => Vec::new(),
            (_, unit) => {
                let own = if unit == Unit::One { Unit::One } else { pair.unit };
                let difference = |inputs| Estimate::formula("{} - {}", own, inputs, |x| x[0] - x[1]);
                let times = Estimate::formula("{} / {}", own, &reversed, |x| x[0] / x[1]);
                vec![difference(&reversed), difference(&inputs).ranked(Rank::Aside), times.ranked(Rank::Aside)]
            }
        };
        readings.extend(
            estimates
                .into_iter()
                .map(|estimate| Reading { setup: pair.setup.clone(), ..Reading::new(meaning, estimate) }),
        );
    }
    readings
}

fn pairs(scope: &Scope, at: usize, meaning: Meaning) -> Vec<Pair> {
    let limits = scope.find(&[at], Kind::Limit);
    let has_own =
        |dimension| limits.iter().any(|limit| limit.is_own && scope.meaning(limit.id).unit.dimension() == dimension);
    let mut groups = [
        (!scope.own(at, Kind::Density).is_empty() || has_own(Dimension::Density), densities(scope, at, meaning)),
        (has_own(Dimension::Power), powers(scope, at, meaning, &limits)),
        (
            !scope.own(at, Kind::ExclusionValue).is_empty(),
            by_constant(scope, at, Kind::ExclusionValue, Unit::One, exclusion::numeric_threshold),
        ),
        (
            !scope.own(at, Kind::EstimatedSar).is_empty(),
            by_constant(scope, at, Kind::EstimatedSar, Unit::WattPerKg, |tissue| tissue.sar_limit(Default::default())),
        ),
        (
            !scope.own(at, Kind::MeasuredSar).is_empty(),
            by_constant(scope, at, Kind::MeasuredSar, Unit::WattPerKg, |tissue| tissue.sar_limit(Default::default())),
        ),
    ];
    groups.sort_by_key(|(is_own, pairs)| {
        (!is_own, pairs.first().is_none_or(|pair| pair.value.mention().is_none() && pair.limit.mention().is_none()))
    });
    let rivals = groups.iter().filter(|(_, pairs)| !pairs.is_empty()).count();
    let weigh = |(is_own, pairs): (bool, Vec<Pair>)| {
        let trust = if is_own || rivals == 1 { Trust::Firm } else { Trust::Loose };
        pairs.into_iter().map(move |pair| Pair { value: pair.value.trusted(trust), ..pair })
    };
    groups.into_iter().flat_map(weigh).collect()
}

fn densities(scope: &Scope, at: usize, meaning: Meaning) -> Vec<Pair> {
    let unit = Unit::MilliwattPerCm2;
    let found = scope.find(&[at], Kind::Density);
    let mut pairs = Vec::new();
    for density in &found {
        // A density from another table brings its own limit.
        let limits = result::density_limits(scope, if density.is_own { at } else { density.id }, meaning);
        for value in scope.estimates(&[*density]) {
            pairs.extend(limits.iter().map(|(limit, _)| Pair {
                value: value.clone(),
                limit: limit.clone(),
                unit,
                setup: None,
            }));
        }
    }
    if !found.iter().any(|density| density.is_own) && (scope.exhibit.cites(Method::Mpe) || meaning.cues.has(Cue::Mpe)) {
        let limits = result::density_limits(scope, at, meaning);
        for density in result::density(scope, at, Meaning { kind: Kind::Density, unit, ..meaning }).into_iter().take(16)
        {
            pairs.extend(limits.iter().take(3).map(|(limit, _)| Pair {
                value: density.estimate.clone(),
                limit: limit.clone(),
                unit,
                setup: density.setup.clone(),
            }));
        }
    }
    pairs
}

fn powers(scope: &Scope, at: usize, meaning: Meaning, limits: &[Found]) -> Vec<Pair> {
    let unit = Unit::Milliwatt;
    let mut thresholds: Vec<(Estimate, Option<Setup>, usize, bool)> = Vec::new();
    for found in limits.iter().filter(|limit| scope.meaning(limit.id).unit.dimension() == Dimension::Power) {
        let setup = scope.verdict(found.id).and_then(|verdict| verdict.reading()?.setup.clone());
        let anchor = if found.is_own || !scope.own(at, Kind::Power).is_empty() { at } else { found.id };
        thresholds.extend(scope.estimates(&[*found]).into_iter().map(|limit| (limit, setup.clone(), anchor, true)));
    }
    if thresholds.is_empty() {
        let by_rule = limit::of_power(scope, at, Meaning { kind: Kind::Limit, unit, ..meaning }).into_iter();
        thresholds.extend(
            by_rule
                .filter(|limit| limit.estimate.is_sound())
                .take(3)
                .map(|limit| (limit.estimate, limit.setup, at, false)),
        );
    }
    let mut pairs = Vec::new();
    for (limit, setup, anchor, is_printed) in thresholds.into_iter().take(8) {
        let want = wanted(setup.as_ref().map_or(Method::SarExclusion, |setup| setup.test.method));
        let mut supplies = supply::supplies(scope, anchor, want);
        if want.basis != Basis::Unspecified {
            // Any printed power that is no less than the due one errs on the safe side.
            let least = supplies
                .first()
                .map_or(0.0, |(due, _)| if want.basis == Basis::Greater { due.power.range_in(unit).low } else { 0.0 });
            let others = supply::supplies(scope, anchor, wanted(Method::SarExclusion))
                .into_iter()
                .filter(|(other, _)| other.power.range_in(unit).high >= least);
            supplies.extend(others.map(|(mut other, from)| {
                other.power = other.power.ranked(Rank::Aside);
                (other, from)
            }));
        }
        for (supply, _) in supplies {
            let setup =
                setup.clone().filter(|_| !is_printed).map(|setup| Setup { supply: Some(supply.clone()), ..setup });
            pairs.push(Pair { value: supply.power, limit: limit.clone(), unit, setup });
        }
    }
    pairs
}

fn by_constant(scope: &Scope, at: usize, kind: Kind, unit: Unit, limit: fn(Tissue) -> f64) -> Vec<Pair> {
    let limits = [
        Estimate::constant(limit(Tissue::Body), unit),
        Estimate::constant(limit(Tissue::Extremity), unit).ranked(Rank::Aside),
    ];
    let values = scope.inputs(&[at], kind);
    values
        .iter()
        .flat_map(|value| {
            limits.iter().map(|limit| Pair { value: value.clone(), limit: limit.clone(), unit, setup: None })
        })
        .collect()
}
