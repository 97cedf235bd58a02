//! The result of an audit, as the library returns it and the output formats print it.

mod rule;

pub use rule::{Rule, Severity};
use serde::{Deserialize, Serialize};

use crate::quantity::Location;
use crate::regulation::Method;

/// What was found in one file.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    /// The path as given or found; `pack.zip!member` within an archive.
    pub path: String,
    /// The overall outcome.
    pub status: Status,
    /// Why the file is [`Status::Unreadable`].
    pub error: Option<String>,
    /// FCC IDs as printed, less stray spaces.
    pub fcc_ids: Vec<String>,
    /// The methods by which channels were evaluated, or failing that those cited.
    pub methods: Vec<Method>,
    /// Every stated figure that follows from others, agreeing or not, in reading order.
    pub figures: Vec<Figure>,
    /// Every channel, redone from its raw inputs.
    pub channels: Vec<Channel>,
    /// Errors, warnings and notes, in reading order.
    pub findings: Vec<Finding>,
    /// Every stated result was recomputed and a channel was evaluated. Kept apart from the findings
    /// so that turning a rule off can never make a pass of a report that was not read.
    pub(crate) complete: bool,
}

impl Report {
    /// A report with nothing in it.
    pub(crate) fn new(path: &str, status: Status) -> Self {
        Self {
            path: path.to_owned(),
            status,
            error: None,
            fcc_ids: Vec::new(),
            methods: Vec::new(),
            figures: Vec::new(),
            channels: Vec::new(),
            findings: Vec::new(),
            complete: false,
        }
    }

    pub(crate) fn unreadable(path: &str, cause: impl ToString) -> Self {
        Self { error: Some(cause.to_string()), ..Self::new(path, Status::Unreadable) }
    }

    /// Sets the status of an exhibit from its findings as they now stand.
    pub(crate) fn settle(&mut self) {
        if matches!(self.status, Status::Skipped | Status::Unreadable) {
            return;
        }
        let fails = |finding: &Finding| finding.severity == Severity::Error && finding.waived.is_none();
        self.status = match (self.findings.iter().any(fails), self.complete) {
            (true, _) => Status::Fail,
            (false, true) => Status::Pass,
            (false, false) => Status::Unverified,
        };
    }
}

/// The overall outcome for a file.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// Every stated result was recomputed, a channel was evaluated, and there is no error.
    Pass,
    /// There is an error.
    Fail,
    /// No error, but some or all of the exhibit could not be checked.
    Unverified,
    /// Not an RF exposure exhibit.
    Skipped,
    /// Damaged, locked or over a limit.
    Unreadable,
}

/// A number, or an FCC ID, as the report prints it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Stated {
    /// The characters of the number.
    pub text: String,
    /// Its value, in the unit that the report printed. `None` for what is no number.
    pub value: Option<f64>,
    /// Where it stands.
    pub location: Location,
    /// The line around it. Set in findings only.
    pub excerpt: Option<Excerpt>,
}

/// The line or table row that holds a stated number.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Excerpt {
    /// The line, cut down if it is very long. It is the report's own text: escape it for display.
    pub text: String,
    /// The bytes of `text` that hold the number.
    pub span: std::ops::Range<usize>,
}

/// A stated figure beside what its inputs give.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Figure {
    /// The figure as printed.
    pub stated: Stated,
    /// What it is, such as `power density`.
    pub quantity: String,
    /// Its unit; empty for a bare number.
    pub unit: String,
    /// What its inputs give, by the reading nearest to it. `None` when unchecked.
    pub recomputed: Option<f64>,
    /// How the two compare.
    pub outcome: Outcome,
    /// The calculation with its numbers filled in, or what is missing for it.
    pub working: String,
    /// Inputs that are printed nowhere and were assumed.
    pub assumed: Vec<String>,
}

/// How a stated figure compares with its recomputed value.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Outcome {
    /// It is a correct rounding.
    Agrees,
    /// It is not, but is within one unit of its last place or 2 % (0.1 dB).
    Rounding,
    /// It is further off.
    Differs,
    /// It could not be recomputed with certainty.
    Unchecked,
}

/// One channel under one method, redone from its raw inputs.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Channel {
    /// The mode, band or radio, as the report names it.
    pub mode: Option<String>,
    /// The frequency, where the report gives one.
    pub frequency_mhz: Option<f64>,
    /// The test applied.
    pub method: Method,
    /// The power that the method takes: conducted, ERP or EIRP.
    pub power_mw: f64,
    /// The separation distance, where the method needs one.
    pub distance_mm: Option<f64>,
    /// What is compared with the limit.
    pub value: f64,
    /// The limit, in the same unit.
    pub limit: f64,
    /// The unit of both; empty for a bare number.
    pub unit: String,
    /// Whether the channel meets the limit, after any rounding that the rule prescribes.
    pub passes: bool,
    /// The calculation with its numbers filled in.
    pub working: String,
    /// Where its power is printed.
    pub location: Location,
}

/// One thing that a check has to say.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Finding {
    /// The check that fired.
    pub rule: Rule,
    /// How much it matters.
    pub severity: Severity,
    /// One line: what is printed and what it should be.
    pub message: String,
    /// The number at fault. `None` for a finding about no number.
    pub stated: Option<Stated>,
    /// Other numbers that bear on it, such as its inputs.
    pub related: Vec<Stated>,
    /// The mode, band or radio.
    pub mode: Option<String>,
    /// The channel's frequency.
    pub frequency_mhz: Option<f64>,
    /// What the stated number is, such as `power density`.
    pub quantity: Option<String>,
    /// What it should be.
    pub recomputed: Option<f64>,
    /// The unit of the stated and the recomputed number.
    pub unit: Option<String>,
    /// Which way the slip moves the exposure.
    pub direction: Option<Direction>,
    /// Whether the channel's verdict changes once the slip is put right.
    pub verdict_changes: Option<bool>,
    /// The calculation with its numbers filled in.
    pub working: Option<String>,
    /// Further lines: the likely slip, the direction, whether the verdict survives.
    pub notes: Vec<String>,
    /// The reason given by the waiver that covers this finding.
    pub waived: Option<String>,
}

impl Finding {
    pub(crate) fn new(rule: Rule, severity: Severity, message: String) -> Self {
        Self {
            rule,
            severity,
            message,
            stated: None,
            related: Vec::new(),
            mode: None,
            frequency_mhz: None,
            quantity: None,
            recomputed: None,
            unit: None,
            direction: None,
            verdict_changes: None,
            working: None,
            notes: Vec::new(),
            waived: None,
        }
    }
}

/// Which way a slip moves the exposure that the report shows, relative to its limit.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Direction {
    /// The report shows less than there is.
    Understates,
    /// The report shows more than there is.
    Overstates,
}
