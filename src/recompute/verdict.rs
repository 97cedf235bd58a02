//! What recomputation makes of one mention.

pub(super) use crate::regulation::assessment::Test;

use super::estimate::{Estimate, Flaw};
use crate::extract::{Basis, Meaning};
use crate::report::Outcome;

/// One way in which a figure may follow from others.
#[derive(Debug, Clone)]
pub(crate) struct Reading {
    pub meaning: Meaning,
    pub estimate: Estimate,
    pub state: PowerState,
    /// For a result or a limit, the channel that it is about.
    pub setup: Option<Setup>,
}

/// What has been done to a power on its way from the raw number.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct PowerState {
    pub basis: Basis,
    pub is_tuned: bool,
    pub is_averaged: bool,
    pub has_loss: bool,
    /// The raw power that it started from.
    pub root: Option<usize>,
}

#[derive(Debug, Clone)]
pub(crate) struct Supply {
    pub power: Estimate,
    pub state: PowerState,
}

#[derive(Debug, Clone)]
pub(crate) struct Setup {
    pub test: Test,
    pub supply: Option<Supply>,
    pub distance: Option<Estimate>,
    pub frequency: Option<Estimate>,
}

#[derive(Debug, Clone)]
pub(crate) struct Verdict {
    pub meaning: Meaning,
    /// What later figures may take it for: first as printed, then as the lab may have had it.
    pub inputs: Vec<Estimate>,
    pub state: PowerState,
    /// `None` for a number that is simply declared.
    pub check: Option<Check>,
    /// A declared number does not match what others of the report give.
    pub mismatch: Option<Mismatch>,
    /// Its working shows that the lab had another value for this mention than the printed one.
    pub exposes: Option<usize>,
}

#[derive(Debug, Clone)]
pub(crate) struct Check {
    pub outcome: Outcome,
    /// The reading that explains the figure, or else the one that says what it should be.
    pub reading: Option<Reading>,
    pub flaw: Option<Flaw>,
    /// The likely slip, or why the figure is unchecked.
    pub remark: Option<String>,
}

#[derive(Debug, Clone)]
pub(crate) struct Mismatch {
    pub reading: Reading,
    /// It is under everything else that the report gives for it.
    pub is_lower: bool,
    /// The two are surely the same quantity.
    pub is_certain: bool,
}

impl Reading {
    pub(super) fn new(meaning: Meaning, estimate: Estimate) -> Self {
        Self { meaning, estimate, state: PowerState::default(), setup: None }
    }

    pub(super) fn map(mut self, change: impl FnOnce(Estimate) -> Estimate) -> Self {
        self.estimate = change(self.estimate);
        self
    }
}

impl Verdict {
    pub(crate) fn reading(&self) -> Option<&Reading> {
        self.check.as_ref()?.reading.as_ref()
    }

    pub(crate) fn outcome(&self) -> Option<Outcome> {
        self.check.as_ref().map(|check| check.outcome)
    }

    /// The number as printed, with its true value.
    pub(crate) fn own(&self) -> &Estimate {
        &self.inputs[0]
    }
}
