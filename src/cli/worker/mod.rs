//! Keeps one bad file from ending a run.
//!
//! Plain text is audited in this process, where a panic is caught. A PDF or an archive can also
//! loop, overflow the stack or fill the memory, so it goes to a worker: this same program, started
//! with [`FLAG`], and reused until it fails. A request is a line of JSON followed by the file's
//! bytes; the answer is a line of JSON after [`ANSWER`].

mod allocator;
mod child;
mod clock;
mod process;

use std::panic::{self, AssertUnwindSafe};
use std::sync::{Mutex, PoisonError};

pub use allocator::CappedAllocator;
pub(super) use child::serve;
use process::Process;
use serde::{Deserialize, Serialize};

use super::args::Reading;
use crate::{Options, Report, audit};

const FLAG: &str = "--serve-as-worker";
/// Opens an answer, to tell it from whatever a library prints.
const ANSWER: &str = "\u{1}answer ";
/// Stands in for an answer that is taking too long.
const OVERTIME: &str = "\u{1}overtime";
/// The stack of a thread that audits, the same on every platform.
pub(super) const STACK_SIZE: usize = 16 << 20;
/// Set this variable to see the text of a panic.
const DEBUG_VARIABLE: &str = "RFAUDIT_DEBUG";
const FAULT: &str = "rfaudit failed on this file; it is damaged, or this is a bug";

#[derive(Debug, Serialize, Deserialize)]
struct Request {
    task: Task,
    name: String,
    options: Options,
    limits: Limits,
    /// How many bytes follow.
    length: usize,
}

/// What one file may cost.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
struct Limits {
    seconds: u32,
    memory_mib: u32,
}

#[derive(Debug, Serialize, Deserialize)]
enum Task {
    Audit,
    Outline { as_json: bool },
}

#[derive(Debug, Serialize, Deserialize)]
enum Answer {
    Reports(Vec<Report>),
    Outline(String),
    Failed(String),
}

impl Request {
    fn carry_out(&self, bytes: &[u8]) -> Answer {
        let work = || match self.task {
            Task::Audit => Answer::Reports(audit::audit_bytes(&self.name, bytes, &self.options)),
            Task::Outline { as_json } => audit::outline(&self.name, bytes, &self.options)
                .and_then(|outline| match as_json {
                    true => serde_json::to_string_pretty(&outline).map_err(|cause| cause.to_string()),
                    false => Ok(outline.to_string()),
                })
                .map_or_else(Answer::Failed, Answer::Outline),
        };
        panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Answer::Failed(FAULT.into()))
    }
}

/// Whether this process was started as a worker.
pub(super) fn is_requested() -> bool {
    std::env::args_os().nth(1).is_some_and(|first| first == FLAG)
}

/// A panic over a file becomes that file's error, so only one on the main thread is printed.
pub(super) fn silence_panics() {
    let print = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        if std::thread::current().name() == Some("main") || std::env::var_os(DEBUG_VARIABLE).is_some() {
            print(info);
        }
    }));
}

/// The workers of a run. They are started when first needed, at most one per calling thread.
pub(super) struct Workers {
    options: Options,
    limits: Limits,
    jobs: usize,
    idle: Mutex<Vec<Process>>,
}

impl Workers {
    pub(super) fn new(options: Options, flags: &Reading, jobs: usize) -> Self {
        let limits = Limits { seconds: flags.time_limit, memory_mib: flags.memory_limit };
        Self { options, limits, jobs, idle: Mutex::default() }
    }

    pub(super) fn audit(&self, name: &str, bytes: &[u8]) -> Result<Vec<Report>, String> {
        match self.ask(Task::Audit, name, bytes)? {
            Answer::Reports(reports) => Ok(reports),
            _ => Err(FAULT.into()),
        }
    }

    pub(super) fn outline(&self, name: &str, bytes: &[u8], as_json: bool) -> Result<String, String> {
        match self.ask(Task::Outline { as_json }, name, bytes)? {
            Answer::Outline(listing) => Ok(listing),
            _ => Err(FAULT.into()),
        }
    }

    fn ask(&self, task: Task, name: &str, bytes: &[u8]) -> Result<Answer, String> {
        let here = matches!(task, Task::Audit) && !(bytes.starts_with(b"%PDF") || bytes.starts_with(b"PK"));
        let (options, limits) = (self.options.clone(), self.limits);
        let request = Request { task, name: name.into(), options, limits, length: bytes.len() };
        match if here { request.carry_out(bytes) } else { self.ask_a_worker(&request, bytes)? } {
            Answer::Failed(cause) => Err(cause),
            answer => Ok(answer),
        }
    }

    fn ask_a_worker(&self, request: &Request, bytes: &[u8]) -> Result<Answer, String> {
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let spare = idle().pop();
        let started = spare.map_or_else(|| Process::start(self.jobs), Ok);
        let mut worker = started.map_err(|cause| format!("cannot start a process to read it: {cause}"))?;
        let answer = worker.ask(request, bytes)?;
        idle().push(worker);
        Ok(answer)
    }
}
