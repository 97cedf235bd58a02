//! The commands other than `check`.

use crate::{Folder, RIGHT, Run};

fn run(words: &str) -> Run {
    Folder::with(&[("a.txt", RIGHT)]).run(words)
}

#[test]
fn explain_lists_the_rules_and_explains_one() {
    run("explain").exits(0).prints("incomplete-sum");
    run("explain table-limit").exits(0).prints("Clause: KDB 447498").prints("Fix: ");
    run("explain tablelimit").exits(2).complains("table-limit");
}

#[test]
fn extract_shows_what_was_read() {
    run("extract a.txt").exits(0).prints("0.0223");
    let listing = run("extract a.txt --format json").exits(0).out;
    assert!(serde_json::from_str::<serde_json::Value>(&listing).unwrap().is_object());
    run("extract b.txt").exits(2).complains("b.txt: ");
}

#[test]
fn calc_for_a_portable_device() {
    // 2 dBm is 1.585 mW; 1.585 / 5 × √2.48 = 0.4992; Pth is 2.717 mW.
    let sheet = run("calc --frequency 2480MHz --power 1±1dBm --distance 5mm").exits(0);
    insta::assert_snapshot!(sheet.prints("= 0.499").prints("2.717 mW").out);
}

#[test]
fn calc_for_a_mobile_device() {
    // 1 W at half duty with 6 dBi is 1991 mW, which is 0.396 mW/cm² at 20 cm; the limit is 915 / 1500.
    let sheet = run("calc --frequency 915MHz --power 1W --duty-cycle 50% --gain 6dBi --distance 20cm").exits(0);
    sheet.prints("MPE, 47 CFR 1.1310: passes").prints("0.396").prints("0.61 mW/cm²");
}

#[test]
fn calc_lets_the_rounding_of_the_kdb_decide() {
    // 9.55 mW gives 2.96, but 10 mW gives 3.1.
    run("calc --frequency 2402MHz --power 9.55mW --distance 0mm").prints("4.3.1: fails").prints("raised to 5 mm");
}

#[test]
fn calc_takes_negative_values_and_refuses_bare_numbers() {
    run("calc --frequency 13.56MHz --power -3dBm --gain -1dBi --distance 5mm").exits(0).prints("= -4 dBm");
    run("calc --frequency 2480 --power 1mW --distance 5mm").exits(2).complains("with its unit");
}

#[test]
fn completions_know_the_rules() {
    run("completions bash").exits(0).prints("tune-up-missing");
    run("completions powershell").exits(0).prints("--files-from");
}

#[test]
fn the_examples_of_the_help_are_valid_usage() {
    for command in ["", "check", "calc"] {
        let help = run(&format!("{command} --help")).exits(0).out;
        let examples: Vec<_> = help.lines().filter_map(|line| line.strip_prefix("  rfaudit ")).collect();
        assert!(examples.len() >= 3, "{help}");
        for example in examples {
            let folder = Folder::with(&[("reports/a.txt", RIGHT), ("exhibit.pdf", RIGHT)]);
            folder.run(example.split("  ").next().unwrap()).exits(0);
        }
    }
}
