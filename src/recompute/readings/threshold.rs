//! What a lab may print as the power threshold of each method.

use super::limit::{lowest, mhz};
use crate::extract::Meaning;
use crate::quantity::{Length, Unit};
use crate::recompute::estimate::{Estimate, Flaw, Rank, Trust};
use crate::recompute::scope::Scope;
use crate::recompute::verdict::Test;
use crate::regulation::ised::{self, Issue};
use crate::regulation::{Method, Tissue, exclusion, exemption};

fn tissue(factor: f64) -> Tissue {
    if factor > 1.0 { Tissue::Extremity } else { Tissue::Body }
}

/// What a lab may print as the threshold of one method, the right one first.
pub(super) fn thresholds(
    scope: &Scope,
    meaning: Meaning,
    method: Method,
    frequency: &Estimate,
    distance: &Estimate,
) -> Vec<(Test, Estimate)> {
    let test = Test::new(method);
    let (at_mhz, at_mm) = (frequency.value_in(Unit::Megahertz), distance.value_in(Unit::Millimetre));
    let formula = |shown: &'static str, frequency: &Estimate, choice: f64, apply| {
        let inputs = [
            (frequency, Unit::Megahertz),
            (distance, Unit::Millimetre),
            (&Estimate::constant(choice, Unit::One), Unit::One),
        ];
        Estimate::formula(shown, Unit::Milliwatt, &inputs, apply)
    };
    // The rows of an illustrative table on either side of the channel.
    let rows = |all: &[f64]| {
        let above = all.partition_point(|&row| row < at_mhz).min(all.len() - 1);
        let below = all[above.saturating_sub(1)];
        // Thresholds fall with frequency, so the row below is too lenient unless it is the nearer.
        [all[above], if at_mhz - below < all[above] - at_mhz { below } else { all[above] }]
            .map(|row| Estimate::constant(row, Unit::Megahertz).ranked(Rank::Aside))
    };
    let mut found = Vec::new();
    let due = meaning.tissue().unwrap_or_default();
    for &own in meaning.tissues() {
        let (test, factor) = (Test { tissue: own, ..test }, own.factor());
        let mut add = |test: Test, limit: Estimate| {
            found.push((test, if own == due { limit } else { limit.ranked(Rank::Aside) }))
        };
        match method {
            Method::SarExclusion => {
                let exact: fn(&[f64]) -> f64 = |x| {
                    exclusion::threshold(mhz(x[0]), Length::from_mm(x[1]), tissue(x[2]))
                        .map_or(f64::NAN, |power| power.mw())
                };
                let is_stepped = at_mm > exclusion::NEAR.mm() || at_mhz < *exclusion::RANGE_MHZ.start();
                // The KDB's own tables round the threshold at 50 mm to whole mW before going on.
                add(
                    test,
                    formula("KDB 447498 threshold at {} and {}", frequency, factor, exact).give(if is_stepped {
                        0.0025
                    } else {
                        0.0
                    }),
                );
                let near: fn(&[f64]) -> f64 = |x| {
                    exclusion::near_threshold(mhz(x[0]), exclusion::floored(Length::from_mm(x[1])), tissue(x[2])).mw()
                };
                let cell: fn(&[f64]) -> f64 = |x| {
                    exclusion::threshold(
                        mhz(x[0]),
                        Length::from_mm(((x[1] / 5.0).floor() * 5.0).max(5.0)),
                        tissue(x[2]),
                    )
                    .map_or(f64::NAN, |power| power.mw().round())
                };
                rows(&exclusion::APPENDIX_A_MHZ)
                    .iter()
                    .for_each(|row| add(test, formula("Appendix A at {} and {}", row, factor, cell)));
                add(
                    test,
                    formula("formula a) solved for the power, at {} and {}", frequency, factor, near)
                        .ranked(Rank::Aside),
                );
                let base: fn(&[f64]) -> f64 =
                    |x| exclusion::near_threshold(mhz(x[0].max(100.0)), exclusion::NEAR, tissue(x[2])).mw();
                add(test, formula("KDB 447498 threshold at {} and 50 mm", frequency, factor, base).ranked(Rank::Aside));
            }
            Method::SarExemption => {
                let exact: fn(&[f64]) -> f64 =
                    |x| exemption::pth_formula(mhz(x[0]), exclusion::floored(Length::from_mm(x[1]))).mw() * x[2];
                add(test, formula("Pth at {} and {}", frequency, factor, exact));
                let cell: fn(&[f64]) -> f64 = |x| {
                    exemption::pth_formula(mhz(x[0]), Length::from_mm(((x[1] / 5.0).floor() * 5.0).max(5.0)))
                        .mw()
                        .round()
                        * x[2]
                };
                rows(&exemption::TABLE_B2_MHZ)
                    .iter()
                    .for_each(|row| add(test, formula("Table B.2 at {} and {}", row, factor, cell)));
                if (0.1..exclusion::FLOOR.mm()).contains(&at_mm) {
                    let unfloored: fn(&[f64]) -> f64 =
                        |x| exemption::pth_formula(mhz(x[0]), Length::from_mm(x[1])).mw() * x[2];
                    add(test, formula("Pth at {} and {}", frequency, factor, unfloored).flawed(Flaw::NoFloor));
                }
            }
            Method::IsedSarExemption => {
                let claims = &scope.exhibit.claims;
                let issues = [(Issue::Six, claims.cites_issue_six), (Issue::Five, claims.cites_issue_five)];
                for (issue, _) in issues
                    .into_iter()
                    .filter(|(_, is_cited)| *is_cited || !claims.cites_issue_six && !claims.cites_issue_five)
                {
                    let is_known = ised::is_confirmed(issue, mhz(at_mhz), Length::from_mm(at_mm))
                        && claims.cites_issue_six != claims.cites_issue_five;
                    // The sign of the last input tells the issue.
                    let choice = if issue == Issue::Five { factor } else { -factor };
                    let stepped: fn(&[f64]) -> f64 = |x| {
                        ised::sar_limit(signed_issue(x[2]), mhz(x[0]), Length::from_mm(x[1]))
                            .map_or(f64::NAN, |power| power.mw() * x[2].abs())
                    };
                    let smooth: fn(&[f64]) -> f64 = |x| {
                        ised::interpolated_sar_limit(signed_issue(x[2]), mhz(x[0]), Length::from_mm(x[1]))
                            .map_or(f64::NAN, |power| power.mw() * x[2].abs())
                    };
                    let test = Test { issue, ..test };
                    add(
                        test,
                        formula("RSS-102 exemption limit at {} and {}", frequency, choice, stepped)
                            .trusted(if is_known { Trust::Firm } else { Trust::Doubtful }),
                    );
                    add(
                        test,
                        formula("RSS-102 limit between columns at {} and {}", frequency, choice, smooth)
                            .ranked(Rank::Aside),
                    );
                    rows(&ised::ROWS_MHZ)
                        .iter()
                        .for_each(|row| add(test, formula("RSS-102 table at {} and {}", row, choice, stepped)));
                }
            }
            _ if own != due => {}
            Method::MpeExemption => add(
                test,
                formula("ERP threshold at {} and {}", &lowest(frequency), 1.0, |x| {
                    exemption::erp_formula(mhz(x[0]), Length::from_mm(x[1])).mw()
                }),
            ),
            Method::IsedEirpExemption => {
                add(
                    test,
                    Estimate::formula(
                        "RSS-102 EIRP limit at {}",
                        Unit::Milliwatt,
                        &[(&lowest(frequency), Unit::Megahertz)],
                        |x| ised::eirp_limit(mhz(x[0])).mw(),
                    ),
                );
            }
            _ => add(test, Estimate::constant(exemption::BLANKET_MW, Unit::Milliwatt)),
        }
    }
    found
}

fn signed_issue(choice: f64) -> Issue {
    if choice > 0.0 { Issue::Five } else { Issue::Six }
}
