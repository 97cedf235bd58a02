//! Pictures of text, read with the `tesseract` program into the same [`Page`] that a PDF gives.
//!
//! Tesseract's own page analysis loses the cells of a table. So a [`Scan`] finds the rules and the
//! phrases itself, and tesseract is shown only the phrases, set out in plain lines.

mod marks;
mod raster;
mod scan;
mod signs;
mod strips;
mod tesseract;

pub(super) use scan::Scan;

use super::layout::Page;
use super::limits;
use crate::options::{Ocr, Options};

/// Reads the pictures of one file, as many as the limit allows.
pub(super) struct Recognizer {
    mode: Ocr,
    count: usize,
    reads_reprints: bool,
    pub passed_over_reprint: bool,
}

impl Recognizer {
    pub(super) fn new(options: &Options) -> Self {
        Self { mode: options.ocr, count: 0, reads_reprints: options.reads_reprints, passed_over_reprint: false }
    }

    /// Whether a picture is to be passed over as a table copied from a standard. `lead_in` is the text
    /// from the last heading to the picture.
    pub(super) fn passes_over(&mut self, lead_in: &str) -> bool {
        let text = lead_in.to_lowercase();
        let has = |words: &[&str]| words.iter().any(|word| text.contains(word));
        let is_reprint = has(&["limit", "threshold"])
            && has(&["table", "appendix"])
            && !has(&["result", "calculat", "measured", "comput", "data", "worst", "summar", "compar"]);
        self.passed_over_reprint |= is_reprint && !self.reads_reprints;
        is_reprint && !self.reads_reprints
    }

    /// Why no further picture would be read, if that is so.
    pub(super) fn refusal(&self) -> Option<String> {
        match (self.mode, limits::SCANNED_PAGES.check(self.count + 1)) {
            (Ocr::Never, _) => Some("a picture of text was not read, because OCR is switched off".into()),
            (_, Err(over)) => Some(format!("a picture of text was not read: the file is {over}")),
            _ => None,
        }
    }

    /// The picture as page `number`, or the reason for a gap.
    pub(super) fn read(&mut self, scan: &Scan, number: u32) -> Result<Page, String> {
        self.refusal().map_or(Ok(()), Err)?;
        self.count += 1;
        let strips = strips::Strips::of(scan);
        let words = if scan.phrases.is_empty() { Vec::new() } else { tesseract::words(&strips.picture)? };
        Ok(scan.page(number, strips.glyphs(scan, words)))
    }
}
