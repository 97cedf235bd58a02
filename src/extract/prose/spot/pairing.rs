//! How a value stands to the mention before it: the same in another unit, or its limit.

use super::{COMPARATORS, COMPARING_WORDS, Spot};
use crate::extract::key::Key;
use crate::extract::label::Label;
use crate::extract::meaning::{Kind, Meaning};
use crate::extract::prose::quoted;
use crate::extract::token::{Gap, Lexeme, Spread};
use crate::extract::vocabulary::Cue;
use crate::quantity::{Dimension, Unit};

impl Spot<'_> {
    /// Whether it is the mention before it, in another unit.
    pub fn restates(&self, first: Meaning, text: &str) -> bool {
        let is_bare_link =
            self.between.iter().all(|token| matches!(token.lexeme, Lexeme::Sign(_)) || token.is_word("x or i e"))
                && !self.between.is_empty();
        let is_other_unit = match self.value.unit {
            Some(unit) => {
                unit != first.unit
                    && unit.dimension() == first.unit.dimension()
                    && (unit.dimension() != Dimension::Ratio
                        || first.kind == Kind::Gain && unit != Unit::Db && unit != Unit::Percent)
            }
            None => {
                first.kind == Kind::Gain
                    && first.unit.is_decibel()
                    && is_bare_link
                    && self.value.get() > 0.0
                    && self.after.first().is_none_or(|next| {
                        next.word().is_none() || next.gap > Gap::Space || next.is_word("in times as")
                    })
            }
        };
        let label = Label::of(self.between);
        let is_plain = !label.cues.any(&[
            Cue::Power,
            Cue::Limit,
            Cue::Threshold,
            Cue::TuneUp,
            Cue::Tolerance,
            Cue::Nominal,
            Cue::Max,
        ]) && label.length <= 9;
        let is_linked = self.between.iter().all(|token| {
            token.value().is_none()
                && !token.is_sign(COMPARATORS)
                && !token.is_word(COMPARING_WORDS)
                && !token.is_word("and")
        });
        is_other_unit
            && is_plain
            && is_linked
            && self.value.spread == Spread::None
            && Key::of(self.between, text, false).is_empty()
    }

    pub fn is_after_comparator(&self) -> bool {
        let last = self.between.iter().rposition(|token| token.value().is_some());
        // `20 % above the rating` is an amount, and compares nothing.
        let is_amount = last
            .and_then(|at| self.between[at].value())
            .is_some_and(|value| matches!(value.unit, Some(Unit::Percent | Unit::Db)));
        let words = &self.between[last.map_or(0, |at| at + 1)..];
        let words =
            words.iter().skip(usize::from(is_amount && words.first().is_some_and(|first| first.word().is_some())));
        words.rev().take(8).any(|token| token.is_sign(COMPARATORS) || token.is_word(COMPARING_WORDS))
    }

    /// Whether it is the limit of the mention before it.
    pub fn bounds(&self, first: Meaning) -> bool {
        let is_alike = match self.value.unit {
            Some(unit) => unit.dimension() == first.unit.dimension(),
            None => {
                first.kind > Kind::Limit
                    && !quoted::is_clause(self.value)
                    && (self.between.len() <= 2 || [1.0, 3.0, 7.5].contains(&self.value.get()))
            }
        };
        let is_bounded = first.kind == Kind::Power
            || first.kind > Kind::Limit && !matches!(first.kind, Kind::SafeDistance | Kind::LargestGain);
        let is_declared = Label::of(self.between).cues.any(&[Cue::TuneUp, Cue::Nominal, Cue::Tolerance]);
        // Conversion to text often loses the sign.
        is_alike
            && is_bounded
            && !is_declared
            && (self.is_after_comparator()
                || self.between.is_empty() && self.value.unit.is_none() && [1.0, 3.0, 7.5].contains(&self.value.get()))
    }
}
