//! Gains and duty cycles that are given in a second form.

use crate::extract::{Cue, Kind, Meaning, Standing};
use crate::quantity::{Gain, Interval, Unit};
use crate::recompute::estimate::{Estimate, Rank, Trust};
use crate::recompute::scope::Scope;
use crate::regulation::mimo;

/// The 2.15 dB of a dipole, which some labs take as 2.14 or 2.17.
pub(super) fn dipole() -> Estimate {
    Estimate::about(Gain::DIPOLE_DBI, Interval::between(2.14, 2.17), Unit::Db)
}

pub(super) fn stated(scope: &Scope, at: usize, meaning: Meaning) -> Vec<Estimate> {
    let mention = scope.mention(at);
    let mut found = scope.own(at, Kind::Gain);
    // The gains of two antennas in one row are not one another's source.
    let is_combined = meaning.cues.any(&[Cue::Directional, Cue::Total]);
    found.retain(|other| scope.meaning(other.id).unit != meaning.unit || is_combined || meaning.cues.has(Cue::Loss));
    let is_own = !found.is_empty();
    if !is_own {
        found = scope.donors(at, Kind::Gain);
    }
    let sources = scope.estimates(&found);
    let mut estimates =
        if is_combined && meaning.unit == Unit::Dbi { combined(scope, at, &sources, is_own) } else { Vec::new() };
    // Correlated antennas add up, so one antenna's gain cannot stand for them all.
    let is_summed = estimates.first().is_some_and(|first| first.marks.trust == Trust::Firm)
        && !is_own
        && !scope.exhibit.claims.says_uncorrelated;
    let is_whole = |source: &&Estimate| {
        !is_summed || source.mention().is_some_and(|id| scope.meaning(id).cues.has(Cue::Directional))
    };
    for source in sources.iter().filter(is_whole) {
        let is_copy = source.unit == meaning.unit;
        let is_alike = source.mention().is_some_and(|id| scope.meaning(id).cues.has(Cue::Directional))
            == meaning.cues.has(Cue::Directional);
        // Makers call the same figure dB and dBd.
        let is_renamed = source.unit == Unit::Dbd
            && source.value == mention.number.value
            && !mention
                .printed
                .context
                .get(mention.printed.span.end..)
                .is_some_and(|after| after.trim_start().starts_with("dBi"))
            && scope.exhibit.record_of(at).table.is_none();
        let trust = if is_copy
            || is_renamed
            || mention.standing == Standing::Operand
            || !is_own && (!is_alike || meaning.unit.is_decibel() && source.mention().is_some_and(|id| id + 1 != at))
        {
            Trust::Soft
        } else {
            Trust::Firm
        };
        let own = match (source.unit, meaning.unit) {
            (Unit::Dbi, Unit::Dbd) => {
                Estimate::formula("{} - {}", Unit::Dbd, &[(source, Unit::Dbi), (&dipole(), Unit::Db)], |x| x[0] - x[1])
            }
            _ => source.clone(),
        };
        let net = |loss: &Estimate| {
            Estimate::formula("{} - {}", Unit::Dbi, &[(source, Unit::Dbi), (loss, Unit::Db)], |x| x[0] - x[1].abs())
        };
        let nets: Vec<Estimate> = scope.inputs(&[at], Kind::Loss).iter().map(net).collect();
        if meaning.cues.has(Cue::Loss) {
            estimates.extend(nets);
            estimates.push(own.trusted(trust).ranked(Rank::Aside));
        } else {
            estimates.push(own.trusted(trust));
            estimates.extend(nets.into_iter().map(|net| net.ranked(Rank::Aside)));
        }
    }
    estimates
}

/// The directional gain of several antennas, KDB 662911.
fn combined(scope: &Scope, at: usize, sources: &[Estimate], is_own: bool) -> Vec<Estimate> {
    let is_single = |source: &&Estimate| {
        source.unit == Unit::Dbi
            && source.marks.bypass.is_none()
            && source.mention().is_some_and(|id| !scope.meaning(id).cues.has(Cue::Directional))
    };
    let singles: Vec<(&Estimate, Unit)> = sources
        .iter()
        .filter(is_single)
        .filter(|source| is_own || source.is_sound())
        .map(|source| (source, Unit::Dbi))
        .collect();
    let mut estimates = Vec::new();
    if (2..=4).contains(&singles.len()) {
        let list = vec!["{}"; singles.len()].join(", ");
        let correlated = Estimate::formula(format!("correlated gain of {list}"), Unit::Dbi, &singles, |x| {
            mimo::correlated(&in_dbi(x)).dbi()
        });
        let uncorrelated = Estimate::formula(format!("uncorrelated gain of {list}"), Unit::Dbi, &singles, |x| {
            mimo::uncorrelated(&in_dbi(x)).dbi()
        });
        let claims = &scope.exhibit.claims;
        let is_told = claims.says_correlated && !claims.says_uncorrelated;
        let columns: Vec<usize> =
            singles.iter().filter_map(|(single, _)| Some(scope.mention(single.mention()?).column)).collect();
        let is_sure =
            is_own && columns.windows(2).all(|pair| pair[0] != pair[1]) && !scope.exhibit.record_of(at).is_flowed
                || is_told && singles.iter().all(|(single, _)| single.mention().is_some_and(|id| id < at));
        let firm = |estimate: Estimate| {
            estimate.with(|node| node.marks.trust = if is_sure { Trust::Firm } else { Trust::Soft })
        };
        estimates.push(firm(correlated));
        estimates.extend((!is_told).then(|| firm(uncorrelated).ranked(Rank::Aside)));
    }
    let mut counts = scope.inputs(&[at], Kind::Chains);
    let offsets = scope.estimates(&scope.own(at, Kind::Offset));
    if counts.is_empty() {
        counts.extend(
            [2.0, 3.0, 4.0].map(|count| Estimate::constant(count, Unit::One).trusted(Trust::Soft).ranked(Rank::Aside)),
        );
    }
    for single in &singles {
        estimates.extend(
            offsets
                .iter()
                .map(|offset| Estimate::formula("{} + {}", Unit::Dbi, &[*single, (offset, Unit::Db)], |x| x[0] + x[1])),
        );
        let array = |count| {
            Estimate::formula("{} + 10 log({})", Unit::Dbi, &[*single, (count, Unit::One)], |x| {
                mimo::array(Gain::from_dbi(x[0]), x[1], 1.0).dbi()
            })
        };
        estimates.extend(counts.iter().map(array));
    }
    estimates
}

fn in_dbi(values: &[f64]) -> Vec<Gain> {
    values.iter().map(|&dbi| Gain::from_dbi(dbi)).collect()
}

/// A duty cycle in dB, from the same in per cent, or the reverse.
pub(super) fn duty(scope: &Scope, at: usize, meaning: Meaning) -> Vec<Estimate> {
    let is_near = |source: &Estimate| {
        source.mention().is_some_and(|id| {
            scope.is_fresh(at, id)
                && scope.before(at, Kind::Duty).next() == Some(id)
                && scope.meaning(id).unit != Unit::Db
                || id + 1 == at
                || scope.beside(at, Kind::Duty).contains(&id)
        })
    };
    let sources = scope.inputs(&[at], Kind::Duty).into_iter().filter(|source| source.unit != meaning.unit);
    let sources = sources.map(|source| if is_near(&source) { source } else { source.trusted(Trust::Soft) });
    let is_positive = meaning.unit == Unit::Db && scope.mention(at).number.value > 0.0;
    let has_field = scope.exhibit.columns.iter().any(|column| column.meanings[0].kind == Kind::FieldStrength);
    let forms = |source: Estimate| {
        let input = [(&source, Unit::One)];
        let power = if is_positive {
            Estimate::formula("10 log(1 / {})", Unit::Db, &input, |x| -10.0 * x[0].log10())
        } else {
            source.clone()
        };
        // Part 15 averages a field strength, by twice the decibels.
        let field = Estimate::formula("20 log({})", Unit::Db, &input, |x| 20.0 * x[0].log10());
        std::iter::once(power).chain(has_field.then(|| field.ranked(Rank::Aside)))
    };
    sources.flat_map(forms).collect()
}
