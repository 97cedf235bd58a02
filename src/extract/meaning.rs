//! [`Meaning`]: which quantity a number is, and in what unit.

use super::vocabulary::{Cue, Cues};
use crate::quantity::Unit;
use crate::regulation::Tissue;

/// A quantity. Each is worked out from those listed before it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Kind {
    Frequency,
    Distance,
    /// The distance at which a field strength was measured.
    MeasuringDistance,
    Tolerance,
    Loss,
    /// Any other term in dB that is added to a power.
    Offset,
    Chains,
    MeasuredSar,
    Duty,
    Gain,
    FieldStrength,
    Power,
    Root,
    Wavelength,
    NearField,
    Erp20,
    Exponent,
    Limit,
    ExclusionValue,
    EstimatedSar,
    /// The electric field that a power gives at a distance.
    FarField,
    Density,
    SafeDistance,
    LargestGain,
    Ratio,
    Margin,
    Sum,
    /// Only its equation says what it is.
    Arithmetic,
    /// A column of figures whose header was not understood.
    Unknown,
}

/// Where along the way from transmitter to air a power is taken.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) enum Basis {
    #[default]
    Unspecified,
    Conducted,
    Eirp,
    Erp,
    /// The greater of conducted and radiated power.
    Greater,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Stage {
    Unspecified,
    Measured,
    Nominal,
    /// The top of the tune-up range.
    TuneUp,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Meaning {
    pub kind: Kind,
    pub unit: Unit,
    pub cues: Cues,
}

impl Kind {
    /// Whether a figure of this kind must be recomputed before the report can pass.
    pub(crate) fn is_result(self) -> bool {
        self >= Self::Wavelength
    }
}

impl Basis {
    pub(crate) fn is_radiated(self) -> bool {
        matches!(self, Self::Eirp | Self::Erp)
    }
}

impl Meaning {
    pub(crate) fn basis(self) -> Basis {
        let named = [
            (Cue::Greater, Basis::Greater),
            (Cue::Erp, Basis::Erp),
            (Cue::Eirp, Basis::Eirp),
            (Cue::Conducted, Basis::Conducted),
        ];
        named.into_iter().find(|(cue, _)| self.cues.has(*cue)).map_or(Basis::Unspecified, |(_, basis)| basis)
    }

    pub(crate) fn stage(self) -> Stage {
        let has = |cue| self.cues.has(cue);
        if has(Cue::Nominal) && !has(Cue::Max) {
            Stage::Nominal
        } else if self.cues.any(&[Cue::TuneUp, Cue::Tolerance])
            || has(Cue::Max) && self.cues.any(&[Cue::Declared, Cue::Nominal]) && !has(Cue::Measured)
        {
            Stage::TuneUp
        } else if has(Cue::Measured) {
            Stage::Measured
        } else {
            Stage::Unspecified
        }
    }

    pub(crate) fn tissue(self) -> Option<Tissue> {
        match (self.cues.has(Cue::OneGram), self.cues.has(Cue::TenGram)) {
            (true, false) => Some(Tissue::Body),
            (false, true) => Some(Tissue::Extremity),
            _ => None,
        }
    }

    /// The tissue that its label names, or else both.
    pub(crate) fn tissues(self) -> &'static [Tissue] {
        match self.tissue() {
            Some(Tissue::Body) => &[Tissue::Body],
            Some(Tissue::Extremity) => &[Tissue::Extremity],
            None => &[Tissue::Body, Tissue::Extremity],
        }
    }

    /// What findings call it.
    pub(crate) fn name(self) -> &'static str {
        match self.kind {
            Kind::Frequency => "frequency",
            Kind::Distance => "distance",
            Kind::MeasuringDistance => "measuring distance",
            Kind::Tolerance => "tolerance",
            Kind::Loss => "cable loss",
            Kind::Offset => "correction",
            Kind::Chains => "number of antennas",
            Kind::MeasuredSar => "SAR",
            Kind::Duty => "duty cycle",
            Kind::Gain if self.cues.has(Cue::Directional) => "directional gain",
            Kind::Gain if self.unit.is_decibel() => "antenna gain",
            Kind::Gain => "numeric gain",
            Kind::FieldStrength | Kind::FarField => "field strength",
            Kind::Power => match (self.basis(), self.stage()) {
                (Basis::Greater, _) => "greater power",
                (Basis::Eirp, _) => "EIRP",
                (Basis::Erp, _) => "ERP",
                _ if self.cues.has(Cue::TimeAveraged) => "time-averaged power",
                (_, Stage::TuneUp) => "tune-up maximum",
                (_, Stage::Nominal) => "nominal power",
                (_, Stage::Measured) => "measured power",
                (Basis::Conducted, _) => "conducted power",
                _ => "power",
            },
            Kind::Root => "root of the frequency",
            Kind::Wavelength => "wavelength",
            Kind::NearField => "λ/2π",
            Kind::Erp20 => "ERP20cm",
            Kind::Exponent => "exponent x",
            Kind::Limit => "limit",
            Kind::ExclusionValue => "exclusion value",
            Kind::EstimatedSar => "estimated SAR",
            Kind::Density => "power density",
            Kind::SafeDistance => "safe distance",
            Kind::LargestGain => "largest gain",
            Kind::Ratio => "ratio to the limit",
            Kind::Margin => "margin",
            Kind::Sum => "sum",
            Kind::Arithmetic => "result",
            Kind::Unknown => "figure",
        }
    }
}
