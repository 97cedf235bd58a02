//! `fcc-id`: the ID is missing or malformed. Two that nearly match are an `inconsistent-input`.

use super::Audit;
use crate::extract::{Printed, joined};
use crate::regulation::fcc_id;
use crate::report::{Finding, Rule, Severity, Stated};

pub(super) fn check(audit: &Audit) -> Vec<Finding> {
    let ids = &audit.exhibit.ids;
    let stated = |id: &Printed| Stated {
        text: id.text().to_owned(),
        value: None,
        location: audit.location(id),
        excerpt: audit.excerpt(id),
    };
    let about = |id: &Printed, rule, message| Finding {
        stated: Some(stated(id)),
        quantity: Some("FCC ID".to_owned()),
        ..Finding::new(rule, Severity::Warning, message)
    };
    let mut findings = Vec::new();
    for (index, id) in ids.iter().enumerate() {
        let whole = joined(id);
        let faults: Vec<&str> =
            (whole != id.text()).then_some("it has a space in it").into_iter().chain(fcc_id::fault(&whole)).collect();
        if !faults.is_empty() {
            findings.push(about(id, Rule::FccId, format!("FCC ID {whole} is malformed: {}", faults.join("; "))));
        }
        if let Some(other) = ids[..index].iter().find(|other| strsim::osa_distance(&joined(other), &whole) <= 2) {
            let finding = about(
                id,
                Rule::InconsistentInput,
                format!("the FCC ID is {whole} here, but {} on {}", joined(other), audit.location(other)),
            );
            findings.push(Finding { related: vec![stated(other)], ..finding });
        }
    }
    let cited = &audit.exhibit.claims.cited;
    let is_for_canada = !cited.is_empty() && cited.iter().all(|method| method.is_canadian());
    if ids.is_empty() && !is_for_canada && audit.document.gaps.iter().all(|gap| !gap.whole_page) {
        findings.push(Finding::new(Rule::FccId, Severity::Warning, "the exhibit gives no FCC ID".to_owned()));
    }
    findings
}
