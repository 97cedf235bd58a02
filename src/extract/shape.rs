//! Recognises the regulation's formulas in an expression, and so what each operand is.
//!
//! A product is flattened to factors with exponents, so order and brackets do not matter.

use std::f64::consts::PI;

use super::expression::{Expression, Operator};
use super::meaning::Kind;
use crate::quantity::{Dimension, Unit};

/// What an expression works out.
#[derive(Debug, PartialEq)]
pub(super) struct Shape {
    pub result: (Kind, Unit),
    /// Empty if not every operand could be placed.
    pub operands: Vec<Role>,
    /// A root or a square that the formula needs is not printed.
    pub is_maimed: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Role {
    pub token: usize,
    pub kind: Kind,
    pub unit: Unit,
    /// The quantity's own value, where the operand is its root or square.
    pub value: f64,
}

#[derive(Debug, Clone, Copy)]
struct Factor {
    value: f64,
    exponent: f64,
    unit: Option<Unit>,
    token: Option<usize>,
    /// Printed as `10^(value/10)`.
    in_decibels: bool,
}

impl Factor {
    /// `units` are the linear unit and the one in decibels that it has if it prints none.
    fn role(self, kind: Kind, [linear, decibels]: [Unit; 2]) -> Option<Role> {
        let default = if self.in_decibels { decibels } else { linear };
        let unit = self.unit.filter(|unit| unit.dimension() == default.dimension()).unwrap_or(default);
        Some(Role { token: self.token?, kind, unit, value: self.value })
    }
}

fn flatten(expression: &Expression, exponent: f64, factors: &mut Vec<Factor>) -> Option<()> {
    let factor = |value, unit, token, in_decibels| Factor { value, exponent, unit, token, in_decibels };
    match expression {
        Expression::Operand { number, unit, token } => factors.push(factor(number.value, *unit, Some(*token), false)),
        Expression::Constant(value) => factors.push(factor(*value, None, None, false)),
        Expression::Binary(operator @ (Operator::Multiply | Operator::Divide), left, right) => {
            flatten(left, exponent, factors)?;
            flatten(right, if *operator == Operator::Divide { -exponent } else { exponent }, factors)?;
        }
        Expression::Binary(Operator::Raise, base, power) => match &**power {
            Expression::Binary(Operator::Divide, level, ten)
                if base.plain() == Some(10.0) && ten.plain() == Some(10.0) =>
            {
                let Expression::Operand { number, unit, token } = **level else { return None };
                factors.push(factor(number.value, unit, Some(token), true));
            }
            Expression::Binary(Operator::Divide, one, two) => {
                flatten(base, exponent * one.plain()? / two.plain()?, factors)?
            }
            _ => flatten(base, exponent * power.plain().filter(|power| [2.0, 0.5].contains(power))?, factors)?,
        },
        _ => return None,
    }
    Some(())
}

/// Removes the first factor for which `holds`.
fn take(factors: &mut Vec<Factor>, holds: impl Fn(&Factor) -> bool) -> Option<Factor> {
    factors.iter().position(holds).map(|at| factors.remove(at))
}

pub(super) fn recognise(expression: &Expression) -> Option<Shape> {
    let mut factors = Vec::new();
    flatten(expression, 1.0, &mut factors)?;
    far_field(factors.clone()).or_else(|| exclusion(factors))
}

/// P·G/(4πR²), 30·P·G/(377·d²), or either solved for the distance.
fn far_field(mut factors: Vec<Factor>) -> Option<Shape> {
    if let Some(both) = take(&mut factors, |factor| (12.56..=12.57).contains(&factor.value) && factor.exponent < 0.0) {
        factors.splice(0..0, [4.0, PI].map(|value| Factor { value, ..both }));
    }
    let sphere = take(&mut factors, |factor| {
        (3.139..3.143).contains(&factor.value)
            && (factor.token.is_none() || factor.exponent < 0.0 || (factor.value - PI).abs() < 1e-4)
            || factor.value == 377.0
    })?;
    let partner = if sphere.value == 377.0 { 30.0 } else { 4.0 };
    let at = factors.iter().rposition(|factor| factor.value == partner && factor.unit.is_none())?;
    let is_inverted = factors.remove(at).exponent > 0.0 && sphere.exponent > 0.0 && partner == 4.0;
    if is_inverted {
        let is_solved = factors.iter().any(|factor| factor.exponent < 0.0);
        return is_solved.then(|| Shape {
            result: (Kind::LargestGain, Unit::Numeric),
            operands: Vec::new(),
            is_maimed: false,
        });
    }
    let is_distance = sphere.exponent.abs() == 0.5;
    let mut shape = Shape { result: (Kind::SafeDistance, Unit::Centimetre), operands: Vec::new(), is_maimed: false };
    if is_distance {
        return Some(shape);
    }
    shape.result = (Kind::Density, Unit::MilliwattPerCm2);
    let mut radius = take(&mut factors, |factor| factor.exponent.abs() == 2.0);
    if radius.is_none() && factors.len() >= 2 {
        radius = factors.pop();
        let last = radius.as_mut()?;
        if factors.len() >= 2 && factors.last().is_some_and(|other| other.value == last.value) {
            factors.pop();
        } else if last.value > 100.0 && last.value % 50.0 == 2.0 {
            last.value = (last.value / 10.0).floor();
        } else if last.value == 0.04 || last.value >= 100.0 && last.value.sqrt().fract() == 0.0 {
            last.value = last.value.sqrt();
        } else {
            shape.is_maimed = last.value == 20.0;
            radius = radius.filter(|_| shape.is_maimed);
        }
    }
    let Some(radius) =
        radius.filter(|_| (1..=2).contains(&factors.len()) && factors.iter().all(|factor| factor.exponent == 1.0))
    else {
        return Some(shape);
    };
    let in_metres = radius.unit.map_or(radius.value < 2.0, |unit| unit == Unit::Metre);
    if factors.len() == 2 && factors[1].unit.is_some_and(|unit| unit.dimension() == Dimension::Power) {
        factors.swap(0, 1);
    }
    let power = factors[0].role(Kind::Power, [if in_metres { Unit::Watt } else { Unit::Milliwatt }, Unit::Dbm]);
    let gain = factors.get(1).and_then(|gain| gain.role(Kind::Gain, [Unit::Numeric, Unit::Dbi]));
    let distance = radius.role(Kind::Distance, [if in_metres { Unit::Metre } else { Unit::Centimetre }; 2]);
    shape.operands = [power, gain, distance].into_iter().flatten().collect();
    shape.result.1 = if in_metres { Unit::WattPerM2 } else { Unit::MilliwattPerCm2 };
    Some(shape)
}

/// P/d·√f, that over 7.5, or N·d/√f.
fn exclusion(mut factors: Vec<Factor>) -> Option<Shape> {
    take(&mut factors, |factor| factor.value == 1000.0 && factor.exponent.abs() == 0.5);
    let is_estimate = factors.len() == 4 && {
        let at = factors.iter().rposition(|factor| [7.5, 18.75].contains(&factor.value) && factor.exponent == -1.0)?;
        factors.remove(at);
        true
    };
    let [first, second, third] = factors[..] else { return None };
    let is_channel =
        |ghz: f64| [(0.3, 0.93), (2.4, 2.484), (5.15, 5.9)].iter().any(|(low, high)| (low..=high).contains(&&ghz));
    let is_rooted = |root: f64| (1.54..=1.58).contains(&root) || (2.26..2.4).contains(&root) || root == 2.41;
    let mut is_maimed = false;
    let mut frequency = take(&mut factors, |factor| factor.exponent.abs() == 0.5).or_else(|| {
        let has_distance =
            [first, second].iter().any(|factor| factor.value.fract() == 0.0 && (1.0..=50.0).contains(&factor.value));
        is_maimed = !is_rooted(third.value);
        factors.pop();
        let value = if is_maimed { third.value } else { third.value * third.value };
        (has_distance
            && third.exponent * second.exponent < 0.0
            && (is_rooted(third.value)
                || is_channel(value) && (value > 1.0 || third.unit == Some(Unit::Gigahertz))
                || third.exponent < 0.0 && first.value == 3.0))
            .then_some(Factor { value, ..third })
    })?;
    frequency.unit = frequency.unit.or(Some(if frequency.value > 12.0 { Unit::Megahertz } else { Unit::Gigahertz }));
    let (result, power) = if frequency.exponent > 0.0 {
        let power =
            take(&mut factors, |factor| factor.exponent == 1.0)?.role(Kind::Power, [Unit::Milliwatt, Unit::Dbm]);
        (if is_estimate { (Kind::EstimatedSar, Unit::WattPerKg) } else { (Kind::ExclusionValue, Unit::One) }, power)
    } else {
        take(&mut factors, |factor| [3.0, 7.5].contains(&factor.value) && factor.exponent == 1.0)?;
        ((Kind::Limit, Unit::Milliwatt), None)
    };
    let distance = take(&mut factors, |factor| factor.exponent == -frequency.exponent.signum())?;
    let operands = [
        power,
        distance.role(Kind::Distance, [Unit::Millimetre; 2]),
        frequency.role(Kind::Frequency, [Unit::Gigahertz; 2]),
    ];
    Some(Shape { result, operands: operands.into_iter().flatten().collect(), is_maimed })
}

/// Whether it adds up small positive terms, as a sum of ratios or of SAR does.
pub(super) fn is_sum_of_shares(expression: &Expression) -> bool {
    fn is_share(term: &Expression) -> bool {
        match term {
            Expression::Binary(Operator::Add, left, right) => is_share(left) && is_share(right),
            Expression::Binary(Operator::Divide, top, bottom) => {
                bottom.plain().is_some() && (top.plain().is_some() || is_share(top))
            }
            Expression::Operand { number, unit, .. } => {
                number.value >= 0.0 && unit.is_none_or(|unit| !unit.is_decibel())
            }
            _ => false,
        }
    }
    match expression {
        Expression::Binary(Operator::Divide, top, _) => is_share(expression) && is_sum_of_shares(top),
        _ => matches!(expression, Expression::Binary(Operator::Add, ..)) && is_share(expression),
    }
}
