//! The label of a value, widened with the words after it and above it.

use super::{COMPARING_WORDS, Spot};
use crate::extract::label::Label;
use crate::extract::token::{Gap, Lexeme, Token};
use crate::extract::vocabulary::{self, Cue, Cues};
use crate::quantity::{Dimension, Unit};

impl Spot<'_> {
    /// Whether it is the tolerance within a label, as in `EIRP with 1 dB tolerance`.
    pub fn is_tolerance_in_label(&self) -> bool {
        let count = self
            .after
            .iter()
            .take(4)
            .take_while(|token| token.gap < Gap::Wide && (token.word().is_some() || token.is_sign("-")))
            .count();
        self.value.unit == Some(Unit::Db)
            && self
                .before
                .iter()
                .rev()
                .find(|token| !token.is_sign("+") && !token.is_word("a the"))
                .is_some_and(|link| link.is_word("with including incl plus"))
            && Label::of_sentence(&self.after[..count]).cues.any(&[Cue::Tolerance, Cue::TuneUp])
    }

    /// The unit in words after a bare value, as in `65.5 distance in centimeters`.
    pub fn unit_in_words(&self) -> Option<Unit> {
        let mut line = self
            .after
            .iter()
            .take(5)
            .take_while(|token| token.gap < Gap::Line && token.value().is_none() && !token.is_sign(",;=:"))
            .skip_while(|token| !token.is_word("in"));
        match line.nth(1)?.lexeme {
            Lexeme::Unit(unit) if self.before.last()?.is_sign("=") => Some(unit),
            _ => None,
        }
    }

    /// The label with the words after the value, and failing all else those of the line above.
    pub fn widened(&self, formula: Option<&[Token]>, caption: &Label) -> Label {
        let is_excess = self.value.unit == Some(Unit::Percent)
            && self.after.first().is_some_and(|next| next.is_word("above higher over more"));
        if self.is_tolerance_in_label() || is_excess {
            return Label { cues: Cues::of(&[Cue::Tolerance]), ..Label::default() };
        }
        let count = match self.after.first() {
            Some(first) if first.is_sign("(") && first.gap <= Gap::Line => {
                self.after.iter().take(12).position(|token| token.is_sign(")") || token.value().is_some()).unwrap_or(0)
            }
            _ => {
                let is_filler = |token: &Token| {
                    vocabulary::phrase(std::slice::from_ref(token)).is_some_and(|(cues, _)| cues.is_empty())
                        && !token.is_word("of including incl with test")
                };
                let count = self
                    .after
                    .iter()
                    .take(6)
                    .take_while(|token| {
                        token.gap < Gap::Wide
                            && (token.word().is_some() || token.is_sign("-."))
                            && !is_filler(token)
                            && !token.is_word(COMPARING_WORDS)
                    })
                    .count();
                let starts_label = self
                    .after
                    .get(count)
                    .is_some_and(|next| next.is_sign("=:(") || next.value().is_some() || next.is_word("is"))
                    && self.label.names_quantity();
                let is_labelled = self.label.names_quantity()
                    && self.is_before_label
                    && (self.after.iter().take(8).any(|token| token.value().is_some())
                        || self.after.iter().take(14).any(|token| token.is_sign(":=")));
                if starts_label || is_labelled { 0 } else { count }
            }
        };
        let mut trailing = Label::of_sentence(&self.after[..count]);
        // `0.46 W/kg (limit 1.6)`
        if self.after.get(count).is_some_and(|next| next.value().is_some())
            && self.after.first().is_some_and(|open| open.is_sign("("))
        {
            trailing.cues = trailing.cues.without(&[Cue::Limit, Cue::Threshold]);
        }
        if self.label.names_quantity() && !trailing.cues.has(Cue::Ratio) && count > 3 {
            trailing.cues = trailing.cues.without(&[Cue::Limit, Cue::Threshold, Cue::Duty, Cue::Total]);
        }
        if self.label.names_quantity() {
            trailing.cues = trailing.cues.without(&[
                Cue::NearField,
                Cue::Wavelength,
                Cue::Margin,
                Cue::Erp20,
                Cue::Root,
                Cue::Safe,
                Cue::Allowed,
            ]);
        }
        trailing.units.clear();
        let mut label = self.label.clone();
        label.units.extend(self.unit_in_words());
        if trailing.cues.any(&[Cue::Conducted, Cue::Eirp, Cue::Erp]) && count <= 2 {
            label.cues = label.cues.without(&[Cue::Conducted, Cue::Eirp, Cue::Erp]);
        }
        // What a sentence says last is about the number; a limit named earlier is not.
        if label.length > 7
            && label.last.has(Cue::Power)
            && !label.last.any(&[Cue::Limit, Cue::Threshold])
            && self.before.iter().rev().take(7).all(|token| !token.is_word("threshold limit"))
        {
            label.cues = label.cues.without(&[Cue::Limit, Cue::Threshold, Cue::Exclusion]);
        }
        if trailing.cues.has(Cue::Duty)
            || trailing.cues.has(Cue::Tolerance) && matches!(self.value.unit, Some(Unit::Db | Unit::Percent))
        {
            label = Label::default();
        }
        label = label.under(&trailing);
        if self.value.is_of(Dimension::Length)
            && formula.is_some_and(|formula| formula.iter().any(|token| token.is_sign("π") || token.is_word("pi")))
            && !label.cues.any(&[Cue::NearField, Cue::Wavelength])
            && !Label::of(formula.unwrap_or_default()).cues.any(&[Cue::NearField, Cue::Wavelength])
            && self
                .before
                .iter()
                .rev()
                .nth(1)
                .is_some_and(|token| token.word().is_none_or(|word| !matches!(word, "r" | "d")))
        {
            label.cues = label.cues.with(Cue::Safe);
        }
        if let Some(formula) = formula.filter(|_| !label.names_quantity()) {
            let is_introduced = label.length <= 1 && caption.cues.any(&[Cue::Threshold, Cue::Limit]);
            label = label.under(&if is_introduced {
                Label { units: Vec::new(), ..caption.clone() }
            } else {
                Label::of(formula)
            });
        }
        if !label.names_quantity() && label.length <= 4 && self.value.unit.is_some() && self.before.len() <= 8 {
            label = label.under(&Label { units: Vec::new(), ..caption.clone() });
        }
        label
    }
}
