//! [`Key`]: which radio, mode and channel a number belongs to. Keys join one table to another.

mod naming;

pub(super) use naming::named_band;

use crate::extract::token::Token;
use crate::quantity::Interval;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Position {
    Low,
    Middle,
    High,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Key {
    /// As the report writes it.
    pub name: String,
    pub words: Vec<String>,
    /// A bit for each family of technologies.
    families: u8,
    /// In MHz, as the name implies it.
    pub band: Option<Interval>,
    /// In MHz, as printed.
    pub frequency: Option<Interval>,
    position: Option<Position>,
    pub channels: Vec<Interval>,
}

impl Key {
    /// Two keys that score this or less are about different things.
    pub(crate) const CONFLICT: f64 = -2.0;

    pub(in crate::extract) fn of_channels(channels: Vec<Interval>) -> Self {
        Self { channels, ..Self::default() }
    }

    /// The names that `+` joins.
    pub(in crate::extract) fn parts(tokens: &[Token], text: &str) -> Vec<Self> {
        let parts = tokens.split(|token| token.is_sign("+&")).map(|part| Self::of(part, text, true));
        Some(parts.collect::<Vec<_>>())
            .filter(|parts| parts.len() > 1 && parts.iter().all(|part| !part.is_empty()))
            .unwrap_or_default()
    }

    pub(in crate::extract) fn has_channel(&self) -> bool {
        self.position.is_some() || !self.channels.is_empty()
    }

    pub(in crate::extract) fn without_channel(self) -> Self {
        Self { frequency: None, position: None, channels: Vec::new(), ..self }
    }

    pub(in crate::extract) fn without_words(self) -> Self {
        Self { words: Vec::new(), ..self }
    }

    /// What the keys of two rows have in common.
    pub(in crate::extract) fn shared_with(&self, other: &Self) -> Self {
        let mut key = self.clone();
        key.words.retain(|word| other.words.contains(word));
        key.frequency = self.frequency.zip(other.frequency).map(|(own, other)| own.hull(other));
        key.position = self.position.filter(|_| self.position == other.position);
        key.channels.extend(other.channels.iter().copied());
        key
    }

    /// Adds what another cell of the same row says.
    pub(in crate::extract) fn absorb(&mut self, other: Self) {
        if !other.name.is_empty() && !self.name.contains(&other.name) && self.name.len() + other.name.len() <= 48 {
            self.name = format!("{} {}", self.name, other.name).trim().to_owned();
        }
        self.merge(&other);
    }

    /// The key of a cell whose column has this key, in a row with the key `row`.
    pub(in crate::extract) fn tagging(mut self, row: &Self) -> Self {
        if !self.names_radio() {
            self.name.clone_from(&row.name);
        }
        if self.names_radio() && row.families.count_ones() > 1 { self } else { self.merged(row) }
    }

    fn merged(mut self, other: &Self) -> Self {
        self.merge(other);
        self
    }

    /// Takes from `other` whatever this key leaves open.
    fn merge(&mut self, other: &Self) {
        self.words.extend(other.words.iter().cloned());
        self.words.sort();
        self.words.dedup();
        self.families |= other.families;
        self.band = self.band.or(other.band);
        self.frequency = self.frequency.or(other.frequency);
        self.position = self.position.or(other.position);
        if self.channels.is_empty() {
            self.channels.clone_from(&other.channels);
        }
        if self.name.is_empty() {
            self.name.clone_from(&other.name);
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.words.is_empty() && self.frequency.is_none() && self.position.is_none() && self.channels.is_empty()
    }

    /// How many of GSM's eight time slots the name says are used, as in `GPRS 850 (2 Tx slots)`.
    pub(crate) fn time_slots(&self) -> Option<f64> {
        let (before, _) = self.name.split_once("lot")?;
        let count = before.trim_end_matches(|c: char| "Ss TtXxUupP-".contains(c)).chars().next_back()?;
        count.to_digit(10).filter(|count| (1..=4).contains(count)).map(f64::from)
    }

    pub(crate) fn names_radio(&self) -> bool {
        self.families != 0 || self.band.is_some()
    }

    /// This key, completed by a wider one that does not contradict it.
    pub(in crate::extract) fn within(self, wider: &Self) -> Self {
        let is_several = wider.families.count_ones() > 1 || wider.band.is_some_and(|band| band.high > band.low * 2.0);
        let is_sibling = self.names_radio()
            && wider.words.iter().any(|word| !self.words.contains(word))
            && self.words.iter().any(|word| !wider.words.contains(word))
            && self.families == wider.families;
        if self.is_other_radio(wider) || is_several && !self.is_empty() || is_sibling {
            self
        } else {
            self.merged(wider)
        }
    }

    /// Whether the two are of different technologies or bands.
    pub(crate) fn is_other_radio(&self, other: &Self) -> bool {
        let spectrum = |key: &Self| {
            key.frequency
                .map(|at| if at.is_point() { Interval::around(at.low, at.low * 0.035) } else { at })
                .or(key.band)
        };
        let is_apart =
            spectrum(self).zip(other.frequency.or(other.band)).is_some_and(|(own, other)| !own.overlaps(other));
        is_apart || self.families != 0 && other.families != 0 && self.families & other.families == 0
    }

    /// Whether the two are of one technology, and differ in nothing but band and channel.
    pub(crate) fn is_kin(&self, other: &Self) -> bool {
        let names = |key: &Self| {
            key.words.iter().filter(|word| word.starts_with(char::is_alphabetic)).cloned().collect::<Vec<_>>()
        };
        names(self) == names(other)
    }

    /// Whether the two may be modes of one transmitter.
    pub(crate) fn may_be_same_radio(&self, other: &Self) -> bool {
        let shares_name =
            self.words.is_empty() || other.words.is_empty() || self.words.iter().any(|word| other.words.contains(word));
        !self.is_other_radio(other) && (self.families & other.families != 0 || shares_name)
    }

    /// How surely the two are about the same channel: 0 if either says nothing.
    pub(crate) fn affinity(&self, other: &Self) -> f64 {
        let vote = |same: Option<bool>, weight: f64| same.map_or(0.0, |same| if same { weight } else { -weight });
        let shared = self.words.iter().filter(|word| other.words.contains(word)).count();
        let (own, others) = (self.words.len() - shared, other.words.len() - shared);
        let is_kin = self.families & other.families != 0;
        let mut score = 2.0 * shared as f64 + if is_kin { 1.0 } else { 0.0 };
        if own > 0 && others > 0 {
            score -= 1.5;
        }
        if shared > 0 {
            score -= 0.1 * (own + others) as f64;
        }
        score += match (self.frequency, other.frequency) {
            _ if self.is_other_radio(other) => -10.0,
            (Some(own), Some(other)) if (own.low - other.low).abs() < 0.01 && (own.high - other.high).abs() < 0.01 => {
                3.0
            }
            (Some(own), Some(other)) if own.overlaps(other) => 1.5,
            (Some(_), Some(_)) => -1.9,
            _ if self.frequency.or(self.band).is_some() && other.frequency.or(other.band).is_some() => 0.5,
            _ => 0.0,
        };
        let overlap = || self.channels.iter().any(|own| other.channels.iter().any(|other| own.overlaps(*other)));
        score += vote((!self.channels.is_empty() && !other.channels.is_empty()).then(overlap), 3.0);
        let weight = if self.position.is_some() && other.position.is_some() { 3.0 } else { 0.7 };
        let is_named = self.position.is_some() || other.position.is_some();
        score + vote(self.place().zip(other.place()).filter(|_| is_named).map(|(own, other)| own == other), weight)
    }

    /// Low, middle or high, by name or by its place in the 2.4 GHz band.
    fn place(&self) -> Option<Position> {
        self.position.or(match self.frequency.filter(|frequency| frequency.is_point())?.low {
            2400.0..=2422.0 => Some(Position::Low),
            2422.0..2452.0 => Some(Position::Middle),
            2452.0..2484.0 => Some(Position::High),
            _ => None,
        })
    }
}
