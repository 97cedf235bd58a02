//! Whether a value belongs to the regulation or to a formula in symbols, and not to the device.

use super::{COMPARATORS, Spot};
use crate::extract::label::Label;
use crate::extract::meaning::{Kind, Meaning};
use crate::extract::prose::calculation::OPERATORS;
use crate::extract::prose::quoted;
use crate::extract::token::{Gap, Spread, Token};
use crate::extract::vocabulary::Cue;
use crate::quantity::{Dimension, Unit};

impl Spot<'_> {
    /// Whether it is a constant of a formula in symbols, as in `f/1500` or `60 × f`.
    pub fn is_in_formula(&self) -> bool {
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
        let is_before_gain = self.before.last().is_some_and(|token| token.is_sign("="))
            && matches!(self.after, [plus, gain, ..] if plus.is_sign("+") && gain.value().is_some_and(|gain| gain.unit == Some(Unit::Dbi)));
        is_pi
            || is_before_gain
            || is_exponent
            || is_canadian
            || (is_before || is_after) && (self.value.unit.is_none() || !is_listed)
            || is_divisor
            || is_factor
            || is_term
            || is_dipole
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
            // `2450 MHz (4 mW)`
            (_, [open, cell, ..])
                if open.is_sign("(") && cell.value().is_some_and(|cell| quoted::is_table_cell(cell, self.value)) =>
            {
                true
            }
            ([.., row, open], _)
                if open.is_sign("(") && row.value().is_some_and(|row| quoted::is_table_cell(self.value, row)) =>
            {
                true
            }
            ([.., cell, link], _) => {
                is_link(link) && cell.value().is_some_and(|cell| quoted::is_table_cell(cell, self.value))
            }
            _ => false,
        }
    }

    pub fn is_quoted(&self, meanings: &[Meaning], is_declared: bool) -> bool {
        let Some(first) = meanings.first() else { return false };
        let is_constant = quoted::is_constant(self.value, first.unit);
        let is_compared = self.before.iter().rev().take(2).any(|token| {
            token.is_sign(COMPARATORS)
                || token.is_word("than")
                || first.kind == Kind::Gain
                    && self.value.get() == 6.0
                    && token.is_word("exceed exceeds exceeding above over")
        });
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
            Kind::Frequency
                if quoted::is_table_row(self.value.get())
                    && self.before.iter().rev().take(3).any(|token| token.is_word("between")) =>
            {
                true
            }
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
            // The limits for the whole body and for workers, which no exhibit here is held to.
            Kind::Limit if first.unit == Unit::WattPerKg && [0.08, 0.4, 8.0, 20.0].contains(&self.value.get()) => true,
            Kind::Limit => (is_constant || first.unit == Unit::One || meanings.len() == 2) && !is_declared,
            Kind::Density | Kind::MeasuredSar | Kind::EstimatedSar | Kind::Sum | Kind::Ratio => is_constant,
            _ => false,
        }
    }
}
