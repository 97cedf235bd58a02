//! The counts of a whole run.

use std::fmt;

use super::text;
use crate::report::{Report, Severity, Status};

/// How many reports and findings of each kind a run has seen.
#[derive(Debug, Clone, Default)]
pub(crate) struct Summary {
    pub(crate) pass: usize,
    pub(crate) fail: usize,
    pub(crate) unverified: usize,
    pub(crate) skipped: usize,
    pub(crate) unreadable: usize,
    pub(crate) errors: usize,
    pub(crate) warnings: usize,
    pub(crate) notes: usize,
    /// Waived findings, which count under no severity.
    pub(crate) waived: usize,
    /// A sentence for each waiver that matched nothing.
    pub(crate) unused_waivers: Vec<String>,
}

impl Summary {
    pub(crate) fn add(&mut self, report: &Report) {
        *match report.status {
            Status::Pass => &mut self.pass,
            Status::Fail => &mut self.fail,
            Status::Unverified => &mut self.unverified,
            Status::Skipped => &mut self.skipped,
            Status::Unreadable => &mut self.unreadable,
        } += 1;
        for finding in &report.findings {
            *match finding.severity {
                _ if finding.waived.is_some() => &mut self.waived,
                Severity::Error => &mut self.errors,
                Severity::Warning => &mut self.warnings,
                Severity::Note => &mut self.notes,
            } += 1;
        }
    }

    pub(crate) fn exhibits(&self) -> usize {
        self.pass + self.fail + self.unverified
    }

    pub(crate) fn reports(&self) -> usize {
        self.exhibits() + self.skipped + self.unreadable
    }

    /// The statuses that occur, worst first, with their counts.
    pub(crate) fn statuses(&self) -> impl Iterator<Item = (Status, usize)> {
        let all = [
            (Status::Fail, self.fail),
            (Status::Unreadable, self.unreadable),
            (Status::Unverified, self.unverified),
            (Status::Pass, self.pass),
            (Status::Skipped, self.skipped),
        ];
        all.into_iter().filter(|&(_, n)| n > 0)
    }
}

/// `3 reports (1 fail, 2 pass): 1 error, 0 warnings, 2 notes`.
impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&text::count(self.reports(), "report"))?;
        let statuses: Vec<_> = self.statuses().map(|(status, n)| format!("{n} {}", text::status(status))).collect();
        if !statuses.is_empty() {
            write!(f, " ({})", statuses.join(", "))?;
        }
        let findings = [(self.errors, "error"), (self.warnings, "warning"), (self.notes, "note")];
        write!(f, ": {}", findings.map(|(n, noun)| text::count(n, noun)).join(", "))?;
        if self.waived > 0 {
            write!(f, ", {} waived", self.waived)?;
        }
        Ok(())
    }
}
