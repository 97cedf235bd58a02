//! Pages as `hayro-interpret` draws them. Pictures are noted, never decoded.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use hayro_interpret::font::{Glyph, GlyphRun};
use hayro_interpret::hayro_cmap::BfString;
use hayro_interpret::kurbo::{Affine, BezPath, Rect};
use hayro_interpret::{
    BlendMode, ClipPath, Context, Device, DrawMode, DrawProps, Image, ImageDrawProps, InterpreterCache,
    InterpreterSettings, InterpreterWarning, Paint, SoftMask, TransformExt, interpret_page,
};
use hayro_syntax::object::{Array, Dict};
use hayro_syntax::{DecryptionError, LoadPdfError, Pdf};
use rayon::prelude::*;

use super::canvas::{self, Canvas, Style};
use crate::read::layout::Page;
use crate::read::{ReadError, limits};

/// Glyph space has this many units to the em.
const EM: f64 = 1000.0;
/// Each share of a file's pages loads the fonts anew, so a short file is not shared out.
const LEAST_SHARE: usize = 32;

pub(super) fn open(bytes: &[u8], password: Option<&str>) -> Result<Pdf, ReadError> {
    let open = |password| Pdf::new_with_password(bytes.to_vec(), password);
    let pdf = open("").or_else(|cause| password.map_or(Err(cause), open)).map_err(|cause| match cause {
        LoadPdfError::Decryption(DecryptionError::PasswordProtected) => ReadError::locked(password),
        LoadPdfError::Decryption(_) => ReadError::Damaged("PDF", "its encryption is broken or unknown".into()),
        LoadPdfError::Invalid => ReadError::Damaged("PDF", "its pages cannot be found".into()),
    })?;
    limits::PAGES.check(pdf.pages().len())?;
    // hayro passes over a page that it cannot find.
    let root = pdf.xref().get::<Dict>(pdf.xref().root_id());
    let count = root.and_then(|root| root.get::<Dict>(b"Pages")?.get::<usize>(b"Count"));
    if count.is_some_and(|count| count > pdf.pages().len()) {
        return Err(ReadError::Damaged("PDF", "some of its pages are missing".into()));
    }
    Ok(pdf)
}

pub(super) fn pages(pdf: &Pdf) -> Vec<Page> {
    let count = pdf.pages().len();
    let read = |first: usize, share: usize| {
        let cache = InterpreterCache::new();
        let pages = pdf.pages().iter().zip(1..).skip(first).take(share);
        pages.map(|(page, number)| read(page, number, &cache)).collect::<Vec<_>>()
    };
    if count < 2 * LEAST_SHARE {
        return read(0, count);
    }
    let share = count.div_ceil(rayon::current_num_threads()).max(LEAST_SHARE);
    (0..count).into_par_iter().step_by(share).flat_map_iter(|first| read(first, share)).collect()
}

fn read<'a>(page: &hayro_syntax::page::Page<'a>, number: u32, cache: &InterpreterCache<'a>) -> Page {
    let lacks_font = Arc::new(AtomicBool::new(false));
    let noted = Arc::clone(&lacks_font);
    let note =
        move |warning| _ = noted.fetch_or(matches!(warning, InterpreterWarning::UnsupportedFont), Ordering::Relaxed);
    let settings = InterpreterSettings { warning_sink: Arc::new(note), ..InterpreterSettings::default() };
    let (width, height) = page.render_dimensions();
    let bounds = Rect::new(0.0, 0.0, width.into(), height.into());
    let mut context = Context::new(page.initial_transform(true).to_kurbo(), bounds, cache, page.xref(), settings);
    let mut device = Recorder { canvas: Canvas::new(number, bounds), bounds, clips: Vec::new(), opacities: Vec::new() };
    interpret_page(page, &mut context, &mut device);
    let is_blank = !page.raw().contains_key(b"Contents")
        || page.raw().get::<Array>(b"Contents").is_some_and(|parts| parts.raw_iter().next().is_none());
    let is_damaged = lacks_font.load(Ordering::Relaxed) || !is_blank && page.page_stream().is_none();
    Page { is_damaged, ..device.canvas.finish() }
}

struct Recorder {
    canvas: Canvas,
    bounds: Rect,
    clips: Vec<Rect>,
    opacities: Vec<f32>,
}

impl Recorder {
    fn clip(&self) -> Rect {
        self.clips.last().copied().unwrap_or(self.bounds)
    }

    fn style(&self, props: &DrawProps<'_>) -> Style {
        let mut colour = match &props.paint {
            Paint::Color(colour) => colour.to_rgba().components(),
            Paint::Pattern(_) => [0.0, 0.0, 0.0, 1.0],
        };
        colour[3] *= self.opacities.iter().product::<f32>();
        Style { shade: canvas::shade(colour), clip: self.clip(), bold: false, hidden: false }
    }
}

/// The private code point of a glyph of Microsoft's Symbol font, which often comes without a map.
fn symbol(glyph: u32) -> Option<char> {
    match glyph {
        3..=97 => char::from_u32(0xF000 + glyph + 29),
        98..=191 => char::from_u32(0xF000 + glyph + 63),
        _ => None,
    }
}

impl<'a> Device<'a> for Recorder {
    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, mode: &DrawMode) {
        let font = match run.glyphs().first().map(|glyph| &**glyph) {
            Some(Glyph::Outline(glyph)) => glyph.font_data().and_then(|font| font.postscript_name),
            _ => None,
        };
        let font = font.unwrap_or_default();
        let hidden = matches!(mode, DrawMode::Invisible);
        let style = Style { bold: canvas::is_bold(&font), hidden, ..self.style(&props) };
        let mut buffer = [0; 4];
        for glyph in run.glyphs() {
            let (advance, id) = match &**glyph {
                Glyph::Outline(outline) => (outline.advance_width(), outline.glyph_id().to_u32()),
                Glyph::Type3(drawn) => (drawn.advance_width(), 0),
            };
            let mapped = glyph.as_unicode().or_else(|| symbol(id).filter(|_| font == "SymbolMT").map(BfString::Char));
            let text = match &mapped {
                Some(BfString::Char(character)) => &*character.encode_utf8(&mut buffer),
                Some(BfString::String(string)) => string,
                None => "",
            };
            let place = props.transform * glyph.transform() * Affine::scale(EM);
            self.canvas.glyph(text, place, advance.map_or(0.5, |width| f64::from(width) / EM), &style);
        }
    }

    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        let style = self.style(&props);
        match mode {
            DrawMode::Fill(_) => self.canvas.fill(path, props.transform, &style),
            DrawMode::Stroke(_) | DrawMode::FillAndStroke(..) => self.canvas.stroke(path, props.transform, &style),
            DrawMode::Invisible => {}
        }
    }

    fn draw_rect(&mut self, rect: &Rect, props: DrawProps<'a>, mode: &DrawMode) {
        match mode {
            DrawMode::Fill(_) => self.canvas.fill_box(props.transform.transform_rect_bbox(*rect), &self.style(&props)),
            _ => self.draw_path(&hayro_interpret::kurbo::Shape::to_path(rect, 0.1), props, mode),
        }
    }

    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        let pixels = Affine::scale_non_uniform(image.width().into(), image.height().into());
        self.canvas.picture(props.transform * pixels, self.clip());
    }

    fn push_clip_path(&mut self, clip: &ClipPath) {
        self.clips.push(canvas::clipped(self.clip(), &clip.path));
    }

    fn push_clip_rect(&mut self, rect: &Rect) {
        self.clips.push(self.clip().intersect(*rect));
    }

    fn pop_clip(&mut self) {
        self.clips.pop();
    }

    fn push_transparency_group(&mut self, opacity: f32, _: Option<SoftMask<'a>>, _: BlendMode) {
        self.opacities.push(opacity);
    }

    fn pop_transparency_group(&mut self) {
        self.opacities.pop();
    }
}
