//! Numbers of a product's description and of a lab's boilerplate that have nothing to do with exposure.

use super::{COMPARING_WORDS, Spot};
use crate::extract::meaning::{Kind, Meaning};
use crate::extract::token::{Gap, Spread, Token};
use crate::extract::vocabulary::Cue;
use crate::quantity::{Dimension, Unit};

/// What watts are given for, other than a transmitter.
const LOADS: &str = "adapter adaptor charger charging supply battery consumption motor lamp led heater heating speaker audio laser ac poe standby load name";
/// What has a frequency or a gain, and sends nothing.
const RECEIVERS: &str = "crystal oscillator clock gps gnss glonass receive receiving rx passive cpu processor internal intermediate deviation rbw vbw preamplifier";
/// What has a length.
const SIZES: &str = "cable cord thickness screen diagonal scanned";
/// How far the product works.
const RANGES: &str = "range reading detection transmission working";

impl Spot<'_> {
    pub fn is_unrelated(&self, meaning: Meaning) -> bool {
        let says = |words: &str| self.surroundings().any(|token| token.is_word(words));
        let is_radio = meaning.cues.any(&[Cue::TuneUp, Cue::Conducted, Cue::Eirp, Cue::Erp, Cue::Measured])
            || says("rf tx transmit transmitter")
            || meaning.kind == Kind::Power && says("antenna");
        match meaning.kind {
            // Loudness, and the field strengths that Part 15 allows.
            Kind::Power
                if self.value.unit == Some(Unit::Db)
                    && !is_radio
                    && (self.value.get() > 60.0 || says("volume noise sound")) =>
            {
                true
            }
            Kind::Limit
                if meaning.unit == Unit::MicrovoltPerM
                    || meaning.unit == Unit::Percent && self.value.get() != 100.0 =>
            {
                true
            }
            Kind::Wavelength | Kind::NearField
                if says("about approximately 2d")
                    || self.surroundings().any(|token| token.value().is_some_and(|divisor| divisor.get() == 4.0)) =>
            {
                true
            }
            Kind::Power | Kind::Limit
                if meaning.unit == Unit::Watt && (says(LOADS) || self.surroundings().any(is_volts)) =>
            {
                !is_radio
            }
            Kind::Limit => self.defines_dbm() || says("example psd") || self.is_service_limit(meaning),
            Kind::Power => {
                self.is_cap(meaning)
                    || self.defines_dbm()
                    || self.is_service_limit(meaning)
                    || !is_radio
                        && (says("example noise analyzer sound psd")
                            || says("setting index class")
                                && (self.value.unit.or(self.label.unit()).is_none() || says("software")))
            }
            // π, whose letter was lost.
            Kind::Density
                if self.value.unit.is_none()
                    && self.value.digits.number.places() == 2
                    && self.value.digits.number.rounds_from().contains(std::f64::consts::PI)
                    && self.label.length > 6 =>
            {
                true
            }
            // The regulation's own factors, its 5 % rule and its field strengths.
            kind if kind > Kind::Limit
                && matches!(self.before, [.., factor, of] if factor.is_word("factor") && of.is_word("of")) =>
            {
                true
            }
            Kind::Ratio | Kind::Sum
                if (meaning.unit.convert(self.value.get(), Unit::Percent) - 5.0).abs() < 1e-9
                    && self.value.digits.number.significant_digits() == 1
                    && says(COMPARING_WORDS) =>
            {
                true
            }
            Kind::FieldStrength | Kind::Unknown
                if [614.0, 61.4, 27.5, 1.63, 0.163, 0.073].contains(&self.value.get())
                    && !meaning.unit.is_decibel() =>
            {
                true
            }
            _ if meaning.unit == Unit::Percent => {
                says("uncertainty confidence")
                    || self.after.first().is_some_and(|next| next.is_word("rh r"))
                    || self
                        .after
                        .first()
                        .is_some_and(|next| next.is_word("bandwidth obw occupied confidence") && next.gap < Gap::Wide)
            }
            Kind::Frequency => {
                !is_radio
                    && (says(RECEIVERS)
                        || self.value.get() < 100.0
                            && says("separation spacing bandwidth")
                            && says("channel bandwidth"))
            }
            Kind::Gain => {
                !is_radio
                    && (says(RECEIVERS)
                        || says("corrected revised changed")
                            && self.before.last().is_some_and(|link| link.is_word("from"))
                        || self.value.get() == 0.0 && says("if when")
                        || [1.64, 2.15].contains(&self.value.get())
                            && says("half")
                            && says("dipole")
                            && self.label.length > 6)
            }
            Kind::Distance | Kind::SafeDistance => {
                self.is_imperial_twin()
                    || says(SIZES) && !meaning.cues.any(&[Cue::Distance, Cue::Safe])
                    || says(RANGES) && self.label.length <= 4 && !says("separation safe")
                    || says("between") && says("antennas") && !says("user body person persons people")
            }
            // A lab's uncertainty is no tolerance, unless it is added to the power.
            Kind::Tolerance => {
                matches!(self.value.spread, Spread::Alone { .. })
                    && says("uncertainty")
                    && !says("including includes included added plus with tune")
            }
            _ => false,
        }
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
        let is_capped = self.surroundings().any(|token| token.is_word("under below caps capped exceed"));
        is_capped
            && meaning.basis().is_radiated()
            && self.value.digits.number.is_whole()
            && meaning.unit.convert(self.value.get(), Unit::Dbm) >= 30.0
            && (meaning.unit == Unit::Dbm || self.before.last().is_some_and(|open| open.is_sign("(")))
    }

    /// As in `20 cm (7.9 inches)`.
    fn is_imperial_twin(&self) -> bool {
        matches!(self.value.unit, Some(Unit::Inch | Unit::Foot))
            && matches!(self.before, [.., metric, open] if open.is_sign("(") && metric.value().is_some_and(|metric| metric.is_of(Dimension::Length)))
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

/// Whether it is a voltage or a current, as in `5.0V` or `2A`.
fn is_volts(token: &Token) -> bool {
    let number = token.word().and_then(|word| word.strip_suffix(['v', 'a']));
    number.is_some_and(|number| number.parse::<f64>().is_ok() && number != "802.11")
}
