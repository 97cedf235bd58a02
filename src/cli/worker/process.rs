//! The parent's handle on one worker: starting it, asking it, and ending it with its children.

use std::io::{self, BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use super::message::{self, ANSWER, FAULT, Limits, OVERTIME, Reply, Request};
use super::{DEBUG_VARIABLE, FLAG, STACK_SIZE};

/// Threads within one worker, for the pages of a long file.
const MOST_THREADS: usize = 4;
/// How many times its limit of processor time a file may take by the clock.
const PATIENCE: u64 = 10;

/// A line from a worker that means something.
enum Heard {
    Answer(String),
    Overtime,
    OutOfMemory,
    StackOverflow,
}

pub(super) struct Process {
    child: Child,
    heard: Receiver<Heard>,
    /// It has not answered, so it may have a child.
    busy: bool,
}

impl Process {
    pub(super) fn start(threads: usize) -> io::Result<Self> {
        let (output, input) = io::pipe()?;
        let mut command = Command::new(std::env::current_exe()?);
        command.arg(FLAG).stdin(Stdio::piped()).stdout(input.try_clone()?).stderr(input);
        command.env("RAYON_NUM_THREADS", threads.min(MOST_THREADS).to_string());
        command.env("RUST_MIN_STACK", STACK_SIZE.to_string());
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let (tell, heard) = mpsc::channel();
        let lines = BufReader::new(output).split(b'\n').map_while(Result::ok);
        std::thread::Builder::new()
            .spawn(move || lines.filter_map(|line| hear(&line)).try_for_each(|it| tell.send(it)))?;
        let child = command.spawn()?;
        // With room for a whole short report, the two processes need not take turns. Any size works.
        #[cfg(target_os = "linux")]
        let _ = child.stdin.as_ref().map(|pipe| rustix::pipe::fcntl_setpipe_size(pipe, 512 << 10));
        Ok(Self { child, heard, busy: false })
    }

    /// After an error the worker is of no more use.
    pub(super) fn ask(&mut self, request: &Request, bytes: &[u8]) -> Result<Reply, String> {
        let line = message::encode(request).map_err(|cause| cause.to_string())?;
        if let Some(input) = &mut self.child.stdin {
            // If the worker has died, its last words say why.
            let _ = input.write_all(line.as_bytes()).and_then(|()| input.write_all(bytes));
        }
        let Limits { seconds, memory_mib } = request.limits;
        let heard = self.heard.recv_timeout(Duration::from_secs(u64::from(seconds) * PATIENCE));
        self.busy = !matches!(heard, Ok(Heard::Answer(_)));
        match heard {
            Ok(Heard::Answer(line)) => message::decode(&line).ok_or_else(|| FAULT.into()),
            Ok(Heard::OutOfMemory) => {
                Err(format!("reading it needs more than the memory limit of {memory_mib} MiB (--memory-limit)"))
            }
            Ok(Heard::StackOverflow) => Err("it refers to itself, or is nested too deeply to read".into()),
            Ok(Heard::Overtime) | Err(RecvTimeoutError::Timeout) => {
                Err(format!("reading it took longer than the time limit of {seconds} s (--time-limit)"))
            }
            Err(RecvTimeoutError::Disconnected) => Err(FAULT.into()),
        }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        if self.busy {
            kill_with_children(self.child.id());
        }
        // Nothing more can be done about a process that will not end.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// Besides answers, a worker prints the Rust runtime's last words when it aborts.
fn hear(line: &[u8]) -> Option<Heard> {
    let line = String::from_utf8_lossy(line);
    if let Some(answer) = line.strip_prefix(ANSWER) {
        return Some(Heard::Answer(answer.into()));
    }
    if line == OVERTIME {
        return Some(Heard::Overtime);
    }
    if !line.is_empty() && std::env::var_os(DEBUG_VARIABLE).is_some() {
        crate::cli::tell("worker", &line);
    }
    if line.contains("memory allocation of") {
        return Some(Heard::OutOfMemory);
    }
    line.contains("overflowed its stack").then_some(Heard::StackOverflow)
}

/// Ends a worker and any `tesseract` that it started, which share its process group.
#[cfg(unix)]
pub(super) fn kill_with_children(worker: u32) {
    use rustix::process::{Pid, Signal, kill_process_group};
    if let Some(group) = i32::try_from(worker).ok().and_then(Pid::from_raw) {
        let _ = kill_process_group(group, Signal::KILL);
    }
}

/// Ends a worker and any `tesseract` that it started.
#[cfg(not(unix))]
pub(super) fn kill_with_children(worker: u32) {
    let _ = Command::new("taskkill").args(["/F", "/T", "/PID", &worker.to_string()]).output();
}

/// A worker that aborts must not leave a confidential report in a core file.
pub(super) fn forbid_core_dumps() {
    #[cfg(unix)]
    {
        use rustix::process::{Resource, Rlimit, setrlimit};
        let _ = setrlimit(Resource::Core, Rlimit { current: Some(0), maximum: Some(0) });
    }
}
