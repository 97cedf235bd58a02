//! Every format on reports that are built by hand, so that the snapshots change only with the format.

use clap::ValueEnum;
use serde_json::Value;

use super::*;
use crate::report::{Channel, Direction, Excerpt, Figure, Finding, Outcome, Rule, Severity, Stated, Status};
use crate::{Location, Method};

const HOSTILE: &str =
    "=1+1 <script>alert(\"x\")</script>\n::error::made up ##[error]\u{1b}[2J\u{9b}2J\u{202e}%0A]]>\u{ffff}";

fn stated(line: &str, text: &str, location: Location) -> Stated {
    let start = line.rfind(text).unwrap();
    let excerpt = Some(Excerpt { text: line.into(), span: start..start + text.len() });
    Stated { text: text.into(), value: text.parse().ok(), location, excerpt }
}

fn on_line(line: u32, column: u32) -> Location {
    Location { line: Some(line), column: Some(column), ..Location::default() }
}

fn on_page(page: u32) -> Location {
    Location { page: Some(page), bounds: Some([100.0, 200.0, 124.5, 211.0]), ..Location::default() }
}

fn finding(rule: Rule, severity: Severity, message: &str, stated: Option<Stated>) -> Finding {
    Finding { stated, ..Finding::new(rule, severity, message.into()) }
}

fn failing() -> Report {
    let line = "GFSK\t2480\t(3.16 mW / 5 mm) × √2.48 = 0.79";
    let (result, working) = (stated(line, "0.79", on_line(12, 38)), "3.16 / 5 × √2.48 = 0.9953".to_owned());
    let wrong = Finding {
        related: vec![stated(line, "3.16", on_line(12, 12))],
        mode: Some("GFSK".into()),
        frequency_mhz: Some(2480.0),
        quantity: Some("exclusion value".into()),
        recomputed: Some(0.9953),
        direction: Some(Direction::Understates),
        verdict_changes: Some(false),
        working: Some(working.clone()),
        notes: vec!["understates exposure by 21 %".into()],
        ..finding(Rule::WrongFigure, Severity::Error, "exclusion value is 1.00, not 0.79", Some(result.clone()))
    };
    let low = |at| {
        let stated = stated("Measured -1.50 dBm", "-1.50", on_line(at, 10));
        finding(Rule::MeasuredBelowTuneUp, Severity::Note, "-1.50 dBm is under 4±1 dBm", Some(stated))
    };
    let figure = Figure {
        stated: result,
        quantity: "exclusion value".into(),
        unit: String::new(),
        recomputed: Some(0.9953),
        outcome: Outcome::Differs,
        working: working.clone(),
        assumed: Vec::new(),
    };
    let channel = Channel {
        mode: Some("GFSK".into()),
        frequency_mhz: Some(2480.0),
        method: Method::SarExclusion,
        power_mw: 3.16,
        distance_mm: Some(5.0),
        value: 0.9953,
        limit: 3.0,
        unit: String::new(),
        passes: true,
        working,
        location: on_line(12, 12),
    };
    Report {
        fcc_ids: vec!["2ZQXV-T4".into()],
        methods: vec![Method::SarExclusion],
        figures: vec![figure],
        channels: vec![channel],
        findings: vec![low(7), low(8), wrong],
        ..Report::new("reports/耳机 T4.txt", Status::Fail)
    }
}

fn batch() -> Vec<Report> {
    let density = |text| Some(stated("802.11b | 2437 | 0.0241 | 0.0305", text, on_page(3)));
    let findings = vec![
        Finding {
            waived: Some("agreed with the TCB".into()),
            ..finding(Rule::WrongFigure, Severity::Error, "power density is 0.0214, not 0.0241", density("0.0241"))
        },
        finding(Rule::Unverified, Severity::Warning, "0.0305 could not be checked: no gain", density("0.0305")),
        finding(Rule::FccId, Severity::Warning, "no FCC ID is given", None),
    ];
    vec![
        Report::new("reports/manual.pdf", Status::Skipped),
        Report { findings, ..Report::new("reports/pack.zip!gateway.pdf", Status::Unverified) },
        failing(),
        Report::unreadable("reports/locked.pdf", "it needs a password"),
        Report::new("reports/tag.txt", Status::Pass),
    ]
}

/// A report in which every text that a file can supply is [`HOSTILE`].
fn hostile() -> Vec<Report> {
    let mut report = Report { path: HOSTILE.into(), fcc_ids: vec![HOSTILE.into()], ..failing() };
    let text = || Some(HOSTILE.to_owned());
    let cell = Location { sheet: text(), cell: Some("A1".into()), ..Location::default() };
    for finding in &mut report.findings {
        finding.stated = Some(stated(&format!("::error::{HOSTILE}{HOSTILE}"), HOSTILE, cell.clone()));
        (finding.message, finding.notes) = (HOSTILE.into(), vec![HOSTILE.into()]);
        (finding.mode, finding.quantity, finding.unit, finding.working) = (text(), text(), text(), text());
    }
    report.findings[0].waived = text();
    let channel = &mut report.channels[0];
    (channel.mode, channel.unit, channel.working) = (Some("::error::mode".into()), HOSTILE.into(), HOSTILE.into());
    vec![report, Report::unreadable("::error::name", HOSTILE)]
}

fn render_with(format: Format, verbose: bool, reports: Vec<Report>) -> String {
    let (mut writer, mut out) = (format.writer(Style { verbose, ..Style::default() }), Vec::new());
    let mut summary = Summary::default();
    writer.begin(&mut out).unwrap();
    for report in reports {
        summary.add(&report);
        let blocks = !matches!(report.status, Status::Pass | Status::Skipped);
        let crops = vec![Crop { of: on_page(3), png: b"PNG".into() }];
        writer.report(&mut out, &Audited { report, blocks, crops }).unwrap();
    }
    writer.end(&mut out, &summary).unwrap();
    String::from_utf8(out).unwrap()
}

fn render(format: Format, reports: Vec<Report>) -> String {
    render_with(format, false, reports)
}

fn sarif_run(reports: Vec<Report>) -> Value {
    serde_json::from_str::<Value>(&render(Format::Sarif, reports)).unwrap()["runs"][0].take()
}

#[test]
fn snapshots() {
    for &format in Format::value_variants() {
        let output = render(format, batch());
        // The rules' help and the page's style have sources of their own.
        let output = match format {
            Format::Sarif => serde_json::to_string_pretty(&sarif_run(batch())["results"]).unwrap(),
            Format::Html => output[output.find("<header").unwrap()..output.find("</main>").unwrap()].to_owned(),
            _ => output,
        };
        insta::assert_snapshot!(format.to_possible_value().unwrap().get_name(), output);
    }
    insta::assert_snapshot!("table-verbose", render_with(Format::Table, true, vec![failing()]));
}

#[test]
fn no_format_lets_text_act_on_a_terminal_or_a_ci_log() {
    for &format in Format::value_variants() {
        let output = render_with(format, true, hostile());
        assert!(!output.replace("\r\n", "\n").contains(|c| c != '\n' && text::acts(c)), "{format:?}: {output:?}");
        assert!(!output.contains("##["), "{format:?}");
        let commands = output.lines().filter(|line| line.trim_start().starts_with("::")).count();
        assert_eq!(commands, if format == Format::Github { 4 } else { 0 }, "{format:?}: {output}");
    }
}

#[test]
fn a_workflow_command_cannot_be_extended() {
    for line in render(Format::Github, hostile()).lines().filter(|line| line.starts_with("::")) {
        let (properties, _) = line[2..].split_once("::").unwrap();
        assert!(properties.split(',').count() == 2 && properties.contains(",title=rfaudit "), "{line}");
        assert!(line.contains("%250A"), "{line}");
    }
}

#[test]
fn a_spreadsheet_gets_no_formula_but_keeps_negative_numbers() {
    let cells = |format, reports| {
        let sheet = render(format, reports);
        let rows: Vec<_> = ::csv::Reader::from_reader(sheet.as_bytes()).into_records().map(Result::unwrap).collect();
        rows.iter().flatten().map(str::to_owned).collect::<Vec<_>>()
    };
    for format in [Format::Csv, Format::ChannelsCsv] {
        assert!(render(format, Vec::new()).starts_with("\u{feff}file,"));
        assert!(cells(format, hostile())[0].starts_with("'=1+1 <script>"));
        assert!(cells(format, hostile()).iter().all(|cell| !cell.starts_with(['=', '+', '-', '@'])));
    }
    let cells = cells(Format::Csv, vec![failing(), Report::unreadable("a;=1+1", "empty")]);
    for expected in ["-1.50", "-0.2053", "'-1.50 dBm is under 4±1 dBm", "reports/耳机 T4.txt", "a;'=1+1"] {
        assert!(cells.iter().any(|cell| cell == expected), "{expected} in {cells:?}");
    }
}

#[test]
fn the_page_has_no_script_but_its_own() {
    let page = render(Format::Html, hostile());
    assert_eq!(page.matches("<script").count(), 1);
    assert!(page.contains("&lt;script&gt;alert(&quot;x&quot;)") && !page.contains("alert(\""));
}

#[test]
fn json_carries_any_text_unchanged() {
    let document: Value = serde_json::from_str(&render(Format::Json, hostile())).unwrap();
    assert_eq!(document["reports"][0]["path"], HOSTILE);
    assert_eq!(document["reports"][0]["findings"][0]["stated"].get("value"), None);
    assert_eq!(
        serde_json::from_str::<Value>(&render(Format::Json, Vec::new())).unwrap()["reports"],
        Value::Array(vec![])
    );
}

#[test]
fn junit_reads_back() {
    let xml = render(Format::Junit, [batch(), hostile()].concat());
    let document = roxmltree::Document::parse(&xml).unwrap();
    let count = |tag| document.descendants().filter(|node| node.has_tag_name(tag)).count();
    assert_eq!(["testcase", "failure", "error", "skipped", "script"].map(count), [7, 3, 2, 1, 0]);
}

#[test]
fn a_sarif_fingerprint_survives_a_move_but_not_a_new_figure() {
    let prints = |report| {
        let run = sarif_run(vec![report]);
        run["results"].as_array().unwrap().iter().map(|it| it["partialFingerprints"].clone()).collect::<Vec<_>>()
    };
    let (before, mut report) = (prints(failing()), failing());
    assert_ne!(before[1], before[2], "two findings on equal figures");
    report.findings.iter_mut().flat_map(|it| &mut it.stated).for_each(|stated| stated.location = on_line(99, 1));
    assert_eq!(prints(report.clone()), before);
    report.findings[2].stated.as_mut().unwrap().text = "0.80".into();
    assert_ne!(prints(report)[0], before[0]);
}

#[test]
fn sarif_keeps_the_errors_when_there_are_too_many_results() {
    let notes = vec![finding(Rule::Rounding, Severity::Note, "note", None); 25_000];
    let run = sarif_run(vec![Report { findings: notes, ..Report::new("a.txt", Status::Pass) }, failing()]);
    assert_eq!(run["results"].as_array().unwrap().len(), 25_000);
    assert_eq!(run["results"][0]["ruleId"], "wrong-figure");
    let notice = &run["invocations"][0]["toolExecutionNotifications"][0]["message"]["text"];
    assert_eq!(notice, "3 of the least severe results were left out");
    assert!(run["tool"]["driver"]["rules"][0]["help"]["text"].as_str().unwrap().contains("\nFix: "));
}

#[test]
fn earlier_output_is_recognised() {
    for format in [Format::Table, Format::Csv, Format::ChannelsCsv, Format::Html, Format::Json, Format::Github] {
        let output = render(format, batch());
        let utf16: Vec<u8> = output.encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert!(is_own(output.as_bytes()) && is_own(&utf16), "{format:?}");
    }
    assert!(!is_own(b"file,mode,power (dBm)\r\n"));
}
