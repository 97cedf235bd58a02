//! Where results go: standard output, or a file that appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Seek, Write};
use std::path::{Path, PathBuf};

use anstream::{AutoStream, ColorChoice};
use same_file::Handle;

use super::Failure;
use super::config::resolve;
use super::discover::{Input, is_dash};
use crate::output::{self, Format, Style, Writer};

/// One format on its way to one place.
pub(super) struct Destination {
    writer: Box<dyn Writer>,
    name: PathBuf,
    /// `None` once the reader of a pipe has left.
    out: Option<BufWriter<Box<dyn Write>>>,
    /// A nameless file that collects the output, so that an interrupted run leaves nothing behind.
    spool: Option<File>,
    terminal: bool,
}

impl Destination {
    pub(super) fn open(format: Format, path: &Path, verbose: bool) -> Result<Self, Failure> {
        let mut style = Style { verbose, ..Style::default() };
        let mut spool = None;
        let out: io::Result<Box<dyn Write>> = if is_dash(path) {
            style.terminal = io::stdout().is_terminal();
            style.colour = AutoStream::choice(&io::stdout()) != ColorChoice::Never;
            Ok(if style.colour { Box::new(AutoStream::auto(io::stdout())) } else { Box::new(io::stdout()) })
        } else if fs::metadata(path).is_ok_and(|file| !file.is_file()) {
            // A device or a pipe cannot be replaced, and a folder is refused here.
            File::options().write(true).open(path).map(|file| Box::new(file) as _)
        } else {
            spool_for(path).and_then(|file| spool.insert(file).try_clone()).map(|file| Box::new(file) as _)
        };
        let name = if is_dash(path) { "standard output".into() } else { path.to_owned() };
        let out = Some(BufWriter::with_capacity(1 << 16, out.map_err(|cause| unwritable(&name, &cause))?));
        Ok(Self { writer: format.writer(style), name, out, spool, terminal: style.terminal })
    }

    pub(super) fn is_open(&self) -> bool {
        self.out.is_some()
    }

    pub(super) fn is_terminal(&self) -> bool {
        self.terminal
    }

    /// Has the format write something. A closed pipe closes the destination quietly.
    pub(super) fn write(
        &mut self,
        step: impl FnOnce(&mut dyn Writer, &mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let Some(out) = &mut self.out else { return Ok(()) };
        match step(self.writer.as_mut(), out).and_then(|()| if self.terminal { out.flush() } else { Ok(()) }) {
            Err(cause) if cause.kind() == io::ErrorKind::BrokenPipe => {
                self.out = None;
                Ok(())
            }
            written => written.map_err(|cause| unwritable(&self.name, &cause)),
        }
    }

    /// Puts the file in its place.
    pub(super) fn close(mut self) -> Result<(), Failure> {
        self.write(|_, out| out.flush())?;
        let Some(spool) = self.spool else { return Ok(()) };
        publish(spool, &resolve(&self.name)).map_err(|cause| unwritable(&self.name, &cause))
    }
}

fn unwritable(path: &Path, cause: &io::Error) -> Failure {
    let locked = cfg!(windows) && cause.kind() == io::ErrorKind::PermissionDenied;
    Failure::at(path, format!("cannot be written: {cause}{}", if locked { "; is it open in Excel?" } else { "" }))
}

fn spool_for(path: &Path) -> io::Result<File> {
    // Only the kind, since the cause would name the temporary file.
    tempfile::tempfile_in(resolve(path).parent().unwrap_or(path)).map_err(|cause| cause.kind().into())
}

fn publish(mut spool: File, path: &Path) -> io::Result<()> {
    let create = |at: &Path| File::create_new(at);
    let mut whole = tempfile::Builder::new().make_in(path.parent().unwrap_or(path), create)?;
    if let Ok(old) = fs::metadata(path) {
        whole.as_file().set_permissions(old.permissions())?;
    }
    spool.rewind()?;
    io::copy(&mut spool, whole.as_file_mut())?;
    whole.persist(path)?;
    Ok(())
}

/// Refuses outputs that would replace an input, another file that the run reads, or each other.
/// Drops from the inputs an output that merely lies in a searched folder, standard output included.
pub(super) fn keep_apart(outputs: &[&Path], inputs: &mut Vec<Input>, also_read: &[&Path]) -> Result<(), Failure> {
    for (index, &output) in outputs.iter().enumerate() {
        if outputs[..index].iter().any(|other| resolve(other) == resolve(output)) {
            return Err(Failure::at(output, "two outputs cannot go to the same place"));
        }
        let existing = if is_dash(output) { Handle::stdout().ok() } else { handle(output) };
        let Some(existing) = existing.filter(|it| it.as_file().metadata().is_ok_and(|it| it.is_file())) else {
            continue;
        };
        let is_output = |path: &Path| handle(path).is_some_and(|it| it == existing);
        let is_spent = |path: &Path| fs::read(path).is_ok_and(|bytes| bytes.is_empty() || output::is_own(&bytes));
        let mut clashes = also_read.iter().any(|path| is_output(path));
        inputs.retain(|input| {
            let same = is_output(&input.path);
            clashes |= same && !(input.found && is_spent(&input.path));
            !same
        });
        if clashes {
            return Err(Failure::at(output, "is an input of this run, and is not overwritten"));
        }
    }
    Ok(())
}

/// The identity of a regular file. Opening anything else could block.
fn handle(path: &Path) -> Option<Handle> {
    if is_dash(path) { Handle::stdin().ok() } else { path.is_file().then(|| Handle::from_path(path).ok()).flatten() }
}
