//! A worker's side. One thread does the work while the main one watches standard input, which
//! closes when the parent ends, however it ends.

use std::io::{self, BufRead, Read, Write};
use std::process::ExitCode;
use std::sync::mpsc;

use super::message::{self, ANSWER, Request};
use super::{STACK_SIZE, allocator, clock, process};

/// Answers requests until the parent is gone.
pub(in crate::cli) fn serve() -> ExitCode {
    process::forbid_core_dumps();
    let (requests, inbox) = mpsc::channel::<(Request, Vec<u8>)>();
    let answering = std::thread::Builder::new().stack_size(STACK_SIZE).spawn(move || {
        inbox.into_iter().try_for_each(|(request, bytes)| {
            let answer = message::encode(&clock::within(request.limits.seconds, || request.carry_out(&bytes)))?;
            io::stdout().lock().write_all(format!("\n{ANSWER}{answer}").as_bytes())
        })
    });
    let answering = answering.and_then(|_| std::thread::Builder::new().spawn(clock::watch));
    let mut served = false;
    while let (Ok(_), Some(request)) = (&answering, receive()) {
        served |= requests.send(request).is_ok();
    }
    if served {
        process::kill_with_children(std::process::id());
    }
    ExitCode::FAILURE
}

fn receive() -> Option<(Request, Vec<u8>)> {
    let (mut input, mut line) = (io::stdin().lock(), String::new());
    input.read_line(&mut line).ok()?;
    let request: Request = message::decode(&line)?;
    allocator::cap(request.limits.memory_mib);
    let mut bytes = vec![0; request.length];
    input.read_exact(&mut bytes).ok()?;
    Some((request, bytes))
}
