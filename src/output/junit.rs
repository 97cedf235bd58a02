//! JUnit XML, with one test case for each report. An unverified report that is let through is a
//! skipped test, never a passed one.

use std::io::{self, Write};

use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};

use super::annotation::{Annotation, annotations};
use super::{Audited, Summary, Writer, text};
use crate::report::{Rule, Severity, Status};

#[derive(Default)]
pub(super) struct Suite {
    cases: Vec<TestCase>,
}

impl Writer for Suite {
    fn report(&mut self, _out: &mut dyn Write, Audited { report, blocks, .. }: &Audited) -> io::Result<()> {
        let found: Vec<_> = annotations(report).collect();
        let listing = xml(&found.iter().map(entry).collect::<String>());
        let mut status = match report.status {
            Status::Pass => TestCaseStatus::success(),
            Status::Unreadable => TestCaseStatus::non_success(NonSuccessKind::Error),
            _ if *blocks => TestCaseStatus::non_success(NonSuccessKind::Failure),
            _ => TestCaseStatus::skipped(),
        };
        let cause = found.iter().find(|it| it.severity == Severity::Error);
        let cause = cause.or_else(|| found.iter().find(|it| it.rule == Rule::Unverified.name()));
        let headline = cause.and_then(|it| it.message.lines().next()).unwrap_or(text::status(report.status));
        status.set_message(xml(headline));
        if !listing.is_empty() {
            status.set_description(&listing);
        }
        if *blocks {
            status.set_type(text::status(report.status));
        }
        let mut case = TestCase::new(xml(&text::inert(&report.path)), status);
        case.set_classname("rfaudit");
        if report.status == Status::Pass && !listing.is_empty() {
            case.set_system_out(listing);
        }
        self.cases.push(case);
        Ok(())
    }

    fn end(&mut self, out: &mut dyn Write, _summary: &Summary) -> io::Result<()> {
        let (mut run, mut suite) = (quick_junit::Report::new("rfaudit"), TestSuite::new("RF exposure reports"));
        suite.add_test_cases(self.cases.drain(..));
        run.add_test_suite(suite);
        out.write_all(run.to_string().map_err(io::Error::other)?.as_bytes())
    }
}

fn entry(annotation: &Annotation<'_>) -> String {
    let line = annotation.line.map(|line| format!("line {line}: ")).unwrap_or_default();
    format!("{}[{}]: {line}{}\n", text::severity(annotation.severity), annotation.rule, annotation.message)
}

/// XML has no way to write these two.
fn xml(text: &str) -> String {
    text.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
