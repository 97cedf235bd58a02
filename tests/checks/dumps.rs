//! What is left of tables and formulas when a PDF is dumped as text.

use rfaudit::{Rule, Status};

use crate::{EXCLUSION, MPE, assert_confirms, audit, errors, finding};

const HEADER: &str = "Frequency (MHz) Tune-up power (mW) Gain (dBi) Power density (mW/cm2)";

#[test]
fn the_table_of_limits_holds_no_channel() {
    let limits = "Range (MHz) E (V/m) H (A/m) S (mW/cm2) Time (minutes)\n0.3-1.34 614 1.63 (100)* 30\n30-300 27.5 0.073 0.2 30\n1500-100,000 1.0 30";
    // 100 mW × 1.995 / 5026.5 cm²
    assert_confirms(&audit(MPE, &format!("{limits}\nResults:\n{HEADER}\n2412 100 3 0.0397")), "0.0397", 0.03969);
}

#[test]
fn a_table_goes_on_after_the_name_of_another_mode() {
    let rows = |density| {
        format!("{HEADER}\n2412 100 3 0.0397\n\nThe second test mode is this: BLE, 2440 MHz\n2440 10.00 3 {density}")
    };
    assert_confirms(&audit(MPE, &rows("0.00397")), "0.00397", 0.003969);
    assert_eq!(errors(&audit(MPE, &rows("0.00497"))), [(Rule::WrongFigure, "0.00497")]);
}

#[test]
fn columns_without_a_header_are_named_by_their_arithmetic() {
    // Nominal, tolerance, maximum, mW, mm and P/d·√f.
    let rows = |last| {
        format!("2402 2.5 1.5 4.0 2.512 8 0.487\n2441 2.5 1.5 4.0 2.512 8 0.491\n2480 0.5 1.5 2.0 1.585 8 {last}")
    };
    assert_confirms(&audit(EXCLUSION, &rows("0.312")), "0.312", 0.3120);
    assert_eq!(errors(&audit(EXCLUSION, &rows("0.412"))), [(Rule::WrongFigure, "0.412")]);
}

#[test]
fn a_measured_power_is_watched_even_without_a_header() {
    let report = audit(EXCLUSION, "2402 2.41 2±1 3 2.00 0.620 3.0\n2440 3.38 2±1 3 2.00 0.625 3.0");
    assert!(finding(&report, Rule::MeasuredAboveTuneUp).message.contains("3.38"));
}

#[test]
fn the_rule_above_a_header_is_no_part_of_it() {
    let table = "(P / d) x [√f(GHz)] ≤ 3.0 for 1-g SAR\nChannel (MHz) Tune-up (dBm) Tune-up (mW) Distance (mm) Value Threshold\n2462 6.0 3.98 5 1.25 3.0";
    assert_confirms(&audit(EXCLUSION, table), "1.25", 1.249);
}

#[test]
fn stacked_fractions_are_put_on_their_line() {
    let bare = "      3.16 mW\nV =            × √2.48 = 0.995\n       5 mm";
    assert_confirms(&audit(EXCLUSION, bare), "0.995", 0.9953);
    let barred = "      100 × 2\nS = ----------- = 0.0498 mW/cm2\n     4π × 20^2";
    assert_eq!(errors(&audit(MPE, barred)), [(Rule::WrongFigure, "0.0498")]);
}

#[test]
fn a_fraction_that_lost_its_bar_is_not_worked_out_as_printed() {
    let body = "Tune-up power: 3.16 mW\nResult =\n3.16 mW\n5 mm\n× √2.48 GHz = 0.995 < 3.0";
    assert_confirms(&audit(EXCLUSION, body), "0.995", 0.9953);
}

#[test]
fn a_raised_two_on_a_line_of_its_own_is_no_limit() {
    let body = format!("The limit is 1\n     2\nmW/cm for this radio.\n\n{HEADER}\n2412 100 3 0.0397");
    assert_confirms(&audit(MPE, &body), "0.0397", 0.03969);
}

#[test]
fn an_impossible_input_shows_a_misreading() {
    let body = "Tune-up power: 562.34 dBm\nAntenna gain: 2 dBi\nDistance: 20 cm\nPower density: 0.1773 mW/cm2";
    assert_eq!(audit(MPE, body).status, Status::Unverified);
}

#[test]
fn results_may_stand_a_line_above_their_row() {
    let table = "\
Frequency  Tune-up    Distances (mm)     Calculated threshold value
  (MHz)     (mW)     Rear      Edge        Rear          Edge
                                            1.3           0.8
  2462       10       12        20";
    assert_confirms(&audit(EXCLUSION, table), "0.8", 0.7845);
}

#[test]
fn an_id_may_follow_its_colon_by_a_line() {
    assert_eq!(audit("RF exposure report\n", "FCC ID\n\n:\n\n2AXYZ-T2").fcc_ids, ["2AXYZ-T2"]);
}

#[test]
fn a_line_of_units_goes_back_under_its_names() {
    let table = |value| {
        format!("Mode\tFrequency\tTune-up power\tDistance\tValue\n(MHz)\t(mW)\t(mm)\nBLE\t2480\t3.16\t5\t{value}")
    };
    assert_confirms(&audit(EXCLUSION, &table("0.995")), "0.995", 0.9953);
    assert_eq!(errors(&audit(EXCLUSION, &table("0.795"))), [(Rule::WrongFigure, "0.795")]);
}

#[test]
fn a_header_without_units_is_cut_to_suit_its_columns() {
    let table = "Mode Frequency Max tune up power Max tune up power Test distance Calculated value Limit\nBLE 2402 5.0 3.16 5 0.980 3.0\nBLE 2480 4.0 2.51 5 0.791 3.0";
    assert_confirms(&audit(EXCLUSION, table), "0.791", 0.7906);
}

#[test]
fn cells_of_a_flowed_row_may_carry_their_units() {
    let table = "Frequency Tune-up power Antenna gain Distance Power density (mW/cm2)\n2412MHz 100mW 3dBi 20cm 0.0397";
    assert_confirms(&audit(MPE, table), "0.0397", 0.03969);
}

#[test]
fn a_plus_or_minus_may_have_lost_its_minus() {
    let table =
        |top| format!("MHz|Target with tolerance (dBm)|Max. tune-up (dBm)|d (mm)|Result\n2480|4.0 + 1.0|{top}|5|0.996");
    assert_confirms(&audit(EXCLUSION, &table("5.00")), "5.00", 5.0);
}

#[test]
fn rows_outside_the_usual_bands_are_told_by_their_decimals() {
    let table = "Frequency (MHz)|Tune-up (dBm)|Tune-up (mW)|Distance (mm)|Value|540.10|10.5|11.22|5|1.65|589.85|10.0|10.00|5|1.54";
    assert_confirms(&audit(EXCLUSION, &table.replace('|', "\n")), "1.54", 1.536);
}

#[test]
fn tags_and_latex_spaces_hide_no_figure() {
    let table = "MHz|Tune-up power|d (mm)|Result\n2480|<math display=\"inline\">2.51 \\mathrm{~mW}</math>|5|<font color=\"red\">0.791</font>";
    assert_confirms(&audit(EXCLUSION, table), "0.791", 0.7906);
}

#[test]
fn an_option_that_is_not_ticked_says_nothing() {
    let form = "Tier: <input type=\"checkbox\"/> Occupational <input checked=\"\" type=\"checkbox\"/> General\nBand: □ 2412 MHz ⊠ 915 MHz\n";
    let report = |limit| {
        audit(MPE, &format!("{form}Tune-up EIRP: 200 mW\nPower density at 20 cm: 0.0398 mW/cm2\nLimit: {limit} mW/cm2"))
    };
    assert_confirms(&report("0.61"), "0.61", 0.61);
    // The occupational limit at 915 MHz.
    assert_eq!(errors(&report("3.05")), [(Rule::WrongFigure, "3.05")]);
}

#[test]
fn no_cell_of_a_result_column_is_passed_over() {
    let report =
        |cell| audit(EXCLUSION, &format!("MHz|Tune-up (mW)|d (mm)|Result\n2402|2.51|5|0.778\n2441|2.51|5|{cell}"));
    for cell in ["Pass (0.784)", "0.784 (worst of all the modes)", "0.784 (see note 2)", "0.784 < 3.0"] {
        assert_confirms(&report(cell.to_owned()), "0.784", 0.7843);
        assert_eq!(errors(&report(cell.replace("0.784", "0.984"))), [(Rule::WrongFigure, "0.984")]);
    }
    for garbled in ["0.78S", "0.l84"] {
        assert_eq!(report(garbled.to_owned()).status, Status::Unverified);
    }
}

#[test]
fn footnote_marks_and_remarks_in_a_cell_are_no_figures() {
    for form in ["#<sup>1</sup>", "# [2]", "# (CH 39)", "# (max)", "Ant1: #", "# (Note 1)"] {
        let [dbm, mw, mm] = ["6.0", "3.98", "10"].map(|figure| form.replace('#', figure));
        let table = format!(
            "MHz|Tune-up (dBm)|Tune-up (mW)|d (mm)|Result\n2441|{dbm}|3.98|{mm}|0.622\n2441|6.0|{mw}|{mm}|0.622"
        );
        assert_confirms(&audit(EXCLUSION, &table), "0.622", 0.6218);
    }
}

#[test]
fn a_half_after_a_bracket_is_a_root() {
    let body = "Frequency: 2450 MHz\nTune-up EIRP: 10 W\nR = (EIRP / 4 π S)1/2 = 28.2 cm";
    assert_confirms(&audit(MPE, body), "28.2", 28.21);
}

#[test]
fn targets_and_tolerances_may_be_two_flowed_rows() {
    let tune_up = "Channel Channel 0 Channel 19 Channel 39\nTarget (dBm) 3.0 3.0 2.0\nTolerance ±(dB) 1.0 1.0 1.0\n\nResults:\n\n";
    let report = audit(EXCLUSION, &format!("{tune_up}MHz|Power (dBm)|d (mm)|Result\n2480|4.0|5|0.791"));
    assert_confirms(&report, "4.0", 4.0);
}

#[test]
fn a_loose_figure_is_not_blamed_among_unread_ones() {
    let body = "Tune-up EIRP: 200 mW\nPower density at 20 cm: 0.0498 mW/cm2";
    assert_eq!(errors(&audit(MPE, body)), [(Rule::WrongFigure, "0.0498")]);
    let unread = "\n\nPosition|H field (A/m)\nTop|0.412\nSide|0.217\n";
    assert_eq!(audit(MPE, &format!("{body}{unread}")).status, Status::Unverified);
}
