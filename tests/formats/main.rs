//! One report in every format and encoding gives the same finding, at the right place.

mod inputs;
mod refusals;
mod seeded;

use rfaudit::{Location, Ocr, Options, PdfReader, Report, Rule, Status};

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/fixtures/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn audit(name: &str, bytes: &[u8], set: impl FnOnce(&mut Options)) -> Report {
    let mut options = Options::default();
    set(&mut options);
    let [report] = rfaudit::audit_bytes(name, bytes, &options).try_into().unwrap();
    report
}

/// Where the gateway's one mistake is. 31.62 mW × 1.778 / (4π × 20² cm²) is 0.0112, not 0.0121.
fn mistake(report: &Report) -> Location {
    let wrong: Vec<_> = report.findings.iter().filter(|finding| finding.rule == Rule::WrongFigure).collect();
    assert_eq!((report.status, wrong.len()), (Status::Fail, 1), "{report:#?}");
    assert_eq!(report.fcc_ids, ["2ZKTN-G4"]);
    let stated = wrong[0].stated.clone().unwrap();
    assert_eq!(stated.text, "0.0121");
    stated.location
}

#[test]
fn both_pdf_readers_find_the_mistake_in_every_style_of_table() {
    for (name, page) in [
        ("reports/gateway", 1),
        ("formats/horizontal-rules", 1),
        ("formats/no-rules", 1),
        ("formats/rotated-form", 1),
        ("formats/empty-password", 1),
        ("formats/page-break", 2),
        ("formats/deep", 18),
    ] {
        let bytes = fixture(&format!("{name}.pdf"));
        let [first, second] = [PdfReader::Hayro, PdfReader::PdfExtract]
            .map(|reader| audit(name, &bytes, |options| options.pdf_reader = reader));
        assert_eq!((mistake(&first).page, mistake(&second).page), (Some(page), Some(page)), "{name}");
        let messages = |report: &Report| report.findings.iter().map(|it| it.message.clone()).collect::<Vec<_>>();
        assert_eq!(messages(&first), messages(&second), "{name}");
        let edges = mistake(&first).bounds.unwrap().into_iter().zip(mistake(&second).bounds.unwrap());
        assert!(edges.into_iter().all(|(a, b)| (a - b).abs() < 0.5), "{name}");
    }
}

#[test]
fn a_stacked_equation_that_is_right_passes_under_both_readers() {
    for reader in [PdfReader::Hayro, PdfReader::PdfExtract] {
        let report = audit("remote", &fixture("reports/remote.pdf"), |options| options.pdf_reader = reader);
        assert_eq!(report.status, Status::Pass, "{report:#?}");
    }
}

#[test]
fn formats_are_told_by_content_and_name_their_own_places() {
    let place = |name: &str| mistake(&audit("download", &fixture(&format!("formats/gateway.{name}")), |_| {}));
    assert_eq!(place("xlsx").to_string(), "MPE!G12");
    assert_eq!(place("docx").to_string(), "paragraph 56");
    assert_eq!((place("html").line, place("html").column), (Some(14), Some(47)));
}

#[test]
fn text_is_read_as_people_save_it() {
    let clean = String::from_utf8(fixture("formats/gateway.csv")).unwrap();
    let european = clean.replace(',', ";").replace(".0", ",0");
    let saved: [Vec<u8>; 8] = [
        clean.clone().into(),
        format!("\u{FEFF}{}", clean.replace('\n', "\r\n")).into(),
        clean.replace('\n', "\r").into(),
        clean.replace(',', "\t").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        encoding_rs::WINDOWS_1252.encode(&clean.replace(" (", "\u{A0}(")).0.into(),
        encoding_rs::GB18030.encode(&clean.replace("24", "２４")).0.into(),
        clean.replace("\n802.11g,2412", "\n802.11g, 2412 ").into(),
        european.replace(",0121", ".0121").into(),
    ];
    for (index, bytes) in saved.iter().enumerate() {
        assert_eq!(mistake(&audit("gateway.CSV", bytes, |_| {})).line, Some(11), "variant {index}");
    }
}

#[test]
fn each_member_of_an_archive_is_a_report() {
    let inner = inputs::zipped(&[("gateway.docx", &fixture("formats/gateway.docx"))]);
    let members: [(&str, &[u8]); 4] = [
        ("rf/cut.pdf", b"%PDF-1.7\n"),
        ("inner.zip", &inner),
        ("logo.png", b"\x89PNG"),
        ("rf/~$gateway.docx", b"lock"),
    ];
    let reports = inputs::file("pack.zip", &inputs::zipped(&members));
    let found: Vec<_> = reports.iter().map(|report| (report.path.as_str(), report.status)).collect();
    assert_eq!(found, [("pack.zip!inner.zip!gateway.docx", Status::Fail), ("pack.zip!rf/cut.pdf", Status::Unreadable)]);
}

const PICTURES: [&str; 4] =
    ["formats/scan.pdf", "formats/sideways-scan.pdf", "formats/pasted.pdf", "formats/pasted.docx"];

#[test]
fn a_picture_of_a_table_is_unverified_without_ocr() {
    for name in PICTURES {
        assert_eq!(
            audit(name, &fixture(name), |options| options.ocr = Ocr::Never).status,
            Status::Unverified,
            "{name}"
        );
    }
}

#[test]
fn without_tesseract_the_message_says_how_to_install_it() {
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_rfaudit"));
    command.args(["check", "--no-config", "--format=json", PICTURES[0]]).env("PATH", "");
    let output = command.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures")).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stdout).contains("apt install tesseract-ocr"));
}

/// Needs tesseract, so it runs only with `RFAUDIT_TEST_OCR=1`.
#[test]
fn ocr_confirms_the_figures_in_a_picture() {
    for name in PICTURES.iter().filter(|_| std::env::var_os("RFAUDIT_TEST_OCR").is_some()) {
        let report = audit(name, &fixture(name), |_| {});
        assert_eq!(report.status, Status::Pass, "{report:#?}");
        let densities = ["0.0223", "0.0177", "0.0141", "0.0112"];
        assert!(densities.iter().all(|&density| report.figures.iter().any(|it| it.stated.text == density)), "{name}");
    }
}
