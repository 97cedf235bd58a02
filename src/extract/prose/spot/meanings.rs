//! What a value may mean, going by its equation or by its label.

use super::{COMPARATORS, COMPARING_WORDS, LINKS, Spot};
use crate::extract::classify::ANY_RESULT;
use crate::extract::draft;
use crate::extract::label::Label;
use crate::extract::meaning::{Kind, Meaning};
use crate::extract::prose::calculation::Calculation;
use crate::extract::prose::quoted;
use crate::extract::shape;
use crate::extract::token::{Gap, Lexeme, Spread, Token};
use crate::extract::vocabulary::Cue;
use crate::quantity::{Dimension, Unit};

impl Spot<'_> {
    pub fn of_calculation(&self, known: Option<(Kind, Unit)>, calculations: &[Calculation]) -> Vec<Meaning> {
        let meaning = |(kind, unit)| Meaning { kind, unit, cues: self.label.cues };
        let stated = self.value.unit.or(self.label.unit());
        let by_label = draft::meanings(&self.label, self.value.unit, &[self.value]);
        let is_bounded = self.after.first().is_some_and(|next| next.is_sign(COMPARATORS));
        let is_shares = calculations[0].readings.first().is_some_and(shape::is_sum_of_shares)
            && stated.is_none_or(|unit| !unit.is_decibel() && unit.dimension() != Dimension::Power);
        match (known, by_label.first()) {
            (Some((Kind::Density, _)), Some(first)) if matches!(first.kind, Kind::Ratio | Kind::Sum) => by_label,
            (Some((Kind::LargestGain, _)), Some(first)) if first.kind == Kind::Power => {
                vec![meaning((Kind::Arithmetic, first.unit))]
            }
            (Some((Kind::Limit, unit)), _) => {
                // 7.5 in the formula makes it the threshold for extremities.
                let is_limb = calculations.iter().any(|found| found.readings[0].holds(7.5));
                let cues = self.label.cues.without(&[Cue::OneGram, Cue::TenGram]).with(if is_limb {
                    Cue::TenGram
                } else {
                    Cue::OneGram
                });
                vec![Meaning {
                    kind: Kind::Limit,
                    unit: stated.filter(|stated| stated.dimension() == Dimension::Power).unwrap_or(unit),
                    cues,
                }]
            }
            (Some((kind, unit)), _) => {
                vec![meaning((kind, stated.filter(|stated| stated.dimension() == unit.dimension()).unwrap_or(unit)))]
            }
            (None, first)
                if is_shares
                    && (is_bounded || first.is_none_or(|first| first.kind > Kind::Limit))
                    && self.value.get() < 200.0 =>
            {
                vec![meaning((Kind::Sum, stated.unwrap_or(Unit::One)))]
            }
            (None, Some(first)) if first.kind > Kind::MeasuredSar => by_label,
            (None, _)
                if let Some(unit) = stated.filter(|unit| unit.dimension() == Dimension::Length)
                    && calculations[0].is_partial
                    && calculations[0].readings[0].holds(std::f64::consts::PI)
                    && !self.label.cues.any(&[Cue::NearField, Cue::Wavelength])
                    && calculations[0].readings[0].holds(4.0) =>
            {
                vec![meaning((Kind::SafeDistance, unit))]
            }
            (None, _) if is_bounded && stated.is_none() && calculations[0].is_partial => {
                ANY_RESULT.map(meaning).to_vec()
            }
            (None, _) if is_bounded && stated.is_none() => vec![meaning((Kind::Ratio, Unit::One))],
            (None, _) => {
                // A root that was taken beforehand hides the formula.
                let may_be_result = stated.is_none()
                    && self.value.digits.number.significant_digits() >= 2
                    && !self.value.digits.number.is_whole();
                let kinds = [
                    Some((Kind::Arithmetic, stated.unwrap_or(Unit::One))),
                    may_be_result.then_some((Kind::ExclusionValue, Unit::One)),
                ];
                kinds.into_iter().flatten().map(meaning).collect()
            }
        }
    }

    pub fn of_label(&self) -> Vec<Meaning> {
        let value = self.value;
        let mut found = draft::meanings(&self.label, value.unit, &[value]);
        let kind = found.first().map(|first| first.kind);
        if matches!(value.spread, Spread::Alone { .. })
            && !self.label.cues.any(&[Cue::Tolerance, Cue::TuneUp, Cue::Nominal, Cue::Power])
        {
            return Vec::new();
        }
        if matches!(value.spread, Spread::Range(_))
            && value.unit.is_none()
            && !matches!(kind, Some(Kind::Frequency | Kind::Power))
        {
            return Vec::new();
        }
        if kind == Some(Kind::SafeDistance) && value.digits.number.is_whole() && !self.label.cues.has(Cue::Safe) {
            found[0].kind = Kind::Distance;
        }
        // Thresholds are seldom given in dBm, and a power often follows a sentence about one.
        if kind == Some(Kind::Limit) && value.unit == Some(Unit::Dbm) && !self.label.cues.has(Cue::Pth) {
            found.insert(0, Meaning { kind: Kind::Power, ..found[0] });
            found.truncate(if self.label.cues.has(Cue::Max) && !self.label.last.has(Cue::Limit) { 1 } else { 2 });
        }
        let is_linear = kind == Some(Kind::Power) && !found[0].unit.is_decibel();
        let is_threshold = |token: &Token| {
            token.is_word("threshold") && !self.label.names_quantity()
                || token.value().is_some_and(|exponent| exponent.get() == 0.6834)
        };
        if is_linear && self.before.iter().any(is_threshold) {
            found.push(Meaning { kind: Kind::Limit, ..found[0] });
        }
        if value.unit.is_some() || value.spread != Spread::None && self.label.names_quantity() {
            let is_bound = self.is_after_comparator()
                && matches!(kind, Some(Kind::Power | Kind::Density))
                && self.between.len() == self.before.len();
            if is_bound
                && self
                    .before
                    .iter()
                    .rev()
                    .take(2)
                    .any(|token| token.is_sign("<≤") || token.is_word("under below than exceed"))
                && !value.unit.is_some_and(Unit::is_decibel)
            {
                found.insert(0, Meaning { kind: Kind::Limit, ..found[0] });
            }
            return found;
        }
        let is_whole = value.digits.number.is_whole();
        let is_bounded = self.after.first().is_some_and(|next| next.is_sign("<≤"))
            && self.after.get(1).and_then(Token::value).is_some_and(|limit| limit.unit.is_none())
            || self.is_held_against_threshold();
        if is_bounded && !is_whole && kind.is_none_or(|kind| kind == Kind::Limit) {
            return ANY_RESULT.map(|(kind, unit)| Meaning { kind, unit, cues: self.label.cues }).to_vec();
        }
        if (is_bounded || self.is_apart && value.digits.number.places() >= 2)
            && !is_whole
            && kind.is_some_and(|kind| kind > Kind::Limit)
            && !quoted::is_clause(value)
        {
            return found;
        }
        let Some(link) = self.before.last() else { return Vec::new() };
        let has_unit = self.label.unit().is_some()
            && self.before.iter().rev().take(5).any(|token| matches!(token.lexeme, Lexeme::Unit(_)));
        // The number of an item in a list.
        if is_whole
            && self.is_apart
            && self.after.first().is_some_and(|next| next.is_sign(")") && next.gap == Gap::None)
        {
            return Vec::new();
        }
        // A page number in a table of contents.
        if link.is_sign(":") && link.span.len() > 3 && is_whole && !has_unit {
            return Vec::new();
        }
        let is_set = link.is_sign("=:≈→")
            || has_unit && link.is_sign("<≤") && kind == Some(Kind::Distance) && value.get() == 5.0
            || has_unit && (link.is_sign(")]") || matches!(link.lexeme, Lexeme::Unit(_)));
        let is_cued =
            self.before.iter().rev().take(2).any(|token| Label::of(std::slice::from_ref(token)).names_quantity())
                && link.word().is_some()
                && !self.is_section_number();
        let ends_line = self.after.first().is_none_or(|next| next.gap >= Gap::Line)
            && self.label.length <= 6
            && value.digits.number.places() >= 2
            && (link.is_sign(")") || link.value().is_some_and(|link| link.is_of(Dimension::Length)));
        let runs_on = self.after.first().is_some_and(|next| {
            next.gap < Gap::Wide && next.word().is_some() && !next.is_word("and which for so at with")
                || next.is_sign("-") && next.gap == Gap::None
        });
        let is_tight =
            is_set && !(is_whole && runs_on) || !is_whole && !runs_on && (link.is_word(LINKS) || is_cued || ends_line);
        let is_fit = match kind {
            Some(Kind::Limit) => {
                is_set && self.label.length <= 8
                    || self.label.last.any(&[Cue::Limit, Cue::Threshold]) && link.is_word("is of")
            }
            Some(kind) if kind.is_result() => {
                has_unit || !(is_whole || [3.0, 7.5].contains(&value.get()) && value.digits.number.step > 0.05)
            }
            Some(Kind::Frequency) => has_unit || value.get() > 100.0,
            _ => has_unit || self.label.length <= 8,
        };
        if is_tight && is_fit && !quoted::is_clause(value) && !self.label.last.has(Cue::Irrelevant) {
            found
        } else {
            Vec::new()
        }
    }

    /// As in `0.98 is below the threshold of 3.0`.
    fn is_held_against_threshold(&self) -> bool {
        let Some(at) = self.after.iter().take(10).position(|token| token.value().is_some()) else { return false };
        let is_threshold =
            self.after[at].value().is_some_and(|limit| limit.unit.is_none() && [3.0, 7.5].contains(&limit.get()));
        is_threshold
            && self.value.digits.number.places() >= 2
            && self.value.get() < 20.0
            && !quoted::is_clause(self.value)
            && self.after[..at].iter().all(|token| !token.is_sign(".="))
            && self.after[..at].iter().any(|token| token.is_word(COMPARING_WORDS) || token.is_word("limit threshold"))
    }

    /// As in `Evaluation 1.1. Limits`, where lines were run together.
    fn is_section_number(&self) -> bool {
        self.value.digits.number.places() == 1
            && self.value.get() >= 1.0
            && matches!(self.after, [point, title, ..] if point.is_sign(".") && title.word().is_some() && title.gap == Gap::Space)
            && self.before.len() <= 8
    }
}
