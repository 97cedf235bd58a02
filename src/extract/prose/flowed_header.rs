//! Cuts the header of a flowed table, which is one string of words, into a label for each column.

use std::ops::Range;

use crate::extract::label::Label;
use crate::extract::table::is_channel_frequency;
use crate::extract::token::{Gap, Lexeme, Spread, Token};
use crate::extract::vocabulary::{self, Cue, Cues};
use crate::quantity::Dimension;

/// The most tokens of one label.
const LONGEST: usize = 12;
const MOST_COLUMNS: usize = 32;

/// The pieces of the header that head one column.
pub(super) type Heading = Vec<Range<usize>>;

/// The part of `range` after the last sentence.
pub(super) fn extent(tokens: &[Token], range: Range<usize>) -> Range<usize> {
    let is_stop = |at: &usize| {
        tokens[*at].is_sign(":=")
            || tokens[*at].value().is_some() && tokens[at - 1].is_sign(":=")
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
    by_units(tokens, range.clone()).len() >= 2 || by_nouns(tokens, range).len() >= 4
}

/// A heading for each value of `row`, if the header has as many.
pub(super) fn headings(tokens: &[Token], range: Range<usize>, row: &[usize]) -> Option<Vec<Heading>> {
    // A frequency with its unit may be part of the row's name, and have no label.
    let is_named =
        row.first().and_then(|&at| tokens[at].value()).is_some_and(|first| first.is_of(Dimension::Frequency));
    if is_named
        && row.len() <= MOST_COLUMNS
        && !range.clone().any(|at| Label::of(&tokens[at..=at]).cues.has(Cue::Frequency))
    {
        return Some([vec![Vec::new()], headings(tokens, range, &row[1..])?].concat());
    }
    let (width, values) = (row.len(), || row.iter().filter_map(|&at| tokens[at].value()));
    let frequencies = values().position(|value| is_channel_frequency(value) && value.get() > 7.0);
    let has_spread = values().any(|value| matches!(value.spread, Spread::Tolerance { .. }));
    let units: Vec<usize> = range.clone().filter(|&at| matches!(tokens[at].lexeme, Lexeme::Unit(_))).collect();
    // The units may stand together, on a line below the names.
    let are_apart = units.len() >= 3
        && units.windows(2).filter(|pair| tokens[pair[0]..pair[1]].iter().all(|token| token.word().is_none())).count()
            * 4
            >= units.len() * 3 - 3;
    if !are_apart {
        let mut labels = by_units(tokens, range);
        // `1.5 ± 2` is one cell, though target and tolerance have a label each.
        let is_tolerance = |label: &Range<usize>| Label::of(&tokens[label.clone()]).cues == Cues::of(&[Cue::Tolerance]);
        labels.retain(|label| !(has_spread && is_tolerance(label)));
        // The last labels have no units to part them.
        if let Some(last) = labels
            .last()
            .cloned()
            .filter(|last| labels.len() < width && Label::of(&tokens[last.clone()]).units.is_empty())
        {
            let mut nouns = by_nouns(tokens, last);
            nouns.dedup_by(|next, earlier| {
                let is_one =
                    [&*next, &*earlier].iter().all(|noun| Label::of(&tokens[(*noun).clone()]).last.has(Cue::Result));
                earlier.end = if is_one { next.end } else { earlier.end };
                is_one
            });
            labels.splice(labels.len() - 1.., nouns);
        }
        // Earlier labels may be another table's, which the place of the frequencies shows.
        let is_in_place = |extra: usize, column: usize| {
            Label::of(&tokens[labels[extra + column].clone()]).cues.any(&[Cue::Frequency, Cue::Channel])
        };
        let extra = labels.len().checked_sub(width).filter(|&extra| {
            frequencies
                .or_else(|| values().position(|value| value.get() > 100.0).filter(|_| extra > 1))
                .map_or(extra <= 1, |column| is_in_place(extra, column))
        })?;
        return Some(labels[extra..].iter().map(|label| vec![label.clone()]).collect());
    }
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

/// Labels that each end with their unit, or with a word such as `Result`.
fn by_units(tokens: &[Token], range: Range<usize>) -> Vec<Range<usize>> {
    let (mut labels, mut start) = (Vec::new(), range.start);
    for at in range.clone() {
        let own = Label::of(&tokens[start.max(at.saturating_sub(LONGEST))..=at]);
        let next = Label::of(&tokens[at + 1..range.end.min(at + 2)]);
        let is_closed = tokens[at].is_sign(")]") && !own.units.is_empty()
            || matches!(tokens[at].lexeme, Lexeme::Unit(_)) && !tokens[at + 1].is_sign(")]/");
        let ends_word = tokens[at].word().is_some()
            && (own.last.any(&[Cue::Result, Cue::Ratio, Cue::Limit, Cue::Threshold])
                || own.last.has(Cue::Channel) && next.cues.has(Cue::Frequency) && labels.is_empty());
        let is_new = at + 1 == range.end
            || next.cues.any(&[Cue::Limit, Cue::Verdict, Cue::Sar, Cue::Frequency, Cue::Estimated, Cue::Margin])
            || next.cues.any(&[Cue::Result, Cue::Ratio]) && !own.cues.has(Cue::Result)
            || next.cues.has(Cue::Threshold) && tokens[at].is_word("value result");
        if is_closed || ends_word && is_new {
            labels.push(start.max(at.saturating_sub(LONGEST))..at + 1);
            start = at + 1;
        }
    }
    // The first row's name may have been taken for part of the header.
    let is_result =
        |at: &usize| Label::of(&tokens[*at..=*at]).cues.any(&[Cue::Result, Cue::Ratio, Cue::Limit, Cue::Threshold]);
    labels.extend(
        (start..range.end).take(LONGEST).rfind(is_result).filter(|_| !labels.is_empty()).map(|last| start..last + 1),
    );
    drop_verdict(tokens, &mut labels, 0);
    labels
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
            && tokens[at - 1].is_word("conducted output up tuneup cable calculated separation radiated");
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
