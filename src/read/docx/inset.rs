//! Pictures and embedded objects in a Word file. Those that hold text are read, or else are gaps.

use std::collections::HashMap;

use super::xml::{self, Element};
use crate::quantity::Origin;
use crate::read::ocr::{ILLEGIBLE, Recognizer, Scan};
use crate::read::{Archive, Block, Document, ReadError, Text, layout, sheet};

const EMU_PER_POINT: f32 = 12_700.0;

/// A picture or object, and the paragraph that it stands in.
pub(super) struct Inset<'a> {
    pub element: &'a Element,
    pub paragraph: u32,
    /// The text that introduces it.
    pub lead_in: &'a str,
}

/// Finds the files that the body refers to.
pub(super) struct Media<'a, 'b> {
    archive: &'b mut Archive<'a>,
    targets: HashMap<String, String>,
}

impl<'a, 'b> Media<'a, 'b> {
    pub(super) fn of(archive: &'b mut Archive<'a>, body: &str) -> Result<Self, ReadError> {
        let links = archive.part(&(body.replace("word/", "word/_rels/") + ".rels")).transpose()?;
        let links = xml::parse(&links.unwrap_or_default())?;
        let target = |link: &Element| {
            let path = link.attribute("Target")?;
            let path = path.strip_prefix('/').map_or_else(|| format!("word/{path}"), str::to_owned);
            Some((link.attribute("Id")?.to_owned(), path))
        };
        Ok(Self { archive, targets: links.children.iter().flat_map(|all| &all.children).filter_map(target).collect() })
    }

    fn file(&mut self, id: Option<&str>) -> Option<Vec<u8>> {
        self.archive.part(self.targets.get(id?)?)?.ok()
    }
}

impl Inset<'_> {
    /// Width and height in points.
    fn size(&self) -> Option<(f32, f32)> {
        if let Some(extent) = self.element.find("extent") {
            let length = |name| Some(extent.attribute(name)?.parse::<f32>().ok()? / EMU_PER_POINT);
            return length("cx").zip(length("cy"));
        }
        let style = self.element.find("shape")?.attribute("style")?;
        let length = |name: &str| {
            let value = style.split(';').find_map(|rule| rule.trim().strip_prefix(name))?;
            let inches = || Some(value.strip_suffix("in")?.parse::<f32>().ok()? * 72.0);
            value.trim_end_matches("pt").parse().ok().or_else(inches)
        };
        length("width:").zip(length("height:"))
    }

    /// Its blocks, or the reason for a gap.
    pub(super) fn read(&self, media: &mut Media, recognizer: &mut Recognizer) -> Result<Vec<Block>, String> {
        let id = |name, attribute| self.element.find(name).and_then(|link| link.attribute(attribute));
        if let Some(Ok(table)) = media.file(id("OLEObject", "id")).map(|bytes| sheet::workbook::read(&bytes)) {
            return Ok(self.relocated(table, false));
        }
        let size = self
            .size()
            .filter(|&(width, height)| Scan::may_hold_text(width, height) && !recognizer.passes_over(self.lead_in));
        let Some(((width, _), bytes)) = size.zip(media.file(id("blip", "embed").or(id("imagedata", "id")))) else {
            return Ok(Vec::new());
        };
        recognizer.admit(false)?;
        let Some(scan) = Scan::of_file(&bytes, width) else {
            return Err("a pasted object cannot be read; save the report as PDF and audit that".into());
        };
        if !scan.is_text() {
            return Ok(Vec::new());
        }
        let page = recognizer.read(&scan, 1)?.ok_or(ILLEGIBLE)?;
        Ok(self.relocated(layout::document(layout::sheets(&page)), true))
    }

    /// The blocks of an inner document, as part of this paragraph.
    fn relocated(&self, mut inner: Document, ocr: bool) -> Vec<Block> {
        // Clear of the paragraph's own text. The copies of a merged cell still share their origins.
        let mut next = 1 << 20;
        let mut offsets = HashMap::new();
        for block in &mut inner.blocks {
            let texts = match block {
                Block::Line(text) | Block::Heading(text) => vec![text],
                Block::Table(table) => table.rows.iter_mut().flatten().collect(),
            };
            for text in texts {
                let offset = *offsets.entry(text.origin_at(0)).or_insert(next);
                next += text.as_str().len() as u32;
                *text = Text::new(text.as_str(), Origin::Paragraph { paragraph: self.paragraph, offset, ocr });
            }
        }
        inner.blocks
    }
}
