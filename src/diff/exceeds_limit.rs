//! `exceeds-limit`: a channel or a sum fails when recomputed, and the report does not say so.

use super::Audit;
use super::audit::against;
use crate::extract::{Cue, Kind};
use crate::quantity::{Dimension, Unit, short};
use crate::recompute::{Check, Evaluation, Verdict};
use crate::regulation::{Tier, Tissue};
use crate::report::{Direction, Finding, Outcome, Rule, Severity};

pub(super) fn check(audit: &Audit) -> Vec<Finding> {
    let channels =
        failing(audit).filter(|(_, channel)| channel.is_firm).map(|(id, channel)| of_channel(audit, id, channel));
    channels.chain(audit.figures().filter_map(|(id, verdict, check)| of_sum(audit, id, verdict, check))).collect()
}

/// The channels that fail without the report's saying so.
pub(super) fn failing<'a>(audit: &'a Audit) -> impl Iterator<Item = (usize, &'a Evaluation)> {
    audit.evaluated().filter(|(id, channel)| {
        // Any one of the FCC's exemptions is enough.
        let is_rescue = |other: &Evaluation| {
            other.figure.is_some()
                && other.assessment.passes
                && other.test.method != channel.test.method
                && other.test.method.is_canadian() == channel.test.method.is_canadian()
        };
        let is_rescued =
            channel.supply.state.root.is_some_and(|root| audit.channels_using(root).take(64).any(is_rescue));
        let is_limb = |other: &Evaluation| {
            other.assessment.passes && other.test.tissue == Tissue::Extremity && audit.exhibit.claims.is_for_extremity
        };
        !channel.assessment.passes
            && !passes_on_average(audit, *id, channel)
            && !is_admitted(audit, *id)
            && !is_rescued
            && !audit.evaluated_beside(*id).any(is_limb)
    })
}

/// Whether a threshold stands before a time-averaged power that the report works out and that meets it.
fn passes_on_average(audit: &Audit, id: usize, channel: &Evaluation) -> bool {
    let scope = audit.scope;
    let is_low = |power: usize| {
        power > id
            && !scope.mention(power).key.is_other_radio(&scope.mention(id).key)
            && scope.verdict(power).is_some_and(|averaged| {
                averaged.meaning.cues.has(Cue::TimeAveraged)
                    && !averaged.meaning.basis().is_radiated()
                    && averaged.outcome() == Some(Outcome::Agrees)
                    && channel.assessment.share() * averaged.own().value_in(Unit::Milliwatt) <= channel.power_mw
            })
    };
    scope.meaning(id).kind == Kind::Limit
        && audit.exhibit.record_of(id).table.is_none()
        && !channel.supply.state.is_averaged
        && scope.before(usize::MAX, Kind::Power).any(is_low)
}

fn is_admitted(audit: &Audit, id: usize) -> bool {
    audit.exhibit.record_of(id).admits_failure || audit.exhibit.claims.admits_failure
}

fn of_channel(audit: &Audit, id: usize, channel: &Evaluation) -> Finding {
    let at = if audit.scope.meaning(id).kind == Kind::Limit {
        channel.supply.power.mentions().into_iter().max().unwrap_or(id)
    } else {
        id
    };
    let message =
        format!("the channel{} fails the {} test: {}", audit.place(id), channel.test.method.title(), against(channel));
    let mut finding = audit.about(at, Rule::ExceedsLimit, Severity::Error, message);
    let is_same = |&power: &usize| {
        audit.scope.verdict(power).is_some_and(|power| power.own().range_in(Unit::Milliwatt).contains(channel.power_mw))
    };
    let restated = audit.scope.before(usize::MAX, Kind::Power).filter(is_same).take(4);
    let shown = audit
        .scope
        .beside(id, Kind::Power)
        .into_iter()
        .chain(audit.scope.beside(id, Kind::Ratio))
        .chain(audit.scope.mention(id).compared);
    finding.related = audit.related(
        at,
        channel
            .supply
            .power
            .mentions()
            .into_iter()
            .chain([id])
            .chain(shown)
            .chain(restated)
            .chain(channel.distance.iter().flat_map(|distance| distance.mentions())),
    );
    (finding.direction, finding.verdict_changes, finding.working) =
        (Some(Direction::Understates), Some(true), Some(channel.assessment.working()));
    finding
}

fn of_sum(audit: &Audit, id: usize, verdict: &Verdict, check: &Check) -> Option<Finding> {
    let reading = check.reading.as_ref().filter(|_| {
        verdict.meaning.kind == Kind::Sum && check.outcome != Outcome::Unchecked && !is_admitted(audit, id)
    })?;
    let unit = verdict.meaning.unit;
    let printed = audit.scope.beside(id, Kind::Limit).first().map(|&limit| audit.scope.mention(limit).number.value);
    let has = |kinds: &[Kind]| {
        reading.estimate.mentions().iter().any(|&term| kinds.contains(&audit.scope.meaning(term).kind))
    };
    let limit = printed.filter(|_| unit != Unit::Percent).or(match unit.dimension() {
        Dimension::Sar => Some(verdict.meaning.tissue().unwrap_or_default().sar_limit(Tier::General)),
        Dimension::Ratio => has(&[Kind::Ratio, Kind::Density]).then(|| Unit::One.convert(1.0, unit)),
        _ => None,
    })?;
    let total = reading.estimate.truth_in(unit);
    let is_read = reading.estimate.mentions().iter().all(|&term| !audit.scope.mention(term).printed.first.is_ocr());
    (total > limit * 1.005 && is_read && !audit.scope.is_muddled).then(|| {
        let message =
            format!("the sum is {}, over its limit of {}", unit.after(&short(total)), unit.after(&short(limit)));
        let finding = audit.about(id, Rule::ExceedsLimit, Severity::Error, message);
        Finding {
            recomputed: Some(total),
            verdict_changes: Some(true),
            direction: Some(Direction::Understates),
            working: Some(reading.estimate.working(unit)),
            ..finding
        }
    })
}
