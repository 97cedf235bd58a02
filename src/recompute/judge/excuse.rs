//! What the user is told of a figure that is neither confirmed nor called wrong.

use crate::extract::{Kind, Meaning};
use crate::quantity::short;
use crate::recompute::scope::Scope;
use crate::recompute::verdict::Reading;

/// Which input a result lacks.
pub(super) fn missing(scope: &Scope, id: usize, meaning: Meaning) -> String {
    let lacks_power = scope.find(&[id], Kind::Power).is_empty() && scope.find(&[id], Kind::FieldStrength).is_empty();
    match meaning.kind {
        Kind::Unknown => "what this column holds was not understood",
        Kind::Sum => "the results that it adds up were not found",
        Kind::Limit => "no cited method gives this limit",
        _ if lacks_power => "no power was found for it",
        _ => "the inputs that it follows from were not found",
    }
    .to_owned()
}

/// Why a figure that does not match is not called wrong.
pub(super) fn doubt(scope: &Scope, id: usize, due: &Reading) -> String {
    let gives = format!(
        "the likeliest reading gives {}",
        due.meaning.unit.after(&short(due.estimate.value_in(due.meaning.unit)))
    );
    let assumed = due.estimate.assumptions();
    if due.estimate.mentions().into_iter().chain([id]).any(|id| scope.mention(id).printed.first.is_ocr()) {
        format!("{gives}, but the numbers were read by OCR; look at the page")
    } else if assumed.is_empty() {
        format!("{gives}, but it is not certain which inputs or formula the report used")
    } else {
        format!("{gives}, but only by assuming {}, which is not printed", assumed.join(" and "))
    }
}
