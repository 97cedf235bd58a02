//! Tolerance, duty cycle, loss and corrections: the steps before the antenna.

use super::{ELSEWHERE, Search, UNCALLED, Way};
use crate::extract::{Cue, Kind, Stage};
use crate::quantity::{Interval, Unit};
use crate::recompute::estimate::{Estimate, Rank, Trust};
use crate::recompute::verdict::PowerState;

impl Search<'_> {
    pub(super) fn is_between(&self, way: &Way, input: &Estimate) -> bool {
        input.mention().is_some_and(|id| (way.from.id..self.at).contains(&id))
    }

    pub(super) fn tune(&self, mut way: Way) -> Vec<Way> {
        let (scope, from) = (self.scope, way.from.id);
        let stage = scope.meaning(from).stage();
        let is_worked_out =
            scope.verdict(from).is_some_and(|verdict| verdict.state.root != Some(from) && verdict.check.is_some());
        if matches!(self.want.stage, Stage::Measured | Stage::Nominal) {
            return if way.state.is_tuned { Vec::new() } else { vec![way] };
        }
        if way.state.is_tuned && is_worked_out {
            return vec![way];
        }
        let attached = scope.attached(from, Kind::Tolerance);
        let mut found = scope.own(from, Kind::Tolerance);
        let is_beside = !found.is_empty();
        if !is_beside {
            found = scope.find(&[self.at], Kind::Tolerance);
        }
        let mut ways = Vec::new();
        for tolerance in scope.estimates(&found) {
            // The tolerance of a row belongs to the power just before it.
            let is_next = tolerance.mention().is_some_and(|id| {
                is_beside && scope.beside(id, Kind::Power).into_iter().find(|&power| power < id) == Some(from)
            });
            let is_restated = is_next
                && self.is_between(&way, &tolerance)
                && self.want.stage == Stage::TuneUp
                && !self.want.is_for_result;
            let is_meant = !attached.is_empty() || stage == Stage::Nominal || is_restated && stage == Stage::TuneUp;
            way.state.is_tuned &= !is_meant;
            let has_nominal = scope
                .find(&[self.at], Kind::Power)
                .iter()
                .any(|power| scope.meaning(power.id).stage() == Stage::Nominal);
            let is_due =
                !way.state.is_tuned && (is_meant || !has_nominal && (is_next || self.want.stage == Stage::TuneUp));
            let is_told = self.is_between(&way, &tolerance) && scope.before(self.at, Kind::Power).next() == Some(from);
            let raised = way.plus(&tolerance, Unit::Db, |state| state.is_tuned = true);
            ways.push(match (is_meant, is_due) {
                (true, _) => raised,
                (_, true) => raised.marked(|power| {
                    power.trusted(if is_next || is_told || scope.meaning(from).kind == Kind::FieldStrength {
                        Trust::Doubtful
                    } else {
                        Trust::Soft
                    })
                }),
                _ => raised.costing(UNCALLED).marked(|power| power.ranked(Rank::Aside)),
            });
        }
        let is_passed_over = ways.first().is_some_and(|raised| raised.power.marks.rank == Rank::Main)
            && (self.want.stage == Stage::TuneUp || stage == Stage::Nominal);
        if self.want.stage == Stage::TuneUp && !way.state.is_tuned && !is_passed_over {
            way = way.marked(|power| power.trusted(Trust::Soft)).costing(UNCALLED + ELSEWHERE);
        }
        ways.insert(0, way.costing(if is_passed_over { UNCALLED } else { 0 }));
        ways
    }

    pub(super) fn average(&self, way: Way) -> Vec<Way> {
        let duties =
            if way.state.is_averaged { Vec::new() } else { self.scope.inputs(&[self.at, way.from.id], Kind::Duty) };
        let mut ways = Vec::new();
        let mut is_due = false;
        for duty in duties.iter().filter(|duty| duty.value_in(Unit::One) != 1.0).take(4) {
            let is_in_row = self.is_between(&way, duty) && self.scope.exhibit.record_of(self.at).table.is_some();
            let is_called =
                self.want.is_averaged || is_in_row || self.want.is_for_result && self.is_between(&way, duty);
            let cost = if is_called { 0 } else { UNCALLED };
            is_due |= is_called;
            let done = |state: &mut PowerState| state.is_averaged = true;
            if duty.unit == Unit::Db {
                ways.push(way.step("{} - |{}|", (duty, Unit::Db), |x| x[0] - x[1].abs(), done).costing(cost));
                // A measured average is raised to the power within the burst.
                ways.push(
                    way.step("{} + |{}|", (duty, Unit::Db), |x| x[0] + x[1].abs(), done)
                        .costing(cost + 1)
                        .marked(|power| power.ranked(Rank::Aside)),
                );
            } else {
                let inputs = [(&way.power, Unit::Milliwatt), (duty, Unit::Percent)];
                let with = |power| Way { power, state: PowerState { is_averaged: true, ..way.state }, ..way };
                ways.push(
                    with(Estimate::formula("{} × {}", Unit::Milliwatt, &inputs, |x| x[0] * x[1] / 100.0)).costing(cost),
                );
                let raised = Estimate::formula("{} / {}", Unit::Milliwatt, &inputs, |x| x[0] / x[1] * 100.0);
                ways.extend(is_in_row.then(|| with(raised.ranked(Rank::Aside)).costing(cost + 1)));
            }
        }
        if let Some(slots) =
            self.scope.mention(self.at).key.time_slots().filter(|_| duties.is_empty() && !way.state.is_averaged)
        {
            // Labs take an eighth as 9 dB.
            let share =
                Estimate::about(slots / 8.0, Interval::between(slots / 8.0 * 0.998, slots / 8.0 * 1.008), Unit::One);
            let inputs = [(&way.power, Unit::Milliwatt), (&share, Unit::One)];
            let power = Estimate::formula("{} × {} of the time slots", Unit::Milliwatt, &inputs, |x| x[0] * x[1]);
            let meaning = self.scope.meaning(self.at);
            is_due = self.want.is_averaged
                || meaning.kind == Kind::Power
                    && meaning.cues.has(Cue::Average)
                    && !self.scope.meaning(way.from.id).cues.has(Cue::Average);
            let power = if is_due { power } else { power.ranked(Rank::Aside) };
            ways.push(Way { power, state: PowerState { is_averaged: true, ..way.state }, ..way }.costing(if is_due {
                0
            } else {
                UNCALLED
            }));
        }
        let is_unexplained = self.want.is_averaged
            && !way.state.is_averaged
            && duties.is_empty()
            && self.scope.exhibit.claims.mentions_duty;
        ways.push(
            way.costing(if is_due { UNCALLED } else { 0 })
                .marked(|power| power.trusted(if is_unexplained { Trust::Doubtful } else { Trust::Firm })),
        );
        ways
    }

    /// Cable loss, corrections in dB, and several equal chains.
    pub(super) fn adjust(&self, way: Way) -> Vec<Way> {
        let anchors = [self.at, way.from.id];
        let mut ways = Vec::new();
        let mut is_due = false;
        for loss in self
            .scope
            .inputs(&anchors, Kind::Loss)
            .iter()
            .filter(|loss| !way.state.has_loss && (loss.value != 0.0 || self.want.basis.is_radiated()))
            .take(3)
        {
            let is_called =
                !way.state.basis.is_radiated() && (self.want.basis.is_radiated() || self.is_between(&way, loss));
            is_due |= is_called;
            ways.push(
                way.step("{} - {}", (loss, Unit::Db), |x| x[0] - x[1].abs(), |state| state.has_loss = true)
                    .costing(if is_called { 0 } else { UNCALLED }),
            );
            // A reading at the end of a test cable is corrected upward.
            if !self.want.basis.is_radiated() && !self.want.is_for_result {
                ways.push(way.plus(loss, Unit::Db, |_| ()).costing(UNCALLED).marked(|power| power.ranked(Rank::Aside)));
            }
        }
        for offset in self.scope.inputs(&anchors, Kind::Offset).iter().take(2) {
            ways.push(way.plus(offset, Unit::Db, |_| ()).costing(UNCALLED));
            ways.push(way.minus(offset, Unit::Db, |_| ()).costing(UNCALLED));
        }
        for chains in self.scope.inputs(&anchors, Kind::Chains).iter().take(2) {
            ways.push(
                way.step(
                    "{} + 10 log({})",
                    (chains, Unit::One),
                    |x| x[0] + 10.0 * x[1].log10(),
                    |state| state.root = None,
                )
                .costing(if self.want.is_total { 0 } else { UNCALLED }),
            );
        }
        let is_part =
            self.want.is_total && way.state.root.is_some() && !self.scope.meaning(way.from.id).cues.has(Cue::Total);
        ways.push(
            way.costing(if is_due { UNCALLED } else { 0 } + u32::from(is_part))
                .marked(|power| power.trusted(if is_part { Trust::Soft } else { Trust::Firm })),
        );
        ways
    }
}
