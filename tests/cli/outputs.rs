//! Where results go. The formats themselves have their snapshots in `src/output`.

use std::process::Stdio;

use crate::{Folder, RIGHT, Run, WRONG, pdf};

#[test]
fn one_run_prints_the_table_and_writes_several_files() {
    let folder = Folder::with(&[("a.txt", WRONG)]);
    let run = folder.run("check a.txt --write out.csv --write out.sarif --write junit=out.log");
    run.exits(1).prints("error[wrong-figure]");
    for (name, format) in [("out.csv", "csv"), ("out.sarif", "sarif"), ("out.log", "junit")] {
        assert_eq!(folder.read(name), folder.run(&format!("check a.txt -f {format}")).out);
    }
}

#[test]
fn an_input_is_never_overwritten() {
    let folder = Folder::with(&[("in/a.txt", RIGHT), ("list.txt", "in/a.txt"), ("rfaudit.toml", "ocr = 'never'")]);
    let cases =
        ["in/a.txt -o in/a.txt", "in -o ./in/../in/a.txt", "--files-from list.txt -o list.txt", "in -o rfaudit.toml"];
    for words in cases {
        folder.run(&format!("check {words}")).exits(2).complains("is an input of this run");
    }
    assert_eq!(folder.read("in/a.txt"), RIGHT);
}

#[test]
fn a_run_that_cannot_finish_leaves_the_old_file_and_nothing_else() {
    let folder = Folder::with(&[("a.txt", RIGHT), ("out.csv", "old")]);
    folder.run("check a.txt -o out.csv --write nowhere/out.html").exits(2).complains("cannot be written");
    folder.run("check a.txt -o out.csv --write json=out.csv").exits(2).complains("same place");
    assert_eq!(folder.read("out.csv"), "old");
    assert_eq!(std::fs::read_dir(folder.path(".")).unwrap().count(), 2);
}

#[test]
fn a_closed_pipe_ends_quietly_and_files_are_still_written() {
    let folder = Folder::with(&[("a.txt", RIGHT)]);
    let many = "a.txt ".repeat(300);
    let into_closed_pipe = |words: &str| {
        let (_, pipe) = std::io::pipe().unwrap();
        let run = Run::from(folder.command(words).stdout(pipe).stderr(Stdio::piped()).output().unwrap());
        assert_eq!(run.err, "");
        run
    };
    into_closed_pipe("explain").exits(0);
    // What was not audited has not passed.
    into_closed_pipe(&format!("check {many} -f json")).exits(1);
    into_closed_pipe(&format!("check {many} -f json --write all.jsonl")).exits(0);
    assert_eq!(folder.read("all.jsonl").lines().count(), 300);
}

#[test]
fn the_page_shows_a_pdf_finding_as_a_picture() {
    let folder = Folder::with(&[("a.txt", WRONG)]);
    let lines =
        ["RF exposure: SAR test exclusion under KDB 447498 D01", "3.16 mW / 5 mm * sqrt(2.48 GHz) = 0.79 < 3.0"];
    folder.write("b.pdf", pdf::of_lines(&lines));
    let run = folder.run("check . -f html").exits(1);
    run.prints("src=\"data:image/png;base64,iVBOR").prints("<mark>0.79</mark>");
}

#[cfg(unix)]
#[test]
fn a_hostile_name_and_line_stay_text() {
    const HOSTILE: &str = "=1+1 <script>x \u{1b}[2J ::error::";
    let name = format!("{HOSTILE}\n::error::.txt");
    let folder = Folder::with(&[(&name, &WRONG.replace("= 0.79", &format!("= 0.79 ({HOSTILE})")))]);
    for format in ["table", "csv", "channels-csv", "json", "jsonl", "html", "sarif", "junit", "github"] {
        let run = Run::from(folder.command(&format!("check -v -f {format}")).arg(&name).output().unwrap()).exits(1);
        let obeyed =
            |line: &str| line.trim_start().starts_with("::error::") || line.trim_start_matches('"').starts_with("=1");
        assert!(!run.out.contains('\u{1b}') && !run.out.lines().any(obeyed), "{format}: {}", run.out);
        assert!(!matches!(format, "html" | "junit") || !run.out.contains("<script>x"), "{format}");
    }
}
