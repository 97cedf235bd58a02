//! How files are read.

use serde::{Deserialize, Serialize};

/// Settings for an audit. Start from [`Options::default`] and set fields.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Options {
    /// Which library reads PDFs.
    pub pdf_reader: PdfReader,
    /// Whether scans and pasted pictures are read.
    pub ocr: Ocr,
    /// The password of locked PDFs. An empty one is always tried.
    pub password: Option<String>,
    /// Read even a picture that its caption calls a table of limits.
    #[serde(skip)]
    pub(crate) reads_reprints: bool,
}

/// The library that reads PDFs.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum PdfReader {
    /// `hayro`, then `pdf-extract` if that fails or leaves text unmapped.
    #[default]
    Auto,
    /// Only `hayro`.
    Hayro,
    /// Only `pdf-extract`.
    PdfExtract,
}

/// When pictures of text are read.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Ocr {
    /// With the `tesseract` program, when it is on the `PATH`.
    #[default]
    Auto,
    /// Never; a scan is `unverified`.
    Never,
}
