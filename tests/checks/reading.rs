use rfaudit::{Rule, Status};

use crate::{EXCLUSION, MPE, assert_confirms, audit, errors};

#[test]
fn equations_survive_lost_superscripts_and_brackets() {
    for equation in [
        "100 × 2 / (4 × π × 202)",
        "100*2/4*3.14*20^2",
        r"\frac{100 \times 2}{4\pi \cdot 20^{2}}",
        "30 × 0.1 × 2 / (377 × 0.2^2) / 10",
    ] {
        assert_confirms(&audit(MPE, &format!("S = {equation} = 0.0398 mW/cm2")), "0.0398", 0.03979);
    }
    assert_confirms(&audit(MPE, "S = 100 × 2 / (4π × 20²)\nS = 0.0398 mW/cm²"), "0.0398", 0.03979);
}

#[test]
fn a_root_that_is_left_out_is_told_from_one_that_was_not_printed() {
    assert_confirms(&audit(EXCLUSION, "Result = 3.16 / 5 * 2.48 = 0.995"), "0.995", 0.9953);
    assert_eq!(errors(&audit(EXCLUSION, "Result = 3.16 / 5 * 2.48 = 1.57")), [(Rule::WrongFigure, "1.57")]);
}

#[test]
fn the_regulations_own_numbers_are_not_the_devices() {
    let rules = "The limit is f/1500 mW/cm2 from 300 MHz to 1500 MHz, and 1 mW/cm2 above.\nERP = EIRP - 2.15 dB\nThreshold ERP = 0.0128 R^2 f W\n\nFrequency range (MHz)|Power density (mW/cm2)\n30-300|0.2\n1500-100,000|1.0\n\n";
    let body =
        format!("{rules}Frequency: 915 MHz\nTune-up EIRP: 20 dBm\nDistance: 20 cm\nPower density: 0.0199 mW/cm2");
    assert_confirms(&audit(MPE, &body), "0.0199", 0.01989);
}

#[test]
fn tables_are_joined_by_mode_and_channel() {
    let tune_up =
        "Mode|Channel|Target (dBm)|Tolerance (dB)\n802.11b|1, 11|7|1\n802.11b|6|8|1\n802.11g|6|5|1\n\nResults\n\n";
    let results = |mw| {
        format!(
            "{tune_up}Mode|Channel|Frequency (MHz)|Max. tune-up (mW)|Distance (mm)|Result\n802.11b|6|2437|7.94|5|2.48\n802.11g|6|2437|{mw}|5|1.24"
        )
    };
    assert_confirms(&audit(EXCLUSION, &results("3.98")), "3.98", 3.981);
    assert_eq!(errors(&audit(EXCLUSION, &results("4.47"))), [(Rule::WrongFigure, "4.47")]);
}

#[test]
fn a_table_that_was_run_together() {
    let header = "Mode Frequency (MHz) Tune-up power (dBm) Power (mW) Distance (mm) Result Limit";
    for separator in [" ", "\n"] {
        let rows = "BLE 2402 3.0 2.00 5 0.619 3.0 BLE 2480 4.0 2.51 5 0.791 3.0".replace(' ', separator);
        assert_confirms(&audit(EXCLUSION, &format!("{header}\n{rows}")), "0.791", 0.7906);
    }
}

#[test]
fn decimal_commas_and_wide_glyphs() {
    assert_confirms(
        &audit(EXCLUSION, "Tune-up: −1,5 ㏈m = 0,708 ㎽\n0,708 ㎽ / 5 ㎜ × √2,480 = 0,223 ＜ 3,0"),
        "0,223",
        0.223,
    );
}

#[test]
fn the_rest_of_a_radio_report_is_not_about_exposure() {
    let others = "5 Occupied bandwidth\n\nChannel|Power (dBm)|Limit (dBm)\n1|17.2|30\n\n6 Spurious emissions\n\nLevel: 45.1 dBuV/m\n\n";
    assert_eq!(audit("Test report\n", others).status, Status::Skipped);
    let report = audit("Test report\n", &format!("{others}7 RF exposure\n\n(2.00 mW / 5 mm) × √2.48 GHz = 0.63"));
    assert_confirms(&report, "0.63", 0.6299);
    assert_eq!(report.channels.len(), 1);
}
