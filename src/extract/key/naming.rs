//! Reads the name of a radio, mode or channel into a [`Key`].

use super::{Key, Position};
use crate::extract::token::{Lexeme, Token};
use crate::extract::vocabulary::{self, Cue};
use crate::quantity::{Interval, Unit};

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
    ("gsm850|gprs850|egprs850|edge850", "gsm850", Family::Cellular, (824.0, 849.0)),
    ("gsm1900|gprs1900|egprs1900|edge1900|pcs1900", "gsm1900", Family::Cellular, (1850.0, 1910.0)),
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
pub(in crate::extract) fn named_band(mhz: f64) -> Option<Interval> {
    let name = format!("{}g", mhz / 1000.0);
    RADIOS
        .iter()
        .find(|radio| radio.0.split('|').any(|spelling| spelling == name))
        .map(|radio| Interval::between(radio.3.0, radio.3.1))
}

impl Key {
    /// Reads a name. In a sentence (`is_name` false) only the words of known radios count.
    pub(in crate::extract) fn of(tokens: &[Token], text: &str, is_name: bool) -> Self {
        let mut key = Self::default();
        let mut named: Option<std::ops::Range<usize>> = None;
        let mut at = 0;
        while let Some(token) = tokens.get(at) {
            let (before, mut taken) = (key.words.len(), 1);
            match &token.lexeme {
                _ if is_name && let Some(at) = ["L", "M", "H"].iter().position(|letter| text.trim() == *letter) => {
                    key.position = Some([Position::Low, Position::Middle, Position::High][at]);
                }
                Lexeme::Word(word)
                    if is_name && tokens.len() == 1 && "pgdrfse".contains(word.as_str()) && text.trim().len() > 1 => {}
                Lexeme::Word(_) => taken = key.read_word(&tokens[at..], is_name, at == 0),
                Lexeme::Value(value) if at > 0 && tokens[at - 1].is_word("ch channel") && value.unit.is_none() => {
                    key.channels.push(Interval::point(value.get()));
                }
                Lexeme::Value(value) if value.unit == Some(Unit::Gigahertz) && value.digits.number.step > 0.05 => {
                    key.add_radio(&format!("{}g", value.get()));
                }
                Lexeme::Value(value) if is_name && value.unit.is_none() => {
                    let is_band = !value.digits.number.is_whole() && key.add_radio(&format!("{}g", value.get()));
                    key.words.extend((!is_band).then(|| value.get().to_string()));
                }
                _ => {}
            }
            if key.words.len() > before {
                named = Some(named.map_or(token.span.start, |named| named.start)..tokens[at + taken - 1].span.end);
            }
            at += taken;
        }
        if let Some(name) = named.and_then(|named| text.get(named)).filter(|name| name.len() <= 40) {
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
                Lexeme::Unit(Unit::Gigahertz) => joined.push_str("ghz"),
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
        let is_extreme = vocabulary::phrase(&tokens[1..])
            .is_some_and(|(cues, _)| cues.any(&[Cue::Measured, Cue::Power, Cue::Gain, Cue::Result, Cue::TuneUp]));
        let is_channel = is_name && !(is_extreme && word.ends_with("est"))
            || tokens.get(1).is_some_and(|next| next.is_word("channel ch"));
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
        let is_spelt =
            |spellings: &str| spellings.contains(spelling) && spellings.split('|').any(|known| known == spelling);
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
}
