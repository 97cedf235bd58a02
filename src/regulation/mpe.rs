//! Maximum permissible exposure: the limits of 47 CFR 1.1310 Table 1 and the far-field prediction
//! of OET Bulletin 65. Power densities are in mW/cm².

use std::f64::consts::PI;

use super::Tier;
use crate::quantity::{Frequency, Gain, Length, Power, to_decibels};

/// From this distance on a device is mobile (2.1091) and not portable (2.1093).
pub(crate) const MOBILE: Length = Length::from_cm(20.0);
/// What ground reflection (field × 1.6) and total reflection (field × 2) multiply the density by.
pub(crate) const REFLECTION_FACTORS: [f64; 2] = [2.56, 4.0];

pub(crate) fn limit(frequency: Frequency, tier: Tier) -> Option<f64> {
    let mhz = frequency.mhz();
    let occupational = match mhz {
        ..30.0 => 900.0 / (mhz * mhz),
        _ => (mhz / 300.0).clamp(1.0, 5.0),
    };
    let density = if tier == Tier::General { occupational / 5.0 } else { occupational };
    (0.3..=100_000.0).contains(&mhz).then_some(density.min(100.0))
}

/// The electric field limit in V/m and the magnetic one in A/m, which exist up to 300 MHz.
pub(crate) fn field_limits(frequency: Frequency, tier: Tier) -> Option<(f64, f64)> {
    let mhz = frequency.mhz();
    (0.3..=300.0).contains(&mhz).then_some(match (tier, mhz) {
        (Tier::General, ..1.34) | (Tier::Occupational, ..3.0) => (614.0, 1.63),
        (Tier::General, ..30.0) => (824.0 / mhz, 2.19 / mhz),
        (Tier::Occupational, ..30.0) => (1842.0 / mhz, 4.89 / mhz),
        (Tier::General, _) => (27.5, 0.073),
        (Tier::Occupational, _) => (61.4, 0.163),
    })
}

/// Whether MPE may stand in for SAR, 1.1310(d)(2): not for a portable device up to 6 GHz.
pub(crate) fn applies(frequency: Frequency, distance: Length) -> bool {
    distance >= MOBILE || frequency.ghz() > 6.0
}

/// Equation 3.
pub(crate) fn density(eirp: Power, distance: Length) -> f64 {
    eirp.mw() / (4.0 * PI * distance.cm().powi(2))
}

/// The distance at which the density falls to `limit`.
pub(crate) fn safe_distance(eirp: Power, limit: f64) -> Length {
    Length::from_cm((eirp.mw() / (4.0 * PI * limit)).sqrt())
}

/// The gain at which the density rises to `limit`.
pub(crate) fn largest_gain(power: Power, distance: Length, limit: f64) -> Gain {
    Gain::from_dbi(to_decibels(limit / density(power, distance)))
}
