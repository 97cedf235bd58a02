//! Statuses, exit codes, and the flags that change them.

use crate::{Folder, LETTER, RIGHT, UNVERIFIED, WRONG};

fn folder() -> Folder {
    let corrected = WRONG.replace("= 0.79", "= 0.995");
    let files =
        [("right", RIGHT), ("wrong", WRONG), ("corrected", &corrected), ("vague", UNVERIFIED), ("letter", LETTER)];
    Folder::with(&files)
}

#[test]
fn each_status_has_its_exit_code() {
    let folder = folder();
    let cases = [
        ("right", "pass", 0),
        ("wrong", "fail", 1),
        ("vague", "unverified", 1),
        ("letter", "skipped", 0),
        ("missing", "unreadable", 2),
    ];
    for (name, status, code) in cases {
        let run = folder.run(&format!("check -f jsonl {name} corrected")).exits(code);
        assert_eq!(run.statuses(), [format!("{name}: {status}"), "corrected: pass".into()]);
        assert_eq!(folder.run(&format!("check -f jsonl {name} corrected --exit-zero")).exits(0).out, run.out);
    }
}

#[test]
fn a_run_without_an_exhibit_does_not_pass() {
    folder().run("check letter").exits(1).complains("no RF exposure exhibit was found");
    folder().run("check letter --allow-empty").exits(0);
}

#[test]
fn the_top_of_the_tune_up_range_is_a_note_until_it_is_denied() {
    folder().run("check corrected").exits(0).prints("note[tune-up-upper-bound]");
    folder().run("check corrected --deny tune-up-upper-bound").exits(1).prints("error[tune-up-upper-bound]");
}

#[test]
fn the_last_flag_for_a_rule_wins() {
    let folder = folder();
    folder.run("check wrong --deny wrong-figure --warn wrong-figure").exits(0).prints("warning[wrong-figure]");
    folder.run("check wrong --allow fcc-id,wrong-figure --deny wrong-figure").exits(1);
    assert!(!folder.run("check wrong --allow wrong-figure").exits(0).out.contains("wrong-figure"));
}

#[test]
fn an_unverified_report_can_be_let_through_but_never_passes() {
    let run = folder().run("check -f jsonl vague --allow unverified").exits(0).prints(r#""rule":"unverified""#);
    assert_eq!(run.statuses(), ["vague: unverified"]);
    folder().run("check vague --warn unverified").exits(1);
}

#[test]
fn wrong_usage_is_not_excused() {
    folder().run("check right --exit-zero --deny wrong-figur").exits(2).complains("wrong-figure");
    folder().run("check --exit-zero").exits(2);
}
