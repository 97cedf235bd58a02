//! The `rfaudit` command, run as users run it, in a scratch folder.

mod bad_files;
mod commands;
mod config;
mod discovery;
mod gate;
mod outputs;
mod pdf;
mod readme;
mod workers;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Output;

use assert_cmd::Command;
use serde_json::Value;

const RIGHT: &str = include_str!("../../fixtures/reports/thermostat.txt");
/// States 0.79 for 0.995, from 5 dBm for 4±1 dBm.
const WRONG: &str = include_str!("../../fixtures/reports/earbuds.txt");
/// An exhibit with a conclusion and nothing to base it on.
const UNVERIFIED: &str = "RF Exposure Evaluation\nFCC ID: 2ZRWK-U1\n\n\
                          The device meets the SAR test exclusion of KDB 447498 D01, so no SAR test is required.\n";
const LETTER: &str = "Dear Sir or Madam,\nPlease keep the schematics confidential.\n";
const BINARY: &str = env!("CARGO_BIN_EXE_rfaudit");

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures").join(name)
}

/// A scratch folder in which the command runs.
struct Folder(tempfile::TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `words` are the arguments, separated by spaces.
    fn command(&self, words: &str) -> std::process::Command {
        let mut command = std::process::Command::new(BINARY);
        command.current_dir(&self.0).args(words.split_whitespace()).env("NO_COLOR", "1").env_remove("RFAUDIT_DEBUG");
        command
    }

    fn run(&self, words: &str) -> Run {
        self.run_on(words, "")
    }

    fn run_on(&self, words: &str, input: impl Into<Vec<u8>>) -> Run {
        Command::from_std(self.command(words)).write_stdin(input).output().unwrap().into()
    }
}

#[derive(Debug)]
struct Run {
    code: i32,
    out: String,
    err: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { code: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
    }
}

impl Run {
    #[track_caller]
    fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "{}{}", self.out, self.err);
        self
    }

    #[track_caller]
    fn prints(self, text: &str) -> Self {
        assert!(self.out.contains(text), "no {text:?} in:\n{}", self.out);
        self
    }

    #[track_caller]
    fn complains(self, text: &str) -> Self {
        assert!(self.err.contains(text), "no {text:?} in:\n{}", self.err);
        self
    }

    /// The reports of `--format jsonl`.
    fn reports(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// `path: status` for each report of `--format jsonl`.
    fn statuses(&self) -> Vec<String> {
        let field = |report: &Value, name| report[name].as_str().unwrap().replace('\\', "/");
        self.reports().iter().map(|report| format!("{}: {}", field(report, "path"), field(report, "status"))).collect()
    }
}
