//! Sets each figure of a column against its readings, and says what it is.
//!
//! The rows of a column vote: a reading under which the other rows agree is the column's own, so a
//! row that departs from it is wrong. If no row agrees, the column was more likely misread.

use std::collections::HashMap;

use super::estimate::{Estimate, Flaw, Rank, Trust};
use super::scope::Scope;
use super::slip;
use super::verdict::{Check, Mismatch, PowerState, Reading, Verdict};
use crate::extract::{Basis, Cue, Kind, Meaning, Stage, Standing};
use crate::quantity::{Interval, Number, Unit, from_decibels, short};
use crate::regulation::Method;
use crate::report::Outcome;

/// A figure this close is rounded wrongly, and not miscalculated.
const NEAR_SHARE: f64 = 0.02;
const NEAR_DB: f64 = 0.1;

pub(crate) fn compare(stated: Number, unit: Unit, estimate: &Estimate) -> Outcome {
    compare_with(stated, unit, estimate.range_in(unit))
}

pub(crate) fn compare_with(stated: Number, unit: Unit, range: Interval) -> Outcome {
    let nearest = range.nearest(stated.value);
    let gap = (nearest - stated.value).abs();
    let near = if unit.is_decibel() { NEAR_DB + 1e-9 } else { NEAR_SHARE * nearest.abs() };
    match () {
        _ if range.overlaps(stated.rounds_from()) => Outcome::Agrees,
        // No way of rounding is out by a whole unit of the last place.
        _ if gap <= near || gap < stated.step * 0.999 => Outcome::Rounding,
        _ => Outcome::Differs,
    }
}

/// One figure with its readings.
pub(super) struct Case {
    id: usize,
    readings: Vec<(Reading, Outcome)>,
}

/// For each route, the rows that it explains.
pub(super) struct Votes {
    rows: usize,
    by_route: HashMap<(u64, Kind, Unit), usize>,
    /// No row agrees, and there are too many, or they are off too evenly, for separate slips.
    is_misread: bool,
}

fn route(reading: &Reading) -> (u64, Kind, Unit) {
    (reading.estimate.route, reading.meaning.kind, reading.meaning.unit)
}

impl Votes {
    pub(super) fn count(scope: &Scope, cases: &[Case]) -> Self {
        let mut by_route = HashMap::new();
        for case in cases {
            let close = case.readings.iter().filter(|(reading, outcome)| reading.estimate.marks.flaw.is_none() && (*outcome == Outcome::Agrees || *outcome == Outcome::Rounding && reading.estimate.is_sound()));
            let routes: std::collections::HashSet<_> = close.map(|(reading, _)| route(reading)).collect();
            routes.into_iter().for_each(|route| *by_route.entry(route).or_default() += 1);
        }
        let share = |case: &Case| {
            let (due, _) = case.readings.iter().find(|(reading, _)| reading.estimate.is_sound())?;
            Some(due.meaning.unit.convert(scope.mention(case.id).number.value, due.estimate.unit) / due.estimate.value)
        };
        let is_even = matches!(cases, [first, second] if share(first).zip(share(second)).is_none_or(|(a, b)| (a / b - 1.0).abs() < 0.1));
        Self { rows: cases.len(), is_misread: by_route.is_empty() && (cases.len() > 2 || is_even), by_route }
    }

    fn of(&self, reading: &Reading) -> usize {
        if self.rows == 1 { 0 } else { self.by_route.get(&route(reading)).copied().unwrap_or(0) }
    }

    /// Whether the other rows bear out a reading that does not explain this one.
    fn bear_out(&self, reading: &Reading) -> bool {
        let votes = self.of(reading);
        match reading.estimate.marks.trust {
            Trust::Soft => votes >= 2 && votes * 4 >= (self.rows - 1) * 3,
            _ => votes >= 1 && votes * 2 >= self.rows - 1,
        }
    }
}

impl Case {
    pub(super) fn new(scope: &Scope, id: usize, readings: Vec<Reading>) -> Self {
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
        let fitting = self.readings.iter().filter(|(reading, outcome)| filter(reading, *outcome)).map(|(reading, _)| reading);
        fitting.min_by_key(|reading| (reading.estimate.marks.bypass.is_some(), std::cmp::Reverse(votes.of(reading))))
    }

    pub(super) fn verdict(&self, scope: &Scope, votes: &Votes) -> Verdict {
        let marks = |reading: &Reading| reading.estimate.marks;
        let is_voted = |reading: &Reading| votes.of(reading) >= 2 && votes.bear_out(reading);
        let due = self.best(votes, |reading, _| marks(reading).flaw.is_none() && marks(reading).bypass.is_none() && (marks(reading).rank == Rank::Main || is_voted(reading)));
        let mention = scope.mention(self.id);
        let is_safe = |reading: &Reading| {
            let least = due.filter(|due| marks(due).trust < Trust::Soft).map_or(f64::MIN, |due| due.estimate.range_in(due.meaning.unit).low);
            marks(reading).rank != Rank::Stray || mention.number.value >= least || is_voted(reading)
        };
        // One or two digits would match some other quantity by chance.
        let is_meant = |reading: &Reading| {
            let is_due = due.is_none_or(|due| due.meaning.kind == reading.meaning.kind || marks(due).trust >= Trust::Doubtful || !due.meaning.kind.is_result());
            is_due || mention.number.significant_digits() >= 3 || votes.of(reading) >= 2 || reading.meaning.kind == Kind::Limit && !scope.beside(self.id, due.map_or(Kind::Limit, |due| due.meaning.kind)).is_empty() || reading.estimate.mention().is_some()
        };
        let explains = |reading: &Reading, outcome: Outcome| marks(reading).flaw.is_none() && outcome == Outcome::Agrees && is_safe(reading) && is_meant(reading);
        let is_near = |reading: &Reading, outcome: Outcome| {
            let is_expected = marks(reading).rank == Rank::Main && due.is_some_and(|due| due.meaning == reading.meaning) && (marks(reading).trust < Trust::Soft || mention.number.significant_digits() >= 3 && !reading.meaning.unit.is_decibel());
            let is_usual = votes.of(reading) >= 2 && due.is_none_or(|due| route(due) == route(reading));
            outcome == Outcome::Rounding && marks(reading).flaw.is_none() && marks(reading).bypass.is_none() && (is_expected || is_usual || mention.equation.is_some())
        };
        // A density that is exactly the limit is a statement of the limit.
        let is_limit = |reading: &Reading| reading.meaning.kind == Kind::Limit && due.is_some_and(|due| due.meaning.kind == Kind::Density) && votes.rows == 1 && mention.number.significant_digits() >= 3;
        let explanation = self.best(votes, |reading, outcome| is_limit(reading) && explains(reading, outcome)).or_else(|| self.best(votes, explains));
        let mut verdict = match explanation.map(|reading| (reading, Outcome::Agrees)).or_else(|| Some((self.best(votes, is_near)?, Outcome::Rounding))) {
            Some((reading, outcome)) => self.derived(scope, reading, outcome),
            None => self.unexplained(scope, votes, due),
        };
        verdict.exposes = due.and_then(|due| self.exposed(due));
        verdict
    }

    /// An input of `due` that the figure follows only at its recomputed value.
    fn exposed(&self, due: &Reading) -> Option<usize> {
        let close = || self.readings.iter().filter(|(_, outcome)| *outcome <= Outcome::Rounding).map(|(reading, _)| &reading.estimate);
        let is_used = |id: usize| close().any(|estimate| estimate.marks.bypass != Some(id) && estimate.mentions().contains(&id));
        let natural = self.readings.iter().map(|(reading, _)| reading).find(|reading| reading.estimate.is_sound()).unwrap_or(due);
        let is_sure = |id: usize| natural.estimate.leaves().iter().any(|leaf| leaf.mention() == Some(id) && (leaf.marks.trust == Trust::Firm || natural.estimate.mention().is_some()));
        close().filter_map(|estimate| estimate.marks.bypass).find(|&id| is_sure(id) && !is_used(id))
    }

    fn derived(&self, scope: &Scope, reading: &Reading, outcome: Outcome) -> Verdict {
        let (number, unit) = (scope.mention(self.id).number, reading.meaning.unit);
        // The lab may have carried the unrounded value of any reading that fits.
        let fitting = self.readings.iter().filter(|(other, own)| *own == outcome && other.meaning == reading.meaning && other.estimate.marks.rank <= reading.estimate.marks.rank && other.estimate.marks.flaw.is_none() && other.state.is_tuned == reading.state.is_tuned);
        let bounds = if outcome == Outcome::Agrees { number.rounds_from() } else { Interval::between(f64::MIN, f64::MAX) };
        let clipped = fitting.map(|(other, _)| other.estimate.range_in(unit).map(|end| bounds.nearest(end)));
        let range = clipped.fold(Interval::point(number.value), Interval::hull);
        let truth = reading.estimate.truth_in(unit);
        let is_upstream_right = reading.estimate.range.contains(reading.estimate.truth);
        let own = self.printed(scope, unit, range).with(|node| node.truth = if is_upstream_right && outcome == Outcome::Agrees { range.nearest(truth) } else { truth });
        let check = Check { outcome, reading: Some(reading.clone()), flaw: None, remark: None };
        Verdict { meaning: reading.meaning, inputs: vec![own], state: self.state(reading.meaning, Some(reading)), check: Some(check), mismatch: None, exposes: None }
    }

    fn unexplained(&self, scope: &Scope, votes: &Votes, due: Option<&Reading>) -> Verdict {
        let (mention, column) = (scope.mention(self.id), scope.exhibit.column_of(self.id));
        let first = column.meanings[0];
        let Some(due) = due.filter(|due| first.kind != Kind::Unknown && (first.kind.is_result() || due.meaning.kind == first.kind) || votes.bear_out(due)) else {
            // Where no method with a power threshold is cited, a limit in dBm is a service rule's.
            let is_foreign = first.kind == Kind::Limit && first.unit == Unit::Dbm && scope.exhibit.claims.cited == [Method::Mpe];
            let is_needed = first.kind.is_result() && mention.standing == Standing::Stated && !is_foreign || column.is_guessed && first.kind == Kind::Power && !scope.own(self.id, Kind::Power).is_empty();
            let check = is_needed.then(|| Check { outcome: Outcome::Unchecked, reading: None, flaw: None, remark: Some(missing(scope, self.id, first)) });
            return Verdict { check, ..self.declared(scope) };
        };
        let (number, unit) = (mention.number, due.meaning.unit);
        let flawed = self.best(votes, |reading, outcome| reading.estimate.marks.flaw.is_some() && outcome == Outcome::Agrees && reading.estimate.marks.rank == Rank::Main);
        let flaw = flawed.and_then(|reading| reading.estimate.marks.flaw);
        if let (Some(Flaw::DecibelsAsLinear), Standing::Operand, Some(flawed)) = (flaw, mention.standing, flawed) {
            return self.misread_operand(scope, flawed);
        }
        let sound = || self.readings.iter().map(|(reading, _)| reading).filter(|reading| reading.estimate.is_sound() && reading.meaning == due.meaning);
        let slip = slip::diagnose(scope, self.id, std::iter::once(due).chain(sound().take(6)));
        let trust = self.trust(scope, votes, due, flaw.is_some(), slip.is_some());
        let is_lower = sound().all(|reading| number.value < reading.estimate.range_in(unit).low);
        let is_two_ways = due.meaning.kind == Kind::Power && unit.is_decibel() && due.estimate.mention().is_some_and(|id| !due.estimate.unit.is_decibel() && scope.verdict(id).is_some_and(|source| source.check.is_none()));
        let is_copy = due.estimate.mention().is_some_and(|id| due.estimate.unit == unit && !due.meaning.kind.is_result() && scope.verdict(id).is_some_and(|source| source.check.is_none()));
        let mut verdict = self.declared(scope);
        let carried = due.estimate.range_in(unit);
        let bypass = self.printed(scope, unit, carried.hull(Interval::around(due.estimate.value_in(unit), number.step / 2.0))).with(|node| {
            (node.value, node.truth, node.marks.bypass) = (due.estimate.value_in(unit), due.estimate.truth_in(unit), Some(self.id));
        });
        if trust == Trust::Soft || trust == Trust::Firm && (is_two_ways || is_copy) {
            let is_first_in_row = unit.is_decibel() && scope.exhibit.record_of(self.id).table.is_some() && scope.own(self.id, Kind::Power).is_empty();
            let is_declaration = is_first_in_row || due.meaning.stage() == Stage::Measured || due.meaning.stage() == Stage::TuneUp && !due.state.is_tuned;
            verdict.inputs.extend((!is_copy && !is_declaration && !is_two_ways && mention.standing == Standing::Stated && due.meaning.kind == Kind::Power).then_some(bypass));
            verdict.mismatch = Some(Mismatch { reading: due.clone(), is_lower, is_certain: trust == Trust::Firm });
            return verdict;
        }
        let outcome = if trust == Trust::Firm { Outcome::Differs } else { Outcome::Unchecked };
        let own = self.printed(scope, unit, number.rounds_from());
        verdict.inputs = vec![if outcome == Outcome::Differs { own.with(|node| node.truth = bypass.truth) } else { own }, bypass];
        (verdict.meaning, verdict.state) = (due.meaning, self.state(due.meaning, Some(due)));
        let remark = if outcome == Outcome::Differs { slip } else { Some(doubt(scope, self.id, due)) };
        verdict.check = Some(Check { outcome, reading: Some(due.clone()), flaw, remark });
        verdict
    }

    /// What follows from the figure's not matching `due`: never [`Trust::Loose`].
    fn trust(&self, scope: &Scope, votes: &Votes, due: &Reading, is_flawed: bool, is_diagnosed: bool) -> Trust {
        let (mention, column, claims) = (scope.mention(self.id), scope.exhibit.column_of(self.id), &scope.exhibit.claims);
        let (stated, unit) = (mention.number.value, due.meaning.unit);
        // Other rows can bear out an unprinted distance or gain, but each has its own frequency.
        let own = if column.meanings.len() > 1 && !column.meanings[0].kind.is_result() && !column.is_guessed { Trust::Soft } else { due.estimate.marks.trust };
        let is_borne_out = votes.bear_out(due) && (votes.of(due) >= 2 || own == due.estimate.marks.trust && (due.estimate.assumptions().is_empty() || is_diagnosed)) && !due.estimate.assumptions().iter().any(|what| what.starts_with("a frequency") && due.meaning.kind == Kind::Limit);
        
        let rivals = self.readings.iter().map(|(reading, _)| reading).filter(|reading| match is_borne_out {
            true => route(reading) == route(due) && reading.estimate.is_sound(),
            false => reading.estimate.is_sound() && reading.meaning == due.meaning && reading.state.is_tuned >= due.state.is_tuned,
        });
        let bounds = |reading: &Reading| if is_borne_out { reading.estimate.range_in(unit) } else { reading.estimate.plausible.map(|end| reading.estimate.unit.convert(end, unit)) };
        let hull = rivals.map(bounds).fold(bounds(due), Interval::hull);
        let is_outside = compare_with(mention.number, unit, hull) == Outcome::Differs;
        let is_assumed = !due.estimate.assumptions().is_empty();
        let trust = match own {
            _ if mention.standing != Standing::Stated => return Trust::Soft,
            Trust::Loose if is_flawed || is_diagnosed && !is_assumed => Trust::Firm,
            Trust::Doubtful if is_diagnosed && !is_assumed && due.meaning.kind == Kind::Power && due.state.is_tuned && !column.is_guessed => Trust::Firm,
 Trust::Firm => Trust::Firm,
            _ if is_outside && (is_borne_out || own == Trust::Loose) => Trust::Firm,
            Trust::Soft => return Trust::Soft,
            _ => Trust::Doubtful,
        };
        let is_stray = self.readings.iter().any(|(reading, outcome)| *outcome == Outcome::Agrees && reading.estimate.marks.flaw.is_none() && reading.estimate.marks.rank == Rank::Stray && reading.meaning.kind == due.meaning.kind);
        // A slip is seldom far off in a way that has no name; a misreading usually is.
        let right = due.estimate.value_in(unit);
        let times = if unit.is_decibel() { from_decibels((stated - right).abs()) } else { (stated / right).max(right / stated) };
        let is_bound = scope.exhibit.record_of(self.id).table.is_some() || mention.equation.is_some() || mention.twin.is_some();
        let is_far = !is_diagnosed && !is_flawed && !(0.0..=if is_bound { 30.0 } else { 4.5 }).contains(&times) && !(unit.is_decibel() && (is_bound || due.estimate.mention().is_some()));
        // Manuals round a safe distance up, often by a margin that they do not state.
        let is_told = !is_bound && (column.label.split(' ').count() > 5 || own != Trust::Firm);
        let is_padded = matches!(due.meaning.kind, Kind::SafeDistance | Kind::LargestGain) && (mention.number.is_whole() && !is_diagnosed || is_told);
        let is_shaky = is_far || is_padded
            || votes.is_misread && !is_flawed && !is_diagnosed
            || claims.mentions_duty && stated < due.estimate.value_in(unit) && !is_diagnosed && !is_flawed && !scope.has(Kind::Duty) && due.meaning.kind > Kind::Limit && mention.equation.is_none()
            || !is_flawed && !is_diagnosed && scope.exhibit.record_of(self.id).mentions.iter().any(|&id| id != self.id && scope.meaning(id).kind == Kind::Unknown);
        
        let is_misread = scope.lineage(due.estimate.mentions()).into_iter().chain([self.id]).any(|id| scope.mention(id).printed.first.is_ocr()) || slip::lost_its_point(scope, self.id, due);
        let is_guess = column.is_guessed && ((due.meaning.kind <= Kind::Limit || due.meaning.kind == Kind::LargestGain) && votes.of(due) < 2 || mention.number.is_whole());
        // A flowed row may have slipped under its header, unless another of its figures fits.
        let record = scope.exhibit.record_of(self.id);
        let is_fitting = |&id: &usize| scope.verdict(id).is_some_and(|other| other.outcome() == Some(Outcome::Agrees) && other.meaning.kind != Kind::Limit || other.meaning.kind == Kind::Frequency && other.own().value_in(Unit::Megahertz) > 800.0 && other.meaning.unit == Unit::Megahertz);
        let is_adrift = record.is_flowed && votes.of(due) == 0 && !record.mentions.iter().any(is_fitting);
        if is_misread || is_guess || is_adrift || is_stray && !is_borne_out || is_shaky && !is_borne_out { Trust::Doubtful } else { trust }
    }

    /// An operand that is a number of decibels: the result that uses it takes the blame.
    fn misread_operand(&self, scope: &Scope, flawed: &Reading) -> Verdict {
        let mut verdict = self.declared(scope);
        let unit = verdict.meaning.unit;
        let right = if unit == Unit::Milliwatt { Unit::Dbm } else { Unit::Dbi };
        let own = verdict.own().clone();
        verdict.inputs = vec![own.clone().with(|node| (node.unit, node.range, node.plausible) = (right, Interval::point(node.value), Interval::point(node.value))), own.flawed(Flaw::DecibelsAsLinear)];
        verdict.state = flawed.state;
        verdict
    }

    fn printed(&self, scope: &Scope, unit: Unit, range: Interval) -> Estimate {
        let mention = scope.mention(self.id);
        Estimate::printed(self.id, mention.column, mention.number.places(), mention.number.value, range, unit)
    }

    /// The verdict on a number that follows from no other.
    fn declared(&self, scope: &Scope) -> Verdict {
        let (mention, column) = (scope.mention(self.id), scope.exhibit.column_of(self.id));
        let (number, first) = (mention.number, column.meanings[0]);
        let input = |meaning: &Meaning| {
            let is_round = (number.value * 2.0).fract() == 0.0 && meaning.stage() != Stage::Measured;
            let is_exact = match meaning.kind {
                Kind::Frequency => meaning.unit != Unit::Gigahertz || number.value > 2.0,
                Kind::Distance | Kind::MeasuringDistance | Kind::Tolerance | Kind::Chains | Kind::Limit => true,
                _ => is_round && (meaning.unit.is_decibel() || meaning.unit == Unit::Percent) || meaning.kind != Kind::Power && number.is_whole(),
            };
            let own = if is_exact { Interval::point(number.value) } else { number.rounds_from() };
            match mention.span.filter(|span| !span.is_point() && meaning.kind == Kind::Frequency) {
                Some(band) if mention.standing == Standing::Operand && number.step > 0.05 => self.printed(scope, meaning.unit, band),
                Some(band) => self.printed(scope, meaning.unit, band).with(|node| {
                    let top = if number.step > 0.05 && meaning.unit == Unit::Gigahertz && band.contains(2.48) { 2.48 } else { band.high };
                    (node.value, node.truth, node.source) = (top, top, super::estimate::Source::Mention { id: self.id, places: if top.fract() == 0.0 { 0 } else { 3 } });
                }),
                None => self.printed(scope, meaning.unit, own),
            }
        };
        let mut inputs: Vec<Estimate> = column.meanings.iter().filter(|meaning| meaning.kind == first.kind).map(input).collect();
        if first.kind.is_result() || column.is_guessed {
            inputs.truncate(1);
        }
        let trust = match first.kind {
            Kind::Distance | Kind::Frequency => Trust::Firm,
            _ if column.is_guessed => Trust::Doubtful,
            _ if inputs.len() > 1 => Trust::Loose,
            _ => Trust::Firm,
        };
        let inputs = inputs.into_iter().map(|input| input.trusted(trust)).collect();
        Verdict { meaning: first, inputs, state: self.state(first, None), check: None, mismatch: None, exposes: None }
    }

    fn state(&self, meaning: Meaning, reading: Option<&Reading>) -> PowerState {
        let mut state = reading.map_or(PowerState { root: Some(self.id), ..PowerState::default() }, |reading| reading.state);
        // A radiated power that is merely renamed stays what it is.
        if meaning.basis() != Basis::Unspecified && !(meaning.basis() == Basis::Conducted && state.basis.is_radiated()) {
            state.basis = meaning.basis();
        }
        state.is_tuned |= meaning.stage() == Stage::TuneUp;
        state.is_averaged |= meaning.cues.has(Cue::TimeAveraged);
        state
    }
}

/// Which input a result lacks.
fn missing(scope: &Scope, id: usize, meaning: Meaning) -> String {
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
fn doubt(scope: &Scope, id: usize, due: &Reading) -> String {
    let gives = format!("the likeliest reading gives {}", due.meaning.unit.after(&short(due.estimate.value_in(due.meaning.unit))));
    let assumed = due.estimate.assumptions();
    if due.estimate.mentions().into_iter().chain([id]).any(|id| scope.mention(id).printed.first.is_ocr()) {
        format!("{gives}, but the numbers were read by OCR; look at the page")
    } else if assumed.is_empty() {
        format!("{gives}, but it is not certain which inputs or formula the report used")
    } else {
        format!("{gives}, but only by assuming {}, which is not printed", assumed.join(" and "))
    }
}
