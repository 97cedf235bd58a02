//! Sets each figure of a column against its readings, and says what it is.

mod blame;
mod compare;
mod declared;
mod excuse;
mod mismatch;
mod votes;

pub(crate) use compare::{compare, compare_with};
pub(in crate::recompute) use votes::Votes;

use crate::extract::Kind;
use crate::quantity::{Interval, Number, Unit};
use crate::recompute::estimate::{Estimate, Rank, Trust};
use crate::recompute::scope::Scope;
use crate::recompute::verdict::{Check, Reading, Verdict};
use crate::report::Outcome;
use votes::route;

/// A near miss counts as rounding only under this many readings; under the rest it is chance.
const LIKELIEST: usize = 6;

/// One figure with its readings.
pub(in crate::recompute) struct Case {
    id: usize,
    readings: Vec<(Reading, Outcome)>,
}

impl Case {
    pub(in crate::recompute) fn new(scope: &Scope, id: usize, readings: Vec<Reading>) -> Self {
        let number = scope.mention(id).number;
        let judged = |reading: Reading| {
            // A density limit of 1 is the table's 1.0, and no rounding of 0.6.
            let is_tabled = reading.meaning.kind == Kind::Limit && reading.meaning.unit == Unit::MilliwattPerCm2;
            let number = Number { step: if is_tabled { number.step.min(0.1) } else { number.step }, ..number };
            let outcome = compare(number, reading.meaning.unit, &reading.estimate);
            (reading, outcome)
        };
        Self { id, readings: readings.into_iter().map(judged).collect() }
    }

    /// Of the readings that pass `filter`, the first with the most votes.
    fn best(&self, votes: &Votes, filter: impl Fn(&Reading, Outcome) -> bool) -> Option<&Reading> {
        let fitting =
            self.readings.iter().filter(|(reading, outcome)| filter(reading, *outcome)).map(|(reading, _)| reading);
        fitting.min_by_key(|reading| (reading.estimate.marks.bypass.is_some(), std::cmp::Reverse(votes.of(reading))))
    }

    pub(in crate::recompute) fn verdict(&self, scope: &Scope, votes: &Votes) -> Verdict {
        let marks = |reading: &Reading| reading.estimate.marks;
        let is_voted = |reading: &Reading| votes.of(reading) >= 2 && votes.bear_out(reading);
        let due = self.best(votes, |reading, _| {
            marks(reading).flaw.is_none()
                && marks(reading).bypass.is_none()
                && (marks(reading).rank == Rank::Main || is_voted(reading))
        });
        let mention = scope.mention(self.id);
        let is_safe = |reading: &Reading| {
            let least = due
                .filter(|due| marks(due).trust < Trust::Soft)
                .map_or(f64::MIN, |due| due.estimate.range_in(due.meaning.unit).low);
            marks(reading).rank != Rank::Stray || mention.number.value >= least || is_voted(reading)
        };
        // One or two digits would match some other quantity by chance.
        let is_meant = |reading: &Reading| {
            let is_due = due.is_none_or(|due| {
                due.meaning.kind == reading.meaning.kind
                    || marks(due).trust >= Trust::Doubtful
                    || !due.meaning.kind.is_result()
            });
            is_due
                || mention.number.significant_digits() >= 3
                || votes.of(reading) >= 2
                || reading.meaning.kind == Kind::Limit
                    && due.is_some_and(|due| votes.of(due) < 2 && !scope.beside(self.id, due.meaning.kind).is_empty())
                || reading.estimate.mention().is_some()
        };
        let passed = due.map_or_else(Vec::new, |due| superseded(scope, due));
        let goes_back = |reading: &Reading| {
            reading.estimate.mentions().iter().any(|input| passed.contains(input))
                && due.is_some_and(|due| {
                    !due.estimate
                        .range
                        .overlaps(Interval::around(reading.estimate.value, reading.estimate.value.abs() * 0.02))
                })
        };
        let explains = |reading: &Reading, outcome: Outcome| {
            // Whole decibels are declared and not rounded, so only an exact match says anything.
            let is_rough = mention.number.is_whole()
                && (reading.estimate.value_in(reading.meaning.unit) - mention.number.value).abs() > 0.06;
            let is_chance = (marks(reading).trust == Trust::Soft && marks(reading).rank == Rank::Aside
                || marks(reading).rank != Rank::Main && is_rough)
                && reading.meaning.unit.is_decibel()
                && mention.number.places() < 2
                && votes.of(reading) < votes.rows.max(2);
            let is_deviant = due.is_some_and(|due| votes.is_deviant(scope, self.id, reading, due));
            let is_redone = matches!(reading.meaning.kind, Kind::Density | Kind::SafeDistance)
                && mention.number.significant_digits() <= 3
                && votes.of(reading) < 2
                && due.is_some_and(|due| due.state.is_tuned == reading.state.is_tuned)
                && goes_back(reading);
            marks(reading).flaw.is_none()
                && outcome == Outcome::Agrees
                && !is_redone
                && is_safe(reading)
                && is_meant(reading)
                && !is_chance
                && !is_deviant
        };
        let leaves = due.map_or(0, |due| due.estimate.leaves().len());

        let is_near = |reading: &Reading, outcome: Outcome| {
            if outcome != Outcome::Rounding {
                return false;
            }
            let is_likely = self
                .readings
                .iter()
                .map(|(other, _)| other)
                .filter(|other| other.estimate.is_sound())
                .take(LIKELIEST)
                .any(|other| other.estimate.route == reading.estimate.route && other.estimate.leaves().len() >= leaves)
                && !goes_back(reading);
            let is_expected = marks(reading).rank == Rank::Main
                && due.is_some_and(|due| due.meaning == reading.meaning && (is_likely || route(due) == route(reading)))
                && (marks(reading).trust < Trust::Soft
                    || mention.number.significant_digits() >= 3 && !reading.meaning.unit.is_decibel());
            let is_usual = votes.of(reading) >= 2 && due.is_none_or(|due| route(due) == route(reading));
            let is_outvoted = due.is_some_and(|due| votes.of(due) > votes.of(reading));
            marks(reading).flaw.is_none()
                && marks(reading).bypass.is_none()
                && !is_outvoted
                && (is_expected || is_usual || mention.equation.is_some())
        };
        // A density that is exactly the limit is a statement of the limit.
        let is_limit = |reading: &Reading| {
            reading.meaning.kind == Kind::Limit
                && due.is_some_and(|due| due.meaning.kind == Kind::Density)
                && votes.rows == 1
                && mention.number.significant_digits() >= 3
        };
        let explanation = self
            .best(votes, |reading, outcome| is_limit(reading) && explains(reading, outcome))
            .or_else(|| self.best(votes, explains));
        let mut verdict = match explanation
            .map(|reading| (reading, Outcome::Agrees))
            .or_else(|| Some((self.best(votes, is_near)?, Outcome::Rounding)))
        {
            Some((reading, outcome)) => self.derived(scope, reading, outcome),
            None => self.unexplained(scope, votes, due),
        };
        verdict.exposes = due.and_then(|due| self.exposed(due));
        verdict
    }

    /// An input of `due` that the figure follows only at its recomputed value.
    fn exposed(&self, due: &Reading) -> Option<usize> {
        let close = || {
            self.readings
                .iter()
                .filter(|(_, outcome)| *outcome <= Outcome::Rounding)
                .map(|(reading, _)| &reading.estimate)
        };
        let is_used =
            |id: usize| close().any(|estimate| estimate.marks.bypass != Some(id) && estimate.mentions().contains(&id));
        let natural =
            self.readings.iter().map(|(reading, _)| reading).find(|reading| reading.estimate.is_sound()).unwrap_or(due);
        let is_copy = |estimate: &Estimate| {
            estimate.is_sound() && estimate.mention().is_some() && estimate.unit == due.meaning.unit
        };
        if close().any(is_copy) {
            return None;
        }
        let is_sure = |id: usize| {
            natural.estimate.leaves().iter().any(|leaf| {
                leaf.mention() == Some(id) && (leaf.marks.trust == Trust::Firm || natural.estimate.mention().is_some())
            })
        };
        close().filter_map(|estimate| estimate.marks.bypass).find(|&id| is_sure(id) && !is_used(id))
    }

    fn derived(&self, scope: &Scope, reading: &Reading, outcome: Outcome) -> Verdict {
        let (number, unit) = (scope.mention(self.id).number, reading.meaning.unit);
        // The lab may have carried the unrounded value of any reading that fits.
        let fitting = self.readings.iter().filter(|(other, own)| {
            *own == outcome
                && other.meaning == reading.meaning
                && other.estimate.marks.rank <= reading.estimate.marks.rank
                && other.estimate.marks.flaw.is_none()
                && other.state.is_tuned == reading.state.is_tuned
        });
        let bounds =
            if outcome == Outcome::Agrees { number.rounds_from() } else { Interval::between(f64::MIN, f64::MAX) };
        let clipped = fitting.map(|(other, _)| other.estimate.range_in(unit).map(|end| bounds.nearest(end)));
        let range = clipped.fold(Interval::point(number.value), Interval::hull);
        let truth = reading.estimate.truth_in(unit);
        let is_upstream_right = reading.estimate.range.contains(reading.estimate.truth);
        let own = self.printed(scope, unit, range).with(|node| {
            node.truth = if is_upstream_right && outcome == Outcome::Agrees { range.nearest(truth) } else { truth }
        });
        let check = Check { outcome, reading: Some(reading.clone()), flaw: None, remark: None };
        Verdict {
            meaning: reading.meaning,
            inputs: vec![own],
            state: self.state(reading.meaning, Some(reading)),
            check: Some(check),
            mismatch: None,
            exposes: None,
        }
    }
}

/// The conducted powers that the report has already carried on to the radiated one which `due` takes.
fn superseded(scope: &Scope, due: &Reading) -> Vec<usize> {
    let taken = due.estimate.mentions();
    let is_power = |id: usize, is_radiated: bool| {
        scope.meaning(id).kind == Kind::Power && scope.meaning(id).basis().is_radiated() == is_radiated
    };
    let mut earlier = scope.lineage(taken.iter().copied().filter(|&id| is_power(id, true)));
    earlier.retain(|&id| is_power(id, false) && !taken.contains(&id));
    earlier
}
