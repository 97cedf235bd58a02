//! [`Exhibit`]: every number of a report that bears on exposure, with what it may mean.
//!
//! Table cells and prose end up alike: a [`Mention`] stands in a [`Column`], which gives its
//! meaning, and in a [`Record`], a table row or a statement, which gives its nearest inputs.

use std::ops::Range;
use std::sync::Arc;

use super::expression::Expression;
use super::key::Key;
use super::meaning::Meaning;
use super::token::Digits;
use super::vocabulary::Cues;
use crate::quantity::{Comma, Interval, Number, Origin};
use crate::read::Text;
use crate::regulation::Method;

#[derive(Debug, Default)]
pub(crate) struct Exhibit {
    pub mentions: Vec<Mention>,
    pub columns: Vec<Column>,
    pub records: Vec<Record>,
    pub ids: Vec<Printed>,
    /// Results whose characters make no number.
    pub garbled: Vec<Printed>,
    pub claims: Claims,
}

/// What the text says in words.
#[derive(Debug, Default)]
pub(crate) struct Claims {
    /// In order of first mention. Any reference to Canada counts as [`Method::IsedSarExemption`].
    pub cited: Vec<Method>,
    /// A title or a citation marks it as an exposure exhibit.
    pub is_titled: bool,
    /// A line of its own, near the top, names it an exposure exhibit.
    pub is_headed: bool,
    pub cites_issue_five: bool,
    pub cites_issue_six: bool,
    pub includes_tune_up: bool,
    /// It concludes that a SAR test or further evaluation is needed.
    pub admits_failure: bool,
    pub is_for_extremity: bool,
    /// It applies the occupational tier, and does not merely quote it beside the other.
    pub is_occupational: bool,
    pub quotes_occupational: bool,
    pub quotes_general: bool,
    pub mentions_duty: bool,
    pub mentions_erp: bool,
    pub mentions_reflection: bool,
    /// Whether it calls the signals of its antennas correlated, and whether uncorrelated.
    pub says_correlated: bool,
    pub says_uncorrelated: bool,
    /// The dB that it takes between field strength at 1 m and EIRP.
    pub field_constant_db: Option<f64>,
    /// It says of some radios that they do not transmit together.
    pub has_exclusive_radios: bool,
    /// It treats near fields or apertures, whose formulas are not known here.
    pub has_other_models: bool,
    /// Sentences that say which radios transmit at the same time.
    pub together: Vec<Together>,
}

#[derive(Debug)]
pub(crate) struct Together {
    pub radios: Key,
    /// Its letters and digits, in lower case.
    pub text: String,
    /// It speaks of all the radios, whether or not it names them.
    pub is_all: bool,
    /// As in `the three radios`.
    pub count: Option<usize>,
}

/// Characters as printed, with the line or row around them.
#[derive(Debug, Clone)]
pub(crate) struct Printed {
    pub context: Arc<str>,
    pub span: Range<usize>,
    pub first: Origin,
    pub last: Origin,
}

#[derive(Debug, Clone)]
pub(crate) struct Mention {
    pub printed: Printed,
    pub number: Number,
    /// In the mention's unit: a band of frequencies, or how far a tolerance or a tune-up range goes down.
    pub span: Option<Interval>,
    pub column: usize,
    /// More than one for a cell that is merged over several rows.
    pub records: Range<usize>,
    pub key: Arc<Key>,
    /// Inputs that are its alone: its own tolerance, its equation's operands, facts in its header.
    pub attached: Vec<usize>,
    /// The same quantity in another unit, printed just before it.
    pub twin: Option<usize>,
    /// For a limit, the figure that the text holds against it.
    pub compared: Option<usize>,
    pub equation: Option<Arc<Equation>>,
    pub standing: Standing,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Standing {
    Stated,
    /// A number within an equation.
    Operand,
    /// Likely the regulation's own words, and not about this device.
    Quoted,
    /// From another part of a longer report.
    Background,
}

/// What stands before the `=` of a stated figure.
#[derive(Debug)]
pub(crate) struct Equation {
    /// The expression as printed, then as it may have been before brackets or superscripts were lost.
    pub readings: Vec<Expression>,
    pub text: String,
    /// Some of it could not be parsed.
    pub is_partial: bool,
    /// It is one of the regulation's formulas, and its operands are attached to the figure.
    pub is_known: bool,
}

#[derive(Debug, Clone)]
pub(crate) struct Column {
    pub label: String,
    /// Never empty; the likeliest first.
    pub meanings: Vec<Meaning>,
    /// The meaning rests on the look of the numbers, not on a label.
    pub is_guessed: bool,
    pub mentions: Range<usize>,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Record {
    pub mentions: Vec<usize>,
    /// Counts the tables; `None` in prose.
    pub table: Option<usize>,

    /// Its cells were told apart by position alone.
    pub is_inferred: bool,
    /// Its cells were matched to their headers by order alone.
    pub is_flowed: bool,
    /// The method last cited before it.
    pub method: Option<Method>,
    /// Its verdict says that the limit is not met.
    pub admits_failure: bool,
    /// What its words say of all its figures: the tier, the tissue, the country.
    pub cues: Cues,
    /// The radios that its name adds up, as in `WLAN + BLE`.
    pub parts: Vec<Key>,
}

impl Printed {
    /// The bytes `span` of `text`, which starts at byte `offset` of `context`.
    pub(super) fn new(text: &Text, span: &Range<usize>, context: &Arc<str>, offset: usize) -> Option<Self> {
        Some(Self {
            context: Arc::clone(context),
            span: offset + span.start..offset + span.end,
            first: text.origin_at(span.start)?,
            last: text.origin_at(span.end.checked_sub(1)?)?,
        })
    }

    /// Whether a mark points to a footnote, which may say why it differs.
    pub(crate) fn has_footnote(&self) -> bool {
        let after = self.context.get(self.span.end..).unwrap_or_default();
        after
            .strip_prefix(['*', '†'])
            .is_some_and(|rest| rest.is_empty() || rest.starts_with(" |") || rest.starts_with('\n'))
    }

    pub(crate) fn text(&self) -> &str {
        self.context.get(self.span.clone()).unwrap_or_default()
    }
}

impl Mention {
    /// The number that is printed. An operand may print the root or the square of its quantity.
    pub(crate) fn printed_value(&self) -> f64 {
        let as_printed = Number::parse_prefix(self.printed.text(), Comma::Decimal).map(|(number, _)| number.value);
        as_printed.filter(|_| self.standing == Standing::Operand && self.span.is_some()).unwrap_or(self.number.value)
    }

    pub(super) fn new(printed: Printed, digits: &Digits, record: usize, key: &Arc<Key>) -> Self {
        Self {
            printed,
            number: digits.number,
            span: None,
            column: 0,
            records: record..record + 1,
            key: Arc::clone(key),
            attached: Vec::new(),
            twin: None,
            compared: None,
            equation: None,
            standing: Standing::Stated,
        }
    }
}

impl Exhibit {
    pub(crate) fn column_of(&self, mention: usize) -> &Column {
        &self.columns[self.mentions[mention].column]
    }

    pub(crate) fn record_of(&self, mention: usize) -> &Record {
        &self.records[self.mentions[mention].records.start]
    }

    pub(crate) fn cites(&self, method: Method) -> bool {
        self.claims.cited.contains(&method)
    }

    /// Adds a column and lists its mentions in their records. Returns the index of the first.
    pub(super) fn add_column(
        &mut self,
        label: &str,
        meanings: Vec<Meaning>,
        is_guessed: bool,
        mentions: Vec<Mention>,
    ) -> usize {
        let start = self.mentions.len();
        for mut mention in mentions {
            mention.column = self.columns.len();
            for record in &mut self.records[mention.records.clone()] {
                record.mentions.push(self.mentions.len());
            }
            self.mentions.push(mention);
        }
        let label = label.split_whitespace().collect::<Vec<_>>().join(" ");
        self.columns.push(Column { label, meanings, is_guessed, mentions: start..self.mentions.len() });
        start
    }
}
