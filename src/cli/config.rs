//! `rfaudit.toml`: finding it, reading it, and the paths in it, which are relative to its folder.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use globset::{GlobBuilder, GlobSet, GlobSetBuilder};
use serde::Deserialize;

use super::Failure;
use super::args::Reading;
use super::policy::{Level, Waiver};
use crate::{Ocr, Options, PdfReader, Rule};

const FILE_NAME: &str = "rfaudit.toml";

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct Config {
    exclude: Vec<String>,
    pdf_reader: PdfReader,
    ocr: Ocr,
    pub(super) rules: BTreeMap<Rule, Level>,
    pub(super) waivers: Vec<Waiver>,
    /// Where the settings came from, if from anywhere.
    #[serde(skip)]
    pub(super) file: Option<PathBuf>,
    #[serde(skip)]
    pub(super) folder: PathBuf,
    #[serde(skip)]
    excluded: GlobSet,
}

impl Config {
    /// The named file, or else the nearest one from the working folder upward, or else the defaults.
    pub(super) fn load(flags: &Reading) -> Result<Self, Failure> {
        let nearest = || std::env::current_dir().ok()?.ancestors().map(|at| at.join(FILE_NAME)).find(|at| at.is_file());
        match flags.config.clone().or_else(|| if flags.no_config { None } else { nearest() }) {
            Some(file) => Self::read(&file).map_err(|cause| Failure::at(&file, cause)),
            None => Ok(Self::default()),
        }
    }

    fn read(file: &Path) -> Result<Self, String> {
        let bytes = std::fs::read(file).map_err(|cause| cause.to_string())?;
        // Notepad and PowerShell save with a byte order mark, some of them in UTF-16.
        let (text, _, damaged) = encoding_rs::UTF_8.decode(&bytes);
        if damaged {
            return Err("the file is not in UTF-8".into());
        }
        let mut config: Self = toml::from_str(&text).map_err(|error| with_suggestion(&error))?;
        if let Some(waiver) = config.waivers.iter().find(|waiver| waiver.reason.trim().is_empty()) {
            return Err(format!("{waiver} needs a reason"));
        }
        config.excluded = globs(&config.exclude).map_err(|cause| format!("exclude: {cause}"))?;
        config.folder = resolve(file.parent().unwrap_or(Path::new("")));
        config.file = Some(file.to_owned());
        Ok(config)
    }

    /// How to read files: by the flags, and where they are silent by this file.
    pub(super) fn options(&self, flags: &Reading) -> Options {
        Options {
            pdf_reader: flags.pdf_reader.unwrap_or(self.pdf_reader),
            ocr: flags.ocr.unwrap_or(self.ocr),
            password: flags.password.clone(),
            ..Options::default()
        }
    }

    /// Whether a path, or a folder that holds it, is excluded.
    pub(super) fn excludes(&self, path: &Path) -> bool {
        if self.excluded.is_empty() {
            return false;
        }
        // A link is excluded by its own name, not by that of its target.
        let path =
            path.parent().zip(path.file_name()).map_or_else(|| resolve(path), |(at, name)| resolve(at).join(name));
        let inside = path.strip_prefix(&self.folder).unwrap_or(Path::new(""));
        inside.ancestors().any(|part| !part.as_os_str().is_empty() && self.excluded.is_match(part))
    }
}

/// As in `.gitignore`, a pattern with no slash before its end matches at any depth.
fn globs(patterns: &[String]) -> Result<GlobSet, globset::Error> {
    let mut set = GlobSetBuilder::new();
    for pattern in patterns {
        let pattern = pattern.replace('\\', "/");
        let pattern = match pattern.trim_end_matches('/') {
            anchored if anchored.contains('/') => anchored.trim_start_matches("./").trim_start_matches('/').to_owned(),
            name => format!("**/{name}"),
        };
        set.add(GlobBuilder::new(&pattern).literal_separator(true).case_insensitive(cfg!(windows)).build()?);
    }
    set.build()
}

/// One spelling for all the ways to write a path, whether or not its end exists.
pub(super) fn resolve(path: &Path) -> PathBuf {
    let path = Path::new(".").join(path);
    let real = path.ancestors().find_map(|start| {
        let mut real = start.canonicalize().ok()?;
        real.extend(path.strip_prefix(start).ok()?);
        Some(real)
    });
    real.unwrap_or(path)
}

/// Adds the nearest name to serde's "unknown field `a`, expected one of `b`, `c`".
fn with_suggestion(error: &toml::de::Error) -> String {
    let mut names = error.message().split('`').skip(1).step_by(2);
    let unknown = names.next().filter(|_| error.message().starts_with("unknown "));
    let nearest = unknown.and_then(|unknown| {
        names.max_by(|a, b| strsim::jaro_winkler(unknown, a).total_cmp(&strsim::jaro_winkler(unknown, b)))
    });
    match nearest {
        Some(name) => format!("{error}did you mean `{name}`?"),
        None => error.to_string(),
    }
}
