//! The results of the formulas: exclusion value, estimated SAR, power density and its inversions.

use super::limit;
use super::setting::{self, Reach};
use super::supply::{self, Want};
use crate::extract::{Basis, Kind, Meaning};
use crate::quantity::{Dimension, Frequency, Gain, Length, Power, Unit};
use crate::recompute::estimate::{Estimate, Flaw, Rank, Trust};
use crate::recompute::scope::Scope;
use crate::recompute::verdict::{Reading, Setup, Supply, Test};
use crate::regulation::{Method, Tissue, conversion, exclusion, mpe};

/// π as 3.14 reads 0.051 % higher.
const ROUNDED_PI: f64 = 0.0006;

fn reading(
    meaning: Meaning,
    estimate: Estimate,
    test: Test,
    supply: &Supply,
    distance: Option<&Estimate>,
    frequency: Option<&Estimate>,
) -> Reading {
    let setup =
        Setup { test, supply: Some(supply.clone()), distance: distance.cloned(), frequency: frequency.cloned() };
    Reading { meaning, estimate, state: supply.state, setup: Some(setup) }
}

fn value(x: &[f64]) -> f64 {
    exclusion::value(Power::from_mw(x[0]), Length::from_mm(x[1]), Frequency::from_ghz(x[2]))
}

pub(super) fn exclusion(scope: &Scope, at: usize, meaning: Meaning) -> Vec<Reading> {
    let due = meaning.tissue().unwrap_or_default();
    let test = Test { tissue: due, ..Test::new(Method::SarExclusion) };
    let mut readings = Vec::new();
    let distances = setting::distances(scope, &[at], Reach::Portable);
    for (supply, from) in supply::supplies(scope, at, Want::for_result(Basis::Unspecified, false)).iter().take(24) {
        let frequencies = setting::frequencies(scope, &[at, from.id]);
        for (distance, frequency) in
            distances.iter().take(5).flat_map(|distance| frequencies.iter().map(move |frequency| (distance, frequency)))
        {
            let (mw, mm) = (supply.power.value_in(Unit::Milliwatt), distance.value_in(Unit::Millimetre));
            let floored = match mm < exclusion::FLOOR.mm() {
                true => Estimate::formula(
                    "{} raised to the floor",
                    Unit::Millimetre,
                    &[(distance, Unit::Millimetre)],
                    |x| exclusion::floored(Length::from_mm(x[0])).mm(),
                ),
                false => distance.clone(),
            };
            let formula = |shown, distance: &Estimate, apply| {
                Estimate::formula(
                    shown,
                    Unit::One,
                    &[(&supply.power, Unit::Milliwatt), (distance, Unit::Millimetre), (frequency, Unit::Gigahertz)],
                    apply,
                )
            };
            let mut values = vec![formula("{} / {} × √{}", &floored, value)];
            if mw.fract() != 0.0 || mm.fract() != 0.0 {
                values.push(
                    formula("{} to whole mW / {} × √{}", &floored, |x| value(&[x[0].round(), x[1].round(), x[2]]))
                        .ranked(Rank::Aside),
                );
            }
            if (0.1..exclusion::FLOOR.mm()).contains(&mm) {
                values.push(formula("{} / {} as it is × √{}", distance, value).flawed(Flaw::NoFloor));
            }
            if meaning.kind == Kind::EstimatedSar {
                values = values.iter().flat_map(|value| estimated_sar(value, meaning, mm)).collect();
            }
            readings.extend(
                values.into_iter().map(|value| reading(meaning, value, test, supply, Some(distance), Some(frequency))),
            );
        }
    }
    if meaning.kind == Kind::EstimatedSar {
        let printed = scope.estimates(&scope.own(at, Kind::ExclusionValue));
        readings.extend(
            printed
                .iter()
                .flat_map(|value| estimated_sar(value, meaning, 0.0))
                .map(|sar| Reading::new(meaning, sar.ranked(Rank::Aside))),
        );
    }
    readings
}

fn estimated_sar(value: &Estimate, meaning: Meaning, mm: f64) -> Vec<Estimate> {
    let due = meaning.tissue().unwrap_or_default();
    let of = |tissue: Tissue| {
        let sar = match mm > exclusion::NEAR.mm() {
            true => Estimate::constant(
                exclusion::estimated_sar(Power::from_mw(0.0), Length::from_mm(mm), Frequency::from_ghz(1.0), tissue),
                Unit::WattPerKg,
            ),
            false => Estimate::formula(
                "{} / {}",
                Unit::WattPerKg,
                &[(value, Unit::One), (&Estimate::constant(exclusion::sar_divisor(tissue), Unit::One), Unit::One)],
                |x| x[0] / x[1],
            ),
        };
        if tissue == due { sar } else { sar.ranked(Rank::Aside) }
    };
    meaning.tissues().iter().copied().map(of).collect()
}

fn far_field_test(scope: &Scope, at: usize, meaning: Meaning) -> Test {
    let is_canadian = limit::is_canadian(scope, at, meaning)
        && (meaning.unit == Unit::WattPerM2 || !scope.exhibit.cites(Method::Mpe));
    Test::new(if is_canadian { Method::IsedPowerDensity } else { Method::Mpe })
}

/// The EIRP, and with ground reflection where the report speaks of it.
fn radiated(scope: &Scope, at: usize) -> Vec<(Supply, Option<Estimate>)> {
    let mut found = Vec::new();
    for (supply, from) in supply::supplies(scope, at, Want::for_result(Basis::Eirp, false)) {
        let frequency = setting::frequencies(scope, &[at, from.id]).into_iter().next();
        found.push((supply.clone(), frequency.clone()));
        for factor in mpe::REFLECTION_FACTORS.into_iter().filter(|_| scope.exhibit.claims.mentions_reflection) {
            let power = Estimate::formula(
                "{} × {} for reflection",
                Unit::Milliwatt,
                &[(&supply.power, Unit::Milliwatt), (&Estimate::constant(factor, Unit::One), Unit::One)],
                |x| x[0] * x[1],
            );
            found.push((Supply { power: power.ranked(Rank::Aside), ..supply }, frequency.clone()));
        }
    }
    found
}

pub(super) fn far_field(scope: &Scope, at: usize, meaning: Meaning) -> Vec<Reading> {
    let distances = setting::distances(scope, &[at], Reach::Mobile);
    let field = |power: &Estimate, distance: &Estimate| {
        let inputs = [(power, Unit::Watt), (distance, Unit::Metre)];
        Estimate::formula("√(30 × {}) / {}", Unit::VoltPerM, &inputs, |x| {
            conversion::field_from_eirp(Power::from_watts(x[0]), Length::from_metres(x[1]))
        })
    };
    let fields = |(supply, _): (Supply, _)| {
        distances.iter().take(5).map(|distance| field(&supply.power, distance)).collect::<Vec<_>>()
    };
    let in_kind = |field: Estimate| match meaning.unit {
        Unit::AmperePerM => {
            Estimate::formula("{} / 377 Ω", Unit::AmperePerM, &[(&field, Unit::VoltPerM)], |x| x[0] / 377.0).give(0.001)
        }
        _ => field,
    };
    radiated(scope, at).into_iter().flat_map(fields).map(|field| Reading::new(meaning, in_kind(field))).collect()
}

pub(super) fn density(scope: &Scope, at: usize, meaning: Meaning) -> Vec<Reading> {
    let test = far_field_test(scope, at, meaning);
    let mut distances = setting::distances(scope, &[at], Reach::Mobile);
    distances.truncate(5);
    distances.extend(
        scope.estimates(&scope.own(at, Kind::SafeDistance)).into_iter().map(|distance| distance.ranked(Rank::Aside)),
    );
    let mut readings = Vec::new();
    for (supply, frequency) in radiated(scope, at) {
        for distance in &distances {
            let inputs = [(&supply.power, Unit::Milliwatt), (distance, Unit::Centimetre)];
            let density = Estimate::formula("{} / (4π × ({})²)", Unit::MilliwattPerCm2, &inputs, |x| {
                mpe::density(Power::from_mw(x[0]), Length::from_cm(x[1]))
            });
            readings.push(reading(
                meaning,
                density.give(ROUNDED_PI),
                test,
                &supply,
                Some(distance),
                frequency.as_ref(),
            ));
        }
    }
    // The same density in another unit, or that of a measured field.
    let others = scope.estimates(&scope.own(at, Kind::Density)).into_iter().filter(|other| other.unit != meaning.unit);
    let of_field = |field: Estimate| {
        Estimate::formula("({})² / 3770", Unit::MilliwattPerCm2, &[(&field, Unit::VoltPerM)], |x| x[0] * x[0] / 3770.0)
    };
    let fields = scope
        .estimates(&[Kind::FieldStrength, Kind::FarField].map(|kind| scope.own(at, kind)).concat())
        .into_iter()
        .filter(|field| field.unit == Unit::VoltPerM)
        .map(of_field);
    readings.extend(others.chain(fields).map(|other| Reading::new(meaning, other.ranked(Rank::Aside))));
    readings
}

/// The density limits for a figure: those printed with it, then the regulation's.
pub(super) fn density_limits(scope: &Scope, at: usize, meaning: Meaning) -> Vec<(Estimate, Test)> {
    let mut limits = Vec::new();
    for found in scope
        .find(&[at], Kind::Limit)
        .into_iter()
        .filter(|found| scope.meaning(found.id).unit.dimension() == Dimension::Density)
    {
        let setup = scope.verdict(found.id).and_then(|verdict| verdict.reading()?.setup.as_ref());
        let test = setup.map_or(Test::new(Method::Mpe), |setup| setup.test);
        let rank = if found.is_own || found.trust == Trust::Firm { Rank::Main } else { Rank::Aside };
        limits.extend(scope.estimates(&[found]).into_iter().map(|limit| (limit.ranked(rank), test)));
    }
    let is_printed = limits.iter().any(|(limit, _)| limit.is_sound());
    let by_rule = limit::of_density(scope, at, meaning)
        .into_iter()
        .filter(|limit| limit.estimate.value.is_finite() && limit.estimate.marks.flaw.is_none());
    limits.extend(by_rule.filter_map(|limit| {
        Some((limit.estimate.ranked(if is_printed { Rank::Aside } else { Rank::Main }), limit.setup?.test))
    }));
    limits.sort_by_key(|(limit, _)| limit.marks.rank);
    limits.truncate(8);
    limits
}

pub(super) fn safe_distance(scope: &Scope, at: usize, meaning: Meaning) -> Vec<Reading> {
    let limits = density_limits(scope, at, meaning);
    let mut readings = Vec::new();
    for (supply, frequency) in radiated(scope, at) {
        for (limit, test) in &limits {
            let inputs = [(&supply.power, Unit::Milliwatt), (limit, Unit::MilliwattPerCm2)];
            let distance = Estimate::formula("√({} / (4π × {}))", Unit::Centimetre, &inputs, |x| {
                mpe::safe_distance(Power::from_mw(x[0]), x[1]).cm()
            })
            .give(ROUNDED_PI);
            readings.push(reading(meaning, distance.clone(), *test, &supply, Some(&distance), frequency.as_ref()));
        }
    }
    readings
}

pub(super) fn largest_gain(scope: &Scope, at: usize, meaning: Meaning) -> Vec<Reading> {
    let (limits, distances) = (density_limits(scope, at, meaning), setting::distances(scope, &[at], Reach::Mobile));
    let mut readings = Vec::new();
    for (supply, from) in supply::supplies(scope, at, Want::for_result(Basis::Conducted, false)).iter().take(12) {
        let frequency = setting::frequencies(scope, &[at, from.id]).into_iter().next();
        for ((limit, test), distance) in
            limits.iter().flat_map(|limit| distances.iter().take(3).map(move |distance| (limit, distance)))
        {
            let inputs =
                [(distance, Unit::Centimetre), (limit, Unit::MilliwattPerCm2), (&supply.power, Unit::Milliwatt)];
            let gain = Estimate::formula("4π × ({})² × {} / {}", Unit::Numeric, &inputs, |x| {
                mpe::largest_gain(Power::from_mw(x[2]), Length::from_cm(x[0]), x[1]).numeric()
            });
            readings.push(reading(meaning, gain.give(ROUNDED_PI), *test, supply, Some(distance), frequency.as_ref()));
        }
        // A service rule's limit on radiated power may bind before MPE does.
        for limit in scope
            .estimates(&scope.own(at, Kind::Limit))
            .iter()
            .filter(|limit| limit.unit.dimension() == Dimension::Power)
        {
            for dipole in [0.0, Gain::DIPOLE_DBI].map(|dbi| Estimate::constant(dbi, Unit::Db)) {
                let gain = Estimate::formula(
                    "{} - {} + {}",
                    Unit::Dbi,
                    &[(limit, Unit::Dbm), (&supply.power, Unit::Dbm), (&dipole, Unit::Db)],
                    |x| x[0] - x[1] + x[2],
                );
                readings.push(Reading::new(meaning, gain.ranked(Rank::Aside)));
            }
        }
    }
    readings
}
