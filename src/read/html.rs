//! HTML, whole or embedded in Markdown. Tags that were left open close as they do in a browser.

use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};

use super::cells::{self, Cell};
use super::encoding::Cursor;
use super::{Block, Document, Text, format, limits, typed};

/// Tags that end a line.
const BREAKS: [&str; 22] = [
    "p",
    "div",
    "br",
    "hr",
    "li",
    "ul",
    "ol",
    "dl",
    "dt",
    "pre",
    "section",
    "article",
    "header",
    "footer",
    "caption",
    "figure",
    "figcaption",
    "blockquote",
    "center",
    "main",
    "address",
    "body",
];
const HEADINGS: [&str; 6] = ["h1", "h2", "h3", "h4", "h5", "h6"];
/// Tags whose content is not shown.
const HIDDEN: [&str; 7] = ["script", "style", "title", "template", "del", "annotation", "svg"];
/// Tags that stack their content, in HTML and MathML.
const STACKS: [&str; 10] = ["sup", "mfrac", "msup", "msqrt", "msub", "mrow", "mi", "mn", "mo", "mtext"];

pub(super) fn is_html(name: &str, source: &str) -> bool {
    let head = source.trim_start().chars().take(512).collect::<String>().to_ascii_lowercase();
    let has = |tags: &[&str]| tags.iter().any(|tag| head.contains(tag));
    head.starts_with('<')
        && (has(&["<!doctype html", "<html", "<body", "<meta "]) || format::has_extension(name, &["html", "htm"]))
}

pub(super) fn read(source: String) -> Document {
    Document { blocks: typed::with_tables(blocks(&source, 1)), source: Some(source), ..Document::default() }
}

/// The blocks of `fragment`, which starts on line `first_line` of its file.
pub(super) fn blocks(fragment: &str, first_line: u32) -> Vec<Block> {
    let mut emitter = DefaultEmitter::<usize>::new_with_span();
    emitter.naively_switch_states(true);
    let (mut builder, mut cursor) = (Builder::default(), Cursor::new(fragment, first_line));
    for token in Tokenizer::new_with_emitter(fragment, emitter).flatten() {
        match token {
            Token::StartTag(tag) => builder.open(&String::from_utf8_lossy(&tag.name), &tag),
            Token::EndTag(tag) => builder.close(&String::from_utf8_lossy(&tag.name)),
            Token::String(string) if builder.hidden.is_none() => {
                cursor.seek(string.span.start);
                builder.write(&String::from_utf8_lossy(&string.value), &mut cursor);
            }
            _ => {}
        }
    }
    builder.end_line();
    while !builder.tables.is_empty() {
        builder.end_table();
    }
    builder.blocks
}

#[derive(Default)]
struct OpenTable {
    rows: Vec<Vec<Cell>>,
    in_cell: bool,
}

/// An open element of [`STACKS`].
struct Stack {
    name: &'static str,
    /// The line up to it.
    before: Text,
    parts: Vec<Text>,
}

#[derive(Default)]
struct Builder {
    blocks: Vec<Block>,
    tables: Vec<OpenTable>,
    stacks: Vec<Stack>,
    line: Text,
    in_heading: bool,
    keeps_spaces: bool,
    hidden: Option<&'static str>,
}

impl Builder {
    /// `cursor` stands where `string` does in the source, in which it may be spelled with entities.
    fn write(&mut self, string: &str, cursor: &mut Cursor) {
        for character in string.chars() {
            let (origin, rest) = (cursor.origin(), cursor.rest());
            let is_entity = rest.starts_with('&') && (character != '&' || rest.starts_with("&amp"));
            let name =
                rest.bytes().skip(1).take_while(|byte| is_entity && (byte.is_ascii_alphanumeric() || *byte == b'#'));
            let length = name.count();
            cursor.nth(length + usize::from(is_entity && rest.as_bytes().get(length + 1) == Some(&b';')));
            match character {
                '\n' if self.keeps_spaces => self.end_line(),
                _ if self.keeps_spaces || !character.is_ascii_whitespace() => self.line.push(character, origin),
                _ if self.line.as_str().is_empty() || self.line.as_str().ends_with(' ') => {}
                _ => self.line.push(' ', origin),
            }
        }
    }

    fn open(&mut self, name: &str, tag: &StartTag<usize>) {
        let more = |attribute: &[u8]| {
            let count = tag.attributes.get(attribute).and_then(|count| str::from_utf8(count).ok()?.trim().parse().ok());
            count.unwrap_or(1_usize).saturating_sub(1)
        };
        if self.hidden.is_some() {
            return;
        }
        self.hidden = HIDDEN.into_iter().find(|&hidden| hidden == name && !tag.self_closing);
        if let Some(name) = STACKS.into_iter().find(|&it| it == name && self.stacks.len() < limits::NESTING.most) {
            return self.stacks.push(Stack { name, before: std::mem::take(&mut self.line), parts: Vec::new() });
        }
        self.break_at(name);
        self.in_heading |= HEADINGS.contains(&name);
        self.keeps_spaces |= name == "pre";
        let has_room = self.tables.len() < limits::NESTING.most;
        match (name, self.tables.last_mut()) {
            ("table", _) if has_room => self.tables.push(OpenTable::default()),
            ("tr", Some(table)) => table.rows.push(Vec::new()),
            ("td" | "th", Some(table)) => {
                let cell = Cell { more_columns: more(b"colspan"), more_rows: more(b"rowspan"), ..Cell::default() };
                match table.rows.last_mut() {
                    Some(row) => row.push(cell),
                    None => table.rows.push(vec![cell]),
                }
                table.in_cell = true;
            }
            _ => {}
        }
    }

    fn close(&mut self, name: &str) {
        if self.hidden.is_some() {
            return self.hidden = self.hidden.filter(|&hidden| hidden != name);
        }
        if self.stacks.last().is_some_and(|stack| stack.name == name) {
            return self.end_stack();
        }
        self.break_at(name);
        self.keeps_spaces &= name != "pre";
        match (name, self.tables.last_mut()) {
            ("table", Some(_)) => self.end_table(),
            ("td" | "th", Some(table)) => table.in_cell = false,
            _ => {}
        }
    }

    fn break_at(&mut self, name: &str) {
        if BREAKS.contains(&name) || HEADINGS.contains(&name) || matches!(name, "table" | "tr" | "td" | "th") {
            self.end_line();
        } else if name == "dd" {
            self.line.join(' ', &self.line.origin_at(0).map(|origin| Text::new(" ", origin)).unwrap_or_default());
        }
    }

    fn end_stack(&mut self) {
        let Some(Stack { name, before, parts }) = self.stacks.pop() else { return };
        let mut whole = Text::default();
        match (name, &parts[..]) {
            ("mfrac", [above, below]) => whole = above.over(below),
            ("msup", [base, power]) => {
                whole = base.trimmed();
                whole.raise(power);
            }
            _ => parts.iter().chain([&self.line]).for_each(|part| whole.append(part)),
        }
        self.line = before;
        if name == "msqrt" {
            whole = whole.root();
        }
        match self.stacks.last_mut() {
            _ if name == "sup" => self.line.raise(&whole),
            Some(outer) if outer.name != "sup" => outer.parts.push(whole),
            _ => self.line.append(&whole),
        }
    }

    /// Where finished blocks go: into the open cell, or else into the document.
    fn target(&mut self) -> &mut Vec<Block> {
        let cell = self.tables.iter_mut().rfind(|table| table.in_cell).and_then(|it| it.rows.last_mut()?.last_mut());
        cell.map_or(&mut self.blocks, |cell| &mut cell.blocks)
    }

    fn end_line(&mut self) {
        while !self.stacks.is_empty() {
            self.end_stack();
        }
        let line = std::mem::take(&mut self.line);
        let block = match (std::mem::take(&mut self.in_heading), self.keeps_spaces) {
            (_, true) => Block::Line(line),
            _ if line.is_blank() => return,
            (true, _) => Block::Heading(line.trimmed()),
            _ => Block::Line(line.trimmed()),
        };
        self.target().push(block);
    }

    fn end_table(&mut self) {
        let blocks = cells::blocks(self.tables.pop().unwrap_or_default().rows);
        self.target().extend(blocks);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::quantity::Origin;
    use crate::read::cells::shown;

    #[test]
    fn spans_are_filled_and_open_tags_close() {
        let html = "<table><tr><th rowspan=2>Mode<th colspan=2>Power<tr><td>dBm<td>mW<tr><td>A<td>3<td>2</table>";
        assert_eq!(shown(&blocks(html, 1)), ["Mode|Power|Power", "Mode|dBm|mW", "A|3|2"]);
    }

    #[test]
    fn a_number_after_an_entity_keeps_its_column() {
        let [Block::Line(line)] = &blocks("<style>p{}</style>\n<p>4&plusmn;1 cm<sup>2</sup>", 7)[..] else { panic!() };
        assert_eq!(line.as_str(), "4±1 cm^2");
        assert_eq!(line.origin_at(3), Some(Origin::Line { line: 8, column: 13 }));
    }

    #[test]
    fn mathml_is_spelled_out() {
        let html = "<math><mfrac><mn>2</mn><mn>5</mn></mfrac><mo>×</mo><msqrt><mn>2.48</mn></msqrt></math>";
        assert_eq!(shown(&blocks(html, 1)), ["((2)/(5))×√(2.48)"]);
    }
}
