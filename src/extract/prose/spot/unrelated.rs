//! Numbers of a product's description and of a lab's boilerplate that have nothing to do with exposure.

use std::f64::consts::PI;

use super::{COMPARING_WORDS, Spot};
use crate::extract::meaning::{Kind, Meaning};
use crate::extract::token::{Gap, Spread, Token};
use crate::extract::vocabulary::Cue;
use crate::quantity::{Dimension, Unit};

/// What watts are given for, other than a transmitter.
const LOADS: &str = "adapter adaptor charger charging supply battery consumption motor lamp led heater heating speaker audio laser poe standby load name";
/// What has a frequency and a gain, and sends nothing.
const RECEIVERS: &str = "gps gnss glonass receive receiving rx preamplifier";
/// What else has a frequency.
const CLOCKS: &str = "crystal oscillator clock cpu processor internal intermediate deviation rbw vbw passive";
/// What has a length.
const SIZES: &str = "cable cord thickness screen diagonal scanned";
/// How far the product works.
const RANGES: &str = "range detection transmission working";
/// The field strengths of 47 CFR 1.1310, Table 1.
const FIELD_LIMITS: [f64; 6] = [614.0, 61.4, 27.5, 1.63, 0.163, 0.073];

impl Spot<'_> {
    pub fn is_unrelated(&self, meaning: Meaning) -> bool {
        let number = self.value.digits.number;
        match meaning.kind {
            _ if meaning.unit == Unit::Percent => self.is_other_share(meaning),
            Kind::Frequency => self.is_other_frequency(meaning),
            Kind::Distance | Kind::SafeDistance => self.is_other_length(meaning),
            Kind::Gain => self.is_other_gain(meaning),
            Kind::Power => self.is_other_power(meaning),
            // Part 15 sets limits in µV/m.
            Kind::Limit => {
                meaning.unit == Unit::MicrovoltPerM
                    || self.says("example psd")
                    || self.is_load(meaning)
                    || self.defines_dbm()
                    || self.is_service_limit(meaning)
            }
            // A lab's uncertainty is no tolerance, unless it is added to the power.
            Kind::Tolerance => {
                matches!(self.value.spread, Spread::Alone { .. })
                    && (self.says("uncertainty")
                        || (number.value * 20.0 + 1e-9).fract() > 1e-6 && !self.says("tolerance tol up"))
                    && !self.says("including includes included added plus with tune")
            }
            // Other bounds of the near field, such as λ/4 and 2D²/λ.
            Kind::Wavelength | Kind::NearField => {
                self.says("about approximately 2d")
                    || self.surroundings().filter_map(Token::value).any(|divisor| divisor.get() == 4.0)
            }
            Kind::FieldStrength | Kind::Unknown => FIELD_LIMITS.contains(&number.value) && !meaning.unit.is_decibel(),
            // π, whose letter was lost.
            Kind::Density if self.value.unit.is_none() && number.places() == 2 && self.label.length > 6 => {
                number.rounds_from().contains(PI)
            }
            kind => kind > Kind::Limit && (self.is_factor() || self.is_five_per_cent(meaning)),
        }
    }

    fn says(&self, words: &str) -> bool {
        self.surroundings().any(|token| token.is_word(words))
    }

    fn is_of_transmitter(&self, meaning: Meaning) -> bool {
        meaning.cues.any(&[Cue::TuneUp, Cue::Conducted, Cue::Eirp, Cue::Erp, Cue::Measured])
            || self.says("rf tx transmit transmitter")
            || meaning.kind == Kind::Power && self.says("antenna")
    }

    fn is_other_share(&self, meaning: Meaning) -> bool {
        let is_named = |next: &Token| next.is_word("rh bandwidth obw occupied confidence") && next.gap < Gap::Wide;
        meaning.kind == Kind::Limit && self.value.get() != 100.0
            || self.is_five_per_cent(meaning)
            || self.says("uncertainty confidence")
            || self.after.first().is_some_and(is_named)
    }

    fn is_other_frequency(&self, meaning: Meaning) -> bool {
        let is_width = self.value.get() < 100.0
            && (self.says("bandwidth") || self.says("channel") && self.says("separation spacing"));
        let is_clock = self.says(CLOCKS) && !self.says("antenna");
        !self.is_of_transmitter(meaning) && (is_width || is_clock || self.says(RECEIVERS))
    }

    fn is_other_length(&self, meaning: Meaning) -> bool {
        let is_range =
            self.says("reading") || self.says(RANGES) && meaning.unit == Unit::Metre && self.value.get() >= 2.0;
        self.is_imperial_twin()
            || self.says(SIZES) && !meaning.cues.any(&[Cue::Distance, Cue::Safe])
            || is_range && self.label.length <= 4 && !self.says("separation safe")
            || self.says("between") && self.says("antennas") && !self.says("user body person persons people")
    }

    fn is_other_gain(&self, meaning: Meaning) -> bool {
        let is_former =
            self.says("corrected revised changed") && self.before.last().is_some_and(|link| link.is_word("from"));
        let is_difference = self.value.unit == Some(Unit::Db)
            && self.after.first().is_some_and(|next| next.is_word("less lower more higher below above"));
        let is_floor = is_difference || self.value.get() == 0.0 && self.says("if when");
        let is_dipole = [1.64, 2.15].contains(&self.value.get()) && self.says("half") && self.label.length > 6;
        !self.is_of_transmitter(meaning) && (self.says(RECEIVERS) || is_former || is_floor || is_dipole)
    }

    fn is_other_power(&self, meaning: Meaning) -> bool {
        let is_loudness = self.value.unit == Some(Unit::Db) && (self.value.get() > 60.0 || self.says("volume"));
        let is_setting = self.says("setting index class")
            && (self.value.unit.or(self.label.unit()).is_none() || self.says("software"));
        let is_aside = is_loudness || is_setting || self.says("example noise analyzer sound psd");
        is_aside && !self.is_of_transmitter(meaning)
            || self.is_load(meaning)
            || self.is_cap(meaning)
            || self.is_service_limit(meaning)
            || self.defines_dbm()
    }

    fn is_load(&self, meaning: Meaning) -> bool {
        let is_volts = |token: &Token| {
            token.word().and_then(|word| word.strip_suffix('v')).is_some_and(|volts| volts.parse::<f64>().is_ok())
        };
        meaning.unit == Unit::Watt
            && (self.says(LOADS) || self.surroundings().any(is_volts))
            && !self.is_of_transmitter(meaning)
    }

    /// As in `the limits are multiplied by a factor of 2.5`.
    fn is_factor(&self) -> bool {
        matches!(self.before, [.., factor, of] if factor.is_word("factor") && of.is_word("of"))
    }

    /// The share below which a source need not be counted.
    fn is_five_per_cent(&self, meaning: Meaning) -> bool {
        matches!(meaning.kind, Kind::Ratio | Kind::Sum)
            && (meaning.unit.convert(self.value.get(), Unit::Percent) - 5.0).abs() < 1e-9
            && self.value.digits.number.significant_digits() == 1
            && self.says(COMPARING_WORDS)
    }

    /// The words before it on its line, back to another radio's clause, and a remark in brackets after it.
    fn surroundings(&self) -> impl Iterator<Item = &Token> {
        let line = self.before.iter().rposition(|token| token.gap >= Gap::Line).unwrap_or(0);
        let is_supply = matches!(self.value.unit, Some(Unit::Watt | Unit::Percent))
            || matches!(self.value.spread, Spread::Alone { .. });
        let before = self.before[line..].iter().rev().take(if is_supply { 16 } else { 8 });
        let mut has_word = false;
        let before = before.take_while(move |token| {
            has_word |= token.word().is_some();
            is_supply || !(token.is_sign(";") || has_word && token.value().is_some_and(|other| other.unit.is_some()))
        });
        let is_remarked = self.after.iter().take(2).any(|token| token.is_sign("(") && token.gap < Gap::Wide);
        let remark = self
            .after
            .iter()
            .take(if is_remarked { 6 } else { 0 })
            .take_while(|token| token.value().is_none() && !token.is_sign(")"));
        before.chain(remark)
    }

    /// Whether it is a limit on radiated power of Parts 15, 22, 24 or 27, on a line that says so.
    fn is_service_limit(&self, meaning: Meaning) -> bool {
        let dbm = meaning.unit.convert(self.value.get(), Unit::Dbm);
        let is_named = self.surroundings().chain(self.after.first()).any(|token| token.is_word("eirp erp"))
            && self.before.iter().rev().take(24).any(|token| token.is_word("limit limited"))
            && !meaning.cues.any(&[Cue::TuneUp, Cue::Exclusion]);
        is_named
            && meaning.unit.dimension() == Dimension::Power
            && [33.0, 36.0, 38.45].iter().any(|limit| (limit - dbm).abs() < 0.03)
            && self.value.digits.number.significant_digits() <= if meaning.unit.is_decibel() { 4 } else { 2 }
    }

    /// Whether it is a round figure that a sentence says the radiated power stays under, in either unit.
    fn is_cap(&self, meaning: Meaning) -> bool {
        let is_capped = self.says("under below caps capped exceed");
        is_capped
            && meaning.basis().is_radiated()
            && self.value.digits.number.is_whole()
            && meaning.unit.convert(self.value.get(), Unit::Dbm) >= 30.0
            && (meaning.unit == Unit::Dbm || self.before.last().is_some_and(|open| open.is_sign("(")))
    }

    /// As in `20 cm (7.9 inches)`.
    fn is_imperial_twin(&self) -> bool {
        let is_length = |token: &Token| token.value().is_some_and(|value| value.is_of(Dimension::Length));
        matches!(self.value.unit, Some(Unit::Inch | Unit::Foot))
            && matches!(self.before, [.., metric, open] if open.is_sign("(") && is_length(metric))
    }

    /// Whether it is either side of a bare `1 mW = 0 dBm`.
    fn defines_dbm(&self) -> bool {
        let is = |token: &Token, number: f64, unit| {
            token.value().is_some_and(|value| value.get() == number && value.unit == Some(unit))
        };
        let is_identity = match (self.before, self.after) {
            (_, [equals, zero, ..]) if equals.is_sign("=") => self.value.get() == 1.0 && is(zero, 0.0, Unit::Dbm),
            ([.., one, equals], _) => equals.is_sign("=") && is(one, 1.0, Unit::Milliwatt) && self.value.get() == 0.0,
            _ => false,
        };
        is_identity && self.surroundings().all(|token| token.word().is_none_or(|word| word == "note"))
    }
}
