//! Units as reports spell them, and conversion between those of one dimension.

use super::{Gain, from_decibels, to_decibels};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Unit {
    /// A bare number.
    One,
    /// Said to be `numeric` or `linear`.
    Numeric,
    Percent,
    Db,
    Dbi,
    Dbd,
    Dbm,
    Dbw,
    Watt,
    Milliwatt,
    Microwatt,
    Nanowatt,
    Kilohertz,
    Megahertz,
    Gigahertz,
    Millimetre,
    Centimetre,
    Metre,
    Inch,
    Foot,
    MilliwattPerCm2,
    MicrowattPerCm2,
    WattPerM2,
    WattPerKg,
    DbMicrovoltPerM,
    VoltPerM,
    MillivoltPerM,
    MicrovoltPerM,
    AmperePerM,
    Second,
    Millisecond,
    Microsecond,
    /// A unit that plays no part in exposure, such as volts or Mbps.
    Foreign,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dimension {
    Ratio,
    Power,
    Frequency,
    Length,
    Density,
    Sar,
    ElectricField,
    MagneticField,
    Time,
    Foreign,
}

/// Lower case, each before any other that it starts with. Spaces around `/` are passed over, and a
/// `2` stands for any way of writing a square, or none: superscripts are often lost.
#[rustfmt::skip]
const SPELLINGS: &[(&str, Unit)] = &[
    ("mw/cm2", Unit::MilliwattPerCm2), ("mw/sq.cm", Unit::MilliwattPerCm2), ("mw/sq_cm", Unit::MilliwattPerCm2), ("mw_cm-2", Unit::MilliwattPerCm2),
    ("mw·cm-2", Unit::MilliwattPerCm2), ("mw per sq._cm", Unit::MilliwattPerCm2), ("mw per cm2", Unit::MilliwattPerCm2),
    ("milliwatts per square centimeter", Unit::MilliwattPerCm2), ("milliwatts per square centimetre", Unit::MilliwattPerCm2),
    ("u_w/cm2", Unit::MicrowattPerCm2), ("w/m2", Unit::WattPerM2), ("w/kg", Unit::WattPerKg), ("mw/g", Unit::WattPerKg),
    ("db_u_v/m", Unit::DbMicrovoltPerM), ("db_u_v", Unit::DbMicrovoltPerM), ("dbv/m", Unit::DbMicrovoltPerM), ("db_(_u_v/m_)", Unit::DbMicrovoltPerM),
    ("v/m", Unit::VoltPerM), ("mv/m", Unit::MillivoltPerM), ("u_v/m", Unit::MicrovoltPerM),
    ("a/m", Unit::AmperePerM), ("db_u_a/m", Unit::Foreign), ("db/m", Unit::Foreign), ("dbm/mhz", Unit::Foreign),
    ("dbm/3khz", Unit::Foreign), ("dbc", Unit::Foreign),
    ("db m", Unit::Dbm), ("db i", Unit::Dbi), ("dbm", Unit::Dbm), ("dbw", Unit::Dbw), ("dbic", Unit::Dbi), ("dbi", Unit::Dbi), ("dbd", Unit::Dbd), ("db", Unit::Db),
    ("mw", Unit::Milliwatt), ("milliwatts", Unit::Milliwatt), ("milliwatt", Unit::Milliwatt),
    ("μ_w", Unit::Microwatt), ("uw", Unit::Microwatt), ("microwatts", Unit::Microwatt), ("nw", Unit::Nanowatt),
    ("watts", Unit::Watt), ("watt", Unit::Watt), ("w", Unit::Watt),
    ("khz", Unit::Kilohertz), ("mhz", Unit::Megahertz), ("ghz", Unit::Gigahertz),
    ("mm", Unit::Millimetre), ("millimeters", Unit::Millimetre), ("millimetres", Unit::Millimetre),
    ("cm", Unit::Centimetre), ("centimeters", Unit::Centimetre), ("centimetres", Unit::Centimetre),
    ("meters", Unit::Metre), ("metres", Unit::Metre), ("meter", Unit::Metre), ("metre", Unit::Metre),
    ("inches", Unit::Inch), ("inch", Unit::Inch), ("feet", Unit::Foot), ("ft", Unit::Foot),
    ("%", Unit::Percent), ("percent", Unit::Percent),
    ("numerical", Unit::Numeric), ("numeric", Unit::Numeric), ("linear", Unit::Numeric), ("num", Unit::Numeric),
    ("lin", Unit::Numeric),
    ("ms", Unit::Millisecond), ("msec", Unit::Millisecond), ("μs", Unit::Microsecond),
    ("seconds", Unit::Second), ("sec", Unit::Second),
    ("ppm", Unit::Foreign), ("mbps", Unit::Foreign), ("kbps", Unit::Foreign), ("hz", Unit::Foreign), ("vdc", Unit::Foreign),
    ("vac", Unit::Foreign), ("mah", Unit::Foreign), ("°c", Unit::Foreign), ("minutes", Unit::Foreign),
    ("m", Unit::Metre),
];

impl Unit {
    /// Reads the unit that `text` starts with, and says how many bytes it took.
    pub(crate) fn parse_prefix(text: &str) -> Option<(Self, usize)> {
        let first = fold(text.chars().next()?);
        SPELLINGS.iter().filter(|(spelling, _)| spelling.chars().next().map(fold) == Some(first)).find_map(
            |&(spelling, unit)| {
                let rest = strip_spelling(text, spelling)?;
                // `5mmx√f` has a times sign and no space.
                let next = rest.strip_prefix(['x', 'X']).unwrap_or(rest);
                let ends = unit == Self::Percent || !next.starts_with(char::is_alphabetic);
                let is_area = unit.dimension() == Dimension::Length && rest.starts_with(|c: char| c.is_ascii_digit());
                (ends && !is_area).then_some((unit, text.len() - rest.len()))
            },
        )
    }

    /// Its dimension, its size in the dimension's base unit, its decibels per decade if it is
    /// logarithmic, and its symbol.
    fn definition(self) -> (Dimension, f64, Option<f64>, &'static str) {
        use Dimension::{Density, ElectricField, Frequency, Length, Power, Ratio, Time};
        match self {
            Self::One | Self::Numeric => (Ratio, 1.0, None, ""),
            Self::Percent => (Ratio, 0.01, None, "%"),
            Self::Db => (Ratio, 1.0, Some(10.0), "dB"),
            Self::Dbi => (Ratio, 1.0, Some(10.0), "dBi"),
            Self::Dbd => (Ratio, from_decibels(Gain::DIPOLE_DBI), Some(10.0), "dBd"),
            Self::Dbm => (Power, 1.0, Some(10.0), "dBm"),
            Self::Dbw => (Power, 1e3, Some(10.0), "dBW"),
            Self::Watt => (Power, 1e3, None, "W"),
            Self::Milliwatt => (Power, 1.0, None, "mW"),
            Self::Microwatt => (Power, 1e-3, None, "µW"),
            Self::Nanowatt => (Power, 1e-6, None, "nW"),
            Self::Kilohertz => (Frequency, 1e-3, None, "kHz"),
            Self::Megahertz => (Frequency, 1.0, None, "MHz"),
            Self::Gigahertz => (Frequency, 1e3, None, "GHz"),
            Self::Millimetre => (Length, 1.0, None, "mm"),
            Self::Centimetre => (Length, 10.0, None, "cm"),
            Self::Metre => (Length, 1e3, None, "m"),
            Self::Inch => (Length, 25.4, None, "in"),
            Self::Foot => (Length, 304.8, None, "ft"),
            Self::MilliwattPerCm2 => (Density, 1.0, None, "mW/cm²"),
            Self::MicrowattPerCm2 => (Density, 1e-3, None, "µW/cm²"),
            Self::WattPerM2 => (Density, 0.1, None, "W/m²"),
            Self::WattPerKg => (Dimension::Sar, 1.0, None, "W/kg"),
            Self::DbMicrovoltPerM => (ElectricField, 1e-6, Some(20.0), "dBµV/m"),
            Self::VoltPerM => (ElectricField, 1.0, None, "V/m"),
            Self::MillivoltPerM => (ElectricField, 1e-3, None, "mV/m"),
            Self::MicrovoltPerM => (ElectricField, 1e-6, None, "µV/m"),
            Self::AmperePerM => (Dimension::MagneticField, 1.0, None, "A/m"),
            Self::Second => (Time, 1.0, None, "s"),
            Self::Millisecond => (Time, 1e-3, None, "ms"),
            Self::Microsecond => (Time, 1e-6, None, "µs"),
            Self::Foreign => (Dimension::Foreign, 1.0, None, ""),
        }
    }

    pub(crate) fn dimension(self) -> Dimension {
        self.definition().0
    }

    pub(crate) fn is_decibel(self) -> bool {
        self.definition().2.is_some()
    }

    pub(crate) fn symbol(self) -> &'static str {
        self.definition().3
    }

    /// `number` followed by the symbol, if there is one.
    pub(crate) fn after(self, number: &str) -> String {
        format!("{number} {}", self.symbol()).trim_end().to_owned()
    }

    /// `value` of this unit in `target`, which has the same dimension.
    pub(crate) fn convert(self, value: f64, target: Self) -> f64 {
        let ((_, size, decade, _), (_, target_size, target_decade, _)) = (self.definition(), target.definition());
        match (decade, target_decade) {
            (None, None) => value * size / target_size,
            (Some(decade), None) => 10f64.powf(value / decade) * size / target_size,
            (None, Some(decade)) => decade * (value * size / target_size).log10(),
            (Some(_), Some(_)) => value + to_decibels(size / target_size),
        }
    }
}

fn fold(character: char) -> char {
    if matches!(character, 'µ' | 'μ') { 'u' } else { character.to_ascii_lowercase() }
}

/// What follows `spelling` at the start of `text`.
fn strip_spelling<'a>(mut text: &'a str, spelling: &str) -> Option<&'a str> {
    const BLANKS: [char; 2] = [' ', '\n'];
    for wanted in spelling.chars() {
        text = match wanted {
            '/' => text.trim_start_matches(BLANKS).strip_prefix('/')?.trim_start_matches(BLANKS),
            '2' => {
                let squared =
                    ["^2", "^(2)", " ^2", "2", " 2", "\n2", " sq"].iter().find_map(|form| text.strip_prefix(form));
                let goes_on =
                    |rest: &&str| rest.trim_start_matches(['.', ',']).starts_with(|c: char| c.is_ascii_digit());
                squared.filter(|rest| !goes_on(rest)).unwrap_or(text)
            }
            // Blanks may stand here, as LaTeX leaves them around a `µ`.
            '_' => text.trim_start_matches(' '),
            // `us` is a word; only `µs` is a unit.
            'μ' => text.strip_prefix(['µ', 'μ'])?,
            _ => text.strip_prefix(|found| fold(found) == wanted)?,
        };
    }
    Some(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings() {
        for text in ["mW/cm^2)", "mw / cm 2)", "mW/cm)", "mW\n/\ncm2)"] {
            assert_eq!(Unit::parse_prefix(text), Some((Unit::MilliwattPerCm2, text.len() - 1)), "{text}");
        }
        assert_eq!(Unit::parse_prefix("dBμV/m"), Some((Unit::DbMicrovoltPerM, 7)));
        assert_eq!(Unit::parse_prefix("dB μ V/m"), Some((Unit::DbMicrovoltPerM, 9)));
        assert_eq!(Unit::parse_prefix("mW/5mm"), Some((Unit::Milliwatt, 2)));
        assert_eq!(Unit::parse_prefix("mode"), None);
        assert_eq!(Unit::parse_prefix("max"), None);
    }

    #[test]
    fn conversions() {
        let near = |got: f64, want: f64| assert!((got - want).abs() < 5e-4, "{got}");
        near(Unit::Dbm.convert(9.0, Unit::Milliwatt), 7.943);
        near(Unit::Watt.convert(0.5, Unit::Dbm), 26.990);
        near(Unit::Dbm.convert(31.0, Unit::Dbw), 1.0);
        near(Unit::Dbi.convert(3.0, Unit::Dbd), 0.85);
        near(Unit::DbMicrovoltPerM.convert(100.0, Unit::VoltPerM), 0.1);
        near(Unit::MilliwattPerCm2.convert(1.0, Unit::WattPerM2), 10.0);
        near(Unit::Percent.convert(50.0, Unit::Db), -3.010);
        near(Unit::One.convert(0.125, Unit::Db), -9.031);
    }
}
