//! SAR test exclusion: KDB 447498 D01 v06, 4.3.1 and 4.3.2.

use std::ops::RangeInclusive;

use super::Tissue;
use crate::quantity::{Frequency, Length, Power};

/// Shorter distances are raised to this one.
pub(crate) const FLOOR: Length = Length::from_mm(5.0);
/// Formula a) holds up to this distance.
pub(crate) const NEAR: Length = Length::from_mm(50.0);
/// Formulas a) and b) hold at these frequencies.
pub(crate) const RANGE_MHZ: RangeInclusive<f64> = 100.0..=6000.0;
/// The frequencies of the rows of Appendix A.
pub(crate) const APPENDIX_A_MHZ: [f64; 12] =
    [150.0, 300.0, 450.0, 835.0, 900.0, 1500.0, 1900.0, 2450.0, 3600.0, 5200.0, 5400.0, 5800.0];

/// What the exclusion value may not exceed.
pub(crate) fn numeric_threshold(tissue: Tissue) -> f64 {
    match tissue {
        Tissue::Body => 3.0,
        Tissue::Extremity => 7.5,
    }
}

pub(crate) fn floored(distance: Length) -> Length {
    Length::from_mm(distance.mm().max(FLOOR.mm()))
}

/// Formula a) as written, with neither the floor nor any rounding.
pub(crate) fn value(power: Power, distance: Length, frequency: Frequency) -> f64 {
    power.mw() / distance.mm() * frequency.ghz().sqrt()
}

/// Formula a) from whole mW and mm, rounded to one decimal. Ties go up.
pub(crate) fn rounded_value(power: Power, distance: Length, frequency: Frequency) -> f64 {
    let (power, distance) = (Power::from_mw(power.mw().round()), Length::from_mm(floored(distance).mm().round()));
    (value(power, distance, frequency) * 10.0 + 1e-9).round() / 10.0
}

/// Formula a) solved for the power, whatever the range.
pub(crate) fn near_threshold(frequency: Frequency, distance: Length, tissue: Tissue) -> Power {
    Power::from_mw(numeric_threshold(tissue) * distance.mm() / frequency.ghz().sqrt())
}

/// The greatest power that is excluded, by whichever of a), b) and c) applies.
pub(crate) fn threshold(frequency: Frequency, distance: Length, tissue: Tissue) -> Option<Power> {
    let (mhz, beyond) = (frequency.mhz(), distance.mm() - NEAR.mm());
    if RANGE_MHZ.contains(&mhz) {
        if beyond <= 0.0 {
            return Some(near_threshold(frequency, floored(distance), tissue));
        }
        return Some(Power::from_mw(near_threshold(frequency, NEAR, tissue).mw() + beyond * mhz.min(1500.0) / 150.0));
    }
    if !(mhz > 0.0 && mhz < *RANGE_MHZ.start() && distance.mm() < 200.0) {
        return None;
    }
    let edge = Frequency::from_mhz(*RANGE_MHZ.start());
    let base =
        if beyond <= 0.0 { threshold(edge, NEAR, tissue)?.mw() / 2.0 } else { threshold(edge, distance, tissue)?.mw() };
    Some(Power::from_mw(base * (1.0 + (edge.mhz() / mhz).log10())))
}

/// What 4.3.2 b) divides the exclusion value by to estimate SAR.
pub(crate) fn sar_divisor(tissue: Tissue) -> f64 {
    7.5 * tissue.factor()
}

/// Estimated SAR in W/kg.
pub(crate) fn estimated_sar(power: Power, distance: Length, frequency: Frequency, tissue: Tissue) -> f64 {
    if distance > NEAR {
        0.4 * tissue.factor()
    } else {
        value(power, floored(distance), frequency) / sar_divisor(tissue)
    }
}

/// The SAR to peak location separation ratio of two antennas, which may not exceed 0.04 for 1 g.
#[cfg_attr(not(test), expect(dead_code, reason = "measured SAR is not audited"))]
pub(crate) fn splsr(sar_sum: f64, separation: Length) -> f64 {
    sar_sum.powf(1.5) / separation.mm()
}

/// Measured SAR scaled up to the tune-up maximum (4.1).
#[cfg_attr(not(test), expect(dead_code, reason = "measured SAR is not audited"))]
pub(crate) fn reported_sar(measured_sar: f64, measured: Power, tune_up: Power) -> f64 {
    measured_sar * tune_up.mw() / measured.mw()
}

/// The low threshold of the KDB's editions before v05, which older exhibits cite.
pub(crate) fn legacy_threshold(frequency: Frequency) -> Power {
    Power::from_mw(60.0 / frequency.ghz())
}
