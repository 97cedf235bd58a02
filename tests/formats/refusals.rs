//! Files that cannot be read are refused with their cause.

use rfaudit::PdfReader;

use crate::inputs::zipped;
use crate::{audit, fixture, mistake};

fn cause(name: &str, bytes: &[u8]) -> String {
    audit(name, bytes, |_| {}).error.unwrap()
}

#[test]
fn a_locked_pdf_opens_with_its_password_only() {
    for reader in [PdfReader::Hayro, PdfReader::PdfExtract] {
        let open = |password: Option<&str>| {
            audit("locked.pdf", &fixture("formats/locked.pdf"), |options| {
                (options.pdf_reader, options.password) = (reader, password.map(str::to_owned));
            })
        };
        assert!(open(None).error.unwrap().contains("--password"));
        assert!(open(Some("barley")).error.unwrap().contains("does not open it"));
        assert_eq!(mistake(&open(Some("sesame"))).page, Some(1));
    }
}

#[test]
fn old_formats_get_advice() {
    assert!(cause("old.doc", b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1").contains("save it as .docx"));
    assert!(cause("old.xls", b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1").contains("save it as .xlsx"));
    assert!(cause("old.doc", b"{\\rtf1 text}").contains("RTF"));
}

#[test]
fn damage_is_named() {
    let half = |name: &str| fixture(name)[..600].to_vec();
    assert!(cause("cut.docx", &half("formats/gateway.docx")).contains("Word file is damaged"));
    assert!(cause("cut.xlsx", &half("formats/gateway.xlsx")).contains("workbook is damaged"));
    assert!(cause("cut.pdf", &half("reports/gateway.pdf")).contains("PDF is damaged"));
    assert!(cause("noise.txt", &(0..=255).collect::<Vec<u8>>()).contains("neither text nor"));
    assert!(cause("blank.txt", b"\xEF\xBB\xBF\r\n").contains("empty"));
}

#[test]
fn a_limit_is_named() {
    let nested = (0..4).fold(b"text".to_vec(), |inner, _| zipped(&[("inner.zip", &inner)]));
    assert_eq!(cause("deep.zip", &nested), "over the limit of 3 archives within one another");
    let tower = "<p>".repeat(101);
    assert_eq!(
        cause("a.docx", &zipped(&[("word/document.xml", tower.as_bytes())])),
        "over the limit of 100 levels of nesting"
    );
    assert!(cause("long.txt", &vec![b'a'; (32 << 20) + 1]).starts_with("over the limit of 32 MiB"));
}
