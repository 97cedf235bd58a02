//! The stages after reading, in order: extract, recompute, diff.

mod outline;

pub(crate) use outline::{Outline, outline};

use crate::diff::{self, Audit};
use crate::extract::{self, Kind, Standing};
use crate::quantity::Unit;
use crate::read::Document;
use crate::recompute::{self, Check, Evaluation};
use crate::regulation::Method;
use crate::report::{Channel, Figure, Outcome, Report, Status};

pub(crate) fn report(path: &str, document: &Document) -> Report {
    let exhibit = extract::exhibit(document);
    let recomputed = recompute::exhibit(&exhibit);
    let audit = Audit::new(document, &recomputed);
    let mut report =
        Report { fcc_ids: exhibit.ids.iter().map(extract::joined).collect(), ..Report::new(path, Status::Skipped) };
    if !is_exhibit(&audit) {
        return report;
    }
    let mut figures: Vec<_> =
        audit.figures().map(|(id, _, check)| ((exhibit.mentions[id].records.start, id), check)).collect();
    figures.sort_by_key(|(place, _)| *place);
    report.figures = figures.into_iter().map(|((_, id), check)| figure(&audit, id, check)).collect();
    let mut evaluations: Vec<&Evaluation> = recomputed.channels.iter().collect();
    evaluations.sort_by_key(|channel| (exhibit.mentions[channel.anchor].records.start, channel.anchor));
    report.channels = evaluations.into_iter().map(|evaluation| channel(&audit, evaluation)).collect();
    report.channels.dedup_by(|a, b| (&a.mode, a.method, &a.working) == (&b.mode, b.method, &b.working));
    report.methods = methods(&audit);
    (report.findings, report.complete, report.status) =
        (diff::findings(&audit), audit.is_complete(), Status::Unverified);
    report.settle();
    report
}

/// A manual may speak of exposure too, but it has no title to that effect together with a power,
/// and no result. What could not be read may be anything.
fn is_exhibit(audit: &Audit) -> bool {
    let (claims, scope) = (&audit.exhibit.claims, audit.scope);
    let is_result =
        |kind: Kind| matches!(kind, Kind::ExclusionValue | Kind::EstimatedSar | Kind::Density | Kind::SafeDistance);
    let has_result = audit.figures().any(|(id, verdict, check)| {
        is_result(verdict.meaning.kind)
            && scope.mention(id).standing == Standing::Stated
            && (check.outcome != Outcome::Unchecked || verdict.meaning.unit != Unit::One)
    });
    let is_on_topic = claims.is_titled || !claims.cited.is_empty();
    let has_power = scope.has(Kind::Power) || scope.has(Kind::FieldStrength);
    has_result
        || is_on_topic && has_power
        || claims.is_headed
        || audit.document.gaps.iter().any(|gap| gap.whole_page || is_on_topic)
}

fn figure(audit: &Audit, id: usize, check: &Check) -> Figure {
    let (meaning, number) = (audit.scope.meaning(id), audit.scope.mention(id).number);
    let estimate = check.reading.as_ref().map(|reading| &reading.estimate);
    let recomputed = estimate.filter(|_| check.outcome != Outcome::Unchecked).map(|estimate| {
        let (value, range) = (estimate.value_in(meaning.unit), estimate.range_in(meaning.unit));
        if check.outcome == Outcome::Agrees && !number.rounds_from().contains(value) {
            range.nearest(number.value)
        } else {
            value
        }
    });
    let working = estimate.filter(|_| recomputed.is_some()).map(|estimate| estimate.working(meaning.unit));
    Figure {
        stated: audit.stated(id),
        quantity: meaning.name().to_owned(),
        unit: meaning.unit.symbol().to_owned(),
        recomputed,
        outcome: check.outcome,
        working: working.or_else(|| check.remark.clone()).unwrap_or_default(),
        assumed: estimate.map_or_else(Vec::new, |estimate| estimate.assumptions()),
    }
}

fn channel(audit: &Audit, evaluation: &Evaluation) -> Channel {
    let comparison = &evaluation.assessment;
    let power = evaluation.supply.power.mentions().into_iter().find(|&id| audit.scope.meaning(id).kind == Kind::Power);
    let is_printed = evaluation.frequency.as_ref().is_some_and(|frequency| frequency.mention().is_some());
    Channel {
        mode: audit.mode(evaluation.anchor),
        frequency_mhz: is_printed.then_some((evaluation.frequency_mhz * 1e6).round() / 1e6),
        method: evaluation.test.method,
        power_mw: evaluation.power_mw,
        distance_mm: evaluation.distance_mm(),
        value: comparison.value,
        limit: comparison.limit,
        unit: comparison.unit.symbol().to_owned(),
        passes: comparison.passes,
        working: comparison.working(),
        location: audit.location(&audit.scope.mention(power.unwrap_or(evaluation.anchor)).printed),
    }
}

fn methods(audit: &Audit) -> Vec<Method> {
    let mut methods: Vec<Method> = audit.channels.iter().map(|channel| channel.test.method).collect();
    if methods.is_empty() {
        methods.clone_from(&audit.exhibit.claims.cited);
    }
    methods.sort_unstable();
    methods.dedup();
    methods
}
