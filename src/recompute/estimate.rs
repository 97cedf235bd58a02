//! [`Estimate`]: a value worked out from printed numbers, with its working and its uncertainty.

use std::borrow::Cow;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Deref;
use std::sync::Arc;

use crate::quantity::{Interval, Unit, short};

#[derive(Debug, Clone)]
pub(crate) struct Estimate(Arc<Node>);

#[derive(Debug, Clone)]
pub(crate) struct Node {
    pub unit: Unit,
    /// From the inputs as printed.
    pub value: f64,
    /// From anything that the printed inputs stand for.
    pub range: Interval,
    /// The same, with any plausible value for the inputs that were assumed.
    pub plausible: Interval,
    /// From the raw inputs, with every earlier slip put right.
    pub truth: f64,
    pub marks: Marks,
    /// The same for estimates that take the same columns through the same formulas.
    pub route: u64,
    pub source: Source,
}

#[derive(Debug, Clone)]
pub(crate) enum Source {
    Mention {
        id: usize,
        places: usize,
    },
    Constant,
    Assumed(&'static str),
    /// `shown` has a `{}` for each input that is displayed; `apply` takes them in the units given.
    Formula {
        shown: Cow<'static, str>,
        inputs: Vec<(Estimate, Unit)>,
        apply: fn(&[f64]) -> f64,
    },
}

/// What may be concluded from an estimate. A formula has the worst marks of its inputs.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Marks {
    pub trust: Trust,
    pub rank: Rank,
    pub flaw: Option<Flaw>,
    /// It takes this mention at its recomputed value, and not as printed.
    pub bypass: Option<usize>,
}

/// What it means if a stated figure does not match.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Trust {
    /// The figure is wrong.
    #[default]
    Firm,
    /// It is wrong unless another candidate, or a plausible assumption, would explain it.
    Loose,
    /// It is unverified.
    Doubtful,
    /// It was declared, and not derived at all.
    Soft,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Rank {
    #[default]
    Main,
    /// It can confirm a figure, but does not say what a figure should be.
    Aside,
    /// It rests on another channel's power, and confirms only on the safe side.
    Stray,
}

/// A known way of going wrong. A figure that only a flawed estimate explains is an error.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Flaw {
    TuneUpIgnored,
    LesserPower,
    NoFloor,
    DecibelsAsLinear,
    RadioLeftOut,
    /// The limit of another tier or country than the label names.
    OtherLimit,
}

impl Deref for Estimate {
    type Target = Node;

    fn deref(&self) -> &Node {
        &self.0
    }
}

fn hashed(parts: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    parts.hash(&mut hasher);
    hasher.finish()
}

impl Estimate {
    fn leaf(value: f64, range: Interval, unit: Unit, route: u64, source: Source) -> Self {
        Self(Arc::new(Node {
            unit,
            value,
            range,
            plausible: range,
            truth: value,
            marks: Marks::default(),
            route,
            source,
        }))
    }

    pub(super) fn printed(id: usize, column: usize, places: usize, value: f64, range: Interval, unit: Unit) -> Self {
        Self::leaf(value, range, unit, hashed((column, unit)), Source::Mention { id, places })
    }

    pub(super) fn constant(value: f64, unit: Unit) -> Self {
        Self::about(value, Interval::point(value), unit)
    }

    /// A constant for which labs use anything in `range`.
    pub(super) fn about(value: f64, range: Interval, unit: Unit) -> Self {
        Self::leaf(value, range, unit, value.to_bits(), Source::Constant)
    }

    pub(super) fn assumed(what: &'static str, value: f64, range: Interval, plausible: Interval, unit: Unit) -> Self {
        Self::leaf(value, range, unit, hashed(what), Source::Assumed(what))
            .with(|node| (node.plausible, node.marks.trust) = (plausible, Trust::Loose))
    }

    /// `apply` must only rise or only fall with each input, since ranges are found at their corners.
    pub(super) fn formula(
        shown: impl Into<Cow<'static, str>>,
        unit: Unit,
        inputs: &[(&Self, Unit)],
        apply: fn(&[f64]) -> f64,
    ) -> Self {
        let shown = shown.into();
        let mut values = [0.0; 6];
        let values = &mut values[..inputs.len()];
        let mut at = |pick: &dyn Fn(usize, &Node) -> f64| {
            for (index, (input, unit)) in inputs.iter().enumerate() {
                values[index] = input.unit.convert(pick(index, input), *unit);
            }
            apply(values)
        };
        let (value, truth) = (at(&|_, input| input.value), at(&|_, input| input.truth));
        let mut corners = |of: fn(&Node) -> Interval| {
            let free = inputs
                .iter()
                .enumerate()
                .filter(|(_, (input, _))| !of(input).is_point())
                .fold(0, |bits, (index, _)| bits | 1 << index);
            let ends = (0..=free).filter(|corner| corner & !free == 0).map(|corner: usize| {
                at(&|index, input| if corner >> index & 1 == 1 { of(input).high } else { of(input).low })
            });
            ends.fold(Interval::point(value), |hull, end| hull.hull(Interval::point(end)))
        };
        let range = corners(|input| input.range);
        let plausible = if inputs.iter().all(|(input, _)| input.plausible == input.range) {
            range
        } else {
            corners(|input| input.plausible)
        };
        let marks = inputs.iter().fold(Marks::default(), |marks, (input, _)| Marks {
            trust: marks.trust.max(input.marks.trust),
            rank: marks.rank.max(input.marks.rank),
            flaw: marks.flaw.or(input.marks.flaw),
            bypass: marks.bypass.or(input.marks.bypass),
        });
        let route = inputs.iter().fold(hashed(&shown), |route, (input, _)| {
            route.rotate_left(7) ^ input.route.wrapping_mul(0x9E37_79B9_7F4A_7C15)
        });
        let inputs = inputs.iter().map(|(input, unit)| ((*input).clone(), *unit)).collect();
        Self(Arc::new(Node {
            unit,
            value,
            range,
            plausible,
            truth,
            marks,
            route,
            source: Source::Formula { shown, inputs, apply },
        }))
    }

    pub(super) fn with(mut self, change: impl FnOnce(&mut Node)) -> Self {
        change(Arc::make_mut(&mut self.0));
        self
    }

    pub(super) fn trusted(self, trust: Trust) -> Self {
        if trust > self.marks.trust { self.with(|node| node.marks.trust = trust) } else { self }
    }

    pub(super) fn ranked(self, rank: Rank) -> Self {
        if rank > self.marks.rank { self.with(|node| node.marks.rank = rank) } else { self }
    }

    pub(super) fn flawed(self, flaw: Flaw) -> Self {
        self.with(|node| node.marks.flaw = Some(flaw))
    }

    /// Widens the range by a share of the value, for constants that labs round.
    pub(super) fn give(self, share: f64) -> Self {
        let widen = |range: Interval| Interval::between(range.low * (1.0 - share), range.high * (1.0 + share));
        self.with(|node| (node.range, node.plausible) = (widen(node.range), widen(node.plausible)))
    }

    pub(crate) fn value_in(&self, unit: Unit) -> f64 {
        self.unit.convert(self.value, unit)
    }

    pub(crate) fn truth_in(&self, unit: Unit) -> f64 {
        self.unit.convert(self.truth, unit)
    }

    pub(crate) fn range_in(&self, unit: Unit) -> Interval {
        self.range.map(|value| self.unit.convert(value, unit))
    }

    /// Whether it may say what a figure should be.
    pub(super) fn is_sound(&self) -> bool {
        self.marks.rank == Rank::Main && self.marks.flaw.is_none() && self.marks.bypass.is_none()
    }

    /// The mention, if it is nothing more than one.
    pub(crate) fn mention(&self) -> Option<usize> {
        if let Source::Mention { id, .. } = self.source { Some(id) } else { None }
    }

    /// The printed numbers, constants and assumptions that it rests on.
    pub(crate) fn leaves(&self) -> Vec<&Self> {
        match &self.source {
            Source::Formula { inputs, .. } => inputs.iter().flat_map(|(input, _)| input.leaves()).collect(),
            _ => vec![self],
        }
    }

    pub(crate) fn mentions(&self) -> Vec<usize> {
        self.leaves().into_iter().filter_map(Self::mention).collect()
    }

    pub(crate) fn assumptions(&self) -> Vec<String> {
        let assumed = |leaf: &Self| {
            if let Source::Assumed(what) = leaf.source {
                Some(format!("{what} of {}", leaf.shown_in(leaf.unit)))
            } else {
                None
            }
        };
        self.leaves().into_iter().filter_map(assumed).collect()
    }

    /// The value if one of its leaves had been `instead`.
    pub(super) fn replayed(&self, leaf: &Self, instead: f64) -> f64 {
        match &self.source {
            _ if Arc::ptr_eq(&self.0, &leaf.0) => instead,
            Source::Formula { inputs, apply, .. } => apply(
                &inputs
                    .iter()
                    .map(|(input, unit)| input.unit.convert(input.replayed(leaf, instead), *unit))
                    .collect::<Vec<_>>(),
            ),
            _ => self.value,
        }
    }

    fn shown_in(&self, unit: Unit) -> String {
        match self.source {
            Source::Mention { places, .. } if unit == self.unit => unit.after(&format!("{:.places$}", self.value)),
            _ => unit.after(&short(self.value_in(unit))),
        }
    }

    /// The calculation with its numbers filled in, then that of each input which is not printed.
    pub(crate) fn working(&self, unit: Unit) -> String {
        let Source::Formula { shown, inputs, .. } = &self.source else {
            let own = self.shown_in(self.unit);
            return if unit == self.unit { own } else { format!("{own} = {}", self.shown_in(unit)) };
        };
        let (mut line, mut steps) = (String::new(), String::new());
        let mut pieces = shown.split("{}").peekable();
        let mut inputs = inputs.iter();
        while let Some(piece) = pieces.next() {
            line.push_str(piece);
            if let Some((input, unit)) = inputs.next().filter(|_| pieces.peek().is_some()) {
                line.push_str(&input.shown_in(*unit));
                if matches!(input.source, Source::Formula { .. }) || input.unit.is_decibel() != unit.is_decibel() {
                    steps.push_str(&format!("; {}", input.working(*unit)));
                }
            }
        }
        let converted =
            if unit.symbol() == self.unit.symbol() { String::new() } else { format!(" = {}", self.shown_in(unit)) };
        format!("{} = {}{converted}{steps}", line.replace("+ -", "- ").replace("- -", "+ "), self.shown_in(self.unit))
    }
}
