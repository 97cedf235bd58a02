//! `rounding`: a figure is nearly right, but truncated, rounded the wrong way or rounded too early.

use super::Audit;
use crate::extract::{Kind, Standing};
use crate::quantity::Unit;
use crate::recompute::Reading;
use crate::report::{Finding, Outcome, Rule, Severity};

pub(super) fn check(audit: &Audit) -> Vec<Finding> {
    let is_own = |id: &usize| audit.scope.mention(*id).standing != Standing::Quoted;
    let near = audit.with_outcome(Outcome::Rounding).filter(|(id, ..)| is_own(id));
    let early = audit.with_outcome(Outcome::Agrees).filter(|(id, _, reading)| rests_on_short_root(audit, *id, reading));
    let finding = |(id, _, reading): (usize, _, &Reading)| {
        let mut finding = audit.misstated(id, reading, Rule::Rounding, Severity::Warning);
        if rests_on_short_root(audit, id, reading) {
            finding.notes.insert(0, "the square root was rounded before it was used".to_owned());
        }
        finding
    };
    near.chain(early).map(finding).collect()
}

/// Whether the figure is what the frequency's root gives when cut to two places, and not in full.
fn rests_on_short_root(audit: &Audit, id: usize, reading: &Reading) -> bool {
    let frequency = reading
        .setup
        .as_ref()
        .and_then(|setup| setup.frequency.as_ref())
        .filter(|frequency| frequency.range.is_point());
    let (number, value) = (audit.scope.mention(id).number, reading.estimate.value);
    frequency.filter(|_| reading.meaning.kind == Kind::ExclusionValue && number.significant_digits() >= 4).is_some_and(
        |frequency| {
            let root = frequency.value_in(Unit::Gigahertz).sqrt();
            !number.rounds_from().contains(value)
                && number.rounds_from().contains(value / root * (root * 100.0).round() / 100.0)
        },
    )
}
