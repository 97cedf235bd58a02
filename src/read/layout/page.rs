//! [`Page`]: positioned glyphs and ruling lines, as either PDF reader and OCR deliver them.
//!
//! Lengths are in points, from the top left corner of the page as shown.

use crate::quantity::Origin;

/// Stands for a glyph whose font does not say which character it is.
pub(in crate::read) const UNMAPPED: char = char::REPLACEMENT_CHARACTER;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(in crate::read) struct Area {
    pub left: f32,
    pub top: f32,
    pub right: f32,
    pub bottom: f32,
}

impl Area {
    pub(in crate::read) fn between((x0, y0): (f32, f32), (x1, y1): (f32, f32)) -> Self {
        Self { left: x0.min(x1), top: y0.min(y1), right: x0.max(x1), bottom: y0.max(y1) }
    }

    pub(in crate::read) fn width(self) -> f32 {
        self.right - self.left
    }

    pub(in crate::read) fn height(self) -> f32 {
        self.bottom - self.top
    }

    pub(in crate::read) fn centre(self) -> (f32, f32) {
        ((self.left + self.right) / 2.0, (self.top + self.bottom) / 2.0)
    }

    pub(in crate::read) fn holds(self, (x, y): (f32, f32)) -> bool {
        (self.left..=self.right).contains(&x) && (self.top..=self.bottom).contains(&y)
    }

    pub(in crate::read) fn union(self, other: Self) -> Self {
        let near = (self.left.min(other.left), self.top.min(other.top));
        Self::between(near, (self.right.max(other.right), self.bottom.max(other.bottom)))
    }

    pub(in crate::read) fn edges(self) -> [f32; 4] {
        [self.left, self.top, self.right, self.bottom]
    }
}

/// Which way text runs, in clockwise quarter turns from upright.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(in crate::read) struct Turn(pub u8);

impl Turn {
    pub(super) const ALL: [Self; 4] = [Self(0), Self(1), Self(2), Self(3)];

    /// Where a point lies once the page is turned about its corner so that this text is upright.
    pub(super) fn upright(self, (x, y): (f32, f32)) -> (f32, f32) {
        match self.0 {
            0 => (x, y),
            1 => (y, -x),
            2 => (-x, -y),
            _ => (-y, x),
        }
    }

    pub(in crate::read) fn upright_area(self, area: Area) -> Area {
        Area::between(self.upright((area.left, area.top)), self.upright((area.right, area.bottom)))
    }

    pub(super) fn inverse(self) -> Self {
        Self((4 - self.0) % 4)
    }
}

#[derive(Debug, Clone, Copy)]
pub(in crate::read) struct Glyph {
    pub character: char,
    /// Where the baseline starts.
    pub at: (f32, f32),
    pub advance: f32,
    pub size: f32,
    pub turn: Turn,
    pub bold: bool,
    /// Recognised in a picture, by us or by the scanner.
    pub ocr: bool,
}

#[derive(Debug, Default)]
pub(in crate::read) struct Page {
    /// From 1.
    pub number: u32,
    pub area: Area,
    /// In the order in which they were drawn.
    pub glyphs: Vec<Glyph>,
    /// Horizontal and vertical lines, in the pieces in which they were drawn.
    pub rules: Vec<Area>,
    /// Small slanted or curved shapes: the hook of a radical, or letters turned into outlines.
    pub shapes: Vec<Area>,
    pub pictures: Vec<Area>,
    /// Its content, or a font that it uses, could not be loaded.
    pub is_damaged: bool,
    /// The slope by which a scan was straightened about its centre. Origins undo it.
    pub skew: f32,
}

impl Page {
    pub(super) fn origin(&self, glyph: &Glyph) -> Origin {
        let (x, y) = glyph.turn.upright(glyph.at);
        let upright = Area::between((x, y - 0.85 * glyph.size), (x + glyph.advance, y + 0.22 * glyph.size));
        let area = glyph.turn.inverse().upright_area(upright);
        let (middle_x, middle_y) = self.area.centre();
        let (dx, dy) = ((middle_y - glyph.at.1) * self.skew, (glyph.at.0 - middle_x) * self.skew);
        Origin::on_page(self.number, [area.left + dx, area.top + dy, area.right + dx, area.bottom + dy], glyph.ocr)
    }

    /// The page as it was before it was turned upright for text that runs in direction `turn`.
    pub(in crate::read) fn turned_back(mut self, turn: Turn) -> Self {
        let back = turn.inverse();
        self.glyphs.iter_mut().for_each(|glyph| (glyph.at, glyph.turn) = (back.upright(glyph.at), turn));
        self.rules.iter_mut().chain([&mut self.area]).for_each(|area| *area = back.upright_area(*area));
        self
    }

    /// The text in drawing order with a space at every gap: enough to search for words.
    pub(in crate::read) fn raw_text(&self) -> String {
        let mut text = String::with_capacity(self.glyphs.len() * 5 / 4);
        let mut end = (0.0, 0.0);
        for glyph in &self.glyphs {
            let (x, y) = glyph.turn.upright(glyph.at);
            let is_apart = (x - end.0).abs() > 0.18 * glyph.size || (y - end.1).abs() > 0.7 * glyph.size;
            if is_apart && !text.ends_with(' ') && glyph.character != ' ' {
                text.push(' ');
            }
            if glyph.character != ' ' || !text.ends_with(' ') {
                text.push(glyph.character);
            }
            end = (x + glyph.advance, y);
        }
        text
    }

    /// How many glyphs are not spaces.
    pub(in crate::read) fn inked(&self) -> usize {
        self.glyphs.iter().filter(|glyph| glyph.character != ' ').count()
    }

    pub(in crate::read) fn unmapped(&self) -> usize {
        self.glyphs.iter().filter(|glyph| glyph.character == UNMAPPED).count()
    }
}
