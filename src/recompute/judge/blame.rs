//! Whether a figure that does not match may be called wrong, and if not, why not.

use super::votes::{Votes, route};
use super::{Case, compare_with};
use crate::extract::{Cue, Kind, Meaning, Stage, Standing};
use crate::quantity::{Interval, Unit, from_decibels, short};
use crate::recompute::estimate::{Rank, Trust};
use crate::recompute::scope::Scope;
use crate::recompute::slip;
use crate::recompute::verdict::Reading;
use crate::report::Outcome;

/// Which input a result lacks.
pub(super) fn missing(scope: &Scope, id: usize, meaning: Meaning) -> String {
    let lacks_power = scope.find(&[id], Kind::Power).is_empty() && scope.find(&[id], Kind::FieldStrength).is_empty();
    match meaning.kind {
        Kind::Unknown => "what this column holds was not understood",
        Kind::Sum => "the results that it adds up were not found",
        Kind::Limit => "no cited method gives this limit",
        _ if lacks_power => "no power was found for it",
        _ => "the inputs that it follows from were not found",
    }
    .to_owned()
}

/// Why a figure that does not match is not called wrong.
pub(super) fn doubt(scope: &Scope, id: usize, due: &Reading) -> String {
    let gives = format!(
        "the likeliest reading gives {}",
        due.meaning.unit.after(&short(due.estimate.value_in(due.meaning.unit)))
    );
    let assumed = due.estimate.assumptions();
    if due.estimate.mentions().into_iter().chain([id]).any(|id| scope.mention(id).printed.first.is_ocr()) {
        format!("{gives}, but the numbers were read by OCR; look at the page")
    } else if assumed.is_empty() {
        format!("{gives}, but it is not certain which inputs or formula the report used")
    } else {
        format!("{gives}, but only by assuming {}, which is not printed", assumed.join(" and "))
    }
}

impl Case {
    /// What follows from the figure's not matching `due`: never [`Trust::Loose`].
    pub(super) fn trust(
        &self,
        scope: &Scope,
        votes: &Votes,
        due: &Reading,
        is_flawed: bool,
        is_diagnosed: bool,
    ) -> Trust {
        let (mention, column, claims) =
            (scope.mention(self.id), scope.exhibit.column_of(self.id), &scope.exhibit.claims);
        let (stated, unit) = (mention.number.value, due.meaning.unit);
        // Other rows can bear out an unprinted distance or gain, but each has its own frequency.
        let is_worked_gain = is_diagnosed
            && unit == Unit::Numeric
            && mention.number.places() >= 2
            && !due.meaning.cues.has(Cue::Antenna);
        let own = if column.meanings.len() > 1
            && !is_worked_gain
            && !column.meanings[0].kind.is_result()
            && !column.is_guessed
        {
            Trust::Soft
        } else {
            due.estimate.marks.trust
        };
        let is_borne_out = votes.bear_out(due)
            && (votes.of(due) >= 2
                || own == due.estimate.marks.trust && (due.estimate.assumptions().is_empty() || is_diagnosed))
            && !due
                .estimate
                .assumptions()
                .iter()
                .any(|what| what.starts_with("a frequency") && due.meaning.kind == Kind::Limit);

        let rivals = self.readings.iter().map(|(reading, _)| reading).filter(|reading| match is_borne_out {
            true => route(reading) == route(due) && reading.estimate.is_sound(),
            false => {
                reading.estimate.is_sound()
                    && reading.meaning == due.meaning
                    && reading.state.is_tuned >= due.state.is_tuned
            }
        });
        let bounds = |reading: &Reading| {
            if is_borne_out {
                reading.estimate.range_in(unit)
            } else {
                reading.estimate.plausible.map(|end| reading.estimate.unit.convert(end, unit))
            }
        };
        let hull = rivals.map(bounds).fold(bounds(due), Interval::hull);
        let is_outside = compare_with(mention.number, unit, hull) == Outcome::Differs;
        let is_after_inputs = due.estimate.mentions().len() == 2
            && due.estimate.mentions().iter().all(|&input| (1..=2).contains(&self.id.wrapping_sub(input)))
            && scope.exhibit.record_of(self.id).table.is_none();
        let is_assumed = !due.estimate.assumptions().is_empty();
        let trust = match own {
            _ if mention.standing != Standing::Stated => return Trust::Soft,
            Trust::Loose if is_flawed || is_diagnosed && !is_assumed => Trust::Firm,
            Trust::Doubtful
                if is_diagnosed
                    && !is_assumed
                    && due.meaning.kind == Kind::Power
                    && due.state.is_tuned
                    && !column.is_guessed =>
            {
                Trust::Firm
            }
            // A maximum at the bottom of the tune-up range is no declaration.
            Trust::Soft
                if is_diagnosed
                    && due.state.is_tuned
                    && due.meaning.cues.has(Cue::Max)
                    && unit == Unit::Dbm
                    && due.meaning.stage() == Stage::Unspecified
                    && is_after_inputs
                    && stated < due.estimate.value_in(unit) =>
            {
                Trust::Firm
            }
            Trust::Firm => Trust::Firm,
            _ if is_outside && (is_borne_out || own == Trust::Loose) => Trust::Firm,
            Trust::Soft => return Trust::Soft,
            _ => Trust::Doubtful,
        };
        let is_stray = self.readings.iter().any(|(reading, outcome)| {
            *outcome == Outcome::Agrees
                && reading.estimate.marks.flaw.is_none()
                && reading.estimate.marks.rank == Rank::Stray
                && reading.meaning.kind == due.meaning.kind
        });
        // A slip is seldom far off in a way that has no name; a misreading usually is.
        let right = due.estimate.value_in(unit);
        let times = if unit.is_decibel() {
            from_decibels((stated - right).abs())
        } else {
            (stated / right).max(right / stated)
        };
        let is_in_grid =
            scope.exhibit.record_of(self.id).table.is_some() && !scope.exhibit.record_of(self.id).is_flowed;
        let is_bound = is_in_grid || mention.equation.is_some() || mention.twin.is_some();
        let is_far = !is_diagnosed
            && !is_flawed
            && !(0.0..=if is_bound { 30.0 } else { 4.5 }).contains(&times)
            && !(unit.is_decibel() && (is_bound || due.estimate.mention().is_some()));
        // Manuals round a safe distance up, often by a margin that they do not state.
        let is_told = !is_bound && (column.label.split(' ').count() > 5 || own != Trust::Firm);
        let is_padded = matches!(due.meaning.kind, Kind::SafeDistance | Kind::LargestGain)
            && (mention.number.is_whole() && !is_diagnosed || is_told);
        let is_shaky = is_far
            || is_padded
            || votes.is_misread && !is_flawed && !is_diagnosed
            || claims.mentions_duty
                && stated < due.estimate.value_in(unit)
                && !is_diagnosed
                && !is_flawed
                && !scope.has(Kind::Duty)
                && due.meaning.kind > Kind::Limit
                && mention.equation.is_none()
            || !is_flawed
                && !is_diagnosed
                && scope
                    .exhibit
                    .record_of(self.id)
                    .mentions
                    .iter()
                    .any(|&id| id != self.id && scope.meaning(id).kind == Kind::Unknown);

        let is_misread = scope
            .lineage(due.estimate.mentions())
            .into_iter()
            .chain([self.id])
            .any(|id| scope.mention(id).printed.first.is_ocr())
            || slip::lost_its_point(scope, self.id, due);
        let is_guess = column.is_guessed
            && (times > 3.0 && !is_diagnosed && votes.of(due) == 0
                || (due.meaning.kind <= Kind::Limit || due.meaning.kind == Kind::LargestGain) && votes.of(due) < 2
                || mention.number.is_whole());
        // A flowed row may have slipped under its header, unless another of its figures fits.
        let record = scope.exhibit.record_of(self.id);
        let is_fitting = |&id: &usize| {
            scope.verdict(id).is_some_and(|other| {
                other.outcome() == Some(Outcome::Agrees) && other.meaning.kind != Kind::Limit
                    || other.meaning.kind == Kind::Frequency && is_diagnosed
            })
        };
        let is_adrift = record.is_flowed && votes.of(due) == 0 && !record.mentions.iter().any(is_fitting);
        if is_misread || is_guess || is_adrift || is_stray && !is_borne_out || is_shaky && !is_borne_out {
            Trust::Doubtful
        } else {
            trust
        }
    }
}
