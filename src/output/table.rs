//! The output for people: each error and warning under its source line, notes in a line each, and
//! at the end a table of the reports.

use std::io::{self, Write};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use comfy_table::{Cell, Color, ContentArrangement, LineStyle, TableStyle};

use super::annotation::UNREADABLE;
use super::text::{self, inert, inert_line};
use super::{Audited, Style, Summary, Writer};
use crate::report::{Finding, Report, Rule, Severity, Status};

const CLOSING: &str = "rfaudit checked ";

/// The last line of a run.
pub(super) fn close(out: &mut dyn Write, summary: &Summary) -> io::Result<()> {
    writeln!(out, "{CLOSING}{summary}")
}

/// Whether a file ends as this format does.
pub(super) fn is_own(tail: &str) -> bool {
    tail.trim_end().lines().next_back().is_some_and(|line| line.starts_with(CLOSING))
}

pub(super) struct Table {
    style: Style,
    renderer: Renderer,
    reports: comfy_table::Table,
}

impl Table {
    pub(super) fn new(style: Style) -> Self {
        let reports = grid(style, &["Report", "FCC ID", "Method", "Figures", "Worst channel", "Status"]);
        let renderer = if style.colour { Renderer::styled() } else { Renderer::plain() };
        let width = reports.width().map_or(annotate_snippets::renderer::DEFAULT_TERM_WIDTH, usize::from);
        Self { style, renderer: renderer.term_width(width), reports }
    }

    fn print(&self, out: &mut dyn Write, group: Group<'_>) -> io::Result<()> {
        // A snippet would name its place by the excerpt's columns, so ours has no name, and an empty heading.
        let is_heading = |line: &str| anstream::adapter::strip_str(line).to_string().trim() == ":::";
        let rendered = self.renderer.render(&[group]);
        rendered.lines().filter(|line| !is_heading(line)).try_for_each(|line| writeln!(out, "{line}"))
    }

    fn in_full(&self, out: &mut dyn Write, report: &Report, finding: &Finding) -> io::Result<()> {
        let title = level(finding).primary_title(inert(&finding.message)).id(finding.rule.name());
        let mut group = title.element(Origin::path(text::place(report, finding)));
        let mut working = finding.working.as_deref().map(inert);
        if let Some(stated) = &finding.stated
            && let Some([before, figure, after]) = stated.excerpt.as_ref().and_then(text::parts)
        {
            let before = inert_line(before);
            let (figure, after) = (inert(figure), inert(after));
            let mark = AnnotationKind::Primary.span(before.len()..before.len() + figure.len()).label(working.take());
            let snippet = Snippet::source(format!("{before}{figure}{after}")).annotation(mark);
            group = group.element(match stated.location.line {
                Some(line) => snippet.line_start(line as usize),
                None => snippet.line_numbering(false),
            });
        }
        let notes = working.into_iter().chain(finding.notes.iter().map(|note| inert(note)));
        self.print(out, group.elements(notes.map(|note| Level::NOTE.no_name().message(note))))?;
        writeln!(out)
    }

    /// Notes and waived findings. Unless verbose, the first of each rule stands for the rest.
    fn in_brief(&self, out: &mut dyn Write, report: &Report, findings: &[&Finding]) -> io::Result<()> {
        let kind = |finding: &Finding| (finding.rule, finding.waived.is_some());
        let mut shown: Vec<(Rule, bool)> = Vec::new();
        for &finding in findings {
            let mut line = format!("{}: {}", text::place(report, finding), inert(&finding.message));
            if let Some(reason) = &finding.waived {
                line += &format!(" ({})", inert(reason));
            }
            if !self.style.verbose {
                if shown.contains(&kind(finding)) {
                    continue;
                }
                shown.push(kind(finding));
                let others = findings.iter().filter(|other| kind(other) == kind(finding)).count() - 1;
                if others > 0 {
                    line += &format!(" (and {others} more)");
                }
            }
            self.print(out, Group::with_title(level(finding).secondary_title(line).id(finding.rule.name())))?;
        }
        if findings.is_empty() { Ok(()) } else { writeln!(out) }
    }

    fn channels(&self, out: &mut dyn Write, report: &Report) -> io::Result<()> {
        let mut table = grid(self.style, &["Mode", "MHz", "Method", "Power", "Distance", "Value", "Limit", "Verdict"]);
        for channel in &report.channels {
            table.add_row([
                inert_line(channel.mode.as_deref().unwrap_or_default()).into_owned(),
                channel.frequency_mhz.map(|mhz| text::significant(mhz, 7)).unwrap_or_default(),
                channel.method.title().into(),
                text::amount(channel.power_mw, "mW"),
                channel.distance_mm.map(|mm| text::amount(mm, "mm")).unwrap_or_default(),
                text::amount(channel.value, &channel.unit),
                text::amount(channel.limit, &channel.unit),
                text::verdict(channel.passes).into(),
            ]);
        }
        writeln!(out, "Channels of {}\n{}\n", inert(&report.path), table.trim_fmt())
    }
}

impl Writer for Table {
    fn report(&mut self, out: &mut dyn Write, Audited { report, .. }: &Audited) -> io::Result<()> {
        if let Some(cause) = &report.error {
            let title = Level::ERROR.primary_title(inert(cause)).id(UNREADABLE);
            self.print(out, title.element(Origin::path(inert(&report.path))))?;
            writeln!(out)?;
        }
        let (brief, full): (Vec<_>, Vec<_>) =
            report.findings.iter().partition(|finding| finding.severity == Severity::Note || finding.waived.is_some());
        full.into_iter().try_for_each(|finding| self.in_full(out, report, finding))?;
        self.in_brief(out, report, &brief)?;
        if self.style.verbose && !report.channels.is_empty() {
            self.channels(out, report)?;
        }
        let colour = match report.status {
            Status::Pass => Color::Green,
            Status::Fail | Status::Unreadable => Color::Red,
            Status::Unverified => Color::Yellow,
            Status::Skipped => Color::Reset,
        };
        self.reports.add_row([
            Cell::new(inert_line(&report.path)),
            Cell::new(inert(&report.fcc_ids.join(", "))),
            Cell::new(text::methods(report)),
            Cell::new(text::figures_checked(report)),
            Cell::new(text::worst_channel(report).map(text::against_limit).unwrap_or_default()),
            Cell::new(text::status(report.status)).fg(colour),
        ]);
        Ok(())
    }

    fn end(&mut self, out: &mut dyn Write, summary: &Summary) -> io::Result<()> {
        if !self.reports.is_empty() {
            writeln!(out, "{}\n", self.reports.trim_fmt())?;
        }
        close(out, summary)
    }
}

fn level(finding: &Finding) -> Level<'static> {
    match finding.severity {
        _ if finding.waived.is_some() => Level::NOTE.with_name("waived"),
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    }
}

fn grid(style: Style, header: &[&str]) -> comfy_table::Table {
    let mut table = comfy_table::Table::new();
    table.load_style(TableStyle::new().header_separator(LineStyle::none().fill('-'))).set_header(header);
    if style.terminal {
        table.set_content_arrangement(ContentArrangement::Dynamic);
    }
    if !style.terminal || !style.colour {
        let width = table.width().filter(|_| style.terminal);
        table.force_no_tty();
        width.map(|width| table.set_width(width));
    }
    table
}
