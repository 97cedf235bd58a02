//! [`Scope`]: finds the inputs of a figure among the mentions that are already settled.
//!
//! An input comes from the figure's own equation or header, else from its row or sentence, else
//! from the statement elsewhere whose key fits best.

mod ranking;

use std::collections::{BTreeSet, HashMap};
use std::hash::{DefaultHasher, Hash, Hasher};

use crate::extract::{Basis, Column, Cue, Exhibit, Key, Kind, Meaning, Mention, Stage, Standing};
use crate::quantity::Unit;
use crate::recompute::estimate::{Estimate, Rank, Trust};
use crate::recompute::verdict::Verdict;
use crate::regulation::Tissue;

/// How many mentions on either side of a figure are considered under each index entry. This keeps
/// the work in step with the size of the report.
const REACH: usize = 48;

pub(crate) struct Scope<'a> {
    pub exhibit: &'a Exhibit,
    /// Too little of the report is understood to call anything in it an error.
    pub is_muddled: bool,
    /// Something in the report speaks for 10-g limits, where a label does not say.
    pub may_be_for_extremity: bool,
    verdicts: Vec<Option<Verdict>>,
    index: HashMap<(Kind, u64), BTreeSet<usize>>,
    by_value: HashMap<u64, BTreeSet<usize>>,
    /// For each column, where the last column of the same meaning ends. What lies between is fresh.
    since: Vec<usize>,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Found {
    pub id: usize,
    pub trust: Trust,
    pub rank: Rank,
    pub is_own: bool,
    pub affinity: f64,
}

/// Mentions of one class are rivals for the same place in a formula.
pub(in crate::recompute) type Class = (Kind, bool, Basis, Stage, bool);

pub(in crate::recompute) fn class(meaning: Meaning) -> Class {
    match meaning.kind {
        Kind::Power => (
            Kind::Power,
            meaning.unit.is_decibel(),
            meaning.basis(),
            meaning.stage(),
            meaning.cues.any(&[Cue::TimeAveraged, Cue::Total]),
        ),
        Kind::Gain => (
            Kind::Gain,
            meaning.unit == Unit::Dbi,
            Basis::Unspecified,
            Stage::Unspecified,
            meaning.cues.has(Cue::Directional),
        ),
        Kind::FieldStrength => (meaning.kind, meaning.unit.is_decibel(), Basis::Unspecified, meaning.stage(), false),
        kind => {
            (kind, meaning.unit.is_decibel(), Basis::Unspecified, Stage::Unspecified, meaning.cues.has(Cue::Canada))
        }
    }
}

/// The index entries under which a key is filed, and looked for.
fn entries(key: &Key) -> [u64; 5] {
    let entry = |part: u8, words: &[String], number: Option<f64>| {
        let mut hasher = DefaultHasher::new();
        (part, words, number.map(f64::to_bits)).hash(&mut hasher);
        hasher.finish()
    };
    let (frequency, channel) = (key.frequency.map(|at| at.low), key.channels.first().map(|at| at.low));
    [
        0,
        entry(1, &key.words, None),
        entry(2, &[], frequency),
        entry(3, &key.words, frequency),
        entry(4, &key.words, channel),
    ]
}

impl<'a> Scope<'a> {
    pub(in crate::recompute) fn new(exhibit: &'a Exhibit) -> Self {
        let is_ten_gram = |column: &Column| {
            let first = exhibit.mentions.get(column.mentions.start).filter(|first| first.standing == Standing::Stated);
            let is_limit =
                |first: &Mention| column.meanings[0].kind == Kind::Limit && [4.0, 7.5].contains(&first.number.value);
            // Nearly every report quotes the 10-g threshold with the rule.
            let is_applied = |first: &Mention| {
                column.meanings[0].kind != Kind::Limit
                    || first.compared.is_some()
                    || exhibit.records[first.records.start].table.is_some()
                    || exhibit.claims.is_for_extremity
            };
            first.is_some_and(|first| {
                is_applied(first) && (is_limit(first) || column.meanings[0].tissue() == Some(Tissue::Extremity))
            })
        };
        let mut ends: HashMap<_, (usize, usize, Option<usize>)> = HashMap::new();
        let since = |column: &Column| {
            let Some(first) = exhibit.mentions.get(column.mentions.clone()).and_then(<[Mention]>::first) else {
                return 0;
            };
            let table = exhibit.records[first.records.start].table;
            let (before, end, last_table) = ends.entry((class(column.meanings[0]), first.standing)).or_default();
            if table.is_none() || table != *last_table {
                *before = *end;
            }
            (*end, *last_table) = (column.mentions.end, table);
            *before
        };
        let since = exhibit.columns.iter().map(since).collect();
        Self {
            exhibit,
            is_muddled: exhibit.claims.has_other_models,
            may_be_for_extremity: exhibit.columns.iter().any(is_ten_gram),
            verdicts: vec![None; exhibit.mentions.len()],
            index: HashMap::new(),
            by_value: HashMap::new(),
            since,
        }
    }

    pub(in crate::recompute) fn settle(&mut self, id: usize, verdict: Verdict) {
        let mention = &self.exhibit.mentions[id];
        if !mention.records.is_empty() {
            for entry in entries(&mention.key) {
                self.index.entry((verdict.meaning.kind, entry)).or_default().insert(id);
            }
        }
        self.by_value.entry(mention.number.value.abs().to_bits()).or_default().insert(id);
        self.verdicts[id] = Some(verdict);
    }

    pub(crate) fn verdict(&self, id: usize) -> Option<&Verdict> {
        self.verdicts[id].as_ref()
    }

    pub(in crate::recompute) fn verdict_mut(&mut self, id: usize) -> Option<&mut Verdict> {
        self.verdicts[id].as_mut()
    }

    pub(crate) fn verdicts(&self) -> impl Iterator<Item = (usize, &Verdict)> {
        self.verdicts.iter().enumerate().filter_map(|(id, verdict)| Some((id, verdict.as_ref()?)))
    }

    pub(crate) fn mention(&self, id: usize) -> &'a Mention {
        &self.exhibit.mentions[id]
    }

    pub(crate) fn meaning(&self, id: usize) -> Meaning {
        self.verdict(id).map_or(self.exhibit.column_of(id).meanings[0], |verdict| verdict.meaning)
    }

    fn is_settled_as(&self, id: usize, kind: Kind) -> bool {
        self.verdict(id).is_some_and(|verdict| verdict.meaning.kind == kind)
    }

    pub(crate) fn attached(&self, at: usize, kind: Kind) -> Vec<usize> {
        self.mention(at).attached.iter().copied().filter(|&id| self.is_settled_as(id, kind)).collect()
    }

    /// The mentions of `kind` in the figure's own rows, whatever their key, the last first.
    pub(crate) fn beside(&self, at: usize, kind: Kind) -> Vec<usize> {
        let mention = self.mention(at);
        let rows =
            mention.records.start..mention.records.end.clamp(mention.records.start + 1, mention.records.start + 16);
        let is_usable = |id: usize| id != at && self.is_settled_as(id, kind) && self.may_use(at, id, kind);
        let mut ids: Vec<usize> = self.exhibit.records[rows]
            .iter()
            .flat_map(|record| &record.mentions)
            .copied()
            .filter(|&id| is_usable(id))
            .collect();
        ids.sort_unstable_by(|a, b| b.cmp(a));
        ids.dedup();
        ids
    }

    /// An operand is checked against what the report declares, and never against another operand.
    fn may_use(&self, at: usize, id: usize, kind: Kind) -> bool {
        self.mention(id).standing != Standing::Operand
            || self.mention(at).standing != Standing::Operand
                && (kind != Kind::Gain || self.mention(at).equation.is_none())
    }

    pub(crate) fn own(&self, at: usize, kind: Kind) -> Vec<Found> {
        let key = &self.mention(at).key;
        let mut ids = self.attached(at, kind);
        ids.extend(self.mention(at).twin.filter(|&twin| self.is_settled_as(twin, kind)));
        let is_attached = !ids.is_empty();
        if !is_attached {
            ids = self.beside(at, kind);
            ids.retain(|&id| self.mention(id).standing != Standing::Quoted || self.mention(id).number.value != 50.0);
        }
        let found = |id: usize| {
            let affinity = if is_attached { 0.0 } else { key.affinity(&self.mention(id).key) };
            Found { id, trust: Trust::Firm, rank: Rank::Main, is_own: true, affinity }
        };
        let mut found: Vec<Found> = ids.into_iter().map(found).filter(|found| found.affinity > Key::CONFLICT).collect();
        self.weigh(&mut found, |_| true);
        found
    }

    /// Mentions of `kind` elsewhere in the report, the likeliest first.
    pub(crate) fn donors(&self, at: usize, kind: Kind) -> Vec<Found> {
        let (mention, table) = (self.mention(at), self.exhibit.record_of(at).table);
        let is_elsewhere = |id: &usize| {
            let other = self.mention(*id).records.start;
            other != mention.records.start
                && (table.is_none() || self.exhibit.records[other].table != table)
                && self.may_use(at, *id, kind)
        };
        // In a long table most kinds stand nowhere else. Facts in its headers lie between its columns.
        let ends = self.index.get(&(kind, 0)).and_then(|filed| filed.first().zip(filed.last()));
        let is_all_here = ends.is_none_or(|(&first, &last)| {
            table.is_some()
                && [first, last].iter().all(|&end| self.exhibit.record_of(end).table == table)
                && (kind > Kind::Gain || self.mention(first).column == self.mention(last).column)
        });
        if is_all_here {
            return Vec::new();
        }
        let mut ids = BTreeSet::new();
        for filed in entries(&mention.key)
            .into_iter()
            .chain([entries(&Key::default())[3]])
            .filter_map(|entry| self.index.get(&(kind, entry)))
        {
            ids.extend(
                filed.range(..at).rev().take(REACH).chain(filed.range(at..).take(REACH)).copied().filter(is_elsewhere),
            );
        }
        let found = |id: usize| {
            let other = self.mention(id);
            let is_weak = matches!(other.standing, Standing::Quoted | Standing::Background | Standing::Operand);
            let affinity = mention.key.affinity(&other.key);
            let trust = if affinity <= Key::CONFLICT {
                Trust::Doubtful
            } else if is_weak {
                Trust::Loose
            } else {
                Trust::Firm
            };
            Found { id, trust, rank: Rank::Main, is_own: false, affinity: affinity - if is_weak { 1.0 } else { 0.0 } }
        };
        let mut found: Vec<Found> = ids.into_iter().map(found).collect();
        if found.iter().any(|found| found.trust < Trust::Doubtful) {
            found.retain(|found| !mention.key.is_other_radio(&self.mention(found.id).key));
        }
        found.sort_by_key(|found| (found.id > at, found.id.abs_diff(at)));
        self.weigh(&mut found, |id| self.is_fresh(at, id));
        found
    }

    /// Whether `id` was printed since the last figure like `at`.
    pub(in crate::recompute) fn is_fresh(&self, at: usize, id: usize) -> bool {
        (self.since[self.mention(at).column]..at).contains(&id)
    }

    /// Whether `source`, from elsewhere, is meant for a row of another radio in the column of `at`.
    pub(crate) fn is_another_rows(&self, at: usize, source: usize) -> bool {
        let (own, named) = (&self.mention(at).key, &self.mention(source).key);
        let is_closer = |row: usize| {
            let theirs = &self.mention(row).key;
            !own.words.iter().any(|word| theirs.words.contains(word))
                && theirs.affinity(named) > own.affinity(named) + 1.0
        };
        (own.names_radio() || named.names_radio() && own.words.iter().any(|word| word.len() > 3))
            && !own.words.iter().any(|word| named.words.contains(word))
            && self.exhibit.record_of(source).table != self.exhibit.record_of(at).table
            && self.exhibit.column_of(at).mentions.clone().take(64).any(is_closer)
    }

    pub(crate) fn has(&self, kind: Kind) -> bool {
        self.index.contains_key(&(kind, 0))
    }

    /// The mentions of `kind` that are the first anchor's own, or another's, or else the first's donors.
    pub(crate) fn find(&self, anchors: &[usize], kind: Kind) -> Vec<Found> {
        let own = anchors.iter().map(|&anchor| self.own(anchor, kind)).find(|found| !found.is_empty());
        own.unwrap_or_else(|| self.donors(anchors[0], kind))
    }

    /// What each of the mentions may be taken for.
    pub(in crate::recompute) fn estimates(&self, found: &[Found]) -> Vec<Estimate> {
        let variants = |found: &Found| {
            let inputs = self.verdict(found.id).map_or(&[][..], |verdict| &verdict.inputs);
            inputs.iter().map(|input| input.clone().trusted(found.trust).ranked(found.rank)).collect::<Vec<_>>()
        };
        found.iter().flat_map(variants).collect()
    }

    pub(in crate::recompute) fn inputs(&self, anchors: &[usize], kind: Kind) -> Vec<Estimate> {
        self.estimates(&self.find(anchors, kind))
    }

    /// The last mentions of `kind` before `at`, the nearest first.
    pub(crate) fn before(&self, at: usize, kind: Kind) -> impl Iterator<Item = usize> {
        self.index.get(&(kind, 0)).into_iter().flat_map(move |filed| filed.range(..at).rev().take(REACH).copied())
    }

    /// The nearest mentions that print the same number, whatever its sign.
    pub(in crate::recompute) fn same_number(&self, at: usize, value: f64) -> impl Iterator<Item = usize> {
        self.by_value
            .get(&value.abs().to_bits())
            .into_iter()
            .flat_map(move |filed| filed.range(..at).rev().take(8).copied())
    }

    /// `id` and every mention that it was worked out from.
    pub(crate) fn lineage(&self, ids: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let mut found: Vec<usize> = Vec::new();
        let mut open: Vec<usize> = ids.into_iter().collect();
        while let Some(id) = open.pop().filter(|_| found.len() < 4 * REACH) {
            if !found.contains(&id) {
                found.push(id);
                open.extend(
                    self.verdict(id)
                        .and_then(Verdict::reading)
                        .map_or_else(Vec::new, |reading| reading.estimate.mentions()),
                );
            }
        }
        found
    }
}
