//! Gives one value in a statement its label, and from that its meaning.

use std::ops::Range;
use std::sync::Arc;

use super::calculation::Calculation;
use super::operand::{add_operand, roles_by_unit, sort_power_and_gain};
use super::spot::{COMPARATORS, LINKS, Spot};
use super::{Passage, Statement, quoted};
use crate::extract::Reader;
use crate::extract::draft::{self, Draft};
use crate::extract::exhibit::{Equation, Standing};
use crate::extract::key::Key;
use crate::extract::label::Label;
use crate::extract::meaning::{Kind, Meaning};
use crate::extract::shape;
use crate::extract::token::{Gap, Spread, Token, Value};
use crate::extract::vocabulary::{Cue, Cues};
use crate::quantity::{Dimension, Unit};

/// The most tokens of a sentence that count as a label, and the most of an equation's left side.
const LONGEST_LABEL: usize = 18;
const LONGEST_HEAD: usize = 48;

pub(super) fn read(
    reader: &mut Reader,
    passage: &Passage,
    statement: &mut Statement,
    at: usize,
    mut calculations: Vec<Calculation>,
) {
    // A step in symbols leaves only a fragment; a later one has all the numbers.
    if let Some(whole) = calculations.iter().position(|calculation| !calculation.is_partial) {
        calculations.drain(..whole);
    }
    let tokens = &passage.tokens[..statement.tokens.end];
    let Some(value) = tokens[at].value() else { return };
    let before = &tokens[statement.tokens.start..at];
    let is_chained = before.last().is_some_and(|token| token.is_sign("=≈→")) || !calculations.is_empty();
    let words = match statement.head.clone().filter(|_| is_chained) {
        Some(head)
            if tokens[head.clone()].iter().any(|token| token.is_sign("√/"))
                && tokens[head.end - 1].word().is_none_or(|word| word.len() > 1) =>
        {
            head.start.max(head.end.saturating_sub(LONGEST_HEAD))..head.end
        }
        Some(head) => clause(passage, head.start.max(head.end.saturating_sub(LONGEST_LABEL))..head.end, value),
        None => clause(passage, statement.from.max(at.saturating_sub(LONGEST_LABEL))..at, value),
    };
    let between = statement.last.map_or(before, |(_, token)| &tokens[token + 1..at]);
    let mut spot = Spot {
        value,
        before,
        after: &tokens[at + 1..],
        is_before_label: tokens.get(at + 1).is_some_and(|next| passage.starts_label(next)),
        is_apart: tokens[at].gap >= Gap::Wide,
        between,
        label: Label::of(&tokens[words.clone()]),
    };
    if calculations.is_empty() && spot.is_in_formula() {
        return;
    }
    spot.label =
        spot.widened(is_chained.then(|| &tokens[words.end..at]).filter(|_| calculations.is_empty()), &reader.caption);
    let previous = statement.last.map(|(mention, _)| (mention, reader.exhibit.column_of(mention).meanings[0]));
    let twin = previous.filter(|(_, meaning)| calculations.is_empty() && spot.restates(*meaning, &passage.context));
    let compared = previous.filter(|(_, meaning)| twin.is_none() && calculations.is_empty() && spot.bounds(*meaning));
    let shape = calculations.iter().flat_map(|found| &found.readings).find_map(shape::recognise);
    let listed = previous.map(|(id, meaning)| {
        reader.exhibit.mentions[id]
            .twin
            .filter(|_| value.unit != Some(meaning.unit))
            .map_or(meaning, |first| reader.exhibit.column_of(first).meanings[0])
    });
    let mut meanings = match (twin, compared) {
        (Some((_, first)), _) => {
            let unit = value.unit.unwrap_or(Unit::Numeric);
            vec![Meaning {
                unit,
                cues: first.cues.and(spot.label.cues.without(&[Cue::Limit, Cue::Threshold])),
                ..first
            }]
        }
        (_, Some((_, first))) => {
            let unit = value.unit.unwrap_or(if first.kind == Kind::Ratio { Unit::One } else { first.unit });
            let units =
                [unit, Unit::One, Unit::MilliwattPerCm2].into_iter().take(if value.unit.is_some() { 1 } else { 3 });
            units.map(|unit| Meaning { kind: Kind::Limit, unit, cues: spot.label.cues }).collect()
        }
        _ if !calculations.is_empty() => spot.of_calculation(shape.as_ref().map(|shape| shape.result), &calculations),
        // A second column of values, or the next radio's in a list, shares the first one's label.
        _ if let Some(first) = listed.filter(|first| {
            let is_for_next_radio = spot.label.cues.without(&[Cue::Mode]).is_empty()
                && Key::of(between, &passage.context, false).names_radio()
                && between.last().is_some_and(|link| link.is_sign(":="));
            (between.is_empty() && tokens[at].gap == Gap::Wide || is_for_next_radio) && value.unit == Some(first.unit)
        }) =>
        {
            vec![first]
        }
        _ => spot.of_label(),
    };
    if calculations.is_empty()
        && twin.is_none()
        && meanings
            .first()
            .is_some_and(|&first| (compared.is_none() || first.unit == Unit::Percent) && spot.is_unrelated(first))
    {
        return;
    }
    let is_joint =
        Key::parts(&tokens[words.clone()], &passage.context).iter().filter(|part| part.names_radio()).count() >= 2;
    if is_joint
        && twin.is_none()
        && compared.is_none()
        && let Some(&first) = meanings.first().filter(|first| {
            matches!(first.kind, Kind::MeasuredSar | Kind::EstimatedSar | Kind::Density) || first.kind == Kind::Ratio
        })
    {
        meanings.insert(0, Meaning { kind: Kind::Sum, ..first });
    }
    let is_named = !spot.label.cues.is_empty()
        && spot.label.length <= if value.is_of(Dimension::Length) { 10 } else { 6 }
        && !spot.between.iter().any(|token| token.is_sign(COMPARATORS));
    let is_set = before.last().is_some_and(|token| token.is_sign("=:"));
    let is_aligned = before.last().is_some_and(|token| token.is_sign(")") || tokens[at].gap == Gap::Wide)
        && !value.is_of(Dimension::Frequency)
        && ![3.0, 50.0].contains(&value.get());
    let is_rule_band = |other: &Value| {
        other.spread != Spread::None
            && other.unit.is_some_and(|unit| other.is_of(Dimension::Frequency) && quoted::is_constant(other, unit))
    };
    let is_declared = is_named
        && (is_set || is_aligned)
        && !(meanings.first().is_some_and(|first| first.unit.dimension() == Dimension::Density)
            && before.iter().filter_map(Token::value).any(is_rule_band));
    let is_quoted = calculations.is_empty()
        && compared.is_none()
        && twin.is_none_or(|(first, _)| reader.exhibit.mentions[first].standing == Standing::Quoted)
        && spot.is_quoted(&meanings, is_declared);
    let name = &tokens[words.clone()];
    // What stands before a colon may name the radio, whatever it is called.
    let lead = &tokens[statement.from.min(words.end)..words.end];
    let is_name = lead.len() <= 8
        && lead.iter().all(|token| {
            !token.is_word(LINKS)
                && token.value().is_none_or(|value| value.unit.is_some() || value.digits.number.is_whole())
        });
    let own = match twin {
        Some((first, _)) => Key::clone(&reader.exhibit.mentions[first].key),
        None => own_key(tokens, &passage.context, statement, at).within(&Key::of(
            if is_name { lead } else { name },
            &passage.context,
            is_name,
        )),
    };
    // In a list of modes, each value has its own.
    let is_alike = |token: &&Token| token.value().is_some_and(|other| other.unit.is_some() && other.unit == value.unit);
    let is_item = !own.words.is_empty() && tokens[statement.tokens.start..].iter().filter(is_alike).count() > 1;
    let shared = if is_item { statement.key.clone().without_words() } else { statement.key.clone() };
    let key = Arc::new(own.within(&shared).within(&reader.section));
    // A frequency or a distance may be part of the next label, as in `S at 20 cm`.
    let is_setting = value.unit.is_none() || value.is_of(Dimension::Frequency) || value.is_of(Dimension::Length);
    let goes_on = spot.is_tolerance_in_label() && spot.after.iter().take(5).any(|token| token.is_sign("=:"));
    if is_chained || !meanings.is_empty() && !goes_on && (!is_setting || is_declared) {
        (statement.from, statement.head) = (at + 1, statement.head.take().filter(|_| spot.continues_chain()));
    }
    let Some(&meaning) = meanings.first() else { return };
    if is_quoted && matches!(meaning.kind, Kind::Frequency | Kind::Gain) {
        return;
    }
    let Some(mut draft) = Draft::new(value, meaning, statement.record, &key, |span| passage.print(span)) else {
        return;
    };
    let mention = &mut draft.mention;
    (mention.twin, mention.compared) = (twin.map(|(first, _)| first), compared.map(|(first, _)| first));
    if is_quoted {
        mention.standing = Standing::Quoted;
    }
    if let Some(last) = calculations.last() {
        let mut roles = shape.as_ref().map_or_else(|| roles_by_unit(passage, last), |shape| shape.operands.clone());
        sort_power_and_gain(reader, passage, &mut roles);
        mention.attached =
            roles.iter().filter_map(|role| add_operand(reader, passage, *role, statement.record, &key)).collect();
        let is_maimed = shape.as_ref().is_some_and(|shape| shape.is_maimed && !shape.operands.is_empty());
        mention.equation = Some(Arc::new(Equation {
            readings: if is_maimed { Vec::new() } else { calculations[0].readings.clone() },
            text: passage.words(&calculations[0].tokens).split_whitespace().collect::<Vec<_>>().join(" "),
            is_partial: calculations[0].is_partial,
            is_known: shape.is_some_and(|shape| !shape.operands.is_empty()),
        }));
    }
    if name.iter().any(|token| token.is_sign("+")) && meaning.kind == Kind::Sum {
        reader.exhibit.records[statement.record].parts = Key::parts(name, &passage.context);
    }
    let meanings = if is_quoted && meaning.kind > Kind::Distance {
        vec![Meaning { kind: Kind::Limit, ..meaning }]
    } else {
        meanings
    };
    let id = draft::commit(&mut reader.exhibit, passage.words(&words), meanings, false, vec![draft]);
    if meaning.kind > Kind::MeasuringDistance || is_chained {
        statement.last = Some((id, at));
    }
}

/// The part of `range` after its last comma or conjunction, if that names a quantity.
fn clause(passage: &Passage, range: Range<usize>, value: &Value) -> Range<usize> {
    let tokens = &passage.tokens;
    // Beside `duty factor` a lone D is no distance.
    if value.unit.is_none()
        && value.get() <= 1.0
        && range.len() <= 8
        && Label::of(&tokens[range.clone()]).cues.has(Cue::Duty)
    {
        return range;
    }
    let is_choice = Label::of(&tokens[range.clone()]).cues.has(Cue::Greater);
    let is_bracketed = |at: usize| {
        tokens[at..range.end].iter().find(|token| token.is_sign("()")).is_some_and(|token| token.is_sign(")"))
    };
    let is_break = |at: &usize| {
        let is_stop = tokens[*at].is_sign(",;:")
            || tokens[*at].is_word("so while but")
            || tokens[*at].is_word("and") && !is_choice;
        // Where lines were run together, a capital after a value starts the next label.
        let starts_label = tokens[*at].value().is_some() && passage.starts_label(&tokens[at + 1]);
        starts_label
            || is_stop && !is_bracketed(*at)
            || tokens[at + 1].gap >= Gap::Wide
                && at + 2 < range.end
                && (tokens[*at].value().is_some() || tokens[*at].is_sign(")"))
    };
    let is_setting = value.unit.is_none() || value.is_of(Dimension::Frequency) || value.is_of(Dimension::Length);
    let idle: &[Cue] = if is_setting { &[Cue::Sar] } else { &[Cue::Sar, Cue::Frequency, Cue::Distance] };
    let is_telling = |part: &Range<usize>| {
        let label = Label::of(&tokens[part.clone()]);
        // `EIRP, tolerance included` is one label.
        let is_qualifier = label.cues == Cues::of(&[Cue::TuneUp, Cue::Max])
            && tokens[part.start].is_word("tolerance including incl with");
        !is_qualifier && Label { cues: label.cues.without(idle), ..label }.names_quantity()
    };
    let starts = range.clone().rev().filter(is_break).map(|at| at + 1);
    // What follows a semicolon is a sentence of its own.
    let is_sentence =
        |part: &Range<usize>| value.is_of(Dimension::Power) && tokens[part.start - 1].is_sign(";") && part.len() >= 5;
    starts.map(|start| start..range.end).find(|part| is_telling(part) || is_sentence(part)).unwrap_or(range)
}

/// The radio and frequency in the value's own clause, as in `2 dBi (2.4 GHz), 4 dBi (5 GHz)`.
fn own_key(tokens: &[Token], text: &str, statement: &Statement, at: usize) -> Key {
    let is_break = |token: &Token| token.is_sign(",;") || token.is_word("and");
    let start = tokens[statement.from.min(at)..at]
        .iter()
        .rposition(is_break)
        .map_or(statement.from.min(at), |found| statement.from.min(at) + found + 1);
    let is_tagged = tokens.get(at + 1).is_some_and(|next| next.is_sign("(@") || next.is_word("for at in on"));
    let is_other = |token: &Token| {
        is_break(token) || token.value().is_some_and(|value| value.unit.is_some() && !value.is_of(Dimension::Frequency))
    };
    let end = at
        + 1
        + if is_tagged { tokens[at + 1..].iter().take(8).take_while(|token| !is_other(token)).count() } else { 0 };
    let mut key = Key::of(&tokens[start..end], text, false);
    key.frequency = quoted::only_frequency(&tokens[start..end]);
    key
}
