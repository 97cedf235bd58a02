//! Labels and sentences that are easily taken for something else.

use rfaudit::Rule;

use crate::{EXCLUSION, MPE, PTH, assert_confirms, audit, errors};

const ISED: &str = "RF exposure evaluation\nRSS-102 Issue 5\n\n";

#[test]
fn cells_quoted_from_a_table_are_not_the_devices_powers() {
    let body = "Tune-up power: 3 dBm\nAntenna gain: 2 dBi\nFrequency: 2480 MHz\nDistance: 5 mm\nBetween 4 mW at 2450 MHz and 2 mW at 3500 MHz, the limit is 3.94 mW.";
    assert_confirms(&audit(ISED, body), "3.94", 3.943);
}

#[test]
fn a_tolerance_within_a_label_is_no_power() {
    let body = "Frequency: 2480 MHz\nEIRP = 2.0 dBm\nEIRP with 1 dB tune-up tolerance = 3.0 dBm\n2.00 mW / 5 mm × √2.48 = 0.63";
    assert_confirms(&audit(EXCLUSION, body), "3.0", 3.0);
}

#[test]
fn each_radio_of_a_list_has_its_own_maximum() {
    let list = "Tune-up limits\nWCDMA : 24.5 dBm   LTE : 24.0 dBm\n\n";
    let table = "Band|MHz|Power (dBm)|Gain (dBi)|S (mW/cm2)\nWCDMA|1852.4|24.50|0|0.0561\nLTE|1710.7|24.00|0|0.0500";
    assert_confirms(&audit(MPE, &format!("{list}{table}")), "0.0500", 0.04997);
}

#[test]
fn pth_may_carry_a_rounded_exponent() {
    // x is 1.4743; 1868.6 × 0.125^1.47 is 87.9, and 87.1 with x in full.
    let steps =
        "f = 0.916 GHz\nd = 2.5 cm\nTune-up power: 10 mW\nERP20cm = 2040 f = 1868.6 mW\nx = 1.47\nPth = 87.9 mW";
    let report = audit(PTH, steps);
    assert_confirms(&report, "1868.6", 1868.6);
    assert_confirms(&report, "87.9", 87.90);
}

#[test]
fn the_powers_of_two_antennas_add_up() {
    let body = "Tune-up maximum, antenna 1: 20.0 dBm\nTune-up maximum, antenna 2: 17.0 dBm\nTotal power = 150.1 mW\nAntenna gain: 0 dBi\nPower density at 20 cm: 0.0299 mW/cm2";
    assert_confirms(&audit(MPE, body), "150.1", 150.1);
}

#[test]
fn single_letters_name_channels_and_marks_are_no_figures() {
    let rows = "L|2402|3.16|5|0.131\nM|2440|3.16|5|0.132\nH|2480|3.16|5|0.133\n".repeat(3);
    let report = audit(EXCLUSION, &format!("Channel|MHz|Tune-up (mW)|d (mm)|Estimated SAR<sup>2</sup> (W/kg)\n{rows}"));
    assert_confirms(&report, "0.133", 0.1327);
}

#[test]
fn a_radar_module_is_audited_like_any_other() {
    // 20 mW at 20 cm gives 0.00398.
    let body = "The radar sends at 61250 MHz.\nTune-up EIRP: 20 mW\nPower density at 20 cm: 0.00498 mW/cm2";
    assert_eq!(errors(&audit(MPE, body)), [(Rule::WrongFigure, "0.00498")]);
}

#[test]
fn pi_is_no_gain() {
    let body = "G = gain of the antenna, Pi = 3.1416\n\nAntenna gain: 3 dBi\nTune-up power: 100 mW\nPower density at 20 cm: 0.0397 mW/cm2";
    assert_confirms(&audit(MPE, body), "0.0397", 0.03969);
}

#[test]
fn the_gain_of_the_product_details_binds_the_exposure_section() {
    let report = |declared| {
        let others = format!(
            "1 Product\n\nAntenna gain: {declared} dBi\n\n2 Band edge\n\n3 Spurious emissions\n\n4 RF exposure\n\n"
        );
        audit(&others, "MHz|Tune-up power (mW)|Gain (dBi)|S at 20 cm (mW/cm2)\n2412|100|3|0.0397")
    };
    assert_confirms(&report("3"), "0.0397", 0.03969);
    assert_eq!(errors(&report("4.9")), [(Rule::InconsistentInput, "3")]);
}

#[test]
fn a_band_number_is_no_figure_and_a_model_no_unit() {
    let table = "Model: DB77\n\nBand|Frequency (MHz)|Tune-up (mW)|Gain (dBi)|S at 20 cm (mW/cm2)\nLTE Band 12|699.7|200|0|0.0398\nLTE Band 4|1710.7|250|0|0.0497";
    assert_confirms(&audit(MPE, table), "0.0497", 0.04974);
}

#[test]
fn a_gain_in_dbd_is_higher_in_dbi() {
    let body = |dbi| {
        format!(
            "Frequency: 450 MHz\nAntenna gain: 3 dBd\nAntenna gain: {dbi} dBi\nTune-up power: 100 mW\nDistance: 20 cm\nPower density: 0.0651 mW/cm2"
        )
    };
    assert_confirms(&audit(MPE, &body("5.15")), "0.0651", 0.06512);
    // 0.85 dBi is 1.216, which gives 0.0242.
    let report = audit(MPE, &body("0.85").replace("0.0651", "0.0242"));
    assert_eq!(errors(&report), [(Rule::WrongFigure, "0.85")]);
}

#[test]
fn a_quoted_watt_is_no_tune_up_power() {
    let rule = "Devices are exempt whose power, with tune-up tolerance, is no more than 1 W below 20 MHz.\n\n";
    let table = "MHz|Tune-up power (mW)|Gain (dBi)|S at 20 cm (mW/cm2)\n2412|100|3|0.0397";
    assert_confirms(&audit(MPE, &format!("{rule}{table}")), "0.0397", 0.03969);
}

#[test]
fn a_result_named_for_two_radios_is_their_sum() {
    let table = "Mode|MHz|Tune-up (mW)|Gain (dBi)|S at 20 cm (mW/cm2)\nWLAN|2412|100|3|0.0397\nBT|2402|10|3|0.0040\n\n";
    assert_confirms(&audit(MPE, &format!("{table}WLAN + BT power density: 0.0437 mW/cm2")), "0.0437", 0.0437);
}
