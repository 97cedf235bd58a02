//! `incomplete-sum`: no sum takes in a radio that the report says transmits with the others.

use super::Audit;
use crate::extract::{Key, Kind};
use crate::report::{Direction, Finding, Outcome, Rule, Severity};

pub(super) fn check(audit: &Audit) -> Vec<Finding> {
    let scope = audit.scope;
    let sums: Vec<_> = audit.figures().filter(|(_, verdict, _)| verdict.meaning.kind == Kind::Sum).collect();
    let is_sound = sums.iter().all(|(.., check)| check.outcome <= Outcome::Rounding);
    let terms: Vec<usize> = sums
        .iter()
        .filter_map(|(.., check)| check.reading.as_ref())
        .flat_map(|reading| scope.lineage(reading.estimate.mentions()))
        .filter(|&id| scope.meaning(id).kind >= Kind::Power)
        .collect();
    let count = sums
        .first()
        .and_then(|(.., check)| check.reading.as_ref())
        .map_or(0, |reading| reading.estimate.mentions().len());
    let Some(&(sum, ..)) = sums.first().filter(|_| is_sound && count >= 2) else { return Vec::new() };
    let is_in = |radio: &Key| terms.iter().any(|&term| radio.may_be_same_radio(&scope.mention(term).key));
    let is_said = |radio: &Key| {
        let is_named = |radios: &Key| {
            radio.words.iter().any(|word| {
                radios.words.contains(word) && !word.starts_with(|c: char| c.is_ascii_digit()) && word.len() > 1
            }) && radio.words.iter().filter(|word| radios.words.contains(word)).count() * 2 >= radio.words.len()
        };
        audit
            .exhibit
            .claims
            .together
            .iter()
            .any(|sentence| is_named(&sentence.radios) || sentence.is_all && sentence.radios.words.is_empty())
    };
    let table = |id: usize| audit.exhibit.record_of(id).table;
    let is_under_total =
        |id: usize| table(id).is_some() && table(id) == table(sum) && !audit.exhibit.claims.has_exclusive_radios;
    let left_out = audit.evaluated().map(|(id, _)| id).find(|&id| {
        let radio = &scope.mention(id).key;
        id < sum && !radio.words.is_empty() && (is_said(radio) || is_under_total(id)) && !is_in(radio)
    });
    let finding = |id: usize| {
        let (severity, why) = match is_said(&scope.mention(id).key) {
            true => (Severity::Error, "which the report says transmits at the same time"),
            false => (Severity::Warning, "and the report does not say that it is silent meanwhile"),
        };
        let message = format!("the sum leaves out {}, {why}", audit.mode(id).unwrap_or_else(|| "a radio".to_owned()));
        Finding {
            related: audit.related(sum, [id]),
            direction: Some(Direction::Understates),
            ..audit.about(sum, Rule::IncompleteSum, severity, message)
        }
    };
    left_out.map(finding).into_iter().collect()
}
