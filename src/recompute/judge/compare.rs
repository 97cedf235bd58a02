//! Whether a printed number is a rounding of a recomputed value.

use crate::quantity::{Interval, Number, Unit};
use crate::recompute::estimate::Estimate;
use crate::report::Outcome;

/// A figure this close is rounded wrongly, and not miscalculated.
const NEAR_SHARE: f64 = 0.02;

const NEAR_DB: f64 = 0.1;

pub(crate) fn compare(stated: Number, unit: Unit, estimate: &Estimate) -> Outcome {
    compare_with(stated, unit, estimate.range_in(unit))
}

pub(crate) fn compare_with(stated: Number, unit: Unit, range: Interval) -> Outcome {
    let nearest = range.nearest(stated.value);
    let gap = (nearest - stated.value).abs();
    let near = if unit.is_decibel() { NEAR_DB + 1e-9 } else { NEAR_SHARE * nearest.abs() };
    match () {
        _ if range.overlaps(stated.rounds_from()) => Outcome::Agrees,
        // No way of rounding is out by a whole unit of the last place.
        _ if gap <= near || gap < stated.step * 0.999 => Outcome::Rounding,
        _ => Outcome::Differs,
    }
}
