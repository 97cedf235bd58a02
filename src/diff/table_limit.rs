//! `table-limit`: a limit is the rounded cell of an illustrative table, above what the formula gives.

use super::Audit;
use crate::extract::Kind;
use crate::quantity::{Frequency, Length, Unit, short};
use crate::recompute::Reading;
use crate::regulation::{Method, exclusion, exemption};
use crate::report::{Direction, Finding, Outcome, Rule, Severity};

pub(super) fn check(audit: &Audit) -> Vec<Finding> {
    let finding = |(id, _, reading): (usize, _, &Reading)| {
        let setup = reading
            .setup
            .as_ref()
            .filter(|_| reading.meaning.kind == Kind::Limit && reading.meaning.unit == Unit::Milliwatt)?;
        let frequency = Frequency::from_mhz(setup.frequency.as_ref()?.value_in(Unit::Megahertz));
        let distance = Length::from_mm(setup.distance.as_ref()?.value_in(Unit::Millimetre));
        let exact = match setup.test.method {
            Method::SarExclusion => exclusion::threshold(frequency, distance, setup.test.tissue)?.mw(),
            Method::SarExemption => exemption::pth(frequency, distance)?.mw() * setup.test.tissue.factor(),
            _ => return None,
        };
        let stated = audit.scope.mention(id).number.value;
        (stated.fract() == 0.0 && (1.01..1.5).contains(&(stated / exact))).then(|| {
            let message = format!(
                "the limit of {} is a rounded table value; the formula gives {} mW{}",
                audit.shown(id),
                short(exact),
                audit.place(id)
            );
            Finding {
                recomputed: Some(exact),
                direction: Some(Direction::Understates),
                ..audit.about(id, Rule::TableLimit, Severity::Note, message)
            }
        })
    };
    audit.with_outcome(Outcome::Agrees).filter_map(finding).collect()
}
