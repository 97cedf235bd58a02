//! What stands above or below its line in text that is only lined up: fractions and squares.

use super::{Chunk, PlacedLine};
use crate::read::located::Text;

/// `lines` with each stacked fraction put on its line, and without the rules that are typed as dashes.
pub(super) fn flattened(lines: &[PlacedLine]) -> Vec<PlacedLine> {
    let mut flat: Vec<PlacedLine> = Vec::with_capacity(lines.len());
    let mut rest = lines;
    while let [line, below @ ..] = rest {
        rest = below;
        if let [middle, under, after @ ..] = below
            && let Some(joined) = fraction(line, middle, under)
        {
            flat.push(joined);
            rest = after;
        } else if !(line.chunks.iter().all(is_bar) || below.first().is_some_and(|next| is_square(line, next))) {
            flat.push(line.clone());
        }
    }
    flat
}

fn is_bar(chunk: &Chunk) -> bool {
    chunk.text.as_str().len() >= 3 && chunk.text.as_str().chars().all(|c| "-_=─ ".contains(c))
}

/// Whether `line` holds nothing but the 2 of a `cm²` in the line below it.
fn is_square(line: &PlacedLine, next: &PlacedLine) -> bool {
    let has_area = |chunk: &Chunk| ["/cm", "/ cm", "/m"].iter().any(|unit| chunk.text.as_str().contains(unit));
    line.chunks.iter().all(|chunk| chunk.text.as_str() == "2")
        && next.top - line.top < 1.2
        && next.chunks.iter().any(has_area)
}

/// The equation on `middle`, if each phrase above it stands over one below, where it has a gap or a bar.
fn fraction(above: &PlacedLine, middle: &PlacedLine, below: &PlacedLine) -> Option<PlacedLine> {
    let is_stack =
        middle.top - above.top < 1.2 && below.top - middle.top < 1.2 && above.chunks.len() == below.chunks.len();
    if !(is_stack && above.chunks.len() <= 4 && middle.chunks.iter().any(|chunk| chunk.text.as_str().contains('='))) {
        return None;
    }
    let ends_bar = |before: &str, after: &str| before.ends_with("--") || after.starts_with("--");
    let mut chunks: Vec<Chunk> = middle.chunks.iter().flat_map(|chunk| chunk.split(ends_bar)).collect();
    chunks.retain(|chunk| !is_bar(chunk));
    for (top, bottom) in above.chunks.iter().zip(&below.chunks) {
        let (left, right) = (top.left.min(bottom.left), top.right.max(bottom.right));
        let is_term = |chunk: &Chunk| chunk.word_count() <= 9 && !chunk.text.as_str().contains([':', '=']);
        let is_free = chunks.iter().all(|chunk| chunk.right <= left + 1.0 || chunk.left >= right - 1.0);
        let is_operator = |sign: Option<char>| sign.is_some_and(|sign| "=×*·x+".contains(sign));
        let is_joined = chunks.iter().any(|chunk| {
            (-1.0..12.0).contains(&(left - chunk.right)) && is_operator(chunk.text.as_str().chars().next_back())
                || (-1.0..12.0).contains(&(chunk.left - right)) && is_operator(chunk.text.as_str().chars().next())
        });
        if !(is_term(top)
            && is_term(bottom)
            && is_free
            && is_joined
            && top.left < bottom.right
            && bottom.left < top.right)
        {
            return None;
        }
        let origin = top.text.origin_at(0)?;
        let mut text = Text::default();
        for (signs, part) in [("((", &top.text), (")/(", &bottom.text), ("))", &Text::default())] {
            signs.chars().for_each(|sign| text.push(sign, origin));
            text.append(part);
        }
        chunks.push(Chunk { text, left, right });
    }
    chunks.sort_by(|a, b| a.left.total_cmp(&b.left));
    let line = chunks.into_iter().reduce(|mut line, chunk| {
        line.text.join(' ', &chunk.text);
        Chunk { right: chunk.right, ..line }
    });
    Some(PlacedLine { chunks: vec![line?], top: middle.top })
}
