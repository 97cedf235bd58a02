//! The rows of a column vote: a reading under which the other rows agree is the column's own, so a
//! row that departs from it is wrong. If no row agrees, the column was more likely misread.

use std::collections::{HashMap, HashSet};

use super::{Case, compare};
use crate::extract::Kind;
use crate::quantity::Unit;
use crate::recompute::estimate::Estimate;
use crate::recompute::estimate::{Rank, Trust};
use crate::recompute::scope::Scope;
use crate::recompute::verdict::Reading;
use crate::regulation::Tier;
use crate::report::Outcome;

/// For each route, the rows that it explains.
pub(in crate::recompute) struct Votes {
    pub(super) rows: usize,
    by_route: HashMap<(u64, Kind, Unit), usize>,
    /// No row agrees, and there are too many, or they are off too evenly, for separate slips.
    pub(super) is_misread: bool,
    /// The figures have so few decimals that rows may fit a sum in dB by chance.
    is_coarse: bool,
}

pub(super) fn route(reading: &Reading) -> (u64, Kind, Unit) {
    (reading.estimate.route, reading.meaning.kind, reading.meaning.unit)
}

impl Votes {
    pub(in crate::recompute) fn count(scope: &Scope, cases: &[Case]) -> Self {
        let mut by_route = HashMap::new();
        for case in cases {
            let close = case.readings.iter().filter(|(reading, outcome)| {
                reading.estimate.marks.flaw.is_none()
                    && (*outcome == Outcome::Agrees || *outcome == Outcome::Rounding && reading.estimate.is_sound())
            });
            let routes: HashSet<_> = close.map(|(reading, _)| route(reading)).collect();
            routes.into_iter().for_each(|route| *by_route.entry(route).or_default() += 1);
        }
        let share = |case: &Case| {
            let (due, _) = case.readings.iter().find(|(reading, _)| reading.estimate.is_sound())?;
            Some(due.meaning.unit.convert(scope.mention(case.id).number.value, due.estimate.unit) / due.estimate.value)
        };
        let is_even = matches!(cases, [first, second] if share(first).zip(share(second)).is_none_or(|(a, b)| (a / b - 1.0).abs() < 0.1));
        let is_coarse = cases.iter().all(|case| scope.mention(case.id).number.places() < 2);
        Self { is_coarse, rows: cases.len(), is_misread: by_route.is_empty() && (cases.len() > 2 || is_even), by_route }
    }

    /// Whether any other row is explained at all.
    pub(super) fn has_fit(&self) -> bool {
        self.rows > 1 && !self.by_route.is_empty()
    }

    pub(super) fn of(&self, reading: &Reading) -> usize {
        if self.rows == 1 { 0 } else { self.by_route.get(&route(reading)).copied().unwrap_or(0) }
    }

    /// Whether `reading` is more lenient than the other rows: it leaves out a step of theirs, or takes another tier.
    pub(super) fn is_deviant(&self, scope: &Scope, id: usize, reading: &Reading, due: &Reading) -> bool {
        let tier = |reading: &Reading| reading.setup.as_ref().map(|setup| setup.test.tier);
        let is_other_tier = due.meaning.kind == Kind::Limit
            && tier(reading) == Some(Tier::Occupational)
            && tier(due) == Some(Tier::General)
            && self.of(due) > self.of(reading);
        let is_alone =
            self.rows >= 3 && self.of(due) == self.rows - 1 && self.of(reading) == 1 && reading.meaning == due.meaning;
        is_other_tier
            || is_alone && {
                let (unit, mention) = (due.meaning.unit, scope.mention(id));
                let is_in_row = |estimate: &Estimate| {
                    estimate
                        .mentions()
                        .iter()
                        .all(|&input| scope.mention(input).records.contains(&mention.records.start))
                };
                // One radio of several may have a single antenna, or say that it has.
                let is_like_others = scope
                    .exhibit
                    .column_of(id)
                    .mentions
                    .clone()
                    .take(50)
                    .all(|other| mention.key.is_kin(&scope.mention(other).key));
                let is_shortcut =
                    reading.estimate.mention().is_some() && is_in_row(&reading.estimate) && is_in_row(&due.estimate);
                let is_lower = compare(mention.number, unit, &due.estimate) == Outcome::Differs
                    && mention.number.value < due.estimate.value_in(unit);
                is_shortcut
                    && is_lower
                    && (due.meaning.kind == Kind::Power && due.estimate.mention().is_some()
                        || is_like_others && scope.beside(id, Kind::Chains).is_empty())
            }
    }

    /// Whether the other rows bear out a reading that does not explain this one.
    pub(super) fn bear_out(&self, reading: &Reading) -> bool {
        let votes = self.of(reading);
        match reading.estimate.marks.trust {
            Trust::Soft
                if self.is_coarse && reading.meaning.unit.is_decibel() && reading.estimate.marks.rank != Rank::Main =>
            {
                false
            }
            Trust::Soft => votes >= 2 && votes * 4 >= (self.rows - 1) * 3,
            _ => votes >= 1 && votes * 2 >= self.rows - 1,
        }
    }
}
