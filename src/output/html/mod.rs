//! The reviewer's page: one file with no outside references. It opens on a table of the reports,
//! worst first, and then has a section for each.

mod plot;
mod section;

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};

use base64::prelude::{BASE64_STANDARD, Engine};
pub(crate) use section::places_to_picture;
use sha2::{Digest, Sha256};

use super::{Audited, Summary, Writer, rules, text};
use crate::report::{Report, Rule, Severity, Status};

const OPENING: &str =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<meta name=\"generator\" content=\"rfaudit\">";
const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = include_str!("page.js");

pub(super) fn is_own(head: &str) -> bool {
    head.contains("<meta name=\"generator\" content=\"rfaudit\"")
}

#[derive(Default)]
pub(super) struct Page {
    entries: Vec<Entry>,
    /// How many findings each rule has.
    rules: BTreeMap<Rule, usize>,
}

/// One report's part of the page.
struct Entry {
    status: Status,
    /// Errors that change a verdict, all errors, and warnings.
    gravity: [usize; 3],
    row: String,
    section: String,
}

impl Writer for Page {
    fn report(&mut self, _out: &mut dyn Write, Audited { report, crops, .. }: &Audited) -> io::Result<()> {
        report.findings.iter().for_each(|finding| *self.rules.entry(finding.rule).or_default() += 1);
        let open = |severity| report.findings.iter().filter(move |it| it.severity == severity && it.waived.is_none());
        let decisive = open(Severity::Error).filter(|it| it.verdict_changes == Some(true)).count();
        let [errors, warnings] = [Severity::Error, Severity::Warning].map(|severity| open(severity).count());
        let id = format!("r{}", self.entries.len() + 1);
        self.entries.push(Entry {
            status: report.status,
            gravity: [decisive, errors, warnings],
            row: row(&id, report, errors, warnings),
            section: section::section(&id, report, crops),
        });
        Ok(())
    }

    fn end(&mut self, out: &mut dyn Write, summary: &Summary) -> io::Result<()> {
        let rank = |status| summary.statuses().position(|(other, _)| other == status);
        self.entries.sort_by_key(|entry| (rank(entry.status), Reverse(entry.gravity)));
        // Browsers hash a script with its line ends made plain, whatever the checkout did to them.
        let script = SCRIPT.replace('\r', "");
        let hash = BASE64_STANDARD.encode(Sha256::digest(&script));
        let policy =
            format!("default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{hash}'");
        writeln!(out, "{OPENING}\n<meta http-equiv=\"Content-Security-Policy\" content=\"{policy}\">")?;
        writeln!(out, "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">")?;
        writeln!(out, "<title>RF exposure audit</title>\n<style>\n{STYLE}</style>")?;
        writeln!(out, "<header id=\"top\"><h1>RF exposure audit</h1>\n<p>{summary}.</p>")?;
        for complaint in &summary.unused_waivers {
            writeln!(out, "<p class=\"cause\">Unused waiver: {}.</p>", escape(complaint))?;
        }
        writeln!(out, "</header>\n{}\n<main>\n<table id=\"reports\">", self.filters(summary))?;
        let columns = ["Status", "Report", "FCC ID", "Method", "Errors", "Warnings", "Figures", "Worst channel"];
        writeln!(out, "<thead><tr><th>{}</thead>\n<tbody>", columns.join("<th>"))?;
        self.entries.iter().try_for_each(|entry| out.write_all(entry.row.as_bytes()))?;
        writeln!(out, "</table>")?;
        self.entries.iter().try_for_each(|entry| out.write_all(entry.section.as_bytes()))?;
        writeln!(out, "</main>\n<footer><dl>")?;
        for &rule in self.rules.keys() {
            writeln!(out, "<dt id=\"{0}\">{0}<dd>{1}", rule.name(), escape(&rules::summary(rule)))?;
        }
        writeln!(out, "</dl>\n<p>Made by rfaudit. A pass is a check of arithmetic, not a certification.</p></footer>")?;
        writeln!(out, "<script>{script}</script>\n</html>")
    }
}

impl Page {
    /// Hidden until the script runs, since without it they would do nothing.
    fn filters(&self, summary: &Summary) -> String {
        let mut html = String::from("<form id=\"filters\" hidden>\n");
        for (status, n) in summary.statuses() {
            let name = text::status(status);
            html += &format!(
                "<label class=\"status {name}\"><input type=\"checkbox\" value=\"{name}\" checked> {n} {name}</label>\n"
            );
        }
        html += "<select aria-label=\"Rule\"><option value=\"\">All rules";
        for (rule, n) in &self.rules {
            html += &format!("<option value=\"{0}\">{0} ({n})", rule.name());
        }
        html + "</select>\n<input type=\"search\" placeholder=\"File or FCC ID\" aria-label=\"File or FCC ID\">\n<output></output>\n</form>"
    }
}

fn row(id: &str, report: &Report, errors: usize, warnings: usize) -> String {
    let rules: BTreeSet<_> = report.findings.iter().map(|finding| finding.rule.name()).collect();
    let tally = |n: usize| if n == 0 { String::new() } else { n.to_string() };
    let cells = [
        badge(report.status),
        format!("<a href=\"#{id}\">{}</a>", escape(&report.path)),
        report.fcc_ids.iter().map(|id| format!("<span>{}</span>", escape(id))).collect::<Vec<_>>().join(", "),
        text::methods(report),
        tally(errors),
        tally(warnings),
        text::figures_checked(report),
        text::worst_channel(report).map(|channel| escape(&text::against_limit(channel))).unwrap_or_default(),
    ];
    let (status, rules) = (text::status(report.status), Vec::from_iter(rules).join(" "));
    format!("<tr data-status=\"{status}\" data-rules=\"{rules}\"><td>{}\n", cells.join("<td>"))
}

fn badge(status: Status) -> String {
    format!("<span class=\"status {0}\">{0}</span>", text::status(status))
}

/// Text as it must be written between tags or in a quoted attribute.
fn escape(text: &str) -> String {
    text::inert(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
