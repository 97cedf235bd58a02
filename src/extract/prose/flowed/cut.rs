//! Finds the cuts in a run-together header under which its labels best suit the columns of numbers.
//!
//! Every way of cutting is scored, by dynamic programming: a label should be one name with one unit
//! at its end, and its column should hold numbers that such a quantity can have.

use std::ops::Range;

use super::header::{Heading, Headings};
use crate::extract::draft;
use crate::extract::label::Label;
use crate::extract::meaning::{Kind, Meaning};
use crate::extract::token::{Gap, Lexeme, Spread, Token, Value};
use crate::extract::vocabulary::{self, Cue};
use crate::quantity::{Dimension, Unit, from_decibels};

/// The most tokens of one label.
const LONGEST: usize = 20;
const IMPOSSIBLE: f64 = -12.0;
/// The mean score of a column under which a header is not believed.
const CREDIBLE: f64 = 1.2;
/// A step that scores this or less leaves the whole header in doubt.
const SURE: f64 = -1.0;
/// What a label may name, of which it names one.
const NOUNS: [&[Cue]; 8] = [
    &[Cue::Frequency],
    &[Cue::Power, Cue::TuneUp, Cue::Nominal, Cue::Tolerance],
    &[Cue::Gain],
    &[Cue::Distance],
    &[Cue::Density],
    &[Cue::Duty],
    &[Cue::Field],
    &[Cue::Loss],
];

/// A stretch of the header that may be one label.
struct Piece {
    tokens: Range<usize>,
    label: Label,
    form: f64,
}

/// The best score with which a token is reached, and the labels so far.
#[derive(Clone)]
struct Path {
    score: f64,
    labels: Vec<Heading>,
    /// The lowest score of any step.
    worst: f64,
}

/// A label for each column, empty where it has none. `columns` holds the values of the first rows.
pub(super) fn labels(tokens: &[Token], text: &str, header: Range<usize>, columns: &[Vec<&Value>]) -> Option<Headings> {
    let (header, below) = without_second_level(tokens, header);
    let cuts = cuts(tokens, text, header.clone());
    // paths[cut][column]: the header up to that cut is given to the columns before that one.
    let mut paths: Vec<Vec<Option<Path>>> = vec![vec![None; columns.len() + 1]; cuts.len()];
    let offer = |slot: &mut Option<Path>, from: &Path, gain: f64, labels: &[Heading]| {
        if slot.as_ref().is_none_or(|known| from.score + gain > known.score) {
            *slot = Some(Path {
                score: from.score + gain,
                labels: [&from.labels, labels].concat(),
                worst: from.worst.min(gain),
            });
        }
    };
    let levels: Vec<Option<bool>> = (0..columns.len()).map(|at| is_level(columns, at)).collect();
    for (at, &(start, cost)) in cuts.iter().enumerate() {
        let units =
            tokens[start.saturating_sub(LONGEST).max(header.start)..start].iter().filter(|token| is_unit(token));
        offer(
            &mut paths[at][0],
            &Path { score: 0.0, labels: Vec::new(), worst: 0.0 },
            -0.5 * units.count().min(3) as f64,
            &[],
        );
        let ends = cuts.iter().enumerate().skip(at + 1).take_while(|(_, (end, _))| end - start <= LONGEST);
        let pieces: Vec<(usize, Piece)> =
            ends.map(|(to, (end, _))| (to, Piece::new(tokens, start..*end, cost))).collect();
        for column in 0..=columns.len() {
            let Some(path) = paths[at][column].clone() else { continue };
            if let Some(values) = columns.get(column) {
                let is_name = values.iter().all(|value| {
                    value.unit.is_some() || column == 0 && value.digits.number.is_whole() && value.get() < 200.0
                });
                offer(&mut paths[at][column + 1], &path, if is_name { 0.0 } else { -4.0 }, &[Vec::new()]);
            }
            for (to, piece) in &pieces {
                if column > 0 {
                    offer(&mut paths[*to][column], &path, piece.passed_over(column == columns.len()), &[]);
                }
                if let Some(values) = columns.get(column) {
                    let gain = piece.form + suits(&piece.label, values, levels[column]);
                    offer(&mut paths[*to][column + 1], &path, gain, &[vec![piece.tokens.clone()]]);
                }
                let is_free = |pair: &&[usize]| path.labels.iter().flatten().all(|used| used.start != pair[0]);
                for pair in
                    below.chunks_exact(2).filter(|_| column + 2 <= columns.len() && piece.may_span()).filter(is_free)
                {
                    let score = |side: usize| {
                        let label = Label::of(&tokens[pair[side]..=pair[side]]).under(&piece.label);
                        piece.form + 2.0 + suits(&label, &columns[column + side], levels[column + side])
                    };
                    let headings = [0, 1].map(|side| vec![piece.tokens.clone(), pair[side]..pair[side] + 1]);
                    offer(&mut paths[*to][column + 2], &path, score(0) + score(1), &headings);
                }
            }
        }
    }
    let best = paths.pop()?.pop()??;
    (best.score >= CREDIBLE * columns.len() as f64)
        .then_some(Headings { labels: best.labels, is_sure: best.worst > SURE })
}

/// The header, and the units that come after all its names because they stand in pairs under one.
fn without_second_level(tokens: &[Token], header: Range<usize>) -> (Range<usize>, Vec<usize>) {
    let words_end = header.clone().rfind(|&at| tokens[at].word().is_some()).map_or(header.start, |last| last + 1);
    let mut units: Vec<usize> = (words_end..header.end).filter(|&at| is_unit(&tokens[at])).collect();
    // An odd one is the last name's own.
    units.drain(..units.len() % 2);
    match units.first() {
        Some(&first) if words_end > header.start => {
            (header.start..first - usize::from(tokens[first - 1].is_sign("([")), units)
        }
        _ => (header, Vec::new()),
    }
}

fn is_unit(token: &Token) -> bool {
    matches!(token.lexeme, Lexeme::Unit(_))
}

/// The tokens at which a label may start, each with what speaks against that, and then the end.
fn cuts(tokens: &[Token], text: &str, header: Range<usize>) -> Vec<(usize, f64)> {
    let (mut cuts, mut at, mut depth) = (Vec::new(), header.start, 0_usize);
    while at < header.end {
        let (token, before) = (&tokens[at], &tokens[at.saturating_sub(1)]);
        let is_after_unit = at == header.start || before.is_sign(")]") || is_unit(before);
        let is_marked = token.gap >= Gap::Wide || text[token.span.clone()].starts_with(char::is_uppercase);
        let phrase = vocabulary::phrase(&tokens[at..header.end]);
        match () {
            _ if depth > 0 || token.is_sign(")]/") || before.is_sign("/") => {}
            _ if is_after_unit => cuts.push((at, 0.0)),
            _ if token.is_sign("([") || is_unit(token) => cuts.push((at, -4.0)),
            _ if is_marked => cuts.push((at, -0.2)),
            _ if phrase.is_some() => cuts.push((at, -1.5)),
            _ => {}
        }
        depth = match () {
            _ if token.is_sign("([") && tokens[at..header.end].iter().take(10).any(|token| token.is_sign(")]")) => 1,
            _ if token.is_sign(")]") => 0,
            _ => depth,
        };
        // A phrase is never cut.
        at += phrase.map_or(1, |(_, taken)| taken);
    }
    cuts.push((header.end, 0.0));
    cuts
}

/// Whether a column is in decibels, where another one is its conversion or it is another's.
fn is_level(columns: &[Vec<&Value>], at: usize) -> Option<bool> {
    let converts = |level: &[&Value], linear: &[&Value]| {
        let fits = |(level, linear): (&&Value, &&Value)| {
            let number = linear.digits.number;
            number.significant_digits() >= 3
                && (from_decibels(level.get()) - number.value).abs() <= number.step + 0.002 * number.value
        };
        level.iter().zip(linear).filter(|&pair| fits(pair)).count() * 2 > level.len()
    };
    let is_linear = columns[..at].iter().any(|level| converts(level, &columns[at]));
    let is_level = columns[at + 1..].iter().any(|linear| converts(&columns[at], linear));
    (is_level != is_linear).then_some(is_level)
}

impl Piece {
    fn new(all: &[Token], tokens: Range<usize>, cut: f64) -> Self {
        let (own, label) = (&all[tokens.clone()], Label::of(&all[tokens.clone()]));
        let has = |cues: &[Cue]| label.cues.any(cues);
        let is_formula = has(&[Cue::Root]) || !label.units.is_empty() && label.unit().is_none();
        let after_unit = own.iter().rev().take_while(|token| !is_unit(token));
        let goes_on = Label::of(&own[own.len() - after_unit.count()..]).names_quantity();
        let units = match &label.units[..] {
            [Unit::Millimetre | Unit::Milliwatt] if is_formula => -2.0,
            _ if is_formula => 1.0,
            [] => 0.0,
            [_] if goes_on => -2.0,
            [_] => 2.0,
            [first, second]
                if first.dimension() == second.dimension() && own.iter().any(|token| token.is_sign("/")) =>
            {
                1.0
            }
            _ => -6.0,
        };
        let nouns = NOUNS
            .iter()
            .filter(|noun| has(noun))
            .count()
            .saturating_sub(usize::from(has(&[Cue::Density]) && has(&[Cue::Distance])));
        let is_mixed = has(&[Cue::Result]) && has(&[Cue::Limit, Cue::Threshold]);
        let names = if is_formula { 0.0 } else { -3.0 * nouns.saturating_sub(1) as f64 - f64::from(is_mixed) };
        // Of two cuts that do equally well, the one that keeps more qualifiers is the better.
        let length = 0.01 * label.length.min(6) as f64 - 0.1 * label.length.saturating_sub(9) as f64;
        // The tail of an equation may stand just before the header.
        let is_tail = own.iter().any(|token| token.is_sign("π")) && !has(&[Cue::NearField, Cue::Density]);
        Self { form: cut + units + names + length - 2.0 * f64::from(is_tail), tokens, label }
    }

    /// The score of taking it for the header of a column of words.
    fn passed_over(&self, is_last: bool) -> f64 {
        let has = |cues: &[Cue]| self.label.cues.any(cues);
        let is_tolerance = has(&[Cue::Tolerance]) && !has(&[Cue::Power, Cue::Max]);
        let nouns = NOUNS.iter().filter(|noun| has(noun)).count() + self.label.units.len();
        let verdict = match () {
            _ if has(&[Cue::Limit, Cue::Threshold, Cue::Ratio]) => -2.0,
            _ if has(&[Cue::Result]) && !is_last => -1.5,
            _ => 0.0,
        };
        // `1.5 ± 2` is one cell, though target and tolerance have a label each.
        verdict - nouns as f64 * if is_tolerance { 0.5 } else { 2.5 }
    }

    /// Whether it may head two columns, one in decibels and one not.
    fn may_span(&self) -> bool {
        self.label.units.is_empty() && self.label.cues.any(&[Cue::Power, Cue::TuneUp, Cue::Gain])
    }
}

/// How well a label suits a column.
fn suits(label: &Label, values: &[&Value], is_level: Option<bool>) -> f64 {
    let is_channel = values.iter().all(|value| value.digits.number.is_whole() && value.get() < 240.0);
    let meanings = draft::meanings(label, values[0].unit, values);
    let best = meanings.iter().map(|meaning| {
        let is_converted =
            is_level.map_or(0.0, |is_level| if meaning.unit.is_decibel() == is_level { 1.5 } else { -4.0 });
        is_converted + values.iter().map(|value| likelihood(*meaning, value)).sum::<f64>() / values.len() as f64
    });
    let unnamed = if label.cues.any(&[Cue::Channel, Cue::Antenna, Cue::Mode, Cue::Irrelevant]) && is_channel {
        1.5
    } else {
        IMPOSSIBLE
    };
    let is_stray = label.units.is_empty() && !label.names_quantity() && !label.cues.has(Cue::Channel);
    let clashes = values[0].unit.or(label.unit()).is_some_and(|unit| {
        label.clashes_with(unit) || label.unit().is_some_and(|own| own.dimension() != unit.dimension())
    });
    best.reduce(f64::max).filter(|_| !is_stray).unwrap_or(unnamed) - if clashes { 6.0 } else { 0.0 }
}

/// How well a value suits a meaning.
fn likelihood(meaning: Meaning, value: &Value) -> f64 {
    let (number, unit) = (value.digits.number, meaning.unit);
    let within = |range: std::ops::RangeInclusive<f64>, score: f64| {
        if range.contains(&number.value) { score } else { IMPOSSIBLE }
    };
    let is_channel = [2400.0..=2484.0, 5150.0..=5900.0].iter().any(|band| band.contains(&number.value))
        && number.value.fract() == 0.0;
    match meaning.kind {
        Kind::Frequency if unit == Unit::Gigahertz && number.value < 100.0 => {
            if number.places() >= 2 {
                2.0
            } else {
                -2.0
            }
        }
        Kind::Frequency if unit == Unit::Megahertz && number.value < 13.0 => -6.0,
        Kind::Frequency => 3.0,
        _ if is_channel => IMPOSSIBLE,
        Kind::Power if value.spread != Spread::None => {
            if meaning.cues.any(&[Cue::TuneUp, Cue::Tolerance]) {
                2.5
            } else {
                0.5
            }
        }
        _ if matches!(value.spread, Spread::Tolerance { .. }) => IMPOSSIBLE,
        Kind::Power if unit.is_decibel() => within(-90.0..=70.0, 1.0),
        Kind::Gain if unit.is_decibel() => within(-40.0..=50.0, 1.0),
        Kind::Gain => within(0.0..=400.0, 1.0),
        Kind::Tolerance | Kind::Loss => within(-10.0..=10.0, 1.0),
        Kind::Distance if number.value.fract() != 0.0 && unit == Unit::Millimetre => -3.0,
        Kind::Root => within(0.1..=3.0, 0.0),
        Kind::Limit if unit == Unit::One => {
            if [1.0, 1.6, 3.0, 7.5].contains(&number.value) {
                2.5
            } else {
                -1.0
            }
        }
        Kind::Limit if unit.dimension() == Dimension::Density => {
            within(0.1..=100.0, if number.value.fract() == 0.0 { 2.0 } else { 1.0 })
        }
        _ if unit.is_decibel() => 1.0,
        kind if kind > Kind::Limit => within(0.0..=1000.0, if number.value.fract() == 0.0 { 0.0 } else { 1.5 }),
        _ => within(0.0..=f64::MAX, 1.0),
    }
}
