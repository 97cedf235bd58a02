//! Which files a run takes, and in what order.

use crate::{Folder, RIGHT, WRONG};

#[test]
fn a_folder_is_searched_in_order_and_its_litter_left_alone() {
    let names = ["in/b/2.TXT", "in/a.md", "in/b/1.txt", "in/~$a.docx", "in/.git/c.txt", "in/photo.jpg"];
    let run = Folder::with(&names.map(|name| (name, RIGHT))).run("check in -f jsonl").exits(0);
    assert_eq!(run.statuses(), ["in/a.md: pass", "in/b/1.txt: pass", "in/b/2.TXT: pass"]);
}

#[test]
fn earlier_output_is_not_taken_for_a_report() {
    let folder = Folder::with(&[("a.txt", WRONG)]);
    let words = "check . -f jsonl --write b.csv --write c.html --write d.txt --write channels-csv=e.csv --write f.json";
    for _ in 0..2 {
        assert_eq!(folder.run(words).exits(1).statuses(), ["./a.txt: fail"]);
    }
    assert_eq!(folder.run("check . -f jsonl").statuses(), ["./a.txt: fail"]);
}

#[cfg(target_os = "linux")]
#[test]
fn odd_names_links_and_pipes() {
    use std::os::unix::{ffi::OsStrExt, fs::symlink};
    let folder = Folder::with(&[]);
    folder.write(std::ffi::OsStr::from_bytes(b"in/caf\xe9.txt"), RIGHT);
    symlink(".", folder.path("in/loop")).unwrap();
    symlink("gone", folder.path("in/dangling.pdf")).unwrap();
    assert!(std::process::Command::new("mkfifo").arg(folder.path("in/pipe.txt")).status().unwrap().success());
    let run = folder.run("check in -f jsonl").exits(2);
    assert_eq!(run.statuses(), ["in/caf\u{fffd}.txt: pass", "in/dangling.pdf: unreadable"]);
}

#[test]
fn standard_input_is_a_report() {
    let folder = Folder::with(&[]);
    assert_eq!(folder.run_on("check - -f jsonl", WRONG).exits(1).statuses(), ["-: fail"]);
    folder.run_on("check - --files-from -", WRONG).exits(2).complains("only once");
}

#[test]
fn a_list_of_files_in_each_of_its_forms() {
    let folder = Folder::with(&[("a b.txt", RIGHT), ("c.txt", WRONG)]);
    let powershell = "\u{feff}c.txt\r\na b.txt\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for list in [b"c.txt\n\na b.txt".to_vec(), b"c.txt\0a b.txt\0".to_vec(), powershell] {
        assert_eq!(folder.run_on("check --files-from - -f jsonl", list).statuses(), ["c.txt: fail", "a b.txt: pass"]);
    }
}

#[test]
fn a_split_run_joins_to_the_whole_one_at_any_number_of_jobs() {
    let folder = Folder::with(&[]);
    let mut names = Vec::new();
    for copy in 0..20 {
        for file in std::fs::read_dir(crate::fixture("reports")).unwrap().map(Result::unwrap) {
            if copy == 0 || file.path().extension().unwrap() == "txt" {
                names.push(format!("in/{copy:02}-{}", file.file_name().display()));
                folder.write(names.last().unwrap(), std::fs::read(file.path()).unwrap());
            }
        }
    }
    names.sort();
    let whole = folder.run("check in -f jsonl --jobs 1").exits(1).out;
    assert_eq!(whole.lines().count(), names.len());
    assert_eq!(folder.run("check in -f jsonl --jobs 5").out, whole);
    let part = |names: &[String]| folder.run_on("check --files-from - -f jsonl", names.join("\n")).out;
    assert_eq!(names.chunks(17).map(part).collect::<String>(), whole);
}
