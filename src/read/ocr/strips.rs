//! Sets a scan's phrases out in plain lines for tesseract, and puts the words that it reads back.

use image::{GrayImage, Luma, imageops};

use super::marks::Phrase;
use super::tesseract::Word;
use super::{Scan, signs};
use crate::read::layout::{Glyph, Turn, UNMAPPED};

/// Pixels of paper that go with each phrase, and that part two lines.
const BORDER: f32 = 3.0;
const LINE_GAP: f32 = 24.0;
/// The height of a capital letter, in ems.
const CAPITAL: f32 = 0.69;

pub(super) struct Strips {
    pub picture: GrayImage,
    /// How far each phrase of the scan was moved.
    shifts: Vec<(f32, f32)>,
}

impl Strips {
    pub(super) fn of(scan: &Scan) -> Self {
        let phrases = &scan.phrases;
        let mut shifts = vec![(0.0, 0.0); phrases.len()];
        let (mut width, mut top) = (0.0_f32, LINE_GAP);
        let mut order: Vec<usize> = (0..phrases.len()).collect();
        for line in order.chunk_by_mut(|&a, &b| phrases[b].base - phrases[a].base < 0.25 * phrases[a].height) {
            line.sort_by(|&a, &b| phrases[a].area.left.total_cmp(&phrases[b].area.left));
            let most = |length: fn(&Phrase) -> f32| line.iter().map(|&at| length(&phrases[at])).fold(0.0, f32::max);
            let (base, mut left) = (top + most(|phrase| phrase.base - phrase.area.top), LINE_GAP);
            for &index in line.iter() {
                let phrase = &phrases[index];
                shifts[index] = (left - phrase.area.left, base - phrase.base);
                left += phrase.area.width() + (1.6 * phrase.height).round();
            }
            (width, top) = (width.max(left), base + most(|phrase| phrase.area.bottom - phrase.base) + LINE_GAP);
        }
        let mut picture = GrayImage::from_pixel(width as u32, top as u32, Luma([255]));
        for (Phrase { area, .. }, (dx, dy)) in phrases.iter().zip(&shifts) {
            let (left, top) = ((area.left - BORDER).max(0.0), (area.top - BORDER).max(0.0));
            let (width, height) = (area.right + BORDER - left, area.bottom + BORDER - top);
            let part = imageops::crop_imm(&scan.picture, left as u32, top as u32, width as u32, height as u32);
            imageops::replace(&mut picture, &*part, (left + dx) as i64, (top + dy) as i64);
        }
        Self { picture, shifts }
    }

    pub(super) fn glyphs(&self, scan: &Scan, words: Vec<Word>) -> Vec<Glyph> {
        let mut held = vec![Vec::new(); scan.phrases.len()];
        for Word { text, area, .. } in words {
            let (x, y) = area.centre();
            let owner =
                scan.phrases.iter().zip(&self.shifts).position(|(it, (dx, dy))| it.area.holds((x - dx, y - dy)));
            if let Some(owner) = owner {
                held[owner].push(text);
            }
        }
        scan.phrases.iter().zip(held).flat_map(|(phrase, words)| glyphs(scan, phrase, &words)).collect()
    }
}

fn glyphs(scan: &Scan, phrase: &Phrase, words: &[String]) -> Vec<Glyph> {
    // A cell that could not be read must not pass for an empty one.
    let text =
        if words.is_empty() { vec![(UNMAPPED, phrase.area.left)] } else { signs::mended(&scan.picture, phrase, words) };
    let (size, pitch) = (phrase.height / CAPITAL, scan.pitch());
    let glyph = |(index, &(character, left)): (usize, &(char, f32))| {
        let right = match text.get(index + 1) {
            Some((' ', next)) => next - 0.25 * size,
            next => next.map_or(phrase.area.right, |next| next.1),
        };
        let (at, advance) = (scan.place((left, phrase.base)), (right - left) * pitch);
        Glyph { character, at, advance, size: size * pitch, turn: Turn::default(), bold: false, ocr: true }
    };
    text.iter().enumerate().map(glyph).collect()
}
