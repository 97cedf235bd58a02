//! Stacked fractions and radicals, known by their bars and spelled out as `(a)/(b)` and `√(a)`.

use super::page::Area;
use super::rules::Rule;
use super::words::{self, Line, Span};

/// A page with more loose lines is a drawing.
const MOST_BARS: usize = 400;

/// Replaces the words of each fraction and radical by one word, and takes its bar from `bars`.
pub(super) fn spell_out(words: &mut Vec<Span>, bars: &mut Vec<Rule>, shapes: &[Area]) {
    if bars.len() > MOST_BARS {
        return;
    }
    // Inner bars are shorter than those around them.
    bars.sort_by(|a, b| a.length().total_cmp(&b.length()));
    bars.retain(|&bar| {
        let Some((mut taken, word)) = radical(words, bar, shapes).or_else(|| fraction(words, bar)) else { return true };
        taken.sort_unstable();
        taken.dedup();
        for index in taken.into_iter().rev() {
            words.swap_remove(index);
        }
        words.push(word);
        false
    });
}

/// The one phrase that stands just above (`side` −1) or below (1) a bar and within its ends.
fn beside(words: &[Span], bar: Rule, side: f32) -> Option<(Vec<usize>, Span)> {
    let distance = |word: &Span| side * (word.centre().1 - bar.at);
    let overlaps = |word: &Span| word.right.min(bar.to) - word.left.max(bar.from) > 0.25 * (word.right - word.left);
    let near = |word: &&Span| overlaps(word) && (0.0..1.35 * word.size).contains(&distance(word));
    let main = words.iter().filter(near).max_by(|a, b| a.size.total_cmp(&b.size))?;
    let belongs = |word: &Span| {
        let reach = if word.size < 0.9 * main.size { 0.75 } else { 0.4 };
        overlaps(word) && distance(word) > 0.0 && (word.base - main.base).abs() < reach * main.size
    };
    let taken: Vec<usize> = (0..words.len()).filter(|&index| belongs(&words[index])).collect();
    let [line]: [Line; 1] = words::lines(taken.iter().map(|&index| words[index].clone()).collect()).try_into().ok()?;
    let [phrase]: [Span; 1] = line.phrases.try_into().ok()?;
    let slack = 0.4 * phrase.size;
    (phrase.left > bar.from - slack && phrase.right < bar.to + slack).then_some((taken, phrase))
}

fn radical(words: &[Span], bar: Rule, shapes: &[Area]) -> Option<(Vec<usize>, Span)> {
    let is_sign = |word: &Span| {
        word.text.as_str() == "√"
            && (word.right - bar.from).abs() < 0.4 * word.size
            && (-0.3..2.0).contains(&((word.base - bar.at) / word.size))
    };
    // A drawn hook ends at the bar, or is one shape with it.
    let is_hook = |shape: &&Area| {
        (shape.top - bar.at).abs() < 1.5
            && shape.height() > 4.0
            && (1.0..14.0).contains(&(bar.from - shape.left))
            && shape.right > bar.from - 1.5
    };
    let (sign, hook) = (words.iter().position(is_sign), shapes.iter().find(is_hook));
    let left = sign.map(|index| words[index].left).or(hook.map(|hook| hook.left - 0.2 * hook.height()))?;
    let (mut taken, inner) = beside(words, bar, 1.0)?;
    if bar.to - inner.right > inner.size {
        return None;
    }
    taken.extend(sign);
    Some((taken, Span { text: inner.text.root(), left, right: bar.to, ..inner }))
}

fn fraction(words: &[Span], bar: Rule) -> Option<(Vec<usize>, Span)> {
    let ((mut taken, above), (under, below)) = (beside(words, bar, -1.0)?, beside(words, bar, 1.0)?);
    taken.extend(under);
    let size = above.size.max(below.size);
    let widest = (above.right - above.left).max(below.right - below.left);
    let is_set = |part: &Span| {
        (part.centre().0 - (bar.from + bar.to) / 2.0).abs().min((part.left - bar.from).abs()) < 0.6 * size
    };
    let gap = |word: &Span| (word.left - bar.to).max(bar.from - word.right);
    let others = || words.iter().enumerate().filter(|(index, _)| !taken.contains(index)).map(|(_, word)| word);
    // The rest of the equation stands level with the bar; the rest of an underlined sentence does not.
    let on_axis = others()
        .filter(|word| gap(word) < 2.5 * size && (0.05..0.6).contains(&((word.base - bar.at) / word.size)))
        .min_by(|a, b| gap(a).total_cmp(&gap(b)));
    let is_underline = bar.at - above.base < 0.2 * size
        || others().any(|word| gap(word) < 0.5 * size && (word.base - above.base).abs() < 0.1 * size);
    if bar.length() > widest + 1.6 * size || !is_set(&above) || !is_set(&below) {
        return None;
    }
    let (base, size) = match on_axis {
        Some(word) => (word.base, word.size),
        None if is_underline => return None,
        None => (bar.at + 0.28 * size, size),
    };
    Some((taken, Span { text: above.text.over(&below.text), left: bar.from, right: bar.to, base, size, ..above }))
}
