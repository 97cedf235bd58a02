//! Canada's RSS-102, Issues 5 and 6.

use super::Tier;
use crate::quantity::{Frequency, Length, Power};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Issue {
    Five,
    Six,
}

/// The frequencies of the rows of both tables. Their columns run from 5 to 50 mm in steps of 5.
pub(crate) const ROWS_MHZ: [f64; 7] = [300.0, 450.0, 835.0, 1900.0, 2450.0, 3500.0, 5800.0];

/// Issue 5, Table 1, in mW.
const TABLE_1: [[u16; 10]; 7] = [
    [71, 101, 132, 162, 193, 223, 254, 284, 315, 345],
    [52, 70, 88, 106, 123, 141, 159, 177, 195, 213],
    [17, 30, 42, 55, 67, 80, 92, 105, 117, 130],
    [7, 10, 18, 34, 60, 99, 153, 225, 316, 431],
    [4, 7, 15, 30, 52, 83, 123, 173, 235, 309],
    [2, 6, 16, 32, 55, 86, 124, 170, 225, 290],
    [1, 6, 15, 27, 41, 56, 71, 85, 97, 106],
];

/// Issue 6, Table 11, in mW.
const TABLE_11: [[u16; 10]; 7] = [
    [45, 116, 139, 163, 189, 216, 246, 280, 319, 362],
    [32, 71, 87, 104, 124, 147, 175, 208, 248, 296],
    [21, 32, 41, 54, 72, 96, 129, 172, 228, 298],
    [6, 10, 18, 33, 57, 92, 138, 194, 257, 323],
    [3, 7, 16, 32, 56, 89, 128, 170, 209, 245],
    [2, 6, 15, 29, 50, 72, 94, 114, 134, 158],
    [1, 5, 13, 23, 32, 41, 54, 74, 102, 128],
];

/// The SAR exemption limit for the greater of conducted power and EIRP: interpolated between rows,
/// in the column of the next smaller distance.
pub(crate) fn sar_limit(issue: Issue, frequency: Frequency, distance: Length) -> Option<Power> {
    let table = if issue == Issue::Five { &TABLE_1 } else { &TABLE_11 };
    let column = ((distance.mm() / 5.0 + 1e-9) as usize).clamp(1, 10) - 1;
    let mhz = frequency.mhz().clamp(ROWS_MHZ[0], ROWS_MHZ[6]);
    let row = ROWS_MHZ.iter().position(|&edge| edge >= mhz)?.max(1);
    let (below, above) = (f64::from(table[row - 1][column]), f64::from(table[row][column]));
    let share = (mhz - ROWS_MHZ[row - 1]) / (ROWS_MHZ[row] - ROWS_MHZ[row - 1]);
    (frequency.mhz() <= 6000.0 && distance.cm() <= 20.0).then(|| Power::from_mw(below + share * (above - below)))
}

/// The same, interpolated between columns too, as Issue 6 allows.
pub(crate) fn interpolated_sar_limit(issue: Issue, frequency: Frequency, distance: Length) -> Option<Power> {
    let near = sar_limit(issue, frequency, distance)?.mw();
    let far = sar_limit(issue, frequency, Length::from_mm(distance.mm().max(5.0) + 5.0))?.mw();
    Some(Power::from_mw(near + (distance.mm().max(5.0) / 5.0).fract() * (far - near)))
}

/// Whether the cells behind [`sar_limit`] were compared with a published copy. Most of Issue 6's
/// were not, so a figure that departs from them cannot be called wrong.
pub(crate) fn is_confirmed(issue: Issue, frequency: Frequency, distance: Length) -> bool {
    issue == Issue::Five || distance.mm() < 30.0 && matches!(frequency.mhz(), 2400.0..=2500.0 | 5700.0..)
}

/// The EIRP exemption limit beyond 20 cm (Issue 5, 2.5.2; the field reference level of Issue 6).
pub(crate) fn eirp_limit(frequency: Frequency) -> Power {
    Power::from_watts(match frequency.mhz() {
        ..20.0 => 1.0,
        mhz @ ..48.0 => 4.49 / mhz.sqrt(),
        ..300.0 => 0.6,
        mhz @ ..6000.0 => 0.0131 * mhz.powf(0.6834),
        _ => 5.0,
    })
}

/// The power density limit in mW/cm². The standard prints W/m², ten times the number.
pub(crate) fn density_limit(frequency: Frequency, tier: Tier) -> Option<f64> {
    let mhz = frequency.mhz();
    let (general, controlled) = match mhz {
        ..20.0 => (2.0, 10.0),
        ..48.0 => (8.944 / mhz.sqrt(), 44.72 / mhz.sqrt()),
        ..100.0 => (1.291, 6.455),
        ..300.0 => (1.291, 0.6455 * mhz.sqrt()),
        ..6000.0 => (0.02619 * mhz.powf(0.6834), 0.6455 * mhz.sqrt()),
        ..150_000.0 => (10.0, 50.0),
        _ => (6.67e-5 * mhz, 3.33e-4 * mhz),
    };
    (10.0..=300_000.0).contains(&mhz).then_some(if tier == Tier::General { general } else { controlled } / 10.0)
}
