//! How readers spell out in one line what a page stacks: powers, fractions and radicals.

use super::Text;

impl Text {
    /// The text in round brackets.
    pub(super) fn bracketed(&self) -> Self {
        let (Some(first), Some((_, last))) = (self.origin_at(0), self.chars().last()) else { return Self::default() };
        [('(', first)].into_iter().chain(self.chars()).chain([(')', last)]).collect()
    }

    /// Appends `raised` as a superscript.
    pub(super) fn raise(&mut self, raised: &Self) {
        let raised = raised.trimmed();
        let string = raised.as_str();
        let Some(origin) = raised.origin_at(0) else { return };
        // A raised star or degree sign is no power.
        if string.starts_with('^') || !string.contains(char::is_alphanumeric) {
            return self.append(&raised);
        }
        self.push('^', origin);
        let is_simple = string.trim_start_matches(['-', '−']).chars().all(char::is_alphanumeric);
        self.append(&if is_simple { raised } else { raised.bracketed() });
    }

    /// The text over `denominator`. The outer brackets keep it apart from a power or a factor after it.
    pub(super) fn over(&self, denominator: &Self) -> Self {
        let mut fraction = self.trimmed().bracketed();
        fraction.join('/', &denominator.trimmed().bracketed());
        fraction.bracketed()
    }

    /// The text under a radical.
    pub(super) fn root(&self) -> Self {
        self.origin_at(0).map(|first| ('√', first)).into_iter().chain(self.trimmed().bracketed().chars()).collect()
    }

    /// The text's lines.
    pub(super) fn lines(&self) -> impl Iterator<Item = Self> + '_ {
        self.as_str().split('\n').scan(0, |start, line| {
            let from = std::mem::replace(start, *start + line.len() + 1);
            Some(self.slice(from..from + line.len()))
        })
    }
}
