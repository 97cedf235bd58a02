//! Tells the watts that a product draws from those that its radio sends.

use std::collections::HashSet;

use super::{Column, Cue, Exhibit, Kind, Standing};
use crate::quantity::Unit;

/// Leaves out whole watts in a sentence that lie far above every other power.
pub(super) fn drop(exhibit: &mut Exhibit) {
    let is_power =
        |at: &usize| exhibit.columns[*at].meanings[0].kind == Kind::Power && !exhibit.columns[*at].mentions.is_empty();
    let (mut ratings, powers): (Vec<usize>, Vec<usize>) =
        (0..exhibit.columns.len()).filter(is_power).partition(|&at| may_be_rating(exhibit, &exhibit.columns[at]));
    let printed = |at: usize| {
        let column = &exhibit.columns[at];
        exhibit.mentions[column.mentions.clone()].iter().map(|mention| (mention.number.value, column.meanings[0].unit))
    };
    let dbm = |(number, unit): (f64, Unit)| unit.convert(number, Unit::Dbm);
    let others = || powers.iter().flat_map(|&at| printed(at));
    let Some(highest) = others().map(dbm).reduce(f64::max).filter(|_| !ratings.is_empty()) else { return };
    // Averaging over time may leave far less than the rated power.
    let least = highest + if exhibit.claims.mentions_duty { 20.0 } else { 10.0 };
    let numbers: HashSet<u64> = others().map(|(number, _)| number.to_bits()).collect();
    ratings.retain(|&at| {
        // An output of 5 W that goes on as 5 mW is a slip of the unit.
        let is_output = exhibit.columns[at].label.to_lowercase().contains("output");
        printed(at).all(|watts| dbm(watts) > least && !(is_output && numbers.contains(&watts.0.to_bits())))
    });
    for at in ratings {
        let id = exhibit.columns[at].mentions.start;
        exhibit.columns[at].mentions = id..id;
        exhibit.records[exhibit.mentions[id].records.start].mentions.retain(|&other| other != id);
    }
}

fn may_be_rating(exhibit: &Exhibit, column: &Column) -> bool {
    let (id, meaning) = (column.mentions.start, column.meanings[0]);
    let mention = &exhibit.mentions[id];
    let is_converted = mention.twin.is_some() || exhibit.mentions.get(id + 1).is_some_and(|next| next.twin == Some(id));
    meaning.unit == Unit::Watt
        && mention.number.value >= 2.0
        && mention.number.places() <= 1
        && mention.standing == Standing::Stated
        && mention.equation.is_none()
        && !is_converted
        && exhibit.record_of(id).table.is_none()
        && !meaning.cues.any(&[Cue::TuneUp, Cue::Conducted, Cue::Eirp, Cue::Erp, Cue::Measured, Cue::Peak])
}
