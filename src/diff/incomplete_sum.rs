//! `incomplete-sum`: no sum takes in a radio that the report says transmits with the others.

use super::Audit;
use crate::extract::{Key, Kind};
use crate::report::{Direction, Finding, Outcome, Rule, Severity};

pub(super) fn check(audit: &Audit) -> Vec<Finding> {
    finding(audit).into_iter().collect()
}

fn finding(audit: &Audit) -> Option<Finding> {
    let scope = audit.scope;
    let sums: Vec<_> = audit.figures().filter(|(_, verdict, _)| verdict.meaning.kind == Kind::Sum).collect();
    let (sum, _, check) =
        *sums.first().filter(|_| sums.iter().all(|(.., check)| check.outcome <= Outcome::Rounding))?;
    let own = Some(check.reading.as_ref()?.estimate.mentions()).filter(|terms| terms.len() >= 2)?;
    let all =
        sums.iter().filter_map(|(.., check)| check.reading.as_ref()).flat_map(|reading| reading.estimate.mentions());
    let terms: Vec<usize> = all.filter(|&id| scope.meaning(id).kind >= Kind::Power).take(256).collect();
    let key = |id: usize| &*scope.mention(id).key;
    let is_left_out =
        |id: &usize| !key(*id).words.is_empty() && !terms.iter().any(|&term| key(*id).may_be_same_radio(key(term)));

    let results: Vec<usize> = audit.evaluated().map(|(id, _)| id).filter(|&id| id < sum).collect();
    // Where the report counts its radios, one with a result of its own is missed whatever its name.
    let is_short = sums.len() == 1
        && own.len() < results.len()
        && audit.exhibit.claims.together.iter().any(|sentence| sentence.count == Some(results.len()));
    let has_sibling =
        |id: usize| terms.iter().any(|&term| key(term).words.iter().any(|word| key(id).words.contains(word)));
    let used = scope.lineage(own.iter().copied());
    let said = results.iter().copied().find(|id| {
        is_short && !used.contains(id) || is_left_out(id) && is_said_together(audit, key(*id), has_sibling(*id))
    });
    // Of the rows above a total some may take turns, but the worst of them all is in any worst case.
    let is_total = audit.exhibit.record_of(sum).table.is_some()
        && audit.exhibit.record_of(sum).table == audit.exhibit.record_of(own[0]).table;
    let rows = audit
        .exhibit
        .column_of(own[0])
        .mentions
        .clone()
        .filter(|_| is_total && !audit.exhibit.claims.has_exclusive_radios);
    let size = |id: &usize| scope.mention(*id).number.value;
    let above = rows.filter(is_left_out).max_by(|a, b| size(a).total_cmp(&size(b)));
    let (id, severity, why) = match (said, above) {
        (Some(id), _) => (id, Severity::Error, "which the report says transmits at the same time"),
        (_, Some(id)) if sums.len() == 1 && own.iter().all(|term| size(term) < size(&id)) => {
            (id, Severity::Error, "the largest of the rows that it totals")
        }
        (_, id) => (id?, Severity::Warning, "and the report does not say that it is silent meanwhile"),
    };
    let message = format!("the sum leaves out {}, {why}", audit.mode(id).unwrap_or_else(|| "a radio".to_owned()));
    let finding = audit.about(sum, Rule::IncompleteSum, severity, message);
    Some(Finding { related: audit.related(sum, [id]), direction: Some(Direction::Understates), ..finding })
}

/// Where the sum holds another band of the same name, only the whole name counts.
fn is_said_together(audit: &Audit, radio: &Key, has_sibling: bool) -> bool {
    let is_named = |radios: &Key| {
        let shared: Vec<&String> = radio.words.iter().filter(|word| radios.words.contains(word)).collect();
        shared.iter().any(|word| word.len() > 1 && word.starts_with(char::is_alphabetic))
            && shared.len() * if has_sibling { 1 } else { 2 } >= radio.words.len()
    };
    let together = &audit.exhibit.claims.together;
    together.iter().any(|sentence| {
        is_named(&sentence.radios)
            || sentence.names(&radio.name)
            || sentence.is_all
                && (sentence.radios.words.is_empty()
                    || radio.words.iter().any(|word| sentence.radios.words.contains(word)))
    })
}
