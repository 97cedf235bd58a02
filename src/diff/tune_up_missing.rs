//! `tune-up-missing`: no tolerance is declared, or said to be included.

use super::Audit;
use crate::extract::Kind;
use crate::quantity::to_decibels;
use crate::report::{Finding, Rule, Severity};

pub(super) fn check(audit: &Audit) -> Vec<Finding> {
    let is_declared = audit.exhibit.claims.includes_tune_up
        || audit.scope.has(Kind::Tolerance)
        || audit.scope.verdicts().any(|(_, verdict)| verdict.state.is_tuned);
    let worst =
        audit.channels.iter().map(|channel| channel.assessment.share()).max_by(f64::total_cmp).filter(|_| !is_declared);
    let finding = |share: f64| {
        let room = match -to_decibels(share) {
            room if room > 0.0 && room.is_finite() => {
                format!("; the verdict can stand {:.1} dB more", (room * 10.0).floor() / 10.0)
            }
            _ => String::new(),
        };
        Finding::new(
            Rule::TuneUpMissing,
            Severity::Warning,
            format!("no tune-up tolerance is declared or said to be included{room}"),
        )
    };
    worst.map(finding).into_iter().collect()
}
