//! Tells the regulation's own numbers, which every report quotes, from those of the device.

use crate::extract::classify::frequency_unit;
use crate::extract::draft;
use crate::extract::token::{Spread, Token, Value};
use crate::quantity::{Dimension, Interval, Unit};
use crate::regulation::{exclusion, exemption, ised};

/// The edges of the frequency ranges of the rules, in MHz.
const EDGES_MHZ: [f64; 17] = [
    0.003, 0.1, 0.3, 1.34, 3.0, 10.0, 20.0, 30.0, 48.0, 100.0, 300.0, 1000.0, 1500.0, 3000.0, 6000.0, 100_000.0,
    300_000.0,
];
/// No radio band is wider than this ratio of its ends.
pub(in crate::extract) const WIDEST_BAND: f64 = 1.6;

pub(super) fn is_constant(value: &Value, unit: Unit) -> bool {
    let is_among = |target: Unit, constants: &[f64]| {
        constants.iter().any(|constant| Interval::point(*constant).contains(unit.convert(value.get(), target)))
    };
    match unit.dimension() {
        Dimension::Frequency => {
            let band = draft::frequencies(value, unit);
            is_among(Unit::Megahertz, &EDGES_MHZ) && value.spread == Spread::None
                || band.high > band.low * WIDEST_BAND
                || band.low < 0.009
        }
        Dimension::Length => {
            is_among(Unit::Millimetre, &[50.0, 200.0, 400.0])
                || unit == Unit::Centimetre && [0.5, 2.0, 2.5].contains(&value.get())
        }
        Dimension::Power if !unit.is_decibel() => {
            is_among(Unit::Milliwatt, &[1.0, 600.0, 1000.0, 1500.0, 2040.0, 2500.0, 3000.0, 3060.0, 5000.0])
        }
        Dimension::Density => {
            is_among(Unit::MilliwattPerCm2, &[0.2, 1.0, 5.0, 100.0]) && value.digits.number.significant_digits() <= 3
        }
        Dimension::Ratio => unit == Unit::Percent && value.get() == 100.0,
        Dimension::Sar => {
            is_among(Unit::WattPerKg, &[0.08, 0.4, 1.0, 1.6, 4.0, 8.0, 20.0]) && value.digits.number.step > 0.05
        }
        _ => false,
    }
}

/// Whether `mhz` heads a row of one of the regulation's tables of thresholds.
pub(in crate::extract) fn is_table_row(mhz: f64) -> bool {
    [&exclusion::APPENDIX_A_MHZ[..], &exemption::TABLE_B2_MHZ, &ised::ROWS_MHZ, &[100.0]]
        .iter()
        .any(|rows| rows.contains(&mhz))
}

pub(super) fn is_table_cell(power: &Value, frequency: &Value) -> bool {
    power.unit == Some(Unit::Milliwatt)
        && power.digits.number.is_whole()
        && frequency.unit == Some(Unit::Megahertz)
        && is_table_row(frequency.get())
}

/// Whether a bare number is a part of the rules, such as `1.1310` or `15.247`.
pub(super) fn is_clause(value: &Value) -> bool {
    let number = value.digits.number;
    [1.1307, 1.1310, 2.1091, 2.1093].contains(&number.value) && number.places() == 4
        || [15.209, 15.231, 15.247, 15.249, 15.407].contains(&number.value)
}

/// The frequency of a statement that gives exactly one.
pub(super) fn only_frequency(tokens: &[Token]) -> Option<Interval> {
    let mut found =
        tokens.iter().filter_map(Token::value).filter(|value| value.is_of(Dimension::Frequency)).filter_map(|value| {
            let unit = frequency_unit(value.unit, &[value.digits.number]);
            let is_band_name = unit == Unit::Gigahertz && value.digits.number.step > 0.05;
            (!is_constant(value, unit) && !is_band_name).then(|| draft::frequencies(value, unit))
        });
    found.next().filter(|first| found.all(|other| other.overlaps(*first)))
}
