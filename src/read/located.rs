//! [`Text`]: a string whose every character remembers where it was printed.

use std::ops::Range;

use crate::quantity::Origin;

/// Longer runs would make finding one character's origin slow on a very long line.
const LONGEST_RUN: u32 = 64;

/// A line or a cell.
///
/// Readers spell layout out in plain characters: a superscript is `^2` or `^(a+b)`, a subscript
/// simply follows its base (`Pth`), a stacked fraction is `(a)/(b)` and a radical is `√(a)`.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Text {
    string: String,
    runs: Vec<Run>,
}

/// Characters that follow one another in the source, from byte `start` of the string.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Run {
    start: usize,
    count: u32,
    origin: Origin,
}

impl Text {
    pub(crate) fn new(string: &str, origin: Origin) -> Self {
        let mut text = Self::default();
        text.push_str(string, origin);
        text
    }

    pub(crate) fn as_str(&self) -> &str {
        &self.string
    }

    pub(crate) fn is_blank(&self) -> bool {
        self.string.trim().is_empty()
    }

    pub(crate) fn push(&mut self, character: char, origin: Origin) {
        match self.runs.last_mut() {
            Some(run) if run.count < LONGEST_RUN && run.origin.advanced(run.count) == origin => run.count += 1,
            _ => self.runs.push(Run { start: self.string.len(), count: 1, origin }),
        }
        self.string.push(character);
    }

    /// Adds characters that follow one another in the source, the first at `origin`.
    pub(crate) fn push_str(&mut self, string: &str, origin: Origin) {
        for (character, count) in string.chars().zip(0..) {
            self.push(character, origin.advanced(count));
        }
    }

    pub(crate) fn append(&mut self, other: &Self) {
        let shift = self.string.len();
        self.runs.extend(other.runs.iter().map(|run| Run { start: run.start + shift, ..*run }));
        self.string.push_str(&other.string);
    }

    /// Appends `other`, with `separator` between the two unless one is empty.
    pub(crate) fn join(&mut self, separator: char, other: &Self) {
        self.join_with(separator.encode_utf8(&mut [0; 4]), other);
    }

    pub(crate) fn join_with(&mut self, separator: &str, other: &Self) {
        if let (Some(run), false) = (self.runs.last(), other.string.is_empty()) {
            self.push_str(separator, run.origin.advanced(run.count));
        }
        self.append(other);
    }

    /// The origin of the character that holds `byte`.
    pub(crate) fn origin_at(&self, byte: usize) -> Option<Origin> {
        let run = self.runs.get(self.runs.partition_point(|run| run.start <= byte).checked_sub(1)?)?;
        let before = self.string[run.start..].char_indices().take_while(|(at, _)| run.start + at <= byte).count();
        Some(run.origin.advanced(before.saturating_sub(1) as u32))
    }

    pub(crate) fn chars(&self) -> impl Iterator<Item = (char, Origin)> + '_ {
        self.string.chars().zip(self.runs.iter().flat_map(Run::origins))
    }

    /// The part in a byte range; empty if the range is not within the text.
    pub(crate) fn slice(&self, range: Range<usize>) -> Self {
        let first = self.runs.partition_point(|run| run.start <= range.start).saturating_sub(1);
        let (Some(run), Some(part)) = (self.runs.get(first), self.string.get(range.clone())) else {
            return Self::default();
        };
        let skipped = self.string[run.start..range.start].chars().count();
        part.chars().zip(self.runs[first..].iter().flat_map(Run::origins).skip(skipped)).collect()
    }

    pub(crate) fn trimmed(&self) -> Self {
        let end = self.string.trim_end().len();
        self.slice(end - self.string[..end].trim_start().len()..end)
    }
}

impl Run {
    fn origins(&self) -> impl Iterator<Item = Origin> + '_ {
        (0..self.count).map(|count| self.origin.advanced(count))
    }
}

impl FromIterator<(char, Origin)> for Text {
    fn from_iter<I: IntoIterator<Item = (char, Origin)>>(characters: I) -> Self {
        let mut text = Self::default();
        for (character, origin) in characters {
            text.push(character, origin);
        }
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slice_keeps_its_columns() {
        let text = Text::new("  √2.48 ", Origin::Line { line: 3, column: 1 }).trimmed();
        assert_eq!(text.as_str(), "√2.48");
        assert_eq!(text.slice(3..7).origin_at(1), Some(Origin::Line { line: 3, column: 5 }));
    }
}
