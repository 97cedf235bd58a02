//! What labs do that looks wrong and is not.

use rfaudit::{Rule, Status};

use crate::{EXCLUSION, MPE, assert_confirms, audit, errors};

const DENSITY: &str = "MHz|Tune-up power (mW)|Gain (dBi)|S at 20 cm (mW/cm2)\n2412|100|3|0.0397";

#[test]
fn the_gain_may_stand_before_the_power() {
    let body = "Tune-up power: 20 dBm\nAntenna gain: 3 dBi\nS = 1.995 × 100 / (4π × 20^2) = 0.0397 mW/cm2";
    assert_confirms(&audit(MPE, body), "0.0397", 0.03969);
}

#[test]
fn a_peak_may_lie_above_a_tune_up_that_the_average_keeps() {
    let table = |average| {
        format!(
            "MHz|Peak conducted (dBm)|Average conducted (dBm)|Tune-up (dBm)|d (mm)|Result\n2480|6.1|{average}|3±1|5|0.791"
        )
    };
    assert_confirms(&audit(EXCLUSION, &table("3.4")), "0.791", 0.7911);
    assert_eq!(errors(&audit(EXCLUSION, &table("4.4"))), [(Rule::MeasuredAboveTuneUp, "4.4")]);
}

#[test]
fn a_products_watts_are_not_its_radios() {
    let body =
        "The purifier is rated 65 W.\n\nMHz|Tune-up power (dBm)|Gain (dBi)|S at 20 cm (mW/cm2)\n2412|20|3|0.0397";
    let report = audit(MPE, body);
    assert_confirms(&report, "0.0397", 0.03969);
    assert!(report.channels.iter().all(|channel| channel.passes));
}

#[test]
fn decimals_may_come_in_groups_of_three() {
    assert_confirms(&audit(MPE, &DENSITY.replace("0.0397", "0.039 7")), "0.039 7", 0.03969);
}

#[test]
fn a_distance_may_be_given_as_under_five_millimetres() {
    let edge = |mm, value| format!("Distance (mm)   {mm}\nExclusion value   {value}\n");
    let body = format!("Frequency: 2480 MHz\nTune-up power: 7 mW\n{}{}", edge("< 5", "2.2"), edge("12", "0.9"));
    assert_confirms(&audit(EXCLUSION, &body), "2.2", 2.205);
}

#[test]
fn a_band_of_gsm_is_known_by_its_name() {
    let table = "Band|Tune-up EIRP (mW)|S at 20 cm (mW/cm2)|Limit (mW/cm2)\nGPRS 850 (824.2 MHz)|358|0.071|0.549\nGPRS 1900|346|0.069|1.000";
    assert_confirms(&audit(MPE, table), "1.000", 1.0);
}

#[test]
fn the_reprinted_near_field_distances_are_no_results() {
    let reprinted = "From MHz|To MHz|λ/2π from|λ/2π to\n0.3|1.34|159 m|35.6 m\n300|1500|159 mm|31.8 mm\n\nResults:\n\n";
    assert_eq!(audit(MPE, &format!("{reprinted}{DENSITY}")).status, Status::Pass);
}

#[test]
fn a_bare_r_is_the_result_where_there_is_no_other() {
    let table = "MHz|Tune-up (W)|Gain (dBi)|Limit (mW/cm2)|R (cm)\n155|27|2.15|0.2|132.7";
    assert_confirms(&audit(MPE, table), "132.7", 132.76);
}

#[test]
fn the_terms_of_a_sum_may_be_tagged() {
    let table = "Mode|MHz|Tune-up EIRP (mW)|S at 20 cm (mW/cm2)\nDTS|2412|100|0.0199\nNII|5745|200|0.0398";
    assert_confirms(
        &audit(MPE, &format!("{table}\n\nSum = 0.0199/1 (DTS) + 0.0398/1 (NII) = 0.0597")),
        "0.0597",
        0.0597,
    );
}

#[test]
fn a_dot_on_the_line_may_mean_times() {
    let body = "Tune-up power: 1.34 mW\nSAR=(1.34mW /5mm) .[√2.48(GHz)]= 0.42<3.0";
    assert_confirms(&audit(EXCLUSION, body), "0.42", 0.4220);
}

#[test]
fn a_sum_may_have_names_among_its_terms() {
    let table = "Mode|MHz|Tune-up EIRP (mW)|S at 20 cm (mW/cm2)\nBT|2402|10|0.0020\nWLAN|5745|200|0.0398\nNote: R = 20cm π = 3.1416|||";
    assert_confirms(
        &audit(MPE, &format!("{table}\n\nBT (0.0020/1.0) + WLAN (0.0398/1.0) = 0.0418 < 1")),
        "0.0418",
        0.0418,
    );
}

#[test]
fn each_mode_of_a_list_keeps_the_label_after_a_second_unit() {
    let list = "Maximum tune up power  802.11b Mode: 18.00 dBm (63.096 mW) 802.11g Mode: 16.50 dBm (44.668 mW)";
    let table = "Mode|MHz|P (mW)|Gain (num.)|S at 20 cm (mW/cm2)\n802.11g|2437|44.668|1.94|0.0172";
    assert_confirms(&audit(MPE, &format!("{list}\n\n{table}")), "0.0172", 0.01724);
}

#[test]
fn a_power_may_be_raised_to_full_duty() {
    let table = "MHz|Tune-up (dBm)|Duty cycle (%)|Power (mW)|Gain (dBi)|S at 20 cm (mW/cm2)\n2437|20|80|125.0|0|0.0249";
    assert_confirms(&audit(MPE, table), "125.0", 125.0);
}

#[test]
fn a_radio_that_an_earlier_table_lacks_brings_its_own_figures() {
    let earlier = "Radio|Total power (dBm)|Gain (dBi)\n2.4 GHz|23.0|7.0\n5 GHz|20.0|5.0\n\nResults:\n\n";
    let table = "Radio|MHz|Total power (dBm)|Gain (dBi)|S at 20 cm (mW/cm2)\n2.4 GHz|2437|23.0|7.0|0.199\n5 GHz|5785|20.0|5.0|0.0629\nBLE|2426|5.0|3.0|0.00126";
    assert_confirms(&audit(MPE, &format!("{earlier}{table}")), "0.00126", 0.001255);
}

#[test]
fn a_summary_may_come_before_the_working() {
    let summary = "RSS-102 Issue 5\n\nRule|Power|Limit\nRSS-102|2.19 mW|3.94 mW\n\n";
    let body =
        "Frequency: 2480 MHz\nDistance: 5 mm\nTune-up power: 1.5 dBm\nAntenna gain: 1.9 dBi\nEIRP = 3.4 dBm (2.19 mW)";
    assert_confirms(&audit("RF exposure\n", &format!("{summary}{body}")), "3.94", 3.943);
}

#[test]
fn time_slots_in_a_modes_name_give_its_duty_cycle() {
    let table = |mw| {
        format!(
            "Mode|MHz|Tune-up EIRP (W)|Average EIRP (mW)|S at 20 cm (mW/cm2)\nGPRS 850 (2 Tx slots)|824.2|2.000|{mw}|0.0995"
        )
    };
    assert_confirms(&audit(MPE, &table("500.0")), "500.0", 500.0);
    assert_eq!(errors(&audit(MPE, &table("700.0"))), [(Rule::WrongFigure, "700.0")]);
}

#[test]
fn a_result_says_nothing_of_the_next_blocks_power() {
    let block = |dbm, mw| format!("Power at antenna input: {dbm} dBm\nPower at antenna input: {mw} mW\n");
    let body = format!(
        "{}Antenna gain: 0 dBi\nPower density at 20 cm: 0.0199 mW/cm2\n\n{}",
        block("20.00", "100.0"),
        block("23.00", "199.5")
    );
    assert_eq!(errors(&audit(MPE, &body)), []);
}

#[test]
fn fields_and_their_limits_may_stand_beside_the_density() {
    // 1.122 W at 0.6 m gives 0.248 W/m², 9.67 V/m and 0.0256 A/m. Canada allows 1.291 W/m², or 22.06 V/m.
    let table = "RSS-102\n\nMHz|Tune-up EIRP (W)|R (m)|S (W/m2)|E (V/m)|E limit (V/m)|H (A/m)\n162|1.122|0.6|0.248|9.67|22.06|0.0256";
    let report = audit(MPE, table);
    assert_confirms(&report, "0.0256", 0.02565);
    assert_confirms(&report, "22.06", 22.06);
}

#[test]
fn thresholds_may_be_listed_before_the_power_is_averaged() {
    let body = "Distance: 0.5 cm\nf = 2.480 GHz Pth = 2.717 mW\nTune-up power: 5.01 mW\nDuty cycle: 14.2 %\nTime-averaged power: 0.711 mW";
    assert_eq!(errors(&audit(crate::PTH, body)), []);
}

#[test]
fn a_service_rules_limit_on_erp_is_no_threshold() {
    let limits =
        "KDB 447498 D01\n\nBand|MHz|Radiated limit|Max. gain (dBi)\nGPRS 850|824.2|7 W ERP|7.10\n\nResults:\n\n";
    let table = "Band|MHz|Tune-up (mW)|Gain (dBi)|S at 20 cm (mW/cm2)\nGPRS 850|824.2|559.68|6.5|0.4974";
    assert_eq!(errors(&audit(MPE, &format!("{limits}{table}"))), []);
}

#[test]
fn an_uncertainty_without_its_heading_is_no_tolerance() {
    let body = "RF output power, conducted   ±0.81 dB\n\nMHz|Rated power (dBm)|Gain (dBi)|S at 20 cm (mW/cm2)\n2412|20|3|0.0397";
    assert_confirms(&audit(MPE, body), "0.0397", 0.03969);
}

#[test]
fn one_channels_power_does_not_follow_from_anothers() {
    let rows = "Mode|2402 MHz|2480 MHz|Tune-up\nGFSK|4.21|3.87|4±1\nDQPSK|4.95|4.45|4±1\n8DPSK|4.80|4.30|4±1";
    let body = format!("Cable loss: 0.5 dB\n\nConducted power (dBm)\n\n{rows}\n\n3.16 / 5 × √2.48 = 0.995");
    assert_confirms(&audit(EXCLUSION, &body), "0.995", 0.9953);
}

#[test]
fn a_limits_formula_in_a_cell_is_no_figure() {
    let limits = "Authority|Range (MHz)|Power density\nFCC|300 - 1500|f/1500 mW/cm2\nFCC|1500 - 100,000|1.0 mW/cm2\n\nResults:\n\n";
    assert_eq!(errors(&audit(MPE, &format!("{limits}{DENSITY}"))), []);
}
