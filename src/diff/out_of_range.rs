//! `out-of-range`: a method is used at a frequency or distance for which it does not hold.

use super::Audit;
use crate::extract::{Kind, Standing};
use crate::quantity::{Frequency, Length, Unit, short};
use crate::recompute::{Check, Rank, Trust, Verdict};
use crate::regulation::{Method, exclusion, exemption, mpe};
use crate::report::{Finding, Outcome, Rule, Severity};

pub(super) fn check(audit: &Audit) -> Vec<Finding> {
    // A density close in is often shown beside the one that counts.
    let has_mobile = audit.evaluated().any(|(_, channel)| !channel.test.method.is_canadian());
    let finding = |(id, verdict, check): (usize, &Verdict, &Check)| {
        let setup =
            check.reading.as_ref()?.setup.as_ref().filter(|_| {
                check.outcome != Outcome::Unchecked && audit.scope.mention(id).standing == Standing::Stated
            })?;
        let (frequency, distance) = (setup.frequency.as_ref()?, setup.distance.as_ref()?);
        let (mhz, mm) = (frequency.value_in(Unit::Megahertz), distance.value_in(Unit::Millimetre));
        let (at, away) = (Frequency::from_mhz(mhz), Length::from_mm(mm));
        let is_formula_a = verdict.meaning.kind == Kind::ExclusionValue;
        let (culprit, range) = match (setup.test.method, verdict.meaning.kind) {
            _ if is_formula_a && !exclusion::RANGE_MHZ.contains(&mhz) => {
                (frequency, "the exclusion formula holds from 100 MHz to 6 GHz".to_owned())
            }
            _ if is_formula_a && away > exclusion::NEAR => {
                (distance, "the exclusion formula holds up to 50 mm".to_owned())
            }
            (Method::SarExemption, Kind::Limit) if exemption::pth(at, exclusion::FLOOR).is_none() => {
                (frequency, "Pth holds from 300 MHz to 6 GHz".to_owned())
            }
            (Method::SarExemption, Kind::Limit) if exemption::pth(at, away).is_none() => {
                (distance, "Pth holds up to 40 cm".to_owned())
            }
            (Method::MpeExemption, Kind::Limit) if exemption::erp_threshold(at, away).is_none() => (
                distance,
                format!("the ERP threshold holds from λ/2π = {} m", short(exemption::near_field(at).metres())),
            ),
            (Method::Mpe, Kind::Density) if !mpe::applies(at, away) && !has_mobile => {
                (distance, "up to 6 GHz, MPE holds from 20 cm".to_owned())
            }
            _ => return None,
        };
        let input =
            culprit.mention().filter(|id| {
                check.reading.iter().any(|reading| {
                    reading.estimate.mentions().contains(id) && reading.estimate.marks.rank == Rank::Main
                }) && culprit.marks.trust < Trust::Doubtful
                    && !audit.scope.is_muddled
            })?;
        let is_sure = !audit.scope.mention(input).printed.first.is_ocr() && !audit.exhibit.record_of(id).admits_failure;
        let message = format!("{range}, but is used at {}", audit.shown(input));
        let mut finding =
            audit.about(input, Rule::OutOfRange, if is_sure { Severity::Error } else { Severity::Warning }, message);
        let kind = audit.scope.meaning(input).kind;
        let value = culprit.value;
        let same = audit.scope.before(input, kind).filter(|&other| {
            audit
                .scope
                .verdict(other)
                .is_some_and(|other| (other.own().value_in(culprit.unit) / value - 1.0).abs() < 1e-3)
        });
        finding.related = audit.related(input, same.take(2).chain([id]));
        Some(finding)
    };
    audit.figures().filter_map(finding).collect()
}
