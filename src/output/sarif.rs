//! SARIF 2.1.0, within what GitHub's code scanning accepts.

use std::collections::{BTreeMap, HashMap};
use std::io::{self, Write};

use serde_sarif::sarif::{self, MultiformatMessageString, PropertyBag, ReportingDescriptor, ResultLevel};
use sha2::{Digest, Sha256};

use super::annotation::{Annotation, UNREADABLE, annotations, relative_file};
use super::{Audited, Summary, Writer, json, rules};
use crate::report::{Rule, Severity};

/// GitHub refuses a run with more. Notes are left out first, then warnings.
const MOST_RESULTS: usize = 25_000;

#[derive(Default)]
pub(super) struct Log {
    results: BTreeMap<Severity, Vec<sarif::Result>>,
    seen: usize,
}

impl Writer for Log {
    fn report(&mut self, _out: &mut dyn Write, Audited { report, .. }: &Audited) -> io::Result<()> {
        let file = relative_file(report);
        let member = report.path.split_once('!').map(|(_, member)| member);
        let mut repeats = HashMap::new();
        for annotation in annotations(report) {
            self.seen += 1;
            // No page, line or message, so that it survives a new layout and a new release.
            let about =
                annotation.finding.map(|it| (it.stated.as_ref().map(|it| &it.text), &it.mode, it.frequency_mhz));
            let identity = serde_json::to_string(&(&file, member, annotation.rule, about))?;
            let hash: String = Sha256::digest(&identity)[..8].iter().map(|byte| format!("{byte:02x}")).collect();
            let nth = repeats.entry(identity).and_modify(|nth| *nth += 1).or_insert(1);
            let kept = self.results.entry(annotation.severity).or_default();
            if kept.len() < MOST_RESULTS {
                kept.push(result(&annotation, &file, format!("{hash}:{nth}")));
            }
        }
        Ok(())
    }

    fn end(&mut self, out: &mut dyn Write, _summary: &Summary) -> io::Result<()> {
        let results: Vec<_> =
            std::mem::take(&mut self.results).into_values().rev().flatten().take(MOST_RESULTS).collect();
        let mut invocation = sarif::Invocation::builder().execution_successful(true).build();
        if self.seen > results.len() {
            let text = format!("{} of the least severe results were left out", self.seen - results.len());
            let notice = sarif::Notification::builder().message(message(&text)).level("warning").build();
            invocation.tool_execution_notifications = Some(vec![notice]);
        }
        let unreadable = "The file is damaged, locked or over a limit, so it was not audited.";
        let mut rules: Vec<_> = Rule::ALL
            .iter()
            .map(|&rule| descriptor(rule.name(), &rules::summary(rule), &rules::plain(rule), &rules::markdown(rule)))
            .collect();
        rules.push(descriptor(UNREADABLE, unreadable, unreadable, unreadable));
        let driver = sarif::ToolComponent::builder().name("rfaudit").version(env!("CARGO_PKG_VERSION")).rules(rules);
        let run = sarif::Run::builder()
            .tool(sarif::Tool::builder().driver(driver.build()).build())
            .invocations(vec![invocation])
            .column_kind("unicodeCodePoints")
            .results(results);
        let log = sarif::Sarif::builder().schema(sarif::SCHEMA_URL).version("2.1.0").runs(vec![run.build()]).build();
        writeln!(out, "{}", json::inert(&serde_json::to_string_pretty(&log)?))
    }
}

fn descriptor(id: &str, summary: &str, plain: &str, markdown: &str) -> ReportingDescriptor {
    let summary = MultiformatMessageString::builder().text(summary).build();
    ReportingDescriptor::builder()
        .id(id)
        .short_description(summary.clone())
        .full_description(summary)
        .help(MultiformatMessageString::builder().text(plain).markdown(markdown).build())
        .build()
}

fn result(annotation: &Annotation<'_>, file: &str, fingerprint: String) -> sarif::Result {
    let stated = annotation.finding.and_then(|finding| finding.stated.as_ref());
    // GitHub requires a line even of a file that has none.
    let mut region = sarif::Region::builder().start_line(annotation.line.unwrap_or(1)).build();
    if let Some((stated, column)) = annotation.line.and(stated).and_then(|it| Some((it, it.location.column?))) {
        region.start_column = Some(column.into());
        region.end_column = Some(i64::from(column) + stated.text.chars().count() as i64);
    }
    let artifact = sarif::ArtifactLocation::builder().uri(uri(file)).build();
    let physical = sarif::PhysicalLocation::builder().artifact_location(artifact).region(region).build();
    let mut fingerprints = BTreeMap::from([("rfaudit/v1".to_owned(), fingerprint.clone())]);
    if annotation.line.is_none() {
        // GitHub would otherwise tell results apart by the text of that made-up line.
        fingerprints.insert("primaryLocationLineHash".into(), fingerprint);
    }
    let mut result = sarif::Result::builder()
        .rule_id(annotation.rule)
        .level(match annotation.severity {
            Severity::Error => ResultLevel::Error,
            Severity::Warning => ResultLevel::Warning,
            Severity::Note => ResultLevel::Note,
        })
        .message(message(&annotation.message))
        .locations(vec![sarif::Location::builder().physical_location(physical).build()])
        .partial_fingerprints(fingerprints)
        .build();
    result.properties = stated.and_then(|stated| stated.location.page).map(|page| {
        PropertyBag::builder().additional_properties(BTreeMap::from([("page".to_owned(), page.into())])).build()
    });
    result.suppressions = annotation
        .finding
        .and_then(|finding| finding.waived.as_ref())
        .map(|reason| vec![sarif::Suppression::builder().kind("external").justification(reason).build()]);
    result
}

/// In a SARIF message `[text](target)` would be a link.
fn message(text: &str) -> sarif::Message {
    sarif::Message::builder().text(text.replace("](", "] (")).build()
}

fn uri(file: &str) -> String {
    let plain = |byte: u8| byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte);
    file.bytes().map(|byte| if plain(byte) { char::from(byte).into() } else { format!("%{byte:02X}") }).collect()
}
