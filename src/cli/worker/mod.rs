//! Keeps one bad file from ending a run.
//!
//! Short texts are audited in this process, where a panic is caught. Any other file could also loop,
//! overflow the stack or fill the memory, so it goes to a worker: this same program, started with
//! [`FLAG`], and reused until it fails.

mod allocator;
mod child;
mod clock;
mod message;
mod process;

use std::panic;
use std::sync::{Mutex, PoisonError};

pub use allocator::CappedAllocator;
pub(super) use child::serve;
use message::{Answer, FAULT, Limits, Reply, Request, Task, unless_it_panics};
use process::Process;

use super::args::Reading;
use crate::output::{self, Crop};
use crate::{Options, Report, Status, read};

const FLAG: &str = "--serve-as-worker";
/// The stack of a thread that audits, the same on every platform.
pub(super) const STACK_SIZE: usize = 16 << 20;
/// Set this variable to see the text of a panic.
const DEBUG_VARIABLE: &str = "RFAUDIT_DEBUG";
/// Bytes of text that cannot cost much, whatever they hold.
const SHORT_TEXT: usize = 64 << 10;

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

/// A report, and pictures of the places that its findings are about.
pub(super) type Illustrated = (Report, Vec<Crop>);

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

    /// A file's reports, if wanted with pictures of their findings. Each member of an archive is asked for
    /// apart, so that it has limits of its own and a bad one does not cost the others.
    pub(super) fn audit(&self, name: &str, bytes: &[u8], pictures: bool) -> Result<Vec<Illustrated>, String> {
        let mut reports = Vec::new();
        let mut visit = |path: &str, file: Result<&[u8], read::ReadError>| match file {
            Err(cause) => reports.push((Report::unreadable(path, cause), Vec::new())),
            Ok(member) if path != name && output::is_own(member) => {}
            Ok(bytes) => reports.extend(self.reports(path, bytes).into_iter().map(|report| {
                let crops = if pictures { self.crops(&report, bytes) } else { Vec::new() };
                (report, crops)
            })),
        };
        unless_it_panics(|| read::for_each_file(name, bytes, &mut visit))?;
        if reports.is_empty() {
            reports.push((Report::new(name, Status::Skipped), Vec::new()));
        }
        Ok(reports)
    }

    fn reports(&self, name: &str, bytes: &[u8]) -> Vec<Report> {
        match self.ask(Task::Audit, name, bytes) {
            Ok(Answer::Reports(reports)) => reports,
            other => vec![Report::unreadable(name, other.err().as_deref().unwrap_or(FAULT))],
        }
    }

    /// A page that cannot be drawn leaves its findings with their text, and the report as it is.
    fn crops(&self, report: &Report, bytes: &[u8]) -> Vec<Crop> {
        let places = output::places_to_picture(report);
        match (!places.is_empty()).then(|| self.ask(Task::Crop(places), &report.path, bytes)) {
            Some(Ok(Answer::Crops(crops))) => crops,
            _ => Vec::new(),
        }
    }

    pub(super) fn outline(&self, name: &str, bytes: &[u8], as_json: bool) -> Result<String, String> {
        match self.ask(Task::Outline { as_json }, name, bytes)? {
            Answer::Outline(listing) => Ok(listing),
            _ => Err(FAULT.into()),
        }
    }

    fn ask(&self, task: Task, name: &str, bytes: &[u8]) -> Reply {
        let (options, limits) = (self.options.clone(), self.limits);
        let request = Request { task, name: name.into(), options, limits, length: bytes.len() };
        if bytes.len() <= SHORT_TEXT && matches!(request.task, Task::Audit) && !read::needs_isolation(bytes) {
            return request.carry_out(bytes);
        }
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let spare = idle().pop();
        let started = spare.map_or_else(|| Process::start(self.jobs), Ok);
        let mut worker = started.map_err(|cause| format!("cannot start a process to read it: {cause}"))?;
        let reply = worker.ask(&request, bytes)?;
        idle().push(worker);
        reply
    }
}
