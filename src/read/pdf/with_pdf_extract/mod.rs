//! Pages as `pdf-extract` reads them.
//!
//! That library is trusted with text alone. It skips some ways to paint a rule, loses the position of
//! forms, ignores a page's rotation and panics on colours that it does not know, so [`content`] does the
//! drawing, and hands it a page of nothing but text operators.

mod content;

use std::panic::{self, AssertUnwindSafe};

use hayro_interpret::kurbo::{Affine, Rect};
use pdf_extract::content::Content;
use pdf_extract::{
    Dictionary, Document, Error, LoadOptions, MediaBox, Object, ObjectId, OutputDev, OutputError, Stream, Transform,
    dictionary,
};

use super::canvas::{Canvas, Style};
use crate::read::layout::Page;
use crate::read::{ReadError, limits};

fn damaged(cause: impl ToString) -> ReadError {
    ReadError::Damaged("PDF", cause.to_string())
}

/// Reads the pages whose numbers `is_needed` accepts.
pub(super) fn pages(
    bytes: &[u8],
    password: Option<&str>,
    is_needed: impl Fn(u32) -> bool,
) -> Result<Vec<Page>, ReadError> {
    let read = || {
        let mut document = open(bytes, password)?;
        let ids: Vec<ObjectId> = document.page_iter().collect();
        limits::PAGES.check(ids.len())?;
        mend_widths(&mut document);
        let scratch = Scratch::new(&mut document).map_err(damaged)?;
        let needed = ids.into_iter().zip(1..).filter(|(_, number)| is_needed(*number));
        needed.map(|(id, number)| page(&mut document, &scratch, id, number)).collect()
    };
    panic::catch_unwind(AssertUnwindSafe(read)).unwrap_or_else(|_| Err(damaged("pdf-extract cannot read its fonts")))
}

fn open(bytes: &[u8], password: Option<&str>) -> Result<Document, ReadError> {
    let options = password.map(LoadOptions::with_password).unwrap_or_default();
    match Document::load_mem_with_options(bytes, options) {
        Ok(document) if !document.is_encrypted() => Ok(document),
        Ok(_) | Err(Error::InvalidPassword) => Err(ReadError::locked(password)),
        Err(cause) => Err(damaged(cause)),
    }
}

/// pdf-extract misreads glyph widths that are given for a range, so each becomes a list.
fn mend_widths(document: &mut Document) {
    let listed = |widths: &[Object]| {
        let mut items = widths.iter().map(|item| document.dereference(item).map_or(item, |(_, item)| item));
        let mut lists = Vec::new();
        while let (Some(first), Some(second)) = (items.next(), items.next()) {
            let list = match (first.as_i64(), second.as_i64()) {
                (Ok(first), Ok(last)) => {
                    let count = last.saturating_sub(first).clamp(0, u16::MAX.into()) as usize + 1;
                    Object::Array(vec![items.next().cloned().unwrap_or(Object::Integer(0)); count])
                }
                _ => second.clone(),
            };
            lists.extend([first.clone(), list]);
        }
        lists
    };
    let mended = document.objects.iter().filter_map(|(id, object)| {
        let font = object.as_dict().ok().filter(|font| font.has(b"CIDSystemInfo"))?;
        Some((*id, listed(font.get_deref(b"W", document).ok()?.as_array().ok()?)))
    });
    for (id, widths) in mended.collect::<Vec<_>>() {
        document.get_dictionary_mut(id).into_iter().for_each(|font| font.set("W", widths.clone()));
    }
}

/// The only page of the document as pdf-extract gets to see it, and that page's content.
struct Scratch {
    page: ObjectId,
    content: ObjectId,
}

impl Scratch {
    fn new(document: &mut Document) -> Result<Self, Error> {
        let content = document.new_object_id();
        let media: Vec<Object> = vec![0.into(), 0.into(), 1.into(), 1.into()];
        let page = document.add_object(dictionary! { "Type" => "Page", "MediaBox" => media, "Contents" => content });
        let tree = document.add_object(dictionary! { "Type" => "Pages", "Kids" => vec![page.into()], "Count" => 1 });
        document.catalog_mut()?.set("Pages", tree);
        Ok(Self { page, content })
    }
}

fn inherited<'a>(document: &'a Document, page: &'a Dictionary, key: &[u8]) -> Option<&'a Object> {
    let parent = |node: &&'a Dictionary| node.get_deref(b"Parent", document).ok()?.as_dict().ok();
    std::iter::successors(Some(page), parent).take(64).find_map(|node| node.get_deref(key, document).ok())
}

/// The page as shown, and what takes its own coordinates there.
fn view(document: &Document, page: &Dictionary) -> (Rect, Affine) {
    let rect = |key: &[u8]| content::rect(inherited(document, page, key)?);
    let media = rect(b"MediaBox").unwrap_or(Rect::new(0.0, 0.0, 595.0, 842.0));
    let shown = rect(b"CropBox").map_or(media, |crop| crop.intersect(media));
    let degrees = inherited(document, page, b"Rotate").and_then(|angle| angle.as_i64().ok()).unwrap_or(0);
    let turn = Affine::rotate((degrees as f64).to_radians()) * Affine::FLIP_Y;
    let turned = turn.transform_rect_bbox(shown);
    (turned.with_origin((0.0, 0.0)), turn.then_translate(-turned.origin().to_vec2()))
}

fn page(document: &mut Document, scratch: &Scratch, id: ObjectId, number: u32) -> Result<Page, ReadError> {
    let page = document.get_dictionary(id).map_err(damaged)?;
    let (bounds, place) = view(document, page);
    let resources = inherited(document, page, b"Resources").and_then(|resources| resources.as_dict().ok());
    let mut canvas = Canvas::new(number, bounds);
    let stream = document.get_page_content(id).map_err(damaged)?;
    let text = content::draw(document, &stream, resources, (bounds, place), &mut canvas)?;

    let stream = Content { operations: text.operations }.encode().map_err(damaged)?;
    document.objects.insert(scratch.content, Stream::new(Dictionary::new(), stream).into());
    document.get_dictionary_mut(scratch.page).map_err(damaged)?.set("Resources", dictionary! { "Font" => text.fonts });
    let mut device = Recorder { canvas, place, styles: text.styles.into_iter(), style: None };
    pdf_extract::output_doc(document, &mut device).map_err(damaged)?;
    Ok(device.canvas.finish())
}

struct Recorder {
    canvas: Canvas,
    place: Affine,
    /// One for each string still to be shown.
    styles: std::vec::IntoIter<Style>,
    style: Option<Style>,
}

impl OutputDev for Recorder {
    fn output_character(
        &mut self,
        at: &Transform,
        width: f64,
        _: f64,
        size: f64,
        text: &str,
    ) -> Result<(), OutputError> {
        let place = self.place * Affine::new(at.to_row_major_array()) * Affine::scale(size);
        self.style.iter().for_each(|style| self.canvas.glyph(text, place, width, style));
        Ok(())
    }

    fn begin_word(&mut self) -> Result<(), OutputError> {
        self.style = self.styles.next();
        Ok(())
    }

    fn begin_page(&mut self, _: u32, _: &MediaBox, _: Option<(f64, f64, f64, f64)>) -> Result<(), OutputError> {
        Ok(())
    }

    fn end_page(&mut self) -> Result<(), OutputError> {
        Ok(())
    }

    fn end_word(&mut self) -> Result<(), OutputError> {
        Ok(())
    }

    fn end_line(&mut self) -> Result<(), OutputError> {
        Ok(())
    }
}
