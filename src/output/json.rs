//! JSON and JSON Lines. The types here are the published schema; they are kept apart from the
//! model so that the model can change without breaking anyone's script.

use std::io::{self, Write};

use serde::Serialize;

use super::{Audited, Summary, Writer};
use crate::{quantity, report};

/// Raised only when a field is removed or changes its meaning.
const SCHEMA_VERSION: u32 = 1;

pub(super) fn is_own(head: &str) -> bool {
    head.starts_with(r#"{"schema_version":"#)
}

/// One JSON document, with each report on a line of its own.
#[derive(Default)]
pub(super) struct Document {
    started: bool,
}

impl Writer for Document {
    fn begin(&mut self, out: &mut dyn Write) -> io::Result<()> {
        write!(out, r#"{{"schema_version":{SCHEMA_VERSION},"reports":["#)
    }

    fn report(&mut self, out: &mut dyn Write, Audited { report, .. }: &Audited) -> io::Result<()> {
        out.write_all(if std::mem::replace(&mut self.started, true) { b",\n" } else { b"\n" })?;
        write(out, &Report::new(report, None))
    }

    fn end(&mut self, out: &mut dyn Write, summary: &Summary) -> io::Result<()> {
        out.write_all(b"\n],\"summary\":")?;
        write(out, &Totals::from(summary))?;
        out.write_all(b"}\n")
    }
}

/// One report per line and nothing else, so that the outputs of several runs join with `cat`.
pub(super) struct Lines;

impl Writer for Lines {
    fn report(&mut self, out: &mut dyn Write, Audited { report, .. }: &Audited) -> io::Result<()> {
        write(out, &Report::new(report, Some(SCHEMA_VERSION)))?;
        out.write_all(b"\n")
    }
}

fn write(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    out.write_all(inert(&serde_json::to_string(value)?).as_bytes())
}

/// The same JSON, with the characters that a terminal or a CI log would act on written as escapes.
/// They can occur only inside strings, where that changes nothing for a parser.
pub(crate) fn inert(json: &str) -> String {
    let acts = |c: char| c > '~' && super::text::acts(c);
    let json = json.replace("##[", "#\\u0023[");
    if !json.contains(acts) {
        return json;
    }
    json.chars().map(|c| if acts(c) { format!("\\u{:04x}", u32::from(c)) } else { c.into() }).collect()
}

#[derive(Serialize)]
struct Report<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    schema_version: Option<u32>,
    path: &'a str,
    status: report::Status,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<&'a str>,
    fcc_ids: &'a [String],
    methods: &'a [crate::Method],
    figures: Vec<Figure<'a>>,
    channels: Vec<Channel<'a>>,
    findings: Vec<Finding<'a>>,
}

impl<'a> Report<'a> {
    fn new(report: &'a report::Report, schema_version: Option<u32>) -> Self {
        Self {
            schema_version,
            path: &report.path,
            status: report.status,
            error: report.error.as_deref(),
            fcc_ids: &report.fcc_ids,
            methods: &report.methods,
            figures: report.figures.iter().map(Figure::from).collect(),
            channels: report.channels.iter().map(Channel::from).collect(),
            findings: report.findings.iter().map(Finding::from).collect(),
        }
    }
}

#[derive(Serialize)]
struct Figure<'a> {
    stated: Stated<'a>,
    recomputed: Option<f64>,
    outcome: report::Outcome,
    quantity: &'a str,
    unit: &'a str,
    working: &'a str,
    assumed: &'a [String],
}

impl<'a> From<&'a report::Figure> for Figure<'a> {
    fn from(figure: &'a report::Figure) -> Self {
        Self {
            stated: (&figure.stated).into(),
            recomputed: figure.recomputed,
            outcome: figure.outcome,
            quantity: &figure.quantity,
            unit: &figure.unit,
            working: &figure.working,
            assumed: &figure.assumed,
        }
    }
}

#[derive(Serialize)]
struct Channel<'a> {
    mode: Option<&'a str>,
    frequency_mhz: Option<f64>,
    method: crate::Method,
    power_mw: f64,
    distance_mm: Option<f64>,
    value: f64,
    limit: f64,
    unit: &'a str,
    passes: bool,
    working: &'a str,
    location: Location<'a>,
}

impl<'a> From<&'a report::Channel> for Channel<'a> {
    fn from(channel: &'a report::Channel) -> Self {
        let &report::Channel { frequency_mhz, method, power_mw, distance_mm, value, limit, passes, .. } = channel;
        let (mode, location) = (channel.mode.as_deref(), (&channel.location).into());
        let (unit, working) = (&channel.unit, &channel.working);
        Self { mode, frequency_mhz, method, power_mw, distance_mm, value, limit, unit, passes, working, location }
    }
}

#[derive(Serialize)]
struct Finding<'a> {
    rule: &'static str,
    severity: report::Severity,
    message: &'a str,
    stated: Option<Stated<'a>>,
    related: Vec<Stated<'a>>,
    mode: Option<&'a str>,
    frequency_mhz: Option<f64>,
    quantity: Option<&'a str>,
    recomputed: Option<f64>,
    unit: Option<&'a str>,
    direction: Option<report::Direction>,
    verdict_changes: Option<bool>,
    working: Option<&'a str>,
    notes: &'a [String],
    waived: Option<&'a str>,
}

impl<'a> From<&'a report::Finding> for Finding<'a> {
    fn from(finding: &'a report::Finding) -> Self {
        Self {
            rule: finding.rule.name(),
            severity: finding.severity,
            message: &finding.message,
            stated: finding.stated.as_ref().map(Stated::from),
            related: finding.related.iter().map(Stated::from).collect(),
            mode: finding.mode.as_deref(),
            frequency_mhz: finding.frequency_mhz,
            quantity: finding.quantity.as_deref(),
            recomputed: finding.recomputed,
            unit: finding.unit.as_deref(),
            direction: finding.direction,
            verdict_changes: finding.verdict_changes,
            working: finding.working.as_deref(),
            notes: &finding.notes,
            waived: finding.waived.as_deref(),
        }
    }
}

#[derive(Serialize)]
struct Stated<'a> {
    text: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<f64>,
    location: Location<'a>,
}

impl<'a> From<&'a report::Stated> for Stated<'a> {
    fn from(stated: &'a report::Stated) -> Self {
        Self { text: &stated.text, value: stated.value.filter(|v| v.is_finite()), location: (&stated.location).into() }
    }
}

#[derive(Serialize)]
struct Location<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    column: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    page: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none", rename = "box")]
    bounds: Option<[f32; 4]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sheet: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cell: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    paragraph: Option<u32>,
}

impl<'a> From<&'a quantity::Location> for Location<'a> {
    fn from(at: &'a quantity::Location) -> Self {
        let &quantity::Location { line, column, page, bounds, paragraph, .. } = at;
        Self { line, column, page, bounds, sheet: at.sheet.as_deref(), cell: at.cell.as_deref(), paragraph }
    }
}

#[derive(Serialize)]
struct Totals<'a> {
    pass: usize,
    fail: usize,
    unverified: usize,
    skipped: usize,
    unreadable: usize,
    errors: usize,
    warnings: usize,
    notes: usize,
    waived: usize,
    unused_waivers: &'a [String],
}

impl<'a> From<&'a Summary> for Totals<'a> {
    fn from(summary: &'a Summary) -> Self {
        let &Summary { pass, fail, unverified, skipped, unreadable, errors, warnings, notes, waived, .. } = summary;
        let unused_waivers = &summary.unused_waivers;
        Self { pass, fail, unverified, skipped, unreadable, errors, warnings, notes, waived, unused_waivers }
    }
}
