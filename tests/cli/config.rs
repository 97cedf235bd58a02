//! `rfaudit.toml` and its waivers.

use crate::{Folder, RIGHT, Run, WRONG};

const FIRST_FORMAT: &str = include_str!("../../fixtures/config/first-format.toml");

fn waived(report: &str) -> Folder {
    Folder::with(&[("rfaudit.toml", FIRST_FORMAT), ("reports/earbuds.txt", report)])
}

#[test]
fn the_first_released_format_is_still_read() {
    let folder = waived(WRONG);
    folder.write("drafts/a.txt", WRONG);
    folder.write("reports/b.old.txt", WRONG);
    let run = folder.run("check . -f jsonl").exits(0).prints(r#""rule":"tune-up-upper-bound","severity":"warning""#);
    assert_eq!(run.statuses(), ["./reports/earbuds.txt: pass"]);
    assert!(!run.out.contains("kdb-rounding"));
    run.complains("reports/withdrawn.txt matches no file");
}

#[test]
fn it_is_found_from_a_folder_below_and_flags_win() {
    let folder = waived(WRONG);
    let below = |words| Run::from(folder.command(words).current_dir(folder.path("reports")).output().unwrap());
    below("check earbuds.txt").exits(0);
    below("check earbuds.txt --no-config").exits(1);
    below("check earbuds.txt --deny tune-up-upper-bound").exits(1);
}

#[test]
fn it_can_be_named_and_saved_by_notepad() {
    let folder = Folder::with(&[("a.txt", WRONG), ("lab.toml", "\u{feff}[rules]\r\nwrong-figure = 'note'\r\n")]);
    folder.run("check a.txt --config lab.toml").exits(0).prints("note[wrong-figure]");
    folder.run("check a.txt --config none.toml").exits(2).complains("none.toml");
}

#[test]
fn a_waived_finding_still_shows() {
    for format in ["table", "csv", "json", "html", "sarif", "junit", "github"] {
        waived(WRONG).run(&format!("check reports -f {format}")).exits(0).prints("Corrected in revision B");
    }
}

#[test]
fn a_waiver_survives_a_move_and_lapses_with_its_figure() {
    waived(&format!("Revision A\n\n\n{WRONG}")).run("check reports").exits(0);
    let changed = waived(&WRONG.replace("0.79", "0.78"));
    changed.run("check reports").exits(1).complains("for 0.79 in reports/earbuds.txt matches no finding");
}

#[test]
fn a_waiver_covers_only_its_own_report() {
    let folder = waived(WRONG);
    folder.write("other/earbuds.txt", WRONG);
    assert!(!folder.run("check other").exits(1).err.contains("matches no finding"));
}

#[test]
fn a_mistake_in_it_is_a_usage_error_with_a_suggestion() {
    let waiver = "[[waivers]]\nreport = 'a.txt'\nrule = 'fcc-id'\n";
    let cases = [
        ("exlude = []", "did you mean `exclude`?"),
        ("[rules]\ntuneup-missing = 'off'", "did you mean `tune-up-missing`?"),
        ("[rules]\nrounding = 'warn'", "did you mean `warning`?"),
        ("exclude = ['a[']", "exclude: "),
        (waiver, "reason"),
        (&format!("{waiver}reason = ' '"), "needs a reason"),
    ];
    for (settings, complaint) in cases {
        let run = Folder::with(&[("a.txt", RIGHT), ("rfaudit.toml", settings)]).run("check a.txt");
        run.exits(2).complains("rfaudit.toml").complains(complaint);
    }
}
