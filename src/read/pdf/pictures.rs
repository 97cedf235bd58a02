//! Finds what a page shows but does not hold as text, and reads it by OCR or reports a gap.

use std::cell::OnceCell;

use hayro_syntax::Pdf;
use image::GrayImage;
use image::imageops::{rotate90, rotate180, rotate270};

use super::{is_garbled, render, with_hayro};
use crate::options::Options;
use crate::quantity::Location;
use crate::read::Gap;
use crate::read::layout::{self, Area, Page, Turn};
use crate::read::ocr::{ILLEGIBLE, Recognizer, Scan};

/// A page with fewer letters may have no more text than a stamp or a running header.
pub(super) const FEW_LETTERS: usize = 250;
/// Logos stand within this share of the page from its top or bottom.
const LETTERHEAD: f32 = 0.14;

type Rotate = fn(&GrayImage) -> GrayImage;

pub(super) struct Pictures<'a> {
    bytes: &'a [u8],
    options: &'a Options,
    /// Opened for the first picture that must be looked at.
    pdf: OnceCell<Option<Pdf>>,
    pub recognizer: Recognizer,
    pub gaps: Vec<Gap>,
}

/// For each page, whether its text is a picture, is drawn as outlines, or is in a font without a map.
/// `is_long` files with text of their own have pages of photos and plots, so there only a plain case counts.
pub(super) fn scans(pages: &[Page], is_long: bool) -> Vec<bool> {
    let share = |page: &Page| {
        let covered: f32 = page.pictures.iter().map(|picture| picture.width() * picture.height()).sum();
        covered / (page.area.width() * page.area.height())
    };
    let is_typed = |page: &&Page| page.inked() >= FEW_LETTERS && !is_garbled(page);
    let is_strict = is_long && pages.iter().filter(is_typed).count() * 4 > pages.len();
    let has_stationery = pages.iter().filter(is_typed).any(|page| share(page) > 0.8 && !page.glyphs[0].ocr);
    let is_scan = |page: &Page| {
        let (share, letters) = (share(page), page.inked());
        if is_strict {
            return share > 0.8 && letters == 0 || letters >= FEW_LETTERS && page.unmapped() * 2 > letters;
        }
        let is_picture = share > 0.8 && !has_stationery || share > 0.1 && letters == 0;
        let is_outlined = page.shapes.len() > FEW_LETTERS.max(4 * letters);
        (is_picture || is_outlined) && letters < FEW_LETTERS || is_garbled(page)
    };
    pages.iter().map(is_scan).collect()
}

/// The pictures on a page of text that could be a pasted table: no logo, and no background.
pub(super) fn pasted(page: &Page) -> Vec<Area> {
    let edge = LETTERHEAD * page.area.height();
    let is_pasted = |picture: &&Area| {
        Scan::may_hold_text(picture.width(), picture.height())
            && picture.bottom > edge
            && picture.top < page.area.bottom - edge
            && page.glyphs.iter().filter(|glyph| glyph.character != ' ' && picture.holds(glyph.at)).count() < 30
    };
    page.pictures.iter().filter(is_pasted).copied().collect()
}

impl<'a> Pictures<'a> {
    pub(super) fn new(bytes: &'a [u8], options: &'a Options) -> Self {
        Self { bytes, options, pdf: OnceCell::new(), recognizer: Recognizer::new(options), gaps: Vec::new() }
    }

    /// Replaces the page's text by what its picture shows.
    pub(super) fn read_scan(&mut self, page: &mut Page) {
        if let Some(read) = self.read(page.number, page.area, true) {
            *page = read;
        }
    }

    /// Adds what a picture shows to its page.
    pub(super) fn read_pasted(&mut self, page: &mut Page, picture: Area) {
        if self.recognizer.passes_over(&layout::lead_in(page, picture)) {
            return;
        }
        if let Some(read) = self.read(page.number, picture, false) {
            page.glyphs.retain(|glyph| !picture.holds(glyph.at));
            page.glyphs.extend(read.glyphs);
            page.rules.extend(read.rules);
        }
    }

    fn read(&mut self, number: u32, area: Area, whole_page: bool) -> Option<Page> {
        let read = self.recognize(number, area, whole_page);
        let location =
            Location { page: Some(number), bounds: (!whole_page).then(|| area.edges()), ..Location::default() };
        read.map_err(|reason| self.gaps.push(Gap { location, whole_page, reason })).ok()?
    }

    /// `None` if the picture shows no text. A page may have gone through the scanner any way up.
    fn recognize(&mut self, number: u32, area: Area, whole_page: bool) -> Result<Option<Page>, String> {
        self.recognizer.admit(whole_page)?;
        let pdf = self.pdf.get_or_init(|| with_hayro::open(self.bytes, self.options.password.as_deref()).ok());
        let page = pdf.as_ref().and_then(|pdf| pdf.pages().get(number as usize - 1));
        let picture = render::grey(page.ok_or("a picture could not be drawn to be read")?, area, Scan::size(area));
        let turns: [(Turn, Rotate); 4] =
            [(Turn(0), GrayImage::clone), (Turn(3), rotate90), (Turn(1), rotate270), (Turn(2), rotate180)];
        let mut has_text = false;
        for (turn, rotate) in &turns[..if whole_page { 4 } else { 1 }] {
            let scan = Scan::new(rotate(&picture), turn.upright_area(area));
            if scan.is_text() || whole_page && scan.has_text() {
                has_text = true;
                if let Some(page) = self.recognizer.read(&scan, number)? {
                    return Ok(Some(page.turned_back(*turn)));
                }
            } else if !has_text {
                break;
            }
        }
        if has_text { Err(ILLEGIBLE.into()) } else { Ok(None) }
    }
}
