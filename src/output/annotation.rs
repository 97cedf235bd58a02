//! Findings as CI services want them: tied to a file of the checkout and a line, with all that
//! there is to say in one message. An unreadable file counts as a finding.

use std::path::{self, Component, Path, PathBuf};

use super::text::inert;
use crate::report::{Finding, Report, Severity};

/// The name that stands for a rule when a file could not be read.
pub(super) const UNREADABLE: &str = "unreadable";

pub(super) struct Annotation<'a> {
    pub(super) rule: &'static str,
    /// A waived finding is a note.
    pub(super) severity: Severity,
    /// One or more lines, free of control characters.
    pub(super) message: String,
    /// Set only if the number stands on a line of the file itself.
    pub(super) line: Option<u32>,
    pub(super) finding: Option<&'a Finding>,
}

pub(super) fn annotations(report: &Report) -> impl Iterator<Item = Annotation<'_>> {
    let (_, member) = split_member(&report.path);
    let unreadable = report.error.iter().map(move |cause| Annotation {
        rule: UNREADABLE,
        severity: Severity::Error,
        message: headline(member.map(str::to_owned).into_iter(), cause),
        line: None,
        finding: None,
    });
    unreadable.chain(report.findings.iter().map(move |finding| {
        let at = finding.stated.as_ref().map(|stated| &stated.location);
        let line = at.and_then(|at| at.line).filter(|_| member.is_none());
        let place = member.map(str::to_owned).into_iter().chain(at.filter(|_| line.is_none()).map(ToString::to_string));
        let waived = finding.waived.as_ref().map(|reason| format!("waived: {reason}"));
        let mut message = headline(place, &finding.message);
        for detail in finding.working.iter().chain(&finding.notes).chain(&waived) {
            message += &format!("\n= {}", inert(detail));
        }
        let severity = if waived.is_some() { Severity::Note } else { finding.severity };
        Annotation { rule: finding.rule.name(), severity, message, line, finding: Some(finding) }
    }))
}

fn headline(place: impl Iterator<Item = String>, message: &str) -> String {
    let place = place.collect::<Vec<_>>().join(", ");
    inert(&if place.is_empty() { message.to_owned() } else { format!("{place}: {message}") }).into_owned()
}

/// `pack.zip!a.pdf` as the archive and the member.
fn split_member(path: &str) -> (&str, Option<&str>) {
    match path.to_ascii_lowercase().find(".zip!") {
        Some(at) => (&path[..at + 4], Some(&path[at + 5..])),
        None => (path, None),
    }
}

/// The file that holds a report, from the working folder and with forward slashes.
pub(super) fn relative_file(report: &Report) -> String {
    let file = Path::new(split_member(&report.path).0);
    let from_here = file.is_absolute().then(|| path::absolute(".").ok()).flatten().map(|here| relative(file, &here));
    let parts = from_here.as_deref().unwrap_or(file).components().filter(|part| *part != Component::CurDir);
    parts.map(|part| part.as_os_str().to_string_lossy()).collect::<Vec<_>>().join("/")
}

fn relative(path: &Path, base: &Path) -> PathBuf {
    let shared = path.components().zip(base.components()).take_while(|(a, b)| a == b).count();
    base.components().skip(shared).map(|_| Component::ParentDir).chain(path.components().skip(shared)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Status;

    #[test]
    fn a_member_is_filed_under_its_archive() {
        let path = path::absolute("filings/Pack.ZIP!rf/exhibit.pdf").unwrap();
        assert_eq!(relative_file(&Report::new(&path.to_string_lossy(), Status::Pass)), "filings/Pack.ZIP");
    }

    #[test]
    fn a_file_outside_the_working_folder_is_still_relative() {
        assert_eq!(relative(Path::new("/lab/in/a.pdf"), Path::new("/lab/ci/job")), Path::new("../../in/a.pdf"));
    }
}
