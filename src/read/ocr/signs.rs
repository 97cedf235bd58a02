//! Mends what tesseract's English model gets wrong in calculations. It has no `±`, `√`, `π` or raised
//! digits, and it drops decimal points. These have plain shapes, so they are looked for in the picture.

use image::GrayImage;

use super::marks::Phrase;
use super::raster::INK;
use crate::read::layout::Area;

#[derive(Debug, Clone, Copy, PartialEq)]
enum Shape {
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
    fn guises(self) -> &'static str {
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

fn shape(picture: &GrayImage, phrase: &Phrase, area: Area) -> Shape {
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
fn stacks(phrase: &Phrase) -> Vec<Area> {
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

/// Pairs letters with marks in order, at the least cost. Letters that touch are one mark, and a mark
/// may have been passed over, so either side of a pair may be missing. `cost` is also told
/// how many marks lie before the pair.
fn paired(
    letters: usize,
    marks: usize,
    cost: impl Fn(Option<usize>, Option<usize>, usize) -> u32,
) -> Vec<(Option<usize>, Option<usize>)> {
    let steps = |i: usize, j: usize| {
        let (letter, mark) = (i.checked_sub(1), j.checked_sub(1));
        let pairs =
            [letter.and(mark).map(|_| (letter, mark)), letter.map(|_| (letter, None)), mark.map(|_| (None, mark))];
        pairs.into_iter().flatten().map(move |pair| (pair, pair.0.unwrap_or(i), pair.1.unwrap_or(j)))
    };
    let mut least = vec![vec![0; marks + 1]; letters + 1];
    for (i, j) in (0..=letters).flat_map(|i| (0..=marks).map(move |j| (i, j))) {
        least[i][j] = steps(i, j).map(|(pair, i, j)| least[i][j] + cost(pair.0, pair.1, j)).min().unwrap_or(0);
    }
    let (mut pairs, mut at) = (Vec::new(), (letters, marks));
    while let Some((pair, i, j)) = steps(at.0, at.1).min_by_key(|&(pair, i, j)| least[i][j] + cost(pair.0, pair.1, j)) {
        pairs.push(pair);
        at = (i, j);
    }
    pairs.reverse();
    pairs
}

/// The characters of a phrase that tesseract read as `words`, each with the place where it starts.
pub(super) fn mended(picture: &GrayImage, phrase: &Phrase, words: &[String]) -> Vec<(char, f32)> {
    let letters: Vec<(char, bool)> =
        words.iter().flat_map(|word| word.chars().enumerate().map(|(at, letter)| (letter, at == 0))).collect();
    let marks = stacks(phrase);
    let shapes: Vec<Shape> = marks.iter().map(|&mark| shape(picture, phrase, mark)).collect();
    let follows_gap = |at: usize| at == 0 || marks[at].left - marks[at - 1].right > 0.36 * phrase.height;
    let cost = |letter: Option<usize>, mark: Option<usize>, passed: usize| match (letter.map(|at| letters[at]), mark) {
        (Some((letter, opens)), Some(at)) => {
            let misfit = match shapes[at] {
                shape if shape.guises().contains(letter) => 0,
                Shape::Point | Shape::Dash => 9,
                _ if ".,".contains(letter) => 3,
                Shape::PlusMinus => 3,
                _ => 1,
            };
            misfit + u32::from(opens != follows_gap(at)) * 2
        }
        (None, Some(at)) if shapes[at] != Shape::Other => 3,
        (Some(_), None) if marks[..passed].last().is_some_and(|mark| mark.width() > 1.15 * phrase.height) => 3,
        _ => 5,
    };
    let mut text: Vec<(char, f32)> = Vec::new();
    let pairs = paired(letters.len(), marks.len(), cost);
    for (index, &(letter, mark)) in pairs.iter().enumerate() {
        let before = text.last().copied().unwrap_or((' ', phrase.area.left));
        let after = pairs[index + 1..].iter().find_map(|pair| pair.0).map_or(' ', |at| letters[at].0);
        let (letter, opens) = letter.map(|at| letters[at]).unzip();
        let (shape, left) = mark.map_or((Shape::Other, before.1), |at| (shapes[at], marks[at].left));
        let is_apart = mark.is_some_and(follows_gap)
            && before.0.is_alphabetic()
            && letter.is_some_and(|it| it.is_alphabetic() || it == '(');
        let opens = opens == Some(true) || is_apart;
        let is_guise = letter.is_none_or(|letter| shape.guises().contains(letter));
        let mended = match shape {
            Shape::Point if letter.is_none() && before.0.is_ascii_digit() && after.is_ascii_digit() => ".",
            Shape::Dash if letter.is_none() && after.is_ascii_digit() => "-",
            Shape::PlusMinus if after.is_ascii_digit() => "±",
            Shape::Raised if is_guise && "mRrdf)".contains(before.0) && !after.is_alphabetic() => "^2",
            Shape::Slash if is_guise => "/",
            Shape::Radical if is_guise && (after.is_ascii_digit() || "fF(".contains(after)) => "√",
            Shape::Pi
                if is_guise
                    && (opens || !before.0.is_alphabetic())
                    && (!after.is_lowercase() || "xrd".contains(after)) =>
            {
                "π"
            }
            // In a unit such as W/kg, the stroke often touches the W.
            _ if before.0 == 'W' && letter.is_some_and(|it| "il".contains(it)) && "ck".contains(after) => "/",
            _ => "",
        };
        if opens
            && !text.is_empty()
            && mended != "^2"
            && !(before.0 == '.' && text.len() > 1 && is_cut(&text, mark.is_some_and(follows_gap)))
        {
            text.push((' ', left));
        }
        text.extend(mended.chars().chain(letter.filter(|_| mended.is_empty())).map(|character| (character, left)));
    }
    text
}

/// Whether text that ends in a point is a number that tesseract cut there, although the page has no gap.
fn is_cut(text: &[(char, f32)], has_gap: bool) -> bool {
    !has_gap && text[text.len() - 2].0.is_ascii_digit()
}
