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
