//! `tune-up-ignored`: a channel was worked out with less than the declared tune-up maximum.

use super::Audit;
use crate::extract::Kind;
use crate::quantity::{Unit, from_decibels, short};
use crate::recompute::Evaluation;
use crate::report::{Finding, Rule, Severity};

pub(super) fn check(audit: &Audit) -> Vec<Finding> {
    let finding = |(id, channel): (usize, &Evaluation)| {
        let (maximum, root) = channel.shortfall.as_ref().zip(channel.supply.state.root)?;
        // Beside a limit, the report shows which power it means only if it prints one for the purpose.
        let is_result = audit.scope.meaning(id).kind != Kind::Limit;
        let used = channel.supply.power.mention().or(is_result.then_some(id))?;
        let has_other = audit
            .evaluated_beside(id)
            .any(|other| other.shortfall.is_none() && other.test.method == channel.test.method);
        if has_other
            || !channel.is_firm
            || channel.lineage.iter().chain([&maximum.id]).any(|&input| audit.exhibit.column_of(input).is_guessed)
        {
            return None;
        }
        let dbm = audit.scope.verdict(root)?.own().value_in(Unit::Dbm);
        let message = format!(
            "{} dBm is used{}, but the tune-up maximum is {} dBm",
            short(dbm),
            audit.place(id),
            short(maximum.dbm)
        );
        let at = if audit.scope.lineage([used]).contains(&maximum.id) && used == maximum.id { id } else { used };
        let mut finding = audit.about(at, Rule::TuneUpIgnored, Severity::Error, message);
        let (share, unit) = (from_decibels(dbm - maximum.dbm), audit.scope.meaning(at).unit);
        let stated = audit.scope.mention(at).number.value;
        finding.recomputed = (audit.scope.meaning(at).kind != Kind::Limit)
            .then(|| if unit.is_decibel() { stated + maximum.dbm - dbm } else { stated / share });
        finding.related = audit.related(
            at,
            channel
                .lineage
                .iter()
                .copied()
                .filter(|&input| audit.scope.meaning(input).kind >= Kind::Power)
                .chain([maximum.id]),
        );
        finding.working = Some(channel.assessment.working());
        Some(audit.conclude(finding, id, Some(share)))
    };
    audit.evaluated().filter_map(finding).collect()
}
