//! A tolerant parser for the arithmetic that reports print.
//!
//! Conversion to text loses superscripts and authors leave out brackets, so one string can have
//! several readings. A figure is right if any of them gives it.

use std::f64::consts::PI;

use super::key::Key;
use super::token::{Gap, Lexeme, Spread, Token, Value};
use crate::quantity::{Number, Unit};

/// Deeper brackets and longer expressions are not followed.
const DEEPEST: usize = 24;
const LONGEST: usize = 160;

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Expression {
    /// `token` counts from the start of the passage.
    Operand {
        number: Number,
        unit: Option<Unit>,
        token: usize,
    },
    Constant(f64),
    Log(Box<Self>),
    Binary(Operator, Box<Self>, Box<Self>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Raise,
    Greater,
}

impl Expression {
    pub(super) fn join(self, operator: Operator, right: Self) -> Self {
        Self::Binary(operator, Box::new(self), Box::new(right))
    }

    fn raised(self, exponent: f64) -> Self {
        self.join(Operator::Raise, Self::Constant(exponent))
    }

    /// The value, if it is a single number.
    pub(crate) fn plain(&self) -> Option<f64> {
        match self {
            Self::Operand { number, .. } => Some(number.value),
            Self::Constant(value) => Some(*value),
            _ => None,
        }
    }

    pub(super) fn holds(&self, value: f64) -> bool {
        match self {
            Self::Log(inner) => inner.holds(value),
            Self::Binary(_, left, right) => left.holds(value) || right.holds(value),
            _ => self.plain() == Some(value),
        }
    }

    pub(crate) fn units(&self) -> Vec<Unit> {
        self.operands().into_iter().filter_map(|(_, unit)| unit).collect()
    }

    /// The token and the unit of each operand, left to right.
    pub(super) fn operands(&self) -> Vec<(usize, Option<Unit>)> {
        match self {
            Self::Operand { token, unit, .. } => vec![(*token, *unit)],
            Self::Constant(_) => Vec::new(),
            Self::Log(inner) => inner.operands(),
            Self::Binary(_, left, right) => [left.operands(), right.operands()].concat(),
        }
    }
}

/// The readings of the longest calculation that starts at `start`, and where it ends.
pub(super) fn parse(tokens: &[Token], start: usize) -> Option<(Vec<Expression>, usize)> {
    let read = |tokens, is_greedy, lost_superscripts| {
        let mut parser = Parser { tokens, at: start, depth: 0, is_greedy, lost_superscripts };
        Some((parser.sum()?, parser.at))
    };
    let (first, end) = read(&tokens[..tokens.len().min(start + LONGEST)], false, false)
        .filter(|(first, _)| first.plain().is_none())?;
    let mut readings = vec![first];
    for (is_greedy, lost_superscripts) in [(true, false), (false, true), (true, true)] {
        let other = read(&tokens[..end], is_greedy, lost_superscripts);
        readings.extend(other.filter(|(other, at)| *at == end && !readings.contains(other)).map(|(other, _)| other));
    }
    Some((readings, end))
}

struct Parser<'a> {
    tokens: &'a [Token],
    at: usize,
    depth: usize,
    /// `a/b*c` is `a/(b*c)`, and `√a/b` is `√(a/b)`.
    is_greedy: bool,
    /// `202` is 20², `106` is 10⁶ and `10(x)` is 10 to the x.
    lost_superscripts: bool,
}

impl Parser<'_> {
    fn peek(&self) -> Option<&Token> {
        self.tokens.get(self.at)
    }

    fn eat(&mut self, signs: &str) -> bool {
        let found = self.peek().is_some_and(|token| token.is_sign(signs));
        self.at += usize::from(found);
        found
    }

    /// Runs `step`, and goes back if it finds nothing.
    fn attempt<T>(&mut self, step: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let start = self.at;
        self.depth += 1;
        let found = if self.depth > DEEPEST * 3 { None } else { step(self) };
        self.depth -= 1;
        if found.is_none() {
            self.at = start;
        }
        found
    }

    fn sum(&mut self) -> Option<Expression> {
        let mut left = self.product()?;
        while let Some((operator, right)) = self.attempt(|parser| {
            let token = parser.peek()?;
            // A dash that starts a line is a bullet.
            let is_minus = token.is_sign("-") && token.gap < Gap::Line;
            let is_signed = token.gap == Gap::Space && token.value().is_some_and(|value| value.get() < 0.0);
            let operator = if is_minus { Operator::Subtract } else { Operator::Add };
            (is_signed || (is_minus || token.is_sign("+")) && parser.eat("+-")).then_some(())?;
            Some((operator, parser.product()?))
        }) {
            left = left.join(operator, right);
        }
        Some(left)
    }

    fn product(&mut self) -> Option<Expression> {
        let mut left = self.juxtaposed()?;
        while let Some((operator, right)) = self.attempt(|parser| {
            let token = parser.peek()?;
            if token.is_sign("/") {
                parser.at += 1;
                return Some((
                    Operator::Divide,
                    if parser.is_greedy { parser.product()? } else { parser.juxtaposed()? },
                ));
            }
            let is_root = token.gap < Gap::Wide && parser.starts_root();
            // A dot for times may have fallen to the line.
            let is_dot = token.is_sign(".")
                && parser.tokens[parser.at - 1].is_sign(")]")
                && parser.tokens.get(parser.at + 1).is_some_and(|next| next.is_sign("([√") && next.gap <= token.gap);
            let is_times = token.is_sign("*×·") || token.is_word("x") || is_dot;
            parser.at += usize::from(is_times);
            (is_times || is_root).then_some(())?;
            Some((Operator::Multiply, parser.juxtaposed()?))
        }) {
            left = left.join(operator, right);
        }
        Some(left)
    }

    fn starts_root(&self) -> bool {
        let mut ahead = self.tokens[self.at..].iter().skip_while(|token| token.is_sign("([{"));
        ahead.next().is_some_and(|token| token.is_sign("√") || token.is_word("sqrt"))
    }

    /// Factors with no sign between them bind tightly: `4π(20)^2`, `20 log(3)`.
    fn juxtaposed(&mut self) -> Option<Expression> {
        let mut left = self.power()?;
        while let Some(right) = self.attempt(|parser| {
            let (token, before) = (parser.peek()?, &parser.tokens[parser.at - 1]);
            let is_function = token.is_sign("π") || token.is_word("pi log log10 lg");
            let has_unit = before.value().is_some_and(|value| value.unit.is_some());
            let is_bracket = token.is_sign("([{") && !has_unit && (token.gap == Gap::None || before.is_sign("π)"));
            // `R = 20 cm π = 3.14` is two facts.
            (!(has_unit
                && token.gap > Gap::None
                && parser.tokens.get(parser.at + 1).is_some_and(|next| next.is_sign("="))))
            .then_some(())?;
            let follows_pi = before.is_sign("π") && token.value().is_some();
            (token.gap < Gap::Wide && (is_function || is_bracket || follows_pi) && !parser.starts_root())
                .then_some(())?;
            // `1.99(3dBi)` says one thing twice.
            parser
                .power()
                .filter(|right| !matches!(right, Expression::Operand { unit: Some(unit), .. } if unit.is_decibel()))
        }) {
            let is_antilog =
                self.lost_superscripts && left.plain() == Some(10.0) && !matches!(right, Expression::Log(_));
            left = left.join(if is_antilog { Operator::Raise } else { Operator::Multiply }, right);
        }
        Some(left)
    }

    fn power(&mut self) -> Option<Expression> {
        let base = self.attempt(Self::atom)?;
        self.skip_remark();
        if let Some(exponent) =
            self.attempt(|parser| parser.eat("^").then(|| parser.half().or_else(|| parser.attempt(Self::atom)))?)
        {
            return Some(base.join(Operator::Raise, exponent));
        }
        // `2.481/2` is the root of 2.48.
        if let Expression::Operand { number, unit: None, token } = base
            && let [slash, two, ..] = &self.tokens[self.at..]
            && self.lost_superscripts
            && number.places() >= 2
            && (number.value / number.step).round() % 10.0 == 1.0
            && slash.is_sign("/")
            && slash.gap == Gap::None
            && two.value().is_some_and(|two| two.get() == 2.0 && two.digits.number.is_whole())
        {
            self.at += 2;
            let number = Number { value: number.value - number.step, step: number.step * 10.0 };
            return Some(Expression::Operand { number, unit: None, token }.raised(0.5));
        }
        // A superscript that fell to the line: `(…)2`, `(…)1/2`.
        if self.tokens[self.at - 1].is_sign(")]}") && self.peek().is_some_and(|token| token.gap == Gap::None) {
            if let Some(half) = self.half() {
                return Some(base.join(Operator::Raise, half));
            }
            if let Some(exponent) =
                self.peek().and_then(Token::value).map(Value::get).filter(|value| [2.0, 0.5].contains(value))
            {
                self.at += 1;
                return Some(base.raised(exponent));
            }
        }
        Some(base)
    }

    /// Passes over a radio's name in brackets, as in `0.12 (Wi-Fi) + 0.03 (BLE)`.
    fn skip_remark(&mut self) {
        let [open, rest @ ..] = &self.tokens[self.at..] else { return };
        let Some(length) = rest.iter().take(8).position(|token| token.is_sign(")")).filter(|_| open.is_sign("("))
        else {
            return;
        };
        if rest[..length].iter().all(|token| !token.is_sign("(*×·^√π"))
            && (Key::of(&rest[..length], "", false).names_radio()
                || length == 1 && rest[0].word().is_some_and(|word| word.len() >= 3))
            && rest[..length].iter().any(|token| token.word().is_some())
        {
            self.at += length + 2;
        }
    }

    fn half(&mut self) -> Option<Expression> {
        let number = |token: &Token| token.value().map(Value::get);
        let [one, slash, two, ..] = &self.tokens[self.at..] else { return None };
        (number(one) == Some(1.0) && slash.is_sign("/") && number(two) == Some(2.0)).then(|| {
            self.at += 3;
            Expression::Constant(0.5)
        })
    }

    fn atom(&mut self) -> Option<Expression> {
        let (token, index) = (self.tokens.get(self.at)?, self.at);
        self.at += 1;
        match &token.lexeme {
            Lexeme::Value(value) if value.spread == Spread::None => Some(self.operand(value, index)),
            Lexeme::Sign('π') => Some(Expression::Constant(PI)),
            Lexeme::Sign('-') => Some(Expression::Constant(-1.0).join(Operator::Multiply, self.power()?)),
            Lexeme::Sign('(' | '[' | '{') => {
                let inner = self.sum()?;
                self.eat(")]}").then_some(inner)
            }
            Lexeme::Sign('√') => self.root(),
            Lexeme::Word(word) => match word.as_str() {
                "pi" => Some(Expression::Constant(PI)),
                "sqrt" => self.root(),
                "log" | "log10" | "lg" => self.logarithm(),
                "max" => {
                    let first = self.eat("([{").then(|| self.sum())??;
                    let second = self.eat(",;").then(|| self.sum())??;
                    self.eat(")]}").then(|| first.join(Operator::Greater, second))
                }
                _ => None,
            },
            _ => None,
        }
    }

    fn operand(&self, value: &Value, token: usize) -> Expression {
        let (number, unit) = (value.digits.number, value.unit);
        let digits = number.value as u32;
        if self.lost_superscripts && number.is_whole() && unit.is_none() && (103..1000).contains(&digits) {
            let is_square = digits % 50 == 2;
            if is_square || digits / 10 == 10 {
                let number = Number { value: f64::from(digits / 10), ..number };
                return Expression::Operand { number, unit, token }.raised(f64::from(digits % 10));
            }
        }
        Expression::Operand { number, unit, token }
    }

    fn root(&mut self) -> Option<Expression> {
        let is_open = self.is_greedy && !self.peek()?.is_sign("([{");
        Some(if is_open { self.product()? } else { self.attempt(Self::atom)? }.raised(0.5))
    }

    fn logarithm(&mut self) -> Option<Expression> {
        let is_inverse = self.attempt(|parser| {
            parser.eat("^");
            let is_signed = parser.eat("-");
            let number = parser.peek()?.value()?.get();
            parser.at += 1;
            (number == if is_signed { 1.0 } else { -1.0 }).then_some(())
        });
        let inner = self.attempt(Self::atom)?;
        Some(match is_inverse {
            Some(()) => Expression::Constant(10.0).join(Operator::Raise, inner),
            None => Expression::Log(Box::new(inner)),
        })
    }
}
