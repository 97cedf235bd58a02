//! The checks: from recomputed figures and channels to findings. One file for each rule.

mod audit;
mod exceeds_limit;
mod fcc_id;
mod incomplete_sum;
mod inconsistent_input;
mod kdb_rounding;
mod measured_power;
mod not_worst_case;
mod out_of_range;
mod rounding;
mod table_limit;
mod tune_up_ignored;
mod tune_up_missing;
mod tune_up_upper_bound;
mod unverified;
mod wrong_figure;
mod wrong_power_basis;

pub(crate) use audit::Audit;

use crate::report::Finding;

const CHECKS: [fn(&Audit) -> Vec<Finding>; 16] = [
    wrong_figure::check,
    rounding::check,
    kdb_rounding::check,
    tune_up_ignored::check,
    tune_up_upper_bound::check,
    tune_up_missing::check,
    measured_power::check,
    inconsistent_input::check,
    wrong_power_basis::check,
    not_worst_case::check,
    table_limit::check,
    out_of_range::check,
    exceeds_limit::check,
    incomplete_sum::check,
    fcc_id::check,
    unverified::check,
];

/// Every finding, in reading order; those about no number come last.
pub(crate) fn findings(audit: &Audit) -> Vec<Finding> {
    let mut findings: Vec<Finding> = CHECKS.iter().flat_map(|check| check(audit)).collect();
    findings.sort_by_cached_key(|finding| {
        (finding.stated.is_none(), finding.stated.as_ref().map(|stated| stated.location.order()), finding.rule)
    });
    findings.dedup_by(|a, b| a.rule == b.rule && a.stated == b.stated && a.message == b.message);
    findings
}
