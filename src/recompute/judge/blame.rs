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
        let is_worked_gain =
            unit == Unit::Numeric && mention.number.places() >= 2 && !due.meaning.cues.has(Cue::Antenna);
        let is_open = column.meanings.len() > 1 && !column.meanings[0].kind.is_result() && !column.is_guessed;
        let own = match is_open {
            true if !is_worked_gain => Trust::Soft,
            true if !is_diagnosed => due.estimate.marks.trust.max(Trust::Doubtful),
            _ => due.estimate.marks.trust,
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
        let is_foreign = |&input: &usize| {
            scope.meaning(input).kind >= Kind::Gain && mention.key.is_other_radio(&scope.mention(input).key)
        };
        let trust = match own {
            _ if mention.standing != Standing::Stated => return Trust::Soft,
            // The rule's own numbers, where a sign or a bar was lost.
            _ if due.meaning.kind == Kind::ExclusionValue
                && [3.0, 7.5].contains(&stated)
                && mention.equation.is_none()
                && !is_diagnosed
                && votes.rows == 1
                || due.meaning.kind == Kind::Erp20 && stated == 60.0 =>
            {
                return Trust::Doubtful;
            }
            _ if due.meaning.kind == Kind::Limit
                && !mention.number.is_whole()
                && scope
                    .same_number(self.id, stated)
                    .any(|id| scope.meaning(id).kind == Kind::Power && scope.meaning(id).unit == unit) =>
            {
                return Trust::Doubtful;
            }
            // Other rows cannot vouch for an input that is another radio's.
            _ if own != Trust::Firm
                && due.meaning.kind != Kind::Sum
                && due.estimate.mentions().iter().any(is_foreign) =>
            {
                return own.max(Trust::Doubtful);
            }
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
            Trust::Soft
                if is_diagnosed
                    && unit == Unit::Dbi
                    && due.estimate.unit == Unit::Dbd
                    && stated < due.estimate.value - 2.0 =>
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
        // What stands in the text before any power is more likely the rule's than the device's.
        let is_early = !is_bound
            && due.meaning.kind > Kind::Limit
            && !is_diagnosed
            && scope.before(self.id, Kind::Power).next().is_none()
            && !is_told_after(scope, self.id, due);
        let is_shaky = is_far
            || is_early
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
        let is_lone_slip = match due.meaning.kind {
            Kind::Gain => false,
            Kind::Power => is_diagnosed && !is_flawed && votes.rows == 1,
            _ => votes.rows == 1 || is_diagnosed,
        };
        let is_adrift =
            record.is_flowed && !votes.has_fit() && !(is_lone_slip && record.mentions.iter().any(is_fitting));
        if is_misread || is_guess || is_adrift || is_stray && !is_borne_out || is_shaky && !is_borne_out {
            Trust::Doubtful
        } else {
            trust
        }
    }
}

/// Whether the figure's inputs follow it closely.
fn is_told_after(scope: &Scope, id: usize, due: &Reading) -> bool {
    due.estimate.mentions().iter().all(|&input| input < id + 6 && scope.exhibit.record_of(input).table.is_none())
}
