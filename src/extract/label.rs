//! [`Label`]: what a header, or the words before a number, say about it.

use super::token::{Gap, Lexeme, Token};
use super::vocabulary::{self, Cue, Cues};
use crate::quantity::{Dimension, Unit};

/// A label with more words is a sentence, in which a lone letter is no symbol.
const SHORT: usize = 8;
const BASES: [Cue; 3] = [Cue::Conducted, Cue::Eirp, Cue::Erp];

#[derive(Debug, Clone, Default)]
pub(super) struct Label {
    pub cues: Cues,
    /// The cues of the last phrase that gave any.
    pub last: Cues,
    pub units: Vec<Unit>,

    pub length: usize,
}

impl Label {
    pub(super) fn of(tokens: &[Token]) -> Self {
        Self::read(tokens, true)
    }

    /// For words among which a lone letter is no symbol.
    pub(super) fn of_sentence(tokens: &[Token]) -> Self {
        Self::read(tokens, false)
    }

    fn read(tokens: &[Token], has_symbols: bool) -> Self {
        let mut label = Self { length: tokens.iter().filter_map(Token::word).count(), ..Self::default() };
        let mut at = 0;
        while let Some(token) = tokens.get(at) {
            let (cues, taken) = match &token.lexeme {
                Lexeme::Word(word) => {
                    // A narrow cell breaks the last letter off a word.
                    let is_broken = word.len() == 1
                        && token.gap == Gap::Line
                        && tokens[..at].last().is_some_and(|before| {
                            before.word().is_some_and(|stem| stem.len() >= 6)
                                && vocabulary::phrase(std::slice::from_ref(before)).is_none()
                        });
                    label.words(word, &tokens[at..], has_symbols && !is_broken)
                }
                Lexeme::Unit(unit) => {
                    label.units.push(*unit);
                    (Cues::default(), 1)
                }

                Lexeme::Sign('λ') => (Cues::of(&[Cue::Wavelength]), 1),
                Lexeme::Sign('Σ') => (Cues::of(&[Cue::Total]), 1),
                Lexeme::Sign('√') => (Cues::of(&[Cue::Root]), 1),
                Lexeme::Sign('±') => (Cues::of(&[Cue::Tolerance]), 1),
                _ => (Cues::default(), 1),
            };
            let is_divided = cues.has(Cue::Wavelength) && tokens.get(at + taken).is_some_and(|next| next.is_sign("/"));
            let cues = if is_divided { Cues::of(&[Cue::NearField]) } else { cues };
            let had = label.cues;
            let follows_slash = at > 0 && tokens[at - 1].is_sign("/");
            let is_share = follows_slash
                && cues.any(&[Cue::Limit, Cue::Threshold])
                && !label.cues.any(&[Cue::Limit, Cue::Threshold]);
            label.add(if is_share { cues.with(Cue::Ratio) } else { cues }, tokens);
            // `Max(P, ERP)`, `Power or ERP`
            let is_second =
                at > 0 && (tokens[at - 1].is_sign(",") && label.cues.has(Cue::Max) || tokens[at - 1].is_word("or"));
            if is_second
                && cues.has(Cue::Power)
                && had.has(Cue::Power)
                && had.any(&BASES[1..]) != cues.any(&BASES[1..])
                && label.length <= SHORT
            {
                label.cues = label.cues.and(cues).with(Cue::Greater);
            }
            at += taken;
        }
        label
    }

    /// The cues of the phrase that starts `tokens`, and the tokens that it takes.
    fn words(&mut self, word: &str, tokens: &[Token], has_symbols: bool) -> (Cues, usize) {
        if let Some((cues, taken)) = vocabulary::phrase(tokens) {
            let is_erp20 =
                cues.has(Cue::Erp) && tokens.get(1).and_then(Token::value).is_some_and(|value| value.get() == 20.0);
            return (if is_erp20 { Cues::of(&[Cue::Erp20]) } else { cues }, taken);
        }
        // `S/N` is a serial number.
        if matches!(tokens, [_, slash, next, ..] if slash.is_sign("/") && next.is_word("n")) {
            return (Cues::of(&[Cue::Irrelevant]), 3);
        }
        let is_last = tokens.iter().filter_map(Token::word).nth(1).is_none();
        let cues = (has_symbols && (self.length <= SHORT || is_last && word.len() == 1))
            .then(|| vocabulary::odd_word(word))
            .flatten();

        (cues.unwrap_or_default(), 1)
    }

    fn add(&mut self, mut cues: Cues, tokens: &[Token]) {
        let is_other_basis =
            self.cues.any(&BASES) && BASES.iter().any(|&basis| cues.has(basis) && !self.cues.has(basis));
        if is_other_basis && !self.cues.has(Cue::Greater) {
            // `Conducted or ERP` is the greater; in `EIRP = conducted + gain` the first is meant.
            let is_choice =
                tokens.iter().any(|token| token.is_word("or") || token.is_sign("/,")) && self.length <= SHORT;
            let is_sum = tokens.iter().any(|token| token.is_sign("+=") || token.is_word("gain less minus plus"));
            let has_conducted = self.cues.and(cues).has(Cue::Conducted);
            cues = match (is_choice && !is_sum && has_conducted, cues.has(Cue::Erp) && !has_conducted && !is_sum) {
                (true, _) => cues.with(Cue::Greater),
                // `Radiated power (ERP)`
                (_, true) => cues,
                _ => cues.without(&BASES),
            };
        }
        if !cues.is_empty() {
            (self.cues, self.last) = (self.cues.and(cues), cues);
        }
    }

    /// The unit that the label gives its numbers.
    pub(super) fn unit(&self) -> Option<Unit> {
        let is_formula =
            self.cues.has(Cue::Root) || self.units.contains(&Unit::Milliwatt) && self.units.contains(&Unit::Millimetre);
        self.units.last().copied().filter(|&unit| !is_formula || unit == Unit::WattPerKg)
    }

    /// Whether it names a quantity, and does not merely qualify one.
    pub(super) fn names_quantity(&self) -> bool {
        use Cue::*;
        self.cues.any(&[
            Frequency, Distance, Power, Nominal, TuneUp, Tolerance, Gain, Array, Chains, Loss, Duty, Field, Density,
            Mpe, Sar, Threshold, Limit, Result, Ratio, Margin, Wavelength, NearField, Erp20, Exponent, Root, Total,
            Exclusion,
        ])
    }

    /// Whether the label names one quantity and `unit` is another's, so that one of them has slipped.
    pub(super) fn clashes_with(&self, unit: Unit) -> bool {
        let has = |cues: &[Cue]| self.cues.any(cues);
        let (power, limit) = (
            has(&[Cue::Power, Cue::TuneUp, Cue::Nominal]),
            has(&[Cue::Limit, Cue::Threshold, Cue::Exclusion, Cue::Allowed]),
        );
        let (frequency, distance, gain) = (has(&[Cue::Frequency]), has(&[Cue::Distance]), has(&[Cue::Gain]));
        match unit.dimension() {
            Dimension::Power => !power && !limit && (frequency || distance || gain && !unit.is_decibel()),
            Dimension::Length => {
                !distance && !has(&[Cue::Safe, Cue::Wavelength, Cue::NearField]) && (power || frequency || gain)
            }
            Dimension::Frequency => !frequency && !has(&[Cue::Channel, Cue::Mode]) && distance,
            _ => unit == Unit::Dbi && !gain && !has(&[Cue::Antenna]) && (power || frequency || distance),
        }
    }

    /// This label, with what `wider` adds to it.
    pub(super) fn under(mut self, wider: &Self) -> Self {
        let cues = if self.cues.any(&BASES) { wider.cues.without(&BASES) } else { wider.cues };
        self.cues = self.cues.and(cues.without(&[Cue::Irrelevant, Cue::Mode, Cue::Channel]));
        if self.units.is_empty() {
            self.units.clone_from(&wider.units);
        }
        self
    }
}
