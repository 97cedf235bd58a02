//! `inconsistent-input`: one quantity has two values.

use super::Audit;
use crate::extract::{Cue, Kind, Standing};
use crate::quantity::{Dimension, Unit, from_decibels, short};
use crate::recompute::{Rank, Trust, Verdict};
use crate::report::{Direction, Finding, Rule, Severity};

/// A smaller difference in dB changes no result.
const TRIFLE_DB: f64 = 0.1;

pub(super) fn check(audit: &Audit) -> Vec<Finding> {
    let finding = |(id, verdict): (usize, &Verdict)| match verdict.meaning.kind {
        _ if !matches!(audit.scope.mention(id).standing, Standing::Stated | Standing::Operand) => None,
        Kind::Power | Kind::Gain => level(audit, id, verdict),
        Kind::Frequency => frequency(audit, id, verdict),
        Kind::Distance => converted_distance(audit, id, verdict).or_else(|| distance(audit, id, verdict)),
        _ => None,
    };
    let mut findings: Vec<Finding> = audit.scope.verdicts().filter_map(finding).collect();
    // A column that repeats one value has one thing to say.
    findings.dedup_by(|a, b| {
        a.severity == Severity::Warning
            && b.severity == a.severity
            && a.recomputed == b.recomputed
            && a.stated.as_ref().map(|stated| &stated.text) == b.stated.as_ref().map(|stated| &stated.text)
    });
    findings
}

fn two_values(audit: &Audit, id: usize, others: Vec<usize>, other: f64, severity: Severity) -> Finding {
    let meaning = audit.scope.meaning(id);
    let elsewhere = others
        .first()
        .map_or(String::new(), |&other| format!(" on {}", audit.location(&audit.scope.mention(other).printed)));
    let message = format!(
        "{}{} is {} here, but {}{elsewhere}",
        meaning.name(),
        audit.place(id),
        audit.shown(id),
        meaning.unit.after(&short(other))
    );
    Finding {
        related: audit.related(id, others),
        recomputed: Some(other),
        ..audit.about(id, Rule::InconsistentInput, severity, message)
    }
}

/// A power or a gain that is given again with another value.
fn level(audit: &Audit, id: usize, verdict: &Verdict) -> Option<Finding> {
    let (mismatch, mention, meaning) = (verdict.mismatch.as_ref()?, audit.scope.mention(id), verdict.meaning);
    let other = &mismatch.reading.estimate;
    let decibels = if meaning.unit.dimension() == Dimension::Power { Unit::Dbm } else { Unit::Dbi };
    let gap = verdict.own().value_in(decibels) - other.value_in(decibels);
    let source = other.mention().map(|source| audit.scope.meaning(source));
    let is_used = audit.channels_using(id).any(|channel| channel.figure.is_some() && channel.is_firm);
    let is_rival = match meaning.kind {
        Kind::Gain => {
            let is_alike = source.is_some_and(|source| {
                [Cue::Directional, Cue::Loss, Cue::Total]
                    .iter()
                    .all(|&cue| source.cues.has(cue) == meaning.cues.has(cue))
            });
            // One antenna's gain, on the way to that of an array.
            let is_element = mention.standing == Standing::Operand
                && audit
                    .scope
                    .beside(id, Kind::Gain)
                    .iter()
                    .any(|&result| result > id && audit.scope.mention(result).equation.is_some());
            // Beside a limit and no result, a maximum gain is the one that the limit allows.
            let is_allowed = other.mention().is_some_and(|source| {
                audit.scope.meaning(source).cues.has(Cue::Max) && !audit.scope.beside(source, Kind::Limit).is_empty()
            });
            is_alike
                && !is_allowed
                && !is_element
                && verdict.inputs.iter().filter(|input| input.marks.bypass.is_none()).count() == 1
                && is_same_antenna(audit, id, other.mention()?)
        }
        _ => {
            mention.standing == Standing::Operand
                && audit.channels_using(id).all(|channel| channel.shortfall.is_none())
                && !audit.exhibit.claims.mentions_duty
        }
    };
    if !(mismatch.is_certain || is_rival) || gap.abs() <= TRIFLE_DB / 2.0 || gap.is_nan() {
        return None;
    }
    if other.mention().is_some_and(|source| audit.scope.is_another_rows(id, source)) {
        return None;
    }
    let is_beside =
        |source: usize| source.abs_diff(id) <= 2 || audit.scope.mention(source).records.start == mention.records.start;
    let is_conversion = mismatch.is_certain
        && other.mention().is_some_and(is_beside)
        && source.is_some_and(|source| source.unit != meaning.unit);
    let is_read = !mention.printed.first.is_ocr()
        && other.mentions().iter().all(|&other| !audit.scope.mention(other).printed.first.is_ocr())
        && other.mentions().iter().chain([&id]).all(|&either| !audit.scope.mention(either).printed.has_footnote())
        && !audit.scope.is_muddled;
    // So much more is seldom the same radio's.
    let is_lenient = mismatch.is_lower
        && is_used
        && gap < -TRIFLE_DB
        && (gap > -12.0 || mismatch.is_certain)
        && (meaning.kind == Kind::Gain
            || source.is_none_or(|source| source.unit == meaning.unit)
            || mention.standing == Standing::Operand);
    let severity = if is_read && (is_conversion || is_lenient) { Severity::Error } else { Severity::Warning };
    let mut finding = two_values(audit, id, other.mentions(), other.value_in(meaning.unit), severity);
    finding.working =
        Some(other.working(meaning.unit)).filter(|_| other.mention().is_none() || other.unit != meaning.unit);
    Some(if is_used && !is_conversion { audit.conclude(finding, id, Some(from_decibels(gap))) } else { finding })
}

/// Two gains in prose may be those of two antennas; a table's or an equation's repeats a declared one.
fn is_same_antenna(audit: &Audit, id: usize, other: usize) -> bool {
    let (own, theirs) = (audit.scope.mention(id), audit.scope.mention(other));
    let affinity = own.key.affinity(&theirs.key);
    let is_only = audit.scope.donors(id, Kind::Gain).iter().all(|found| {
        let is_later = found.id > id && audit.scope.mention(found.id).standing != Standing::Background;
        is_later || audit.scope.mention(found.id).number == theirs.number || found.affinity < affinity - 1.0
    });
    let is_list = audit.exhibit.record_of(id).table.is_none()
        && audit.exhibit.record_of(other).table.is_none()
        && own.standing == Standing::Stated
        && audit.channels_using(other).next().is_some();
    let is_spent = audit.channels_using(other).any(|channel| channel.figure.is_some()) && affinity < 1.5;
    // A radio report also quotes the 6 dBi of Part 15, and lists the lab's own antennas.
    let is_unrelated = theirs.standing == Standing::Background
        && (theirs.number.value == 6.0 || !is_only || !audit.scope.meaning(other).cues.has(Cue::Gain));
    // One says `for Bluetooth` and the other `for 2.4 GHz`, within a list of antennas.
    let is_next_item = own.standing == Standing::Stated
        && id.abs_diff(other) <= 6
        && !own.key.words.is_empty()
        && !theirs.key.words.is_empty()
        && !own.key.words.iter().any(|word| theirs.key.words.contains(word))
        && audit.scope.beside(id, Kind::Power).is_empty();
    !is_list && !is_next_item && !is_spent && !is_unrelated && (affinity >= 1.0 || is_only && affinity >= 0.0)
}

/// An equation's frequency that is not that of the row which its power comes from.
fn frequency(audit: &Audit, id: usize, verdict: &Verdict) -> Option<Finding> {
    let channel = audit
        .channels_using(id)
        .find(|channel| channel.figure.is_some())
        .filter(|_| audit.scope.mention(id).standing == Standing::Operand)?;
    let source = channel.lineage.iter().copied().find(|&input| {
        audit.scope.meaning(input).kind == Kind::Power && audit.exhibit.record_of(input).table.is_some()
    })?;
    let listed = audit.scope.own(source, Kind::Frequency).first()?.id;
    let (own, theirs) =
        (verdict.own().range_in(Unit::Megahertz), audit.scope.verdict(listed)?.own().range_in(Unit::Megahertz));
    // The top channel with the highest power is a worst case, and no slip.
    let is_channel = audit
        .exhibit
        .column_of(listed)
        .mentions
        .clone()
        .take(200)
        .filter_map(|other| audit.scope.verdict(other))
        .any(|other| other.own().range_in(Unit::Megahertz).overlaps(own));
    let is_near = (own.low - theirs.low).abs() <= 5.0;
    (!is_channel && is_near).then(|| {
        two_values(
            audit,
            id,
            vec![listed],
            Unit::Megahertz.convert(theirs.low, verdict.meaning.unit),
            Severity::Warning,
        )
    })
}

/// A distance in brackets after the same in another unit, as in `8 in (20 cm)`.
fn converted_distance(audit: &Audit, id: usize, verdict: &Verdict) -> Option<Finding> {
    let first = id.checked_sub(1).filter(|&first| audit.scope.beside(id, Kind::Distance).contains(&first))?;
    let (own, other) = (audit.scope.mention(id), audit.scope.mention(first));
    let between = own.printed.context.get(other.printed.span.end..own.printed.span.start)?;
    let (unit, other_unit) = (verdict.meaning.unit, audit.scope.meaning(first).unit);
    let converted = other_unit.convert(other.number.value, unit);
    let is_off = (own.number.value - converted).abs() > own.number.step.max(0.05 * converted);
    (between.len() <= 10 && between.ends_with('(') && unit != other_unit && is_off)
        .then(|| two_values(audit, id, vec![first], converted, Severity::Warning))
}

/// A distance in a calculation that is longer than the one declared.
fn distance(audit: &Audit, id: usize, verdict: &Verdict) -> Option<Finding> {
    let is_in_calculation =
        audit.scope.mention(id).standing == Standing::Operand || audit.exhibit.record_of(id).table.is_some();
    let channel = audit
        .channels_using(id)
        .find(|channel| channel.figure.is_some())
        .filter(|_| is_in_calculation && verdict.inputs.len() == 1)?;
    let mm =
        |id: usize| audit.scope.verdict(id).map_or(0.0, |verdict| verdict.own().value_in(Unit::Millimetre).max(5.0));
    let column = &audit.exhibit.column_of(id).mentions;
    let is_uniform =
        audit.scope.beside(id, Kind::Distance).is_empty() && column.clone().take(200).all(|other| mm(other) == mm(id));
    let is_declared = |other: &usize| {
        audit.scope.mention(*other).standing == Standing::Stated && audit.exhibit.record_of(*other).table.is_none() && audit.scope.meaning(*other).cues.has(Cue::Distance)
        // Every report quotes the rule's 5 mm.
        && (mm(*other) > 5.0 || audit.exhibit.column_of(*other).label.ends_with(':'))
    };
    let declared: Vec<usize> = audit
        .scope
        .donors(id, Kind::Distance)
        .iter()
        .filter(|found| found.trust < Trust::Doubtful && found.rank <= Rank::Aside)
        .map(|found| found.id)
        .filter(is_declared)
        .collect();
    let (&other, own) = (declared.first().filter(|_| is_uniform)?, mm(id));
    let is_shorter = declared.iter().all(|&other| {
        mm(other) < own * 0.9 && (mm(other) < 200.0) == (own < 200.0) && audit.channels_using(other).next().is_none()
    });
    is_shorter.then(|| {
        let severity = if channel.is_firm { Severity::Error } else { Severity::Warning };
        let finding =
            two_values(audit, id, vec![other], Unit::Millimetre.convert(mm(other), verdict.meaning.unit), severity);
        Finding {
            direction: Some(Direction::Understates),
            related: audit.related(id, [other].into_iter().chain(channel.figure)),
            ..finding
        }
    })
}
