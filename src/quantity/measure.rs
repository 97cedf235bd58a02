//! Typed quantities. The regulation switches between mm, cm and m and between MHz and GHz from one
//! formula to the next, so its functions take these and never a bare number.

pub(crate) fn from_decibels(decibels: f64) -> f64 {
    10f64.powf(decibels / 10.0)
}

pub(crate) fn to_decibels(ratio: f64) -> f64 {
    10.0 * ratio.log10()
}

#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub(crate) struct Power(f64);

impl Power {
    pub(crate) fn from_mw(mw: f64) -> Self {
        Self(mw)
    }

    pub(crate) fn from_watts(watts: f64) -> Self {
        Self(watts * 1000.0)
    }

    pub(crate) fn from_dbm(dbm: f64) -> Self {
        Self(from_decibels(dbm))
    }

    pub(crate) fn mw(self) -> f64 {
        self.0
    }

    pub(crate) fn dbm(self) -> f64 {
        to_decibels(self.0)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub(crate) struct Frequency(f64);

impl Frequency {
    pub(crate) fn from_mhz(mhz: f64) -> Self {
        Self(mhz)
    }

    pub(crate) fn from_ghz(ghz: f64) -> Self {
        Self(ghz * 1000.0)
    }

    pub(crate) fn mhz(self) -> f64 {
        self.0
    }

    pub(crate) fn ghz(self) -> f64 {
        self.0 / 1000.0
    }
}

#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub(crate) struct Length(f64);

impl Length {
    pub(crate) const fn from_mm(mm: f64) -> Self {
        Self(mm)
    }

    pub(crate) const fn from_cm(cm: f64) -> Self {
        Self(cm * 10.0)
    }

    pub(crate) fn from_metres(metres: f64) -> Self {
        Self(metres * 1000.0)
    }

    pub(crate) fn mm(self) -> f64 {
        self.0
    }

    pub(crate) fn cm(self) -> f64 {
        self.0 / 10.0
    }

    pub(crate) fn metres(self) -> f64 {
        self.0 / 1000.0
    }
}

/// Antenna gain over an isotropic radiator.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub(crate) struct Gain(f64);

impl Gain {
    /// The gain of a half-wave dipole, which separates dBi from dBd and EIRP from ERP.
    pub(crate) const DIPOLE_DBI: f64 = 2.15;

    pub(crate) fn from_dbi(dbi: f64) -> Self {
        Self(dbi)
    }

    pub(crate) fn dbi(self) -> f64 {
        self.0
    }

    pub(crate) fn numeric(self) -> f64 {
        from_decibels(self.0)
    }
}
