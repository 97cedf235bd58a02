//! PDF. Either of two libraries draws the pages as glyphs and rules, and `layout` does the rest.

mod canvas;
mod pictures;
mod render;
mod with_hayro;
mod with_pdf_extract;

use std::panic::{self, AssertUnwindSafe};

use pictures::Pictures;
pub(crate) use render::crops;

use super::layout::{self, Page, Sheet};
use super::{Document, Gap, ReadError};
use crate::options::{Options, PdfReader};
use crate::quantity::Location;

/// A file with no more pages is laid out whole.
const SHORT: usize = 12;
/// The pages that name and describe the device, in a long report on the subject and in any other.
const FRONT: usize = 8;
const COVER: usize = 2;
/// How many pages after a wanted one may continue it without a word of the subject.
const SEQUEL: usize = 2;

pub(super) fn read(bytes: &[u8], options: &Options, is_wanted: fn(&str) -> bool) -> Result<Document, ReadError> {
    if is_cut_off(bytes) {
        return Err(ReadError::Damaged("PDF", "its end is missing; copy or download it again".into()));
    }
    let mut pages = pages(bytes, options)?;
    if pages.is_empty() {
        return Err(ReadError::Damaged("PDF", "it has no pages".into()));
    }
    let mut pictures = Pictures::new(bytes, options);
    let mut wanted = Vec::new();
    let is_short = pages.len() <= SHORT;
    for (is_scan, page) in pictures::scans(&pages, !is_short).into_iter().zip(&mut pages) {
        if is_scan {
            pictures.read_scan(page);
            page.pictures.clear();
        }
        wanted.push(is_wanted(&page.raw_text()));
    }
    let is_bare = pages.iter().all(|page| page.inked() < pictures::FEW_LETTERS);
    let front = if wanted.contains(&true) { FRONT } else { COVER };
    let mut sheets = Vec::new();
    // How many more pages may go on with the subject.
    let mut sequel = 0_usize;
    for (index, page) in pages.iter_mut().enumerate() {
        // The contents at the front of a long report name the subject, but the next page is not on it.
        let is_next = index > FRONT && wanted[index - 1];
        if wanted[index] || is_next || is_short && (is_bare || front == FRONT) {
            pictures::pasted(page).into_iter().for_each(|picture| pictures.read_pasted(page, picture));
        }
        if wanted[index] || sequel > 0 || is_short || index < front || wanted.get(index + 1) == Some(&true) {
            sheets.extend(layout::sheets(page));
        }
        let runs_on = sequel > 0 && sheets.last().is_some_and(Sheet::may_run_on);
        sequel = if wanted[index] { SEQUEL } else { usize::from(runs_on).max(sequel.saturating_sub(1)) };
    }
    let mut document = layout::document(sheets);
    (document.gaps, document.has_reprint) = (pictures.gaps, pictures.recognizer.passed_over_reprint);
    let gap = |page: &Page, reason: &str| Gap {
        location: Location { page: Some(page.number), ..Location::default() },
        whole_page: true,
        reason: reason.into(),
    };
    let damaged = pages.iter().filter(|page| page.is_damaged);
    document.gaps.extend(damaged.map(|page| gap(page, "the page is damaged, and text may be missing from it")));
    if pages.iter().all(|page| page.inked() == 0) && document.gaps.is_empty() {
        document.gaps.push(gap(&pages[0], "no text was found on any page"));
    }
    Ok(document)
}

/// Both libraries would read what is left of such a file, and a report could pass without its last pages.
fn is_cut_off(bytes: &[u8]) -> bool {
    bytes.windows(5).rfind(|word| matches!(*word, b"%%EOF" | b"0 obj")) != Some(b"%%EOF")
}

fn pages(bytes: &[u8], options: &Options) -> Result<Vec<Page>, ReadError> {
    let password = options.password.as_deref();
    let first = || {
        let read = || with_hayro::open(bytes, password).map(|pdf| with_hayro::pages(&pdf));
        let failed = |_| Err(ReadError::Damaged("PDF", "hayro cannot read its pages".into()));
        panic::catch_unwind(AssertUnwindSafe(read)).unwrap_or_else(failed)
    };
    let mut pages = match options.pdf_reader {
        PdfReader::Hayro => return first(),
        PdfReader::PdfExtract => return with_pdf_extract::pages(bytes, password, |_| true),
        PdfReader::Auto => match first() {
            Err(cause @ ReadError::Damaged(..)) => {
                return with_pdf_extract::pages(bytes, password, |_| true).map_err(|_| cause);
            }
            other => other?,
        },
    };
    let garbled: Vec<u32> =
        pages.iter().filter(|page| page.is_damaged || is_garbled(page)).map(|page| page.number).collect();
    if !garbled.is_empty() {
        let is_needed = |number| garbled.binary_search(&number).is_ok();
        for second in with_pdf_extract::pages(bytes, password, is_needed).unwrap_or_default() {
            let page = &mut pages[second.number as usize - 1];
            if second.inked() - second.unmapped() > page.inked() - page.unmapped() {
                *page = second;
            }
        }
    }
    Ok(pages)
}

/// Whether more of the page is unmapped than bullets and check boxes would account for.
fn is_garbled(page: &Page) -> bool {
    page.unmapped() * 10 > page.inked()
}
