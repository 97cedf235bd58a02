//! Names the likely slip behind a wrong figure, where one reproduces the stated number.

use super::estimate::{Estimate, Source};
use super::judge::compare_with;
use super::scope::Scope;
use super::verdict::Reading;
use crate::extract::Kind;
use crate::quantity::{Dimension, Gain, Interval, Unit, to_decibels};
use crate::report::Outcome;

/// `may_repeat` if other rows of the column are right, so that one of them may have been copied.
pub(super) fn diagnose<'a>(
    scope: &Scope,
    id: usize,
    readings: impl Iterator<Item = &'a Reading> + Clone,
    may_repeat: bool,
) -> Option<String> {
    let number = scope.mention(id).number;
    // Two digits would match too much by chance.
    let gives = |value: f64, unit: Unit| {
        let reach = if unit.is_decibel() { 0.006 } else { value.abs() * 0.002 };
        value.is_finite()
            && number.value != 0.0
            && compare_with(number, unit, Interval::around(value, reach)) == Outcome::Agrees
    };
    let by_formula = |reading: &Reading| {
        let (estimate, unit) = (&reading.estimate, reading.meaning.unit);
        if estimate.unit.is_decibel() && !unit.is_decibel() && gives(estimate.value, unit) {
            return Some(as_linear(estimate.unit).to_owned());
        }
        let replayed = |leaf, instead| gives(estimate.unit.convert(estimate.replayed(leaf, instead), unit), unit);
        estimate
            .leaves()
            .into_iter()
            .find_map(|leaf| {
                slips(scope, leaf, reading.meaning.kind).into_iter().find(|(instead, _)| replayed(leaf, *instead))
            })
            .map(|(_, slip)| slip)
    };
    let due = readings.clone().next()?;
    let (unit, right) = (due.meaning.unit, due.estimate.value_in(due.meaning.unit));
    let range = due.estimate.range_in(unit);
    let is_shifted =
        !unit.is_decibel() && [-3, -2, -1, 1, 2, 3].into_iter().any(|places| gives(right * 10f64.powi(places), unit));
    let neighbours =
        [id.wrapping_sub(1), id + 1].into_iter().filter(|other| scope.exhibit.column_of(id).mentions.contains(other));
    let is_repeat = may_repeat
        && number.significant_digits() >= 2
        && neighbours.into_iter().any(|other| scope.mention(other).number == number);
    let is_squared = due.meaning.kind == Kind::SafeDistance && gives(right * right, unit);
    let by_digits = [
        (is_squared, "the square root was not taken"),
        (is_shifted, "the decimal point has moved"),
        (
            [right, range.low, range.high].into_iter().any(|right| is_transposed(number.value, right, number.places())),
            "two digits are transposed",
        ),
    ];
    let by_digits = by_digits.into_iter().find(|(holds, _)| *holds).map(|(_, slip)| slip.to_owned());
    by_digits.or_else(|| readings.clone().find_map(by_formula)).or_else(|| {
        is_repeat.then(|| "it repeats another row's value".to_owned()).filter(|_| !is_constant_column(scope, id))
    })
}

fn is_constant_column(scope: &Scope, id: usize) -> bool {
    scope
        .exhibit
        .column_of(id)
        .mentions
        .clone()
        .take(50)
        .all(|other| scope.mention(other).number == scope.mention(id).number)
}

fn as_linear(unit: Unit) -> &'static str {
    if unit.dimension() == Dimension::Power { "dBm was used as mW" } else { "dBi was used as a numeric gain" }
}

/// What a lab may have taken an input for, in the input's own unit.
fn slips(scope: &Scope, leaf: &Estimate, result: Kind) -> Vec<(f64, String)> {
    let (value, unit) = (leaf.value, leaf.unit);
    let kind = leaf.mention().map(|id| scope.meaning(id).kind);
    let mut slips: Vec<(f64, &str)> = Vec::new();
    if matches!(unit, Unit::Dbm | Unit::Dbi) && kind.is_some() {
        slips.extend([
            (to_decibels(value), as_linear(unit)),
            (value / 2.0, "decibels were converted by 10^(x/20)"),
            (-value, "the sign of a value in decibels was lost"),
        ]);
    }
    match (kind, unit.dimension()) {
        (None, _) if matches!(leaf.source, Source::Constant) && value == Gain::DIPOLE_DBI => {
            slips.extend([
                (0.0, "the 2.15 dB between EIRP and ERP was missed"),
                (-value, "the 2.15 dB between EIRP and ERP went the wrong way"),
            ]);
        }
        (Some(Kind::Gain), _) if result == Kind::Gain => {
            slips.extend(
                (unit == Unit::Dbd)
                    .then_some((value - 2.0 * Gain::DIPOLE_DBI, "the 2.15 dB between dBd and dBi went the wrong way")),
            );
        }
        (Some(Kind::Gain), _) => slips.push((Unit::Numeric.convert(1.0, unit), "the antenna gain was left out")),
        (Some(Kind::Tolerance), _) => {
            slips.extend([(0.0, "the tolerance was left out"), (-value, "the tolerance was subtracted")])
        }
        (Some(Kind::Loss), _) => slips.push((0.0, "the cable loss was left out")),
        (Some(Kind::Duty), _) => slips.push((Unit::One.convert(1.0, unit), "the duty cycle was left out")),
        (_, Dimension::Frequency) if matches!(result, Kind::ExclusionValue | Kind::EstimatedSar | Kind::Limit) => {
            let ghz = unit.convert(value, Unit::Gigahertz);
            slips.extend([(value * ghz, "the square root was left out"), (value / ghz, "the frequency was left out")]);
        }
        (_, Dimension::Length) if matches!(result, Kind::Density | Kind::Limit) => {
            let roots = [Unit::Centimetre, Unit::Metre].map(|own| own.convert(unit.convert(value, own).sqrt(), unit));
            slips.extend(roots.map(|root| (root, "the distance was not squared")));
        }
        _ => {}
    }
    slips
        .into_iter()
        .filter(|(instead, _)| *instead != value)
        .map(|(instead, slip)| (instead, slip.to_owned()))
        .collect()
}

fn is_transposed(stated: f64, right: f64, places: usize) -> bool {
    let [stated, right] = [stated, right].map(|value| format!("{value:.places$}").replace('.', "").into_bytes());
    let wrong: Vec<usize> = (0..stated.len().min(right.len())).filter(|&at| stated[at] != right[at]).collect();
    stated.len() == right.len()
        && matches!(wrong[..], [a, b] if b - a <= 2 && stated[a] == right[b] && stated[b] == right[a])
}

/// Whether a whole number is the right figure less its decimal point, which OCR often drops.
pub(super) fn lost_its_point(scope: &Scope, id: usize, due: &Reading) -> bool {
    let (number, unit) = (scope.mention(id).number, due.meaning.unit);
    let is_shifted =
        |places: i32| due.estimate.range_in(unit).map(|end| end * 10f64.powi(places)).overlaps(number.rounds_from());
    number.is_whole() && number.value % 10.0 != 0.0 && (1..=4).any(is_shifted)
}
