//! `rfaudit check`: find the files, audit them, write the results, and decide the exit status.

use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::path::Path;

use indicatif::{ProgressBar, ProgressStyle};

use super::args::Check;
use super::config::Config;
use super::destination::{self, Destination};
use super::discover::{self, Input, is_dash};
use super::policy::{Level, Policy};
use super::worker::{Illustrated, Workers};
use super::{Exit, Failure, batch, tell};
use crate::output::{self, Audited, Format, Summary};
use crate::{Report, Rule};

/// More threads than this only cost memory.
const MOST_JOBS: usize = 256;

pub(super) fn run(args: &Check, levels: Vec<(Rule, Level)>) -> Result<Exit, Failure> {
    let config = Config::load(&args.reading)?;
    let mut policy = Policy::new(&config, levels);
    let outputs = outputs(args);
    let inputs = inputs(args, &config, &outputs)?;
    let open = |&(format, path): &(Format, &Path)| Destination::open(format, path, args.verbose);
    let mut destinations = outputs.iter().map(open).collect::<Result<Vec<_>, _>>()?;
    destinations.iter_mut().try_for_each(|to| to.write(|writer, out| writer.begin(out)))?;

    let jobs = args.jobs.or_else(|| std::thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
    let jobs = jobs.min(MOST_JOBS);
    let workers = Workers::new(config.options(&args.reading), &args.reading, jobs);
    let progress = progress_bar(inputs.len());
    let (mut summary, mut blocked) = (Summary::default(), false);
    let take = |reports: Vec<Illustrated>| {
        for (mut report, crops) in reports {
            policy.apply(&mut report);
            summary.add(&report);
            let audited = Audited { blocks: policy.blocks(&report), report, crops };
            blocked |= audited.blocks;
            for to in &mut destinations {
                let terminal = to.is_terminal();
                let mut write = || to.write(|writer, out| writer.report(out, &audited));
                if terminal { progress.suspend(write) } else { write() }?;
            }
        }
        progress.inc(1);
        Ok(if destinations.iter().any(Destination::is_open) {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        })
    };
    let pictures = outputs.iter().any(|&(format, _)| format == Format::Html);
    let audited = batch::in_order(&inputs, jobs, |input| audit(input, &workers, pictures), take);
    progress.finish_and_clear();
    if audited? < inputs.len() {
        // The reader of the pipe has left. What was not audited has not passed.
        return Ok(if args.exit_zero { Exit::Pass } else { Exit::Fail });
    }

    summary.unused_waivers = policy.unused_waivers();
    for mut to in destinations {
        to.write(|writer, out| writer.end(out, &summary))?;
        to.close()?;
    }
    summary.unused_waivers.iter().for_each(|complaint| tell("warning", complaint));
    Ok(exit(args, &summary, blocked))
}

fn outputs(args: &Check) -> Vec<(Format, &Path)> {
    let path = args.output.as_deref().unwrap_or(Path::new("-"));
    let format = args.format.or_else(|| Format::of_file(path)).unwrap_or(Format::Table);
    std::iter::once((format, path)).chain(args.write.iter().map(|(format, path)| (*format, path.as_path()))).collect()
}

fn inputs(args: &Check, config: &Config, outputs: &[(Format, &Path)]) -> Result<Vec<Input>, Failure> {
    let listed = args.files_from.as_deref().map(discover::listed).transpose()?.unwrap_or_default();
    if args.paths.iter().chain(&args.files_from).chain(&listed).filter(|path| is_dash(path)).count() > 1 {
        return Err(Failure("standard input (-) can be read only once".into()));
    }
    let mut inputs = discover::inputs(args.paths.iter().cloned().chain(listed), config);
    let outputs: Vec<_> = outputs.iter().map(|&(_, path)| path).collect();
    let also_read: Vec<_> = config.file.iter().chain(&args.files_from).map(AsRef::as_ref).collect();
    destination::keep_apart(&outputs, &mut inputs, &also_read)?;
    Ok(inputs)
}

fn audit(input: &Input, workers: &Workers, pictures: bool) -> Vec<Illustrated> {
    let name = input.path.to_string_lossy();
    let audited = discover::load(&input.path).and_then(|bytes| {
        if input.found && output::is_own(&bytes) { Ok(Vec::new()) } else { workers.audit(&name, &bytes, pictures) }
    });
    audited.unwrap_or_else(|cause| vec![(Report::unreadable(&name, cause), Vec::new())])
}

/// Drawn on standard error, and only if that is a terminal.
fn progress_bar(files: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:30} {pos}/{len} files, {eta} left");
    let bar = ProgressBar::new(files as u64).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    // The first file may be a slow one.
    bar.tick();
    bar
}

fn exit(args: &Check, summary: &Summary, blocked: bool) -> Exit {
    let empty = summary.exhibits() == 0 && summary.unreadable == 0 && !args.allow_empty;
    if empty {
        tell("error", "no RF exposure exhibit was found");
    }
    if args.exit_zero {
        Exit::Pass
    } else if summary.unreadable > 0 {
        Exit::Trouble
    } else if blocked || empty {
        Exit::Fail
    } else {
        Exit::Pass
    }
}
