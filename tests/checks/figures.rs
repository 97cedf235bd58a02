use rfaudit::{Rule, Status};

use crate::{EXCLUSION, MPE, PTH, assert_confirms, audit, errors, finding};

#[test]
fn thresholds_beyond_50_mm_and_under_100_mhz() {
    let body =
        |mhz, mm, mw| format!("Frequency (MHz)|Tune-up power (mW)|Distance (mm)|Threshold (mW)\n{mhz}|100|{mm}|{mw}");
    assert_confirms(&audit(EXCLUSION, &body("2450", 100, "595.8")), "595.8", 595.8);
    assert_confirms(&audit(EXCLUSION, &body("13.56", 5, "443")), "443", 442.97);
}

#[test]
fn field_strength_tolerance_and_duty_cycle_lead_to_the_power() {
    // 95.2 dBµV/m at 3 m is 0 dBm; 2 dB more at half duty is 0.79 mW.
    let table = "Frequency (MHz)|Field strength (dBuV/m)|EIRP (dBm)|Tolerance (dB)|Duty cycle (%)|Time-averaged power (mW)|Distance (mm)|Result\n2402|95.2|0.00|±2|50|0.792|5|0.246";
    assert_confirms(&audit(EXCLUSION, table), "0.792", 0.7924);
}

#[test]
fn safe_distance_and_largest_gain() {
    let table = "Frequency (MHz)|Tune-up power (dBm)|Cable loss (dB)|Gain (dBd)|Limit (mW/cm2)|Safe distance (cm)\n450|40|1.15|4|0.3|91.6";
    assert_confirms(&audit(MPE, table), "91.6", 91.59);
    let table = "Frequency (MHz)|Tune-up power (mW)|Distance (cm)|Limit (mW/cm2)|Max. gain by MPE (dBi)\n1850|251.2|20|1.0|13.01";
    assert_confirms(&audit(MPE, table), "13.01", 13.01);
}

#[test]
fn the_erp_threshold_and_canadas_limits() {
    let table =
        "Frequency (MHz)|Tune-up power (dBm)|Gain (dBi)|ERP (W)|R (m)|Threshold ERP (W)\n915|20|2.15|0.100|0.2|0.468";
    assert_confirms(&audit("RF exposure, 47 CFR 1.1307(b)(3)(i)(C)\n", table), "0.468", 0.4685);
    let table = "Frequency (MHz)|Tune-up power (mW)|Gain (dBi)|Distance (mm)|Limit (mW)\n2480|2.0|0|5|3.94";
    assert_confirms(&audit("RF exposure, RSS-102 Issue 5\n", table), "3.94", 3.943);
}

#[test]
fn likely_slips_are_named() {
    // 20 dBm and 6 dBi at 20 cm give 0.0792 mW/cm².
    let slips = [
        ("0.1194", "numeric gain"),
        ("0.0397", "10^(x/20)"),
        ("0.0080", ""),
        ("0.7920", "decimal point"),
        ("0.0729", "transposed"),
        ("1.5840", "not squared"),
    ];
    for (stated, slip) in slips {
        let report = audit(
            MPE,
            &format!("Frequency (MHz)|Tune-up power (dBm)|Gain (dBi)|R (cm)|S (mW/cm2)\n2412|20|6|20|{stated}"),
        );
        assert_eq!(errors(&report), [(Rule::WrongFigure, stated)]);
        assert!(finding(&report, Rule::WrongFigure).notes[0].contains(slip), "{stated}: {:?}", report.findings);
    }
}

#[test]
fn only_the_first_wrong_step_is_blamed() {
    // 7 dBm is 5.01 mW; 7.00 / 5 × √2.48 is indeed 2.20.
    let report =
        audit(EXCLUSION, "Frequency (MHz)|Tune-up (dBm)|Tune-up (mW)|Distance (mm)|Result\n2480|7|7.00|5|2.20");
    assert_eq!(errors(&report), [(Rule::WrongFigure, "7.00")]);
    assert!((report.channels[0].value - 1.579).abs() < 0.002);
}

#[test]
fn a_limit_of_one_is_no_rounding_of_six_tenths() {
    let report = audit(MPE, "Frequency (MHz)|Tune-up EIRP (mW)|R (cm)|S (mW/cm2)|Limit (mW/cm2)\n915|100|20|0.0199|1");
    assert_eq!(errors(&report), [(Rule::WrongFigure, "1")]);
}

#[test]
fn an_assumed_input_confirms_but_accuses_only_beyond_the_plausible() {
    let status =
        |result| audit(EXCLUSION, &format!("Frequency (MHz)|Tune-up power (mW)|Result\n2480|3.16|{result}")).status;
    // 5 mm gives 0.995, and 10 mm would give 0.498; no distance gives 1.5.
    assert_eq!(["0.995", "0.498", "1.500"].map(status), [Status::Pass, Status::Unverified, Status::Fail]);
}

#[test]
fn a_column_in_which_no_row_fits_was_misread() {
    let rows = "2402|3.16|5|0.36\n2440|2.51|5|0.29\n2480|2.00|5|0.23";
    assert_eq!(
        audit(EXCLUSION, &format!("Frequency (MHz)|Tune-up power (mW)|Distance (mm)|Result\n{rows}")).status,
        Status::Unverified
    );
}

#[test]
fn a_header_may_name_the_greater_power_by_a_formula() {
    let table = "Frequency (MHz)|Tune-up (dBm)|Gain (dBi)|ERP (dBm)|Max(P, ERP) (mW)|d (cm)|P_{th} (mW)\n2480|3.0|1.15|2.00|2.00|0.5|2.72";
    assert_confirms(&audit(PTH, table), "2.72", 2.717);
}
