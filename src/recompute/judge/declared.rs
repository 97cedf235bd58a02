//! What a number stands for as an input of later figures.

use super::Case;
use crate::extract::{Basis, Cue, Kind, Meaning, Stage, Standing};
use crate::quantity::{Interval, Unit, to_decibels};
use crate::recompute::estimate::{Estimate, Flaw, Source, Trust};
use crate::recompute::scope::Scope;
use crate::recompute::verdict::{PowerState, Reading, Verdict};

impl Case {
    /// The verdict on a number that follows from no other.
    pub(super) fn declared(&self, scope: &Scope) -> Verdict {
        let (mention, column) = (scope.mention(self.id), scope.exhibit.column_of(self.id));
        let (number, first) = (mention.number, column.meanings[0]);
        let input = |meaning: &Meaning| {
            let is_round = (number.value * 2.0).fract() == 0.0 && meaning.stage() != Stage::Measured;
            let is_exact = match meaning.kind {
                Kind::Frequency => meaning.unit != Unit::Gigahertz || number.value > 2.0,
                Kind::Distance | Kind::MeasuringDistance | Kind::Tolerance | Kind::Chains | Kind::Limit => true,
                _ => {
                    is_round && (meaning.unit.is_decibel() || meaning.unit == Unit::Percent)
                        || meaning.kind != Kind::Power && number.is_whole()
                }
            };
            let own = if is_exact { Interval::point(number.value) } else { number.rounds_from() };
            match mention.span.filter(|span| !span.is_point() && meaning.kind == Kind::Frequency) {
                Some(band) if mention.standing == Standing::Operand && number.step > 0.05 => {
                    self.printed(scope, meaning.unit, band)
                }
                Some(band) => self.printed(scope, meaning.unit, band).with(|node| {
                    let top = if number.step > 0.05 && meaning.unit == Unit::Gigahertz && band.contains(2.48) {
                        2.48
                    } else {
                        band.high
                    };
                    (node.value, node.truth, node.source) =
                        (top, top, Source::Mention { id: self.id, places: if top.fract() == 0.0 { 0 } else { 3 } });
                }),
                None if meaning.kind == Kind::Tolerance && meaning.unit == Unit::Percent => {
                    let share = self.printed(scope, meaning.unit, own);
                    Estimate::formula("10 log(1 + {})", Unit::Db, &[(&share, Unit::Percent)], |x| {
                        to_decibels(1.0 + x[0] / 100.0)
                    })
                }
                None => self.printed(scope, meaning.unit, own),
            }
        };
        let mut inputs: Vec<Estimate> =
            column.meanings.iter().filter(|meaning| meaning.kind == first.kind).map(input).collect();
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

    /// An operand that is a number of decibels: the result that uses it takes the blame.
    pub(super) fn misread_operand(&self, scope: &Scope, flawed: &Reading) -> Verdict {
        let mut verdict = self.declared(scope);
        let unit = verdict.meaning.unit;
        let right = if unit == Unit::Milliwatt { Unit::Dbm } else { Unit::Dbi };
        let own = verdict.own().clone();
        verdict.inputs = vec![
            own.clone().with(|node| {
                (node.unit, node.range, node.plausible) =
                    (right, Interval::point(node.value), Interval::point(node.value))
            }),
            own.flawed(Flaw::DecibelsAsLinear),
        ];
        verdict.state = flawed.state;
        verdict
    }

    pub(super) fn printed(&self, scope: &Scope, unit: Unit, range: Interval) -> Estimate {
        let mention = scope.mention(self.id);
        Estimate::printed(self.id, mention.column, mention.number.places(), mention.number.value, range, unit)
    }

    pub(super) fn state(&self, meaning: Meaning, reading: Option<&Reading>) -> PowerState {
        let mut state =
            reading.map_or(PowerState { root: Some(self.id), ..PowerState::default() }, |reading| reading.state);
        // A radiated power that is merely renamed stays what it is.
        if meaning.basis() != Basis::Unspecified && !(meaning.basis() == Basis::Conducted && state.basis.is_radiated())
        {
            state.basis = meaning.basis();
        }
        state.is_tuned |= meaning.stage() == Stage::TuneUp;
        state.is_averaged |= meaning.cues.has(Cue::TimeAveraged);
        state
    }
}
