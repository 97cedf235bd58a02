//! Closed ranges of real numbers.

/// Absorbs the error of binary fractions, so that a tie such as 0.125 may round either way.
const SLACK: f64 = 1e-9;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Interval {
    pub low: f64,
    pub high: f64,
}

impl Interval {
    pub(crate) fn point(value: f64) -> Self {
        Self { low: value, high: value }
    }

    pub(crate) fn between(a: f64, b: f64) -> Self {
        Self { low: a.min(b), high: a.max(b) }
    }

    pub(crate) fn around(value: f64, reach: f64) -> Self {
        Self::between(value - reach, value + reach)
    }

    pub(crate) fn hull(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub(crate) fn is_point(self) -> bool {
        self.low == self.high
    }

    pub(crate) fn overlaps(self, other: Self) -> bool {
        let slack = SLACK * self.low.abs().min(self.high.abs());
        self.low <= other.high + slack && other.low <= self.high + slack
    }

    pub(crate) fn contains(self, value: f64) -> bool {
        self.overlaps(Self::point(value))
    }

    /// The member that is nearest to `value`.
    pub(crate) fn nearest(self, value: f64) -> f64 {
        value.max(self.low).min(self.high)
    }

    /// The image under a function that only rises or only falls.
    pub(crate) fn map(self, function: impl Fn(f64) -> f64) -> Self {
        Self::between(function(self.low), function(self.high))
    }
}
