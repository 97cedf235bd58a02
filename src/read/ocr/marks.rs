//! Connected marks of ink, and the phrases that they make. Lengths are in pixels.

use image::GrayImage;

use super::raster::{INK, SCALE};
use crate::read::layout::{Area, Sets, median};

/// Smaller marks are dust.
const LEAST_INK: f32 = 7.0;

#[derive(Debug, Clone, Copy)]
pub(super) struct Mark {
    pub area: Area,
    /// How many pixels it has.
    pub ink: f32,
}

impl Mark {
    /// Whether it is small enough to be a letter, or a few that touch.
    pub(super) fn is_print(&self) -> bool {
        self.area.height() < 26.0 * SCALE && self.area.width() < 70.0 * SCALE
    }
}

pub(super) fn marks(picture: &GrayImage) -> Vec<Mark> {
    let (mut runs, mut touching) = (Vec::<Area>::new(), Vec::new());
    let mut above = 0..0;
    for (y, row) in picture.as_raw().chunks(picture.width().max(1) as usize).enumerate() {
        let (first, mut x) = (runs.len(), 0.0);
        for stretch in row.chunk_by(|a, b| (*a < INK) == (*b < INK)) {
            let run = Area { left: x, top: y as f32, right: x + stretch.len() as f32, bottom: y as f32 + 1.0 };
            x = run.right;
            if stretch[0] < INK {
                above.start += runs[above.clone()].partition_point(|other| other.right < run.left);
                touching.extend(above.clone().take_while(|&at| runs[at].left <= run.right).map(|at| (at, runs.len())));
                runs.push(run);
            }
        }
        above = first..runs.len();
    }
    let mut sets = Sets::new(runs.len());
    touching.into_iter().for_each(|(a, b)| sets.unite(a, b));
    let mut marks: Vec<Mark> = runs.iter().map(|&area| Mark { area, ink: 0.0 }).collect();
    for (index, run) in runs.into_iter().enumerate() {
        let mark = &mut marks[sets.find(index)];
        *mark = Mark { area: mark.area.union(run), ink: mark.ink + run.width() };
    }
    marks.retain(|mark| mark.ink >= LEAST_INK);
    marks
}

/// Takes out the rows of dots that lead from a label to its value. Tesseract reads them as digits.
pub(super) fn take_leaders(marks: &mut Vec<Mark>) -> Vec<Area> {
    let is_dot = |mark: &mut Mark| mark.area.width().max(mark.area.height()) < 2.4 * SCALE;
    let mut dots: Vec<Mark> = marks.extract_if(.., is_dot).collect();
    dots.sort_by(|a, b| a.area.bottom.total_cmp(&b.area.bottom));
    let mut leaders = Vec::new();
    for level in dots.chunk_by_mut(|a, b| b.area.bottom - a.area.bottom < 0.6 * SCALE) {
        level.sort_by(|a, b| a.area.left.total_cmp(&b.area.left));
        for row in level.chunk_by(|a, b| b.area.left - a.area.right < 3.0 * SCALE) {
            if row.len() > 3 { leaders.extend(row.iter().map(|dot| dot.area)) } else { marks.extend(row) }
        }
    }
    leaders
}

/// Marks that stand close together on one line.
#[derive(Debug)]
pub(super) struct Phrase {
    pub area: Area,
    pub base: f32,
    /// The height of a capital letter.
    pub height: f32,
    /// From the left.
    pub marks: Vec<Area>,
}

/// The phrases, from the top. None reaches across one of `rules`.
pub(super) fn phrases(mut marks: Vec<Area>, rules: &[Area]) -> Vec<Phrase> {
    marks.sort_by(|a, b| a.left.total_cmp(&b.left));
    let usual = median(marks.iter().map(|mark| mark.height()).filter(|&height| height > 2.5 * SCALE).collect());
    let is_letter = |mark: &Area| mark.height() > 0.5 * usual;
    // The middle of a letter is level with its neighbours' and with no other line's.
    let reach = |mark: &Area| (0.25 * mark.height()).max(0.45 * usual);
    let walls: Vec<&Area> = rules.iter().filter(|rule| rule.height() > rule.width()).collect();
    // Each mark joins only its most level neighbour to the left, so that a superscript cannot tie two lines.
    let mut nearest: Vec<Option<(f32, usize)>> = vec![None; marks.len()];
    for (index, a) in marks.iter().enumerate() {
        let end = a.right + 1.15 * usual.max(a.height().min(1.5 * usual));
        for (other, b) in marks.iter().enumerate().skip(index + 1).take_while(|(_, b)| b.left < end) {
            let parts = |wall: &&Area| {
                (a.right..b.left).contains(&wall.left) && (wall.top..wall.bottom).contains(&a.centre().1)
            };
            let level = if is_letter(a) || is_letter(b) { reach(a) + reach(b) } else { 0.5 * usual };
            let offset = (a.centre().1 - b.centre().1).abs();
            if offset < level && nearest[other].is_none_or(|(least, _)| offset <= least) && !walls.iter().any(parts) {
                nearest[other] = Some((offset, index));
            }
        }
    }
    let mut sets = Sets::new(marks.len());
    nearest
        .iter()
        .enumerate()
        .filter_map(|(index, near)| Some((index, near.as_ref()?.1)))
        .for_each(|(a, b)| sets.unite(a, b));
    let mut groups = vec![Vec::new(); marks.len()];
    marks.iter().enumerate().for_each(|(index, &mark)| groups[sets.find(index)].push(mark));
    let phrase = |marks: Vec<Area>| {
        let area = marks.iter().copied().reduce(Area::union)?;
        let letters = || marks.iter().filter(|mark| is_letter(mark));
        letters().next()?;
        // Brackets and the tails of letters hang below the line.
        let mut bottoms: Vec<f32> = letters().map(|mark| mark.bottom).collect();
        bottoms.sort_by(f32::total_cmp);
        let base = bottoms[bottoms.len() / 3];
        let mut heights: Vec<f32> = letters().map(|mark| base - mark.top).collect();
        heights.sort_by(f32::total_cmp);
        Some(Phrase { area, base, height: heights[heights.len() * 7 / 8].max(usual), marks })
    };
    let mut phrases: Vec<Phrase> = groups.into_iter().filter_map(phrase).collect();
    phrases.sort_by(|a, b| a.base.total_cmp(&b.base));
    phrases
}
