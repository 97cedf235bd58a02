//! Finds the calculations in a statement, and the figure that each is said to give.

use std::ops::Range;

use super::{Passage, Statement};
use crate::extract::expression::{self, Expression};
use crate::extract::token::{Gap, Lexeme, Token};
use crate::quantity::{Dimension, Unit};

pub(super) const OPERATORS: &str = "/*×·^+√";
/// How many tokens may part `S = …` from the `S = 0.02` that ends it.
const REACH: usize = 70;

pub(super) struct Calculation {
    pub readings: Vec<Expression>,
    pub tokens: Range<usize>,
    /// The token of the stated figure.
    pub result: usize,
    pub is_partial: bool,
}

/// The calculation that starts at token `start`, if a figure is said to follow from it.
pub(super) fn at(passage: &Passage, statement: &Statement, start: usize) -> Option<Calculation> {
    let tokens = &passage.tokens;
    let own = &tokens[..statement.tokens.end];
    let (readings, end) = expression::parse(own, start)?;
    let before = start
        .checked_sub(1)
        .filter(|at| {
            statement.tokens.contains(at) || tokens[start].value().is_some_and(|value| value.is_of(Dimension::Length))
        })
        .map(|at| &tokens[at]);
    // In `(…)1/2` the half is a root that has come down to the line.
    let is_half = matches!(&own[start..end], [one, bar, two] if bar.is_sign("/") && [one, two].map(|token| token.value().map(|value| value.get())) == [Some(1.0), Some(2.0)]);
    if is_half && before.is_some_and(|before| before.is_sign(")]^")) {
        return None;
    }
    let trailing = own[end..]
        .iter()
        .take_while(|token| matches!(token.lexeme, Lexeme::Unit(_)) || token.is_sign("()[]{}"))
        .count();
    let count = |signs: &str| own[end..end + trailing].iter().filter(|token| token.is_sign(signs)).count();
    let is_equals = |next: &&Token| next.is_sign("=≈→") || next.is_word("gives equals yields");
    let result = own.get(end + trailing).filter(is_equals).and_then(|_| figure_after(own, end + trailing));
    let result =
        result.or_else(|| before.filter(|token| token.is_sign("=")).and(restated(tokens, statement, start, end)))?;
    // A fraction loses its bar, and leaves the power on the line above the distance.
    let is_denominator = tokens[start].value().is_some_and(|value| value.is_of(Dimension::Length));
    let is_cut = |token: &Token| {
        token.is_sign(OPERATORS)
            || tokens[start].is_sign("-") && !token.is_sign("=:")
            || token.value().is_some() && (tokens[start].gap < Gap::Wide || is_denominator)
    };
    // Words among the terms may have cut the calculation short.
    let earlier =
        tokens[statement.from.min(start)..start].iter().rev().take(12).take_while(|token| !token.is_sign("=≈:→,;"));
    let is_last_term = earlier.clone().any(|token| token.is_sign("+×*"))
        && earlier
            .clone()
            .any(|token| token.value().is_some_and(|value| !value.digits.number.is_whole() && value.unit.is_none()));
    let has = |signs: &str| own[start..end].iter().any(|token| token.is_sign(signs));
    let lost_its_divisor =
        has("√") && !has("/") && own[start].value().is_some_and(|value| value.is_of(Dimension::Power));
    Some(Calculation {
        readings,
        tokens: start..end,
        result,
        // An arrow may stand for further steps.
        is_partial: lost_its_divisor
            || is_last_term
            || own.get(end + trailing).is_some_and(|link| link.is_sign("→"))
                && own[result.min(own.len() - 1)].value().is_some_and(|value| value.unit.is_some_and(Unit::is_decibel))
            || before.is_some_and(is_cut)
            || count(")]}") > count("([{"),
    })
}

/// The first plain figure in the chain that goes on after the `=` at `equals`.
fn figure_after(tokens: &[Token], mut equals: usize) -> Option<usize> {
    while let Some((_, end)) = expression::parse(tokens, equals + 1) {
        match tokens[end..].iter().take(4).position(|token| token.is_sign("=≈")) {
            Some(offset) => equals = end + offset,
            // `= 5 dBm / 3.16 mW`
            None => return tokens[equals + 1].value().and_then(|value| value.unit).map(|_| equals + 1),
        }
    }
    let is_symbolic = tokens.get(equals + 2).is_some_and(|token| token.is_sign("/*×^") && token.gap < Gap::Line);
    tokens.get(equals + 1)?.value().filter(|_| !is_symbolic).map(|_| equals + 1)
}

/// The figure on a later line that repeats this one's name: `S = 3 × 2 / …`, then `S = 0.001`.
fn restated(tokens: &[Token], statement: &Statement, start: usize, end: usize) -> Option<usize> {
    let head = statement.head.clone().unwrap_or(statement.from..start.saturating_sub(1));
    let name = &tokens.get(head)?.last()?.lexeme;
    // A second column of definitions may use the name too.
    let is_restatement = |&at: &usize| {
        tokens[at].is_sign("=")
            && tokens[at - 1].lexeme == *name
            && tokens.get(at + 1).is_some_and(|next| next.word().is_none())
    };
    let equals = (end + 1..tokens.len().min(end + REACH)).find(is_restatement)?;
    let is_open = tokens.get(end).is_some_and(|token| token.is_sign(OPERATORS) && token.gap < Gap::Line);
    figure_after(tokens, equals).filter(|&figure| {
        figure == equals + 1
            && !is_open
            && !tokens.get(figure + 1).is_some_and(|next| next.is_sign("+*×") && next.gap < Gap::Line)
    })
}
