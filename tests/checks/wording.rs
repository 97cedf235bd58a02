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

#[test]
fn a_share_above_the_rating_is_no_limit() {
    let body = "The radio works at 155 MHz. Its rated output is 40 W, and we allow 20% above rating, or 48 W.\nA duty factor of 50% gives an average of 24 W.\nAntenna gain: 0 dBi\nR = sqrt(EIRP / (4 x pi x 0.2)) = 97.7 cm";
    assert_confirms(&audit(MPE, body), "97.7", 97.72);
}

#[test]
fn a_sum_needs_as_many_radios_as_the_report_counts() {
    let table = "Radio|MHz|Tune-up EIRP (mW)|S at 20 cm (mW/cm2)\nBT|2402|10|0.0020\nWLAN|5745|200|0.0398\nWLAN link|5745|100|0.0199";
    let body = format!("{table}\n\nThe three radios transmit simultaneously.\nSum = 0.0020 + 0.0398 = 0.0418");
    assert_eq!(errors(&audit(MPE, &body)), [(Rule::IncompleteSum, "0.0418")]);
}

#[test]
fn sub_ghz_is_a_radio_and_no_unit() {
    let table = "Radio|MHz|Tune-up EIRP (mW)|S at 20 cm (mW/cm2)|Ratio\nSub-GHz|906|500|0.0995|0.165\nWLAN|2412|200|0.0398|0.040";
    assert_confirms(&audit(MPE, &format!("{table}\n\nTogether:\n\nSub-GHz + WLAN|Limit\n0.205|1")), "0.205", 0.205);
}

#[test]
fn another_band_of_a_summed_radio_is_not_left_out() {
    let table = "Mode|MHz|Tune-up EIRP (mW)|S at 20 cm (mW/cm2)\nWLAN 2.4GHz|2412|100|0.0199\nWLAN 5GHz|5745|200|0.0398\nBluetooth|2402|10|0.0020";
    let sum = "WLAN 5GHz and Bluetooth can transmit at the same time.\nSum = 0.0398 + 0.0020 = 0.0418";
    assert_confirms(&audit(MPE, &format!("{table}\n\n{sum}")), "0.0418", 0.0418);
}

#[test]
fn a_long_label_after_a_figure_does_not_name_it() {
    let body = "Tune-up EIRP: 200 mW\nPower density at 20 cm: 0.0398 mW/cm2 MPE limit for the general population at the frequency in use: 1 mW/cm2";
    assert_confirms(&audit(MPE, body), "0.0398", 0.03979);
}

#[test]
fn a_sum_may_go_by_the_name_of_its_terms() {
    let table = "Radio|GHz|Tune-up (mW)|d (mm)|Estimated SAR (W/kg)\nBT|2.48|3.98|5|0.167\nWLAN|5.24|5.62|6|0.286";
    assert_confirms(
        &audit(EXCLUSION, &format!("{table}\n\nWith both on, the estimated SAR is 0.453 W/kg.")),
        "0.453",
        0.453,
    );
}

#[test]
fn a_result_merged_over_ratios_is_their_sum() {
    let table = "Mode|MHz|Tune-up EIRP (mW)|S at 20 cm (mW/cm2)\nBT|2402|10|0.0020\nWLAN|2412|200|0.0398";
    let merged =
        "<table><tr><td>Mode<td>Ratio<td>Result<tr><td>BT<td>0.0020<td rowspan=2>0.0418<tr><td>WLAN<td>0.0398</table>";
    assert_confirms(&audit(MPE, &format!("{table}\n\nTogether:\n\n{merged}")), "0.0418", 0.0418);
}

#[test]
fn the_gain_at_the_limit_is_no_antennas() {
    let table = "MHz|Tune-up (mW)|Gain at limit (dBi)\n1710|199.5|14.0";
    assert_confirms(&audit(MPE, table), "14.0", 14.01);
}

#[test]
fn one_of_several_like_lines_subtracts_the_tolerance() {
    let lines = "Rated output: 10 dBm ± 1.5 dB\nBlock A, 516 MHz\nPower: 11.5 dBm = 14.13 mW\n14.13 / 5 × √0.516 = 2.03\nBlock B, 607 MHz\nPower: 8.5 dBm = 7.08 mW\n7.08 / 5 × √0.607 = 1.10";
    assert_eq!(errors(&audit(EXCLUSION, lines)), [(Rule::WrongFigure, "8.5")]);
}

#[test]
fn the_distance_beside_a_field_strength_is_the_test_sites() {
    let table = "MHz|Field strength (dBuV/m)|Distance (m)|EIRP (dBm)|Limit (mW)\n13.56|58.3|10|-26.47|1";
    assert_confirms(&audit("RF exposure\n1.1307(b)(3)(i)(A)\n\n", table), "-26.47", -26.47);
}

#[test]
fn one_antenna_of_an_array_is_no_second_value_of_its_gain() {
    let body = "MHz|Tune-up (mW)|Gain (dBi)|S at 20 cm (mW/cm2)\n2412|100|6.01|0.0794\n\nDirectional gain = 3dBi + 10log(2) = 6.01dBi";
    let report = audit(MPE, body);
    assert_confirms(&report, "0.0794", 0.07938);
    assert!(report.findings.iter().all(|finding| finding.rule != Rule::InconsistentInput));
}

#[test]
fn a_result_is_known_by_its_threshold_or_its_arithmetic() {
    let inputs = "The Part 15 unit works at 2480 MHz.\nTune-up power: 3.98 mW\nDistance: 5 mm\n";
    for line in [
        "We get #, under the limit of 3.",
        "Since # is smaller than 3.0, it is exempt.",
        "3.98 x 1.575 / 5 = #",
        "3.98/5·V2.48 ≒ #",
    ] {
        let report = |value| audit(EXCLUSION, &format!("{inputs}{}", line.replace('#', value)));
        assert_confirms(&report("1.25"), "1.25", 1.2535);
        assert_eq!(errors(&report("1.65")), [(Rule::WrongFigure, "1.65")], "{line}");
    }
    assert_eq!(errors(&audit(EXCLUSION, &format!("{inputs}(3.98/5)*2.481/2=1.25"))), []);
}

#[test]
fn a_row_for_all_radios_together_is_their_sum() {
    let table = "Radio|MHz|Tune-up EIRP (mW)|S at 20 cm (mW/cm2)|% of limit\nThread|2405|24|0.00477|0.48\nWLAN|2412|170|0.0338|3.38\nAll together||||3.86";
    assert_confirms(&audit(MPE, table), "3.86", 3.86);
}

#[test]
fn a_radio_of_any_name_may_be_left_out_of_a_sum() {
    let table = "Radio|MHz|Tune-up EIRP (mW)|S at 20 cm (mW/cm2)\nWi-Fi|2412|200|0.0398\nZigbee|2405|10|0.0020\nCamera link|5745|100|0.0199";
    let body = format!(
        "Wi-Fi, Zigbee and the camera link transmit at the same time.\n\n{table}\n\nSum = 0.0398 + 0.0020 = 0.0418"
    );
    assert_eq!(errors(&audit(MPE, &body)), [(Rule::IncompleteSum, "0.0418")]);
}

#[test]
fn a_remark_on_the_tolerance_leaves_a_label_whole() {
    let body = "Peak EIRP, tolerance included: 17.0 dBm\nAntenna gain: 3 dBi\nEIRP = 50.12 mW\nPower density at 20 cm: 0.00997 mW/cm2";
    assert_confirms(&audit(MPE, body), "50.12", 50.12);
}

#[test]
fn the_highest_channel_is_a_column_of_frequencies() {
    let table = "Exclusion value:\n\nBand|Highest channel (MHz)|Tune-up (mW)|d (mm)|Value\nWLAN|2462|14|10|2.2";
    assert_confirms(&audit(EXCLUSION, table), "2.2", 2.197);
}

#[test]
fn the_power_named_for_the_comparison_must_be_the_greater() {
    let table = |mw| {
        format!(
            "MHz|d (cm)|Tune-up conducted (mW)|Gain (dBi)|ERP (mW)|Power compared (mW)|Pth (mW)\n2462|2.5|31.62|4.2|50.70|{mw}|58.47"
        )
    };
    assert_confirms(&audit(PTH, &table("50.70")), "58.47", 58.47);
    assert_eq!(errors(&audit(PTH, &table("31.62"))), [(Rule::WrongPowerBasis, "31.62")]);
}

#[test]
fn a_column_headed_by_canadas_formula_holds_its_limit() {
    let table = "MHz|Tune-up EIRP (W)|1.31 × 10^-2 f^0.6834 (W)\n2412|0.243|2.684";
    assert_confirms(&audit(ISED, table), "2.684", 2.684);
}
