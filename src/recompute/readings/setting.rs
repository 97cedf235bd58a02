//! The frequency, distance and gain that a figure is worked out for, printed or assumed.

use crate::extract::{Key, Kind, Standing};
use crate::quantity::{Interval, Unit};
use crate::recompute::estimate::{Estimate, Rank, Trust};
use crate::recompute::scope::Scope;
use crate::regulation::{exclusion, mpe};

/// Which distances a method is used at.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(in crate::recompute) enum Reach {
    Portable,
    Mobile,
    Any,
}

pub(in crate::recompute) fn frequencies(scope: &Scope, anchors: &[usize]) -> Vec<Estimate> {
    let found = scope.find(anchors, Kind::Frequency);
    let mut estimates = scope.estimates(&found);
    if found.first().is_some_and(|first| first.is_own) {
        return estimates;
    }
    estimates.truncate(8);
    let keys = || anchors.iter().map(|&anchor| &*scope.mention(anchor).key);
    let named = keys().find_map(|key: &Key| key.band);
    let band = named.unwrap_or(Interval::between(2400.0, 2483.5));
    let plausible = named.unwrap_or(Interval::between(*exclusion::RANGE_MHZ.start(), *exclusion::RANGE_MHZ.end()));
    let assumed = Estimate::assumed(
        "a frequency",
        band.high.min(if band.low == 2400.0 { 2480.0 } else { f64::MAX }),
        band,
        plausible,
        Unit::Megahertz,
    );
    // The top of the band stands in for a channel, but another band does not.
    match estimates.iter().find(|estimate| estimate.is_sound() && estimate.marks.trust < Trust::Doubtful) {
        None => {
            estimates.insert(0, assumed);
            let uhf = Interval::between(902.0, 928.0);
            estimates.extend(named.is_none().then(|| {
                Estimate::assumed("a frequency in the 900 MHz band", uhf.high, uhf, uhf, Unit::Megahertz)
                    .ranked(Rank::Aside)
            }));
        }
        Some(printed) if printed.range_in(Unit::Megahertz).overlaps(band) => {
            let ends = [assumed.value, if band.low == 2400.0 { 2402.0 } else { band.low }].map(Interval::point);
            estimates.extend(
                ends.map(|end| {
                    Estimate::assumed("a frequency", end.low, end, end, Unit::Megahertz).ranked(Rank::Aside)
                }),
            )
        }
        Some(_) => {}
    }
    estimates
}

pub(in crate::recompute) fn distances(scope: &Scope, anchors: &[usize], reach: Reach) -> Vec<Estimate> {
    let fits = |estimate: &Estimate| match reach {
        Reach::Portable => estimate.value_in(Unit::Millimetre) < mpe::MOBILE.mm(),
        Reach::Mobile => estimate.value_in(Unit::Millimetre) > exclusion::NEAR.mm(),
        Reach::Any => true,
    };
    let is_quoted =
        |estimate: &Estimate| estimate.mention().is_some_and(|id| scope.mention(id).standing == Standing::Quoted);
    let mut found = scope.own(anchors[0], Kind::Distance);
    let is_own = !found.is_empty();
    if !is_own {
        found = scope.donors(anchors[0], Kind::Distance);
    }
    let mut estimates = scope.estimates(&found);
    if is_own {
        // A bare `5` or `20` is in whichever unit suits the method.
        let is_bare = estimates.len() > found.len();
        estimates.retain(|estimate| {
            !is_bare
                || fits(estimate)
                    && (reach != Reach::Portable || estimate.unit != Unit::Centimetre || estimate.value < 5.0)
        });
        return estimates;
    }
    // The KDB's own "50 mm" and "less than 5 mm" say nothing of this device.
    estimates.retain(|estimate| {
        !is_quoted(estimate) || fits(estimate) && ![50.0, 400.0].contains(&estimate.value_in(Unit::Millimetre))
    });
    let has_fit = estimates.iter().any(|estimate| fits(estimate) && estimate.is_sound());
    let promote = |estimate: Estimate| match (fits(&estimate), has_fit) {
        (false, _) => estimate.ranked(Rank::Aside),
        (true, false) => estimate.with(|node| node.marks.rank = Rank::Main).trusted(Trust::Loose),
        (true, true) => estimate,
    };
    let mut estimates: Vec<Estimate> = estimates.into_iter().map(promote).collect();
    estimates.sort_by_key(|estimate| estimate.marks.rank);
    let is_declared =
        estimates.iter().any(|estimate| estimate.is_sound() && (reach == Reach::Mobile || !is_quoted(estimate)));
    let usual =
        [(Reach::Mobile, exclusion::FLOOR.mm(), exclusion::NEAR.mm()), (Reach::Portable, mpe::MOBILE.mm(), 1000.0)];
    for (_, mm, farthest) in usual.into_iter().filter(|(other, ..)| *other != reach) {
        let assumed =
            Estimate::assumed("a distance", mm, Interval::point(mm), Interval::between(mm, farthest), Unit::Millimetre);
        // Any distance may be raised to the rule's least, or lowered to it to be safe.
        estimates.push(if is_declared { assumed.ranked(Rank::Aside) } else { assumed });
    }
    estimates
}

pub(super) fn gains(scope: &Scope, anchors: &[usize]) -> Vec<Estimate> {
    let mut estimates = scope.inputs(anchors, Kind::Gain);
    if estimates.is_empty() {
        estimates.push(Estimate::assumed(
            "an antenna gain",
            0.0,
            Interval::point(0.0),
            Interval::between(-20.0, 30.0),
            Unit::Dbi,
        ));
    }
    estimates.truncate(10);
    estimates
}
