//! Cuts the header of a flowed table, which is one string of words, into a label for each column.

use std::ops::Range;

use super::cut;
use crate::extract::label::Label;
use crate::extract::prose::Passage;
use crate::extract::token::{Gap, Lexeme, Token, Value};
use crate::extract::vocabulary::{self, Cue};
use crate::quantity::Dimension;

const MOST_COLUMNS: usize = 32;

/// The pieces of the header that head one column.
pub(super) type Heading = Vec<Range<usize>>;

pub(super) struct Headings {
    pub labels: Vec<Heading>,
    /// Each label is well formed and suits its column, and none is left over.
    pub is_sure: bool,
}

/// The part of `range` after the last sentence.
pub(super) fn extent(tokens: &[Token], range: Range<usize>) -> Range<usize> {
    // `Power density at R = 20 cm` is one label.
    let is_link = |at: usize| {
        tokens[at].is_sign(":=")
            && !(at >= 2 && tokens[at - 2].is_word("at") || tokens[at.saturating_sub(2)].is_sign("(@"))
    };
    let is_stop = |at: &usize| {
        is_link(*at)
            || tokens[*at].value().is_some() && is_link(at - 1)
            || tokens[*at].is_sign(".") && tokens[at - 1].word().is_none_or(|word| word.len() > 4)
    };
    let start = range.clone().skip(1).rev().find(is_stop).map_or(range.start, |stop| stop + 1);
    // The rule's own inequality ends a line above the header.
    let is_bound = |at: &usize| {
        tokens[*at].is_sign("<≤")
            && tokens[at + 1].value().is_some_and(|value| [3.0, 7.5].contains(&value.get()) && value.unit.is_none())
    };
    let below = (start..range.end)
        .rev()
        .find(is_bound)
        .and_then(|bound| (bound + 2..range.end).find(|&at| tokens[at].gap >= Gap::Line));
    below.filter(|&line| is_header(tokens, line..range.end)).unwrap_or(start)..range.end
}

/// Whether the words could be a header at all.
pub(super) fn is_header(tokens: &[Token], range: Range<usize>) -> bool {
    let (units, nouns) = (units(tokens, range.clone()).len(), by_nouns(tokens, range).len());
    units >= 2 || units == 1 && nouns >= 2 || nouns >= 4
}

fn units(tokens: &[Token], range: Range<usize>) -> Vec<usize> {
    range.filter(|&at| matches!(tokens[at].lexeme, Lexeme::Unit(_))).collect()
}

/// A heading for each of `columns`, which hold the values of the first rows.
pub(super) fn headings(passage: &Passage, range: Range<usize>, columns: &[Vec<&Value>]) -> Option<Headings> {
    let tokens = &passage.tokens;
    let units = units(tokens, range.clone());
    let is_bare = |pair: &&[usize]| tokens[pair[0]..pair[1]].iter().all(|token| token.word().is_none());
    match () {
        _ if columns.len() > MOST_COLUMNS => None,
        _ if units.len() >= 3
            && units.len() + 3 >= columns.len()
            && units.windows(2).filter(is_bare).count() * 4 >= units.len() * 3 - 3 =>
        {
            // A frequency with its unit may be part of the row's name, and have no label.
            let is_named = columns[0][0].is_of(Dimension::Frequency)
                && !Label::of(&tokens[range.clone()]).cues.has(Cue::Frequency);
            let mut headings = with_units_below(tokens, range, units, columns.len() - usize::from(is_named))?;
            headings.splice(..0, is_named.then(Vec::new));
            let is_fitting = |(heading, values): (&Heading, &Vec<&Value>)| {
                let is_frequency =
                    heading.iter().any(|piece| Label::of(&tokens[piece.clone()]).last.has(Cue::Frequency));
                !is_frequency
                    || values[0].get() > 13.0
                    || values[0].get() > 0.0 && values[0].digits.number.places() >= 2
            };
            headings.iter().zip(columns).all(is_fitting).then_some(Headings { labels: headings, is_sure: true })
        }
        _ => cut::labels(tokens, &passage.context, range, columns),
    }
}

/// The headings of a header whose units stand together, on a line below the names.
fn with_units_below(tokens: &[Token], range: Range<usize>, units: Vec<usize>, width: usize) -> Option<Vec<Heading>> {
    let mut names = by_nouns(tokens, range.start..units[0]);
    names.retain(|name| !Label::of(&tokens[name.clone()]).cues.has(Cue::Verdict));
    drop_verdict(tokens, &mut names, width);
    let Some(extra) = names.len().checked_sub(width).filter(|extra| {
        *extra <= 1
            && units.len() + 2 >= width
            && tokens[units[0]..range.end].iter().all(|token| token.word().is_none())
    }) else {
        return (units.len() == width)
            .then(|| units.iter().map(|&unit| Vec::from_iter(std::iter::once(unit..unit + 1))).collect());
    };
    let mut units = units.into_iter().peekable();
    let spare = width.checked_sub(units.len())?;
    let heading = |name: &Range<usize>| {
        let cues = Label::of(&tokens[name.clone()]).cues;
        let is_bare = spare > 0 && (cues.any(&[Cue::Result, Cue::Ratio, Cue::Channel]) || units.peek().is_none());
        std::iter::once(name.clone())
            .chain(if is_bare { None } else { units.next().map(|unit| unit..unit + 1) })
            .collect()
    };
    Some(names[extra..].iter().map(heading).collect())
}

/// Labels that each hold one noun, such as `gain` or `distance`, with the words that qualify it.
fn by_nouns(tokens: &[Token], range: Range<usize>) -> Vec<Range<usize>> {
    use Cue::{
        Channel, Density, Distance, Duty, Field, Frequency, Gain, Limit, Loss, Margin, Power, Ratio, Result, Threshold,
        Tolerance, TuneUp,
    };
    let nouns = [
        Frequency, Power, Gain, Loss, Distance, Density, Limit, Threshold, Result, Ratio, Tolerance, Duty, Channel,
        Margin, Field, TuneUp,
    ];
    let (mut labels, mut start, mut at): (Vec<Range<usize>>, _, _) = (Vec::new(), range.start, range.start);
    while at < range.end {
        let (cues, taken) = vocabulary::phrase(&tokens[at..range.end]).unwrap_or((Default::default(), 1));
        // `Conducted power` and `cable loss` are one name each.
        let completes = start == at
            && at > range.start
            && tokens[at].is_word("power loss value distance")
            && tokens[at - 1].lexeme != tokens[at].lexeme
            && tokens[at - 1].is_word("conducted output up tuneup cable calculated separation radiated")
            || start == at && at > range.start && tokens[at].is_word("threshold") && tokens[at - 1].is_word("limit");
        at += taken;
        match labels.last_mut() {
            Some(last) if completes => (last.end, start) = (at, at),
            _ if cues.any(&nouns) => {
                labels.push(start.max(at.saturating_sub(4))..at);
                start = at;
            }
            _ => {}
        }
    }
    labels
}

/// A last `Result` after the limit heads the verdicts, which are no numbers.
fn drop_verdict(tokens: &[Token], labels: &mut Vec<Range<usize>>, least: usize) {
    let says = |back: usize, cues: &[Cue]| {
        labels.len() > back && Label::of(&tokens[labels[labels.len() - 1 - back].clone()]).cues.any(cues)
    };
    if labels.len() > least && says(0, &[Cue::Result]) && says(1, &[Cue::Limit, Cue::Threshold]) {
        labels.pop();
    }
}
