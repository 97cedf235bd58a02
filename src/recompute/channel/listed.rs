//! Channels that a report lists but does not evaluate.

use std::collections::HashSet;

use super::{Evaluation, assess};
use crate::extract::{Key, Kind, Record, Stage};
use crate::quantity::Unit;
use crate::recompute::estimate::Trust;
use crate::recompute::in_parallel;
use crate::recompute::readings::supply::supplies_of_row;
use crate::recompute::readings::{setting, wanted};
use crate::recompute::scope::Scope;
use crate::recompute::verdict::Setup;

/// Table rows with a power that no stated result covers, under the method of the nearest that one does.
pub(super) fn listed(scope: &Scope, evaluated: &[Evaluation], claimed: &HashSet<usize>) -> Vec<Evaluation> {
    let is_power = |id: &usize| scope.verdict(*id).is_some_and(|verdict| verdict.meaning.kind == Kind::Power);
    let is_open = |record: &&Record| {
        record.table.is_some()
            && record
                .mentions
                .iter()
                .all(|id| !(claimed.contains(id) && is_power(id)) && scope.meaning(*id).kind <= Kind::Limit)
    };
    let anchors: Vec<usize> = scope
        .exhibit
        .records
        .iter()
        .filter(is_open)
        .filter_map(|record| record.mentions.iter().copied().rfind(is_power))
        .collect();
    let columns: HashSet<usize> = claimed.iter().map(|&id| scope.mention(id).column).collect();
    let done: HashSet<(&[String], u64)> = evaluated
        .iter()
        .map(|channel| (&scope.mention(channel.anchor).key.words[..], channel.frequency_mhz.to_bits()))
        .collect();
    let of_anchor = |&anchor: &usize| {
        let key: &Key = &scope.mention(anchor).key;
        let affinity = |channel: &&Evaluation| {
            (key.affinity(&scope.mention(channel.anchor).key) * 10.0) as i64
                - i64::from(channel.test.method.is_canadian())
        };
        let model = evaluated.iter().take(64).rev().max_by_key(affinity)?;
        let frequency = setting::frequencies(scope, &[anchor]).into_iter().next()?;
        if key.frequency.is_some() && done.contains(&(&key.words[..], frequency.truth_in(Unit::Megahertz).to_bits())) {
            return None;
        }
        let (supply, _) = supplies_of_row(scope, anchor, wanted(model.test.method))
            .into_iter()
            .find(|(supply, _)| supply.power.is_sound())?;
        let is_sibling =
            supply.power.mentions().iter().any(|&id| is_power(&id) && columns.contains(&scope.mention(id).column));
        let is_firm = supply.power.marks.trust == Trust::Firm
            && (is_sibling || scope.meaning(anchor).stage() == Stage::TuneUp)
            && supply.state.is_averaged == model.supply.state.is_averaged
            && frequency.marks.trust == Trust::Firm;
        let mut channel = assess(
            scope,
            None,
            anchor,
            Setup {
                test: model.test,
                supply: Some(supply),
                distance: model.distance.clone(),
                frequency: Some(frequency),
            },
        )?;
        let is_one_distance = evaluated.iter().take(64).all(|other| other.distance_mm() == model.distance_mm());
        channel.is_firm &= is_firm && model.is_firm && is_one_distance;
        Some(channel)
    };
    in_parallel(&anchors, of_anchor).into_iter().flatten().collect()
}
