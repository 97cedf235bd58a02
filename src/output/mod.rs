//! Reports to text, one file per format. A [`Writer`] takes reports one at a time, so that a run
//! need not hold them all.

mod annotation;
mod crop;
mod csv;
mod github;
mod html;
pub(crate) mod json;
mod junit;
pub(crate) mod rules;
mod sarif;
mod summary;
mod table;
#[cfg(test)]
mod tests;
pub(crate) mod text;

use std::io::{self, Write};
use std::path::Path;

pub(crate) use crop::Crop;
pub(crate) use html::places_to_picture;
pub(crate) use summary::Summary;

use crate::report::Report;

/// A form in which results can be written.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// Findings with their working, then a table of the reports
    Table,
    /// One row per finding, for Excel
    Csv,
    /// One row per recomputed channel, for Excel
    ChannelsCsv,
    /// Everything, as one document
    Json,
    /// Everything, one report per line
    Jsonl,
    /// A page for reviewers, with each finding beside its place in the report
    Html,
    /// SARIF 2.1.0, for code scanning
    Sarif,
    /// JUnit XML, one test per report
    Junit,
    /// Annotations for GitHub Actions
    Github,
}

impl Format {
    /// The format that a file's extension stands for.
    pub(crate) fn of_file(path: &Path) -> Option<Self> {
        Some(match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "txt" => Self::Table,
            "csv" => Self::Csv,
            "json" => Self::Json,
            "jsonl" => Self::Jsonl,
            "html" | "htm" => Self::Html,
            "sarif" => Self::Sarif,
            "xml" => Self::Junit,
            _ => return None,
        })
    }

    pub(crate) fn writer(self, style: Style) -> Box<dyn Writer> {
        match self {
            Self::Table => Box::new(table::Table::new(style)),
            Self::Csv => Box::new(csv::Findings),
            Self::ChannelsCsv => Box::new(csv::Channels),
            Self::Json => Box::<json::Document>::default(),
            Self::Jsonl => Box::new(json::Lines),
            Self::Html => Box::<html::Page>::default(),
            Self::Sarif => Box::<sarif::Log>::default(),
            Self::Junit => Box::<junit::Suite>::default(),
            Self::Github => Box::new(github::Commands),
        }
    }
}

/// How the table format is to look.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Style {
    /// Show every note, and each report's channels.
    pub(crate) verbose: bool,
    /// The output is a terminal that takes colours.
    pub(crate) colour: bool,
    /// The output is a terminal, so tables are wrapped to its width.
    pub(crate) terminal: bool,
}

/// A report, with what the run knows beyond it.
#[derive(Debug)]
pub(crate) struct Audited {
    pub(crate) report: Report,
    /// Whether it keeps the gate shut, which for an unverified report is the user's choice.
    pub(crate) blocks: bool,
    pub(crate) crops: Vec<Crop>,
}

/// One format's side of a run: `begin`, then `report` for each in order, then `end`.
pub(crate) trait Writer {
    fn begin(&mut self, _out: &mut dyn Write) -> io::Result<()> {
        Ok(())
    }

    fn report(&mut self, out: &mut dyn Write, audited: &Audited) -> io::Result<()>;

    fn end(&mut self, _out: &mut dyn Write, _summary: &Summary) -> io::Result<()> {
        Ok(())
    }
}

/// Whether a file is the output of an earlier run, which would otherwise read as an exhibit.
pub(crate) fn is_own(bytes: &[u8]) -> bool {
    const WINDOW: usize = 400;
    // Keeping only ASCII sees through byte order marks and the UTF-16 that PowerShell's `>` writes.
    let ascii = |part: &[u8]| part.iter().filter(|b| (1..128).contains(*b)).map(|&b| char::from(b)).collect::<String>();
    let head = ascii(&bytes[..bytes.len().min(WINDOW)]);
    let tail = ascii(&bytes[bytes.len().saturating_sub(WINDOW)..]);
    csv::is_own(&head) || html::is_own(&head) || json::is_own(&head) || table::is_own(&tail)
}
