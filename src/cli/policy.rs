//! What the user makes of the findings: the level of each rule, and waivers for single findings.

use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::config::{Config, resolve};
use crate::{Finding, Report, Rule, Severity, Status};

/// What a rule's findings count as.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Level {
    Error,
    Warning,
    Note,
    Off,
}

/// Leave for one finding to stand. It names the figure and not its place, so it survives a new
/// page layout and lapses when the figure changes.
#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Waiver {
    report: String,
    rule: Rule,
    /// The figure as printed. Left out for a finding about no number.
    stated: Option<String>,
    pub(super) reason: String,
}

impl Waiver {
    fn covers(&self, finding: &Finding) -> bool {
        // Nobody can tell a report's minus sign from the keyboard's.
        let typed = |text: &str| text.trim().replace(['−', '–'], "-");
        let stated = finding.stated.as_ref().map(|stated| typed(&stated.text)).filter(|text| !text.is_empty());
        self.rule == finding.rule && self.stated.as_deref().map(typed) == stated
    }
}

impl fmt::Display for Waiver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let figure = self.stated.as_ref().map_or("with no `stated` figure".into(), |stated| format!("for {stated}"));
        write!(f, "the waiver of {} {figure} in {}", self.rule.name(), self.report)
    }
}

/// A waiver, and what this run has seen of it.
struct Tracked {
    waiver: Waiver,
    report: PathBuf,
    audited: bool,
    used: bool,
}

/// The levels and waivers of a run.
pub(super) struct Policy {
    levels: BTreeMap<Rule, Level>,
    waivers: Vec<Tracked>,
}

impl Policy {
    /// Levels given by `flags` win over those of the file.
    pub(super) fn new(config: &Config, flags: Vec<(Rule, Level)>) -> Self {
        let mut levels = config.rules.clone();
        levels.extend(flags);
        let track = |waiver: &Waiver| Tracked {
            report: resolve(&config.folder.join(waiver.report.replace('\\', "/"))),
            waiver: waiver.clone(),
            audited: false,
            used: false,
        };
        Self { levels, waivers: config.waivers.iter().map(track).collect() }
    }

    /// Sets the levels and waivers on a report's findings, and with them its status.
    pub(super) fn apply(&mut self, report: &mut Report) {
        if !self.waivers.is_empty() {
            self.waive(report);
        }
        report.findings.retain_mut(|finding| {
            finding.severity = match self.levels.get(&finding.rule) {
                None => return true,
                // A report that stays unverified must still say why.
                Some(Level::Off) => return finding.rule == Rule::Unverified,
                Some(Level::Error) => Severity::Error,
                Some(Level::Warning) => Severity::Warning,
                Some(Level::Note) => Severity::Note,
            };
            true
        });
        report.settle();
    }

    fn waive(&mut self, report: &mut Report) {
        let path = resolve(Path::new(&report.path));
        for tracked in self.waivers.iter_mut().filter(|tracked| tracked.report == path) {
            tracked.audited = true;
            for finding in report.findings.iter_mut().filter(|finding| tracked.waiver.covers(finding)) {
                finding.waived = Some(tracked.waiver.reason.clone());
                tracked.used = true;
            }
        }
    }

    /// Whether a report keeps the gate shut.
    pub(super) fn blocks(&self, report: &Report) -> bool {
        let mut doubts = report.findings.iter().filter(|finding| finding.rule == Rule::Unverified).peekable();
        match report.status {
            Status::Pass | Status::Skipped => false,
            Status::Fail | Status::Unreadable => true,
            Status::Unverified if self.levels.get(&Rule::Unverified) == Some(&Level::Off) => false,
            Status::Unverified => doubts.peek().is_none() || doubts.any(|finding| finding.waived.is_none()),
        }
    }

    /// The waivers that match nothing. One whose report exists but was not part of this run may
    /// still be good, so a run on a few files does not complain of it.
    pub(super) fn unused_waivers(&self) -> Vec<String> {
        let exists = |report: &Path| {
            let name = report.to_string_lossy();
            report.exists() || name.match_indices('!').any(|(at, _)| Path::new(&name[..at]).is_file())
        };
        let complaint = |tracked: &Tracked| match tracked {
            Tracked { used: true, .. } => None,
            Tracked { audited: true, waiver, .. } => Some(format!("{waiver} matches no finding")),
            Tracked { report, waiver, .. } => (!exists(report)).then(|| format!("{waiver} matches no file")),
        };
        self.waivers.iter().filter_map(complaint).collect()
    }
}
