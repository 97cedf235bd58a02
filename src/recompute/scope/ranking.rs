//! Which of several candidates for an input are its likeliest source.

use super::{Class, Found, Scope, class};
use crate::extract::{Kind, Stage};
use crate::recompute::estimate::{Rank, Trust};

/// The most candidates of one class that are tried.
pub(super) const MOST_CANDIDATES: usize = 6;

/// Keys whose affinities differ by less fit equally well.
pub(super) const TIE: f64 = 0.45;

impl Scope<'_> {
    /// Within each class, keeps the best candidates and sets the others aside.
    pub(super) fn weigh(&self, found: &mut Vec<Found>, is_fresh: impl Fn(usize) -> bool) {
        let classes: Vec<Class> = found.iter().map(|found| class(self.meaning(found.id))).collect();
        let value = |found: &Found| self.mention(found.id).number.value;
        let overall = found.iter().map(|found| found.affinity).fold(f64::MIN, f64::max);
        let is_declaration =
            |class: &Class| matches!(class.3, Stage::TuneUp | Stage::Nominal) || class.0 != Kind::Power;
        let has_fresh = |declaration: bool| {
            found.iter().zip(&classes).any(|(found, class)| {
                is_fresh(found.id) && found.affinity >= overall.min(0.0) && (is_declaration(class) || !declaration)
            })
        };
        let mut kept: Vec<(usize, Found)> = Vec::new();
        for (first, class) in classes.iter().enumerate().filter(|(at, class)| !classes[..*at].contains(class)) {
            let mut rivals: Vec<(usize, Found)> =
                found.iter().copied().enumerate().skip(first).filter(|(at, _)| classes[*at] == *class).collect();
            let best = rivals.iter().map(|(_, found)| found.affinity).fold(f64::MIN, f64::max);
            let is_best = |found: &Found| found.affinity >= best - TIE && (best > -1.0 || best >= overall - 2.0);
            let needs_fresh = rivals.iter().any(|(_, found)| is_best(found) && is_fresh(found.id))
                || class.0 == Kind::Power && best <= overall.min(1.0) && has_fresh(is_declaration(class));
            let is_main = |found: &Found| is_best(found) && (is_fresh(found.id) || !needs_fresh);
            let highest = rivals
                .iter()
                .filter(|(_, found)| is_main(found))
                .map(|(_, found)| value(found))
                .fold(f64::MIN, f64::max);
            let is_split = rivals.iter().any(|(_, found)| is_main(found) && value(found) != highest);
            let top = rivals.iter().map(|(_, found)| value(found)).fold(f64::MIN, f64::max);
            // Of several powers, a report evaluates the highest.
            let leads = |found: &Found| {
                class.0 == Kind::Power && !found.is_own && (value(found) == highest || value(found) == top)
            };
            rivals.sort_by_key(|(_, found)| (!is_main(found), !leads(found)));
            let start = kept.len();
            for (place, mut rival) in rivals.iter().copied() {
                let is_repeat = !rival.is_own
                    && kept[start..].iter().any(|(_, other)| {
                        value(other) == value(&rival)
                            && self.mention(other.id).span == self.mention(rival.id).span
                            && self.tolerance(other.id) == self.tolerance(rival.id)
                    });
                if is_repeat
                    || kept.len() - start >= MOST_CANDIDATES * 2
                    || kept.len() - start >= MOST_CANDIDATES && !is_main(&rival) && value(&rival) != top
                {
                    continue;
                }
                match (is_main(&rival), class.0) {
                    (true, _) if is_split => rival.trust = rival.trust.max(Trust::Loose),
                    (true, _) => {}
                    (false, Kind::Power) if !rival.is_own => rival.rank = Rank::Stray,
                    (false, _) => rival.rank = Rank::Aside,
                }
                kept.push((if rival.is_own { place } else { rivals[0].0 }, rival));
            }
        }
        kept.sort_by_key(|(place, found)| {
            (found.rank, found.trust == Trust::Doubtful, found.affinity < overall - 2.0, *place)
        });
        *found = kept.into_iter().map(|(_, found)| found).collect();
    }

    pub(super) fn tolerance(&self, id: usize) -> Option<f64> {
        self.attached(id, Kind::Tolerance).first().map(|&own| self.mention(own).number.value)
    }
}
