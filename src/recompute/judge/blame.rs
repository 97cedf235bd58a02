//! Whether a figure that does not match may be called wrong.

use super::votes::{Votes, route};
use super::{Case, compare_with};
use crate::extract::{Column, Cue, Kind, Mention, Record, Stage, Standing};
use crate::quantity::{Interval, Unit, from_decibels};
use crate::recompute::estimate::{Rank, Trust};
use crate::recompute::scope::Scope;
use crate::recompute::slip;
use crate::recompute::verdict::Reading;
use crate::regulation::Method;
use crate::report::Outcome;

/// A figure that does not match its likeliest reading, with the evidence for and against it.
pub(super) struct Suspect<'a> {
    pub case: &'a Case,
    pub scope: &'a Scope<'a>,
    pub votes: &'a Votes,
    pub due: &'a Reading,
    /// It matches a reading that breaks a rule, such as one without the tune-up tolerance.
    pub is_flawed: bool,
    /// A known slip gives it.
    pub is_diagnosed: bool,
}

impl Suspect<'_> {
    /// What follows from the mismatch: never [`Trust::Loose`].
    pub fn trust(&self) -> Trust {
        let own = self.own_trust();
        if self.mention().standing != Standing::Stated || self.is_service_limit() {
            return Trust::Soft;
        }
        if self.is_something_else() || self.repeats_unchecked() {
            return Trust::Doubtful;
        }
        // Other rows cannot vouch for an input that is another radio's.
        if own != Trust::Firm && self.takes_another_radio() {
            return own.max(Trust::Doubtful);
        }
        let is_borne_out = self.is_borne_out(own);
        let is_firm = own == Trust::Firm
            || self.is_plain_slip(own)
            || (is_borne_out || own == Trust::Loose) && self.is_outside_every_reading(is_borne_out);
        if !is_firm {
            return if own == Trust::Soft { Trust::Soft } else { Trust::Doubtful };
        }
        let is_doubted = self.is_misprinted()
            || self.is_weak_guess()
            || self.is_adrift()
            || self.has_lost_cell()
            || !is_borne_out && (self.fits_stray_input() || self.is_shaky(own));
        if is_doubted { Trust::Doubtful } else { Trust::Firm }
    }

    fn mention(&self) -> &Mention {
        self.scope.mention(self.case.id)
    }

    fn column(&self) -> &Column {
        self.scope.exhibit.column_of(self.case.id)
    }

    fn record(&self) -> &Record {
        self.scope.exhibit.record_of(self.case.id)
    }

    fn stated(&self) -> f64 {
        self.mention().number.value
    }

    fn right(&self) -> f64 {
        self.due.estimate.value_in(self.due.meaning.unit)
    }

    /// By what factor it is off, either way.
    fn times_off(&self) -> f64 {
        let (stated, right) = (self.stated(), self.right());
        if self.due.meaning.unit.is_decibel() {
            from_decibels((stated - right).abs())
        } else {
            (stated / right).max(right / stated)
        }
    }

    /// The trust of its reading, lowered where its label leaves open what it is.
    fn own_trust(&self) -> Trust {
        let (due, column) = (self.due, self.column());
        let is_worked_gain = due.meaning.unit == Unit::Numeric
            && self.mention().number.places() >= 2
            && !due.meaning.cues.has(Cue::Antenna);
        let is_open = column.meanings.len() > 1 && !column.meanings[0].kind.is_result() && !column.is_guessed;
        match is_open {
            true if !is_worked_gain => Trust::Soft,
            true if !self.is_diagnosed => due.estimate.marks.trust.max(Trust::Doubtful),
            _ => due.estimate.marks.trust,
        }
    }

    /// Other rows can bear out an unprinted distance or gain, but each has its own frequency.
    fn is_borne_out(&self, own: Trust) -> bool {
        let (due, assumed) = (self.due, self.due.estimate.assumptions());
        self.votes.bear_out(due)
            && (self.votes.of(due) >= 2 || own == due.estimate.marks.trust && (assumed.is_empty() || self.is_diagnosed))
            && !(due.meaning.kind == Kind::Limit && assumed.iter().any(|what| what.starts_with("a frequency")))
    }

    /// Whether it is one of the rule's own numbers that lost a sign or a bar, or a power taken for a limit.
    fn is_something_else(&self) -> bool {
        let (scope, stated) = (self.scope, self.stated());
        let is_same_power =
            |id| scope.meaning(id).kind == Kind::Power && scope.meaning(id).unit == self.due.meaning.unit;
        match self.due.meaning.kind {
            Kind::ExclusionValue => {
                [3.0, 7.5].contains(&stated)
                    && self.mention().equation.is_none()
                    && !self.is_diagnosed
                    && self.votes.rows == 1
            }
            Kind::Erp20 => stated == 60.0,
            Kind::Limit => {
                !self.mention().number.is_whole() && scope.same_number(self.case.id, stated).any(is_same_power)
            }
            _ => false,
        }
    }

    /// The limits on radiated power of Parts 15, 22, 24 and 27, which stand beside MPE where a gain is solved for.
    fn is_service_limit(&self) -> bool {
        let unit = self.due.meaning.unit;
        self.due.meaning.kind == Kind::Limit
            && self.scope.exhibit.cites(Method::Mpe)
            && self.mention().equation.is_none()
            && (unit == Unit::Watt && self.mention().number.is_whole() && [1.0, 2.0, 4.0, 7.0].contains(&self.stated())
                || unit == Unit::Dbm && [30.0, 33.0, 34.77, 36.0, 38.45].contains(&self.stated()))
    }

    /// Whether it gives again, in any unit, a result from elsewhere that could not be checked.
    fn repeats_unchecked(&self) -> bool {
        let (scope, meaning) = (self.scope, self.due.meaning);
        let is_same = |id: usize| {
            scope.verdict(id).is_some_and(|earlier| {
                earlier.outcome() == Some(Outcome::Unchecked)
                    && scope.mention(id).column != self.mention().column
                    && earlier.meaning.unit.dimension() == meaning.unit.dimension()
                    && compare_with(self.mention().number, meaning.unit, earlier.own().range_in(meaning.unit))
                        == Outcome::Agrees
            })
        };
        meaning.kind > Kind::Limit
            && self.mention().equation.is_none()
            && scope.before(self.case.id, meaning.kind).any(is_same)
    }

    fn takes_another_radio(&self) -> bool {
        let is_foreign = |&input: &usize| {
            self.scope.meaning(input).kind >= Kind::Gain
                && self.mention().key.is_other_radio(&self.scope.mention(input).key)
        };
        self.due.meaning.kind != Kind::Sum
            && self.due.estimate.mentions().iter().any(|input| {
                is_foreign(input)
                    || self.scope.meaning(*input).kind >= Kind::Gain && self.scope.is_another_rows(self.case.id, *input)
            })
    }

    /// Whether a named slip makes up for the weakness of the reading.
    fn is_plain_slip(&self, own: Trust) -> bool {
        let due = self.due;
        let is_named = self.is_diagnosed && due.estimate.assumptions().is_empty();
        match own {
            Trust::Firm => true,
            Trust::Loose => self.is_flawed || is_named,
            Trust::Doubtful => {
                is_named && due.meaning.kind == Kind::Power && due.state.is_tuned && !self.column().is_guessed
            }
            Trust::Soft => {
                let is_dipole_reversed = due.meaning.unit == Unit::Dbi
                    && due.estimate.unit == Unit::Dbd
                    && self.stated() < due.estimate.value - 2.0;
                self.is_diagnosed && (is_dipole_reversed || self.is_low_maximum())
            }
        }
    }

    /// A maximum under the top of the tune-up range is no declaration, if the range is just before it or its twin lines heed it.
    fn is_low_maximum(&self) -> bool {
        let (due, inputs) = (self.due, self.due.estimate.mentions());
        let is_after_inputs = inputs.len() == 2
            && inputs.iter().all(|&input| (1..=2).contains(&self.case.id.wrapping_sub(input)))
            && self.record().table.is_none();
        let is_heeded = |id: usize| {
            self.scope.exhibit.column_of(id).label == self.column().label
                && self.scope.verdict(id).is_some_and(|other| {
                    other.outcome() == Some(Outcome::Agrees)
                        && other.reading().is_some_and(|reading| reading.estimate.mentions() == inputs)
                })
        };
        let is_maximum = is_after_inputs && due.meaning.cues.has(Cue::Max)
            || inputs.len() == 2
                && self.record().table.is_none()
                && self.scope.before(self.case.id, Kind::Power).any(is_heeded);
        is_maximum
            && due.state.is_tuned
            && due.meaning.unit == Unit::Dbm
            && due.meaning.stage() == Stage::Unspecified
            && self.stated() < self.right()
    }

    fn is_outside_every_reading(&self, is_borne_out: bool) -> bool {
        let (due, unit) = (self.due, self.due.meaning.unit);
        let is_rival = |reading: &&Reading| match is_borne_out {
            true => route(reading) == route(due),
            false => reading.meaning == due.meaning && reading.state.is_tuned >= due.state.is_tuned,
        };
        let bounds = |reading: &Reading| match is_borne_out {
            true => reading.estimate.range_in(unit),
            false => reading.estimate.plausible.map(|end| reading.estimate.unit.convert(end, unit)),
        };
        let sound = self.case.readings.iter().map(|(reading, _)| reading).filter(|reading| reading.estimate.is_sound());
        let hull = sound.filter(is_rival).map(bounds).fold(bounds(due), Interval::hull);
        compare_with(self.mention().number, unit, hull) == Outcome::Differs
    }

    /// Whether OCR or a conversion to text may have changed it or its inputs.
    fn is_misprinted(&self) -> bool {
        let (scope, id) = (self.scope, self.case.id);
        let mut lineage = scope.lineage(self.due.estimate.mentions()).into_iter().chain([id]);
        lineage.any(|id| scope.mention(id).printed.first.is_ocr()) || slip::lost_its_point(scope, id, self.due)
    }

    /// Whether its column was guessed, and too few rows bear the guess out.
    fn is_weak_guess(&self) -> bool {
        let (kind, votes) = (self.due.meaning.kind, self.votes.of(self.due));
        self.column().is_guessed
            && (self.times_off() > 3.0 && !self.is_diagnosed && votes == 0
                || (kind <= Kind::Limit || kind == Kind::LargestGain) && votes < 2
                || self.mention().number.is_whole()
                || self.record().mentions.len() == 1)
    }

    /// A flowed row may have slipped under its header, unless another of its figures fits.
    fn is_adrift(&self) -> bool {
        let is_fitting = |&id: &usize| {
            self.scope.verdict(id).is_some_and(|other| {
                other.outcome() == Some(Outcome::Agrees) && other.meaning.kind != Kind::Limit
                    || other.meaning.kind == Kind::Frequency && self.is_diagnosed
            })
        };
        let is_lone_slip = match self.due.meaning.kind {
            Kind::Gain => false,
            Kind::Power => self.is_diagnosed && !self.is_flawed && self.votes.rows == 1,
            _ => self.votes.rows == 1 || self.is_diagnosed,
        };
        let record = self.record();
        record.is_flowed && !self.votes.has_fit() && !(is_lone_slip && record.mentions.iter().any(is_fitting))
    }

    /// Whether a figure of its row was taken for part of the row's name, and no other row fits either.
    fn has_lost_cell(&self) -> bool {
        let is_figure = |word: &str| {
            word.contains('±')
                || word.contains('.')
                    && word.parse::<f64>().is_ok_and(|number| !(2.4..=5.8).contains(&number) && number != 802.11)
        };
        self.record().is_inferred && !self.votes.has_fit() && self.mention().key.name.split(' ').any(is_figure)
    }

    fn fits_stray_input(&self) -> bool {
        self.case.readings.iter().any(|(reading, outcome)| {
            *outcome == Outcome::Agrees
                && reading.estimate.marks.flaw.is_none()
                && reading.estimate.marks.rank == Rank::Stray
                && reading.meaning.kind == self.due.meaning.kind
        })
    }

    /// Whether the layout itself ties it to its inputs.
    fn is_bound(&self) -> bool {
        let (mention, record) = (self.mention(), self.record());
        record.table.is_some() && !record.is_flowed || mention.equation.is_some() || mention.twin.is_some()
    }

    /// Whether a misreading would explain the mismatch better than a slip.
    fn is_shaky(&self, own: Trust) -> bool {
        let is_unexplained = !self.is_flawed && !self.is_diagnosed;
        let is_beside_unknown = || {
            self.record().mentions.iter().any(|&id| id != self.case.id && self.scope.meaning(id).kind == Kind::Unknown)
        };
        self.is_early()
            || self.is_padded(own)
            || is_unexplained && (self.is_far() || self.votes.is_misread || self.may_hold_duty() || is_beside_unknown())
    }

    /// A slip is seldom far off in a way that has no name; a misreading usually is.
    fn is_far(&self) -> bool {
        let is_bound = self.is_bound();
        let is_sure_level = self.due.meaning.unit.is_decibel()
            && !(self.stated() > 0.0 && self.stated() < self.right() - 10.5)
            && (is_bound || self.due.estimate.mention().is_some());
        let (record, inputs) = (self.record(), self.due.estimate.mentions());
        let is_in_own_row = record.table.is_some()
            && !record.is_flowed
            && inputs.iter().filter(|input| record.mentions.contains(input)).count() * 2 > inputs.len();
        let is_known_formula = self.mention().equation.as_ref().is_some_and(|equation| equation.is_known);
        let farthest = match is_bound {
            _ if is_in_own_row || is_known_formula => 30.0,
            true => 4.5,
            false => 3.2,
        };
        !is_sure_level && !(0.0..=farthest).contains(&self.times_off())
    }

    /// Manuals round a safe distance up, often by a margin that they do not state.
    fn is_padded(&self, own: Trust) -> bool {
        let is_told = !self.is_bound() && (self.column().label.split(' ').count() > 5 || own != Trust::Firm);
        matches!(self.due.meaning.kind, Kind::SafeDistance | Kind::LargestGain)
            && (self.mention().number.is_whole() && !self.is_diagnosed || is_told)
    }

    /// What stands in the text before any power is more likely the rule's, unless its inputs follow closely.
    fn is_early(&self) -> bool {
        let (scope, id) = (self.scope, self.case.id);
        let is_close = |&input: &usize| input < id + 6 && scope.exhibit.record_of(input).table.is_none();
        !self.is_bound()
            && self.due.meaning.kind > Kind::Limit
            && !self.is_diagnosed
            && scope.before(id, Kind::Power).next().is_none()
            && !self.due.estimate.mentions().iter().all(is_close)
    }

    fn is_averaged_from_peak(&self) -> bool {
        self.due.meaning.cues.has(Cue::Average)
            && self.due.estimate.mention().is_some_and(|source| self.scope.meaning(source).cues.has(Cue::Peak))
    }

    /// Whether a duty cycle that is spoken of, but was not found, could have lowered it.
    fn may_hold_duty(&self) -> bool {
        (self.scope.exhibit.claims.mentions_duty || self.is_averaged_from_peak())
            && !self.scope.has(Kind::Duty)
            && (self.due.meaning.kind > Kind::Limit
                || self.due.meaning.kind == Kind::Power
                    && self.due.meaning.cues.any(&[Cue::Average, Cue::TimeAveraged])
                    && (self.due.estimate.mention().is_none() || self.is_averaged_from_peak()))
            && self.mention().equation.is_none()
            && self.stated() < self.right()
    }
}
