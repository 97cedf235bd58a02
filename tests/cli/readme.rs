//! The manual says what the program does.

use std::path::Path;

use crate::{Folder, Run};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn page(name: &str) -> String {
    std::fs::read_to_string(Path::new(ROOT).join(name)).unwrap()
}

#[test]
fn the_output_in_the_readme_is_real() {
    let readme = page("README.md");
    let words = readme.lines().find_map(|line| line.strip_prefix("cargo run --release -- ")).unwrap();
    let run = Run::from(Folder::with(&[]).command(words).current_dir(ROOT).output().unwrap()).exits(0);
    let shown = readme.split("```text\n").nth(1).unwrap().split("```").next().unwrap();
    // The README leaves out some findings, but each paragraph that it shows is whole.
    for paragraph in shown.split("\n\n").filter(|paragraph| paragraph.trim() != "…") {
        assert!(run.out.replace('\\', "/").contains(paragraph), "not printed:\n{paragraph}\n\nbut:\n{}", run.out);
    }
}

#[test]
fn every_flag_is_in_the_manual() {
    let manual = page("docs/usage.md");
    for command in ["check", "extract", "calc"] {
        let help = Folder::with(&[]).run(&format!("{command} -h")).out;
        let flags = help.split([' ', '\n', '`']).filter(|word| word.starts_with("--") && *word != "--help");
        for flag in flags {
            assert!(manual.contains(flag.trim_end_matches([',', ']'])), "{flag}");
        }
    }
}
