//! Directional gain of several antennas: KDB 662911 D01.

use crate::quantity::{Gain, to_decibels};

/// Antennas that carry the same signal.
pub(crate) fn correlated(gains: &[Gain]) -> Gain {
    let amplitude: f64 = gains.iter().map(|gain| gain.numeric().sqrt()).sum();
    Gain::from_dbi(to_decibels(amplitude * amplitude / gains.len() as f64))
}

/// Antennas that carry independent signals.
pub(crate) fn uncorrelated(gains: &[Gain]) -> Gain {
    Gain::from_dbi(to_decibels(gains.iter().map(|gain| gain.numeric()).sum::<f64>() / gains.len() as f64))
}

/// Equal antennas that share some spatial streams. One stream is the correlated case; cyclic delay
/// diversity on up to four antennas adds nothing, like one stream for each.
pub(crate) fn array(gain: Gain, antennas: f64, streams: f64) -> Gain {
    Gain::from_dbi(gain.dbi() + to_decibels(antennas / streams))
}
