//! [`Header`]: the lines above one column, joined and read.

use super::cell::{Cell, Row};
use crate::extract::classify::frequency_unit;
use crate::extract::draft;
use crate::extract::key::Key;
use crate::extract::label::Label;
use crate::extract::token::{self, Token};
use crate::extract::vocabulary::Cue;
use crate::quantity::{Comma, Dimension, Unit};
use crate::read::Text;

pub(super) struct Header {
    pub text: Text,
    pub tokens: Vec<Token>,
    pub label: Label,
    /// The channel, radio or side that the whole column is about.
    pub key: Key,
}

/// One text for each column. A blank over a sub-header continues the merged cell to its left.
pub(super) fn join(rows: &[Row], is_inferred: bool) -> Vec<Text> {
    let mut texts = vec![Text::default(); rows.first().map_or(0, Vec::len)];
    for (line, row) in rows.iter().enumerate() {
        let mut left: Option<&Cell> = None;
        for (column, own) in row.iter().enumerate() {
            let below = rows[line + 1..].iter().map(|row| &row[column]).find(|cell| !cell.is_blank());
            let is_merged = own.is_blank() && !is_inferred && below.is_some() && (texts[column].is_blank() || line > 0);
            let cell = left.filter(|_| is_merged).unwrap_or(own);
            left = Some(cell).filter(|_| below.is_some_and(|below| !below.is_copy_of(cell)));
            if line == 0 || !cell.is_copy_of(&rows[line - 1][column]) {
                texts[column].join('\n', &cell.text);
            }
        }
    }
    texts
}

pub(super) fn read(texts: &[Text], caption: &Label, comma: Comma) -> Vec<Header> {
    let mut headers: Vec<Header> = texts.iter().map(|text| Header::new(text, comma)).collect();
    let corner = headers.first().map(|first| first.label.clone()).unwrap_or_default();
    // A label centred over several channels lands on the middle one alone.
    let is_shared = |header: &&Header| header.key.frequency.is_some() && header.label.cues.has(Cue::Power);
    let shared = headers.iter().find(is_shared).map(|header| header.label.clone());
    for at in 0..headers.len() {
        let (earlier, [header, ..]) = headers.split_at_mut(at) else { continue };
        if header.label.names_quantity() && !(header.label.cues.has(Cue::Frequency) && header.key.frequency.is_some())
            || header.text.is_blank()
        {
            continue;
        }
        // `Highest channel (MHz)` heads frequencies, and is no channel of a wider heading.
        let holds_frequencies = header.key.frequency.is_none()
            && header.label.unit().is_some_and(|unit| unit.dimension() == Dimension::Frequency);
        let is_tag = !holds_frequencies
            && (header.key.frequency.is_some() || header.key.has_channel() || header.key.names_radio());
        let left = earlier.last().map(|left| &left.label).filter(|left| left.names_quantity());
        let is_twin = |left: &&Label| {
            left.unit()
                .zip(header.label.unit())
                .is_some_and(|(left, own)| left != own && left.dimension() == own.dimension())
        };
        let is_twinned = left.as_ref().is_some_and(is_twin);
        let wider = match left.filter(is_twin) {
            Some(left) => Some(left),
            None if is_tag && at > 0 => {
                [shared.as_ref(), Some(&corner).filter(|corner| corner.cues.has(Cue::Power)), Some(caption)]
                    .into_iter()
                    .flatten()
                    .next()
            }
            None => None,
        };
        if let Some(wider) = wider {
            header.label = header.label.clone().under(wider);
            header.label.cues = header.label.cues.without(&[Cue::Frequency, Cue::Channel]);
            // One radio's column holds a term of the sum that the caption speaks of.
            if header.key.names_radio() && !header.tokens.iter().any(|token| token.is_sign("+&")) && !is_twinned {
                header.label.cues = header.label.cues.without(&[Cue::Total]);
            }
        }
        if is_tag
            && header.label.unit().is_some_and(|unit| unit.dimension() == Dimension::Frequency)
            && header.key.frequency.is_some()
        {
            header.label.units.retain(|unit| unit.dimension() != Dimension::Frequency);
        }
    }
    headers
}

impl Header {
    fn new(text: &Text, comma: Comma) -> Self {
        let tokens = token::tokens(text.as_str(), comma, true);
        let mut label = Label::of(&tokens);
        let mut key = Key::of(&tokens, text.as_str(), true);

        let frequency = tokens
            .iter()
            .filter_map(Token::value)
            .find(|value| super::is_channel_frequency(value) && value.digits.number.value > 7.0);
        key.frequency =
            frequency.map(|value| draft::frequencies(value, frequency_unit(value.unit, &[value.digits.number])));
        // In `MPE with a gain of 3 dBi` the gain is a fact, and not what the column holds.
        if tokens.iter().filter_map(Token::value).any(|value| value.unit == Some(Unit::Dbi)) {
            label.cues = label.cues.without(&[Cue::Gain]);
        }
        // `Head (limit 3.0)` heads results.
        let is_limit = |three: &[Token]| {
            three[0].is_sign("(")
                && three[1].is_word("limit")
                && three[2].value().is_some_and(|value| [1.6, 3.0, 7.5].contains(&value.get()))
        };
        if tokens.windows(3).any(is_limit) {
            label.cues = label.cues.without(&[Cue::Limit]).with(Cue::Result);
            label.units.clear();
        }
        // The exponent of RSS-102's limits.
        if tokens.iter().filter_map(Token::value).any(|value| value.get() == 0.6834) {
            label.cues = label.cues.without(&[Cue::Frequency]).with(Cue::Limit).with(Cue::Canada);
        }
        Self { text: text.clone(), tokens, label, key }
    }
}
