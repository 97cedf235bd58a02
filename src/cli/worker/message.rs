//! What a run and its workers say to each other. Each message is a line of Base64, which stands out from
//! whatever else a worker prints, and unlike JSON carries any number.

use std::io;
use std::panic::{self, AssertUnwindSafe};

use base64::prelude::{BASE64_STANDARD, Engine};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::output::Crop;
use crate::{Location, Options, Report, audit, read};

/// Opens the line of an answer.
pub(super) const ANSWER: &str = "\u{1}answer ";
/// Stands in for an answer that is taking too long.
pub(super) const OVERTIME: &str = "\u{1}overtime";
pub(super) const FAULT: &str = "rfaudit failed on this file; it is damaged, or this is a bug";

/// The file's bytes follow this line.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Request {
    pub(super) task: Task,
    pub(super) name: String,
    pub(super) options: Options,
    pub(super) limits: Limits,
    pub(super) length: usize,
}

/// What one file may cost.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub(super) struct Limits {
    pub(super) seconds: u32,
    pub(super) memory_mib: u32,
}

#[derive(Debug, Serialize, Deserialize)]
pub(super) enum Task {
    Audit,
    Outline { as_json: bool },
    Crop(Vec<Location>),
}

#[derive(Debug, Serialize, Deserialize)]
pub(super) enum Answer {
    Reports(Vec<Report>),
    Outline(String),
    Crops(Vec<Crop>),
}

/// An answer, or why there is none.
pub(super) type Reply = Result<Answer, String>;

impl Request {
    pub(super) fn carry_out(&self, bytes: &[u8]) -> Reply {
        let Self { task, name, options, .. } = self;
        unless_it_panics(|| match task {
            Task::Audit => Ok(Answer::Reports(audit::audit_bytes(name, bytes, options))),
            Task::Outline { as_json } => {
                let outline = audit::outline(name, bytes, options)?;
                let listing = if *as_json { serde_json::to_string_pretty(&outline) } else { Ok(outline.to_string()) };
                listing.map(Answer::Outline).map_err(|cause| cause.to_string())
            }
            Task::Crop(places) => {
                let pictures = read::crops(bytes, options, &Vec::from_iter(places)).into_iter().zip(places);
                Ok(Answer::Crops(pictures.filter_map(|(png, of)| Crop::new(of, &png?)).collect()))
            }
        })?
    }
}

pub(super) fn unless_it_panics<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|_| FAULT.into())
}

pub(super) fn encode(message: &impl Serialize) -> io::Result<String> {
    Ok(BASE64_STANDARD.encode(postcard::to_stdvec(message).map_err(io::Error::other)?) + "\n")
}

pub(super) fn decode<T: DeserializeOwned>(line: &str) -> Option<T> {
    postcard::from_bytes(&BASE64_STANDARD.decode(line.trim_end()).ok()?).ok()
}
