//! The verdict on a figure that no sound reading gives.

use super::blame::Suspect;
use super::excuse::{doubt, missing};
use super::{Case, Votes};
use crate::extract::{Kind, Stage, Standing};
use crate::quantity::{Interval, Unit};
use crate::recompute::estimate::{Flaw, Rank, Trust};
use crate::recompute::scope::Scope;
use crate::recompute::slip;
use crate::recompute::verdict::{Check, Mismatch, Reading, Verdict};
use crate::regulation::Method;
use crate::report::Outcome;

impl Case {
    pub(super) fn unexplained(&self, scope: &Scope, votes: &Votes, due: Option<&Reading>) -> Verdict {
        let (mention, column) = (scope.mention(self.id), scope.exhibit.column_of(self.id));
        let first = column.meanings[0];
        let Some(due) = due.filter(|due| {
            first.kind != Kind::Unknown
                && (first.kind.is_result() && due.meaning.kind != Kind::Limit || due.meaning.kind == first.kind)
                || votes.bear_out(due)
        }) else {
            // Where no method with a power threshold is cited, a limit in dBm is a service rule's.
            let is_foreign =
                first.kind == Kind::Limit && first.unit == Unit::Dbm && scope.exhibit.claims.cited == [Method::Mpe];
            let is_needed = first.kind.is_result() && mention.standing == Standing::Stated && !is_foreign
                || column.is_guessed
                    && first.kind == Kind::Power
                    && first.stage() != Stage::Nominal
                    && scope.own(self.id, Kind::Power).iter().any(|power| power.id < self.id);
            let check = is_needed.then(|| Check {
                outcome: Outcome::Unchecked,
                reading: None,
                flaw: None,
                remark: Some(missing(scope, self.id, first)),
            });
            return Verdict { check, ..self.declared(scope) };
        };
        let (number, unit) = (mention.number, due.meaning.unit);
        let flawed = self.best(votes, |reading, outcome| {
            reading.estimate.marks.flaw.is_some()
                && outcome == Outcome::Agrees
                && reading.estimate.marks.rank == Rank::Main
        });
        let flaw = flawed.and_then(|reading| reading.estimate.marks.flaw);
        if let (Some(Flaw::DecibelsAsLinear), Standing::Operand, Some(flawed)) = (flaw, mention.standing, flawed) {
            return self.misread_operand(scope, flawed);
        }
        let sound = || {
            self.readings
                .iter()
                .map(|(reading, _)| reading)
                .filter(|reading| reading.estimate.is_sound() && reading.meaning == due.meaning)
        };
        let slip = slip::diagnose(scope, self.id, std::iter::once(due).chain(sound().take(6)), !votes.is_misread);
        let trust =
            Suspect { case: self, scope, votes, due, is_flawed: flaw.is_some(), is_diagnosed: slip.is_some() }.trust();
        let is_lower = sound().all(|reading| number.value < reading.estimate.range_in(unit).low);
        let is_two_ways = due.meaning.kind == Kind::Power
            && unit.is_decibel()
            && due.estimate.mention().is_some_and(|id| {
                !due.estimate.unit.is_decibel() && scope.verdict(id).is_some_and(|source| source.check.is_none())
            });
        let is_copy = due.estimate.mention().is_some_and(|id| {
            due.estimate.unit == unit
                && !due.meaning.kind.is_result()
                && scope.verdict(id).is_some_and(|source| source.check.is_none())
        });
        let mut verdict = self.declared(scope);
        let carried = due.estimate.range_in(unit);
        let bypass = self
            .printed(scope, unit, carried.hull(Interval::around(due.estimate.value_in(unit), number.step / 2.0)))
            .with(|node| {
                (node.value, node.truth, node.marks.bypass) =
                    (due.estimate.value_in(unit), due.estimate.truth_in(unit), Some(self.id));
            });
        if trust == Trust::Soft || trust == Trust::Firm && (is_two_ways || is_copy) {
            let is_first_in_row = unit.is_decibel()
                && scope.exhibit.record_of(self.id).table.is_some()
                && scope.own(self.id, Kind::Power).is_empty();
            let is_declaration = is_first_in_row
                || matches!(due.meaning.stage(), Stage::Measured | Stage::Nominal)
                || due.meaning.stage() == Stage::TuneUp && !due.state.is_tuned;
            verdict.inputs.extend(
                ((!is_copy && !is_declaration && !is_two_ways && mention.standing == Standing::Stated
                    || mention.standing == Standing::Operand)
                    && (due.meaning.kind == Kind::Power || due.meaning.unit == Unit::Numeric))
                    .then_some(bypass),
            );
            verdict.mismatch = Some(Mismatch { reading: due.clone(), is_lower, is_certain: trust == Trust::Firm });
            return verdict;
        }
        let outcome = if trust == Trust::Firm { Outcome::Differs } else { Outcome::Unchecked };
        let own = self.printed(scope, unit, number.rounds_from());
        verdict.inputs =
            vec![if outcome == Outcome::Differs { own.with(|node| node.truth = bypass.truth) } else { own }, bypass];
        (verdict.meaning, verdict.state) =
            (due.meaning, self.state(due.meaning, Some(due).filter(|_| outcome == Outcome::Differs)));
        let remark = if outcome == Outcome::Differs { slip } else { Some(doubt(scope, self.id, due)) };
        verdict.check = Some(Check { outcome, reading: Some(due.clone()), flaw, remark });
        verdict
    }
}
