//! Pictures of text, read with the `tesseract` program into the same [`Page`] that a PDF gives.
//!
//! Tesseract's own page analysis loses the cells of a table. So a [`Scan`] finds the rules and the
//! phrases itself, and tesseract is shown only the phrases, set out in plain lines.

mod marks;
mod raster;
mod scan;
mod shape;
mod signs;
mod strips;
mod tesseract;

pub(super) use scan::Scan;

use super::layout::{Page, median};
use super::limits;
use crate::options::{Ocr, Options};

/// Clean print scores over 90 of 100, and print on its side or head under 60.
const LEAST_CONFIDENCE: f32 = 72.0;
pub(super) const ILLEGIBLE: &str = "a picture of text could not be made out; audit the file that it was made from";
const SWITCHED_OFF: &str = "a picture of text was not read, because OCR is switched off";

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

    /// Counts a picture that is about to be looked at, or gives the reason for a gap. One that `is_page`
    /// is taken for text unseen.
    pub(super) fn admit(&mut self, is_page: bool) -> Result<(), String> {
        self.count += 1;
        limits::PICTURES.check(self.count).map_err(|over| format!("a picture was not read: the file is {over}"))?;
        if is_page && self.mode == Ocr::Never { Err(SWITCHED_OFF.into()) } else { Ok(()) }
    }

    /// The picture as page `number`, `None` if it is illegible, or the reason for a gap.
    pub(super) fn read(&self, scan: &Scan, number: u32) -> Result<Option<Page>, String> {
        if self.mode == Ocr::Never {
            return Err(SWITCHED_OFF.into());
        }
        let strips = strips::Strips::of(scan);
        let words = tesseract::words(&strips.picture)?;
        let is_legible = median(words.iter().map(|word| word.confidence).collect()) >= LEAST_CONFIDENCE;
        Ok(is_legible.then(|| scan.page(number, strips.glyphs(scan, words))))
    }
}
