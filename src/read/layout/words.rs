//! Glyphs to words, words to phrases, and phrases to lines.

use std::collections::HashSet;

use super::page::{Area, Glyph, Page, Turn};
use crate::read::{Text, glyphs};

/// The narrowest gap between two words, in ems.
const WORD_GAP: f32 = 0.17;
/// The narrowest gap between two phrases, in ems. A monospaced space is just under it.
const PHRASE_GAP: f32 = 0.7;

/// Text on one baseline: a word, or a phrase with its superscripts spelled out.
#[derive(Debug, Clone)]
pub(super) struct Span {
    pub text: Text,
    pub left: f32,
    pub right: f32,
    pub base: f32,
    pub size: f32,
    pub bold: bool,
    /// A space glyph follows it.
    pub spaced: bool,
}

impl Span {
    pub(super) fn area(&self) -> Area {
        Area { left: self.left, top: self.base - 0.75 * self.size, right: self.right, bottom: self.base }
    }

    pub(super) fn centre(&self) -> (f32, f32) {
        self.area().centre()
    }

    fn extend(&mut self, separator: &str, next: &Self) {
        self.text.join_with(separator, &next.text);
        self.right = self.right.max(next.right);
        self.bold &= next.bold;
        self.spaced = next.spaced;
    }

    fn separator(&self, next: &Self) -> &'static str {
        let gap = (next.left - self.right) / self.size.max(next.size);
        if gap > WORD_GAP || self.spaced && gap > 0.05 || gap < -0.6 { " " } else { "" }
    }
}

/// The words that run in direction `turn`, on the page turned upright for them.
pub(super) fn words(page: &Page, turn: Turn) -> Vec<Span> {
    let mut words: Vec<Span> = Vec::new();
    let mut previous: Option<&Glyph> = None;
    for glyph in page.glyphs.iter().filter(|glyph| glyph.turn == turn) {
        let (left, base) = turn.upright(glyph.at);
        if glyph.character == ' ' {
            words.last_mut().into_iter().for_each(|word| word.spaced = true);
            continue;
        }
        if previous.replace(glyph).is_some_and(|previous| is_overprint(previous, glyph)) {
            continue;
        }
        let continues = |word: &Span| {
            let gap = (left - word.right) / glyph.size;
            (-0.3..=if word.spaced { 0.05 } else { WORD_GAP }).contains(&gap)
                && (base - word.base).abs() < 0.08 * glyph.size
                && (glyph.size - word.size).abs() < 0.08 * glyph.size
                // What stands under the bar of a radical must be a word of its own.
                && glyph.character != '√'
                && !word.text.as_str().ends_with('√')
        };
        if !words.last().is_some_and(continues) {
            let text = Text::default();
            words.push(Span { text, left, right: left, base, size: glyph.size, bold: glyph.bold, spaced: false });
        }
        if let Some(word) = words.last_mut() {
            word.text.push(glyph.character, page.origin(glyph));
            (word.right, word.spaced) = (left + glyph.advance, false);
        }
    }
    words.iter_mut().for_each(|word| glyphs::respell(&mut word.text));
    drop_repeats(words)
}

/// Bold and shadows are faked by printing the same thing twice, a hair apart.
fn is_overprint(first: &Glyph, second: &Glyph) -> bool {
    let apart = (first.at.0 - second.at.0).abs().max((first.at.1 - second.at.1).abs());
    first.character == second.character && apart < 0.3 * first.advance
}

fn drop_repeats(mut words: Vec<Span>) -> Vec<Span> {
    let mut seen = HashSet::new();
    words.retain(|word| {
        let first = word.text.as_str().chars().next();
        let place = |at: f32| (at / (0.08 * word.size)).floor() as i64;
        let key = |dx: i64, dy: i64| {
            (place(word.left).saturating_add(dx), place(word.base).saturating_add(dy), first, word.text.as_str().len())
        };
        !word.text.is_blank()
            && !(-1..=1).any(|dx| (-1..=1).any(|dy| seen.contains(&key(dx, dy))))
            && seen.insert(key(0, 0))
    });
    words
}

/// A phrase that is being put together, with the superscript that it ends in so far.
struct Open {
    span: Span,
    raised: Option<Span>,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Level,
    Raised,
    Lowered,
}

impl Open {
    /// How `word` would continue the phrase, and how far off the baseline it is.
    fn role(&self, word: &Span) -> Option<(Role, f32)> {
        let size = self.span.size.max(word.size);
        let (gap, rise) = ((word.left - self.span.right) / size, (self.span.base - word.base) / size);
        let is_small = word.size < 0.9 * self.span.size;
        // A subscript and a superscript may stand above one another.
        let is_close = (-1.5..0.45).contains(&gap) && word.left > self.span.left;
        let is_lifted_digit =
            || gap.abs() < 0.12 && rise > 0.3 && word.text.as_str().parse::<u8>().is_ok_and(|n| n < 4);
        let role = match rise {
            0.18..0.68 if is_close && (is_small || is_lifted_digit()) => Role::Raised,
            -0.55..-0.06 if is_close && is_small => Role::Lowered,
            -0.36..0.36 if gap < PHRASE_GAP => Role::Level,
            _ => return None,
        };
        Some((role, rise.abs() + gap.max(0.0)))
    }

    fn push(&mut self, role: Role, word: Span) {
        if role == Role::Raised {
            (self.span.right, self.span.spaced) = (self.span.right.max(word.right), word.spaced);
            match &mut self.raised {
                Some(raised) => raised.extend(raised.separator(&word), &word),
                None => self.raised = Some(word),
            }
            return;
        }
        self.spell_raised();
        let separator = self.span.separator(&word);
        let is_tight = role == Role::Lowered && word.left - self.span.right < 0.22 * self.span.size;
        self.span.extend(if is_tight { "" } else { separator }, &word);
        if role == Role::Level && word.size >= 0.9 * self.span.size {
            (self.span.base, self.span.size) = (word.base, word.size);
        }
    }

    fn spell_raised(&mut self) {
        if let Some(raised) = self.raised.take() {
            self.span.text.raise(&raised.text);
        }
    }

    fn close(mut self) -> Span {
        self.spell_raised();
        self.span
    }
}

/// Joins words that stand next to one another, sweeping from left to right.
fn phrases(mut words: Vec<Span>) -> Vec<Span> {
    words.sort_by(|a, b| a.left.total_cmp(&b.left));
    let (mut open, mut closed) = (Vec::<Open>::new(), Vec::new());
    for word in words {
        closed.extend(open.extract_if(.., |it| word.left > it.span.right + 2.0 * it.span.size).map(Open::close));
        let fits = open.iter_mut().filter_map(|phrase| Some((phrase.role(&word)?, phrase)));
        match fits.min_by(|a, b| a.0.1.total_cmp(&b.0.1)) {
            Some(((role, _), phrase)) => phrase.push(role, word),
            None => open.push(Open { span: word, raised: None }),
        }
    }
    closed.extend(open.into_iter().map(Open::close));
    closed
}

/// Phrases on one baseline, left to right; never none.
#[derive(Debug, Clone)]
pub(super) struct Line {
    pub phrases: Vec<Span>,
    pub base: f32,
    pub size: f32,
}

impl Line {
    pub(super) fn text(&self, separator: &str) -> Text {
        let mut text = Text::default();
        self.phrases.iter().for_each(|phrase| text.join_with(separator, &phrase.text));
        text
    }

    pub(super) fn area(&self) -> Area {
        self.phrases.iter().map(Span::area).reduce(Area::union).unwrap_or_default()
    }

    pub(super) fn word_count(&self) -> usize {
        self.phrases.iter().map(|phrase| phrase.text.as_str().split_whitespace().count()).sum()
    }

    /// Whether it reads like `4.2 Results`, and not like `2.4 GHz band` or a row of a table.
    pub(super) fn is_numbered_title(&self) -> bool {
        let text = self.text(" ");
        let Some((number, title)) = text.as_str().split_once(' ') else { return false };
        let mut letters = title.chars();
        number.trim_end_matches('.').split('.').all(|part| part.len() <= 2 && part.parse::<u8>().is_ok())
            && letters.next().is_some_and(char::is_uppercase)
            && !letters.as_str().starts_with("Hz")
            && self.phrases.len() <= 1 + usize::from(self.phrases[0].text.as_str() == number)
    }

    /// Justified prose has gaps as wide as a table's, but they are all alike and part mere words.
    fn close_justified_gaps(&mut self) {
        let gaps: Vec<f32> = self.phrases.windows(2).map(|pair| pair[1].left - pair[0].right).collect();
        let usual = median(gaps.clone());
        let alike = gaps.iter().filter(|gap| (*gap - usual).abs() < 0.06 * self.size).count();
        let is_word = |phrase: &&Span| phrase.text.as_str().chars().all(|c| c.is_lowercase() || ",.".contains(c));
        if gaps.len() >= 4 && alike * 4 >= gaps.len() * 3 && self.phrases.iter().filter(is_word).count() >= 2 {
            let rest = self.phrases.split_off(1);
            rest.iter().for_each(|phrase| self.phrases[0].extend(" ", phrase));
        }
    }
}

/// The lines that `words` make, from the top.
pub(super) fn lines(words: Vec<Span>) -> Vec<Line> {
    let mut phrases = phrases(words);
    phrases.sort_by(|a, b| a.base.total_cmp(&b.base));
    let mut lines: Vec<Line> = Vec::new();
    for phrase in phrases {
        match lines.last_mut() {
            Some(line) if phrase.base - line.base < 0.36 * line.size.min(phrase.size) => {
                line.size = line.size.max(phrase.size);
                line.phrases.push(phrase);
            }
            _ => lines.push(Line { base: phrase.base, size: phrase.size, phrases: vec![phrase] }),
        }
    }
    for line in &mut lines {
        line.phrases.sort_by(|a, b| a.left.total_cmp(&b.left));
        line.close_justified_gaps();
    }
    lines
}

/// The lines as the text of one cell.
pub(super) fn stacked<'a>(lines: impl IntoIterator<Item = &'a Line>) -> Text {
    let mut text = Text::default();
    lines.into_iter().for_each(|line| text.join('\n', &line.text("  ")));
    text
}

/// The middle value; 0 of none.
pub(in crate::read) fn median(mut values: Vec<f32>) -> f32 {
    let middle = values.len() / 2;
    if values.is_empty() { 0.0 } else { *values.select_nth_unstable_by(middle, f32::total_cmp).1 }
}
