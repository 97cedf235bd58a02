//! `not-worst-case`: a channel that is listed but not evaluated does worse than any that is.

use std::collections::BTreeMap;

use super::Audit;
use super::audit::against;
use crate::extract::Kind;
use crate::recompute::Evaluation;
use crate::regulation::Method;
use crate::report::{Direction, Finding, Rule, Severity};

/// A channel that is worse by less is the same case.
const MARGIN: f64 = 1.03;

pub(super) fn check(audit: &Audit) -> Vec<Finding> {
    let worst = |is_stated: bool| {
        let mut worst: BTreeMap<Method, &Evaluation> = BTreeMap::new();
        for channel in audit.channels.iter().filter(|channel| channel.figure.is_some() == is_stated) {
            let known = worst.entry(channel.test.method).or_insert(channel);
            if channel.assessment.share() > known.assessment.share() {
                *known = channel;
            }
        }
        worst
    };
    let evaluated = worst(true);
    let finding = |(method, listed): (Method, &Evaluation)| {
        let stated =
            evaluated.get(&method).filter(|stated| listed.assessment.share() > stated.assessment.share() * MARGIN)?;
        let fails = !listed.assessment.passes && stated.assessment.passes;
        let severity = if fails && listed.is_firm && !audit.exhibit.claims.admits_failure {
            Severity::Error
        } else {
            Severity::Warning
        };
        let message = format!(
            "the channel{} is not evaluated, and does worse than those that are: {}",
            audit.place(listed.anchor),
            against(listed)
        );
        let mut finding = audit.about(listed.anchor, Rule::NotWorstCase, severity, message);
        finding.related = audit.related(
            listed.anchor,
            listed
                .supply
                .power
                .mentions()
                .into_iter()
                .chain(audit.scope.beside(listed.anchor, Kind::Power))
                .chain(stated.figure)
                .chain(stated.supply.power.mentions()),
        );
        (finding.direction, finding.verdict_changes, finding.working) =
            (Some(Direction::Understates), Some(fails), Some(listed.assessment.working()));
        finding.notes.push(format!("the worst evaluated channel has {}", against(stated)));
        Some(finding)
    };
    worst(false).into_iter().filter_map(finding).collect()
}
