//! Whole exhibits in many layouts: those kept in `fixtures/layouts`, and generated ones.

mod generated;

use std::fs;
use std::path::Path;

use rfaudit::{Options, Severity, Stated, Status, audit_file};
use serde::Deserialize;

/// A figure of a fixture, with the value that its printed inputs give. The labels are model-labelled.
#[derive(Deserialize)]
struct Label {
    file: String,
    line: u32,
    stated: String,
    value: f64,
    wrong: bool,
}

#[test]
fn kept_exhibits_are_recomputed_and_only_their_mistakes_blamed() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures/layouts");
    let labels = fs::read(folder.join("labels.csv")).unwrap();
    let labels: Vec<Label> = csv::Reader::from_reader(&labels[..]).deserialize().map(Result::unwrap).collect();
    assert!(labels.len() > 100);
    for own in labels.chunk_by(|a, b| a.file == b.file) {
        let (file, report) = (&own[0].file, audit_file(folder.join(&own[0].file), &Options::default()).remove(0));
        let is_at =
            |stated: &Stated, label: &Label| stated.text == label.stated && stated.location.line == Some(label.line);
        for label in own {
            let mut found = report
                .figures
                .iter()
                .filter(|figure| is_at(&figure.stated, label))
                .filter_map(|figure| figure.recomputed);
            let slack = (0.03 * label.value.abs())
                .max(10f64.powi(-(label.stated.split('.').nth(1).unwrap_or("").len() as i32)));
            assert!(found.any(|value| (value - label.value).abs() <= slack), "{file}:{}: {}", label.line, label.stated);
            let mut errors = report.findings.iter().filter(|finding| finding.severity == Severity::Error);
            let is_blamed = errors.any(|finding| finding.stated.as_ref().is_some_and(|stated| is_at(stated, label)));
            assert!(is_blamed || !label.wrong, "{file}:{}: {} is not blamed", label.line, label.stated);
        }
        let status = if own.iter().any(|label| label.wrong) { Status::Fail } else { Status::Pass };
        assert_eq!(report.status, status, "{file}: {:#?}", report.findings);
    }
}
