//! [`Audit`]: what the checks look at, and the parts that their findings are made of.

use std::collections::HashMap;

use crate::extract::{Exhibit, Kind, Printed, Standing};
use crate::quantity::{Location, Origin, Unit, short};
use crate::read::Document;
use crate::recompute::{Check, Evaluation, Reading, Recomputed, Scope, Verdict};
use crate::report::{Direction, Excerpt, Finding, Outcome, Rule, Severity, Stated};

/// The most bytes of a line that are quoted on either side of a number.
const EXCERPT_REACH: usize = 110;

pub(crate) struct Audit<'a> {
    pub document: &'a Document,
    pub exhibit: &'a Exhibit,
    pub scope: &'a Scope<'a>,
    pub channels: &'a [Evaluation],
    lines: Vec<&'a str>,
    /// For each mention, the channels that rest on it.
    users: HashMap<usize, Vec<usize>>,
}

impl<'a> Audit<'a> {
    pub(crate) fn new(document: &'a Document, recomputed: &'a Recomputed<'a>) -> Self {
        let mut users: HashMap<usize, Vec<usize>> = HashMap::new();
        for (index, channel) in recomputed.channels.iter().enumerate() {
            channel.lineage.iter().for_each(|&id| users.entry(id).or_default().push(index));
        }
        let lines = document.source.as_deref().map_or_else(Vec::new, |source| source.split('\n').collect());
        Self {
            document,
            exhibit: recomputed.scope.exhibit,
            scope: &recomputed.scope,
            channels: &recomputed.channels,
            lines,
            users,
        }
    }

    /// Every stated figure that follows from others, or should.
    pub(crate) fn figures(&self) -> impl Iterator<Item = (usize, &'a Verdict, &'a Check)> + use<'a> {
        let scope = self.scope;
        let figures = scope.verdicts().filter(move |(id, _)| scope.mention(*id).standing != Standing::Background);
        figures.filter_map(|(id, verdict)| Some((id, verdict, verdict.check.as_ref()?)))
    }

    /// The figures with this outcome, each with the reading that it was held against.
    pub(super) fn with_outcome(
        &self,
        outcome: Outcome,
    ) -> impl Iterator<Item = (usize, &'a Check, &'a Reading)> + use<'a> {
        self.figures()
            .filter(move |(.., check)| check.outcome == outcome)
            .filter_map(|(id, _, check)| Some((id, check, check.reading.as_ref()?)))
    }

    /// The channels for which the report states a result or a limit, each with that figure.
    pub(super) fn evaluated(&self) -> impl Iterator<Item = (usize, &'a Evaluation)> + use<'a> {
        self.channels.iter().filter_map(|channel| Some((channel.figure?, channel)))
    }

    pub(super) fn channels_using(&self, id: usize) -> impl Iterator<Item = &'a Evaluation> {
        self.users.get(&id).into_iter().flatten().map(|&index| &self.channels[index])
    }

    /// The other channels whose figure stands in the same row or sentence.
    pub(super) fn evaluated_beside(&self, id: usize) -> impl Iterator<Item = &'a Evaluation> {
        let others = self
            .exhibit
            .record_of(id)
            .mentions
            .iter()
            .copied()
            .filter(move |&other| other != id && self.scope.meaning(other).kind >= Kind::Limit);
        others.flat_map(|other| self.channels_using(other).take(8).filter(move |channel| channel.figure == Some(other)))
    }

    /// Whether every stated result was recomputed, and a channel evaluated.
    pub(crate) fn is_complete(&self) -> bool {
        super::unverified::check(self).is_empty()
    }

    pub(crate) fn location(&self, printed: &Printed) -> Location {
        Location::spanning(printed.first, printed.last, &self.document.sheets)
    }

    pub(crate) fn stated(&self, id: usize) -> Stated {
        let mention = self.scope.mention(id);
        let text = mention.printed.text().to_owned();
        Stated { text, value: Some(mention.printed_value()), location: self.location(&mention.printed), excerpt: None }
    }

    fn quoted(&self, id: usize) -> Stated {
        Stated { excerpt: self.excerpt(&self.scope.mention(id).printed), ..self.stated(id) }
    }

    /// The line of the source file, or else the line or row as it was read.
    pub(super) fn excerpt(&self, printed: &Printed) -> Option<Excerpt> {
        let in_source = || {
            let (Origin::Line { line, column: first }, Origin::Line { column: last, .. }) =
                (printed.first, printed.last)
            else {
                return None;
            };
            let text = *self.lines.get(line as usize - 1)?;
            let mut ends = text.char_indices().map(|(at, _)| at).chain([text.len()]);
            let start = ends.nth(first as usize - 1)?;
            Some((text, start..ends.nth(last.checked_sub(first)? as usize)?))
        };
        let (text, span) = in_source().unwrap_or((&printed.context, printed.span.clone()));
        let start = text.ceil_char_boundary(span.start.saturating_sub(EXCERPT_REACH));
        let end = text.floor_char_boundary(span.end + EXCERPT_REACH);
        let start = text.get(start..span.start)?.rfind('\n').map_or(start, |at| start + at + 1);
        let end = text.get(span.end..end)?.find('\n').map_or(end, |at| span.end + at);
        let start = span.start - text[start..span.start].trim_start().len();
        Some(Excerpt { text: text[start..end].trim_end().to_owned(), span: span.start - start..span.end - start })
    }

    /// The number as printed, with its unit.
    pub(super) fn shown(&self, id: usize) -> String {
        self.scope.meaning(id).unit.after(self.scope.mention(id).printed.text())
    }

    pub(crate) fn mode(&self, id: usize) -> Option<String> {
        Some(self.scope.mention(id).key.name.clone()).filter(|name| !name.is_empty())
    }

    fn frequency_mhz(&self, id: usize) -> Option<f64> {
        let setup = self.scope.verdict(id).and_then(Verdict::reading).and_then(|reading| reading.setup.as_ref());
        let printed =
            setup.and_then(|setup| setup.frequency.as_ref()).filter(|frequency| frequency.mention().is_some());
        let mhz = printed.map(|frequency| frequency.value_in(Unit::Megahertz)).or(self
            .scope
            .mention(id)
            .key
            .frequency
            .map(|band| band.high));
        mhz.map(|mhz| (mhz * 1e6).round() / 1e6)
    }

    /// Such as ` for BLE at 2480 MHz`, or nothing.
    pub(super) fn place(&self, id: usize) -> String {
        let mode = self.mode(id).map(|mode| format!(" for {mode}"));
        mode.into_iter().chain(self.frequency_mhz(id).map(|mhz| format!(" at {} MHz", short(mhz)))).collect()
    }

    /// A finding about one number.
    pub(super) fn about(&self, id: usize, rule: Rule, severity: Severity, message: String) -> Finding {
        let meaning = self.scope.meaning(id);
        Finding {
            stated: Some(self.quoted(id)),
            mode: self.mode(id),
            frequency_mhz: self.frequency_mhz(id),
            quantity: Some(meaning.name().to_owned()),
            unit: Some(meaning.unit.symbol().to_owned()),
            ..Finding::new(rule, severity, message)
        }
    }

    pub(super) fn related(&self, own: usize, ids: impl IntoIterator<Item = usize>) -> Vec<Stated> {
        let mut ids: Vec<usize> = ids.into_iter().filter(|&id| id != own).collect();
        ids.sort_unstable();
        ids.dedup();
        ids.into_iter().map(|id| self.quoted(id)).collect()
    }

    /// A finding about a figure that `reading` gives otherwise, with the working and what follows.
    pub(super) fn misstated(&self, id: usize, reading: &Reading, rule: Rule, severity: Severity) -> Finding {
        let (number, unit) = (self.scope.mention(id).number, reading.meaning.unit);
        let right = reading.estimate.value_in(unit);
        // A smaller value needs more places to show as many digits.
        let shift = (number.value.abs().log10().floor() - right.abs().log10().floor()).clamp(0.0, 3.0);
        let places = number.places()
            + if unit.is_decibel() || number.value.abs() >= 1.0 || shift.is_nan() { 0 } else { shift as usize };
        let rounded = format!("{right:.places$}");
        let is_telling = rounded.parse() != Ok(number.value)
            && (right.abs() >= 10.0 * number.step || unit.is_decibel())
            && number.places() <= 6;
        let shown = unit.after(&if is_telling { rounded } else { short(right) });
        let message = format!("{}{} is {shown}, not {}", reading.meaning.name(), self.place(id), self.shown(id));
        let mut finding = self.about(id, rule, severity, message);
        finding.related = self.related(id, reading.estimate.mentions());
        (finding.recomputed, finding.working) = (Some(right), Some(reading.estimate.working(unit)));
        let is_room = matches!(reading.meaning.kind, Kind::Limit | Kind::Margin | Kind::LargestGain | Kind::Erp20);
        let (stated, right) = if unit.is_decibel() {
            (10f64.powf(number.value / 10.0), 10f64.powf(right / 10.0))
        } else {
            (number.value, right)
        };
        let is_exposure =
            !matches!(reading.meaning.kind, Kind::Wavelength | Kind::NearField | Kind::Exponent | Kind::Arithmetic);
        self.conclude(finding, id, is_exposure.then_some(if is_room { right / stated } else { stated / right }))
    }

    /// Adds the direction of a slip that shows `share` of the true exposure, and whether the
    /// channels that rest on `id` still pass.
    pub(super) fn conclude(&self, mut finding: Finding, id: usize, share: Option<f64>) -> Finding {
        let mut parts = Vec::new();
        if let Some(share) = share.filter(|share| share.is_finite() && *share > 0.0) {
            let (direction, verb) = if share < 1.0 {
                (Direction::Understates, "understates")
            } else {
                (Direction::Overstates, "overstates")
            };
            finding.direction = Some(direction);
            let percent = (share - 1.0).abs() * 100.0;
            parts.push(format!("{verb} exposure by {percent:.places$} %", places = if percent < 1.0 { 2 } else { 0 }));
        }
        if let Some(worst) =
            self.channels_using(id).max_by(|a, b| a.assessment.share().total_cmp(&b.assessment.share()))
        {
            finding.verdict_changes = Some(!worst.assessment.passes);
            let verb = if worst.assessment.passes { "still passes" } else { "then fails" };
            parts.push(format!("the channel {verb} ({})", against(worst)));
        }
        finding.notes.extend(Some(parts.join("; ")).filter(|note| !note.is_empty()));
        finding
    }
}

/// Such as `0.553 against a limit of 3`.
pub(super) fn against(channel: &Evaluation) -> String {
    let comparison = &channel.assessment;
    format!(
        "{} against a limit of {}",
        comparison.unit.after(&short(comparison.value)),
        comparison.unit.after(&short(comparison.limit))
    )
}
