//! `unverified`: whatever stands between a report and a pass without being an error.

use super::audit::against;
use super::{Audit, exceeds_limit};
use crate::extract::{Cue, Kind, Standing};
use crate::quantity::short;
use crate::recompute::Verdict;
use crate::report::{Finding, Outcome, Rule, Severity, Stated};

pub(super) fn check(audit: &Audit) -> Vec<Finding> {
    let about = |id: usize, why: &str| {
        let message =
            format!("{} {}{} was not checked: {why}", audit.scope.meaning(id).name(), audit.shown(id), audit.place(id));
        audit.about(id, Rule::Unverified, Severity::Warning, message)
    };
    let mut findings = Vec::new();
    for (id, _, check) in audit.figures().filter(|(.., check)| check.outcome == Outcome::Unchecked) {
        let working = check.reading.as_ref().map(|reading| reading.estimate.working(reading.meaning.unit));
        findings.push(Finding { working, ..about(id, check.remark.as_deref().unwrap_or_default()) });
    }
    for (id, channel) in exceeds_limit::failing(audit).filter(|(_, channel)| !channel.is_firm) {
        findings.push(about(
            id,
            &format!("the channel seems to fail, with {}, but its inputs are in doubt", against(channel)),
        ));
    }
    for (id, verdict) in audit.scope.verdicts() {
        findings.extend(unexplained_power(audit, id, verdict).map(|why| about(id, &why)));
    }
    for printed in &audit.exhibit.garbled {
        let stated = Stated {
            text: printed.text().to_owned(),
            value: None,
            location: audit.location(printed),
            excerpt: audit.excerpt(printed),
        };
        let message = format!("the result {} was not checked: it is not a number", printed.text());
        findings.push(Finding { stated: Some(stated), ..Finding::new(Rule::Unverified, Severity::Warning, message) });
    }
    let is_empty = audit.evaluated().next().is_none();
    for gap in audit.document.gaps.iter().filter(|gap| gap.whole_page || is_empty || audit.document.gaps.len() < 50) {
        let stated = Stated { text: String::new(), value: None, location: gap.location.clone(), excerpt: None };
        findings.push(Finding {
            stated: Some(stated),
            ..Finding::new(Rule::Unverified, Severity::Warning, gap.reason.clone())
        });
    }
    let has_error = audit.with_outcome(Outcome::Differs).next().is_some();
    if is_empty && findings.is_empty() && !has_error {
        let why = if audit.scope.has(Kind::Power) {
            "it gives a power, but no result or threshold that could be recomputed"
        } else {
            "no power or result was found in it"
        };
        findings.push(Finding::new(
            Rule::Unverified,
            Severity::Warning,
            format!("this looks like an RF exposure exhibit, but {why}"),
        ));
    }
    findings
}

/// A power in mW that a channel rests on, and that is under every power in dBm that the report gives.
fn unexplained_power(audit: &Audit, id: usize, verdict: &Verdict) -> Option<String> {
    let mismatch = verdict
        .mismatch
        .as_ref()
        .filter(|mismatch| mismatch.is_lower && !mismatch.is_certain && verdict.meaning.kind == Kind::Power)?;
    let (other, unit) = (&mismatch.reading.estimate, verdict.meaning.unit);
    let is_top = verdict.meaning.cues.has(Cue::Max)
        && !verdict.meaning.cues.has(Cue::Average)
        && audit.exhibit.record_of(id).table.is_none();
    let is_conversion = (!unit.is_decibel() || is_top)
        && other.unit.is_decibel()
        && other.assumptions().is_empty()
        && audit.scope.mention(id).standing == Standing::Stated;
    let is_alone =
        other.mentions().iter().all(|&source| audit.channels_using(source).all(|channel| channel.figure.is_none()));
    let is_used = audit.channels_using(id).any(|channel| channel.figure.is_some() && channel.shortfall.is_none());
    (is_conversion && is_alone && is_used).then(|| {
        format!(
            "the report's other figures give {}, and nothing that was read explains the difference",
            unit.after(&short(other.value_in(unit)))
        )
    })
}
