//! [`Spot`]: a value with the words around it, and what those say of it.

use super::calculation::{Calculation, OPERATORS};
use super::quoted;
use crate::extract::classify::ANY_RESULT;
use crate::extract::draft::{self};
use crate::extract::key::Key;
use crate::extract::label::Label;
use crate::extract::meaning::{Kind, Meaning};
use crate::extract::shape::{self};
use crate::extract::token::{Gap, Lexeme, Spread, Token, Value};
use crate::extract::vocabulary::{self, Cue, Cues};
use crate::quantity::{Dimension, Unit};

pub(super) const COMPARATORS: &str = "<≤>≥";

pub(super) const COMPARING_WORDS: &str =
    "less below under lower within exceed exceeds exceeding smaller than above against";

pub(super) const LINKS: &str = "is of to be equals was as at are";

/// A value with the words around it.
pub(super) struct Spot<'a> {
    pub value: &'a Value,
    pub before: &'a [Token],
    pub after: &'a [Token],
    /// The next word has a capital, as the start of another label has.
    pub is_before_label: bool,
    /// A wide gap parts it from the words before it.
    pub is_apart: bool,
    /// From the last mention of the statement to here.
    pub between: &'a [Token],
    pub label: Label,
}

impl Spot<'_> {
    /// Whether it is a constant of a formula in symbols, as in `f/1500` or `60 × f`.
    pub(super) fn is_in_formula(&self) -> bool {
        let is_operator = |token: &Token| token.is_sign(OPERATORS) || token.is_sign("π");
        let is_before = self.before.last().is_some_and(|token| {
            is_operator(token)
                && !(token.is_sign("·*") && token.gap >= Gap::Line || token.is_sign("π") && self.is_apart)
        });
        let is_after = self.after.first().is_some_and(|token| is_operator(token) && token.gap < Gap::Line);
        let is_listed = self.before.last().into_iter().chain(self.after.first()).all(|token| !token.is_sign("×*^π"));
        let is_symbol = |token: &Token| token.is_word("f r d x r2 r2f d2");
        let is_divisor = is_before
            && (self.value.is_of(Dimension::Length) || self.before.iter().rev().nth(1).is_some_and(is_symbol));
        let is_factor = self.value.unit.is_none()
            && self
                .after
                .first()
                .is_some_and(|next| (is_symbol(next) || next.is_word("log log10 lg")) && next.gap < Gap::Wide)
            && (self.after.get(1).is_none_or(|next| !next.is_sign("=:"))
                || [2040.0, 0.0128, 19.2, 3.83].contains(&self.value.get()));
        let is_signed = self
            .before
            .last()
            .is_some_and(|token| token.is_sign("-") || token.word().is_some() && self.value.get() < 0.0);
        let is_term = is_signed
            && matches!(self.value.unit, None | Some(Unit::Db))
            && self.between.iter().any(|token| token.is_sign("="));
        let is_dipole = matches!(self.value.unit, None | Some(Unit::Db))
            && ([2.15, 2.17].contains(&self.value.get().abs()) && self.value.unit.is_some()
                || [Unit::Dbi, Unit::Dbd].iter().all(|unit| self.label.units.contains(unit)));
        // The terms of RSS-102's limits.
        let is_exponent = self.value.unit.is_none()
            && matches!(self.before, [.., operator, symbol] if is_operator(operator) && is_symbol(symbol))
            && !self.is_apart;
        let is_canadian = [0.6834, 0.02619, 0.6455].contains(&self.value.get());
        let is_pi = self.value.unit.is_none()
            && self.value.digits.number.rounds_from().contains(std::f64::consts::PI)
            && self.value.digits.number.places() >= 4;
        is_pi
            || is_exponent
            || is_canadian
            || (is_before || is_after) && (self.value.unit.is_none() || !is_listed)
            || is_divisor
            || is_factor
            || is_term
            || is_dipole
    }

    /// Whether it is the tolerance within a label, as in `EIRP with 1 dB tolerance`.
    pub(super) fn is_tolerance_in_label(&self) -> bool {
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

    /// As in `Evaluation 1.1. Limits`, where lines were run together.
    fn is_section_number(&self) -> bool {
        self.value.digits.number.places() == 1
            && self.value.get() >= 1.0
            && matches!(self.after, [point, title, ..] if point.is_sign(".") && title.word().is_some() && title.gap == Gap::Space)
            && self.before.len() <= 8
    }

    /// The unit in words after a bare value, as in `65.5 distance in centimeters`.
    pub(super) fn unit_in_words(&self) -> Option<Unit> {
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

    pub(super) fn continues_chain(&self) -> bool {
        self.after.iter().find(|token| !token.is_sign(")")).is_some_and(|token| token.is_sign("=≈"))
    }

    /// The label with the words after the value, and failing all else those of the line above.
    pub(super) fn widened(&self, formula: Option<&[Token]>, caption: &Label) -> Label {
        if self.is_tolerance_in_label() {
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
                    && self.after.iter().take(8).any(|token| token.is_sign(":=") || token.value().is_some());
                if starts_label || is_labelled { 0 } else { count }
            }
        };
        let mut trailing = Label::of_sentence(&self.after[..count]);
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

    /// Whether it is the mention before it, in another unit.
    pub(super) fn restates(&self, first: Meaning, text: &str) -> bool {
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

    pub(super) fn is_after_comparator(&self) -> bool {
        self.between
            .iter()
            .rev()
            .take(8)
            .take_while(|token| token.value().is_none())
            .any(|token| token.is_sign(COMPARATORS) || token.is_word(COMPARING_WORDS))
    }

    /// Whether it is the limit of the mention before it.
    pub(super) fn bounds(&self, first: Meaning) -> bool {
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

    pub(super) fn of_calculation(&self, known: Option<(Kind, Unit)>, calculations: &[Calculation]) -> Vec<Meaning> {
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
            (None, _) if is_bounded && stated.is_none() && calculations[0].is_partial => {
                ANY_RESULT.map(meaning).to_vec()
            }
            (None, _) if is_bounded && stated.is_none() => vec![meaning((Kind::Ratio, Unit::One))],
            (None, _) => {
                [Some((Kind::Arithmetic, stated.unwrap_or(Unit::One)))].into_iter().flatten().map(meaning).collect()
            }
        }
    }

    pub(super) fn of_label(&self) -> Vec<Meaning> {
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
            && self.after.get(1).and_then(Token::value).is_some_and(|limit| limit.unit.is_none());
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
        let is_set = link.is_sign("=:≈→") || has_unit && (link.is_sign(")]") || matches!(link.lexeme, Lexeme::Unit(_)));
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

    /// Whether it is either number of `4 mW at 2450 MHz`, a cell of one of the regulation's tables.
    fn is_table_cell(&self) -> bool {
        let is_link = |token: &Token| token.is_word("at") || token.is_sign("(@");
        match (self.before, self.after) {
            (_, [link, row, ..])
                if is_link(link) && row.value().is_some_and(|row| quoted::is_table_cell(self.value, row)) =>
            {
                true
            }
            ([.., cell, link], _) => {
                is_link(link) && cell.value().is_some_and(|cell| quoted::is_table_cell(cell, self.value))
            }
            _ => false,
        }
    }

    pub(super) fn is_quoted(&self, meanings: &[Meaning], is_declared: bool) -> bool {
        let Some(first) = meanings.first() else { return false };
        let is_constant = quoted::is_constant(self.value, first.unit);
        let is_compared =
            self.before.iter().rev().take(2).any(|token| token.is_sign(COMPARATORS) || token.is_word("than"));
        let is_dipole = self.value.get() == 0.0 && first.unit == Unit::Dbd && self.continues_chain()
            || self.value.get() == 2.15
                && self.before.last().is_some_and(|token| token.is_sign("-=+"))
                && !self.label.cues.has(Cue::Gain);
        let is_dipole = is_dipole
            || self.value.get() == 1.64 && self.before.iter().rev().take(4).any(|token| token.is_word("dipole"));
        let is_restated = self.after.iter().take(2).filter_map(Token::value).any(|next| next.unit == Some(Unit::Dbm));
        match first.kind {
            Kind::Power | Kind::Frequency if !self.label.cues.has(Cue::Power) && self.is_table_cell() => true,
            Kind::Gain => is_compared || is_dipole,
            Kind::Erp20 => self.value.unit.is_none(),
            Kind::Frequency => is_constant && (!is_declared || self.value.spread != Spread::None),
            Kind::Distance => {
                !is_declared
                    && (is_constant || is_compared || self.before.iter().any(|token| token.is_word("if when whenever")))
            }
            Kind::Power => {
                is_constant
                    && !is_declared
                    && !is_restated
                    && !self.label.cues.any(&[Cue::Nominal, Cue::Measured])
                    && (is_compared
                        || !Label::of_sentence(&self.after[..self.after.len().min(3)]).cues.has(Cue::TuneUp))
                    && self.value.digits.number.step > 0.05
            }
            Kind::Limit => (is_constant || first.unit == Unit::One || meanings.len() == 2) && !is_declared,
            Kind::Density | Kind::MeasuredSar | Kind::EstimatedSar | Kind::Sum | Kind::Ratio => is_constant,
            _ => false,
        }
    }
}
