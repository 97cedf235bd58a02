//! The regulation as pure functions, one file per rule. Nothing here knows a document.
//!
//! A function returns `None` outside the range in which its rule applies.

pub(crate) mod assessment;
pub(crate) mod conversion;
pub(crate) mod exclusion;
pub(crate) mod exemption;
pub(crate) mod fcc_id;
pub(crate) mod ised;
mod method;
pub(crate) mod mimo;
pub(crate) mod mpe;
#[cfg(test)]
mod tests;

pub use method::Method;

/// The mass over which SAR is averaged.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) enum Tissue {
    /// 1 g: head and body.
    #[default]
    Body,
    /// 10 g: hands, wrists, feet, ankles and pinnae.
    Extremity,
}

/// Who is exposed.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) enum Tier {
    #[default]
    General,
    Occupational,
}

impl Tissue {
    /// What D04 and RSS-102 multiply their 1-g power thresholds by.
    pub(crate) fn factor(self) -> f64 {
        self.sar_limit(Tier::General) / Self::Body.sar_limit(Tier::General)
    }

    /// Peak SAR in W/kg, 47 CFR 1.1310(b) and (c).
    pub(crate) fn sar_limit(self, tier: Tier) -> f64 {
        match (self, tier) {
            (Self::Body, Tier::General) => 1.6,
            (Self::Extremity, Tier::General) => 4.0,
            (Self::Body, Tier::Occupational) => 8.0,
            (Self::Extremity, Tier::Occupational) => 20.0,
        }
    }
}
