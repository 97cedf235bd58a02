//! Works out a printed equation, with each operand tied to the figure that it repeats.

use super::setting::{self, Reach};
use crate::extract::{Equation, Expression, Kind, Meaning, Operator};
use crate::quantity::{Dimension, Frequency, Interval, Length, Number, Power, Unit, from_decibels, to_decibels};
use crate::recompute::estimate::{Estimate, Rank, Trust};
use crate::recompute::judge;
use crate::recompute::scope::Scope;
use crate::recompute::verdict::{PowerState, Reading, Setup, Supply, Test};
use crate::regulation::{Method, exclusion, mpe};
use crate::report::Outcome;

/// How operands with units are taken.
#[derive(Clone, Copy, PartialEq)]
enum Scale {
    AsPrinted,
    Linear,
    Decibels,
}

/// The readings of a figure that ends an equation, given those that the regulation's formulas have.
pub(super) fn with_arithmetic(scope: &Scope, at: usize, equation: &Equation, by_formula: Vec<Reading>) -> Vec<Reading> {
    let (number, meaning) = (scope.mention(at).number, scope.meaning(at));
    let is_close =
        |reading: &Reading| judge::compare(number, reading.meaning.unit, &reading.estimate) <= Outcome::Rounding;
    // An equation says which threshold it is.
    let is_named = equation.is_known && meaning.kind == Kind::Limit && !equation.readings.is_empty();
    let is_other = |reading: &Reading| is_named && reading.estimate.marks.rank != Rank::Main;
    let by_formula: Vec<Reading> = by_formula.into_iter().filter(|reading| !is_other(reading)).collect();
    if equation.is_known && by_formula.iter().any(is_close) {
        return by_formula;
    }
    let trust = match meaning.kind {
        Kind::Arithmetic if equation.is_partial || number.is_whole() => Trust::Soft,
        _ if equation.is_partial => Trust::Doubtful,
        _ => Trust::Firm,
    };
    let mut literal = Vec::new();
    for (expression, scale) in [Scale::AsPrinted, Scale::Linear, Scale::Decibels]
        .into_iter()
        .flat_map(|scale| equation.readings.iter().map(move |expression| (expression, scale)))
    {
        let worked = Worker { scope, at, scale }.value(expression);
        for (unit, factor) in units(scope, at, meaning, expression, scale) {
            let inputs = [(&worked, Unit::One), (&Estimate::constant(factor, Unit::One), Unit::One)];
            let estimate = Estimate::formula(equation.text.replace("{}", ""), unit, &inputs, |x| x[0] * x[1])
                .with(|node| node.marks.trust = trust);
            let estimate =
                if literal.is_empty() && !equation.is_known && (!equation.is_partial || by_formula.is_empty()) {
                    estimate
                } else {
                    estimate.ranked(Rank::Aside)
                };
            let state = PowerState { basis: meaning.basis(), ..PowerState::default() };
            literal.push(Reading { meaning, setup: implied_channel(scope, at, meaning, &estimate), estimate, state });
        }
    }
    // A sum that adds up right still says nothing if its terms come from nowhere.
    let is_loose = |expression: &Expression| {
        terms(expression).into_iter().any(|(number, unit)| {
            number.value != 0.0 && Worker { scope, at, scale: Scale::AsPrinted }.tie(number, unit).is_none()
        })
    };
    if meaning.kind == Kind::Sum && literal.iter().any(is_close) && equation.readings.iter().all(is_loose) {
        return Vec::new();
    }
    if equation.is_known || equation.is_partial || literal.is_empty() {
        let trust = if meaning.kind < Kind::Limit { Trust::Firm } else { trust };
        return [
            by_formula.into_iter().map(|reading| reading.map(|estimate| estimate.trusted(trust))).collect(),
            literal,
        ]
        .concat();
    }
    // A formula that explains the figure too says more about it: which channel, and what power.
    let is_telling = |reading: &Reading| {
        meaning.kind != Kind::Sum
            && judge::compare(number, reading.meaning.unit, &reading.estimate) == Outcome::Agrees
            && (reading.estimate.is_sound() || literal.iter().any(is_close))
            && (reading.estimate.marks.flaw.is_none() && reading.estimate.mention().is_none()
                || meaning.kind > Kind::Power)
    };
    let telling = by_formula
        .into_iter()
        .filter(is_telling)
        .map(|reading| reading.map(|estimate| estimate.with(|node| node.marks.rank = Rank::Aside)));
    [telling.collect(), literal].concat()
}

/// The numbers that a sum adds up, without what each is divided by.
fn terms(expression: &Expression) -> Vec<(Number, Option<Unit>)> {
    match expression {
        Expression::Operand { number, unit, .. } => vec![(*number, *unit)],
        Expression::Binary(Operator::Add, left, right) => [terms(left), terms(right)].concat(),
        Expression::Binary(Operator::Divide, top, _) => terms(top),
        _ => Vec::new(),
    }
}

/// The units that the expression's value may be in, each with a factor.
fn units(scope: &Scope, at: usize, meaning: Meaning, expression: &Expression, scale: Scale) -> Vec<(Unit, f64)> {
    let own = meaning.unit;
    let is_sum = matches!(expression, Expression::Binary(Operator::Add | Operator::Subtract, ..));
    let has = |holds: fn(Unit) -> bool| expression.units().into_iter().any(holds);
    let in_metres = scope.mention(at).attached.iter().any(|&id| scope.meaning(id).unit == Unit::Metre)
        || scope.mention(at).attached.is_empty();
    let units: &[Unit] = match own.dimension() {
        _ if scale == Scale::Linear && !has(Unit::is_decibel)
            || scale == Scale::Decibels && !(is_sum && has(|unit| unit == Unit::Milliwatt)) =>
        {
            &[]
        }
        Dimension::Power
            if scale == Scale::Decibels || scale == Scale::AsPrinted && is_sum && has(|unit| unit == Unit::Dbm) =>
        {
            &[Unit::Dbm]
        }
        Dimension::Power if is_sum && own.is_decibel() => &[own, Unit::Dbm],
        Dimension::Power if is_sum => &[own, Unit::Dbm],
        Dimension::Power => &[own, Unit::Milliwatt, Unit::Watt],
        Dimension::Density if in_metres => return [1.0, 0.1, 1e-3, 1e-4].map(|factor| (own, factor)).to_vec(),
        Dimension::Length => &[own, Unit::Centimetre, Unit::Metre],
        Dimension::ElectricField if !own.is_decibel() => &[own, Unit::MicrovoltPerM],
        _ if own == Unit::Db && meaning.kind == Kind::Duty => &[own, Unit::One],
        _ if own == Unit::Percent => &[Unit::One, own],
        _ => &[own],
    };
    units.iter().map(|&unit| (unit, 1.0)).collect()
}

/// The channel behind a result whose operands could not be told apart.
fn implied_channel(scope: &Scope, at: usize, meaning: Meaning, result: &Estimate) -> Option<Setup> {
    let reach = if meaning.kind == Kind::ExclusionValue { Reach::Portable } else { Reach::Mobile };
    let (distance, frequency) = (
        setting::distances(scope, &[at], reach).into_iter().next()?,
        setting::frequencies(scope, &[at]).into_iter().next()?,
    );
    let inputs = |unit| [(result, unit), (&distance, Unit::Millimetre), (&frequency, Unit::Megahertz)];
    let (method, unit, apply): (_, _, fn(&[f64]) -> f64) = match meaning.kind {
        Kind::ExclusionValue => (Method::SarExclusion, Unit::One, |x| {
            x[0] / exclusion::value(
                Power::from_mw(1.0),
                exclusion::floored(Length::from_mm(x[1])),
                Frequency::from_mhz(x[2]),
            )
        }),
        Kind::Density => {
            (Method::Mpe, Unit::MilliwattPerCm2, |x| x[0] / mpe::density(Power::from_mw(1.0), Length::from_mm(x[1])))
        }
        Kind::SafeDistance => (Method::Mpe, Unit::Millimetre, |x| {
            mpe::limit(Frequency::from_mhz(x[2]), Default::default()).unwrap_or(1.0)
                / mpe::density(Power::from_mw(1.0), Length::from_mm(x[0]))
        }),
        _ => return None,
    };
    let power = Estimate::formula("the power that gives {}", Unit::Milliwatt, &inputs(unit), apply);
    let distance = if meaning.kind == Kind::SafeDistance { result.clone() } else { distance };
    Some(Setup {
        test: Test::new(method),
        supply: Some(Supply { power, state: PowerState::default() }),
        distance: Some(distance),
        frequency: Some(frequency),
    })
}

struct Worker<'a> {
    scope: &'a Scope<'a>,
    at: usize,
    scale: Scale,
}

impl Worker<'_> {
    fn value(&self, expression: &Expression) -> Estimate {
        let one = Unit::One;
        match expression {
            Expression::Constant(value) => {
                Estimate::constant(*value, one).give(if *value == std::f64::consts::PI { 0.0006 } else { 0.0 })
            }
            Expression::Operand { number, unit, .. } => self.operand(*number, *unit),
            Expression::Log(inner) => Estimate::formula("log", one, &[(&self.value(inner), one)], |x| x[0].log10()),
            Expression::Binary(operator, left, right) => {
                let apply: fn(&[f64]) -> f64 = match operator {
                    Operator::Add => |x| x[0] + x[1],
                    Operator::Subtract => |x| x[0] - x[1],
                    Operator::Multiply => |x| x[0] * x[1],
                    Operator::Divide => |x| x[0] / x[1],
                    Operator::Raise => |x| x[0].powf(x[1]),
                    Operator::Greater => |x| x[0].max(x[1]),
                };
                Estimate::formula("", one, &[(&self.value(left), one), (&self.value(right), one)], apply)
            }
        }
    }

    /// The earlier figure that an operand repeats.
    fn tie(&self, number: Number, unit: Option<Unit>) -> Option<Estimate> {
        let is_alike = |input: &&Estimate| {
            unit.is_none_or(|unit| unit == input.unit) && (!number.is_whole() || unit.is_some() || number.value > 100.0)
        };
        let printed = self
            .scope
            .same_number(self.at, number.value)
            .filter_map(|id| self.scope.verdict(id))
            .map(|verdict| verdict.own())
            .find(is_alike);
        printed.cloned().or_else(|| rounded_result(self.scope, self.at, number))
    }

    fn operand(&self, number: Number, unit: Option<Unit>) -> Estimate {
        let own = match self.tie(number, unit) {
            Some(tied) if tied.value * number.value < 0.0 => {
                Estimate::formula("", Unit::One, &[(&tied, tied.unit)], |x| -x[0])
            }
            Some(tied) => tied.with(|node| {
                (node.unit, node.value, node.range) =
                    (Unit::One, number.value, node.range.hull(Interval::point(number.value)))
            }),
            None if number.significant_digits() >= 3 && !number.is_whole() || number.places() >= 2 => {
                Estimate::about(number.value, number.rounds_from(), Unit::One)
            }
            None => Estimate::constant(number.value, Unit::One),
        };
        let own = own.with(|node| (node.marks, node.plausible) = (Default::default(), node.range));
        let apply: fn(&[f64]) -> f64 = match (unit, self.scale) {
            (Some(Unit::Percent), _) if self.scope.meaning(self.at).kind != Kind::Sum => |x| x[0] / 100.0,
            (Some(unit), Scale::Linear) if unit.is_decibel() => |x| from_decibels(x[0]),
            (Some(Unit::Milliwatt), Scale::Decibels) => |x| to_decibels(x[0]),
            _ => return own,
        };
        Estimate::formula("", Unit::One, &[(&own, Unit::One)], apply)
    }
}

/// The earlier result that a term of a sum repeats with fewer digits, or as it should have been.
fn rounded_result(scope: &Scope, at: usize, number: Number) -> Option<Estimate> {
    let kinds = [Kind::Ratio, Kind::Density, Kind::EstimatedSar, Kind::ExclusionValue, Kind::Power]
        .into_iter()
        .filter(|_| scope.meaning(at).kind == Kind::Sum);
    let inputs = kinds
        .flat_map(|kind| scope.before(at, kind))
        .filter_map(|id| scope.verdict(id))
        .flat_map(|verdict| &verdict.inputs);
    inputs
        .into_iter()
        .find(|input| {
            !input.unit.is_decibel()
                && input.range.overlaps(number.rounds_from())
                && (!number.is_whole() || input.value == number.value)
        })
        .cloned()
}
