//! Limits and thresholds, under each method that a report may be using.

use super::setting::{self, Reach};
use super::threshold::thresholds;
use crate::extract::{Cue, Kind, Meaning, Standing};
use crate::quantity::{Dimension, Frequency, Unit};
use crate::recompute::estimate::{Estimate, Flaw, Rank, Trust};
use crate::recompute::scope::Scope;
use crate::recompute::verdict::{Reading, Setup, Test};
use crate::regulation::ised;
use crate::regulation::{Method, Tier, Tissue, exclusion, exemption, mpe};

const POWER_METHODS: [Method; 6] = [
    Method::SarExclusion,
    Method::SarExemption,
    Method::MpeExemption,
    Method::OneMilliwatt,
    Method::IsedSarExemption,
    Method::IsedEirpExemption,
];
/// Limits in mW that exhibits carry over from other rules: Part 15's output limits, the old 2.1091
/// and RSS-102 thresholds, and Europe's low-power exclusion.
const OTHER_LIMITS_MW: [f64; 9] = [1000.0, 125.0, 250.0, 4000.0, 1500.0, 3000.0, 2500.0, 5000.0, 20.0];

pub(super) fn mhz(value: f64) -> Frequency {
    Frequency::from_mhz(value)
}

/// Figures that depend on the frequency alone.
pub(super) fn of_frequency(scope: &Scope, at: usize, kind: Kind) -> Vec<Estimate> {
    let (shown, unit, input, apply): (_, _, _, fn(&[f64]) -> f64) = match kind {
        Kind::Root => ("√{}", Unit::One, Unit::Gigahertz, |x| x[0].sqrt()),
        Kind::Wavelength => ("c / {}", Unit::Metre, Unit::Megahertz, |x| exemption::wavelength(mhz(x[0])).metres()),
        Kind::NearField => {
            ("c / {} / 2π", Unit::Metre, Unit::Megahertz, |x| exemption::near_field(mhz(x[0])).metres())
        }
        Kind::Erp20 => ("ERP20cm at {}", Unit::Milliwatt, Unit::Megahertz, |x| exemption::erp_20cm(mhz(x[0])).mw()),
        _ => ("-log(60 / (ERP20cm × √{}))", Unit::One, Unit::Gigahertz, |x| {
            exemption::exponent(Frequency::from_ghz(x[0]))
        }),
    };
    // Labs take the speed of light as 3 × 10⁸ m/s.
    let give = if unit == Unit::Metre { 0.0013 } else { 0.0 };
    setting::frequencies(scope, &[at])
        .iter()
        .map(|frequency| Estimate::formula(shown, unit, &[(frequency, input)], apply).give(give))
        .collect()
}

pub(super) fn stated(scope: &Scope, at: usize, meaning: Meaning) -> Vec<Reading> {
    let constants = |values: &[f64], unit| {
        values
            .iter()
            .map(|&value| Reading::new(meaning, Estimate::constant(value, unit).trusted(Trust::Doubtful)))
            .collect::<Vec<_>>()
    };
    let mention = scope.mention(at);
    let mut readings = match meaning.unit.dimension() {
        Dimension::Power => {
            let mut readings = of_power(scope, at, meaning);
            readings.extend(
                constants(&OTHER_LIMITS_MW, Unit::Milliwatt)
                    .into_iter()
                    .map(|reading| reading.map(|limit| limit.ranked(Rank::Aside))),
            );
            readings
        }
        Dimension::Density => of_density(scope, at, meaning),
        Dimension::Sar => {
            constants(&[Tissue::Body, Tissue::Extremity].map(|tissue| tissue.sar_limit(Tier::General)), Unit::WattPerKg)
        }
        Dimension::ElectricField | Dimension::MagneticField => of_field(scope, at, meaning),
        _ => constants(
            &[exclusion::numeric_threshold(Tissue::Body), exclusion::numeric_threshold(Tissue::Extremity), 1.0],
            Unit::One,
        ),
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
    let is_foreign = |limit: &Estimate| {
        digits <= 2
            && mention.number.places() < 3
            && meaning.unit.dimension() == Dimension::Power
            && !(0.6..1.6).contains(&(meaning.unit.convert(mention.number.value, limit.unit) / limit.value))
    };
    let trust = |limit: &Estimate| {
        if mention.standing == Standing::Quoted {
            Trust::Soft
        } else if is_foreign(limit) {
            Trust::Doubtful
        } else {
            Trust::Firm
        }
    };
    readings.into_iter().map(|reading| reading.map(|limit| limit.clone().trusted(trust(&limit)))).collect()
}

pub(super) fn is_canadian(scope: &Scope, at: usize, meaning: Meaning) -> bool {
    meaning.cues.has(Cue::Canada)
        || !meaning.cues.has(Cue::Fcc) && scope.exhibit.record_of(at).method.is_some_and(Method::is_canadian)
}

pub(super) fn of_density(scope: &Scope, at: usize, meaning: Meaning) -> Vec<Reading> {
    let is_canadian =
        is_canadian(scope, at, meaning) && (meaning.cues.has(Cue::Canada) || meaning.unit == Unit::WattPerM2);
    let claims = &scope.exhibit.claims;
    let mut readings = Vec::new();
    for frequency in setting::frequencies(scope, &[at]) {
        for (method, tier) in [Method::Mpe, Method::IsedPowerDensity]
            .into_iter()
            .flat_map(|method| [(method, Tier::General), (method, Tier::Occupational)])
        {
            let is_due = method.is_canadian() == is_canadian
                && (tier == Tier::Occupational) == meaning.cues.has(Cue::Occupational);
            let is_possible = (tier == Tier::General || claims.is_occupational)
                && (!method.is_canadian() || is_canadian || scope.exhibit.cites(Method::IsedSarExemption));
            let (shown, apply): (_, fn(&[f64]) -> f64) = match (method, tier) {
                (Method::Mpe, Tier::General) => {
                    ("general population limit at {}", |x| mpe::limit(mhz(x[0]), Tier::General).unwrap_or(f64::NAN))
                }
                (Method::Mpe, _) => {
                    ("occupational limit at {}", |x| mpe::limit(mhz(x[0]), Tier::Occupational).unwrap_or(f64::NAN))
                }
                (_, Tier::General) => ("RSS-102 general public limit at {}", |x| {
                    ised::density_limit(mhz(x[0]), Tier::General).unwrap_or(f64::NAN)
                }),
                _ => ("RSS-102 controlled limit at {}", |x| {
                    ised::density_limit(mhz(x[0]), Tier::Occupational).unwrap_or(f64::NAN)
                }),
            };
            let has = |cue| meaning.cues.has(cue);
            let is_other_tier =
                has(Cue::General) != has(Cue::Occupational) && has(Cue::General) != (tier == Tier::General);
            let is_excluded = is_other_tier
                || has(Cue::Canada) != has(Cue::Fcc)
                    && has(Cue::Canada) != method.is_canadian()
                    && (claims.cites_issue_five || claims.cites_issue_six);
            // Between 300 and 1500 MHz, the other tier's limit is no number that a report would quote.
            let is_excluded = is_excluded
                || !is_due
                    && !is_possible
                    && !claims.quotes_occupational
                    && method == Method::Mpe
                    && (301.0..1500.0).contains(&frequency.value_in(Unit::Megahertz));
            if is_due || is_possible || is_excluded {
                let limit =
                    Estimate::formula(shown, Unit::MilliwattPerCm2, &[(&lowest(&frequency), Unit::Megahertz)], apply);
                let setup = Setup {
                    test: Test { tier, ..Test::new(method) },
                    supply: None,
                    distance: None,
                    frequency: Some(frequency.clone()),
                };
                readings.push(Reading {
                    setup: Some(setup),
                    ..Reading::new(
                        meaning,
                        if is_excluded {
                            limit.flawed(Flaw::OtherLimit)
                        } else if is_due {
                            limit
                        } else {
                            limit.ranked(Rank::Aside)
                        },
                    )
                });
            }
        }
    }
    readings
}

/// A band at its lower end, where a limit that rises with frequency is strictest.
pub(super) fn lowest(frequency: &Estimate) -> Estimate {
    if frequency.range.is_point() {
        frequency.clone()
    } else {
        frequency.clone().with(|node| (node.value, node.truth) = (node.range.low, node.range.low))
    }
}

/// The FCC's limits on fields, or the plane wave of any limit on density that may apply.
fn of_field(scope: &Scope, at: usize, meaning: Meaning) -> Vec<Reading> {
    let is_magnetic = meaning.unit == Unit::AmperePerM;
    let unit = if is_magnetic { Unit::AmperePerM } else { Unit::VoltPerM };
    let apply: fn(&[f64]) -> f64 = match is_magnetic {
        true => |x| mpe::field_limits(mhz(x[0].max(0.3)), Tier::General).map_or(f64::NAN, |(_, magnetic)| magnetic),
        false => |x| mpe::field_limits(mhz(x[0].max(0.3)), Tier::General).map_or(f64::NAN, |(electric, _)| electric),
    };
    let tabled = |frequency: &Estimate| {
        Estimate::formula("general population limit at {}", unit, &[(frequency, Unit::Megahertz)], apply)
    };
    let mut limits: Vec<Estimate> = setting::frequencies(scope, &[at]).iter().map(tabled).collect();
    let densities = of_density(scope, at, Meaning { unit: Unit::WattPerM2, ..meaning });
    limits.extend(densities.iter().filter(|density| density.estimate.marks.flaw.is_none()).map(|density| {
        let input = [(&density.estimate, Unit::WattPerM2)];
        let field = match is_magnetic {
            true => Estimate::formula("√({} / 377 Ω)", unit, &input, |x| (x[0] / 377.0).sqrt()),
            false => Estimate::formula("√({} × 377 Ω)", unit, &input, |x| (x[0] * 377.0).sqrt()),
        };
        // The tables round their fields and densities apart.
        field.give(0.003).ranked(Rank::Aside)
    }));
    limits.into_iter().map(|limit| Reading::new(meaning, limit.trusted(Trust::Doubtful))).collect()
}

/// How surely a limit in mW is that of `method`, and whether it is the likeliest at all.
fn standing(scope: &Scope, at: usize, meaning: Meaning, method: Method) -> (Rank, Trust) {
    let cited: Vec<Method> = POWER_METHODS[..4].iter().copied().filter(|&method| scope.exhibit.cites(method)).collect();
    let near = scope.exhibit.record_of(at).method.filter(|near| cited.contains(near));
    let is_far = setting::distances(scope, &[at], Reach::Any)
        .first()
        .is_some_and(|distance| distance.value_in(Unit::Millimetre) >= mpe::MOBILE.mm());
    let likeliest = match () {
        _ if meaning.cues.has(Cue::Pth) && !meaning.cues.has(Cue::Erp) => Some(Method::SarExemption),
        _ if is_canadian(scope, at, meaning) || cited.is_empty() && scope.exhibit.cites(Method::IsedSarExemption) => {
            Some(if is_far || meaning.unit == Unit::Watt {
                Method::IsedEirpExemption
            } else {
                Method::IsedSarExemption
            })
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
    let mut methods: Vec<_> =
        POWER_METHODS.into_iter().map(|method| (method, standing(scope, at, meaning, method))).collect();
    methods.retain(|(method, (rank, _))| {
        !method.is_canadian() || *rank == Rank::Main || scope.exhibit.cites(Method::IsedSarExemption)
    });
    // In Canada's part, one of the FCC's thresholds would match a whole number by chance.
    let is_foreign =
        |method: Method| !method.is_canadian() && !scope.exhibit.cites(method) && is_canadian(scope, at, meaning);
    methods.retain(|(method, _)| !is_foreign(*method));
    methods.sort_by_key(|(method, (rank, _))| (*rank, !scope.exhibit.cites(*method)));
    let mention_is_whole = scope.mention(at).number.is_whole();
    let mut readings = Vec::new();
    for (method, (rank, trust)) in methods {
        let reach = match method {
            Method::SarExclusion | Method::IsedSarExemption => Reach::Portable,
            Method::MpeExemption => Reach::Mobile,
            _ => Reach::Any,
        };
        let mut distances = setting::distances(scope, &[at], reach);
        distances.truncate(if matches!(method, Method::OneMilliwatt | Method::IsedEirpExemption) { 1 } else { 5 });
        for (frequency, distance) in
            frequencies.iter().flat_map(|frequency| distances.iter().map(move |distance| (frequency, distance)))
        {
            // Of a method that is not even cited, a table's cell would match by chance.
            let is_cited = rank == Rank::Main || scope.exhibit.cites(method);
            for (test, limit) in thresholds(scope, meaning, method, frequency, distance)
                .into_iter()
                .filter(|(_, limit)| is_cited || limit.is_sound() || mention_is_whole)
            {
                let distance = Some(distance.clone())
                    .filter(|_| !matches!(method, Method::OneMilliwatt | Method::IsedEirpExemption));
                let setup = Setup { test, supply: None, distance, frequency: Some(frequency.clone()) };
                readings
                    .push(Reading { setup: Some(setup), ..Reading::new(meaning, limit.ranked(rank).trusted(trust)) });
            }
        }
    }
    let stepwise = readings
        .iter()
        .filter(|reading| reading.estimate.is_sound())
        .take(1)
        .filter_map(|reading| by_printed_exponent(scope, at, reading));
    readings.extend(stepwise.collect::<Vec<_>>());
    let legacy = |frequency: &Estimate| {
        Estimate::formula("60 / {}", Unit::Milliwatt, &[(frequency, Unit::Gigahertz)], |x| {
            exclusion::legacy_threshold(Frequency::from_ghz(x[0])).mw()
        })
    };
    readings.extend(frequencies.iter().map(|frequency| Reading::new(meaning, legacy(frequency).ranked(Rank::Aside))));
    readings
}

/// Pth from the exponent x, and ERP20cm, as the report has rounded or miscalculated them.
fn by_printed_exponent(scope: &Scope, at: usize, exact: &Reading) -> Option<Reading> {
    let setup = exact.setup.as_ref().filter(|setup| setup.test.method == Method::SarExemption)?;
    let printed = |kind| scope.inputs(&[at], kind).into_iter().find(Estimate::is_sound);
    let erp = printed(Kind::Erp20).or_else(|| of_frequency(scope, at, Kind::Erp20).into_iter().next())?;
    let exponent = printed(Kind::Exponent)?;
    let inputs = [(&erp, Unit::Milliwatt), (setup.distance.as_ref()?, Unit::Centimetre), (&exponent, Unit::One)];
    let pth = Estimate::formula("{} × ({} / 20 cm)^{}", Unit::Milliwatt, &inputs, |x| {
        x[0] * (x[1] / 20.0).min(1.0).powf(x[2])
    });
    Some(exact.clone().map(|_| pth.ranked(Rank::Aside)))
}
