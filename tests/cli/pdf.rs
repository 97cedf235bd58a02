//! Small PDFs, sound and unsound, written out by hand.

use std::io::Write;

const CATALOG: &str = "<< /Type /Catalog /Pages 2 0 R >>";
const PAGES: &str = "<< /Type /Pages /Count 1 /Kids [3 0 R] >>";

/// A PDF of these objects, numbered from 1.
fn file(objects: &[&str], trailer: &str) -> Vec<u8> {
    let (mut file, size) = (b"%PDF-1.4\n".to_vec(), objects.len() + 1);
    let mut index = format!("xref\n0 {size}\n0000000000 65535 f \n");
    for (number, object) in (1..).zip(objects) {
        index += &format!("{:010} 00000 n \n", file.len());
        write!(file, "{number} 0 obj\n{object}\nendobj\n").unwrap();
    }
    let start = file.len();
    write!(file, "{index}trailer\n<< /Size {size} /Root 1 0 R {trailer} >>\nstartxref\n{start}\n%%EOF\n").unwrap();
    file
}

fn stream(entries: &str, content: &str) -> String {
    format!("<< {entries} /Length {} >>\nstream\n{content}\nendstream", content.len())
}

/// A page that draws the first of eight forms, each of which draws the next a hundred times.
pub fn endless() -> Vec<u8> {
    let next = |object| format!("/Resources << /XObject << /Next {object} 0 R >> >>");
    let page = format!("<< /Type /Page /Parent 2 0 R /MediaBox [0 0 612 792] /Contents 4 0 R {} >>", next(5));
    let form = "/Type /XObject /Subtype /Form /BBox [0 0 9 9]";
    let mut objects = vec![CATALOG.into(), PAGES.into(), page, stream("", "/Next Do")];
    objects.extend((6..14).map(|object| stream(&format!("{form} {}", next(object)), &"/Next Do\n".repeat(100))));
    objects.push(stream(form, "q Q"));
    file(&objects.iter().map(String::as_str).collect::<Vec<_>>(), "")
}

/// No password opens it.
pub fn locked() -> Vec<u8> {
    let key = "5A".repeat(32);
    let lock = format!("<< /Filter /Standard /V 1 /R 2 /P -4 /O <{key}> /U <{key}> >>");
    let page = "<< /Type /Page /Parent 2 0 R /MediaBox [0 0 612 792] >>";
    file(&[CATALOG, PAGES, page, &lock], &format!("/Encrypt 4 0 R /ID [<{key}> <{key}>]"))
}

/// Its page tree holds only itself.
pub fn own_parent() -> Vec<u8> {
    file(&[CATALOG, "<< /Type /Pages /Count 1 /Kids [2 0 R] >>"], "")
}

/// A page with these lines of ASCII text.
pub fn of_lines(lines: &[&str]) -> Vec<u8> {
    let font = "/Resources << /Font << /F << /Type /Font /Subtype /Type1 /BaseFont /Helvetica >> >> >>";
    let page = format!("<< /Type /Page /Parent 2 0 R /MediaBox [0 0 612 792] /Contents 4 0 R {font} >>");
    let shown: String = lines.iter().map(|line| format!("({line}) ' ")).collect();
    file(&[CATALOG, PAGES, &page, &stream("", &format!("BT /F 11 Tf 20 TL 72 720 Td {shown}ET"))], "")
}
