//! Wrong figures that some unlikely reading happens to give.

use rfaudit::{Rule, Status};

use crate::{EXCLUSION, MPE, audit, errors};

#[test]
fn a_result_does_not_go_back_behind_a_printed_eirp() {
    // 1585 mW at 25 cm gives 0.202; without the cable loss it would be 0.254.
    let body = "Tune-up power: 27 dBm\nAntenna gain: 6 dBi\nCable loss: 1 dB\nEIRP: 32 dBm (1585 mW)\nDistance: 25 cm\nPower density: 0.254 mW/cm2";
    assert_ne!(audit(MPE, body).status, Status::Pass);
}

#[test]
fn a_near_miss_loses_to_the_reading_of_the_other_rows() {
    // 4 dBm is 2.51 mW. 1.76 is nearly the measured 2.50 dBm, which is 1.78 mW.
    let rows = "2402|3.10|4|2.51|5|0.78\n2440|3.20|4|2.51|5|0.78\n2480|2.50|4|1.76|5|0.55";
    let report = audit(EXCLUSION, &format!("MHz|Measured (dBm)|Max. (dBm)|Power (mW)|Distance (mm)|Result\n{rows}"));
    assert_eq!(errors(&report), [(Rule::WrongFigure, "1.76")]);
}

#[test]
fn quoting_the_limit_for_extremities_does_not_allow_their_divisor() {
    // 5.01 / 5 × √2.48 is 1.578: 0.210 W/kg for 1 g, and 0.084 for 10 g.
    let body = "The value must be ≤ 3.0 for 1-g SAR and ≤ 7.5 for 10-g SAR.\n\nf (GHz)|Tune-up (mW)|d (mm)|Estimated SAR (W/kg)\n2.480|5.01|5|0.084";
    assert_eq!(errors(&audit(EXCLUSION, body)), [(Rule::WrongFigure, "0.084")]);
}

#[test]
fn a_bare_g_must_follow_from_the_gain_in_dbi() {
    // 3 dBi is 1.995, which gives the 0.0397.
    let body = "Tune-up power: 100 mW\nAntenna gain: 3 dBi\nG = 2.595\nDistance: 20 cm\nPower density: 0.0397 mW/cm2";
    assert_ne!(audit(MPE, body).status, Status::Pass);
    // 10^(3/20) is 1.413.
    assert_eq!(
        errors(&audit(MPE, &body.replace("2.595", "1.413").replace("0.0397", "0.0281"))),
        [(Rule::WrongFigure, "1.413")]
    );
}

#[test]
fn a_block_cannot_borrow_the_result_of_the_one_before() {
    let block =
        |dbm| format!("Tune-up power: {dbm} dBm\nAntenna gain: 3 dBi\nPower density at 20 cm: 0.0397 mW/cm2\n\n");
    // 18 dBm gives 0.0250.
    assert_eq!(errors(&audit(MPE, &(block(20) + &block(18)))), [(Rule::WrongFigure, "0.0397")]);
}

#[test]
fn a_total_takes_the_rows_of_its_own_table() {
    let header = "Mode|MHz|Tune-up EIRP (mW)|S at 20 cm (mW/cm2)\n";
    let (low, middle, high) = ("A|2412|200|0.0398\n", "B|5200|100|0.0199\n", "C|5800|300|0.0597\n");
    let report =
        |sum| audit(MPE, &format!("{header}{low}{middle}{high}\nWorst case:\n\n{header}{low}{high}Sum|||{sum}"));
    assert_eq!(report("0.0995").status, Status::Pass);
    // B and C, where the table lists A and C.
    assert_ne!(report("0.0796").status, Status::Pass);
}
