//! Word files, as they read once every tracked change is accepted.

mod inset;
mod paragraph;
mod xml;

use inset::{Inset, Media};
use paragraph::{Paragraph, is_unseen};
use xml::Element;

use super::cells::{self, Cell};
use super::ocr::Recognizer;
use super::{Archive, Block, Document, Gap, ReadError, Text, limits, typed};
use crate::options::Options;
use crate::quantity::Location;

/// A file with less text than this may be all pictures, whatever its subject.
const FEW_LETTERS: usize = 400;

/// The name of the part that holds the text, if the archive is a Word file.
pub(super) fn body_part(archive: &Archive) -> Option<&'static str> {
    ["word/document.xml", "word/document2.xml"].into_iter().find(|name| archive.has(name))
}

pub(super) fn read(bytes: &[u8], options: &Options, is_wanted: fn(&str) -> bool) -> Result<Document, ReadError> {
    let mut archive = Archive::open(bytes)?;
    limits::UNPACKED_SIZE.check(archive.unpacked_size())?;
    let name = body_part(&archive).unwrap_or_default();
    let body = xml::parse(&archive.part(name).transpose()?.unwrap_or_default())?;
    let (mut notes, mut edges) = (Vec::new(), Vec::new());
    for (part, index) in archive.members() {
        match part.strip_suffix(".xml").map(|stem| stem.trim_end_matches(|c: char| c.is_ascii_digit())) {
            Some("word/header" | "word/footer") => edges.push(xml::parse(&archive.unpack(index)?)?),
            Some("word/footnotes" | "word/endnotes") => notes.push(xml::parse(&archive.unpack(index)?)?),
            _ => {}
        }
    }

    let mut raw = String::new();
    std::iter::once(&body).chain(&edges).for_each(|part| raw_text(part, &mut raw));
    let reads_pictures = raw.len() < FEW_LETTERS || is_wanted(&raw);
    let pictures = reads_pictures.then(|| Media::of(&mut archive, name)).transpose()?;
    let mut walker = Walker {
        pictures,
        recognizer: Recognizer::new(options),
        paragraphs: 0,
        lead_in: String::new(),
        gaps: Vec::new(),
    };
    let mut blocks = walker.blocks(&body);
    walker.gaps.iter_mut().for_each(|gap| gap.whole_page = raw.len() < FEW_LETTERS);
    walker.pictures = None;
    blocks.extend(notes.iter().flat_map(|part| walker.blocks(part)));
    let mut margins: Vec<Text> = Vec::new();
    for line in edges.iter().flat_map(|part| walker.blocks(part)).flat_map(lines) {
        if !line.is_blank() && margins.iter().all(|other| other.as_str() != line.as_str()) {
            margins.push(line);
        }
    }
    let has_reprint = walker.recognizer.passed_over_reprint;
    Ok(Document { blocks: typed::with_tables(blocks), margins, gaps: walker.gaps, has_reprint, ..Document::default() })
}

fn raw_text(element: &Element, text: &mut String) {
    element.children.iter().for_each(|child| raw_text(child, text));
    match element.name.as_str() {
        "t" => *text += &element.text,
        "p" => text.push(' '),
        _ => {}
    }
}

fn lines(block: Block) -> Vec<Text> {
    match block {
        Block::Line(text) | Block::Heading(text) => vec![text],
        Block::Table(table) => table.rows.iter().map(|row| cells::as_line(row)).collect(),
    }
}

/// The elements of one name, looking through the wrappers that Word puts round rows and cells.
fn gather<'e>(element: &'e Element, name: &str) -> Vec<&'e Element> {
    let seen = element.children.iter().filter(|child| !is_unseen(child));
    seen.flat_map(|child| if child.name == name { vec![child] } else { gather(child, name) }).collect()
}

struct Walker<'a, 'b> {
    /// `None` where pictures are not worth reading.
    pictures: Option<Media<'a, 'b>>,
    recognizer: Recognizer,
    paragraphs: u32,
    /// The last paragraph of text.
    lead_in: String,
    gaps: Vec<Gap>,
}

impl Walker<'_, '_> {
    fn blocks(&mut self, element: &Element) -> Vec<Block> {
        let mut blocks = Vec::new();
        for child in element.children.iter().filter(|child| !is_unseen(child)) {
            blocks.extend(match child.name.as_str() {
                "p" => self.paragraph(child),
                "tbl" => self.table(child),
                _ => self.blocks(child),
            });
        }
        blocks
    }

    fn paragraph(&mut self, element: &Element) -> Vec<Block> {
        self.paragraphs += 1;
        let (number, mut paragraph) = (self.paragraphs, Paragraph::new(self.paragraphs));
        let text = paragraph.text(element);
        let style = element.value("pStyle").unwrap_or_default().to_lowercase();
        let is_styled = style.contains("heading") || style.contains("berschrift") || style == "title";
        let is_short =
            text.as_str().split_whitespace().count() <= 14 && !text.as_str().contains(['=', ':', '\t', '\n']);
        let is_heading = is_styled || is_short && (paragraph.is_bold || element.property("outlineLvl").is_some());
        let kind = if is_heading && !text.is_blank() { Block::Heading } else { Block::Line };
        let mut blocks: Vec<Block> = text.lines().map(kind).collect();
        if !text.is_blank() {
            self.lead_in = text.as_str().to_owned();
        }
        for element in paragraph.insets {
            if element.find("txbxContent").is_some() {
                blocks.extend(self.blocks(element));
            } else if let Some(media) = &mut self.pictures {
                match (Inset { element, paragraph: number, lead_in: &std::mem::take(&mut self.lead_in) })
                    .read(media, &mut self.recognizer)
                {
                    Ok(read) => blocks.extend(read),
                    Err(reason) => {
                        let location = Location { paragraph: Some(number), ..Location::default() };
                        self.gaps.push(Gap { location, whole_page: false, reason });
                    }
                }
            }
        }
        blocks
    }

    fn table(&mut self, table: &Element) -> Vec<Block> {
        let count = |element: &Element, name| element.value(name).and_then(|count| count.parse::<usize>().ok());
        let mut rows = Vec::new();
        for row in gather(table, "tr").into_iter().filter(|row| row.property("del").is_none()) {
            let skipped = count(row, "gridBefore").and_then(|count| count.checked_sub(1));
            let mut cells = Vec::from_iter(skipped.map(|more_columns| Cell { more_columns, ..Cell::default() }));
            for cell in gather(row, "tc") {
                let continues = |merge| cell.property(merge).is_some() && cell.value(merge) != Some("restart");
                let (blocks, width) =
                    (self.blocks(cell), count(cell, "gridSpan").unwrap_or(1).clamp(1, limits::COLUMNS));
                match cells.last_mut() {
                    Some(left) if continues("hMerge") => left.more_columns = left.more_columns.saturating_add(width),
                    _ => cells.push(Cell {
                        blocks,
                        more_columns: width - 1,
                        more_rows: 0,
                        continues: continues("vMerge"),
                    }),
                }
            }
            rows.push(cells);
        }
        cells::blocks(rows)
    }
}
