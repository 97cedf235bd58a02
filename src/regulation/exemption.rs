//! Exemption from routine evaluation: 47 CFR 1.1307(b)(3) and KDB 447498 D04.

use std::f64::consts::TAU;

use super::exclusion::floored;
use crate::quantity::{Frequency, Length, Power};

/// (i)(A), at any distance. (ii)(A) holds the total of several sources to the same figure.
pub(crate) const BLANKET_MW: f64 = 1.0;
/// The frequencies of the rows of D04 Table B.2.
pub(crate) const TABLE_B2_MHZ: [f64; 7] = [300.0, 450.0, 835.0, 1900.0, 2450.0, 3600.0, 5800.0];

/// The threshold of (i)(B) at 20 cm.
pub(crate) fn erp_20cm(frequency: Frequency) -> Power {
    Power::from_mw(2040.0 * frequency.ghz().min(1.5))
}

/// The exponent x of (i)(B).
pub(crate) fn exponent(frequency: Frequency) -> f64 {
    -(60.0 / (erp_20cm(frequency).mw() * frequency.ghz().sqrt())).log10()
}

/// The formula of (i)(B), whatever the range.
pub(crate) fn pth_formula(frequency: Frequency, distance: Length) -> Power {
    Power::from_mw(erp_20cm(frequency).mw() * (distance.cm() / 20.0).min(1.0).powf(exponent(frequency)))
}

/// (i)(B), for the greater of available power and ERP. The rule stops at 0.5 cm; labs use that
/// distance for anything closer, and so does this.
pub(crate) fn pth(frequency: Frequency, distance: Length) -> Option<Power> {
    ((300.0..=6000.0).contains(&frequency.mhz()) && distance.cm() <= 40.0)
        .then(|| pth_formula(frequency, floored(distance)))
}

pub(crate) fn wavelength(frequency: Frequency) -> Length {
    Length::from_metres(299.792_458 / frequency.mhz())
}

/// λ/2π, the least distance at which (i)(C) may be used.
pub(crate) fn near_field(frequency: Frequency) -> Length {
    Length::from_mm(wavelength(frequency).mm() / TAU)
}

/// The table of (i)(C), whatever the range.
pub(crate) fn erp_formula(frequency: Frequency, distance: Length) -> Power {
    let watts_at_one_metre = match frequency.mhz() {
        ..1.34 => 1920.0,
        mhz @ ..30.0 => 3450.0 / (mhz * mhz),
        ..300.0 => 3.83,
        mhz @ ..1500.0 => 0.0128 * mhz,
        _ => 19.2,
    };
    Power::from_watts(watts_at_one_metre * distance.metres().powi(2))
}

/// (i)(C), for the ERP.
pub(crate) fn erp_threshold(frequency: Frequency, distance: Length) -> Option<Power> {
    ((0.3..=100_000.0).contains(&frequency.mhz()) && distance >= near_field(frequency))
        .then(|| erp_formula(frequency, distance))
}
