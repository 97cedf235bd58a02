//! Tables with horizontal rules only, such as a rule under each row, or three for the whole table.
//!
//! Rules of one width cut the page into bands. Where the bands hold rows and not prose, the missing
//! rules are drawn from the gaps in the text, and the result is read like any other grid.

mod missing;

use super::page::Area;
use super::rules::{Mesh, Rule};
use super::words::{self, Line, Span};
use crate::read::cells::is_figure;

/// A shorter rule is an underline, in points.
const NARROWEST: f32 = 90.0;
/// The ends of one table's rules agree within this, in points.
const SAME_END: f32 = 4.0;
/// A page with more loose rules is a drawing.
const MOST_RULES: usize = 400;

/// The lines between two rules.
struct Band {
    top: f32,
    bottom: f32,
    lines: Vec<Line>,
}

fn has_figure(line: &Line) -> bool {
    line.phrases.len() > 1 && line.phrases.iter().any(|phrase| is_figure(phrase.text.as_str()))
}

fn is_prose(line: &Line, width: f32) -> bool {
    let is_sentence = |phrase: &Span| phrase.right - phrase.left > 0.82 * width;
    line.phrases.iter().any(is_sentence) && line.word_count() > 7 || line.is_numbered_title()
}

impl Band {
    fn has_columns(&self) -> bool {
        self.lines.iter().any(|line| line.phrases.len() > 1)
    }

    fn has_figure(&self) -> bool {
        self.lines.iter().any(has_figure)
    }

    /// Whether it could be within a table: no prose, and no wide blank.
    fn is_tight(&self, width: f32) -> bool {
        let levels = [self.top].into_iter().chain(self.lines.iter().map(|line| line.base)).chain([self.bottom]);
        let size = self.lines.iter().map(|line| line.size).fold(2.0, f32::max);
        levels.collect::<Vec<_>>().windows(2).all(|pair| pair[1] - pair[0] < 2.9 * size)
            && !self.lines.iter().any(|line| is_prose(line, width))
    }

    /// The rows that go on beyond a table's first or last rule, at height `rule`. `lines` lead away from it.
    fn beyond<'a>(rule: f32, lines: impl Iterator<Item = &'a Line>, columns: usize, width: f32) -> Option<Self> {
        let (mut taken, mut level) = (Vec::<Line>::new(), rule);
        for line in lines {
            let reach = if taken.is_empty() && line.base < rule { 1.3 } else { 2.1 };
            if (line.base - level).abs() > reach * line.size || is_prose(line, width) {
                break;
            }
            level = line.base;
            taken.push(line.clone());
        }
        taken.truncate(taken.iter().rposition(|line| line.phrases.len() > 1)? + 1);
        if taken.iter().take(3).all(|line| line.phrases.len() < (columns * 3 / 4).max(2)) {
            return None;
        }
        taken.sort_by(|a, b| a.base.total_cmp(&b.base));
        let area = taken.iter().map(Line::area).reduce(Area::union)?;
        Some(Self { top: rule.min(area.top - 2.0), bottom: rule.max(area.bottom + 2.0), lines: taken })
    }
}

/// Takes out the widest of `rules` and those like it, and gives the full mesh of each table that they
/// rule. `None` when no rule is left to try.
pub(super) fn next_meshes(rules: &mut Vec<Rule>, words: &[Span]) -> Option<Vec<Mesh>> {
    let widest = rules.iter().copied().max_by(|a, b| a.length().total_cmp(&b.length()))?;
    if widest.length() < NARROWEST || rules.len() > MOST_RULES {
        return None;
    }
    let is_like = |rule: &mut Rule| (rule.from - widest.from).abs().max((rule.to - widest.to).abs()) < SAME_END;
    let mut levels: Vec<f32> = rules.extract_if(.., is_like).map(|rule| rule.at).collect();
    levels.sort_by(f32::total_cmp);
    levels.dedup_by(|lower, upper| *lower - *upper < 4.0);
    if levels.len() < 2 {
        return Some(Vec::new());
    }
    let mut held = vec![Vec::new(); levels.len() + 1];
    for word in words.iter().filter(|word| word.right > widest.from && word.left < widest.to) {
        held[levels.partition_point(|&level| level < word.centre().1)].push(word.clone());
    }
    let lines: Vec<Vec<Line>> = held.into_iter().map(words::lines).collect();
    let band = |at: usize| Band { top: levels[at - 1], bottom: levels[at], lines: lines[at].clone() };
    let (width, count) = (widest.length(), levels.len());
    // A line alone is a subtitle if figures follow it, and otherwise the caption of another table.
    let is_inner: Vec<bool> = (1..count)
        .map(|at| {
            let is_subtitle = || at > 1 && band(at - 1).has_columns() && at + 1 < count && band(at + 1).has_figure();
            band(at).is_tight(width) && (band(at).has_columns() || lines[at].len() == 1 && is_subtitle())
        })
        .collect();

    let (mut meshes, mut first) = (Vec::new(), 1);
    for run in is_inner.chunk_by(|a, b| a == b) {
        let end = first + run.len();
        if run[0] {
            let mut bands: Vec<Band> = (first..end).map(band).collect();
            let columns = bands.iter().flat_map(|band| &band.lines).map(|line| line.phrases.len()).max().unwrap_or(0);
            let above = Band::beyond(levels[first - 1], lines[first - 1].iter().rev(), columns, width);
            bands.splice(..0, above.filter(|_| band(first).has_figure()));
            bands.extend(Band::beyond(levels[end - 1], lines[end].iter(), columns, width));
            meshes.extend(missing::mesh(&bands, widest, rules));
        }
        first = end;
    }
    Some(meshes)
}

/// The meshes of tables with no rules at all whose cells are centred in their rows. Their lines stand
/// half a line apart, which a reading line by line cannot follow.
pub(super) fn staggered(words: &[Span]) -> Vec<Mesh> {
    let lines = words::lines(words.iter().filter(|word| word.right > word.left).cloned().collect());
    let width = lines.iter().map(Line::area).reduce(Area::union).unwrap_or_default().width();
    let is_cells = |line: &Line| {
        line.phrases
            .iter()
            .all(|phrase| phrase.right - phrase.left < 0.4 * width && !phrase.text.as_str().contains([':', '=']))
            && !line.is_numbered_title()
    };
    let pitch = |upper: &Line, lower: &Line| (lower.base - upper.base) / upper.size.min(lower.size);
    let is_row = |line: &Line| has_figure(line) && line.phrases.len() > 2;
    let mesh = |run: &[Line]| {
        let is_near = |at: usize| pitch(&run[at - 1], &run[at]) < 0.9;
        let (top_line, last_row) = (run.iter().position(|line| line.phrases.len() > 1)?, run.iter().rposition(is_row)?);
        // The upper line of a wrapped cell may stand above the first line that shows columns.
        let start = (1..=top_line).rev().take_while(|&at| is_near(at)).last().map_or(top_line, |at| at - 1);
        let end = last_row + 1 + (last_row + 1..run.len()).take_while(|&at| is_near(at)).count();
        let first_row = run.iter().position(is_row)?;
        let body = (start + 1..=first_row).rev().find(|&at| !is_near(at))?;
        if run.iter().filter(|line| is_row(line)).count() < 2 || !(start + 1..end).any(is_near) {
            return None;
        }
        let area = run[start..end].iter().map(Line::area).reduce(Area::union)?;
        let middle = missing::between(&run[body - 1], &run[body]);
        let header = Band { top: area.top - 2.0, bottom: middle, lines: run[start..body].to_vec() };
        let rows = Band { top: middle, bottom: area.bottom + 2.0, lines: run[body..end].to_vec() };
        missing::mesh(&[header, rows], Rule { at: middle, from: area.left - 4.0, to: area.right + 4.0 }, &[])
    };
    lines.chunk_by(|a, b| is_cells(a) && is_cells(b) && pitch(a, b) < 2.5).filter_map(mesh).collect()
}
