//! The tests by which an exhibit can show compliance.

use serde::{Deserialize, Serialize};

/// A test that a channel can be put to.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Method {
    /// SAR test exclusion, KDB 447498 D01 4.3.1.
    SarExclusion,
    /// The 1 mW exemption, 47 CFR 1.1307(b)(3)(i)(A).
    OneMilliwatt,
    /// The SAR-based threshold Pth, 47 CFR 1.1307(b)(3)(i)(B).
    SarExemption,
    /// The MPE-based ERP threshold, 47 CFR 1.1307(b)(3)(i)(C).
    MpeExemption,
    /// Power density against the limits of 47 CFR 1.1310.
    Mpe,
    /// The SAR exemption limits of RSS-102, up to 20 cm.
    IsedSarExemption,
    /// The EIRP exemption limits of RSS-102, beyond 20 cm.
    IsedEirpExemption,
    /// Power density against the limits of RSS-102.
    IsedPowerDensity,
}

impl Method {
    /// A short name for tables and messages.
    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::SarExclusion => "SAR exclusion",
            Self::OneMilliwatt => "1 mW exemption",
            Self::SarExemption => "Pth exemption",
            Self::MpeExemption => "ERP exemption",
            Self::Mpe => "MPE",
            Self::IsedSarExemption => "ISED SAR exemption",
            Self::IsedEirpExemption => "ISED EIRP exemption",
            Self::IsedPowerDensity => "ISED power density",
        }
    }

    pub(crate) fn is_canadian(self) -> bool {
        matches!(self, Self::IsedSarExemption | Self::IsedEirpExemption | Self::IsedPowerDensity)
    }
}
