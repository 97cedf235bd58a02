//! Between conducted power, EIRP and ERP, and the greater of two of them.

use super::{Search, UNCALLED, Way};
use crate::extract::{Basis, Kind, Stage};
use crate::quantity::Unit;
use crate::recompute::estimate::{Estimate, Flaw, Rank};
use crate::recompute::readings::gain::dipole;
use crate::recompute::readings::setting;
use crate::recompute::verdict::PowerState;
use crate::regulation::Method;

impl Search<'_> {
    pub(super) fn all_as(&self, ways: &[Way], basis: Basis) -> Vec<Way> {
        ways.iter().flat_map(|way| self.as_basis(way, basis)).collect()
    }

    pub(super) fn as_basis(&self, way: &Way, basis: Basis) -> Vec<Way> {
        let gains = || setting::gains(self.scope, &[self.at, way.from.id]);
        let aside = |way: Way| way.costing(UNCALLED).marked(|power| power.ranked(Rank::Aside));
        // A power with no such label may have matched a radiated one by chance.
        if basis == Basis::Eirp
            && way.state.basis.is_radiated()
            && self.scope.meaning(way.from.id).kind == Kind::Power
            && self.scope.meaning(way.from.id).basis() == Basis::Unspecified
            && way.power.marks.rank == Rank::Main
        {
            let plain = Way { state: PowerState { basis: Basis::Conducted, ..way.state }, ..way.clone() };
            let mut ways: Vec<Way> = self.as_basis(&plain, basis).into_iter().map(aside).collect();
            ways.insert(
                0,
                if way.state.basis == basis {
                    way.clone()
                } else {
                    way.plus(&dipole(), Unit::Db, |state| state.basis = basis)
                },
            );
            return ways;
        }
        match (way.state.basis, basis) {
            (own, wanted) if own == wanted && own != Basis::Unspecified => vec![way.clone()],
            (Basis::Unspecified | Basis::Greater, Basis::Conducted) => vec![way.clone()],
            // A tune-up maximum is no radiated power unless it says so.
            (_, Basis::Unspecified)
                if self.want.stage != Stage::Unspecified
                    && !way.state.basis.is_radiated()
                    && self.scope.beside(self.at, Kind::Gain).iter().all(|&gain| gain > self.at) =>
            {
                vec![way.clone()]
            }
            (own, Basis::Unspecified) => {
                let others = [Basis::Eirp, Basis::Erp, Basis::Conducted]
                    .into_iter()
                    .filter(|&other| other != own && (other != Basis::Conducted || own.is_radiated()))
                    .filter(|&other| other != Basis::Erp || self.scope.exhibit.claims.mentions_erp);
                let others = others.flat_map(|other| self.as_basis(way, other)).filter(|other| {
                    other.power.route != way.power.route
                        && other.power.assumptions().len() == way.power.assumptions().len()
                });
                std::iter::once(way.clone().costing(u32::from(self.want.is_for_result && own.is_radiated()) * 4))
                    .chain(others.map(aside))
                    .collect()
            }
            (Basis::Erp, Basis::Eirp) => {
                vec![way.plus(&dipole(), Unit::Db, |state| state.basis = Basis::Eirp).costing(2)]
            }
            (_, Basis::Erp) => {
                let lowered = |eirp: Way| eirp.minus(&dipole(), Unit::Db, |state| state.basis = Basis::Erp).costing(2);
                self.as_basis(way, Basis::Eirp).into_iter().map(lowered).collect()
            }
            (_, Basis::Eirp) => {
                let mut gains = gains();
                // Of a gain that is printed both ways, a power in mW was multiplied by the numeric one.
                if let [first, second, ..] = &gains[..]
                    && !way.power.unit.is_decibel()
                    && first.unit.is_decibel()
                    && second.unit == Unit::Numeric
                    && second
                        .mention()
                        .and_then(|id| self.scope.mention(id).twin)
                        .or(first.mention().and_then(|id| self.scope.mention(id).twin))
                        .is_some()
                    && (first.value_in(Unit::Dbi) - second.value_in(Unit::Dbi)).abs() < 0.02
                {
                    gains.swap(0, 1);
                }
                let mut ways: Vec<Way> = gains.iter().map(|gain| way.radiated(gain).costing(3)).collect();
                let bare = Way { state: PowerState { basis: Basis::Eirp, ..way.state }, ..way.clone() };
                if gains[0].value_in(Unit::Dbi) < 0.0 {
                    // Taking a negative gain for zero errs on the safe side.
                    ways.push(aside(bare));
                } else if way.state.basis == Basis::Unspecified && self.scope.own(self.at, Kind::Gain).is_empty() {
                    ways.push(bare.costing(UNCALLED).marked(|power| power.ranked(Rank::Stray)));
                }
                ways
            }
            _ => {
                let conducted = |eirp: &Way, gain: &Estimate| {
                    eirp.minus(gain, Unit::Dbi, |state| state.basis = Basis::Conducted).costing(8)
                };
                let mut ways: Vec<Way> = self
                    .as_basis(way, Basis::Eirp)
                    .iter()
                    .flat_map(|eirp| gains().iter().map(|gain| conducted(eirp, gain)).collect::<Vec<_>>())
                    .collect();
                // Labs with only a radiated measurement often use it as it is.
                ways.push(aside(way.clone()));
                ways
            }
        }
    }

    pub(super) fn greater(&self, ways: &[Way]) -> Vec<Way> {
        let (done, rest): (Vec<Way>, Vec<Way>) =
            ways.iter().cloned().partition(|way| way.state.basis == Basis::Greater);
        let best = |basis: Basis| {
            let mut ways = self.all_as(&rest, basis);
            ways.retain(|way| way.state.basis == basis || basis == Basis::Conducted && !way.state.basis.is_radiated());
            ways.sort_by_key(|way| (way.power.marks.rank, way.cost));
            ways.truncate(4);
            ways
        };
        let (due, other) = if self.want.is_canadian { (Basis::Eirp, Basis::Erp) } else { (Basis::Erp, Basis::Eirp) };
        // EIRP in place of ERP errs on the safe side; the reverse is right only in the FCC's part.
        let cited = &self.scope.exhibit.claims.cited;
        let is_other_allowed =
            !self.want.is_canadian || !self.want.is_for_result && cited.contains(&Method::SarExemption);
        let mut found = done;
        for conducted in best(Basis::Conducted) {
            for (radiated, is_due) in best(due)
                .into_iter()
                .map(|way| (way, true))
                .chain(best(other).into_iter().filter(|_| is_other_allowed).map(|way| (way, false)))
            {
                let inputs = [(&conducted.power, Unit::Milliwatt), (&radiated.power, Unit::Milliwatt)];
                let leader = if conducted.power.value_in(Unit::Milliwatt) >= radiated.power.value_in(Unit::Milliwatt) {
                    &conducted
                } else {
                    &radiated
                };
                let way = |power| Way {
                    power,
                    state: PowerState { basis: Basis::Greater, ..leader.state },
                    cost: 1 + conducted.cost.max(radiated.cost),
                    from: leader.from,
                };
                let greater = Estimate::formula("greater of {} and {}", Unit::Milliwatt, &inputs, |x| x[0].max(x[1]));
                found.push(way(if is_due { greater } else { greater.ranked(Rank::Aside) }));
                if is_due && radiated.power.assumptions().is_empty() && conducted.power.assumptions().is_empty() {
                    // With no conducted measurement, the radiated one is all that a lab has.
                    let lesser = Estimate::formula("lesser of {} and {}", Unit::Milliwatt, &inputs, |x| x[0].min(x[1]));
                    let is_measured = rest.iter().any(|way| !way.state.basis.is_radiated());
                    found.push(way(if is_measured {
                        lesser.flawed(Flaw::LesserPower)
                    } else {
                        lesser.ranked(Rank::Aside)
                    }));
                }
            }
        }
        found
    }
}
