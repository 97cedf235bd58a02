//! Each channel redone from its raw inputs, under the method that the report applies to it.

mod listed;

use std::collections::HashSet;

use crate::extract::{Basis, Cue, Kind, Standing};
use crate::quantity::{Dimension, Frequency, Length, Power, Unit, from_decibels};
use crate::recompute::estimate::{Estimate, Trust};
use crate::recompute::readings::supply::supplies;
use crate::recompute::readings::wanted;
use crate::recompute::scope::{Found, Scope};
use crate::recompute::tune_up::{self, Maximum};
use crate::recompute::verdict::{Setup, Supply, Test, Verdict};
use crate::recompute::{in_parallel, judge};
use crate::regulation::assessment::Comparison;
use crate::regulation::{Method, Tier, Tissue, exclusion, mpe};
use crate::report::Outcome;
use listed::listed;

#[derive(Debug, Clone)]
pub(crate) struct Evaluation {
    /// The result or limit that the report states for it. `None` if the report only lists its power.
    pub figure: Option<usize>,
    /// The mention that names the channel.
    pub anchor: usize,
    pub test: Test,
    pub supply: Supply,
    pub distance: Option<Estimate>,
    pub frequency: Option<Estimate>,
    /// The frequency at which it does worst, and the power with every slip put right.
    pub frequency_mhz: f64,
    pub power_mw: f64,
    pub assessment: Comparison,
    /// The declared maximum, if the report worked with less.
    pub shortfall: Option<Maximum>,
    /// Its inputs are clearly its own, so that a failure can be called one.
    pub is_firm: bool,
    pub lineage: Vec<usize>,
}

impl Evaluation {
    pub(crate) fn distance_mm(&self) -> Option<f64> {
        self.distance.as_ref().map(|distance| distance.truth_in(Unit::Millimetre))
    }
}

pub(in crate::recompute) fn evaluate(scope: &Scope) -> Vec<Evaluation> {
    let stated: Vec<(usize, &Verdict)> = scope
        .verdicts()
        .filter(|(_, verdict)| verdict.outcome().is_some_and(|outcome| outcome != Outcome::Unchecked))
        .collect();
    let of = |is_wanted: &(dyn Fn(usize, &Verdict) -> bool + Sync)| {
        let chosen: Vec<_> = stated.iter().copied().filter(|(id, verdict)| is_wanted(*id, verdict)).collect();
        in_parallel(&chosen, |(id, verdict)| of_figure(scope, *id, verdict)).into_iter().flatten().collect::<Vec<_>>()
    };
    let mut all = of(&|_, verdict| verdict.meaning.kind > Kind::Limit);
    // A threshold that is only quoted beside a worked result is no second channel.
    let worked: HashSet<Method> = all.iter().map(|channel| channel.test.method).collect();
    let is_aside = |id: usize, channel: &Evaluation| {
        worked.contains(&channel.test.method)
            && scope.exhibit.record_of(id).table.is_none()
            && scope.mention(id).compared.is_none()
    };
    let by_limit =
        of(&|_, verdict| verdict.meaning.kind == Kind::Limit && verdict.meaning.unit.dimension() == Dimension::Power);
    let has_stated =
        !all.is_empty() || by_limit.iter().any(|channel| scope.mention(channel.anchor).standing == Standing::Stated);
    for mut channel in by_limit {
        let id = channel.anchor;
        let is_quoted = scope.mention(id).standing == Standing::Quoted;
        if !(is_aside(id, &channel) || is_quoted && has_stated) {
            channel.is_firm &= !is_quoted || scope.exhibit.claims.cited.len() == 1;
            all.push(channel);
        }
    }
    let claimed: HashSet<usize> = all.iter().flat_map(|channel| channel.lineage.iter().copied()).collect();
    for channel in &mut all {
        raise_to_tune_up(scope, channel, &claimed);
    }
    all.extend(listed(scope, &all, &claimed));
    all
}

fn of_figure(scope: &Scope, id: usize, verdict: &Verdict) -> Option<Evaluation> {
    let mut setup = verdict.reading()?.setup.clone()?;
    let kind = verdict.meaning.kind;
    let mut is_firm = true;
    // The threshold at 50 mm is a step on the way to one beyond it.
    let mm = |distance: &Estimate| distance.value_in(Unit::Millimetre);
    let is_beyond = |found: &Found| {
        scope
            .verdict(found.id)
            .is_some_and(|other| (exclusion::NEAR.mm() + 1.0..mpe::MOBILE.mm()).contains(&mm(other.own())))
    };
    if kind == Kind::Limit
        && scope.exhibit.record_of(id).table.is_none()
        && setup.distance.as_ref().map(mm) == Some(exclusion::NEAR.mm())
        && scope.donors(id, Kind::Distance).iter().any(is_beyond)
    {
        return None;
    }
    if setup.supply.is_none() {
        let found = supplies(scope, id, wanted(setup.test.method));
        let compared = scope
            .mention(id)
            .compared
            .and_then(|compared| scope.verdict(compared))
            .filter(|_| setup.test.method == Method::SarExclusion);
        let own = compared.map(|power| Supply { power: power.own().clone(), state: power.state });
        setup.supply =
            own.or_else(|| found.into_iter().map(|(supply, _)| supply).find(|supply| supply.power.is_sound()));
        // An unprinted gain could only raise the greater of two powers.
        let Supply { power, state } = setup.supply.as_ref()?;
        is_firm = power
            .leaves()
            .iter()
            .all(|leaf| leaf.marks.trust == Trust::Firm || leaf.mention().is_none() && state.basis == Basis::Greater);
        // A number in mW that nothing calls a power may be any threshold.
        let is_named = |input: usize| {
            scope.meaning(input).kind != Kind::Power
                || scope.meaning(input).unit.is_decibel()
                || scope.meaning(input).cues.any(&[Cue::Power, Cue::TuneUp, Cue::Nominal, Cue::Max])
                || scope.mention(id).compared == Some(input)
                || scope.mention(input).twin.is_some()
                || scope.exhibit.record_of(input).table.is_some()
        };
        is_firm &= power.mentions().into_iter().all(is_named);
    }
    let limits: Vec<&Verdict> = scope
        .find(&[id], Kind::Limit)
        .iter()
        .filter(|limit| limit.is_own || limit.trust == Trust::Firm)
        .filter_map(|limit| scope.verdict(limit.id))
        .collect();
    let has_threshold = |tissue| limits.iter().any(|limit| limit.own().value == exclusion::numeric_threshold(tissue));
    if matches!(kind, Kind::ExclusionValue | Kind::EstimatedSar) && !has_threshold(Tissue::Body) {
        let is_over = verdict.own().truth > exclusion::numeric_threshold(Tissue::Body);
        if has_threshold(Tissue::Extremity)
            || is_over && scope.exhibit.claims.is_for_extremity && verdict.meaning.tissue().is_none()
        {
            setup.test.tissue = Tissue::Extremity;
        }
    }
    if kind == Kind::Density {
        let tier = |limit: &Verdict| Some(limit.reading()?.setup.as_ref()?.test.tier);
        let mut tiers: Vec<Tier> = limits.iter().copied().filter_map(tier).collect();
        // A report that quotes only the occupational limit means that one.
        let quoted: Vec<Tier> =
            scope.donors(id, Kind::Limit).iter().filter_map(|limit| tier(scope.verdict(limit.id)?)).collect();
        if tiers.is_empty() && !quoted.contains(&Tier::General) {
            tiers = quoted;
        }
        is_firm &= !tiers.is_empty()
            || !scope.exhibit.claims.is_occupational
            || verdict.own().truth_in(Unit::MilliwattPerCm2) > 5.0;
        setup.test.tier = if tiers.contains(&Tier::Occupational) { Tier::Occupational } else { Tier::General };
    }
    if kind == Kind::SafeDistance {
        // The device is used no nearer than 20 cm, nor than the distance found.
        let least = mpe::MOBILE.cm().max(setup.distance.as_ref()?.truth_in(Unit::Centimetre) * 1.000_001);
        (setup.distance, is_firm) = (Some(Estimate::constant(least, Unit::Centimetre)), false);
    }
    // In a flowed table, only a result that fits shows that its inputs are the right columns.
    is_firm &= !scope.exhibit.record_of(id).is_flowed
        || verdict.reading()?.estimate.is_sound() && verdict.outcome() != Some(Outcome::Differs);
    // A threshold at 100 MHz is a step on the way to one below it.
    is_firm &= setup.frequency.as_ref()?.value_in(Unit::Megahertz) != *exclusion::RANGE_MHZ.start();
    let mut channel = assess(scope, Some(id), id, setup.clone())?;
    if !channel.assessment.passes
        && kind == Kind::Limit
        && scope.exhibit.claims.is_for_extremity
        && verdict.meaning.tissue().is_none()
    {
        channel =
            assess(scope, Some(id), id, Setup { test: Test { tissue: Tissue::Extremity, ..setup.test }, ..setup })?;
    }
    channel.is_firm &= is_firm
        && (kind > Kind::Limit && verdict.outcome() != Some(Outcome::Differs)
            || verdict.reading()?.estimate.assumptions().is_empty());
    Some(channel)
}

fn assess(scope: &Scope, figure: Option<usize>, anchor: usize, setup: Setup) -> Option<Evaluation> {
    let Setup { test, supply, distance, frequency } = setup;
    let supply = supply?;
    let inputs = [Some(&supply.power), distance.as_ref(), frequency.as_ref()];
    let lineage = scope.lineage(inputs.into_iter().flatten().flat_map(Estimate::mentions).chain(figure));
    let power_mw = supply.power.truth_in(Unit::Milliwatt);
    let (frequency_mhz, assessment, is_even) = worst(test, power_mw, distance.as_ref(), frequency.as_ref())?;
    let is_read = |id: &usize| {
        !scope.mention(*id).printed.first.is_ocr()
            && scope.verdict(*id).is_none_or(|verdict| verdict.outcome() != Some(Outcome::Unchecked))
    };
    // OCR drops decimal points, and a power a hundred times its limit is more likely that.
    let is_garbled = supply.power.mention().is_some_and(|id| {
        scope.mention(id).number.is_whole() && scope.verdict(id).is_some_and(|verdict| verdict.check.is_none())
    }) && assessment.value > 50.0 * assessment.limit;
    let is_row_read = scope
        .exhibit
        .record_of(anchor)
        .mentions
        .iter()
        .all(|id| !scope.exhibit.column_of(*id).is_guessed || is_read(id));
    let is_firm = (is_even || assessment.passes)
        && is_row_read
        && lineage.iter().all(is_read)
        && !is_garbled
        && !scope.is_muddled
        && supply.power.marks.trust < Trust::Doubtful;
    Some(Evaluation {
        figure,
        anchor,
        test,
        supply,
        distance,
        frequency,
        frequency_mhz,
        power_mw,
        assessment,
        shortfall: None,
        is_firm,
        lineage,
    })
}

/// The end of the band at which the channel does worst, and whether both ends have the same verdict.
fn worst(
    test: Test,
    power_mw: f64,
    distance: Option<&Estimate>,
    frequency: Option<&Estimate>,
) -> Option<(f64, Comparison, bool)> {
    let (own, band) =
        frequency.map(|frequency| (frequency.truth_in(Unit::Megahertz), frequency.range_in(Unit::Megahertz)))?;
    let distance = Length::from_mm(distance.map_or(mpe::MOBILE.mm(), |distance| distance.truth_in(Unit::Millimetre)));
    let at = |mhz: f64| Some((mhz, test.apply(Power::from_mw(power_mw), distance, Frequency::from_mhz(mhz)).ok()?));
    let (top, bottom) = (at(own)?, at(if band.high - band.low > 12.0 { band.low } else { own })?);
    let is_even = top.1.passes == bottom.1.passes;
    let (mhz, assessment) = if bottom.1.share() > top.1.share() { bottom } else { top };
    Some((mhz, assessment, is_even))
}

/// Redoes a channel with its declared maximum, if the report started from a lower power.
fn raise_to_tune_up(scope: &Scope, channel: &mut Evaluation, claimed: &HashSet<usize>) {
    let Some((root, figure)) = channel.supply.state.root.filter(|_| !channel.supply.state.is_tuned).zip(channel.figure)
    else {
        return;
    };
    let Some(verdict) = scope.verdict(root).filter(|verdict| !verdict.state.is_averaged) else { return };
    let candidates = tune_up::maxima(scope, &[root, figure], root);
    // A maximum that another channel uses is this one's too only if their keys say so.
    let is_own = |maximum: &&Maximum| {
        let (own, theirs) = (&scope.mention(root).key, &scope.mention(maximum.id).key);
        let is_list = scope.exhibit.record_of(root).table.is_none()
            && own.names_radio()
            && theirs.names_radio()
            && own.affinity(theirs) < 1.0;
        !is_list && (maximum.is_keyed || !claimed.contains(&maximum.id) || channel.lineage.contains(&maximum.id))
    };
    let Some(maximum) = candidates.iter().filter(is_own).min_by(|a, b| a.dbm.total_cmp(&b.dbm)) else { return };
    let factor = from_decibels(maximum.dbm - verdict.own().range_in(Unit::Dbm).high);
    let stated = scope
        .verdict(figure)
        .filter(|verdict| matches!(verdict.meaning.kind, Kind::ExclusionValue | Kind::EstimatedSar | Kind::Density));
    let hides = stated.and_then(Verdict::reading).is_some_and(|reading| {
        let raised = reading.estimate.range_in(reading.meaning.unit).map(|end| end * factor);
        judge::compare_with(scope.mention(figure).number, reading.meaning.unit, raised) == Outcome::Agrees
    });
    let power_mw = channel.power_mw * from_decibels(maximum.dbm - verdict.own().value_in(Unit::Dbm));
    if factor > 1.025
        && !hides
        && let Some((mhz, assessment, _)) =
            worst(channel.test, power_mw, channel.distance.as_ref(), channel.frequency.as_ref())
    {
        (channel.frequency_mhz, channel.assessment, channel.power_mw, channel.shortfall) =
            (mhz, assessment, power_mw, Some(maximum.clone()));
    }
}
