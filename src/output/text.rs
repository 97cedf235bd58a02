//! Wording and number formatting that the formats share.

use std::borrow::Cow;
use std::cmp::Ordering;

use crate::report::{Channel, Direction, Excerpt, Finding, Outcome, Report, Severity, Status};

/// Whether a character does something to the display, instead of showing.
pub(super) fn acts(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Text with line breaks, terminal escapes and direction overrides spelt out, so that it stays on
/// one line and shows as it is.
pub(crate) fn inert(text: &str) -> Cow<'_, str> {
    if !text.contains(acts) && !text.contains("##[") {
        return Cow::Borrowed(text);
    }
    let mut shown = String::with_capacity(text.len() + 8);
    for c in text.chars() {
        match c {
            '\t' => shown.push_str("  "),
            c if acts(c) => shown.extend(c.escape_default()),
            c => shown.push(c),
        }
    }
    // CI runners obey `##[command]` anywhere in a line of their log.
    Cow::Owned(shown.replace("##[", "## ["))
}

/// [`inert`], for text that may open a line of a CI log, where `::` would start a command.
pub(crate) fn inert_line(text: &str) -> Cow<'_, str> {
    match inert(text) {
        shown if shown.trim_start().starts_with("::") => Cow::Owned(shown.replacen("::", "\\::", 1)),
        shown => shown,
    }
}

/// A number to `digits` significant digits, without trailing zeros. Whole digits are never dropped.
pub(crate) fn significant(value: f64, digits: i32) -> String {
    if value == 0.0 || !value.is_finite() {
        return value.abs().to_string();
    }
    let magnitude = value.abs().log10().floor() as i32;
    if !(-9..12).contains(&magnitude) {
        return format!("{value:.*e}", digits as usize - 1);
    }
    let fixed = format!("{value:.*}", (digits - 1 - magnitude).max(0) as usize);
    if fixed.contains('.') { fixed.trim_end_matches('0').trim_end_matches('.').to_owned() } else { fixed }
}

/// A number to four digits, and its unit if it has one.
pub(crate) fn amount(value: f64, unit: &str) -> String {
    format!("{} {}", significant(value, 4), inert(unit)).trim_end().to_owned()
}

/// `1 report`, `2 reports`.
pub(crate) fn count(n: usize, noun: &str) -> String {
    format!("{n} {noun}{}", if n == 1 { "" } else { "s" })
}

pub(crate) fn status(status: Status) -> &'static str {
    match status {
        Status::Pass => "pass",
        Status::Fail => "fail",
        Status::Unverified => "unverified",
        Status::Skipped => "skipped",
        Status::Unreadable => "unreadable",
    }
}

pub(crate) fn severity(severity: Severity) -> &'static str {
    match severity {
        Severity::Note => "note",
        Severity::Warning => "warning",
        Severity::Error => "error",
    }
}

pub(crate) fn direction(direction: Direction) -> &'static str {
    match direction {
        Direction::Understates => "understates",
        Direction::Overstates => "overstates",
    }
}

/// `report.txt:71:37`, `report.pdf, page 3`, or the bare path for a finding about no number.
pub(crate) fn place(report: &Report, finding: &Finding) -> String {
    let path = &report.path;
    let place = match finding.stated.as_ref().map(|stated| &stated.location) {
        None => path.clone(),
        Some(at) => match (at.page, at.line, at.column) {
            (None, Some(line), Some(column)) => format!("{path}:{line}:{column}"),
            (None, Some(line), None) => format!("{path}:{line}"),
            _ => format!("{path}, {at}"),
        },
    };
    inert(&place).into_owned()
}

/// The text before a stated number, the number, and the text after it.
pub(crate) fn parts(Excerpt { text, span }: &Excerpt) -> Option<[&str; 3]> {
    Some([text.get(..span.start)?, text.get(span.clone())?, text.get(span.end..)?])
}

/// The methods of a report, by their short names.
pub(crate) fn methods(report: &Report) -> String {
    report.methods.iter().map(|method| method.title()).collect::<Vec<_>>().join(", ")
}

/// `3/4`: the figures that were recomputed, of those stated.
pub(crate) fn figures_checked(report: &Report) -> String {
    let checked = report.figures.iter().filter(|figure| figure.outcome != Outcome::Unchecked).count();
    if report.figures.is_empty() { String::new() } else { format!("{checked}/{}", report.figures.len()) }
}

/// The share of its limit that a channel takes.
pub(crate) fn share_of_limit(channel: &Channel) -> f64 {
    if channel.limit > 0.0 { channel.value / channel.limit } else { 0.0 }
}

/// Orders channels from the safest to the furthest over its limit.
pub(crate) fn by_exposure(a: &Channel, b: &Channel) -> Ordering {
    b.passes.cmp(&a.passes).then(share_of_limit(a).total_cmp(&share_of_limit(b)))
}

pub(crate) fn worst_channel(report: &Report) -> Option<&Channel> {
    report.channels.iter().max_by(|a, b| by_exposure(a, b))
}

/// `0.553 of 3`, `1.26 of 2.72 mW`.
pub(crate) fn against_limit(channel: &Channel) -> String {
    let (value, limit) = (significant(channel.value, 3), significant(channel.limit, 3));
    format!("{value} of {limit} {}", inert(&channel.unit)).trim_end().to_owned()
}

pub(crate) fn verdict(passes: bool) -> &'static str {
    if passes { "within limit" } else { "over limit" }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_their_leading_digits() {
        assert_eq!(significant(0.553_09, 3), "0.553");
        assert_eq!(significant(0.000_112_04, 4), "0.000112");
        assert_eq!(significant(3060.4, 3), "3060");
        assert_eq!(significant(-2.15, 4), "-2.15");
        assert_eq!(significant(9.9996, 4), "10");
        assert_eq!(significant(1.5e-30, 3), "1.50e-30");
    }

    #[test]
    fn controls_are_spelt_out() {
        assert_eq!(inert("a\u{1b}[2J\nb\u{202e}"), "a\\u{1b}[2J\\nb\\u{202e}");
        assert_eq!(inert("4±1 √f 报告"), "4±1 √f 报告");
        assert_eq!(inert_line(" ::error ##[group]"), " \\::error ## [group]");
    }
}
