//! Workflow commands, which GitHub Actions shows as annotations on the run and the pull request.

use std::io::{self, Write};

use super::annotation::{annotations, relative_file};
use super::text::inert;
use super::{Audited, Summary, Writer, table};
use crate::report::Severity;

pub(super) struct Commands;

impl Writer for Commands {
    fn report(&mut self, out: &mut dyn Write, Audited { report, .. }: &Audited) -> io::Result<()> {
        let file = data(&inert(&relative_file(report))).replace(':', "%3A").replace(',', "%2C");
        for annotation in annotations(report) {
            let command = match annotation.severity {
                Severity::Error => "error",
                Severity::Warning => "warning",
                Severity::Note => "notice",
            };
            let line = annotation.line.map(|line| format!(",line={line}")).unwrap_or_default();
            writeln!(
                out,
                "::{command} file={file}{line},title=rfaudit {}::{}",
                annotation.rule,
                data(&annotation.message)
            )?;
        }
        Ok(())
    }

    fn end(&mut self, out: &mut dyn Write, summary: &Summary) -> io::Result<()> {
        for complaint in &summary.unused_waivers {
            writeln!(out, "::warning title=rfaudit::{}", data(&inert(complaint)))?;
        }
        table::close(out, summary)
    }
}

fn data(text: &str) -> String {
    text.replace('%', "%25").replace('\n', "%0A")
}
