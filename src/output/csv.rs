//! The two spreadsheets: one row per finding, and one row per channel. Both are written as Excel
//! wants them, in UTF-8 with a byte order mark and with CRLF line ends.

use std::io::{self, Write};

use super::annotation::UNREADABLE;
use super::{Audited, Writer, text};
use crate::report::{Finding, Report, Severity, Stated};

/// New columns go at the end, since users' sheets refer to them by position.
const FINDING_COLUMNS: &str = "file,fcc_id,severity,rule,page,line,mode,frequency_mhz,quantity,stated,recomputed,unit,\
                               difference,direction,verdict_changes,working,message,place,status,waived";
const CHANNEL_COLUMNS: &str =
    "file,fcc_id,page,line,mode,frequency_mhz,method,power_mw,distance_mm,value,limit,unit,ratio,passes,working,place";

/// Whether a file opens with one of our headers, even after Excel saved it with semicolons.
pub(super) fn is_own(head: &str) -> bool {
    let head = head.replace(';', ",");
    [FINDING_COLUMNS, CHANNEL_COLUMNS].iter().any(|columns| head.starts_with(&columns[..40]))
}

/// The discrepancy list. An unreadable file gets a row too, so that it cannot be overlooked.
pub(super) struct Findings;

impl Writer for Findings {
    fn begin(&mut self, out: &mut dyn Write) -> io::Result<()> {
        write!(out, "\u{feff}{FINDING_COLUMNS}\r\n")
    }

    fn report(&mut self, out: &mut dyn Write, Audited { report, .. }: &Audited) -> io::Result<()> {
        let unreadable = report.error.iter().map(|cause| {
            finding_row(report, UNREADABLE, &Finding::new(crate::Rule::Unverified, Severity::Error, cause.clone()))
        });
        write_rows(out, unreadable.chain(report.findings.iter().map(|f| finding_row(report, f.rule.name(), f))))
    }
}

fn finding_row(report: &Report, rule: &str, finding: &Finding) -> [String; 20] {
    let stated = finding.stated.as_ref();
    let at = stated.map(|stated| &stated.location);
    let difference = stated.and_then(|stated| Some(stated.value? - finding.recomputed?));
    let optional = |field: &Option<String>| words(field.as_deref().unwrap_or_default());
    let message = std::iter::once(&finding.message).chain(&finding.notes).cloned().collect::<Vec<_>>().join("; ");
    [
        words(&report.path),
        words(&report.fcc_ids.join(" ")),
        text::severity(finding.severity).into(),
        rule.into(),
        number(at.and_then(|at| at.page).map(f64::from)),
        number(at.and_then(|at| at.line).map(f64::from)),
        optional(&finding.mode),
        number(finding.frequency_mhz),
        optional(&finding.quantity),
        stated.map(as_printed).unwrap_or_default(),
        number(finding.recomputed),
        optional(&finding.unit),
        number(difference),
        finding.direction.map(text::direction).unwrap_or_default().into(),
        finding.verdict_changes.map(yes_or_no).unwrap_or_default(),
        optional(&finding.working),
        words(&message),
        optional(&at.map(ToString::to_string)),
        text::status(report.status).into(),
        optional(&finding.waived),
    ]
}

/// Every channel as it was recomputed.
pub(super) struct Channels;

impl Writer for Channels {
    fn begin(&mut self, out: &mut dyn Write) -> io::Result<()> {
        write!(out, "\u{feff}{CHANNEL_COLUMNS}\r\n")
    }

    fn report(&mut self, out: &mut dyn Write, Audited { report, .. }: &Audited) -> io::Result<()> {
        let rows = report.channels.iter().map(|channel| {
            [
                words(&report.path),
                words(&report.fcc_ids.join(" ")),
                number(channel.location.page.map(f64::from)),
                number(channel.location.line.map(f64::from)),
                words(channel.mode.as_deref().unwrap_or_default()),
                number(channel.frequency_mhz),
                channel.method.title().into(),
                number(Some(channel.power_mw)),
                number(channel.distance_mm),
                number(Some(channel.value)),
                number(Some(channel.limit)),
                words(&channel.unit),
                number(Some(text::share_of_limit(channel))),
                yes_or_no(channel.passes),
                words(&channel.working),
                words(&channel.location.to_string()),
            ]
        });
        write_rows(out, rows)
    }
}

fn write_rows<const N: usize>(out: &mut dyn Write, rows: impl Iterator<Item = [String; N]>) -> io::Result<()> {
    // Into memory first: the csv crate would flush `out` after every report, and hide a closed pipe.
    let mut sheet = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(Vec::new());
    for row in rows {
        sheet.write_record(row)?;
    }
    out.write_all(&sheet.into_inner().map_err(|cause| cause.into_error())?)
}

/// A cell of text. An apostrophe keeps a spreadsheet from running what starts like a formula.
fn words(text: &str) -> String {
    let guard = |part: &str| {
        let opens_formula =
            part.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
        if opens_formula { format!("'{part}") } else { part.to_owned() }
    };
    // Where the list separator is a semicolon, Excel starts a new cell after each one.
    text::inert_line(text).split(';').map(guard).collect::<Vec<_>>().join(";")
}

fn number(value: Option<f64>) -> String {
    value.filter(|value| value.is_finite()).map(|value| text::significant(value, 7)).unwrap_or_default()
}

/// The printed digits where a spreadsheet reads them rightly, so that `0.50` keeps its zero.
fn as_printed(stated: &Stated) -> String {
    match stated.value {
        Some(value) if stated.text.parse() == Ok(value) => stated.text.clone(),
        Some(value) => number(Some(value)),
        None => words(&stated.text),
    }
}

fn yes_or_no(answer: bool) -> String {
    if answer { "yes" } else { "no" }.into()
}
