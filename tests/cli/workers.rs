//! Worker processes: their limits, and that none outlives the run.

use std::io::{Cursor, Write};

use crate::pdf::endless;
use crate::{Folder, RIGHT};

#[test]
fn a_file_over_the_memory_limit_is_stopped_and_the_next_gets_a_new_worker() {
    let padded = |bytes: usize| format!("{RIGHT}{}", "Nothing more is to be said.\n".repeat(bytes / 28));
    let folder = Folder::with(&[("large.txt", &padded(20 << 20)), ("small.txt", &padded(80 << 10))]);
    let run = folder.run("check large.txt small.txt -f jsonl --jobs 1 --memory-limit 16").exits(2);
    assert_eq!(run.statuses(), ["large.txt: unreadable", "small.txt: pass"]);
    run.prints("memory limit of 16 MiB");
}

#[test]
fn a_bad_member_does_not_cost_the_rest_of_its_archive() {
    let mut pack = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in [("a.pdf", endless()), ("b.txt", RIGHT.into())] {
        pack.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        pack.write_all(&bytes).unwrap();
    }
    let folder = Folder::with(&[]);
    folder.write("pack.zip", pack.finish().unwrap().into_inner());
    let run = folder.run("check pack.zip -f jsonl --time-limit 1").exits(2);
    assert_eq!(run.statuses(), ["pack.zip!a.pdf: unreadable", "pack.zip!b.txt: pass"]);
    run.prints("time limit of 1 s");
}

#[cfg(target_os = "linux")]
#[test]
fn an_interrupted_run_leaves_no_worker_and_no_output() {
    use std::time::Duration;

    use rustix::process::{Pid, Signal, kill_process};

    fn eventually<T>(mut look: impl FnMut() -> Option<T>) -> T {
        let mut looks = (0..3000).map(|_| std::thread::sleep(Duration::from_millis(20)));
        looks.find_map(|()| look()).expect("it never happened")
    }
    // The state and the parent of a process.
    let status = |process: &str| {
        let line = std::fs::read_to_string(format!("/proc/{process}/stat")).ok()?;
        let mut fields = line.rsplit_once(") ")?.1.split(' ').map(str::to_owned);
        fields.next().zip(fields.next())
    };
    let folder = Folder::with(&[]);
    folder.write("a.pdf", endless());
    let mut run = folder.command("check a.pdf -o out.csv --time-limit 120").spawn().unwrap();
    let worker = eventually(|| {
        let mut processes = std::fs::read_dir("/proc").ok()?.filter_map(|it| it.ok()?.file_name().into_string().ok());
        processes.find(|process| status(process).is_some_and(|(_, parent)| parent == run.id().to_string()))
    });
    // Its third thread shows that it is serving.
    eventually(|| std::fs::read_dir(format!("/proc/{worker}/task")).ok()?.nth(2)?.ok());
    // Not SIGINT, which a test runner in the background may have set to be ignored. Neither has a handler.
    kill_process(Pid::from_child(&run), Signal::TERM).unwrap();
    assert!(!run.wait().unwrap().success());
    eventually(|| status(&worker).is_none_or(|(state, _)| state == "Z").then_some(()));
    assert_eq!(std::fs::read_dir(folder.path(".")).unwrap().count(), 1);
}
