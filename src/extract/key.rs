//! [`Key`]: which radio, mode and channel a number belongs to. Keys join one table to another.

use super::token::{Lexeme, Token};
use super::vocabulary;
use crate::quantity::Interval;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Family {
    Bluetooth,
    Wifi,
    Mesh,
    Cellular,
    Nfc,
    LongRange,
    /// Says nothing of the technology.
    Any,
}

const ISM: (f64, f64) = (2400.0, 2483.5);
const NII: (f64, f64) = (5150.0, 5895.0);
const NO_BAND: (f64, f64) = (0.0, 0.0);

/// Spellings (see [`vocabulary`]), the word that stands for them all, and what they imply.
#[rustfmt::skip]
const RADIOS: &[(&str, &str, Family, (f64, f64))] = &[
    ("ble|btle|bluetoothle|le|lowenergy|bluetoothlowenergy", "ble", Family::Bluetooth, ISM),
    ("bt|bluetooth", "bt", Family::Bluetooth, ISM),
    ("edr|bdr|br|classic|bredr", "edr", Family::Bluetooth, ISM),
    ("dqpsk|4dqpsk", "dqpsk", Family::Bluetooth, ISM),
    ("8dpsk|dpsk", "dpsk", Family::Bluetooth, ISM),
    ("gfsk", "gfsk", Family::Any, NO_BAND),
    ("wifi|wlan", "wifi", Family::Wifi, NO_BAND),
    ("802.11b|11b", "b", Family::Wifi, ISM),
    ("802.11g|11g", "g", Family::Wifi, ISM),
    ("802.11a|11a", "a", Family::Wifi, NII),
    ("unii|nii|rlan", "unii", Family::Wifi, (5150.0, 7125.0)),
    ("unii1|5.2g|5.1g", "5.2", Family::Any, (5150.0, 5250.0)),
    ("unii2a|5.3g", "5.3", Family::Any, (5250.0, 5350.0)),
    ("unii2c|5.5g|5.6g", "5.6", Family::Any, (5470.0, 5725.0)),
    ("unii3|5.8g", "5.8", Family::Any, (5725.0, 5850.0)),
    ("2.4g|2g4", "2.4", Family::Any, ISM),
    ("5g", "5", Family::Any, NII),
    ("6g|6e", "6", Family::Any, (5925.0, 7125.0)),
    ("zigbee|802.15.4", "zigbee", Family::Mesh, NO_BAND),
    ("thread", "thread", Family::Mesh, ISM),
    ("zwave", "zwave", Family::LongRange, (860.0, 930.0)),
    ("lora|lorawan", "lora", Family::LongRange, NO_BAND),
    ("subghz|subg|sub1g", "subghz", Family::LongRange, NO_BAND),
    ("nfc", "nfc", Family::Nfc, (13.56, 13.56)),
    ("rfid", "rfid", Family::Nfc, NO_BAND),
    ("lte", "lte", Family::Cellular, NO_BAND),
    ("gsm|gprs|egprs", "gsm", Family::Cellular, NO_BAND),
    ("wcdma|umts", "wcdma", Family::Cellular, NO_BAND),
    ("cdma", "cdma", Family::Cellular, NO_BAND),
    ("wwan|cellular|nbiot", "wwan", Family::Cellular, NO_BAND),
    ("ant+", "ant+", Family::Mesh, ISM),
    ("srd", "srd", Family::Any, NO_BAND),
    ("uwb", "uwb", Family::Any, NO_BAND),
    ("uhf", "uhf", Family::Any, NO_BAND),
];

/// The band that a round figure such as `2.4 GHz` names.
pub(super) fn named_band(mhz: f64) -> Option<Interval> {
    let name = format!("{}g", mhz / 1000.0);
    RADIOS.iter().find(|radio| radio.0.split('|').any(|spelling| spelling == name)).map(|radio| Interval::between(radio.3.0, radio.3.1))
}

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
    /// A bit for each [`Family`].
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

    /// Reads a name. In a sentence (`is_name` false) only the words of known radios count.
    pub(super) fn of(tokens: &[Token], text: &str, is_name: bool) -> Self {
        let mut key = Self::default();
        let mut named: Option<std::ops::Range<usize>> = None;
        let mut at = 0;
        while let Some(token) = tokens.get(at) {
            let (before, mut taken) = (key.words.len(), 1);
            match &token.lexeme {
                Lexeme::Word(word) if is_name && tokens.len() == 1 && "pgdrfse".contains(word.as_str()) && text.trim().len() > 1 => {}
                Lexeme::Word(_) => taken = key.read_word(&tokens[at..], is_name, at == 0),
                Lexeme::Value(value) if at > 0 && tokens[at - 1].is_word("ch channel") && value.unit.is_none() => {
                    key.channels.push(Interval::point(value.get()));
                }
                Lexeme::Value(value) if value.unit == Some(crate::quantity::Unit::Gigahertz) && value.digits.number.step > 0.05 => {
                    key.add_radio(&format!("{}g", value.get()));
                }
                Lexeme::Value(value) if is_name && value.unit.is_none() => {
                    if value.digits.number.is_whole() || !key.add_radio(&format!("{}g", value.get())) {
                        key.words.push(value.get().to_string());
                    }
                }
                _ => {}
            }
            if key.words.len() > before {
                named = Some(named.map_or(token.span.start, |named| named.start)..tokens[at + taken - 1].span.end);
            }
            at += taken;
        }
        if let Some(name) = named.map(|named| &text[named]).filter(|name| name.len() <= 40) {
            key.name = name.split_whitespace().collect::<Vec<_>>().join(" ");
        }
        key.words.sort();
        key.words.dedup();
        key
    }

    /// Takes in the word that starts `tokens`, and says how many tokens that took.
    fn read_word(&mut self, tokens: &[Token], is_name: bool, is_first: bool) -> usize {
        let mut joined = String::new();
        let mut spellings = Vec::new();
        for (token, count) in tokens.iter().zip(1..=5) {
            match &token.lexeme {
                Lexeme::Word(word) => joined.push_str(word),
                Lexeme::Unit(crate::quantity::Unit::Gigahertz) => joined.push_str("ghz"),
                Lexeme::Value(value) if value.unit.is_none() => joined.push_str(&value.get().abs().to_string()),
                Lexeme::Sign('-') => continue,
                _ => break,
            }
            spellings.push((joined.clone(), count));
        }
        if let Some((_, count)) = spellings.iter().rev().find(|(spelling, _)| self.add_radio(spelling)) {
            return *count;
        }
        let word = tokens[0].word().unwrap_or_default();
        let is_channel = is_name || tokens.get(1).is_some_and(|next| next.is_word("channel ch"));
        match word {
            "low" | "lowest" | "lch" if is_channel => self.position = Some(Position::Low),
            "mid" | "middle" | "mch" if is_channel => self.position = Some(Position::Middle),
            "high" | "highest" | "hch" if is_channel => self.position = Some(Position::High),
            _ if let Some(number) = word.strip_prefix("ch").and_then(|digits| digits.parse::<u32>().ok()) => {
                self.channels.push(Interval::point(f64::from(number)));
            }
            _ if let Some(variant) = word.strip_prefix("802.11") => {
                self.families |= 1 << Family::Wifi as u8;
                self.add_parts(variant);
            }
            _ if !is_name => {}
            _ if let Some((_, taken)) = vocabulary::phrase(tokens) => return taken,
            // A lone `g` is 802.11g beside a Wi-Fi name, and otherwise a symbol.
            _ if self.families == 0 && vocabulary::odd_word(word).is_some() && (tokens.len() > 1 || !is_first) => {}
            _ => self.add_parts(word.strip_prefix("11").unwrap_or(word)),
        }
        1
    }

    /// `n20` and `n HT20` are both `n` and `20`.
    fn add_parts(&mut self, word: &str) {
        let letters = word.split(|c: char| !c.is_alphabetic());
        let numbers = word.split(char::is_alphabetic);
        for part in letters.chain(numbers).filter(|part| !matches!(*part, "" | "ht" | "vht" | "he" | "ant" | "mbps")) {
            if !self.add_radio(part) {
                self.words.push(part.to_owned());
            }
        }
    }

    fn add_radio(&mut self, spelling: &str) -> bool {
        let is_spelt = |spellings: &str| spellings.contains(spelling) && spellings.split('|').any(|known| known == spelling);
        let Some(&(_, word, family, (low, high))) = RADIOS.iter().find(|radio| is_spelt(radio.0)) else { return false };
        self.words.push(word.to_owned());
        if family != Family::Any {
            self.families |= 1 << family as u8;
        }
        if high > 0.0 {
            let band = Interval::between(low, high);
            // A narrower band refines a wider one; two apart make a list.
            self.band = Some(match self.band {
                Some(known) if known.overlaps(band) => Interval::between(known.low.max(low), known.high.min(high)),
                Some(known) => known.hull(band),
                None => band,
            });
        }
        true
    }

    pub(super) fn of_channels(channels: Vec<Interval>) -> Self {
        Self { channels, ..Self::default() }
    }

    /// The names that `+` joins.
    pub(super) fn parts(tokens: &[Token], text: &str) -> Vec<Self> {
        let parts = tokens.split(|token| token.is_sign("+&")).map(|part| Self::of(part, text, true));
        Some(parts.collect::<Vec<_>>()).filter(|parts| parts.len() > 1 && parts.iter().all(|part| !part.is_empty())).unwrap_or_default()
    }

    pub(super) fn has_channel(&self) -> bool {
        self.position.is_some() || !self.channels.is_empty()
    }

    pub(super) fn without_channel(self) -> Self {
        Self { frequency: None, position: None, channels: Vec::new(), ..self }
    }

    /// What the keys of two rows have in common.
    pub(super) fn shared_with(&self, other: &Self) -> Self {
        let mut key = self.clone();
        key.words.retain(|word| other.words.contains(word));
        key.frequency = self.frequency.zip(other.frequency).map(|(own, other)| own.hull(other));
        key.position = self.position.filter(|_| self.position == other.position);
        key.channels.extend(other.channels.iter().copied());
        key
    }

    /// Adds what another cell of the same row says.
    pub(super) fn absorb(&mut self, other: Self) {
        if !other.name.is_empty() && !self.name.contains(&other.name) && self.name.len() + other.name.len() <= 48 {
            self.name = format!("{} {}", self.name, other.name).trim().to_owned();
        }
        self.merge(&other);
    }

    /// The key of a cell whose column has this key, in a row with the key `row`.
    pub(super) fn tagging(mut self, row: &Self) -> Self {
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

    pub(crate) fn names_radio(&self) -> bool {
        self.families != 0 || self.band.is_some()
    }

    /// This key, completed by a wider one that does not contradict it.
    pub(super) fn within(self, wider: &Self) -> Self {
        let is_several = wider.families.count_ones() > 1 || wider.band.is_some_and(|band| band.high > band.low * 2.0);
        let is_sibling = self.names_radio() && wider.words.iter().any(|word| !self.words.contains(word)) && self.words.iter().any(|word| !wider.words.contains(word)) && self.families == wider.families;
        if self.is_other_radio(wider) || is_several && !self.is_empty() || is_sibling { self } else { self.merged(wider) }
    }

    /// Whether the two are of different technologies or bands.
    pub(crate) fn is_other_radio(&self, other: &Self) -> bool {
        let spectrum = |key: &Self| key.frequency.map(|at| Interval::between(at.low * 0.965, at.high * 1.035)).or(key.band);
        let is_apart = spectrum(self).zip(other.frequency.or(other.band)).is_some_and(|(own, other)| !own.overlaps(other));
        is_apart || self.families != 0 && other.families != 0 && self.families & other.families == 0
    }

    /// Whether the two may be modes of one transmitter.
    pub(crate) fn may_be_same_radio(&self, other: &Self) -> bool {
        let shares_name = self.words.is_empty() || other.words.is_empty() || self.words.iter().any(|word| other.words.contains(word));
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
            (Some(own), Some(other)) if (own.low - other.low).abs() < 0.01 && (own.high - other.high).abs() < 0.01 => 3.0,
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
