//! From conducted power or field strength to radiated power.

use crate::quantity::{Gain, Length, Power};

/// What labs take for the 104.77 dB between dBµV/m at 1 m and dBm; 104.742 is 95.2 at 3 m.
pub(crate) const FIELD_CONSTANTS_DB: [f64; 4] = [104.771_213, 104.742_425, 104.8, 104.7];

pub(crate) fn eirp(conducted: Power, gain: Gain) -> Power {
    Power::from_mw(conducted.mw() * gain.numeric())
}

pub(crate) fn erp(eirp: Power) -> Power {
    Power::from_dbm(eirp.dbm() - Gain::DIPOLE_DBI)
}

/// EIRP from a far-field measurement. With the first of [`FIELD_CONSTANTS_DB`] it is (E·d)²/30.
pub(crate) fn eirp_from_field(dbuv_per_m: f64, distance: Length, constant_db: f64) -> Power {
    Power::from_dbm(dbuv_per_m + 20.0 * distance.metres().log10() - constant_db)
}

/// The far field in V/m.
pub(crate) fn field_from_eirp(eirp: Power, distance: Length) -> f64 {
    (30.0 * eirp.mw() / 1000.0).sqrt() / distance.metres()
}
