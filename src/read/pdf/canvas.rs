//! Collects what either PDF reader draws into a [`Page`], and leaves out watermarks.

use hayro_interpret::kurbo::{Affine, BezPath, PathEl, Point, Rect, Shape};

use crate::read::layout::{Area, Glyph, Page, Turn, UNMAPPED};

/// A filled box no thicker than this, in points, is a line.
const THICKEST_RULE: f64 = 3.2;
/// Pale text from this size up is a watermark.
const WATERMARK_SIZE: f64 = 26.0;
/// Text that slants more than this is a watermark or a stamp.
const STEEPEST_TEXT: f64 = 0.1;

/// How something is drawn.
#[derive(Debug, Clone, Copy)]
pub(super) struct Style {
    /// From 0 for black to 1 for white, as it would show on white paper.
    pub shade: f32,
    /// The part of the page that can be drawn on.
    pub clip: Rect,
    pub bold: bool,
    /// Text that is not painted, as a scanner lays it over its picture.
    pub hidden: bool,
}

pub(super) fn shade([red, green, blue, alpha]: [f32; 4]) -> f32 {
    1.0 - alpha * (1.0 - (0.3 * red + 0.59 * green + 0.11 * blue))
}

pub(super) fn is_bold(font_name: &str) -> bool {
    ["Bold", "bold", "Black", "Heavy"].iter().any(|weight| font_name.contains(weight))
}

pub(super) struct Canvas {
    page: Page,
    /// Thin pale boxes, which are lines unless they are strips of a cell's shading.
    strips: Vec<(Area, u8)>,
    /// The shades in which larger boxes are filled.
    shadings: [bool; 256],
}

fn area(rect: Rect) -> Area {
    Area::between((rect.x0 as f32, rect.y0 as f32), (rect.x1 as f32, rect.y1 as f32))
}

fn visible(rect: Rect, clip: Rect) -> Option<Rect> {
    let clip = clip.inflate(1.0, 1.0);
    (rect.is_finite() && rect.overlaps(clip)).then(|| rect.intersect(clip))
}

impl Canvas {
    pub(super) fn new(number: u32, bounds: Rect) -> Self {
        let page = Page { number, area: area(bounds), ..Page::default() };
        Self { page, strips: Vec::new(), shadings: [false; 256] }
    }

    /// `place` takes the glyph's em square to the page; `advance` is in ems.
    pub(super) fn glyph(&mut self, text: &str, place: Affine, advance: f64, style: &Style) {
        let [a, b, c, d, x, y] = place.as_coeffs();
        let (along, across) = (a.abs().max(b.abs()), a.abs().min(b.abs()));
        let size = place.determinant().abs() / along;
        let middle = Point::new(x + a * advance / 2.0 + c * 0.3, y + b * advance / 2.0 + d * 0.3);
        let is_watermark =
            across > STEEPEST_TEXT * along || size > WATERMARK_SIZE && (0.6..0.98).contains(&style.shade);
        if is_watermark || !(0.5..1000.0).contains(&size) || !style.clip.inflate(0.5, 0.3 * size).contains(middle) {
            return;
        }
        let turn = Turn(match (a.abs() >= b.abs(), a + b > 0.0) {
            (true, true) => 0,
            (false, true) => 1,
            (true, false) => 2,
            (false, false) => 3,
        });
        let mut characters = text.chars();
        // Word maps each letter of an equation to two copies of it.
        if characters.next().is_some_and(|first| first >= '\u{1D400}' && characters.as_str().starts_with(first)) {
            return self.glyph(characters.as_str(), place, advance, style);
        }
        let text = if text.is_empty() { "\u{FFFD}" } else { text };
        let share = advance / text.chars().count() as f64;
        for (index, character) in text.chars().enumerate() {
            let character = match character {
                '\u{F020}' => ' ',
                '\u{F0D6}' => '√',
                _ if character.is_whitespace() => ' ',
                _ if character.is_control() => UNMAPPED,
                _ => character,
            };
            let at = ((x + a * share * index as f64) as f32, (y + b * share * index as f64) as f32);
            let (advance, size) = ((share * along) as f32, size as f32);
            self.page.glyphs.push(Glyph { character, at, advance, size, turn, bold: style.bold, ocr: style.hidden });
        }
    }

    /// `place` takes the unit square to the page.
    pub(super) fn picture(&mut self, place: Affine, clip: Rect) {
        let Some(rect) = visible(place.transform_rect_bbox(Rect::new(0.0, 0.0, 1.0, 1.0)), clip) else { return };
        // Some printer drivers cut a picture into bands.
        let continues = |above: &&mut Area| {
            let band = area(rect);
            let gap = (band.top - above.bottom).abs().min((above.top - band.bottom).abs());
            gap < 1.0 && (band.left - above.left).abs() < 1.0 && (band.right - above.right).abs() < 1.0
        };
        if let Some(above) = self.page.pictures.last_mut().filter(continues) {
            *above = above.union(area(rect));
        } else if rect.width().min(rect.height()) <= THICKEST_RULE {
            self.page.rules.push(area(rect));
        } else {
            self.page.pictures.push(area(rect));
        }
    }

    pub(super) fn stroke(&mut self, path: &BezPath, place: Affine, style: &Style) {
        let (mut start, mut at) = (Point::ZERO, Point::ZERO);
        for element in path.iter() {
            let to = element.end_point().map_or(start, |point| place * point);
            let piece = Rect::from_points(at, to);
            match element {
                PathEl::MoveTo(_) => start = to,
                PathEl::LineTo(_) | PathEl::ClosePath if piece.width().min(piece.height()) < 0.6 => {
                    self.page.rules.extend(visible(piece, style.clip).map(area));
                }
                PathEl::LineTo(_) if (4.0..40.0).contains(&piece.height()) => self.page.shapes.push(area(piece)),
                _ => {}
            }
            at = to;
        }
    }

    pub(super) fn fill(&mut self, path: &BezPath, place: Affine, style: &Style) {
        let mut boxes = Vec::new();
        for outline in path.elements().chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_))).filter(|it| it.len() > 2)
        {
            let corners = || outline.iter().filter_map(PathEl::end_point).map(|point| place * point);
            let Some(bounds) = corners().map(|at| Rect::from_points(at, at)).reduce(|a, b| a.union(b)) else {
                continue;
            };
            let on_edge = |at: f64, low: f64, high: f64| at - low < 0.3 || high - at < 0.3;
            let is_thin = bounds.width().min(bounds.height()) <= THICKEST_RULE && outline.len() <= 6;
            if is_thin || corners().all(|at| on_edge(at.x, bounds.x0, bounds.x1) && on_edge(at.y, bounds.y0, bounds.y1))
            {
                boxes.push(bounds);
            } else if bounds.height() < 40.0 {
                self.shape(bounds, corners());
            }
        }
        match boxes[..] {
            // A border is drawn as a box with a hole in it.
            [a, b] if a.union(b) == a || a.union(b) == b => {
                let (outer, inner) = (a.union(b), a.intersect(b));
                let sides = [
                    Rect { y1: inner.y0, ..outer },
                    Rect { y0: inner.y1, ..outer },
                    Rect { x1: inner.x0, ..outer },
                    Rect { x0: inner.x1, ..outer },
                ];
                sides.into_iter().filter(|side| side.area() > 0.01).for_each(|side| self.fill_box(side, style));
            }
            _ => boxes.into_iter().for_each(|rect| self.fill_box(rect, style)),
        }
    }

    /// Notes a small filled shape. One that is a radical sign with its bar also gives the bar.
    fn shape(&mut self, bounds: Rect, corners: impl Iterator<Item = Point>) {
        self.page.shapes.push(area(bounds));
        let (mut bar, mut hook) = (bounds.x1, bounds.x0);
        corners.for_each(|at| if at.y - bounds.y0 < 1.5 { bar = bar.min(at.x) } else { hook = hook.max(at.x) });
        if bar >= hook && bounds.x1 - bar > 4.0 {
            self.page.rules.push(area(Rect { x0: bar, y1: bounds.y0 + 0.5, ..bounds }));
        }
    }

    pub(super) fn fill_box(&mut self, rect: Rect, style: &Style) {
        let Some(shown) = visible(rect, style.clip) else { return };
        let shade = (style.shade * 255.0).round() as u8;
        if rect.width().min(rect.height()) > THICKEST_RULE {
            self.shadings[usize::from(shade)] = true;
        } else if shade < 128 {
            self.page.rules.push(area(shown));
        } else if shade < 250 {
            self.strips.push((area(shown), shade));
        }
    }

    pub(super) fn finish(mut self) -> Page {
        let lines = self.strips.iter().filter(|(_, shade)| !self.shadings[usize::from(*shade)]);
        self.page.rules.extend(lines.map(|(strip, _)| *strip));
        self.page
    }
}

/// The part of the page that is left to draw on within `path`.
pub(super) fn clipped(clip: Rect, path: &BezPath) -> Rect {
    clip.intersect(path.bounding_box())
}
