//! Mends what tesseract's English model gets wrong in calculations. It has no `±`, `√`, `π` or raised
//! digits, and it drops decimal points. These have plain shapes, so they are looked for in the picture.

use std::sync::LazyLock;

use image::GrayImage;
use regex::Regex;

use super::marks::Phrase;
use super::shape::{Shape, shape, stacks};
use crate::read::layout::Area;

/// The narrowest gap between words, in capital heights.
const SPACE: f32 = 0.36;
/// What is misread in a way of its own, whatever the marks look like, and what was printed.
const MISREADINGS: [(&str, &str); 6] = [
    (r"dB[py]V", "dBμV"),
    (r"\(MW", "(mW"),
    (r"W[/il]{1,2}(cm|kg|mm)", "W/$1"),
    (r#"/(c?m)['’"”?°*®]+"#, "/${1}^2"),
    (r"([)\]] ?[x*·.-]? ?[\[(]?)[Vv¥]([fF(]|\d\.\d)", "${1}√$2"),
    (r"^(-?\d+\.\d+)[.,]$", "$1"),
];

/// The index of a letter and that of its mark.
type Pair = (Option<usize>, Option<usize>);

/// Pairs letters with marks in order, at the least cost. Letters that touch are one mark, and a mark
/// may have been passed over, so either side of a pair may be missing. `cost` is also told
/// how many marks lie before the pair.
fn paired(letters: usize, marks: usize, cost: impl Fn(Option<usize>, Option<usize>, usize) -> u32) -> Vec<Pair> {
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

/// A phrase's marks beside the letters that tesseract read in them.
struct Reading {
    marks: Vec<Area>,
    shapes: Vec<Shape>,
    /// Each letter, and whether it opens a word.
    letters: Vec<(char, bool)>,
    /// The height of a capital.
    height: f32,
}

impl Reading {
    /// The gap before a mark, in capital heights.
    fn gap(&self, mark: usize) -> f32 {
        let (before, own) = (mark.checked_sub(1).map(|at| self.marks[at]), self.marks.get(mark));
        before.zip(own).map_or(1.0, |(before, own)| (own.left - before.right) / self.height)
    }

    /// Whether a mark has room for two letters.
    fn is_wide(&self, mark: Option<usize>, least: f32) -> bool {
        mark.is_some_and(|at| self.marks[at].width() > least * self.height)
    }

    fn cost(&self, letter: Option<usize>, mark: Option<usize>, passed: usize) -> u32 {
        match (letter.map(|at| self.letters[at]), mark) {
            (Some((letter, opens)), Some(at)) => {
                let misfit = match self.shapes[at] {
                    shape if shape.guises().contains(letter) => 0,
                    Shape::Point | Shape::Dash => 9,
                    Shape::PlusMinus => 3,
                    _ if ".,".contains(letter) => 3,
                    _ if "ilrtfjI1()[]:;|/".contains(letter) == self.is_wide(mark, 0.5) => 2,
                    _ => 1,
                };
                misfit + u32::from(opens != (self.gap(at) > SPACE)) * 2
            }
            (None, Some(at)) if self.shapes[at] != Shape::Other => 3,
            (Some(_), None) if self.is_wide(passed.checked_sub(1), 1.15) => 3,
            _ => 5,
        }
    }

    /// Whether a letter that has no mark is a second reading of a mark beside it.
    fn is_echo(&self, letter: char, beside: [Option<&Pair>; 2]) -> bool {
        let is_sign =
            |at: usize| matches!(self.shapes[at], Shape::PlusMinus | Shape::Slash | Shape::Dash | Shape::Raised);
        let echoes = |&(other, mark): &Pair| {
            let other = other.map(|at| self.letters[at].0);
            mark.is_some_and(|at| is_sign(at) && self.shapes[at].guises().contains(letter))
                || other == Some(letter) && "023456789".contains(letter)
                || other == Some('1') && letter == 'l'
        };
        let mut beside = beside.into_iter().flatten();
        !beside.clone().any(|pair| self.is_wide(pair.1, 1.05)) && beside.any(echoes)
    }

    /// The sign that a mark is, where tesseract read `letter` or nothing between `before` and `after`.
    fn sign(&self, mark: Option<usize>, letter: Option<char>, before: char, after: char) -> Option<&'static str> {
        let shape = mark.map_or(Shape::Other, |at| self.shapes[at]);
        let is_guise = letter.is_none_or(|letter| shape.guises().contains(letter));
        // A serif that broke off leaves no room on either side.
        let stands_free = mark.is_some_and(|at| self.gap(at).min(self.gap(at + 1)) > 0.06);
        let is_in_word =
            before.is_alphabetic() || after.is_ascii_digit() || after.is_lowercase() && !"xrd".contains(after);
        Some(match shape {
            Shape::Point if letter.is_none() && stands_free && before.is_ascii_digit() && after.is_ascii_digit() => ".",
            Shape::Dash if letter.is_none() && " (=".contains(before) && after.is_ascii_digit() => "-",
            Shape::PlusMinus if after.is_ascii_digit() => "±",
            Shape::Raised
                if is_guise
                    && "mRrdf)".contains(before)
                    && (after == 'f' || !after.is_alphabetic() && after != '^') =>
            {
                "^2"
            }
            Shape::Slash if is_guise && letter.is_some() => "/",
            Shape::Radical if is_guise && (after.is_ascii_digit() || "fF(".contains(after)) => "√",
            Shape::Pi if is_guise && !is_in_word => "π",
            _ => return None,
        })
    }
}

fn respelled(text: String) -> String {
    static PATTERNS: LazyLock<Vec<(Regex, &str)>> = LazyLock::new(|| {
        MISREADINGS.into_iter().filter_map(|(pattern, printed)| Some((Regex::new(pattern).ok()?, printed))).collect()
    });
    PATTERNS.iter().fold(text, |text, (pattern, printed)| pattern.replace_all(&text, *printed).into_owned())
}

/// The characters of a phrase that tesseract read as `words`, each with the place where it starts.
pub(super) fn mended(picture: &GrayImage, phrase: &Phrase, words: &[String]) -> Vec<(char, f32)> {
    let letters = |word: &str| word.chars().enumerate().map(|(at, letter)| (letter, at == 0)).collect::<Vec<_>>();
    let marks = stacks(phrase);
    let shapes = marks.iter().map(|&mark| shape(picture, phrase, mark)).collect();
    let letters = respelled(words.join(" ")).split(' ').flat_map(letters).collect();
    let reading = Reading { marks, shapes, letters, height: phrase.height };
    let pairs =
        paired(reading.letters.len(), reading.marks.len(), |letter, mark, passed| reading.cost(letter, mark, passed));
    let beside = |index: usize| [pairs[..index].last(), pairs.get(index + 1)];
    let is_echo = |index: usize| matches!(pairs[index], (Some(at), None) if reading.is_echo(reading.letters[at].0, beside(index)));
    let pairs: Vec<Pair> = (0..pairs.len()).filter(|&index| !is_echo(index)).map(|index| pairs[index]).collect();

    let mut text: Vec<(char, f32)> = Vec::new();
    for (index, &(letter, mark)) in pairs.iter().enumerate() {
        let (before, start) = text.last().copied().unwrap_or((' ', phrase.area.left));
        let after = pairs[index + 1..].iter().find_map(|pair| pair.0).map_or(' ', |at| reading.letters[at].0);
        let (letter, opens) = letter.map(|at| reading.letters[at]).unzip();
        let (left, gap) = mark.map_or((start, 0.0), |at| (reading.marks[at].left, reading.gap(at)));
        // Tesseract runs words together, and cuts numbers at their point, whatever the gaps on the page.
        let is_apart = match (opens, &text[..]) {
            (Some(true), [.., ('0'..='9', _), ('.', _)]) => gap > SPACE,
            (Some(true), _) => true,
            _ => {
                gap > 1.15 * SPACE && before.is_alphabetic() && letter.is_some_and(|it| it.is_alphabetic() || it == '(')
            }
        };
        let sign = reading.sign(mark, letter, if is_apart && gap > SPACE { ' ' } else { before }, after);
        if is_apart && !text.is_empty() && sign != Some("^2") {
            text.push((' ', left));
        }
        let characters = sign.unwrap_or_default().chars().chain(letter.filter(|_| sign.is_none()));
        text.extend(characters.map(|character| (character, left)));
    }
    text
}

#[cfg(test)]
mod tests {
    use image::Luma;

    use super::*;

    /// What is made of `read`, for marks that are filled boxes on a baseline at 40, with capitals 30 high.
    fn mended_boxes(boxes: &[[u32; 4]], read: &str) -> String {
        let is_inked = |x, y| {
            boxes.iter().any(|&[left, top, right, bottom]| (left..right).contains(&x) && (top..bottom).contains(&y))
        };
        let picture = GrayImage::from_fn(120, 50, |x, y| Luma([if is_inked(x, y) { 0 } else { 255 }]));
        let mut marks: Vec<Area> = super::super::marks::marks(&picture).iter().map(|mark| mark.area).collect();
        marks.sort_by(|a, b| a.left.total_cmp(&b.left));
        let phrase = Phrase { area: marks[0], base: 40.0, height: 30.0, marks };
        mended(&picture, &phrase, &[read.to_owned()]).into_iter().map(|(character, _)| character).collect()
    }

    #[test]
    fn a_dropped_point_is_put_back_but_a_serif_is_not_taken_for_one() {
        assert_eq!(mended_boxes(&[[0, 10, 18, 40], [23, 35, 28, 40], [33, 10, 51, 40]], "65"), "6.5");
        assert_eq!(mended_boxes(&[[0, 10, 18, 40], [19, 36, 23, 40], [26, 10, 44, 40]], "65"), "65");
    }

    #[test]
    fn units_and_roots_are_respelled() {
        let read = ["dBpV/m", "(MW)", "mWicm'*)", "(2/5) x V2.48", "Bluetooth V5.3", "1.3."];
        let printed = ["dBμV/m", "(mW)", "mW/cm^2)", "(2/5) x √2.48", "Bluetooth V5.3", "1.3"];
        assert_eq!(read.map(|text| respelled(text.into())), printed);
    }

    #[test]
    fn a_plus_over_a_bar_is_no_four() {
        let marks = [[0, 10, 18, 40], [22, 21, 44, 25], [31, 13, 35, 33], [22, 36, 44, 40], [50, 10, 60, 40]];
        assert_eq!(mended_boxes(&marks, "541"), "5±1");
    }
}
