//! Text as people save it: any common encoding and any line end, to UTF-8 with line feeds.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, GB18030, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{ReadError, limits};
use crate::quantity::Origin;

/// The signs that an English report has beyond ASCII. So few bytes mislead a detector that looks for
/// a language, but they turn into these signs under the right encoding only.
const SIGNS: &str = "±×÷²³°µ·§–—‘’“”•…\u{A0}®©™√≤≥≦≧＜＞＝πλμΣ∑≈～：，、。（）\u{3000}";

pub(super) fn decode(bytes: &[u8]) -> Result<String, ReadError> {
    limits::TEXT_SIZE.check(bytes.len())?;
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (wide(bytes).unwrap_or_else(|| guess(bytes)), 0));
    let text = match encoding.decode_without_bom_handling(&bytes[mark..]) {
        (_, true) if encoding == UTF_8 => mixed(&bytes[mark..]).into(),
        (text, _) => text,
    };
    // Old editors end a file with Ctrl-Z, and a cut-off copy is padded with zeros.
    let text = text.trim_end_matches(['\0', '\u{1A}']);
    let is_odd = |c: &char| c.is_control() && !c.is_whitespace() && *c != '\u{1B}' || *c == char::REPLACEMENT_CHARACTER;
    if text.chars().filter(is_odd).count() * 20 > text.chars().count() {
        return Err(ReadError::Unsupported("neither text nor a PDF, Word, Excel or zip file; it may be damaged"));
    }
    if text.trim().is_empty() {
        return Err(ReadError::Empty);
    }
    if !text.contains('\r') {
        return Ok(text.to_owned());
    }
    Ok(text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n"))
}

/// UTF-8 into which something was pasted from a Windows program.
fn mixed(bytes: &[u8]) -> String {
    let stray = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    bytes.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), stray(chunk.invalid())]).collect()
}

/// UTF-16 without a mark shows in the zero half of each Latin letter.
fn wide(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(4096)];
    let is_mostly = |zero: usize| {
        head.chunks_exact(2).filter(|pair| pair[zero] == 0 && pair[1 - zero] != 0).count() * 4 > head.len()
    };
    is_mostly(1).then_some(UTF_16LE).or_else(|| is_mostly(0).then_some(UTF_16BE))
}

pub(super) fn guess(bytes: &[u8]) -> &'static Encoding {
    let (valid, invalid) = bytes.utf8_chunks().fold((0, 0), |(valid, invalid), chunk| {
        (valid + chunk.valid().bytes().filter(|&byte| byte >= 0xC0).count(), invalid + chunk.invalid().len().min(1))
    });
    if valid >= invalid {
        return UTF_8;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    let signs = |encoding: &&'static Encoding| {
        let Some(text) = encoding.decode_without_bom_handling_and_without_replacement(bytes) else { return 0 };
        let (signs, others): (Vec<char>, Vec<char>) =
            text.chars().filter(|c| !c.is_ascii()).partition(|&c| SIGNS.contains(c));
        // In fifths, so that a name in the midst of the signs changes nothing.
        1 + signs.len() * 5 / (signs.len() + others.len()).max(1)
    };
    let detected = detector.guess(None, Utf8Detection::Deny);
    let likeliest = [WINDOWS_1252, GB18030, detected].into_iter().max_by_key(signs).unwrap_or(detected);
    if signs(&likeliest) > 3 { likeliest } else { detected }
}

/// Walks through decoded text and knows the line and column that it has reached.
pub(super) struct Cursor<'a> {
    source: &'a str,
    at: usize,
    line: u32,
    column: u32,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(source: &'a str, line: u32) -> Self {
        Self { source, at: 0, line, column: 1 }
    }

    pub(super) fn rest(&self) -> &'a str {
        &self.source[self.at..]
    }

    pub(super) fn origin(&self) -> Origin {
        Origin::Line { line: self.line, column: self.column }
    }

    /// Moves on to byte `at` of the source; never back.
    pub(super) fn seek(&mut self, at: usize) {
        while self.at < at && self.next().is_some() {}
    }
}

impl Iterator for Cursor<'_> {
    type Item = (char, Origin);

    fn next(&mut self) -> Option<Self::Item> {
        let (character, origin) = (self.rest().chars().next()?, self.origin());
        self.at += character.len_utf8();
        (self.line, self.column) = if character == '\n' { (self.line + 1, 1) } else { (self.line, self.column + 1) };
        Some((character, origin))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_few_signs_decide_the_code_page() {
        for (text, encoding) in [
            ("Tune-up 4±1 dBm", WINDOWS_1252),
            ("Tune-up 4±1 dBm", GB18030),
            ("0.2 mW/cm², 3 × 2 at 20°", WINDOWS_1252),
            ("1.26/5 × √2.48 ≤ 3", GB18030),
            ("深圳市无线电科技有限公司 射频暴露评估报告 4±1 dBm", GB18030),
        ] {
            assert_eq!(decode(&encoding.encode(text).0).unwrap(), text);
        }
    }

    #[test]
    fn a_stray_byte_does_not_spoil_utf_8() {
        assert_eq!(decode(b"cm\xC2\xB2, 4\xB11").unwrap(), "cm², 4±1");
    }

    #[test]
    fn utf_16_needs_no_mark_and_any_line_end_will_do() {
        let bytes: Vec<u8> = "a\r\nb\r4±1".encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(decode(&bytes).unwrap(), "a\nb\n4±1");
    }
}
