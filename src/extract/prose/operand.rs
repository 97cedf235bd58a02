//! Makes mentions of the operands of an equation.

use std::sync::Arc;

use super::Passage;
use super::calculation::Calculation;
use crate::extract::Reader;
use crate::extract::exhibit::{Mention, Standing};
use crate::extract::key::Key;
use crate::extract::meaning::{Kind, Meaning};
use crate::extract::shape::{self, Role};
use crate::extract::vocabulary::Cues;
use crate::quantity::{Dimension, Interval, Unit};

/// The operands of an unknown formula that say by their unit what they are.
pub(super) fn roles_by_unit(passage: &Passage, calculation: &Calculation) -> Vec<Role> {
    let role = |(token, _): (usize, _)| {
        let value = passage.tokens[token].value()?;
        let kind = match value.unit? {
            Unit::Dbi | Unit::Dbd if !passage.tokens[token.saturating_sub(1)].is_sign("-") => Kind::Gain,
            Unit::DbMicrovoltPerM => Kind::FieldStrength,
            // In `5 × 0.5 mW` the unit is the product's.
            unit if unit.dimension() == Dimension::Power
                && value.get() != 0.0
                && !passage.tokens[token.saturating_sub(1)].is_sign("*×·/")
                && !passage.tokens[token.saturating_sub(1)].is_word("x") =>
            {
                Kind::Power
            }
            _ => return None,
        };
        Some(Role { token, kind, unit: value.unit?, value: value.get() })
    };
    let mut roles: Vec<Role> = calculation.readings[0].operands().into_iter().filter_map(role).collect();
    if roles.iter().filter(|role| role.kind == Kind::Power).count() > 1
        || shape::is_sum_of_shares(&calculation.readings[0])
    {
        roles.clear();
    }
    roles
}

pub(super) fn add_operand(
    reader: &mut Reader,
    passage: &Passage,
    role: Role,
    record: usize,
    key: &Arc<Key>,
) -> Option<usize> {
    let digits = &passage.tokens[role.token].value()?.digits;
    let mut mention = Mention::new(passage.print(&digits.span)?, digits, record, key);
    mention.standing = Standing::Operand;
    if role.value != digits.number.value {
        let is_root = role.kind == Kind::Frequency;
        mention.span = Some(if is_root {
            digits.number.rounds_from().map(|root| root * root)
        } else {
            Interval::point(role.value)
        });
        mention.number.value = role.value;
    }
    let meaning = Meaning { kind: role.kind, unit: role.unit, cues: Cues::default() };
    Some(reader.exhibit.add_column("", vec![meaning], false, vec![mention]))
}

/// `G × P` is as good as `P × G`: of two bare factors, the power is the one that an earlier power gives.
pub(super) fn sort_power_and_gain(reader: &Reader, passage: &Passage, roles: &mut [Role]) {
    let [power, gain, ..] = roles else { return };
    let is_bare = |role: &Role| passage.tokens[role.token].value().is_some_and(|value| value.unit.is_none());
    if (power.kind, gain.kind, gain.unit) != (Kind::Power, Kind::Gain, Unit::Numeric)
        || power.unit.is_decibel()
        || !is_bare(power)
        || !is_bare(gain)
    {
        return;
    }
    let exhibit = &reader.exhibit;
    let is_given = |factor: f64, kind: Kind, unit: Unit| {
        exhibit.mentions.iter().rev().take(64).filter(|mention| mention.standing == Standing::Stated).any(|mention| {
            let meaning = exhibit.columns[mention.column].meanings[0];
            meaning.kind == kind && (meaning.unit.convert(mention.number.value, unit) / factor - 1.0).abs() < 0.01
        })
    };
    let fits = |as_power: f64, as_gain: f64| {
        u8::from(is_given(as_power, Kind::Power, power.unit)) + u8::from(is_given(as_gain, Kind::Gain, Unit::Numeric))
    };
    if fits(gain.value, power.value) > fits(power.value, gain.value) {
        std::mem::swap(&mut power.token, &mut gain.token);
        std::mem::swap(&mut power.value, &mut gain.value);
    }
}
