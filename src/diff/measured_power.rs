//! `measured-above-tune-up` and `measured-below-tune-up`: the sample lies outside its declared range.

use super::Audit;
use crate::extract::{Cue, Kind, Stage, Standing};
use crate::quantity::{Unit, short};
use crate::recompute::{Verdict, maxima};
use crate::report::{Direction, Finding, Rule, Severity};

pub(super) fn check(audit: &Audit) -> Vec<Finding> {
    audit.scope.verdicts().filter_map(|(id, verdict)| finding(audit, id, verdict)).collect()
}

fn finding(audit: &Audit, id: usize, verdict: &Verdict) -> Option<Finding> {
    let (mention, meaning) = (audit.scope.mention(id), verdict.meaning);
    let is_raw = meaning.kind == Kind::Power
        && verdict.state.root == Some(id)
        && !verdict.state.is_tuned
        && mention.standing == Standing::Stated
        && verdict.inputs.iter().all(|input| input.unit == meaning.unit);
    let is_named = meaning.cues.any(&[Cue::Power, Cue::Measured, Cue::Result])
        && !meaning.cues.any(&[Cue::Allowed, Cue::Limit, Cue::Threshold, Cue::Exclusion]);
    let is_guessed = audit.exhibit.column_of(id).is_guessed;
    if !(is_raw
        && (is_named || is_guessed && !audit.scope.beside(id, Kind::Power).iter().any(|&power| power < id))
        && matches!(meaning.stage(), Stage::Measured | Stage::Unspecified))
    {
        return None;
    }
    // A tune-up range is for the average power, where the lab measured that too.
    let has_average = |other: &usize| {
        audit.scope.meaning(*other).cues.has(Cue::Average) && audit.scope.meaning(*other).stage() != Stage::TuneUp
    };
    if meaning.cues.has(Cue::Peak) && audit.scope.beside(id, Kind::Power).iter().any(has_average) {
        return None;
    }
    let found = maxima(audit.scope, &[id], id);
    let top = found.iter().max_by(|a, b| (a.dbm + a.headroom_db).total_cmp(&(b.dbm + b.headroom_db)))?;
    let (dbm, range) = (verdict.own().value_in(Unit::Dbm), verdict.own().range_in(Unit::Dbm));
    let least = found.iter().filter_map(|maximum| maximum.least_dbm).min_by(f64::total_cmp);
    // A maximum that is printed with few digits stands for anything that rounds to it.
    let slack = if audit.scope.meaning(top.id).unit.is_decibel() { 0.005 } else { 0.05 };
    let is_above = range.low > top.dbm + top.headroom_db + slack;
    // Far above, it is more likely another radio's power or a misreading than this sample's.
    let is_sure = !is_guessed
        && !mention.printed.has_footnote()
        && !mention.printed.first.is_ocr()
        && !audit.scope.mention(top.id).printed.first.is_ocr()
        && (top.is_keyed && dbm < top.dbm + 10.0 || dbm < top.dbm + 3.0);
    let (rule, severity, relation, bound) = match least {
        _ if is_above => (
            Rule::MeasuredAboveTuneUp,
            if is_sure { Severity::Error } else { Severity::Warning },
            "above the tune-up maximum of",
            top.dbm,
        ),
        Some(least) if !is_guessed && range.high < least - 0.005 => {
            (Rule::MeasuredBelowTuneUp, Severity::Note, "under the tune-up range, which starts at", least)
        }
        _ => return None,
    };
    let message = format!("measured power{} is {}, {relation} {} dBm", audit.place(id), audit.shown(id), short(bound));
    let mut finding = audit.about(id, rule, severity, message);
    finding.related = audit.related(id, [top.id]);
    finding.direction = is_above.then_some(Direction::Understates);
    Some(finding)
}
