//! Published and hand-worked values for every rule.

use super::*;
use crate::quantity::{Frequency, Gain, Length, Power};

const BODY: Tissue = Tissue::Body;

fn mhz(value: f64) -> Frequency {
    Frequency::from_mhz(value)
}
fn mm(value: f64) -> Length {
    Length::from_mm(value)
}
fn mw(value: f64) -> Power {
    Power::from_mw(value)
}

/// Compares at the precision to which `want` is written.
#[track_caller]
fn rounds_to(got: f64, want: &str) {
    let places = want.split_once('.').map_or(0, |(_, decimals)| decimals.len());
    assert_eq!(format!("{got:.places$}"), want);
}

#[track_caller]
fn every_cell(frequencies: &[f64], table: &[[u32; 10]], formula: impl Fn(Frequency, Length) -> Option<Power>) {
    assert_eq!(frequencies.len(), table.len());
    for (&frequency, row) in frequencies.iter().zip(table) {
        let got: Vec<u32> = (1..=10)
            .map(|step| formula(mhz(frequency), mm(5.0 * f64::from(step))).unwrap().mw().round() as u32)
            .collect();
        assert_eq!(got, row, "{frequency} MHz");
    }
}

#[test]
fn exclusion_values() {
    for (power, distance, frequency, plain, rounded) in [
        (3.162, 0.0, 2480.0, "0.996", 0.9),
        (7.94, 5.0, 2412.0, "2.466", 2.5),
        (14.13, 0.0, 914.9, "2.703", 2.7),
        (9.55, 5.0, 2402.0, "2.960", 3.1),
        (10.0, 5.0, 2300.0, "3.033", 3.0),
        (0.4, 5.0, 2402.0, "0.124", 0.0),
    ] {
        rounds_to(exclusion::value(mw(power), exclusion::floored(mm(distance)), mhz(frequency)), plain);
        assert_eq!(exclusion::rounded_value(mw(power), mm(distance), mhz(frequency)), rounded);
    }
}

#[test]
fn exclusion_thresholds() {
    for (frequency, distance, tissue, want) in [
        (2405.0, 50.0, BODY, "96.72"),
        (2450.0, 100.0, BODY, "595.8"),
        (2450.0, 100.0, Tissue::Extremity, "739.6"),
        (835.0, 100.0, BODY, "442.5"),
        (13.56, 5.0, BODY, "442.97"),
        (10.0, 60.0, BODY, "962"),
    ] {
        rounds_to(exclusion::threshold(mhz(frequency), mm(distance), tissue).unwrap().mw(), want);
    }
    assert_eq!(exclusion::threshold(mhz(6500.0), mm(5.0), BODY), None);
    assert_eq!(exclusion::threshold(mhz(27.0), mm(200.0), BODY), None);
    rounds_to(exclusion::legacy_threshold(mhz(2480.0)).mw(), "24.19");
}

#[test]
fn appendix_a() {
    let table = [
        [39, 77, 116, 155, 194, 232, 271, 310, 349, 387],
        [27, 55, 82, 110, 137, 164, 192, 219, 246, 274],
        [22, 45, 67, 89, 112, 134, 157, 179, 201, 224],
        [16, 33, 49, 66, 82, 98, 115, 131, 148, 164],
        [16, 32, 47, 63, 79, 95, 111, 126, 142, 158],
        [12, 24, 37, 49, 61, 73, 86, 98, 110, 122],
        [11, 22, 33, 44, 54, 65, 76, 87, 98, 109],
        [10, 19, 29, 38, 48, 57, 67, 77, 86, 96],
        [8, 16, 24, 32, 40, 47, 55, 63, 71, 79],
        [7, 13, 20, 26, 33, 39, 46, 53, 59, 66],
        [6, 13, 19, 26, 32, 39, 45, 52, 58, 65],
        [6, 12, 19, 25, 31, 37, 44, 50, 56, 62],
    ];
    every_cell(&exclusion::APPENDIX_A_MHZ, &table, |frequency, distance| {
        exclusion::threshold(frequency, distance, BODY)
    });
}

#[test]
fn simultaneous_sar() {
    rounds_to(exclusion::estimated_sar(mw(3.98), mm(0.0), mhz(2480.0), BODY), "0.167");
    rounds_to(exclusion::estimated_sar(mw(14.13), mm(0.0), mhz(914.9), BODY), "0.360");
    rounds_to(exclusion::estimated_sar(mw(3.98), mm(5.0), mhz(2480.0), Tissue::Extremity), "0.0669");
    rounds_to(exclusion::estimated_sar(mw(99.0), mm(60.0), mhz(2480.0), Tissue::Extremity), "1.0");
    rounds_to(exclusion::reported_sar(1.0, Power::from_dbm(17.05), Power::from_dbm(17.5)), "1.109");
    rounds_to(exclusion::splsr(4.0, mm(200.0)), "0.040");
}

#[test]
fn table_b2() {
    let table = [
        [39, 65, 88, 110, 129, 148, 166, 184, 201, 217],
        [22, 44, 67, 89, 112, 135, 158, 180, 203, 226],
        [9, 25, 44, 66, 90, 116, 145, 175, 207, 240],
        [3, 12, 26, 44, 66, 92, 122, 157, 195, 236],
        [3, 10, 22, 38, 59, 83, 111, 143, 179, 219],
        [2, 8, 18, 32, 49, 71, 96, 125, 158, 195],
        [1, 6, 14, 25, 40, 58, 80, 106, 136, 169],
    ];
    every_cell(&exemption::TABLE_B2_MHZ, &table, exemption::pth);
}

#[test]
fn pth() {
    for (frequency, distance, want) in [
        (2480.0, 5.0, "2.7172"),
        (2402.0, 5.0, "2.7877"),
        (2450.0, 5.0, "2.7438"),
        (915.0, 5.0, "8.1328"),
        (450.0, 10.0, "44.3725"),
        (2450.0, 100.0, "818.68"),
        (2450.0, 300.0, "3060"),
        (2480.0, 2.0, "2.7172"),
    ] {
        rounds_to(exemption::pth(mhz(frequency), mm(distance)).unwrap().mw(), want);
    }
    rounds_to(exemption::exponent(mhz(915.0)), "1.4736");
    rounds_to(exemption::pth(mhz(2480.0), mm(5.0)).unwrap().mw() * Tissue::Extremity.factor(), "6.79");
    assert_eq!(exemption::pth(mhz(299.0), mm(5.0)), None);
    assert_eq!(exemption::pth(mhz(2450.0), mm(401.0)), None);
}

#[test]
fn erp_thresholds() {
    for (frequency, metres, watts) in [
        (13.56, 4.0, "300.2"),
        (146.0, 1.0, "3.83"),
        (444.0, 1.0, "5.6832"),
        (915.0, 0.2, "0.4685"),
        (2450.0, 0.2, "0.768"),
    ] {
        rounds_to(exemption::erp_threshold(mhz(frequency), Length::from_metres(metres)).unwrap().mw() / 1000.0, watts);
    }
    rounds_to(exemption::near_field(mhz(13.56)).metres(), "3.52");
    assert_eq!(exemption::erp_threshold(mhz(238.0), mm(200.0)), None);
}

#[test]
fn mpe_limits() {
    for (frequency, general, occupational) in [
        (1.0, "100", "100"),
        (2.0, "45", "100"),
        (10.0, "1.8", "9.0"),
        (146.0, "0.2", "1.0"),
        (433.92, "0.2893", "1.4464"),
        (915.0, "0.61", "3.05"),
        (2450.0, "1.0", "5.0"),
    ] {
        rounds_to(mpe::limit(mhz(frequency), Tier::General).unwrap(), general);
        rounds_to(mpe::limit(mhz(frequency), Tier::Occupational).unwrap(), occupational);
    }
    rounds_to(mpe::field_limits(mhz(13.56), Tier::General).unwrap().0, "60.77");
    assert_eq!(mpe::limit(mhz(0.125), Tier::General), None);
}

#[test]
fn far_field() {
    let eirp = |dbm, dbi| conversion::eirp(Power::from_dbm(dbm), Gain::from_dbi(dbi));
    rounds_to(mpe::density(eirp(20.37, 2.0), mpe::MOBILE), "0.034334");
    rounds_to(mpe::density(eirp(7.74, 3.63), mpe::MOBILE), "0.002727");
    rounds_to(mpe::safe_distance(eirp(7.74, 3.63), 1.0).cm(), "1.044");
    rounds_to(mpe::safe_distance(eirp(29.88, 16.0), 1.0).cm(), "55.51");
    rounds_to(mpe::largest_gain(Power::from_dbm(20.37), mpe::MOBILE, 1.0).dbi(), "16.64");
    let reflected =
        mpe::density(Power::from_watts(44.25 * 1.64), Length::from_metres(19.6)) * mpe::REFLECTION_FACTORS[0];
    rounds_to(reflected * 1000.0, "3.85");
}

#[test]
fn field_strength() {
    let at_3m = |field, constant| conversion::eirp_from_field(field, mm(3000.0), constant);
    for (constant, want) in conversion::FIELD_CONSTANTS_DB.into_iter().zip(["1.4097", "1.4191", "1.4004", "1.4330"]) {
        rounds_to(at_3m(96.72, constant).mw(), want);
    }
    rounds_to(at_3m(86.93, conversion::FIELD_CONSTANTS_DB[1]).dbm(), "-8.27");
    rounds_to(conversion::field_from_eirp(mw(300.0), mm(3000.0)), "1.000");
    rounds_to(conversion::erp(Power::from_dbm(0.0)).dbm(), "-2.15");
}

#[test]
fn directional_gain() {
    rounds_to(mimo::correlated(&[1.41, 1.41, 1.41, 0.86].map(Gain::from_dbi)).dbi(), "7.296");
    rounds_to(mimo::correlated(&[2.66, 2.76].map(Gain::from_dbi)).dbi(), "5.720");
    rounds_to(mimo::uncorrelated(&[2.66, 2.76].map(Gain::from_dbi)).dbi(), "2.710");
    rounds_to(mimo::array(Gain::from_dbi(3.0), 4.0, 2.0).dbi(), "6.01");
}

#[test]
fn rss_102() {
    use ised::Issue::{Five, Six};
    for (issue, frequency, want) in [
        (Five, 433.92, "54.04"),
        (Five, 915.0, "16.25"),
        (Five, 2402.0, "4.26"),
        (Five, 2480.0, "3.94"),
        (Five, 13.56, "71"),
        (Six, 2402.0, "3.26"),
        (Six, 2480.0, "2.97"),
    ] {
        rounds_to(ised::sar_limit(issue, mhz(frequency), mm(5.0)).unwrap().mw(), want);
    }
    rounds_to(ised::interpolated_sar_limit(Six, mhz(2450.0), mm(7.5)).unwrap().mw(), "5.0");
    for (frequency, watts) in [(27.0, "0.864"), (915.0, "1.384"), (2402.0, "2.676"), (2480.0, "2.7355")] {
        rounds_to(ised::eirp_limit(mhz(frequency)).mw() / 1000.0, watts);
    }
    for (frequency, want) in [(915.0, "2.767"), (2402.0, "5.351"), (5800.0, "9.774")] {
        rounds_to(ised::density_limit(mhz(frequency), Tier::General).unwrap() * 10.0, want);
    }
}

#[test]
fn fcc_ids() {
    for id in ["2AZQX-T40", "QZXT40"] {
        assert_eq!(fcc_id::fault(id), None, "{id}");
    }
    for id in ["2A0QX-T40", "1ABCD-X", "QZX", "QZXT_40", "QZX-ABCDEFGHIJKLMN"] {
        assert!(fcc_id::fault(id).is_some(), "{id}");
    }
}
