//! What the readers make of the fixtures, and of small Word files written here.

use std::io::{Cursor, Write};

use super::cells::shown;
use super::*;
use crate::options::{Ocr, PdfReader};

const TABLE: [&str; 6] = [
    "Mode|Frequency\n(MHz)|Max power|Max power|Gain\n(dBi)|Distance\n(cm)|Power density\n(mW/cm^2)|Limit\n(mW/cm^2)",
    "Mode|Frequency\n(MHz)|(dBm)|(mW)|Gain\n(dBi)|Distance\n(cm)|Power density\n(mW/cm^2)|Limit\n(mW/cm^2)",
    "802.11b|2412|18.0|63.10|2.5|20|0.0223|1.0",
    "802.11b|2462|17.0|50.12|2.5|20|0.0177|1.0",
    "802.11g|2412|16.0|39.81|2.5|20|0.0141|1.0",
    "802.11g|2462|15.0|31.62|2.5|20|0.0121|1.0",
];

fn fixture(name: &str, pdf_reader: PdfReader) -> Document {
    let bytes = std::fs::read(format!("{}/fixtures/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let options = Options { pdf_reader, ocr: Ocr::Never, ..Options::default() };
    read("", &bytes, &options, |text| text.contains("Exposure")).unwrap()
}

fn tables(mut document: Document) -> Vec<String> {
    document.blocks.retain(|block| matches!(block, Block::Table(_)));
    shown(&document.blocks)
}

#[test]
fn every_carrier_gives_the_same_grid() {
    for name in ["gateway.docx", "gateway.xlsx", "gateway.html"] {
        assert_eq!(tables(fixture(&format!("formats/{name}"), PdfReader::Auto)), TABLE, "{name}");
    }
    for name in ["horizontal-rules", "page-break", "rotated-form", "deep", "empty-password"] {
        for reader in [PdfReader::Hayro, PdfReader::PdfExtract] {
            assert_eq!(tables(fixture(&format!("formats/{name}.pdf"), reader)), TABLE, "{name}, {reader:?}");
        }
    }
}

#[test]
fn a_running_header_is_kept_once_and_a_watermark_not_at_all() {
    let document = fixture("formats/page-break.pdf", PdfReader::Auto);
    let margins: Vec<&str> = document.margins.iter().map(Text::as_str).collect();
    assert_eq!(margins, ["Ashgrove Radio Laboratory, report AR-0417", "Page 1"]);
    assert!(matches!(&document.blocks[0], Block::Heading(title) if title.as_str() == "Maximum Permissible Exposure"));
    assert!(!shown(&document.blocks).concat().contains("DRAFT"));
}

#[test]
fn a_long_report_is_laid_out_at_its_front_and_round_the_subject() {
    let lines = shown(&fixture("formats/deep.pdf", PdfReader::Auto).blocks);
    // Pages 1 to 8, 16 and 19, of the 20 on other tests.
    assert_eq!(lines.iter().filter(|line| line.starts_with("No emission")).count(), 10);
}

#[test]
fn a_drawn_fraction_and_radical_are_spelled_out() {
    let lines = shown(&fixture("reports/remote.pdf", PdfReader::Auto).blocks);
    assert!(lines.iter().any(|line| line.ends_with("((2.51 mW)/(5 mm)) × √(2.480) = 0.79 < 3.0")), "{lines:?}");
}

#[test]
fn a_picture_that_is_not_read_is_a_gap() {
    for (name, whole_page) in [("scan.pdf", true), ("pasted.pdf", false)] {
        let gaps = fixture(&format!("formats/{name}"), PdfReader::Auto).gaps;
        assert!(matches!(&gaps[..], [gap] if gap.whole_page == whole_page && gap.location.page == Some(1)), "{gaps:?}");
    }
    assert_eq!(fixture("formats/pasted.docx", PdfReader::Auto).gaps[0].location.paragraph, Some(6));
}

#[test]
fn only_a_table_of_limits_is_passed_over() {
    let mut recognizer = ocr::Recognizer::new(&Options::default());
    assert!(!recognizer.passes_over("The table gives each result beside its limit."));
    assert!(!recognizer.passed_over_reprint);
    assert!(recognizer.passes_over("The exemption limits are those of Table 1."));
}

fn word(body: &str) -> Vec<String> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file("word/document.xml", zip::write::SimpleFileOptions::default()).unwrap();
    let xml = body.replace('[', "<r><t>").replace(']', "</t></r>");
    write!(archive, "<document><body>{xml}</body></document>").unwrap();
    shown(&read("", &archive.finish().unwrap().into_inner(), &Options::default(), |_| true).unwrap().blocks)
}

#[test]
fn word_equations_are_spelled_out() {
    let fraction = "<f><num>[2]</num><den>[4π]<sSup><e>[R]</e><sup>[2]</sup></sSup></den></f>";
    let root = "<rad><deg/><e><d><e>[1+f]</e></d></e></rad>";
    assert_eq!(word(&format!("<p><oMath>{fraction}{root}</oMath></p>")), ["((2)/(4πR^2))√((1+f))"]);
    assert_eq!(word(r#"<p>[4]<r><sym char="F0B1"/></r>[1 &lt; 6]</p>"#), ["4±1 < 6"]);
}

#[test]
fn what_word_does_not_show_is_not_read() {
    let rows = "<tr><tc><p>[a]</p></tc><tc><p>[1]</p></tc></tr><tr><trPr><del/></trPr><tc><p>[b]</p></tc></tr>";
    let text = "<p><moveFrom>[old]</moveFrom><r><rPr><vanish/></rPr><t>hidden</t></r><ins>[new]</ins></p>";
    assert_eq!(word(&format!("<tbl>{rows}</tbl>{text}")), ["a|1", "new"]);
}

#[test]
fn a_box_round_a_table_is_no_table() {
    let inner = "<tbl><tr><tc><p>[f]</p></tc><tc><p>[2402]</p></tc></tr></tbl>";
    assert_eq!(word(&format!("<tbl><tr><tc><p>[Result]</p>{inner}</tc></tr></tbl>")), ["Result", "f|2402"]);
}

#[test]
fn tabs_in_word_make_a_table() {
    let rows = "<p>[Mode\tMHz\tdBm]</p><p>[GFSK\t\t2402\t3.1]</p><p>[8DPSK\t2480\t2.9]</p>";
    assert_eq!(word(rows), ["Mode|MHz|dBm", "GFSK|2402|3.1", "8DPSK|2480|2.9"]);
}
