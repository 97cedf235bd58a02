//! [`Scan`]: a picture taken apart into rules and phrases, before anything is recognised.

use image::{GrayImage, imageops};

use super::marks::{self, Mark, Phrase};
use super::raster::{self, SCALE};
use crate::read::layout::{Area, Glyph, Page};

/// A picture with fewer letters is a logo or a bare formula.
const LEAST_LETTERS: usize = 16;
/// With more marks than this, it is a halftone or noise.
const MOST_MARKS: usize = 40_000;
/// The longest side that is read, in pixels: that of an A2 sheet.
const LONGEST_SIDE: f32 = 7000.0;

pub(in crate::read) struct Scan {
    /// Straightened, on white paper and without its rules.
    pub(super) picture: GrayImage,
    pub(super) phrases: Vec<Phrase>,
    rules: Vec<Area>,
    /// The part of the page that the picture shows, in points.
    area: Area,
    skew: f32,
    /// Its share of ink that is neither print nor rule.
    drawn: f32,
}

impl Scan {
    /// Whether a picture of this size, in points, has room for a table or a calculation.
    pub(in crate::read) fn may_hold_text(width: f32, height: f32) -> bool {
        width >= 140.0 && height >= 12.0
    }

    /// The size in pixels at which to give [`Scan::new`] a picture of `area`.
    pub(in crate::read) fn size(area: Area) -> (u16, u16) {
        let scale = SCALE.min(LONGEST_SIDE / area.width().max(area.height()));
        (((area.width() * scale) as u16).max(1), ((area.height() * scale) as u16).max(1))
    }

    /// A PNG, JPEG or BMP file that is shown `width` points wide.
    pub(in crate::read) fn of_file(bytes: &[u8], width: f32) -> Option<Self> {
        let decoded = image::load_from_memory(bytes).ok()?.into_luma_alpha8();
        let on_paper = GrayImage::from_fn(decoded.width(), decoded.height(), |x, y| {
            let [shade, alpha] = decoded.get_pixel(x, y).0.map(u32::from);
            [(255 - (255 - shade) * alpha / 255) as u8].into()
        });
        let area = Area::between((0.0, 0.0), (width, width * decoded.height() as f32 / decoded.width() as f32));
        let (width, height) = Self::size(area);
        Some(Self::new(imageops::resize(&on_paper, width.into(), height.into(), imageops::CatmullRom), area))
    }

    pub(in crate::read) fn new(mut picture: GrayImage, area: Area) -> Self {
        let is_dark = picture.iter().filter(|&&shade| shade < raster::INK).count() * 5 > picture.len() * 2;
        if is_dark {
            return Self { picture, phrases: Vec::new(), rules: Vec::new(), area, skew: 0.0, drawn: 1.0 };
        }
        let skew = raster::skew(&picture);
        if skew != 0.0 {
            picture = raster::straightened(&picture, skew);
        }
        let rules = raster::rules(&picture);
        raster::whiten(&mut picture);
        rules.iter().for_each(|&rule| raster::erase(&mut picture, rule));
        let (mut print, drawn): (Vec<Mark>, Vec<Mark>) = marks::marks(&picture).into_iter().partition(Mark::is_print);
        let ink = |marks: &[Mark]| marks.iter().map(|mark| mark.ink).sum::<f32>();
        let drawn = ink(&drawn) / (ink(&drawn) + ink(&print)).max(1.0);
        if print.len() > MOST_MARKS {
            print.clear();
        }
        marks::take_leaders(&mut print).into_iter().for_each(|dot| raster::erase(&mut picture, dot));
        let phrases = marks::phrases(print.iter().map(|mark| mark.area).collect(), &rules);
        Self { picture, phrases, rules, area, skew, drawn }
    }

    /// Whether it has print on it at all.
    pub(in crate::read) fn has_text(&self) -> bool {
        let is_word = |phrase: &&Phrase| phrase.marks.len() >= 3 && phrase.area.height() < 2.2 * phrase.height;
        self.phrases.iter().filter(is_word).map(|phrase| phrase.marks.len()).sum::<usize>() >= LEAST_LETTERS
    }

    /// Whether it is a table or a passage, and not a photo, a plot, a logo or a signature.
    pub(in crate::read) fn is_text(&self) -> bool {
        let surface = |area: Area| area.width() * area.height();
        let print = self.phrases.iter().map(|phrase| phrase.area);
        let density = print.clone().map(surface).sum::<f32>() / print.reduce(Area::union).map_or(1.0, surface);
        self.has_text() && self.drawn < 0.15 && density > 0.045
    }

    /// Points to a pixel.
    pub(super) fn pitch(&self) -> f32 {
        self.area.width() / self.picture.width() as f32
    }

    /// Where a pixel is on the page.
    pub(super) fn place(&self, (x, y): (f32, f32)) -> (f32, f32) {
        (self.area.left + x * self.pitch(), self.area.top + y * self.pitch())
    }

    pub(super) fn page(&self, number: u32, glyphs: Vec<Glyph>) -> Page {
        let placed =
            |rule: &Area| Area::between(self.place((rule.left, rule.top)), self.place((rule.right, rule.bottom)));
        let rules = self.rules.iter().map(placed).collect();
        Page { number, area: self.area, glyphs, rules, skew: self.skew, ..Page::default() }
    }
}
