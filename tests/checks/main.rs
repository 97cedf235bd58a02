//! One small exhibit for each check and each kind of misreading, with the right values worked out by hand.

mod boilerplate;
mod chance;
mod dumps;
mod figures;
mod habits;
mod reading;
mod rules;
mod wording;

use rfaudit::{Finding, Options, Report, Rule, Severity, audit_bytes};

const EXCLUSION: &str = "RF exposure evaluation\nFCC ID: 2AXYZ-T1\nSAR test exclusion, KDB 447498 D01 v06\n\n";
const MPE: &str = "RF exposure evaluation\nFCC ID: 2AXYZ-T1\nPower density under 47 CFR 1.1310\n\n";
const PTH: &str = "RF exposure evaluation\nFCC ID: 2AXYZ-T1\nExemption under 47 CFR 1.1307(b)(3)(i)(B)\n\n";

fn audit(head: &str, body: &str) -> Report {
    audit_bytes("exhibit.txt", format!("{head}{body}\n").as_bytes(), &Options::default()).remove(0)
}

fn text(finding: &Finding) -> &str {
    finding.stated.as_ref().map_or("", |stated| &stated.text)
}

/// The rule of each error, and the number that it points at.
fn errors(report: &Report) -> Vec<(Rule, &str)> {
    let errors = report.findings.iter().filter(|finding| finding.severity == Severity::Error);
    errors.map(|finding| (finding.rule, text(finding))).collect()
}

fn finding(report: &Report, rule: Rule) -> &Finding {
    report.findings.iter().find(|finding| finding.rule == rule).unwrap_or_else(|| panic!("no {rule:?} in {report:#?}"))
}

#[track_caller]
fn assert_near(got: Option<f64>, want: f64) {
    assert!(got.is_some_and(|got| (got / want - 1.0).abs() < 0.003), "{got:?} is not {want}");
}

/// Asserts that the report passes, and that `stated` was recomputed as `want`.
#[track_caller]
fn assert_confirms(report: &Report, stated: &str, want: f64) {
    assert_eq!(report.status, rfaudit::Status::Pass, "{:#?}", report.findings);
    assert_near(
        report.figures.iter().find(|figure| figure.stated.text == stated).and_then(|figure| figure.recomputed),
        want,
    );
}
