//! Powers: from a printed one, through tolerance, duty cycle, loss and gain, to the one that is wanted.
//!
//! Labels say which steps are due, but labs differ, so each step that is not due is tried too, at a
//! cost. The cheapest way says what a figure should be; any of them can confirm it.

use super::gain::dipole;
use super::setting;
use crate::extract::{Basis, Cue, Kind, Meaning, Stage, Standing};
use crate::quantity::{Interval, Length, Unit};
use crate::recompute::estimate::{Estimate, Flaw, Rank, Trust};
use crate::recompute::scope::{Found, Scope};
use crate::recompute::verdict::{PowerState, Reading, Supply};
use crate::regulation::{Method, conversion};

const MOST_SUPPLIES: usize = 40;
/// The cost of a step that the labels do not call for, and of leaving out one that they do.
const UNCALLED: u32 = 12;
const ELSEWHERE: u32 = 30;

#[derive(Debug, Clone, Copy)]
pub(in crate::recompute) struct Want {
    pub basis: Basis,
    pub stage: Stage,
    pub is_averaged: bool,
    pub is_total: bool,
    /// The greater power is of conducted and EIRP, and not of conducted and ERP.
    pub is_canadian: bool,
    pub is_for_result: bool,
}

impl Want {
    /// The power that goes into a result or is held against a limit.
    pub(in crate::recompute) fn for_result(basis: Basis, is_canadian: bool) -> Self {
        Self { basis, stage: Stage::Unspecified, is_averaged: false, is_total: false, is_canadian, is_for_result: true }
    }
}

/// A power on its way, with the mention that it started from.
#[derive(Clone)]
struct Way {
    power: Estimate,
    state: PowerState,
    cost: u32,
    from: Found,
}

impl Way {
    fn costing(mut self, cost: u32) -> Self {
        self.cost += cost;
        self
    }

    fn marked(mut self, change: impl FnOnce(Estimate) -> Estimate) -> Self {
        self.power = change(self.power);
        self
    }

    fn step(&self, shown: &'static str, term: (&Estimate, Unit), apply: fn(&[f64]) -> f64, change: impl FnOnce(&mut PowerState)) -> Self {
        let mut next = Self { power: Estimate::formula(shown, Unit::Dbm, &[(&self.power, Unit::Dbm), term], apply), ..*self };
        change(&mut next.state);
        next
    }

    fn plus(&self, term: &Estimate, unit: Unit, change: impl FnOnce(&mut PowerState)) -> Self {
        self.step("{} + {}", (term, unit), |x| x[0] + x[1], change)
    }

    fn minus(&self, term: &Estimate, unit: Unit, change: impl FnOnce(&mut PowerState)) -> Self {
        self.step("{} - {}", (term, unit), |x| x[0] - x[1], change)
    }
}

struct Search<'a> {
    scope: &'a Scope<'a>,
    at: usize,
    want: Want,
    is_source: bool,
}

/// The ways to a power for the figure `at`, the likeliest first, each with the mention it starts from.
pub(in crate::recompute) fn supplies(scope: &Scope, at: usize, want: Want) -> Vec<(Supply, Found)> {
    search(&Search { scope, at, want, is_source: false })
}

/// The same for a row that has no result, and of which `at` is itself a power.
pub(in crate::recompute) fn supplies_of_row(scope: &Scope, at: usize, want: Want) -> Vec<(Supply, Found)> {
    search(&Search { scope, at, want, is_source: true })
}

fn search(search: &Search) -> Vec<(Supply, Found)> {
    let want = search.want;
    let steps: [fn(&Search, Way) -> Vec<Way>; 3] = [|search, way| search.tune(way), |search, way| search.average(way), |search, way| search.adjust(way)];
    let mut ways = search.sources();
    for step in steps {
        ways = ways.into_iter().flat_map(|way| step(search, way)).collect();
        ways.sort_by_key(|way| way.cost);
        ways.truncate(MOST_SUPPLIES);
    }
    let has_tuned = ways.iter().any(|way| way.state.is_tuned && way.power.is_sound() && way.power.marks.trust <= Trust::Loose);
    if has_tuned && (want.stage == Stage::TuneUp || want.is_for_result) {
        let short = |way: Way| if want.is_for_result { way.costing(UNCALLED + ELSEWHERE) } else { way.marked(|power| power.flawed(Flaw::TuneUpIgnored)) };
        ways = ways.into_iter().map(|way| if way.state.is_tuned { way } else { short(way) }).collect();
    }
    let mut ways = if want.basis == Basis::Greater { search.greater(&ways) } else { search.all_as(&ways, want.basis) };
    ways.sort_by_key(|way| (way.power.marks.rank, way.cost));
    ways.into_iter().take(MOST_SUPPLIES).map(|way| (Supply { power: way.power, state: way.state }, way.from)).collect()
}

impl Search<'_> {
    fn sources(&self) -> Vec<Way> {
        let (scope, at) = (self.scope, self.at);
        let is_declaration = |found: &Found| matches!(scope.meaning(found.id).stage(), Stage::TuneUp | Stage::Nominal);
        let mut found = scope.own(at, Kind::Power);
        if self.is_source {
            found.insert(0, Found { id: at, trust: Trust::Firm, rank: Rank::Main, is_own: true, affinity: 0.0 });
        }
        let mut fields = scope.own(at, Kind::FieldStrength);
        let is_bound = found.first().is_some_and(|first| scope.mention(at).attached.contains(&first.id) || scope.mention(at).twin == Some(first.id));
        if found.is_empty() && fields.is_empty() {
            (found, fields) = (scope.donors(at, Kind::Power), scope.donors(at, Kind::FieldStrength));
        } else if !is_bound && (self.want.stage == Stage::TuneUp || self.is_source) && !found.iter().any(is_declaration) {
            found.extend(scope.donors(at, Kind::Power).into_iter().filter(is_declaration));
        }
        let mut ways = Vec::new();
        for (from, place) in found.iter().zip(0..) {
            let state = scope.verdict(from.id).map(|verdict| verdict.state).unwrap_or_default();
            let cost = place + if from.is_own { 0 } else { ELSEWHERE };
            ways.extend(scope.estimates(&[*from]).into_iter().map(|power| Way { power, state, cost, from: *from }));
        }
        ways.extend(self.total(&ways));
        for from in fields.into_iter().filter(|_| !is_bound) {
            let is_last = found.iter().all(|power| power.id < from.id);
            let cost = if from.is_own { 0 } else { ELSEWHERE } + if is_last { 0 } else { UNCALLED };
            let is_tuned = scope.verdict(from.id).is_some_and(|verdict| verdict.state.is_tuned);
            let state = PowerState { basis: Basis::Eirp, is_tuned, ..PowerState::default() };
            let powers = scope.estimates(&[from]).into_iter().flat_map(|field| self.radiated_by(&field, from.id));
            ways.extend(powers.map(|power| Way { power, state, cost, from }));
        }
        ways
    }

    /// The sum of the antenna chains that stand side by side.
    fn total(&self, ways: &[Way]) -> Option<Way> {
        let class = |way: &Way| crate::recompute::scope::class(self.scope.meaning(way.from.id));
        let first = ways.first()?;
        let chains: Vec<&Way> = ways.iter().filter(|way| class(way) == class(first) && way.power.marks.bypass.is_none() && way.power.marks.rank == Rank::Main).collect();
        let inputs: Vec<(&Estimate, Unit)> = chains.iter().map(|way| (&way.power, Unit::Milliwatt)).collect();
        (2..=4).contains(&chains.len()).then(|| {
            let is_due = self.want.is_total && first.from.is_own;
            let power = Estimate::formula(vec!["{}"; chains.len()].join(" + "), Unit::Milliwatt, &inputs, |x| x.iter().sum());
            let power = if is_due { power.with(|node| node.marks.trust = Trust::Firm) } else { power.ranked(Rank::Aside) };
            Way { power, state: PowerState { root: None, ..first.state }, cost: 0, from: first.from }
        })
    }

    fn radiated_by(&self, field: &Estimate, from: usize) -> Vec<Estimate> {
        let mut distances = self.scope.inputs(&[from, self.at], Kind::MeasuringDistance);
        if distances.is_empty() {
            distances.push(Estimate::assumed("a measuring distance", 3.0, Interval::point(3.0), Interval::point(3.0), Unit::Metre));
        }
        let constants = conversion::FIELD_CONSTANTS_DB;
        let constant = Estimate::about(self.scope.exhibit.claims.field_constant_db.unwrap_or(constants[0]), constants.into_iter().map(Interval::point).fold(Interval::point(constants[0]), Interval::hull), Unit::Db);
        let eirp = |distance| {
            let inputs = [(field, Unit::DbMicrovoltPerM), (distance, Unit::Metre), (&constant, Unit::Db)];
            Estimate::formula("{} + 20 log({}) - {}", Unit::Dbm, &inputs, |x| conversion::eirp_from_field(x[0], Length::from_metres(x[1]), x[2]).dbm())
        };
        distances.iter().map(eirp).collect()
    }

    fn is_between(&self, way: &Way, input: &Estimate) -> bool {
        input.mention().is_some_and(|id| (way.from.id..self.at).contains(&id))
    }

    fn tune(&self, mut way: Way) -> Vec<Way> {
        let (scope, from) = (self.scope, way.from.id);
        let stage = scope.meaning(from).stage();
        let is_worked_out = scope.verdict(from).is_some_and(|verdict| verdict.state.root != Some(from) && verdict.check.is_some());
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
            let is_next = tolerance.mention().is_some_and(|id| is_beside && scope.beside(id, Kind::Power).into_iter().find(|&power| power < id) == Some(from));
            let is_restated = is_next && self.is_between(&way, &tolerance) && self.want.stage == Stage::TuneUp && !self.want.is_for_result;
            let is_meant = !attached.is_empty() || stage == Stage::Nominal || is_restated && stage == Stage::TuneUp;
            way.state.is_tuned &= !is_meant;
            let has_nominal = scope.find(&[self.at], Kind::Power).iter().any(|power| scope.meaning(power.id).stage() == Stage::Nominal);
            let is_due = !way.state.is_tuned && (is_meant || !has_nominal && (is_next || self.want.stage == Stage::TuneUp));
            let is_told = self.is_between(&way, &tolerance) && scope.before(self.at, Kind::Power).next() == Some(from);
            let raised = way.plus(&tolerance, Unit::Db, |state| state.is_tuned = true);
            ways.push(match (is_meant, is_due) {
                (true, _) => raised,
                (_, true) => raised.marked(|power| power.trusted(if is_next || is_told || scope.meaning(from).kind == Kind::FieldStrength { Trust::Doubtful } else { Trust::Soft })),
                _ => raised.costing(UNCALLED).marked(|power| power.ranked(Rank::Aside)),
            });
        }
        let is_passed_over = ways.first().is_some_and(|raised| raised.power.marks.rank == Rank::Main) && (self.want.stage == Stage::TuneUp || stage == Stage::Nominal);
        if self.want.stage == Stage::TuneUp && !way.state.is_tuned && !is_passed_over {
            way = way.marked(|power| power.trusted(Trust::Soft)).costing(UNCALLED + ELSEWHERE);
        }
        ways.insert(0, way.costing(if is_passed_over { UNCALLED } else { 0 }));
        ways
    }

    fn average(&self, way: Way) -> Vec<Way> {
        let duties = if way.state.is_averaged { Vec::new() } else { self.scope.inputs(&[self.at, way.from.id], Kind::Duty) };
        let mut ways = Vec::new();
        let mut is_due = false;
        for duty in duties.iter().filter(|duty| duty.value_in(Unit::One) != 1.0).take(4) {
            let is_in_row = self.is_between(&way, duty) && self.scope.exhibit.record_of(self.at).table.is_some();
            let is_called = self.want.is_averaged || is_in_row || self.want.is_for_result && self.is_between(&way, duty);
            let cost = if is_called { 0 } else { UNCALLED };
            is_due |= is_called;
            let done = |state: &mut PowerState| state.is_averaged = true;
            if duty.unit == Unit::Db {
                ways.push(way.step("{} - |{}|", (duty, Unit::Db), |x| x[0] - x[1].abs(), done).costing(cost));
                // A measured average is raised to the power within the burst.
                ways.push(way.step("{} + |{}|", (duty, Unit::Db), |x| x[0] + x[1].abs(), done).costing(cost + 1).marked(|power| power.ranked(Rank::Aside)));
            } else {
                let power = Estimate::formula("{} × {}", Unit::Milliwatt, &[(&way.power, Unit::Milliwatt), (duty, Unit::Percent)], |x| x[0] * x[1] / 100.0);
                ways.push(Way { power, state: PowerState { is_averaged: true, ..way.state }, ..way }.costing(cost));
            }
        }
        let is_unexplained = self.want.is_averaged && !way.state.is_averaged && duties.is_empty() && self.scope.exhibit.claims.mentions_duty;
        ways.push(way.costing(if is_due { UNCALLED } else { 0 }).marked(|power| power.trusted(if is_unexplained { Trust::Doubtful } else { Trust::Firm })));
        ways
    }

    /// Cable loss, corrections in dB, and several equal chains.
    fn adjust(&self, way: Way) -> Vec<Way> {
        let anchors = [self.at, way.from.id];
        let mut ways = Vec::new();
        let mut is_due = false;
        for loss in self.scope.inputs(&anchors, Kind::Loss).iter().filter(|loss| !way.state.has_loss && loss.value != 0.0).take(3) {
            let is_called = !way.state.basis.is_radiated() && (self.want.basis.is_radiated() || self.is_between(&way, loss));
            is_due |= is_called;
            ways.push(way.step("{} - {}", (loss, Unit::Db), |x| x[0] - x[1].abs(), |state| state.has_loss = true).costing(if is_called { 0 } else { UNCALLED }));
            ways.push(way.plus(loss, Unit::Db, |_| ()).costing(UNCALLED).marked(|power| power.ranked(Rank::Aside)));
        }
        for offset in self.scope.inputs(&anchors, Kind::Offset).iter().take(2) {
            ways.push(way.plus(offset, Unit::Db, |_| ()).costing(UNCALLED));
            ways.push(way.minus(offset, Unit::Db, |_| ()).costing(UNCALLED));
        }
        for chains in self.scope.inputs(&anchors, Kind::Chains).iter().take(2) {
            ways.push(way.step("{} + 10 log({})", (chains, Unit::One), |x| x[0] + 10.0 * x[1].log10(), |state| state.root = None).costing(if self.want.is_total { 0 } else { UNCALLED }));
        }
        let is_part = self.want.is_total && way.state.root.is_some() && !self.scope.meaning(way.from.id).cues.has(Cue::Total);
        ways.push(way.costing(if is_due { UNCALLED } else { 0 } + u32::from(is_part)).marked(|power| power.trusted(if is_part { Trust::Soft } else { Trust::Firm })));
        ways
    }

    fn all_as(&self, ways: &[Way], basis: Basis) -> Vec<Way> {
        ways.iter().flat_map(|way| self.as_basis(way, basis)).collect()
    }

    fn as_basis(&self, way: &Way, basis: Basis) -> Vec<Way> {
        let gains = || setting::gains(self.scope, &[self.at, way.from.id]);
        let aside = |way: Way| way.costing(UNCALLED).marked(|power| power.ranked(Rank::Aside));
        match (way.state.basis, basis) {
            (own, wanted) if own == wanted => vec![way.clone()],
            (Basis::Unspecified | Basis::Greater, Basis::Conducted) => vec![way.clone()],
            (own, Basis::Unspecified) => {
                let others = [Basis::Eirp, Basis::Erp, Basis::Conducted].into_iter().filter(|&other| other != own && (other != Basis::Conducted || own.is_radiated()));
                let others = others.flat_map(|other| self.as_basis(way, other)).filter(|other| other.power.route != way.power.route && other.power.assumptions().len() == way.power.assumptions().len());
                std::iter::once(way.clone().costing(u32::from(self.want.is_for_result && own.is_radiated()) * 4)).chain(others.map(aside)).collect()
            }
            (Basis::Erp, Basis::Eirp) => vec![way.plus(&dipole(), Unit::Db, |state| state.basis = Basis::Eirp).costing(2)],
            (_, Basis::Erp) => {
                let lowered = |eirp: Way| eirp.minus(&dipole(), Unit::Db, |state| state.basis = Basis::Erp).costing(2);
                self.as_basis(way, Basis::Eirp).into_iter().map(lowered).collect()
            }
            (_, Basis::Eirp) => {
                let gains = gains();
                let mut ways: Vec<Way> = gains.iter().map(|gain| way.plus(gain, Unit::Dbi, |state| state.basis = Basis::Eirp).costing(3)).collect();
                let bare = Way { state: PowerState { basis: Basis::Eirp, ..way.state }, ..way.clone() };
                if gains[0].value_in(Unit::Dbi) < 0.0 {
                    // Taking a negative gain for zero errs on the safe side.
                    ways.push(aside(bare));
                } else if way.state.basis == Basis::Unspecified && self.scope.own(self.at, Kind::Gain).is_empty() {
                    ways.push(bare.costing(UNCALLED).marked(|power| power.ranked(Rank::Stray)));
                }
                ways
            }
            _ => {
                let conducted = |eirp: &Way, gain: &Estimate| eirp.minus(gain, Unit::Dbi, |state| state.basis = Basis::Conducted).costing(8);
                let mut ways: Vec<Way> = self.as_basis(way, Basis::Eirp).iter().flat_map(|eirp| gains().iter().map(|gain| conducted(eirp, gain)).collect::<Vec<_>>()).collect();
                // Labs with only a radiated measurement often use it as it is.
                ways.push(aside(way.clone()));
                ways
            }
        }
    }

    fn greater(&self, ways: &[Way]) -> Vec<Way> {
        let (done, rest): (Vec<Way>, Vec<Way>) = ways.iter().cloned().partition(|way| way.state.basis == Basis::Greater);
        let best = |basis: Basis| {
            let mut ways = self.all_as(&rest, basis);
            ways.retain(|way| way.state.basis == basis || basis == Basis::Conducted && !way.state.basis.is_radiated());
            ways.sort_by_key(|way| (way.power.marks.rank, way.cost));
            ways.truncate(4);
            ways
        };
        let (due, other) = if self.want.is_canadian { (Basis::Eirp, Basis::Erp) } else { (Basis::Erp, Basis::Eirp) };
        // EIRP in place of ERP errs on the safe side; the reverse is right only in the FCC's part.
        let cited = &self.scope.exhibit.claims.cited;
        let is_other_allowed = !self.want.is_canadian || !self.want.is_for_result && cited.contains(&Method::SarExemption);
        let mut found = done;
        for conducted in best(Basis::Conducted) {
            for (radiated, is_due) in best(due).into_iter().map(|way| (way, true)).chain(best(other).into_iter().filter(|_| is_other_allowed).map(|way| (way, false))) {
                let inputs = [(&conducted.power, Unit::Milliwatt), (&radiated.power, Unit::Milliwatt)];
                let leader = if conducted.power.value_in(Unit::Milliwatt) >= radiated.power.value_in(Unit::Milliwatt) { &conducted } else { &radiated };
                let way = |power| Way { power, state: PowerState { basis: Basis::Greater, ..leader.state }, cost: 1 + conducted.cost.max(radiated.cost), from: leader.from };
                let greater = Estimate::formula("greater of {} and {}", Unit::Milliwatt, &inputs, |x| x[0].max(x[1]));
                found.push(way(if is_due { greater } else { greater.ranked(Rank::Aside) }));
                if is_due && radiated.power.assumptions().is_empty() && conducted.power.assumptions().is_empty() {
                    // With no conducted measurement, the radiated one is all that a lab has.
                    let lesser = Estimate::formula("lesser of {} and {}", Unit::Milliwatt, &inputs, |x| x[0].min(x[1]));
                    let is_measured = rest.iter().any(|way| !way.state.basis.is_radiated());
                    found.push(way(if is_measured { lesser.flawed(Flaw::LesserPower) } else { lesser.ranked(Rank::Aside) }));
                }
            }
        }
        found
    }
}

/// The readings of a stated power.
pub(super) fn stated(scope: &Scope, at: usize, meaning: Meaning) -> Vec<Reading> {
    let (mention, record) = (scope.mention(at), scope.exhibit.record_of(at));
    let is_canadian = meaning.cues.any(&[Cue::Canada, Cue::Eirp]) || !meaning.cues.has(Cue::Erp) && record.method.is_some_and(|method| method.is_canadian());
    // `3 ± 1 dBm, so the maximum is 4 dBm`
    let follows_tolerance = !scope.beside(at, Kind::Tolerance).is_empty() || scope.beside(at, Kind::Power).first().is_some_and(|&power| scope.meaning(power).stage() == Stage::Nominal);
    let [power, tolerance] = [Kind::Power, Kind::Tolerance].map(|kind| scope.before(at, kind).next());
    let follows_measured = power.is_some_and(|power| scope.meaning(power).stage() == Stage::Measured) && power < tolerance && meaning.stage() == Stage::Unspecified && !meaning.basis().is_radiated();
    let is_top = record.table.is_none() && meaning.cues.has(Cue::Max) && (follows_measured || follows_tolerance && meaning.cues.without(&[Cue::Max, Cue::Power]).is_empty());
    let (basis, stage) = (meaning.basis(), if is_top { Stage::TuneUp } else { meaning.stage() });
    let want = Want { basis, stage, is_averaged: meaning.cues.has(Cue::TimeAveraged), is_total: meaning.cues.has(Cue::Total), is_canadian, is_for_result: false };
    let is_raw = matches!(stage, Stage::Measured | Stage::Nominal) && meaning.unit.is_decibel() || mention.span.is_some();
    let is_listed = record.table.is_some() || scope.exhibit.column_of(at).label.split(' ').count() <= 8;
    let twin = mention.twin.and_then(|twin| scope.verdict(twin)).filter(|twin| twin.meaning.kind == Kind::Power);
    let conversions = twin.into_iter().flat_map(|twin| twin.inputs.iter().map(|input| Reading { meaning, estimate: input.clone(), state: twin.state, setup: None }));
    if twin.is_some() {
        return conversions.collect();
    }
    let read = |(supply, from): (Supply, Found)| {
        let source = scope.meaning(from.id);
        let is_plain = supply.power.mention().is_some();
        let is_copy = is_plain && source.unit.is_decibel() == meaning.unit.is_decibel() && (source.unit == meaning.unit || !from.is_own);
        let is_same = source.cues == meaning.cues || supply.state.is_tuned && stage == Stage::TuneUp || source.basis() == basis && basis != Basis::Unspecified && source.stage() == stage;
        let is_derived = source.kind == Kind::FieldStrength && (from.is_own || basis.is_radiated() && source.unit.is_decibel()) || (basis.is_radiated() || basis == Basis::Greater) && !is_plain && stage != Stage::Measured || want.is_averaged && !is_plain;
        // In a list, a power in mW is the one in dBm just above it, unless its label says otherwise.
        let is_renamed = [Cue::Average, Cue::TimeAveraged, Cue::Total, Cue::Eirp, Cue::Erp, Cue::TuneUp].iter().any(|&cue| meaning.cues.has(cue) && !source.cues.has(cue));
        let is_next = record.table.is_none() && !meaning.unit.is_decibel() && source.unit.is_decibel() && !is_renamed && scope.before(at, Kind::Power).next() == Some(from.id) && at - from.id <= 2;
        let follows_field = source.kind == Kind::FieldStrength && record.table.is_none() && power < Some(from.id) && mention.number.significant_digits() >= 3 && !meaning.cues.has(Cue::Max) && stage == Stage::Unspecified;
        let is_reversed = source.basis().is_radiated() && basis == Basis::Conducted;
        let trust = match () {
            _ if is_copy || mention.standing == Standing::Operand || !supply.power.assumptions().iter().all(|what| what.starts_with("a measuring")) => Trust::Soft,
            _ if stage == Stage::Measured && !is_plain && source.kind == Kind::Power && !want.is_total => Trust::Soft,
            // A power in dBm does not follow from one in mW that was itself worked out elsewhere.
            _ if is_plain && meaning.unit.is_decibel() && !from.is_own && scope.verdict(from.id).is_some_and(|source| source.check.is_some()) => Trust::Soft,
            _ if is_reversed && is_listed && scope.verdict(from.id).is_some_and(|source| source.check.is_some() && source.state.root.is_none()) => Trust::Firm,
            _ if is_reversed => if from.is_own { Trust::Doubtful } else { Trust::Soft },
            _ if from.is_own && (record.table.is_some() || is_derived || is_same) || is_listed && (is_same || is_derived) => Trust::Firm,
            _ if is_listed && (is_next || follows_field) => Trust::Firm,
            _ if is_same && !is_plain => Trust::Doubtful,
            _ => Trust::Soft,
        };
        let is_declared = is_raw && !(from.is_own && !is_copy && (stage != Stage::Nominal || is_plain && !source.unit.is_decibel() && source.stage() == stage) || source.kind == Kind::FieldStrength && stage == Stage::Measured);
        (!is_declared).then(|| Reading { meaning, estimate: supply.power.trusted(trust), state: supply.state, setup: None })
    };
    supplies(scope, at, want).into_iter().filter_map(read).collect()
}

/// A field strength in another unit, with its tolerance, or as the far field of a power.
pub(super) fn field_strength(scope: &Scope, at: usize, meaning: Meaning) -> Vec<Estimate> {
    let mut estimates = Vec::new();
    for found in scope.find(&[at], Kind::FieldStrength) {
        for source in scope.estimates(&[found]) {
            let raised = |tolerance: &Estimate| Estimate::formula("{} + {}", Unit::DbMicrovoltPerM, &[(&source, Unit::DbMicrovoltPerM), (tolerance, Unit::Db)], |x| x[0] + x[1]);
            let follows_tolerance = meaning.cues.has(Cue::Max) && scope.before(at, Kind::Tolerance).next() > Some(found.id) && source.unit == meaning.unit;
            let is_due = (meaning.stage() == Stage::TuneUp || follows_tolerance) && scope.meaning(found.id).stage() != Stage::TuneUp;
            estimates.extend(scope.inputs(&[found.id], Kind::Tolerance).iter().map(raised).map(|raised| if is_due { raised } else { raised.ranked(Rank::Aside) }));
            if source.unit != meaning.unit {
                estimates.push(source.trusted(if found.is_own || found.id + 1 == at { Trust::Firm } else { Trust::Soft }));
            }
        }
    }
    estimates
}
