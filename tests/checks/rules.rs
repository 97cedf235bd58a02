use rfaudit::{Direction, Rule, Severity, Status};

use crate::{EXCLUSION, MPE, PTH, assert_near, audit, errors, finding, text};

const TUNE_UP: &str = "Tune-up power: 4±1 dBm\n";

#[test]
fn a_wrong_figure_says_what_is_right_and_that_the_verdict_survives() {
    let report = audit(EXCLUSION, "(1.77 mW / 5 mm) × √2.441 GHz = 0.50");
    assert_eq!(errors(&report), [(Rule::WrongFigure, "0.50")]);
    let wrong = finding(&report, Rule::WrongFigure);
    assert_near(wrong.recomputed, 0.5531);
    assert_eq!((wrong.direction, wrong.verdict_changes), (Some(Direction::Understates), Some(false)));
}

#[test]
fn a_truncated_figure_is_only_a_warning() {
    let report = audit(EXCLUSION, "Frequency: 2480 MHz\nDistance: 5 mm\nTune-up power: 5 dBm\nResult: 0.99");
    assert_eq!((report.status, finding(&report, Rule::Rounding).severity), (Status::Pass, Severity::Warning));
}

#[test]
fn the_kdbs_rounding_can_fail_a_channel_or_save_it() {
    // 9.55 mW is 10 mW, and 10 / 5 × √2.402 = 3.1.
    assert!(errors(&audit(EXCLUSION, "(9.55 mW / 5 mm) × √2.402 GHz = 2.96")).contains(&(Rule::KdbRounding, "2.96")));
    // 10 / 5 × √2.3 = 3.03, which is 3.0.
    assert_eq!(audit(EXCLUSION, "(10 mW / 5 mm) × √2.300 GHz = 3.03").status, Status::Pass);
}

#[test]
fn the_top_of_the_tune_up_range_is_right() {
    let report = audit(EXCLUSION, &format!("{TUNE_UP}5 dBm = 3.16 mW\n3.16 / 5 × √2.48 = 1.00"));
    assert_eq!((report.status, finding(&report, Rule::TuneUpUpperBound).severity), (Status::Pass, Severity::Note));
}

#[test]
fn any_power_under_the_tune_up_maximum_is_an_error() {
    for body in [
        format!("{TUNE_UP}4 dBm = 2.51 mW\n2.51 / 5 × √2.48 = 0.79"),
        "Tune-up power: 6±1 dBm\n5 dBm = 3.16 mW\n3.16 / 5 × √2.48 = 1.00".to_owned(),
        "Frequency (MHz)|Measured (dBm)|Tune-up (dBm)|Distance (mm)|Result\n2480|3.50|4±1|5|0.71".to_owned(),
    ] {
        let report = audit(EXCLUSION, &body);
        assert_eq!(errors(&report).iter().map(|(rule, _)| *rule).collect::<Vec<_>>(), [Rule::TuneUpIgnored], "{body}");
    }
}

#[test]
fn a_sum_of_declared_values_has_no_rounding_slack() {
    let table =
        "Frequency (MHz)|Target (dBm)|Tolerance (dB)|Max tune-up (dBm)|Gain (dBi)|S (mW/cm2)\n2412|15|±1|15|0|0.0063";
    assert_eq!(errors(&audit(MPE, table)), [(Rule::TuneUpIgnored, "15")]);
}

#[test]
fn a_missing_tolerance_says_how_much_the_verdict_can_stand() {
    // 3 / 0.6299 is 6.78 dB.
    let report = audit(EXCLUSION, "(2.00 mW / 5 mm) × √2.48 GHz = 0.63");
    assert!(finding(&report, Rule::TuneUpMissing).message.contains("6.7 dB"));
}

#[test]
fn measured_power_is_held_against_its_own_rows_range() {
    let table = "Frequency (MHz)|Measured (dBm)|Tune-up (dBm)|Max (mW)|Distance (mm)|Result\n2402|5.31|4±1|3.16|5|0.98\n2480|2.40|4±1|3.16|5|1.00";
    let report = audit(EXCLUSION, table);
    assert_eq!(errors(&report), [(Rule::MeasuredAboveTuneUp, "5.31")]);
    assert_eq!(text(finding(&report, Rule::MeasuredBelowTuneUp)), "2.40");
}

#[test]
fn a_second_value_is_an_error_only_if_it_is_the_lenient_one() {
    let body = |gain, density| {
        format!(
            "Antenna gain: 3 dBi\n\nFrequency (MHz)|Tune-up power (dBm)|Gain (dBi)|S (mW/cm2)\n2412|20|{gain}|{density}"
        )
    };
    assert_eq!(errors(&audit(MPE, &body("1.0", "0.0250"))), [(Rule::InconsistentInput, "1.0")]);
    assert_eq!(finding(&audit(MPE, &body("4.0", "0.0500")), Rule::InconsistentInput).severity, Severity::Warning);
}

#[test]
fn pth_takes_the_greater_power() {
    // 3 dBm is 2.00 mW; its ERP at 0 dBi is 1.22 mW.
    let table =
        "Frequency (MHz)|Tune-up power (dBm)|Gain (dBi)|ERP (mW)|Distance (cm)|Pth (mW)\n2480|3.0|0|1.22|0.5|2.72";
    let report = audit(PTH, table);
    assert_eq!(errors(&report), [(Rule::WrongPowerBasis, "1.22")]);
    assert_near(finding(&report, Rule::WrongPowerBasis).recomputed, 1.995);
}

#[test]
fn a_listed_channel_is_evaluated_too() {
    let body = |dbm| {
        format!("Frequency (MHz)|Tune-up power (dBm)\n2402|5.0\n2480|{dbm}\n\n(3.16 mW / 5 mm) × √2.402 GHz = 0.98")
    };
    assert_eq!(finding(&audit(EXCLUSION, &body("7.0")), Rule::NotWorstCase).severity, Severity::Warning);
    // 11 dBm is 13 mW, and 13 / 5 × √2.48 = 4.1.
    let report = audit(EXCLUSION, &body("11.0"));
    assert_eq!(errors(&report), [(Rule::NotWorstCase, "11.0")]);
    assert_near(report.channels.iter().find(|channel| !channel.passes).map(|channel| channel.value), 3.965);
}

#[test]
fn the_formula_and_not_the_table_decides() {
    let body = |mw| format!("Frequency (MHz)|Tune-up power (mW)|Distance (mm)|Pth (mW)\n2480|{mw}|5|3");
    let report = audit(PTH, &body("2.51"));
    assert_eq!(report.status, Status::Pass);
    assert_near(finding(&report, Rule::TableLimit).recomputed, 2.717);
    assert_eq!(errors(&audit(PTH, &body("2.90"))), [(Rule::ExceedsLimit, "2.90")]);
}

#[test]
fn a_method_has_its_range() {
    assert_eq!(errors(&audit(EXCLUSION, "(0.50 mW / 5 mm) × √0.02712 GHz = 0.0165")), [(Rule::OutOfRange, "0.02712")]);
    assert_eq!(errors(&audit(EXCLUSION, "(2.00 mW / 2 mm) × √2.48 GHz = 1.57")), [(Rule::OutOfRange, "1.57")]);
    assert_eq!(
        errors(&audit(MPE, "Frequency (MHz)|EIRP (mW)|Distance (cm)|S (mW/cm2)\n2412|100|10|0.0796")),
        [(Rule::OutOfRange, "10")]
    );
}

#[test]
fn a_failing_channel_is_an_error_unless_the_report_says_so() {
    let body = |verdict| {
        format!("Frequency (MHz)|Tune-up power (mW)|Distance (mm)|Value|Verdict\n2480|12.59|5|3.97|{verdict}")
    };
    assert_eq!(errors(&audit(EXCLUSION, &body("Pass"))), [(Rule::ExceedsLimit, "3.97")]);
    assert_eq!(audit(EXCLUSION, &body("SAR required")).status, Status::Pass);
}

const RADIOS: &str = "Radio|Frequency (MHz)|Tune-up EIRP (mW)|S (mW/cm2)|Limit (mW/cm2)|Ratio\nWi-Fi|2412|3000|0.5968|1.0|0.597\nLoRa|915|1500|0.2984|0.61|0.489\nZigbee|2405|100|0.0199|1.0|0.020\n\n";

#[test]
fn a_sum_over_one_fails() {
    assert_eq!(
        errors(&audit(MPE, &format!("{RADIOS}Sum of ratios = 0.597 + 0.489 + 0.020 = 1.106"))),
        [(Rule::ExceedsLimit, "1.106")]
    );
}

#[test]
fn a_sum_takes_in_every_radio_that_transmits_together() {
    let body = |sentence| format!("{RADIOS}{sentence}\nSum of ratios = 0.597 + 0.020 = 0.617 < 1");
    assert_eq!(
        errors(&audit(MPE, &body("Wi-Fi, LoRa and Zigbee transmit at the same time."))),
        [(Rule::IncompleteSum, "0.617")]
    );
    assert_eq!(audit(MPE, &body("LoRa cannot transmit at the same time as the others.")).status, Status::Pass);
}

#[test]
fn an_fcc_id_is_joined_and_its_form_checked() {
    let report = audit("RF exposure\nFCC ID: 2A0YZ- T1\n", "(2.00 mW / 5 mm) × √2.48 GHz = 0.63");
    assert_eq!(report.fcc_ids, ["2A0YZ-T1"]);
    assert!(finding(&report, Rule::FccId).message.contains("no 0 or 1"));
}

#[test]
fn what_was_not_checked_never_passes() {
    let report = audit(MPE, "Frequency: 2412 MHz\nPower density: 0.031 mW/cm2");
    assert_eq!(report.status, Status::Unverified);
    assert!(finding(&report, Rule::Unverified).message.contains("no power"));
    assert_eq!(audit(EXCLUSION, "Tune-up power: 3 dBm. No SAR test is needed.").status, Status::Unverified);
    assert_eq!(audit(MPE, &format!("{RADIOS}Sum of ratios = 0.311 + 0.020 = 0.331 < 1")).status, Status::Unverified);
    assert_eq!(audit("", "Quick start\nCharge the headset for 2 hours.").status, Status::Skipped);
}
