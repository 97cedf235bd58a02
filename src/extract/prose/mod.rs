//! Reads the numbers in running text: sentences, `label: value` lines and equations.

mod calculation;
mod figure;
mod flowed;
mod operand;
mod options;
mod quoted;
mod reprinted;
mod spot;
mod statement;

use std::ops::Range;
use std::sync::Arc;

use super::Reader;
use super::exhibit::{Printed, Record};
use super::key::Key;
use super::label::Label;
use super::token::{self, Gap, Token};
use crate::read::Text;
use calculation::Calculation;
pub(super) use quoted::{WIDEST_BAND, is_table_row};

/// A run of lines between two tables or headings.
struct Passage<'a> {
    text: &'a Text,
    context: Arc<str>,
    tokens: Vec<Token>,
}

impl Passage<'_> {
    fn print(&self, span: &Range<usize>) -> Option<Printed> {
        Printed::new(self.text, span, &self.context, 0)
    }

    fn starts_label(&self, token: &Token) -> bool {
        let word = &self.context[token.span.clone()];
        token.word().is_some()
            && token.gap > Gap::None
            && word.starts_with(char::is_uppercase)
            && !matches!(word, "EIRP" | "ERP" | "Numerical" | "Numeric")
    }

    fn words(&self, tokens: &Range<usize>) -> &str {
        let tokens = &self.tokens[tokens.clone()];
        tokens.first().zip(tokens.last()).map_or("", |(first, last)| &self.context[first.span.start..last.span.end])
    }
}

/// One sentence or line while it is being read.
struct Statement {
    tokens: Range<usize>,
    record: usize,
    key: Key,
    /// Where the label of the next value may start.
    from: usize,
    /// The words before the first `=` of the chain that is being read.
    head: Option<Range<usize>>,
    /// The last mention, and its token.
    last: Option<(usize, usize)>,
}

/// `passage` with a paragraph break at its end.
pub(super) fn ended(mut passage: Text) -> Text {
    if let Some(origin) = passage.as_str().len().checked_sub(1).and_then(|last| passage.origin_at(last)) {
        passage.push('\n', origin);
    }
    passage
}

pub(super) fn read(reader: &mut Reader, text: &Text) {
    let passage = Passage {
        text,
        context: Arc::from(text.as_str()),
        tokens: options::ticked(reprinted::without_limit_tables(token::tokens(text.as_str(), reader.comma, false))),
    };
    let mut waiting = Vec::new();
    let mut done = 0;
    while done < passage.tokens.len() {
        let run = if reader.is_in_flowed_table { None } else { flowed::next_run(&passage.tokens, done) };
        let end = run.as_ref().map_or(passage.tokens.len(), |run| run.tokens.start);
        for tokens in statement::split(&passage.tokens, text.as_str(), done..end) {
            read_statement(reader, &passage, tokens, &mut waiting);
        }
        done = run.map_or(end, |run| flowed::read(reader, &passage, done, &run));
    }
}

/// `waiting` holds calculations whose result is further on.
fn read_statement(reader: &mut Reader, passage: &Passage, range: Range<usize>, waiting: &mut Vec<Calculation>) {
    let tokens = &passage.tokens[range.clone()];
    reader.method = reader.exhibit.claims.note(tokens, &passage.context).or(reader.method);
    let first_mention = reader.exhibit.mentions.len();
    let mut key = Key::of(tokens, &passage.context, false);
    key.frequency = quoted::only_frequency(tokens);
    if tokens.iter().any(|token| token.value().is_some()) {
        let record = reader.exhibit.records.len();
        reader.exhibit.records.push(Record { method: reader.method, ..Record::default() });
        let mut statement =
            Statement { tokens: range.clone(), record, key: key.clone(), from: range.start, head: None, last: None };
        let mut at = range.start;
        while at < range.end {
            if let Some(found) = calculation::at(passage, &statement, at) {
                statement.head.get_or_insert(statement.from..at);
                at = found.tokens.end;
                waiting.push(found);
                continue;
            }
            if passage.tokens[at].is_sign("=≈") {
                // In `G = gain, Pi = 3.14` the second name starts a chain of its own.
                if at >= statement.from + 2
                    && passage.tokens[at - 2].is_sign(",;")
                    && passage.tokens[at - 1].value().is_none()
                    && statement.head.is_some()
                {
                    (statement.from, statement.head) = (at - 1, None);
                }
                statement.head.get_or_insert(statement.from..at);
            } else if passage.tokens[at].value().is_some() {
                let (due, later) =
                    std::mem::take(waiting).into_iter().partition(|calculation| calculation.result <= at);
                *waiting = later;
                figure::read(reader, passage, &mut statement, at, due);
            }
            at += 1;
        }
    }
    let has_figures = reader
        .exhibit
        .columns
        .iter()
        .rev()
        .take_while(|column| column.mentions.start >= first_mention)
        .any(|column| column.meanings[0].kind > super::Kind::Distance);
    let label = Label::of(&tokens[tokens.len().saturating_sub(24)..]);
    if label.length <= 9 && !has_figures && tokens[0].gap != Gap::Space {
        open_section(reader, tokens, key, &passage.context);
    }
    if !has_figures && label.length > 0 {
        reader.caption = label;
    } else if label.names_quantity() {
        reader.caption = Label::default();
    }
}

/// A short line may be a title, which names the radio or the channel of what follows.
fn open_section(reader: &mut Reader, tokens: &[Token], mut key: Key, text: &str) {
    let is_numbered = text[tokens[0].span.clone()].starts_with(|c: char| c.is_ascii_digit())
        && tokens[0].value().is_none_or(|value| value.unit.is_none());
    let is_fact = tokens[..tokens.len() - 1].iter().any(|token| token.is_sign(":=") || token.gap == Gap::Wide);
    if is_fact {
        key.frequency = None;
    }
    let is_mode =
        tokens.iter().take(3).any(|token| token.is_word("mode for band technology radio transmitter module worst"));
    let is_other_band =
        key.frequency.is_some() && key.is_other_radio(&reader.section) && reader.section.frequency.is_none();
    if is_other_band || !key.words.is_empty() && (!is_fact || is_mode || is_numbered) || is_numbered && tokens.len() > 1
    {
        reader.section = key;
    } else if key.frequency.is_some() {
        reader.section = key.within(&reader.section.clone().without_channel());
    }
}
