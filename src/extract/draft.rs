//! From lexed values to the mentions of one column, whether they stand in cells or in prose.

use std::ops::Range;
use std::sync::Arc;

use super::classify;
use super::exhibit::{Exhibit, Mention, Printed};
use super::key::{self, Key};
use super::label::Label;
use super::meaning::{Kind, Meaning};
use super::token::{Spread, Value};
use super::vocabulary::{Cue, Cues};
use crate::quantity::{Dimension, Interval, Number, Unit};

/// A mention, and the tolerance that is printed as part of it.
pub(super) struct Draft {
    pub mention: Mention,
    tolerance: Option<Mention>,
}

/// What `values`, which are all of one form, may mean. The form outranks the label: `4±1` is a
/// nominal power and `±1` a tolerance under any header.
pub(super) fn meanings(label: &Label, unit: Option<Unit>, values: &[&Value]) -> Vec<Meaning> {
    let numbers: Vec<Number> = values.iter().map(|value| value.digits.number).collect();
    let mut found = classify::meanings(label, unit, &numbers);
    let unit = unit.or(label.unit());
    let in_decibels = matches!(unit, None | Some(Unit::Db | Unit::Dbm))
        && (!label.cues.any(&[Cue::Gain, Cue::Irrelevant]) || label.cues.has(Cue::TuneUp));
    let is_power = found.first().is_none_or(|first| matches!(first.kind, Kind::Power | Kind::Tolerance | Kind::Limit));
    let power = |cues: Cues| vec![Meaning { kind: Kind::Power, unit: Unit::Dbm, cues: cues.without(&[Cue::Measured]) }];
    match values.first().map(|value| &value.spread) {
        Some(Spread::Alone { .. }) if in_decibels => {
            found = vec![Meaning { kind: Kind::Tolerance, unit: Unit::Db, cues: label.cues }]
        }
        Some(Spread::Alone { .. }) => found.clear(),
        Some(Spread::Tolerance { .. }) if in_decibels && is_power => {
            found = power(label.cues.without(&[Cue::Max]).with(Cue::Nominal))
        }
        Some(Spread::Range(_)) if in_decibels && is_power && !found.is_empty() => {
            found = power(label.cues.with(Cue::TuneUp).with(Cue::Max))
        }
        _ => {}
    }
    found
}

/// The frequencies, in MHz, that a value of a frequency column stands for.
pub(super) fn frequencies(value: &Value, unit: Unit) -> Interval {
    let mhz = |value: f64| unit.convert(value, Unit::Megahertz);
    let own = Interval::point(mhz(value.get()));
    match &value.spread {
        Spread::Range(upper) => own.hull(Interval::point(mhz(upper.number.value))),
        _ if unit == Unit::Gigahertz && value.digits.number.step > 0.05 => {
            key::named_band(own.low).map_or(own, |band| band.hull(own))
        }
        _ => own,
    }
}

impl Draft {
    /// `print` locates the bytes of a number.
    pub(super) fn new(
        value: &Value,
        meaning: Meaning,
        record: usize,
        key: &Arc<Key>,
        print: impl Fn(&Range<usize>) -> Option<Printed>,
    ) -> Option<Self> {
        let digits = match &value.spread {
            Spread::Range(upper)
                if matches!(meaning.kind, Kind::Power | Kind::Gain | Kind::FieldStrength | Kind::Duty) =>
            {
                upper
            }
            _ => &value.digits,
        };
        let mut mention = Mention::new(print(&digits.span)?, digits, record, key);
        let mut tolerance = None;
        match &value.spread {
            _ if meaning.unit.dimension() == Dimension::Frequency => {
                mention.span =
                    Some(frequencies(value, meaning.unit).map(|mhz| Unit::Megahertz.convert(mhz, meaning.unit)));
            }
            Spread::Range(upper) => mention.span = Some(Interval::between(value.get(), upper.number.value)),
            Spread::Alone { down } => mention.span = Some(Interval::between(-down, value.get())),
            Spread::Tolerance { up, down } if meaning.unit.is_decibel() => {
                let mut own = Mention::new(print(&up.span)?, up, record, key);
                // It is in no record, so that nothing else takes it for its own.
                (own.span, own.records) = (Some(Interval::between(-down, up.number.value)), record..record);
                tolerance = Some(own);
            }
            _ => {}
        }
        Some(Self { mention, tolerance })
    }
}

/// Adds a column of drafts, and returns the index of its first mention.
pub(super) fn commit(
    exhibit: &mut Exhibit,
    label: &str,
    meanings: Vec<Meaning>,
    is_guessed: bool,
    drafts: Vec<Draft>,
) -> usize {
    let (mut mentions, mut tolerances) = (Vec::new(), Vec::new());
    for Draft { mut mention, tolerance } in drafts {
        if let Some(tolerance) = tolerance {
            mention.attached.push(exhibit.mentions.len() + tolerances.len());
            tolerances.push(tolerance);
        }
        mentions.push(mention);
    }
    if !tolerances.is_empty() {
        let meaning = Meaning { kind: Kind::Tolerance, unit: Unit::Db, cues: Cues::default() };
        exhibit.add_column(label, vec![meaning], false, tolerances);
    }
    exhibit.add_column(label, meanings, is_guessed, mentions)
}
