//! Reports to text, one file per format. A [`Writer`] takes reports one at a time, so that a run
//! need not hold them all.

mod csv;
pub(crate) mod json;
mod summary;
mod table;
pub(crate) mod text;

use std::io::{self, Write};
use std::path::Path;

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
}

impl Format {
    /// The format that a file's extension stands for.
    pub(crate) fn of_file(path: &Path) -> Option<Self> {
        Some(match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "txt" => Self::Table,
            "csv" => Self::Csv,
            "json" => Self::Json,
            "jsonl" => Self::Jsonl,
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

/// One format's side of a run: `begin`, then `report` for each in order, then `end`.
pub(crate) trait Writer {
    fn begin(&mut self, _out: &mut dyn Write) -> io::Result<()> {
        Ok(())
    }

    fn report(&mut self, out: &mut dyn Write, report: &Report) -> io::Result<()>;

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
    csv::is_own(&head) || table::is_own(&tail)
}
