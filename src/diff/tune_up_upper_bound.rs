//! `tune-up-upper-bound`: the top of a tune-up range is used, which is right but surprises some.

use super::Audit;
use crate::extract::{Kind, Meaning, Stage};
use crate::quantity::{Unit, short};
use crate::recompute::Reading;
use crate::report::{Finding, Outcome, Rule, Severity};

pub(super) fn check(audit: &Audit) -> Vec<Finding> {
    let finding = |(id, _, reading): (usize, _, &Reading)| {
        let inputs = reading.estimate.mentions();
        let of =
            |holds: &dyn Fn(Meaning) -> bool| inputs.iter().copied().find(|&input| holds(audit.scope.meaning(input)));
        let nominal = of(&|meaning| meaning.kind == Kind::Power && meaning.stage() == Stage::Nominal)?;
        let tolerance = of(&|meaning| meaning.kind == Kind::Tolerance)?;
        let [dbm, up] = [(nominal, Unit::Dbm), (tolerance, Unit::Db)].map(|(input, unit)| {
            audit.scope.meaning(input).unit.convert(audit.scope.mention(input).number.value, unit)
        });
        let message = format!(
            "{} dBm is used for a nominal {} dBm with a tolerance of {} dB: the top of the range, as the rules require",
            short(dbm + up),
            short(dbm),
            short(up)
        );
        Some(Finding {
            related: audit.related(id, [nominal]),
            ..audit.about(id, Rule::TuneUpUpperBound, Severity::Note, message)
        })
    };
    audit.with_outcome(Outcome::Agrees).find_map(finding).into_iter().collect()
}
