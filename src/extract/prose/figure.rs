//! Gives one value in a statement its label, and from that its meaning.

use std::ops::Range;
use std::sync::Arc;

use super::calculation::{Calculation, OPERATORS};
use super::{Passage, Statement, quoted};
use crate::extract::draft::{self, Draft};
use crate::extract::exhibit::{Equation, Mention, Standing};
use crate::extract::key::Key;
use crate::extract::label::Label;
use crate::extract::meaning::{ANY_RESULT, Kind, Meaning};
use crate::extract::shape::{self, Role};
use crate::extract::token::{Gap, Lexeme, Spread, Token, Value};
use crate::extract::vocabulary::{self, Cue, Cues};
use crate::extract::Reader;
use crate::quantity::{Dimension, Interval, Unit};

const COMPARATORS: &str = "<≤>≥";
const COMPARING_WORDS: &str = "less below under lower within exceed exceeds exceeding smaller than above against";
const LINKS: &str = "is of to be equals was as at are";
/// The most tokens of a sentence that count as a label, and the most of an equation's left side.
const LONGEST_LABEL: usize = 18;
const LONGEST_HEAD: usize = 48;

/// A value with the words around it.
struct Spot<'a> {
    value: &'a Value,
    before: &'a [Token],
    after: &'a [Token],
    /// From the last mention of the statement to here.
    between: &'a [Token],
    label: Label,
}

pub(super) fn read(reader: &mut Reader, passage: &Passage, statement: &mut Statement, at: usize, calculations: Vec<Calculation>) {
    let tokens = &passage.tokens[..statement.tokens.end];
    let Some(value) = tokens[at].value() else { return };
    let before = &tokens[statement.tokens.start..at];
    let is_chained = before.last().is_some_and(|token| token.is_sign("=≈→")) || !calculations.is_empty();
    let words = match statement.head.clone().filter(|_| is_chained) {
        Some(head) if tokens[head.clone()].iter().any(|token| token.is_sign("√/")) && tokens[head.end - 1].word().is_none_or(|word| word.len() > 1) => head.start.max(head.end.saturating_sub(LONGEST_HEAD))..head.end,
        Some(head) => clause(tokens, head.start.max(head.end.saturating_sub(LONGEST_LABEL))..head.end),
        None => clause(tokens, statement.from.max(at.saturating_sub(LONGEST_LABEL))..at),
    };
    let between = statement.last.map_or(before, |(_, token)| &tokens[token + 1..at]);
    let mut spot = Spot { value, before, after: &tokens[at + 1..], between, label: Label::of(&tokens[words.clone()]) };
    if calculations.is_empty() && spot.is_in_formula() {
        return;
    }
    spot.label = spot.widened(is_chained.then(|| &tokens[words.end..at]).filter(|_| calculations.is_empty()), &reader.caption);
    let previous = statement.last.map(|(mention, _)| (mention, reader.exhibit.column_of(mention).meanings[0]));
    let twin = previous.filter(|(_, meaning)| calculations.is_empty() && spot.restates(*meaning, &passage.context));
    let compared = previous.filter(|(_, meaning)| twin.is_none() && calculations.is_empty() && spot.bounds(*meaning));
    let shape = calculations.iter().flat_map(|found| &found.readings).find_map(shape::recognise);
    let meanings = match (twin, compared) {
        (Some((_, first)), _) => {
            let unit = value.unit.unwrap_or(Unit::Numeric);
            vec![Meaning { unit, cues: first.cues.and(spot.label.cues.without(&[Cue::Limit, Cue::Threshold])), ..first }]
        }
        (_, Some((_, first))) => {
            let unit = value.unit.unwrap_or(if first.kind == Kind::Ratio { Unit::One } else { first.unit });
            let units = [unit, Unit::One, Unit::MilliwattPerCm2].into_iter().take(if value.unit.is_some() { 1 } else { 3 });
            units.map(|unit| Meaning { kind: Kind::Limit, unit, cues: spot.label.cues }).collect()
        }
        _ if !calculations.is_empty() => spot.of_calculation(shape.as_ref().map(|shape| shape.result), &calculations),
        _ => spot.of_label(),
    };
    let is_named = !spot.label.cues.is_empty() && spot.label.length <= 6 && !spot.between.iter().any(|token| token.is_sign(COMPARATORS));
    let is_set = before.last().is_some_and(|token| token.is_sign("=:"));
    let is_aligned = before.last().is_some_and(|token| token.is_sign(")") || tokens[at].gap == Gap::Wide) && !value.is_of(Dimension::Frequency) && ![3.0, 50.0].contains(&value.get());
    let is_declared = is_named && (is_set || is_aligned);
    let is_quoted = calculations.is_empty() && compared.is_none() && twin.is_none_or(|(first, _)| reader.exhibit.mentions[first].standing == Standing::Quoted) && spot.is_quoted(&meanings, is_declared);
    let name = &tokens[words.clone()];
    // What stands before a colon may name the radio, whatever it is called.
    let lead = &tokens[statement.from.min(words.end)..words.end];
    let is_name = lead.len() <= 8 && lead.iter().all(|token| !token.is_word(LINKS) && token.value().is_none_or(|value| value.unit.is_some() || value.digits.number.is_whole()));
    let own = match twin {
        Some((first, _)) => Key::clone(&reader.exhibit.mentions[first].key),
        None => own_key(tokens, &passage.context, statement, at).within(&Key::of(if is_name { lead } else { name }, &passage.context, is_name)),
    };
    let key = Arc::new(own.within(&statement.key).within(&reader.section));
    if value.unit.is_some() && !value.is_of(Dimension::Frequency) && !value.is_of(Dimension::Length) || !meanings.is_empty() && !is_chained && is_declared || is_chained {
        (statement.from, statement.head) = (at + 1, statement.head.take().filter(|_| spot.continues_chain()));
    }
    let Some(&meaning) = meanings.first() else { return };
    if is_quoted && matches!(meaning.kind, Kind::Frequency | Kind::Gain) {
        return;
    }
    let Some(mut draft) = Draft::new(value, meaning, statement.record, &key, |span| passage.print(span)) else { return };
    let mention = &mut draft.mention;
    (mention.twin, mention.compared) = (twin.map(|(first, _)| first), compared.map(|(first, _)| first));
    if is_quoted {
        mention.standing = Standing::Quoted;
    }
    if let Some(last) = calculations.last() {
        let roles = shape.as_ref().map_or_else(|| roles_by_unit(passage, last), |shape| shape.operands.clone());
        mention.attached = roles.iter().filter_map(|role| add_operand(reader, passage, *role, statement.record, &key)).collect();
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
    let meanings = if is_quoted && meaning.kind > Kind::Distance { vec![Meaning { kind: Kind::Limit, ..meaning }] } else { meanings };
    let id = draft::commit(&mut reader.exhibit, passage.words(&words), meanings, false, vec![draft]);
    if meaning.kind > Kind::MeasuringDistance || is_chained {
        statement.last = Some((id, at));
    }
}

/// The part of `range` after its last comma or conjunction, if that names a quantity.
fn clause(tokens: &[Token], range: Range<usize>) -> Range<usize> {
    let is_choice = Label::of(&tokens[range.clone()]).cues.has(Cue::Greater);
    let is_bracketed = |at: usize| tokens[at..range.end].iter().find(|token| token.is_sign("()")).is_some_and(|token| token.is_sign(")"));
    let is_break = |at: &usize| {
        let is_stop = tokens[*at].is_sign(",;:") || tokens[*at].is_word("so while but") || tokens[*at].is_word("and") && !is_choice;
        is_stop && !is_bracketed(*at) || tokens[at + 1].gap >= Gap::Wide && at + 2 < range.end && (tokens[*at].value().is_some() || tokens[*at].is_sign(")"))
    };
    let is_telling = |part: &Range<usize>| {
        let label = Label::of(&tokens[part.clone()]);
        Label { cues: label.cues.without(&[Cue::Sar]), ..label }.names_quantity()
    };
    let starts = range.clone().rev().filter(is_break).map(|at| at + 1);
    starts.map(|start| start..range.end).find(is_telling).unwrap_or(range)
}

/// The radio and frequency in the value's own clause, as in `2 dBi (2.4 GHz), 4 dBi (5 GHz)`.
fn own_key(tokens: &[Token], text: &str, statement: &Statement, at: usize) -> Key {
    let is_break = |token: &Token| token.is_sign(",;") || token.is_word("and");
    let start = tokens[statement.from.min(at)..at].iter().rposition(is_break).map_or(statement.from.min(at), |found| statement.from.min(at) + found + 1);
    let is_tagged = tokens.get(at + 1).is_some_and(|next| next.is_sign("(@") || next.is_word("for at in on"));
    let is_other = |token: &Token| is_break(token) || token.value().is_some_and(|value| value.unit.is_some() && !value.is_of(Dimension::Frequency));
    let end = at + 1 + if is_tagged { tokens[at + 1..].iter().take(8).take_while(|token| !is_other(token)).count() } else { 0 };
    let mut key = Key::of(&tokens[start..end], text, false);
    key.frequency = quoted::only_frequency(&tokens[start..end]);
    key
}

/// The operands of an unknown formula that say by their unit what they are.
fn roles_by_unit(passage: &Passage, calculation: &Calculation) -> Vec<Role> {
    let role = |(token, _): (usize, _)| {
        let value = passage.tokens[token].value()?;
        let kind = match value.unit? {
            Unit::Dbi | Unit::Dbd if !passage.tokens[token.saturating_sub(1)].is_sign("-") => Kind::Gain,
            Unit::DbMicrovoltPerM => Kind::FieldStrength,
            unit if unit.dimension() == Dimension::Power && value.get() != 0.0 => Kind::Power,
            _ => return None,
        };
        Some(Role { token, kind, unit: value.unit?, value: value.get() })
    };
    let mut roles: Vec<Role> = calculation.readings[0].operands().into_iter().filter_map(role).collect();
    if roles.iter().filter(|role| role.kind == Kind::Power).count() > 1 || shape::is_sum_of_shares(&calculation.readings[0]) {
        roles.clear();
    }
    roles
}

fn add_operand(reader: &mut Reader, passage: &Passage, role: Role, record: usize, key: &Arc<Key>) -> Option<usize> {
    let digits = &passage.tokens[role.token].value()?.digits;
    let mut mention = Mention::new(passage.print(&digits.span)?, digits, record, key);
    mention.standing = Standing::Operand;
    if role.value != digits.number.value {
        let is_root = role.kind == Kind::Frequency;
        mention.span = Some(if is_root { digits.number.rounds_from().map(|root| root * root) } else { Interval::point(role.value) });
        mention.number.value = role.value;
    }
    let meaning = Meaning { kind: role.kind, unit: role.unit, cues: Cues::default() };
    Some(reader.exhibit.add_column("", vec![meaning], false, vec![mention]))
}

impl Spot<'_> {
    /// Whether it is a constant of a formula in symbols, as in `f/1500` or `60 × f`.
    fn is_in_formula(&self) -> bool {
        let is_operator = |token: &Token| token.is_sign(OPERATORS) || token.is_sign("π");
        let is_before = self.before.last().is_some_and(|token| is_operator(token) && !(token.is_sign("·*") && token.gap >= Gap::Line));
        let is_after = self.after.first().is_some_and(|token| is_operator(token) && token.gap < Gap::Line);
        let is_listed = self.before.last().into_iter().chain(self.after.first()).all(|token| !token.is_sign("×*^π"));
        let is_symbol = |token: &Token| token.is_word("f r d x r2 r2f d2");
        let is_divisor = is_before && (self.value.is_of(Dimension::Length) || self.before.iter().rev().nth(1).is_some_and(is_symbol));
        let is_factor = self.value.unit.is_none() && self.after.first().is_some_and(|next| (is_symbol(next) || next.is_word("log log10 lg")) && next.gap < Gap::Wide) && self.after.get(1).is_none_or(|next| !next.is_sign("=:"));
        let is_signed = self.before.last().is_some_and(|token| token.is_sign("-") || token.word().is_some() && self.value.get() < 0.0);
        let is_term = is_signed && matches!(self.value.unit, None | Some(Unit::Db)) && self.between.iter().any(|token| token.is_sign("="));
        let is_dipole = matches!(self.value.unit, None | Some(Unit::Db)) && ([2.15, 2.17].contains(&self.value.get().abs()) && self.value.unit.is_some() || [Unit::Dbi, Unit::Dbd].iter().all(|unit| self.label.units.contains(unit)));
        (is_before || is_after) && (self.value.unit.is_none() || !is_listed) || is_divisor || is_factor || is_term || is_dipole
    }

    fn continues_chain(&self) -> bool {
        self.after.iter().find(|token| !token.is_sign(")")).is_some_and(|token| token.is_sign("=≈"))
    }

    /// The label with the words after the value, and failing all else those of the line above.
    fn widened(&self, formula: Option<&[Token]>, caption: &Label) -> Label {
        let count = match self.after.first() {
            Some(first) if first.is_sign("(") && first.gap <= Gap::Line => self.after.iter().take(12).position(|token| token.is_sign(")") || token.value().is_some()).unwrap_or(0),
            _ => {
                let is_filler = |token: &Token| vocabulary::phrase(std::slice::from_ref(token)).is_some_and(|(cues, _)| cues.is_empty()) && !token.is_word("of including incl with test");
                let count = self.after.iter().take(6).take_while(|token| token.gap < Gap::Wide && (token.word().is_some() || token.is_sign("-.")) && !is_filler(token) && !token.is_word(COMPARING_WORDS)).count();
                let starts_label = self.after.get(count).is_some_and(|next| next.is_sign("=:(") || next.value().is_some() || next.is_word("is")) && self.label.names_quantity();
                if starts_label { 0 } else { count }
            }
        };
        let mut trailing = Label::of_sentence(&self.after[..count]);
        if self.label.names_quantity() && !trailing.cues.has(Cue::Ratio) && count > 3 {
            trailing.cues = trailing.cues.without(&[Cue::Limit, Cue::Threshold, Cue::Duty, Cue::Total]);
        }
        trailing.units.clear();
        let mut label = self.label.clone();
        if trailing.cues.any(&[Cue::Conducted, Cue::Eirp, Cue::Erp]) && count <= 2 {
            label.cues = label.cues.without(&[Cue::Conducted, Cue::Eirp, Cue::Erp]);
        }
        // What a sentence says last is about the number; a limit named earlier is not.
        if label.length > 7 && label.last.has(Cue::Power) && !label.last.any(&[Cue::Limit, Cue::Threshold]) && self.before.iter().rev().take(7).all(|token| !token.is_word("threshold limit")) {
            label.cues = label.cues.without(&[Cue::Limit, Cue::Threshold, Cue::Exclusion]);
        }
        if trailing.cues.has(Cue::Duty) || trailing.cues.has(Cue::Tolerance) && self.value.unit == Some(Unit::Db) {
            label = Label::default();
        }
        label = label.under(&trailing);
        if let Some(formula) = formula.filter(|_| !label.names_quantity()) {
            let is_introduced = label.length <= 1 && caption.cues.any(&[Cue::Threshold, Cue::Limit]);
            label = label.under(&if is_introduced { Label { units: Vec::new(), ..caption.clone() } } else { Label::of(formula) });
        }
        if !label.names_quantity() && label.length <= 4 && self.value.unit.is_some() && self.before.len() <= 8 {
            label = label.under(&Label { units: Vec::new(), ..caption.clone() });
        }
        label
    }

    /// Whether it is the mention before it, in another unit.
    fn restates(&self, first: Meaning, text: &str) -> bool {
        let is_bare_link = self.between.iter().all(|token| matches!(token.lexeme, Lexeme::Sign(_)) || token.is_word("x or i e")) && !self.between.is_empty();
        let is_other_unit = match self.value.unit {
            Some(unit) => unit != first.unit && unit.dimension() == first.unit.dimension() && (unit.dimension() != Dimension::Ratio || first.kind == Kind::Gain && unit != Unit::Db && unit != Unit::Percent),
            None => first.kind == Kind::Gain && first.unit.is_decibel() && is_bare_link && self.value.get() > 0.0 && self.after.first().is_none_or(|next| next.word().is_none() || next.gap > Gap::Space || next.is_word("in times as")),
        };
        let label = Label::of(self.between);
        let is_plain = !label.cues.any(&[Cue::Power, Cue::Limit, Cue::Threshold, Cue::TuneUp, Cue::Tolerance, Cue::Nominal, Cue::Max]) && label.length <= 9;
        let is_linked = self.between.iter().all(|token| token.value().is_none() && !token.is_sign(COMPARATORS) && !token.is_word(COMPARING_WORDS) && !token.is_word("and"));
        is_other_unit && is_plain && is_linked && self.value.spread == Spread::None && Key::of(self.between, text, false).is_empty()
    }

    fn is_after_comparator(&self) -> bool {
        self.between.iter().rev().take(8).take_while(|token| token.value().is_none()).any(|token| token.is_sign(COMPARATORS) || token.is_word(COMPARING_WORDS))
    }

    /// Whether it is the limit of the mention before it.
    fn bounds(&self, first: Meaning) -> bool {
        let is_alike = match self.value.unit {
            Some(unit) => unit.dimension() == first.unit.dimension(),
            None => first.kind > Kind::Limit && !quoted::is_clause(self.value) && (self.between.len() <= 2 || [1.0, 3.0, 7.5].contains(&self.value.get())),
        };
        let is_bounded = first.kind == Kind::Power || first.kind > Kind::Limit && !matches!(first.kind, Kind::SafeDistance | Kind::LargestGain);
        let is_declared = Label::of(self.between).cues.any(&[Cue::TuneUp, Cue::Nominal, Cue::Tolerance]);
        // Conversion to text often loses the sign.
        is_alike && is_bounded && !is_declared && (self.is_after_comparator() || self.between.is_empty() && self.value.unit.is_none())
    }

    fn of_calculation(&self, known: Option<(Kind, Unit)>, calculations: &[Calculation]) -> Vec<Meaning> {
        let meaning = |(kind, unit)| Meaning { kind, unit, cues: self.label.cues };
        let stated = self.value.unit.or(self.label.unit());
        let by_label = draft::meanings(&self.label, self.value.unit, &[self.value]);
        let is_bounded = self.after.first().is_some_and(|next| next.is_sign(COMPARATORS));
        let is_shares = calculations[0].readings.first().is_some_and(shape::is_sum_of_shares) && stated.is_none_or(|unit| !unit.is_decibel() && unit.dimension() != Dimension::Power);
        match (known, by_label.first()) {
            (Some((Kind::Density, _)), Some(first)) if matches!(first.kind, Kind::Ratio | Kind::Sum) => by_label,
            (Some((Kind::LargestGain, _)), Some(first)) if first.kind == Kind::Power => vec![meaning((Kind::Arithmetic, first.unit))],
            (Some((kind, unit)), _) => vec![meaning((kind, stated.filter(|stated| stated.dimension() == unit.dimension()).unwrap_or(unit)))],
            (None, first) if is_shares && (is_bounded || first.is_none_or(|first| first.kind > Kind::Limit)) && self.value.get() < 200.0 => {
                vec![meaning((Kind::Sum, stated.unwrap_or(Unit::One)))]
            }
            (None, Some(first)) if first.kind > Kind::MeasuredSar => by_label,
            (None, _) if is_bounded && stated.is_none() => vec![meaning((Kind::Ratio, Unit::One))],
            (None, _) => [Some((Kind::Arithmetic, stated.unwrap_or(Unit::One)))].into_iter().flatten().map(meaning).collect(),
        }
    }

    fn of_label(&self) -> Vec<Meaning> {
        let value = self.value;
        let mut found = draft::meanings(&self.label, value.unit, &[value]);
        let kind = found.first().map(|first| first.kind);
        if matches!(value.spread, Spread::Alone { .. }) && !self.label.cues.any(&[Cue::Tolerance, Cue::TuneUp, Cue::Nominal, Cue::Power]) {
            return Vec::new();
        }
        if matches!(value.spread, Spread::Range(_)) && value.unit.is_none() && !matches!(kind, Some(Kind::Frequency | Kind::Power)) {
            return Vec::new();
        }
        // Thresholds are seldom given in dBm, and a power often follows a sentence about one.
        if kind == Some(Kind::Limit) && value.unit == Some(Unit::Dbm) && !self.label.cues.has(Cue::Pth) {
            found.insert(0, Meaning { kind: Kind::Power, ..found[0] });
        }
        if value.unit.is_some() || value.spread != Spread::None && self.label.names_quantity() {
            let is_bound = self.is_after_comparator() && matches!(kind, Some(Kind::Power | Kind::Density)) && self.between.len() == self.before.len();
            if is_bound && self.before.iter().rev().take(2).any(|token| token.is_sign("<≤") || token.is_word("under below than exceed")) && !value.unit.is_some_and(Unit::is_decibel) {
                found.insert(0, Meaning { kind: Kind::Limit, ..found[0] });
            }
            return found;
        }
        let is_whole = value.digits.number.is_whole();
        let is_bounded = self.after.first().is_some_and(|next| next.is_sign("<≤")) && self.after.get(1).and_then(Token::value).is_some_and(|limit| limit.unit.is_none());
        if is_bounded && !is_whole && kind.is_none_or(|kind| kind == Kind::Limit) {
            return ANY_RESULT.map(|(kind, unit)| Meaning { kind, unit, cues: self.label.cues }).to_vec();
        }
        let Some(link) = self.before.last() else { return Vec::new() };
        let has_unit = self.label.unit().is_some() && self.before.iter().rev().take(5).any(|token| matches!(token.lexeme, Lexeme::Unit(_)));
        let is_set = link.is_sign("=:≈→") || has_unit && (link.is_sign(")]") || matches!(link.lexeme, Lexeme::Unit(_)));
        let is_cued = self.before.iter().rev().take(2).any(|token| Label::of(std::slice::from_ref(token)).names_quantity()) && link.word().is_some();
        let runs_on = self.after.first().is_some_and(|next| next.gap < Gap::Wide && next.word().is_some() && !next.is_word("and which for so at with") || next.is_sign("-") && next.gap == Gap::None);
        let is_tight = is_set && !(is_whole && runs_on) || !is_whole && !runs_on && (link.is_word(LINKS) || is_cued);
        let is_fit = match kind {
            Some(Kind::Limit) => is_set && self.label.length <= 8 || self.label.last.any(&[Cue::Limit, Cue::Threshold]) && link.is_word("is of"),
            Some(kind) if kind.is_result() => !is_whole && !([3.0, 7.5].contains(&value.get()) && value.digits.number.step > 0.05) || has_unit,
            Some(Kind::Frequency) => has_unit || value.get() > 100.0,
            _ => has_unit || self.label.length <= 8,
        };
        if is_tight && is_fit && !quoted::is_clause(value) && !self.label.last.has(Cue::Irrelevant) { found } else { Vec::new() }
    }

    fn is_quoted(&self, meanings: &[Meaning], is_declared: bool) -> bool {
        let Some(first) = meanings.first() else { return false };
        let is_constant = quoted::is_constant(self.value, first.unit);
        let is_compared = self.before.iter().rev().take(2).any(|token| token.is_sign(COMPARATORS) || token.is_word("than"));
        let is_dipole = self.value.get() == 0.0 && first.unit == Unit::Dbd && self.continues_chain() || self.value.get() == 2.15 && self.before.last().is_some_and(|token| token.is_sign("-=+")) && !self.label.cues.has(Cue::Gain);
        let is_restated = self.after.iter().take(2).filter_map(Token::value).any(|next| next.unit == Some(Unit::Dbm));
        match first.kind {
            Kind::Gain => is_compared || is_dipole,
            Kind::Frequency => is_constant && !is_declared || is_constant && self.value.spread != Spread::None,
            Kind::Distance => !is_declared && (is_constant || is_compared || self.before.iter().any(|token| token.is_word("if when whenever"))),
            Kind::Power => is_constant && !is_declared && !is_restated && self.value.digits.number.step > 0.05,
            Kind::Limit => (is_constant || first.unit == Unit::One || meanings.len() == 2) && !is_declared,
            Kind::Density | Kind::MeasuredSar | Kind::EstimatedSar | Kind::Sum | Kind::Ratio => is_constant,
            _ => false,
        }
    }
}
