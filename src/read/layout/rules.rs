//! Ruling lines: their pieces joined, and those that touch gathered into meshes.

use super::page::Area;

/// Lines that come this close, in points, meet.
const TOUCH: f32 = 3.0;

/// A horizontal line at height `at`, or a vertical one at that distance from the left.
#[derive(Debug, Clone, Copy)]
pub(super) struct Rule {
    pub at: f32,
    pub from: f32,
    pub to: f32,
}

impl Rule {
    pub(super) fn length(self) -> f32 {
        self.to - self.from
    }
}

/// Horizontal and vertical lines, each in the order of `at`.
#[derive(Debug, Default)]
pub(super) struct Mesh {
    pub across: Vec<Rule>,
    pub down: Vec<Rule>,
    /// The vertical lines were not on the page, but drawn where the text leaves gaps.
    pub inferred: bool,
}

impl Mesh {
    pub(super) fn of(pieces: impl Iterator<Item = Area>) -> Self {
        let mut mesh = Self::default();
        for piece in pieces {
            let (x, y) = piece.centre();
            // A square is a corner or a dot, and may belong to either.
            if piece.width() * 1.5 >= piece.height() {
                mesh.across.push(Rule { at: y, from: piece.left, to: piece.right });
            }
            if piece.height() * 1.5 >= piece.width() {
                mesh.down.push(Rule { at: x, from: piece.top, to: piece.bottom });
            }
        }
        Self { across: joined(mesh.across), down: joined(mesh.down), inferred: false }
    }

    pub(super) fn area(&self) -> Area {
        let across = self.across.iter().map(|rule| Area::between((rule.from, rule.at), (rule.to, rule.at)));
        let down = self.down.iter().map(|rule| Area::between((rule.at, rule.from), (rule.at, rule.to)));
        across.chain(down).reduce(Area::union).unwrap_or_default()
    }

    /// The meshes of lines that touch, smallest first, and the horizontal lines that touch nothing.
    pub(super) fn split(self) -> (Vec<Self>, Vec<Rule>) {
        let count = self.across.len();
        let mut sets = Sets::new(count + self.down.len());
        for (index, down) in self.down.iter().enumerate() {
            let first = self.across.partition_point(|rule| rule.at < down.from - TOUCH);
            let level = self.across.iter().enumerate().skip(first).take_while(|(_, rule)| rule.at <= down.to + TOUCH);
            for (other, _) in level.filter(|(_, rule)| (rule.from - TOUCH..=rule.to + TOUCH).contains(&down.at)) {
                sets.unite(other, count + index);
            }
        }
        let mut meshes: Vec<Self> = (0..count + self.down.len()).map(|_| Self::default()).collect();
        self.across.iter().enumerate().for_each(|(index, &rule)| meshes[sets.find(index)].across.push(rule));
        self.down.iter().enumerate().for_each(|(index, &rule)| meshes[sets.find(count + index)].down.push(rule));
        meshes.retain(|mesh| !mesh.across.is_empty());
        let loose = meshes.extract_if(.., |mesh| mesh.down.is_empty()).flat_map(|mesh| mesh.across).collect();
        meshes.sort_by_cached_key(|mesh| (mesh.area().width() * mesh.area().height()) as u64);
        (meshes, loose)
    }
}

fn joined(mut pieces: Vec<Rule>) -> Vec<Rule> {
    pieces.sort_by(|a, b| a.at.total_cmp(&b.at));
    let mut rules: Vec<Rule> = Vec::new();
    let mut rest = pieces.as_mut_slice();
    while let Some(&Rule { at, .. }) = rest.first() {
        let (level, later) = rest.split_at_mut(rest.partition_point(|piece| piece.at <= at + 1.2).max(1));
        level.sort_by(|a, b| a.from.total_cmp(&b.from));
        let start = rules.len();
        for piece in level {
            match rules[start..].last_mut() {
                Some(rule) if piece.from <= rule.to + TOUCH => rule.to = rule.to.max(piece.to),
                _ => rules.push(*piece),
            }
        }
        rest = later;
    }
    rules.retain(|rule| rule.length() > 3.5);
    rules.sort_by(|a, b| a.at.total_cmp(&b.at));
    rules
}

/// Disjoint sets of indices. A set is named by its least member.
pub(in crate::read) struct Sets(Vec<usize>);

impl Sets {
    pub(in crate::read) fn new(count: usize) -> Self {
        Self((0..count).collect())
    }

    pub(in crate::read) fn find(&mut self, mut index: usize) -> usize {
        while self.0[index] != index {
            self.0[index] = self.0[self.0[index]];
            index = self.0[index];
        }
        index
    }

    pub(in crate::read) fn unite(&mut self, a: usize, b: usize) {
        let (a, b) = (self.find(a), self.find(b));
        self.0[a.max(b)] = a.min(b);
    }
}
