//! Turns arbitrary bytes into input for each parser. The fuzz targets and their seeded tests share this.

use std::io::{Cursor, Write};

use rfaudit::{Ocr, Options, Report};

const OPENING: &str = "RF Exposure Evaluation under KDB 447498 D01\nFCC ID: 2ZKTN-P1\n";

/// Each byte picks one of the `|`-separated pieces, where `¦` stands for a `|`.
fn spell(bytes: &[u8], pieces: &str) -> String {
    let pieces: Vec<&str> = pieces.split('|').collect();
    bytes.iter().map(|&byte| pieces[usize::from(byte) % pieces.len()]).collect::<String>().replace('¦', "|")
}

pub fn file(name: &str, bytes: &[u8]) -> Vec<Report> {
    let mut options = Options::default();
    options.ocr = Ocr::Never;
    rfaudit::audit_bytes(name, bytes, &options)
}

fn text(body: &str) -> Vec<Report> {
    file("report.txt", format!("{OPENING}{body}").as_bytes())
}

pub fn numbers(bytes: &[u8]) -> Vec<Report> {
    let number = spell(bytes, "0|1|2|9|.|,| |-|−|+|±|~|/|e|E|×10|^|⁻|³|%|(|)|<|２|dBm|mW|999999999999");
    text(&format!("Power: {number} dBm\nMHz\tPower (mW)\tDistance (mm)\tResult\n2480\t{number}\t5\t{number}\n"))
}

pub fn equations(bytes: &[u8]) -> Vec<Report> {
    let pieces =
        r"2.48|5|0|10|1e308| mW| mm| GHz| dBm|(|)|[|]|/|×|*|+|-|^|²|√|π|log|=| = |≤|<|P|S| |$|\frac{|\sqrt{|}|{";
    text(&spell(bytes, &format!("{pieces}|\n")))
}

pub fn tables(bytes: &[u8]) -> Vec<Report> {
    let cells =
        "Mode|Frequency (MHz)|Power|(dBm)|(mW)|Gain (dBi)|Distance (mm)|Result|Limit|Tune-up|2480|4±1|3.16|5|0|-1|é";
    let marks = "\t|\t|  |   |¦|,|;|\"|\n|\n|\n|---|<table>|<tr>|<td>|<td colspan=3 rowspan=2>|<sup>|&amp|</table>";
    let body = spell(bytes, &format!("{cells}|{marks}"));
    let named = |name| file(name, format!("<p>{OPENING}{body}").as_bytes());
    [text(&body), named("report.csv"), named("report.html")].concat()
}

/// A Word file whose elements are opened, filled and closed as the bytes say.
pub fn docx(bytes: &[u8]) -> Vec<Report> {
    const ELEMENTS: [&str; 16] =
        ["p", "p", "r", "tbl", "tr", "tc", "tc", "del", "f", "num", "den", "rad", "e", "sSup", "sup", "drawing"];
    const LEAVES: &str = "<t>2.48</t>|<t>Power (mW)</t>|<t> = é</t>|<tab/>|<br/>|<tcPr><vMerge/></tcPr>|\
        <tcPr><gridSpan val='18446744073709551615'/><hMerge/></tcPr>|<trPr><gridBefore val='9'/></trPr>|\
        <rPr><vertAlign val='superscript'/></rPr>|<sym char='D800'/>|<extent cx='9999999' cy='NaN'/>|<txbxContent/>";
    let (mut xml, mut open) = (format!("<p><r><t>{OPENING}</t></r></p>"), Vec::new());
    for &byte in bytes {
        match byte % 3 {
            0 => {
                open.push(ELEMENTS[usize::from(byte / 3) % ELEMENTS.len()]);
                xml += &format!("<{}>", open[open.len() - 1]);
            }
            1 => xml += &spell(&[byte / 3], LEAVES),
            _ => xml.extend(open.pop().map(|name| format!("</{name}>"))),
        }
    }
    xml.extend(open.iter().rev().map(|name| format!("</{name}>")));
    file("report.docx", &zipped(&[("word/document.xml", xml.as_bytes())]))
}

pub fn zipped(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in members {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}
