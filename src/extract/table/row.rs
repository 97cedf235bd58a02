//! What a row says in words: its mode and channel, and its verdict.

use super::cell::{Cell, Row};
use super::header::Header;
use crate::extract::key::Key;
use crate::extract::label::Label;
use crate::extract::token::{Spread, Token, Value};
use crate::extract::vocabulary::{Cue, Cues};
use crate::quantity::Interval;

const VERDICTS: &str = "pass passed passes yes no fail failed complies compiles comply compliant exempt exempted excluded met ok required n na";

/// For each row, the row whose cell stands for it in `column`: its own, or that of a merged cell
/// which was printed once. `frequencies` tell where one group of rows ends and the next starts.
pub(super) fn owners(
    body: &[Row],
    column: usize,
    frequencies: &[Option<Interval>],
    is_inferred: bool,
) -> Vec<Option<usize>> {
    let filled: Vec<usize> = (0..body.len()).filter(|&row| !body[row][column].is_blank()).collect();
    let is_centred = filled.first().is_some_and(|&first| first > 0);
    let mut owners = Vec::with_capacity(body.len());
    for (index, &own) in filled.iter().enumerate() {
        let end = match filled.get(index + 1) {
            None => body.len(),
            Some(&next) if is_centred || is_inferred && own > 0 && owners.len() < own => {
                let step = |row: usize| {
                    frequencies[row].zip(frequencies[row - 1]).map_or(0.0, |(own, above)| own.low - above.low)
                };
                let is_restart = |row: &usize| step(*row) < 0.0 || step(*row) > 1000.0;
                (own + 1..=next)
                    .find(is_restart)
                    .unwrap_or((2 * own + 1).saturating_sub(owners.len()).clamp(own + 1, next))
            }
            Some(&next) => next,
        };
        owners.resize(end, Some(own));
    }
    owners.resize(body.len(), None);
    owners
}

/// What one cell adds to its row's key.
pub(super) fn key(cell: &Cell, header: &Header) -> Key {
    let is_channel = header.label.cues.has(Cue::Channel)
        && cell.values().all(|value| value.unit.is_none() && value.digits.number.is_whole());
    if is_channel && cell.is_numeric {
        let ends = |value: &Value| match &value.spread {
            Spread::Range(upper) => Interval::between(value.get(), upper.number.value),
            _ => Interval::point(value.get()),
        };
        return Key::of_channels(cell.values().map(ends).collect());
    }
    let words: Vec<Token> = cell
        .tokens
        .iter()
        .filter(|token| {
            !token.is_word(VERDICTS) || cell.tokens.len() > 3 || token.is_word("n") && header.label.cues.has(Cue::Mode)
        })
        .cloned()
        .collect();
    let is_serial = cell.is_numeric
        && (header.label.cues.has(Cue::Irrelevant) && !header.tokens.iter().any(|token| token.is_word("bandwidth bw"))
            || header.text.is_blank());
    let mut key = if is_serial { Key::default() } else { Key::of(&words, cell.text.as_str(), true) };
    if !key.words.is_empty() && cell.text.as_str().len() <= 40 && words.len() == cell.tokens.len() {
        key.name = cell.text.as_str().split_whitespace().collect::<Vec<_>>().join(" ");
    }
    key
}

pub(super) fn cues(row: &[Cell]) -> Cues {
    let all = row
        .iter()
        .filter(|cell| !cell.is_numeric)
        .fold(Cues::default(), |all, cell| all.and(Label::of_sentence(&cell.tokens).cues));
    let general = [Cue::Occupational, Cue::General, Cue::OneGram, Cue::TenGram, Cue::Canada, Cue::Fcc];
    general.into_iter().filter(|&cue| all.has(cue)).fold(Cues::default(), Cues::with)
}

/// Whether the cell says that the row does not meet its limit.
pub(super) fn admits_failure(cell: &Cell, header: &Header) -> bool {
    let says = |words: &str| cell.tokens.iter().any(|token| token.is_word(words));
    let cues = header.label.cues;
    let asks_for_test = cues.has(Cue::Required)
        || header.tokens.iter().any(|token| token.is_word("testing test"))
            && !cues.any(&[Cue::Exclusion, Cue::Verdict, Cue::Result]);
    let is_short = cell.tokens.len() == 1;
    says("fail failed fails exceeds exceeded measure")
        || says("required needed tested") != says("not no")
            && says("required needed tested exempt exempted excluded met")
        || is_short && if asks_for_test { says("yes y") } else { says("no") }
}
