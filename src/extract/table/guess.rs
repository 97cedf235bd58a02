//! What a column without a usable header may hold, by the look of its numbers and its neighbours.

use super::is_channel_frequency;
use crate::extract::classify::{ANY_RESULT, frequency_unit};
use crate::extract::meaning::{Kind, Meaning};
use crate::extract::token::Value;
use crate::extract::vocabulary::{Cue, Cues};
use crate::quantity::{Unit, from_decibels};

/// `earlier` are the columns to the left, each with its meaning and first number; `next` is the first
/// number of the column to the right.
pub(super) fn meanings(values: &[&Value], earlier: &[(Meaning, f64)], next: Option<f64>) -> Vec<Meaning> {
    let all = |holds: &dyn Fn(&Value) -> bool| values.iter().all(|value| holds(value));
    let has = |kind: Kind| earlier.iter().any(|(meaning, _)| meaning.kind == kind);
    let (first, left) = (values.first().map_or(0.0, |value| value.get()), earlier.last());
    let is_whole = all(&|value| value.digits.number.is_whole());
    let is_limit = |value: f64| [1.0, 3.0, 7.5].contains(&value);
    let follows_nominal = left.is_some_and(|(meaning, _)| {
        meaning.kind == Kind::Tolerance || meaning.kind == Kind::Power && meaning.cues.has(Cue::Nominal)
    });
    let follows_result = left.is_some_and(|(meaning, _)| meaning.kind > Kind::Limit);
    let could_be_linear = left.is_some_and(|(meaning, level)| {
        meaning.unit == Unit::Dbm && (0.3..3.0).contains(&(first / from_decibels(*level)))
    });
    let choices: Vec<(Kind, Unit)> = match () {
        _ if !has(Kind::Frequency)
            && (all(&is_channel_frequency)
                || earlier.is_empty() && all(&|value| (300.0..7200.0).contains(&value.get()))) =>
        {
            vec![(Kind::Frequency, frequency_unit(None, &[values[0].digits.number]))]
        }
        _ if is_whole && !has(Kind::Power) && !has(Kind::Frequency) => Vec::new(),
        _ if follows_result => return after_result(),
        _ if follows_nominal && (!could_be_linear || is_whole) => {
            vec![(Kind::Power, Unit::Dbm), (Kind::Power, Unit::Milliwatt)]
        }
        _ if is_whole
            && has(Kind::Power)
            && !has(Kind::Distance)
            && all(&|value| value.get() > 0.0 && value.get() % 5.0 == 0.0) =>
        {
            vec![(Kind::Distance, if first == 20.0 { Unit::Centimetre } else { Unit::Millimetre })]
        }
        _ if has(Kind::Power) && !is_whole && next.is_none_or(is_limit) && !(could_be_linear && next.is_none()) => {
            ANY_RESULT.into_iter().chain([(Kind::Limit, Unit::Milliwatt)]).collect()
        }
        _ if could_be_linear => {
            vec![(Kind::Power, Unit::Milliwatt), (Kind::Power, Unit::Dbm), (Kind::Gain, Unit::Numeric)]
        }
        _ if !has(Kind::Power) => vec![(Kind::Power, Unit::Dbm)],
        _ => vec![
            (Kind::Unknown, Unit::One),
            (Kind::Power, Unit::Dbm),
            (Kind::Power, Unit::Milliwatt),
            (Kind::Limit, Unit::Milliwatt),
        ]
        .into_iter()
        .chain(ANY_RESULT)
        .collect(),
    };
    choices.into_iter().map(|(kind, unit)| Meaning { kind, unit, cues: Cues::default() }).collect()
}

/// What may stand to the right of a result.
pub(super) fn after_result() -> Vec<Meaning> {
    let limits = [Unit::One, Unit::MilliwattPerCm2].map(|unit| (Kind::Limit, unit));
    let choices = limits.into_iter().chain(ANY_RESULT).chain([(Kind::Limit, Unit::Milliwatt)]);
    choices.map(|(kind, unit)| Meaning { kind, unit, cues: Cues::default() }).collect()
}

/// What one radio's term of a sum may be.
pub(super) fn shares() -> Vec<Meaning> {
    let kinds = [
        (Kind::Ratio, Unit::One),
        (Kind::Density, Unit::MilliwattPerCm2),
        (Kind::EstimatedSar, Unit::WattPerKg),
        (Kind::Ratio, Unit::Percent),
    ];
    kinds.map(|(kind, unit)| Meaning { kind, unit, cues: Cues::default() }).to_vec()
}
