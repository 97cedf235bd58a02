//! The commands and their flags. The comments here are the text of `--help`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ArgMatches, Args, Parser, Subcommand, ValueEnum};

use super::calc;
use super::policy::Level;
use crate::output::Format;
use crate::{Ocr, PdfReader, Rule};

const EXAMPLES: &str = "\
Examples:
  rfaudit check reports                   Audit a folder
  rfaudit check reports -o review.html    Write a page for the reviewer
  rfaudit extract exhibit.pdf             See what was read from a file
  rfaudit explain wrong-figure            Read about a rule
  rfaudit calc --frequency 2480MHz --power 1±1dBm --distance 5mm";

const CHECK_EXAMPLES: &str = "\
Examples:
  rfaudit check reports
  rfaudit check reports -o findings.csv
  rfaudit check reports --write review.html --write junit=results.xml
  rfaudit check exhibit.pdf --deny tune-up-upper-bound --allow fcc-id

Exit status:
  0  Every exhibit passes
  1  An exhibit fails or is unverified, or none was found
  2  Wrong usage, or a file was unreadable";

/// Audits RF exposure reports: redoes every calculation and points at the wrong number
#[derive(Debug, Parser)]
#[command(name = "rfaudit", version, after_help = EXAMPLES)]
pub(super) struct Cli {
    #[command(subcommand)]
    pub(super) command: Command,
}

#[derive(Debug, Subcommand)]
pub(super) enum Command {
    /// Audit files and folders
    #[command(after_help = CHECK_EXAMPLES)]
    Check(Check),
    /// Show what was read from a file: tables, the meaning of each column, facts and equations
    Extract(Extract),
    /// List the rules, or explain one
    Explain {
        /// A rule's name, such as wrong-figure
        #[arg(value_parser = rule(), hide_possible_values = true)]
        rule: Option<Rule>,
    },
    /// Work out one channel under every method
    #[command(after_help = calc::EXAMPLES)]
    Calc(calc::Calc),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Debug, Args)]
pub(super) struct Check {
    /// Files, folders (searched recursively), or - for standard input
    #[arg(value_name = "PATH", required_unless_present = "files_from")]
    pub(super) paths: Vec<PathBuf>,
    /// Also take paths from FILE, one per line or separated by NUL; - is standard input
    #[arg(long, value_name = "FILE")]
    pub(super) files_from: Option<PathBuf>,
    /// How many files to audit at once [default: one per processor]
    #[arg(short, long, value_name = "N")]
    pub(super) jobs: Option<NonZeroUsize>,

    /// The form of the results [default: by the extension of --output, or else table]
    #[arg(short, long, help_heading = "Output")]
    pub(super) format: Option<Format>,
    /// Write the results to FILE instead of standard output
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    pub(super) output: Option<PathBuf>,
    /// Write FILE as well, in FORMAT or by its extension; may be repeated
    #[arg(long, value_name = "[FORMAT=]FILE", value_parser = further_output, help_heading = "Output")]
    pub(super) write: Vec<(Format, PathBuf)>,
    /// Show every note and each report's channels
    #[arg(short, long, help_heading = "Output")]
    pub(super) verbose: bool,

    #[command(flatten, next_help_heading = "Gate")]
    pub(super) levels: Levels,
    /// Do not fail because no exhibit was found
    #[arg(long)]
    pub(super) allow_empty: bool,
    /// Exit with 0 whatever the reports hold, even if some are unreadable
    #[arg(long)]
    pub(super) exit_zero: bool,

    #[command(flatten, next_help_heading = "Reading")]
    pub(super) reading: Reading,
}

#[derive(Debug, Args)]
pub(super) struct Levels {
    /// Make a rule's findings errors (`rfaudit explain` lists the rules)
    #[arg(long, value_name = "RULE", value_parser = rule(), value_delimiter = ',', hide_possible_values = true)]
    deny: Vec<Rule>,
    /// Make a rule's findings warnings
    #[arg(long, value_name = "RULE", value_parser = rule(), value_delimiter = ',', hide_possible_values = true)]
    warn: Vec<Rule>,
    /// Turn a rule off; `--allow unverified` lets unverified reports through the exit status
    #[arg(long, value_name = "RULE", value_parser = rule(), value_delimiter = ',', hide_possible_values = true)]
    allow: Vec<Rule>,
}

impl Levels {
    /// The levels in the order in which they were given, so that the last one for a rule wins.
    pub(super) fn in_order(&self, matches: &ArgMatches) -> Vec<(Rule, Level)> {
        let flags = [
            ("deny", &self.deny, Level::Error),
            ("warn", &self.warn, Level::Warning),
            ("allow", &self.allow, Level::Off),
        ];
        let mut levels = Vec::new();
        for (flag, rules, level) in flags {
            let places = matches.subcommand().and_then(|(_, check)| check.indices_of(flag)).into_iter().flatten();
            levels.extend(places.zip(rules).map(|(place, &rule)| (place, (rule, level))));
        }
        levels.sort_by_key(|&(place, _)| place);
        levels.into_iter().map(|(_, level)| level).collect()
    }
}

/// The flags that `check` and `extract` share.
#[derive(Debug, Args)]
pub(super) struct Reading {
    /// The library that reads PDFs [default: auto]
    #[arg(long, value_name = "READER", value_parser = named::<PdfReader>(["auto", "hayro", "pdf-extract"]))]
    pub(super) pdf_reader: Option<PdfReader>,
    /// Whether scans are read, with the tesseract program [default: auto]
    #[arg(long, value_name = "WHEN", value_parser = named::<Ocr>(["auto", "never"]))]
    pub(super) ocr: Option<Ocr>,
    /// The password of locked PDFs
    #[arg(long)]
    pub(super) password: Option<String>,
    /// Give up on a document after this much processor time
    #[arg(long, value_name = "SECONDS", default_value_t = 30, value_parser = clap::value_parser!(u32).range(1..))]
    pub(super) time_limit: u32,
    /// Give up on a document that needs more memory than this
    #[arg(long, value_name = "MIB", default_value_t = 2048, value_parser = clap::value_parser!(u32).range(1..))]
    pub(super) memory_limit: u32,
    /// Take settings from FILE instead of the nearest rfaudit.toml
    #[arg(long, value_name = "FILE", help_heading = "Configuration")]
    pub(super) config: Option<PathBuf>,
    /// Ignore any rfaudit.toml
    #[arg(long, conflicts_with = "config", help_heading = "Configuration")]
    pub(super) no_config: bool,
}

#[derive(Debug, Args)]
pub(super) struct Extract {
    /// The report, or - for standard input
    pub(super) file: PathBuf,
    /// The form of the listing
    #[arg(short, long, default_value = "text")]
    pub(super) format: Listing,
    #[command(flatten, next_help_heading = "Reading")]
    pub(super) reading: Reading,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Listing {
    #[value(alias = "table")]
    Text,
    Json,
}

/// Takes one of `names` as `rfaudit.toml` would, which keeps clap out of the library's public types.
fn named<T>(names: impl IntoIterator<Item = &'static str>) -> impl TypedValueParser<Value = T>
where
    T: serde::de::DeserializeOwned + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(names).try_map(|name| serde_json::from_value(name.into()))
}

fn rule() -> impl TypedValueParser<Value = Rule> {
    named(Rule::ALL.iter().map(|rule| rule.name()))
}

fn further_output(value: &str) -> Result<(Format, PathBuf), String> {
    let named = value.split_once('=').and_then(|(format, file)| Some((Format::from_str(format, true).ok()?, file)));
    let chosen = match value.split_once('=') {
        // A word before `=` is a mistyped format rather than part of a file's name.
        Some((word, _)) if word.chars().all(|c| c.is_ascii_alphabetic() || c == '-') => named,
        _ => Format::of_file(value.as_ref()).map(|format| (format, value)),
    };
    chosen.filter(|(_, file)| !file.is_empty()).map(|(format, file)| (format, file.into())).ok_or_else(|| {
        let names = Format::value_variants().iter().filter_map(Format::to_possible_value);
        let names: Vec<_> = names.map(|value| value.get_name().to_owned()).collect();
        format!("write FORMAT=FILE, where FORMAT is one of {}", names.join(", "))
    })
}
