//! Sums over radios that transmit together, where the report does not print the terms.

use super::result;
use crate::extract::{Key, Kind, Meaning};
use crate::quantity::{Dimension, Unit};
use crate::recompute::estimate::{Estimate, Flaw, Rank, Trust};
use crate::recompute::scope::Scope;
use crate::regulation::{Tier, Tissue, exclusion};

/// The most radios among which combinations are tried.
const MOST_TERMS: usize = 10;

#[derive(Clone)]
struct Term {
    id: usize,
    /// As printed, then as the lab may have had it.
    values: Vec<Estimate>,
}

pub(super) fn stated(scope: &Scope, at: usize, meaning: Meaning) -> Vec<Estimate> {
    let sar_limit = Tissue::Body.sar_limit(Tier::General);
    let sars = [Kind::EstimatedSar, Kind::MeasuredSar];
    // The kinds that are added up, and what each term is divided by.
    let forms: &[(&[Kind], Option<f64>)] = match meaning.unit.dimension() {
        Dimension::Sar => &[(&sars, Some(1.0))],
        Dimension::Density => &[(&[Kind::Density], Some(1.0)), (&[Kind::Ratio], Some(1.0))],
        _ => &[
            (&[Kind::Ratio], Some(1.0)),
            (&[Kind::Density], None),
            (&sars, Some(1.0)),
            (&sars, Some(sar_limit)),
            (&[Kind::ExclusionValue], Some(1.0)),
            (&[Kind::ExclusionValue], Some(exclusion::numeric_threshold(Tissue::Body))),
            (&[Kind::ExclusionValue], Some(exclusion::sar_divisor(Tissue::Body))),
        ],
    };
    let unit = if meaning.unit == Unit::Percent { Unit::One } else { meaning.unit };
    let mut estimates = Vec::new();
    for is_own in [true, false] {
        for (kinds, divisor) in forms {
            let ids = kinds
                .iter()
                .flat_map(|&kind| if is_own { scope.beside(at, kind) } else { scope.before(at, kind).collect() });
            let mut terms: Vec<Term> = ids
                .filter(|&id| id < at)
                .map(|id| term(scope, id, meaning, unit, *divisor))
                .filter(|term| !term.values.is_empty())
                .collect();
            terms.sort_by_key(|term| term.id);
            let rank = if estimates.is_empty() { Rank::Main } else { Rank::Aside };
            let found = if is_own {
                totals(&terms.iter().collect::<Vec<_>>(), unit)
            } else {
                combinations(scope, at, terms, unit)
            };
            estimates.extend(found.into_iter().map(|sum| sum.ranked(rank)));
        }
        if !estimates.is_empty() {
            break;
        }
    }
    estimates
}

fn term(scope: &Scope, id: usize, meaning: Meaning, unit: Unit, divisor: Option<f64>) -> Term {
    let limit = match divisor {
        Some(divisor) => Some(Estimate::constant(divisor, Unit::One)),
        // A row may give both countries' figures, each in its own unit.
        None => result::density_limits(scope, id, meaning)
            .into_iter()
            .map(|(limit, _)| limit)
            .min_by_key(|limit| (limit.marks.rank, limit.unit != scope.meaning(id).unit)),
    };
    let scaled = |input: &Estimate| {
        let own = match input.unit.dimension() {
            dimension if dimension == unit.dimension() => unit,
            Dimension::Density => Unit::MilliwattPerCm2,
            Dimension::Ratio => Unit::One,
            _ => input.unit,
        };
        let limit = limit.as_ref()?;
        let is_plain = divisor == Some(1.0) && own == unit;
        Some(if is_plain {
            input.clone()
        } else {
            Estimate::formula(
                "{} / {}",
                unit,
                &[(input, own), (limit, if divisor.is_some() { Unit::One } else { own })],
                |x| x[0] / x[1],
            )
        })
    };
    Term {
        id,
        values: scope.verdict(id).map_or_else(Vec::new, |verdict| verdict.inputs.iter().filter_map(scaled).collect()),
    }
}

/// The sum of the terms as printed, and with those that were wrong put right.
fn totals(terms: &[&Term], unit: Unit) -> Vec<Estimate> {
    let add = |values: Vec<&Estimate>| {
        let group = |values: &[&Estimate]| {
            let inputs: Vec<(&Estimate, Unit)> = values.iter().map(|&value| (value, unit)).collect();
            Estimate::formula(vec!["{}"; inputs.len()].join(" + "), unit, &inputs, |x| x.iter().sum())
        };
        let (first, rest) = values.split_at(values.len().min(5));
        rest.chunks(4).fold(group(first), |sum, more| group(&[&[&sum], more].concat()))
    };
    if terms.len() < 2 {
        return Vec::new();
    }
    let mut sums = vec![add(terms.iter().map(|term| &term.values[0]).collect())];
    if terms.iter().any(|term| term.values.len() > 1) {
        sums.push(add(terms.iter().filter_map(|term| term.values.last()).collect()));
    }
    sums
}

fn combinations(scope: &Scope, at: usize, mut terms: Vec<Term>, unit: Unit) -> Vec<Estimate> {
    let key = |term: &Term| &*scope.mention(term.id).key;
    let size = |term: &&Term| term.values[0].value_in(unit).to_bits();
    let best_for = |part: &Key| {
        let best = terms.iter().map(|term| part.affinity(key(term))).fold(0.4, f64::max);
        let mut fitting: Vec<&Term> = terms
            .iter()
            .filter(|term| part.affinity(key(term)) >= best - 0.45 && part.affinity(key(term)) > 0.4)
            .collect();
        fitting.sort_by_key(|term| std::cmp::Reverse(size(term)));
        fitting.first().copied()
    };
    let named: Vec<&Term> =
        scope.exhibit.record_of(at).parts.iter().map(best_for).collect::<Option<_>>().unwrap_or_default();
    let is_named = named.len() >= 2
        && named.iter().enumerate().all(|(index, term)| named[..index].iter().all(|other| other.id != term.id));
    let mut estimates = Vec::new();
    if is_named {
        estimates = totals(&named, unit);
        for left_out in &named {
            let rest: Vec<&Term> = named.iter().copied().filter(|term| term.id != left_out.id).collect();
            estimates.extend(totals(&rest, unit).into_iter().map(|sum| sum.flawed(Flaw::RadioLeftOut)));
        }
    }
    let count = named.len();
    // A table is added up by its own rows; failing one, the last results stand in.
    let column = terms.last().map(|term| scope.mention(term.id).column);
    if terms.iter().filter(|term| Some(scope.mention(term.id).column) == column).count() >= 2 {
        terms.retain(|term| {
            Some(scope.mention(term.id).column) == column
                || scope.exhibit.record_of(term.id).table != scope.exhibit.record_of(at).table
                || scope.exhibit.record_of(at).table.is_none()
        });
    }
    let table = scope.exhibit.record_of(at).table.filter(|_| scope.exhibit.record_of(at).parts.is_empty());
    let is_in_table = |term: &Term| table.is_some() && scope.exhibit.record_of(term.id).table == table;
    let in_table = terms.iter().filter(|term| is_in_table(term)).count();
    let mut leaders: Vec<&Term> = terms.iter().collect();
    leaders.sort_by_key(|term| std::cmp::Reverse(size(term)));
    let mut radios: Vec<&Term> = Vec::new();
    for term in &leaders {
        if radios.iter().all(|other| {
            key(term).is_other_radio(key(other)) || !key(term).names_radio() && key(term).words != key(other).words
        }) {
            radios.push(term);
        }
    }
    let mut others = [totals(&radios, unit), totals(&leaders, unit)].concat();
    leaders.retain(|term| radios.iter().all(|radio| radio.id != term.id));
    let pool: Vec<&Term> = radios.into_iter().chain(leaders).take(MOST_TERMS).collect();
    for choice in (1u32..1 << pool.len())
        .filter(|choice| if is_named { choice.count_ones() as usize == count } else { choice.count_ones() <= 4 })
    {
        let chosen: Vec<&Term> =
            pool.iter().enumerate().filter(|(index, _)| choice >> index & 1 == 1).map(|(_, term)| *term).collect();
        // A table's total may take in a radio from elsewhere, but not in place of one of its rows.
        let own = chosen.iter().filter(|term| is_in_table(term)).count();
        if in_table < 2 || own == chosen.len() || own >= 2 {
            others.extend(totals(&chosen, unit));
        }
    }
    estimates.extend(
        others.into_iter().map(|sum| if is_named { sum.ranked(Rank::Aside) } else { sum.trusted(Trust::Loose) }),
    );
    estimates
}
