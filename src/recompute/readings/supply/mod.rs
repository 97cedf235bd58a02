//! Powers: from a printed one, through tolerance, duty cycle, loss and gain, to the one that is wanted.
//!
//! Labels say which steps are due, but labs differ, so each step that is not due is tried too, at a
//! cost. The cheapest way says what a figure should be; any of them can confirm it.

mod basis;
mod steps;

use crate::extract::{Basis, Cue, Kind, Stage};
use crate::quantity::{Interval, Length, Unit};
use crate::recompute::estimate::{Estimate, Flaw, Rank, Trust};
use crate::recompute::scope::{Found, Scope};
use crate::recompute::verdict::{PowerState, Supply};
use crate::regulation::conversion;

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

    fn step(
        &self,
        shown: &'static str,
        term: (&Estimate, Unit),
        apply: fn(&[f64]) -> f64,
        change: impl FnOnce(&mut PowerState),
    ) -> Self {
        let mut next =
            Self { power: Estimate::formula(shown, Unit::Dbm, &[(&self.power, Unit::Dbm), term], apply), ..*self };
        change(&mut next.state);
        next
    }

    /// With an antenna's gain, worked in mW if that is how both were printed.
    fn radiated(&self, gain: &Estimate) -> Self {
        if self.power.unit.is_decibel() || gain.unit != Unit::Numeric {
            return self.plus(gain, Unit::Dbi, |state| state.basis = Basis::Eirp);
        }
        let inputs = [(&self.power, Unit::Milliwatt), (gain, Unit::Numeric)];
        let power = Estimate::formula("{} × {}", Unit::Milliwatt, &inputs, |x| x[0] * x[1]);
        Self { power, state: PowerState { basis: Basis::Eirp, ..self.state }, ..*self }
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
    let steps: [fn(&Search, Way) -> Vec<Way>; 3] =
        [|search, way| search.tune(way), |search, way| search.average(way), |search, way| search.adjust(way)];
    let mut ways = search.sources();
    for step in steps {
        ways = ways.into_iter().flat_map(|way| step(search, way)).collect();
        ways.sort_by_key(|way| way.cost);
        ways.truncate(MOST_SUPPLIES);
    }
    let has_tuned =
        ways.iter().any(|way| way.state.is_tuned && way.power.is_sound() && way.power.marks.trust <= Trust::Loose);
    if has_tuned && (want.stage == Stage::TuneUp || want.is_for_result) {
        let short = |way: Way| {
            if want.is_for_result {
                way.costing(UNCALLED + ELSEWHERE)
            } else {
                way.marked(|power| power.flawed(Flaw::TuneUpIgnored))
            }
        };
        ways = ways
            .into_iter()
            .map(|way| if way.state.is_tuned || want.is_for_result && way.state.is_averaged { way } else { short(way) })
            .collect();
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
        // Only a tune-up maximum may follow from a nominal power that is printed after it.
        // A summary, too, gives a figure before the text works it out.
        let is_announced = |later: usize| {
            scope.mention(later).twin.is_some() && scope.mention(later).number == scope.mention(at).number
        };
        let may_follow = |found: &Found| {
            found.id < at || is_announced(found.id) || self.want.is_for_result || self.want.stage == Stage::TuneUp
        };
        found.retain(may_follow);
        if self.is_source {
            found.insert(0, Found { id: at, trust: Trust::Firm, rank: Rank::Main, is_own: true, affinity: 0.0 });
        }
        let mut fields = scope.own(at, Kind::FieldStrength);
        let is_bound = found.first().is_some_and(|first| {
            scope.mention(at).attached.contains(&first.id) || scope.mention(at).twin == Some(first.id)
        });
        if found.is_empty() && fields.is_empty() {
            (found, fields) = (scope.donors(at, Kind::Power), scope.donors(at, Kind::FieldStrength));
            found.retain(may_follow);
        } else if !is_bound && (self.want.stage == Stage::TuneUp || self.is_source) && !found.iter().any(is_declaration)
        {
            found.extend(scope.donors(at, Kind::Power).into_iter().filter(is_declaration));
        }
        let mut ways = Vec::new();
        for (from, place) in found.iter().zip(0..) {
            let state = scope.verdict(from.id).map(|verdict| verdict.state).unwrap_or_default();
            let cost = place + if from.is_own { 0 } else { ELSEWHERE };
            ways.extend(scope.estimates(&[*from]).into_iter().map(|power| Way { power, state, cost, from: *from }));
        }
        if let Some(total) = self.total(&ways) {
            // One chain is no total of several.
            if total.power.is_sound() {
                let is_chain = |way: &Way| total.power.mentions().contains(&way.from.id);
                ways = ways
                    .into_iter()
                    .map(|way| if is_chain(&way) { way.marked(|power| power.ranked(Rank::Stray)) } else { way })
                    .collect();
            }
            ways.push(total);
        }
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
        let key = |way: &Way| &*self.scope.mention(way.from.id).key;
        let is_chain = |way: &Way| self.scope.meaning(way.from.id).cues.has(Cue::Antenna);
        let first = ways.first()?;
        let chains: Vec<&Way> = ways
            .iter()
            .filter(|way| {
                (class(way) == class(first) || is_chain(way) && is_chain(first))
                    && way.power.unit == first.power.unit
                    && (way.from.is_own
                        || key(way).may_be_same_radio(key(first))
                        || is_chain(way) && !key(way).is_other_radio(key(first)))
                    && way.power.marks.bypass.is_none()
                    && way.power.marks.rank == Rank::Main
            })
            .collect();
        let inputs: Vec<(&Estimate, Unit)> = chains.iter().map(|way| (&way.power, Unit::Milliwatt)).collect();
        (2..=4).contains(&chains.len()).then(|| {
            let is_due = self.want.is_total
                && (first.from.is_own
                    || chains.iter().all(|way| is_chain(way) && self.scope.is_fresh(self.at, way.from.id)));
            let power =
                Estimate::formula(vec!["{}"; chains.len()].join(" + "), Unit::Milliwatt, &inputs, |x| x.iter().sum());
            let power =
                if is_due { power.with(|node| node.marks.trust = Trust::Firm) } else { power.ranked(Rank::Aside) };
            Way { power, state: PowerState { root: None, ..first.state }, cost: 0, from: first.from }
        })
    }

    fn radiated_by(&self, field: &Estimate, from: usize) -> Vec<Estimate> {
        let mut distances = self.scope.inputs(&[from, self.at], Kind::MeasuringDistance);
        if distances.is_empty() {
            distances.push(Estimate::assumed(
                "a measuring distance",
                3.0,
                Interval::point(3.0),
                Interval::point(3.0),
                Unit::Metre,
            ));
        }
        let constants = conversion::FIELD_CONSTANTS_DB;
        let constant = Estimate::about(
            self.scope.exhibit.claims.field_constant_db.unwrap_or(constants[0]),
            constants.into_iter().map(Interval::point).fold(Interval::point(constants[0]), Interval::hull),
            Unit::Db,
        );
        let eirp = |distance| {
            let inputs = [(field, Unit::DbMicrovoltPerM), (distance, Unit::Metre), (&constant, Unit::Db)];
            Estimate::formula("{} + 20 log({}) - {}", Unit::Dbm, &inputs, |x| {
                conversion::eirp_from_field(x[0], Length::from_metres(x[1]), x[2]).dbm()
            })
        };
        distances.iter().map(eirp).collect()
    }
}
