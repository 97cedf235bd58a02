//! For each kind of figure, every way in which it may follow from the numbers in scope.

mod comparison;
mod equation;
mod gain;
mod limit;
mod power;
mod result;
pub(super) mod setting;
mod sum;
pub(super) mod supply;
mod threshold;

pub(super) use comparison::wanted;

use super::estimate::{Estimate, Flaw, Rank, Trust};
use super::judge;
use super::scope::Scope;
use super::verdict::{PowerState, Reading};
use crate::extract::{Cue, Kind, Meaning, Standing};
use crate::quantity::Unit;
use crate::regulation::Method;
use crate::report::Outcome;

pub(super) fn of(scope: &Scope, at: usize) -> Vec<Reading> {
    let mention = scope.mention(at);
    let mut readings: Vec<Reading> =
        meanings(scope, at).into_iter().flat_map(|meaning| by_formula(scope, at, meaning)).collect();
    if mention.standing == Standing::Operand {
        readings.extend(decibels_as_linear(scope, at, &readings));
    }
    if let Some(stated) = &mention.equation {
        readings = equation::with_arithmetic(scope, at, stated, readings);
    } else if scope.meaning(at).kind > Kind::Limit {
        readings.extend(repeats(scope, at));
        readings.extend(unnamed_sum(scope, at));
    }
    readings.extend(repeated_limit(scope, at));
    keep_to_block(scope, at, &mut readings);
    readings.retain(|reading| reading.estimate.value_in(reading.meaning.unit).is_finite());
    readings
}

/// In blocks of lines that repeat their labels, a result takes the inputs of its own block and not an earlier one's.
fn keep_to_block(scope: &Scope, at: usize, readings: &mut Vec<Reading>) {
    let label = |id: usize| &scope.exhibit.column_of(id).label;
    let is_alike = |one: usize, other: usize| {
        label(one).len() > 8 && label(one) == label(other) && scope.exhibit.record_of(one).table.is_none()
    };
    let kind = scope.meaning(at).kind;
    let Some(end) = scope.before(at, kind).next().filter(|&end| kind > Kind::Limit && is_alike(at, end)) else {
        return;
    };
    let is_replaced = |input: usize| {
        input < end
            && scope.before(at, scope.meaning(input).kind).take_while(|&own| own > end).any(|own| is_alike(own, input))
    };
    if scope.before(at, Kind::Power).next().is_some_and(|power| power > end) {
        readings
            .retain(|reading| !reading.estimate.mentions().into_iter().any(|input| input == end || is_replaced(input)));
    }
}

/// The column's meanings. Of a result with no name, the method cited says which is likeliest.
fn meanings(scope: &Scope, at: usize) -> Vec<Meaning> {
    let mut meanings = scope.exhibit.column_of(at).meanings.clone();
    for meaning in meanings.iter_mut().filter(|meaning| meaning.kind.is_result() && meaning.tissue().is_none()) {
        meaning.cues = meaning.cues.and(scope.exhibit.record_of(at).cues);
        if meaning.kind == Kind::EstimatedSar && !scope.may_be_for_extremity && meaning.tissue().is_none() {
            meaning.cues = meaning.cues.without(&[Cue::TenGram]).with(Cue::OneGram);
        }
    }
    if meanings.iter().filter(|meaning| meaning.kind == Kind::Sum).count() > 1
        && meanings[0].kind == Kind::Sum
        && meanings[1].kind == Kind::Sum
    {
        let in_percent =
            scope.before(at, Kind::Ratio).next().is_some_and(|ratio| scope.meaning(ratio).unit == Unit::Percent)
                && scope.mention(at).number.value > 1.0;
        meanings.retain(|meaning| meaning.kind != Kind::Sum || (meaning.unit == Unit::Percent) == in_percent);
    }
    if meanings[0].kind == Kind::ExclusionValue && meanings.iter().any(|meaning| meaning.kind == Kind::Density) {
        let is_near = |method| scope.exhibit.record_of(at).method == Some(method);
        let is_cited = scope.exhibit.cites(Method::SarExclusion)
            && (!is_near(Method::Mpe) || scope.own(at, Kind::Gain).is_empty());
        let has_operands = !scope.own(at, Kind::Density).is_empty()
            || scope
                .own(at, Kind::Limit)
                .iter()
                .any(|limit| limit.id < at && scope.meaning(limit.id).unit != Unit::One);
        let likeliest = match () {
            _ if has_operands => Kind::Ratio,
            _ if !is_cited && scope.exhibit.cites(Method::Mpe) => Kind::Density,
            _ => Kind::ExclusionValue,
        };
        // At 5 mm and 2.4 GHz the two formulas happen to give nearly the same number.
        meanings.retain(|meaning| {
            meaning.kind != Kind::Density
                || !is_cited
                || scope.exhibit.cites(Method::Mpe) && !scope.own(at, Kind::Gain).is_empty()
        });
        meanings.sort_by_key(|meaning| meaning.kind != likeliest);
    }
    meanings
}

fn by_formula(scope: &Scope, at: usize, meaning: Meaning) -> Vec<Reading> {
    let plain =
        |estimates: Vec<Estimate>| estimates.into_iter().map(|estimate| Reading::new(meaning, estimate)).collect();
    match meaning.kind {
        Kind::Gain => plain(gain::stated(scope, at, meaning)),
        Kind::Duty => plain(gain::duty(scope, at, meaning)),
        Kind::FieldStrength => plain(power::field_strength(scope, at, meaning)),
        Kind::Power => power::stated(scope, at, meaning),
        Kind::Root | Kind::Wavelength | Kind::NearField | Kind::Erp20 | Kind::Exponent => {
            plain(limit::of_frequency(scope, at, meaning.kind))
        }
        Kind::Limit => limit::stated(scope, at, meaning),
        Kind::ExclusionValue | Kind::EstimatedSar => result::exclusion(scope, at, meaning),
        Kind::FarField => result::far_field(scope, at, meaning),
        Kind::Density => result::density(scope, at, meaning),
        Kind::SafeDistance => result::safe_distance(scope, at, meaning),
        Kind::LargestGain => result::largest_gain(scope, at, meaning),
        Kind::Ratio | Kind::Margin => comparison::stated(scope, at, meaning),
        Kind::Sum => plain(sum::stated(scope, at, meaning)),
        _ => Vec::new(),
    }
}

/// An operand in mW, or a numeric gain, that is the number of a value in decibels.
fn decibels_as_linear(scope: &Scope, at: usize, readings: &[Reading]) -> Option<Reading> {
    let (number, meaning) = (scope.mention(at).number, scope.meaning(at));
    let is_same = |reading: &&Reading| {
        reading.estimate.unit.is_decibel()
            && reading.estimate.is_sound()
            && (reading.estimate.value - number.value).abs() < 1e-9
    };
    let right = readings.iter().find(is_same).filter(|_| !meaning.unit.is_decibel() && meaning.unit != Unit::Watt)?;
    let wrong = Estimate::formula("{}", meaning.unit, &[(&right.estimate, right.estimate.unit)], |x| x[0]);
    Some(Reading {
        estimate: wrong.flawed(Flaw::DecibelsAsLinear).with(|node| node.marks.trust = Trust::Firm),
        ..right.clone()
    })
}

/// A limit that a sentence gives again is judged only where it first stands.
fn repeated_limit(scope: &Scope, at: usize) -> Option<Reading> {
    let (mention, meaning) = (scope.mention(at), scope.meaning(at));
    let is_retold = meaning.kind == Kind::Limit && mention.compared.is_some() && mention.equation.is_none();
    let earlier = scope.same_number(at, mention.number.value).filter(|_| is_retold).filter_map(|id| scope.verdict(id));
    let first = earlier.into_iter().find(|first| {
        first.meaning.kind == Kind::Limit && first.outcome().is_some_and(|outcome| outcome != Outcome::Unchecked)
    })?;
    Some(Reading::new(first.meaning, first.own().clone().ranked(Rank::Aside)))
}

/// A sentence after the results, with no power of its own, may give their sum under their name.
fn unnamed_sum(scope: &Scope, at: usize) -> Vec<Reading> {
    let meaning = scope.meaning(at);
    let is_after_results = matches!(meaning.kind, Kind::EstimatedSar | Kind::Density)
        && scope.exhibit.record_of(at).table.is_none()
        && scope.mention(at).number.significant_digits() >= 2
        && scope.before(at, meaning.kind).next() > scope.before(at, Kind::Power).next();
    let sum = Meaning { kind: Kind::Sum, ..meaning };
    let sums = if is_after_results { sum::stated(scope, at, sum) } else { Vec::new() };
    sums.into_iter()
        .filter(Estimate::is_sound)
        .take(2)
        .map(|total| Reading::new(sum, total.ranked(Rank::Aside)))
        .collect()
}

/// A result that is given again, as in a conclusion.
fn repeats(scope: &Scope, at: usize) -> Vec<Reading> {
    let mention = scope.mention(at);
    let own_inputs =
        scope.find(&[at], Kind::Power).first().is_some_and(|power| power.is_own || scope.is_fresh(at, power.id));
    let mut readings = Vec::new();
    if mention.twin.is_none() && scope.exhibit.record_of(at).table.is_some() && !scope.own(at, Kind::Power).is_empty() {
        return readings;
    }
    for meaning in scope.exhibit.column_of(at).meanings.iter().filter(|meaning| meaning.kind > Kind::Limit) {
        let kinds =
            if meaning.unit == Unit::One { &[meaning.kind, Kind::Density, Kind::Sum][..] } else { &[meaning.kind] };
        let table = scope.exhibit.record_of(at).table;
        for id in kinds
            .iter()
            .flat_map(|&kind| scope.before(at, kind))
            .filter(|&id| table.is_none() || scope.exhibit.record_of(id).table != table)
        {
            let Some(earlier) = scope
                .verdict(id)
                .filter(|earlier| earlier.outcome().is_some_and(|outcome| outcome != Outcome::Unchecked))
            else {
                continue;
            };
            let is_twin = mention.twin == Some(id);
            let unit = if earlier.meaning.unit.dimension() == meaning.unit.dimension() {
                meaning.unit
            } else {
                earlier.meaning.unit
            };
            let rank = if is_twin {
                Rank::Main
            } else if own_inputs && !(table.is_some() && mention.key.affinity(&scope.mention(id).key) >= 1.5) {
                Rank::Stray
            } else {
                Rank::Aside
            };
            let inputs = earlier
                .inputs
                .iter()
                .filter(|input| is_twin || judge::compare(mention.number, unit, input) == Outcome::Agrees);
            let meaning = Meaning { unit, cues: meaning.cues, ..earlier.meaning };
            readings.extend(inputs.map(|input| Reading {
                meaning,
                estimate: input.clone().ranked(rank),
                state: PowerState::default(),
                setup: None,
            }));
        }
    }
    readings
}
