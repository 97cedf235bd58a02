//! `wrong-figure`: a stated figure does not follow from its inputs.

use super::Audit;
use crate::recompute::Flaw;
use crate::report::{Finding, Outcome, Rule, Severity};

pub(super) fn check(audit: &Audit) -> Vec<Finding> {
    let mut findings = Vec::new();
    for (id, check, reading) in audit.with_outcome(Outcome::Differs) {
        // A slip with a rule of its own is reported under that rule alone.
        let (rule, slip) = match check.flaw {
            None => (Rule::WrongFigure, check.remark.as_deref()),
            Some(Flaw::DecibelsAsLinear) => {
                (Rule::WrongFigure, Some("a value in decibels was put into the formula as it is"))
            }
            Some(Flaw::OtherLimit) => (Rule::WrongFigure, Some("this is the limit for another tier or country")),
            Some(Flaw::TuneUpIgnored) => (Rule::TuneUpIgnored, Some("the tune-up tolerance was left out")),
            Some(Flaw::LesserPower) => {
                (Rule::WrongPowerBasis, Some("the lesser of conducted and radiated power was taken"))
            }
            Some(Flaw::NoFloor) => (Rule::OutOfRange, Some("a distance under 5 mm was not raised to 5 mm")),
            Some(Flaw::RadioLeftOut) => (Rule::IncompleteSum, Some("one of the radios that it names was left out")),
        };
        let mut finding = audit.misstated(id, reading, rule, Severity::Error);
        finding.notes.splice(0..0, slip.map(|slip| format!("likely slip: {slip}")));
        findings.push(finding);
    }
    findings
}
