//! The names of the checks and the levels of their findings.

use serde::{Deserialize, Serialize};

/// A check. Its name is stable, and is what flags and `rfaudit.toml` take.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Rule {
    /// A stated figure does not follow from its inputs.
    WrongFigure,
    /// A figure is rounded wrongly or too early.
    Rounding,
    /// The KDB's own rounding gives another exclusion value.
    KdbRounding,
    /// A power under the declared tune-up maximum was used.
    TuneUpIgnored,
    /// A power above the declared nominal was used.
    TuneUpUpperBound,
    /// No tune-up tolerance is declared.
    TuneUpMissing,
    /// Measured power exceeds the tune-up maximum.
    MeasuredAboveTuneUp,
    /// Measured power is under the tune-up range.
    MeasuredBelowTuneUp,
    /// One quantity has two values.
    InconsistentInput,
    /// The lesser of conducted and radiated power was compared.
    WrongPowerBasis,
    /// A worse channel was listed but not evaluated.
    NotWorstCase,
    /// A limit is the rounded cell of an illustrative table.
    TableLimit,
    /// A method is used where it does not apply.
    OutOfRange,
    /// A channel or a sum fails although the report does not say so.
    ExceedsLimit,
    /// A sum leaves out a radio.
    IncompleteSum,
    /// The FCC ID is missing or malformed.
    FccId,
    /// Something could not be checked.
    Unverified,
}

impl Rule {
    pub(crate) const ALL: &[Self] = &[
        Self::WrongFigure,
        Self::Rounding,
        Self::KdbRounding,
        Self::TuneUpIgnored,
        Self::TuneUpUpperBound,
        Self::TuneUpMissing,
        Self::MeasuredAboveTuneUp,
        Self::MeasuredBelowTuneUp,
        Self::InconsistentInput,
        Self::WrongPowerBasis,
        Self::NotWorstCase,
        Self::TableLimit,
        Self::OutOfRange,
        Self::ExceedsLimit,
        Self::IncompleteSum,
        Self::FccId,
        Self::Unverified,
    ];

    /// The name in flags and output, such as `wrong-figure`.
    pub fn name(self) -> &'static str {
        match self {
            Self::WrongFigure => "wrong-figure",
            Self::Rounding => "rounding",
            Self::KdbRounding => "kdb-rounding",
            Self::TuneUpIgnored => "tune-up-ignored",
            Self::TuneUpUpperBound => "tune-up-upper-bound",
            Self::TuneUpMissing => "tune-up-missing",
            Self::MeasuredAboveTuneUp => "measured-above-tune-up",
            Self::MeasuredBelowTuneUp => "measured-below-tune-up",
            Self::InconsistentInput => "inconsistent-input",
            Self::WrongPowerBasis => "wrong-power-basis",
            Self::NotWorstCase => "not-worst-case",
            Self::TableLimit => "table-limit",
            Self::OutOfRange => "out-of-range",
            Self::ExceedsLimit => "exceeds-limit",
            Self::IncompleteSum => "incomplete-sum",
            Self::FccId => "fcc-id",
            Self::Unverified => "unverified",
        }
    }
}

/// How much a finding matters.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Severity {
    /// Worth knowing.
    Note,
    /// Worth a look.
    Warning,
    /// Fails the report.
    Error,
}
