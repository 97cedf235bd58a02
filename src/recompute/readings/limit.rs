//! Limits and thresholds, under each method that a report may be using.

use super::setting::{self, Reach};
use crate::extract::{Cue, Kind, Meaning, Standing};
use crate::quantity::{Dimension, Frequency, Length, Unit};
use crate::recompute::estimate::{Estimate, Rank, Trust};
use crate::recompute::scope::Scope;
use crate::recompute::verdict::{Reading, Setup, Test};
use crate::regulation::ised::{self, Issue};
use crate::regulation::{Method, Tier, Tissue, exclusion, exemption, mpe};

const POWER_METHODS: [Method; 6] =
    [Method::SarExclusion, Method::SarExemption, Method::MpeExemption, Method::OneMilliwatt, Method::IsedSarExemption, Method::IsedEirpExemption];
/// Limits in mW that exhibits carry over from other rules: Part 15's output limits, the old 2.1091
/// and RSS-102 thresholds, and Europe's low-power exclusion.
const OTHER_LIMITS_MW: [f64; 9] = [1000.0, 125.0, 250.0, 4000.0, 1500.0, 3000.0, 2500.0, 5000.0, 20.0];

fn mhz(value: f64) -> Frequency {
    Frequency::from_mhz(value)
}

fn tissue(factor: f64) -> Tissue {
    if factor > 1.0 { Tissue::Extremity } else { Tissue::Body }
}

/// Figures that depend on the frequency alone.
pub(super) fn of_frequency(scope: &Scope, at: usize, kind: Kind) -> Vec<Estimate> {
    let (shown, unit, input, apply): (_, _, _, fn(&[f64]) -> f64) = match kind {
        Kind::Root => ("√{}", Unit::One, Unit::Gigahertz, |x| x[0].sqrt()),
        Kind::Wavelength => ("c / {}", Unit::Metre, Unit::Megahertz, |x| exemption::wavelength(mhz(x[0])).metres()),
        Kind::NearField => ("c / {} / 2π", Unit::Metre, Unit::Megahertz, |x| exemption::near_field(mhz(x[0])).metres()),
        Kind::Erp20 => ("ERP20cm at {}", Unit::Milliwatt, Unit::Megahertz, |x| exemption::erp_20cm(mhz(x[0])).mw()),
        _ => ("-log(60 / (ERP20cm × √{}))", Unit::One, Unit::Gigahertz, |x| exemption::exponent(Frequency::from_ghz(x[0]))),
    };
    // Labs take the speed of light as 3 × 10⁸ m/s.
    let give = if unit == Unit::Metre { 0.0013 } else { 0.0 };
    setting::frequencies(scope, &[at]).iter().map(|frequency| Estimate::formula(shown, unit, &[(frequency, input)], apply).give(give)).collect()
}

pub(super) fn stated(scope: &Scope, at: usize, meaning: Meaning) -> Vec<Reading> {
    let constants = |values: &[f64], unit| values.iter().map(|&value| Reading::new(meaning, Estimate::constant(value, unit).trusted(Trust::Doubtful))).collect::<Vec<_>>();
    let mention = scope.mention(at);
    let mut readings = match meaning.unit.dimension() {
        Dimension::Power => {
            let mut readings = of_power(scope, at, meaning);
            readings.extend(constants(&OTHER_LIMITS_MW, Unit::Milliwatt).into_iter().map(|reading| reading.map(|limit| limit.ranked(Rank::Aside))));
            readings
        }
        Dimension::Density => of_density(scope, at, meaning),
        Dimension::Sar => constants(&[Tissue::Body, Tissue::Extremity].map(|tissue| tissue.sar_limit(Tier::General)), Unit::WattPerKg),
        Dimension::ElectricField | Dimension::MagneticField => of_field(scope, at, meaning),
        _ => constants(&[exclusion::numeric_threshold(Tissue::Body), exclusion::numeric_threshold(Tissue::Extremity), 1.0], Unit::One),
    };
    let twin = mention.twin.and_then(|twin| scope.verdict(twin)).or_else(|| {
        let beside = scope.own(at, Kind::Limit).into_iter().filter_map(|found| scope.verdict(found.id));
        beside.take(1).find(|other| other.meaning.cues == meaning.cues && other.meaning.unit != meaning.unit)
    });
    if let Some(twin) = twin.filter(|twin| twin.meaning.unit.dimension() == meaning.unit.dimension()) {
        let setup = twin.reading().and_then(|reading| reading.setup.clone());
        readings.push(Reading { setup, ..Reading::new(meaning, twin.own().clone().ranked(Rank::Aside)) });
    }
    // A round number that is far off is more likely some other rule's limit than a slip.
    let digits = mention.printed.text().trim_matches(['0', '.', ',']).chars().filter(char::is_ascii_digit).count();
    let is_foreign = |limit: &Estimate| digits <= 2 && meaning.unit.dimension() == Dimension::Power && !(0.6..1.6).contains(&(meaning.unit.convert(mention.number.value, limit.unit) / limit.value));
    let trust = |limit: &Estimate| if mention.standing == Standing::Quoted { Trust::Soft } else if is_foreign(limit) { Trust::Doubtful } else { Trust::Firm };
    readings.into_iter().map(|reading| reading.map(|limit| limit.clone().trusted(trust(&limit)))).collect()
}

pub(super) fn is_canadian(scope: &Scope, at: usize, meaning: Meaning) -> bool {
    meaning.cues.has(Cue::Canada) || !meaning.cues.has(Cue::Fcc) && scope.exhibit.record_of(at).method.is_some_and(Method::is_canadian)
}

pub(super) fn of_density(scope: &Scope, at: usize, meaning: Meaning) -> Vec<Reading> {
    let is_canadian = is_canadian(scope, at, meaning) && (meaning.cues.has(Cue::Canada) || meaning.unit == Unit::WattPerM2);
    let claims = &scope.exhibit.claims;
    let mut readings = Vec::new();
    for frequency in setting::frequencies(scope, &[at]) {
        for (method, tier) in [Method::Mpe, Method::IsedPowerDensity].into_iter().flat_map(|method| [(method, Tier::General), (method, Tier::Occupational)]) {
            let is_due = method.is_canadian() == is_canadian && (tier == Tier::Occupational) == meaning.cues.has(Cue::Occupational);
            let is_possible = (tier == Tier::General || claims.is_occupational) && (!method.is_canadian() || is_canadian || scope.exhibit.cites(Method::IsedSarExemption));
            let (shown, apply): (_, fn(&[f64]) -> f64) = match (method, tier) {
                (Method::Mpe, Tier::General) => ("general population limit at {}", |x| mpe::limit(mhz(x[0]), Tier::General).unwrap_or(f64::NAN)),
                (Method::Mpe, _) => ("occupational limit at {}", |x| mpe::limit(mhz(x[0]), Tier::Occupational).unwrap_or(f64::NAN)),
                (_, Tier::General) => ("RSS-102 general public limit at {}", |x| ised::density_limit(mhz(x[0]), Tier::General).unwrap_or(f64::NAN)),
                _ => ("RSS-102 controlled limit at {}", |x| ised::density_limit(mhz(x[0]), Tier::Occupational).unwrap_or(f64::NAN)),
            };
            if is_due || is_possible {
                let limit = Estimate::formula(shown, Unit::MilliwattPerCm2, &[(&lowest(&frequency), Unit::Megahertz)], apply);
                let setup = Setup { test: Test { tier, ..Test::new(method) }, supply: None, distance: None, frequency: Some(frequency.clone()) };
                readings.push(Reading { setup: Some(setup), ..Reading::new(meaning, if is_due { limit } else { limit.ranked(Rank::Aside) }) });
            }
        }
    }
    readings
}

/// A band at its lower end, where a limit that rises with frequency is strictest.
fn lowest(frequency: &Estimate) -> Estimate {
    if frequency.range.is_point() { frequency.clone() } else { frequency.clone().with(|node| (node.value, node.truth) = (node.range.low, node.range.low)) }
}

fn of_field(scope: &Scope, at: usize, meaning: Meaning) -> Vec<Reading> {
    let (unit, apply): (_, fn(&[f64]) -> f64) = match meaning.unit {
        Unit::AmperePerM => (Unit::AmperePerM, |x| mpe::field_limits(mhz(x[0].max(0.3)), Tier::General).map_or(f64::NAN, |(_, magnetic)| magnetic)),
        _ => (Unit::VoltPerM, |x| mpe::field_limits(mhz(x[0].max(0.3)), Tier::General).map_or(f64::NAN, |(electric, _)| electric)),
    };
    let limit = |frequency: &Estimate| Estimate::formula("general population limit at {}", unit, &[(frequency, Unit::Megahertz)], apply);
    setting::frequencies(scope, &[at]).iter().map(|frequency| Reading::new(meaning, limit(frequency).trusted(Trust::Doubtful))).collect()
}

/// How surely a limit in mW is that of `method`, and whether it is the likeliest at all.
fn standing(scope: &Scope, at: usize, meaning: Meaning, method: Method) -> (Rank, Trust) {
    let cited: Vec<Method> = POWER_METHODS[..4].iter().copied().filter(|&method| scope.exhibit.cites(method)).collect();
    let near = scope.exhibit.record_of(at).method.filter(|near| cited.contains(near));
    let is_far = setting::distances(scope, &[at], Reach::Any).first().is_some_and(|distance| distance.value_in(Unit::Millimetre) >= mpe::MOBILE.mm());
    let likeliest = match () {
        _ if meaning.cues.has(Cue::Pth) && !meaning.cues.has(Cue::Erp) => Some(Method::SarExemption),
        _ if is_canadian(scope, at, meaning) || cited.is_empty() && scope.exhibit.cites(Method::IsedSarExemption) => {
            Some(if is_far || meaning.unit == Unit::Watt { Method::IsedEirpExemption } else { Method::IsedSarExemption })
        }
        _ if meaning.cues.has(Cue::Erp) && cited.contains(&Method::MpeExemption) => Some(Method::MpeExemption),
        _ => near.or(cited.first().copied()),
    };
    let is_sure = cited.len() <= 1 || meaning.cues.has(Cue::Pth) || method.is_canadian();
    match likeliest {
        Some(likeliest) if likeliest == method => (Rank::Main, if is_sure { Trust::Firm } else { Trust::Doubtful }),
        _ => (Rank::Aside, Trust::Doubtful),
    }
}

pub(super) fn of_power(scope: &Scope, at: usize, meaning: Meaning) -> Vec<Reading> {
    let anchors: Vec<usize> = std::iter::once(at).chain(scope.mention(at).compared).collect();
    let frequencies = setting::frequencies(scope, &anchors);
    let mut methods: Vec<_> = POWER_METHODS.into_iter().map(|method| (method, standing(scope, at, meaning, method))).collect();
    methods.retain(|(method, (rank, _))| !method.is_canadian() || *rank == Rank::Main || scope.exhibit.cites(Method::IsedSarExemption));
    methods.sort_by_key(|(method, (rank, _))| (*rank, !scope.exhibit.cites(*method)));
    let mut readings = Vec::new();
    for (method, (rank, trust)) in methods {
        let reach = match method {
            Method::SarExclusion | Method::IsedSarExemption => Reach::Portable,
            Method::MpeExemption => Reach::Mobile,
            _ => Reach::Any,
        };
        let mut distances = setting::distances(scope, &[at], reach);
        distances.truncate(if matches!(method, Method::OneMilliwatt | Method::IsedEirpExemption) { 1 } else { 5 });
        for (frequency, distance) in frequencies.iter().flat_map(|frequency| distances.iter().map(move |distance| (frequency, distance))) {
            for (test, limit) in thresholds(scope, meaning, method, frequency, distance) {
                let distance = Some(distance.clone()).filter(|_| !matches!(method, Method::OneMilliwatt | Method::IsedEirpExemption));
                let setup = Setup { test, supply: None, distance, frequency: Some(frequency.clone()) };
                readings.push(Reading { setup: Some(setup), ..Reading::new(meaning, limit.ranked(rank).trusted(trust)) });
            }
        }
    }
    let legacy = |frequency: &Estimate| Estimate::formula("60 / {}", Unit::Milliwatt, &[(frequency, Unit::Gigahertz)], |x| exclusion::legacy_threshold(Frequency::from_ghz(x[0])).mw());
    readings.extend(frequencies.iter().map(|frequency| Reading::new(meaning, legacy(frequency).ranked(Rank::Aside))));
    readings
}

/// What a lab may print as the threshold of one method, the right one first.
fn thresholds(scope: &Scope, meaning: Meaning, method: Method, frequency: &Estimate, distance: &Estimate) -> Vec<(Test, Estimate)> {
    let test = Test::new(method);
    let (at_mhz, at_mm) = (frequency.value_in(Unit::Megahertz), distance.value_in(Unit::Millimetre));
    let formula = |shown: &'static str, frequency: &Estimate, choice: f64, apply| {
        let inputs = [(frequency, Unit::Megahertz), (distance, Unit::Millimetre), (&Estimate::constant(choice, Unit::One), Unit::One)];
        Estimate::formula(shown, Unit::Milliwatt, &inputs, apply)
    };
    // The rows of an illustrative table on either side of the channel.
    let rows = |all: &[f64]| {
        let above = all.partition_point(|&row| row < at_mhz).min(all.len() - 1);
        [all[above], all[above.saturating_sub(1)]].map(|row| Estimate::constant(row, Unit::Megahertz).ranked(Rank::Aside))
    };
    let mut found = Vec::new();
    let due = meaning.tissue().unwrap_or_default();
    for &own in meaning.tissues() {
        let (test, factor) = (Test { tissue: own, ..test }, own.factor());
        let mut add = |test: Test, limit: Estimate| found.push((test, if own == due { limit } else { limit.ranked(Rank::Aside) }));
        match method {
            Method::SarExclusion => {
                let exact: fn(&[f64]) -> f64 = |x| exclusion::threshold(mhz(x[0]), Length::from_mm(x[1]), tissue(x[2])).map_or(f64::NAN, |power| power.mw());
                let is_stepped = at_mm > exclusion::NEAR.mm() || at_mhz < *exclusion::RANGE_MHZ.start();
                // The KDB's own tables round the threshold at 50 mm to whole mW before going on.
                add(test, formula("KDB 447498 threshold at {} and {}", frequency, factor, exact).give(if is_stepped { 0.0025 } else { 0.0 }));
                let near: fn(&[f64]) -> f64 = |x| exclusion::near_threshold(mhz(x[0]), exclusion::floored(Length::from_mm(x[1])), tissue(x[2])).mw();
                let cell: fn(&[f64]) -> f64 = |x| exclusion::threshold(mhz(x[0]), Length::from_mm(((x[1] / 5.0).floor() * 5.0).max(5.0)), tissue(x[2])).map_or(f64::NAN, |power| power.mw().round());
                rows(&exclusion::APPENDIX_A_MHZ).iter().for_each(|row| add(test, formula("Appendix A at {} and {}", row, factor, cell)));
                add(test, formula("formula a) solved for the power, at {} and {}", frequency, factor, near).ranked(Rank::Aside));
                let base: fn(&[f64]) -> f64 = |x| exclusion::near_threshold(mhz(x[0].max(100.0)), exclusion::NEAR, tissue(x[2])).mw();
                add(test, formula("KDB 447498 threshold at {} and 50 mm", frequency, factor, base).ranked(Rank::Aside));
            }
            Method::SarExemption => {
                let exact: fn(&[f64]) -> f64 = |x| exemption::pth_formula(mhz(x[0]), exclusion::floored(Length::from_mm(x[1]))).mw() * x[2];
                add(test, formula("Pth at {} and {}", frequency, factor, exact));
                let cell: fn(&[f64]) -> f64 = |x| exemption::pth_formula(mhz(x[0]), Length::from_mm(((x[1] / 5.0).floor() * 5.0).max(5.0))).mw().round() * x[2];
                rows(&exemption::TABLE_B2_MHZ).iter().for_each(|row| add(test, formula("Table B.2 at {} and {}", row, factor, cell)));
                if (0.1..exclusion::FLOOR.mm()).contains(&at_mm) {
                    let unfloored: fn(&[f64]) -> f64 = |x| exemption::pth_formula(mhz(x[0]), Length::from_mm(x[1])).mw() * x[2];
                    add(test, formula("Pth at {} and {}", frequency, factor, unfloored).flawed(crate::recompute::estimate::Flaw::NoFloor));
                }
            }
            Method::IsedSarExemption => {
                let claims = &scope.exhibit.claims;
                let issues = [(Issue::Six, claims.cites_issue_six), (Issue::Five, claims.cites_issue_five)];
                for (issue, _) in issues.into_iter().filter(|(_, is_cited)| *is_cited || !claims.cites_issue_six && !claims.cites_issue_five) {
                    let is_known = ised::is_confirmed(issue, mhz(at_mhz), Length::from_mm(at_mm)) && claims.cites_issue_six != claims.cites_issue_five;
                    // The sign of the last input tells the issue.
                    let choice = if issue == Issue::Five { factor } else { -factor };
                    let stepped: fn(&[f64]) -> f64 = |x| ised::sar_limit(signed_issue(x[2]), mhz(x[0]), Length::from_mm(x[1])).map_or(f64::NAN, |power| power.mw() * x[2].abs());
                    let smooth: fn(&[f64]) -> f64 = |x| ised::interpolated_sar_limit(signed_issue(x[2]), mhz(x[0]), Length::from_mm(x[1])).map_or(f64::NAN, |power| power.mw() * x[2].abs());
                    let test = Test { issue, ..test };
                    add(test, formula("RSS-102 exemption limit at {} and {}", frequency, choice, stepped).trusted(if is_known { Trust::Firm } else { Trust::Doubtful }));
                    add(test, formula("RSS-102 limit between columns at {} and {}", frequency, choice, smooth).ranked(Rank::Aside));
                    rows(&ised::ROWS_MHZ).iter().for_each(|row| add(test, formula("RSS-102 table at {} and {}", row, choice, stepped)));
                }
            }
            _ if own != due => {}
            Method::MpeExemption => add(test, formula("ERP threshold at {} and {}", &lowest(frequency), 1.0, |x| exemption::erp_formula(mhz(x[0]), Length::from_mm(x[1])).mw())),
            Method::IsedEirpExemption => {
                add(test, Estimate::formula("RSS-102 EIRP limit at {}", Unit::Milliwatt, &[(&lowest(frequency), Unit::Megahertz)], |x| ised::eirp_limit(mhz(x[0])).mw()));
            }
            _ => add(test, Estimate::constant(exemption::BLANKET_MW, Unit::Milliwatt)),
        }
    }
    found
}

fn signed_issue(choice: f64) -> Issue {
    if choice > 0.0 { Issue::Five } else { Issue::Six }
}
