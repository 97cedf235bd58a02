//! `wrong-power-basis`: the lesser of conducted and radiated power is held against the threshold.

use super::Audit;
use crate::extract::{Basis, Kind, Standing};
use crate::quantity::{Unit, short};
use crate::recompute::{Evaluation, Trust};
use crate::regulation::Method;
use crate::report::{Finding, Outcome, Rule, Severity};

pub(super) fn check(audit: &Audit) -> Vec<Finding> {
    let is_greater = |(_, channel): &(usize, &Evaluation)| {
        matches!(channel.test.method, Method::SarExemption | Method::IsedSarExemption)
    };
    audit.evaluated().filter(is_greater).filter_map(|(id, channel)| finding(audit, id, channel)).collect()
}

fn finding(audit: &Audit, limit: usize, channel: &Evaluation) -> Option<Finding> {
    let scope = audit.scope;
    let due = &channel.supply.power;
    let is_printed = due.assumptions().is_empty()
        && scope.meaning(limit).kind == Kind::Limit
        && due.marks.trust == Trust::Firm
        && !scope.mention(limit).printed.first.is_ocr()
        && channel.shortfall.is_none();
    let is_linear = !scope.meaning(limit).unit.is_decibel();
    let mut shown: Vec<usize> = match scope.mention(limit).compared {
        Some(compared) => vec![compared],
        None if audit.exhibit.record_of(limit).table.is_some() => scope.beside(limit, Kind::Power),
        // A list may give both powers; the report picks one only by giving it again.
        None => scope.before(limit, Kind::Power).take(1).filter(|&last| is_repeated(audit, last)).collect(),
    };
    shown.retain(|&id| scope.meaning(id).unit.is_decibel() != is_linear);
    // A column that is named for the comparison is the one that the report holds against the limit.
    let is_chosen = |id: &usize| audit.exhibit.column_of(*id).label.to_lowercase().contains("compar");
    if shown.iter().any(is_chosen) {
        shown.retain(is_chosen);
    }
    let is_lesser = |&id: &usize| {
        scope.verdict(id).is_some_and(|verdict| {
            let is_derived = verdict.state.basis != Basis::Greater
                && verdict.state.root == channel.supply.state.root
                && verdict.state.is_averaged <= channel.supply.state.is_averaged;
            let stands_for =
                scope.mention(id).number.rounds_from().map(|end| verdict.meaning.unit.convert(end, Unit::Milliwatt));
            is_derived
                && stands_for.high * 1.03 < due.range_in(Unit::Milliwatt).low
                && scope
                    .lineage([id])
                    .iter()
                    .all(|&input| scope.verdict(input).is_none_or(|input| input.outcome() != Some(Outcome::Differs)))
        })
    };
    let &used = shown.first().filter(|_| is_printed && shown.iter().all(is_lesser))?;
    if includes_gain(audit, used) {
        return None;
    }
    let unit = scope.meaning(used).unit;
    let radiated = if channel.test.method.is_canadian() { "EIRP" } else { "ERP" };
    let message = format!(
        "{} is compared{}, but the greater of conducted power and {radiated} is {}",
        audit.shown(used),
        audit.place(limit),
        unit.after(&short(due.value_in(unit)))
    );
    let mut finding = audit.about(used, Rule::WrongPowerBasis, Severity::Error, message);
    (finding.recomputed, finding.working) = (Some(due.value_in(unit)), Some(due.working(unit)));
    finding.related = audit.related(
        used,
        due.mentions().into_iter().chain(scope.lineage([used])).chain(scope.before(used, Kind::Power).take(1)),
    );
    Some(audit.conclude(
        finding,
        limit,
        Some(scope.verdict(used)?.own().value_in(Unit::Milliwatt) / due.value_in(Unit::Milliwatt)),
    ))
}

/// Whether a power is an earlier one with the antenna gain added, whatever its label says.
fn includes_gain(audit: &Audit, id: usize) -> bool {
    let scope = audit.scope;
    let level = |id: usize, unit| scope.verdict(id).map_or(f64::NAN, |verdict| verdict.own().value_in(unit));
    let gains: Vec<f64> =
        scope.find(&[id], Kind::Gain).iter().map(|gain| level(gain.id, Unit::Dbi)).filter(|dbi| *dbi > 0.1).collect();
    let is_source = |power: usize| {
        !scope.beside(id, Kind::Power).contains(&power)
            && gains.iter().any(|dbi| (level(power, Unit::Dbm) + dbi - level(id, Unit::Dbm)).abs() < 0.02)
    };
    scope.before(id, Kind::Power).any(is_source)
}

fn is_repeated(audit: &Audit, id: usize) -> bool {
    let is_same = |&other: &usize| {
        audit.scope.mention(other).number == audit.scope.mention(id).number
            && audit.scope.meaning(other).unit == audit.scope.meaning(id).unit
    };
    let is_settled = audit
        .scope
        .before(usize::MAX, Kind::Power)
        .any(|other| other > id && audit.scope.meaning(other).basis() == Basis::Greater);
    audit.scope.mention(id).standing == Standing::Stated
        && !is_settled
        && audit.scope.before(id, Kind::Power).any(|other| is_same(&other))
}
