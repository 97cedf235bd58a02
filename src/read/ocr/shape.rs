//! Tells a few signs by the outline of their ink.

use image::GrayImage;

use super::marks::Phrase;
use super::raster::INK;
use crate::read::layout::Area;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Shape {
    Point,
    Dash,
    PlusMinus,
    Raised,
    Slash,
    Radical,
    Pi,
    Other,
}

impl Shape {
    /// What tesseract takes it for.
    pub(super) fn guises(self) -> &'static str {
        match self {
            Self::Point => ".,",
            Self::Dash => "-—_~",
            Self::PlusMinus => "+4£t#=",
            Self::Raised => "?'’”\"°*®27",
            Self::Slash => "/iIl|J",
            Self::Radical => "Vv¥JNy\\",
            Self::Pi => "1mnTwrx7",
            Self::Other => "",
        }
    }
}

/// The ink in one row of a mark: its share of the width, and its first and last place, from 0 to 1.
fn row(picture: &GrayImage, area: Area, depth: f32) -> [f32; 3] {
    let y = (area.top + depth * (area.height() - 1.0)).round() as u32;
    let inked: Vec<u32> =
        (area.left as u32..area.right as u32).filter(|&x| picture.get_pixel(x, y).0[0] < INK).collect();
    let place = |x: Option<&u32>| x.map_or(0.5, |&x| (x as f32 + 0.5 - area.left) / area.width());
    [inked.len() as f32 / area.width(), place(inked.first()), place(inked.last())]
}

pub(super) fn shape(picture: &GrayImage, phrase: &Phrase, area: Area) -> Shape {
    let (width, height) = (area.width() / phrase.height, area.height() / phrase.height);
    let lift = (phrase.base - area.bottom) / phrase.height;
    let row = |depth: f32| row(picture, area, depth);
    let has_bar = |from: u8, to: u8| (from..=to).any(|step| row(f32::from(step) / 20.0)[0] > 0.8);
    let is_stem = |depth: f32| matches!(row(depth), [_, 0.25..0.75, 0.25..0.75]);
    let middle = |depth: f32| (row(depth)[1] + row(depth)[2]) / 2.0;
    if width < 0.32 && height < 0.3 && lift.abs() < 0.15 {
        Shape::Point
    } else if height < 0.22 && width > 1.8 * height && (0.15..0.6).contains(&lift) {
        Shape::Dash
    } else if lift > 0.33 && (0.42..0.85).contains(&height) && (0.45..0.9).contains(&(width / height)) {
        Shape::Raised
    } else if width > 0.7 * height && height > 0.6 && has_bar(18, 20) && has_bar(5, 10) && is_stem(0.1) && is_stem(0.68)
    {
        Shape::PlusMinus
    } else if height > 0.9
        && width < 0.6
        && [0.1, 0.3, 0.5, 0.7, 0.9].iter().all(|&at| (middle(at) - 1.0 + at).abs() < 0.15)
    {
        if width > 0.3 * height { Shape::Slash } else { Shape::Other }
    } else if height > 1.05
        && row(0.18)[1] * width > 0.33 * height
        && row(0.6)[1] * width < 0.25 * height
        && row(0.6)[2] * width > 0.3 * height
    {
        Shape::Radical
    } else if height < 0.88
        && width > 0.9 * height
        && has_bar(1, 3)
        && row(0.6)[1] > 0.1
        && row(0.6)[2] - row(0.6)[1] > 0.4
    {
        Shape::Pi
    } else {
        Shape::Other
    }
}

/// The phrase's marks, with those that stand above one another as one.
pub(super) fn stacks(phrase: &Phrase) -> Vec<Area> {
    let mut stacks: Vec<Area> = Vec::new();
    for &mark in &phrase.marks {
        match stacks.last_mut() {
            Some(last)
                if mark.centre().0 < last.right
                    && mark.width() > 0.5 * last.width().min(phrase.height * 0.3)
                    && (mark.top >= last.bottom || mark.bottom <= last.top) =>
            {
                *last = last.union(mark);
            }
            _ => stacks.push(mark),
        }
    }
    stacks
}
