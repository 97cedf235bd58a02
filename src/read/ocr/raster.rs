//! Work on a picture's pixels: straightening it, finding its rules, and whitening its paper.

use image::{GrayImage, Luma, imageops};

use crate::read::layout::Area;

/// Pixels to a point: 300 dpi, which tesseract reads best.
pub(super) const SCALE: f32 = 300.0 / 72.0;
/// Darker than this on whitened paper is ink.
pub(super) const INK: u8 = 160;
/// The steepest slope that is straightened, about four degrees.
const MOST_SKEW: f32 = 0.07;
/// The side of a patch in which the paper's shade is measured. It is wider than any stroke.
const PATCH: u32 = 12;
/// No rule is thicker than twice this many pixels.
const RULE_REACH: usize = 6;

/// The slope at which the dark pixels best line up in rows.
pub(super) fn skew(picture: &GrayImage) -> f32 {
    let sampled = picture.enumerate_pixels().step_by(5).filter(|(_, _, pixel)| pixel.0[0] < 128);
    let dark: Vec<(f32, f32)> = sampled.map(|(x, y, _)| (x as f32, y as f32)).collect();
    let margin = picture.width() as f32 * 1.1 * MOST_SKEW;
    let sharpness = |slope: f32| {
        let mut rows = vec![0_u64; (picture.height() as f32 + 2.0 * margin) as usize + 2];
        dark.iter().for_each(|(x, y)| rows[(y - x * slope + margin + 0.5) as usize] += 1);
        rows.iter().map(|count| count * count).sum::<u64>()
    };
    let best = |around: f32, step: f32, steps: i8| {
        // Of equally good slopes the last counts, and that should be the least.
        let slopes = (0..=steps).rev().flat_map(|n| [around + f32::from(n) * step, around - f32::from(n) * step]);
        slopes.max_by_key(|&slope| sharpness(slope)).unwrap_or(around)
    };
    best(best(0.0, MOST_SKEW / 28.0, 28), MOST_SKEW / 224.0, 6)
}

pub(super) fn straightened(picture: &GrayImage, slope: f32) -> GrayImage {
    let (middle_x, middle_y) = (picture.width() as f32 / 2.0, picture.height() as f32 / 2.0);
    GrayImage::from_fn(picture.width(), picture.height(), |x, y| {
        let (x, y) = (x as f32, y as f32);
        imageops::interpolate_bilinear(picture, x - (y - middle_y) * slope, y + (x - middle_x) * slope)
            .unwrap_or(Luma([255]))
    })
}

/// Stretches each patch's shades so that its paper, or its cell's shading, is white.
pub(super) fn whiten(picture: &mut GrayImage) {
    let (columns, rows) = (picture.width().div_ceil(PATCH), picture.height().div_ceil(PATCH));
    let mut lightest = GrayImage::new(columns, rows);
    for (x, y, pixel) in picture.enumerate_pixels() {
        let patch = &mut lightest.get_pixel_mut(x / PATCH, y / PATCH).0[0];
        *patch = pixel.0[0].max(*patch);
    }
    for (x, y, pixel) in picture.enumerate_pixels_mut() {
        let paper = u32::from(lightest.get_pixel(x / PATCH, y / PATCH).0[0].max(INK + 30)) - 12;
        pixel.0[0] = (u32::from(pixel.0[0]) * 255 / paper).min(255) as u8;
    }
}

/// Stretches of at least `least` pixels along a line that are darker than what lies on both sides.
/// `shade` takes a line and a place along it. Each result is a line, a start and an end.
fn ridges(lines: usize, length: usize, least: usize, shade: impl Fn(usize, usize) -> u8) -> Vec<[usize; 3]> {
    let mut found = Vec::new();
    for line in 0..lines {
        let side = |other: Option<usize>, at| other.filter(|&it| it < lines).map_or(255, |it| shade(it, at));
        let (mut start, mut thin) = (0, 0);
        for at in 0..=length {
            let own = if at < length { shade(line, at) } else { 255 };
            let is_thin = own < 225
                && side(line.checked_sub(RULE_REACH), at).min(side(Some(line + RULE_REACH), at))
                    > own.saturating_add(28);
            thin += usize::from(is_thin);
            // Where another rule crosses, the line is dark but not thin.
            if !is_thin && own >= INK {
                if at - start >= least && thin * 10 >= (at - start) * 6 {
                    found.push([line, start, at]);
                }
                (start, thin) = (at + 1, 0);
            }
        }
    }
    found
}

/// The rules of a picture, as slivers one pixel thick.
pub(super) fn rules(picture: &GrayImage) -> Vec<Area> {
    let (width, height, pixels) = (picture.width() as usize, picture.height() as usize, picture.as_raw());
    let sliver = |(x0, y0): (usize, usize), (x1, y1): (usize, usize)| {
        Area::between((x0 as f32, y0 as f32), (x1 as f32, y1 as f32))
    };
    let across = ridges(height, width, (28.0 * SCALE) as usize, |y, x| pixels[y * width + x]);
    let down = ridges(width, height, (9.0 * SCALE) as usize, |x, y| pixels[y * width + x]);
    // A tall letter is as long as the side of a cell, but meets no rule.
    let meets = |x: usize, y: usize| {
        let near = across[across.partition_point(|rule| rule[0] + RULE_REACH < y)..].iter();
        near.take_while(|rule| rule[0] <= y + RULE_REACH)
            .any(|rule| rule[1] <= x + RULE_REACH && x <= rule[2] + RULE_REACH)
    };
    let is_rule =
        |&&[x, top, bottom]: &&[usize; 3]| bottom - top > (30.0 * SCALE) as usize || meets(x, top) && meets(x, bottom);
    let down = down.iter().filter(is_rule).map(|&[x, top, bottom]| sliver((x, top), (x + 1, bottom)));
    across.iter().map(|&[y, left, right]| sliver((left, y), (right, y + 1))).chain(down).collect()
}

/// Whitens an area and the blur round it.
pub(super) fn erase(picture: &mut GrayImage, area: Area) {
    for y in (area.top - 2.0) as u32..picture.height().min(area.bottom as u32 + 2) {
        for x in (area.left - 2.0) as u32..picture.width().min(area.right as u32 + 2) {
            picture.put_pixel(x, y, Luma([255]));
        }
    }
}
