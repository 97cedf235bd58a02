//! From a label and a unit to the quantities that a number may be.

use super::label::Label;
use super::meaning::{Kind, Meaning};
use super::vocabulary::{Cue, Cues};
use crate::quantity::{Dimension, Number, Unit};

/// A figure in MHz above this is a frequency, whatever word stands before it.
const WIDEST_CHANNEL_MHZ: f64 = 320.0;

type Choices = Vec<(Kind, Unit)>;

/// What the numbers under `label` may be, the likeliest first. Recomputation settles any choice.
pub(super) fn meanings(label: &Label, unit: Option<Unit>, numbers: &[Number]) -> Vec<Meaning> {
    let cues = label.cues;
    let choices = match unit.or(label.unit()) {
        None | Some(Unit::One) => bare(label, numbers),
        Some(unit) => with_unit(label, unit, numbers),
    };
    let is_possible = |(kind, unit): &(Kind, Unit)| {
        *kind != Kind::Power
            || unit.is_decibel()
            || numbers.iter().any(|number| number.value >= 0.0)
                && numbers.first().is_none_or(|first| first.value >= 0.0)
    };
    choices.into_iter().filter(is_possible).map(|(kind, unit)| Meaning { kind, unit, cues }).collect()
}

fn all(numbers: &[Number], holds: impl Fn(f64) -> bool) -> bool {
    numbers.iter().all(|number| holds(number.value))
}

/// A column headed GHz that holds MHz, or the reverse, is read by its values.
pub(super) fn frequency_unit(stated: Option<Unit>, numbers: &[Number]) -> Unit {
    match stated {
        Some(Unit::Gigahertz) if all(numbers, |value| value > 300.0) => Unit::Megahertz,
        Some(Unit::Megahertz) if numbers.iter().all(|number| (2.4..2.5).contains(&number.value)) => Unit::Gigahertz,
        Some(unit) if unit.dimension() == Dimension::Frequency => unit,
        _ if all(numbers, |value| value < 8.0) => Unit::Gigahertz,
        _ => Unit::Megahertz,
    }
}

fn with_unit(label: &Label, unit: Unit, numbers: &[Number]) -> Choices {
    let cues = label.cues;
    let is_limit = cues.any(&[Cue::Limit, Cue::Threshold]) && !cues.has(Cue::Ratio);
    let is_small = all(numbers, |value| value > 0.0 && value <= 3.0);
    let kinds: &[Kind] = match (unit.dimension(), unit) {
        (Dimension::Time | Dimension::Foreign, _) => &[],
        (Dimension::Frequency | Dimension::Length | Dimension::Power, _)
            if label.last.has(Cue::Irrelevant)
                && !cues.has(Cue::Power)
                && !(unit == Unit::Megahertz && all(numbers, |mhz| mhz > WIDEST_CHANNEL_MHZ)) =>
        {
            &[]
        }
        (Dimension::Frequency, _) => return vec![(Kind::Frequency, frequency_unit(Some(unit), numbers))],
        (Dimension::Length, _) => length(cues, unit, numbers),
        _ if cues.has(Cue::Margin) => &[Kind::Margin],
        (Dimension::Power, _) if cues.has(Cue::Erp20) && !cues.has(Cue::Pth) => &[Kind::Erp20],
        (Dimension::Power, _) if is_limit && !cues.has(Cue::TuneUp) => &[Kind::Limit],
        (Dimension::Power, _) if cues.has(Cue::Allowed) && !cues.any(&[Cue::TuneUp, Cue::Tolerance]) => {
            if unit.is_decibel() { &[Kind::Power, Kind::Limit] } else { &[Kind::Limit, Kind::Power] }
        }
        (Dimension::Power, _) if cues.has(Cue::Exclusion) && !cues.has(Cue::Power) => &[Kind::Limit, Kind::Power],
        (_, Unit::Dbm) if cues.has(Cue::Tolerance) && is_small && !cues.any(&[Cue::Power, Cue::Max, Cue::TuneUp]) => {
            return vec![(Kind::Tolerance, Unit::Db)];
        }
        (_, Unit::Dbm) if cues.has(Cue::Gain) && !cues.has(Cue::Power) => return vec![(Kind::Gain, Unit::Dbi)],
        (Dimension::Power, _) => &[Kind::Power],
        (Dimension::Density | Dimension::Sar, _) if is_limit && !cues.has(Cue::Result) => &[Kind::Limit],
        (Dimension::Density | Dimension::Sar, _) if cues.has(Cue::Total) => &[Kind::Sum, Kind::Density, Kind::Limit],
        (Dimension::Density, _) if is_limit || cues.has(Cue::Allowed) => &[Kind::Limit, Kind::Density],
        (Dimension::Density, _) => &[Kind::Density, Kind::Limit],
        (Dimension::Sar, _) if cues.has(Cue::Estimated) => &[Kind::EstimatedSar],
        (Dimension::Sar, _) if cues.has(Cue::Measured) => &[Kind::MeasuredSar],
        (Dimension::Sar, _) if cues.any(&[Cue::Result, Cue::Exclusion]) => {
            return vec![(Kind::EstimatedSar, unit), (Kind::ExclusionValue, Unit::One), (Kind::Limit, unit)];
        }
        (Dimension::Sar, _) => &[Kind::MeasuredSar, Kind::EstimatedSar],
        (_, Unit::DbMicrovoltPerM) if is_limit => &[],
        (Dimension::ElectricField | Dimension::MagneticField, _) if is_limit => &[Kind::Limit],
        (Dimension::ElectricField, _) => &[Kind::FieldStrength],
        (Dimension::MagneticField, _) => &[Kind::Unknown],
        (_, Unit::Dbi | Unit::Dbd | Unit::Numeric)
            if cues.has(Cue::Allowed) || cues.has(Cue::Max) && cues.any(&[Cue::Mpe, Cue::Limit, Cue::Verdict]) =>
        {
            &[Kind::LargestGain, Kind::Gain]
        }
        (_, Unit::Dbi | Unit::Dbd | Unit::Db) if cues.has(Cue::Array) && !cues.has(Cue::Directional) => {
            return vec![(Kind::Offset, Unit::Db)];
        }
        (_, Unit::Numeric) if !cues.any(&[Cue::Gain, Cue::Antenna]) && label.names_quantity() => {
            return bare(label, numbers);
        }
        (_, Unit::Dbi | Unit::Dbd | Unit::Numeric) => &[Kind::Gain],
        _ if cues.has(Cue::Duty) => &[Kind::Duty],
        (_, Unit::Percent) if label.last.has(Cue::Irrelevant) => &[],
        (_, Unit::Percent) if cues.has(Cue::Tolerance) && !cues.has(Cue::Frequency) => &[Kind::Tolerance],
        (_, Unit::Percent) if cues.has(Cue::Total) => &[Kind::Sum],
        (_, Unit::Percent) if is_limit && all(numbers, |value| value == 100.0) => &[],
        (_, Unit::Percent)
            if cues.any(&[Cue::Ratio, Cue::Limit, Cue::Threshold, Cue::Mpe, Cue::Density, Cue::Result]) =>
        {
            &[Kind::Ratio]
        }
        (_, Unit::Percent) => &[],
        _ if label.last.has(Cue::Irrelevant) => &[],
        _ if cues.any(&[Cue::Tolerance, Cue::TuneUp]) && is_small => &[Kind::Tolerance],
        _ if cues.has(Cue::Loss) && !cues.has(Cue::Gain) => &[Kind::Loss],
        _ if cues.has(Cue::Gain) => return vec![(Kind::Gain, Unit::Dbi)],
        _ if cues.has(Cue::Factor) => &[Kind::Offset],
        _ if cues.any(&[Cue::Power, Cue::TuneUp, Cue::Nominal]) && label.length <= 6 => {
            return vec![(Kind::Power, Unit::Dbm)];
        }
        _ if label.length == 0 && !label.units.is_empty() => &[Kind::Offset],
        _ => &[],
    };
    kinds.iter().map(|&kind| (kind, unit)).collect()
}

fn length(cues: Cues, unit: Unit, numbers: &[Number]) -> &'static [Kind] {
    let is_multiple =
        |size: f64| all(numbers, |value| (unit.convert(value, Unit::Millimetre) / size + 1e-9).fract() < 1e-6);
    let is_chamber = unit == Unit::Metre && all(numbers, |value| [1.0, 3.0, 10.0, 30.0].contains(&value));
    let is_worked_out = cues.any(&[Cue::Safe, Cue::Limit, Cue::Mpe, Cue::Required])
        || cues.any(&[Cue::Result, Cue::Min, Cue::Verdict]) && !is_multiple(10.0);
    if cues.has(Cue::NearField) {
        &[Kind::NearField]
    } else if cues.has(Cue::Wavelength) {
        &[Kind::Wavelength]
    } else if is_chamber
        && (cues.any(&[Cue::Field, Cue::Measured])
            || all(numbers, |value| value == 3.0) && !cues.any(&[Cue::Safe, Cue::Min]))
    {
        &[Kind::MeasuringDistance]
    } else if unit != Unit::Millimetre
        && !is_multiple(50.0)
        && !cues.has(Cue::Sar)
        && (is_worked_out || !is_multiple(1.0) && matches!(unit, Unit::Centimetre | Unit::Metre))
    {
        &[Kind::SafeDistance]
    } else {
        &[Kind::Distance]
    }
}

/// What a result with neither unit nor name may be.
pub(super) const ANY_RESULT: [(Kind, Unit); 5] = [
    (Kind::ExclusionValue, Unit::One),
    (Kind::Density, Unit::MilliwattPerCm2),
    (Kind::Ratio, Unit::One),
    (Kind::EstimatedSar, Unit::WattPerKg),
    (Kind::Sum, Unit::One),
];

fn bare(label: &Label, numbers: &[Number]) -> Choices {
    use Unit::{
        Centimetre, Db, Dbi, Dbm, Metre, Millimetre, Milliwatt, MilliwattPerCm2, Numeric, One, Percent, WattPerKg,
        WattPerM2,
    };
    let has = |cue| label.cues.has(cue);
    let any = |cues: &[Cue]| label.cues.any(cues);
    let limits =
        [One, MilliwattPerCm2, Milliwatt, WattPerKg, WattPerM2, Unit::Watt, Dbm].map(|unit| (Kind::Limit, unit));
    let is_constant = all(numbers, |value| [1.0, 1.6, 3.0, 7.5].contains(&value));
    let is_limit = any(&[Cue::Limit, Cue::Threshold]);
    match () {
        _ if is_constant && (is_limit || any(&[Cue::Exclusion, Cue::Sar])) => limits.to_vec(),
        _ if has(Cue::Root) && any(&[Cue::Power, Cue::Distance, Cue::Result]) || label.units.contains(&Milliwatt) => {
            vec![(Kind::ExclusionValue, One), (Kind::EstimatedSar, WattPerKg)]
        }
        _ if has(Cue::Root) => vec![(Kind::Root, One), (Kind::ExclusionValue, One)],
        _ if has(Cue::Margin) => vec![(Kind::Margin, Db), (Kind::Margin, One)],
        _ if has(Cue::Duty) && !has(Cue::Power) => vec![(
            Kind::Duty,
            if all(numbers, |value| value < 0.0) {
                Db
            } else if all(numbers, |value| value <= 1.0) {
                One
            } else {
                Percent
            },
        )],
        _ if has(Cue::Total) && (!any(&[Cue::Power, Cue::Gain]) || has(Cue::Ratio)) => {
            vec![(Kind::Sum, One), (Kind::Sum, Percent), (Kind::Ratio, One)]
        }
        _ if has(Cue::Ratio) && has(Cue::Gain) && !is_limit => vec![(Kind::Gain, Numeric)],
        _ if has(Cue::Ratio) => {
            vec![(Kind::Ratio, One), (Kind::Sum, One), (Kind::ExclusionValue, One), (Kind::Ratio, Percent)]
        }
        _ if has(Cue::Estimated) && has(Cue::Sar) => vec![(Kind::EstimatedSar, WattPerKg), (Kind::ExclusionValue, One)],
        _ if has(Cue::Erp20) && !is_limit => vec![(Kind::Erp20, Milliwatt)],
        _ if has(Cue::Limit) && !has(Cue::Result) => limits.to_vec(),
        _ if has(Cue::Threshold) && (has(Cue::Power) || all(numbers, |value| value > 7.5)) => {
            [&limits[2..], &ANY_RESULT[..1]].concat()
        }
        _ if is_limit || has(Cue::Exclusion) => [&ANY_RESULT[..3], &limits].concat(),
        _ if any(&[Cue::Density, Cue::Mpe]) => {
            vec![(Kind::Density, MilliwattPerCm2), (Kind::Density, WattPerM2), (Kind::Ratio, One), limits[1]]
        }
        _ if has(Cue::Gain) && !has(Cue::Power) && has(Cue::Factor) => vec![(Kind::Gain, Numeric)],
        _ if has(Cue::Gain) && !has(Cue::Power) && !all(numbers, |value| value > 0.0) => vec![(Kind::Gain, Dbi)],
        _ if has(Cue::Gain) && !has(Cue::Power) => vec![(Kind::Gain, Numeric), (Kind::Gain, Dbi)],
        _ if has(Cue::Tolerance)
            && !any(&[Cue::Power, Cue::Max])
            && all(numbers, |value| value > 0.0 && value <= 3.0) =>
        {
            vec![(Kind::Tolerance, Db)]
        }
        _ if any(&[Cue::Power, Cue::TuneUp, Cue::Nominal]) && all(numbers, |value| value > 0.0) => {
            vec![(Kind::Power, Dbm), (Kind::Power, Milliwatt)]
        }
        _ if any(&[Cue::Power, Cue::TuneUp, Cue::Nominal]) => vec![(Kind::Power, Dbm)],
        _ if has(Cue::Distance) && all(numbers, |value| value >= 1.0) => {
            vec![(Kind::Distance, Millimetre), (Kind::Distance, Centimetre)]
        }
        _ if has(Cue::Distance) => vec![(Kind::Distance, Metre), (Kind::Distance, Centimetre)],
        _ if has(Cue::Frequency)
            || has(Cue::Channel)
                && all(numbers, |value| (2400.0..2484.0).contains(&value) || (5150.0..5900.0).contains(&value)) =>
        {
            vec![(Kind::Frequency, frequency_unit(None, numbers))]
        }
        _ if has(Cue::Field) => vec![(Kind::FieldStrength, Unit::DbMicrovoltPerM)],
        _ if has(Cue::Loss) => vec![(Kind::Loss, Db)],
        _ if has(Cue::Chains) && all(numbers, |value| value.fract() == 0.0 && (1.0..=16.0).contains(&value)) => {
            vec![(Kind::Chains, One)]
        }
        _ if has(Cue::Exponent) && numbers.first().is_some_and(|first| first.value < 3.0) => {
            vec![(Kind::Exponent, One)]
        }
        _ if has(Cue::NearField) => {
            vec![(Kind::NearField, Metre), (Kind::NearField, Centimetre), (Kind::NearField, Millimetre)]
        }
        _ if any(&[Cue::Result, Cue::Sar]) => ANY_RESULT.to_vec(),
        _ => Vec::new(),
    }
}
