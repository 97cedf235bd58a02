//! [`Cell`]: a table cell with its tokens.

use crate::extract::Key;
use crate::extract::label::Label;
use crate::extract::prose::{WIDEST_BAND, is_table_row};
use crate::extract::token::{self, Gap, Spread, Token, Value};
use crate::quantity::{Comma, Dimension, Unit};
use crate::read::Text;

#[derive(Debug, Clone, Default)]
pub(super) struct Cell {
    pub text: Text,
    pub tokens: Vec<Token>,
    /// It holds a figure, and is no name with a number in it.
    pub is_numeric: bool,
}

pub(super) type Row = Vec<Cell>;

impl Cell {
    pub(super) fn new(text: Text, comma: Comma) -> Self {
        let mut tokens = token::tokens(text.as_str(), comma, true);
        // Of a calculation in a cell, the result counts.
        if let Some(equals) = tokens
            .iter()
            .rposition(|token| token.is_sign("="))
            .filter(|&at| tokens[..at].iter().filter_map(Token::value).count() > 1)
        {
            tokens.drain(..=equals);
        }
        // The CFR's tables have dotted leaders.
        tokens.pop_if(|last| last.is_sign(":") && last.span.len() > 2);
        drop_references(&mut tokens);
        let first = tokens.iter().find(|token| !token.is_sign("(<≤>≥~*≈[:")).and_then(Token::value);
        let words = tokens.iter().filter_map(Token::word).count();
        let is_formula = tokens.iter().any(|token| token.is_word("f r"));
        let is_numeric = first.is_some_and(|value| {
            let is_named = value.is_of(Dimension::Frequency)
                || value.is_of(Dimension::Length)
                || value.unit.is_none() && value.digits.number.step > 0.05;
            let is_verdict = tokens.iter().any(|token| token.is_word("exempt pass measure"));
            value.unit != Some(Unit::Foreign) && (words == 0 || words <= 3 && (!is_named || is_verdict))
        });
        Self { text, is_numeric: is_numeric && !is_formula, tokens }
    }

    pub(super) fn is_blank(&self) -> bool {
        self.tokens.is_empty()
    }

    pub(super) fn values(&self) -> impl Iterator<Item = &Value> {
        self.tokens.iter().filter_map(Token::value)
    }

    /// `12 + 1` as a power with its tolerance. OCR makes that of `12 ± 1`.
    pub(super) fn as_tune_up(&self) -> Option<Value> {
        let (nominal, up) = match &self.tokens[..] {
            [nominal, sign, up] if sign.is_sign("+") => (nominal.value()?, up.value()?),
            _ => return None,
        };
        let is_plain = nominal.spread == Spread::None && up.spread == Spread::None && up.get() <= 3.0;
        let spread = Spread::Tolerance { up: up.digits.clone(), down: up.get() };
        let unit = nominal.unit.or(up.unit.map(|_| Unit::Dbm));
        is_plain.then(|| Value { digits: nominal.digits.clone(), unit, spread })
    }

    /// Its one number, if that stands before or after a few words, as in `5 (max)` or `Ant1: 5`.
    pub(super) fn remarked(&self) -> Option<&Value> {
        let at = self.tokens.iter().position(|token| token.value().is_some()).filter(|_| self.values().count() == 1)?;
        let is_name = at > 0
            && (self.tokens[at].gap == Gap::None && !self.tokens[at - 1].is_sign("(:")
                || self.tokens[at - 1].word().is_some_and(|word| word.chars().all(char::is_alphabetic))
                    && !self.tokens[at - 1].is_word("max min approx about"));
        let is_formula = self.tokens.iter().any(|token| token.is_word("f r") || token.is_sign("/*"));
        self.tokens[at]
            .value()
            .filter(|_| !is_name && !is_formula && self.tokens.len() <= 9 && (at == 0 || at + 1 == self.tokens.len()))
    }

    pub(super) fn figure(&self) -> Option<&Value> {
        self.values().next().filter(|_| self.is_numeric)
    }

    pub(super) fn label(&self) -> Label {
        Label::of(&self.tokens)
    }

    /// Whether it could head a column of figures.
    pub(super) fn is_label(&self) -> bool {
        !self.is_numeric && {
            let label = self.label();
            label.names_quantity() || !label.units.is_empty()
        }
    }

    /// Whether the two are one merged cell.
    pub(super) fn is_copy_of(&self, other: &Self) -> bool {
        !self.is_blank() && self.text == other.text
    }
}

/// Drops the number of a footnote or a channel after a figure, as in `2.5^1`, `2.5 [1]` or `2.5 (CH 39)`.
fn drop_references(tokens: &mut Vec<Token>) {
    let Some(figure) = tokens.iter().position(|token| token.value().is_some()) else { return };
    let is_reference = |&at: &usize| {
        let Some(value) = tokens[at].value().filter(|value| value.digits.number.is_whole() && value.unit.is_none())
        else {
            return false;
        };
        let marks = &tokens[figure + 1..at];
        let is_marked = marks.first().is_some_and(|mark| {
            mark.is_sign("^#[") || mark.is_sign("*") && tokens[at].gap == Gap::None && mark.gap > Gap::None
        }) && marks.iter().all(|mark| mark.is_sign("^#[*("))
            && (1.0..=9.0).contains(&value.get())
            && tokens[at + 1..].iter().all(|token| token.is_sign(")]"));
        is_marked || tokens[at - 1].is_word("note notes remark footnote ch channel")
    };
    if let Some(at) = (figure + 1..tokens.len()).find(is_reference) {
        tokens.remove(at);
    }
}

/// Whether a value looks like the frequency of a channel, in MHz or in GHz.
pub(in crate::extract) fn is_channel_frequency(value: &Value) -> bool {
    let number = value.digits.number;
    let is_in = |bands: &[(f64, f64)]| bands.iter().any(|(low, high)| (low..=high).contains(&&number.value));
    let in_mhz = is_in(&[(433.0, 435.0), (902.0, 928.0), (2400.0, 2484.0), (5150.0, 7125.0)]) && number.places() <= 2;
    let in_ghz =
        is_in(&[(2.402, 2.48), (5.18, 5.825)]) && (number.places() == 3 || [2.44, 2.48].contains(&number.value));
    value.is_of(Dimension::Frequency) || value.unit.is_none() && (in_mhz || in_ghz)
}

/// Whether a row belongs to one of the regulation's own tables, which many reports reprint.
pub(super) fn is_reprinted(row: &[Cell]) -> bool {
    let values: Vec<&Value> = row.iter().flat_map(Cell::values).collect();
    let is_wide = |value: &&Value| match &value.spread {
        Spread::Range(upper) => {
            value.get() > 0.0
                && upper.number.value > value.get() * WIDEST_BAND
                && value.unit.is_none_or(|unit| unit.dimension() == Dimension::Frequency)
                && [
                    1.34, 3.0, 6.0, 20.0, 30.0, 48.0, 100.0, 300.0, 400.0, 1500.0, 2000.0, 6000.0, 15_000.0, 100_000.0,
                    150_000.0, 300_000.0,
                ]
                .contains(&upper.number.value)
        }
        _ => false,
    };
    let is_row_head = |value: &&Value| is_table_row(value.get());
    let is_whole =
        values.len() >= 4 && values.iter().all(|value| value.digits.number.is_whole() && value.spread == Spread::None);
    let is_steady = values.windows(2).filter(|pair| pair[0].get() < pair[1].get()).count();
    let is_sorted = is_steady <= 2 || is_steady + 3 >= values.len();
    let has_name =
        row.iter().any(|cell| !cell.is_numeric && Key::of(&cell.tokens, cell.text.as_str(), false).names_radio());
    let is_scale = values.iter().all(|value| value.get() % 5.0 == 0.0)
        && is_sorted
        && values.first().map(|value| value.get()) != values.get(1).map(|value| value.get());
    // The λ/2π column of the table of ERP thresholds.
    let is_near_field = values
        .iter()
        .filter(|value| value.is_of(Dimension::Length) && [159.0, 35.6, 1.6, 31.8, 0.5].contains(&value.get()))
        .count()
        >= 2;
    // KDB 447498, Appendix C: within 50 mm the threshold is half of that at 50 mm.
    let is_low_band = values.len() >= 6
        && values[1..].iter().all(|value| value.digits.number.is_whole() && value.get() > 200.0)
        && (values[2].get() - 2.0 * values[1].get()).abs() <= 1.0;
    // A row with a worked threshold is the lab's own, though it names a range of the rule.
    let is_worked = values
        .iter()
        .any(|value| value.digits.number.places() >= 3 && ![0.073, 0.163, 0.0128, 0.003].contains(&value.get()))
        && values.get(1).is_some_and(|next| {
            next.get() > 100.0
                && !is_table_row(next.get())
                && ![614.0, 824.0, 1842.0, 1920.0, 3450.0].contains(&next.get())
        });
    !has_name
        && !is_worked
        && (is_near_field
            || is_low_band
            || values.first().is_some_and(is_wide)
                && row.iter().any(|cell| cell.figure().is_some_and(|value| is_wide(&value)))
                && row.iter().find(|cell| !cell.is_blank()).is_some_and(|cell| cell.is_numeric)
            || is_whole && (values.iter().any(is_row_head) && is_sorted || is_scale || values.len() > 12))
}
