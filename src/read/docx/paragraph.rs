//! The text of one paragraph, with its equations spelled out and its tracked changes accepted.

use super::xml::Element;
use crate::quantity::Origin;
use crate::read::Text;

/// Where Windows puts the Symbol font's characters.
const SYMBOL_AREA: u32 = 0xF000;

/// Whether an element is struck out, or is a second rendering of its neighbour.
pub(super) fn is_unseen(element: &Element) -> bool {
    matches!(element.name.as_str(), "del" | "moveFrom" | "Fallback") || element.name.ends_with("Pr")
}

pub(super) struct Paragraph<'a> {
    next: Origin,
    /// Text boxes, pictures and objects, which follow the paragraph.
    pub insets: Vec<&'a Element>,
    pub is_bold: bool,
}

impl<'a> Paragraph<'a> {
    pub(super) fn new(paragraph: u32) -> Self {
        Self { next: Origin::Paragraph { paragraph, offset: 0, ocr: false }, insets: Vec::new(), is_bold: true }
    }

    fn put(&mut self, text: &mut Text, string: &str) {
        text.push_str(string, self.next);
        self.next = self.next.advanced(string.chars().count() as u32);
    }

    /// The text of the element's children. A line break is `\n`.
    pub(super) fn text(&mut self, element: &'a Element) -> Text {
        // Word cuts text into runs at will, even within one superscript.
        let (mut text, mut raised) = (Text::default(), Text::default());
        for child in element.children.iter().filter(|child| !is_unseen(child)) {
            let part = self.piece(child);
            if child.name == "r" && child.value("vertAlign") == Some("superscript") {
                raised.append(&part);
                if part.as_str().ends_with(' ') {
                    text.raise(&std::mem::take(&mut raised));
                    self.put(&mut text, " ");
                }
            } else if !part.as_str().is_empty() {
                text.raise(&std::mem::take(&mut raised));
                text.append(&part);
            }
        }
        text.raise(&raised);
        text
    }

    fn part(&mut self, element: &'a Element, name: &str) -> Text {
        element.child(name).map(|part| self.text(part)).unwrap_or_default()
    }

    fn piece(&mut self, element: &'a Element) -> Text {
        let mut text = Text::default();
        match element.name.as_str() {
            "r" if element.is("vanish") => {}
            "r" => text = self.run(element),
            "t" => self.put(&mut text, &element.text),
            "tab" | "ptab" => self.put(&mut text, "\t"),
            "br" | "cr" => self.put(&mut text, "\n"),
            "noBreakHyphen" => self.put(&mut text, "-"),
            "sym" => {
                let code = element.attribute("char").and_then(|code| u32::from_str_radix(code, 16).ok());
                let sign = code.and_then(|code| char::from_u32(if code < 256 { SYMBOL_AREA + code } else { code }));
                self.put(&mut text, &String::from_iter(sign));
            }
            "drawing" | "pict" | "object" => self.insets.push(element),
            "f" => text = self.part(element, "num").over(&self.part(element, "den")),
            "rad" => text = self.radical(element),
            "sSup" | "sSubSup" => {
                text = self.part(element, "e");
                text.append(&self.part(element, "sub"));
                text.raise(&self.part(element, "sup"));
            }
            "d" => {
                self.put(&mut text, element.value("begChr").unwrap_or("("));
                text.append(&self.list(element, "e", ','));
                self.put(&mut text, element.value("endChr").unwrap_or(")"));
            }
            "nary" => {
                self.put(&mut text, element.value("chr").unwrap_or("∫"));
                text.join(' ', &self.part(element, "e"));
            }
            "func" => {
                text = self.part(element, "fName");
                text.join(' ', &self.part(element, "e"));
            }
            "eqArr" => text = self.list(element, "e", '\n'),
            "oMathPara" => text = self.list(element, "oMath", '\n'),
            _ => text = self.text(element),
        }
        text
    }

    fn run(&mut self, run: &'a Element) -> Text {
        let text = self.text(run);
        self.is_bold &= run.is("b") || text.is_blank();
        if run.property("rFonts").and_then(|fonts| fonts.attribute("ascii")) != Some("Symbol") {
            return text;
        }
        let sign =
            |c: char| char::from_u32(SYMBOL_AREA + u32::from(c)).filter(|_| c.is_ascii_alphabetic()).unwrap_or(c);
        text.chars().map(|(character, origin)| (sign(character), origin)).collect()
    }

    fn radical(&mut self, radical: &'a Element) -> Text {
        let (degree, under) = (self.part(radical, "deg"), self.part(radical, "e"));
        if degree.is_blank() || degree.as_str() == "2" {
            return under.root();
        }
        let (mut text, mut power) = (under.bracketed(), Text::default());
        self.put(&mut power, "1/");
        power.append(&degree);
        text.raise(&power);
        text
    }

    fn list(&mut self, element: &'a Element, name: &str, separator: char) -> Text {
        let mut text = Text::default();
        for item in element.children.iter().filter(|child| child.name == name) {
            text.join(separator, &self.text(item));
        }
        text
    }
}
