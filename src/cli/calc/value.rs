//! Quantities as they are typed on the command line. A unit is required: guessing between mm and
//! cm, or dBm and mW, is the very slip that this program looks for.

use crate::quantity::{Comma, Frequency, Gain, Length, Number, Power, Unit};

/// A power and how far above it the maker's tolerance reaches.
#[derive(Debug, Clone, Copy)]
pub(super) struct TuneUp {
    pub(super) nominal: Power,
    pub(super) tolerance_db: f64,
}

/// The signed number at the start of `text`, and the rest.
fn number(text: &str) -> Option<(f64, &str)> {
    let text = text.trim();
    let (sign, digits) = text.strip_prefix(['-', '−']).map_or((1.0, text.trim_start_matches('+')), |rest| (-1.0, rest));
    let read = |comma| Number::parse_prefix(digits, comma);
    // `2,402` could be either.
    let (number, length) = read(Comma::Decimal).filter(|&decimal| Some(decimal) == read(Comma::Thousands))?;
    Some((sign * number.value, digits[length..].trim()))
}

/// A number and a unit, in `target`.
fn measure(text: &str, target: Unit) -> Option<(f64, Unit)> {
    let (value, rest) = number(text)?;
    let (unit, length) = Unit::parse_prefix(rest)?;
    let value = unit.convert(value, target);
    (length == rest.len() && unit.dimension() == target.dimension() && value.is_finite()).then_some((value, unit))
}

pub(super) fn frequency(text: &str) -> Result<Frequency, &'static str> {
    let mhz = measure(text, Unit::Megahertz).filter(|&(mhz, _)| mhz > 0.0);
    mhz.map(|(mhz, _)| Frequency::from_mhz(mhz)).ok_or("give a frequency with its unit, such as 2480MHz")
}

pub(super) fn distance(text: &str) -> Result<Length, &'static str> {
    let mm = measure(text, Unit::Millimetre).filter(|&(mm, _)| mm >= 0.0);
    mm.map(|(mm, _)| Length::from_mm(mm)).ok_or("give a distance with its unit, such as 5mm")
}

pub(super) fn gain(text: &str) -> Result<Gain, &'static str> {
    let dbi =
        measure(text, Unit::Dbi).filter(|&(dbi, unit)| matches!(unit, Unit::Dbi | Unit::Dbd) && dbi.abs() < 200.0);
    dbi.map(|(dbi, _)| Gain::from_dbi(dbi)).ok_or("give a gain in dBi or dBd, such as 2dBi")
}

pub(super) fn loss(text: &str) -> Result<f64, &'static str> {
    let db = measure(text, Unit::Db).filter(|&(db, unit)| unit == Unit::Db && (0.0..200.0).contains(&db));
    db.map(|(db, _)| db).ok_or("give a loss in dB, without a sign, such as 0.5dB")
}

pub(super) fn duty_cycle(text: &str) -> Result<f64, &'static str> {
    let share = measure(text, Unit::One).filter(|&(share, unit)| unit == Unit::Percent && share > 0.0 && share <= 1.0);
    share.map(|(share, _)| share).ok_or("give a percentage up to 100, such as 50%")
}

pub(super) fn power(text: &str) -> Result<TuneUp, &'static str> {
    let read = || {
        let text = text.replace("+/-", "±").replace("+-", "±");
        let (nominal, tolerance_db) = match text.split_once('±') {
            None => (measure(&text, Unit::Milliwatt)?.0, 0.0),
            Some((nominal, tolerance)) => {
                // In `4±1dBm` the unit is that of both; in `4dBm±1dB` each has its own.
                let (db, unit) = number(tolerance)?;
                let own = measure(nominal, Unit::Milliwatt).filter(|(_, own)| {
                    unit.eq_ignore_ascii_case("dB")
                        || own.is_decibel() && (unit.is_empty() || unit.eq_ignore_ascii_case("dBm"))
                });
                let shared = || measure(&format!("{nominal}{unit}"), Unit::Milliwatt).filter(|it| it.1.is_decibel());
                (own.or_else(shared)?.0, db)
            }
        };
        (nominal > 0.0 && (0.0..200.0).contains(&tolerance_db))
            .then(|| TuneUp { nominal: Power::from_mw(nominal), tolerance_db })
    };
    read().ok_or("give a power with its unit, such as 3.2mW, 5dBm or 4±1dBm")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tolerance_in_each_of_its_spellings() {
        for text in ["-4±1.5dBm", "-4+-1.5dBm", "−4 +/- 1.5 dBm", "-4dBm±1.5dB", "-4dBm±1.5", "0.398mW±1,5dB"] {
            let TuneUp { nominal, tolerance_db } = power(text).unwrap();
            assert!((nominal.dbm() + 4.0).abs() < 0.01 && tolerance_db == 1.5, "{text}");
        }
    }

    #[test]
    fn what_could_be_misread_is_refused() {
        for text in ["5", "4±1", "4±1mW", "-3mW", "5mm", "1,500mW", "5dBm x"] {
            assert!(power(text).is_err(), "{text}");
        }
        assert!(gain("2dB").is_err() && distance("20").is_err() && duty_cycle("150%").is_err());
    }
}
