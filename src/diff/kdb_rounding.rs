//! `kdb-rounding`: with whole mW and mm, and one decimal, the KDB gets another exclusion value.

use super::Audit;
use crate::extract::Kind;
use crate::quantity::{Frequency, Length, Power, short};
use crate::recompute::Evaluation;
use crate::regulation::exclusion;
use crate::report::{Direction, Finding, Outcome, Rule, Severity};

pub(super) fn check(audit: &Audit) -> Vec<Finding> {
    let finding = |(id, channel): (usize, &Evaluation)| {
        let verdict = audit.scope.verdict(id).filter(|verdict| {
            verdict.meaning.kind == Kind::ExclusionValue && verdict.outcome() != Some(Outcome::Differs)
        })?;
        let distance = Length::from_mm(channel.distance_mm()?);
        let is_plain = channel.shortfall.is_none()
            && distance <= exclusion::NEAR
            && exclusion::RANGE_MHZ.contains(&channel.frequency_mhz);
        let is_sound = channel
            .lineage
            .iter()
            .all(|&input| audit.scope.verdict(input).is_none_or(|input| input.outcome() != Some(Outcome::Differs)));
        let by_kdb = exclusion::rounded_value(
            Power::from_mw(channel.power_mw),
            distance,
            Frequency::from_mhz(channel.frequency_mhz),
        );
        let stated = verdict.own().value;
        let fails = !channel.assessment.passes
            && channel.assessment.share() <= 1.0
            && channel.is_firm
            && !audit.exhibit.record_of(id).admits_failure;
        let severity = match () {
            _ if !is_plain || !is_sound || (by_kdb - stated).abs() < 0.05 + 1e-9 && !fails => return None,
            _ if fails => Severity::Error,
            _ if by_kdb > stated => Severity::Warning,
            _ => Severity::Note,
        };
        let message = format!(
            "exclusion value{} is {by_kdb:.1} by the KDB's rounding; the report has {}",
            audit.place(id),
            audit.shown(id)
        );
        let mut finding = audit.about(id, Rule::KdbRounding, severity, message);
        let (mw, mm) = (short(channel.power_mw.round()), short(exclusion::floored(distance).mm().round()));
        finding.working =
            Some(format!("{mw} mW / {mm} mm × √{} GHz = {by_kdb:.1}", short(channel.frequency_mhz / 1000.0)));
        finding.direction = Some(if by_kdb > stated { Direction::Understates } else { Direction::Overstates });
        (finding.recomputed, finding.verdict_changes) = (Some(by_kdb), Some(fails));
        finding.notes.extend(fails.then(|| format!("the channel then fails (limit {:.1})", channel.assessment.limit)));
        Some(finding)
    };
    audit.evaluated().filter_map(finding).collect()
}
